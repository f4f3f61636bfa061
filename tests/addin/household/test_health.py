"""The health-insurance route, from ranges of synthetic counts."""

import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nenkin.errors import NenkinError
from nenkin.national.model.projection import project
from nenkin.national.population import health, project_population
from nenkin.national.population.health_reader import read_dependants, read_snapshots

HEADER = ("year", "scheme", "sex", "age", "persons")
DEPENDANTS_HEADER = ("scheme", "member_sex", "member_age", "sex", "age", "persons")
POPULATION = project_population("2002")
COVERED = {"male": [0.1, 0.5, *[0.7] * 7, 0.4, 0.1], "female": [0.1, 0.5, 0.5, *[0.35] * 6, 0.15, 0.05]}


def persons(sex, age, year=2005):
    return float(POPULATION.persons[int(sex == "female"), year - 2000, age : age + 5].sum())


def members(*extra):
    rows = [
        (year, scheme, sex, age, part * covered * persons(sex, age, year))
        for year in (2000, 2005)
        for scheme, part in (("A", 0.6), ("B", 0.4))
        for sex, shares in COVERED.items()
        for age, covered in zip(range(15, 70, 5), shares, strict=True)
    ]
    return (HEADER, *rows, *extra)


WIVES = tuple(("A", "male", age, "female", age, 0.15 * persons("female", age)) for age in range(25, 60, 5))
DAUGHTERS = (("A", "male", 50, "female", 20, 300_000),)


def insured(grid, dependants=WIVES + DAUGHTERS, years=None):
    snapshots = read_snapshots(grid)
    counted = read_dependants((DEPENDANTS_HEADER, *dependants), snapshots)
    return health.insured_table(snapshots, counted, POPULATION, years).to_frame()


def band(frame, year, sex, age):
    rows = frame[(frame.year == year) & (frame.sex == sex) & frame.age.between(age, age + 4)]
    return rows[["category1", "employees", "category3"]].sum()


def test_survival_ratio_as_footnote_8_works_it():
    counts = {1994: [100, 90, 80, 70], 1999: [120, 110, 95, 83], 2004: [110, 115, 100, 90]}
    rows = [(year, "A", "男", 30 + 5 * i, n) for year, row in counts.items() for i, n in enumerate(row)]
    first = (110 + 95 + 83) / (408 / 340) / (100 + 90 + 80)
    second = (115 + 100 + 90) / (415 / 408) / (120 + 110 + 95)
    table = health.survival_table(read_snapshots((HEADER, *rows)))
    assert table["survival_ratio"][table["age"] == 35] == pytest.approx(((first + second) / 2) ** (1 / 5))


def test_dependants_ratio_of_the_papers_figure_2():
    snapshots = read_snapshots((HEADER, (1999, "A", "male", 15, 90), (2004, "A", "male", 15, 100)))
    counted = read_dependants((DEPENDANTS_HEADER, ("A", "male", "15-19", "male", "0-4", 20)), snapshots)
    assert health.dependant_table(snapshots, counted)["dependant_ratio"] == pytest.approx([0.2])


def test_the_first_year_gives_back_the_snapshot_and_an_unsurveyed_scheme_borrows_the_ratios():
    women = band(insured(members()), 2005, "female", 40) / persons("female", 40)
    assert women.tolist() == pytest.approx([0.4, 0.35, 0.15 / 0.6])


def test_a_dependent_child_is_in_category_1_not_3():
    assert band(insured(members()), 2005, "female", 20).category3 == 0


def test_a_cohort_moves_on_by_its_survival_ratio():
    frame = insured(members(), years=[2005, 2006]).set_index(["year", "sex", "age"]).employees
    ratio = health.survival_ratios(read_snapshots(members()))[0, 0, 8]
    assert frame[2006, "male", 42] == pytest.approx(frame[2005, "male", 41] * ratio)


def test_the_residual_is_calibrated_and_its_factor_kept():
    plain = insured(members())
    actual = 0.8 * band(plain, 2005, "male", 40).category1
    calibrated = insured(members((2005, "第1号", "male", 40, actual)))
    for year in (2005, 2030):
        assert band(calibrated, year, "male", 40).category1 == pytest.approx(
            0.8 * band(plain, year, "male", 40).category1
        )


def test_the_categories_never_outnumber_the_population():
    frame = insured(members((2005, "category1", "female", 40, 9e6)))
    population = POPULATION.persons[(frame.sex == "female").astype(int), frame.year - 2000, frame.age]
    counts = frame[["category1", "employees", "category3"]]
    assert (counts >= 0).all(axis=None)
    assert (counts.sum(axis=1) <= population * (1 + 1e-12)).all()


def test_japanese_headers_bands_and_thousands():
    typed = [
        (f"平成{year - 1988}年", scheme, {"male": "男", "female": "女"}[sex], f"{age}～{age + 4}歳", count / 1000)
        for year, scheme, sex, age, count in members()[1:]
    ]
    grid = (("被保険者実態調査", *[None] * 4), ("年度", "制度", "性別", "年齢階級", "被保険者数（千人）"), *typed)
    assert np.allclose(read_snapshots(grid).members, read_snapshots(members()).members)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ((2005, "A", "male", 40, 1), "repeats row"),
        ((2005, "A", "male", 72, 1), "five-year band"),
        ((2005, "A", "male", "70-79", 1), "five-year band"),
        ((2005, "A", "male", 70, -1), "persons"),
        ((2005, "C", "male", 70, 1), "C has no members in 2000"),
        ((2008, "A", "male", 70, 1), "five years apart"),
        ((2005, "国保", "male", 70, 1), "not an employer scheme"),
        ((2000, "category1", "male", 40, 1), "last snapshot"),
    ],
)
def test_a_faulty_row_is_refused(row, cause):
    with pytest.raises(NenkinError, match=cause):
        insured(members(row))


def test_counts_in_unmarked_thousands_are_refused():
    with pytest.raises(NenkinError, match="in persons"):
        insured((HEADER, *((*row[:4], row[4] / 1000) for row in members()[1:])))


def test_dependants_without_members_are_refused():
    with pytest.raises(NenkinError, match="no such members"):
        insured(members(), [("A", "male", 80, "female", 75, 10)])


@given(st.integers(0, 88), st.integers(0, 4), st.none() | st.booleans() | st.floats() | st.text(max_size=8))
def test_any_cell_gives_a_result_or_a_refusal(row, column, cell):
    grid = [list(cells) for cells in members()]
    grid[row][column] = cell
    with contextlib.suppress(NenkinError):
        assert np.isfinite(read_snapshots(tuple(map(tuple, grid))).members).all()


def test_the_table_feeds_the_national_model():
    table = insured(members())
    projection = project("2004-baseline", insured_table=table)
    fed = projection.table("insured", 2030).to_frame().set_index(["sex", "age"]).employees
    assert fed["male", 45] == pytest.approx(table.set_index(["year", "sex", "age"]).employees[2030, "male", 45])
    assert 0.4 < projection.replacement_rate() < 0.6
