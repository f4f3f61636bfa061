"""What the sheets of the balance-sheet workbook share."""

from nenkin.language import Text
from nenkin.national.balance_sheet import paper
from nenkin_workbooks.layout import PLAIN, Data, decimals

AMOUNT = decimals(1)
TRILLION_YEN = Text("trillion yen", "兆円")
COMPUTED, PRINTED = Text("Computed", "計算値"), Text("Printed", "原論文")
FIRST_YEAR, CURVE_END = paper.FIRST_PRINTED_YEAR, paper.ASSUMPTIONS.curve_end
CASE_NAMES = {
    **{case: Text(f"Case {case}", f"ケース{case}") for case in ("I", "II", "III", "IV", "V")},
    "rising_premiums": Text("Case II, rising premiums", "ケースII＋保険料引上げ"),
}


def years_to(last: int) -> Data:
    return Data("year", Text("Fiscal year", "年度"), range(FIRST_YEAR, last + 1), PLAIN)
