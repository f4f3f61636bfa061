"""Japan's public pension: scenarios side by side."""

from typing import TYPE_CHECKING, Annotated

from nenkin.errors import located
from nenkin.grids.cells import Value, as_grid
from nenkin.language import Text
from nenkin.results import ResultTable
from nenkin_addin.catalogue import Argument, Category, worksheet_function

if TYPE_CHECKING:
    from nenkin.national.model.comparison import Comparison


def _read_and_compare(value: Value) -> "Comparison":
    from nenkin.national.model.comparison import ScenarioRun, compare_cases
    from nenkin.national.model.scenario import Scenario
    from nenkin.national.model.scenario_rows import read_scenario_rows

    cases: list[ScenarioRun] = []
    for row in read_scenario_rows(as_grid(value)):
        with located(Text(f"row {row.number}", f"{row.number}行目")):
            cases.append(ScenarioRun(len(cases) + 1, row.name, Scenario.of(row.settings)))
    comparison = compare_cases(cases)
    if refusals := comparison.refusals:
        raise refusals[0]
    return comparison


Scenarios = Annotated[
    "Comparison",
    Argument(
        _read_and_compare,
        Text(
            "A list of presets, or a range with a scenario in each row under a header of settings.",
            "シナリオ名の一覧、または設定項目を見出しとして1行に1シナリオを並べた範囲。",
        ),
        keep=8,
    ),
]


@worksheet_function(
    Category.PUBLIC,
    Text(
        "Scenarios side by side: the final replacement rates, the ends of the slide and any year a reserve runs out.",
        "複数のシナリオについて、最終的な所得代替率、調整終了年度、積立金の枯渇年度を一覧で返します。",
    ),
    example=((("base", "aligned_slide"), ("2024-past30", False), ("2024-past30", True)),),
)
def comparison_table(scenarios: Scenarios) -> ResultTable:
    return scenarios.table()
