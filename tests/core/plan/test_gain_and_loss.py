from datetime import date

import numpy as np
import pytest

from nenkin.errors import InputError
from nenkin.plan.inputs.census import Census
from nenkin.plan.inputs.plan_options import PLAN_METHODS
from nenkin.plan.valuation import value_plan
from support.random_plans import census_of, random_plan, random_rows

# Rates in whole per cent let a hundred members do exactly what is assumed.
PLAN = {
    "interest": 0.03,
    "table": "lecture",
    "retirement_age": 60,
    "benefit": "final_salary",
    "accrual": 0.02,
    "salary_growth": 0.01,
    "withdrawal": 0.05,
    "death_in_service": 0.02,
    "death_benefit": 3,
    "exit_timing": "year_end",
    "entry_age": 30,
    "entrants": 4,
    "entrant_salary": 300,
    "assets": 60_000,
}
BY_MEMBER = ("puc", "unit_credit", "individual_entry_age")
OPENING = [{"ids": n, "age": 40, "service": 10, "salary": 500} for n in range(100)] + [
    {"ids": n, "age": 70, "status": "retired", "pension": 200} for n in range(100, 200)
]


def a_year(method, withdrawals=5, deaths=2, pensioner_deaths=1, rise=0.01, earned=0.03, entry_age=30, **changes):
    opening = value_plan(census_of(OPENING), PLAN, method=method)
    pension = 0.02 * 11 * 500
    rows = [{"age": 41, "status": "deferred", "pension": pension}] * withdrawals + [
        {"age": 41, "status": "died"}
    ] * deaths
    rows += [{"age": 41, "service": 11, "salary": 500 * (1 + rise)}] * (100 - len(rows))
    rows += [{"age": 71, "status": "retired", "pension": 200}] * (100 - pensioner_deaths)
    rows = [row | {"ids": n} for n, row in enumerate(rows)]
    rows += [{"ids": 300 + n, "age": entry_age, "salary": 303} for n in range(4)]
    contributions, lump_sums = opening["normal_cost"] + 1000, deaths * 3 * pension
    closing = {
        "assets": (60_000 + contributions - 20_000) * (1 + earned) - lump_sums,
        "contributions_paid": contributions,
        "benefits_paid": 20_000 + lump_sums,
        "contribution_rate": None if method in BY_MEMBER else opening["normal_cost_rate"],
        "entrant_salary": 303,
    }
    return value_plan(census_of(rows), opening.plan, **closing | changes).gain_and_loss(opening)


def nonzero(parts):
    return {source for source, gain in parts.items() if abs(gain) > 1e-6}


@pytest.mark.parametrize("method", list(PLAN_METHODS))
def test_experience_as_assumed_gives_no_gain_from_any_source(method):
    parts = a_year(method)
    # One rate for all future service does not suit an entrant, who therefore brings a gain or loss of their own.
    assert nonzero(parts) == ({"entrants", "total"} if method in ("aggregate", "attained_age") else set())


@pytest.mark.parametrize(
    ("change", "source", "sign"),
    [
        ({"earned": 0.05}, "interest", 1),
        ({"rise": 0.03}, "pay", -1),
        ({"pensioner_deaths": 3}, "mortality", 1),
        ({"entry_age": 45}, "entrants", -1),
        ({"interest": 0.02}, "assumptions", -1),
        ({"contribution_rate": 0.9}, "contribution_rate", 1),
        ({"withdrawals": 9}, "withdrawal", None),
    ],
)
def test_one_departure_shows_in_its_own_source(change, source, sign):
    parts = a_year("entry_age", **change)
    assert nonzero(parts) == {source, "total"}
    assert parts[source] == pytest.approx(parts["total"])
    assert sign in (None, np.sign(parts[source]))


def test_the_interest_gain_is_the_extra_return_on_what_was_invested():
    invested = 60_000 + value_plan(census_of(OPENING), PLAN)["normal_cost"] + 1000 - 20_000
    assert a_year("puc", earned=0.05)["interest"] == pytest.approx(0.02 * invested)


