"""The columns of a select-and-ultimate table (選択表・終局表), which make one table together."""

import re
from dataclasses import dataclass, replace

from nenkin.grids.cells import Cell, is_no_value
from nenkin.language import Text
from nenkin.life.reading.candidates import Candidate, Selection, two_columns

_SELECT_SYMBOL = re.compile(r"(?P<letter>[ql])_?\(?\[x(?P<back>[-−]\d+)?\](?:\+(?P<years>\d+))?\)?")
_ULTIMATE_SYMBOL = re.compile(r"(?P<letter>[ql])_?\(?x(?P<later>\+\d+)?\)?")
_NUMBERED = re.compile(
    r"(?P<word>durations?|dur\.?|(?:policy)?years?|経過(?:年数)?|第)?(?P<years>\d\d?)(?P<unit>(?:保険)?年度?目?)?"
    r"(?P<open>\+|以上|以降|~|〜|andover|ormore)?"
)
_ULTIMATE = re.compile(r"ult(?:imate|\.)?(?:rates?|qx)?|終局(?:表|死亡率)?")
_SELECT = re.compile(r"select(?:rates?|qx)?|選択(?:表|死亡率)?")
_ENTRY_AGE = re.compile(r"issue|entry|select|加入|契約|選択|\[x\]", re.IGNORECASE)
_ATTAINED_AGE = re.compile(r"attained|到達", re.IGNORECASE)
_NOT_WHOLE = Text(
    "this is part of a select table, which needs a column for each year of the select period and an ultimate one.",
    "選択表の一部です。選択期間の各年の列と、終局表の列が必要です。",
)


@dataclass(frozen=True)
class _Part:
    """`duration` is None for the ultimate column. `by_entry_age` is what the header alone says of the rows.

    A header is `explicit` if it could hardly be anything else, as a bare 2 or qx could.
    """

    column: Candidate
    letter: str
    duration: int | None
    by_entry_age: bool | None = None
    is_explicit: bool = True


def with_select_tables(columns: list[Candidate], ultimate_ages: list[Cell] | None) -> list[Candidate]:
    """The columns, with those of each select table made one. `ultimate_ages` are from a column such as x+2."""
    tables: dict[tuple[str, str | None], list[_Part]] = {}
    for part in filter(None, map(_part, columns)):
        tables.setdefault((part.letter, part.column.sex), []).append(part)
    merged: list[Candidate] = []
    for parts in tables.values():
        is_select = any(part.is_explicit for part in parts) or _ENTRY_AGE.search(parts[0].column.table.title("age"))
        if len(parts) > 1 and is_select and any(part.duration is not None for part in parts):
            merged += _merged(parts, ultimate_ages)
            columns = [column for column in columns if all(column is not part.column for part in parts)]
    return merged + columns


def is_select_column(column: Candidate) -> bool:
    return bool(column.words) and bool(_SELECT_SYMBOL.fullmatch(_bare(column.words[0])))


def _bare(word: str) -> str:
    return re.sub(r"\s|^1,?000|\((?:%|‰)\)", "", word.lower())


def _part(column: Candidate) -> _Part | None:
    word = _bare(column.words[0]) if column.words else ""
    if symbol := _SELECT_SYMBOL.fullmatch(word):
        return _Part(
            column, symbol["letter"], int(symbol["years"] or 0), not symbol["back"] if symbol["years"] else None
        )
    if symbol := _ULTIMATE_SYMBOL.fullmatch(word):
        return _Part(column, symbol["letter"], None, bool(symbol["later"]), is_explicit=bool(symbol["later"]))
    letter = "l" if column.measure and column.measure.kind == "lx" else "q"
    if numbered := _NUMBERED.fullmatch(word):
        is_explicit = bool(numbered["open"] or re.search("dur|policy|経過|第|目", word))
        return _Part(column, letter, None if numbered["open"] else int(numbered["years"]), is_explicit=is_explicit)
    if _SELECT.fullmatch(word):
        return _Part(column, letter, 0, is_explicit=False)
    return _Part(column, letter, None) if _ULTIMATE.fullmatch(word) else None


def _merged(parts: list[_Part], ultimate_ages: list[Cell] | None) -> list[Candidate]:
    select, ultimate = [p for p in parts if p.duration is not None], [p for p in parts if p.duration is None]
    select.sort(key=lambda part: part.duration or 0)
    durations = [part.duration or 0 for part in select]
    if len(ultimate) != 1 or durations[0] > 1 or durations != list(range(durations[0], durations[0] + len(select))):
        return [replace(part.column, fault=_NOT_WHOLE) if part in select else part.column for part in parts]
    column, table = ultimate[0].column, ultimate[0].column.table
    if has_own_ages := ultimate_ages is not None and len(ultimate_ages) == len(table.rows):
        titles = (table.title("age"), table.title("value"))
        table = two_columns(ultimate_ages or [], table.cells("value"), titles, list(table.row_numbers))
    by_entry_age = True if has_own_ages else _rows_are_entry_ages(parts, select)
    selection = Selection(tuple(part.column.table for part in select), by_entry_age, shares_rows=not has_own_ages)
    # The last word gives the kind where the ultimate column's own header, such as 26+, does not.
    return [replace(column, table=table, words=(*column.words, f"{parts[0].letter}x"), selection=selection)]


def _rows_are_entry_ages(parts: list[_Part], select: list[_Part]) -> bool | None:
    said = {part.by_entry_age for part in parts} - {None}
    if said:
        return said.pop() if len(said) == 1 else None
    age_header = parts[0].column.table.title("age")
    if _ENTRY_AGE.search(age_header) or _ATTAINED_AGE.search(age_header):
        return bool(_ENTRY_AGE.search(age_header))
    # By attained age, the youngest can only just have been selected, so the rest of the first row is empty.
    later = [cell for part in parts if part is not select[0] for cell in part.column.table.cells("value")[:1]]
    return False if all(map(is_no_value, later)) else None
