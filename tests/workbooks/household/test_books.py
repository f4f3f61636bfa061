import pytest

from nenkin.national.household.lifetime import Lifetime
from nenkin.national.model.projection import project
from nenkin_workbooks.headless.recalc import recalculate_bytes
from nenkin_workbooks.layout import render
from nenkin_workbooks.templates import load
from nenkin_workbooks.templates.household.career import BIRTH_YEAR, HISTORY, HOUSEHOLD, SCENARIO
from support.inspection import Inspected, values_too_wide
from support.libreoffice import recalculate


def by_the_model(**household):
    """The first earner's premiums and pension at the level of FY2024, for one whose whole career lies after it."""
    lifetime = Lifetime({"base": SCENARIO, "slide_end_year": 2024}, 2010, HISTORY, household)
    flows = lifetime.flows()
    pension = ((flows["basic"] + flows["proportional"]) * flows["discount"])[flows["age"] == 65].item() / 12
    return lifetime["premiums"], pension


@pytest.mark.parametrize("language", ["en", "ja"])
def test_the_household_book_values_the_career_typed_in(language):
    book, lifetime = render(load("household"), language), Lifetime(SCENARIO, BIRTH_YEAR, HISTORY, HOUSEHOLD)
    for item in ("pension", "replacement_rate", "ratio", "return"):
        assert book[f"result_{item}"] == pytest.approx(lifetime[item])
    premiums, pension = by_the_model()
    # The model lets the National Pension premium of the two years before work lag behind wages.
    assert book["plain_premiums"] == pytest.approx(premiums, rel=1e-3)
    assert book["plain_pension"] == pytest.approx(pension, rel=1e-5)


def test_the_plain_formulas_follow_an_input_in_libreoffice(soffice, tmp_path):
    cases = [{"retirement_age": 52}, {"retirement_age": 52, "pays_national": False}]
    inputs = [{f"household_{key}": value for key, value in case.items()} for case in cases]
    *books, twice = recalculate(soffice, load("household"), tmp_path, *inputs, {"career.age:25": 22})
    for book, case in zip(books, cases, strict=True):
        assert book["plain_pension"] == pytest.approx(by_the_model(**case)[1], rel=1e-5)
    assert twice["plain_pension"] == "#N/A"


@pytest.mark.parametrize(("cell", "value"), [("career.age:25", 22), ("career.pay:25", None), ("career.age:25", None)])
def test_a_faulty_career_gives_no_pension(cell, value):
    book = render(load("household"), "en", calculate=False)
    result = recalculate_bytes(book.content, changes={"!".join(book.locate(cell)): value}, mark_spills=True)
    assert result["plain_pension"].code == "#N/A"


def test_the_reforms_of_the_richest_economy_fit_their_columns():
    book = render(load("reforms"), "en", calculate=False)
    changes = {"base": "2024-high-growth", "first_reform_pension_age": 70}
    result = recalculate_bytes(book.content, changes=changes, mark_spills=True)
    assert not result.problems
    assert not list(values_too_wide(Inspected(result.content, "en")))


def test_the_reforms_book_shows_each_reform_beside_the_baseline():
    book = render(load("reforms"), "ja")
    baseline, later = project("2024-past30"), project("2024-past30", pension_age=67)
    assert book["first_reform_effect"] == pytest.approx(100 * (later.replacement_rate() - baseline.replacement_rate()))
    assert book["years.reserve_1"][2050 - 2024] == pytest.approx(later.employees.reserve[2050])
    outlook = baseline.employees.loc[2050]
    assert book["years.levy_ratio_0"][2050 - 2024] == pytest.approx(outlook.levy / outlook.premiums)