@pytest.mark.parametrize("seed", range(48))
def test_the_parts_add_up_to_the_total(seed):
    plan = random_plan(seed) | {"interest": 0.03, "method": list(PLAN_METHODS)[seed // 6], "assets": 1e6}
    before = [row | {"ids": n} for n, row in enumerate(random_rows(seed, 6))]
    after = [
        row | {"age": row["age"] + 1, "service": row["service"] + 1, "salary": row["salary"] * 1.04} for row in before
    ]
    after = [
        after[0],
        after[1] | {"status": "died"},
        *after[3:],
        {"ids": 9, "age": 31.5, "service": 0.5, "salary": 4e6, "accrued": 10},
    ]
    if plan.get("payment") != "lump_sum":
        before += [{"ids": n, "age": 64.25, "status": "retired", "pension": 4e5} for n in (20, 21)]
        after += [{"ids": 20, "age": 65.25, "status": "retired", "pension": 4.1e5}]
        after[2] |= {"status": "deferred", "pension": 2e5}
    changes = {"interest": 0.025, "assets": 1.2e6, "contributions_paid": 3e5, "benefits_paid": 2e5}
    parts = value_plan(census_of(after), plan, **changes).gain_and_loss(value_plan(census_of(before), plan))
    assert parts.pop("total") == pytest.approx(sum(parts.values()), abs=1e-4)


def test_ids_match_when_one_file_has_lost_its_leading_zeros():
    opening = value_plan(Census.of(40, 20, 1e6, ids=["007"]), "final-salary")
    cash = {"valuation_date": date(2027, 3, 31), "contributions_paid": 0, "benefits_paid": 0}
    parts = value_plan(Census.of(41, 21, 1.025e6, ids=["7"]), "final-salary", **cash).gain_and_loss(opening)
    assert nonzero(parts) == {"mortality", "total"}


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({}, "a year apart"),
        ({"valuation_date": date(2027, 3, 31)}, "contributions_paid"),
        (
            {"valuation_date": None, "assets": 3e6, "contributions_paid": 1e5, "benefits_paid": 0},
            "Only one of the two plans gives assets",
        ),
    ],
)
def test_what_is_missing_is_named(changes, cause):
    opening = value_plan(Census.of(40, 20, 1e6), "final-salary")
    with pytest.raises(InputError, match=cause):
        value_plan(Census.of(41, 21, 1e6), "final-salary", **changes).gain_and_loss(opening)


@pytest.mark.parametrize(("ids", "cause"), [(None, "not a year older"), (list("abcde"), "No id is in both")])
def test_members_that_cannot_be_matched_are_refused(ids, cause):
    ages, cash = np.arange(30, 60, 5), {"contributions_paid": 0, "benefits_paid": 0}
    closing = value_plan(Census.of(ages[1:] + 1, 6, ids=ids), "lecture", **cash)
    with pytest.raises(InputError, match=cause):
        closing.gain_and_loss(value_plan(Census.of(ages, 5), "lecture"))


@pytest.mark.parametrize("method", ["puc", "unit_credit", "entry_age", "individual_entry_age"])
def test_mid_year_exits_at_a_fractional_age_as_assumed(method):
    """At 40¼, three quarters of the year of age are left to those who are still there: 1 − 0.07 / 4 of its entrants."""
    plan = PLAN | {"payment": "lump_sum", "accrual": 0.1, "death_benefit": 2, "exit_timing": "mid_year", "assets": 0}
    exposed = (0.75 + 0.93 * 0.25) / (1 - 0.07 / 4)
    withdrew, died = 0.05 * exposed, 0.02 * exposed
    opening = value_plan(Census.of(40.25, 10.5, 500, count=[1 - died, died]), plan, method=method)
    paid = (withdrew + 2 * died) * 0.1 * 11 * 500
    cash = {"benefits_paid": paid, "contributions_paid": 100, "assets": 100 * 1.03 - paid * 1.03**0.5}
    after = Census.of(41.25, 11.5, 505, status=["active", "died"], count=[1 - died - withdrew, died])
    assert nonzero(value_plan(after, opening.plan, **cash).gain_and_loss(opening)) == set()
