"""Functions that the engine lacks or gets wrong, and the helpers that `corrections` writes into formulas."""

import math
import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from itertools import product
from typing import TypeAlias

import numpy as np

from nenkin.grids.cells import Cell, CellError, Value, as_grid, first_error
from nenkin.grids.dates import to_serial
from nenkin.grids.values import find_number, tidy
from nenkin_workbooks.headless.addresses import LAST_ROW, Area, address_of
from nenkin_workbooks.headless.engine import Engine
from nenkin_workbooks.headless.ranges import SCRATCH
from nenkin_workbooks.headless.spills import check_array_cells, item_of

Function: TypeAlias = Callable[..., Value]

_DATE = re.compile(r"(\d{4})[-/年](\d\d?)[-/月](\d\d?)日?", re.ASCII)
_LONGEST_PLAIN_NUMBER = 20
_VALUE, _NUM = CellError("#VALUE!"), CellError("#NUM!")


def fifteen_digits(number: float) -> float:
    """Excel compares, truncates and prints numbers as if they had 15 digits, so that 0.1 + 0.2 is 0.3."""
    return number if number.is_integer() else float(f"{number:.15g}")


def number_text(number: float) -> str:
    """A number as Excel turns it into text."""
    digits = Decimal(f"{number + 0.0:.15g}").normalize()
    plain = f"{digits:f}"
    return plain if len(plain.lstrip("-")) <= _LONGEST_PLAIN_NUMBER else f"{digits:E}"


def _everywhere(kind: type, convert: Callable[..., Cell]) -> Function:
    """A function that converts the cells of one type in a value or a grid, and leaves the rest."""

    def function(value: Value) -> Value:
        if isinstance(value, tuple):
            return tuple([tuple([convert(cell) if type(cell) is kind else cell for cell in row]) for row in value])
        return convert(value) if type(value) is kind else value

    return function


def _spelt_number(text: str) -> Cell:
    """The number or the date, year first, that text spells in a way that Excel reads; otherwise the text."""
    plain = tidy(text)
    if match := _DATE.fullmatch(plain):
        try:
            return to_serial(date(*map(int, match.groups())))
        except ValueError:
            return text
    number = find_number(plain) if re.fullmatch(r"[-+]?[0-9,.]+%?", plain) else None
    return text if number is None else number


def _criterion(text: str) -> str:
    """A criterion such as ">50%" or "<1,000" with its number as the engine reads it."""
    operand = text.lstrip("<>=")
    operator, number = text.removesuffix(operand), _spelt_number(operand)
    is_bound = operator in ("<", "<=", ">", ">=")
    return f"{operator}{number!r}" if type(number) is float and (is_bound or re.search("[%,]", operand)) else text


def _numeric(function: Callable[..., Cell]) -> Function:
    """Give a function numbers as Excel does: an error is passed on, an empty cell is 0, and text may spell one."""

    def with_numbers(*arguments: Cell) -> Cell:
        cells = [_spelt_number(cell) if isinstance(cell, str) else cell for cell in arguments]
        if error := first_error((tuple(cells),)):
            return error
        if any(isinstance(cell, str | tuple) for cell in cells):
            return _VALUE
        try:
            return function(*(float(cell or 0) for cell in cells))  # type: ignore[arg-type]
        except TypeError:
            return _VALUE
        except (ArithmeticError, ValueError):
            return _NUM

    return with_numbers


def _last_sum(first: float, second: float) -> float:
    """When a formula ends in a sum that all but cancels, Excel makes it 0."""
    return 0.0 if abs(first + second) < 8 * math.ulp(first) else first + second


def _floor(number: float, step: float) -> Cell:
    if step == 0:
        return CellError("#DIV/0!") if number else 0.0
    return _NUM if number > 0 > step else fifteen_digits(math.floor(fifteen_digits(number / step)) * step)


def _ceiling(number: float, step: float) -> Cell:
    if step == 0:
        return 0.0
    return _NUM if number > 0 > step else fifteen_digits(math.ceil(fifteen_digits(number / step)) * step)


def _instalment(
    rate: float, period: float, periods: float, present: float, future: float = 0, in_advance: float = 0
) -> tuple[float, float]:
    """The interest and the principal in one instalment of a loan."""
    if not 1 <= period < periods + 1:
        raise ValueError

    def accumulated(years: float) -> float:
        return math.expm1(years * math.log1p(rate)) / rate if rate else years

    payment = -present * rate - (present + future) / accumulated(periods)
    interest = -rate * (present + (present * rate + payment) * accumulated(period - 1))
    if in_advance:
        payment, interest = payment / (1 + rate), 0.0 if period == 1 else interest / (1 + rate)
    return interest, payment - interest


def _matrix_product(first: Value = None, second: Value = None, *others: Value) -> Value:
    left, right = as_grid(first), as_grid(second)
    if error := first_error(left + right):
        return error
    if others or len(left[0]) != len(right) or any(type(cell) is not float for row in left + right for cell in row):
        return _VALUE
    check_array_cells(len(left) * len(right[0]))
    with np.errstate(all="ignore"):
        return tuple(map(tuple, (np.array(left) @ np.array(right)).tolist()))


