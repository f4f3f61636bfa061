"""Matsumoto's model scheme: its five premiums, its reserves and its path, and any outlook in relative units."""

from typing import TYPE_CHECKING, Annotated

from nenkin.financing.career_reader import read_career
from nenkin.financing.scheme_options import PREMIUMS, SCHEME_ITEMS
from nenkin.financing.units import UNITS, outlook_in_units
from nenkin.grids.cells import Grid, Value, as_grid
from nenkin.grids.key_values import read_settings
from nenkin.language import Text
from nenkin.life.tables import LifeTable
from nenkin.national.balance_sheet.outlook_reader import read_accounts
from nenkin.national.model.in_units import projection_in_units
from nenkin.national.slide.flows import ACCOUNTS
from nenkin.results import ResultTable
from nenkin_addin.arguments import word
from nenkin_addin.catalogue import Argument, Category, worksheet_function
from nenkin_addin.life_arguments import Table
from nenkin_addin.scenario_argument import SolvedScenario

if TYPE_CHECKING:
    from nenkin.financing.scheme import Career, Scheme
    from nenkin.financing.scheme_settings import SchemeSettings


def _read_scheme_settings(value: Value) -> "SchemeSettings":
    from nenkin.financing.scheme_settings import SchemeSettings

    return SchemeSettings.of(read_settings(as_grid(value)))


def _scheme(settings: "SchemeSettings", table: LifeTable | str, career: "Career | None") -> "Scheme":
    from nenkin.financing.scheme import Scheme

    return Scheme(settings, table, career)


Settings = Annotated[
    "SchemeSettings",
    Argument(
        _read_scheme_settings,
        Text(
            "Two columns of keys and values: entry_age, retirement_age, interest and, if wanted, pension, growth, "
            "timing, payroll, fund, new_scheme, salary_growth, pension_growth, amortisation, amortisation_years, "
            "liability_growth, years.",
            "項目名と値の2列の範囲。加入年齢、定年年齢、予定利率と、必要に応じて給付率、成長率、支払時期、報酬総額、"
            "積立金、新設制度、ベースアップ率、スライド率、償却方法、償却年数、債務の成長率、推計年数。",
        ),
        keep=16,
    ),
]
CareerRange = Annotated[
    "Career | None",
    Argument(
        lambda value: read_career(as_grid(value)),
        Text(
            "A range headed age, salary, a rate for each cause of exit (death, withdrawal…) and its benefit as a "
            "multiple of pay (death_benefit…). Default: flat pay, and exits by the life table.",
            "年齢、給与指数、事由別の脱退率（死亡、中途退職など）、給与に対する給付倍率（死亡給付など）の範囲。"
            "省略時は給与一定で、脱退は生命表によります。",
        ),
        keep=16,
    ),
]
Unit = Annotated[str, word(UNITS, "payroll (default) or benefits.", "単位。報酬総額（既定）または給付費。")]

_SCHEME: Grid = (("entry_age", 30.0), ("retirement_age", 60.0), ("interest", 0.02), ("pension", 0.4))
_INDEXED: Grid = (*_SCHEME, ("fund", 1.0), ("amortisation", "growing"), ("liability_growth", 0.019), ("years", 40.0))


@worksheet_function(
    Category.FINANCING,
    Text(
        "One of the five premium rates of a salaried, growing scheme with several causes of exit.",
        "昇給・加入者の増加・複数の脱退事由がある制度について、5種類の保険料率のいずれかを返します。",
    ),
    example=("entry_age", _SCHEME, "lecture"),
)
def scheme_premium(
    method: Annotated[
        str,
        word(
            PREMIUMS,
            "pay_as_you_go, terminal, entry_age, attained_age or open_aggregate.",
            "賦課式保険料、年金現価積立保険料、数理的保険料、到達年齢式平準保険料、開放型総合保険料のいずれか。",
        ),
    ],
    settings: Settings,
    table: Table,
    career: CareerRange = None,
) -> float:
    return _scheme(settings, table, career).premium(method)


