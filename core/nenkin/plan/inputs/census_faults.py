"""Reading columns to the end, so that every fault is found and not only the first."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import NenkinError
from nenkin.grids.cells import Cell, CellError, is_blank
from nenkin.grids.headed import Headed
from nenkin.language import Text
from nenkin.plan.inputs.census import Rows
from nenkin.plan.inputs.census_columns import CENSUS_COLUMNS


@dataclass(frozen=True)
class Fault:
    """`row` counts from 1 at the top of the grid. A fault of a whole column has none."""

    row: int | None
    column: str
    cause: Text

    @property
    def message(self) -> Text:
        if self.row is None:
            return self.cause
        return Text(f'row {self.row}, column "{self.column}": ', f"{self.row}行目の「{self.column}」列：") + self.cause


class ColumnReader:
    def __init__(self, table: Headed) -> None:
        self._table, self._size = table, len(table.rows)
        self.faults: list[Fault] = []
        self._faulted: dict[str, Rows] = {}

    def _read(self, key: str, convert: Callable[[Cell], float], wanted: Rows | None = None) -> Floats:
        """A column as numbers: NaN where it is empty, faulty or not `wanted`. Each distinct cell is converted once."""
        if key not in self._table:
            return np.full(self._size, np.nan)
        cells, values, causes = self._table.cells(key), {}, {}
        for cell in dict.fromkeys(cells):
            try:
                values[cell] = np.nan if is_blank(cell) else convert(cell)
            except NenkinError as error:
                values[cell], causes[cell] = np.nan, (isinstance(cell, CellError) and cell.cause) or error.cause
        for index, cell in enumerate(cells if causes else ()):
            if cell in causes and (wanted is None or wanted[index]):
                self._fault(index, key, causes[cell])
        column = np.fromiter(map(values.__getitem__, cells), np.float64, self._size)
        return column if wanted is None else np.where(wanted, column, np.nan)

    def _refuse(self, key: str, rows: Rows, cause: Text) -> None:
        """A cell is faulted once, for the first cause found; a column that is missing, once in all."""
        rows = rows & ~self._faults_in(key)
        if key in self._table:
            for index in np.flatnonzero(rows).tolist():
                self._fault(index, key, cause)
        elif rows.any():
            missing = Text(
                f"there is no column {key}. Name its header with the setting columns.{key}.",
                f"「{CENSUS_COLUMNS.label(key).ja}」の列がありません。"
                f"見出しが異なる場合は、設定項目 columns.{key} で指定してください。",
            )
            hint = Text(" Or set estimate_accrued to TRUE.", "推計する場合は estimate_accrued を TRUE にしてください。")
            self.faults.append(Fault(None, key, missing + hint if key == "accrued" else missing))
            self._faults_in(key)[:] = True

    def _fault(self, index: int, key: str, cause: Text) -> None:
        self.faults.append(Fault(self._table.row_numbers[index], self._table.title(key), cause))
        self._faults_in(key)[index] = True

    def _faults_in(self, key: str) -> Rows:
        if key not in self._faulted:
            self._faulted[key] = np.zeros(self._size, dtype=bool)
        return self._faulted[key]
