"""The benefit formula (給付算定式): what a member has earned by any month, and how it is attributed to service.

A benefit is linear in three things that a member holds: pay, an accrued balance, and being one member. So it is worked
out for one unit of each, along a leading axis, and members of the same age and service share the work.
"""

from functools import cached_property, lru_cache

import numpy as np

from nenkin.checks import Floats
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.rate_tables import Points
from nenkin.plan.projection.monthly_basis import MonthlyBasis
from nenkin.plan.projection.payments import Months, ratio


def holdings(plan: Plan) -> tuple[str, ...]:
    """Those of pay, accrued and head on which this plan's benefit depends."""
    used = {
        "pay": plan.benefit != "flat",
        "accrued": plan.has_account,
        "head": plan.benefit == "flat" or bool(plan.amount) or plan.service_points is not None,
    }
    return tuple(name for name, is_used in used.items() if is_used)


@lru_cache(maxsize=32)
def _by_month(points: Points, between: str) -> tuple[Floats, Floats]:
    """By month of service: the multiple, which is 0 before the table's first row, and how much of it is earned.

    Where the multiples are the whole formula, each step up is earned evenly over the months that lead to it.
    """
    months = np.arange(12 * 240)
    multiples = points.step(months / 12, 0) if between == "step" else points.linear(months / 12)
    multiples[months / 12 < points.at[0]] = 0
    steps = np.union1d([0], np.flatnonzero(np.diff(np.maximum.accumulate(multiples), prepend=0) > 0))
    return multiples, np.interp(months, steps, multiples[steps])