@worksheet_function(
    Category.FINANCING,
    Text(
        "The model scheme's benefits, reserves, past-service liability or maturity ratio.",
        "モデル制度の給付額、責任準備金、過去勤務債務、成熟係数のいずれかを返します。",
    ),
    example=("maturity_ratio", _SCHEME, "lecture"),
)
def scheme_item(
    item: Annotated[
        str,
        word(
            SCHEME_ITEMS,
            "benefits, members_reserve, pensioners_reserve, liability or maturity_ratio.",
            "給付額、拠出者の責任準備金、年金者の責任準備金、過去勤務債務、成熟係数のいずれか。",
        ),
    ],
    settings: Settings,
    table: Table,
    career: CareerRange = None,
) -> float:
    return _scheme(settings, table, career).item(item)


@worksheet_function(
    Category.FINANCING,
    Text(
        "Reserves by age from their differential equations, beside the prospective values. Payments are continuous.",
        "微分方程式による年齢別の責任準備金率と年金現価を、将来法の値と並べて返します（連続払）。",
    ),
    example=(_SCHEME, "lecture"),
)
def scheme_reserve_schedule(settings: Settings, table: Table, career: CareerRange = None) -> ResultTable:
    from nenkin.financing.equations import reserve_schedule

    return reserve_schedule(settings, table, career)


@worksheet_function(
    Category.FINANCING,
    Text(
        "The dynamic model: the fund, reserves, liability and payments, year by year, as pay and pensions rise.",
        "動態モデル。ベースアップとスライドのもとでの積立金、責任準備金、過去勤務債務、整理資源の推移を返します。",
    ),
    example=(_INDEXED, "lecture"),
)
def scheme_outlook(settings: Settings, table: Table, career: CareerRange = None) -> ResultTable:
    from nenkin.financing import dynamic

    return dynamic.scheme_outlook(_scheme(settings, table, career))


@worksheet_function(
    Category.FINANCING,
    Text(
        "The first year in which the dynamic model's fund is 0 or less; #N/A if it stays positive.",
        "動態モデルで積立金が初めて0以下になる経過年数を返します。正のままなら #N/A です。",
    ),
    example=(_INDEXED, "lecture"),
)
def scheme_exhaustion_year(settings: Settings, table: Table, career: CareerRange = None) -> int:
    from nenkin.financing import dynamic

    return dynamic.scheme_exhaustion_year(_scheme(settings, table, career))


@worksheet_function(
    Category.FINANCING,
    Text(
        "A financial outlook in units of each year's payroll or benefits.",
        "収支の見通しを、各年度の報酬総額または給付費を単位として表します。",
    ),
    example=(
        (
            ("year", "premiums", "benefits", "reserve", "payroll"),
            (1965.0, 3049.0, 541.0, 14729.0, 55000.0),
            (1970.0, 3779.0, 975.0, 34934.0, 63000.0),
        ),
    ),
)
def relative_outlook(
    outlook: Annotated[
        Grid,
        Argument(
            as_grid,
            Text(
                "A range headed year and any of premiums, interest, subsidy, other_income, benefits, reserve, payroll.",
                "年度と、保険料、利息、国庫負担、その他収入、給付費、積立金、報酬総額のうち必要な列からなる範囲。",
            ),
        ),
    ],
    unit: Unit = "payroll",
) -> ResultTable:
    return outlook_in_units(*read_accounts(outlook), unit)


@worksheet_function(
    Category.FINANCING,
    Text(
        "The public pension's outlook in units of each year's payroll or outgo.",
        "公的年金の財政見通しを、各年度の報酬総額または支出を単位として表します。",
    ),
    example=("2024-past30",),
)
def relative_pension_outlook(
    scenario: SolvedScenario,
    unit: Unit = "payroll",
    account: Annotated[
        str, word(ACCOUNTS, "employees (default) or national.", "厚生年金（既定）または国民年金。")
    ] = "employees",
) -> ResultTable:
    return projection_in_units(scenario, unit, account)
