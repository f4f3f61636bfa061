import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nenkin.errors import InputError, NenkinError
from nenkin.grids.by_year import to_year
from nenkin.grids.cells import CellError
from nenkin.national.slide.flow_table import solve_flow_table
from nenkin.national.slide.slide_settings import SlideSettings
from nenkin_addin.calling import call
from nenkin_addin.catalogue import catalogue
from support import slide_paper
from support.slide_paper import as_grid, example_rows

(SMALL,) = catalogue()["FLOWS_END_YEAR"].example
AGES, BY_AGE = (65, 70, 75, 80, 90), ("benefits", "subsidy", "levy")


def solved(grid, **settings):
    return solve_flow_table(tuple(map(tuple, grid)), SlideSettings.of(settings))


def edited(row, column, value, grid=SMALL):
    rows = [list(each) for each in grid]
    rows[row][column] = value
    return rows


def with_column(header, value, grid=SMALL):
    return [(*row, value if number else header) for number, row in enumerate(grid)]


@pytest.mark.parametrize("cpi", [0.01, 0.02, lambda year, _: 0.004 + 0.012 * math.sin(year)])
def test_the_solution_is_the_papers(cpi):
    rows = example_rows(cpi=cpi)
    end_year, cho = slide_paper.solve(rows)
    solution = solved(as_grid(rows))
    assert solution.end_year() == end_year
    assert solution.final_ratio("basic") == pytest.approx(slide_paper.ratio(rows, end_year, 2100, 65, cho), abs=1e-12)
    assert solution.finances["employees"].reserve == pytest.approx(
        slide_paper.project(rows, end_year, cho)[0], rel=1e-9
    )


def test_ages_in_rows_are_the_same_as_ages_in_columns():
    wide = as_grid(example_rows())
    long = [(*wide[0][:9], "年齢", *BY_AGE)]
    for row in wide[1:]:
        cells = dict(zip(wide[0], row, strict=True))
        for age in AGES:
            yearly = row[1:9] if age == 65 else [None] * 8
            long.append((row[0], *yearly, f"{age}歳", *(cells[f"{key}_{age}"] for key in BY_AGE)))
    assert solved([long[0], *reversed(long[1:])]).ends == pytest.approx(solved(wide).ends, abs=1e-10)


def test_a_table_in_the_ministrys_dress():
    """A unit in the title, era years beside Western ones, a row of units, and footnotes."""
    header, *rows = SMALL
    blank = (None,) * len(header)
    dressed = [
        ("（単位：億円）", *blank),
        ("年度（和暦）", "年度（西暦）", *header[1:]),
        (None, None, "%", "%", "%", "%", "兆円", None, None),
        *(
            (
                f"平成{year - 1988:.0f}",
                year,
                *(v and v * s for v, s in zip(row, (100,) * 4 + (1, 1e4, 1e4), strict=True)),
            )
            for year, *row in rows
        ),
        (None, "（注1）概数である。", *blank[1:]),
        (None, "端数は四捨五入した。", *blank[1:]),
    ]
    assert solved(dressed).finances["employees"].reserve == pytest.approx(solved(SMALL).finances["employees"].reserve)


def test_indicators_without_a_header_are_told_so():
    error = call("MACRO_SLIDE_RATIO", [2005.0, 2005.0, 67.0, [row[:4] for row in SMALL[1:]]])
    assert "no header row" in error.cause.en


def test_a_table_as_a_japanese_actuary_types_it():
    header = (
        "年度",
        "実質賃金上昇率（％）",
        "物価上昇率",
        "調整率",
        "運用利回り",
        "積立金",
        "保険料収入（億円）",
        "給付費（７０歳）",
        "備考",
    )
    rows = [
        (f"平成{year - 1988:.0f}年度", 1.0, "２％", "▲1.5%", interest, reserve, premiums and "450,000", benefits, 1.0)
        for year, _, _, _, interest, reserve, premiums, benefits in SMALL[1:]
    ]
    typed = [("厚生年金の収支", *[None] * 8), header, *rows, (None,) * 9]
    assert solved(typed).ends == pytest.approx(solved(SMALL).ends, abs=1e-10)


def test_the_subsidy_on_the_levy_is_an_amount_or_a_share():
    levied = with_column("levy", 2.0)
    by_amount = solved(with_column("levy_subsidy", 1.8, levied)).ends
    assert solved(with_column("subsidy_share", 0.9, levied)).ends == pytest.approx(by_amount, abs=1e-10)
    assert solved(levied, subsidy_share=0.9).ends == pytest.approx(by_amount, abs=1e-10)


