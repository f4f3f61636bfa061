"""Individuals and households. The model itself loads only when one of these is called."""

from typing import TYPE_CHECKING, Annotated

from nenkin.checks import Numbers
from nenkin.grids.cells import Value
from nenkin.grids.key_values import read_settings
from nenkin.language import Text
from nenkin.life.tables import LifeTable
from nenkin.national.household import law
from nenkin.national.household.household_options import HOUSEHOLD_ITEMS
from nenkin.national.household.pay import PayHistory
from nenkin.national.household.pay_reader import find_pay_history
from nenkin.results import ResultTable
from nenkin_addin.arguments import number, numbers, read_numbers, read_text, word
from nenkin_addin.catalogue import Argument, Category, worksheet_function
from nenkin_addin.life_arguments import table
from nenkin_addin.scenario_argument import ScenarioArgument, read_scenario

if TYPE_CHECKING:
    from nenkin.national.household.household_settings import Household
    from nenkin.national.model.scenario import Scenario


def _read_pay(value: Value) -> Numbers | PayHistory:
    return (isinstance(value, tuple) and find_pay_history(value)) or read_numbers(value)


def _read_household(value: Value) -> "Household":
    from nenkin.national.household.household_settings import as_household

    return as_household(read_settings(value) if isinstance(value, tuple) else read_text(value))


_BIRTH_YEAR = ("Year of birth, from 2 April to 1 April.", "生年度（4月2日～翌年4月1日）。")
Pay = Annotated[
    Numbers | PayHistory,
    Argument(
        _read_pay,
        Text(
            "Yen a month at the base year's wage level, or a history headed age (or year), pay and perhaps bonus.",
            "月収（基準年度の賃金水準、円）、または見出しが「年齢」（か「年度」）「月収」「賞与」の履歴の範囲。",
        ),
        keep=16,
    ),
]
HouseholdArgument = Annotated[
    "Household | str",
    Argument(
        _read_household,
        Text(
            "single (default), one_earner or two_earners; or a range of settings such as type and claim_age.",
            "単身（既定）、片働き、共働きのいずれか、または世帯類型・受給開始年齢などの設定の2列の範囲。",
        ),
        keep=16,
    ),
]
OwnTable = Annotated[
    LifeTable | str | None,
    table("The first earner's life table. Default: the scenario's.", "本人の生命表。省略時はシナリオの死亡率。"),
]
OtherTable = Annotated[
    LifeTable | str | None,
    table("The spouse's life table. Default: the scenario's.", "配偶者の生命表。省略時はシナリオの死亡率。"),
]
BirthYears = Annotated[
    Numbers | None,
    numbers("Years of birth. Default: 1950, 1960 … 2020.", "生年度の範囲。省略時は1950～2020年度の10年おき。"),
]
Pays = Annotated[
    Numbers | None,
    numbers("Monthly pays in yen. Default: 100,000 to 980,000.", "月収（円）の範囲。省略時は10万～98万円。"),
]


def _item(default: str) -> Argument:
    return word(
        HOUSEHOLD_ITEMS,
        f"{HOUSEHOLD_ITEMS.listing.en}. Default: {default}.",
        "、".join(HOUSEHOLD_ITEMS.label(item).ja for item in HOUSEHOLD_ITEMS)
        + f"のいずれか。省略時は{HOUSEHOLD_ITEMS.label(default).ja}。",
    )


@worksheet_function(
    Category.HOUSEHOLD,
    Text(
        "A household's pension, replacement rate, lifetime premiums or benefits, their ratio, or its rate of return.",
        "世帯の年金月額、所得代替率、生涯の保険料・給付、給付負担倍率、内部収益率のいずれかを返します。",
    ),
    example=("2024-past30", 1990, 360000, "pension", "one_earner"),
)
def household_value(
    scenario: ScenarioArgument,
    birth_year: Annotated[Numbers, numbers(*_BIRTH_YEAR)],
    pay: Pay,
    item: Annotated[str, _item("pension")] = "pension",
    household: HouseholdArgument = "single",
    table: OwnTable = None,
    other_table: OtherTable = None,
) -> Numbers:
    from nenkin.national.household import generations

    return generations.household_value(scenario, birth_year, pay, item, household, table, other_table)


