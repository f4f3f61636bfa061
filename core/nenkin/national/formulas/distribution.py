"""The spread of pay and of pensioners' incomes, for reforms whose cost the mean does not tell.

Amounts are multiples of the model household's wage: men's mean pay with bonuses, after the caps. The spread is taken to
be the same in every year. Results by sex have men first.
"""

from functools import cache

import numpy as np

from nenkin.checks import Floats, Numbers
from nenkin.national.formulas.progressive import JAPANESE_BEND_POINTS, bent, clawback
from nenkin.words import Choices

BENEFIT_FORMULAS = Choices(
    "benefit_formula",
    {
        "proportional": ("報酬比例", "現行"),
        "bend_points": ("ベンドポイント", "ベンドポイント方式"),
        "us": ("米国方式",),
    },
)

# Mean standard monthly remuneration in September 2021, and its cap (MHLW, 厚生年金保険 業態別・規模別適用状況調).
_MEAN_OF_MEN, _MEAN_OF_WOMEN, _MEAN_OF_ALL, _CAP = 354_678, 246_451, 312_822, 650_000
AVERAGE_PAY = _MEAN_OF_ALL / _MEAN_OF_MEN
"""The mean of all members, on which the bend points stand."""
BONUS = 0.25
"""Bonuses as a share of monthly pay: the model wage of 455,000 yen over men's monthly pay in 2024."""
PAY_SHAPE = 3.54
"""Monthly pay is log-logistic. Fitted to the 0.43 trillion yen that a 750,000 cap takes from 42 million members."""
INCOME_MEDIAN, INCOME_SHAPE = 0.29, 2.6
"""An assumption: a pensioner's whole income is log-logistic, and 1 in 100 has 1.7 times the model wage or more."""

_RANKS = (np.arange(4000) + 0.5) / 4000
_ODDS = _RANKS / (1 - _RANKS)


def capped_pay_ratio(cap_ratio: float) -> Floats:
    """By sex, mean pay if the monthly cap were `cap_ratio` times today's, over mean pay today."""
    pay = monthly_pay()
    ratio: Floats = np.minimum(pay, cap_ratio).mean(axis=1) / np.minimum(pay, 1).mean(axis=1)
    return (ratio + BONUS) / (1 + BONUS)


def proportional_pension(pay: Numbers, formula: str, basic: Numbers, accrual: Numbers) -> Floats:
    """The upper tier that forty years on `pay` earn, where today's law gives `basic` and `accrual` × pay.

    `bend_points` bends the upper tier alone, and leaves a member on average pay as well off as today. `us` takes the
    American rates as they are, for both tiers together, so the upper tier is what they give above the basic pension.
    """
    pay = np.asarray(pay)
    if BENEFIT_FORMULAS.parse(formula) == "proportional":
        return accrual * pay
    first, second = JAPANESE_BEND_POINTS
    whole = AVERAGE_PAY * bent(pay / AVERAGE_PAY, first, second)
    if BENEFIT_FORMULAS.parse(formula) == "us":
        return np.maximum(whole - basic, 0)
    return accrual * whole / bent(np.ones(()), first, second)


def formula_ratio(formula: str, basic: float, accrual: float, cap_ratio: float = 1.0) -> Floats:
    """By sex, the mean upper tier under `formula` over that under today's, if everyone keeps their rank for life."""
    pay = np.minimum(monthly_pay(), cap_ratio) * _CAP / _MEAN_OF_MEN
    return np.asarray(proportional_pension(pay, formula, basic, accrual).mean(axis=1) / (accrual * pay.mean(axis=1)))


def clawed_back_share(threshold: float, rate: float, basic: float) -> float:
    """The share of old-age basic pensions of `basic` each that a clawback takes."""
    incomes = INCOME_MEDIAN * _ODDS ** (1 / INCOME_SHAPE)
    return float(np.mean(clawback(incomes, basic, threshold, rate)) / basic)


@cache
def monthly_pay() -> Floats:
    """Equally likely monthly pays before the cap, as [sex, rank] and as multiples of the cap."""
    spread = _ODDS ** (1 / PAY_SHAPE)
    means = np.array([[_MEAN_OF_MEN], [_MEAN_OF_WOMEN]]) / _CAP
    medians = means.copy()
    for _ in range(20):  # Find the medians at which capped pay has the published means.
        medians *= means / np.minimum(medians * spread, 1).mean(axis=1, keepdims=True)
    return np.asarray(medians * spread)
