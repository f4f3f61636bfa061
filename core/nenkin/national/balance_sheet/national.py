"""The balance sheet of a national scenario, with past service taken from the cohorts' own accrued rights.

It is drawn up as the ministry's is: at the end of the base year, over the years to the horizon, with each year's flows
at its middle and discounted at the yield. The reserve grows by the same rule, so the two sides agree by construction.
"""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import NoAnswerError
from nenkin.language import Text
from nenkin.national.balance_sheet.items import BalanceSheet
from nenkin.national.balance_sheet.sheet_options import SHEET_ACCOUNTS
from nenkin.national.model.cohorts import share
from nenkin.national.model.projection import Projection, project
from nenkin.national.model.scenario import Scenario
from nenkin.national.slide.reserve import MID_YEAR
from nenkin.national.slide.solution import AccountFinances

_NO_END = Text(
    " Benefits after that are not defined; set slide_end_year to see the deficit.",
    "その後の給付は定まりません。slide_end_year を指定すると不足額を計算できます。",
)


def national_balance_sheet(
    scenario: Projection | Scenario | str | Mapping[str, object] = "2024-past30", account: str = "total"
) -> BalanceSheet:
    """Present values in trillion yen, for the `employees` or `national` account or, by default, their `total`.

    benefits = premiums + subsidy + reserve + deficit. `reserve` is what the period draws from the reserve, and the
    deficit is 0 unless an account ends in debt. Benefits include expenses, and premiums the small other income.
    """
    by_account = _by_account(scenario if isinstance(scenario, Projection) else project(scenario))
    account = SHEET_ACCOUNTS.parse(account)
    chosen = [values for name, values in by_account.items() if account in (name, "total")]
    return BalanceSheet({item: sum(values[item] for values in chosen) for item in chosen[0]})


@lru_cache(maxsize=32)
def _by_account(projection: Projection) -> dict[str, dict[str, float]]:
    solution = projection.solution
    if solution.unending and (warning := solution.warning):
        raise NoAnswerError.of(warning + _NO_END)
    past, in_payment = projection.past_service(), projection.past_service(in_payment=True)
    return {name: _account(projection, name, past[name], in_payment[name]) for name in solution.finances}


def _account(projection: Projection, name: str, past: AccountFinances, in_payment: AccountFinances) -> dict[str, float]:
    solution = projection.solution
    whole, account, rules = solution.finances[name], solution.flows.accounts[name], solution.rules
    start, end = (year - int(solution.years[0]) for year in (rules.base_year, rules.horizon))
    period = slice(start + 1, end + 1)
    growth = 1 + account.interest[period]
    to_year_end = 1 / np.cumprod(growth)

    def value(amounts: Floats) -> float:
        return float(amounts[period] @ (to_year_end * growth**MID_YEAR))

    # Expenses and the supplementary pension belong to no cohort, so they are shared out as the pensions are.
    pensions = whole.benefits + whole.levy - account.benefits.fixed
    benefits = value(whole.outgo)
    past_benefits, pensioners = (value(whole.outgo * share(p.benefits + p.levy, pensions)) for p in (past, in_payment))
    # The National Pension's own pensions are the part of the basic pension that the state meets in full.
    basic = value(pensions if name == "national" else whole.levy)
    past_basic = value(past.benefits + past.levy if name == "national" else past.levy)
    premiums, subsidy, past_subsidy = map(value, (whole.premiums + whole.other_income, whole.subsidy, past.subsidy))
    opening, closing = float(whole.reserve[start]), float(whole.reserve[end] * to_year_end[-1])
    left = max(closing, 0.0)
    return {
        "benefits": benefits,
        "past_service_benefits": past_benefits,
        "past_service_basic": past_basic,
        "past_service_proportional": past_benefits - past_basic,
        "current_pensioners": pensioners,
        "future_service_benefits": benefits - past_benefits,
        "future_service_basic": basic - past_basic,
        "future_service_proportional": benefits - past_benefits - (basic - past_basic),
        "premiums": premiums,
        "subsidy": subsidy,
        "past_service_subsidy": past_subsidy,
        "future_service_subsidy": subsidy - past_subsidy,
        "reserve": opening - left,
        "opening_reserve": opening,
        "closing_reserve": left,
        "resources": premiums + subsidy + opening - left,
        "past_service_deficit": past_benefits - past_subsidy - opening,
        "future_service_deficit": benefits - past_benefits - premiums - (subsidy - past_subsidy),
        "deficit": left - closing,
    }
