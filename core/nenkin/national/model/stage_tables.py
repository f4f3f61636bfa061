"""The table of each stage: how it is shown, and how a user's own takes its place."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError, OutOfRangeError, located, quoted
from nenkin.language import Text
from nenkin.life.sexes import SEXES
from nenkin.national.model.cohorts import COHORT_AGES, share
from nenkin.results import Column, ResultTable
from nenkin.words import suggestion

KEYS = {"year": Text("Year", "年度"), "sex": Text("Sex", "性別"), "age": Text("Age", "年齢")}
_UNIT_SLIP = 10
"""A column that is this many times too large or small is in thousands, or is monthly, or the like."""
_SEX_LABELS = np.array([Text("male", "男性"), Text("female", "女性")], dtype=object)


@dataclass(frozen=True)
class Measure:
    """A column of values, and the range outside which a user's value must be a slip."""

    label: Text
    most: float
    least: float = 0.0


@dataclass(frozen=True, eq=False)
class Stage:
    """The layout of a stage's table: a row for each year and, if it has `ages`, for each sex and age."""

    name: str
    measures: Mapping[str, Measure]
    ages: range | None = None

    @property
    def keys(self) -> list[str]:
        return list(KEYS) if self.ages else ["year"]

    def show(self, values: Mapping[str, Floats], years: NDArray[np.int64], chosen: ArrayLike | None) -> ResultTable:
        """The rows of the `chosen` years, or of all."""
        rows = (years if chosen is None else checks.whole("year", chosen, years[0], years[-1]).ravel()) - years[0]
        if self.ages:
            checks.between("the number of years", len(rows), 1, len(years))
            row, sex, age = (grid.ravel() for grid in np.meshgrid(rows, [0, 1], self.ages, indexing="ij"))
            keys, cells = {"year": years[row], "sex": _SEX_LABELS[sex], "age": age}, (sex, row, age)
        else:
            keys, cells = {"year": years[rows]}, rows
        return ResultTable(
            *(Column(key, KEYS[key], column) for key, column in keys.items()),
            *(Column(key, measure.label, values[key][cells]) for key, measure in self.measures.items()),
        )

    def accept(self, table: Any) -> "OwnTable":
        """Check a user's DataFrame, ResultTable or mapping of columns. NaN leaves a value to the model."""
        if isinstance(table, OwnTable):
            table = {key: table[key] for key in table.names}
        with located(Text.same(f"{self.name}_table")):
            columns = self._columns(table)
            keys = [self._key(key, columns[key]) for key in self.keys]
            names = [name for name in self.measures if name in columns]
            values = [self._values(name, columns[name]) for name in names]
            if len({column.shape for column in keys + values}) > 1 or keys[0].ndim != 1 or not len(keys[0]):
                raise InputError(
                    "its columns must be lists of one length, not empty.", "各列は同じ長さ（1行以上）にしてください。"
                )
            _refuse_repeats(np.column_stack(keys))
        return OwnTable(self.name, (*self.keys, *names), np.array(keys + values, dtype=np.float64).tobytes())

    def _columns(self, table: Any) -> dict[str, Any]:
        if isinstance(table, ResultTable):
            table = {column.key: column.cells("en") for column in table.columns}
        elif hasattr(table, "reset_index"):
            table = table.reset_index(drop=not any(table.index.names))
        layout = Text.same(f"{', '.join(self.keys)} + {' / '.join(self.measures)}")
        if not hasattr(table, "keys"):
            cause = Text(
                "{value} is not a table. Its columns are {layout}.", "{value} は表ではありません（列は {layout}）。"
            )
            raise InputError.of(cause.format(value=quoted(table), layout=layout))
        columns = dict(table.items())
        known = [*self.keys, *self.measures]
        for name in (name for name in columns if name not in known):
            cause = Text(f"there is no column {quoted(name)}.", f"列 {quoted(name)} はありません。")
            raise InputError.of(cause + suggestion(str(name), known))
        if any(key not in columns for key in self.keys) or len(columns) == len(self.keys):
            raise InputError.of(Text(f"it needs the columns {layout.en}.", f"列 {layout.ja} が必要です。"))
        return columns

    def _key(self, key: str, values: Any) -> NDArray[np.int64]:
        if key == "year":
            return checks.whole("year", values, 1900, 2200)
        if key == "age" and self.ages:
            return checks.whole("age", values, self.ages[0], self.ages[-1])
        order = list(SEXES)
        return np.array([order.index(SEXES.parse(sex)) for sex in np.atleast_1d(values).tolist()], dtype=np.int64)

    def _values(self, name: str, column: Any) -> Floats:
        cells = np.asarray(column, dtype=object)
        blank = np.array([cell is None or cell != cell for cell in cells.flat], dtype=bool).reshape(cells.shape)
        measure = self.measures[name]
        values = checks.between(name, np.where(blank, measure.least, cells), measure.least, measure.most)
        return np.where(blank, np.nan, values)


