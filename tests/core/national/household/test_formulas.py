import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nenkin.errors import OutOfRangeError
from nenkin.national.formulas import distribution
from nenkin.national.formulas.progressive import bend_point_pension, clawback

BASIC, ACCRUAL = 0.147, 0.203


def test_clawback_starts_at_the_threshold_and_stops_at_the_benefit():
    assert clawback([5000, 6393.17, 20000], 502.31, 5393.17, 0.15) == pytest.approx([0, 150, 502.31])


def test_a_rate_in_per_cent_is_refused():
    with pytest.raises(OutOfRangeError, match=r"write 15% as 0\.15"):
        clawback(1, 1, 1, 15)


def test_bend_points_by_hand():
    assert bend_point_pension([10, 100, 200], 100) == pytest.approx([9, 19.8 + 0.32 * 78, 19.8 + 35.52 + 0.15 * 67])


def test_bend_points_out_of_order_are_refused():
    with pytest.raises(OutOfRangeError, match="second_bend"):
        bend_point_pension(1, 1, 1.5, 0.2)


@given(st.floats(0.01, 5), st.floats(0.01, 5))
def test_more_pay_gives_more_pension_at_a_lower_rate(pay, extra):
    low, high = bend_point_pension([pay, pay + extra], 1)
    assert low < high
    assert high / (pay + extra) <= low / pay + 1e-12


def test_the_distribution_has_the_published_means():
    assert np.minimum(distribution.monthly_pay(), 1).mean(axis=1) * 650_000 == pytest.approx([354_678, 246_451])


def test_a_higher_cap_adds_less_and_less_and_more_for_men():
    ratios = np.array([distribution.capped_pay_ratio(cap) for cap in (1, 1.2, 1.4, 1.6)])
    assert ratios[0] == pytest.approx([1, 1])
    assert (np.diff(ratios, axis=0) > 0).all()
    assert (np.diff(ratios, n=2, axis=0) < 0).all()
    assert (ratios[1:, 0] > ratios[1:, 1]).all()


def test_bend_points_move_pension_from_high_pay_to_low():
    pay = np.array([0.3, 1, 1.8]) * distribution.AVERAGE_PAY
    gain = distribution.proportional_pension(pay, "bend_points", BASIC, ACCRUAL) / (ACCRUAL * pay)
    assert gain[0] > 1 > gain[2]
    assert gain[1] == pytest.approx(1)
    men, women = distribution.formula_ratio("bend_points", BASIC, ACCRUAL)
    assert men < 1 < women
    assert distribution.formula_ratio("proportional", BASIC, ACCRUAL) == pytest.approx([1, 1])


def test_the_american_rates_count_the_basic_pension_in():
    upper = distribution.proportional_pension(distribution.AVERAGE_PAY, "us", BASIC, ACCRUAL)
    assert upper + BASIC == pytest.approx((0.9 * 0.22 + 0.32 * 0.78) * distribution.AVERAGE_PAY)


def test_the_share_clawed_back_is_the_integral_of_the_income_tail():
    threshold, rate = 0.9, 0.15
    incomes = np.linspace(threshold, threshold + BASIC / rate, 2001)
    above = 1 / (1 + (incomes / distribution.INCOME_MEDIAN) ** distribution.INCOME_SHAPE)
    assert distribution.clawed_back_share(threshold, rate, BASIC) == pytest.approx(above.mean(), rel=0.002)
    assert distribution.clawed_back_share(threshold, 0, BASIC) == 0


def test_the_shape_gives_the_published_yield_of_a_cap_of_750000_yen():
    pay = distribution.monthly_pay() * 650_000
    men = (312_822 - 246_451) / (354_678 - 246_451)
    more = (np.minimum(pay, 750_000) - np.minimum(pay, 650_000)).mean(axis=1) @ [men, 1 - men]
    assert more * 12 * 0.183 * 42e6 == pytest.approx(0.43e12, rel=0.01)
