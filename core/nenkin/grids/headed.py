"""Columns found by their headers, below any title rows and between any empty ones."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import InputError, NenkinError, at
from nenkin.grids.cells import Cell, Grid, is_blank
from nenkin.grids.units import is_unit
from nenkin.grids.values import tidy, to_number
from nenkin.language import Text
from nenkin.words import fold

T = TypeVar("T")
Headers = Mapping[str, Sequence[str]]
"""Each column's key, with the other headers that name it."""

HEADER_SEARCH_ROWS = 50
_LEAST_PER_CENT = 0.1
_FOOTNOTE = re.compile(r"\(?(注|※|\*|備考|出所|出典|資料|notes?\b|sources?\b)", re.IGNORECASE)
_BRACKETED = re.compile(r"[(\[【〔]([^()\[\]【】〔〕]*)[)\]】〕]")


@dataclass(frozen=True)
class Headed:
    """The rows below a header. `row_numbers` counts from 1 at the top of the grid, as the user sees it."""

    header: tuple[Cell, ...]
    positions: Mapping[str, int]
    rows: Sequence[tuple[Cell, ...]]
    row_numbers: Sequence[int]

    def __contains__(self, key: str) -> bool:
        return key in self.positions

    def title(self, key: str) -> str:
        """The column's header as the user wrote it."""
        return tidy(str(self.header[self.positions[key]]))

    def cells(self, key: str) -> list[Cell]:
        position = self.positions[key]
        return [row[position] for row in self.rows]

    def place(self, index: int, key: str) -> Text:
        number, title = self.row_numbers[index], self.title(key)
        return Text(f'row {number}, column "{title}"', f"{number}行目の「{title}」列")

    def read(self, key: str, convert: Callable[[Cell], T]) -> list[T]:
        """Each cell of a column through `convert`; a refusal gains its row and column."""
        values: list[T] = []
        try:
            for cell in self.cells(key):
                values.append(convert(cell))
        except NenkinError as error:
            raise at(self.place(len(values), key), error) from None
        return values

    def numbers(self, key: str, blank: float | None = None) -> Floats:
        """A column of numbers, in per cent or per mille if its header says so. Empty cells take `blank`, if given."""
        title = self.title(key)
        divisor = 100 if "%" in title else 1000 if "‰" in title else 1
        bare: list[float] = []

        def convert(cell: Cell) -> float:
            if blank is not None and is_blank(cell):
                return blank
            if divisor == 1 or (isinstance(cell, str) and tidy(cell).endswith(("%", "‰"))):
                return to_number(cell)
            bare.append(to_number(cell))
            return bare[-1] / divisor

        values = np.array(self.read(key, convert), dtype=np.float64)
        # A cell that shows 2% holds 0.02, and a range does not come with its formats.
        if divisor == 100 and len(bare) > 1 and 0 < max(map(abs, bare)) < _LEAST_PER_CENT:
            raise InputError(
                f'the column "{title}" is headed as per cent, but its figures look like decimals (0.02 for 2%). '
                "Give decimals, or cells formatted as percentages, under a header without %.",
                f"「{title}」列は見出しが%単位ですが、値は小数（2%なら 0.02）のようです。"
                "見出しから「%」を除き、小数（またはパーセント表示のセル）で入力してください。",
            )
        return values


def find_headed(grid: Grid, headers: Headers, required: Collection[str]) -> Headed | None:
    """The table under the first row that has every `required` header, or None. Other columns are passed over.

    A row of units under the header becomes part of it, and footnotes are left out.
    """
    keys = header_keys(headers)
    for top, header in enumerate(grid[:HEADER_SEARCH_ROWS]):
        found = [(key, position) for position, cell in enumerate(header) if (key := key_of(cell, keys))]
        positions = dict(found)
        if not positions or any(key not in positions for key in required):
            continue
        for key, position in found:
            if positions[key] != position:
                raise InputError(
                    f"row {top + 1}: columns {position + 1} and {positions[key] + 1} both hold {key}; keep one.",
                    f"{top + 1}行目：{position + 1}列目と{positions[key] + 1}列目がどちらも {key} の列です。"
                    "どちらか一方にしてください。",
                )
        numbers = [n for n, row in enumerate(grid[top + 1 :], top + 2) if not all(map(is_blank, row))]
        if numbers and all(is_blank(cell) or is_unit(cell) for cell in grid[numbers[0] - 1]):
            header = tuple(map(with_unit, header, grid[numbers.pop(0) - 1]))
        rows = _without_footnotes([grid[n - 1] for n in numbers])
        return Headed(header, positions, rows, numbers[: len(rows)])
    return None


def _without_footnotes(rows: list[tuple[Cell, ...]]) -> list[tuple[Cell, ...]]:
    """Footnotes start with a mark such as 注 or Source, and from there on each row has only one cell of text."""
    end = len(rows)
    for index in reversed(range(len(rows))):
        text, *others = (cell for cell in rows[index] if not is_blank(cell))
        if others or not isinstance(text, str):
            break
        if _FOOTNOTE.match(tidy(text)):
            end = index
    return rows[:end]


def read_headed(grid: Grid, headers: Headers, required: Collection[str]) -> Headed:
    """As `find_headed`, but a missing header or an empty table is refused."""
    table = find_headed(grid, headers, required)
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
    return keys.get(fold(cell)) or keys.get(fold(_BRACKETED.sub("", tidy(cell))))


def with_unit(title: Cell, unit: Cell) -> Cell:
    """死亡率 and ‰ as 死亡率(‰)."""
    return title if is_blank(title) or is_blank(unit) else f"{title}({tidy(str(unit)).strip('()[]')})"
