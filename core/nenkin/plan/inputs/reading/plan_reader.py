"""A plan from a range or a file, with the record of how its tables were read."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any

from nenkin.errors import InputError, given_twice, located
from nenkin.grids.cells import CellError, Grid, cell_text, is_blank
from nenkin.grids.codes import to_names
from nenkin.grids.dates import to_date
from nenkin.grids.keyed_tables import read_keys_and_tables
from nenkin.grids.record import PLAN_INPUT, Record
from nenkin.grids.sheets import Loader, no_files, only_sheet
from nenkin.grids.toml_tables import toml_grid
from nenkin.grids.values import Percentage, plain_value, tidy
from nenkin.language import Text
from nenkin.life.reading.table_settings import TABLE_SETTINGS
from nenkin.plan.inputs.plan import Plan, TableRules
from nenkin.plan.inputs.presets import as_plan, preset_settings
from nenkin.plan.inputs.rate_slips import is_unlikely
from nenkin.plan.inputs.rate_tables import ANY, TABLE_KINDS, TableKind
from nenkin.plan.inputs.reading.column_names import CENSUS_COLUMNS
from nenkin.plan.inputs.reading.plan_life_tables import LIFE_TABLE_KEYS, read_life_tables
from nenkin.plan.inputs.reading.rate_table_reader import read_rate_table
from nenkin.words import BASE_KEY, fold

_RATE_TABLES = TABLE_KINDS | {"yield_curve": TableKind("yield_curve", "term", (), -1, 1)}
_CODES = ("sex_codes", "status_codes", "era_digits", "table_headers")
_TEXTS = ("name", "salary_unit", "pension_unit", "accrued_unit")
_DOTTED = re.compile(r"(.+?)[.:]\s*(.+)")
_OF_A_LIFE_TABLE = re.compile(r"(femaletable|table|女性の生命表|生命表)の?(.+)")
_SOURCE_KEYS = ("file", "base", "ファイル")


@dataclass(frozen=True, eq=False)
class PlanAsRead:
    plan: Plan
    record: Record = field(default_factory=Record)


def read_plan(grid: Grid, load: Loader = no_files, changes: Mapping[str, object] = MappingProxyType({})) -> PlanAsRead:
    settings, other_columns = read_keys_and_tables(grid, _find_key, titled=LIFE_TABLE_KEYS)
    read = to_plan(settings, load, changes)
    return PlanAsRead(read.plan, Record.of(other_columns, PLAN_INPUT) + read.record)


def to_plan(
    settings: Mapping[str, object], load: Loader = no_files, changes: Mapping[str, object] = MappingProxyType({})
) -> PlanAsRead:
    """From cells and grids, or the lists and tables of TOML. `changes` replace settings or, if empty, remove them."""
    given = _flattened(settings) | _flattened(changes)
    values = {key: value for key, value in given.items() if "." not in key}
    for key, value in values.items():
        with located(Text.same(key)):
            values[key] = _plain(key, value)
    values |= _gathered(given, values)
    rules = TableRules.of({key: values[key] for key in TableRules.model_fields if values.get(key) is not None})
    record = Record()
    for key in filter(_RATE_TABLES.__contains__, list(values)):
        with located(Text.same(key)):
            if (grid := _grid(values[key], _RATE_TABLES[key].by, load)) is not None:
                columns, entries = read_rate_table(grid, _RATE_TABLES[key], rules)
                values[key] = columns[ANY] if key == "yield_curve" else columns
                record += Record.of(entries, Text(key, Plan.label(key).ja))
    record.accepted(rules.confirmed)
    options = {key: _parts(given, key) for key in LIFE_TABLE_KEYS}
    values |= read_life_tables(values, preset_settings(values.get("base")), options, load, rules.confirmed)
    # 30% is surely meant, where 0.3 may be a slip for 0.3%.
    if meant := [key for key, value in values.items() if isinstance(value, Percentage) and is_unlikely(key, value)]:
        values["confirmed"] = (*rules.confirmed, *meant)
    return PlanAsRead(as_plan(values), record)


def _find_key(spelling: str) -> str | None:
    """The English key, in which a part of a setting follows a dot: `columns.salary`, `table.year`."""
    if BASE_KEY.find(spelling):
        return "base"
    if key := Plan.find_key(spelling):
        return key
    dotted = _DOTTED.fullmatch(tidy(spelling))
    family = dotted and ("columns" if fold(dotted[1]) == "column" else Plan.find_key(dotted[1]))
    if dotted and family in ("columns", *_CODES, *LIFE_TABLE_KEYS):
        return f"{family}.{dotted[2]}"
    joined = _OF_A_LIFE_TABLE.fullmatch(fold(spelling))
    return f"{Plan.find_key(joined[1])}.{joined[2]}" if joined and TABLE_SETTINGS.find(joined[2]) else None


def _flattened(settings: Mapping[str, object]) -> dict[str, Any]:
    """Under English keys, with each part of a setting under a key of its own, so that it can be changed alone."""
    flat: dict[str, Any] = {}
    for spelling, value in settings.items():
        key = _find_key(spelling) or next(iter(Plan.by_key({spelling: value})))
        for name, part in _split(key, value).items():
            family, dot, member = name.partition(".")
            with located(Text.same(spelling)):
                if dot and family in ("columns", *LIFE_TABLE_KEYS):
                    name = f"{family}.{(CENSUS_COLUMNS if family == 'columns' else TABLE_SETTINGS).parse(member)}"
            if name in flat and family != "columns":
                raise given_twice(name)
            flat[name] = part
    return flat


def _split(key: str, value: object) -> dict[str, object]:
    if key in _CODES and isinstance(value, tuple) and all(isinstance(row, tuple) for row in value):
        rows = ([cell for cell in row if not is_blank(cell)] for row in value)
        value = {cell_text(row[0]): row[1] if len(row) > 1 else "" for row in rows if row}
    if not isinstance(value, Mapping):
        return {key: value}
    names = list(map(str, value))
    is_options = key in LIFE_TABLE_KEYS and names and all(n in _SOURCE_KEYS or TABLE_SETTINGS.find(n) for n in names)
    if key not in ("columns", *_CODES) and not is_options:
        return {key: value}
    return {key if is_options and name in _SOURCE_KEYS else f"{key}.{name}": part for name, part in value.items()}


def _parts(given: Mapping[str, Any], family: str) -> dict[str, Any]:
    return {key.partition(".")[2]: value for key, value in given.items() if key.startswith(f"{family}.")}


def _gathered(given: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, object]:
    """The settings that are made of parts."""
    gathered: dict[str, object] = {}
    if values.get("columns") is not None:
        raise InputError(
            "Map a column with a key such as columns.salary.",
            "列の対応は columns.salary のような項目名で指定してください。",
        )
    if headers := _parts(given, "columns"):
        gathered["columns"] = {key: cell_text(header or "") for key, header in headers.items()}
    for key in _CODES:
        if parts := _parts(given, key):
            gathered[key] = (*to_names(values.get(key)), *(f"{code}={word}" for code, word in parts.items()))
    return gathered


def _plain(key: str, value: Any) -> object:
    if isinstance(value, CellError):
        raise InputError.of(value.cause or Text(f"the cell holds {value}.", f"セルがエラー値 {value} です。"))
    if is_blank(value):
        return None
    if key == "valuation_date":
        return to_date(value)
    return cell_text(value) if key in _TEXTS else plain_value(value)


def _grid(value: Any, by: str, load: Loader) -> Grid | None:
    """The cells of a table, or None for a single value."""
    if not isinstance(value, str):
        return toml_grid(value, by)
    return only_sheet(sheets) if (sheets := load(value, None)) else None
