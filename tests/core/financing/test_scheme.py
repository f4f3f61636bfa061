import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from nenkin import InputError, NoAnswerError, OutOfRangeError
from nenkin.financing.amortisation import TREATMENTS, Amortisation
from nenkin.financing.dynamic import scheme_exhaustion_year, scheme_outlook
from nenkin.financing.equations import reserve_schedule
from nenkin.financing.limit import limit_contributions
from nenkin.financing.reserves import past_service_liability
from nenkin.financing.scheme import Career, Scheme
from nenkin.financing.scheme_settings import SchemeSettings
from nenkin.funding.valuation import funding_contribution, funding_item, funding_reserve
from nenkin.life.annuities import annuity_pv
from nenkin.life.built_in import life_table
from nenkin.life.salary import SalaryScale
from nenkin.life.service import ServiceTable

SERVED = np.arange(35)
RATES = {"withdrawal": 0.08 * 0.93**SERVED, "death": 0.0005 * 1.08**SERVED, "ill_health": np.full(35, 0.001)}
CAREER = Career(
    ServiceTable.from_rates(25, RATES, "dependent"),
    SalaryScale([25, 45, 60], [1, 2.2, 2.6]),
    {"withdrawal": 0.01 * SERVED, "death": 0.1 * SERVED, "ill_health": 2.0},
)
SETTINGS = SchemeSettings.of({"entry_age": 25, "retirement_age": 60, "interest": 0.055, "pension": 0.4})
rates = st.floats(-0.02, 0.1)
timings = st.sampled_from(["advance", "arrears", "continuous"])


def scheme(**changes):
    return Scheme(SETTINGS.replace(**changes), "sult", CAREER)


@pytest.mark.parametrize("growth", [0, 0.01, -0.01])
def test_with_flat_pay_and_one_exit_it_is_the_trowbridge_model(growth):
    basis = (30, 60, 0.02, "lecture", 10_000, growth)
    members = funding_item("members", *basis)
    settings = {"entry_age": 30, "retirement_age": 60, "interest": 0.02, "growth": growth, "payroll": members}
    flat = Scheme(SchemeSettings.of(settings), "lecture")
    for method in ("pay_as_you_go", "terminal", "entry_age", "open_aggregate"):
        assert flat.premium(method) * members == pytest.approx(funding_contribution(method, *basis))
    assert flat.liability == pytest.approx(funding_reserve("entry_age", *basis))
    assert flat.pensioners_reserve == pytest.approx(funding_item("pensioners_pv", *basis))
    assert flat.maturity_ratio == pytest.approx(funding_item("benefits", *basis) / members)
    owed = funding_item("pensioners_pv", *basis) + funding_item("members_pv", *basis)
    assert flat.premium("attained_age") == pytest.approx(owed / funding_item("members_annuity", *basis))


def test_the_yearly_premium_is_what_a_year_by_year_account_needs():
    premium, fund, alive = scheme().premium("entry_age"), 0.0, 1.0
    for year in SERVED:
        pay = float(CAREER.scale.at(25 + year))
        claims = sum(RATES[cause][year] * np.broadcast_to(CAREER.benefits[cause], 35)[year] for cause in RATES)
        fund = (fund + alive * pay * premium) * 1.055 - alive * pay * claims
        alive *= 1 - sum(rate[year] for rate in RATES.values())
    assert fund == pytest.approx(alive * pay * 0.4 * annuity_pv(60, 0.055, "sult"))


def test_equation_37_by_adaptive_quadrature():
    service = CAREER.service
    claims = sum(service.exits[cause] * multiple for cause, multiple in CAREER.benefits.items())

    def discounted_pay(time):
        return float(CAREER.scale.at(25 + time)) * 1.055**-time

    def salary(time):
        return np.interp(time, np.arange(36), service.active) * discounted_pay(time)

    cost = sum(claims[year] * quad(discounted_pay, year, year + 1)[0] for year in SERVED)
    cost += salary(35) * 0.4 * annuity_pv(60, 0.055, "sult", timing="continuous")
    expected = cost / sum(quad(salary, year, year + 1)[0] for year in SERVED)
    assert scheme(timing="continuous").premium("entry_age") == pytest.approx(expected, rel=1e-10)


@given(rates, rates, timings)
def test_theorem_1_terminal_funding_is_dearer_only_while_interest_exceeds_growth(interest, growth, timing):
    model = scheme(interest=interest, growth=growth, timing=timing)
    pay_as_you_go, terminal, entry_age = map(model.premium, ("pay_as_you_go", "terminal", "entry_age"))
    if abs(interest - growth) > 1e-9:
        assert np.sign(terminal - entry_age) == np.sign(pay_as_you_go - terminal) == np.sign(interest - growth)
    even = scheme(interest=interest, growth=interest, timing=timing)
    assert even.premium("terminal") == pytest.approx(even.premium("entry_age"))
    assert even.premium("pay_as_you_go") == pytest.approx(even.premium("entry_age"))


