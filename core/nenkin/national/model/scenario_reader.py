"""A scenario in a range: keys and values in two columns and, below them, any stage tables of the user's own.

A table starts at a row that holds only its key, such as `population_table`, and runs to the next such row.
"""

from itertools import pairwise

import numpy as np

from nenkin.errors import InputError, located, quoted
from nenkin.grids.cells import Cell, Grid, is_blank
from nenkin.grids.headed import Headed, Headers, read_headed
from nenkin.grids.key_values import read_settings
from nenkin.grids.values import find_number
from nenkin.language import Text
from nenkin.life.sexes import SEXES
from nenkin.national.model.scenario import Scenario
from nenkin.national.model.stage_tables import KEYS, OwnTable, Stage
from nenkin.national.model.stages import STAGES
from nenkin.words import fold, suggestion

TABLE_KEYS = {f"{name}_table": stage for name, stage in STAGES.items()}
_KEYS = {fold(spelling): key for key in Scenario.model_fields for spelling in (key, Scenario.label(key).ja)}
_OTHER_HEADERS = {
    "year": ("fiscal year", "年", "西暦"),
    "sex": ("性", "男女"),
    "persons": ("population", "人数"),
    "category1": ("第1号",),
    "employees": ("厚生年金", "第2号", "第2号被保険者"),
    "category3": ("第3号",),
}


def read_scenario_settings(grid: Grid) -> dict[str, object]:
    starts = _table_starts(grid)
    top = grid[: min(starts, default=len(grid))]
    settings: dict[str, object] = {} if starts and not any(map(_filled, top)) else dict(read_settings(top))
    for start, end in pairwise([*starts, len(grid)]):
        key = starts[start]
        if key in settings:
            raise InputError(f"The setting {key} is given twice.", f"設定項目 {key} が重複しています。")
        with located(Text(f"{key}, counting from below row {start + 1}", f"{key}（{start + 2}行目から数えて）")):
            settings[key] = read_stage_table(TABLE_KEYS[key], grid[start + 1 : end])
    return settings


def read_stage_table(stage: Stage, grid: Grid) -> OwnTable:
    """Headers are keys, or the spilled table's labels in either language. An empty cell keeps the model's value."""
    labels = {key: KEYS[key] for key in stage.keys} | {key: measure.label for key, measure in stage.measures.items()}
    headers = {key: (label.en, label.ja, *_OTHER_HEADERS.get(key, ())) for key, label in labels.items()}
    table = read_headed(grid, headers, stage.keys)
    _refuse_unknown_numbers(table, headers)
    columns: dict[str, object] = {
        key: table.read(key, SEXES.parse) if key == "sex" else table.numbers(key, None if key in KEYS else np.nan)
        for key in headers
        if key in table
    }
    return stage.accept(columns)


def _table_starts(grid: Grid) -> dict[int, str]:
    """A table's key that is followed by another key, or by nothing, is only an unused line in a list of settings."""
    rows = [(number, cells) for number, row in enumerate(grid) if (cells := _filled(row))]
    return {
        number: key
        for (number, cells), (_, following) in pairwise(rows)
        if len(cells) == 1
        and (key := _KEYS.get(fold(str(cells[0])), "")) in TABLE_KEYS
        and (fold(str(following[0])) not in _KEYS or _names_a_year(following))
    }


def _names_a_year(cells: list[Cell]) -> bool:
    """Some columns share a setting's name, such as `cpi`, but a header also has the year."""
    return any(cell in ("year", KEYS["year"].en, KEYS["year"].ja) for cell in cells)


def _filled(row: tuple[Cell, ...]) -> list[Cell]:
    return [cell for cell in row if not is_blank(cell)]


def _refuse_unknown_numbers(table: Headed, headers: Headers) -> None:
    """Every column is optional, so a misspelt header would otherwise leave the model's values in place unnoticed."""
    for position, header in enumerate(table.header):
        unknown = position not in table.positions.values() and not is_blank(header)
        if unknown and any(find_number(row[position]) is not None for row in table.rows):
            cause = Text(f"there is no column {quoted(header)}.", f"列 {quoted(header)} はこの表にありません。")
            spellings = [name for key, others in headers.items() for name in (*others, key)]
            raise InputError.of(cause + suggestion(str(header), spellings))
