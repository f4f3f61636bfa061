"""Curves that Takayama and Shiohama fix by conditions: the subsidy's quadratic and the logistic of past service.

Both describe present values, year by year.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import polynomial

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import NoAnswerError
from nenkin.language import Text
from nenkin.results import Column, ResultTable

PAST_SERVICE_YEARS = 80
_MOST_YEARS = 1000
_FASTEST = 40.0
"""The highest rate r that is tried for the logistic."""


@dataclass(frozen=True, eq=False)
class Quadratic:
    """a + b·x + c·x² for x = 1 … `years` (sections 2.3.1 and 2.3.2)."""

    coefficients: Floats
    years: int

    @classmethod
    def through(cls, early: float, last: float, total: float, years: float, early_year: float = 1) -> "Quadratic":
        """The curve that is `early` in year `early_year` and `last` in its last year, and adds up to `total`."""
        count = int(checks.whole("years", years, 3, _MOST_YEARS))
        known = int(checks.whole("early_year", early_year, 1, count - 1))
        given = {"early": early, "last": last, "total": total}
        targets = [checks.not_negative(name, value) for name, value in given.items()]
        terms = polynomial.polyvander(np.arange(1.0, count + 1), 2)
        conditions = np.array([terms[known - 1], terms[-1], terms.sum(axis=0)])
        # The three conditions say the same thing twice when the known year lies a third of the way along.
        if 3 * known != count + 1:
            curve = cls(np.linalg.solve(conditions, targets).astype(np.float64), count)
            if curve.values.min() >= -1e-9 * total:
                return curve
        raise NoAnswerError(
            f"No single curve that stays at or above 0 goes from {early:.6g} to {last:.6g} "
            f"and adds up to {total:.6g} in {count} years.",
            f"{early:.6g} から {last:.6g} に至り、{count}年間の合計が {total:.6g} になる非負の2次曲線は定まりません。",
        )

    @property
    def values(self) -> Floats:
        return np.asarray(polynomial.polyval(np.arange(1.0, self.years + 1), self.coefficients))

    def table(self) -> ResultTable:
        return ResultTable(
            Column("term", Text("Term", "係数"), ["a", "b", "c"]),
            Column("value", Text("Value", "値"), self.coefficients),
        )


def logistic(first: float, rate: float, years: int = PAST_SERVICE_YEARS) -> Floats:
    """K / (1 + r·exp(r·t)) for t = 0 … `years`, with K such that it starts at `first`: equations (3) and (4)."""
    fading = np.exp(-rate * np.arange(years + 1.0))
    return np.asarray(first * (1 + rate) * fading / (fading + rate))


def logistic_rate(
    first: float, total: float, years: float = PAST_SERVICE_YEARS, ceiling: Floats | None = None
) -> float:
    """The r at which the logistic adds up to `total`. Past service can't exceed the year's whole flow, `ceiling`."""
    from scipy.optimize import brentq

    checks.positive("first", first)
    checks.positive("total", total)
    count = int(checks.whole("years", years, 1, _MOST_YEARS))

    def summed(rate: float) -> float:
        return float(np.minimum(logistic(first, rate, count), np.inf if ceiling is None else ceiling).sum())

    least, most = summed(_FASTEST), summed(0.0)
    if not least < total < most:
        raise NoAnswerError(
            f"No rate gives a past-service value of {total:.6g}; it must lie between {least:.6g} and {most:.6g}.",
            f"過去分の現在価値 {total:.6g} を与える r はありません。{least:.6g} と {most:.6g} の間の値が必要です。",
        )
    return float(brentq(lambda rate: summed(rate) - total, 0.0, _FASTEST, xtol=1e-15))