def _sum_of_products(*arrays: Value) -> Cell:
    """The engine would count TRUE and text that spells a number, and stretch arrays of different sizes."""
    grids = list(map(as_grid, arrays))
    if len({(len(grid), len(grid[0])) for grid in grids}) != 1:
        return _VALUE
    if error := next(filter(None, map(first_error, grids)), None):
        return error
    factors = ([cell if type(cell) is float else 0.0 for row in grid for cell in row] for grid in grids)
    return sum(map(math.prod, zip(*factors, strict=True)), 0.0)


def _as_numbers(value: Value) -> Value:
    """N of each cell."""
    if isinstance(value, tuple):
        return tuple([tuple(map(_as_numbers, row)) for row in value])  # type: ignore[arg-type]
    return value if isinstance(value, CellError) else 0.0 if isinstance(value, str) else float(value or 0)


def _measure(function: str, address: Value) -> Value:
    """ROW, COLUMN, ROWS or COLUMNS of an address. Given the range, the engine sees a circle if the formula is in it."""
    if not isinstance(address, str):
        return address if isinstance(address, CellError) else CellError("#REF!")
    try:
        area = Area.parse(address.rpartition("!")[2])
    except ValueError:
        return CellError("#REF!")
    rows, columns = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
    if function.endswith("S"):
        return float(len(rows if function == "ROWS" else columns))
    return tuple((float(row),) for row in rows) if function == "ROW" else (tuple(map(float, columns)),)


def _each(template: str, kinds: str, *arguments: Value) -> Value:
    """A call made once for each cell of the arrays given where it wants one value, by an engine of its own.

    `template` is the call with a field for each argument; `kinds` has "v" for a single value, "c" for the top of
    whole columns, and another letter for a range.
    """
    grids = [as_grid(argument) for argument in arguments]
    singles = [grid for grid, kind in zip(grids, kinds, strict=True) if kind == "v"]
    height, width = max(map(len, singles)), max(len(grid[0]) for grid in singles)
    check_array_cells(height * width)
    cases = list(product(range(height), range(width)))
    results: dict[float, Value] = {}
    engine = Engine(SUBSTITUTES | {"RESULT": lambda case, value: bool(results.update({case: value}))})
    engine.add_sheet("Cases")
    engine.add_sheet(SCRATCH)
    fields = []
    for number, (grid, kind) in enumerate(zip(grids, kinds, strict=True), 2):
        if kind == "v":
            engine.set_values("Cases", {(row, number): item_of(grid, *case) for row, case in enumerate(cases, 1)})
            fields.append(address_of((1, number))[:-1] + "{0}")
        else:
            area = Area.at((1, 1), len(grid), len(grid[0]))
            engine.add_sheet(sheet := f"Range_{number}")
            engine.set_values(sheet, {(r, c): grid[r - 1][c - 1] for r, c in area.positions()})
            area = area._replace(bottom=LAST_ROW) if kind == "c" else area
            fields.append(f"{sheet}!{area.address('$')}")
    formula = f"RESULT({{0}},{template.format(*fields)})"
    engine.set_formulas("Cases", {(row, 1): formula.format(row) for row in range(1, len(cases) + 1)})
    engine.calculate()
    if len(cases) == 1:
        return results.get(1, _VALUE)
    cells = [as_grid(results.get(row, _VALUE))[0][0] for row in range(1, len(cases) + 1)]
    return tuple(tuple(cells[start : start + width]) for start in range(0, len(cells), width))


SUBSTITUTES: dict[str, Function] = {
    "CEILING": _numeric(_ceiling),
    "FLOOR": _numeric(_floor),
    "INT": _numeric(lambda number: float(math.floor(fifteen_digits(number)))),
    "IPMT": _numeric(lambda *terms: _instalment(*terms)[0]),
    "PPMT": _numeric(lambda *terms: _instalment(*terms)[1]),
    "MMULT": _matrix_product,
    "SUMPRODUCT": _sum_of_products,
    "NENKIN.CRITERION": _everywhere(str, _criterion),
    "NENKIN.DIGITS": _everywhere(float, fifteen_digits),
    "NENKIN.EACH": _each,
    "NENKIN.ERROR_NAMES": _everywhere(CellError, lambda error: error.code),
    "NENKIN.HAS_ARRAY": lambda *values: any(isinstance(value, tuple) for value in values),
    "NENKIN.LOWER": _everywhere(str, str.lower),
    "NENKIN.MEASURE": _measure,
    "NENKIN.N": _as_numbers,
    "NENKIN.NUMBER": _everywhere(str, _spelt_number),
    "NENKIN.SUM": _numeric(_last_sum),
    "NENKIN.TEXT": _everywhere(float, number_text),
    "NENKIN.UPPER": _everywhere(str, str.upper),
}
