"""Insured persons from snapshots of health insurance."""

from typing import Annotated

from nenkin.checks import Floats, Numbers
from nenkin.errors import located
from nenkin.grids.cells import Grid, as_grid
from nenkin.language import Text
from nenkin.national.population import health
from nenkin.national.population.health_reader import read_dependants, read_snapshots
from nenkin.results import ResultTable
from nenkin_addin.arguments import numbers
from nenkin_addin.catalogue import Argument, Category, worksheet_function
from nenkin_addin.scenario_argument import ScenarioArgument

Members = Annotated[
    health.Snapshots,
    Argument(
        lambda value: read_snapshots(as_grid(value)),
        Text(
            "Members by five-year band, in years five apart: a range headed year, scheme, sex, age, persons.",
            "5年おき・5歳階級別の被保険者数。見出しが「年度」「制度」「性別」「年齢」「人数」の範囲。",
        ),
        keep=4,
    ),
]
Dependants = Annotated[
    Grid,
    Argument(
        as_grid,
        Text(
            "The last year's dependants: a range headed scheme, member_sex, member_age, sex, age, persons.",
            "最新年の被扶養者数。見出しが「制度」「被保険者の性別」「被保険者の年齢」「性別」「年齢」「人数」の範囲。",
        ),
    ),
]

# Synthetic counts, far fewer rows than a real survey has.
_MEMBERS: Grid = (
    ("year", "scheme", "sex", "age", "persons"),
    *((year, "A", "male", age, 3_000_000) for year in (2015, 2020) for age in (25, 30, 35)),
)
_DEPENDANTS: Grid = (
    ("scheme", "member_sex", "member_age", "sex", "age", "persons"),
    ("A", "male", 35, "female", 30, 600_000),
)


def _counted(dependants: Grid, members: health.Snapshots) -> Floats:
    with located(Text.same("dependants")):
        return read_dependants(dependants, members)


@worksheet_function(
    Category.PUBLIC,
    Text(
        "Insured persons projected from health-insurance snapshots, in the form of the setting insured_table.",
        "健康保険の実績から推計した被保険者数を、設定項目「被保険者の表」に渡せる形で返します。",
    ),
    example=("2024-past30", _MEMBERS, _DEPENDANTS, 2025),
)
def health_insured_table(
    scenario: ScenarioArgument,
    members: Members,
    dependants: Dependants,
    year: Annotated[
        Numbers | None,
        numbers(
            "Fiscal years whose rows are wanted; every fifth if omitted.",
            "表示する年度（範囲も可）。省略すると5年おき。",
        ),
    ] = None,
) -> ResultTable:
    return health.insured_table(members, _counted(dependants, members), scenario.population, year)


@worksheet_function(
    Category.PUBLIC,
    Text("Yearly survival ratios of health-insurance members.", "健康保険の被保険者の残存確率（年率）の表を返します。"),
    example=(_MEMBERS,),
)
def health_survival_table(members: Members) -> ResultTable:
    return health.survival_table(members)


@worksheet_function(
    Category.PUBLIC,
    Text(
        "Dependants for each health-insurance member, by sex and age.",
        "健康保険の性・年齢階級別の扶養率の表を返します。",
    ),
    example=(_MEMBERS, _DEPENDANTS),
)
def health_dependant_table(members: Members, dependants: Dependants) -> ResultTable:
    return health.dependant_table(members, _counted(dependants, members))
