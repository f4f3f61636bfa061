"""The household and revision functions, called with cells."""

import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nenkin.errors import NenkinError
from nenkin.national.household.pay_reader import find_pay_history
from nenkin.national.household.revision_reader import read_revision_rates
from nenkin_addin.calling import call

PAST30 = "2024-past30"
CAREER = [["age", "pay", "bonus"], [22.0, 250000.0, None], [40.0, 400000.0, 1000000.0]]
INDICATORS = [["year", "cpi", "wage", "slide"], [2027.0, 0.02, 0.015, 0.004]]
any_cell = st.none() | st.booleans() | st.floats() | st.text(max_size=8)


def test_a_row_of_pays_and_a_column_of_births_give_the_generation_table():
    births, pays = [[1970.0], [2000.0]], [[200000.0, 500000.0]]
    table = call("GENERATION_TABLE", [PAST30, "倍率", "片働き", births, pays])
    assert call("HOUSEHOLD_VALUE", [PAST30, births, pays, "ratio", "one_earner"]) == tuple(row[1:] for row in table[1:])


def test_a_career_typed_in_japanese_and_in_units_of_ten_thousand_yen():
    typed = [
        ["職歴", None, None],
        ["年齢", "月収（万円）", "賞与（万円）"],
        ["２２歳", 25.0, None],
        [None] * 3,
        ["40", "４０", 100.0],
    ]
    assert call("HOUSEHOLD_VALUE", [PAST30, 1990.0, typed]) == call("HOUSEHOLD_VALUE", [PAST30, 1990.0, CAREER]) > 0


@pytest.mark.parametrize(
    ("career", "cause"),
    [
        ([["age", "pay"], [22.0, 25.0]], 'row 2, column "pay"'),
        ([["age", "pay"], [22.0, None]], "empty"),
        ([["age", "pay", "bonsu"], [22.0, 3e5, 1e6]], "bonsu"),
        ([["age", "pay"], [40.0, 3e5], [30.0, 3e5]], "later than the one before"),
        ([["age", "year", "pay"], [22.0, 2012.0, 3e5]], "either age"),
        ([["age", "pay"], [None, None]], "one pay for each age"),
        ([["age", "annual pay"], [22.0, 3e6]], "headed pay"),
        ([["age", "報酬（年額）"], [22.0, 3e6]], "headed pay"),
        ([["age", "grade"], [22.0, 15.0]], "GRADE_PAY"),
        ([["age", "pay"], [22.0, 3e6]], "not a year"),
        ([["age", "pay (yen a year)"], [22.0, 3e6]], "monthly"),
    ],
)
def test_a_faulty_career_is_refused(career, cause):
    assert cause in call("HOUSEHOLD_VALUE", [PAST30, 1990.0, career]).cause.en


def test_household_settings_come_as_a_range_in_either_language():
    deferred = call("HOUSEHOLD_VALUE", [PAST30, 2000.0, 3e5, "pension", [["世帯類型", "単身"], ["claim_age", 70.0]]])
    assert deferred == pytest.approx(1.42 * call("HOUSEHOLD_VALUE", [PAST30, 2000.0, 3e5]))


def test_scenarios_of_two_valuations_are_not_compared():
    for name in ("REFORM_OUTLOOK", "REFORM_GAIN_TABLE"):
        assert "valuation" in call(name, [PAST30, "2004-baseline"]).cause.en


def test_indicators_in_per_cent_continue_the_published_years():
    typed = [["年度", "物価（%）", "賃金（%）", "調整率（%）"], ["令和9年度", 2.0, 1.5, "▲0.4"]]
    assert call("PENSION_REVISION_TABLE", [None, typed])[-1][:5] == (2027, 0.02, 0.015, -0.004, 0.011)


@given(st.integers(0, 1), st.integers(0, 2), any_cell)
def test_any_cell_gives_a_result_or_a_refusal(row, column, cell):
    for read, sample in ((find_pay_history, CAREER), (read_revision_rates, INDICATORS)):
        grid = [list(cells) for cells in sample]
        grid[row][column] = cell
        with contextlib.suppress(NenkinError):
            read(tuple(map(tuple, grid)))
