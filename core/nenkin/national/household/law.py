"""The rules that need no scenario: grades of pay, and early and late claiming."""

import numpy as np
from numpy.typing import ArrayLike

from nenkin import checks
from nenkin.checks import Floats, Numbers
from nenkin.data import parameters
from nenkin.language import Text

FIRST_BIRTH_YEAR, LAST_BIRTH_YEAR = 1941, 2060
"""A year of birth runs from 2 April to 1 April. Those born earlier had other claiming factors and shorter careers."""
EARLIEST_CLAIM = 5
"""Years before the pension age."""
_LOWER_REDUCTION_FROM, _TEN_YEARS_DEFERRAL_FROM = 1962, 1952


def monthly_yen(name: str, amount: ArrayLike) -> Floats:
    """Pay of nothing, or of a size that can only be yen a month."""
    amounts = checks.between(name, amount, 0, 1e8)
    in_yen = Text("0, or yen a month (write 300,000, not 30 or 300)", "0 または円単位の月額（30万円なら 300000）")
    checks.require(name, amounts, (amounts == 0) | (amounts >= 5000), in_yen)
    return amounts


def standard_pay(pay: ArrayLike, pay_cap: ArrayLike | None = None) -> Numbers:
    """Standard monthly remuneration (標準報酬月額): the grade in which `pay` falls, up to the cap."""
    law = parameters("household")["remuneration"]
    pays, caps = (
        monthly_yen("pay", pay),
        checks.between("pay_cap", law["cap"] if pay_cap is None else pay_cap, 1e5, 1e8),
    )
    checks.common_shape(pay=pays, pay_cap=caps)
    return checks.unwrap(np.minimum(graded(pays), caps))


def graded(pay: Floats) -> Floats:
    """The grade of `pay` before any cap. Above the highest grade there is, pay counts as it is."""
    grades = np.array(parameters("household")["remuneration"]["grades"], dtype=np.float64)
    in_grade = grades[np.searchsorted((grades[:-1] + grades[1:]) / 2, pay, side="right")]
    return np.where((pay > 0) & (pay <= grades[-1]), in_grade, pay)


def grade_pay(grade: ArrayLike) -> Numbers:
    """The standard monthly remuneration of a grade (等級) from 1 to 32, or of one that a higher cap would add."""
    grades = parameters("household")["remuneration"]["grades"]
    return checks.unwrap(np.array(grades)[checks.whole("grade", grade, 1, len(grades)) - 1])


def claiming_factor(
    age: ArrayLike, birth_year: ArrayLike = _LOWER_REDUCTION_FROM, pension_age: ArrayLike = 65
) -> Numbers:
    """The pension of one who claims at `age` (繰上げ・繰下げ), over that at the pension age, by whole months."""
    ages, normal = checks.floats("age", age), checks.between("pension_age", pension_age, 60, 80)
    born = checks.whole("birth_year", birth_year, FIRST_BIRTH_YEAR, 2200)
    checks.common_shape(age=ages, birth_year=born, pension_age=normal)
    allowed = Text(
        "from 5 years before the pension age to 10 years after it (5 if born before FY1952, or under the law of 2004)",
        "支給開始年齢の5年前から10年後（1951年度以前の生まれと2004年の制度では5年後）までの年齢",
    )
    latest = normal + np.where(born >= _TEN_YEARS_DEFERRAL_FROM, 10, 5)
    checks.require("age", ages, (ages >= normal - EARLIEST_CLAIM) & (ages <= latest), allowed)
    rates = parameters("household")["claiming"]
    early = np.where(born >= _LOWER_REDUCTION_FROM, rates["early"], rates["early_until_1961"])
    months = np.floor((ages - normal) * 12 + 0.05)  # 65.58 is 65 years and 7 months.
    return checks.unwrap(np.round(1 + months * np.where(months < 0, early, rates["late"]), 3))
