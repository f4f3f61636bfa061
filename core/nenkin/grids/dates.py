"""Dates as people type them: 1986/4/1, 19860401, 昭和61年4月1日, S61.4.1 or a serial number.

A spelling that could mean two dates (04/05/1986, 61/4/1) is refused, never guessed.
"""

import re
from datetime import date, datetime, timedelta

from nenkin.errors import InputError, quoted
from nenkin.grids.cells import Cell, is_blank
from nenkin.grids.values import tidy
from nenkin.language import Text

_EPOCH = datetime(1899, 12, 30)
# Excel counts a 29 February 1900 that never was, so its serial numbers are true from 1 March 1900.
_SERIALS = range(61, 100_000)
_YEARS = range(1868, 2200)
_LONGEST_DATE = 48

# Each era's first Western year and its last year (令和 has not ended).
_ERAS = {
    spelling: (first_year, last)
    for name, letter, first_year, last in (
        ("明治", "m", 1868, 45),
        ("大正", "t", 1912, 15),
        ("昭和", "s", 1926, 64),
        ("平成", "h", 1989, 31),
        ("令和", "r", 2019, 99),
    )
    for spelling in (name, name[0], letter)
}
_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {
    spelling: number for number, name in enumerate(_MONTH_NAMES.split(), 1) for spelling in (name, name[:3], name[:4])
}

_GAP = r" ?[-/.‐−ー・ ] ?"
_MONTH_AND_DAY = rf"(?: ?年 ?|{_GAP})(?P<month>\d\d?)(?: ?月 ?|{_GAP})(?P<day>\d\d?)(?: ?日生?)?"
_ERA = rf"(?P<era>{'|'.join(_ERAS)})\.? ?"
_FORMS = [
    re.compile(form, re.ASCII)
    for form in (
        rf"(?:西暦)?(?P<year>\d{{4}}){_MONTH_AND_DAY}",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        rf"{_ERA}(?P<year>元|\d\d?){_MONTH_AND_DAY}",
        rf"{_ERA}(?P<year>\d\d)(?P<month>\d\d)(?P<day>\d\d)",
        r"(?P<day>\d\d?)[- ](?P<month>[a-z]{3,9})[-,. ]+(?P<year>\d{4})",
        r"(?P<month>[a-z]{3,9})\.? (?P<day>\d\d?),? (?P<year>\d{4})",
    )
]
_YEAR_LAST = re.compile(rf"(\d\d?){_GAP}(\d\d?){_GAP}(\d{{4}})", re.ASCII)
_SHORT_YEAR = re.compile(rf"\d\d?{_MONTH_AND_DAY}|\d{{6,7}}|\d\d?-[a-z]{{3}}-\d\d", re.ASCII)
_TIME_OR_WEEKDAY = re.compile(r"(?:[ t]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m|z|\+09:?00)?| ?\(\w{1,3}\))$")
_SERIAL = re.compile(r"\d{1,5}(?:\.\d+)?", re.ASCII)

_NOT_A_DATE = Text("is not a date", "は日付として読み取れません")
_NO_SUCH_DAY = Text("is not a day of the calendar", "は暦にない日付です")


def to_date(cell: Cell | date) -> date:
    """The date that a cell holds or spells. A time of day is dropped."""
    if isinstance(cell, date):
        return date(cell.year, cell.month, cell.day)
    if is_blank(cell):
        raise InputError("the cell is empty; it needs a date.", "セルが空です。日付を入力してください。")
    if isinstance(cell, str) and len(cell.strip()) <= _LONGEST_DATE:
        return _from_text(cell)
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return _from_text(f"{cell:.0f}") if 100_000 <= cell < 1e8 and cell % 1 == 0 else _from_serial(cell)
    raise _refusal(cell, _NOT_A_DATE)


def to_serial(moment: date) -> float:
    """The serial number by which a cell holds a date, or a date and time."""
    if isinstance(moment, datetime):
        return (moment.replace(tzinfo=None) - _EPOCH) / timedelta(days=1)
    return float(moment.toordinal() - _EPOCH.toordinal())


def _from_serial(number: float) -> date:
    if not _SERIALS.start <= number < _SERIALS.stop:
        raise _refusal(number, _NOT_A_DATE)
    if int(number) in _YEARS:
        raise _refusal(number, Text("looks like a year without month and day", "は年だけで、月日がないようです"))
    return date.fromordinal(_EPOCH.toordinal() + int(number))


def _from_text(given: str) -> date:
    text = _TIME_OR_WEEKDAY.sub("", tidy(given).lower()).strip()
    for form in _FORMS:
        if match := form.fullmatch(text):
            month = int(match["month"]) if match["month"].isdigit() else _MONTHS.get(match["month"], 0)
            return _calendar_day(given, _western_year(given, match), month, int(match["day"]))
    if _SERIAL.fullmatch(text):
        return _from_serial(float(text))
    if match := _YEAR_LAST.fullmatch(text):
        month, day = sorted((int(match[1]), int(match[2])))
        if month != day and day <= 12:
            cause = Text("is ambiguous: day and month could be either way round", "は月と日の順序を判別できません")
            raise _refusal(given, cause)
        return _calendar_day(given, int(match[3]), month, day)
    if _SHORT_YEAR.fullmatch(text):
        raise _refusal(given, Text("is ambiguous: it has no century or era", "は西暦か和暦かを判別できません"))
    raise _refusal(given, _NOT_A_DATE)


def _western_year(given: str, match: re.Match[str]) -> int:
    year = 1 if match["year"] == "元" else int(match["year"])
    if "era" not in match.re.groupindex:
        return year
    first_year, last = _ERAS[match["era"]]
    if not 1 <= year <= last:
        raise _refusal(given, Text("has a year that its era never had", "は、その元号にない年です"))
    return first_year + year - 1


def _calendar_day(given: str, year: int, month: int, day: int) -> date:
    if year not in _YEARS:
        raise _refusal(given, _NOT_A_DATE)
    try:
        return date(year, month, day)
    except ValueError:
        raise _refusal(given, _NO_SUCH_DAY) from None


def _refusal(cell: object, cause: Text) -> InputError:
    return InputError(
        f"{quoted(cell)} {cause.en}. Write it like 1986/4/1 or S61.4.1.",
        f"{quoted(cell)} {cause.ja}。1986/4/1 や S61.4.1 の形式で入力してください。",
    )
