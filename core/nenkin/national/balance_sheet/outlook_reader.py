"""A yearly financial outlook from a range. Amounts are read as trillion yen, unless a header names another unit."""

from collections.abc import Collection
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError
from nenkin.grids.by_year import YEAR_HEADERS, Yearly
from nenkin.grids.cells import Grid
from nenkin.grids.headed import Headers, read_headed
from nenkin.grids.units import in_trillions
from nenkin.grids.unread import refuse_unread_numbers
from nenkin.language import Text
from nenkin.national.balance_sheet.series import Series

if TYPE_CHECKING:
    from nenkin.national.balance_sheet.outlook import Outlook

_PREMIUMS, _SUBSIDY = ("保険料", "保険料収入", "contributions"), ("国庫負担", "state subsidy")
_ACCOUNTS: Headers = {
    "year": YEAR_HEADERS,
    "premiums": _PREMIUMS,
    "investment": ("interest", "investment income", "investment return", "利息", "利子", "運用収入"),
    "subsidy": _SUBSIDY,
    "other_income": ("その他収入",),
    "income": ("total income", "収入合計"),
    "benefits": ("outgo", "total outgo", "給付費", "給付金", "支出合計"),
    "reserve": ("fund", "year-end reserve", "積立金", "年度末積立金"),
    "payroll": ("報酬総額", "総報酬額", "給与総額", "総標準報酬年額"),
}
_TO_EXTEND: Headers = {
    "year": YEAR_HEADERS,
    "premiums": _PREMIUMS,
    "outgo": ("benefits", "total outgo", "支出合計", "支出合計額", "支出", "給付費"),
    "subsidy": (*_SUBSIDY, "basic subsidy", "基礎年金国庫負担"),
    "special_subsidy": ("特別国庫負担",),
}


def read_accounts(grid: Grid) -> tuple[NDArray[np.int64], dict[str, Floats]]:
    """The years, which may have gaps, and whichever of premiums, subsidy, benefits, reserve, payroll… are there."""
    return _read(grid, _ACCOUNTS, ("year",))


def read_outlook(grid: Grid) -> "Outlook":
    """Consecutive years of premiums and outgo, and perhaps of subsidy and special_subsidy."""
    from nenkin.national.balance_sheet.outlook import Outlook

    years, amounts = _read(grid, _TO_EXTEND, ("year", "premiums", "outgo"))
    for gap in years[:-1][np.diff(years) > 1][:1] + 1:
        raise InputError(f"FY{gap} is missing; every year needs a row.", f"{gap}年度の行がありません。")
    premiums, outgo = (Series.of(years, amounts[key], key) for key in ("premiums", "outgo"))
    return Outlook(premiums, outgo, amounts.get("subsidy"), amounts.get("special_subsidy"))


def _read(grid: Grid, headers: Headers, required: Collection[str]) -> tuple[NDArray[np.int64], dict[str, Floats]]:
    headed = read_headed(grid, headers, required)
    refuse_unread_numbers(headed, headers, Text("the flows", "入力項目"))
    table = Yearly(headed)
    amounts = {}
    for key in headed.positions.keys() - {"year"}:
        headed.numbers(key)  # An empty cell is refused here, with its place.
        may_be_negative = key in ("investment", "income", "reserve")
        given = table.by_year(key, table.years, checks.floats if may_be_negative else checks.not_negative)
        amounts[key] = given * in_trillions(headed.title(key))
    return table.years, amounts
