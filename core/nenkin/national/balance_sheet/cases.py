"""Takayama and Shiohama's cases (section 3): each is the one before it, with one more reform.

I    no change                       IV   an extra subsidy D, which goes to past service
II   a higher basic subsidy          V    the cut that balances the whole
III  a cut in benefits               rising_premiums   case II, with the premium rate rising by steps
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import NoAnswerError, located
from nenkin.financing.limit import require_convergence
from nenkin.language import Text
from nenkin.national.balance_sheet.income import investment_income
from nenkin.national.balance_sheet.items import BalanceSheet
from nenkin.national.balance_sheet.outlook import Baseline
from nenkin.national.balance_sheet.sheet_options import CASES
from nenkin.national.slide.reserve import roll_forward
from nenkin.results import Column, ResultTable

CASE_YEARS_SHOWN = 100


@dataclass(frozen=True, eq=False)
class ReformCase:
    """The yearly amounts of one case, to the horizon."""

    baseline: Baseline
    cut: float
    premiums: Floats
    outgo: Floats
    basic_subsidy: Floats
    special_subsidy: Floats
    extra_subsidy: Floats

    @classmethod
    def of(cls, case: str, baseline: Baseline) -> "ReformCase":
        case = CASES.parse(case)
        if case in ("I", "II", "rising_premiums"):
            return _with_cut(case, baseline, 0.0)
        cut = baseline.assumptions.cut
        if cut is None:
            cut = balancing_cut(baseline) if case == "V" else future_service_cut(baseline)
        return _with_cut(case, baseline, cut)

    @property
    def subsidy(self) -> Floats:
        return self.basic_subsidy + self.special_subsidy + self.extra_subsidy

    @property
    def past_outgo(self) -> Floats:
        return self.outgo * self.baseline.past_outgo_share

    @property
    def past_subsidy(self) -> Floats:
        return (self.basic_subsidy + self.special_subsidy) * self.baseline.past_subsidy_share + self.extra_subsidy

    def balance_sheet(self) -> BalanceSheet:
        """The case's present values (Figures 7 to 9). The reserve meets past service, and premiums future service."""
        value = self.baseline.value
        benefits, past_benefits = value(self.outgo), value(self.past_outgo)
        premiums, subsidy, past_subsidy = value(self.premiums), value(self.subsidy), value(self.past_subsidy)
        reserve = self.baseline.assumptions.reserve
        resources = premiums + subsidy + reserve
        past_deficit = past_benefits - past_subsidy - reserve
        values = {
            "benefits": benefits,
            "past_service_benefits": past_benefits,
            "future_service_benefits": benefits - past_benefits,
            "premiums": premiums,
            "subsidy": subsidy,
            "past_service_subsidy": past_subsidy,
            "future_service_subsidy": subsidy - past_subsidy,
            "reserve": reserve,
            "resources": resources,
            "past_service_deficit": past_deficit,
            "future_service_deficit": benefits - resources - past_deficit,
            "deficit": benefits - resources,
            "cut": self.cut,
        }
        return BalanceSheet(values)

    def outlook(self, end_year: float | None = None) -> ResultTable:
        """Tables 1 to 5, with the parts of subsidy and outgo of Tables 6 and 7. A negative reserve bears interest."""
        series, assumptions = self.baseline.outgo, self.baseline.assumptions
        if end_year is None:
            end_year = min(series.first_year + CASE_YEARS_SHOWN, series.last_year)
        shown = series.years <= checks.whole("end_year", end_year, series.first_year, series.last_year).item()
        premiums, subsidy, outgo = self.premiums[shown], self.subsidy[shown], self.outgo[shown]
        net = premiums + subsidy - outgo
        on_flows = investment_income(0.0, assumptions.interest, premiums, subsidy, outgo)
        closing = roll_forward(assumptions.reserve, net + on_flows, assumptions.interest, invested=0)
        investment = on_flows + assumptions.interest * np.append(assumptions.reserve, closing[:-1])
        amounts = {
            "year": series.years[shown],
            "outgo": outgo,
            "premiums": premiums,
            "investment_income": investment,
            "subsidy": subsidy,
            "income": premiums + investment + subsidy,
            "balance": net + investment,
            "reserve": closing,
            "basic_subsidy": self.basic_subsidy[shown],
            "special_subsidy": self.special_subsidy[shown],
            "extra_subsidy": self.extra_subsidy[shown],
            "past_outgo": self.past_outgo[shown],
            "future_outgo": outgo - self.past_outgo[shown],
        }
        return ResultTable(*(Column(key, CASE_LABELS[key], values) for key, values in amounts.items()))


