import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nenkin.national.formulas.distribution import clawed_back_share
from nenkin.national.model import timetables
from nenkin.national.model.projection import project
from nenkin.national.model.scenario import as_scenario

PAST30 = "2024-past30"
REFORMS = {
    "pension_age": st.floats(60, 75),
    "basic_years": st.integers(40, 45),
    "wider_coverage": st.floats(10_000, 8_600_000),
    "pay_cap": st.floats(400_000, 2_000_000),
    "premium_rate": st.floats(0.15, 0.25),
    "subsidy_share": st.floats(0.3, 0.7),
    "clawback_rate": st.floats(0, 1),
    "benefit_formula": st.sampled_from(["bend_points", "us"]),
    **dict.fromkeys(["aligned_slide", "nominal_floor", "carry_over", "earnings_test"], st.booleans()),
}


def test_the_legal_timetable_of_the_special_pension():
    law = as_scenario(PAST30)
    assert timetables.pension_age(law, [1952, 1953, 1960, 1961], "proportional").tolist() == [60, 61, 64, 65]
    assert timetables.pension_age(law, [1957, 1958, 1965, 1966], "proportional", "female").tolist() == [60, 61, 64, 65]
    assert timetables.pension_age(law, [1940, 1941, 1949], "flat").tolist() == [60, 61, 65]


@pytest.mark.parametrize(
    ("timetable", "years_without_a_new_award"),
    [({}, [2031, 2033, 2035]), ({"pension_age_from": 2014, "pension_age_pace": 3}, [2014, 2017, 2020])],
)
def test_the_pension_age_rises_at_the_papers_pace(timetable, years_without_a_new_award):
    born = np.arange(1940, 1990)
    first_paid = born + timetables.pension_age(as_scenario("2004-baseline", pension_age=68, **timetable), born)
    assert sorted(set(range(2005, 2050)) - set(first_paid)) == years_without_a_new_award


def test_nobody_draws_an_old_age_pension_before_the_new_age():
    table = project(PAST30, pension_age=67.5).table("benefits", 2060).to_frame().groupby("age")["basic_old_age"].sum()
    assert table[66] == 0
    assert table[67] / table[68] == pytest.approx(0.5, abs=0.03)


@pytest.mark.parametrize(("pension_age", "last_wage_age"), [(60, 67), (65, 67), (70, 72)])
def test_pensions_follow_wages_until_two_years_after_the_pension_age(pension_age, last_wage_age):
    revision = project("2024-growth", pension_age=pension_age).solution.flows.indexation["basic"].revision
    ages = np.arange(67, 76)
    np.testing.assert_allclose(revision[2080 - 2022, ages - 67], np.where(ages <= last_wage_age, 1.02 * 1.015, 1.02))
    assert revision[2030 - 2022, 1] == pytest.approx(1.02)


def test_later_work_adds_employees_only_between_65_and_the_new_age():
    later, today = (project(PAST30, pension_age=age).table("insured", 2060) for age in (68, 65))
    rise = np.where((today["age"] >= 65) & (today["age"] < 68), 1.05, 1)
    np.testing.assert_allclose(later["employees"], today["employees"] * rise)


def test_premium_rates_are_the_published_ladder(reference):
    published = pd.read_csv(reference / "published/jp_epi_premium_rates.csv")
    rates = timetables.premium_rates(as_scenario("2004-baseline"), published["year"])
    np.testing.assert_allclose(rates, published["rate_pct"] / 100)


def test_the_national_premium_moves_with_the_rate_unless_it_is_set():
    def premium(**changes):
        return project(PAST30, **changes).national["premium_rate"][2050]

    assert premium(premium_rate=0.2) / premium() == pytest.approx(0.2 / 0.183)
    assert premium(premium_rate=0.2, national_premium=17_000) == pytest.approx(premium())


def test_45_years_add_an_eighth_to_the_unadjusted_model_pension():
    longer = project("2024-high-growth", basic_years=45)
    assert longer.replacement_rate(tier="proportional") == pytest.approx(0.280925, abs=1e-6)
    assert longer.replacement_rate(2035) == project("2024-high-growth").replacement_rate(2035)


def test_wider_coverage_moves_the_number_asked_for():
    before, after = (project(PAST30, wider_coverage=n).table("insured").to_frame().set_index("year") for n in (0, 2e6))
    gain = after - before
    assert gain["employees"][2026] == 0
    assert gain["employees"][2027] == pytest.approx(2e6, rel=0.03)
    assert (gain.loc[2027:, ["category1", "category3"]] < 0).all(axis=None)


def test_the_2025_act_slides_the_proportional_tier_at_a_third_until_2030():
    act = project("2024-growth", act_2025=True)
    basic, proportional = (1 - act.replacement_rate(2026, t) / act.replacement_rate(2025, t) for t in ("basic", "prop"))
    assert proportional == pytest.approx(basic / 3)
    assert act.end_year("proportional") == 2030
    assert timetables.pay_caps(act.scenario, [2026, 2027, 2028, 2029, 2050]).tolist() == [
        650e3,
        680e3,
        710e3,
        750e3,
        750e3,
    ]


def test_the_2025_act_brings_in_no_slide_of_its_own_in_2025():
    act, today = project("2024-growth", act_2025=True), project("2024-growth")
    assert act.replacement_rate(2025, "basic") == today.replacement_rate(2025, "basic")


def test_the_clawback_takes_its_share_of_old_age_basic_pensions_only():
    clawed, today = (project(PAST30, clawback_rate=rate).table("benefits", 2030) for rate in (0.15, 0))
    taken = clawed_back_share(404_000 / 455_000, 0.15, 133_960 / 2 / 455_000)
    np.testing.assert_allclose(clawed["basic_old_age"], today["basic_old_age"] * (1 - taken))
    np.testing.assert_array_equal(clawed["basic_disability"], today["basic_disability"])


def test_a_clawback_of_all_income_leaves_the_model_couple_no_basic_pension():
    assert project(PAST30, clawback_rate=1, clawback_threshold=0).replacement_rate(2030, "basic") == pytest.approx(0)


def test_a_new_formula_keeps_the_rights_already_earned():
    reformed, today = project(PAST30, benefit_formula="us"), project(PAST30)
    np.testing.assert_array_equal(*(p.table("rights", 2026)["proportional"] for p in (reformed, today)))
    assert reformed.table("rights", 2080)["proportional"].sum() > today.table("rights", 2080)["proportional"].sum()


@settings(max_examples=20)
@given(st.sampled_from(["2024-growth", "2004-baseline"]), st.fixed_dictionaries({}, optional=REFORMS))
def test_reforms_combine_and_leave_the_past_alone(preset, reforms):
    reformed, today = project(preset, **reforms), project(preset)
    assert np.isfinite(reformed.employees[["income", "outgo", "reserve"]]).all(axis=None)
    assert reformed.employees["benefits"].iloc[0] == pytest.approx(today.employees["benefits"].iloc[0])
    assert (reformed.frame("insured").select_dtypes("number") >= 0).all(axis=None)
    assert (reformed.frame("benefits").select_dtypes("number") >= 0).all(axis=None)
