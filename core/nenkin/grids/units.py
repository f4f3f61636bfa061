"""The unit that a header names."""

import re

from nenkin.grids.cells import Cell
from nenkin.grids.values import tidy

_TRILLION = 1e12
_KANJI = {"十": 1, "百": 2, "千": 3, "万": 4, "億": 8, "兆": 12}
_WORDS = {"trillion": 12, "billion": 9, "million": 6, "thousand": 3}
_IN_KANJI = "[十百千]?[万億兆]|[百千]"
_MULTIPLE = re.compile(rf"({_IN_KANJI})(?=[円人名)\]】〕]|$)|{'|'.join(_WORDS)}")
_ONLY_A_UNIT = re.compile(
    rf"[(\[]?(?:単位:? ?|in )?(?:%|‰|歳|年度?|(?:{_IN_KANJI})?[円人]|(?:(?:{'|'.join(_WORDS)})s? ?)?(?:yen)?)[)\]]?"
)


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
