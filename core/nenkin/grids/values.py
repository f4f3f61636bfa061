"""Single cells as people type them: numbers stored as text, full-width digits, per cent, yes and no."""

import math
import re
import unicodedata

from nenkin.errors import InputError, quoted
from nenkin.grids.cells import Cell, is_blank
from nenkin.words import fold

_LONGEST_NUMBER = 64
# ▲ and △ are the minus signs of Japanese accounts. Commas must group thousands, so "0,02" is refused, not misread.
# The ministry's life tables group them with spaces.
_NUMBER = re.compile(
    r"(?P<sign>[-+−▲△]?)[¥\\]?(?P<digits>(?:[1-9]\d{0,2}(?:(?:,\d{3})+|(?: \d{3})+)|\d+)(?:\.\d*)?|\.\d+)"
    r"(?:[eE](?P<exponent>[-+]?\d{1,3}))? ?(?P<unit>%|‰|円|歳|才|人|年度|年)?",
    re.ASCII,
)
_RAISED_DIGITS = re.compile("[²³¹⁰-₉]")  # Normalising would make 10² into 102.
_POWERS = {"%": -2, "‰": -3}
_TRUTH = dict.fromkeys(("true", "yes", "on", "はい", "あり", "有", "する"), True) | dict.fromkeys(
    ("false", "no", "off", "いいえ", "なし", "無", "しない"), False
)


class Percentage(float):
    """A number that was typed with a per cent sign, so that its size is surely meant."""


def tidy(text: str) -> str:
    """Text with ordinary digits and letters and no space around it."""
    return unicodedata.normalize("NFKC", text).strip().strip("\ufeff\u200b")


def find_number(cell: Cell) -> float | None:
    """The number that a cell holds or spells, or None."""
    if isinstance(cell, str):
        match = _NUMBER.fullmatch(tidy(cell)) if len(cell.strip()) <= _LONGEST_NUMBER else None
        if match is None or _RAISED_DIGITS.search(cell):
            return None
        # Shifting the exponent, not dividing, makes "1.1%" the very float that 0.011 is.
        exponent = int(match["exponent"] or 0) + _POWERS.get(match["unit"], 0)
        sign, digits = "" if match["sign"] in ("", "+") else "-", match["digits"].replace(",", "").replace(" ", "")
        cell = float(f"{sign}{digits}e{exponent}")
        return cell if math.isfinite(cell) else None
    return float(cell) if isinstance(cell, int | float) and not isinstance(cell, bool) else None


def to_number(cell: Cell) -> float:
    if (number := find_number(cell)) is not None:
        return number
    if is_blank(cell):
        raise InputError("the cell is empty; it needs a number.", "セルが空です。数値を入力してください。")
    raise InputError(f"{quoted(cell)} is not a number.", f"{quoted(cell)} は数値として読み取れません。")


def to_truth(cell: Cell) -> bool:
    value = plain_value(cell)
    if value in (0, 1):
        return bool(value)
    raise InputError(
        f"{quoted(cell)} is neither TRUE nor FALSE.", f"{quoted(cell)} は TRUE でも FALSE でもありません。"
    )


def plain_value(cell: Cell) -> Cell:
    """A setting's value: text that spells a number or a truth value becomes one."""
    if not isinstance(cell, str):
        return cell
    number = find_number(cell)
    if number is None:
        return _TRUTH.get(fold(cell), cell.strip())
    return Percentage(number) if tidy(cell).endswith("%") else number
