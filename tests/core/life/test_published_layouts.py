"""Life tables in the layouts in which they are published. The figures are invented, and the answers summed by hand."""

from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nenkin
from nenkin import LifeTable, NenkinError
from nenkin.life.reading.table_reader import read_life_table
from nenkin.life.reading.table_settings import TableSettings
from nenkin_addin.calling import call
from support.grids import grid, lines

MEN, WOMEN = [0.2, 0.25, 1], [0.1, 0.15, 1]


def read(text, **choice):
    return read_life_table(lines(text) if isinstance(text, str) else text, TableSettings.of(choice))


def doubts(table):
    return [entry.name for entry in table.record.having("in_doubt")]


BOTH_SEXES = [
    "年齢|男性|女性\n90|0.2|0.1\n91|0.25|0.15\n92|1|1",
    "x|qx|qy\n90|0.2|0.1\n91|0.25|0.15\n92|1|1",
    "Age|q_m|q_f\n90|0.2|0.1\n91|0.25|0.15\n92|1|1",
    "年齢|死亡率(女)|死亡率(男)\n90|0.1|0.2\n91|0.15|0.25\n92|1|1",
    "年齢|死亡率|\n|男|女\n90|0.2|0.1\n91|0.25|0.15\n92|1|1",
    "|男子||女子|\n年齢|生存数|死亡率|生存数|死亡率\n90|1000|0.2|1000|0.1\n91|800|0.25|900|0.15\n92|600|1|765|1",
    "Age|Men|||Women|\nx|qx|ex||qx|ex\n90|0.2|1.9||0.1|2.2\n91|0.25|1.3||0.15|1.4\n92|1|0.5||1|0.5",
    "男|||女|\n年齢|死亡率||年齢|死亡率\n90|0.2||90|0.1\n91|0.25||91|0.15\n92|1||92|1",
    "Age|Gender|ProbOfDeath\n90|M|0.2\n90|F|0.1\n91|M|0.25\n91|F|0.15\n92|M|1\n92|F|1",
    "性別|年齢|死亡率\n男|90|0.2\n|91|0.25\n|92|1\n女|90|0.1\n|91|0.15\n|92|1",
    "性別|年齢|死亡率\n1|90|0.2\n1|91|0.25\n1|92|1\n2|90|0.1\n2|91|0.15\n2|92|1",
    "生命表（男）\n年齢|死亡率\n90|0.2\n91|0.25\n92|1\n\n生命表（女）\n年齢|生存数\n90|1000\n91|900\n92|765\n93|0",
    "Males\nage|qx\n90|0.2\n91|0.25\n92|1\nFemales\n90|0.1\n91|0.15\n92|1",
    "年齢|性別(1:女 2:男)|死亡率\n90|1|0.1\n91|1|0.15\n92|1|1\n90|2|0.2\n91|2|0.25\n92|2|1",
    "||女|||男|\n年齢|生存数|死亡率|平均余命|生存数|死亡率|平均余命\n90|1000|0.1|2.2|1000|0.2|1.9\n"
    "91|900|0.15|1.4|800|0.25|1.3\n92|765|1|0.5|600|1|0.5",
    "x|y|qx|qy\n90|90|0.2|0.1\n91|91|0.25|0.15\n92|92|1|1",
    "単位：‰\n年齢|男|女\n90|200|100\n91|250|150\n92|1000|1000",
    "表章項目|性別|年齢|value\n死亡率|男|90歳|0.2\n死亡率|男|91歳|0.25\n死亡率|男|92歳|1\n平均余命|男|90歳|1.9\n"
    "平均余命|男|91歳|1.3\n平均余命|男|92歳|0.5\n死亡率|女|90歳|0.1\n死亡率|女|91歳|0.15\n死亡率|女|92歳|1",
]


@pytest.mark.parametrize("text", BOTH_SEXES)
def test_either_sex_can_be_chosen(text):
    men, women = read(text, sex="male"), read(text, 性別="女")
    assert (men.first_age, [*men.qx, *women.qx]) == (90, pytest.approx([*MEN, *WOMEN]))
    assert doubts(men) == doubts(women) == []


@pytest.mark.parametrize("text", BOTH_SEXES)
def test_neither_sex_is_taken_unsaid(text):
    with pytest.raises(NenkinError, match=r"more than one table|could be a life table too"):
        read(text, strict=True)


