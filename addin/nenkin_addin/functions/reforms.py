"""Reforms beside their baseline."""

from typing import TYPE_CHECKING, Annotated

from nenkin.language import Text
from nenkin.results import ResultTable
from nenkin_addin.catalogue import Argument, Category, worksheet_function
from nenkin_addin.scenario_argument import SolvedScenario, read_and_solve

if TYPE_CHECKING:
    from nenkin.national.model.projection import Projection

AnotherReform = Annotated[
    "Projection | None",
    Argument(read_and_solve, Text("A further scenario to show beside them.", "さらに並べて表示するシナリオ。")),
]


@worksheet_function(
    Category.HOUSEHOLD,
    Text(
        "A baseline and up to three reforms by year: replacement rate, premiums, benefits, balance, levy, reserve.",
        "基準と最大3つの改革案について、所得代替率と厚生年金の保険料・給付・収支・拠出金・積立金を並べて返します。",
    ),
    example=("2024-past30", (("base", "2024-past30"), ("pension_age", 67))),
)
def reform_outlook(
    baseline: SolvedScenario,
    reform: SolvedScenario,
    second_reform: AnotherReform = None,
    third_reform: AnotherReform = None,
) -> ResultTable:
    from nenkin.national.model import reform_table

    return reform_table.reform_outlook(baseline, reform, second_reform, third_reform)
