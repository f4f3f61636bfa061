"""Two ways to give less to high incomes: America's bend points and Canada's clawback."""

import numpy as np
from numpy.typing import ArrayLike

from nenkin import checks
from nenkin.checks import Floats, Numbers
from nenkin.language import Text
from nenkin.national.formulas.united_states_law import US_LAW

JAPANESE_BEND_POINTS = (0.22, 1.33)
"""Multiples of the average wage, after Yamamoto and Noguchi, 保険数理モデルを用いた年金制度改革案の提示."""


def bent(pay: Floats, first: Numbers, second: Numbers) -> Floats:
    """90% of pay up to the first bend point, 32% up to the second and 15% beyond."""
    low, middle, high = US_LAW.formula.rates
    return high * pay + (middle - high) * np.minimum(pay, second) + (low - middle) * np.minimum(pay, first)


def bend_point_pension(
    pay: ArrayLike,
    average_pay: ArrayLike,
    first_bend: ArrayLike = JAPANESE_BEND_POINTS[0],
    second_bend: ArrayLike = JAPANESE_BEND_POINTS[1],
) -> Numbers:
    """The US formula (ベンドポイント方式) on any pay, with bend points at multiples of `average_pay`."""
    pays, average = checks.not_negative("pay", pay), checks.positive("average_pay", average_pay)
    first, second = checks.between("first_bend", first_bend, 0, 10), checks.between("second_bend", second_bend, 0, 10)
    checks.common_shape(pay=pays, average_pay=average, first_bend=first, second_bend=second)
    checks.require("second_bend", second, second >= first, Text("no less than first_bend", "first_bend 以上の値"))
    return checks.unwrap(bent(pays, first * average, second * average))


def clawback(income: ArrayLike, benefit: ArrayLike, threshold: ArrayLike, rate: ArrayLike) -> Numbers:
    """The amount taken back (クローバック): `rate` of income above the threshold, and at most the whole benefit.

    `income` includes the benefit, as it does for Canada's Old Age Security.
    """
    incomes, benefits = checks.floats("income", income), checks.not_negative("benefit", benefit)
    thresholds, rates = checks.not_negative("threshold", threshold), checks.floats("rate", rate)
    as_decimal = Text("a decimal from 0 to 1 (write 15% as 0.15)", "0以上1以下の小数（15%なら 0.15）")
    checks.require("rate", rates, (rates >= 0) & (rates <= 1), as_decimal)
    checks.common_shape(income=incomes, benefit=benefits, threshold=thresholds, rate=rates)
    return checks.unwrap(np.minimum(rates * np.maximum(incomes - thresholds, 0), benefits))
