"""The small tables of a plan: rates by age and sex, multiples by service and cause."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError, quoted
from nenkin.language import Text
from nenkin.life.service import CAUSES
from nenkin.life.sexes import SEXES
from nenkin.life.tables import OLDEST_AGE
from nenkin.words import Choices

ANY = "value"
"""The column that serves every sex or cause without one of its own."""
SEX_COLUMNS = ("male", "female")
CAUSE_COLUMNS = ("retirement", "withdrawal", "ill_health", "death")
_CAUSE_HEADERS = {
    "withdrawal": ("自己都合", "自己都合退職"),
    "retirement": ("会社都合", "会社都合退職", "定年会社都合", "定年会社都合退職"),
    "ill_health": ("傷病",),
    "death": ("死亡退職",),
}
TABLE_COLUMNS = Choices(
    "table column",
    {ANY: ("値",)}
    | {sex: SEXES.spellings(sex) for sex in SEX_COLUMNS}
    | {cause: (*CAUSES.spellings(cause), *_CAUSE_HEADERS.get(cause, ())) for cause in CAUSE_COLUMNS},
)


@dataclass(frozen=True)
class Points:
    """Values at rising ages or years of service."""

    at: tuple[float, ...]
    values: tuple[float, ...]

    def linear(self, where: ArrayLike) -> Floats:
        """Straight lines between the points, and level outside them."""
        return np.asarray(np.interp(np.asarray(where, dtype=np.float64), self.at, self.values))

    def step(self, where: ArrayLike, before: float | None = None) -> Floats:
        """Each value holds until the next point. Before the first it is `before`, or the first value."""
        values = np.array([self.values[0] if before is None else before, *self.values])
        return np.asarray(values[np.searchsorted(self.at, np.asarray(where), side="right")])


@dataclass(frozen=True)
class PlanTable:
    """Named columns of points. `by` says what their rows are: age or service."""

    by: str
    columns: tuple[tuple[str, Points], ...]

    def __contains__(self, column: str) -> bool:
        return column in dict(self.columns)

    def __getitem__(self, column: str) -> Points:
        """That column, or the general one. Causes without either follow retirement."""
        columns = dict(self.columns)
        return columns.get(column) or columns.get(ANY) or columns["retirement"]

    def scaled(self, factor: float, most: float = np.inf) -> "PlanTable":
        def times(points: Points) -> Points:
            return Points(points.at, tuple(min(value * factor, most) for value in points.values))

        return PlanTable(self.by, tuple((name, times(points)) for name, points in self.columns))


@dataclass(frozen=True)
class TableKind:
    """What one setting's table may hold."""

    name: str
    by: str
    columns: tuple[str, ...]
    least: float
    most: float

    def parse(self, given: object) -> PlanTable:
        """From one number, `{20: 0.1, 35: 0.05}`, or `{"male": {20: 0.1}, "female": {20: 0.15}}`."""
        if isinstance(given, PlanTable):
            return given
        if not isinstance(given, Mapping):
            given = {0: given}
        columns: Mapping[Any, Any] = (
            given if given and all(isinstance(rows, Mapping) for rows in given.values()) else {ANY: given}
        )
        for name in columns:
            if name not in (ANY, *self.columns):
                allowed = ", ".join((ANY, *self.columns))
                raise InputError(
                    f"{self.name} has a column {quoted(name)}; its columns can be {allowed}.",
                    f"{self.name} に列 {quoted(name)} は指定できません。指定できる列は {allowed} です。",
                )
        needed = self.columns[:1] if self.columns == CAUSE_COLUMNS else self.columns
        if ANY not in columns and (missing := [name for name in needed if name not in columns]):
            raise InputError(
                f"{self.name} has no column for {missing[0]}.", f"{self.name} に {missing[0]} の列がありません。"
            )
        return PlanTable(self.by, tuple((name, self._points(rows)) for name, rows in columns.items()))

    def _points(self, rows: Mapping[float, float]) -> Points:
        if not rows or any(np.ndim(value) for value in rows.values()):
            raise InputError(
                f"{self.name} must be a number, or a table with one number for each {self.by}.",
                f"{self.name} には、数値1つか、各行に数値をもつ表を指定してください。",
            )
        at = checks.between(f"{self.name} {self.by}", list(rows), 0, OLDEST_AGE)
        values = checks.between(self.name, np.squeeze(list(rows.values()))[()], self.least, self.most).reshape(-1)
        rising = Text("above the one before", "前の行より大きい値")
        checks.require(f"{self.name} {self.by}", at, np.diff(at, prepend=-1) > 0, rising)
        return Points(tuple(at.tolist()), tuple(values.tolist()))


_RATES = ("withdrawal", "ill_health", "early_retirement", "birthday_retirement", "death_in_service")
TABLE_KINDS = {
    kind.name: kind
    for kind in (
        *(TableKind(name, "age", SEX_COLUMNS, 0, 1) for name in _RATES),
        TableKind("salary_scale", "age", SEX_COLUMNS, 1e-6, 1e12),
        TableKind("pension_values", "age", SEX_COLUMNS, 0, 200),
        TableKind("multiples", "service", CAUSE_COLUMNS, 0, 1e12),
        TableKind("service_points", "service", (), 0, 1e12),
    )
}
