import csv

import numpy as np
import pytest

from nenkin import InputError, NoAnswerError
from nenkin.national.balance_sheet.national import national_balance_sheet
from nenkin.national.model.in_units import projection_in_units
from nenkin.national.model.projection import project

SCENARIOS = [
    "2024-past30",
    "2024-growth",
    "2004-baseline",
    {"base": "2024-past30", "aligned_slide": True},
    {"base": "2024-past30", "economic_path": "fluctuating", "pension_age": 68},
    {"base": "2024-zero-growth", "slide_end_year": 2040},
]


@pytest.mark.parametrize("account", ["total", "employees", "national"])
@pytest.mark.parametrize("scenario", SCENARIOS, ids=str)
def test_it_balances_and_its_parts_are_in_order(scenario, account):
    sheet = national_balance_sheet(scenario, account)
    assert sheet["premiums"] + sheet["subsidy"] + sheet["reserve"] + sheet["deficit"] == pytest.approx(
        sheet["benefits"]
    )
    parts = ("past_service_deficit", "future_service_deficit", "closing_reserve")
    assert sum(sheet[part] for part in parts) == pytest.approx(sheet["deficit"], abs=1e-6)
    assert 0 < sheet["current_pensioners"] < sheet["past_service_benefits"] < sheet["benefits"]
    assert 0 < sheet["past_service_subsidy"] < sheet["subsidy"]
    assert min(sheet[f"{when}_service_{tier}"] for when in ("past", "future") for tier in ("basic", "proportional")) > 0


def test_only_a_scheme_that_ends_in_debt_has_a_deficit():
    assert national_balance_sheet("2024-past30")["deficit"] == 0
    assert national_balance_sheet({"base": "2024-past30", "slide_end_year": 2024})["deficit"] > 100
    with pytest.raises(NoAnswerError, match=r"reserve runs out in FY.*slide_end_year"):
        national_balance_sheet("2024-zero-growth")


def test_later_births_add_nothing_to_past_service():
    fixed = {"base": "2024-past30", "slide_end_year": 2024}
    usual, more = national_balance_sheet(fixed), national_balance_sheet(fixed | {"fertility": "high"})
    assert more["past_service_basic"] == pytest.approx(usual["past_service_basic"], rel=1e-3)
    assert more["future_service_basic"] > 1.02 * usual["future_service_basic"]


def test_the_published_balance_sheet_within_three_per_cent(reference):
    with (reference / "published" / "jp2024_balance_sheet.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["scheme"] == "all"]
    wanted = {"benefits_total", "past_service_benefits", "premiums", "state_subsidy", "funds_from_reserve"}
    rows = [row for row in rows if row["item"] in wanted]
    assert {row["item"] for row in rows} == wanted
    for row in rows:
        assert national_balance_sheet()[row["item"]] == pytest.approx(
            float(row["present_value_trillion_yen"]), rel=0.03
        )


def test_the_national_outlook_in_relative_units():
    projection = project("2024-past30")
    np.testing.assert_allclose(projection_in_units(projection)["premiums"], 0.183)
    by_outgo, outlook = projection_in_units(projection, "benefits", "national"), projection.outlook("national")
    np.testing.assert_allclose(by_outgo["reserve"] * outlook["outgo"], outlook["reserve"])
    with pytest.raises(InputError, match="no payroll"):
        projection_in_units(projection, account="national")
