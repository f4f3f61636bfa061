"""The workbook's plain formulas, as LibreOffice and the headless engine calculate them, against the core."""

import numpy as np
import pytest

from nenkin.national.balance_sheet import paper
from nenkin.national.balance_sheet.extension import regress
from nenkin.national.balance_sheet.outlook import Outlook
from nenkin.national.balance_sheet.series import Series
from nenkin.national.balance_sheet.sheet_options import CASES
from nenkin_workbooks import templates
from nenkin_workbooks.layout import render
from support.libreoffice import recalculate

WAVY = Outlook(
    paper.OUTLOOK.premiums, Series(2000, paper.OUTLOOK.outgo.amounts * (1 + np.sin(np.arange(61) / 6) / 500))
)
CHANGES = {"interest": 0.042, "reform_year": 2008, "past_outgo_pv": 650, "final_premium_rate": 0.183, "reserve": 140}


@pytest.fixture(scope="module")
def calculated(soffice, tmp_path_factory):
    own = CHANGES | {"outlook.outgo": WAVY.outgo.amounts.tolist()}
    return recalculate(
        soffice, templates.load("balance-sheet"), tmp_path_factory.mktemp("balance"), {}, own, {"interest": 0.02}
    )


@pytest.mark.parametrize("case", list(CASES))
def test_the_sheets_follow_their_inputs(calculated, case):
    for book, outlook, changes in zip(calculated[:2], (None, WAVY), ({}, CHANGES), strict=True):
        core = paper.reform_case(case, outlook, {"base": "takayama-shiohama"} | changes)
        sheet, table = core.balance_sheet(), core.outlook()
        past = ("past_service_benefits", "past_service_subsidy", "reserve", "past_service_deficit")
        future = ("future_service_benefits", "future_service_subsidy", "premiums", "future_service_deficit")
        assert book[f"sheets.{case}"] == pytest.approx([sheet[item] for item in (*past, *future, "deficit")], abs=1e-5)
        for column in table.columns:
            np.testing.assert_allclose(book[f"case_{case}.{column.key}"], column.values, atol=1e-4)


def test_an_outlook_of_ones_own_gets_t_values(calculated):
    assert calculated[1]["outgo_fit.t"] == pytest.approx(regress(WAVY.outgo, 0.2934).t_values)


def test_growth_above_interest_is_an_error(calculated):
    assert str(calculated[2]["cut_v"]) == "#N/A"


def test_the_saved_values_agree_with_the_functions():
    book = render(templates.load("balance-sheet"), "ja")
    assert book["compared.function"] == pytest.approx(book["compared.plain"], abs=1e-5)
    assert book["premiums_fit.value"] == pytest.approx(paper.PREMIUM_CURVE)
