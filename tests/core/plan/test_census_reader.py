from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nenkin.errors import InputError, NenkinError
from nenkin.grids.cells import CellError
from nenkin.plan.inputs.presets import as_plan
from nenkin.plan.inputs.reading.census_reader import check_census, read_census
from nenkin.plan.valuation import value_plan
from nenkin_addin.calling import call
from support.grids import grid

PLAN = as_plan("final-salary")
HEADER = ("id", "sex", "birth_date", "hire_date", "salary")
ROW = ("007", "F", "1986-04-01", "2006-04-01", 1_200_000.0)
JAPANESE = ("社員番号", "性別", "生年月日", "入社年月日")


@pytest.mark.parametrize(
    ("rows", "changes"),
    [
        ([HEADER, ROW], {}),
        ([(*JAPANESE, "給与"), ("００７", "女", "昭和61年4月1日", "H18.4.1", "１，２００，０００円")], {}),
        ([(*JAPANESE, "給与（千円）"), ("007", 2.0, 19860401.0, 38808.0, 1200.0)], {}),
        ([(*JAPANESE, "給与（千円）"), (*ROW[:4], "120万円")], {}),
        ([(*JAPANESE, "給与月額"), (*ROW[:4], 100_000.0)], {}),
        ([(*JAPANESE, "基準給与\n(月額・千円)"), (*ROW[:4], "100")], {}),
        ([(*JAPANESE, "月給(万円)"), (*ROW[:4], 10.0)], {}),
        ([(*JAPANESE, "年収（万円）"), (*ROW[:4], 120.0)], {}),
        ([(*HEADER[:4], "Monthly salary"), (*ROW[:4], 100_000.0)], {}),
        ([(*HEADER[:4], "salary ('000)"), (*ROW[:4], 1200.0)], {}),
        ([("社員名簿", None, "（単位：千円）"), (), (*JAPANESE, "給与"), (*ROW[:4], 1200.0)], {}),
        ([(*JAPANESE, "給与"), (None, None, "(西暦)", None, "(千円)"), (*ROW[:4], 1200.0)], {}),
        ([HEADER, (*ROW[:4], 100.0)], {"salary_unit": "千円/月"}),
        ([HEADER, (*ROW[:4], 100.0)], {"salary_unit": "thousands of yen a month"}),
        ([HEADER, (*ROW[:4], 100_000.0)], {"salary_unit": "月"}),
        ([HEADER, (*ROW[:4], 1200.0)], {"salary_unit": "1000"}),
        ([(*JAPANESE, "基本給(千円)"), (*ROW[:4], 100.0)], {"salary_unit": "月額"}),
        ([(*JAPANESE, "基本給"), ROW], {}),
        ([("名簿",), HEADER, (None, None, None, None, "千円"), (*ROW[:4], 1200.0), HEADER], {}),
        ([HEADER, ("-", "-", None, None, "¥"), ("007.0", *ROW[1:])], {}),
        ([("名簿",), (), HEADER, (), ROW, HEADER, ("合　計", None, None, None, 1.2e6), ("※ 4月1日現在",)], {}),
        ([HEADER, ROW, (None, None, None, None, 1.2e6)], {}),
        ([HEADER, ROW, ("計", None, "1名", None, 1.2e6)], {}),
        ([(*JAPANESE, "給与(百円)"), (*ROW[:4], 12_000.0)], {}),
        ([(*HEADER, "算定基礎額"), (*ROW[:4], 5.0, 1.2e6)], {"columns": {"salary": "算定基礎額"}}),
        ([(*HEADER, "区分"), (*ROW, "正社員")], {"columns": {"status": ""}}),
        ([(*HEADER, "退職日"), (*ROW, "9999/12/31")], {}),
        ([("id", "sex", "年齢", "勤続年数", "salary"), ("007", "F", "40歳", 20.0, 1.2e6)], {}),
    ],
)
def test_each_way_of_sending_a_member_reads_alike(rows, changes):
    census = read_census(grid(*rows), PLAN.replace(**changes))
    columns = (census.ids, census.female, census.active, census.age, census.service, census.salary)
    assert [column.tolist() for column in columns] == [["007"], [True], [True], [40], [20], [1_200_000]]


