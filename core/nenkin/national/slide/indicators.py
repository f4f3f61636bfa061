"""The 2004 paper's three yearly series, CH, CPI and CHO, and the indexation that follows from them."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nenkin import checks
from nenkin.checks import Floats, Numbers
from nenkin.errors import InputError
from nenkin.grids.by_year import FIRST_YEAR, LAST_YEAR
from nenkin.national.slide.adjustment import Adjustment
from nenkin.national.slide.indexation import LOWEST_LEVEL, Indexation, revision_by_age, revision_factors
from nenkin.national.slide.rules import RULES_2004

LAGS = {"real_wage": 3, "cpi": 1, "slide": 3}
"""The revision of year N uses CH(N−3), CPI(N−1) and CHO(N−3). CH and CHO are already means over three years."""


@dataclass(frozen=True, eq=False)
class Indicators:
    """Rates for rising `years`: CH = 1 + real_wage, CPI = 1 + cpi and CHO = 1 − |slide|. NaN is a rate not given."""

    years: NDArray[np.int64]
    real_wage: Floats
    cpi: Floats
    slide: Floats

    def indexation(self, opening_year: int, last_year: int, *, todays_law: bool = False) -> Indexation:
        """The yearly revisions and slides that these rates give.

        Under `todays_law`, existing awards rise no faster than new ones and keep 80% of their level.
        """
        years = np.arange(opening_year, last_year + 1)
        real_wage = self._lagged("real_wage", self.real_wage, years)
        cpi, slide = self._lagged("cpi", self.cpi, years), self._lagged("slide", self.slide, years)
        new_award, existing = (1 + real_wage) * (1 + cpi), 1 + cpi
        if todays_law:
            new_award, existing = revision_factors(prices=existing, wages=new_award)
            revision = revision_by_age(new_award, existing, LOWEST_LEVEL)
        else:
            revision = revision_by_age(new_award, existing)
        return Indexation(years, revision, 1 - np.abs(slide))

    def wage_growth(self, years: NDArray[np.int64]) -> Floats:
        """Nominal wage growth in `years`. Where the last years' rates are left out, those before them continue."""
        real_wage, cpi = (
            np.interp(years, self.years[given], rates[given]) if (given := ~np.isnan(rates)).any() else np.nan * years
            for rates in (self.real_wage, self.cpi)
        )
        return np.asarray((1 + real_wage) * (1 + cpi) - 1)

    def _lagged(self, name: str, series: Floats, years: NDArray[np.int64]) -> Floats:
        """The rate of `series` that each year's revision uses. The opening year has no revision, and gets 0."""
        revised = years[1:]
        wanted = revised - LAGS[name]
        rows = np.searchsorted(self.years, wanted).clip(max=len(self.years) - 1)
        rates: Floats = np.where(self.years[rows] == wanted, series[rows], np.nan)
        if np.isnan(rates).any():
            year = int(revised[np.isnan(rates)][0])
            raise InputError(
                f"the revision of FY{year} needs {name} for {year - LAGS[name]}, which is not given.",
                f"{year}年度の改定には{year - LAGS[name]}年の {name} が必要ですが、入力されていません。",
            )
        return np.append(0.0, rates)


def macro_slide_ratio(
    end_year: ArrayLike,
    year: ArrayLike,
    age: ArrayLike,
    indicators: Indicators,
    start_year: float | None = None,
    *,
    nominal_floor: bool = True,
    carry_over: bool = False,
) -> Numbers:
    """R(K, N, X) (給付水準調整割合): benefits at `age` in `year` after a slide from `start_year` to `end_year`.

    Each year multiplies R by max(g·CHO, 1)/g, or by 1 if g is below 1. g is CH·CPI up to age 67 and CPI after it.
    The slide starts in 2005 unless `start_year` is given.

    >>> years, ones = np.arange(2002, 2010), np.ones(8)
    >>> flat = Indicators(years, real_wage=0.011 * ones, cpi=0.01 * ones, slide=0.009 * ones)
    >>> round(macro_slide_ratio(2006, 2030, 65, flat), 6)
    0.982081
    """
    base_year = RULES_2004.base_year
    if start_year is not None:
        base_year = int(checks.whole("start_year", start_year, FIRST_YEAR, LAST_YEAR)) - 1
    ends = checks.between("end_year", end_year, FIRST_YEAR, LAST_YEAR)
    years = checks.whole("year", year, FIRST_YEAR, LAST_YEAR)
    checks.common_shape(end_year=ends, year=years)
    last_step = int(np.ceil(np.minimum(ends, years).max(initial=base_year)))
    rules = replace(RULES_2004, base_year=base_year, nominal_floor=nominal_floor, carry_over=carry_over)
    return Adjustment(indicators.indexation(base_year, last_step), rules).ratio(ends, years, age)
