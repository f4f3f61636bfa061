"""A scenario in a range: keys and values, among which a stage's own table stands under its key."""

import numpy as np

from nenkin.errors import located
from nenkin.grids.cells import Grid
from nenkin.grids.headed import read_headed
from nenkin.grids.keyed_tables import read_keys_and_tables
from nenkin.grids.unread import refuse_unread_numbers
from nenkin.language import Text
from nenkin.life.sexes import SEXES
from nenkin.national.model.scenario import Scenario
from nenkin.national.model.stage_tables import KEYS, OwnTable, Stage
from nenkin.national.model.stages import STAGES

TABLE_KEYS = {f"{name}_table": stage for name, stage in STAGES.items()}
_OTHER_HEADERS = {
    "year": ("fiscal year", "年", "西暦"),
    "sex": ("性", "男女"),
    "persons": ("population", "人数"),
    "category1": ("第1号",),
    "employees": ("厚生年金", "第2号", "第2号被保険者"),
    "category3": ("第3号",),
}


def read_scenario_settings(grid: Grid) -> dict[str, object]:
    given, _ = read_keys_and_tables(grid, Scenario.find_key, titled=TABLE_KEYS)
    settings: dict[str, object] = dict(given)
    for spelling, value in given.items():
        if isinstance(value, tuple) and (key := Scenario.find_key(spelling)) in TABLE_KEYS:
            with located(Text.same(key)):
                settings[spelling] = read_stage_table(TABLE_KEYS[key], value)
    return settings


def read_stage_table(stage: Stage, grid: Grid) -> OwnTable:
    """Headers are keys, or the spilled table's labels in either language. An empty cell keeps the model's value."""
    labels = {key: KEYS[key] for key in stage.keys} | {key: measure.label for key, measure in stage.measures.items()}
    headers = {key: (label.en, label.ja, *_OTHER_HEADERS.get(key, ())) for key, label in labels.items()}
    table = read_headed(grid, headers, stage.keys)
    # Every column is optional, so a misspelt header would otherwise leave the model's values in place unnoticed.
    refuse_unread_numbers(table, headers, Text("this table's columns", "この表の入力項目"))
    columns: dict[str, object] = {
        key: table.read(key, SEXES.parse) if key == "sex" else table.numbers(key, None if key in KEYS else np.nan)
        for key in headers
        if key in table
    }
    return stage.accept(columns)
