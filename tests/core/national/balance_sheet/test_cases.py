import numpy as np
import pytest

from nenkin import InputError, NoAnswerError, OutOfRangeError
from nenkin.national.balance_sheet import paper
from nenkin.national.balance_sheet.cases import ReformCase
from nenkin.national.balance_sheet.outlook import Baseline, Outlook
from nenkin.national.balance_sheet.series import Series
from nenkin.national.balance_sheet.sheet_options import CASES

BASELINE = Baseline.of(paper.OUTLOOK, paper.ASSUMPTIONS)
GROWING = 1.01 ** np.arange(40)
OWN = Outlook(Series(2025, 40 * GROWING), Series(2025, 55 * GROWING), subsidy=11 * GROWING)
OWN_SETTINGS = {
    "curve_end": 2064,
    "interest": 0.03,
    "reserve": 100,
    "premiums_growth": 0.01,
    "outgo_growth": 0.01,
    "past_outgo_pv": 1200,
}


def case(name, **changes):
    return ReformCase.of(
        name, Baseline.of(paper.OUTLOOK, paper.ASSUMPTIONS.replace(**changes)) if changes else BASELINE
    )


def own(name, **changes):
    return ReformCase.of(name, Baseline.of(OWN, paper.assumptions_for(OWN, OWN_SETTINGS | changes)))


def test_each_case_changes_what_the_paper_says():
    one, two, three, four, five, rising = map(case, CASES)
    assert (two.basic_subsidy / one.basic_subsidy)[3:5] == pytest.approx([1, 1.5])
    assert (three.outgo / one.outgo)[3:5] == pytest.approx([1, 1 - three.cut])
    assert three.subsidy[4:] == pytest.approx((1.5 * one.basic_subsidy + one.special_subsidy)[4:] * (1 - three.cut))
    assert (four.subsidy - three.subsidy)[8:10] == pytest.approx([0, 4.7445 * 1.025**6 * 450 / 597.7])
    assert five.cut > four.cut == three.cut
    rates = 0.1358 * rising.premiums / two.premiums
    assert rates[[3, 4, 21, 22, 500]] == pytest.approx([0.1358, 0.13934, 0.19952, 0.2, 0.2])


def test_case_v_balances_and_any_smaller_cut_does_not():
    assert case("V").balance_sheet()["deficit"] == pytest.approx(0, abs=1e-9)
    assert case("V", cut=case("V").cut - 0.001).balance_sheet()["deficit"] > 1


def test_case_iiis_cut_takes_case_is_deficit_out_of_future_service_outgo():
    saved = (
        case("I").balance_sheet()["future_service_benefits"] - case("III").balance_sheet()["future_service_benefits"]
    )
    assert saved == pytest.approx(case("I").balance_sheet()["future_service_deficit"])


@pytest.mark.parametrize("name", list(CASES))
def test_the_outlook_follows_section_2_6(name):
    table, reserve = case(name).outlook(), 170
    for row in range(101):
        premiums, subsidy, outgo = (table[key][row] for key in ("premiums", "subsidy", "outgo"))
        earned = reserve * 0.04 + (subsidy - outgo) * 0.04 / 2 + premiums * 0.04 * 5 / 12
        reserve += premiums + subsidy + earned - outgo
        assert [table["investment_income"][row], table["reserve"][row]] == pytest.approx([earned, reserve])
    assert table["year"][-1] == 2100
    assert table["past_outgo"][80] > table["past_outgo"][81] == 0


def test_an_outlook_of_ones_own_has_the_value_of_a_growing_perpetuity():
    sheet = own("I").balance_sheet()
    perpetuity = 1.03 / 0.02
    assert [sheet[item] / perpetuity for item in ("benefits", "premiums", "subsidy")] == pytest.approx([55, 40, 11])
    assert [sheet["past_service_benefits"], sheet["past_service_subsidy"]] == pytest.approx([1200, 240])


def test_past_service_never_exceeds_the_years_outgo():
    share = own("I", past_outgo_pv=1900).baseline.past_outgo_share
    assert share.min() == 0
    assert share.max() == share[10] == 1


def test_powers_are_fitted_to_the_values_given():
    sheet = case("I", premiums_pv=1171, outgo_pv=2200).balance_sheet()
    assert [sheet["premiums"], sheet["benefits"], sheet["subsidy"]] == pytest.approx([1171, 2200, 280])


def test_no_cut_is_made_where_none_is_needed():
    assert case("V", reserve=1000).cut == 0


def test_another_outlook_takes_none_of_the_papers_amounts_unasked():
    with pytest.raises(InputError, match="interest is required"):
        paper.assumptions_for(OWN, {})
    with pytest.raises(InputError, match="give premiums_pv or premiums_power"):
        own("I", curve_end=2200)
    with pytest.raises(InputError, match="reform_year is needed"):
        own("II")
    assert paper.assumptions_for(OWN, {"base": "takayama-shiohama", "reserve": 1}).past_outgo_pv == 724


@pytest.mark.parametrize(
    ("changes", "refusal", "cause"),
    [
        ({"interest": 0.025}, NoAnswerError, "premiums: The present value does not converge"),
        ({"extra_subsidy_growth": 0.04}, NoAnswerError, "extra_subsidy: The present value does not converge"),
        ({"outgo_pv": 500}, NoAnswerError, "outgo: No power"),
        ({"past_outgo_pv": 2000}, NoAnswerError, "past_outgo_pv: No rate"),
        ({"subsidy_pv": 50}, OutOfRangeError, "subsidy_pv is 50"),
        ({"reserve": -3000}, NoAnswerError, "No cut clears"),
        ({"reform_year": 4}, OutOfRangeError, "reform_year is 4"),
    ],
)
def test_what_cannot_be_reached_is_refused(changes, refusal, cause):
    with pytest.raises(refusal, match=cause):
        case("V", **changes)
