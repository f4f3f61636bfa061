"""What the law, as a scenario amends it, lays down for each year or year of birth."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from nenkin.checks import Floats
from nenkin.national.formulas.statute import (
    COMPULSORY_END_AGE,
    STATUTE,
    STATUTORY_AGE,
    STATUTORY_YEARS,
)
from nenkin.national.model.cohorts import COHORT_AGES
from nenkin.national.model.scenario import Scenario
from nenkin.national.slide.indexation import LAST_WAGE_AGE


def pension_age(scenario: Scenario, birth_year: ArrayLike, part: str = "basic", sex: str = "male") -> Floats:
    """The age (支給開始年齢) from which the `basic`, `proportional` or special `flat` pension is paid.

    A rise of one year every n years moves n − 1 years of birth at a time, as the law's own timetable does.
    A lower age applies at once.
    """
    born = np.asarray(birth_year, dtype=np.float64)
    legal = np.full(born.shape, float(STATUTORY_AGE))
    special = STATUTE.special_pension
    if part in special.raised_from:
        first_raised = special.raised_from[part] + (special.women_later_by if sex == "female" else 0)
        rises = (born - first_raised) // special.birth_years_a_step + 1
        legal = np.clip(special.first_age + rises, special.first_age, STATUTORY_AGE)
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
    start = max(scenario.law.benefits.longer_contributions_from, scenario.first_reform_year)
    steps = (np.asarray(birth_year, dtype=np.float64) + COMPULSORY_END_AGE - start) // 2 + 1
    return np.asarray(STATUTORY_YEARS + np.clip(steps, 0, scenario.basic_years - STATUTORY_YEARS))


def premium_rates(scenario: Scenario, years: ArrayLike) -> Floats:
    """The employees' premium rate (保険料率) that each year reaches in September."""
    law, years = scenario.law.premiums, np.asarray(years)
    final, opening_year = scenario.premium_rate or law.rate, scenario.law.opening_year
    if law.ladder is None:
        return np.where(years >= scenario.first_reform_year, final, law.rate)
    rising = law.ladder.first_rate + law.ladder.yearly_rise * np.maximum(years - opening_year + 1, 0)
    return np.asarray(np.where(years < opening_year, rising, np.minimum(rising, final)))


def national_premiums(scenario: Scenario, years: ArrayLike) -> Floats:
    """The National Pension premium in yen a month. After `last_unrevised_year`, wages still have to revise it."""
    law, years, final = scenario.law.premiums, np.asarray(years), scenario.final_national_premium
    if law.ladder:
        rising = law.ladder.first_national + law.ladder.national_rise * (years - scenario.law.opening_year)
        return np.asarray(np.minimum(rising, final))
    change = np.where(years >= scenario.first_reform_year, final / law.statutory_national, 1.0)
    return _by_year(law.national, years) * change


def last_unrevised_year(scenario: Scenario) -> int:
    """The last year whose National Pension premium the law gives in yen of that year."""
    law = scenario.law.premiums
    return law.ladder.national_unrevised_until if law.ladder else max(law.national)


def take_home_share(scenario: Scenario, years: ArrayLike) -> Floats:
    """Pay after tax and pension premiums, as a share of pay (可処分所得割合)."""
    return STATUTE.indexation.after_tax_share - premium_rates(scenario, years) / 2


def subsidy_shares(scenario: Scenario, years: ArrayLike) -> Floats:
    """The state's share of the basic-pension levy (国庫負担割合)."""
    years = np.asarray(years)
    legal = _by_year(scenario.law.subsidy_shares, years)
    if scenario.subsidy_share is None:
        return legal
    return np.where(years >= scenario.first_reform_year, scenario.subsidy_share, legal)


def pay_caps(scenario: Scenario, years: ArrayLike) -> Floats:
    """The cap on monthly pay that each year reaches in September, at today's wage level."""
    years, today = np.asarray(years), float(scenario.law.benefits.pay_cap)
    if scenario.pay_cap is None and (act := scenario.enacted_2025):
        return _by_year(act.pay_caps, years, before=today)
    return np.where(years >= scenario.first_reform_year, scenario.pay_cap or today, today)


def earnings_test_thresholds(scenario: Scenario, years: ArrayLike) -> Floats:
    """The monthly pay and pension above which a pension is withheld from age 65. Without a test it is infinite."""
    today = float(scenario.law.benefits.earnings_test_threshold)
    start, threshold = scenario.first_reform_year, scenario.earnings_test_threshold
    thresholds = np.full(np.shape(years), today)
    if act := scenario.enacted_2025:
        thresholds[np.asarray(years) >= act.earnings_test_from] = act.earnings_test_threshold
    if threshold or not scenario.earnings_test:
        thresholds[np.asarray(years) >= start] = threshold if scenario.earnings_test else np.inf
    return thresholds


def _by_year(listed: Mapping[int, float], years: ArrayLike, before: float | None = None) -> Floats:
    """The `listed` values in `years`. The last holds from then on; earlier years take `before`, or else the first."""
    return np.asarray(np.interp(np.asarray(years), list(listed), list(listed.values()), left=before))
