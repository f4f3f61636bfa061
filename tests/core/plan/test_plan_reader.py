import tomllib
from contextlib import suppress
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nenkin.errors import NenkinError
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.presets import as_plan
from nenkin.plan.inputs.reading.plan_reader import read_plan, to_plan
from nenkin_addin.calling import call

BASE = ("base", "final-salary")
BY_SEX = {"male": {20: 0.1, 35: 0.05}, "female": {20: 0.15, 35: 0.06}}


def read(*rows):
    width = max(map(len, rows))
    return read_plan(tuple((*row, *[None] * (width - len(row))) for row in rows)).plan


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (
            [("予定利率", "２％"), ("計算基準日", "令和7年3月31日"), ("財政方式", "加入年齢方式")],
            {"interest": 0.02, "valuation_date": date(2025, 3, 31), "method": "entry_age"},
        ),
        ([("valuation_date", 45747.0), ("vesting", None, "a note")], {"valuation_date": date(2025, 3, 31)}),
        (
            [("withdrawal",), (20.0, 0.1), ("35歳", "5%"), ("vesting", 3.0)],
            {"withdrawal": BY_SEX["male"], "vesting": 3},
        ),
        (
            [("予定脱退率",), (), ("年齢", "男性(%)", "女性(%)"), ("20～34", 10.0, 15.0), ("35～", 5.0, 6.0)],
            {"withdrawal": BY_SEX},
        ),
        (
            [("支給率",), ("勤続年数", "会社都合", "自己都合"), (0.0, 1.0, 0.5), (9.0, None, 1.0)],
            {"multiples": {"retirement": {0: 1}, "withdrawal": {0: 0.5, 9: 1}}},
        ),
        (
            [("yield_curve",), ("term", "rate"), (1.0, 0.01), (10.0, 0.02), ("guarantee", 5.0)],
            {"yield_curve": {1: 0.01, 10: 0.02}, "guarantee": 5},
        ),
        ([("salary_scale",), ("年齢", "昇給率"), (20.0, 0.25)], {"salary_scale": {20: 1, 21: 1.25}}),
        ([("columns.給与", "算定基礎額")], {"columns": {"salary": "算定基礎額"}}),
    ],
)
def test_settings_and_tables_in_one_range(rows, expected):
    assert read(("My plan",), BASE, *rows) == as_plan("final-salary", **expected)


def test_a_life_table_under_its_key():
    plan = read(BASE, ("table",), ("age", "qx"), *((float(age), 0.01) for age in range(20, 101)))
    assert plan.table.qx[:-1] == pytest.approx([0.01] * 80)


def test_an_estimated_scale_can_be_used_as_it_spills():
    header, *rows = call("SALARY_SCALE_TABLE", ["sample", "sample", None, "ja"])
    assert read(BASE, ("salary_scale",), header, *rows).salary_scale["male"].values == tuple(row[-1] for row in rows)


@pytest.mark.parametrize(
    "text",
    [
        'withdrawal = [["age", "male", "female"], [20, 0.1, 0.15], [35, 0.05, 0.06]]',
        "[withdrawal]\nage = [20, 35]\nmale = [0.1, 0.05]\nfemale = [0.15, 0.06]",
        "[withdrawal]\nmale = {20 = 0.1, 35 = 0.05}\nfemale = {20 = 0.15, 35 = 0.06}",
    ],
)
def test_each_form_of_a_table_in_toml(text):
    assert to_plan(tomllib.loads('base = "final-salary"\n' + text)).plan == as_plan("final-salary", withdrawal=BY_SEX)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([("withdrawl",), (20.0, 0.1)], 'Did you mean "withdrawal"'),
        ([("withdrawal",), (20.0, 0.1), (35.0, "x")], 'withdrawal: row 4, column "value": "x" is not a number'),
        ([("withdrawal",), (20.0, 0.1), (20.0, 0.2)], "row 4.*rising order"),
        ([("withdrawal",), (20.0, 0.1, 0.2)], "head the columns age, male, female"),
        ([("withdrawal",), ("age", "male"), (20.0, 0.1)], "no column for female"),
        ([("withdrawal", 0.1), ("withdrawal",), (20.0, 0.1)], "given twice"),
        ([("salary_scale",), (20.0, 0.03), (40.0, 0.02)], "look like yearly rises"),
        ([("interest",), (20.0, 0.1)], "interest"),
    ],
)
def test_a_bad_table_is_refused_where_it_stands(rows, cause):
    with pytest.raises(NenkinError, match=cause):
        read(BASE, *rows)


CELLS = (
    st.sampled_from([None, True, "age", "male", "term", "rate", "sult", 0.0, 0.1, 20.0, 65.0])
    | st.floats()
    | st.text(max_size=3)
)
KEYS = st.sampled_from(list(Plan.model_fields))
TOML = st.recursive(
    CELLS | st.integers() | st.dates(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["20", "age", "male", "x"]), inner),
    max_leaves=6,
)


@settings(max_examples=200)
@given(st.lists(st.tuples(KEYS | CELLS, CELLS, CELLS), max_size=4), KEYS, TOML)
def test_anything_gives_a_plan_that_can_be_cached_or_a_refusal(rows, key, value):
    for attempt in (lambda: read(BASE, *rows), lambda: to_plan({"base": "sample", key: value}).plan):
        with suppress(NenkinError):
            assert len({attempt(), attempt()}) == 1
