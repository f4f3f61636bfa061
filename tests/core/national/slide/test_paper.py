import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nenkin.errors import InputError, OutOfRangeError
from nenkin.national.slide.indexation import revision_by_age
from nenkin.national.slide.indicators import Indicators, macro_slide_ratio
from nenkin.national.slide.reserve import roll_forward
from support import slide_paper

YEARS = np.arange(2002, 2030)


def indicators(real_wage=0.011, cpi=0.01, slide=0.009):
    return Indicators(YEARS, *(np.zeros(len(YEARS)) + rate for rate in (real_wage, cpi, slide)))


@given(st.integers(0, 2**32), st.integers(2000, 2030), st.integers(2000, 2100), st.integers(20, 120))
def test_the_ratio_is_the_papers_induction(seed, end_year, year, age):
    rates = np.random.default_rng(seed).uniform(-0.02, 0.03, (3, len(YEARS)))
    rows = {y: dict(zip(("real_wage", "cpi", "slide"), r, strict=True)) for y, r in zip(YEARS, rates.T, strict=True)}
    expected = slide_paper.ratio(rows, end_year, year, age)
    assert macro_slide_ratio(end_year, year, age, Indicators(YEARS, *rates)) == pytest.approx(expected, abs=1e-14)


def test_the_floor_holds_existing_awards_at_their_nominal_amount():
    assert macro_slide_ratio(2005, 2005, [67, 68], indicators(cpi=0.003)) == pytest.approx([0.991, 1 / 1.003])


def test_there_is_no_slide_in_a_year_of_falling_prices():
    assert macro_slide_ratio(2020, 2020, 90, indicators(cpi=-0.005)) == 1


def test_what_the_floor_held_back_can_be_carried_over():
    rates = indicators(real_wage=0, cpi=np.where(YEARS == 2004, 0, 0.03))
    assert macro_slide_ratio(2006, 2006, 80, rates) == pytest.approx(0.991)
    assert macro_slide_ratio(2006, 2006, 80, rates, carry_over=True) == pytest.approx(0.991**2)


def test_a_fractional_end_year_lowers_the_last_slide_rate():
    assert macro_slide_ratio(2005.25, 2050, 65, indicators()) == pytest.approx(0.991 * (1 - 0.009 / 4))


def test_arguments_broadcast_and_the_start_can_be_moved():
    ratios = macro_slide_ratio([[2010], [2012]], [2009, 2011, 2040], 65, indicators(), start_year=2010)
    assert ratios == pytest.approx(0.991 ** np.array([[0, 1, 1], [0, 2, 3]]))


def test_only_the_years_that_the_answer_needs_must_be_given():
    assert macro_slide_ratio(2100, 2030, 65, indicators()) == pytest.approx(0.991**26)
    with pytest.raises(InputError, match="FY2031 needs cpi for 2030"):
        macro_slide_ratio(2100, 2031, 65, indicators())
    with pytest.raises(OutOfRangeError, match=r"age is 65\.5"):
        macro_slide_ratio(2010, 2010, 65.5, indicators())


@pytest.mark.parametrize("invested", [0, 0.5, 1])
def test_the_reserve_rolls_forward_year_by_year(invested):
    cash, interest, reserve, expected = [10, -300, 40], [0.03, -0.1, 0], 100, []
    for amount, rate in zip(cash, interest, strict=True):
        expected.append(reserve := reserve * (1 + rate) + amount * (1 + rate) ** invested)
    assert roll_forward(100, cash, interest, invested) == pytest.approx(expected, rel=1e-14)


def test_a_later_pension_age_keeps_more_ages_on_wages():
    revision = revision_by_age([1, 1.02, 1.02], [1, 1.01, 1.01], last_wage_ages=[67, 67, 69])
    assert revision[1:, :4].tolist() == [[1.02, 1.01, 1.01, 1.01], [1.02, 1.02, 1.02, 1.01]]
