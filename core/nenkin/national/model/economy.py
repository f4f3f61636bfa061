"""A scenario's prices, wages and yields (経済前提)."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nenkin.checks import Floats
from nenkin.national.model.basis import RULES
from nenkin.national.model.scenario import Scenario
from nenkin.national.slide.economy import Economy
from nenkin.national.slide.flows import ACCOUNTS


def economy_of(scenario: Scenario) -> Economy:
    """The preset's rates; then the user's long-run rates, the business cycle, and the years of the user's table."""
    history = scenario.law["economy"]
    years = np.arange(history["first_year"], RULES[scenario.valuation].horizon + 1, dtype=np.int64)
    rates = _preset_rates(history, scenario.preset, len(years))
    long_run = years >= (scenario.long_run_from or history["long_run_from"])
    for name, path in rates.items():
        if (chosen := getattr(scenario, name)) is not None:
            path[long_run] = chosen
        if scenario.economic_path == "fluctuating":
            path += _cycle(history["cycle"] | scenario.preset.get("cycle", {}), name, years)
        if scenario.economy_table:
            given = scenario.economy_table.given(name, years)
            np.copyto(path, given, where=~np.isnan(given))
    return Economy(years, rates["cpi"], rates["real_wage"], dict.fromkeys(ACCOUNTS, rates["real_yield"]))


def _preset_rates(history: Mapping[str, Any], preset: Mapping[str, Any], length: int) -> dict[str, Floats]:
    def path(name: str) -> Floats:
        published = np.array(history[name] + preset[name]) / 100
        return np.pad(published, (0, length - len(published)), mode="edge")

    cpi = path("cpi")
    real = {
        f"real_{name}": (1 + path(name)) / (1 + cpi) - 1 if name in preset else path(f"real_{name}")
        for name in ("wage", "yield")
    }
    return {"cpi": cpi, **real}


def _cycle(cycle: Mapping[str, Any], name: str, years: NDArray[np.int64]) -> Floats:
    slump, boom = cycle[name]
    points = np.interp(np.tile(cycle["shape"], cycle["repeats"]), [-1, 0, 1], [slump, 0, boom])
    return np.asarray(np.interp(years, cycle["first_year"] + np.arange(len(points)), points, left=0, right=0) / 100)
