"""Active members, valued once for each sex, age and service, and then shared out by what each member holds."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nenkin.checks import Floats
from nenkin.plan.inputs.census import Census, months
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.projection.careers import Careers
from nenkin.plan.projection.formula import Formula, holdings
from nenkin.plan.projection.monthly_basis import basis
from nenkin.plan.projection.payments import (
    HORIZON_MONTHS,
    HORIZON_YEARS,
    MonthlyPayments,
    Months,
    RateOrCurve,
    discounts,
    ratio,
    sums,
)

# Lives valued together: few enough for their arrays to stay in the processor's cache.
_BATCH = 1500


@dataclass(frozen=True, eq=False)
class Attributed:
    """By member, the present value of all benefits, of those for past service, and of those for the coming year."""

    benefits: Floats
    past: Floats
    coming_year: Floats


@dataclass(frozen=True, eq=False)
class FirstYear:
    """By member, the chance of one kind of exit in the coming year, and the value of the benefit if it comes."""

    chance: Floats
    cost: Floats


class ServiceValues(NamedTuple):
    """By member, the present value of 1 a year in service (人数現価), and of pay (給与現価)."""

    heads: Floats
    pay: Floats

    def contribution_base(self, plan: Plan) -> Floats:
        """Whichever of the two the plan's contributions are levied on."""
        return self.pay if plan.is_by_pay else self.heads


