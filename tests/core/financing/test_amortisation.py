import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nenkin import InputError, NoAnswerError, OutOfRangeError
from nenkin.financing.amortisation import AMORTISATION_METHODS, Amortisation, shortest_period

TERMS = {"years": 12, "growth": 0.01, "ratio": 0.3, "pace": 0.4, "step": 0.1}


@pytest.mark.parametrize(
    ("method", "timing", "expected"),
    [
        ("immediate", "arrears", 1000),
        ("level", "arrears", 1000 / 11.950382),
        ("frozen", "arrears", 55),
        ("growing", "arrears", 35),
        ("即時積立", "期初", 1000),
        ("修正積立", "期初", 1000 / 11.950382 / 1.055),
        ("凍結", "期初", 55 / 1.055),
        ("修正賦課", "期初", 35 / 1.055),
        ("frozen", "continuous", 1000 * np.log(1.055)),
    ],
)
def test_equations_12_13_15_and_17(method, timing, expected):
    assert Amortisation(method, 20, 0.02, timing).payment(1000, 0.055) == pytest.approx(expected, rel=1e-7)


def test_balances_of_equations_14_and_19():
    assert Amortisation("level", 21).balance(12.275244, 0.055, [1, 21, 30]) == pytest.approx([11.950382, 0, 0])
    assert Amortisation("growing", growth=0.02).balance(100, 0.055, 10) == pytest.approx(100 * 1.02**10)


@given(
    st.sampled_from(list(AMORTISATION_METHODS)),
    st.sampled_from(["advance", "arrears"]),
    st.floats(0.011, 0.2),
    st.integers(1, 12),
)
def test_the_instalments_and_what_is_left_are_worth_the_liability(method, timing, interest, frequency):
    schedule = Amortisation(method, timing=timing, frequency=frequency, **TERMS).schedule(1000, interest)
    within = np.zeros(1) if method == "immediate" else (np.arange(frequency) + (timing == "arrears")) / frequency
    times = schedule["year"][:, None] - 1 + within
    paid = schedule["payment"] @ np.mean((1 + interest) ** -times, axis=1)
    assert paid + schedule["closing"][-1] / (1 + interest) ** len(times) == pytest.approx(1000)
    assert (schedule["closing"][-1] == 0) == (method not in ("frozen", "growing"))


@pytest.mark.parametrize("interest", [0.03, 0, -0.005])
def test_each_method_has_its_own_pattern_of_payments(interest):
    def payments(method, **terms):
        return Amortisation(method, **terms).schedule(1000, interest)["payment"]

    def relative(method, **terms):
        return payments(method, **terms) / payments(method, **terms)[0]

    assert relative("level", years=5, growth=0.02) == pytest.approx([1] * 5)
    assert relative("level_percent", years=5, growth=0.02) == pytest.approx(1.02 ** np.arange(5))
    assert relative("stepped", years=6, step=0.25, steps=3) == pytest.approx([1, 1.25, 1.5, 1.75, 1.75, 1.75])
    assert payments("flexible", years=10, pace=0) == pytest.approx(payments("level", years=10))
    assert payments("flexible", years=10) == pytest.approx(payments("level", years=6))
    left = 700 * (1 + interest)
    assert payments("fixed_ratio", ratio=0.3, years=3) == pytest.approx([300, 0.3 * left, 0.7 * left * (1 + interest)])


def test_a_period_of_years_and_months():
    schedule = Amortisation("level", 3.5, frequency=12).schedule(420, 0)
    assert schedule["payment"] == pytest.approx([120, 120, 120, 60])


def test_terms_broadcast():
    payments = Amortisation("level", [[4], [5]]).payment([100, 200], 0)
    np.testing.assert_allclose(payments, [[25, 50], [20, 40]])


def test_shortest_periods_are_the_published_ones(reference):
    with (reference / "published" / "jp_db_flexible_amortisation.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            band = [float(row["planned_years_from"] or 3), float(row["planned_years_below"] or 20) - 0.01]
            assert list(shortest_period(band)) == [float(row["shortest_years"])] * 2


@pytest.mark.parametrize(
    ("terms", "refusal", "cause"),
    [
        ({"method": "level"}, InputError, "years is needed"),
        ({"method": "level", "years": 0}, OutOfRangeError, "years is 0"),
        ({"method": "level", "years": 7.5}, OutOfRangeError, "whole number of payment periods"),
        ({"method": "growing", "growth": 0.055}, NoAnswerError, "does not converge"),
        ({"method": "fixed_ratio", "ratio": 30}, OutOfRangeError, "ratio is 30"),
        ({"method": "stepped", "years": 10}, InputError, "step is needed"),
        ({"method": "flexible", "years": 25}, OutOfRangeError, "from 3 to 20"),
    ],
)
def test_bad_terms_are_refused(terms, refusal, cause):
    with pytest.raises(refusal, match=cause):
        Amortisation(**terms).payment(1000, 0.055)


def test_the_limits_of_a_defined_benefit_plan():
    Amortisation("level", 20).check_db_limits()
    for outside in (
        Amortisation("level", 21),
        Amortisation("fixed_ratio", ratio=0.1),
        Amortisation("stepped", 10, step=0.1, steps=6),
        Amortisation("frozen"),
    ):
        with pytest.raises((InputError, OutOfRangeError)):
            outside.check_db_limits()