def test_every_fault_is_listed_with_its_row_and_column():
    rows = [
        ROW,
        ("007", *ROW[1:]),
        ("2", "M", "1986/4/1", "1980/4/1", 1e6),
        ("3", "M", "04/05/1986", "2006/4/1", None),
        ("4", "?", "1986/4/1", "2026/4/2", 0.0),
        (None, "M", "2030/1/1", None, CellError("#REF!")),
        ("7",),
    ]
    faults = [(fault.row, fault.column, fault.cause.en) for fault in check_census(grid(HEADER, *rows), PLAN)[1]]
    expected = {
        (3, "id"): "duplicate of row 2",
        (4, "hire_date"): "before birth",
        (5, "birth_date"): "ambiguous",
        (5, "salary"): "no pay",
        (6, "sex"): "must be one of",
        (6, "hire_date"): "after the valuation date",
        (6, "salary"): "no pay",
        (7, "id"): "no id",
        (7, "birth_date"): "after the valuation date",
        (7, "hire_date"): "empty",
        (7, "salary"): "#REF!",
        **{(8, column): "" for column in HEADER[1:]},
    }
    assert sorted(fault[:2] for fault in faults) == sorted(expected)
    assert all(expected[row, column] in cause for row, column, cause in faults)


@pytest.mark.parametrize(
    ("rows", "changes", "cause"),
    [
        ([HEADER[:4], ROW[:4], ("8", *ROW[1:4])], {}, "^there is no column salary"),
        ([HEADER], {}, "no members"),
        ([(*HEADER, "基本給"), (*ROW, 1.0)], {}, "both hold salary.*columns.salary"),
        ([("a", "b"), (1.0, 2.0)], {}, "no header row"),
        ([HEADER, ROW], {"columns": {"salary": "salry"}}, 'Did you mean "salary"'),
        ([HEADER, ROW], {"valuation_date": None}, "needs the setting valuation_date"),
        ([(*HEADER[:4], "給与(日額)"), ROW], {}, "yearly or monthly"),
        ([(*HEADER[:4], "給与(十万円)"), ROW], {}, "in 円, 百円"),
        ([(*HEADER[:4], "pay (10 thousand yen)"), ROW], {}, "in 円, 百円"),
        ([HEADER, ROW], {"salary_unit": "k/month"}, "salary_unit: .* in 円, 百円"),
        ([(*HEADER[:4], "年収"), ROW], {"salary_unit": "月額"}, "says otherwise"),
        ([(*HEADER[:4], "基本給"), (*ROW[:4], 350_000.0)], {}, "looks monthly"),
        ([(*HEADER, "区分", "年金額"), (*ROW, "退職", 5e5)], {}, "deferred or retired"),
        ([(*HEADER, "年金額"), (*ROW, 5e5)], {}, "no column status"),
        ([HEADER[2:], ROW[2:]], {"female_table": "jp-female"}, "no column sex"),
    ],
)
def test_a_fault_of_the_whole_file_is_told_once(rows, changes, cause):
    with pytest.raises(InputError, match=cause):
        read_census(grid(*rows), PLAN.replace(**changes))


def test_rows_that_are_not_members_and_a_wrong_total_are_noted():
    record = read_census(grid(HEADER, ROW, ("合計", None, None, None, 5e6)), PLAN).record
    assert "Row 3 was read as a total" in record.having("not_used")[0].text.en
    assert "is not the members' total of 1,200,000" in record.notes[0].en


@pytest.mark.parametrize(
    ("born", "months"), [("1986/4/1", 480), ("1986/4/15", 480), ("1986/4/20", 479), ("1984/2/29", 505)]
)
def test_age_is_to_the_nearest_month_at_the_end_of_the_day(born, months):
    assert value_plan(read_census(grid(HEADER, (*ROW[:2], born, *ROW[3:])), PLAN), PLAN).member_table()[
        "age"
    ] * 12 == pytest.approx([months])


def test_pensioners_and_leavers():
    rows = [
        (*HEADER, "区分", "年金月額", "支給開始日", "退職日"),
        ("1", "M", "1956/4/1", None, None, "受給者", 1e5, "2021/4/1"),
        ("2", "M", "1986/4/1", "2016/4/1", None, None, None, None, "2025/9/30"),
    ]
    census = read_census(grid(*rows), PLAN)
    assert (census.pension[0], census.pension_start[0], census.exit_time[1], census.service[1]) == (
        1.2e6,
        -5,
        -0.5,
        9.5,
    )
    assert value_plan(census, PLAN)["members"] == 1


