"""The population projection, and households by the thousand."""

from collections.abc import Iterator

import numpy as np
from harness import Measurement, best_seconds

from nenkin.national.household.generations import household_value
from nenkin.national.population import project_population


def measure() -> Iterator[Measurement]:
    def population() -> object:
        return project_population.__wrapped__("2023", 1.2, 92.0, 100_000.0)

    def households(count: int) -> object:
        return household_value("2024-past30", 1990, np.linspace(1e5, 1e6, count), "ratio", "one_earner")

    projecting, hundred, thousand = best_seconds(
        population, lambda: households(100), lambda: households(1000), repeats=3
    )
    yield Measurement("A population to 2125", 1000 * projecting, "ms", "All three assumptions as numbers", at_most=10)
    yield Measurement("A couple's lifetime values", thousand, "ms", "Mean of 1,000 pays on a solved scenario")
    yield Measurement("Ten times the households", thousand / hundred, "×", "1,000 pays over 100", at_most=12)