@worksheet_function(
    Category.HOUSEHOLD,
    Text(
        "A household's pay, premiums and pensions at each age.", "世帯の年齢ごとの報酬、保険料、年金額の表を返します。"
    ),
    example=("2024-past30", 1990, 360000),
)
def household_flows(
    scenario: ScenarioArgument,
    birth_year: Annotated[float, number(*_BIRTH_YEAR)],
    pay: Pay,
    household: HouseholdArgument = "single",
    table: OwnTable = None,
    other_table: OtherTable = None,
) -> ResultTable:
    from nenkin.national.household.lifetime import Lifetime

    return Lifetime(scenario, birth_year, pay, household, table, other_table).flows()


@worksheet_function(
    Category.HOUSEHOLD,
    Text("One result for households of each generation and income.", "世代別・所得別の世帯の計算結果の表を返します。"),
    example=("2024-past30", "ratio"),
)
def generation_table(
    scenario: ScenarioArgument,
    item: Annotated[str, _item("ratio")] = "ratio",
    household: HouseholdArgument = "single",
    birth_years: BirthYears = None,
    pays: Pays = None,
) -> ResultTable:
    from nenkin.national.household import generations

    return generations.generation_table(scenario, item, household, birth_years, pays)


@worksheet_function(
    Category.HOUSEHOLD,
    Text(
        "Who gains and who loses: a reform's result less the baseline's, by generation and income.",
        "改革による損得（改革後から基準を引いた差）を、世代別・所得別の表で返します。",
    ),
    example=((("base", "2024-past30"), ("pension_age", 67)),),
)
def reform_gain_table(
    scenario: ScenarioArgument,
    baseline: Annotated[
        "Scenario | None",
        Argument(
            read_scenario,
            Text(
                "The scenario to compare with. Default: the reform's own preset.",
                "比較の基準とするシナリオ。省略時は改革前のプリセット。",
            ),
        ),
    ] = None,
    item: Annotated[str, _item("net_benefits")] = "net_benefits",
    household: HouseholdArgument = "single",
    birth_years: BirthYears = None,
    pays: Pays = None,
) -> ResultTable:
    from nenkin.national.household import generations

    return generations.reform_gain_table(scenario, baseline, item, household, birth_years, pays)


@worksheet_function(
    Category.HOUSEHOLD,
    Text("The standard monthly remuneration of a monthly pay.", "報酬月額に対応する厚生年金の標準報酬月額を返します。"),
    example=(295000,),
)
def standard_pay(
    pay: Annotated[Numbers, numbers("Yen a month.", "報酬月額（円）。")],
    pay_cap: Annotated[
        Numbers | None, numbers("The cap. Default 650,000.", "標準報酬月額の上限。省略時は65万円。")
    ] = None,
) -> Numbers:
    return law.standard_pay(pay, pay_cap)


@worksheet_function(
    Category.HOUSEHOLD,
    Text("The standard monthly remuneration of a grade.", "厚生年金の等級に対応する標準報酬月額を返します。"),
    example=(19,),
)
def grade_pay(
    grade: Annotated[Numbers, numbers("The grade; 32 is today's highest.", "等級（現行の最高は32）。")],
) -> Numbers:
    return law.grade_pay(grade)


@worksheet_function(
    Category.HOUSEHOLD,
    Text(
        "A Japanese pension after early or late claiming, as a share of that at the pension age.",
        "繰上げ・繰下げ受給後の年金額の、本来の額に対する割合を返します。",
    ),
    example=(70,),
)
def claiming_factor(
    age: Annotated[Numbers, numbers("Age at claiming; months count.", "受給開始年齢（月単位）。")],
    birth_year: Annotated[
        Numbers,
        numbers("Year of birth, from 2 April to 1 April. Default: 1962 or later.", "生年度。省略時は1962年度以降。"),
    ] = 1962,
    pension_age: Annotated[Numbers, numbers("The pension age. Default 65.", "本来の支給開始年齢。省略時は65。")] = 65,
) -> Numbers:
    return law.claiming_factor(age, birth_year, pension_age)
