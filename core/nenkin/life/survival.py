"""Survival, the expectation of life, and the columns of a life table."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from nenkin import checks
from nenkin.checks import Floats, Numbers
from nenkin.language import Text
from nenkin.life.annuities import annuity_pv
from nenkin.life.built_in import life_table
from nenkin.life.interest import Interest, checked_interest, discount, rate_arrays
from nenkin.life.lives import JOINT_STATUSES, Life, for_each_table
from nenkin.life.payments import ANNUITY_METHODS
from nenkin.life.tables import OLDEST_AGE, LifeTable
from nenkin.results import Column, ResultTable
from nenkin.words import Choices

EXPECTATIONS = Choices("kind", {"complete": ("完全平均余命", "完全"), "curtate": ("略算平均余命", "略算")})
AGE = Text("Age", "年齢")


def survival_probability(
    age: ArrayLike, years: ArrayLike, table: LifeTable | str, method: str = "udd", birth_year: ArrayLike | None = None
) -> Numbers:
    """tpx (生存確率): the chance that a life of exact `age` lives `years` more."""
    return _chance([Life(age, table, birth_year)], "joint", years, method)


def joint_survival_probability(
    age: ArrayLike,
    other_age: ArrayLike,
    years: ArrayLike,
    table: LifeTable | str,
    other_table: LifeTable | str,
    status: str = "joint",
    method: str = "udd",
    birth_year: ArrayLike | None = None,
    other_birth_year: ArrayLike | None = None,
) -> Numbers:
    """tpxy (連生の生存確率): the chance that after `years` both live, either does, or only the other does."""
    given = [Life(age, table, birth_year), Life(other_age, other_table, other_birth_year, "other_")]
    return _chance(given, JOINT_STATUSES.parse(status), years, method)


def pure_endowment_pv(
    age: ArrayLike,
    years: ArrayLike,
    interest: Interest,
    table: LifeTable | str,
    method: str = "udd",
    birth_year: ArrayLike | None = None,
) -> Numbers:
    """nEx (生存保険現価) = v^n·npx: the value of 1 paid after `years` if the life survives."""
    rates, chance = checked_interest(interest), np.asarray(survival_probability(age, years, table, method, birth_year))
    checks.common_shape(age=chance, **rate_arrays(rates))
    return checks.unwrap(chance * discount(rates, years))


def life_expectancy(
    age: ArrayLike,
    table: LifeTable | str,
    kind: str = "complete",
    method: str = "udd",
    birth_year: ArrayLike | None = None,
) -> Numbers:
    """e(x) (平均余命): the years still to live, or with `curtate` the whole years. It is an annuity at no interest."""
    timing = "continuous" if EXPECTATIONS.parse(kind) == "complete" else "arrears"
    return annuity_pv(age, 0.0, table, timing=timing, method=method, birth_year=birth_year)


def life_table_columns(table: LifeTable | str, birth_year: int | None = None) -> ResultTable:
    """q(x), l(x), d(x) and e(x) by age. A table that stops early has no expectation of life."""
    resolved = life_table(table, birth_year)
    ages = resolved.ages[:-1]
    expectation = life_expectancy(ages, resolved) if resolved.is_closed else np.full_like(ages, np.nan)
    return ResultTable(
        Column("age", AGE, ages),
        Column("qx", Text("qx", "死亡率"), resolved.qx),
        Column("lx", Text("lx", "生存数"), resolved.lx[:-1]),
        Column("dx", Text("dx", "死亡数"), -np.diff(resolved.lx)),
        Column("ex", Text("ex", "平均余命"), expectation),
    )


def commutation_table(interest: float, table: LifeTable | str, birth_year: int | None = None) -> ResultTable:
    """Commutation columns (計算基数): D(x) = v^x·l(x), C(x) = v^(x+1)·d(x), and their sums N, S, M and R."""
    resolved, rate = life_table(table, birth_year), checks.single("interest", checks.rate("interest", interest))
    resolved.require_closed()
    ages, lx = resolved.ages[:-1], resolved.lx[:-1]
    d, c = discount(rate, ages) * lx, discount(rate, ages + 1) * -np.diff(resolved.lx)
    n, m = sums_onward(d), sums_onward(c)
    columns = {"lx": lx, "Dx": d, "Nx": n, "Sx": sums_onward(n), "Cx": c, "Mx": m, "Rx": sums_onward(m)}
    return ResultTable(Column("age", AGE, ages), *(Column(key, Text.same(key), v) for key, v in columns.items()))


def sums_onward(values: Floats) -> Floats:
    """At each age, the sum from that age to the last."""
    return np.cumsum(values[::-1])[::-1]


def _chance(given: Sequence[Life], status: str, years: ArrayLike, method: str) -> Numbers:
    method, arrays = ANNUITY_METHODS.parse(method), {"years": checks.between("years", years, 0, OLDEST_AGE)}
    return checks.unwrap(for_each_table(given, status, arrays, lambda lives, part: lives.chance(part["years"], method)))