@given(st.floats(0.02, 0.1), st.floats(0, 5), timings)
def test_theorem_2_the_open_aggregate_premium_is_the_entry_age_premium_and_frozen_payments(interest, fund, timing):
    model = scheme(interest=interest, fund=fund, timing=timing)
    frozen = Amortisation("frozen", timing=timing).payment(model.liability, interest)
    assert model.premium("entry_age") + frozen == pytest.approx(model.premium("open_aggregate"))


@given(rates, rates, st.sampled_from(["advance", "arrears"]))
def test_full_reserves_and_the_entry_age_premium_satisfy_the_limit_equation(interest, growth, timing):
    model = scheme(interest=interest, growth=growth, timing=timing)
    needed = limit_contributions(model.benefits, model.liability, interest, growth, timing)
    assert needed == pytest.approx(model.premium("entry_age"))


@given(rates, rates)
def test_continuous_reserves_satisfy_the_limit_equation_in_forces(interest, growth):
    model = scheme(interest=interest, growth=growth, timing="continuous")
    net = np.log1p(interest) - np.log1p(growth)
    assert model.premium("entry_age") + net * model.liability == pytest.approx(model.benefits)
    assert model.premium("terminal") - model.premium("entry_age") == pytest.approx(
        net * model.members_reserve, abs=1e-9
    )


@pytest.mark.parametrize("table", ["sult", "lecture", "jp-male"])
@pytest.mark.parametrize("interest", [0.055, 0, -0.01])
def test_the_differential_equations_give_the_prospective_values(table, interest):
    schedule = reserve_schedule(SETTINGS.replace(interest=interest), table, CAREER)
    np.testing.assert_allclose(schedule["reserve"], schedule["prospective_reserve"], atol=1e-9)
    np.testing.assert_allclose(schedule["annuity"], schedule["prospective_annuity"], atol=1e-7)
    assert schedule["reserve"][35] == pytest.approx(0.4 * annuity_pv(60, interest, table, timing="continuous"))
    assert schedule["age"][-1] == life_table(table).end_age - 1


@given(st.sampled_from(list(TREATMENTS)), st.sampled_from(["advance", "arrears"]), rates, rates, st.booleans())
def test_the_dynamic_fund_is_what_its_cash_flows_leave(amortisation, timing, salary_growth, pension_growth, new_scheme):
    changes = {
        "amortisation": amortisation,
        "timing": timing,
        "salary_growth": salary_growth,
        "pension_growth": pension_growth,
    }
    path = scheme_outlook(
        scheme(**changes, new_scheme=new_scheme, growth=0.01, fund=1, amortisation_years=7, liability_growth=0.03)
    )
    early = 1.055 if timing == "advance" else 1
    payments = path["payment"] * (1.055 if amortisation == "immediate" else early)
    rolled = path["fund"] * 1.055 + (path["premiums"] - path["benefits"]) * early + payments
    assert path["fund"][0] == pytest.approx(1)
    np.testing.assert_allclose(path["fund_ratio"][1:], rolled[:-1] / path["payroll"][1:], rtol=1e-8, atol=1e-8)


def test_a_new_scheme_matures():
    ratios = scheme_outlook(scheme(new_scheme=True, growth=0.01))["maturity_ratio"]
    assert ratios[0] == pytest.approx(scheme(new_scheme=True, growth=0.01).maturity_ratio)
    assert (np.diff(ratios[:50]) > 0).all()
    assert ratios[-1] == pytest.approx(scheme(growth=0.01).maturity_ratio)


def test_one_rise_adds_equation_2_to_a_frozen_liability():
    model = scheme(salary_growth=0.1, pension_growth=0.04, fund=2)
    expected = past_service_liability(model.members_reserve, model.pensioners_reserve, 2, 0.1, 0.04)
    assert scheme_outlook(model)["liability"][1] == pytest.approx(expected)


def test_a_growing_liability_empties_the_fund_of_a_scheme_that_does_not_grow():
    owed = scheme().liability
    model = scheme(fund=owed / 2, amortisation="growing", liability_growth=0.03)
    assert scheme_exhaustion_year(model) == np.ceil(np.log(2) / np.log(1.03))
    assert scheme_exhaustion_year(scheme()) == 1
    with pytest.raises(NoAnswerError, match="stays above 0 for all 100 years"):
        scheme_exhaustion_year(scheme(amortisation="level", amortisation_years=20))


def test_what_the_model_cannot_value_is_refused():
    with pytest.raises(NoAnswerError, match="does not converge"):
        scheme(growth=0.06).premium("open_aggregate")
    with pytest.raises(OutOfRangeError, match="must cover ages 25 to 64"):
        scheme(retirement_age=65)
    with pytest.raises(OutOfRangeError, match="entry_age is 60"):
        scheme(entry_age=60)
    with pytest.raises(InputError, match="no such cause"):
        Scheme(SETTINGS, "sult", Career(benefits={"withdrawal": 1}))
    with pytest.raises(InputError, match="advance or arrears"):
        scheme_outlook(scheme(timing="continuous"))
