"""The rows of a census that are not members: totals, repeated headers, units and footnotes."""

import math
import re
from collections.abc import Callable
from dataclasses import replace

from nenkin.errors import InputError
from nenkin.grids.cells import Cell, Grid, is_blank
from nenkin.grids.dates import to_date
from nenkin.grids.headed import Headed
from nenkin.grids.values import find_number, tidy, to_number
from nenkin.language import Text
from nenkin.words import fold

_TOTAL = re.compile(
    r"[(\[【]?(?:.{0,12}(?:合計|小計|総計)|[男女]?[性子]?計|(?:grand|sub)?totals?|sum|平均|average)[)\]】:]?(?:\(?\d+[名人件]\)?)?"
)
_FOOTNOTE = re.compile(r"[※*#]|\(?注|備考|以上$|notes?\b|source\b|出[典所]", re.IGNORECASE)
_UNIT = re.compile(r"\(?(?:単位:?)?(?:[月年]額[,・]?)?(?:百万|万|千)?円?(?:/[月年])?\)?")


def member_rows(grid: Grid, table: Headed) -> tuple[Headed, list[Text]]:
    """The table without such rows, and a note on each kind. A row with a date of birth is always a member."""
    key, convert = ("birth_date", to_date) if "birth_date" in table else ("age", to_number)
    births = table.cells(key)
    undated = {cell for cell in set(births) if not _converts(convert, cell)}
    doubtful = [index for index, cell in enumerate(births) if cell in undated] if undated else []
    header = grid[_header_row(grid, table)]
    kinds = {index: kind for index in doubtful if (kind := _kind(table, index, header))}
    if not kinds:
        return table, []
    keep = [index for index in range(len(table.rows)) if index not in kinds]
    members = replace(table, rows=[table.rows[i] for i in keep], row_numbers=[table.row_numbers[i] for i in keep])
    notes = []
    for kind in dict.fromkeys(kinds.values()):
        numbers = [str(table.row_numbers[index]) for index in kinds if kinds[index] == kind]
        rows = ", ".join(numbers[:10]) + ", …" * (len(numbers) > 10)
        notes.append(
            Text(
                "Row {rows} was read as {kind}, not as a member.", "{rows}行目は{kind}とみなし、計算対象外としました。"
            ).format(rows=rows, kind=kind)
        )
    last = max((index for index, kind in kinds.items() if kind == _A_TOTAL), default=None)
    if last is not None and "salary" in table and (stated := find_number(table.rows[last][table.positions["salary"]])):
        total = _total_pay(members)
        if not math.isclose(stated, total, abs_tol=1) and not math.isclose(stated * len(keep), total, rel_tol=1e-3):
            number = table.row_numbers[last]
            notes.append(
                Text(
                    f"The pay in row {number}, {stated:,.0f}, is not the members' total of {total:,.0f}. "
                    "Are rows missing?",
                    f"{number}行目の給与 {stated:,.0f} が各行の合計 {total:,.0f} と一致しません。"
                    "行の欠落がないか確認してください。",
                )
            )
    return members, notes


def unit_below(table: Headed, key: str) -> str:
    """A unit such as （千円） in a second row of the header."""
    cell = table.rows[0][table.positions[key]] if table.rows else None
    return cell if isinstance(cell, str) and _is_unit(cell) else ""


def unit_above(grid: Grid, table: Headed) -> str:
    """A title such as （単位：千円） above the header."""
    titles = (cell for row in grid[: _header_row(grid, table)] for cell in row if isinstance(cell, str))
    return next((found[0] for title in titles if (found := re.search(r"(?i)(?:単位|units?:).{1,16}", tidy(title)))), "")


_A_TOTAL = Text("a total", "合計行")


def _header_row(grid: Grid, table: Headed) -> int:
    """The table's own header may have taken in a row of units, so it need not be a row of the grid."""

    def heads(row: tuple[Cell, ...]) -> bool:
        return all(row[n] and str(table.header[n]).startswith(str(row[n])) for n in table.positions.values())

    return next(number for number, row in enumerate(grid) if heads(row))


def _kind(table: Headed, index: int, header: tuple[Cell, ...]) -> Text | None:
    row = table.rows[index]
    filled = [cell for cell in row if not is_blank(cell)]
    words = [cell for cell in filled if isinstance(cell, str) and len(cell) < 40]
    if row == header or (index == 0 and len(words) == len(filled) and all(map(_is_unit, words))):
        return Text("a header", "見出し")
    if any(_TOTAL.fullmatch(fold(cell)) for cell in words):
        return _A_TOTAL
    if len(filled) == 1 and isinstance(filled[0], str) and _FOOTNOTE.match(tidy(filled[0])):
        return Text("a note", "注記")
    if len(filled) == 1 and index == len(table.rows) - 1 and "salary" in table:
        stated = find_number(row[table.positions["salary"]])
        if stated and math.isclose(2 * stated, _total_pay(table), abs_tol=1):
            return _A_TOTAL
    return None


def _converts(convert: Callable[[Cell], object], cell: Cell) -> bool:
    try:
        convert(cell)
    except InputError:
        return False
    return True


def _is_unit(cell: str) -> bool:
    return bool(_UNIT.fullmatch(tidy(cell))) or tidy(cell).strip("()") in ("西暦", "和暦", "歳", "年", "人", "-", "¥")


def _total_pay(table: Headed) -> float:
    return sum(find_number(cell) or 0 for cell in table.cells("salary"))
