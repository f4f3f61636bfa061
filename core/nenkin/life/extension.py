"""Carrying a life table on past its last printed age (高齢部の補外)."""

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import InputError
from nenkin.life.tables import LifeTable

LAST_EXTENDED_AGE = 130
_YOUNGEST_LAST_AGE = 80
_FITTED_AGES = 15
# The odds of dying rise by about a tenth for each year of old age. The bounds tame a few noisy rates.
_SLOPES = (0.02, 0.2)


def can_extend(first_age: int, rates: Floats) -> bool:
    reaches_old_age = _YOUNGEST_LAST_AGE <= first_age + len(rates) <= LAST_EXTENDED_AGE
    return reaches_old_age and int(np.count_nonzero(rates[-_FITTED_AGES:])) >= 2


def extended(first_age: int, rates: Floats, expectation: tuple[int, float] | None, radix: float) -> LifeTable:
    """The table of `rates`, followed by rates whose log-odds rise along the straight line fitted to the last of them.

    With an `expectation`, which is an age and its printed e(x), the line is moved up or down until it gives that.
    """
    ages = first_age + np.arange(len(rates))
    if not can_extend(first_age, rates):
        raise InputError(
            f"extend needs a table that reaches age {_YOUNGEST_LAST_AGE} but not {LAST_EXTENDED_AGE}, "
            "with at least two rates between 0 and 1.",
            f"extend（延長）には、最終年齢が{_YOUNGEST_LAST_AGE}歳以上{LAST_EXTENDED_AGE}歳未満で、"
            "0と1の間の死亡率が2つ以上ある生命表が必要です。",
        )
    fitted = (rates > 0) & (ages > ages[-1] - _FITTED_AGES)
    log_odds = np.log(rates[fitted] / (1 - rates[fitted]))
    slope = np.clip(np.polyfit(ages[fitted], log_odds, 1)[0], *_SLOPES)
    trend = log_odds.mean() + slope * (np.arange(ages[-1] + 1, LAST_EXTENDED_AGE) - ages[fitted].mean())

    def moved(by: float) -> LifeTable:
        return LifeTable.from_qx(first_age, [*rates, *(1 / (1 + np.exp(-trend - by))), 1], radix=radix)

    if expectation is None:
        return moved(0)
    # Bisection, since the expectation falls as the line rises. Importing scipy for it would slow a cell's first call.
    age, printed = expectation
    low, high = -3.0, 3.0
    for _ in range(40):
        middle = (low + high) / 2
        alive = moved(middle).lx[age - first_age :]
        is_too_long = len(alive) > 1 and alive.sum() / alive[0] - 0.5 > printed
        low, high = (middle, high) if is_too_long else (low, middle)
    return moved(low)
