"""Ranges on their way into Python or into an array: whole columns cut to what is filled, and fixed ones sent once."""

import re
from collections.abc import Mapping
from operator import itemgetter

from nenkin.grids.cells import Value
from nenkin_workbooks.headless.addresses import LAST_COLUMN, LAST_ROW, Area, Position, column_letters, sheet_prefix
from nenkin_workbooks.headless.book import Place, Sheet

HOLD = "NENKIN.HOLD"
SCRATCH = "nenkin?"
"""A sheet of our own in the engine, under a name that Excel does not allow. Its column A holds ranges; B1 is empty."""
EMPTY_CELL = sheet_prefix(SCRATCH) + "$B$1"
_WHOLE_COLUMNS = re.compile(r"(\$[A-Z]+|\0c-?\d+\0):(\$[A-Z]+|\0c-?\d+\0)")
_WHOLE_ROWS = re.compile(r"(\$\d+|\0r-?\d+\0):(\$\d+|\0r-?\d+\0)")
_EDGE = re.compile(r"\0#([rc])(\d+)\0")


class Held:
    """A range that many formulas give to a Python function is read once, in a scratch cell that shows its handle."""

    def __init__(self) -> None:
        self.rows: dict[str, int] = {}
        """The scratch row for each range's formula."""
        self._handles: dict[str, str] = {}
        self._contents: dict[Value, Value] = {}

    def __contains__(self, value: object) -> bool:
        return type(value) is str and value in self._contents

    def cell_for(self, formula: str) -> str:
        return f"{sheet_prefix(SCRATCH)}$A${self.rows.setdefault(formula, len(self.rows) + 1)}"

    def hold(self, value: Value) -> Value:
        """Equal contents get one handle."""
        if type(value) is float:
            return value
        handle = self._handles.setdefault(repr(value), f"\0{len(self._handles)}")
        self._contents[handle] = value
        return handle

    def content(self, value: Value) -> Value:
        """What a handle stands for; anything else as it is."""
        return self._contents.get(value, value) if type(value) is str else value


def filled_extent(sheet: Sheet, areas: Mapping[Place, Area]) -> Position:
    """The first row and the first column beyond all that is filled."""
    corners = [(area.bottom, area.right) for place, area in areas.items() if place.sheet is sheet]
    cells = [(1, 1), *sheet.values, *sheet.formulas, *corners]
    return min(max(cells)[0] + 1, LAST_ROW), min(max(map(itemgetter(1), cells)) + 1, LAST_COLUMN)


def is_whole(address: str) -> bool:
    """Whether the shape is of whole columns or whole rows."""
    return bool(_WHOLE_COLUMNS.fullmatch(address) or _WHOLE_ROWS.fullmatch(address))


def with_edges(address: str, extent: Position = (0, 0)) -> str:
    """Whole columns or rows with their far edge as a mark, for `with_edges_agreed`. Other shapes stay as they are.

    Left to itself the engine ends each column at its own last value, so that two of them no longer match.
    """
    bottom, right = f"$\0#r{extent[0]}\0", f"$\0#c{extent[1]}\0"
    if match := _WHOLE_COLUMNS.fullmatch(address):
        return f"{match[1]}$1:{match[2]}{bottom}"
    if match := _WHOLE_ROWS.fullmatch(address):
        return f"$A{match[1]}:{right}{bottom if match[2] == f'${LAST_ROW}' else match[2]}"
    return address


def with_edges_agreed(shape: str) -> str:
    """Each marked edge at the farthest of them or, if none has an extent, at the edge of the sheet."""
    edges = _EDGE.findall(shape)
    row, column = (max((int(number) for axis, number in edges if axis == each), default=0) for each in "rc")
    ends = {"r": str(row or LAST_ROW), "c": column_letters(column or LAST_COLUMN)}
    return _EDGE.sub(lambda match: ends[match[1]], shape)