@pytest.mark.parametrize(
    ("text", "choice"),
    [
        ("Age|PMA08\n90|0.2\n91|0.25\n92|1", {}),
        ("Age|death_prob\n90|0.2\n91|0.25\n92|1", {}),
        ("Alter|qx\n90|0.2\n91|0.25\n92|1", {}),
        ("Age|qx\n90–91|0.2\n91 to 92|0.25\n92 And Over|1", {}),
        ("age|qx\n88|-\n89|…\n90|0.2\n91|0.25\n92|1\n93|－\n94|NULL", {}),
        ("Age|1000 qx\n90|200\n91|250\n92|1000", {}),
        ("Age|Deaths per 1,000\n90|200\n91|250\n92|1000", {}),
        ("年齢|死亡率（10万対）\n90|20000\n91|25000\n92|100000", {}),
        ("Rates per 100,000\nAge|qx\n90|20000\n91|25000\n92|100000", {}),
        ("Out of 100,000 born alive, per 100,000\nAge|qx\n90|0.2\n91|0.25\n92|1", {}),
        ("80% Male blend\nAge|qx\n90|0.2\n91|0.25\n92|1", {}),
        ("Age|qx\n90|200\n91|250\n92|1000", {"per": 1000}),
        (f"Age|中央死亡率\n90|{0.2 / 0.9}\n91|{0.25 / 0.875}\n92+|0.5", {}),
        (f"Death rates (period 1x1)\nYear|Age|Total\n2020|90|{0.2 / 0.9}\n2020|91|{0.25 / 0.875}\n2020|92+|0.5", {}),
        (f"Age|qx\n90|{0.2 / 0.9}\n91|{0.25 / 0.875}\n92|2", {"kind": "mx"}),
        ("年次|年齢|qx\n令和元年|90|0.3\n令和元年|91|1\n令和2年|90|0.2\n令和2年|91|0.25\n令和2年|92|1", {"year": 2020}),
        ("Age|2019|2020\n90|0.3|0.2\n91|0.4|0.25\n92|1|1", {"year": "令和2年"}),
        ("Age|Employee|Healthy Retiree\n90|0.1|0.2\n91|0.2|0.25\n92|1|1", {"column": "retiree"}),
        ("90|0.1|0.2\n91|0.2|0.25\n92|1|1", {"column": 3}),
        ("予定利率|2%\n年齢|死亡率\n90|0.2\n91|0.25\n92|1", {}),
        ("x|y|qx\n90|87|0.2\n91|88|0.25\n92|89|1", {}),
        ("Age|qx (from mx)\n90|0.2\n91|0.25\n92|1", {}),
        ("Age|5qx|qx\n90|1|0.2\n91|1|0.25\n92|1|1", {}),
        ("Age|qx|1|2\n90|0.2|0.8|0.6\n91|0.25|0.75|0\n92|1|0|0", {}),
        ("Age|Number of deaths (dx)|Death probability\n90|200|0.2\n91|200|0.25\n92|600|1", {}),
        ("年齢|死亡率(%)\n90|20%\n91|25%\n92|100%", {}),
        ("|2019|2020\n90|0.3|0.2\n91|0.4|0.25\n92|1|1", {"year": 2020}),
        ("年齢|令和12年|令和22年\n90|0.3|0.2\n91|0.4|0.25\n92|1|1", {"year": 2040}),
        ("No.|Nenrei|qx\n1|90|0.2\n2|91|0.25\n3|92|1", {"age_column": "Nenrei"}),
    ],
)
def test_each_way_of_printing_a_table_reads_alike(text, choice):
    table = read(text, **choice)
    assert (table.first_age, table.qx.tolist()) == (90, pytest.approx(MEN))


