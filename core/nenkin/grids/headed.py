"""Columns found by their headers, below any title rows and between any empty ones."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import InputError, NenkinError, at
from nenkin.grids.cells import Cell, Grid, cell_text, is_blank
from nenkin.grids.units import as_decimals, is_unit, rate_base
from nenkin.grids.values import tidy, to_number
from nenkin.language import Text
from nenkin.words import fold

T = TypeVar("T")
Headers = Mapping[str, Sequence[str]]
"""Each column's key, with the other headers that name it."""

HEADER_SEARCH_ROWS = 50
FOOTNOTE = re.compile(r"\(?(注|※|\*|備考|出所|出典|資料|notes?\b|sources?\b)", re.IGNORECASE)
_BRACKETED = re.compile(r"[(\[【〔]([^()\[\]【】〔〕]*)[)\]】〕]")


@dataclass(frozen=True)
class Headed:
    """The rows below a header. `row_numbers` counts from 1 at the top of the grid, as the user sees it.

    `titles` is the text above the header, and `footnotes` the text below the last row.
    """

    header: tuple[Cell, ...]
    positions: Mapping[str, int]
    rows: Sequence[tuple[Cell, ...]]
    row_numbers: Sequence[int]
    titles: tuple[str, ...] = ()
    footnotes: tuple[str, ...] = ()

    def __contains__(self, key: str) -> bool:
        return key in self.positions

    def title(self, key: str) -> str:
        """The column's header as the user wrote it."""
        return on_one_line(self.header[self.positions[key]])

    def cells(self, key: str) -> list[Cell]:
        position = self.positions[key]
        return [row[position] for row in self.rows]

    def place(self, index: int, key: str) -> Text:
        number, title = self.row_numbers[index], self.title(key)
        return Text(f'row {number}, column "{title}"', f"{number}行目の「{title}」列")

    def read(self, key: str, convert: Callable[[Cell], T]) -> list[T]:
        """Each cell of a column through `convert`; a refusal gains its row and column."""
        return self._converted(key, self.cells(key), convert)

    def numbers(self, key: str, blank: float | None = None, base: int | None = None) -> Floats:
        """A column of numbers, over the `base` that is given or that its header names. Empty cells take `blank`."""
        title = self.title(key)
        cells = as_decimals(self.cells(key), base or rate_base(title), title)
        values = self._converted(key, cells, lambda c: blank if blank is not None and is_blank(c) else to_number(c))
        return np.array(values, dtype=np.float64)

    def take(self, indices: Sequence[int]) -> "Headed":
        """The table with only some of its rows."""
        return replace(self, rows=[self.rows[i] for i in indices], row_numbers=[self.row_numbers[i] for i in indices])

    def followed_by(self, other: "Headed") -> "Headed":
        return replace(self, rows=[*self.rows, *other.rows], row_numbers=[*self.row_numbers, *other.row_numbers])

    def _converted(self, key: str, cells: list[Cell], convert: Callable[[Cell], T]) -> list[T]:
        values: list[T] = []
        try:
            for cell in cells:
                values.append(convert(cell))
        except NenkinError as error:
            raise at(self.place(len(values), key), error) from None
        return values


def find_headed(grid: Grid, headers: Headers, required: Collection[str], unused: Collection[str] = ()) -> Headed | None:
    """The table under the first row that has every `required` header, or None.

    Other columns, and those named in `unused`, get no key. The reader must still account for them.
    """
    keys = header_keys(headers)
    for top in header_rows(grid):
        found = [
            (key, position)
            for position, cell in enumerate(grid[top])
            if (key := key_of(cell, keys)) and not is_listed(cell_text(cell), unused, position)
        ]
        positions = dict(found)
        if not positions or any(key not in positions for key in required):
            continue
        for key, position in found:
            if positions[key] != position:
                raise InputError.of(both_hold(key, top, position, positions[key]))
        return table_under(grid, top, positions)
    return None


def header_rows(grid: Grid) -> range:
    """The indices of the rows that may hold a header. The search starts at the first row that holds anything."""
    first = next((index for index, row in enumerate(grid) if not all(map(is_blank, row))), len(grid))
    return range(first, min(first + HEADER_SEARCH_ROWS, len(grid)))


