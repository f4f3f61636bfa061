"""Section 3: each case's yearly outlook, as in Tables 1 to 7."""

from nenkin.language import Text
from nenkin.national.balance_sheet.cases import CASE_LABELS, CASE_YEARS_SHOWN
from nenkin_workbooks.layout import Calc, Sheet, Table
from nenkin_workbooks.templates.balance_sheet.common import AMOUNT, CASE_NAMES, FIRST_YEAR, years_to

_TITLES = {
    "I": Text("Case I: no reform", "ケースI　改革なし"),
    "II": Text("Case II: a higher basic subsidy", "ケースII　基礎年金の国庫負担の引上げ"),
    "III": Text("Case III: case II, and a cut in benefits", "ケースIII　ケースIIに加えて給付をカット"),
    "IV": Text("Case IV: case III, and an extra subsidy", "ケースIV　ケースIIIに加えて国庫負担を追加"),
    "V": Text(
        "Case V: case IV, with the cut that clears the deficit", "ケースV　ケースIVで超過債務がなくなるまでカット"
    ),
    "rising_premiums": Text(
        "Case II, and a premium rate that rises by steps", "ケースIIに加えて保険料率を段階的に引上げ"
    ),
}


def sheets() -> list[Sheet]:
    unit = Text("Trillion yen, in the year's money.", "単位：兆円（名目）")
    return [
        Sheet(name, _TITLES[case], [_outlook(case)], subtitle=unit, landscape=False)
        for case, name in CASE_NAMES.items()
    ]


def _outlook(case: str) -> Table:
    def reformed(factor: str) -> str:
        return f"*IF([year]>=reform_year,{factor},1)"

    kept = reformed("1-cut_v" if case == "V" else "1-cut_iii") if case in ("III", "IV", "V") else ""
    raised = "" if case == "I" else reformed("subsidy_rise")
    investment = "=({reserve}+([subsidy]-[outgo])/2+[premiums]*5/12)*interest"
    formulas = {
        "outgo": f"=[flows.outgo]{kept}",
        "premiums": "=[flows.premiums]" + "*[flows.rate]/premium_rate" * (case == "rising_premiums"),
        "investment_income": investment,
        "subsidy": "=SUM([basic_subsidy..extra_subsidy])",
        "income": "=SUM([premiums..subsidy])",
        "balance": "=[income]-[outgo]",
        "reserve": "={reserve}+[balance]",
        "basic_subsidy": f"=[flows.basic]/[flows.discount]{raised}{kept}",
        "special_subsidy": f"=[flows.special]/[flows.discount]{kept}",
        "extra_subsidy": "=[flows.extra]/[flows.discount]" if case in ("IV", "V") else "=0",
        "past_outgo": f"=[flows.past_outgo]/[flows.discount]{kept}",
        "future_outgo": "=[outgo]-[past_outgo]",
    }
    columns = [
        Calc(
            key,
            CASE_LABELS[key],
            formula.format(reserve="[reserve-1]"),
            AMOUNT,
            first=formula.format(reserve="reserve"),
        )
        for key, formula in formulas.items()
    ]
    return Table(f"case_{case}", [years_to(FIRST_YEAR + CASE_YEARS_SHOWN), *columns])
