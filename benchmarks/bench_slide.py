"""The slide solver, and the national model on random economies."""

import tracemalloc
from collections.abc import Iterator
from functools import partial

from harness import Measurement, best_seconds

from nenkin.national.model.projection import project
from nenkin.national.slide.solver import solve
from nenkin.national.uncertainty.simulation import simulate, simulation_of

PATHS = 10_000


def measure() -> Iterator[Measurement]:
    projection = project("2024-past30")
    flows, rules = projection.real_flows.nominal(projection.economy), projection.solution.rules
    (seconds,) = best_seconds(lambda: solve(flows, rules))
    yield Measurement("Solving the slide for both accounts", 1000 * seconds, "ms", "2024-past30, from nominal flows.")

    method = "Seeded paths with the default shocks, each solved exactly, on one core."
    runs = [("2024-past30", PATHS), ("2004-baseline", PATHS), ("2024-past30", PATHS // 10)]
    current, earlier, tenth = best_seconds(*(partial(_simulate, *run) for run in runs), repeats=3)
    for scenario, seconds in (("2024-past30", current), ("2004-baseline", earlier)):
        yield Measurement(f"10,000 random paths of {scenario}", seconds, "s", method, at_most=10)
    yield Measurement("Time for ten times the paths", current / tenth, "×", "10,000 paths against 1,000.", at_most=12)

    tracemalloc.start()
    _simulate("2024-past30", PATHS)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    yield Measurement(
        "Memory for 10,000 random paths", peak / 1e6, "MB", "Peak allocation, by tracemalloc.", at_most=1000
    )


def _simulate(scenario: str, paths: int) -> None:
    simulation_of.cache_clear()
    simulate(scenario, paths=paths)
