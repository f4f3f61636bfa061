"""Arrays of [sex, year, age], men first, in which age is the age at the end of the fiscal year."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nenkin.checks import Floats
from nenkin.national.formulas.statute import (
    COMPULSORY_END_AGE,
    COMPULSORY_FROM_AGE,
)

COHORT_AGES = np.arange(115)
TRILLION = 1e12


def aged(first: int, last: int) -> NDArray[np.bool_]:
    """A mask for the ages from `first` to `last`, inclusive."""
    return np.isin(COHORT_AGES, range(first, last + 1))


COMPULSORY = aged(COMPULSORY_FROM_AGE, COMPULSORY_END_AGE - 1)
"""The ages at which everyone must be insured (強制加入)."""


def last_year(values: Floats) -> Floats:
    """Each cohort's values a year earlier. The opening year has no year before it, and repeats its own age profile."""
    before = np.zeros_like(values)
    before[..., 1:, 1:] = values[..., :-1, :-1]
    before[..., 0, 1:] = values[..., 0, :-1]
    return before


def during_year(year_end: Floats) -> Floats:
    """The mean of each cohort's opening and closing numbers."""
    return (last_year(year_end) + year_end) / 2


def of_spouse(pair: Floats) -> Floats:
    """Each one's spouse's values, where the first axis holds the two sexes or the two members of a couple."""
    one, other = pair
    return np.array([other, one])


def yearly(values: Floats) -> Floats:
    """Totals by year."""
    totals: Floats = values.sum(axis=(0, 2))
    return totals


def carried(opening: Floats, survival: Floats, additions: ArrayLike) -> Floats:
    """A stock rolled forward from `opening` [sex, age]: S(y, x) = S(y−1, x−1) · survival(y, x) + additions(y, x)."""
    stock: Floats = np.zeros(survival.shape) + np.asarray(additions)
    stock[:, 0] = opening
    for row in range(1, stock.shape[1]):
        stock[:, row, 1:] += stock[:, row - 1, :-1] * survival[:, row, 1:]
    return stock


def share(part: Floats, whole: Floats, otherwise: float = 0.0) -> Floats:
    """`part` over `whole`, and `otherwise` where there is no whole."""
    part, whole = np.broadcast_arrays(part, whole)
    shares: Floats = np.divide(part, whole, out=np.full(whole.shape, otherwise), where=whole > 0)
    return shares
