"""Japan's mortality by calendar year, as assumed in the 2024 valuation of the public pension (財政検証).

A Lee-Carter model with several terms: log μ(x, t) = a(x) + Σ k_j(t) · b_j(x). The age curves a and b_j are splines.
"""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from nenkin.checks import Floats
from nenkin.data import parameters
from nenkin.life.sexes import SEXES
from nenkin.splines import spline_weights
from nenkin.words import Choices

LAST_AGE = 114
FIRST_FITTED_YEAR, LAST_FITTED_YEAR = 2015, 2070
VARIANTS = Choices("variant", {"low": ("低位",), "medium": ("中位",), "high": ("高位",)})


def death_rates(sex: str, years: ArrayLike, variant: str = "medium") -> Floats:
    """q_x (死亡率) at exact ages, as [year, age 0..114]. Rates stand still before 2015 and after 2070."""
    return -np.expm1(-np.exp(log_hazards(sex, years, variant)))


def log_hazards(sex: str, years: ArrayLike, variant: str = "medium") -> Floats:
    """The logarithm of the force of mortality over each year of age, as [year, age]. `high` means more deaths."""
    rows = np.clip(np.atleast_1d(years), FIRST_FITTED_YEAR, LAST_FITTED_YEAR).astype(np.intp) - FIRST_FITTED_YEAR
    surface: Floats = _surface(SEXES.parse(sex), VARIANTS.parse(variant))[rows]
    return surface


@cache
def _surface(sex: str, variant: str) -> Floats:
    fit = parameters("mortality")
    years = np.arange(FIRST_FITTED_YEAR, LAST_FITTED_YEAR + 1)
    indices = np.column_stack([np.interp(years, fit["years"], k) for k in fit[sex][variant]])
    at_knots = fit[sex]["level"] + indices @ fit[sex]["shapes"]
    surface: Floats = at_knots @ spline_weights(fit["ages"], np.arange(LAST_AGE + 1)).T
    return surface
