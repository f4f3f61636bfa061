"""The arguments that functions of the national model share. The model itself loads only when one is read."""

from typing import TYPE_CHECKING, Annotated

from nenkin.checks import Numbers
from nenkin.grids.cells import Value
from nenkin.language import Text
from nenkin.national.slide.indexation import TIERS
from nenkin_addin.arguments import numbers, read_text, word
from nenkin_addin.catalogue import Argument

if TYPE_CHECKING:
    from nenkin.national.model.projection import Projection
    from nenkin.national.model.scenario import Scenario


def read_scenario(value: Value) -> "Scenario":
    """A preset's name, or a range of settings."""
    from nenkin.national.model.scenario import as_scenario
    from nenkin.national.model.scenario_reader import read_scenario_settings

    return as_scenario(read_scenario_settings(value) if isinstance(value, tuple) else read_text(value))


def read_and_solve(value: Value) -> "Projection":
    from nenkin.national.model.projection import project

    return project(read_scenario(value))


_HELP = Text(
    'A preset such as "2024-past30", or a two-column range of settings and their values.',
    'シナリオ名（"2024-past30" など）、または設定項目と値の2列の範囲。',
)
ScenarioArgument = Annotated["Scenario", Argument(read_scenario, _HELP, keep=64)]
SolvedScenario = Annotated["Projection", Argument(read_and_solve, _HELP, keep=32)]
"""The same argument, which reaches the function already projected."""

Tier = Annotated[
    str | None,
    word(
        TIERS, "basic or proportional; both if omitted.", "basic（基礎）または proportional（比例）。省略すると両方。"
    ),
]
Years = Annotated[
    Numbers | None,
    numbers(
        "Fiscal years whose rows by sex and age are wanted; totals for every year if omitted.",
        "性・年齢別に表示する年度（範囲も可）。省略すると各年度の合計。",
    ),
]
