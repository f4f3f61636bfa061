from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nenkin.data import parameters
from nenkin.errors import InputError, OutOfRangeError
from nenkin.national.formulas.united_states import (
    earnings_cap,
    us_aime,
    us_bend_point,
    us_benefit,
    us_claiming_factor,
    us_pia,
)

WAGES = dict(enumerate(parameters("united_states")["average_wage"], 1951))


def test_all_published_bend_points(reference):
    table = pd.read_csv(reference / "published/us_pia_bend_points.csv")
    ours = us_bend_point(table.eligibility_year.to_numpy()[:, None], [1, 2])
    assert np.array_equal(ours, table[["first_usd", "second_usd"]])


@given(st.integers(0, 15_000))
def test_pia_is_the_exact_formula_cut_to_the_dime(aime):
    exact = Fraction(90 * min(aime, 711) + 32 * max(min(aime, 4288) - 711, 0) + 15 * max(aime - 4288, 0), 100)
    assert us_pia(aime, 2008) == int(exact * 10) / 10


def test_before_1982_the_dime_was_rounded_up():
    assert us_pia(181, 1979) == 162.4


def test_a_year_past_the_wage_index_needs_a_rate_of_growth():
    with pytest.raises(OutOfRangeError, match="wage_growth"):
        us_pia(5000, 2040)
    assert us_bend_point(2036, 2, 0.03) == pytest.approx(7749 * 1.03**10, abs=1)


def test_published_earnings_caps():
    years = np.array([1951, 1979, 1995, 2008, 2009, 2011, 2012, 2016, 2017, 2024, 2025])
    caps = [3600, 22900, 61200, 102000, 106800, 106800, 110100, 118500, 127200, 168600, 176100]
    assert earnings_cap(years).tolist() == caps


def test_aime_of_an_average_earner_is_the_wage_index_at_60():
    years = np.arange(1972, 2007)
    earnings = [WAGES[year] for year in years]
    assert us_aime(years, earnings, 2008) == 38651.41 // 12
    assert us_aime(years[:7], earnings[:7], 2008) == 38651.41 / 5 // 12


def test_aime_caps_earnings_drops_low_years_and_leaves_late_ones_unindexed():
    years = np.arange(1968, 2008)
    earnings = [1, 1, 1, 1, *(WAGES[year] for year in years[4:-1]), 1e6]
    assert us_aime(years, earnings, 2008) == (34 * 38651.41 + 97_500) // 420


def test_a_repeated_year_or_uneven_lists_are_refused():
    with pytest.raises(OutOfRangeError, match="only once"):
        us_aime([2000, 2000], [1, 2], 2008)
    with pytest.raises(OutOfRangeError, match=r"years \(item 2\) is 2040"):
        us_aime([2000, 2040], [1, 2], 2008)
    with pytest.raises(InputError, match="2 years but 1 earnings"):
        us_aime([2000, 2001], [1], 2008)


@pytest.mark.parametrize(
    ("age", "birth_year", "factor"),
    [
        (62, 1937, 0.8),
        (62, 1946, 0.75),
        (62, 1957, 0.725),
        (62, 1960, 0.7),
        (66.5, 1957, 1),
        (66.83, 1959, 1),
        (70, 1924, 1.15),
        (70, 1937, 1.325),
        (70, 1943, 1.32),
        (75, 1960, 1.24),
    ],
)
def test_claiming_factors(age, birth_year, factor):
    assert us_claiming_factor(age, birth_year) == pytest.approx(factor)


def test_a_benefit_is_cut_to_the_dollar():
    assert us_benefit([1000, 1001.3], 62, 1960).tolist() == [700, 700]