def table_under(grid: Grid, top: int, positions: Mapping[str, int]) -> Headed:
    """The table whose header is `grid[top]`. A row of units under it becomes part of the header."""
    header = grid[top]
    numbers = [n for n, row in enumerate(grid[top + 1 :], top + 2) if not all(map(is_blank, row))]
    if numbers and all(is_blank(cell) or is_unit(cell) for cell in grid[numbers[0] - 1]):
        header = _with_units(header, grid[numbers.pop(0) - 1])
    filled = [grid[n - 1] for n in numbers]
    rows = _without_footnotes(filled)
    return Headed(header, positions, rows, numbers[: len(rows)], texts_in(grid[:top]), texts_in(filled[len(rows) :]))


def texts_in(rows: Sequence[tuple[Cell, ...]]) -> tuple[str, ...]:
    return tuple(tidy(cell[:300]) for row in rows for cell in row if isinstance(cell, str) and cell.strip())


def both_hold(key: str, top: int, one: int, other: int) -> Text:
    return Text(
        f"row {top + 1}: columns {one + 1} and {other + 1} both hold {key}; keep one.",
        f"{top + 1}行目：{one + 1}列目と{other + 1}列目がどちらも {key} の列です。どちらか一方にしてください。",
    )


def is_listed(header: str, names: Collection[str], position: int | None = None) -> bool:
    """Whether one of `names` is the header, whole or without its unit in brackets, or its place: #7.

    A list that is typed in one cell is cut at commas, and so is a header in it such as 住宅手当、他.
    """
    if not names:
        return False
    listed = set(map(fold, names))
    spellings = {fold(header), fold(without_brackets(header)), *([] if position is None else [f"#{position + 1}"])}
    return bool(spellings & listed) or set(map(fold, re.split("[,、]", header))) <= listed


def on_one_line(header: Cell) -> str:
    return re.sub(r"[\r\n]+", " ", tidy(cell_text(header)))


def in_brackets(header: str) -> list[str]:
    return _BRACKETED.findall(tidy(header[:200]))


def without_brackets(header: str) -> str:
    return _BRACKETED.sub("", tidy(header))


def _with_units(header: tuple[Cell, ...], units: tuple[Cell, ...]) -> tuple[Cell, ...]:
    """A header that is merged over two columns, as 勤続年数 is over 年 and 月, stands in the first alone."""
    titles = list(header)
    for position in range(1, len(header)):
        if is_blank(header[position]) and not is_blank(units[position - 1]) and "月" in cell_text(units[position]):
            titles[position] = header[position - 1]
    return tuple(map(with_unit, titles, units))


def _without_footnotes(rows: list[tuple[Cell, ...]]) -> list[tuple[Cell, ...]]:
    """Footnotes start with a mark such as 注 or Source, and from there on each row has only one cell of text."""
    end = len(rows)
    for index in reversed(range(len(rows))):
        text, *others = (cell for cell in rows[index] if not is_blank(cell))
        if others or not isinstance(text, str):
            break
        if FOOTNOTE.match(tidy(text)):
            end = index
    return rows[:end]


def read_headed(grid: Grid, headers: Headers, required: Collection[str], unused: Collection[str] = ()) -> Headed:
    """As `find_headed`, but a missing header or an empty table is refused."""
    table = find_headed(grid, headers, required, unused)
    if table is None:
        names = ", ".join(required)
        raise InputError(
            f"no header row with the columns {names} was found in the first {HEADER_SEARCH_ROWS} rows.",
            f"先頭{HEADER_SEARCH_ROWS}行に、列 {names} をすべて含む見出し行が見つかりません。",
        )
    if not table.rows:
        raise InputError("there are no rows below the header.", "見出しの下にデータの行がありません。")
    return table


def header_keys(headers: Headers) -> dict[str, str]:
    """Each spelling, folded, with its key."""
    return {fold(spelling): key for key, others in headers.items() for spelling in (key, *others)}


def key_of(cell: Cell, keys: Mapping[str, str]) -> str | None:
    """The key that a header spells, whole or without a unit in brackets: 給与（千円） is 給与."""
    if not isinstance(cell, str) or len(cell) > 200:
        return None
    return keys.get(fold(cell)) or keys.get(fold(without_brackets(cell)))


def with_unit(title: Cell, unit: Cell) -> Cell:
    """死亡率 and ‰ as 死亡率(‰)."""
    return title if is_blank(title) or is_blank(unit) else f"{title}({tidy(str(unit)).strip('()[]')})"
