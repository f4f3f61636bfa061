"""The members who are assumed to join (予定新規加入者), for the entry age and open methods."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import NoAnswerError
from nenkin.plan.inputs.census import Census
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.projection.actives import Actives
from nenkin.plan.projection.payments import HORIZON_YEARS, ratio


@dataclass(frozen=True, eq=False)
class Entrants:
    """One year's entrants, as if they joined today. Those of later years differ only by the general rise of pay."""

    plan: Plan
    age: int
    count: float
    salary: float
    share_female: float

    @classmethod
    def assumed(cls, members: Census, plan: Plan) -> "Entrants":
        """The entrants that the plan names or, as far as it does not, those that the active `members` imply.

        The age is their mean age at entry, and the number and pay are those that would keep the size and the payroll
        of a stationary workforce at today's.
        """
        heads, payroll = members.count.sum(), np.nansum(members.salary * members.count)
        mean_age = float(ratio((members.age - members.service) @ members.count, heads, plan.retirement_age))
        age = plan.entry_age or min(round(mean_age), plan.retirement_age - 1)
        share_female = float(ratio(members.female @ members.count, heads))
        one = cls(plan, age, count=1, salary=1, share_female=share_female).members
        years_served = one.in_service(one.census.count, rising=False).sum()
        without_general_rise = (1 + plan.salary_growth) ** -np.arange(HORIZON_YEARS, dtype=float)
        pay_drawn = one.in_service(one.pay, rising=True) @ without_general_rise
        salary = (
            float(ratio(payroll / pay_drawn, heads / years_served))
            if plan.entrant_salary is None
            else plan.entrant_salary
        )
        count = heads / years_served if plan.entrants is None else plan.entrants
        return cls(plan, age, float(count), salary, share_female)

    @cached_property
    def members(self) -> Actives:
        census = Census.of(self.age, 0, self.salary, sex=["male", "female"], accrued=0)
        shares = np.array([1 - self.share_female, self.share_female])
        return Actives(replace(census, count=self.count * shares), self.plan)

    @property
    def unpaid(self) -> "Entrants":
        """The same entrants with no pay. Their benefits are the part that does not rise with pay."""
        return replace(self, salary=0)

    def benefits(self) -> float:
        return float(self.members.attributed(self.plan.interest, "straight_line").benefits.sum())

    def base(self) -> float:
        """The present value of what they contribute on: pay, or heads."""
        return float(self.members.service_values(self.plan.interest).contribution_base(self.plan).sum())

    def rate(self) -> float:
        """The level contribution that pays for an entrant's benefits."""
        one = replace(self, count=1)
        return float(ratio(one.benefits(), one.base()))

    def for_ever(self) -> tuple[float, float]:
        """S^f and G^f: the benefits and the base of all who join from next year on."""

        def total(whole: float, level: float) -> float:
            return self._perpetuity(level, 0) + self._perpetuity(whole - level, self.plan.salary_growth)

        return total(self.benefits(), self.unpaid.benefits()), total(self.base(), self.unpaid.base())

    def _perpetuity(self, amount: float, growth: float) -> float:
        if amount == 0:
            return 0.0
        if self.plan.interest <= growth:
            raise NoAnswerError(
                f"The open methods have no finite value unless interest is above entrants' growth, {growth:g}.",
                f"開放型の財政方式では、予定利率が新規加入者の給付の増加率（{growth:g}）を上回らないと現価が収束しません。",
            )
        return amount * (1 + growth) / (self.plan.interest - growth)


def joining_yearly(one_year: Floats, growth: float) -> Floats:
    """By year, the total over all who join from next year on, given one year's entrants by year since they joined."""
    sizes = (1 + growth) ** np.arange(len(one_year), dtype=float)
    sizes[0] = 0
    return np.convolve(one_year, sizes)[: len(one_year)]
