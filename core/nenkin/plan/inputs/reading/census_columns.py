"""Reading a census's columns to the end, so that every fault is found and not only the first."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import NenkinError
from nenkin.grids.cells import Cell, CellError, is_blank
from nenkin.grids.headed import Headed
from nenkin.grids.record import Entry, doubt, not_used, used
from nenkin.language import Text
from nenkin.plan.inputs.census import Rows
from nenkin.plan.inputs.reading.census_rows import unit_below
from nenkin.plan.inputs.reading.column_names import CENSUS_COLUMNS

EMPTY_CELL = Text("the cell is empty.", "セルが空です。")
_ROWS_NAMED = 5


@dataclass(frozen=True)
class Fault:
    """`row` counts from 1 at the top of the grid. A fault of a whole column has none."""

    key: str
    row: int | None
    column: str
    cause: Text

    @property
    def message(self) -> Text:
        if self.row is None:
            return self.cause
        return Text(f'row {self.row}, column "{self.column}": ', f"{self.row}行目の「{self.column}」列：") + self.cause


class CensusColumns:
    """The members' rows, with the faults found in them and the entries made on them so far.

    `whole` is the table before totals and the like were taken out. The keys `mapped` were named by a setting.
    """

    def __init__(self, table: Headed, whole: Headed, mapped: frozenset[str]) -> None:
        self.table, self.size, self.mapped, self._whole = table, len(table.rows), mapped, whole
        self.faults: list[Fault] = []
        self.entries: list[Entry] = []
        self._faulted: dict[str, Rows] = {}
        self._columns: dict[str, tuple[list[Cell], list[Cell]]] = {}

    def distinct(self, key: str) -> list[Cell]:
        return self._column(key)[1]

    def unit_below(self, key: str) -> str:
        return unit_below(self._whole, key)

    def read(self, key: str, convert: Callable[[Cell], float], wanted: Rows | None = None) -> Floats:
        """A column as numbers: NaN where it is empty, faulty or not `wanted`. Each distinct cell is converted once."""
        if key not in self.table:
            return np.full(self.size, np.nan)
        (cells, distinct), values, causes = self._column(key), {}, {}
        for cell in distinct:
            try:
                values[cell] = np.nan if is_blank(cell) else convert(cell)
            except NenkinError as error:
                values[cell], causes[cell] = np.nan, (isinstance(cell, CellError) and cell.cause) or error.cause
        for index, cell in enumerate(cells if causes else ()):
            if cell in causes and (wanted is None or wanted[index]):
                self.fault(index, key, causes[cell])
        column = np.fromiter(map(values.__getitem__, cells), np.float64, self.size)
        return column if wanted is None else np.where(wanted, column, np.nan)

    def refuse(self, key: str, rows: Rows, cause: Text) -> None:
        """A cell is faulted once, for the first cause found; a column that is missing, once in all."""
        rows = rows & ~self.faults_in(key)
        if key in self.table:
            for index in np.flatnonzero(rows).tolist():
                self.fault(index, key, cause)
        elif rows.any():
            missing = Text(
                f"there is no column {key}. Name its header with the setting columns.{key}.",
                f"「{CENSUS_COLUMNS.label(key).ja}」の列がありません。"
                f"見出しが異なる場合は、設定項目 columns.{key} で指定してください。",
            )
            self.refuse_column(key, missing + _IF_MISSING.get(key, Text("", "")))

    def refuse_column(self, key: str, cause: Text) -> None:
        self.faults.append(Fault(key, None, self.table.title(key) if key in self.table else key, cause))
        self.faults_in(key)[:] = True

    def fault(self, index: int, key: str, cause: Text) -> None:
        self.faults.append(Fault(key, self.table.row_numbers[index], self.table.title(key), cause))
        self.faults_in(key)[index] = True

    def faults_in(self, key: str) -> Rows:
        if key not in self._faulted:
            self._faulted[key] = np.zeros(self.size, dtype=bool)
        return self._faulted[key]

    def say(self, entry: Entry) -> None:
        self.entries.append(entry)

    def say_used(self, key: str, how: Text | None = None) -> None:
        if key in self.table:
            label = CENSUS_COLUMNS.label(key)
            detail = Text(f", {how.en}", f"（{how.ja}）") if how else Text("", "")
            text = Text(f"Read as {label.en}{detail.en}.", f"{label.ja}として読み込みました{detail.ja}。")
            self.say(used(self.table.title(key), text))

    def say_idle(self, key: str) -> None:
        """Of a column that was recognised, but that no member needs under this plan."""
        title = self.table.title(key)
        text = Text(
            f'The column "{title}" holds {key}, which no member needs under this plan.',
            f"「{title}」列（{CENSUS_COLUMNS.label(key).ja}）は、この制度ではどの行の計算にも使用しません。",
        )
        is_for_the_formula = key in ("accrued", "points") and not all(map(is_blank, self.distinct(key)))
        self.say(doubt(title, text) if key in self.mapped and is_for_the_formula else not_used(title, text))

    def rows_named(self, rows: Rows) -> Text:
        """Such as "row 3" or "rows 3, 8"."""
        indices = np.flatnonzero(rows)
        numbers = ", ".join(str(self.table.row_numbers[index]) for index in indices[:_ROWS_NAMED])
        if len(indices) > _ROWS_NAMED:
            return Text(f"{len(indices):,} rows ({numbers}, …)", f"{numbers}行目ほか計{len(indices):,}行")
        return Text(f"{'row' if len(indices) == 1 else 'rows'} {numbers}", f"{numbers}行目")

    def _column(self, key: str) -> tuple[list[Cell], list[Cell]]:
        if key not in self._columns:
            cells = self.table.cells(key)
            self._columns[key] = cells, list(dict.fromkeys(cells))
        return self._columns[key]


_IF_MISSING = {
    "accrued": Text(" Or set estimate_accrued to TRUE.", "推計する場合は estimate_accrued を TRUE にしてください。"),
    "pension": Text(
        ' If those called retired are owed nothing, say so with status_codes = "Retired=withdrawn".',
        "給付の残っていない人であれば、status_codes でその区分を退職者に対応づけてください。",
    ),
}
