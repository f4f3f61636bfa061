"""The user's own life table: choosing one from a published range, changing it, and seeing how it was read."""

from dataclasses import replace
from typing import Annotated

from nenkin.grids.cells import Value, as_grid
from nenkin.grids.keyed_tables import read_keys_and_tables
from nenkin.language import Text
from nenkin.life.built_in import life_table
from nenkin.life.reading.table_settings import TABLE_SETTINGS, TableSettings
from nenkin.life.survival import life_table_columns
from nenkin.life.tables import LifeTable
from nenkin.results import ResultTable
from nenkin_addin.arguments import read_text
from nenkin_addin.catalogue import Argument, Category, worksheet_function


def _read_settings(value: Value) -> dict[str, Value]:
    return read_keys_and_tables(as_grid(value), TABLE_SETTINGS.find, titled=["improvement"])[0]


Published = Annotated[
    Value,
    Argument(
        lambda value: value,
        Text(
            "A life table as it was published, headers and all; or a built-in table's name.",
            "公表されたままの生命表の範囲（見出しを含む）、または組み込みの生命表の名前。",
        ),
    ),
]
Settings = Annotated[
    dict[str, Value] | None,
    Argument(
        _read_settings,
        Text(
            "Keys and values in two columns: sex, year, column, kind, per, select, extend, age_shift, multiplier, "
            "base_year, projection_year, birth_year, strict.",
            "項目名と値の2列。性別、年次、列、種類、単位、選択、延長、年齢補正、乗率、基準年、推計年、生年、厳格モード。",
        ),
    ),
]
Scale = Annotated[
    Value,
    Argument(
        lambda value: value,
        Text(
            "The yearly fall of death rates: one rate, or a range by age, or by age and year. It needs base_year.",
            "死亡率の年間改善率。数値1つ、または年齢別・年齢暦年別の範囲。設定に基準年が必要です。",
        ),
    ),
]
_TWO_SEXES = (("age", "male", "female"), (103.0, 0.42, 0.36), (104.0, 0.45, 0.39), (105.0, 0.48, 0.42))


def _settings(settings: dict[str, Value] | None, improvement: Value) -> TableSettings:
    return TableSettings.of({**(settings or {}), **({} if improvement is None else {"improvement": improvement})})


def _table(table: Value, settings: TableSettings) -> LifeTable:
    from nenkin.life.reading.adjustments import adjusted_built_in
    from nenkin.life.reading.table_reader import read_life_table

    if isinstance(table, tuple):
        return read_life_table(table, settings)
    return adjusted_built_in(life_table(name := read_text(table)), name, settings)


@worksheet_function(
    Category.LIFE,
    Text(
        "One table chosen from a published range and changed as you say, to give to any function as its table.",
        "公表された範囲から生命表を1つ選び、延長や乗率などを適用して返します。他の関数の table に渡せます。",
    ),
    example=(_TWO_SEXES, (("sex", "female"), ("multiplier", 0.9))),
)
def mortality_table(table: Published, settings: Settings = None, improvement: Scale = None) -> ResultTable:
    age, death_rate, *_ = life_table_columns(_table(table, _settings(settings, improvement))).columns
    return ResultTable(age, death_rate)


@worksheet_function(
    Category.LIFE,
    Text(
        "How a life table is read: what is in doubt, what is used and what is not.",
        "生命表の読込結果（確認事項、使用した列、使用しなかった列）を返します。",
    ),
    example=(_TWO_SEXES, (("sex", "female"),)),
)
def mortality_check_table(table: Published, settings: Settings = None, improvement: Scale = None) -> ResultTable:
    read = _table(table, replace(_settings(settings, improvement), strict=False))
    outcome, _, name, finding = read.record.table().columns
    return ResultTable(outcome, name, finding)