@pytest.mark.parametrize(
    ("text", "choice", "cause"),
    [
        ("Year|Age|qx\n2019|90|0.3\n2019|91|1\n2020|90|0.2\n2020|91|1", {}, "Choose by year: 2019, 2020"),
        ("Year|Age|qx\n2019|90|0.3\n2019|91|1", {"year": 2020}, 'year is "2020". There are: 2019'),
        ("Age|qx\n90|0.3\n91|1", {"sex": "female"}, "None is named"),
        ("Age|Widgets\n90|7\n91|9\n92|8", {}, '"Widgets" could not be placed'),
        ("Age|Deaths\n90|700\n91|500\n92|300", {}, '"Deaths" could not be placed'),
        ("90|4.6\n91|4.3\n92|3.9", {}, "expectations of life"),
        ("Life expectancy\nAge|Female\n90|5\n91|4\n92|3", {}, "under the title"),
        ("Age|Female\n99|0.009\n100|0.007\n101|0.004\n102|0", {}, "fall with age"),
        ("死亡率の改善率\n年齢|男\n60|0.01\n61|0.011\n62|0.012", {}, "under the title"),
        ("Age|qx\n0|0.004\n1-4|0.001\n5-9|0.001", {}, "abridged"),
        ("Age|qx\n60|8.1\n61|9.0", {}, "8.1 is above 1.*the table's per"),
        ("年齢|死亡率(%)\n90|0.15\n91|0.16\n92|0.18", {}, "decimals already"),
        ("No.|Nenrei|qx\n1|90|0.2\n2|91|0.25\n3|92|1", {}, "age_column"),
        ("Age|5qx\n90|0.7\n91|0.8\n92|1", {}, '"5qx" could not be placed'),
        ("Age|Duration 1|Duration 2|Ultimate\n90|0.1|0.2|0.3\n91|0.2|0.3|1", {}, "select_rows"),
        ("Issue age|1|2\n90|0.1|0.2\n91|0.2|0.3", {}, "more than one table|part of a select table"),
        ("Age|qx\n90|0.3\n91|1", {"select": "ultimate"}, "only to a select table"),
        ("Age|qx\n90|0.3\n91|1", {"improvement": 0.01}, "needs base_year"),
        ("Age|qx\n90|0.3\n91|1", {"improvement": 1.5, "base_year": 2020}, "write 1% as 0.01"),
        ("Age|qx\n90|0.3\n91|1", {"multipler": 2}, 'Did you mean "multiplier"'),
        ("Age|qx\n50|0.01\n51|0.02", {"extend": True}, "reaches age 80"),
    ],
)
def test_what_cannot_be_placed_is_refused_by_name(text, choice, cause):
    with pytest.raises(NenkinError, match=cause):
        read(text, **choice)


@pytest.mark.parametrize(
    ("text", "name", "settling"),
    [
        ("age|qx\n99|0.3\n100|0.35", "extend", {"extend": False}),
        ("age|qx\n99|0.3\n100+|1", "extend", {"extend": False}),
        ("age|qx\n60|0.05\n61|0.04\n62|0.03", "falling_rates", {"kind": "qx"}),
        ("age|qx\n20|0.45\n21|0.47\n22|0.49", "high_rates", {"per": 1000}),
        ("age|AB12\n90|0.2\n91|0.3\n92|1", "kind", {"kind": "qx"}),
        ("age|q[x]\n90|0.2\n91|0.3\n92|1", "kind", {"confirmed": "kind"}),
        ("age|qx|lx\n90|0.2|10000\n91|0.3|9000\n92|1|8100", "lx", {"confirmed": "lx"}),
        ("age|qx|Smokers\n90|0.2|0.3\n91|0.3|0.4\n92|1|1", "Smokers", {"column": "qx"}),
    ],
)
def test_each_doubt_is_named_and_can_be_settled(text, name, settling):
    assert doubts(read(text)) == [name]
    with pytest.raises(NenkinError, match="strict"):
        read(text, strict=True)
    assert read(text, strict=True, **settling).notes == ()


