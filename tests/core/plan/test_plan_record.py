"""A plan's tables and settings are used, not used, or in doubt, as a census's columns are."""

import pytest

from nenkin import Census, NenkinError, value_plan
from nenkin.plan.inputs.presets import as_plan
from nenkin.plan.inputs.reading.plan_reader import read_plan, to_plan
from nenkin_addin.calling import call
from support.grids import grid, lines

WOMAN = grid(("性別", "年齢", "勤続年数", "給与月額"), ("女", 30, 8, 300_000))
BY_SEX = {"male": {20: 0.1}, "female": {20: 0.2}}
MULTIPLES = {"value": {0: 0, 10: 9, 20: 23}, "withdrawal": {0: 0, 10: 4.5, 20: 13.8}}


def read(text):
    return read_plan(lines("base|sample\n" + text))


def doubts(record):
    return [entry.name for entry in record.having("in_doubt")]


def test_a_column_for_leavers_is_not_dropped():
    rows = "base|sample\n支給率\n勤続年数|支給率|自己都合支給率\n0|0|0\n10|9|4.5\n20|23|14\n38|45|45"
    spelt_out = {"retirement": {0: 0, 10: 9, 20: 23, 38: 45}, "withdrawal": {0: 0, 10: 4.5, 20: 14, 38: 45}}
    expected = value_plan(Census.of(30, 8, 3.6e6, sex="female"), "sample", multiples=spelt_out)["obligation"]
    assert call("PLAN_VALUE", [WOMAN, lines(rows), "obligation"]) == pytest.approx(expected)
    assert expected == pytest.approx(1_598_338, abs=0.5)


@pytest.mark.parametrize(
    ("text", "key", "expected"),
    [
        ("withdrawal\n年齢|退職率|女性退職率\n20|0.1|0.2", "withdrawal", {"value": {20: 0.1}, "female": {20: 0.2}}),
        ("withdrawal\n年齢|脱退率(男)|脱退率(女)\n20|0.1|0.2", "withdrawal", BY_SEX),
        ("withdrawal\nage|Male rate (per 1,000)|Female rate (per 1,000)\n20|100|200", "withdrawal", BY_SEX),
        ("table_headers|甲=男, 乙=女\nwithdrawal\n年齢|甲|乙\n20|0.1|0.2", "withdrawal", BY_SEX),
        ("unused_columns|試算\nwithdrawal\n年齢|試算|率\n20|0.3|0.1", "withdrawal", {20: 0.1}),
        ("withdrawal\n年齢|脱退率(前回)|脱退率(実績反映)\n20|0.3|0.1", "withdrawal", {20: 0.1}),
        ("withdrawal\n年齢|男性(前回)|女性(前回)|脱退率\n20|0.3|0.3|0.1", "withdrawal", {20: 0.1}),
        ("withdrawal\n年齢|死亡率|脱退率|予定昇給率\n20|0.001|0.1|0.03", "withdrawal", {20: 0.1}),
        ("withdrawal\n年齢|男性|女性(実績)\n20|0.1|0.2", "withdrawal", BY_SEX),
        ("withdrawal\n年齢|脱退率【男】|脱退率【女】\n20|0.1|0.2", "withdrawal", BY_SEX),
        ("withdrawal\nAge|Men|Women\n20|0.1|0.2", "withdrawal", BY_SEX),
        ("支給率\n勤続年数|支給率|自己都合乗率(%)\n0|0|0\n10|9|50\n20|23|60", "multiples", MULTIPLES),
        ("withdrawal\n年齢|前回脱退率|脱退率|備考\n20|0.3|0.1|若年層", "withdrawal", {20: 0.1}),
        ("支給率\n勤続年数|支給率|支給率(自己都合)\n0|0|0\n10|9|4.5\n20|23|13.8", "multiples", MULTIPLES),
        ("支給率\n勤続年数|支給率|自己都合乗率\n0|0|0\n10|9|0.5\n20|23|0.6", "multiples", MULTIPLES),
        (
            "salary_scale\n年齢|男性昇給率|女性昇給率\n20|0.25|0.125",
            "salary_scale",
            {"male": {20: 1, 21: 1.25}, "female": {20: 1, 21: 1.125}},
        ),
    ],
)
def test_each_column_of_a_table_is_read_for_its_sex_or_cause(text, key, expected):
    table, wanted = getattr(read(text).plan, key), getattr(as_plan("sample", **{key: expected}), key)
    assert {name: (points.at, pytest.approx(points.values)) for name, points in wanted.columns} == {
        name: (points.at, points.values) for name, points in table.columns
    }


