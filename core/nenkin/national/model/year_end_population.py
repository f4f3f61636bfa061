"""Stage 1: the population at the end of each fiscal year, and its chances of dying."""

from dataclasses import dataclass

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import InputError
from nenkin.national.model.cohorts import COHORT_AGES, aged, last_year, share
from nenkin.national.model.scenario import Scenario
from nenkin.national.model.stage_tables import replaced

_OPEN_AGE_GROUP_FROM = 100
_SETTLED = aged(60, COHORT_AGES[-1])
"""The ages at which hardly anyone migrates."""


@dataclass(frozen=True, eq=False)
class YearEndPopulation:
    october: Floats
    """Persons on 1 October, by their age on that day. It has one year more than the rest."""
    persons: Floats
    death_rates: Floats
    """The chance of dying during the year that ends at each age."""
    correction: Floats
    """Survival in a user's population over survival in the model's. Before 60 a difference counts as migration."""

    def survival(self, mortality_ratio: Floats | float = 1.0) -> Floats:
        return np.maximum(1 - self.death_rates * mortality_ratio, 0) * self.correction


def lives_of(scenario: Scenario) -> YearEndPopulation:
    population = scenario.population
    years = np.append(scenario.law.years, scenario.law.years[-1] + 1)
    if years[0] < population.years[0]:
        projection = scenario.projection
        raise InputError(
            f"population_projection {projection} starts after FY{years[0]}, when {scenario.base} opens.",
            f"population_projection の{projection}年推計は、{scenario.base} の起点（{years[0]}年度）を含みません。",
        )
    rows = years - population.years[0]
    october = model = population.persons[:, rows]
    if scenario.population_table:
        given = _with_open_group_spread(scenario.population_table.given("persons", years), model)
        october = replaced(model, given, "population_table: persons")
    persons = at_year_end(october)
    ratios = share(persons, at_year_end(model), 1.0)
    exact = population.death_rates[:, rows[:-1]]
    death_rates = (exact + exact[..., np.maximum(COHORT_AGES - 1, 0)]) / 2
    correction = np.where(_SETTLED, share(ratios, last_year(ratios), 1.0), 1.0)
    return YearEndPopulation(october, persons, death_rates, correction)


def at_year_end(october: Floats) -> Floats:
    """Persons on 31 March, from those on 1 October before and after it.

    Those aged x in March were x − 1 or x the October before, and are x or x + 1 the October after.
    """
    younger, older = np.maximum(COHORT_AGES - 1, 0), np.minimum(COHORT_AGES + 1, COHORT_AGES[-1])
    before, after = october[:, :-1], october[:, 1:]
    return (before[..., younger] + before + after + after[..., older]) / 4


def _with_open_group_spread(given: Floats, model: Floats) -> Floats:
    """`given` with its last group, such as "105 and over", spread over single ages as the model's are."""
    oldest = int(COHORT_AGES[~np.isnan(given).all(axis=(0, 1))].max(initial=0))
    if oldest >= _OPEN_AGE_GROUP_FROM:
        group = model[..., oldest:]
        given[..., oldest:] = given[..., oldest, np.newaxis] * share(group, group.sum(axis=-1, keepdims=True))
    return given