# Selected at 90: 0.1, 0.2, then 0.5 and 1. Selected at 91: 0.15, 0.3, then 1.
SELECT = [
    "x|q[x]|q[x]+1|qx+2|x+2\n90|0.1|0.2|0.5|92\n91|0.15|0.3|1|93",
    "x|q[x]|q[x]+1|qx+2|x+2\n歳|-|-|-|歳\n90|0.1|0.2|0.5|92\n91|0.15|0.3|1|93",
    "Issue Age|1|2|Ultimate\n90|0.1|0.2|0.5\n91|0.15|0.3|1",
    "加入年齢|第1年度|第2年度|3年以降\n90|0.1|0.2|0.5\n91|0.15|0.3|1",
    "Age|Duration 0|Duration 1|Durations 2+\n90|0.1||\n91|0.15|0.2|\n92||0.3|0.5\n93|||1",
    "x|q[x]|q[x-1]+1|qx\n90|0.1||\n91|0.15|0.2|\n92||0.3|0.5\n93|||1",
    "[x]|l[x]|l[x]+1|lx+2\n90|1000|900|720\n91|605.04201680672|514.28571428571|360",
    "Table # |1\nRow, Column (if applicable)->AxisName:|Age|Duration\nRow\\Column|1|2\n90|0.1|0.2\n91|0.15|0.3\n\n"
    "Table # |2\nRow\\Column|1\n92|0.5\n93|1",
]


@pytest.mark.parametrize("text", SELECT)
def test_a_select_table_is_valued_for_the_age_at_selection(text):
    table = read(text)
    assert "select" in doubts(table)
    assert nenkin.annuity_pv([90, 91], 0, table) == pytest.approx([1 + 0.9 + 0.72 + 0.36, 1 + 0.85 + 0.595])
    assert nenkin.annuity_flows(91, 0, table)["probability"] == pytest.approx([1, 0.85, 0.595])
    assert nenkin.annuity_pv(91, 0, read(text, select=90)) == pytest.approx(1 + 0.8 + 0.4)
    assert nenkin.annuity_pv(92, 0, read(text, select="終局")) == pytest.approx(1.5)
    assert nenkin.survival_probability(90, 3, read(text, multiplier=0.5)) == pytest.approx(0.95 * 0.9 * 0.75)
    with pytest.raises(NenkinError, match="no select rates for age 92"):
        nenkin.annuity_pv(92, 0, table)
    with pytest.raises(NenkinError, match="select one"):
        nenkin.commutation_table(0, table)


def logistic(ages):
    return 1 / (1 + np.exp(-(np.asarray(ages) - 105) * 0.11))


def test_an_extension_carries_on_a_table_that_follows_its_law():
    printed = grid(("age", "qx"), *zip(range(60, 101), logistic(range(60, 101)).tolist(), strict=True))
    assert read(printed, extend=True).qx[:70] == pytest.approx(logistic(range(60, 130)))


@pytest.mark.parametrize("last", [100, "100+"])
def test_an_extension_gives_the_printed_expectation(last):
    table = read(grid(("age", "qx", "ex"), (98, 0.3, 2.5), (99, 0.32, 2.3), (last, 0.34, 2.2)), extend=True)
    assert nenkin.life_expectancy([99, 100], table) == pytest.approx([0.5 + 0.68 * 2.7, 2.2])


def test_a_table_whose_expectations_go_on_is_extended_unless_told_not_to():
    printed = "age|qx|ex\n98|0.3|2.5\n99|0.32|2.3\n100|0.34|2.2"
    assert (doubts(read(printed)), read(printed)) == (["extend"], read(printed, extend=True))
    assert nenkin.life_expectancy(100, read(printed, extend=False)) == pytest.approx(0.5)


OWN = "age|qx\n60|0.1\n61|0.2\n62|0.4\n63|1"


@pytest.mark.parametrize(
    ("changes", "first_age", "rates"),
    [
        ({"multiplier": "50%"}, 60, [0.05, 0.1, 0.2, 1]),
        ({"age_shift": -2}, 62, [0.1, 0.2, 0.4, 1]),
        ({"improvement": 0.1, "base_year": 2020, "projection_year": 2022}, 60, [0.081, 0.162, 0.324, 1]),
        ({"improvement": 0.1, "base_year": 2020, "birth_year": 1960}, 60, [0.1, 0.18, 0.324, 1]),
        ({"improvement": {60: 0.1, 62: 0}, "base_year": 2020, "projection_year": 2021}, 60, [0.09, 0.19, 0.4, 1]),
        (
            {"improvement": lines("age|2021|2022+\n≤ 60|0.1|0.05\n62|0.1|0.05"), "基準年": 2020, "生年": 1961},
            60,
            [0.09, 0.2 * 0.9 * 0.95, 0.4 * 0.9 * 0.95**2, 1],
        ),
    ],
)
def test_a_table_can_be_changed(changes, first_age, rates):
    table = read(OWN, **changes)
    assert (table.first_age, table.qx.tolist()) == (first_age, pytest.approx(rates))


