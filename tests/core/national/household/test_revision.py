import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nenkin.errors import InputError, OutOfRangeError
from nenkin.national.household.revision import (
    RevisionRates,
    full_basic_pension,
    revision_rate,
    revision_table,
    take_home_wage_rate,
)

rates = st.integers(-40, 40).map(lambda thousandths: thousandths / 1000)


@pytest.fixture(scope="module")
def published(reference):
    return pd.read_csv(reference / "published/jp_indexation.csv").query("fiscal_year >= 2016")


def assert_agrees_where_published(ours, theirs):
    known = theirs.notna().to_numpy()
    assert known.any()
    assert ours[known] == pytest.approx(theirs[known].to_numpy())


def test_every_published_revision_and_amount(published):
    young, old = revision_table(), revision_table(1930)
    assert_agrees_where_published(100 * young["revision"], published.revision_67_and_under_pct)
    assert_agrees_where_published(100 * old["revision"], published.revision_68_and_over_pct)
    assert_agrees_where_published(100 * young["carried"], published.carry_out_pct)
    assert_agrees_where_published(young["factor"], published.factor)
    assert_agrees_where_published(young["full_basic_pension"], published.full_basic_yen)
    assert_agrees_where_published(young["full_basic_pension"] // 12, published.full_basic_monthly_yen)
    assert_agrees_where_published(old["full_basic_pension"], published.full_basic_born_to_1956_04_01_yen)


def test_take_home_wages_follow_from_their_published_parts(published):
    known = published.dropna(subset=["real_wage_pct", "disposable_ratio_pct"])
    parts = (known[key] / 100 for key in ("cpi_pct", "real_wage_pct", "disposable_ratio_pct"))
    assert 100 * take_home_wage_rate(*parts) == pytest.approx(known.net_wage_pct.to_numpy())


def test_the_lower_amount_follows_a_cohort_not_an_age():
    assert full_basic_pension([[2015], [2025]], [1955, 1956]).tolist() == [[780_100, 780_100], [829_300, 831_700]]


@pytest.mark.parametrize(
    ("cpi", "wage", "year", "young", "old"),
    [
        (0.01, 0.02, 2025, 0.017, 0.007),
        (0.02, 0.01, 2025, 0.007, 0.007),
        (0.001, 0.002, 2025, 0, 0),
        (-0.01, 0.02, 2025, 0.017, -0.01),
        (-0.02, -0.01, 2025, -0.01, -0.02),
        (-0.01, -0.02, 2021, -0.02, -0.02),
        (-0.01, -0.02, 2020, -0.01, -0.01),
        (0.01, -0.02, 2021, -0.02, -0.02),
        (0.01, -0.02, 2020, 0, 0),
    ],
)
def test_each_case_of_the_law(cpi, wage, year, young, old):
    assert revision_rate(cpi, wage, 0.003, [67, 68], year=year).tolist() == [young, old]


@given(rates, rates, rates)
def test_the_slide_never_raises_a_pension_or_causes_a_fall(cpi, wage, slide):
    before, after = revision_rate(cpi, wage, [0, slide], 70)
    assert min(before, 0) <= after <= before


def test_later_years_carry_the_slide_forward():
    table = revision_table(indicators={2027: RevisionRates(0, 0.001, 0.004), 2028: RevisionRates(0.02, 0.02, -0.002)})
    assert np.array([table["revision"][-2:], table["carried"][-2:]]).tolist() == [[0, 0.015], [-0.003, 0]]


def test_a_gap_a_slip_and_an_unknown_year_are_refused():
    with pytest.raises(InputError, match="FY2027"):
        revision_table(indicators={2028: RevisionRates(0, 0, 0)})
    with pytest.raises(OutOfRangeError, match="cpi"):
        revision_rate(2.7, 0.023)
    with pytest.raises(OutOfRangeError, match=r"write 0\.4% as 0\.004"):
        revision_rate(0.027, 0.023, 0.4)
    with pytest.raises(OutOfRangeError, match=r"slide \(FY2027\)"):
        revision_table(indicators={2027: RevisionRates(0.02, 0.015, -0.3)})
    with pytest.raises(OutOfRangeError, match="year"):
        full_basic_pension(2040)
