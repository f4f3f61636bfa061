"""A plan from a range or a file: keys and values, among which a table stands under its key.

interest     0.02
withdrawal
age          male    female
20           0.08    0.10
30           0.04    0.07
"""

import re
from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Any

from nenkin.errors import InputError, located
from nenkin.grids.cells import Cell, CellError, Grid, is_blank
from nenkin.grids.dates import to_date
from nenkin.grids.headed import find_headed
from nenkin.grids.key_values import read_settings
from nenkin.grids.values import plain_value, tidy
from nenkin.language import Text
from nenkin.life.assumption_reader import find_yield_curve, read_salary_scale
from nenkin.life.reading.table_reader import read_life_table
from nenkin.plan.inputs.census import id_text
from nenkin.plan.inputs.census_columns import CENSUS_COLUMNS
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.presets import as_plan
from nenkin.plan.inputs.rate_table_reader import is_header, read_columns, row_value, toml_grid
from nenkin.plan.inputs.rate_tables import ANY, TABLE_KINDS, TableKind
from nenkin.words import BASE_KEY

Loader = Callable[[str], Grid | None]
"""Gives the grid of the file that a value names, or None if it names no file."""

_LIFE_TABLES = ("table", "female_table")
_TABLES = (*TABLE_KINDS, *_LIFE_TABLES, "yield_curve")
_MAPPED_COLUMN = re.compile(r"(?:columns?|列の対応)[.:]\s*(.+)", re.IGNORECASE)


def read_plan(grid: Grid) -> Plan:
    return to_plan(plan_settings(grid))


def plan_settings(grid: Grid) -> dict[str, object]:
    """Each key with its cell or, for a table, with a grid whose rows keep their numbers."""
    first = min((n for row in grid for n, cell in enumerate(row) if not is_blank(cell)), default=0)
    rows = [row[first:] for row in grid]
    blank = (None,) * len(rows[0])
    tables: dict[str, object] = {}
    filled = [number for number, row in enumerate(rows) if not all(map(is_blank, row))] if len(blank) > 1 else []
    position = 0
    while position < len(filled):
        body = _table_rows(rows, filled, position)
        if body:
            key = tidy(str(rows[filled[position]][0]))
            if key in tables:
                raise _twice(key)
            tables[key] = (blank,) * body[0] + tuple(rows[body[0] : body[-1] + 1])
            Plan.by_key({key: None})
            rows[body[0] : body[-1] + 1] = [blank] * (body[-1] + 1 - body[0])
        position += 1 + len(body)
    settings = read_settings(tuple(rows))
    for key in tables.keys() & settings.keys():
        raise _twice(key)
    return settings | tables


def to_plan(
    settings: Mapping[str, object],
    load: Loader = lambda name: None,
    changes: Mapping[str, object] = MappingProxyType({}),
) -> Plan:
    """From cells and grids, or the lists and tables of TOML. `changes` replace settings or, if empty, remove them."""
    given, changed = _converted(settings, load), _converted(changes, load)
    if "columns" in given and "columns" in changed:
        changed["columns"] = given["columns"] | changed["columns"]
    return as_plan(given | changed)


def _converted(settings: Mapping[str, object], load: Loader) -> dict[str, Any]:
    base = {key: value for key, value in settings.items() if BASE_KEY.find(key)}
    mapped = {match[1]: value for key, value in settings.items() if (match := _MAPPED_COLUMN.fullmatch(key))}
    values = Plan.by_key({k: v for k, v in settings.items() if k not in base and not _MAPPED_COLUMN.fullmatch(k)})
    for key, value in values.items():
        with located(Text.same(key)):
            values[key] = _value(key, value, load)
    if mapped or "columns" in values:
        given = values.get("columns", {})
        if not isinstance(given, dict):
            raise InputError(
                "Map a column with a key such as columns.salary.",
                "列の対応は columns.salary のような項目名で指定してください。",
            )
        values["columns"] = {
            CENSUS_COLUMNS.parse(key): id_text(header or "") for key, header in (given | mapped).items()
        }
    return base | values


def _value(key: str, value: Any, load: Loader) -> object:
    if isinstance(value, CellError):
        raise InputError.of(value.cause or Text(f"the cell holds {value}.", f"セルがエラー値 {value} です。"))
    if is_blank(value):
        return None
    if key == "valuation_date":
        return to_date(value)
    if key in ("name", "salary_unit"):
        return id_text(value)
    value = plain_value(value)
    if key not in _TABLES:
        return value
    kind = TABLE_KINDS.get(key) or TableKind(key, "term" if key == "yield_curve" else "age", (), -1, 1)
    grid = load(value) if isinstance(value, str) else toml_grid(value, kind.by)
    if grid is None:
        return value
    if key in _LIFE_TABLES:
        return read_life_table(grid)
    if key == "yield_curve":
        return find_yield_curve(grid) or read_columns(grid, kind)[ANY]
    if key == "salary_scale" and find_headed(grid, {"rise": ("increase", "昇給率", "予定昇給率")}, ["rise"]):
        scale = read_salary_scale(grid)
        return dict(zip(scale.ages, scale.index, strict=True))
    return read_columns(grid, kind)


def _table_rows(rows: list[tuple[Cell, ...]], filled: list[int], position: int) -> list[int]:
    """The rows of the table under the key at `filled[position]`: a header, if there is one, and rows of numbers."""
    key, beside = rows[filled[position]][:2]
    if not isinstance(key, str) or not is_blank(beside) or row_value(key) is not None:
        return []
    end = position + 1
    while end < len(filled):
        name = rows[filled[end]][0]
        heads_table = end == position + 1 and is_header(rows[filled[end]])
        if not (heads_table or is_blank(name) or row_value(name) is not None):
            break
        end += 1
    body = filled[position + 1 : end]
    return body if any(row_value(rows[number][0]) is not None for number in body) else []


def _twice(key: str) -> InputError:
    return InputError(f"The setting {key} is given twice.", f"設定項目 {key} が重複しています。")
