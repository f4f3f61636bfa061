"""Keys and values in two columns.

Titles, headers and notes are passed over. Whatever else looks like a setting is read or refused, never dropped.
"""

import re
from collections.abc import Iterator, Sequence

from nenkin.errors import InputError, located, quoted
from nenkin.grids.cells import Cell, Grid, cell_text, is_blank
from nenkin.grids.headed import Headed
from nenkin.grids.record import Entry, not_used
from nenkin.grids.unread import UnreadColumn
from nenkin.grids.values import find_number, plain_value, tidy
from nenkin.language import Text
from nenkin.words import fold

Row = tuple[Cell, ...]

_KEY_HEADERS = {"key", "keys", "setting", "name", "item", "parameter", "キー", "項目", "項目名", "設定", "設定項目"}
_VALUE_HEADERS = {"value", "values", "値", "設定値"}
_NOTE_HEADERS = {"note", "notes", "remarks", "comment", "unit", "備考", "注", "説明", "単位"}
_KEY_AND_VALUE = re.compile(r"[^\s=:]+\s*(?P<between>[=:\s])\s*(?P<value>\S+)")
_FOR_REFERENCE = re.compile(
    r"default|reference|example|previous|last|prior|min|max|limit|range|^no\.?$|^#|既定|初期値|デフォルト|標準|参考|例|前[回年期]|[上下]限|範囲"
)
_OPTION_WORD = re.compile(r"[a-z0-9_.-]+")


def read_settings(grid: Grid) -> dict[str, Cell]:
    """The columns are those headed key and value or, with no header, the first two that hold a pair.

    A key with an empty value keeps its default, so it is left out.
    """
    header = next(filter(_headed_columns, grid), ())
    keys, values = _headed_columns(header) or _first_pair(grid)
    others = [column for column in range(keys + 1, len(grid[0])) if column != values]
    titles = {column: header[column] for column in others if header and not is_blank(header[column])}
    notes = {column for row in grid if not is_blank(row[values]) for column in others if not is_blank(row[column])}
    # A column under a title of its own, such as "default", may hold anything.
    watched = [c for c in others if c not in titles or fold(str(titles[c])) in _NOTE_HEADERS | _VALUE_HEADERS]
    settings: dict[str, Cell] = {}
    for number, row in enumerate(grid, 1):
        if all(map(is_blank, row)) or _headed_columns(row):
            continue
        with located(Text(f"row {number}", f"{number}行目")):
            key, value = row[keys], row[values]
            _refuse_stray_values([row[column] for column in watched], is_set=not is_blank(value))
            if not is_blank(value):
                _add(settings, key, value)
            elif isinstance(key, str) and not is_blank(key):
                _refuse_one_cell(key)
                if values + 1 in others and values + 1 not in titles:
                    _refuse_stray_word(row[values + 1], among_notes=values + 1 in notes)
    return settings


def account_for_settings(grid: Grid) -> Iterator[Entry]:
    """An entry for each column that has a title of its own and is neither the keys nor the values."""
    top = next((index for index, row in enumerate(grid) if _headed_columns(row)), None)
    if top is None or not (columns := _headed_columns(grid[top])):
        return
    table = Headed(grid[top], {"key": columns[0], "value": columns[1]}, grid[top + 1 :], range(top + 2, len(grid) + 1))
    for position, title in enumerate(table.header):
        column = UnreadColumn(table, position)
        if position in columns or is_blank(title) or not column.values:
            continue
        if keys := _bare_per_cents(table, column):
            holds = Text(
                f"has % beside {keys}, whose value was read as a decimal: 0.02 is 2%",
                f"{keys} の横に「%」があります。値は小数（0.02 が2%）として読み込んでいます",
            )
            yield column.doubt(holds, Text("A value may have its own %.", "値には「0.5%」のように%を付けられます。"))
        elif column.numbers and position > columns[0] and not _FOR_REFERENCE.search(fold(column.header)):
            holds = Text("holds numbers beside the values", "設定値の隣に数値があります")
            yield column.doubt(holds, Text("One column of values is read.", "読み込む設定値は1列だけです。"))
        else:
            yield not_used(column.name)


def _bare_per_cents(table: Headed, units: UnreadColumn) -> str:
    """The keys whose value is a number without %, although the column of units says %."""
    return ", ".join(
        cell_text(key)
        for key, value, unit in zip(table.cells("key"), table.cells("value"), units.cells, strict=True)
        if tidy(cell_text(unit)) == "%" and find_number(value) and "%" not in tidy(cell_text(value))
    )


def _headed_columns(row: Row) -> tuple[int, int] | None:
    words = [fold(cell) if isinstance(cell, str) and len(cell) < 20 else "" for cell in row]
    keys = [column for column, word in enumerate(words) if word in _KEY_HEADERS]
    values = [column for column, word in enumerate(words) if word in _VALUE_HEADERS]
    return (keys[0], values[0]) if keys and values else None


def _first_pair(grid: Grid) -> tuple[int, int]:
    """A title further left than the keys stands alone in its row, so such rows count only if there are no others."""
    filled = [columns for row in grid if (columns := [n for n, cell in enumerate(row) if not is_blank(cell)])]
    keys = min((columns[0] for columns in [c for c in filled if len(c) > 1] or filled), default=len(grid[0]))
    if keys + 1 >= len(grid[0]):
        raise InputError(
            "settings need two columns next to each other: keys on the left and values on the right.",
            "設定は隣り合う2列（左に項目名、右に値）で指定してください。",
            subject="settings",
        )
    return keys, keys + 1


def _add(settings: dict[str, Cell], key: Cell, value: Cell) -> None:
    if not isinstance(key, str) or is_blank(key):
        raise InputError(
            f"the value {quoted(value)} has no key beside it.", f"値 {quoted(value)} の左に項目名がありません。"
        )
    if tidy(key) in settings:
        raise InputError(f"the key {quoted(key)} is given twice.", f"項目 {quoted(key)} が重複しています。")
    settings[tidy(key)] = plain_value(value)


def _refuse_stray_values(cells: Sequence[Cell], *, is_set: bool) -> None:
    """A number is no note: it is a value in the wrong column, or the tail of 650,000 or 0,02 in a CSV file."""
    for cell in cells:
        if find_number(cell) is not None or isinstance(cell if is_set else plain_value(cell), bool):
            raise _stray(cell)


def _refuse_stray_word(cell: Cell, *, among_notes: bool) -> None:
    """One word beside an empty value. Among notes, only what is spelt like an option word is taken for a value."""
    words = [] if is_blank(cell) else tidy(str(cell)).split()
    if len(words) == 1 and (not among_notes or _OPTION_WORD.fullmatch(words[0])):
        raise _stray(cell)


def _stray(cell: Cell) -> InputError:
    return InputError(
        f"{quoted(cell)} stands outside the column of values. Put it next to its key or, if it is only for reference, "
        "add a header row such as key, value, reference.",
        f"{quoted(cell)} が値の列の外にあります。項目名の右隣に移すか、参考情報であれば「項目」「値」「参考」のような"
        "見出し行を付けてください。",
    )


def _refuse_one_cell(text: str) -> None:
    """`pension_age = 68`, or with a colon or a space where it cannot be a title."""
    match = _KEY_AND_VALUE.fullmatch(tidy(text)) if len(text) < 100 else None
    if match and (match["between"] == "=" or re.match(r"[a-z]+_|[a-z]+:", match[0])):
        raise InputError(
            f"{quoted(text)} has a key and its value in one cell; put the value in the next column.",
            f"{quoted(text)} は項目名と値が同じセルにあります。値は右隣のセルに入力してください。",
        )
