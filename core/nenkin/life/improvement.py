"""Improvement scales (死亡率の改善率): the yearly fall of death rates, by age and calendar year."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nenkin import checks
from nenkin.checks import Floats
from nenkin.language import Text

# Published scales stay within a few per cent, so 0.5 is a slip for 0.5%.
_MOST_IMPROVEMENT = 0.15


@dataclass(frozen=True)
class Improvement:
    """q(x, t) = q(x, t − 1) · (1 − rate(x, t)), from a table's own rates in `base_year`.

    `rates` has a row for each of `years` and a column for each of `ages`. It is linear between them, and level beyond.
    """

    base_year: int
    ages: tuple[float, ...]
    years: tuple[int, ...]
    rates: tuple[tuple[float, ...], ...]

    @classmethod
    def of(cls, base_year: int, ages: ArrayLike, years: ArrayLike, rates: ArrayLike) -> Self:
        given = checks.floats("the rate", rates)
        allowed = Text(
            f"a decimal within ±{_MOST_IMPROVEMENT} (write 1% as 0.01)",
            f"絶対値が{_MOST_IMPROVEMENT}未満の小数（1%なら 0.01）",
        )
        checks.require("the rate", given, np.abs(given) < _MOST_IMPROVEMENT, allowed)
        rows = tuple(map(tuple, given.tolist()))
        return cls(base_year, tuple(np.asarray(ages).tolist()), tuple(np.asarray(years).tolist()), rows)

    def factors(self, ages: Floats, years: NDArray[np.int64]) -> Floats:
        """For each age, its death rate in the year beside it over that in the base year."""
        span = np.arange(min(years.min(), self.base_year), max(years.max(), self.base_year) + 1)
        at_ages = np.array([np.interp(ages, self.ages, row) for row in self.rates])
        by_age_and_year = np.array([np.interp(span, self.years, column) for column in at_ages.T])
        running = np.cumsum(np.log1p(-by_age_and_year), axis=1)
        return np.asarray(np.exp(running[np.arange(len(ages)), years - span[0]] - running[:, self.base_year - span[0]]))
