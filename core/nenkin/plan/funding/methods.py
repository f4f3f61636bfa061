"""The funding methods (財政方式): each splits the value of benefits into a liability and future normal costs."""

from dataclasses import dataclass, replace

import numpy as np

from nenkin.checks import Floats
from nenkin.plan.inputs.census import months
from nenkin.plan.projection.actives import Actives
from nenkin.plan.projection.members import Members
from nenkin.plan.projection.payments import ratio

UNIT_CREDIT = ("puc", "unit_credit")
OPEN = ("open_aggregate", "open_group")


@dataclass(frozen=True, eq=False)
class Funding:
    """By member, the liability (数理債務) and the normal cost (標準掛金) due at the start of the coming year.

    `rate` is the standard contribution rate of a method that has one for all. Under an open method, future entrants
    do not pay exactly for their own benefits, and `entrants_liability` is the difference.
    """

    liabilities: Floats
    normal_costs: Floats
    rate: float | None = None
    entrants_liability: float = 0.0

    @property
    def liability(self) -> float:
        return float(self.liabilities.sum()) + self.entrants_liability

    @property
    def normal_cost(self) -> float:
        return float(self.normal_costs.sum())


def fund(members: Members, method: str) -> Funding:
    """The liabilities and normal costs of `members` under `method`.

    The plan's `contribution_rate`, if it has one, is the rate in force under its own method.
    """
    plan = members.plan
    if method in UNIT_CREDIT:
        values = members.attributed(plan.interest, attribution_of(members, method))
        return Funding(values.past, values.coming_year)
    if method == "individual_entry_age":
        rates = members.by_row(_individual_rates(members))
        return Funding(members.projected.benefits - rates * members.base_value, rates * members.base)
    future_benefits, future_base = members.entrants.for_ever() if method in OPEN else (0.0, 0.0)
    rate = plan.contribution_rate if method == plan.method else None
    if rate is None:
        rate = _standard_rate(members, method, future_benefits, future_base)
    liabilities = members.projected.benefits - rate * members.base_value
    return Funding(liabilities, rate * members.base, rate, future_benefits - rate * future_base)


def attribution_of(members: Members, method: str) -> str:
    return "accrued" if method == "unit_credit" else members.plan.attribution


def _standard_rate(members: Members, method: str, future_benefits: float, future_base: float) -> float:
    """The standard contribution rate of a method that has one for all members.

    The aggregate methods spread all that the assets do not cover. Attained age and open group spread future service.
    """
    if method == "entry_age":
        return members.entrants.rate()
    covered = members.plan.assets if method in ("aggregate", "open_aggregate") else members.projected.past.sum()
    to_spread = members.projected.benefits.sum() + future_benefits - covered
    return max(float(ratio(to_spread, members.base_value.sum() + future_base)), 0.0)


def _individual_rates(members: Members) -> Floats:
    """The rate that would have paid for each active member's benefits since entry, had the assumptions come true."""
    plan, census = members.plan, members.actives.census
    none = np.zeros(len(census))
    entry_age = (months(census.age) - months(census.service)) / 12
    salary = members.actives.pay_after(-census.service)
    at_entry = Actives(replace(census, age=entry_age, service=none, salary=salary, accrued=none), plan)
    benefits = at_entry.attributed(plan.interest, plan.attribution).benefits
    return ratio(benefits, at_entry.service_values(plan.interest).contribution_base(plan))
