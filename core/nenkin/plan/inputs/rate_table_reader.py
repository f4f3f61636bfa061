"""The small tables of a plan, from a block of cells or from the lists and tables of TOML."""

import math
import re
from dataclasses import replace
from typing import Any

from nenkin import errors
from nenkin.errors import InputError, quoted
from nenkin.grids.by_age import AGE_HEADERS, find_age
from nenkin.grids.cells import Cell, CellError, Grid, is_blank
from nenkin.grids.headed import Headed, read_headed
from nenkin.grids.values import tidy, to_number
from nenkin.life.service import CAUSES
from nenkin.life.sexes import SEXES
from nenkin.plan.inputs.rate_tables import ANY, TableKind
from nenkin.words import fold

_ROW_HEADERS = {"age": AGE_HEADERS, "service": ("years", "勤続年数", "勤続", "勤続期間", "加入期間", "加入者期間")}
_ALL_ROW_HEADERS = {
    fold(name)
    for name in (*_ROW_HEADERS, *AGE_HEADERS, *_ROW_HEADERS["service"], "term", "年限", "残存期間", "期間", "maturity")
}
_VALUE_HEADERS = (
    "rate",
    "index",
    "multiple",
    "points",
    "値",
    "率",
    "脱退率",
    "予定脱退率",
    "退職率",
    "給与指数",
    "指数",
    "支給率",
    "ポイント",
)
_CAUSE_HEADERS = {
    "自己都合": "withdrawal",
    "会社都合": "retirement",
    "定年会社都合": "retirement",
    "傷病": "ill_health",
}
_BAND = re.compile(r"(\d+)[歳年]?\s*[~〜-]\s*\d+[歳年]?")


def is_header(row: tuple[Cell, ...]) -> bool:
    name = re.sub(r"\(.*", "", tidy(str(row[0]))[:40])
    return fold(name) in _ALL_ROW_HEADERS and isinstance(row[1], str) and find_age(row[1]) is None


def row_value(cell: Cell) -> float | None:
    """An age or a length of service. A band such as 20～24 stands for its start."""
    band = _BAND.fullmatch(tidy(cell)) if isinstance(cell, str) and len(cell) < 20 else None
    return float(band[1]) if band else find_age(cell)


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


def read_columns(grid: Grid, kind: TableKind) -> dict[str, dict[float, float]]:
    """A column may have gaps, so that sexes or causes can have their points at different ages."""
    table = _headed(grid, kind)
    at = table.read(kind.by, lambda cell: to_number(cell) if (found := row_value(cell)) is None else found)
    for index in range(1, len(at)):
        if not at[index] > at[index - 1]:
            fault = InputError("the rows must be in rising order.", "昇順に並べてください。")
            raise errors.at(table.place(index, kind.by), fault)
    values = {name: table.numbers(name, blank=math.nan) for name in table.positions if name != kind.by}
    columns = {
        name: {row: value for row, value in zip(at, column, strict=True) if not math.isnan(value)}
        for name, column in values.items()
    }
    if kind.name == "salary_scale" and all(value < 0.5 for column in columns.values() for value in column.values()):
        raise InputError(
            "these look like yearly rises, not an index. Head the column rise, or give an index.",
            "給与指数ではなく昇給率のようです。見出しを「昇給率」とするか、指数を入力してください。",
        )
    return columns


def _headed(grid: Grid, kind: TableKind) -> Headed:
    """The table with a position for each column of values. One such column needs no header, or may have any."""
    top = next((number for number, row in enumerate(grid) if not all(map(is_blank, row))), 0)
    start = max(top - 1, 0)  # A table far down a sheet is beyond the search for a header.
    headers = {kind.by: _ROW_HEADERS.get(kind.by, ())}
    if len(grid[0]) > 1 and row_value(grid[top][0]) is not None:
        table = read_headed(((kind.by, ANY, *[None] * (len(grid[0]) - 2)), *grid[top:]), headers, [kind.by])
        start = top - 1
    else:
        table = read_headed(grid[start:], headers, [kind.by])
    table = replace(table, row_numbers=[number + start for number in table.row_numbers])
    numeric = [
        n
        for n in range(len(table.header))
        if n != table.positions[kind.by]
        and any(find_age(row[n]) is not None or isinstance(row[n], CellError) for row in table.rows)
    ]
    names = {n: _column_name(table.header[n], kind) for n in numeric}
    if len(numeric) == 1:
        names[numeric[0]] = names[numeric[0]] or ANY
    known = {name: n for n, name in names.items() if name}
    strange = [
        n
        for n, name in names.items()
        if known.get(name or "") != n and (name or ANY not in known or is_blank(table.header[n]))
    ]
    if strange or not known:
        allowed = ", ".join((kind.by, *(kind.columns or (ANY,))))
        title = quoted(table.header[strange[0]] or "") if strange else '""'
        raise InputError(
            f"the column {title} is unknown or repeated; head the columns {allowed}.",
            f"列 {title} は不明または重複しています。見出しは {allowed} としてください。",
        )
    return replace(table, positions={**table.positions, **known})


def _column_name(header: Cell, kind: TableKind) -> str | None:
    name = re.sub(r"\(.*", "", tidy(str(header))[:40])
    found = SEXES.find(name) or _CAUSE_HEADERS.get(fold(name).removesuffix("退職")) or CAUSES.find(name)
    if found in kind.columns:
        return found
    return ANY if fold(name) in (ANY, *_VALUE_HEADERS) else None
