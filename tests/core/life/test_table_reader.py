import pytest
from hypothesis import given
from hypothesis import strategies as st

from nenkin import LifeTable, NenkinError
from nenkin.life.reading.table_reader import read_life_table
from support.grids import grid

RATES = [0.1, 0.2, 0.4, 1.0]
CLEAN = LifeTable.from_qx(102, RATES)


def rows(ages=(102, 103, 104, 105), values=RATES):
    return list(zip(ages, values, strict=True))


@pytest.mark.parametrize(
    "pasted",
    [
        grid(*rows()),
        grid(("age", "qx"), *rows(), (), ()),
        grid(("令和5年簡易生命表（男）",), (), ("年齢", "死亡率"), *rows(), (), ("注：概数",)),
        grid(("A title",), *rows()),
        grid(
            ("年　齢", "死亡率"), *rows(("102 年", "１０３歳", "104", "105～"), ("0.1", "０．２", " 40% ", "1.00000"))
        ),
        grid(("年齢", "死亡率"), *rows((102, 103, 104, "105歳以上"), (0.1, 0.2, 0.4, 0.3))),
        grid(("Age", "qx (‰)"), *rows(values=(100, 200, 400, 1000))),
        grid(("年齢", "生存数"), *rows(values=("100,000", "90,000", "72,000", "43,200"))),
        grid(*rows(values=(1, 0.9, 0.72, 0.432))),
        grid(("ex", "q(x)", "x"), *((9.9, rate, age) for age, rate in rows())),
        grid(("x", "lx", "Lx"), *((age, lx, 1) for age, lx in rows(values=(1000, 900, 720, 432)))),
        grid(("age", "qx"), *rows(), (106, None), (107, None)),
        grid(("年齢", "死亡率"), ("（歳）", "（％）"), *rows(values=(10, 20, 40, 100))),
        grid(("年齢", "死亡率"), ("x", "qx (‰)"), *rows(values=(100, 200, 400, 1000))),
        grid(("年齢", "男", None), (None, "死亡率", "生存数"), *((age, rate, 1) for age, rate in rows())),
        grid(("年齢", "男"), *rows()),
        grid(("x", "l(x)", "L(x)"), *((age, lx, 1) for age, lx in rows(values=(1000, 900, 720, 432)))),
        grid(("年齢", "生存数"), *rows(values=("100 000", "90\u00a0000", "72 000", "43 200"))),
        grid(("年齢", "死亡率"), *rows()[:2], ("（つづき）",), ("年齢", "死亡率"), *rows()[2:]),
        grid(("年齢", "nqx", None, "年齢", "nqx"), (102, 0.1, None, 104, 0.4), (103, 0.2, None, "105+", 1)),
    ],
)
def test_a_table_as_people_paste_it(pasted):
    table = read_life_table(pasted)
    assert table.first_age == 102
    assert table.qx == pytest.approx(CLEAN.qx)


@pytest.mark.parametrize(
    "ages",
    [
        ["0 週", 1, 2, 3, 4, "2 月", 3, 6, "0 年", 1, "2～"],
        ["0週", "1週", "2週", "3週", "4週", "2月", "3月", "6月", "0年", "1年", "2年～"],
    ],
)
def test_the_ministrys_infant_rows_are_passed_over(ages):
    rates = [0.0001] * 8 + [0.002, 0.0003, 1]
    header = [("年齢", "死亡率", "生存数", "死亡数", "定常人口"), ("x", "nqx", "lx", "ndx", "nLx")]
    table = read_life_table(grid(*header, *((age, rate, 100_000, 1, 1) for age, rate in zip(ages, rates, strict=True))))
    assert (table.first_age, table.qx.tolist()) == (0, pytest.approx([0.002, 0.0003, 1]))


def test_the_complete_life_table_has_its_units_in_a_column_of_their_own():
    ages = [(0, "週"), *((n, None) for n in (1, 2, 3, 4)), (2, "月"), (3, None), (6, None)]
    infants = [(*age, "100 000", None, 0.0001) for age in ages]
    years = [(0, "年", "100 000", None, 0.003), (1, None, "99 700", None, 0.0004), (2, None, "99 660", None, 0.6)]
    table = read_life_table(grid(("年齢", None, "生存数", None, "死亡率"), ("x",), *infants, (), *years))
    assert (table.first_age, table.qx.tolist()) == (0, pytest.approx([0.003, 0.0004, 1]))


@pytest.mark.parametrize(
    ("pasted", "cause"),
    [
        (grid(("age", "qx"), *rows((102, 103, 105, 106))), "row 4.*age 104 is missing"),
        (grid(*rows((102, 103, 103, 104))), "row 3.*age 103 is a duplicate"),
        (grid(*rows((105, 104, 103, 102))), "must rise"),
        (grid(*rows((102, 102.5, 103, 104))), "not a whole number"),
        (grid(*rows(values=(0.1, 1.2, 0.4, 1))), 'row 2, column "#2": the death rate 1.2 is above 1'),
        (grid(("age", "qx"), *rows(values=(0.1, None, 0.4, 1))), 'row 3, column "qx".*empty'),
        (grid(("age", "qx"), *rows(values=("O.1", 0.2, 0.4, 1))), "row 2.*not a number"),
        (grid(("age", "qx"), *rows(values=(0.1, "0,2", 0.4, 1))), "not a number"),
        (grid(*rows(values=(1000, 900, 950, 10))), "lx at age 104 is 950"),
        (grid(*rows(values=(0.9, 0.8, 0.7, 0.6))), "could be qx or lx"),
        (grid(("年齢", "平均余命"), *rows(values=(4, 3, 2, 1))), '"平均余命" could not be placed'),
        (grid(("年齢", "死亡率", "死亡率"), (100, 0.1, 0.2)), "more than one table"),
        (grid(*((age, rate, rate) for age, rate in rows())), "Choose by column: 2, 3"),
        (grid(("年齢", "死亡率", None), (None, "男", "女"), (100, 0.1, 0.2)), "more than one table"),
        (grid(("年齢", "死亡率", None), (100, 0.1, 0.2)), "more than one table"),
        (grid(("年齢", "男", "女"), (None, "死亡率", "死亡率"), (100, 0.1, 0.2)), "more than one table"),
        (grid(("年齢", "死亡率") * 2, *(row * 2 for row in rows())), "more than one table"),
        (grid(("年齢", "死亡率（%）"), (60, 0.006), (61, 0.007)), "look like decimals"),
    ],
)
def test_a_faulty_table_is_refused_with_its_cause(pasted, cause):
    with pytest.raises(NenkinError, match=cause):
        read_life_table(pasted)


cells = st.one_of(
    st.none(),
    st.booleans(),
    st.integers(-2, 5).map(float),
    st.floats(allow_nan=False, allow_infinity=False),
    st.sampled_from(["age", "qx", "lx", "Lx", "0 週", "0年", "1～", "", "%", "1e999"]),
    st.text(max_size=4),
)


@given(st.integers(1, 3).flatmap(lambda width: st.lists(st.tuples(*[cells] * width), min_size=1, max_size=6)))
def test_any_grid_gives_a_table_or_a_refusal(pasted):
    try:
        table = read_life_table(tuple(pasted))
    except NenkinError:
        return
    assert table.lx[0] > 0
