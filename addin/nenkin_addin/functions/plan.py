"""Company plans. A census and a plan are read by the core's own rules, which load only when a function is called."""

from typing import TYPE_CHECKING, Annotated

from nenkin.grids.cells import Cell, Value, one_cell
from nenkin.language import Text
from nenkin.plan.items import PLAN_ITEMS
from nenkin.results import ResultTable
from nenkin_addin import plan_ranges
from nenkin_addin.arguments import number, word
from nenkin_addin.catalogue import Argument, Category, worksheet_function
from nenkin_addin.life_arguments import OneInterest

if TYPE_CHECKING:
    from nenkin.plan.inputs.reading.plan_reader import PlanAsRead


def _census(en: str, ja: str) -> Argument:
    return Argument(plan_ranges.CensusRange, Text(en, ja), keep=4)


def _plan(en: str, ja: str) -> Argument:
    return Argument(plan_ranges.read_plan_argument, Text(en, ja), keep=16)


CensusArgument = Annotated[
    plan_ranges.CensusRange,
    _census(
        "The members: a range with headers such as id, sex, birth_date, hire_date, salary; or sample.",
        "人員データ。見出し（社員番号、性別、生年月日、入社年月日、給与など）を含む範囲、または sample。",
    ),
]
PlanArgument = Annotated[
    "PlanAsRead",
    _plan(
        "A range of keys and values, with any tables under their keys; or sample, final-salary or lecture.",
        "制度の設定。項目名と値の範囲（表は項目名の下に続けます）、または sample、final-salary、lecture。",
    ),
]
Member = Annotated[
    Cell, Argument(one_cell, Text("A member's id. Default: the whole plan.", "社員番号。省略時は制度全体。"))
]
Smoothing = Annotated[
    float,
    number("Weight of smoothness in the graduation; 0 for none. Default 10.", "補整の強さ。0 で補整なし。省略時は10。"),
]
_CENSUS = (("id", "sex", "birth_date", "hire_date", "salary"), ("1", "M", "1986-04-01", "2006-04-01", 1_000_000.0))
_EXAMPLE: tuple[Value, ...] = (_CENSUS, "final-salary")


@worksheet_function(
    Category.PLAN,
    Text(
        "One figure of a company plan's valuation, in total or for a member.",
        "企業年金の財政計算・退職給付会計の数値を、制度全体または個人別に返します。",
    ),
    example=(*_EXAMPLE, "liability"),
)
def plan_value(
    census: CensusArgument,
    plan: PlanArgument,
    item: Annotated[
        str,
        word(
            PLAN_ITEMS,
            "liability, normal_cost, benefits_pv, pay_pv, unfunded_liability, special_contribution, obligation, "
            "service_cost, interest_cost, duration, notes (the open doubts), and others.",
            "項目。数理債務、標準掛金、給付現価、給与現価、未積立債務、特別掛金、退職給付債務、勤務費用、利息費用、デュレーション、"
            "確認事項の件数など。",
        ),
    ],
    member: Member = None,
) -> float:
    from nenkin.plan.inputs.census import row_of

    if item == "notes" and member is None:
        return census.count_notes(plan)
    valuation = census.valued(plan)
    return valuation[item] if member is None else float(valuation.by_member(item)[row_of(valuation.census, member)])


@worksheet_function(
    Category.PLAN,
    Text("All the totals of a plan's valuation.", "制度全体の計算結果の一覧を返します。"),
    example=_EXAMPLE,
)
def plan_summary_table(census: CensusArgument, plan: PlanArgument) -> ResultTable:
    return census.valued(plan).summary()


@worksheet_function(
    Category.PLAN, Text("A plan's results for each member.", "個人別の計算結果を返します。"), example=_EXAMPLE
)
def plan_member_table(census: CensusArgument, plan: PlanArgument) -> ResultTable:
    return census.valued(plan).member_table()


@worksheet_function(
    Category.PLAN,
    Text(
        "A plan's liability and normal cost under each funding method.", "財政方式ごとの数理債務と標準掛金を返します。"
    ),
    example=_EXAMPLE,
)
def plan_method_table(census: CensusArgument, plan: PlanArgument) -> ResultTable:
    return census.valued(plan).methods()


@worksheet_function(
    Category.PLAN,
    Text("The accounting obligation with one assumption changed at a time.", "退職給付債務の感応度分析を返します。"),
    example=_EXAMPLE,
)
def plan_sensitivity_table(census: CensusArgument, plan: PlanArgument) -> ResultTable:
    return census.valued(plan).sensitivities()


@worksheet_function(
    Category.PLAN,
    Text(
        "The yearly cash flows behind a plan's present values.", "現価のもとになる年度別のキャッシュフローを返します。"
    ),
    example=_EXAMPLE,
)
def plan_flows(census: CensusArgument, plan: PlanArgument, member: Member = None) -> ResultTable:
    return census.valued(plan).flows(member)


