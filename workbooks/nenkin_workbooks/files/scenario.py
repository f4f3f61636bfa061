"""A scenario from the command line: a preset's name, or a TOML, CSV or Excel file."""

from collections.abc import Mapping
from pathlib import Path

from nenkin.errors import InputError
from nenkin.grids.cells import Grid
from nenkin.national.model.scenario import SCENARIO_PRESETS, Scenario
from nenkin.national.model.scenario_reader import TABLE_KEYS, read_scenario_settings, read_stage_table
from nenkin_workbooks.files.reading import (
    in_file,
    names_a_preset,
    read_grid,
    read_settings_file,
    split_sheet,
)


def load_scenario(source: Path | str, /, **settings: object) -> Scenario:
    """The scenario in a file, or a preset. `settings` change it; a file that they name is in the current folder."""
    if names_a_preset(source, SCENARIO_PRESETS):
        saved: dict[str, object] = {"base": SCENARIO_PRESETS.parse(str(source))}
    else:
        saved = _read(source)
    return Scenario.of(saved | with_tables_read(settings, Path()))


def with_tables_read(settings: Mapping[str, object], folder: Path) -> dict[str, object]:
    """`settings` under their English keys. Where a stage's table is a file's name, that file is read from `folder`."""
    keyed = Scenario.by_key(settings)
    for key, stage in TABLE_KEYS.items():
        if isinstance(name := keyed.get(key), str):
            grid = read_grid(folder / name)
            with in_file(folder / name):
                keyed[key] = read_stage_table(stage, grid)
    return keyed


def _read(source: Path | str) -> dict[str, object]:
    contents = read_settings_file(source, _has_base)
    with in_file(source):
        settings = contents if isinstance(contents, dict) else read_scenario_settings(contents)
        if not settings:
            raise InputError("it holds no settings.", "設定が1つも書かれていません。")
        settings = with_tables_read(settings, split_sheet(source)[0].parent)
        Scenario.of(settings)
    return settings


def _has_base(grid: Grid) -> bool:
    return any(cell in ("base", Scenario.label("base").ja) for row in grid[:100] for cell in row)
