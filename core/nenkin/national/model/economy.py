"""A scenario's prices, wages and yields (経済前提)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from nenkin.checks import Floats
from nenkin.national.model.scenario import Scenario
from nenkin.national.model.valuation_law import BusinessCycle, EconomicHistory, PresetCase, Swing
from nenkin.national.slide.economy import Economy
from nenkin.national.slide.flows import ACCOUNTS


def economy_of(scenario: Scenario) -> Economy:
    """The preset's rates, changed in turn by the user's long-run rates, the business cycle and the user's table."""
    history, preset = scenario.law.economy, scenario.preset
    years = np.arange(history.first_year, scenario.law.slide.horizon + 1, dtype=np.int64)
    rates = _preset_rates(history, preset, len(years))
    long_run = years >= (scenario.long_run_from or history.long_run_from)
    chosen = {"cpi": scenario.cpi, "real_wage": scenario.real_wage, "real_yield": scenario.real_yield}
    for name, path in rates.items():
        if chosen[name] is not None:
            path[long_run] = chosen[name]
        if scenario.economic_path == "fluctuating":
            path += _cycle(history.cycle, preset.swings.get(name, history.cycle.swings[name]), years)
        if scenario.economy_table:
            given = scenario.economy_table.given(name, years)
            np.copyto(path, given, where=~np.isnan(given))
    return Economy(years, rates["cpi"], rates["real_wage"], dict.fromkeys(ACCOUNTS, rates["real_yield"]))


def _preset_rates(history: EconomicHistory, preset: PresetCase, length: int) -> dict[str, Floats]:
    def path(actual: Sequence[float], assumed: Sequence[float]) -> Floats:
        published = np.array([*actual, *assumed]) / 100
        return np.pad(published, (0, length - len(published)), mode="edge")

    cpi = path(history.cpi, preset.cpi)
    wages, yields = path(history.wages, preset.wages), path(history.yields, preset.yields)
    if history.rates_are_nominal:
        wages, yields = (1 + wages) / (1 + cpi) - 1, (1 + yields) / (1 + cpi) - 1
    return {"cpi": cpi, "real_wage": wages, "real_yield": yields}


def _cycle(cycle: BusinessCycle, swing: Swing, years: NDArray[np.int64]) -> Floats:
    """What the business cycle adds to one rate in each of `years`."""
    points = np.interp(np.tile(cycle.shape, cycle.repeats), [-1, 0, 1], [swing.slump, 0, swing.boom])
    return np.asarray(np.interp(years, cycle.first_year + np.arange(len(points)), points, left=0, right=0) / 100)
