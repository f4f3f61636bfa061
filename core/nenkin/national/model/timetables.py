"""What the law, as a scenario amends it, lays down for each year or year of birth."""

import numpy as np
from numpy.typing import ArrayLike

from nenkin.checks import Floats
from nenkin.national.model.cohorts import COHORT_AGES
from nenkin.national.model.scenario import Scenario
from nenkin.national.slide.indexation import LAST_WAGE_AGE

STATUTORY_AGE = 65
STATUTORY_YEARS = 40
# 厚生年金保険法附則第8条の2 and 平成6年改正法附則第19条: the first men whose special pension (特別支給) starts at 61.
# It then starts a year later for every two years of birth. Women follow five years behind.
_FIRST_BORN_AT_61 = {"flat": 1941, "proportional": 1953}
_WOMEN_LAG = 5
# 厚生年金保険法第43条の2: pay after tax is taken as 0.910 of pay, less the employee's half of the premium.
_AFTER_TAX = 0.910


def pension_age(scenario: Scenario, birth_year: ArrayLike, part: str = "basic", sex: str = "male") -> Floats:
    """The age (支給開始年齢) from which the `basic`, `proportional` or special `flat` pension is paid.

    A rise of one year every n years moves n − 1 years of birth at a time, as the law's own timetable does.
    A lower age applies at once.
    """
    born = np.asarray(birth_year, dtype=np.float64)
    legal = np.full(born.shape, float(STATUTORY_AGE))
    if part in _FIRST_BORN_AT_61:
        first = _FIRST_BORN_AT_61[part] + _WOMEN_LAG * (sex == "female")
        legal = np.clip(61 + (born - first) // 2, 60, STATUTORY_AGE)
    target, start = scenario.pension_age, scenario.pension_age_from
    if target < STATUTORY_AGE:
        return np.where(born + target >= start, np.minimum(legal, target), legal)
    steps = (born + legal - start) // (scenario.pension_age_pace - 1) + 1
    return np.asarray(legal + np.clip(steps, 0, target - STATUTORY_AGE))


def last_wage_ages(scenario: Scenario, years: ArrayLike) -> Floats:
    """The oldest age at which pensions still follow wages in each year: 67, and as much later as the pension age is."""
    delays = np.maximum(pension_age(scenario, np.asarray(years)[:, np.newaxis] - COHORT_AGES) - STATUTORY_AGE, 0)
    return np.asarray((LAST_WAGE_AGE + delays >= COHORT_AGES).sum(axis=1) - 1.0)


def contribution_years(scenario: Scenario, birth_year: ArrayLike) -> Floats:
    """The years from age 20 that count for the basic pension (拠出期間): one more for every two years of birth."""
    start = max(scenario.law["benefits"]["longer_contributions_from"], scenario.first_reform_year)
    steps = (np.asarray(birth_year, dtype=np.float64) + 60 - start) // 2 + 1
    return np.asarray(STATUTORY_YEARS + np.clip(steps, 0, scenario.basic_years - STATUTORY_YEARS))


def premium_rates(scenario: Scenario, years: ArrayLike) -> Floats:
    """The employees' premium rate (保険料率) that each year reaches in September."""
    law, years = scenario.law["premiums"], np.asarray(years)
    final = scenario.premium_rate or law["rate"]
    if "yearly_rise" not in law:
        return np.where(years >= scenario.first_reform_year, final, law["rate"])
    ladder = law["first_rate"] + law["yearly_rise"] * np.maximum(years - scenario.law["opening_year"] + 1, 0)
    return np.asarray(np.where(years < scenario.law["opening_year"], ladder, np.minimum(ladder, final)))


def national_premiums(scenario: Scenario, years: ArrayLike) -> tuple[Floats, int]:
    """The National Pension premium in yen a month, and the year after which wages still have to revise it."""
    law, years, final = scenario.law["premiums"], np.asarray(years), scenario.final_national_premium
    if "national_rise" in law:
        ladder = law["first_national"] + law["national_rise"] * (years - scenario.law["opening_year"])
        return np.minimum(ladder, final), law["national_from"]
    change = np.where(years >= scenario.first_reform_year, final / law["statutory_national"], 1.0)
    return np.interp(years, law["national_years"], law["national"]) * change, law["national_years"][-1]


def take_home_share(scenario: Scenario, years: ArrayLike) -> Floats:
    """Pay after tax and pension premiums, as a share of pay (可処分所得割合)."""
    return _AFTER_TAX - premium_rates(scenario, years) / 2


def subsidy_shares(scenario: Scenario, years: ArrayLike) -> Floats:
    """The state's share of the basic-pension levy (国庫負担割合)."""
    law, years = scenario.law["subsidy"], np.asarray(years)
    legal: Floats = np.interp(years, law["years"], law["share"])
    if scenario.subsidy_share is None:
        return legal
    return np.where(years >= scenario.first_reform_year, scenario.subsidy_share, legal)


def pay_caps(scenario: Scenario, years: ArrayLike) -> Floats:
    """The cap on monthly pay that each year reaches in September, at today's wage level."""
    years, today = np.asarray(years), float(scenario.law["benefits"]["pay_cap"])
    if scenario.pay_cap is None and scenario.act_2025:
        act = scenario.law["act_2025"]
        return np.asarray(np.interp(years, act["pay_cap_years"], act["pay_caps"], left=today))
    return np.where(years >= scenario.first_reform_year, scenario.pay_cap or today, today)


def earnings_test_thresholds(scenario: Scenario, years: ArrayLike) -> Floats:
    """The monthly pay and pension above which a pension is withheld from age 65. Without a test it is infinite."""
    today = float(scenario.law["benefits"]["earnings_test_threshold"])
    start, threshold = scenario.first_reform_year, scenario.earnings_test_threshold
    thresholds = np.full(np.shape(years), today)
    if scenario.act_2025:
        act = scenario.law["act_2025"]
        thresholds[np.asarray(years) >= act["earnings_test_from"]] = act["earnings_test_threshold"]
    if threshold or not scenario.earnings_test:
        thresholds[np.asarray(years) >= start] = threshold if scenario.earnings_test else np.inf
    return thresholds