@worksheet_function(
    Category.PLAN,
    Text("A projection of a plan's contributions, benefits and fund.", "掛金、給付、年金資産の将来推計を返します。"),
    example=(*_EXAMPLE, 10),
)
def plan_outlook(
    census: CensusArgument,
    plan: PlanArgument,
    years: Annotated[float, number("Years to project. Default 30.", "推計年数。省略時は30。")] = 30,
) -> ResultTable:
    return census.valued(plan).outlook(years)


@worksheet_function(
    Category.PLAN,
    Text(
        "Gain and loss by source between two valuations a year apart.",
        "1年を隔てた2つの計算結果から利源分析を返します。",
    ),
    example=(
        *_EXAMPLE,
        (_CENSUS[0], (*_CENSUS[1][:4], 1_030_000.0)),
        (
            ("base", "final-salary"),
            ("valuation_date", "2027-03-31"),
            ("assets", 145_000.0),
            ("contributions_paid", 137_811.0),
            ("benefits_paid", 0.0),
        ),
    ),
)
def plan_gain_table(
    census: Annotated[CensusArgument, _census("The opening census.", "期首の人員データ。")],
    plan: Annotated[PlanArgument, _plan("The opening plan.", "期首の制度の設定。")],
    closing_census: Annotated[CensusArgument, _census("The census a year later.", "期末の人員データ。")],
    closing_plan: Annotated[
        PlanArgument,
        _plan(
            "The plan a year later, with assets, contributions_paid and benefits_paid.",
            "期末の制度の設定。年金資産、当年度の掛金収入、当年度の給付支払額を含めます。",
        ),
    ],
) -> ResultTable:
    from nenkin.plan.gain_and_loss import gain_table

    return gain_table(closing_census.valued(closing_plan).gain_and_loss(census.valued(plan)))


@worksheet_function(
    Category.PLAN,
    Text(
        "A year's closing assets and gain from totals. Contributions come as the year opens, benefits as it closes.",
        "総額から期末の年金資産と当年度の損益を返します。掛金は期初、給付は期末に発生するものとします。",
    ),
    example=(2000, 2300, 1500, 400, 150, 300, 0.055, 0.075),
)
def year_result_table(
    opening_liability: Annotated[float, number("The liability as the year opens.", "期首の責任準備金。")],
    closing_liability: Annotated[float, number("The liability as it closes.", "期末の責任準備金。")],
    opening_assets: Annotated[float, number("The assets as the year opens.", "期首の年金資産。")],
    normal_cost: Annotated[float, number("The normal contribution.", "標準掛金。")],
    special_contribution: Annotated[float, number("The special contribution.", "特別掛金。")],
    benefits: Annotated[float, number("Benefits paid.", "給付支払額。")],
    interest: OneInterest,
    earned: Annotated[float, number("The return that was earned.", "実際の運用利回り。")],
) -> ResultTable:
    from nenkin.plan.gain_and_loss import year_result

    return year_result(
        opening_liability,
        closing_liability,
        opening_assets,
        normal_cost,
        special_contribution,
        benefits,
        interest,
        earned,
    )


@worksheet_function(
    Category.PLAN,
    Text(
        "Every fault of a census with its row and column or, without faults, what is in doubt, used and not used.",
        "人員データの不備（行と列）の一覧を返します。不備がなければ、確認事項と、使用した列・使用しなかった列を返します。",
    ),
    example=_EXAMPLE,
)
def census_check_table(census: CensusArgument, plan: PlanArgument) -> ResultTable:
    return census.findings(plan)


@worksheet_function(
    Category.PLAN,
    Text(
        "Withdrawal rates by age, crude and graduated, from a census that includes leavers.",
        "退職者を含む人員データから、年齢別の粗製脱退率と補整後の予定脱退率を返します。",
    ),
    example=(
        (
            ("id", "birth_date", "hire_date", "exit_date"),
            ("1", "1968-04-01", "1990-04-01", None),
            ("2", "1967-04-01", "1990-04-01", "2025-09-30"),
        ),
        (("base", "lecture"), ("valuation_date", "2026-03-31")),
    ),
)
def withdrawal_rate_table(
    census: CensusArgument,
    plan: PlanArgument,
    years: Annotated[
        float,
        number("Years of experience up to the valuation date. Default 3.", "計算基準日までの観察年数。省略時は3。"),
    ] = 3,
    smoothing: Smoothing = 10,
) -> ResultTable:
    from nenkin.plan.experience import withdrawal_rates

    return withdrawal_rates(census.members(plan), plan.plan.retirement_age, years, smoothing)


@worksheet_function(
    Category.PLAN,
    Text("A salary scale from mean pay by age, graduated.", "年齢別の平均給与を補整して給与指数を返します。"),
    example=("sample", "sample"),
)
def salary_scale_table(census: CensusArgument, plan: PlanArgument, smoothing: Smoothing = 10) -> ResultTable:
    from nenkin.plan.experience import salary_scale

    return salary_scale(census.members(plan), smoothing)
