"""Cell values as pywin32 carries them over COM, where an error value is an integer."""

from datetime import datetime, timedelta
from decimal import Decimal
from itertools import chain

from nenkin.grids.cells import Cell, CellError, Value

ERROR_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
    "#SPILL!": 2045,
    "#CALC!": 2050,
}
"""What VBA's CVErr takes for each error."""
ERROR_BASE = 0x800A0000 - 2**32
"""COM carries CVErr(n) as this plus n."""
LONGEST_TEXT_IN_ARRAY = 255

_CODES = {ERROR_BASE + number: code for code, number in ERROR_NUMBERS.items()}
_PLAIN = {float, str, bool, type(None)}
_DAY_ZERO = datetime(1899, 12, 30)


def from_com(value: object) -> Value:
    """An argument as a cell or a grid. Whatever no cell could hold becomes #VALUE!."""
    if not isinstance(value, tuple):
        return _cell_from_com(value)
    rows = value if all(isinstance(row, tuple) for row in value) else (value,)  # VBA sends {1,2,3} flat.
    if len(set(map(len, rows))) != 1 or not rows[0]:
        return CellError("#VALUE!")
    if _PLAIN.issuperset(map(type, chain.from_iterable(rows))):
        return rows
    return tuple(tuple(map(_cell_from_com, row)) for row in rows)


def to_com(result: Value) -> object:
    """A result for our wrappers. Numbers are floats, so that an integer can stand for CVErr of it."""
    if isinstance(result, tuple):
        # Lists, because pywin32 reads a returned tuple as several results.
        return [[cell if type(cell) is float else _array_cell_to_com(cell) for cell in row] for row in result]
    return ERROR_NUMBERS[result.code] if isinstance(result, CellError) else result


def _cell_from_com(value: object) -> Cell:
    if value is None or isinstance(value, float | str | bool):
        return value
    if isinstance(value, int) and ERROR_BASE <= value < ERROR_BASE + 2**16:
        return CellError(_CODES.get(value, "#VALUE!"))
    # A macro that calls our functions may pass a Long, a Currency or a Date.
    if isinstance(value, int | Decimal):
        return float(value)
    if isinstance(value, datetime):
        return (value.replace(tzinfo=None) - _DAY_ZERO) / timedelta(days=1)
    return CellError("#VALUE!")


def _array_cell_to_com(cell: Cell) -> object:
    if isinstance(cell, str) and len(cell) > LONGEST_TEXT_IN_ARRAY:  # It would turn the whole array into #VALUE!.
        return cell[: LONGEST_TEXT_IN_ARRAY - 1] + "…"
    return to_com(cell)


def reply(value: object) -> list[list[object]]:
    """xlwings unwraps a one-cell reply and flattens a one-row one. Inside a single cell, `value` keeps its shape."""
    return [[value]]
