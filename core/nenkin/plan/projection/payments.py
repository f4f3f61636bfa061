"""Expected payments, month by month from the valuation date."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from nenkin.checks import Floats
from nenkin.life.interest import YieldCurve, discount

Months: TypeAlias = NDArray[np.int64]
RateOrCurve: TypeAlias = float | YieldCurve

HORIZON_YEARS = 160
HORIZON_MONTHS = 12 * HORIZON_YEARS


@lru_cache(maxsize=32)
def discounts(interest: RateOrCurve) -> Floats:
    """v^t at each month."""
    return discount(interest, np.arange(HORIZON_MONTHS + 1) / 12)


@dataclass(frozen=True, eq=False)
class MonthlyPayments:
    """Amounts paid as each month opens and as it closes.

    The two differ only in the year they count in: a lump sum on 31 March belongs to one year, and a pension paid in
    advance on 1 April to the next, although both are discounted alike.
    """

    opening: Floats = field(default_factory=lambda: np.zeros(HORIZON_MONTHS))
    closing: Floats = field(default_factory=lambda: np.zeros(HORIZON_MONTHS))

    @classmethod
    def on_leaving(cls, when: Months, amounts: Floats) -> Self:
        """Lump sums of those who leave after `when` months."""
        paid = sums(when, amounts, HORIZON_MONTHS + 1)
        return cls(np.pad(paid[:1], (0, HORIZON_MONTHS - 1)), paid[1:])

    def __add__(self, other: "MonthlyPayments") -> "MonthlyPayments":
        return MonthlyPayments(self.opening + other.opening, self.closing + other.closing)

    def yearly(self) -> Floats:
        return self.yearly_values(0.0)

    def yearly_values(self, interest: RateOrCurve) -> Floats:
        """The present value of each year's payments."""
        factors = discounts(interest)
        return np.asarray(
            (self.opening * factors[:-1] + self.closing * factors[1:]).reshape(HORIZON_YEARS, 12).sum(axis=1)
        )

    def value(self, interest: RateOrCurve) -> float:
        return float(self.yearly_values(interest).sum())

    def at_year_ends(self, interest: float) -> Floats:
        """Each year's payments with interest to the end of that year."""
        return np.asarray(self.yearly_values(interest) / discounts(interest)[12::12])

    def duration(self, interest: RateOrCurve) -> float:
        """Macaulay's duration (デュレーション), or 0 if nothing is paid."""
        times = np.arange(HORIZON_MONTHS + 1) / 12
        value = self.value(interest)
        return (
            MonthlyPayments(self.opening * times[:-1], self.closing * times[1:]).value(interest) / value
            if value
            else 0.0
        )


def sums(groups: Months, amounts: Floats, count: int = 0) -> Floats:
    """The total of `amounts` in each of at least `count` groups."""
    return np.asarray(np.bincount(groups.ravel(), amounts.ravel(), count), dtype=np.float64)


def ratio(top: Floats | Months | float, bottom: Floats | Months | float, otherwise: float = 0.0) -> Floats:
    """`top / bottom`, or `otherwise` where `bottom` is 0."""
    shape = np.broadcast_shapes(np.shape(top), np.shape(bottom))
    return np.asarray(np.divide(top, bottom, out=np.full(shape, float(otherwise)), where=np.asarray(bottom) != 0))