def test_a_replacement_rate_falls_with_the_ratio_and_can_stop_the_slide():
    grid = edited(3, -1, 0.6, with_column("所得代替率", None))
    assert solved(grid).replacement_rate() == pytest.approx(0.6 * solved(grid).final_ratio("basic"))
    assert solved(grid, replacement_floor=0.6 * 0.985).ends["basic"] == pytest.approx(2005)


def test_todays_law_carries_over_what_the_floor_held_back():
    grid = with_column("age", 80.0, edited(3, 2, 0.0))
    assert solved(grid, law=2004, slide_end_year=2006).ratios["basic"][2, 13] == pytest.approx(0.985)
    assert solved(grid, law=2024, slide_end_year=2006).ratios["basic"][2, 13] == pytest.approx(1 / 1.02)


@pytest.mark.parametrize(
    ("grid", "message"),
    [
        (with_column("levey", 2.0), 'column 9, "levey", is not one of the flows.*Did you mean "levy"'),
        ([row[:-1] for row in SMALL], "no column benefits"),
        ([(*row[:6], row[7]) for row in SMALL], "no column premiums"),
        (SMALL[:5] + SMALL[6:], "no figure for FY2006"),
        ((*SMALL, SMALL[-1]), "row 9.*repeats row 8"),
        (SMALL[:1] + SMALL[2:], "FY2005 needs real_wage for 2002"),
        (edited(5, 4, 3.0), r"row 6.*interest is 3; .*write 2% as 0\.02"),
        (edited(5, 3, 0.3), r"row 6.*write 0\.9% as 0\.009"),
        (with_column("age", 70.0, edited(5, 7, None)), "row 6.*write 0 for none"),
        (edited(5, 7, -50.0), "row 6.*0 or more"),
        (edited(5, 7, "n/a"), "row 6.*not a number"),
        (edited(5, 5, 40.0), "reserve in one year only"),
        (edited(3, 2, 0.01), "from FY2005 the nominal floor makes the slide differ by age"),
        (with_column("benefits_70", 1.0), "must not also have a column benefits"),
        (with_column("age", None), "age is empty"),
        (with_column("levy_subsidy", 1.0, with_column("subsidy_share", 0.5)), "given twice"),
    ],
)
def test_a_faulty_table_is_refused_with_its_cause(grid, message):
    with pytest.raises(NenkinError, match=message):
        solved(grid)


@given(
    st.lists(
        st.tuples(
            st.integers(0, 7), st.integers(0, 7), st.none() | st.booleans() | st.text(max_size=6) | st.floats(-1e9, 1e9)
        ),
        max_size=3,
    )
)
def test_any_table_gives_a_result_or_a_refusal(edits):
    grid = SMALL
    for edit in edits:
        grid = edited(*edit, grid)
    result = call("FLOWS_OUTLOOK", [grid])
    assert not isinstance(result, CellError) or "internal fault" not in result.cause.en


@pytest.mark.parametrize("cell", [2019.0, "2019", "FY2019", "２０１９年度", "令和元年度", "R1", "H31", "令和元(2019)"])
def test_years_as_they_are_typed(cell):
    assert to_year(cell) == 2019


@pytest.mark.parametrize("cell", [19.0, 2019.5, "2019/4/1", "2019-2020", "合計", None, True])
def test_what_is_not_a_year(cell):
    with pytest.raises(NenkinError):
        to_year(cell)


def test_the_ratio_reads_the_same_range_as_the_flows():
    assert call("MACRO_SLIDE_RATIO", [2006.0, 2008.0, 70.0, SMALL]) == pytest.approx(0.985**2)
    assert call("MACRO_SLIDE_RATIO", [2006.0, 2008.0, 70.0, SMALL, 2006.0]) == pytest.approx(0.985)


def test_no_balance_is_not_available_in_a_cell_and_noted_in_the_outlook():
    settings = (("reserve_ratio", 3.0),)
    error = call("FLOWS_END_YEAR", [SMALL, settings])
    assert error == CellError("#N/A")
    assert "misses its target in FY2008" in error.cause.en
    assert call("FLOWS_OUTLOOK", [SMALL, settings])[-1][-1] == "Target missed: no balance"


def test_aligned_periods_need_two_accounts():
    with pytest.raises(InputError, match="one account"):
        solved(SMALL, aligned_slide=True)