CASE_LABELS = {
    "year": Text("Year", "年度"),
    "outgo": Text("Outgo", "支出合計"),
    "premiums": Text("Premiums", "保険料収入"),
    "investment_income": Text("Investment income", "運用収入"),
    "subsidy": Text("State subsidy", "国庫負担"),
    "income": Text("Income", "収入合計"),
    "balance": Text("Balance", "収支残"),
    "reserve": Text("Closing reserve", "年度末積立金"),
    "basic_subsidy": Text("Basic subsidy", "基礎年金国庫負担"),
    "special_subsidy": Text("Special subsidy", "特別国庫負担"),
    "extra_subsidy": Text("Extra subsidy", "追加国庫負担"),
    "past_outgo": Text("Outgo for past service", "過去分の支出"),
    "future_outgo": Text("Outgo for future service", "将来分の支出"),
}


def future_service_cut(baseline: Baseline) -> float:
    """Case III's cut: case I's deficit for future service, over the future-service outgo from the reform year on."""
    unreformed = _with_cut("I", baseline, 0.0)
    open_to_cut = baseline.value((unreformed.outgo - unreformed.past_outgo) * _reformed(baseline))
    return _cut(unreformed.balance_sheet()["future_service_deficit"], open_to_cut)


def balancing_cut(baseline: Baseline) -> float:
    """Case V's cut: the least that leaves no deficit, given that the subsidies A and B fall with the benefits."""
    uncut, wholly_cut = (_with_cut("V", baseline, cut).balance_sheet()["deficit"] for cut in (0.0, 1.0))
    return _cut(uncut, uncut - wholly_cut)


def _cut(deficit: float, saved_by_whole_cut: float) -> float:
    if deficit <= 0:
        return 0.0
    if deficit >= saved_by_whole_cut:
        raise NoAnswerError(
            f"No cut clears the deficit of {deficit:.6g}: stopping all benefits saves only {saved_by_whole_cut:.6g}.",
            f"超過債務 {deficit:.6g} を解消するカット率はありません。"
            f"給付をすべて止めても {saved_by_whole_cut:.6g} しか減りません。",
        )
    return deficit / saved_by_whole_cut


def _years_since(baseline: Baseline, key: str) -> NDArray[np.int64]:
    """For each year, the years since the one that setting `key` names."""
    series = baseline.outgo
    return series.years - checks.whole(key, baseline.assumptions.needed(key), series.first_year, series.last_year)


def _reformed(baseline: Baseline) -> NDArray[np.bool_]:
    return _years_since(baseline, "reform_year") >= 0


def _with_cut(case: str, baseline: Baseline, cut: float) -> ReformCase:
    reformed = np.zeros(len(baseline.outgo.amounts), dtype=bool) if case == "I" else _reformed(baseline)
    kept = 1 - cut * reformed
    return ReformCase(
        baseline,
        cut,
        premiums=baseline.premiums.amounts * (_premium_rise(baseline) if case == "rising_premiums" else 1),
        outgo=baseline.outgo.amounts * kept,
        basic_subsidy=baseline.basic_subsidy * np.where(reformed, baseline.assumptions.subsidy_rise, 1) * kept,
        special_subsidy=baseline.special_subsidy * kept,
        extra_subsidy=_extra_subsidy(baseline) if case in ("IV", "V") else np.zeros(len(kept)),
    )


def _premium_rise(baseline: Baseline) -> Floats:
    rate, step, final = map(baseline.assumptions.needed, ("premium_rate", "premium_step", "final_premium_rate"))
    checks.require("final_premium_rate", final, final >= rate, Text("premium_rate or more", "premium_rate 以上の値"))
    rises = np.maximum(_years_since(baseline, "reform_year") + 1, 0)
    return np.minimum(rate + step * rises, final) / rate


def _extra_subsidy(baseline: Baseline) -> Floats:
    if not (first := baseline.assumptions.needed("extra_subsidy")):
        return np.zeros_like(baseline.outgo.amounts)
    growth = baseline.assumptions.needed("extra_subsidy_growth")
    with located(Text.same("extra_subsidy")):
        require_convergence(baseline.assumptions.interest, growth)
    since = _years_since(baseline, "extra_subsidy_year")
    return np.where(since >= 0, first * (1 + growth) ** np.maximum(since, 0), 0.0)
