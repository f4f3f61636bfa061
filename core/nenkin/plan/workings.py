"""The calculations behind a valuation, and the item that names each of their figures."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import InputError
from nenkin.plan.accounts.obligation import Accounting
from nenkin.plan.funding.methods import Funding, fund
from nenkin.plan.inputs.census import Census, days_off, months
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.items import PLAN_ITEMS
from nenkin.plan.projection.members import Members
from nenkin.plan.projection.payments import ratio
from nenkin.plan.statutory.deficits import GoingConcern, amortisation


class Workings:
    """The calculations of one valuation. Each part is worked out when it is first asked for.

    `given` is the census as the user gave it. In `census`, points stand for pay, and ages are as valued.
    """

    def __init__(self, census: Census, plan: Plan) -> None:
        self.given, self.census, self.plan = census, _as_valued(census, plan), plan
        self.members = Members(self.census, plan)
        self.accounting = Accounting(self.members)

    def __getitem__(self, item: str) -> float:
        item = PLAN_ITEMS.parse(item)
        return float(_TOTALS[item](self) if item in _TOTALS else self.by_member(item).sum())

    def by_member(self, item: str) -> Floats:
        """A figure for each row of the census."""
        item = PLAN_ITEMS.parse(item)
        if item not in _BY_MEMBER:
            raise InputError(
                f"{item} is a figure of the whole plan, not of a member.",
                f"{item} は制度全体の数値で、個人別にはありません。",
            )
        return _BY_MEMBER[item](self)

    @cached_property
    def funding(self) -> Funding:
        return fund(self.members, self.plan.method)

    @cached_property
    def going_concern(self) -> GoingConcern:
        return GoingConcern.tested(self.plan, self.funding)

    @property
    def deficit(self) -> float:
        """The unfunded liability, if there is one beyond rounding."""
        unfunded = self.funding.liability - self.plan.assets
        return unfunded if unfunded > 1e-9 * self["benefits_pv"] else 0.0

    @cached_property
    def _at_retirement(self) -> tuple[Floats, ...]:
        return tuple(map(self.members.by_row, self.members.actives.at_retirement()))


def _as_valued(census: Census, plan: Plan) -> Census:
    if plan.counts_points:
        census = replace(census, salary=census.points)
    if plan.retirement_day == "year_end":
        # Rounded up to a whole age, one born on 10 April would retire on 31 March a year too soon.
        age = months(census.age)
        too_old = census.active & (age % 12 == 0) & (days_off(census.age) < 0)
        census = replace(census, age=np.where(too_old, (age - 1) / 12, census.age))
    return census


_BY_MEMBER: dict[str, Callable[[Workings], Floats]] = {
    "members": lambda w: w.census.count * (w.census.active | w.census.entitled),
    "active_members": lambda w: w.census.count * w.census.active,
    "payroll": lambda w: w.members.by_row(w.members.actives.pay),
    "benefits_pv": lambda w: w.members.projected.benefits,
    "pensioners_pv": lambda w: w.members.projected.benefits * w.census.entitled,
    "past_service_pv": lambda w: w.members.projected.past * w.census.active,
    "future_service_pv": lambda w: w.members.projected.benefits - w.members.projected.past,
    "pay_pv": lambda w: w.members.pay_value,
    "contributions_pv": lambda w: w.members.projected.benefits - w.funding.liabilities,
    "liability": lambda w: w.funding.liabilities,
    "normal_cost": lambda w: w.funding.normal_costs,
    "normal_cost_rate": lambda w: ratio(w.funding.normal_costs, w.members.base),
    "obligation": lambda w: w.accounting.obligations,
    "service_cost": lambda w: w.accounting.service_costs,
    "interest_cost": lambda w: w.accounting.interest_costs,
    "final_salary": lambda w: w._at_retirement[0],
    "retirement_benefit": lambda w: w._at_retirement[1],
    "replacement_rate": lambda w: ratio(w._at_retirement[1], w._at_retirement[0]),
}
# Any other total is the sum over the members.
_TOTALS: dict[str, Callable[[Workings], float | Floats]] = {
    "entrants_liability": lambda w: w.funding.entrants_liability,
    "liability": lambda w: w.funding.liability,
    "normal_cost_rate": lambda w: ratio(w.funding.normal_cost, np.sum(w.members.base), w.funding.rate or 0.0),
    "assets": lambda w: w.plan.assets,
    "unfunded_liability": lambda w: w.funding.liability - w.plan.assets,
    "special_contribution": lambda w: amortisation(w.plan).payment(w.deficit, w.plan.interest),
    "special_contributions_pv": lambda w: w.going_concern.special_value,
    "callable_pv": lambda w: w.going_concern.extra_value,
    "shortfall": lambda w: w.going_concern.shortfall,
    "reserve": lambda w: w.going_concern.reserve,
    "allowable_deficit": lambda w: w.going_concern.allowance,
    "going_concern_margin": lambda w: w.going_concern.margin,
    "duration": lambda w: w.accounting.duration,
    "discount_rate": lambda w: w.accounting.rate,
    "entry_age": lambda w: w.members.entrants.age,
    "entrants": lambda w: w.members.entrants.count,
    "entrant_salary": lambda w: w.members.entrants.salary,
    "replacement_rate": lambda w: ratio(w["retirement_benefit"], w["final_salary"]),
}
