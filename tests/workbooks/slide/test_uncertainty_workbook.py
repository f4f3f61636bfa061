import pytest

from nenkin.national.uncertainty.simulation import simulate
from nenkin_workbooks.headless.recalc import recalculate_bytes
from nenkin_workbooks.layout import Rendered, render
from nenkin_workbooks.templates.uncertainty import book
from support.libreoffice import changed


def test_the_sheets_follow_the_scenario_and_the_shocks():
    blank = render(book(), "en", calculate=False)
    case = {"base": "2004-weak", "pension_age": 67, "paths": 60, "seed": 3}
    calculated = recalculate_bytes(changed(blank, case), mark_spills=True)
    sheet = Rendered(calculated.content, blank.draft)
    simulation = simulate({"base": "2004-weak", "pension_age": 67}, paths=60, seed=3)
    assert not calculated.problems
    assert sheet["shortfall"] == pytest.approx(simulation.shortfall_probability())
    assert sheet["median_rate"] == pytest.approx(simulation.replacement_rate(0.5))
    fan = simulation.outlook()
    assert sheet["bands.replacement_rate_95"] == pytest.approx(fan["p95"] - fan["p75"])
