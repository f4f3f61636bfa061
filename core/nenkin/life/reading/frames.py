"""The rows, mappings and DataFrames in which Python code holds figures by age, as a grid."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from nenkin import checks
from nenkin.errors import InputError
from nenkin.grids.cells import Cell, Grid
from nenkin.life.reading.headers import is_age_header


def frame_grid(rows: Any) -> Grid:
    if not hasattr(rows, "keys"):
        try:
            ages, values = zip(*rows, strict=True)
        except (TypeError, ValueError):
            raise _not_a_table() from None
        return _bare(ages, values)
    names = list(rows.keys())
    if isinstance(rows, Mapping) and not any(isinstance(name, str) for name in names):
        return _bare(names, list(rows.values()))
    columns = [(rows.name, rows)] if getattr(rows, "ndim", 2) == 1 else [(name, rows[name]) for name in names]
    if not any(is_age_header(name) for name, _ in columns):
        # A pandas index may only count rows, so it is taken as ages only by name.
        if not is_age_header(getattr(getattr(rows, "index", None), "name", None)):
            raise _not_a_table()
        columns.insert(0, (rows.index.name, rows.index))
    by_age = [[_cell(name), *map(_cell, column)] for name, column in columns if np.ndim(column) == 1]
    if len(set(map(len, by_age))) != 1:
        raise _not_a_table()
    return tuple(zip(*by_age, strict=True))


def _bare(ages: Any, values: Any) -> Grid:
    ages, values = checks.floats("age", ages), checks.floats("table", values)
    if ages.ndim != 1 or not ages.size or ages.shape != values.shape:
        raise _not_a_table()
    return tuple(zip(ages.tolist(), values.tolist(), strict=True))


def _cell(value: Any) -> Cell:
    try:
        return value if value is None or isinstance(value, str) else None if np.isnan(float(value)) else float(value)
    except (TypeError, ValueError):
        return str(value)


def _not_a_table() -> InputError:
    return InputError(
        "table must be a built-in name, a LifeTable, rows of age and qx or lx, or a DataFrame with those columns.",
        "table には、組み込みの生命表の名前、LifeTable、年齢と死亡率（または生存数）の行の並び、"
        "またはそれらの列をもつ DataFrame を指定してください。",
    )