@dataclass(frozen=True, repr=False)
class OwnTable:
    """A user's table, held as bytes so that a scenario stays immutable and is compared by content."""

    stage: str
    names: tuple[str, ...]
    content: bytes

    def __getitem__(self, name: str) -> NDArray[Any]:
        column = self._numbers(name)
        return np.array(list(SEXES))[column.astype(np.intp)] if name == "sex" else column

    def __repr__(self) -> str:
        return f"<{self.stage} table, {len(self['year'])} rows>"

    def given(self, name: str, years: NDArray[np.int64]) -> Floats:
        """A column on the model's grid, NaN where the table is silent. Rows of other years are left out."""
        rows = self._numbers("year").astype(np.intp) - years[0]
        within = (rows >= 0) & (rows < len(years))
        if not within.any():
            raise InputError(
                f"{self.stage}_table has no row for the years {years[0]} to {years[-1]}.",
                f"{self.stage}_table に{years[0]}～{years[-1]}年度の行がありません。",
            )
        by_age = "age" in self.names
        grid = np.full((2, len(years), len(COHORT_AGES)) if by_age else len(years), np.nan)
        cells = np.array([self._numbers("sex"), rows, self._numbers("age")] if by_age else [rows], dtype=np.intp)
        if name in self.names:
            grid[tuple(cells[:, within])] = self._numbers(name)[within]
        return grid

    def _numbers(self, name: str) -> Floats:
        column: Floats = np.frombuffer(self.content).reshape(len(self.names), -1)[self.names.index(name)]
        return column


def replaced(model: Floats, given: Floats, what: str) -> Floats:
    """`model` with the `given` values in its place.

    In other years the ratio of given to model is carried: from 1 in the opening year, in a straight line between the
    years given, and level after the last. So a table that stops in 2070 leaves no step in 2071.
    """
    known = ~np.isnan(given)
    _refuse_other_units(given[known].sum(), model[known].sum(), what)
    ratios, rows = share(given, model, 1.0), np.arange(model.shape[1])
    ratios[:, 0] = np.where(known[:, 0], ratios[:, 0], 1.0)
    result = model.copy()
    for sex, age in np.argwhere(known.any(axis=1)):
        at = known[sex, :, age] | (rows == 0)
        result[sex, :, age] *= np.interp(rows, rows[at], ratios[sex, at, age])
    return np.where(known, given, result)


def with_own(values: Mapping[str, Floats], own: OwnTable | None, years: NDArray[np.int64]) -> dict[str, Floats]:
    """A stage's `values`, each replaced as far as the user's table goes."""
    return {
        name: replaced(model, own.given(name, years), f"{own.stage}_table: {name}")
        if own and name in own.names
        else model
        for name, model in values.items()
    }


def _refuse_other_units(given: float, model: float, what: str) -> None:
    if given and model and not 1 / _UNIT_SLIP < given / model < _UNIT_SLIP:
        raise OutOfRangeError(
            f"{what} comes to {given / model:.3g} times the model's own. Use the unit of the spilled table.",
            f"{what} がモデルの値の{given / model:.3g}倍です。単位をスピルした表（人・円・兆円）に合わせてください。",
        )


def _refuse_repeats(keys: NDArray[np.int64]) -> None:
    _, first = np.unique(keys, axis=0, return_index=True)
    if len(first) < len(keys):
        row = int(np.setdiff1d(np.arange(len(keys)), first)[0])
        year, *cohort = keys[row].tolist()
        what = f"{year}, {list(SEXES)[cohort[0]]}, {cohort[1]}" if cohort else year
        raise InputError(f"the row for {what} is given twice.", f"{what} の行が重複しています。")