@pytest.mark.parametrize(("born", "years"), [("1966/4/1", 0), ("1966/4/2", 1), ("1967/4/1", 1), ("1967/4/10", 2)])
def test_retirement_at_the_year_end_follows_the_true_birthday(born, years):
    plan = PLAN.replace(retirement_age=60, retirement_day="year_end", salary_growth=0)
    valuation = value_plan(read_census(grid(HEADER, (*ROW[:2], born, *ROW[3:])), plan), plan)
    assert valuation["retirement_benefit"] == pytest.approx(0.02 * (20 + years) * 1.2e6)


@pytest.mark.parametrize(
    ("timing", "start", "left"),
    [("advance", "2021/3/25", 4), ("advance", "2021/4/1", 5), ("arrears", "2021/4/1", 5), ("arrears", "2021/4/10", 6)],
)
def test_a_payment_near_the_valuation_date_counts_once(timing, start, left):
    plan = PLAN.replace(payment="certain", term=10, timing=timing, interest=0)
    census = read_census(grid(("生年月日", "区分", "年金額", "支給開始日"), ("1956/1/1", "受給者", 1.0, start)), plan)
    assert value_plan(census, plan)["liability"] == pytest.approx(left)


@pytest.mark.parametrize(("header", "active"), [("退職日", True), ("資格喪失日", False)])
def test_membership_is_lost_on_the_day_after_the_last(header, active):
    assert read_census(grid((*HEADER, header), (*ROW, "2026/4/1")), PLAN).active.tolist() == [active]


def test_a_column_that_may_mark_leavers_is_not_passed_over_unsaid():
    (note,) = read_census(grid((*HEADER, "氏名", "退職フラグ"), (*ROW, "見本", 1.0)), PLAN).record.notes
    assert '"退職フラグ" was not read' in note.en


def test_a_title_about_monthly_pay_leaves_a_balance_alone():
    plan = PLAN.replace(benefit="cash_balance", payment="lump_sum")
    census = read_census(grid(("単位：千円/月",), (*HEADER, "勘定残高"), (*ROW[:4], 100.0, 5000.0)), plan)
    assert (census.salary[0], census.accrued[0]) == (1.2e6, 5e6)


def test_a_points_plan_takes_points_and_not_pay():
    plan = as_plan("final-salary", benefit="points", accrual=None, point_value=1e4, payment="lump_sum", salary_growth=0)
    census = read_census(grid((*HEADER, "付与ポイント", "累計ポイント"), (*ROW, 20.0, 300.0)), plan)
    assert value_plan(census, plan)["retirement_benefit"] == pytest.approx((300 + 25 * 20) * 1e4)


def test_in_a_cell():
    census = grid(HEADER, ROW, ("8", "M", "1986-04-01", "2006-04-01", 1e6))
    assert call("PLAN_VALUE", [census, "final-salary", "liability", 8.0]) == pytest.approx(2_756_223.35)
    assert call("PLAN_VALUE", [census, "final-salary", "数理債務", 7.0]) == pytest.approx(1.2 * 2_756_223.35)
    faulty = (*census, census[1])
    assert 'row 4, column "id"' in call("PLAN_VALUE", [faulty, "final-salary", "liability"]).cause.en
    assert call("CENSUS_CHECK_TABLE", [faulty, "final-salary"])[1][1:3] == (4, "id")


CELLS = (
    st.sampled_from(
        [*ROW, None, True, "合計", "受給者", "遺族", "died", "1900/3/1", "2199/1/1", -1.0, 0.0, 61.0, 130.0, 1e300]
    )
    | st.floats()
    | st.text(max_size=4)
)


@settings(max_examples=150)
@given(st.lists(st.tuples(st.integers(0, 11), CELLS), max_size=4), st.sampled_from(["final-salary", "sample"]))
def test_any_cells_give_finite_figures_or_a_refusal(changes, preset):
    row = [*ROW, None, None, None, None, None, 1.0, None]
    for position, cell in changes:
        row[position] = cell
    header = (*HEADER, "status", "pension", "pension_start", "exit_date", "term", "count", "accrued")
    with suppress(NenkinError):
        assert np.isfinite(value_plan(read_census(grid(header, row), as_plan(preset)), preset)["liability"])