class Formula:
    """For lives whose `age` and `service` in months are columns, and who may leave after `when` months."""

    def __init__(self, plan: Plan, basis: MonthlyBasis, age: Months, service: Months, when: Months) -> None:
        self._plan, self._scale, self._age, self._service, self._when = plan, basis.scale, age, service, when
        self.service_on_leaving = service + when
        self._back = plan.averaging_years
        self._years = np.arange(-self._back, max(-(-int(when.max()) // 12), 1) + 1)
        held = np.array(holdings(plan))[:, None, None]
        self._pay, self._accrued, self._head = ((held == name) * 1.0 for name in ("pay", "accrued", "head"))

    @property
    def pay_index(self) -> Floats:
        """Pay in each year from now, for pay of 1 in the first. It rises on each anniversary of the valuation."""
        return self._index[:, self._back : -1]

    @cached_property
    def amount(self) -> Floats:
        """The formula's amount at each exit, before any multiple: [holding, life, exit]."""
        if self._plan.has_account:
            return self.balance(self._when) * self._unit_value
        fixed, yearly = self._projected_terms
        return self._sum(fixed, yearly if yearly is None else yearly * self._counted(self.service_on_leaving))

    def earned(self, attribution: str, by: int, cause: str) -> Floats:
        """The part of the amount that belongs to service until `by` months from now.

        `straight_line` spreads it evenly. `benefit_formula` applies the formula to service so far and projected pay,
        and `accrued` to service and pay so far.
        """
        until = np.minimum(self._when, by) if by else np.zeros_like(self._service)
        served = self._service + until
        if attribution == "straight_line":
            return np.asarray(self.amount * ratio(served, self.service_on_leaving, 1))
        if self._plan.has_account:
            return self.balance(until) * self._unit_value * self._credit_factors[self._when - until]
        fixed, yearly = self._terms(until) if attribution == "accrued" else self._projected_terms
        return self._sum(
            fixed if fixed is None else fixed * self._progress(served, cause),
            yearly if yearly is None else yearly * self._counted(served),
        )

    def multiple(self, cause: str) -> Floats | float:
        """The plan's multiple (支給率, 事由別乗率) at each exit."""
        if self._plan.multiples is None:
            return 1.0
        return _by_month(self._plan.multiples[cause], self._plan.multiples_between)[0].take(self.service_on_leaving)

    def balance(self, when: Months) -> Floats:
        """The account after `when` months. A year's credit accrues evenly, and earns interest from the next year."""
        year, month = np.divmod(when, 12)
        opening = np.take_along_axis(self._opening_balances, year[None], axis=2)
        credit = np.take_along_axis(self._credits, year[None], axis=2)
        before = self._service + 12 * year
        return np.asarray(opening * self._credit_factors[month] + credit * self._counted_between(before, month))

    @cached_property
    def _index(self) -> Floats:
        ages, rows = np.unique(self._age, return_inverse=True)
        promotion = self._scale[np.maximum(ages[:, None] + 12 * self._years, 0)] / self._scale[ages[:, None]]
        return np.asarray(promotion * (1 + self._plan.salary_growth) ** self._years).take(rows.ravel(), axis=0)

    def _final_pay(self, at: Months) -> Floats:
        """Pay `at` a month. One who leaves on the very day of a rise does not get it."""
        if not self._back:
            return np.take_along_axis(self._index, np.maximum(np.minimum(at, self._when - 1), 0) // 12, axis=1)
        span = np.clip(self._service + at, 1, 12 * self._back)
        return np.asarray((self._paid_until(at) - self._paid_until(at - span)) / span)

    def _paid_until(self, at: Months) -> Floats:
        year, month = np.divmod(at + 12 * self._back, 12)
        through = np.take_along_axis(np.cumsum(self._index, axis=1), year, axis=1)
        return np.asarray(12 * through - (12 - month) * np.take_along_axis(self._index, year, axis=1))

    @cached_property
    def _projected_terms(self) -> tuple[Floats | None, Floats | None]:
        return self._terms(self._when)

    def _terms(self, at: Months) -> tuple[Floats | None, Floats | None]:
        """On pay `at` a month: the amount apart from service and the amount for each year of it, if there is one."""
        plan = self._plan
        fixed = self._head * plan.amount if plan.amount else None
        base = self._head if plan.benefit == "flat" else self._pay * self._final_pay(at)
        if plan.accrual is None and plan.benefit == "final_salary":
            return self._sum(fixed, base / (12 if plan.multiples_of == "monthly_pay" else 1)), None
        return fixed, base * plan.accrual if plan.accrual else None

    def _sum(self, *terms: Floats | None) -> Floats:
        given = [term for term in terms if term is not None] or [np.zeros(1)]
        return np.broadcast_to(sum(given[1:], given[0]), (len(self._pay), *self._when.shape))

    def _counted(self, service: Months) -> Floats:
        return np.asarray(np.minimum(service / 12, self._plan.max_service or np.inf))

    def _counted_between(self, service: Months, more: Months | int) -> Floats:
        return self._counted(service + more) - self._counted(service)

    def _progress(self, served: Months, cause: str) -> Floats:
        """The earned share of an amount that does not itself grow with service."""
        plan, in_all = self._plan, self.service_on_leaving
        if plan.multiples is None or plan.accrual is not None:
            return ratio(served, in_all, 1)
        multiples, earned = _by_month(plan.multiples[cause], plan.multiples_between)
        return np.where(served == in_all, 1, np.minimum(ratio(earned.take(served), multiples.take(in_all), 1), 1))

    @property
    def _unit_value(self) -> float:
        return 1.0 if self._plan.point_value is None else self._plan.point_value

    @cached_property
    def _credit_factors(self) -> Floats:
        return np.asarray((1 + self._plan.crediting_rate) ** (np.arange(12 * len(self._years) + 1) / 12))

    @cached_property
    def _credits(self) -> Floats:
        plan = self._plan
        credits = self._pay * (1 if plan.accrual is None else plan.accrual) * self._index
        if plan.service_points:
            credits = credits + self._head * plan.service_points["value"].step(self._service / 12 + self._years, 0)
        return np.asarray(credits)

    @cached_property
    def _opening_balances(self) -> Floats:
        factors = self._credit_factors[::12]
        credited = self._credits * self._counted_between(self._service + 12 * self._years, 12) / factors[1:]
        return np.asarray((self._accrued + np.cumsum(credited, axis=2) - credited) * factors[:-1])
