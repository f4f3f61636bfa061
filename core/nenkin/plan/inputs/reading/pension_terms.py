"""A pensioner's own terms: when the pension starts, its form, its guarantee, and when it ends."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError, quoted
from nenkin.grids.cells import Cell, cell_text, is_no_value
from nenkin.grids.durations import to_years
from nenkin.grids.record import doubt
from nenkin.grids.values import tidy
from nenkin.language import Text
from nenkin.plan.inputs.census import LONGEST_PAYMENT_TERM, Rows
from nenkin.plan.inputs.fitness import pension_starts
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.reading.census_columns import CensusColumns
from nenkin.plan.inputs.reading.census_dates import CensusDates
from nenkin.plan.inputs.reading.census_headers import likely_key
from nenkin.plan.inputs.rules import LONGEST_CERTAIN

_LIFE, _CERTAIN, _TEMPORARY = range(3)
_FORMS = {
    _LIFE: re.compile(r"終身|life"),
    _TEMPORARY: re.compile(r"有期|temporary"),
    _CERTAIN: re.compile(r"確定|certain"),
}
_GUARANTEE = re.compile(r"(\d\d?) ?(?:年間?|years?)? ?(?:保証|guaranteed?)|(?:保証(?:期間)?|guaranteed?) ?(\d\d?)")
_FILLER = re.compile(
    r"終身|有期|確定|保証|期間|年金|付き?|年間?|whole|life(?:time)?|temporary|certain|guaranteed?|annuity|years?|with|and|for|[\W_]"
)
_PERIOD_HEADER = re.compile(r"支給|給付|受給")


class PensionTerms(NamedTuple):
    """As a Census holds them."""

    start: Floats
    term: Floats
    payment_term: Floats


class _Wording(NamedTuple):
    """What a cell such as 15年保証終身 or 確定10年 says. What it leaves unsaid is NaN."""

    form: float
    years: float
    guarantee: float


def read_pension_terms(
    columns: CensusColumns, dates: CensusDates, plan: Plan, status: NDArray[np.int8], age: Floats, entitled: Rows
) -> PensionTerms:
    start = dates.years_until("pension_start", entitled)
    columns.refuse(
        "pension_start",
        (age + start < 0) | (age + start > 100) | (start < -100),
        Text("the pension starts at an impossible age.", "支給開始時の年齢が不自然です。"),
    )
    form, period, guarantee = _stated_terms(columns, plan, entitled)
    until_end = dates.years_until("pension_end", entitled, days_later=1) - pension_starts(status, age, start, plan)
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
        (form == _LIFE) & (until_end > 0),
        Text("a life annuity has no end date.", "終身年金に支給終了日があります。"),
    )
    _doubt_two_ends(columns, plan, np.abs(until_end - period))
    until_end = np.where(columns.faults_in("pension_end"), np.nan, until_end)

    # Beside 終身, years can only be guaranteed ones. Beside 確定, guaranteed years are the whole term.
    guarantee = np.where((form == _LIFE) & np.isnan(guarantee), period, guarantee)
    period = np.where(np.isnan(until_end), period, until_end)
    period = np.where(
        (form == _CERTAIN) & np.isnan(period), np.where(guarantee > 0, guarantee, plan.term or np.nan), period
    )
    columns.refuse(
        "payment" if "payment" in columns.table else "term",
        (form > _LIFE) & np.isnan(period),
        Text("the pension needs its years of payment or its end date.", "支給期間または支給終了日がありません。"),
    )
    # On a plan of annuities-certain, 0 guaranteed years beside a period says only that there is no life annuity.
    is_certain = (form == _CERTAIN) | (np.isnan(form) & (period > 0) & (guarantee == 0) & (plan.payment != "life"))
    term = np.where(is_certain, np.nan, np.where(form == _TEMPORARY, np.nan_to_num(guarantee), guarantee))
    return PensionTerms(start, term, np.where(form == _LIFE, np.inf, period))


def _stated_terms(columns: CensusColumns, plan: Plan, entitled: Rows) -> tuple[Floats, Floats, Floats]:
    """By member, the form, the years of payment and the guaranteed years, from whichever columns give them."""
    table = columns.table
    form, period, guarantee = np.full((3, columns.size), np.nan)
    for key in ("guarantee", "payment_term", "term", "payment"):
        if key not in table:
            continue
        own_form = columns.read(key, lambda cell: _wording(cell).form, entitled)
        sound = entitled & ~columns.faults_in(key)
        years = columns.read(key, lambda cell: _wording(cell).years, sound)
        guaranteed = columns.read(key, lambda cell: _wording(cell).guarantee, sound)
        if key == "payment":
            columns.refuse(key, np.isnan(own_form) & (years >= 0), _NO_FORM)
        is_period = key in ("payment", "payment_term") or (key == "term" and _is_period(columns))
        if is_period and plan.payment == "life":  # Systems write 0 for a pension without an end.
            guaranteed, years = np.where(years == 0, 0, guaranteed), np.where(years == 0, np.nan, years)
        elif not is_period:
            is_limited = (own_form > _LIFE) | ((form > _LIFE) & (key == "term"))
            guaranteed, years = (
                np.where(is_limited, guaranteed, np.fmax(guaranteed, years)),
                np.where(is_limited, years, np.nan),
            )
        form, period, guarantee = _first(form, own_form), _first(period, years), _first(guarantee, guaranteed)
        _say_how(
            columns, key, plan, is_period=is_period, is_unclear=bool((np.isnan(own_form) & (guaranteed > 0)).any())
        )
    return form, period, guarantee


_NO_FORM = Text(
    "the form must be life (終身), certain (確定) or temporary (有期).",
    "給付の種類は、終身、確定、有期のいずれかで指定してください。",
)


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


def _wording(cell: Cell) -> _Wording:
    if is_no_value(cell):
        return _Wording(np.nan, np.nan, np.nan)
    text = tidy(cell_text(cell)[:60]).lower()
    form = next((form for form, words in _FORMS.items() if words.search(text)), None)
    if form is None:
        return _Wording(np.nan, _whole(to_years(cell)), np.nan)
    if "temporary" in text:
        form = _TEMPORARY
    guarantee = _GUARANTEE.search(text)
    rest = _FILLER.sub(" ", _GUARANTEE.sub(" ", text)).split()
    if len(rest) > 1 or not all(word.isascii() and word.isdigit() for word in rest):
        raise InputError(
            f"{quoted(cell)} is not understood: {_NO_FORM.en}", f"{quoted(cell)} を読み取れません。{_NO_FORM.ja}"
        )
    guaranteed = _whole(float(guarantee[1] or guarantee[2])) if guarantee else np.nan
    return _Wording(form, _whole(float(rest[0])) if rest else np.nan, guaranteed)


def _whole(years: float) -> float:
    return float(checks.whole("term", years, 0, LONGEST_CERTAIN))
