"""A pensioner's own terms: when the pension starts, its form, its guarantee, and when it ends."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nenkin.checks import Floats
from nenkin.grids.cells import cell_text
from nenkin.grids.record import doubt
from nenkin.language import Text
from nenkin.plan.inputs.census import LONGEST_PAYMENT_TERM, Rows
from nenkin.plan.inputs.fitness import pension_starts
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.reading.census_columns import CensusColumns
from nenkin.plan.inputs.reading.census_dates import CensusDates
from nenkin.plan.inputs.reading.column_names import likely_key
from nenkin.plan.inputs.reading.pension_wording import CERTAIN, LIFE, NO_FORM, TEMPORARY, terms_in_column
from nenkin.plan.inputs.rules import LONGEST_CERTAIN

_PERIOD_HEADER = re.compile(r"支給|給付|受給")
_NAMES_A_DATE = re.compile(r"日|(?:終了|満了)年月|date|\bend", re.IGNORECASE)
_NEARLY_WHOLE = 0.2
_NO_SUCH_GUARANTEE = Text(
    f"the guarantee must end after the pension starts, and within {LONGEST_CERTAIN} years.",
    f"保証終了日は、支給開始の後{LONGEST_CERTAIN}年以内の日にしてください。",
)


class PensionTerms(NamedTuple):
    """As a Census holds them."""

    start: Floats
    term: Floats
    payment_term: Floats


def read_pension_terms(
    columns: CensusColumns, dates: CensusDates, plan: Plan, status: NDArray[np.int8], age: Floats, entitled: Rows
) -> PensionTerms:
    start = dates.years_until("pension_start", entitled)
    columns.refuse(
        "pension_start",
        (age + start < 0) | (age + start > 100) | (start < -100),
        Text("the pension starts at an impossible age.", "支給開始時の年齢が不自然です。"),
    )
    starts = pension_starts(status, age, start, plan)
    form, period, guarantee = _stated_terms(columns, dates, plan, entitled, starts)
    until_end = dates.years_until("pension_end", entitled, days_later=1) - starts
    columns.refuse(
        "pension_end",
        (until_end <= 0) | (until_end > LONGEST_PAYMENT_TERM),
        Text(
            f"the pension must end after it starts, and within {LONGEST_PAYMENT_TERM} years.",
            f"支給終了日は、支給開始の後{LONGEST_PAYMENT_TERM}年以内の日にしてください。",
        ),
    )
    columns.refuse(
        "pension_end",
        (form == LIFE) & (until_end > 0),
        Text("a life annuity has no end date.", "終身年金に支給終了日があります。"),
    )
    _doubt_two_ends(columns, plan, np.abs(until_end - period))
    until_end = np.where(columns.faults_in("pension_end"), np.nan, until_end)

    # Beside 終身, years can only be guaranteed ones. Beside 確定, guaranteed years are the whole term.
    guarantee = np.where((form == LIFE) & np.isnan(guarantee), period, guarantee)
    period = np.where(np.isnan(until_end), period, until_end)
    period = np.where(
        (form == CERTAIN) & np.isnan(period), np.where(guarantee > 0, guarantee, plan.term or np.nan), period
    )
    columns.refuse(
        "payment" if "payment" in columns.table else "term",
        (form > LIFE) & np.isnan(period),
        Text("the pension needs its years of payment or its end date.", "支給期間または支給終了日がありません。"),
    )
    _doubt_a_missing_guarantee(columns, plan, entitled & np.isnan(guarantee), form, period)
    # On a plan of annuities-certain, 0 guaranteed years beside a period says only that there is no life annuity.
    is_certain = (form == CERTAIN) | (np.isnan(form) & (period > 0) & (guarantee == 0) & (plan.payment != "life"))
    term = np.where(is_certain, np.nan, np.where(form == TEMPORARY, np.nan_to_num(guarantee), guarantee))
    return PensionTerms(start, _in_whole_years(columns, term), np.where(form == LIFE, np.inf, period))


def _stated_terms(
    columns: CensusColumns, dates: CensusDates, plan: Plan, entitled: Rows, starts: Floats
) -> tuple[Floats, Floats, Floats]:
    """By member, the form, the years of payment and the guaranteed years, from whichever columns give them."""
    table = columns.table
    form, period, guarantee = np.full((3, columns.size), np.nan)
    for key in ("guarantee", "payment_term", "term", "payment"):
        if key not in table:
            continue
        if key == "guarantee" and _NAMES_A_DATE.search(table.title(key)):
            guarantee = dates.years_until(key, entitled, days_later=1) - starts
            columns.refuse(key, (guarantee < 0) | (guarantee > LONGEST_CERTAIN), _NO_SUCH_GUARANTEE)
            continue
        own_form, years, guaranteed = terms_in_column(columns, key, entitled, starts)
        if key == "payment":
            columns.refuse(key, np.isnan(own_form) & (years >= 0), NO_FORM)
        is_period = key in ("payment", "payment_term") or (key == "term" and _is_period(columns))
        if is_period and plan.payment == "life":  # Systems write 0 for a pension without an end.
            guaranteed, years = np.where(years == 0, 0, guaranteed), np.where(years == 0, np.nan, years)
        elif not is_period:
            is_limited = (own_form > LIFE) | ((form > LIFE) & (key == "term"))
            guaranteed, years = (
                np.where(is_limited, guaranteed, np.fmax(guaranteed, years)),
                np.where(is_limited, years, np.nan),
            )
        _doubt_a_conflict(columns, key, (np.abs(period - years) > 0) | (np.abs(guarantee - guaranteed) > 0))
        form, period, guarantee = _first(form, own_form), _first(period, years), _first(guarantee, guaranteed)
        _say_how(
            columns, key, plan, is_period=is_period, is_unclear=bool((np.isnan(own_form) & (guaranteed > 0)).any())
        )
    return form, period, guarantee


def _in_whole_years(columns: CensusColumns, guarantee: Floats) -> Floats:
    """Months, an end date or the years that remain need not come to whole years, as a guarantee must."""
    whole = np.round(guarantee)
    if (is_rounded := np.abs(guarantee - whole) > _NEARLY_WHOLE).any():
        text = Text(
            "In {rows} the guarantee is not whole years from the start of the pension, and was rounded.",
            "{rows}の保証期間は、支給開始から数えて整数年にならないため、四捨五入しました。",
        )
        columns.say(doubt("guarantee", text.format(rows=columns.rows_named(is_rounded))))
    return whole


def _doubt_a_missing_guarantee(columns: CensusColumns, plan: Plan, without: Rows, form: Floats, period: Floats) -> None:
    """保証付有期 needs its years. And an empty 保証期間 beside a period may mean that none of it is certain."""
    is_promised = columns.read("payment", lambda cell: "保証" in cell_text(cell)) == 1
    rows = is_promised & ((form == TEMPORARY) | ((form == LIFE) & (not plan.guarantee)))
    rows |= np.isnan(form) & (period > 0) & ("guarantee" in columns.table and plan.payment == "life")
    if (rows := rows & without).any():
        text = Text(
            "No guaranteed years are given in {rows}. A life or temporary pension was given none, and any other is "
            "paid for certain.",
            "{rows}に保証期間の年数がありません。終身年金と有期年金は保証なし、それ以外は確定年金として計算しました。",
        )
        columns.say(doubt("guarantee", text.format(rows=columns.rows_named(rows))))


def _doubt_a_conflict(columns: CensusColumns, key: str, differs: Rows) -> None:
    if differs.any():
        title = columns.table.title(key)
        text = Text(
            'The years in "{title}" disagree with another column in {rows}, and were not used there.',
            "「{title}」列の年数が、{rows}でほかの列と一致しないため、その行では使用していません。",
        )
        columns.say(doubt(title, text.format(title=title, rows=columns.rows_named(differs))))


def _first(known: Floats, further: Floats) -> Floats:
    return np.where(np.isnan(known), further, known)


def _is_period(columns: CensusColumns) -> bool:
    """Whether the column `term` is the years of payment, and not the certain years of the plan's own form."""
    title = columns.table.title("term")
    return "guarantee" in columns.table or (bool(_PERIOD_HEADER.search(title)) and "保証" not in title)


