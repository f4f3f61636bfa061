"""Japan's projected population (将来推計人口)."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import cast

import numpy as np
from numpy.typing import NDArray

from nenkin import checks
from nenkin.checks import Floats
from nenkin.data import parameters
from nenkin.language import Text
from nenkin.national.population.assumptions import POPULATION_AGES, components, extra_migrants, years_of
from nenkin.national.population.components import carry_forward
from nenkin.national.population.fitted_population import PopulationFit
from nenkin.results import Column, ResultTable
from nenkin.words import Choices

PROJECTIONS = Choices("projection", {"2023": ("令和5年推計",), "2006": ("平成18年推計",), "2002": ("平成14年推計",)})
_BANDS: Mapping[str, tuple[Text, slice]] = {
    "total": (Text("Total", "総人口"), slice(None)),
    "children": (Text("Aged 0-14", "0～14歳"), slice(15)),
    "working_age": (Text("Aged 15-64", "15～64歳"), slice(15, 65)),
    "elderly": (Text("Aged 65 and over", "65歳以上"), slice(65, None)),
}


@dataclass(frozen=True, eq=False)
class Population:
    """`persons` on 1 October and exact-age `death_rates`, each as [sex, year, age], men first."""

    years: NDArray[np.int64]
    persons: Floats
    death_rates: Floats
    extra_migrants: float = 0.0
    """Net migrants a year above the medium variant's."""

    def table(self) -> ResultTable:
        """Persons by year in the three usual age bands."""
        by_age = self.persons.sum(axis=0)
        bands = {key: by_age[:, ages].sum(axis=1) for key, (_, ages) in _BANDS.items()}
        return ResultTable(
            Column("year", Text("Year", "年"), self.years),
            *(Column(key, label, bands[key]) for key, (label, _) in _BANDS.items()),
            Column("elderly_share", Text("Share aged 65 and over", "高齢化率"), bands["elderly"] / bands["total"]),
        )

    def pyramid(self, year: float) -> ResultTable:
        """Persons by sex and single age in one year."""
        row = int(checks.single("year", checks.whole("year", year, self.years[0], self.years[-1]))) - self.years[0]
        men, women = self.persons[:, row]
        return ResultTable(
            Column("age", Text("Age", "年齢"), POPULATION_AGES),
            Column("male", Text("Men", "男性"), men),
            Column("female", Text("Women", "女性"), women),
        )


@lru_cache(maxsize=32, typed=True)
def project_population(
    projection: str = "2023",
    fertility: str | float = "medium",
    mortality: str | float = "medium",
    migration: str | float = "medium",
) -> Population:
    """The population to 2125 on the official projection of 2023, 2006 or 2002, with any assumption changed.

    Each assumption is `low`, `medium`, `high` or a number: the total fertility rate, or the mean of the two sexes'
    life expectancies at birth, in the projection's fiftieth year; or net migrants a year. High mortality is short life.
    """
    fit = cast(PopulationFit, parameters(f"population_{PROJECTIONS.parse(str(projection))}"))
    population = projected(fit, fertility, mortality, migration)
    if (fertility, mortality, migration) != ("medium",) * 3:
        # What has happened does not depend on what is assumed.
        known = population.years <= fit["known_until"]
        population.persons[:, known] = project_population(projection).persons[:, known]
    for array in (population.years, population.persons, population.death_rates):
        array.flags.writeable = False
    return population


def projected(fit: PopulationFit, fertility: str | float, mortality: str | float, migration: str | float) -> Population:
    """The projection on any parameters, so that they can be fitted."""
    moving = components(fit, fertility, mortality, migration)
    return Population(years_of(fit), carry_forward(moving), moving.death_rates, extra_migrants(fit, migration))
