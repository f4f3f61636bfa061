import pytest

from nenkin.national.model import projection
from nenkin_addin.calling import call

PAST30 = "2024-past30"


def test_a_range_of_settings_is_the_same_scenario_as_in_python():
    settings = (
        ("前提", None),
        ("項目", "値"),
        ("基準シナリオ", "過去30年投影"),
        ("出生", "低位"),
        ("cpi", "１．０％"),
        ("pay_cap", None),
    )
    assert (
        call("REPLACEMENT_RATE", [settings]) == projection.project(PAST30, fertility="low", cpi=0.01).replacement_rate()
    )


def test_years_spill_and_tiers_add_up():
    years = ((2024.0,), (2040.0,))
    total, basic, proportional = (call("REPLACEMENT_RATE", [PAST30, years, tier]) for tier in (None, "基礎", "比例"))
    assert total[0][0] == pytest.approx(0.611849, abs=1e-6)
    assert total[1][0] == pytest.approx(basic[1][0] + proportional[1][0])


@pytest.mark.parametrize(
    ("name", "arguments", "code", "cause"),
    [
        ("REPLACEMENT_RATE", ["2024-zero-growth"], "#N/A", "runs out in FY2059"),
        ("MACRO_SLIDE_END_YEAR", ["2024-zero-growth"], "#N/A", "does not balance"),
        ("RESERVE_EXHAUSTION_YEAR", [PAST30], "#N/A", "lasts"),
        ("REPLACEMENT_RATE", ["2024-past31"], "#VALUE!", "2024-past30"),
        ("REPLACEMENT_RATE", [5.0], "#VALUE!", "scenario"),
        ("REPLACEMENT_RATE", [PAST30, 1999.0], "#NUM!", "year is 1999"),
        ("REPLACEMENT_RATE", [(("pension_age", 200.0),)], "#NUM!", "pension_age is 200"),
        ("REPLACEMENT_RATE", [(("pay_table", "pay.csv"),)], "#VALUE!", "not a table"),
        ("PENSION_OUTLOOK", [PAST30, "mutual"], "#VALUE!", "account"),
        ("INSURED_TABLE", [PAST30, 2200.0], "#NUM!", "year is 2200"),
    ],
)
def test_what_has_no_answer_is_an_error_with_its_cause(name, arguments, code, cause):
    error = call(name, arguments)
    assert error.code == code
    assert cause in error.cause.en


def test_a_thousand_cells_solve_their_scenario_once(monkeypatch):
    solved, solve = [], projection.solve
    monkeypatch.setattr(projection, "solve", lambda *given: solved.append(given) or solve(*given))
    scenario = (("base", PAST30), ("real_yield", 0.0234))
    for cell in range(500):
        call("REPLACEMENT_RATE", [scenario, 2024.0 + cell % 90])
        call("MACRO_SLIDE_END_YEAR", [scenario])
    assert len(solved) == 1


def stacked(*grids):
    width = max(len(grid[0]) for grid in grids)
    return tuple((*row, *[None] * (width - len(row))) for grid in grids for row in grid)


@pytest.mark.parametrize("language", ["en", "ja"])
def test_spilled_tables_can_be_stacked_under_the_settings(language):
    other = (("labour", "strong"), ("real_yield", 0.03))
    years = tuple((float(year),) for year in range(2022, 2121))
    scenario = stacked(
        (("base", PAST30), ("pay_table", None), ("nominal_floor", True), (None, None), ("被保険者の表", None)),
        call("INSURED_TABLE", [other, years, language]),
        (("economy_table",),),
        call("ECONOMY_TABLE", [other, language]),
    )
    assert call("REPLACEMENT_RATE", [scenario]) == pytest.approx(call("REPLACEMENT_RATE", [other]))


def test_a_setting_may_stand_below_a_table_as_above_it():
    table, setting = (("economy_table", None), ("year", "cpi"), (2030.0, 0.02)), ("pension_age", 68.0)
    below, above, without = (call("REPLACEMENT_RATE", [rows]) for rows in ((*table, setting), (setting, *table), table))
    assert below == above != without


def test_a_misspelt_column_is_not_lost_in_silence():
    scenario = (("economy_table", None, None), ("year", "cpi", "real_wag"), (2030.0, 0.02, 0.01))
    assert 'Did you mean "real_wage"' in call("REPLACEMENT_RATE", [scenario]).cause.en


def test_a_key_given_twice_around_an_unused_table_key_is_refused():
    scenario = (("cpi", 0.01), ("pay_table", None), ("cpi", 0.02))
    assert "twice" in call("REPLACEMENT_RATE", [scenario]).cause.en
