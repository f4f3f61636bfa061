"""The retirement benefit of US Social Security (OASDI), rounded as the Social Security Administration rounds it.

`year` is the year of eligibility, in which the worker turns 62. Years that need a wage index not yet published take
`wage_growth`.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nenkin import checks
from nenkin.checks import Floats, Numbers
from nenkin.errors import InputError
from nenkin.language import Text
from nenkin.national.formulas.progressive import bent
from nenkin.national.formulas.united_states_law import US_LAW, MonthlyReduction

_FORMULA, _CLAIMING = US_LAW.formula, US_LAW.claiming
FIRST_WAGE_YEAR, FIRST_ELIGIBILITY_YEAR, LAST_ELIGIBILITY_YEAR = US_LAW.first_year, _FORMULA.first_year, 2150
_LAST_INDEXED_YEAR = FIRST_WAGE_YEAR + len(US_LAW.average_wage) - 1 + _FORMULA.index_lag
"""The last year that a published wage index governs."""
_SLACK = 1e-7  # Keeps a binary fraction just under a whole dime from losing the dime.


def us_bend_point(year: ArrayLike, point: ArrayLike, wage_growth: float | None = None) -> Numbers:
    """The first or second bend point in dollars a month: that of 1979, raised with the wage index."""
    years, points = _eligibility_years(year), checks.whole("point", point, 1, 2)
    checks.common_shape(year=years, point=points)
    rise = _average_wage(years, wage_growth) / _average_wage(np.array(FIRST_ELIGIBILITY_YEAR), None)
    return checks.unwrap(np.floor(np.array(_FORMULA.bend_points)[points - 1] * rise + 0.5))


def us_pia(aime: ArrayLike, year: ArrayLike, wage_growth: float | None = None, colas: ArrayLike = ()) -> Numbers:
    """The primary insurance amount, in dollars a month. `colas` are the cost-of-living rises from `year` on."""
    earnings, years = checks.not_negative("aime", aime), _eligibility_years(year)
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

    def average(eligible: int) -> float:
        index = _average_wage(np.array(eligible), wage_growth)
        indexed = np.round(
            capped * index / _average_wage(np.minimum(worked + _FORMULA.index_lag, eligible), wage_growth), 2
        )
        counted = min(eligible - FIRST_WAGE_YEAR, _FORMULA.elapsed_years) - _FORMULA.dropout_years
        return float(np.floor(np.sort(indexed)[-counted:].sum() / (12 * counted) + _SLACK))

    return checks.unwrap(np.vectorize(average, otypes=[float])(_eligibility_years(year)))


def us_claiming_factor(age: ArrayLike, birth_year: ArrayLike) -> Numbers:
    """The benefit of one who claims at `age`, in whole months, as a share of the primary insurance amount."""
    law = _CLAIMING
    ages = checks.between("age", age, law.earliest_age, 100)
    born = checks.whole("birth_year", birth_year, FIRST_ELIGIBILITY_YEAR - law.earliest_age, LAST_ELIGIBILITY_YEAR)
    checks.common_shape(age=ages, birth_year=born)
    normal_months = np.interp(born, list(law.normal_ages), [12 * normal for normal in law.normal_ages.values()])
    claim_months = np.floor(np.minimum(ages, law.last_credited_age) * 12 + 0.05)  # 65.58 is 65 years and 7 months.
    early, late = np.maximum(normal_months - claim_months, 0), np.maximum(claim_months - normal_months, 0)
    steps = (born - law.credit_steps_counted_from) // 2
    yearly_credit = np.clip(law.least_credit + law.credit_step * steps, law.least_credit, law.most_credit)
    first = np.minimum(early, law.first_months)
    reduction = _reduction(first, law.first_reduction) + _reduction(early - first, law.further_reduction)
    return checks.unwrap(1 - reduction + late * yearly_credit / 12)


def us_benefit(pia: ArrayLike, age: ArrayLike, birth_year: ArrayLike) -> Numbers:
    """The monthly benefit of one who claims at `age`, rounded down to the dollar."""
    amounts, factors = checks.not_negative("pia", pia), np.asarray(us_claiming_factor(age, birth_year))
    checks.common_shape(pia=amounts, age=factors)
    return checks.unwrap(np.floor(amounts * factors + _SLACK))


def earnings_cap(years: NDArray[np.int64], wage_growth: float | None = None) -> Floats:
    """The contribution and benefit base. It never falls, and stands still after a year with no cost-of-living rise."""
    listed, unit = US_LAW.earnings_cap, US_LAW.earnings_cap_rounded_to
    last_listed = FIRST_WAGE_YEAR + len(listed) - 1
    later = np.arange(last_listed, int(years.max(initial=last_listed)) + 1)
    wages = _average_wage(later, wage_growth)
    caps = np.floor(listed[-1] * wages / wages[0] / unit + 0.5) * unit * ~np.isin(later, US_LAW.years_without_cola)
    return np.asarray(np.maximum.accumulate([*listed, *caps[1:]])[years - FIRST_WAGE_YEAR])


def _eligibility_years(year: ArrayLike) -> NDArray[np.int64]:
    return checks.whole("year", year, FIRST_ELIGIBILITY_YEAR, LAST_ELIGIBILITY_YEAR)


def _reduction(months: Floats, rate: MonthlyReduction) -> Floats:
    return months * rate.numerator / rate.denominator


def _average_wage(years: NDArray[np.int64], growth: float | None) -> Floats:
    """The wage index that governs `years`, which is that of two years before."""
    _require_wage_index("year", years, growth)
    rows = np.minimum(years, _LAST_INDEXED_YEAR) - _FORMULA.index_lag - FIRST_WAGE_YEAR
    yearly = 1 + checks.single("wage_growth", checks.rate("wage_growth", growth or 0.0))
    return np.asarray(np.array(US_LAW.average_wage)[rows] * yearly ** np.maximum(years - _LAST_INDEXED_YEAR, 0))


def _require_wage_index(name: str, years: NDArray[np.int64], growth: float | None) -> None:
    last = _LAST_INDEXED_YEAR
    allowed = Text(f"{last} or earlier, unless wage_growth is given", f"{last}以前の年（それ以降は wage_growth も）")
    checks.require(name, years, (years <= last) | (growth is not None), allowed)


def _to_dimes(amounts: Floats, years: NDArray[np.int64]) -> Floats:
    dimes = amounts * 10
    return np.where(years < _FORMULA.rounded_down_from, np.ceil(dimes - _SLACK), np.floor(dimes + _SLACK)) / 10 + 0.0
