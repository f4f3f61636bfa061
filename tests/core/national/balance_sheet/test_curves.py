import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.polynomial import polynomial

from nenkin import InputError, NoAnswerError, OutOfRangeError
from nenkin.national.balance_sheet import paper
from nenkin.national.balance_sheet.curves import Quadratic, logistic, logistic_rate
from nenkin.national.balance_sheet.extension import Extension, regress
from nenkin.national.balance_sheet.series import Series

TIME = np.arange(1, 62)
WAVY = Series(2000, paper.OUTLOOK.premiums.amounts * (1 + 0.01 * np.sin(TIME / 6)))


def test_the_regression_agrees_with_numpys():
    fit = regress(WAVY, 0.67)
    coefficients, covariance = np.polyfit(TIME, WAVY.amounts**0.67, 3, cov=True)
    assert fit.coefficients == pytest.approx(coefficients[::-1])
    assert fit.t_values == pytest.approx((coefficients / np.sqrt(np.diag(covariance)))[::-1])
    r_squared = np.corrcoef(np.polyval(coefficients, TIME), WAVY.amounts**0.67)[0, 1] ** 2
    assert fit.adjusted_r_squared == pytest.approx(1 - (1 - r_squared) * 60 / 57)


def test_an_exact_fit_has_no_t_values():
    fit = regress(paper.OUTLOOK.premiums, 0.67)
    assert fit.coefficients == pytest.approx(paper.PREMIUM_CURVE)
    assert np.isnan(fit.t_values).all()


def test_the_three_parts_of_equation_1():
    extended = Extension(0.025).extend(WAVY, 0.67)
    assert (extended.last_year, list(extended.amounts[:61])) == (3000, list(WAVY.amounts))
    curve = polynomial.polyval(np.arange(62, 202), regress(WAVY, 0.67).coefficients)
    assert extended.amounts[61:201] ** 0.67 == pytest.approx(curve)
    assert extended.amounts[201:] / extended.amounts[200:-1] == pytest.approx(1.025)


def test_smoothing_gives_the_join_the_cubics_third_difference():
    third = 6 * regress(WAVY, 0.67).coefficients[3]
    rough, smooth = (np.diff(Extension(0.025, s).extend(WAVY, 0.67).amounts[58:201] ** 0.67, 3) for s in (False, True))
    assert smooth == pytest.approx(third)
    assert rough[3:] == pytest.approx(third)
    assert np.abs(rough[:3]).min() > 10 * third


@given(st.floats(0.3, 1.5), st.booleans())
def test_the_fitted_power_reaches_its_target(power, smooth):
    extension = Extension(0.025, smooth)
    target = extension.extend(WAVY, power).present_value(0.04)
    assert extension.fit_power(WAVY, target, 0.04) == pytest.approx(power)


def test_what_no_power_can_do_is_refused():
    with pytest.raises(NoAnswerError, match=r"No power from 0\.01 to 4 gives a present value of 100\."):
        Extension(0.025).fit_power(WAVY, 100, 0.04)
    with pytest.raises(NoAnswerError, match="does not converge"):
        Extension(0.04).fit_power(WAVY, 1170, 0.04)
    with pytest.raises(NoAnswerError, match="leaves the positive numbers in 2091"):
        Extension(0.0).extend(Series(2000, 91.5 - TIME), 1)
    with pytest.raises(InputError, match="at least 5"):
        regress(Series(2000, np.ones(4)), 1)
    with pytest.raises(OutOfRangeError, match=r"years \(item 3\) is 2003"):
        Series.of([2000, 2001, 2003], [1, 2, 3])


def test_the_quadratic_meets_its_conditions():
    values = Quadratic.through(0.8401, 0, 40, 61, early_year=2).values
    assert [values[1], values[-1], values.sum()] == pytest.approx([0.8401, 0, 40], abs=1e-12)
    with pytest.raises(NoAnswerError, match="stays at or above 0"):
        Quadratic.through(3, 2, 10, 61)
    with pytest.raises(NoAnswerError):
        Quadratic.through(1, 0, 3, 5, early_year=2)


@given(st.floats(30, 2200))
def test_the_logistic_adds_up_to_its_target(total):
    rate = logistic_rate(28.1, total)
    curve = 28.1 * (1 + rate) / (1 + rate * np.exp(rate * np.arange(81)))
    assert curve.sum() == pytest.approx(total)
    assert logistic(28.1, rate) == pytest.approx(curve)


@pytest.mark.parametrize("total", [28, 2300])
def test_a_past_service_value_out_of_reach_is_refused(total):
    with pytest.raises(NoAnswerError, match=r"between 28\.1 and 2276\.1"):
        logistic_rate(28.1, total)
