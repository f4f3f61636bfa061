"""Balance sheets: of a national scenario, and of any outlook by Takayama and Shiohama's cases."""

from functools import lru_cache
from typing import TYPE_CHECKING, Annotated

from nenkin.grids.cells import Grid, Value, as_grid, one_cell
from nenkin.grids.key_values import read_settings
from nenkin.language import Text
from nenkin.national.balance_sheet.items import SHEET_ITEMS
from nenkin.national.balance_sheet.outlook_reader import read_outlook
from nenkin.national.balance_sheet.sheet_options import CASES, SHEET_ACCOUNTS
from nenkin.results import ResultTable
from nenkin_addin.arguments import number, word
from nenkin_addin.catalogue import Argument, Category, worksheet_function
from nenkin_addin.scenario_argument import SolvedScenario

if TYPE_CHECKING:
    from nenkin.national.balance_sheet.cases import ReformCase
    from nenkin.national.balance_sheet.outlook import Outlook


def _read_case(value: Value) -> str:
    cell = one_cell(value)
    return CASES.parse(f"{cell:g}" if isinstance(cell, float) else cell)


@lru_cache(32)
def _case(case: str, outlook: "Outlook | None", settings: Grid | None) -> "ReformCase":
    from nenkin.national.balance_sheet.paper import reform_case

    return reform_case(case, outlook, read_settings(settings) if settings else {})


Item = Annotated[
    str,
    word(
        SHEET_ITEMS,
        "benefits, past_service_benefits, future_service_benefits, premiums, subsidy, past_service_subsidy, reserve, "
        "past_service_deficit, deficit, or another item of the spilled table.",
        "給付、過去期間に係る給付、将来期間に係る給付、保険料、国庫負担、過去期間に係る国庫負担、積立金、二重の負担など、"
        "バランスシートの表の項目。",
    ),
]
Account = Annotated[
    str, word(SHEET_ACCOUNTS, "total (default), employees or national.", "合計（既定）、厚生年金、国民年金のいずれか。")
]
CaseName = Annotated[
    str,
    Argument(
        _read_case,
        Text("I, II, III, IV, V (or 1 to 5), or rising_premiums.", "ケース I～V（1～5 も可）、または保険料引上げ。"),
    ),
]
OutlookRange = Annotated[
    "Outlook | None",
    Argument(
        lambda value: read_outlook(as_grid(value)),
        Text(
            "A range headed year, premiums, outgo and perhaps subsidy and special_subsidy. "
            "Default: the paper's printed curves.",
            "年度、保険料収入、支出合計と、必要に応じて国庫負担、特別国庫負担の範囲。省略時は論文の推計式による値。",
        ),
        keep=8,
    ),
]
Settings = Annotated[
    Grid | None,
    Argument(
        as_grid,
        Text(
            "Two columns of keys and values. Your own outlook needs interest, reserve, premiums_growth, outgo_growth "
            "and past_outgo_pv; the default outlook has the paper's settings.",
            "項目名と値の2列の範囲。独自の見通しには、割引率、積立金、保険料収入の成長率、支出の成長率、"
            "過去分の支出の現在価値が必要です。見通しを省略した場合は論文の前提が既定値です。",
        ),
    ),
]


@worksheet_function(
    Category.BALANCE_SHEET,
    Text(
        "An item of the public pension's balance sheet, in trillion yen at the end of the base year.",
        "公的年金のバランスシートの項目（基準年度末の現在価値、兆円）を返します。",
    ),
    example=("2024-past30", "past_service_benefits"),
)
def balance_sheet_item(scenario: SolvedScenario, item: Item, account: Account = "total") -> float:
    from nenkin.national.balance_sheet.national import national_balance_sheet

    return national_balance_sheet(scenario, account)[item]


@worksheet_function(
    Category.BALANCE_SHEET,
    Text(
        "The public pension's balance sheet, split into past and future service, in trillion yen.",
        "過去期間分と将来期間分に分けた公的年金のバランスシート（兆円）を返します。",
    ),
    example=("2024-past30",),
)
def balance_sheet_table(scenario: SolvedScenario, account: Account = "total") -> ResultTable:
    from nenkin.national.balance_sheet.national import national_balance_sheet

    return national_balance_sheet(scenario, account).table()


@worksheet_function(
    Category.BALANCE_SHEET,
    Text(
        "An item of the balance sheet of one of Takayama and Shiohama's cases, or its cut in benefits (item cut).",
        "高山・塩浜の各ケースについて、バランスシートの項目またはカット率を返します。",
    ),
    example=("V", "cut"),
)
def balance_case_item(case: CaseName, item: Item, outlook: OutlookRange = None, settings: Settings = None) -> float:
    return _case(case, outlook, settings).balance_sheet()[item]


@worksheet_function(
    Category.BALANCE_SHEET,
    Text(
        "The balance sheet of one of Takayama and Shiohama's cases.", "高山・塩浜の各ケースのバランスシートを返します。"
    ),
    example=("I",),
)
def balance_case_table(case: CaseName, outlook: OutlookRange = None, settings: Settings = None) -> ResultTable:
    return _case(case, outlook, settings).balance_sheet().table()


@worksheet_function(
    Category.BALANCE_SHEET,
    Text(
        "The yearly outlook of one of Takayama and Shiohama's cases.",
        "高山・塩浜の各ケースの年度別の収支見通しを返します。",
    ),
    example=("II", None, None, 2010.0),
)
def balance_case_outlook(
    case: CaseName,
    outlook: OutlookRange = None,
    settings: Settings = None,
    end_year: Annotated[
        float | None, number("The last year shown. Default: 100 years on.", "表示する最終年度。省略時は100年後。")
    ] = None,
) -> ResultTable:
    return _case(case, outlook, settings).outlook(end_year)
