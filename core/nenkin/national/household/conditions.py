"""A solved scenario as a household meets it: wages, premiums and pension levels in every year of every life.

The years before the scenario come from `data/household.toml`. After its horizon, the last year's growth goes on.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from nenkin.checks import Floats
from nenkin.errors import NoAnswerError
from nenkin.life.japan import LAST_AGE
from nenkin.life.sexes import SEXES
from nenkin.national.formulas.statute import STATUTORY_AGE
from nenkin.national.household.law import FIRST_BIRTH_YEAR, HOUSEHOLD_LAW, LAST_BIRTH_YEAR
from nenkin.national.model import timetables
from nenkin.national.model.projection import project
from nenkin.national.model.scenario import Scenario, as_scenario
from nenkin.national.model.summaries import model_wages
from nenkin.national.slide.indexation import LAST_WAGE_AGE, TIERS, a_year_older, age_columns

LIFETIME_YEARS = np.arange(FIRST_BIRTH_YEAR, LAST_BIRTH_YEAR + LAST_AGE + 1, dtype=np.int64)
"""Every year in which someone of any allowed year of birth can be alive."""


class SchemeConditions:
    """One scenario's series over LIFETIME_YEARS. Amounts are nominal yen.

    `wages` and `prices` are 1 in the base year, and lag as the model pension's do.
    """

    def __init__(self, scenario: Scenario) -> None:
        projection = project(scenario)
        self.scenario, self.model = scenario, scenario.law.model_household
        self._solution, economy = projection.solution, projection.economy
        self.base_year = self._solution.rules.base_year
        self._rows = np.clip(LIFETIME_YEARS - projection.years[0], 0, len(projection.years) - 1)
        """For each of LIFETIME_YEARS, the row of the nearest projected year."""

        self.wages = self._index("wages", 1 + economy.wage_growth(LIFETIME_YEARS - self.model.lag))
        self.prices = self._index("prices", economy.at(economy.cpi, LIFETIME_YEARS - self.model.lag))
        gross, net = model_wages(projection.basis, economy, self._solution)
        self.net_share = (net / gross)[self._rows]
        """Take-home pay over gross pay."""
        self.premium_rates = _premium_rates(scenario)
        known = np.asarray(self._solution.flows.accounts["national"].premium_rate)[self._rows]
        rise_after_horizon = self.wages / self.wages[self._rows + projection.years[0] - LIFETIME_YEARS[0]]
        self.national_premiums = np.where(
            projection.years[0] < LIFETIME_YEARS, known * rise_after_horizon, _history("national_premium")
        )
        """The National Pension premium, in yen a month."""
        self._awards = {tier: self._award_levels(tier) for tier in TIERS}
        self._revisions = {tier: self._revisions_after_slide(tier) for tier in TIERS}

    def levels(self, tier: str, years: NDArray[np.int64], ages: NDArray[np.int64], pension_age: float) -> Floats:
        """One cohort's pension in each of its `years`, for a right of 1 at the level of the base year.

        Up to 65, or a later pension age, it is the level of the model pension. That level already holds the two more
        years of wages which the law gives, so from then on it is revised as a pension in payment, with the slide.
        """
        places = years - LIFETIME_YEARS[0]
        awards = self._awards[tier][places]
        award_age = max(int(np.ceil(pension_age)), STATUTORY_AGE)
        first_by_prices = award_age + LAST_WAGE_AGE + 1 - STATUTORY_AGE
        in_payment = self._revisions[tier][self._rows[places], age_columns(np.maximum(ages, first_by_prices))]
        follows_awards = (ages <= award_age) | (years <= self.base_year)
        return np.asarray(
            awards[0] * np.cumprod(np.where(follows_awards, awards / np.append(awards[0], awards[:-1]), in_payment))
        )

    def death_rates(self, sex: str, birth_year: int) -> Floats:
        """One cohort's q_x from age 0, on the scenario's own mortality."""
        population, ages = self.scenario.population, np.arange(LAST_AGE + 1)
        rows = np.clip(birth_year + ages - population.years[0], 0, len(population.years) - 1)
        return np.asarray(population.death_rates[list(SEXES).index(sex), rows, ages])

    def require_money_until(self, year: int) -> None:
        """Refuse a `year` after the reserve has run out under an unending slide: its pensions are not defined."""
        if self._solution.unending and year > self._solution.last_year and (warning := self._solution.warning):
            raise NoAnswerError.of(warning)

    def _award_levels(self, tier: str) -> Floats:
        """By year, the level of a newly awarded pension, which is 1 in the base year."""
        base = self.base_year - LIFETIME_YEARS[0]
        levels = self.wages * self.net_share * self._solution.ratios[tier][self._rows, 0]
        for year, rise in self.scenario.law.indexation.forgone_rises.items():
            levels[year <= LIFETIME_YEARS] /= 1 + rise
        past = _history("full_basic_pension")
        return np.asarray(np.where(self.base_year < LIFETIME_YEARS, levels / levels[base], past / past[base]))

    def _revisions_after_slide(self, tier: str) -> Floats:
        ratios, revisions = self._solution.ratios[tier], self._solution.flows.indexation[tier].revision.copy()
        revisions[1:] *= ratios[1:] / a_year_older(ratios[:-1])
        return revisions

    def _index(self, name: str, growth: Floats) -> Floats:
        """An index that is 1 in the base year. It follows its history until then, and `growth` after it."""
        past = _history(name)
        index = np.cumprod(np.where(self.base_year < LIFETIME_YEARS, growth, past / np.append(past[0], past[:-1])))
        return np.asarray(index / index[self.base_year - LIFETIME_YEARS[0]])


scheme_of = lru_cache(maxsize=16)(SchemeConditions)


def _history(name: str) -> Floats:
    series = HOUSEHOLD_LAW.history[name]
    return np.asarray(np.exp(np.interp(LIFETIME_YEARS, series.years, np.log(series.values))))


def _premium_rates(scenario: Scenario) -> Floats:
    """The employees' rate over each year, both halves together. Since 2004 a rate changes in mid-year."""
    steps = HOUSEHOLD_LAW.premium_rates
    part_of_year_after_step = np.clip(LIFETIME_YEARS[:, np.newaxis] + 1 - steps.dates, 0, 1)
    early = part_of_year_after_step @ np.diff(steps.rates, prepend=0)

    def mean_rates(under: Scenario) -> Floats:
        until_september = timetables.premium_rates(under, LIFETIME_YEARS - 1)
        return (until_september + timetables.premium_rates(under, LIFETIME_YEARS)) / 2

    # The years between the listed steps and the scenario's own follow the ladder of the 2004 law.
    eras = [HOUSEHOLD_LAW.remuneration.bonuses_from > LIFETIME_YEARS, scenario.law.opening_year >= LIFETIME_YEARS]
    return np.asarray(np.select(eras, [early, mean_rates(as_scenario("2004-baseline"))], mean_rates(scenario)))
