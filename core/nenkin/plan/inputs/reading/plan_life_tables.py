"""A plan's life tables for men and women, from the files or cells that it names and the settings that go with them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from nenkin.errors import InputError, located
from nenkin.grids.cells import cell_text, is_blank
from nenkin.grids.sheets import Loader
from nenkin.grids.toml_tables import toml_grid
from nenkin.language import Text
from nenkin.life.built_in import life_table
from nenkin.life.reading.adjustments import adjusted, adjusted_built_in
from nenkin.life.reading.candidates import Candidate
from nenkin.life.reading.choosing import candidates_in, has_both_sexes
from nenkin.life.reading.table_reader import read_chosen_table
from nenkin.life.reading.table_settings import TableSettings
from nenkin.life.tables import LifeTable

LIFE_TABLE_KEYS = {"table": "male", "female_table": "female"}
_Options = Mapping[str, Any]


def read_life_tables(
    given: Mapping[str, Any],
    preset: Mapping[str, object],
    options: Mapping[str, _Options],
    load: Loader,
    confirmed: tuple[str, ...],
) -> dict[str, object]:
    """`table` and `female_table`, where they need reading or changing.

    Without a `female_table` of its own, women take theirs from a `table` that has both sexes, with the same settings.
    So they do from any `table` if a setting such as `female_table.column` is given.
    """
    tables: dict[str, object] = {}
    sources = {key: given[key] if key in given else preset.get(key) for key in LIFE_TABLE_KEYS}
    own = dict(options)
    for key, sex in LIFE_TABLE_KEYS.items():
        with located(Text.same(key)):
            settings = TableSettings.of(own[key], load)
            settings = replace(settings, confirmed=(*settings.confirmed, *confirmed))
            candidates = _candidates(sources[key], settings, load)
            by_sex = candidates is not None and not settings.sex and has_both_sexes(candidates, settings)
            if candidates is not None:
                tables[key] = read_chosen_table(candidates, replace(settings, sex=sex) if by_sex else settings)
            elif any(not is_blank(value) for value in own[key].values()):
                tables[key] = _changed(sources[key], settings)
        has_own_source = given.get("female_table") is not None
        wants_the_same_file = own["female_table"] and (candidates is not None or sources["female_table"] is None)
        if key == "table" and not has_own_source and (by_sex or wants_the_same_file):
            sources["female_table"] = sources["table"]
            shared = {name: value for name, value in own["table"].items() if name != "sex"}
            own["female_table"] = {**shared, **own["female_table"]}
    return tables


def _candidates(source: object, settings: TableSettings, load: Loader) -> list[Candidate] | None:
    if isinstance(source, str):
        sheets = load(source, settings.sheet)
    else:
        sheets = None if (grid := toml_grid(source, "age")) is None else {"": grid}
    return None if sheets is None else candidates_in(sheets, settings.age_column)


def _changed(source: object, settings: TableSettings) -> LifeTable:
    if isinstance(source, LifeTable):
        return adjusted(source, settings)
    if source is None:
        raise InputError("it has settings, but no table is named.", "設定がありますが、生命表が指定されていません。")
    return adjusted_built_in(life_table(cell_text(source)), cell_text(source), settings)