class Actives:
    """The values of a `census` of active members. Each result by member is for the whole row, whatever its count.

    A life is one distinct sex, age and service. A holding is what its benefit is proportional to (see `formula`).
    In `einsum`, h is the holding, l the life and e the exit.
    """

    def __init__(self, census: Census, plan: Plan) -> None:
        self.census, self._plan = census, plan
        self._female, self._age, self._service, self._life = _distinct_lives(census)
        self.pay = np.nan_to_num(census.salary) * census.count

    def attributed(self, interest: RateOrCurve, attribution: str) -> Attributed:
        def values(careers: Careers) -> Floats:
            totals = np.zeros((3, *careers.formula.amount.shape[:2]))
            for cause in careers.causes:
                worth = careers.chance(cause) * careers.worth(cause, interest)
                amounts = (
                    careers.formula.amount,
                    careers.formula.earned(attribution, 0, cause),
                    careers.formula.earned(attribution, 12, cause),
                )
                totals += [np.einsum("hle,le->hl", amount, worth) for amount in amounts]
            return totals

        benefits, past, next_year = self._by_member(values, 3)
        return Attributed(benefits, past, next_year - past)

    def yearly_costs(self, interest: float, attribution: str, years: int) -> Floats:
        """The unit credit normal cost of all members in each of the next `years`."""
        earned = np.zeros(years + 1)
        for lives, careers in self._batches():
            for cause in careers.causes:
                worth = careers.chance(cause) * careers.worth(cause, interest) * self._weights[:, lives, None]
                last = min(careers.years, years)
                by_year = [
                    (careers.formula.earned(attribution, 12 * year, cause) * worth).sum() for year in range(last + 1)
                ]
                earned += np.pad(by_year, (0, years - last), mode="edge")
        return np.diff(earned) / _yearly_discounts(interest, years)

    def flows(self, attribution: str | None = None) -> tuple[MonthlyPayments, MonthlyPayments]:
        """Expected lump sums and pensions: all of them or, with an `attribution`, those for past service."""
        lump_sums = pensions = MonthlyPayments()
        for lives, careers in self._batches():
            formula = careers.formula
            for cause in careers.causes:
                owed = formula.earned(attribution, 0, cause) if attribution else formula.amount
                amounts = np.einsum("hle,hl->le", owed, self._weights[:, lives])
                at_once, later = careers.flows(cause, amounts * careers.chance(cause))
                lump_sums, pensions = lump_sums + at_once, pensions + later
        return lump_sums, pensions

    def service_values(self, interest: float) -> ServiceValues:
        heads, pay = np.zeros((2, len(self._age)))
        for lives, careers in self._batches():
            discounted = careers.in_service() * _yearly_discounts(interest, careers.years)
            heads[lives] = discounted.sum(axis=1)
            pay[lives] = (discounted * careers.formula.pay_index).sum(axis=1)
        return ServiceValues(heads[self._life] * self.census.count, pay[self._life] * self.pay)

    def in_service(self, weights: Floats, *, rising: bool) -> Floats:
        """By year, the expected total of an amount that members have while they serve, `rising` with pay or not."""
        total, held = np.zeros(HORIZON_YEARS), sums(self._life, weights, len(self._age))
        for lives, careers in self._batches():
            index = careers.formula.pay_index if rising else 1
            total[: careers.years] += held[lives] @ (careers.in_service() * index)
        return total

    def part_of_first_year(self) -> Floats:
        """By member, how much of the coming year lies before retirement."""
        part = np.clip(self._plan.retirement_age - self._age / 12, 0, 1)
        return np.asarray(np.ceil(part) if self._plan.retirement_day == "year_end" else part)[self._life]

    def first_year(self, causes: tuple[str, ...], interest: float) -> FirstYear:
        """The chance and the cost of an exit in the coming year, by any of `causes`.

        Where none is expected, the cost is that of an exit by the first cause.
        """
        chance = np.zeros(len(self._age))
        for lives, careers in self._batches():
            chance[lives] = sum((careers.chance(cause) * (careers.when <= 12)).sum(axis=1) for cause in causes)

        def values(careers: Careers) -> Floats:
            expected = sum(careers.chance(cause) * careers.worth(cause, interest) for cause in causes)
            unexpected = (careers.formula.amount * careers.worth(causes[0], interest))[:, :, 0]
            return np.array([(careers.formula.amount * expected * (careers.when <= 12)).sum(axis=2), unexpected])

        expected, unexpected = self._by_member(values, 2)
        chance = chance[self._life]
        return FirstYear(chance, np.where(chance > 0, ratio(expected, chance), unexpected))

    def at_retirement(self) -> tuple[Floats, Floats]:
        """By member, pay in the last year of service and the benefit, for one who stays until retirement age."""
        index = np.zeros(len(self._age))
        for lives, careers in self._batches():
            last_year = np.maximum(careers.when[:, -1:] - 1, 0) // 12
            index[lives] = np.take_along_axis(careers.formula.pay_index, last_year, axis=1)[:, 0]

        def at_last_exit(careers: Careers) -> Floats:
            return (careers.formula.amount * careers.multiple("retirement"))[:, :, -1]

        (benefit,) = self._by_member(at_last_exit, 1)
        return index[self._life] * self.pay, benefit

    def pay_after(self, years: Floats | float) -> Floats:
        """By member, the salary expected after `years`, which may be negative."""
        census = self.census
        scale, sex = (
            np.array([basis(self._plan, female).scale for female in (False, True)]),
            census.female.astype(np.intp),
        )
        now = months(census.age)
        promotion = scale[sex, np.maximum(now + months(years), 0)] / scale[sex, now]
        return np.asarray(census.salary * promotion * (1 + self._plan.salary_growth) ** (months(years) / 12))

    def balances_after_a_year(self) -> Floats:
        """By member, the account expected a year from now."""

        def after_a_year(careers: Careers) -> Floats:
            return careers.formula.balance(np.full((len(careers.when), 1), 12))[:, :, 0]

        (balance,) = self._by_member(after_a_year, 1)
        return np.asarray(balance / self.census.count)

    @cached_property
    def _holdings(self) -> Floats:
        """How much of each holding each member has, as [holding, member]."""
        census = self.census
        held = {"pay": self.pay, "head": census.count}
        if self._plan.has_account:
            unknown = np.isnan(census.accrued)
            held["accrued"] = (
                np.where(unknown, self._estimated_balances() if unknown.any() else 0, census.accrued) * census.count
            )
        return np.array([held[name] for name in holdings(self._plan)])

    @cached_property
    def _weights(self) -> Floats:
        """The members' holdings added up for each life, as [holding, life]."""
        return np.array([sums(self._life, held, len(self._age)) for held in self._holdings])

    def _estimated_balances(self) -> Floats:
        """By member, the account there would be if pay had followed the assumptions since entry."""
        plan = self._plan
        units = np.zeros((len(holdings(plan)), len(self._age)))
        for lives, female in batches(self._female):
            service = self._service[lives, None]
            entry_age = self._age[lives, None] - service
            career = Formula(plan, basis(plan, female), age=entry_age, service=np.zeros_like(service), when=service)
            units[:, lives] = career.balance(service)[:, :, 0]
        at_entry: dict[str, Floats | float] = {
            "pay": np.nan_to_num(self.pay_after(-self.census.service)),
            "accrued": 0,
            "head": 1,
        }
        return np.asarray(
            sum(unit[self._life] * at_entry[name] for name, unit in zip(holdings(plan), units, strict=True))
        )

    def _by_member(self, values: Callable[[Careers], Floats], count: int) -> Floats:
        """`count` results for each member, as [result, member].

        `values` gives them for one unit of each holding, as [result, holding, life], or [holding, life] if only one.
        """
        units = np.zeros((count, len(self._holdings), len(self._age)))
        for lives, careers in self._batches():
            units[:, :, lives] = values(careers)
        return np.array([(unit[:, self._life] * self._holdings).sum(axis=0) for unit in units])

    def _batches(self) -> Iterator[tuple[slice, Careers]]:
        for lives, female in batches(self._female):
            yield lives, Careers(self._plan, female, self._age[lives], self._service[lives])


def _yearly_discounts(interest: float, years: int) -> Floats:
    """v^t at the start of each of the next `years`."""
    return discounts(interest)[: 12 * years : 12]


def _distinct_lives(census: Census) -> tuple[NDArray[np.int64], Months, Months, NDArray[np.intp]]:
    """The sex, age and service of each distinct life, sorted in that order, and which life each member is."""
    # One whole number for each combination, since those are far quicker to sort than rows.
    grid = (2, HORIZON_MONTHS, HORIZON_MONTHS)
    cells = np.ravel_multi_index((census.female, months(census.age), months(census.service)), grid)
    distinct, life = np.unique(cells, return_inverse=True)
    female, age, service = np.unravel_index(distinct, grid)
    return female, age, service, life


def batches(female: NDArray[np.int64]) -> Iterator[tuple[slice, bool]]:
    """Runs of lives of one sex, given that the men come first."""
    men = len(female) - np.count_nonzero(female)
    for first, end, is_female in ((0, men, False), (men, len(female), True)):
        for start in range(first, end, _BATCH):
            yield slice(start, min(start + _BATCH, end)), is_female
