"""The lists and tables of TOML, or of Python, as a grid."""

from typing import Any

from nenkin.errors import InputError
from nenkin.grids.by_age import row_value
from nenkin.grids.cells import Grid


def toml_grid(value: Any, by: str) -> Grid | None:
    """TOML may give rows, `{20 = 0.1}`, `{male = {20 = 0.1}}` or `{age = [20], male = [0.1]}`."""
    if isinstance(value, dict):
        parts = list(value.values())
        if parts and all(isinstance(part, list) for part in parts) and len(set(map(len, parts))) == 1:
            value = [list(value), *map(list, zip(*parts, strict=True))]
        elif parts and all(isinstance(part, dict) for part in parts):
            keys = sorted({key for part in parts for key in part}, key=lambda key: row_value(key) or 0)
            value = [[by, *value], *([key, *(part.get(key) for part in parts)] for key in keys)]
        else:
            value = [[key, part] for key, part in value.items()]
    if not isinstance(value, list):
        return value if isinstance(value, tuple) else None
    cells = [cell for row in value for cell in row] if all(isinstance(row, list) for row in value) else []
    if (
        not cells
        or len(set(map(len, value))) != 1
        or not all(isinstance(cell, int | float | str | None) for cell in cells)
    ):
        raise InputError(
            "a table needs rows of equal length, such as [[20, 0.1], [35, 0.05]].",
            "表は [[20, 0.1], [35, 0.05]] のように、同じ長さの行の並びで指定してください。",
        )
    return tuple(
        tuple(float(cell) if type(cell) is int and abs(cell) < 1e300 else cell for cell in row) for row in value
    )
