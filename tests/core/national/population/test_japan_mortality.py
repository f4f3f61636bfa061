import numpy as np
import pandas as pd
import pytest
from scipy.interpolate import CubicSpline

from nenkin.errors import InputError
from nenkin.life.japan import death_rates
from nenkin.splines import spline_weights


def annuity(rates, interest):
    return 1 + np.cumprod((1 - rates) / (1 + interest), axis=-1).sum(axis=-1)


def test_spline_is_the_natural_cubic_one_and_straight_beyond_its_ends():
    knots, values = [0, 1, 4, 9, 20], np.array([3, 1, 2, 5, 4.0])
    expected = CubicSpline(knots, values, bc_type="natural")
    assert spline_weights(knots, np.arange(21)) @ values == pytest.approx(expected(np.arange(21)))
    assert spline_weights(knots, [25]) @ values == pytest.approx(4 + 5 * expected(20, 1))


@pytest.mark.parametrize(
    ("sex", "year", "published"),
    [("male", 2020, 81.56), ("female", 2020, 87.71), ("male", 2070, 85.89), ("female", 2070, 91.94)],
)
def test_life_expectancy_at_birth(sex, year, published):
    assert annuity(death_rates(sex, [year]), 0) - 0.5 == pytest.approx(published, abs=0.02)


def test_rates_stand_still_outside_the_years_of_the_source():
    assert np.array_equal(death_rates("女性", [1950, 2200]), death_rates("female", [2015, 2070]))


def test_an_unknown_variant_is_refused():
    with pytest.raises(InputError, match="variant"):
        death_rates("male", [2030], "middling")


@pytest.mark.parametrize("variant", ["medium", "high", "low"])
@pytest.mark.parametrize("sex", ["male", "female"])
def test_annuities_agree_with_the_source(reference, sex, variant):
    table = pd.read_csv(reference / "mhlw-2024/official/death_rates.csv")
    source = table[table.sex == sex[0].upper()].pivot(index="year", columns="age", values=variant).to_numpy().copy()
    for age in range(1, 105):
        source[:, age] = 2 * source[:, age] - source[:, age - 1]
    ours = death_rates(sex, range(2015, 2071), variant)
    for age in range(55, 81):
        ages, years = np.arange(age, 105), np.arange(56)[:, None]
        for rows in (years, np.minimum(years + ages - age, 55)):
            assert annuity(ours[rows, ages], 0.02) == pytest.approx(annuity(source[rows, ages], 0.02), rel=0.001)
