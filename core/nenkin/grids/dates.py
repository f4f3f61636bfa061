"""Dates as people type them: 1986/4/1, 19860401, 昭和61年4月1日, S61.4.1 or a serial number.

A spelling that could mean two dates (04/05/1986, 61/4/1) is refused, unless a `DateStyle` says which is meant.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from nenkin.errors import InputError, quoted
from nenkin.grids.cells import Cell, cell_text, is_blank, is_no_value
from nenkin.grids.codes import Codes
from nenkin.grids.values import tidy
from nenkin.language import Text
from nenkin.words import Choices

_EPOCH = datetime(1899, 12, 30)
# Excel counts a 29 February 1900 that never was, so its serial numbers are true from 1 March 1900.
_SERIALS = range(61, 100_000)
_YEARS = range(1868, 2200)
_LONGEST_DATE = 48

_ERA_NAMES = {"meiji": "明治", "taisho": "大正", "showa": "昭和", "heisei": "平成", "reiwa": "令和"}
# Each era's first Western year, and the number of its last year (令和 has not ended).
_ERA_YEARS = {"meiji": (1868, 45), "taisho": (1912, 15), "showa": (1926, 64), "heisei": (1989, 31), "reiwa": (2019, 99)}
_ERAS = {spelling: key for key, name in _ERA_NAMES.items() for spelling in (name, name[0], key[0])}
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
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)(?:\.0)?",
        rf"{_ERA}(?P<year>元|\d\d?){_MONTH_AND_DAY}",
        rf"{_ERA}(?P<year>\d\d)(?P<month>\d\d)(?P<day>\d\d)",
        r"(?P<day>\d\d?)[- ](?P<month>[a-z]{3,9})[-,. ]+(?P<year>\d{4})",
        r"(?P<month>[a-z]{3,9})\.? (?P<day>\d\d?),? (?P<year>\d{4})",
    )
]
_YEAR_LAST = re.compile(rf"(\d\d?){_GAP}(\d\d?){_GAP}(\d{{4}})", re.ASCII)
_EIGHT_DIGITS_YEAR_LAST = re.compile(r"(\d\d?)(\d\d)((?:19|20)\d\d)", re.ASCII)
_ERA_DIGIT_FORMS = [
    re.compile(rf"(?P<era>\d)(?:{_GAP})?(?P<year>\d\d)(?P<month>\d\d)(?P<day>\d\d)", re.ASCII),
    re.compile(rf"(?P<era>\d)(?:{_GAP}|(?=\d\d\D))(?P<year>\d\d?){_MONTH_AND_DAY}", re.ASCII),
]
_THREE_SHORT_PARTS = re.compile(rf"(\d\d?){_GAP}(\d\d?|[a-z]{{3}}){_GAP}(\d\d?)|(\d\d)(\d\d)(\d\d)", re.ASCII)
_ORDER_IN_HEADER = re.compile(r"\b(?:(?P<mdy>mm?\W?dd?\W?y{2,4})|(?P<dmy>dd?\W?mm?\W?y{2,4}))\b|(?P<ja>月/日/年)")
# What systems write for a date that has not come: zeros, a year out of reach, or the first day that they can hold.
_NO_DATE = re.compile(
    r"[-0/.: ]+|[29]999\D?\d\d?\D?\d\d?|\d\d?\D\d\d?\D9999|9{6,8}|2958465|1900\D?0?1\D?0?[01]|1899\D12\D3[01]"
)
_SHORT_YEAR = re.compile(rf"\d\d?{_MONTH_AND_DAY}|\d{{6,7}}|\d\d?-[a-z]{{3}}-\d\d", re.ASCII)
_TIME_OR_WEEKDAY = re.compile(r"(?:[ t]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m|z|\+09:?00)?| ?\(\w{1,3}\))$")
_SERIAL = re.compile(r"\d{1,5}(?:\.\d+)?", re.ASCII)

_NOT_A_DATE = Text("is not a date", "は日付として読み取れません")
_NO_SUCH_DAY = Text("is not a day of the calendar", "は暦にない日付です")
_STATE_ORDER = Text(
    "Set date_order to mdy, dmy or ymd.", "設定項目 date_order に月日年、日月年、年月日のいずれかを指定してください。"
)
_STATE_ERA_DIGITS = Text(
    'If its first digit is an era, say which with a setting such as era_digits = "3=昭和, 4=平成, 5=令和".',
    '先頭の数字が元号であれば、era_digits = "3=昭和, 4=平成, 5=令和" のように設定してください。',
)
_STATE_SHORT_YEARS = Text(
    "If its year is the last two digits of a Western one, set two_digit_years to TRUE.",
    "年が西暦の下2桁であれば、設定項目 two_digit_years を TRUE にしてください。",
)

DATE_ORDERS = Choices(
    "date_order",
    {
        "ymd": ("年月日", "y/m/d", "yyyy/mm/dd"),
        "mdy": ("月日年", "m/d/y", "mm/dd/yyyy", "month_first"),
        "dmy": ("日月年", "d/m/y", "dd/mm/yyyy", "day_first"),
    },
)
ERA_WORDS = Choices("era", {key: (name, name[0], key[0]) for key, name in _ERA_NAMES.items()})


@dataclass(frozen=True)
class DateStyle:
    """How a file writes the dates that could be read in two ways.

    `order` is one of DATE_ORDERS, and `era_digits` gives the era for the 5 of 5430401. With `latest_year`, a year
    of two digits is the last Western year up to then that ends in them.
    """

    order: str | None = None
    era_digits: Codes = ()
    latest_year: int | None = None


def is_no_date(cell: Cell) -> bool:
    """Whether a cell is empty or says that there is no such date: -, 00000000, NULL or 9999/12/31."""
    if is_no_value(cell):
        return True
    text = cell_text(cell)
    return len(text) <= _LONGEST_DATE and bool(_NO_DATE.fullmatch(_plain(text)))


def find_date(cell: Cell, style: DateStyle | None = None) -> date | None:
    try:
        return to_date(cell, style)
    except InputError:
        return None


def orders_shown(cells: Iterable[Cell]) -> set[str]:
    """The orders that dates with the year last prove: 3/31/1968 can only have its month first."""
    texts = (_plain(cell) for cell in cells if isinstance(cell, str) and not cell[:4].isdigit() and len(cell) < 30)
    pairs = {(int(match[1]) > 12, int(match[2]) > 12) for match in map(_YEAR_LAST.fullmatch, texts) if match}
    return {order for order, proof in (("dmy", (True, False)), ("mdy", (False, True))) if proof in pairs}


def order_in_header(header: str) -> str | None:
    """The order that a header such as DOB (MM/DD/YYYY) states."""
    found = _ORDER_IN_HEADER.search(header.lower())
    return None if found is None else "dmy" if found["dmy"] else "mdy"


def to_date(cell: Cell | date, style: DateStyle | None = None) -> date:
    """The date that a cell holds or spells. A time of day is dropped.

    Where a `style` is given, settings could change it, so the refusal of an ambiguous date names them.
    """
    if isinstance(cell, date):
        return date(cell.year, cell.month, cell.day)
    if is_blank(cell):
        raise InputError("the cell is empty; it needs a date.", "セルが空です。日付を入力してください。")
    if isinstance(cell, str) and len(cell.strip()) <= _LONGEST_DATE:
        return _from_text(cell, style)
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return _from_text(f"{cell:.0f}", style) if 100_000 <= cell < 1e8 and cell % 1 == 0 else _from_serial(cell)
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


def _plain(given: str) -> str:
    return _TIME_OR_WEEKDAY.sub("", tidy(given).lower()).strip()


def _from_text(given: str, style: DateStyle | None) -> date:
    text, stated = _plain(given), style or DateStyle()
    # With the year first, the 19 of 04011968 would be a month.
    if stated.order in ("mdy", "dmy") and (match := _EIGHT_DIGITS_YEAR_LAST.fullmatch(text)):
        return _with_year_last(given, int(match[1]), int(match[2]), int(match[3]), style)
    for form in _FORMS:
        if match := form.fullmatch(text):
            era = _ERAS[match["era"]] if "era" in form.groupindex else None
            return _calendar_day(
                given, _western_year(given, match["year"], era), _month(match["month"]), int(match["day"])
            )
    if _SERIAL.fullmatch(text):
        return _from_serial(float(text))
    if match := _YEAR_LAST.fullmatch(text):
        return _with_year_last(given, int(match[1]), int(match[2]), int(match[3]), style)
    if match := next(filter(None, (form.fullmatch(text) for form in _ERA_DIGIT_FORMS)), None):
        if (era := dict(stated.era_digits).get(match["era"])) is None:
            cause = Text("is ambiguous: it has no century or era", "は西暦か和暦かを判別できません")
            raise _refusal(given, cause, _STATE_ERA_DIGITS if style else None)
        return _calendar_day(given, _western_year(given, match["year"], era), int(match["month"]), int(match["day"]))
    if stated.latest_year and (match := _THREE_SHORT_PARTS.fullmatch(text)):
        return _with_short_year(given, [part for part in match.groups() if part], stated.latest_year, stated.order)
    if _SHORT_YEAR.fullmatch(text):
        cause = Text("is ambiguous: it has no century or era", "は西暦か和暦かを判別できません")
        raise _refusal(given, cause, _STATE_SHORT_YEARS if style else None)
    raise _refusal(given, _NOT_A_DATE)


def _month(written: str) -> int:
    return int(written) if written.isdigit() else _MONTHS.get(written, 0)


def _with_year_last(given: str, first: int, second: int, year: int, style: DateStyle | None) -> date:
    if style and style.order in ("mdy", "dmy"):
        month, day = (first, second) if style.order == "mdy" else (second, first)
        if month > 12 >= day:
            raise _refusal(given, Text(f"is not in the order {style.order}", f"は {style.order} の順ではありません"))
    else:
        month, day = sorted((first, second))
        if month != day and day <= 12:
            cause = Text("is ambiguous: day and month could be either way round", "は月と日の順序を判別できません")
            raise _refusal(given, cause, _STATE_ORDER if style else None)
    return _calendar_day(given, year, month, day)


def _with_short_year(given: str, parts: list[str], latest_year: int, order: str | None) -> date:
    order = order or (None if parts[1].isdigit() else "dmy")
    if order is None or not parts[order.index("d")].isdigit():
        raise _refusal(
            given, Text("is ambiguous: its parts could be in any order", "は年月日の順序を判別できません"), _STATE_ORDER
        )
    year, month, day = (parts[order.index(letter)] for letter in "ymd")
    return _calendar_day(given, latest_year - (latest_year - int(year)) % 100, _month(month), int(day))


def _western_year(given: str, written: str, era: str | None) -> int:
    year = 1 if written == "元" else int(written)
    if era is None:
        return year
    first_year, last = _ERA_YEARS[era]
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


def _refusal(cell: object, cause: Text, remedy: Text | None = None) -> InputError:
    remedy = remedy or Text("Write it like 1986/4/1 or S61.4.1.", "1986/4/1 や S61.4.1 の形式で入力してください。")
    return InputError(f"{quoted(cell)} {cause.en}. {remedy.en}", f"{quoted(cell)} {cause.ja}。{remedy.ja}")
