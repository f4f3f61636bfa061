"""Lists and codes in one cell: `氏名, 所属` and `0=男, 1=女`, and the legend in a header such as 性別(0:男 1:女)."""

import re
from collections.abc import Callable, Mapping
from typing import TypeAlias

from nenkin.errors import InputError, quoted
from nenkin.grids.cells import cell_text
from nenkin.grids.values import tidy

Codes: TypeAlias = tuple[tuple[str, str], ...]
"""Each code, as `code_of` gives it, with the English word for its meaning."""

_LONGEST_LIST = 4000
_LONGEST_LEGEND = 200
_LIST_ITEM = re.compile(r"(?:[^,、;\n()]|\([^()]*\)|[()])+")
_PAIR = re.compile(r"(.+?)\s*[=:→]\s*([^=:→]+)")
_CODE_THEN_WORD = re.compile(
    r"(?<![A-Za-z0-9])(?P<code>\d{1,3}|[A-Z](?= ?[:=])) ?[:=→.)はが-]? ?"
    r"(?P<word>[^\d:=,、/・;()\[\]]+?)(?=$|[,、/・;()\[\]]| ?\d| [A-Z] ?[:=])"
)
_WORD_THEN_CODE = re.compile(r"(?P<word>[^\d\s:=,、/・;()\[\]→はが]+) ?[:=→はが(]? ?(?P<code>\d{1,3})(?!\d)")


def code_of(cell: object) -> str:
    """The form in which codes are compared: the number 1 and the texts 01 and １ are one code."""
    text = tidy(cell_text(cell)).casefold()
    digits = text.removesuffix(".0")
    return digits.lstrip("0") or "0" if digits.isdigit() else text


def to_names(given: object) -> tuple[str, ...]:
    """From a list, or from names in one text. A comma inside brackets belongs to its name."""
    if isinstance(given, list | tuple):
        names = [cell_text(name) for name in given]
    else:
        text = tidy(cell_text(given))
        if len(text) > _LONGEST_LIST:
            raise InputError(
                f"a list may have at most {_LONGEST_LIST:,} characters.", f"一覧は{_LONGEST_LIST:,}文字までです。"
            )
        names = _LIST_ITEM.findall(text)
    return tuple(name.strip() for name in names if name.strip())


def to_codes(given: object, meaning: Callable[[object], str]) -> Codes:
    """From `0=男, 1=女` or a mapping. `meaning` gives the English word, or refuses."""
    if isinstance(given, Mapping):
        pairs = list(given.items())
    elif isinstance(given, tuple) and all(isinstance(pair, tuple) and len(pair) == 2 for pair in given):
        pairs = list(given)
    else:
        pairs = [_pair(item) for item in to_names(given)]
    codes: dict[str, str] = {}
    for code, word in pairs:
        if codes.setdefault(code_of(code), meaning(word)) != meaning(word):
            raise InputError(f"the code {quoted(code)} is given twice.", f"コード {quoted(code)} が重複しています。")
    return tuple(codes.items())


def find_legend(text: str, meaning: Callable[[object], str | None]) -> Codes:
    """The codes that a header or a note explains, as 0:男 1:女 or as 男=0, 女=1. `meaning` is None for other words."""
    plain = " ".join(tidy(text[:_LONGEST_LEGEND]).split())
    readings = (
        {code_of(pair["code"]): word for pair in form.finditer(plain) if (word := meaning(pair["word"].strip()))}
        for form in (_CODE_THEN_WORD, _WORD_THEN_CODE)
    )
    return tuple(max(readings, key=len).items())


def _pair(item: str) -> tuple[str, str]:
    if match := _PAIR.fullmatch(item):
        return match[1], match[2]
    raise InputError(
        f"{quoted(item)} must have the form CODE=MEANING, with commas between the codes.",
        f"{quoted(item)} は「コード=意味」の形式とし、複数あればカンマで区切ってください。",
    )