def test_a_scale_makes_the_table_generational_for_each_life():
    table = read(OWN, improvement=0.1, base_year=2020)
    assert nenkin.survival_probability(61, 1, table, birth_year=[1959, 1960]) == pytest.approx([0.8, 0.82])
    with pytest.raises(NenkinError, match="needs birth_year"):
        nenkin.annuity_pv(60, 0, table)


def test_a_scale_for_two_sexes_gives_each_table_its_own():
    scale = {"improvement": lines("age|male|female\n90|0.1|0.02"), "base_year": 2020, "projection_year": 2021}
    assert [read(BOTH_SEXES[0], sex=sex, **scale).qx[0] for sex in ("male", "female")] == pytest.approx([0.18, 0.098])


@given(st.integers(-20, 19), st.floats(0.1, 1))
def test_a_shift_moves_the_age_and_nothing_else(shift, multiplier):
    table = nenkin.life_table("sult").scaled(multiplier)
    assert nenkin.annuity_pv(65, 0.03, table.shifted(shift)) == pytest.approx(
        nenkin.annuity_pv(65 + shift, 0.03, table)
    )


def test_in_a_cell():
    chosen = call("MORTALITY_TABLE", [lines(BOTH_SEXES[0]), grid(("性別", "女"), ("乗率", 2)), None, "ja"])
    assert call("ANNUITY_PV", [90.0, 0.0, chosen]) == pytest.approx(1 + 0.8 + 0.8 * 0.7)
    improved = call("MORTALITY_TABLE", [lines(OWN), grid(("base_year", 2020), ("birth_year", 1960)), 0.1])
    assert [rate for _, rate in improved[1:]] == pytest.approx([0.1, 0.18, 0.324, 1])
    assert call("MORTALITY_TABLE", ["lecture", grid(("multiplier", 2))])[1] == pytest.approx((30, 0.04))
    assert call("MORTALITY_CHECK_TABLE", [lines("age|qx\n99|0.3\n100|0.35")])[1][:2] == ("In doubt", "extend")
    assert "MORTALITY_TABLE" in call("ANNUITY_PV", [90.0, 0.0, lines(BOTH_SEXES[0])]).cause.en


def test_a_data_frame_is_read_by_the_same_rules():
    frame = pd.DataFrame({"Age": [99, 100], "qx (per 1000)": [300, 350]})
    with pytest.warns(UserWarning, match="closed at age 100"):
        assert nenkin.life_table(frame) == LifeTable.from_qx(99, [0.3, 0.35])


WORDS = [
    "age",
    "qx",
    "qy",
    "lx",
    "mx",
    "ex",
    "男",
    "Females",
    "Year",
    "2020",
    "q[x]",
    "q[x]+1",
    "qx+2",
    "x+2",
    "1",
    "Ultimate",
]
CELLS = st.sampled_from(
    [None, "-", "0 週", "1-2", "2+", "‰", "Table # ", "Row\\Column", 0.0, 1.0, 2.0, 0.1, 0.5, 100.0, 1e300]
)
CHOICES = st.sampled_from(
    [
        {},
        {"sex": "male"},
        {"column": 2},
        {"kind": "lx"},
        {"kind": "mx"},
        {"extend": True},
        {"select": 1},
        {"age_shift": 2},
    ]
)


@settings(max_examples=300)
@given(
    st.integers(2, 4).flatmap(
        lambda width: st.tuples(
            st.lists(st.tuples(*[st.sampled_from(WORDS) | CELLS] * width), max_size=2),
            st.lists(st.tuples(*[CELLS | st.floats(0, 1)] * (width - 1)), min_size=1, max_size=4),
        )
    ),
    st.sampled_from([0, 99]),
    CHOICES,
)
def test_any_layout_gives_a_sound_table_or_a_refusal(rows, first_age, choice):
    header, figures = rows
    with suppress(NenkinError):
        table = read(grid(*header, *((age, *row) for age, row in enumerate(figures, first_age))), **choice)
        assert table.lx[0] > 0
        assert (np.diff(table.lx) <= 0).all()
