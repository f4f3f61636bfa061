import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nenkin.errors import InputError
from nenkin.plan.experience import graduated, salary_scale, withdrawal_rates
from nenkin.plan.inputs.census import Census


def test_crude_rates_by_hand():
    """One stays; one withdraws at 41.25 and one dies at 40.5, each exposed to the next birthday; one retires."""
    census = Census.of(
        age=[42, 42, 42, 61],
        service=[10, 1.25, 10, 30],
        status=["active", "withdrawn", "died", "retired"],
        exit_time=[np.nan, -0.75, -1.5, -1],
    )
    table = withdrawal_rates(census, 60, smoothing=0).to_frame().set_index("age")
    assert table.exposure[table.exposure > 0].to_dict() == {39: 2, 40: 3, 41: 2, 58: 1, 59: 1}
    assert table.crude[table.exits > 0].to_dict() == {41: 0.5}


def test_the_rate_behind_a_simulated_workforce_is_found_again():
    draw = np.random.default_rng(7)
    age, stay = draw.uniform(28, 58, 60_000), draw.exponential(-1 / np.log(0.9), 60_000)
    left = stay < 3
    census = Census.of(
        age,
        4 + np.minimum(stay, 3),
        status=np.where(left, "withdrawn", "active"),
        exit_time=np.where(left, stay - 3, np.nan),
    )
    assert withdrawal_rates(census, 60, smoothing=1000)["rate"][2:-4] == pytest.approx(0.1, abs=0.004)


def test_rates_need_leavers():
    with pytest.raises(InputError, match="exit_date"):
        withdrawal_rates(Census.of(40, 10), 60)


def test_a_scale_bridges_ages_that_have_no_members():
    age = np.array([25, 26, 30, 41])
    assert salary_scale(Census.of(age, 1, 3e6 * 1.02**age))["index"] == pytest.approx(1.02 ** np.arange(17))


@given(st.lists(st.tuples(st.floats(0, 1), st.floats(1, 100)), min_size=3, max_size=30), st.floats(0, 1e4))
def test_graduation_keeps_the_number_of_exits_and_their_mean_age(rows, smoothing):
    crude, weights = np.array(rows).T
    error = weights * (graduated(crude, weights, smoothing) - crude)
    assert (error.sum(), error @ np.arange(len(rows))) == pytest.approx((0, 0), abs=1e-4)