def _say_how(columns: CensusColumns, key: str, plan: Plan, *, is_period: bool, is_unclear: bool) -> None:
    if key == "payment":
        columns.say_used(key)
    elif is_period:
        columns.say_used(key, Text("after which the pension ends", "この期間で支給を終了"))
    else:
        columns.say_used(key, Text("as the years that are paid for certain", "生死にかかわらず支給する年数"))
    title = columns.table.title(key)
    says_guarantee = "保証" in title or likely_key(title) == "guarantee"
    if (
        key == "term"
        and is_unclear
        and not (is_period or says_guarantee or "payment" in columns.table)
        and plan.payment == "life"
    ):
        text = Text(
            f'"{title}" was read as guaranteed years, after which the pension goes on for life.',
            f"「{title}」列を保証期間とみなし、その後も終身支給するものとしています。",
        )
        remedy = Text(
            "Name it with columns.guarantee or, if the pension ends then, with columns.payment_term.",
            "保証期間であれば columns.guarantee で、支給がそこで終わるのであれば columns.payment_term "
            "で指定してください。",
        )
        columns.say(doubt(title, text, remedy))


def _doubt_two_ends(columns: CensusColumns, plan: Plan, years_apart: Floats) -> None:
    """The end date may be that of the last payment, which is up to one instalment from the end of the period."""
    if (differs := years_apart > 1 / plan.frequency + 0.1).any():
        title = columns.table.title("pension_end")
        text = Text(
            '"{title}" disagrees with the years of payment in {rows}. The date was used.',
            "「{title}」列が、{rows}で支給期間と一致しません。日付を使用しています。",
        )
        columns.say(doubt(title, text.format(title=title, rows=columns.rows_named(differs))))
