"""Pensioners with a form, a guarantee and an end of their own, against a sum over each payment."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nenkin
from nenkin import Census, value_plan
from nenkin.plan.inputs.presets import as_plan
from nenkin.plan.inputs.reading.census_reader import read_census
from support.grids import grid

TABLE = nenkin.life_table("sult")


def summed(age, start, certain, paid, frequency=1, arrears=False, growth=0.0):
    """A pension of 1 a year at 5%, in payment. `start` is in months, and `certain` and `paid` count instalments."""
    total = 0.0
    for number in range(paid):
        month = start + (number + arrears) * 12 // frequency
        if month > 0 or (month == 0 and not arrears):
            chance = 1 if number < certain else float(TABLE.survivors(age + month / 12) / TABLE.survivors(age))
            rises = number // frequency - max(-start, 0) // 12
            total += chance * (1 + growth) ** rises * 1.05 ** (-month / 12) / frequency
    return total


@settings(max_examples=60)
@given(
    st.integers(-100, 0),
    st.integers(0, 12),
    st.integers(1, 150),
    st.sampled_from([1, 2, 6, 12]),
    st.booleans(),
    st.sampled_from([0, 0.02]),
    st.sampled_from([{"payment": "life"}, {"payment": "certain", "term": 5}]),
)
def test_a_limited_pension_is_the_sum_of_its_payments(start, guarantee, paid, frequency, arrears, growth, form):
    paid = min(paid, 60 * frequency)
    census = Census.of(
        70, status="retired", pension=1, pension_start=start / 12, term=guarantee, payment_term=paid / frequency
    )
    terms = {"frequency": frequency, "timing": "arrears" if arrears else "advance", "pension_growth": growth}
    valuation = value_plan(census, "final-salary", **terms, **form)
    expected = summed(70, start, guarantee * frequency, paid, frequency, arrears, growth)
    assert valuation["liability"] == pytest.approx(expected, abs=1e-9)
    assert valuation.flows()["benefits_pv"].sum() == pytest.approx(expected, abs=1e-9)


def test_woolhouse_gives_the_temporary_annuity():
    census = Census.of(70, status="retired", pension=1, pension_start=0, term=0, payment_term=[10, 10.5, 11])
    values = value_plan(census, "final-salary", frequency=6, annuity_method="woolhouse").by_member("liability")
    whole = nenkin.annuity_pv(70, 0.05, "sult", [10, 11], frequency=6, method="woolhouse")
    assert values[::2] == pytest.approx(whole)
    assert whole.mean() < values[1] < whole[1]


FOR_LIFE = 70


@pytest.mark.parametrize("plan", [{}, {"payment": "certain", "term": 15}, {"payment": "lump_sum"}])
@pytest.mark.parametrize(
    ("columns", "certain", "paid"),
    [
        ({"支給期間": 10}, 10, 10),
        ({"支給期間": "10年", "保証期間": 7}, 7, 10),
        ({"支給期間": "終身", "保証期間": 10}, 10, FOR_LIFE),
        ({"支給期間": "15年保証終身"}, 15, FOR_LIFE),
        ({"年金種類": "終身年金"}, 0, FOR_LIFE),
        ({"年金種類": "保証期間付終身年金", "支給期間": 10}, 10, FOR_LIFE),
        ({"年金種類": "10年確定年金"}, 10, 10),
        ({"給付の種類": "確定", "保証期間": 10}, 10, 10),
        ({"給付の種類": "有期", "支給期間": 10}, 0, 10),
        ({"Annuity Type": "Life with 10 years guaranteed"}, 10, FOR_LIFE),
        ({"支給終了日": "2031/3/31"}, 10, 10),
        ({"支給終了年月": 203103}, 10, 10),
        ({"支給終了年月": "令和13年3月"}, 10, 10),
        ({"支給期間(月)": 120}, 10, 10),
        ({"支給期間(残)": 5}, 10, 10),
        ({"コース": "10年確定"}, 10, 10),
        ({"種類": "終身", "支給期間": 15}, 15, FOR_LIFE),
        ({"給付の種類(1:終身 2:確定)": 1, "支給期間": 15}, 15, FOR_LIFE),
        ({"支給期間": 99, "保証期間(月)": 120}, 10, FOR_LIFE),
        ({"年金種類": "終身", "保証終了日": "2036/3/31"}, 15, FOR_LIFE),
        ({"年金種類": "終身", "残存保証期間": 10}, 15, FOR_LIFE),
        ({"年金種類": "終身", "給付期間(保証)": 15}, 15, FOR_LIFE),
        ({"支給終了日": "2030/4/1", "payment": "temporary", "guarantee": 8}, 8, 10),
    ],
)
def test_a_census_states_each_pensioners_terms(columns, certain, paid, plan):
    plan = as_plan("final-salary", **plan)
    cells = grid(("年齢", "区分", "年金額", "支給開始日", *columns), (70, "受給者", 1, "2021/4/1", *columns.values()))
    assert value_plan(read_census(cells, plan), plan)["liability"] == pytest.approx(summed(70, -60, certain, paid))


def test_pensioners_valued_together_are_the_sum_of_each_alone():
    census = Census.of(
        [62, 70, 75, 80, 58],
        sex=["male", "female", "female", "male", "male"],
        status=["retired", "retired", "beneficiary", "retired", "deferred"],
        pension=1,
        pension_start=[-2, -5, -3, -15, 7],
        term=[np.nan, 8, 10, np.nan, 5],
        payment_term=[np.nan, 12.5, 20, np.inf, 10],
    )
    plan = as_plan("final-salary", frequency=6, guarantee=10)
    alone = [value_plan(census.take([row]), plan)["liability"] for row in range(5)]
    assert value_plan(census, plan).by_member("liability") == pytest.approx(alone)
    assert alone[2] == pytest.approx(summed(75, -36, 60, 60, 6))
    assert alone[4] == pytest.approx(nenkin.annuity_pv(58, 0.05, "sult", 10, 7, 5, 6))
