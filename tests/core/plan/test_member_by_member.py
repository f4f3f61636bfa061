"""The valuation against a slow, independent one, on seeded random plans."""

import numpy as np
import pytest

from nenkin.plan.inputs.census import Census
from nenkin.plan.valuation import value_plan
from support.random_plans import census_of, random_plan, random_rows
from support.slow_plan import SlowMember, curve, flat

SPOTS = {1: 0.002, 10: 0.012, 30: 0.025}
each_plan = pytest.mark.parametrize("seed", range(40))


def close(expected):
    return pytest.approx(np.array(expected), rel=1e-9, abs=1e-5)


@each_plan
def test_active_members(seed):
    plan, rows = random_plan(seed), random_rows(seed, 3)
    ours = value_plan(census_of(rows), plan, yield_curve=SPOTS)
    slow, discount = [SlowMember(plan, **row) for row in rows], flat(plan["interest"])
    attribution = plan.get("attribution", "benefit_formula")
    figures = np.array([ours.by_member(item) for item in ("benefits_pv", "liability", "normal_cost")]).T
    assert figures == close([member.values(discount, attribution) for member in slow])
    assert ours.by_member("pay_pv") == close([member.pay_value(discount) for member in slow])
    assert ours.by_member("obligation") == close([member.values(curve(SPOTS), attribution)[1] for member in slow])


@pytest.mark.parametrize("seed", range(40, 56))
def test_traditional_unit_credit(seed):
    plan, rows = random_plan(seed), random_rows(seed, 2)
    ours = value_plan(census_of(rows), plan, method="unit_credit")
    expected = [SlowMember(plan, **row).values(flat(plan["interest"]), "accrued")[1:] for row in rows]
    assert close(expected) == np.array([ours.by_member("liability"), ours.by_member("normal_cost")]).T


@pytest.mark.parametrize("seed", range(56, 64))
def test_individual_entry_age(seed):
    plan, (row, _) = random_plan(seed), random_rows(seed, 2)
    now, discount = SlowMember(plan, **row), flat(plan["interest"])
    then = SlowMember(plan, row["sex"], row["age"] - row["service"], 0, now.pay(-row["service"]))
    rate = then.values(discount, "straight_line")[0] / then.pay_value(discount)
    ours = value_plan(census_of([row]), plan, method="individual_entry_age", contribution_base="pay")
    assert ours["normal_cost_rate"] == pytest.approx(rate)
    assert ours["liability"] == pytest.approx(now.values(discount, "straight_line")[0] - rate * now.pay_value(discount))


@pytest.mark.parametrize("seed", [seed for seed in range(30) if random_plan(seed).get("payment") != "lump_sum"])
def test_deferred_and_retired_members(seed):
    plan, rows = (
        random_plan(seed),
        [("male", 50.25, 121), ("female", 61.5, 0), ("male", 63, -36), ("female", 70.75, -89)],
    )
    sex, age, start = map(np.array, zip(*rows, strict=True))
    status = np.where(start > 0, "deferred", "retired")
    ours = value_plan(Census.of(age, sex=sex, status=status, pension=1000, pension_start=start / 12), plan)
    expected = [1000 * SlowMember(plan, *row[:2]).pension(0, row[2], flat(plan["interest"])) for row in rows]
    assert ours.by_member("liability") == close(expected)


@each_plan
def test_the_cash_flows_add_up_to_the_present_values(seed):
    plan, rows = random_plan(seed), random_rows(seed)
    if plan.get("payment") != "lump_sum":
        rows += [{"age": 66.4, "status": "retired", "pension": 5e5}, {"age": 52, "status": "deferred", "pension": 1e5}]
    ours = value_plan(census_of(rows), plan, yield_curve=SPOTS, annuity_method=("udd", "woolhouse")[seed % 3 == 0])
    for item in ("benefits_pv", "obligation"):
        assert ours.flows()[item].sum() == pytest.approx(ours[item], rel=1e-9)
        assert ours.flows(member=2)[item].sum() == pytest.approx(ours.by_member(item)[1], rel=1e-9)
    assert ours.flows()["benefits"].min() >= 0