@pytest.mark.parametrize(
    "text",
    [
        "withdrawal\n年齢|退職率|一般職\n20|0.1|0.2",
        "支給率\n勤続年数|支給率|一般職\n0|0|0\n10|9|4.5",
        "salary_scale\n年齢|昇給率|一般職\n20|0.02|0.01",
        "yield_curve\nterm|rate|一般職\n1|0.01|0.02",
    ],
)
def test_an_unread_column_of_rates_is_refused_until_a_setting_settles_it(text):
    with pytest.raises(NenkinError, match=r'"一般職" was not read.*table_headers.*unused_columns'):
        read_plan(lines("base|final-salary\n" + text))
    assert doubts(read_plan(lines("base|final-salary\nunused_columns|一般職\n" + text)).record) == []


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("withdrawal\n年齢|女性退職率\n20|0.2", "女性退職率"),
        ("withdrawal\n年齢|残存率\n20|0.92", "残存率"),
        ("withdrawal\n年齢|脱退率|女性(参考)\n20|0.1|0.2", "女性(参考)"),
        ("salary_scale\n年齢|対前年比\n20|1.02\n21|1.02", "対前年比"),
        ("withdrawal\n年齢|率|在籍者\n20|0.2|300", "在籍者"),
        ("支給率\n勤続年数|支給率|自己都合乗率\n10|9|0.5", "自己都合乗率"),
    ],
)
def test_a_reading_that_could_be_wrong_is_doubted(text, name):
    assert doubts(read(text).record) == [name]


def test_a_second_column_of_settings_is_doubted():
    record = read_plan(lines("項目|値|ケースB|既定値|説明\nbase|sample|||見本\ninterest|0.02|0.03|0.01|")).record
    assert (doubts(record), [entry.name for entry in record.having("not_used")]) == (["ケースB"], ["既定値", "説明"])


def test_a_per_cent_sign_in_a_column_of_its_own_is_doubted():
    assert doubts(read_plan(lines("項目|値|単位\nbase|sample|\n予定利率|0.05|%")).record) == ["単位"]


def test_a_share_in_per_cent_is_not_taken_for_a_multiple():
    with pytest.raises(NenkinError, match=r"needs \(%\)"):
        read("支給率\n勤続年数|支給率|自己都合乗率\n1|1|50\n10|9|60")


def test_a_misspelt_key_under_an_empty_one_is_not_taken_for_its_table():
    with pytest.raises(NenkinError, match='Did you mean "withdrawal"'):
        read("ill_health\nwithdrawl\nage|rate\n20|0.1")


@pytest.mark.parametrize(
    "key",
    ["interest", "discount_rate", "salary_growth", "conversion_rate", "deferral_rate", "fund_return", "pension_growth"],
)
def test_a_rate_typed_in_per_cent_is_refused_unless_it_is_meant(key):
    def notes(*rows):
        return call("PLAN_VALUE", ["sample", grid(("base", "sample"), *rows), "notes"])

    assert "write 0.003" in notes((key, 0.3)).cause.en
    assert [notes((key, 0.3), ("confirmed", key)), notes((key, "30%")), notes((key, 0.1)), notes((key, 0.09))] == [
        0,
        0,
        1,
        0,
    ]


def test_rows_that_look_like_service_are_doubted():
    valuation = value_plan(Census.of(40, 5, 5e6), "sample", withdrawal={0: 0.15, 3: 0.05, 10: 0.02})
    assert doubts(valuation.record) == ["withdrawal"]


TWO_SEXES = [["age", "男", "女"], [63, 0.2, 0.1], [64, 0.4, 0.3], [65, 1, 1]]


@pytest.mark.parametrize(
    ("settings", "first_rates"),
    [
        ({}, [0.2, 0.1]),
        ({"table_multiplier": 0.5}, [0.1, 0.05]),
        ({"生命表.乗率": 0.5, "female_table.multiplier": 2}, [0.1, 0.2]),
        ({"table.column": 3, "female_table.column": 2}, [0.1, 0.2]),
        ({"female_table": TWO_SEXES, "table_multiplier": 0.5}, [0.1, 0.1]),
    ],
)
def test_women_take_their_rates_from_a_table_of_both_sexes(settings, first_rates):
    plan = to_plan({"base": "sample", "table": TWO_SEXES, **settings}).plan
    assert [plan.table.qx[0], plan.female_table.qx[0]] == pytest.approx(first_rates)


def test_a_built_in_table_can_be_changed():
    plan = to_plan({"base": "lecture"}, changes={"table.multiplier": 2}).plan
    assert plan.table.qx[0] == pytest.approx(0.04)


def test_women_on_a_table_for_men_are_doubted():
    plan = to_plan({"base": "final-salary", "table": TWO_SEXES, "table_sex": "male"}).plan
    assert doubts(value_plan(Census.of(64, 5, 5e6, sex="female"), plan).record) == ["female_table"]


def test_codes_can_be_given_one_by_one_or_as_a_table():
    expected = as_plan("sample", sex_codes="0=男, 1=女")
    assert read("sex_codes.0|男\nsex_codes.1|女").plan == read("性別コード\n0|男\n1|女").plan == expected
