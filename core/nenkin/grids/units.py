"""The unit that a header names: a multiple such as 千円, or the base of a rate such as per 1,000."""

import re
from collections.abc import Sequence

from nenkin.errors import InputError
from nenkin.grids.cells import Cell
from nenkin.grids.values import find_number, tidy
from nenkin.language import Text

_TRILLION = 1e12
_KANJI = {"十": 1, "百": 2, "千": 3, "万": 4, "億": 8, "兆": 12}
_WORDS = {"trillion": 12, "billion": 9, "million": 6, "thousand": 3}
_IN_KANJI = "[十百千]?[万億兆]|[百千]"
_MULTIPLE = re.compile(rf"({_IN_KANJI})(?=[円人名)\]】〕]|$)|{'|'.join(_WORDS)}")
_ONLY_A_UNIT = re.compile(
    rf"[(\[]?(?:単位:? ?|in )?(?:%|‰|歳|年度?|[かヵヶカケ]?月|years|months|(?:{_IN_KANJI})?[円人]"
    rf"|(?:(?:{'|'.join(_WORDS)})s? ?)?(?:yen)?)[)\]]?"
)
_PER = r"(?:per |[×x*] ?|/ ?)"
_RATE_BASES = {
    100_000: rf"{_PER}(?:100[, ]?000|10\^5)|(?:10|十)万(?:人?対|人?[あ当]たり|分の)|対(?:10|十)万"
    r"|(?:100,?000|10\^5) ?[×*]? ?q",
    10_000: rf"{_PER}10[, ]?000|万(?:人?対|人[あ当]たり|分[の率])|10,?000 ?[×*]? ?q",
    1000: rf"‰|{_PER}1[, ]?000|per (?:mille?|thousand)|(?:千|1,?000)(?:人?対|人[あ当]たり|分[の率])|対千|パーミル"
    r"|1,?000 ?[×*]? ?q",
    100: r"%|per ?cent\b|per 100|パーセント|百分率",
}
_RATE_BASE = {base: re.compile(rf"(?:{words})(?![\d,]*\d)") for base, words in _RATE_BASES.items()}
_LEAST_PER_CENT = 0.1


def rate_bases(text: str) -> list[int]:
    """Each base that a text names for rates, from the smallest. The % of a figure such as 86% is none."""
    plain = re.sub(r"\d+(?:\.\d+)? ?(?:%|per ?cent)", "", tidy(text[:300]).lower())
    bases = []
    for base, words in _RATE_BASE.items():  # From the largest, since 10万対 holds 万対.
        plain, found = words.subn("", plain)
        bases += [base] * bool(found)
    return bases[::-1]


def rate_base(header: str) -> int | None:
    """100 for 率(%), 1000 for 死亡率（千対） or qx per 1,000, and None where the header names no base."""
    return next(iter(rate_bases(header)), None)


def per_base(base: int) -> Text:
    return Text("in per cent", "%表示") if base == 100 else Text(f"per {base:,}", f"{base:,}対")


def as_decimals(cells: Sequence[Cell], base: int | None, title: str) -> list[Cell]:
    """The cells with each number divided by `base`. One that has its own % or ‰ is left, as are other cells."""
    if not base or base == 1:
        return list(cells)
    bare = [None if isinstance(c, str) and tidy(c).endswith(("%", "‰")) else find_number(c) for c in cells]
    sizes = [abs(number) for number in bare if number is not None]
    # A cell that shows 2% holds 0.02, and a range does not come with its formats.
    if base == 100 and len(sizes) > 1 and 0 < max(sizes) < _LEAST_PER_CENT:
        raise InputError(
            f'the column "{title}" is headed as per cent, but its figures look like decimals (0.02 for 2%). '
            "Give decimals, or cells formatted as percentages, under a header without %.",
            f"「{title}」列は見出しが%単位ですが、値は小数（2%なら 0.02）のようです。"
            "見出しから「%」を除き、小数（またはパーセント表示のセル）で入力してください。",
        )
    return [cell if number is None else number / base for cell, number in zip(cells, bare, strict=True)]


def unit_size(header: str, unnamed: float = 1.0) -> float:
    """1000 for 被保険者数（千人）, 1e8 for 給付費（億円）, 1 for 給与（円）, and `unnamed` where there is no unit."""
    title = tidy(header).lower()
    if match := _MULTIPLE.search(title):
        return 10.0 ** (sum(map(_KANJI.__getitem__, match[1])) if match[1] else _WORDS[match[0]])
    return 1.0 if re.search("円|yen", title) else unnamed


def in_trillions(header: str) -> float:
    """One unit of a column in trillion yen, which it is unless the header names another."""
    return unit_size(header, _TRILLION) / _TRILLION


def is_unit(cell: Cell) -> bool:
    """Whether a cell holds nothing but a unit, as in the row under a header: ％, 兆円 or （千人）."""
    return isinstance(cell, str) and len(cell) < 30 and bool(_ONLY_A_UNIT.fullmatch(tidy(cell).lower()))
