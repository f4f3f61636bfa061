"""The law that a career meets on any scenario: grades of pay, the earnings test, and early and late claiming."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nenkin import checks
from nenkin.checks import Floats, Numbers
from nenkin.data import from_table, parameters
from nenkin.language import Text
from nenkin.national.formulas.statute import (
    STATUTORY_AGE,
)

FIRST_BIRTH_YEAR, LAST_BIRTH_YEAR = 1941, 2060
"""A year of birth runs from 2 April to 1 April. Those born earlier had other claiming factors and shorter careers."""


class RemunerationLaw(NamedTuple):
    grades: Sequence[float]
    cap: float
    bonus_cap: float
    bonuses_from: int
    earlier_accrual_rate: float
    earlier_accrual_rates_by_birth: Mapping[int, float]


class EarningsTestLaw(NamedTuple):
    withheld_share: float
    threshold_under_65: float
    one_threshold_from: int


class ClaimingLaw(NamedTuple):
    late: float
    early: float
    earlier_reduction: float
    lower_reduction_born_from: int
    least_years_late: int
    most_years_early: int
    most_years_late: int
    earlier_most_years_late: int
    longer_deferral_born_from: int


class PastPremiumRates(NamedTuple):
    dates: Sequence[float]
    rates: Sequence[float]


class PastSeries(NamedTuple):
    years: Sequence[int]
    values: Sequence[float]


class HouseholdLaw(NamedTuple):
    """The layout of `data/household.toml`, which explains each figure."""

    remuneration: RemunerationLaw
    earnings_test: EarningsTestLaw
    claiming: ClaimingLaw
    premium_rates: PastPremiumRates
    history: Mapping[str, PastSeries]


HOUSEHOLD_LAW = from_table(HouseholdLaw, parameters("household"))


def monthly_yen(name: str, amount: ArrayLike) -> Floats:
    """`amount` as monthly yen. A figure above 0 but so small that it must be in thousands is refused."""
    amounts = checks.between(name, amount, 0, 1e8)
    in_yen = Text("0, or yen a month (write 300,000, not 30 or 300)", "0 または円単位の月額（30万円なら 300000）")
    checks.require(name, amounts, (amounts == 0) | (amounts >= 5000), in_yen)
    return amounts


def standard_pay(pay: ArrayLike, pay_cap: ArrayLike | None = None) -> Numbers:
    """Standard monthly remuneration (標準報酬月額): the grade in which `pay` falls, up to the cap."""
    pays = monthly_yen("pay", pay)
    caps = checks.between("pay_cap", HOUSEHOLD_LAW.remuneration.cap if pay_cap is None else pay_cap, 1e5, 1e8)
    checks.common_shape(pay=pays, pay_cap=caps)
    return checks.unwrap(np.minimum(graded(pays), caps))


def graded(pay: Floats) -> Floats:
    """The grade of `pay` before any cap. Above the highest grade there is, pay counts as it is."""
    grades = np.array(HOUSEHOLD_LAW.remuneration.grades, dtype=np.float64)
    in_grade = grades[np.searchsorted((grades[:-1] + grades[1:]) / 2, pay, side="right")]
    return np.where((pay > 0) & (pay <= grades[-1]), in_grade, pay)


def grade_pay(grade: ArrayLike) -> Numbers:
    """The standard monthly remuneration of a grade (等級) from 1 to 32, or of one that a higher cap would add."""
    grades = HOUSEHOLD_LAW.remuneration.grades
    return checks.unwrap(np.array(grades)[checks.whole("grade", grade, 1, len(grades)) - 1])


def claiming_factor(
    age: ArrayLike,
    birth_year: ArrayLike = HOUSEHOLD_LAW.claiming.lower_reduction_born_from,
    pension_age: ArrayLike = STATUTORY_AGE,
) -> Numbers:
    """The pension of one who claims at `age` (繰上げ・繰下げ), over that at the pension age, by whole months.

    A claim within a year after the pension age is no deferral: the pension is paid from that age, with no increase.
    """
    ages, normal = checks.floats("age", age), checks.between("pension_age", pension_age, 60, 80)
    born = checks.whole("birth_year", birth_year, FIRST_BIRTH_YEAR, 2200)
    checks.common_shape(age=ages, birth_year=born, pension_age=normal)
    allowed = Text(
        "from 5 years before the pension age to 10 years after it (5 if born before FY1952, or under the law of 2004)",
        "支給開始年齢の5年前から10年後（1951年度以前の生まれと2004年の制度では5年後）までの年齢",
    )
    law = HOUSEHOLD_LAW.claiming
    latest = normal + np.where(born >= law.longer_deferral_born_from, law.most_years_late, law.earlier_most_years_late)
    checks.require("age", ages, (ages >= normal - law.most_years_early) & (ages <= latest), allowed)
    early = np.where(born >= law.lower_reduction_born_from, law.early, law.earlier_reduction)
    months = np.floor((ages - normal) * 12 + 0.05)  # 65.58 is 65 years and 7 months.
    months = np.where(months < 12 * law.least_years_late, np.minimum(months, 0), months)
    return checks.unwrap(np.round(1 + months * np.where(months < 0, early, law.late), 3))
