"""The benefit formula (給付算定式): what a member has earned by any month, and how it is attributed to service.

A benefit is linear in three things that a member holds: pay, an accrued balance, and being one member. So it is worked
out for one unit of each, along a leading axis, and members of the same age and service share the work.
"""

from functools import cached_property, lru_cache
from typing import NamedTuple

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


def years_begun(months: Months) -> Months:
    """`months` in whole years, rounded up."""
    return (months + 11) // 12


class _Multiples(NamedTuple):
    payable: Floats
    earned: Floats


@lru_cache(maxsize=32)
def _by_month(points: Points, between: str) -> _Multiples:
    """By month of service: the multiple, which is 0 before the table's first row, and how much of it is earned.

    Where the multiples are the whole formula, each step up is earned evenly over the months that lead to it.
    """
    months = np.arange(12 * 240)
    multiples = points.step(months / 12, 0) if between == "step" else points.linear(months / 12)
    multiples[months / 12 < points.at[0]] = 0
    steps = np.union1d([0], np.flatnonzero(np.diff(np.maximum.accumulate(multiples), prepend=0) > 0))
    return _Multiples(multiples, np.interp(months, steps, multiples[steps]))


class Formula:
    """The plan's benefit for a set of lives, at each time at which they may leave.

    `age` and `service` are in months, as [life, 1]. `when` is the months from now to each exit, as [life, exit].
    """

    def __init__(self, plan: Plan, basis: MonthlyBasis, age: Months, service: Months, when: Months) -> None:
        self._plan, self._scale, self._age, self._service, self._when = plan, basis.scale, age, service, when
        self.service_on_leaving = service + when
        self._averaging_years = plan.averaging_years
        self._years = np.arange(-self._averaging_years, max(int(years_begun(when).max()), 1) + 1)
        """The years from now for which pay is needed. Averaging reaches into the past."""
        # Each of these is 1 at its own place on the axis of holdings, and 0 at the others.
        held = np.array(holdings(plan))[:, None, None]
        self._pay, self._accrued, self._head = ((held == name) * 1.0 for name in ("pay", "accrued", "head"))

    @property
    def pay_index(self) -> Floats:
        """Pay in each year from now, for pay of 1 in the first. It rises on each anniversary of the valuation."""
        return self._pay_by_year[:, self._averaging_years : -1]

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
        return _by_month(self._plan.multiples[cause], self._plan.multiples_between).payable.take(
            self.service_on_leaving
        )

    def balance(self, when: Months) -> Floats:
        """The account after `when` months. A year's credit accrues evenly, and earns interest from the next year."""
        year, month = np.divmod(when, 12)
        opening = np.take_along_axis(self._opening_balances, year[None], axis=2)
        credit = np.take_along_axis(self._credits, year[None], axis=2)
        before = self._service + 12 * year
        return np.asarray(opening * self._credit_factors[month] + credit * self._counted_between(before, month))

    @cached_property
    def _pay_by_year(self) -> Floats:
        """Pay in each of `_years` for pay of 1 now, as [life, year]."""
        ages, rows = np.unique(self._age, return_inverse=True)
        promotion = self._scale[np.maximum(ages[:, None] + 12 * self._years, 0)] / self._scale[ages[:, None]]
        return np.asarray(promotion * (1 + self._plan.salary_growth) ** self._years).take(rows.ravel(), axis=0)

    def _final_pay(self, at: Months) -> Floats:
        """The final or final average pay of one who leaves `at` months from now, for pay of 1 now.

        One who leaves on the very day of a rise does not get it.
        """
        if not self._averaging_years:
            return np.take_along_axis(self._pay_by_year, np.maximum(np.minimum(at, self._when - 1), 0) // 12, axis=1)
        span = np.clip(self._service + at, 1, 12 * self._averaging_years)
        return np.asarray((self._paid_until(at) - self._paid_until(at - span)) / span)

    def _paid_until(self, at: Months) -> Floats:
        """The sum of each month's yearly rate of pay, from the first of `_years` until `at` months from now."""
        year, month = np.divmod(at + 12 * self._averaging_years, 12)
        through = np.take_along_axis(np.cumsum(self._pay_by_year, axis=1), year, axis=1)
        return np.asarray(12 * through - (12 - month) * np.take_along_axis(self._pay_by_year, year, axis=1))

    @cached_property
    def _projected_terms(self) -> tuple[Floats | None, Floats | None]:
        return self._terms(self._when)

    def _terms(self, at: Months) -> tuple[Floats | None, Floats | None]:
        """The formula's fixed amount and its amount for each year of service, on the pay of `at` months from now.

        A term that the formula does not have is None.
        """
        plan = self._plan
        fixed = self._head * plan.amount if plan.amount else None
        base = self._head if plan.benefit == "flat" else self._pay * self._final_pay(at)
        if plan.accrual is None and plan.benefit == "final_salary":
            return self._sum(fixed, base / (12 if plan.multiples_of == "monthly_pay" else 1)), None
        return fixed, base * plan.accrual if plan.accrual else None

    def _sum(self, *terms: Floats | None) -> Floats:
        """The sum of the terms that are not None, as [holding, life, exit]."""
        given = [term for term in terms if term is not None] or [np.zeros(1)]
        return np.broadcast_to(sum(given[1:], given[0]), (len(self._pay), *self._when.shape))

    def _counted(self, service: Months) -> Floats:
        """The years that count for the benefit, out of `service` months."""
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
        """What 1 in the account grows to, by the number of months."""
        return np.asarray((1 + self._plan.crediting_rate) ** (np.arange(12 * len(self._years) + 1) / 12))

    @cached_property
    def _credits(self) -> Floats:
        """Each year's credit to the account, as [holding, life, year]."""
        plan = self._plan
        credits = self._pay * (1 if plan.accrual is None else plan.accrual) * self._pay_by_year
        if plan.service_points:
            credits = credits + self._head * plan.service_points["value"].step(self._service / 12 + self._years, 0)
        return np.asarray(credits)

    @cached_property
    def _opening_balances(self) -> Floats:
        """The account at the start of each year, as [holding, life, year]."""
        yearly = self._credit_factors[::12]
        to_start, to_end = yearly[:-1], yearly[1:]
        credited = self._credits * self._counted_between(self._service + 12 * self._years, 12) / to_end
        return np.asarray((self._accrued + np.cumsum(credited, axis=2) - credited) * to_start)
