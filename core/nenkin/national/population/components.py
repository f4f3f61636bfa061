"""The cohort-component method (コーホート要因法). Arrays run over [sex, year, age], men first."""

from dataclasses import dataclass

import numpy as np

from nenkin.checks import Floats

BOYS_PER_GIRL = 1.052
MOST_LEAVERS = 0.1
"""The share of a cohort that can emigrate in a year, so that a fixed number of leavers never empties it."""


@dataclass(frozen=True, eq=False)
class Components:
    """What moves a population. Year t holds the twelve months to 1 October of t, and `age` is the age then."""

    base: Floats
    """Persons in the first year, as [sex, age]."""
    death_rates: Floats
    """q_x at exact ages."""
    birth_rates: Floats
    """Births a woman, as [year, age]."""
    migrants: Floats
    """Net arrivals, in persons."""
    drift: Floats
    """Other net movement as a share of each cohort, as [sex, age]: chiefly Japanese who go abroad and return."""
    migrants_fixed_for: int
    """After this many years, net arrivals keep their ratio to each cohort instead of their number."""


def carry_forward(components: Components) -> Floats:
    """Persons on 1 October of each year. Nobody outlives the last age."""
    # Years first, so that each step works on one block of memory.
    survival = np.sqrt(1 - components.death_rates.transpose(1, 0, 2))
    # Those aged x on 1 October are x + ½ on average, so they live half a year at each of two ages.
    staying = survival[:, :, :-1] * survival[:, :, 1:] + components.drift[:, 1:]
    # Nearly all infant deaths fall in the first weeks.
    babies = np.array([BOYS_PER_GIRL, 1]) / (1 + BOYS_PER_GIRL) * survival[:, :, 0] ** 2
    migrants = components.migrants.transpose(1, 0, 2)[:, :, 1:].copy()
    persons = np.empty(survival.shape)
    persons[0] = components.base
    for year in range(1, len(persons)):
        before = persons[year - 1, :, :-1]
        migrants[year] = np.maximum(migrants[year], -MOST_LEAVERS * before)
        persons[year, :, 1:] = before * staying[year] + migrants[year]
        _men, women = persons[year, :, 1:]
        persons[year, :, 0] = babies[year] * (women @ components.birth_rates[year, 1:])
        if year == components.migrants_fixed_for:
            staying[year + 1 :] += migrants[year] / before
            migrants[year + 1 :] = 0
    return np.ascontiguousarray(persons.transpose(1, 0, 2))
