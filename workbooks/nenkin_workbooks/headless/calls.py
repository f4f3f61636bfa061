"""Our worksheet functions as the engine calls them. Equal calls are made once, and many like calls as one."""

import math
from collections import defaultdict
from typing import Any, NamedTuple, cast

from nenkin.grids.cells import CellError, Grid, Value, as_grid, first_error
from nenkin_addin.calling import call
from nenkin_addin.catalogue import catalogue
from nenkin_workbooks.headless.book import Place, Sheet
from nenkin_workbooks.headless.ranges import Held

CALL = "NENKIN.CALL"
_PLAIN_TYPES = frozenset((float, str, type(None)))
_PENDING = CellError("#N/A")
_FEWEST_IN_BULK = 16


class Site(NamedTuple):
    """A place in a formula's shape where one of our functions is called."""

    sheet: Sheet
    function: str
    takes_first_value: bool


class Calls:
    """While `rehearsing`, calls are only noted, so that `answer_noted` can make them in bulk."""

    def __init__(self, held: Held) -> None:
        self.rehearsing = False
        self.errors: dict[Place, CellError] = {}
        self.cut_short: dict[Place, str] = {}
        self._sites: list[Site] = []
        self._held = held
        self._answers: dict[tuple[str, Any], Value] = {}
        self._noted: set[tuple[str, tuple[Any, ...]]] = set()

    def written(self, site: Site, arguments: list[str]) -> str:
        """The engine's formula for a call."""
        self._sites.append(site)
        return f"{CALL}({','.join([str(len(self._sites) - 1), 'ROW()', 'COLUMN()', *arguments])})"

    def call(self, number: float, row: float, column: float, *arguments: Value) -> Value:
        sheet, function, takes_first_value = self._sites[int(number)]
        is_plain = _PLAIN_TYPES.issuperset(map(type, arguments))
        key = function, arguments if is_plain else repr(arguments)  # In a tuple, TRUE would equal 1.
        if (result := self._answers.get(key)) is None:
            if self.rehearsing:
                if is_plain:
                    self._noted.add((function, arguments))
                return _PENDING
            result = self._answers[key] = self._call(function, arguments)
        if type(result) is float:
            return result
        place = Place(sheet, (int(row), int(column)))
        if takes_first_value and isinstance(result, tuple):
            self.cut_short[place] = function
            result = result[0][0]
        if (error := first_error(as_grid(result))) and error.cause:
            self.errors.setdefault(place, error)
        return result

    def answer_noted(self) -> None:
        """Make the calls that differ only in numbers that broadcast as one call with columns of numbers."""
        groups = defaultdict(list)
        broadcasting = {function: _broadcasting(function) for function in {site.function for site in self._sites}}
        for function, arguments in self._noted:
            flags = zip(arguments, broadcasting[function], strict=False)
            pattern = tuple([float if type(value) is float and broadcasts else value for value, broadcasts in flags])
            if len(pattern) == len(arguments) and float in pattern:
                groups[function, pattern].append(arguments)
        for (function, pattern), calls in groups.items():
            numbers = (value for value, broadcasts in zip(pattern, broadcasting[function], strict=False) if broadcasts)
            if not any(value in self._held for value in numbers):
                self._answer_in_bulk(function, pattern, sorted(calls))
        self._noted.clear()

    def _answer_in_bulk(self, function: str, pattern: tuple[Any, ...], calls: list[tuple[Any, ...]]) -> None:
        if len(calls) < _FEWEST_IN_BULK:
            return
        columns = zip(pattern, zip(*calls, strict=True), strict=True)
        arguments = [
            tuple(zip(cells)) if kind is float and len(set(cells)) > 1 else cells[0] for kind, cells in columns
        ]
        result = self._call(function, tuple(arguments))
        if isinstance(result, CellError):  # One bad cell spoils a bulk call; the other half may be sound.
            self._answer_in_bulk(function, pattern, calls[: len(calls) // 2])
            self._answer_in_bulk(function, pattern, calls[len(calls) // 2 :])
        elif self._agrees_with_single_calls(function, calls, as_grid(result)):
            for each, (value,) in zip(calls, as_grid(result), strict=True):
                self._answers[function, each] = value

    def _agrees_with_single_calls(self, function: str, calls: list[tuple[Any, ...]], column: Grid) -> bool:
        """A guard against a function that reads a column as a series rather than as separate cases."""
        if (len(column), len(column[0])) != (len(calls), 1):
            return False
        pairs = [(self._call(function, calls[index]), column[index][0]) for index in (0, len(calls) // 2, -1)]
        return all(type(one) is float and math.isclose(one, cast(float, bulk), rel_tol=1e-12) for one, bulk in pairs)

    def _call(self, function: str, arguments: tuple[Value, ...]) -> Value:
        return call(function, list(map(self._held.content, arguments)))


def _broadcasting(name: str) -> list[bool]:
    function = catalogue()[name]
    return [parameter.argument.numeric and not function.spills for parameter in function.parameters]
