"""The futures of active members: when each may leave, why, and what the plan then pays."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from nenkin.checks import Floats
from nenkin.life.interest import annuity_certain_pv
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.rate_tables import CAUSE_COLUMNS
from nenkin.plan.projection.formula import Formula, years_begun
from nenkin.plan.projection.monthly_basis import basis
from nenkin.plan.projection.payments import MonthlyPayments, Months, RateOrCurve, discounts, ratio
from nenkin.plan.projection.pensions import Pensions, Stream


@dataclass(frozen=True, eq=False)
class Options:
    """What a benefit of 1 brings on leaving: a lump sum or, for the share `take_up`, a pension paid as `streams`."""

    lump_sum: Floats | float
    take_up: float = 0
    pension: Floats | float = 0
    streams: list[Stream] = field(default_factory=list)


class Careers:
    """The possible exits of lives of one sex, in order of age. `age` and `service` are months; results [life, exit].

    The exits are one in each year, then any birthdays on which some retire, then retirement age. What does not depend
    on service is worked out once for each cohort, which is the lives of one age.
    """

    def __init__(self, plan: Plan, female: bool, age: Months, service: Months) -> None:
        self._plan, self._female, self._basis = plan, female, basis(plan, female)
        ages, self._firsts, self._cohort = np.unique(age, return_index=True, return_inverse=True)
        self._ages = ages[:, None]
        remaining = np.maximum(12 * plan.retirement_age - self._ages, 0)
        self._remaining = 12 * years_begun(remaining) if plan.retirement_day == "year_end" else remaining
        self.years = max(int(years_begun(self._remaining).max()), 1)
        self._edges = np.minimum(12 * np.arange(self.years + 1), self._remaining)
        """By cohort, the months from now at which each year of service opens, and the last one closes."""
        self._birthdays = np.flatnonzero(self._basis.retiring)
        self._times = self._exit_times()
        self.when = self._times[self._cohort]
        self.formula = Formula(plan, self._basis, age[:, None], service[:, None], self.when)

    @cached_property
    def causes(self) -> list[str]:
        """The causes of exit that can happen and that pay something."""
        possible = (cause for cause in CAUSE_COLUMNS if cause == "retirement" or self._basis.gone[cause][-1] > 0)
        return [cause for cause in possible if self._benefit_share(cause) > 0]

    def chance(self, cause: str) -> Floats:
        """The chance of leaving by `cause` at each exit."""
        basis, ages = self._basis, self._ages
        during = np.diff(basis.gone[cause][ages + self._edges], axis=1)
        sudden = np.hstack(
            [basis.retiring[self._birthdays] * (self._birthdays > ages), basis.staying[ages + self._remaining]]
        )
        return self._by_life(np.hstack([during, sudden * (cause == "retirement")]) / basis.staying[ages])

    def in_service(self) -> Floats:
        """The chance of starting each year in service, times the part of it before retirement age, as [life, year]."""
        staying, ages = self._basis.staying, self._ages
        return self._by_life(staying[ages + self._edges[:, :-1]] / staying[ages] * np.diff(self._edges) / 12)

    def multiple(self, cause: str) -> Floats:
        """The benefit for each 1 of the formula's amount, after vesting and reductions."""
        plan, share = self._plan, np.full(self._times.shape, self._benefit_share(cause))
        if cause == "retirement":
            early = np.maximum(plan.retirement_age - (self._ages + self._times) / 12, 0)
            share *= np.maximum(1 - plan.early_reduction * early, 0)
        multiple = self._by_life(share) * self.formula.multiple(cause)
        return multiple * self._has_served(plan.vesting) if cause == "withdrawal" else multiple

    def worth(self, cause: str, interest: RateOrCurve) -> Floats:
        """The present value of 1 of the formula's amount at each exit, if that exit happens."""
        options = self._options(cause)
        in_cash = options.lump_sum * discounts(interest)[self._times]
        value = self._by_life(in_cash)
        if options.take_up:
            extra = options.take_up * (options.pension * self._pensions.value(options.streams, interest) - in_cash)
            value += self._by_life(extra) * self._has_served(self._plan.pension_service)
        return value * self.multiple(cause)

    def flows(self, cause: str, amounts: Floats) -> tuple[MonthlyPayments, MonthlyPayments]:
        """The lump sums and the pensions that expected `amounts` of the formula lead to."""
        options, benefits = self._options(cause), amounts * self.multiple(cause)
        drawn = options.take_up * np.add.reduceat(benefits * self._has_served(self._plan.pension_service), self._firsts)
        lump_sums = MonthlyPayments.on_leaving(
            self._times, (np.add.reduceat(benefits, self._firsts) - drawn) * options.lump_sum
        )
        if not options.take_up:
            return lump_sums, MonthlyPayments()
        return lump_sums, self._pensions.flows(options.streams, drawn * options.pension)

    def _exit_times(self) -> Months:
        opens, closes = self._edges[:, :-1], self._edges[:, 1:]
        during = closes if self._plan.exit_timing == "year_end" else (opens + closes + 1) // 2
        return np.hstack([during, np.clip(self._birthdays - self._ages, 0, self._remaining), self._remaining])

    def _by_life(self, by_cohort: Floats) -> Floats:
        return by_cohort.take(self._cohort, axis=0)

    def _has_served(self, years: float) -> NDArray[np.bool_]:
        return self.formula.service_on_leaving >= 12 * years

    def _benefit_share(self, cause: str) -> float:
        plan = self._plan
        shares = {
            "withdrawal": plan.withdrawal_benefit,
            "ill_health": plan.ill_health_benefit,
            "death": plan.death_multiple,
        }
        return shares.get(cause, 1.0)

    def _options(self, cause: str) -> Options:
        plan = self._plan
        if cause == "death" or (plan.gives_lump_sum and not plan.converts):
            return Options(lump_sum=1)
        if plan.pension_values:
            return Options(lump_sum=plan.pension_values[self._basis.sex].linear((self._ages + self._times) / 12))
        start, level = self._start(cause), 1 + (1 - plan.partner_rate) * plan.single_uplift
        streams = self._pensions.streams(self._times, start, plan.certain_years, level)
        if plan.conversion_rate is None or not plan.converts:
            return Options(lump_sum=0, take_up=1, pension=1, streams=streams)
        price, wait = self._price(start, plan.conversion_rate), start - self._times
        take_up = 0.0 if plan.payment == "lump_sum" else plan.take_up
        if plan.gives_lump_sum:
            pension = ratio(1 / discounts(plan.deferral_rate)[wait], price)
            return Options(lump_sum=1, take_up=take_up, pension=pension, streams=streams)
        lump_sum = price * discounts(plan.conversion_rate)[wait]
        return Options(lump_sum=lump_sum, take_up=take_up, pension=1, streams=streams)

    def _start(self, cause: str) -> Months:
        """The month in which the pension starts, for each exit.

        A withdrawal waits for pension age; other exits do so only if the plan names one.
        """
        age = self._plan.pension_age or (self._plan.retirement_age if cause == "withdrawal" else 0)
        return np.maximum(self._times, 12 * age - self._ages)

    def _price(self, start: Months, rate: float) -> Floats | float:
        """The lump sum that the plan gives for a pension of 1 (年金現価率): on the certain years, if any."""
        plan = self._plan
        if plan.certain_years:
            return annuity_certain_pv(plan.certain_years, rate, 0, plan.frequency, plan.timing, plan.pension_growth)
        return np.asarray(self._pensions.value(self._pensions.streams(start, start, 0), rate) / discounts(rate)[start])

    @cached_property
    def _pensions(self) -> Pensions:
        last_start = int(self._start("withdrawal").max())
        return Pensions(self._plan, self._female, self._ages, last_start + 12 * self._plan.certain_years)
