"""The Trowbridge model in tables: by method, by age, and year by year from an empty fund."""

import numpy as np

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import NoAnswerError
from nenkin.funding import methods
from nenkin.funding.methods import FUNDING_METHODS
from nenkin.funding.trowbridge import Trowbridge
from nenkin.language import Text
from nenkin.life.interest import annuity_certain_pv, discount
from nenkin.life.survival import AGE
from nenkin.life.tables import LifeTable
from nenkin.results import Column, ResultTable

LONGEST_OUTLOOK = 1000
_FUND = Text("Fund", "積立金")


def funding_table(
    entry_age: float,
    retirement_age: float,
    interest: float,
    table: LifeTable | str,
    entrants: float = 1,
    growth: float = 0,
) -> ResultTable:
    """Every method side by side. One whose present values do not converge is left blank."""
    plan = Trowbridge.of(entry_age, retirement_age, interest, table, entrants, growth)

    def figures(method: str) -> tuple[float, float]:
        try:
            fund = methods.reserve(plan, method)
        except NoAnswerError:
            return np.nan, np.nan
        return methods.contribution(plan, method), fund

    contributions, funds = np.array([figures(method) for method in FUNDING_METHODS]).T
    return ResultTable(
        Column("method", Text("Method", "財政方式"), [FUNDING_METHODS.label(method) for method in FUNDING_METHODS]),
        Column("contribution", Text("Contribution", "掛金"), contributions),
        Column("per_member", Text("Contribution a member", "加入者1人当たり掛金"), contributions / plan.members),
        Column("fund", _FUND, funds),
        Column("fund_ratio", Text("Fund / benefits", "積立金／給付額"), funds / plan.benefits),
    )


def funding_schedule(
    method: str,
    entry_age: float,
    retirement_age: float,
    interest: float,
    table: LifeTable | str,
    entrants: float = 1,
    growth: float = 0,
) -> ResultTable:
    """One cohort through life, and the numbers at each age now.

    The cohort's fund rolls up as A(x+1) = (A(x) + (P(x) − pension)·l(x))·(1 + i). Where entrants pay for their own
    pensions, that comes to the reserve.
    """
    plan = Trowbridge.of(entry_age, retirement_age, interest, table, entrants, growth)
    premiums = methods.premiums(plan, FUNDING_METHODS.parse(method))
    contributions = plan.value_a_head(premiums)
    discounted = plan.cohort * discount(plan.interest, plan.ages - plan.entry_age)
    pensions = np.where(plan.active, 0.0, 1.0)
    paid_in = discounted * (premiums - pensions)
    return ResultTable(
        Column("age", AGE, plan.ages),
        Column("population", Text("Number", "人数"), plan.population),
        Column("premium", Text("Premium a head", "1人当たり保険料"), premiums),
        Column("benefits_pv", Text("PV of benefits a head", "1人当たり給付現価"), plan.pension_value),
        Column("contributions_pv", Text("PV of contributions a head", "1人当たり収入現価"), contributions),
        Column("reserve", Text("Reserve a head", "1人当たり責任準備金"), plan.pension_value - contributions),
        Column(
            "accumulated", Text("Accumulated a head", "1人当たり元利合計"), (np.cumsum(paid_in) - paid_in) / discounted
        ),
    )


def funding_outlook(
    method: str,
    entry_age: float,
    retirement_age: float,
    interest: float,
    table: LifeTable | str,
    entrants: float = 1,
    growth: float = 0,
    years: int = 100,
    amortisation_years: int = 20,
) -> ResultTable:
    """A plan set up with no fund for a population that is already mature, pensioners and past service included.

    A method with a past-service liability (過去勤務債務) pays it by level special contributions over
    `amortisation_years`. The aggregate methods have none; the individual level method buys the first pensions at once.
    """
    plan = Trowbridge.of(entry_age, retirement_age, interest, table, entrants, growth)
    method = FUNDING_METHODS.parse(method)
    year = np.arange(int(checks.whole("years", years, 1, LONGEST_OUTLOOK)))
    period = 1 if method == "individual_level" else int(checks.whole("amortisation_years", amortisation_years, 1, 100))
    size = (1 + plan.growth) ** year
    payment = _past_service_liability(plan, method) / annuity_certain_pv(period, plan.interest)
    special = payment * (year < period)
    unpaid = payment * np.asarray(annuity_certain_pv(np.maximum(period - year, 0), plan.interest))
    normal = size * (
        _individual_level(plan, len(year)) if method == "individual_level" else methods.contribution(plan, method)
    )
    benefits, fund = size * plan.benefits, np.zeros(len(year) + 1)
    liabilities, spread = plan.pensioners_pv + plan.members_pv, plan.members / plan.members_annuity
    recalculates = method in ("aggregate", "attained_age")
    for t in year:
        if recalculates:
            normal[t] = (size[t] * liabilities - fund[t] - unpaid[t]) * spread
        fund[t + 1] = (fund[t] + normal[t] + special[t] - benefits[t]) * (1 + plan.interest)
    if not recalculates:  # These are mature by then, and over centuries the roll-up would compound its rounding errors.
        later = np.arange(max(period, plan.retirement_age - plan.entry_age), len(fund))
        fund[later] = methods.reserve(plan, method) * (1 + plan.growth) ** later
    return ResultTable(
        Column("year", Text("Year", "年度"), year + 1),
        Column("fund", Text("Opening fund", "期初積立金"), fund[:-1]),
        Column("normal", Text("Normal contribution", "標準掛金"), normal),
        Column("special", Text("Special contribution", "特別掛金"), special),
        Column("benefits", Text("Benefits", "給付額"), benefits),
        Column("interest", Text("Interest", "利息"), fund[1:] * plan.interest / (1 + plan.interest)),
        Column("closing_fund", Text("Closing fund", "期末積立金"), fund[1:]),
    )


def _past_service_liability(plan: Trowbridge, method: str) -> float:
    if method == "aggregate":
        return 0.0
    if method == "individual_level":
        return plan.pensioners_pv
    return methods.reserve(plan, "unit_credit" if method == "attained_age" else method)


def _individual_level(plan: Trowbridge, years: int) -> Floats:
    """Contributions when each member pays a level premium from the age at which the plan found them."""
    level = plan.pension_value[plan.active] / plan.service_value[plan.active]
    joined = np.maximum(np.arange(len(level)) - np.arange(years)[:, None], 0)
    return np.asarray(level[joined] @ plan.population[plan.active])
