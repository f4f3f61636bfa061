from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nenkin.errors import InputError, NoAnswerError, OutOfRangeError
from nenkin.national.slide.flows import Payments
from nenkin.national.slide.indexation import INDEXED_AGES, along_cohorts, revision_by_age
from nenkin.national.slide.outlook import era_year, outlook
from nenkin.national.slide.rules import RULES_2024
from nenkin.national.slide.solver import solve
from nenkin.national.slide.summary import headline_results
from support.slide_scheme import YEARS, economy, real_flows

FLOWS = real_flows().nominal(economy())
HORIZON = 2120 - YEARS[0]


def solved(flows=FLOWS, **changes):
    return solve(flows, replace(RULES_2024, **changes))


@settings(max_examples=25)
@given(
    st.integers(0, 2**32),
    st.sampled_from(["in_turn", "single", "aligned"]),
    st.sampled_from(["fraction", "reset"]),
    st.booleans(),
    st.booleans(),
)
def test_the_projected_reserve_meets_the_target_that_the_search_solved_for(seed, balance, final_step, floor, carry):
    cpi, real_wage = np.random.default_rng(seed).normal(0.012, 0.01, (2, 111))
    flows = real_flows(1.3, 36).nominal(economy(cpi, real_wage - 0.006))
    solution = solved(flows, balance=balance, final_step=final_step, nominal_floor=floor, carry_over=carry)
    for tier, account in {"basic": "national", "proportional": "employees"}.items():
        if (balance, account) != ("single", "national") and 2024 < solution.ends[tier] < 2120:
            assert solution.finances[account].reserve_ratio[HORIZON] == pytest.approx(1, abs=1e-9)


def test_the_example_scheme_needs_a_slide_in_both_tiers():
    solution = solved()
    assert 2024 < solution.end_year("比例") < solution.end_year("basic") == solution.end_year() < 2120
    assert solution.balanced
    assert solution.warning is None


@pytest.mark.parametrize("final_step", ["fraction", "reset"])
def test_benefits_are_never_raised(final_step):
    solution = solved(real_flows(5, 80).nominal(economy()), final_step=final_step)
    assert solution.end_year() == 2024
    assert solution.final_ratio("basic") == pytest.approx(0.994 * 0.996)


def test_a_scheme_that_cannot_balance_names_the_year_its_reserve_runs_out():
    solution = solved(real_flows(0.7).nominal(economy(cpi=0.002, real_wage=0.001)))
    year = int(YEARS[np.argmax(solution.finances["national"].reserve < 0)])
    assert not solution.balanced
    assert solution.exhaustion_year() == solution.last_year == year
    for ask in (solution.end_year, solution.replacement_rate, lambda: solution.replacement_rate(year + 1)):
        with pytest.raises(NoAnswerError, match=f"National Pension reserve runs out in FY{year}"):
            ask()
    assert solution.replacement_rate(year) < solution.replacement_rate(2024)
    assert {result.key: result.value for result in headline_results(solution)}["replacement_rate"] is None
    table = outlook(solution, "国民年金")
    assert (table["year"][-1], table["note"][-1].en) == (year, "Reserve runs out")
    assert np.isnan(table["reserve_ratio"][-1])
    assert outlook(solution)["year"][-1] == year


def test_the_basic_slide_has_its_end_even_if_the_employees_account_fails():
    solution = solved(real_flows(employee_premiums=10).nominal(economy()))
    assert solution.end_year("basic") == solved().end_year("basic")
    with pytest.raises(NoAnswerError, match="Employees' Pension"):
        solution.end_year("proportional")


def test_the_slide_can_stop_at_a_replacement_rate():
    rate = solved().replacement_rate()
    stopped = solved(lowest_replacement_rate=rate + 0.02)
    assert stopped.replacement_rate() == pytest.approx(rate + 0.02, abs=1e-12)
    assert stopped.short[0] == "national"
    assert solved(lowest_replacement_rate=rate - 0.01).ends == solved().ends


def test_a_tier_can_end_in_a_given_year_and_the_other_adapts():
    solution = solved(end_years={"basic": 2040})
    assert solution.ends["basic"] == 2040
    assert solution.ends["proportional"] > solved().ends["proportional"]
    assert solution.finances["employees"].reserve_ratio[HORIZON] == pytest.approx(1)


def test_a_tier_can_be_kept_sliding_beyond_balance():
    solution = solved(earliest_end_years={"proportional": 2080})
    assert solution.end_year("proportional") == 2080
    assert solution.finances["employees"].reserve_ratio[HORIZON] > 1


def test_aligned_periods_move_the_levy_between_accounts_without_changing_its_total():
    aligned = solved(balance="aligned")
    assert (
        solved().ends["proportional"] < aligned.ends["basic"] == aligned.ends["proportional"] < solved().ends["basic"]
    )
    unmoved = sum(account.levy.cash(aligned.ratios) for account in FLOWS.accounts.values())
    assert sum(finances.levy for finances in aligned.finances.values()) == pytest.approx(unmoved)


def test_rules_that_the_flows_cannot_serve_are_refused():
    with pytest.raises(OutOfRangeError, match="horizon is 2130"):
        solved(horizon=2130)
    national = replace(FLOWS.accounts["national"], interest=np.full(len(YEARS), 0.05))
    with pytest.raises(InputError, match="same future yield"):
        solved(replace(FLOWS, accounts={**FLOWS.accounts, "national": national}), balance="aligned")


def test_no_cohort_falls_below_four_fifths_of_new_awards():
    levels = along_cohorts(revision_by_age(np.full(60, 1.04), np.full(60, 1.02), floor=0.8))[-1]
    assert levels / levels[0] == pytest.approx(np.maximum((1.02 / 1.04) ** (INDEXED_AGES - 67), 0.8))


def test_amounts_at_constant_levels_give_the_same_cash_as_nominal_ones():
    revision, ages = FLOWS.indexation["basic"].revision, np.arange(67, 100)
    levels, amounts = along_cohorts(revision), np.random.default_rng(1).uniform(size=(len(YEARS), len(ages)))
    nominal = Payments.from_year_end(amounts * levels[:, : len(ages)], ages, "basic", revision)
    real = Payments.from_year_end(amounts, ages, "basic").at_levels({"basic": levels})
    assert real.cash(solved().ratios) == pytest.approx(nominal.cash(solved().ratios), rel=1e-12)


def test_the_outlook_adds_up_and_deflates_by_wages():
    table = outlook(solved())
    assert (table["year"][0], table["year"][-1]) == (2024, 2120)
    assert np.diff(table["reserve"]) == pytest.approx((table["income"] - table["outgo"])[1:])
    assert table["real_reserve"] == pytest.approx(table["reserve"] / (1.008 * 1.005) ** np.arange(97))


def test_era_years():
    assert [era_year(year).ja for year in (1988, 1989, 2018, 2019, 2120)] == [
        "昭和63",
        "平成元",
        "平成30",
        "令和元",
        "令和102",
    ]
