import pytest

from nenkin.grids.cells import CellError
from nenkin.national.model.projection import project
from nenkin.national.uncertainty.simulation import simulation_of
from nenkin_addin.calling import call

PRESET = "2024-past30"


@pytest.mark.parametrize("tier", ["basic", "比例"])
def test_a_scenarios_ratio_is_what_lowers_its_replacement_rate(tier):
    fall = project(PRESET).replacement_rate(2025, tier) / project(PRESET).replacement_rate(2024, tier)
    assert call("MACRO_SLIDE_RATIO", [2025.0, 2060.0, 65.0, PRESET, 2025.0, tier]) == pytest.approx(fall)
    assert call("MACRO_SLIDE_RATIO", [2025.0, 2060.0, 65.0, PRESET, None, tier]) == pytest.approx(0.994 * 0.996 * fall)


def test_a_range_of_settings_is_a_scenario_even_with_an_economy_of_its_own():
    deflation = (("base", PRESET), ("economy_table", None), ("year", "cpi"), (2029.0, -0.01))
    assert call("MACRO_SLIDE_RATIO", [2030.0, 2030.0, 80.0, deflation, 2030.0]) == 1
    no_floor = (("nominal_floor", False),)
    assert call("MACRO_SLIDE_RATIO", [2050.0, 2050.0, 90.0, no_floor]) < call(
        "MACRO_SLIDE_RATIO", [2050.0, 2050.0, 90.0, PRESET]
    )


def test_a_range_of_rates_without_its_slide_is_refused_as_such():
    error = call("MACRO_SLIDE_RATIO", [2005.0, 2005.0, 65.0, (("year", "real_wage", "cpi"), (2002.0, 0.01, 0.01))])
    assert "columns year, real_wage, cpi, slide" in error.cause.en


def test_all_cells_share_one_simulation():
    simulation_of.cache_clear()
    settings = (("試行回数", 40.0), ("scale", 0.0))
    rate = project(PRESET).replacement_rate()
    assert call("REPLACEMENT_RATE_PERCENTILE", [PRESET, 0.05, settings]) == pytest.approx(rate)
    assert call("SHORTFALL_PROBABILITY", [PRESET, ((rate - 0.001, rate + 0.001),), settings]) == ((0, 1),)
    assert call("EXHAUSTION_PROBABILITY", [PRESET, None, None, settings]) == 0
    assert call("UNCERTAINTY_OUTLOOK", [PRESET, "国民年金の積立度合", settings])[-1][:6] == pytest.approx(
        (2120, *[1] * 5)
    )
    assert simulation_of.cache_info().misses == 1


def test_a_percentile_among_paths_without_balance_is_not_available():
    assert call("REPLACEMENT_RATE_PERCENTILE", ["2024-zero-growth", 0.5, 20.0]) == CellError("#N/A")
    assert call("REPLACEMENT_RATE_PERCENTILE", [PRESET, 95.0, 20.0]) == CellError("#NUM!")
