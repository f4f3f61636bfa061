"""The chance that one life, or a status on two, lasts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import OutOfRangeError
from nenkin.life.built_in import BIRTH_YEARS, table_of_a_life
from nenkin.life.distinct import distinct_rows
from nenkin.life.tables import LifeTable
from nenkin.words import Choices

JOINT_STATUSES = Choices(
    "status",
    {
        "joint": ("連生", "共存"),
        "last_survivor": ("最終生存者", "最終生存"),
        "reversionary": ("復帰", "復帰年金", "遺族"),
    },
)


@dataclass(frozen=True, eq=False)
class Lives:
    """One life, or two independent ones with a status. Each age is one number or a column."""

    tables: Sequence[LifeTable]
    ages: Sequence[Floats]
    status: str = "joint"

    def chance(self, times: Floats, method: str) -> Floats:
        """tp: the chance that the status holds after `times` years; NaN where a table stops too early to say."""
        first, *other = (
            table.survivors(age + times, method) / _alive_now(table, age, method)
            for table, age in zip(self.tables, self.ages, strict=True)
        )
        if not other:
            return first
        # Once one life is surely dead, the other's missing ages do not matter to the joint status.
        both = np.where((first == 0) | (other[0] == 0), 0, first * other[0])
        return {"joint": both, "last_survivor": first + other[0] - both, "reversionary": other[0] - both}[self.status]

    @property
    def longest(self) -> float:
        """The years until the end of the last table."""
        return max(float(table.end_age - age.min()) for table, age in zip(self.tables, self.ages, strict=True))

    def known(self, values: Floats) -> Floats:
        """`values`, unless one of them needed ages that a table lacks."""
        if np.isnan(values).any():
            for table in self.tables:
                table.require_closed()
        return values


@dataclass(frozen=True, eq=False)
class Life:
    """A life as the user gives it. `prefix` starts its argument names: `other_` for the second of two."""

    age: ArrayLike
    table: LifeTable | str
    birth_year: ArrayLike | None = None
    prefix: str = ""


def for_each_table(
    given: Sequence[Life],
    status: str,
    arrays: dict[str, Floats],
    value: Callable[[Lives, dict[str, Floats]], Floats],
) -> Floats:
    """`value(lives, arrays)` over everything that broadcasts.

    It is called once for each birth year, age at selection and frequency, since these change the table and the times
    of payment.
    It gets each argument as one number or a flat array, and returns a value for each element.
    """
    arrays = dict(arrays)
    for life in given:
        arrays[life.prefix + "age"] = checks.floats(life.prefix + "age", life.age)
        if life.birth_year is not None:
            name = life.prefix + "birth_year"
            arrays[name] = checks.whole(name, life.birth_year, *BIRTH_YEARS).astype(np.float64)
        if _is_select(life):
            arrays[life.prefix + "selection"] = arrays[life.prefix + "age"] // 1
    shape = checks.common_shape(**arrays)
    flat = {k: v.reshape(()) if v.size == 1 else np.broadcast_to(v, shape).ravel() for k, v in arrays.items()}
    result = np.empty(shape).ravel()
    if not result.size:
        return result.reshape(shape)
    keys = [name for name in flat if name.endswith(("birth_year", "selection", "frequency")) and flat[name].ndim]
    groups, members = distinct_rows([flat[key] for key in keys]) if keys else (np.empty((1, 0)), None)
    for number, group in enumerate(groups):
        rows = slice(None) if members is None else members == number
        part = {k: v[rows] if v.ndim else v for k, v in flat.items()} | dict(
            zip(keys, map(np.asarray, group), strict=True)
        )
        tables = [_table(part, life) for life in given]
        if number == 0:  # Every generation covers the same ages; checking them all at once keeps their places.
            for life, table in zip(given, tables, strict=True):
                if not _is_select(life):
                    table.living_ages(life.age, life.prefix + "age")
        lives = Lives(tables, [part[life.prefix + "age"] for life in given], status)
        result[rows] = lives.known(value(lives, part))
    return result.reshape(shape)


def _is_select(life: Life) -> bool:
    return isinstance(life.table, LifeTable) and bool(life.table.selected)


def _table(arrays: dict[str, Floats], life: Life) -> LifeTable:
    birth_year = None if life.birth_year is None else int(arrays[life.prefix + "birth_year"])
    return table_of_a_life(life.table, birth_year, float(arrays.get(life.prefix + "selection", 0)))


def _alive_now(table: LifeTable, age: Floats, method: str) -> Floats:
    alive = table.survivors(age, method)
    if not alive.all():
        raise OutOfRangeError(
            f"Nobody is alive at age {age.max():.10g} under the method {method}.",
            f"method が {method} の場合、{age.max():.10g}歳の生存者はいません。",
        )
    return alive
