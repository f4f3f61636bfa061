"""The rows of a census that are not members: totals, repeated headers, units and footnotes."""

import math
import re
from dataclasses import replace

from nenkin.errors import quoted
from nenkin.grids.cells import Cell, is_blank
from nenkin.grids.dates import find_date
from nenkin.grids.headed import Headed, texts_in
from nenkin.grids.record import Entry, doubt, not_used
from nenkin.grids.values import find_number, tidy
from nenkin.language import Text
from nenkin.words import fold

_TOTAL = re.compile(
    r"[(\[【]?(?:.{0,12}(?:合計|小計|総計)|[男女]?[性子]?計|(?:grand|sub)?totals?|sum|平均|average)[)\]】:]?(?:\(?\d+[名人件]\)?)?"
)
_FOOTNOTE = re.compile(r"[※*#]|\(?注|備考|以上$|notes?\b|source\b|出[典所]", re.IGNORECASE)
_HEADS_A_SECTION = re.compile(
    r"以[下降]|ここから|下記|退職|死亡|受給|待期|対象外|below|following|leaver|retire", re.IGNORECASE
)
_UNIT = re.compile(r"\(?(?:単位:?)?(?:[月年]額[,・]?)?(?:百万|万|千)?円?(?:/[月年])?\)?")
_A_TOTAL, _A_NOTE = Text("a total", "合計行"), Text("a note", "注記")


def member_rows(table: Headed, header: tuple[Cell, ...]) -> tuple[Headed, list[Entry]]:
    """The table without such rows, and an entry on each kind. A row with a date of birth is always a member."""
    key = next((key for key in ("birth_date", "age", "age_months") if key in table), None)
    births = table.cells(key) if key else []
    undated = {cell for cell in set(births) if (find_date(cell) if key == "birth_date" else find_number(cell)) is None}
    doubtful = (
        [index for index, cell in enumerate(births) if cell in undated and not _could_be_a_birth(cell)]
        if undated
        else []
    )
    kinds = {index: kind for index in doubtful if (kind := _kind(table, index, header))}
    if not kinds:
        return table, []
    members = table.take([index for index in range(len(table.rows)) if index not in kinds])
    notes = texts_in([table.rows[index] for index, kind in kinds.items() if kind == _A_NOTE])
    entries = []
    for kind in dict.fromkeys(kinds.values()):
        numbers = [str(table.row_numbers[index]) for index in kinds if kinds[index] == kind]
        rows = ", ".join(numbers[:10]) + ", …" * (len(numbers) > 10)
        text = Text(
            "Row {rows} was read as {kind}, not as a member.", "{rows}行目は{kind}とみなし、計算対象外としました。"
        )
        entries.append(not_used("", text.format(rows=rows, kind=kind)))
    for index in (index for index, kind in kinds.items() if kind == _A_NOTE):
        (note,) = texts_in([table.rows[index]])
        if _HEADS_A_SECTION.search(note) and members.rows and table.row_numbers[index] < members.row_numbers[-1]:
            text = Text(
                f"Row {table.row_numbers[index]} says {quoted(note)}, but the rows below it were read as those above.",
                f"{table.row_numbers[index]}行目に {quoted(note)} とありますが、以降の行も同じように計算しています。",
            )
            entries.append(doubt("sections", text))
    last = max((index for index, kind in kinds.items() if kind == _A_TOTAL), default=None)
    if last is not None and "salary" in table and (stated := find_number(table.rows[last][table.positions["salary"]])):
        total = _total_pay(members)
        is_mean = math.isclose(stated * len(members.rows), total, rel_tol=1e-3)
        if not math.isclose(stated, total, abs_tol=1) and not is_mean:
            number = table.row_numbers[last]
            text = Text(
                f"The pay in row {number}, {stated:,.0f}, is not the members' total of {total:,.0f}. Are rows missing?",
                f"{number}行目の給与 {stated:,.0f} が各行の合計 {total:,.0f} と一致しません。"
                "行の欠落がないか確認してください。",
            )
            entries.append(doubt("total_pay", text))
    return replace(members, footnotes=(*notes, *table.footnotes)), entries


def _could_be_a_birth(cell: Cell) -> bool:
    """A date that only a setting can explain, such as 5430401, or an age such as 58歳0ヶ月."""
    return isinstance(cell, str) and len(cell) > 4 and cell[0].isdigit() and not cell.endswith(("名", "人", "件"))


def unit_below(table: Headed, key: str) -> str:
    """A unit such as （千円） in a second row of the header."""
    cell = table.rows[0][table.positions[key]] if table.rows else None
    return cell if isinstance(cell, str) and _is_unit(cell) else ""


def _kind(table: Headed, index: int, header: tuple[Cell, ...]) -> Text | None:
    row = table.rows[index]
    filled = [cell for cell in row if not is_blank(cell)]
    words = [cell for cell in filled if isinstance(cell, str) and len(cell) < 40]
    if row == header or (index == 0 and len(words) == len(filled) and all(map(_is_unit, words))):
        return Text("a header", "見出し")
    if any(_TOTAL.fullmatch(fold(cell)) for cell in words):
        return _A_TOTAL
    if len(filled) == 1 and isinstance(filled[0], str) and _FOOTNOTE.match(tidy(filled[0])):
        return _A_NOTE
    if len(filled) == 1 and index == len(table.rows) - 1 and "salary" in table:
        stated = find_number(row[table.positions["salary"]])
        if stated and math.isclose(2 * stated, _total_pay(table), abs_tol=1):
            return _A_TOTAL
    return None


def _is_unit(cell: str) -> bool:
    return bool(_UNIT.fullmatch(tidy(cell))) or tidy(cell).strip("()") in ("西暦", "和暦", "歳", "年", "人", "-", "¥")


def _total_pay(table: Headed) -> float:
    return sum(find_number(cell) or 0 for cell in table.cells("salary"))
