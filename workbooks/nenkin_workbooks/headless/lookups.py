"""Look-ups of the nearest value. The engine's mix text with numbers, and give #N/A if any key is out of order."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from functools import cached_property
from itertools import accumulate
from typing import Any

from nenkin.grids.cells import Cell, CellError, Grid, Value, as_grid, first_error
from nenkin.language import Text
from nenkin_workbooks.headless.book import Place, Sheet
from nenkin_workbooks.headless.ranges import Held
from nenkin_workbooks.headless.spills import check_array_cells, item_of

LOOK_UP, NEAREST = "NENKIN.LOOK_UP", "NENKIN.NEAREST"
_NOT_FOUND = CellError("#N/A")
_UNSORTED = Text(
    "{name} looks for the nearest value in data that are out of order, where only Excel can say which it finds. "
    "Sort the data, or ask for an exact match.",
    "{name} が、並べ替えられていないデータを近似一致で検索しています。この結果は Excel でしか求められません。"
    "データを並べ替えるか、完全一致を指定してください。",
)


class _Keys:
    """The cells of one type in a row or column. A search passes over the others."""

    def __init__(self, line: tuple[Cell, ...], kind: type, *, falling: bool) -> None:
        self.places = [at for at, cell in enumerate(line) if type(cell) is kind]
        self._keys, self._falling = [_key(line[at]) for at in self.places], falling
        self._farthest_before = list(accumulate(self._keys, min if falling else max))
        self._nearest_after = list(accumulate(reversed(self._keys), max if falling else min))[::-1]

    def count_up_to(self, wanted: Cell) -> int | None:
        """How many keys come before those beyond `wanted`; None if the two are mixed, so that searches may differ."""
        key = _key(wanted)

        def is_beyond(other: Any) -> bool:
            return bool(other < key if self._falling else other > key)

        count = bisect_left(self._farthest_before, True, key=is_beyond)
        return count if count == len(self._keys) or is_beyond(self._nearest_after[count]) else None

    @cached_property
    def in_order(self) -> list[Any]:
        return sorted(self._keys)


class _Table:
    """A range to search, with what is worked out once for all searches in it."""

    def __init__(self, grid: Grid) -> None:
        self.rows = grid
        self._keys: dict[tuple[bool, type, bool], _Keys] = {}

    @cached_property
    def columns(self) -> Grid:
        return tuple(zip(*self.rows, strict=True))

    @property
    def is_wide(self) -> bool:
        return len(self.rows[0]) > len(self.rows)

    def lines(self, *, across: bool) -> Grid:
        return self.rows if across else self.columns

    def keys(self, kind: type, *, across: bool, falling: bool = False) -> _Keys:
        if (across, kind, falling) not in self._keys:
            self._keys[across, kind, falling] = _Keys(self.lines(across=across)[0], kind, falling=falling)
        return self._keys[across, kind, falling]


class Lookups:
    """`unknown` gains each cell whose result would depend on how Excel searches."""

    def __init__(self, held: Held) -> None:
        self.unknown: dict[Place, CellError] = {}
        self._held = held
        self._sites: list[tuple[Sheet, str]] = []
        self._tables: dict[Value, _Table] = {}

    def written(self, sheet: Sheet, name: str, arguments: list[str]) -> str:
        """The engine's formula for LOOKUP, or for MATCH, VLOOKUP or HLOOKUP with its first three arguments."""
        self._sites.append((sheet, name))
        return f"{LOOK_UP}({len(self._sites) - 1},ROW(),COLUMN(),{','.join(arguments)})"

    def look_up(self, number: float, row: float, column: float, wanted: Value, among: Value, third: Value) -> Value:
        (sheet, name), table = self._sites[int(number)], self._table(among)
        across = name == "HLOOKUP" or (name != "VLOOKUP" and table.is_wide)
        lines = table.lines(across=across)
        if name == "LOOKUP":
            results = self._table(third)
            lines, third = (lines[0], results.lines(across=results.is_wide)[-1]), 2.0

        def find(cell: Cell, choice: Any) -> Cell:
            if error := first_error(((cell, self._error_in(among), choice),)):
                return error
            if type(choice) is not float or (name != "MATCH" and choice < 1):
                return CellError("#VALUE!")
            cell = 0.0 if cell is None else cell
            keys = table.keys(type(cell), across=across, falling=choice < 0)
            if (count := keys.count_up_to(cell)) is None:
                self.unknown[Place(sheet, (int(row), int(column)))] = CellError("#N/A", _UNSORTED.format(name=name))
            if not count:
                return _NOT_FOUND
            at = keys.places[count - 1]
            if name == "MATCH":
                return at + 1.0 if len(lines) == 1 else _NOT_FOUND
            if int(choice) > len(lines):
                return CellError("#REF!")
            line = lines[int(choice) - 1]
            return line[at] if at < len(line) else _NOT_FOUND

        return _for_each(find, wanted, third)

    def nearest(self, wanted: Value, among: Value, mode: Value) -> Value:
        """The value that XLOOKUP's next-smaller (-1) or next-larger (1) match finds; `wanted` if there is none."""
        table = self._table(among)

        def find(cell: Cell, direction: Cell) -> Any:
            if direction not in (-1, 1) or not isinstance(cell, float | str):
                return cell
            keys = table.keys(type(cell), across=table.is_wide).in_order
            at = bisect_left(keys, _key(cell)) if direction == 1 else bisect_right(keys, _key(cell)) - 1
            return keys[at] if 0 <= at < len(keys) else cell

        return _for_each(find, wanted, mode)

    def _error_in(self, among: Value) -> Cell:
        """The error that stands in place of a range, as from an INDIRECT that leads nowhere."""
        content = self._held.content(among)
        return content if isinstance(content, CellError) else None

    def _table(self, among: Value) -> _Table:
        if among not in self._held:
            return _Table(as_grid(among))
        if among not in self._tables:
            self._tables[among] = _Table(as_grid(self._held.content(among)))
        return self._tables[among]


def _for_each(find: Callable[[Cell, Cell], Cell], first: Value, second: Value) -> Value:
    if not isinstance(first, tuple) and not isinstance(second, tuple):
        return find(first, second)
    one, other = as_grid(first), as_grid(second)
    rows, columns = range(max(len(one), len(other))), range(max(len(one[0]), len(other[0])))
    check_array_cells(len(rows) * len(columns))
    return tuple(tuple(find(item_of(one, r, c), item_of(other, r, c)) for c in columns) for r in rows)


def _key(cell: Cell) -> Any:
    return cell.lower() if isinstance(cell, str) else cell
