"""Ages and lengths of service as HR systems write them: 19.92, 19年11ヶ月, 19y 11m, or 19.11 for years and months."""

import re
from collections.abc import Iterable

from nenkin.errors import InputError, quoted
from nenkin.grids.cells import Cell
from nenkin.grids.values import find_number, tidy, to_number

_IN_WORDS = re.compile(
    r"満?(?:(?P<years>\d{1,3}) ?(?:年間?|[歳才]|y(?:ea)?rs?\.?|y),? ?)?"
    r"(?:(?P<months>\d{1,4}) ?(?:[かヵヶカケ箇]?月間?|mo(?:nth)?s?\.?|m),? ?)?"
    r"(?:(?P<days>\d\d?) ?(?:日|days?|d))?",
    re.ASCII,
)
_YEAR_DOT_MONTH = re.compile(r"(\d{1,3})(?:[./:-](\d\d?))?", re.ASCII)
DAYS_A_MONTH = 30.4


def to_years(cell: Cell) -> float:
    """A number is years."""
    if (number := find_number(cell)) is not None:
        return number
    match = (
        _IN_WORDS.fullmatch(tidy(cell).lower().replace("(s)", "")) if isinstance(cell, str) and len(cell) < 40 else None
    )
    if not match or not (match["years"] or match["months"]):
        return to_number(cell)
    years, months, days = (int(match[part] or 0) for part in ("years", "months", "days"))
    if years and months > 12:
        raise _too_many_months(cell)
    return years + (months + days / DAYS_A_MONTH) / 12


def months_as_years(cell: Cell) -> float:
    """A number is months."""
    is_bare = not isinstance(cell, str) or tidy(cell)[-1:].isdigit()
    return to_number(cell) / 12 if is_bare else to_years(cell)


def year_dot_month(cell: Cell, *, two_digits: bool) -> float:
    """19.11 as 19 years and 11 months.

    A spreadsheet drops the zero of 19.10. So 19.1 is read only if the months are known to have `two_digits`.
    """
    if (parts := _split(cell)) is None:
        return _in_words_only(cell)
    years, digits = parts
    if digits == "1" and not two_digits:
        raise InputError(
            f"{quoted(cell)} could have 1 month or 10. If months have two digits, set duration_format to yy.mm.",
            f"{quoted(cell)} は1か月か10か月かを判別できません。"
            "月が2桁の表記であれば、duration_format を yy.mm にしてください。",
        )
    months = int(digits.ljust(2, "0") if two_digits else digits or 0)
    if months > 11:
        raise _too_many_months(cell)
    return years + months / 12


def has_two_digit_months(cells: Iterable[Cell]) -> bool:
    """Whether a column of years and months has one such as 19.03."""
    return any(len(digits) == 2 and digits < "10" and digits != "00" for _, digits in filter(None, map(_split, cells)))


def could_be_year_dot_month(numbers: Iterable[float]) -> bool:
    """Whether there are fractions and all run from .01 to .11, as those of a year hardly could."""
    hundredths = {round(number % 1 * 100, 6) for number in numbers} - {0}
    # One month is 0.08 of a year, and a tenth is an ordinary fraction too.
    return bool(hundredths - {8, 10}) and hundredths <= set(range(1, 12))


def _split(cell: Cell) -> tuple[int, str] | None:
    text = tidy(cell[:20]) if isinstance(cell, str) else f"{cell:.10g}" if type(cell) in (int, float) else ""
    match = _YEAR_DOT_MONTH.fullmatch(text)
    return (int(match[1]), match[2] or "") if match else None


def _in_words_only(cell: Cell) -> float:
    years = to_years(cell)
    if find_number(cell) is not None and years % 1:
        raise _too_many_months(cell)
    return years


def _too_many_months(cell: Cell) -> InputError:
    return InputError(
        f"{quoted(cell)} is not whole years and up to 11 months.",
        f"{quoted(cell)} は、年数と11か月以下の月数として読み取れません。",
    )
