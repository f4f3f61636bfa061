"""The retirement benefit of US Social Security (OASDI), rounded as the Social Security Administration rounds it.

`year` is the year of eligibility, in which the worker turns 62. Years that need a wage index not yet published take
`wage_growth`.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nenkin import checks
from nenkin.checks import Floats, Numbers
from nenkin.data import parameters
from nenkin.errors import InputError
from nenkin.language import Text
from nenkin.national.formulas.progressive import bent

FIRST_WAGE_YEAR, FIRST_ELIGIBILITY_YEAR, LAST_ELIGIBILITY_YEAR = 1951, 1979, 2150
_BEND_POINTS_OF_1979 = np.array([180, 1085])
_YEARS_WITHOUT_COLA = (2010, 2011, 2016)
_ROUNDED_DOWN_FROM = 1982
_SLACK = 1e-7  # Keeps a binary fraction just under a whole dime from losing the dime.


def us_bend_point(year: ArrayLike, point: ArrayLike, wage_growth: float | None = None) -> Numbers:
    """The first or second bend point in dollars a month: that of 1979, raised with the wage index."""
    years, points = (
        checks.whole("year", year, FIRST_ELIGIBILITY_YEAR, LAST_ELIGIBILITY_YEAR),
        checks.whole("point", point, 1, 2),
    )
    checks.common_shape(year=years, point=points)
    rise = _average_wage(years, wage_growth) / _average_wage(np.array(FIRST_ELIGIBILITY_YEAR), None)
    return checks.unwrap(np.floor(_BEND_POINTS_OF_1979[points - 1] * rise + 0.5))


def us_pia(aime: ArrayLike, year: ArrayLike, wage_growth: float | None = None, colas: ArrayLike = ()) -> Numbers:
    """The primary insurance amount, in dollars a month. `colas` are the cost-of-living rises from `year` on."""
    earnings, years = (
        checks.not_negative("aime", aime),
        checks.whole("year", year, FIRST_ELIGIBILITY_YEAR, LAST_ELIGIBILITY_YEAR),
    )
    checks.common_shape(aime=earnings, year=years)
    first, second = (us_bend_point(years, point, wage_growth) for point in (1, 2))
    amount = _to_dimes(bent(np.floor(earnings + _SLACK), first, second), years)
    for later, rise in enumerate(checks.rate("colas", colas).ravel()):
        amount = _to_dimes(amount * (1 + rise), years + later)
    return checks.unwrap(amount)


def us_aime(years: ArrayLike, earnings: ArrayLike, year: ArrayLike, wage_growth: float | None = None) -> Numbers:
    """Average indexed monthly earnings: the best 35 of `years`, each capped and indexed to the year of age 60."""
    worked = checks.whole("years", years, FIRST_WAGE_YEAR, LAST_ELIGIBILITY_YEAR).ravel()
    earned = checks.not_negative("earnings", earnings).ravel()
    if len(worked) != len(earned):
        raise InputError(
            f"There are {len(worked)} years but {len(earned)} earnings.",
            f"years は{len(worked)}個、earnings は{len(earned)}個で、個数が一致しません。",
        )
    once = Text("a year that is given only once", "重複しない年")
    checks.require("years", worked, np.bincount(worked)[worked] == 1, once)
    _require_wage_index("years", worked, wage_growth)
    capped = np.minimum(earned, earnings_cap(worked, wage_growth))

    def of(eligible: int) -> float:
        index = _average_wage(np.array(eligible), wage_growth)
        indexed = np.round(capped * index / _average_wage(np.minimum(worked + 2, eligible), wage_growth), 2)
        counted = min(eligible - FIRST_WAGE_YEAR, 40) - 5
        return float(np.floor(np.sort(indexed)[-counted:].sum() / (12 * counted) + _SLACK))

    return checks.unwrap(
        np.vectorize(of, otypes=[float])(checks.whole("year", year, FIRST_ELIGIBILITY_YEAR, LAST_ELIGIBILITY_YEAR))
    )


def us_claiming_factor(age: ArrayLike, birth_year: ArrayLike) -> Numbers:
    """The benefit of one who claims at `age`, in whole months, as a share of the primary insurance amount."""
    ages, born = (
        checks.between("age", age, 62, 100),
        checks.whole("birth_year", birth_year, 1917, LAST_ELIGIBILITY_YEAR),
    )
    checks.common_shape(age=ages, birth_year=born)
    normal = np.interp(born, [1937, 1943, 1954, 1960], [65 * 12, 66 * 12, 66 * 12, 67 * 12])
    late = np.floor(np.minimum(ages, 70) * 12 + 0.05) - normal
    early = np.maximum(-late, 0)
    yearly_credit = np.clip(0.03 + 0.005 * ((born - 1923) // 2), 0.03, 0.08)
    reduction = np.minimum(early, 36) * 5 / 900 + np.maximum(early - 36, 0) * 5 / 1200
    return checks.unwrap(1 - reduction + np.maximum(late, 0) * yearly_credit / 12)


def us_benefit(pia: ArrayLike, age: ArrayLike, birth_year: ArrayLike) -> Numbers:
    """The monthly benefit of one who claims at `age`, rounded down to the dollar."""
    amounts, factors = checks.not_negative("pia", pia), np.asarray(us_claiming_factor(age, birth_year))
    checks.common_shape(pia=amounts, age=factors)
    return checks.unwrap(np.floor(amounts * factors + _SLACK))


def earnings_cap(years: NDArray[np.int64], wage_growth: float | None = None) -> Floats:
    """The contribution and benefit base. It never falls, and stands still after a year with no cost-of-living rise."""
    listed = parameters("united_states")["earnings_cap"]
    later = np.arange(FIRST_WAGE_YEAR + len(listed) - 1, max(int(years.max(initial=0)), 1994) + 1)
    wages = _average_wage(later, wage_growth)
    caps = np.floor(listed[-1] * wages / wages[0] / 300 + 0.5) * 300 * ~np.isin(later, _YEARS_WITHOUT_COLA)
    return np.asarray(np.maximum.accumulate([*listed, *caps[1:]])[years - FIRST_WAGE_YEAR])


def _average_wage(years: NDArray[np.int64], growth: float | None) -> Floats:
    """The wage index that governs `years`, which is that of two years before."""
    _require_wage_index("year", years, growth)
    known, last = np.array(parameters("united_states")["average_wage"]), _last_indexed_year()
    yearly = 1 + checks.single("wage_growth", checks.rate("wage_growth", growth or 0.0))
    return np.asarray(known[np.minimum(years, last) - 2 - FIRST_WAGE_YEAR] * yearly ** np.maximum(years - last, 0))


def _last_indexed_year() -> int:
    return FIRST_WAGE_YEAR + len(parameters("united_states")["average_wage"]) + 1


def _require_wage_index(name: str, years: NDArray[np.int64], growth: float | None) -> None:
    last = _last_indexed_year()
    allowed = Text(f"{last} or earlier, unless wage_growth is given", f"{last}以前の年（それ以降は wage_growth も）")
    checks.require(name, years, (years <= last) | (growth is not None), allowed)


def _to_dimes(amounts: Floats, years: NDArray[np.int64]) -> Floats:
    dimes = amounts * 10
    return np.where(years < _ROUNDED_DOWN_FROM, np.ceil(dimes - _SLACK), np.floor(dimes + _SLACK)) / 10 + 0.0
