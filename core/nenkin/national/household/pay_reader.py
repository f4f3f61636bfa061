"""A career: rows of an age or a fiscal year, with the monthly pay and yearly bonuses from then on."""

import re
from typing import Literal

from nenkin.errors import InputError
from nenkin.grids.by_age import AGE_HEADERS, to_age
from nenkin.grids.by_year import YEAR_HEADERS, to_year
from nenkin.grids.cells import Cell, Grid, is_blank
from nenkin.grids.headed import find_headed
from nenkin.grids.units import unit_size
from nenkin.grids.unread import refuse_unread_numbers
from nenkin.grids.values import to_number
from nenkin.language import Text
from nenkin.national.household.law import monthly_yen
from nenkin.national.household.pay import PayHistory

_HEADERS = {
    "age": (*AGE_HEADERS, "from age"),
    "year": (*YEAR_HEADERS, "fiscal year"),
    "pay": ("monthly pay", "月収", "月給", "報酬月額", "標準報酬月額"),
    "bonus": ("bonuses", "賞与", "年間賞与", "ボーナス", "標準賞与額"),
}
_YEARLY = re.compile("年|year|annual", re.IGNORECASE)


def find_pay_history(grid: Grid) -> PayHistory | None:
    """The history under a header with `pay` and `age` or `year`, or None if there is no such header."""
    table = find_headed(grid, _HEADERS, ("pay",))
    if table is None:
        if any(find_headed(grid, _HEADERS, (key,)) for key in ("age", "year")):
            raise InputError(
                "a pay history needs a column headed pay, in yen a month. For grades, use GRADE_PAY.",
                "報酬の履歴には、見出しが「月収」の列（円）が必要です。等級は GRADE_PAY で月額に直してください。",
            )
        return None
    if ("age" in table) == ("year" in table):
        raise InputError(
            "a pay history needs either age (amounts at today's wage level) or year (in the yen of each year).",
            "報酬の履歴には「年齢」（現在の賃金水準の金額）か「年度」（各年度の名目額）のどちらか一方の列が必要です。",
        )
    if _YEARLY.search(table.title("pay")):
        raise InputError(
            "pay must be monthly, with bonuses in a column of their own.",
            "報酬は月額で入力し、賞与は別の列にしてください。",
            subject="pay",
        )
    # A misspelt bonus column must not be passed over in silence.
    refuse_unread_numbers(table, _HEADERS, Text("age, year, pay and bonus", "年齢・年度・月収・賞与の項目"))

    def amounts(key: str) -> list[float]:
        unit = unit_size(table.title(key))

        def amount(cell: Cell) -> float:
            return 0.0 if key == "bonus" and is_blank(cell) else float(monthly_yen(key, to_number(cell) * unit))

        return table.read(key, amount)

    by: Literal["age", "year"] = "age" if "age" in table else "year"
    steps = table.read(by, to_age if by == "age" else to_year)
    return PayHistory.of(by, steps, amounts("pay"), amounts("bonus") if "bonus" in table else None)
