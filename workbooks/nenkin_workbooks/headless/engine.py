"""The formula engine. No other module knows that it is formualizer."""

from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from typing import Any, TypeVar

import formualizer

from nenkin.errors import InputError
from nenkin.grids.cells import Cell, CellError, Value
from nenkin_workbooks.headless.addresses import Position, address_of, position_of, sheet_prefix, unquoted

T = TypeVar("T")

CIRCULAR = CellError("#CIRC!")
NOT_IMPLEMENTED = CellError("#N/IMPL!")
_ERRORS = {
    "Null": CellError("#NULL!"),
    "Div": CellError("#DIV/0!"),
    "Value": CellError("#VALUE!"),
    "Ref": CellError("#REF!"),
    "Name": CellError("#NAME?"),
    "Num": CellError("#NUM!"),
    "Na": CellError("#N/A"),
    "Spill": CellError("#SPILL!"),
    "Calc": CellError("#CALC!"),
    "Circ": CIRCULAR,
    "NImpl": NOT_IMPLEMENTED,
}
_KINDS = {error.code: kind for kind, error in _ERRORS.items()}
_AS_THEY_ARE = frozenset((float, str, bool, type(None)))
_ALL = 2**31 - 1


class Engine:
    """Sheets of values and formulas. No formula may give an array: the engine's spills differ from Excel's."""

    def __init__(self, functions: Mapping[str, Callable[..., Value]]) -> None:
        """`functions` take and return cells and grids, and are called afresh by every `calculate`."""
        settings = formualizer.EvaluationConfig()
        settings.enable_parallel = False
        settings.cycle_detection = "runtime"  # As in Excel, a branch that is not taken closes no circle.
        self._book = formualizer.Workbook(
            config=formualizer.WorkbookConfig(eval_config=settings, enable_changelog=False)
        )
        self._book.set_temporal_egress("serial")
        self._faults: list[Exception] = []
        for name, function in functions.items():
            callback = _callback(function, self._faults)
            self._book.register_function(name, callback, volatile=True, allow_override_builtin=True)

    def add_sheet(self, sheet: str) -> None:
        self._book.add_sheet(sheet)

    def set_values(self, sheet: str, values: Mapping[Position, Cell]) -> None:
        for (row, column), run in _runs(values):
            self._book.set_values_batch(sheet, row, column, [[v if type(v) is float else _outgoing(v)] for v in run])

    def set_formulas(self, sheet: str, formulas: Mapping[Position, str]) -> None:
        for (row, column), run in _runs(formulas):
            self._book.set_formulas_batch(sheet, row, column, [["=" + formula] for formula in run])

    def calculate(self) -> None:
        # On a thread of its own, because the engine would turn a Ctrl+C that reached a callback into a #VALUE!.
        with ThreadPoolExecutor(1) as thread:
            work = thread.submit(self._book.evaluate_all)
            try:
                while wait([work], timeout=0.2).not_done:
                    pass
            except KeyboardInterrupt:
                self._book.cancel()
                raise
        if self._faults:
            raise self._faults[0]
        if fault := work.exception():
            raise InputError(
                f"the calculation engine gave up ({str(fault)[:200]}).",
                f"計算エンジンが処理を中止しました（{str(fault)[:200]}）。",
            )

    def values(self, sheet: str, positions: Mapping[Position, object]) -> dict[Position, Cell]:
        found: dict[Position, Cell] = {}
        cells = self._book.sheet(sheet)
        for (top, column), run in _runs(positions):
            rows = cells.get_values(formualizer.RangeAddress(sheet, top, column, top + len(run) - 1, column))
            found.update({(row, column): _incoming_cell(value) for row, (value,) in enumerate(rows, top)})
        return found

    def dependents(self, sheet: str, position: Position) -> Iterator[tuple[str, Position]]:
        """The cells whose formulas name this one. What OFFSET and INDIRECT reach is not seen."""
        report = self._book.dependents(sheet_prefix(sheet) + address_of(position), max_results=_ALL, max_work=_ALL)
        for dependent in report.dependents:
            name, _, address = dependent.cell.rpartition("!")
            yield unquoted(name), position_of(address)


def can_parse(formula: str) -> bool:
    try:
        formualizer.parse("=" + formula)
    except (formualizer.ParserError, formualizer.TokenizerError):
        return False
    return True


@cache
def has_function(name: str) -> bool:
    engine = Engine({})
    engine.add_sheet("Probe")
    engine.set_formulas("Probe", {(1, 1): f"{name}()"})
    engine.calculate()
    return engine.values("Probe", {(1, 1): None})[1, 1] not in (_ERRORS["Name"], NOT_IMPLEMENTED)


def _callback(function: Callable[..., Value], faults: list[Exception]) -> Callable[..., Any]:
    def callback(*arguments: Any) -> Any:
        try:
            if not _AS_THEY_ARE.issuperset(map(type, arguments)):
                arguments = tuple(map(_incoming, arguments))
            result = function(*arguments)
            return result if type(result) is float else _outgoing(result)
        except Exception as fault:  # The engine would hide it in a #VALUE!.
            faults.append(fault)
            raise

    return callback


def _incoming(value: Any) -> Value:
    if isinstance(value, list):
        return tuple([tuple(map(_incoming_cell, row)) for row in value]) if value and value[0] else None
    return _incoming_cell(value)


def _incoming_cell(value: Any) -> Cell:
    if type(value) in _AS_THEY_ARE:
        return value  # type: ignore[no-any-return]
    if isinstance(value, int):
        return float(value)
    return _ERRORS.get(value.get("kind", ""), NOT_IMPLEMENTED) if isinstance(value, dict) else NOT_IMPLEMENTED


def _outgoing(value: Value) -> Any:
    if isinstance(value, tuple):
        return [[_outgoing(cell) for cell in row] for row in value]
    return {"type": "Error", "kind": _KINDS.get(value.code, "Value")} if isinstance(value, CellError) else value


def _runs(cells: Mapping[Position, T]) -> Iterator[tuple[Position, list[T]]]:
    """Unbroken runs of cells down a column, each with its first position. The engine is slow cell by cell."""
    for row, column in cells:
        if (row - 1, column) not in cells:
            end = row + 1
            while (end, column) in cells:
                end += 1
            yield (row, column), [cells[each, column] for each in range(row, end)]
