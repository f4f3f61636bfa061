"""The textbook cases, each stated as a census and a plan."""

import json
import math
from itertools import pairwise

import numpy as np
import pytest

from nenkin.life.annuities import annuity_pv
from nenkin.life.service import standard_service_table
from nenkin.life.tables import LifeTable
from nenkin.plan.inputs.census import Census
from nenkin.plan.valuation import value_plan
from nenkin_addin.calling import call


def valuation(
    members, plan, interest, method, result, salary_growth=(), exits=(), benefit_values=None, before_retirement=None
):
    rises = [next((rise for low, high, rise in salary_growth if low <= age < high), 0) for age in range(100)]
    settings = {
        "benefit": "final_salary" if "service" in members[0] else "career_average",
        "accrual": plan["accrual"],
        "averaging_years": plan.get("averaging_years", 0),
        "retirement_age": plan.get("retirement_age", 65),
        "early_reduction": 12 * plan.get("reduction_per_month_before_65", 0),
        "partner_pension": plan.get("partner_fraction", 0),
        "partner_rate": plan.get("share_with_partner", 1),
        "single_uplift": plan.get("uplift_if_single", 0),
        "salary_scale": dict(enumerate(np.cumprod(np.add(rises, 1)))),
        "pension_values": benefit_values and {float(age): value for age, value in benefit_values.items()},
        "interest": interest,
        "table": "sult",
        "frequency": 12,
        "annuity_method": "woolhouse",
        "method": method,
    }
    settings |= exit_settings(exits, plan) if exits else {} if before_retirement else {"death_in_service": 0}
    census = Census.of(
        age=[m["age"] for m in members],
        service=[m.get("service", 1) for m in members],
        salary=[m.get("next_year_salary") or m.get("last_year_salary", 0) * (1 + rises[m["age"]]) for m in members],
        accrued=[m.get("accrued_pension", 0) for m in members],
        pension=[m.get("pension_in_payment", 0) for m in members],
        status=["retired" if "pension_in_payment" in m else "active" for m in members],
    )
    causes = {cause for each in exits for cause, _ in each["cells"]}
    if causes in ({"death"}, {"withdrawal"}):
        settings["multiples"] = {"retirement": {0: 0}, causes.pop(): {0: 1}}
    return value_plan(census, settings)[result]


def exit_settings(exits, plan):
    causes = {cause for each in exits for cause, _ in each["cells"]}
    if "active" not in causes:
        paid = {"withdrawal_benefit": float("withdrawal" in causes), "death_benefit": plan.get("lump_sum_multiple", 0)}
        return {"service_table": "standard", "ill_health_benefit": 0, **paid}
    # All who leave alive at 60 are paid from 61, so at that age ill health counts as retirement.
    table = standard_service_table()
    staying = (table.active[:-1] - table.birthday_exits["retirement"])[:41]
    rates = {cause: dict(enumerate(left[:41] / staying, 20)) for cause, left in table.exits.items()}
    return {
        "retirement_age": 61,
        "exit_timing": "year_end",
        "birthday_retirement": {60: 0.3},
        "early_retirement": {60: rates["retirement"][60] + rates["ill_health"][60]},
        "ill_health": rates["ill_health"] | {60: 0},
        "withdrawal": rates["withdrawal"],
        "death_in_service": rates["death"],
        "withdrawal_benefit": 0,
        "ill_health_benefit": 0,
    }


def flat_benefit_funding(
    pension_per_year_of_service, entry_age, retirement_age, annuity_at_retirement, assets, census, method, result
):
    """The case gives only D and N at every tenth age. D rises between some of them, which takes negative interest."""
    discounted = []
    for (_, _, first, total), (_, _, _, later) in pairwise(census):
        discounted += [first, *[(total - later - first) / 9] * 9]
    interest, discounted = -0.4, np.array([*discounted, census[-1][2]])
    plan = {
        "benefit": "flat",
        "accrual": pension_per_year_of_service,
        "entry_age": entry_age,
        "retirement_age": retirement_age,
        "pension_values": annuity_at_retirement,
        "table": LifeTable.from_lx(entry_age, discounted * (1 + interest) ** np.arange(len(discounted))),
        "interest": interest,
        "assets": assets,
        "method": method,
    }
    age, count = np.array(census)[:, :2].T
    return value_plan(Census.of(age, age - entry_age, count=count), plan)[result]


def projected_salary(salary, rises):
    for rise, years in rises:
        salary = call("PROJECTED_SALARY", [float(salary), 0.0, float(years), rise])
    return salary


def db_replacement_ratio(first_salary, growth, years, flat_pension, accrual, accrual_years, averaging_years):
    rules = {
        "amount": flat_pension,
        "accrual": accrual,
        "max_service": accrual_years,
        "averaging_years": averaging_years,
    }
    return value_plan(Census.of(65 - years, 0, first_salary), "final-salary", salary_growth=growth, **rules)[
        "replacement_rate"
    ]


def dc_plan(first_salary_rate, growth_force, contribution_rate, return_force, years, pension, result):
    growth, earned = math.expm1(growth_force), math.expm1(return_force)
    if result == "fund":
        return call("DC_FUND", [first_salary_rate, contribution_rate, earned, years, growth, "continuous"])
    price = annuity_pv(
        pension["ages"][0],
        pension["interest"],
        "sult",
        guarantee=pension["guaranteed"],
        frequency=12,
        method="woolhouse",
    )
    return call("DC_REPLACEMENT_RATE", [contribution_rate, earned, years, price, growth, "continuous"])


def one_year_result(
    opening_reserve,
    closing_reserve,
    opening_unfunded,
    normal_contribution,
    share_amortised,
    benefits,
    assumed_interest,
    earned_interest,
    result,
):
    cash = [normal_contribution, share_amortised * opening_unfunded, benefits]
    given = [
        opening_reserve,
        closing_reserve,
        opening_reserve - opening_unfunded,
        *cash,
        assumed_interest,
        earned_interest,
    ]
    return dict(call("YEAR_RESULT_TABLE", given))["Closing assets" if result == "closing_fund" else "Total gain"]


@pytest.mark.parametrize(
    "solve", [valuation, flat_benefit_funding, projected_salary, db_replacement_ratio, dc_plan, one_year_result]
)
def test_each_case_is_within_its_tolerance(reference, solve):
    cases = json.loads((reference / "textbook" / "cases.json").read_text(encoding="utf-8"))["cases"]
    results = {case["id"]: (solve(**case["inputs"]), case) for case in cases if case["kind"] == solve.__name__}
    assert results
    assert {
        name: (ours, case["expected"])
        for name, (ours, case) in results.items()
        if not abs(ours - case["expected"]) <= case["tolerance"]
    } == {}
