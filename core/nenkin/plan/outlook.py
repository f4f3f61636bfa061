"""Year by year: the cash flows behind a valuation, and a projection of the fund (将来推計)."""

import numpy as np

from nenkin import checks
from nenkin.checks import Floats
from nenkin.language import Text
from nenkin.plan.funding.methods import OPEN, UNIT_CREDIT, attribution_of
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.items import ITEM_LABELS
from nenkin.plan.projection.actives import Actives
from nenkin.plan.projection.entrants import Entrants, joining_yearly
from nenkin.plan.projection.members import Members
from nenkin.plan.projection.payments import MonthlyPayments, discounts, ratio
from nenkin.plan.statutory.deficits import amortisation
from nenkin.plan.workings import Workings
from nenkin.results import Column, ResultTable

LONGEST_PROJECTION = 100
_HEADS = Text("Member-years", "加入者数（人年）")
_BENEFITS = Text("Benefits", "給付額")


def cash_flows(workings: Workings, row: int | None) -> ResultTable:
    """Of today's members, until the last is paid. Columns of present values add up to the valuation's."""
    plan = workings.plan
    members = workings.members if row is None else Members(workings.census.take([row]), plan)
    owed = workings.accounting.flows if row is None else sum(members.actives.flows(plan.attribution), members.flows[2])
    lump_sums, new_pensions, old_pensions = members.flows
    benefits, actives = lump_sums + new_pensions + old_pensions, members.actives
    heads = actives.in_service(actives.census.count, rising=False)
    columns = [
        ("members", _HEADS, heads),
        ("pay", Text("Pay", "給与"), actives.in_service(actives.pay, rising=True)),
        ("lump_sums", Text("Lump sums", "一時金"), lump_sums.yearly()),
        ("new_pensions", Text("Pensions of active members", "加入者の年金"), new_pensions.yearly()),
        ("old_pensions", Text("Pensions already awarded", "受給権者の年金"), old_pensions.yearly()),
        ("benefits", _BENEFITS, benefits.yearly()),
        ("benefits_pv", ITEM_LABELS["benefits_pv"], benefits.yearly_values(plan.interest)),
        ("past_service", Text("Benefits for past service", "過去期間に帰属する給付額"), owed.yearly()),
        ("obligation", ITEM_LABELS["obligation"], owed.yearly_values(plan.accounting_interest)),
    ]
    length = max(len(np.trim_zeros(benefits.yearly() + heads, "b")), 1)
    return ResultTable(_years(plan, length), *(Column(key, label, values[:length]) for key, label, values in columns))


def projection(workings: Workings, years: float) -> ResultTable:
    """Contributions come as each year opens, and benefits as they fall due. Balances are at the year's end.

    The group is closed, unless the method is open or the plan gives a number of `entrants`.
    """
    plan, length = workings.plan, int(checks.whole("years", years, 1, LONGEST_PROJECTION))
    earned = plan.interest if plan.fund_return is None else plan.fund_return
    members, funding = workings.members, workings.funding
    rates = ratio(funding.normal_costs, members.base)[workings.census.active]
    amounts = _amounts(workings, members.actives, sum(members.flows, MonthlyPayments()), rates, earned, length)
    strain = np.zeros(length)
    if plan.method in OPEN or plan.entrants:
        joined, strain = _entrants(workings, members.entrants, earned, length)
        amounts += joined
    heads, pay, normal, benefits, benefits_as_assumed, benefits_as_earned = amounts
    special = np.asarray(amortisation(plan).payment(workings.deficit, plan.interest, np.arange(1, length + 1)))
    fund = _rolled(plan.assets, normal + special, benefits_as_earned, earned)
    liability = _rolled(funding.liability, normal, benefits_as_assumed - strain, plan.interest)
    return ResultTable(
        _years(plan, length),
        Column("members", _HEADS, heads),
        Column("pay", Text("Pay", "給与"), pay),
        Column("normal_cost", ITEM_LABELS["normal_cost"], normal),
        Column("special_contribution", Text("Special contribution", "特別掛金"), special),
        Column("benefits", _BENEFITS, benefits),
        Column("return", Text("Return", "運用収益"), np.diff(fund, prepend=plan.assets) - normal - special + benefits),
        Column("fund", Text("Fund", "年金資産"), fund),
        Column("liability", ITEM_LABELS["liability"], liability),
    )


def _amounts(
    workings: Workings, group: Actives, benefits: MonthlyPayments, rates: Floats | float, earned: float, length: int
) -> Floats:
    """By year: heads, pay, normal costs, and benefits as paid and with interest at the assumed and the earned rate."""
    plan = workings.plan
    if plan.method in UNIT_CREDIT:
        normal = group.yearly_costs(plan.interest, attribution_of(workings.members, plan.method), length)
    else:
        normal = group.in_service(rates * (group.pay if plan.is_by_pay else group.census.count), rising=plan.is_by_pay)
    rows = (
        group.in_service(group.census.count, rising=False),
        group.in_service(group.pay, rising=True),
        normal,
        *(benefits.at_year_ends(interest) for interest in (0.0, plan.interest, earned)),
    )
    return np.array([row[:length] for row in rows])


def _entrants(workings: Workings, entrants: Entrants, earned: float, length: int) -> tuple[Floats, Floats]:
    """The amounts of those who join from next year on, and the liability that they bring at each year's end."""
    plan, rate = workings.plan, workings.funding.rate
    charged = entrants.rate() if rate is None else rate

    def one_year(joiners: Entrants) -> tuple[Floats, float]:
        amounts = _amounts(
            workings, joiners.members, sum(joiners.members.flows(), MonthlyPayments()), charged, earned, length
        )
        # An open method has reserved for them already, and one without a common rate charges each their own cost.
        return amounts, 0 if rate is None or plan.method in OPEN else joiners.benefits() - rate * joiners.base()

    (level, level_strain), (whole, strain) = one_year(entrants.unpaid), one_year(entrants)
    joined = [
        joining_yearly(a, 0) + joining_yearly(b - a, plan.salary_growth) for a, b in zip(level, whole, strict=True)
    ]
    rises = (1 + plan.salary_growth) ** np.arange(1, length + 1)
    return np.array(joined), level_strain + (strain - level_strain) * rises


def _rolled(opening: float, received: Floats, paid_by_year_end: Floats, interest: float) -> Floats:
    factors = discounts(interest)[12 : 12 * len(received) + 1 : 12]
    return np.asarray((opening + np.cumsum((received * (1 + interest) - paid_by_year_end) * factors)) / factors)


def _years(plan: Plan, length: int) -> Column:
    """Named by the calendar year in which each begins, as a fiscal year is."""
    if (day := plan.valuation_date) is None:
        return Column("year", Text("Year", "経過年"), np.arange(1, length + 1))
    return Column("year", Text("Year", "年度"), day.year + ((day.month, day.day) == (12, 31)) + np.arange(length))
