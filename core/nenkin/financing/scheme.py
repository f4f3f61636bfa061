"""Matsumoto's model scheme: a salaried, growing population with several causes of exit, and its five premiums.

All enter at one age, and entrants grow at a steady rate. One entrant's life is a few streams of expected amounts. The
scheme's yearly total is a stream discounted at the rate of growth, since older cohorts were smaller; its cost at entry
is the same stream discounted at interest. Values stand at the start of a year, before that year's payments.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError, OutOfRangeError
from nenkin.financing.limit import require_convergence
from nenkin.financing.scheme_options import PREMIUMS, SCHEME_ITEMS
from nenkin.financing.scheme_settings import SchemeSettings
from nenkin.language import Text
from nenkin.life.annuities import annuity_pv
from nenkin.life.built_in import life_table
from nenkin.life.interest import discount
from nenkin.life.payments import GAUSS_NODES, GAUSS_WEIGHTS
from nenkin.life.salary import SalaryScale
from nenkin.life.service import ServiceTable, cause_key
from nenkin.life.tables import LifeTable


@dataclass(frozen=True, eq=False)
class Career:
    """Exits, pay and what leavers get. Without a `service` table members leave as the life table says.

    `benefits` (給付標準 S) holds, by cause, the value of a leaver's benefit as a multiple of yearly pay: one number, or
    one for each age of the service table.
    """

    service: ServiceTable | None = None
    scale: SalaryScale | None = None
    benefits: Mapping[str, ArrayLike] = field(default_factory=dict)


class EntrantAmounts(NamedTuple):
    """Expected amounts for one entrant, by years since entry. Yearly payments count at the start of their year."""

    times: Floats
    amounts: Floats

    def at(self, rate: float) -> float:
        """The amounts discounted to entry at `rate`."""
        return float(np.sum(self.amounts * discount(rate, self.times)))


class Scheme:
    """The scheme's premiums and reserves. `table` is the pensioners' mortality.

    >>> round(Scheme.of("lecture", entry_age=30, retirement_age=60, interest=0.02).premium("entry_age"), 6)
    0.267604
    """

    def __init__(self, settings: SchemeSettings, table: LifeTable | str, career: Career | None = None) -> None:
        self.settings, self.table = settings, life_table(table)
        self.table.require_closed()
        entry, retirement = settings.entry_age, settings.retirement_age
        self.table.living_ages(retirement, "retirement_age")
        checks.whole("entry_age", entry, 0, retirement - 1)
        self.term = retirement - entry
        career = career or Career()
        self.in_service, self.leavers_cost = _decrements(career, self.table, entry, retirement)
        """By year since entry: those in service at its start, and the year's exits times their multiples of pay."""
        self.pay = _pay(career.scale, entry, retirement)
        """b(x) at each whole age from entry to retirement."""
        self.in_payment = self.table.survivors(np.arange(retirement, self.table.end_age + 1.0))
        self.in_payment /= self.in_payment[0]
        """By year since retirement, the share of pensioners still alive."""
        self._continuous = settings.timing == "continuous"
        self._delay = 1 if settings.timing == "arrears" else 0
        """The years by which a payment follows the start of its year."""
        self._step = 0 if self._continuous else 1
        """The years between one cohort's entry and the next."""

    @classmethod
    def of(cls, table: LifeTable | str, career: Career | None = None, **settings: object) -> Self:
        return cls(SchemeSettings.of(settings), table, career)

    def premium(self, method: str) -> float:
        """One of the five premiums, as a share of pay. With continuous timing, `entry_age` is equation (37)."""
        interest, growth = self.settings.interest, self.settings.growth
        method = PREMIUMS.parse(method)
        if method == "pay_as_you_go":
            return self.benefits / self.settings.payroll
        if method in ("terminal", "entry_age"):
            rate = growth if method == "terminal" else interest
            return (self.exits.at(rate) + self._awards.at(rate)) / self.salaries.at(rate)
        # The other two spread the liability as well: over today's members' pay, or over that of all entrants to come.
        pay = self._in_force(self.salaries)
        if method == "open_aggregate":
            require_convergence(interest, growth)
            later = (
                1 / np.log((1 + interest) / (1 + growth)) if self._continuous else (1 + growth) / (interest - growth)
            )
            pay += float(later) * self._entrants * self.salaries.at(interest) / (1 + interest) ** self._delay
        return self.premium("entry_age") + self.liability / pay

    def item(self, item: str) -> float:
        """One of SCHEME_ITEMS, each of which is the property of the same name."""
        return float(getattr(self, SCHEME_ITEMS.parse(item)))

    @property
    def benefits(self) -> float:
        """B (給付額): a year's payments to leavers and pensioners."""
        return self.leavers_benefits + float(self.pensions_by_age @ self._admitted)

    @property
    def members_reserve(self) -> float:
        """V (保険料拠出者集団の責任準備金), equation (6): members' benefits less their entry-age premiums."""
        pensions = self._in_force(self._awards, until=self.term - self._step)
        return self._in_force(self.exits) + pensions - self.premium("entry_age") * self._in_force(self.salaries)

    @property
    def pensioners_reserve(self) -> float:
        """a (既裁定年金者集団の責任準備金), equation (9)."""
        return float(self.reserves_by_age @ self._admitted)

    @property
    def liability(self) -> float:
        """U (過去勤務債務), equation (11)."""
        return self.members_reserve + self.pensioners_reserve - self.settings.fund

    @property
    def maturity_ratio(self) -> float:
        """Pensioners over members (成熟係数). It is the full ratio (完全成熟係数), unless the scheme is new."""
        return float(self.maturity_by_age @ self._admitted)

    @property
    def maturity_by_age(self) -> Floats:
        """The mature scheme's pensioners over all its members, by whole years since retirement."""
        times, heads = self._during(self.in_payment * self.in_service[-1], self.term)
        growth = self.settings.growth
        return np.asarray((heads * discount(growth, times)).sum(axis=1) / self._during(self.in_service).at(growth))

    @property
    def leavers_benefits(self) -> float:
        return self._entrants * self.exits.at(self.settings.growth)

    @cached_property
    def pensions_by_age(self) -> Floats:
        """A year's pensions in the mature scheme, by whole years since retirement."""
        alive = np.append(self.in_payment, 0)[self._delay :][: len(self.in_payment)]
        times, amounts = self._during(alive, self.term)
        return np.asarray(
            self._entrants * self._pension * (amounts * discount(self.settings.growth, times)).sum(axis=1)
        )

    @cached_property
    def reserves_by_age(self) -> Floats:
        """The present value of the mature scheme's pensions, by whole years since retirement."""
        times, heads = self._during(self.in_payment, self.term)
        ages = self.settings.entry_age + times
        annuities = annuity_pv(ages, self.settings.interest, self.table, timing=self.settings.timing)
        values = heads * discount(self.settings.growth, times) * annuities
        return np.asarray(self._entrants * self._pension * values.sum(axis=1))

    @cached_property
    def salaries(self) -> EntrantAmounts:
        times, heads = self._during(self.in_service)
        return EntrantAmounts(times, heads * self._pay_at(times))

    @cached_property
    def exits(self) -> EntrantAmounts:
        """Leavers' benefits. They fall evenly over the year or, where payments are yearly, at its end."""
        times, weights = self._during(np.ones(self.term + 1))
        amounts = weights * self.leavers_cost[:, np.newaxis] * self._pay_at(times)
        return EntrantAmounts(times + (self.settings.timing == "advance"), amounts)

    @cached_property
    def _awards(self) -> EntrantAmounts:
        """The pension's value at retirement."""
        settings = self.settings
        annuity = annuity_pv(settings.retirement_age, settings.interest, self.table, timing=settings.timing)
        return EntrantAmounts(
            np.array([self.term - self._delay], dtype=np.float64), np.atleast_1d(self._pension * annuity)
        )

    @property
    def _pension(self) -> float:
        """θ·l(r): one entrant's expected pension, on the pay of the last moment or the last year."""
        final_pay = self.pay[self.term - self._step]
        return float(self.settings.pension * self.in_service[-1] * final_pay)

    @property
    def _admitted(self) -> Floats:
        """By years since retirement, 1 if the cohort has pensions. In a new scheme only those retiring now do."""
        years_retired = np.arange(len(self.in_payment) - 1)
        return np.where(years_retired < self._step, 1.0, 0.0 if self.settings.new_scheme else 1.0)

    @cached_property
    def _entrants(self) -> float:
        """This year's entrants, in such a number that the payroll is the one given."""
        return self.settings.payroll / self.salaries.at(self.settings.growth)

    def _during(self, alive: Floats, start: int = 0) -> EntrantAmounts:
        """1 a year to each of `alive`, with a row for each year: at its start, or at quadrature points within it."""
        nodes, weights = (GAUSS_NODES, GAUSS_WEIGHTS) if self._continuous else (np.zeros(1), np.ones(1))
        times = np.arange(len(alive) - 1.0)[:, np.newaxis] + nodes
        return EntrantAmounts(start + times, np.interp(times, np.arange(len(alive)), alive) * weights)

    def _pay_at(self, times: Floats) -> Floats:
        return np.asarray(np.exp(np.interp(times, np.arange(self.term + 1), np.log(self.pay))))

    def _in_force(self, stream: EntrantAmounts, until: float = np.inf) -> float:
        """The value of what is still to come of `stream`, for all the cohorts that entered up to `until` years ago."""
        interest = self.settings.interest
        net = np.log1p(interest) - np.log1p(self.settings.growth)
        span = np.minimum(stream.times, until) + self._step
        cohorts = span * exprel(net * span) / (1 if self._continuous else exprel(net))
        return self._entrants * EntrantAmounts(stream.times + self._delay, stream.amounts * cohorts).at(interest)


def _decrements(career: Career, table: LifeTable, entry: int, retirement: int) -> tuple[Floats, Floats]:
    service = career.service
    if service is None:
        table.living_ages(entry, "entry_age")
        service = ServiceTable(table.first_age, table.lx, {"death": -np.diff(table.lx)})
    first, last = entry - service.first_age, retirement - service.first_age
    if first < 0 or last >= len(service.active) or service.active[last] <= 0:
        raise OutOfRangeError(
            f"The service table must cover ages {entry} to {retirement - 1}, and leave someone to retire.",
            f"脱退残存表には{entry}歳から{retirement - 1}歳までの行と、定年に達する残存者が必要です。",
        )
    if any(exits[first:last].any() for exits in service.birthday_exits.values()):
        raise InputError(
            "The model has no exits on a birthday before retirement_age.",
            "このモデルでは、定年年齢より前の年齢到達時の脱退は扱えません。",
        )
    cost = np.zeros(len(service.ages))
    for cause, multiples in career.benefits.items():
        if cause_key(cause) not in service.exits:
            raise InputError(
                f"There is a benefit for {cause}, but no such cause of exit.",
                f"「{cause}」の給付がありますが、その脱退率がありません。",
            )
        multiple = checks.not_negative(f"{cause}_benefit", multiples)
        checks.common_shape(service=cost, benefits=multiple)
        cost += service.exits[cause_key(cause)] * multiple
    return service.active[first : last + 1] / service.active[first], cost[first:last] / service.active[first]


def _pay(scale: SalaryScale | None, entry: int, retirement: int) -> Floats:
    if scale is None:
        return np.ones(retirement - entry + 1)
    covers = Text(f"within the salary scale ({scale.ages[0]:g} to {scale.ages[-1]:g})", "給与指数の範囲内の年齢")
    checks.require("age", [entry, retirement - 1], [scale.ages[0] <= entry, retirement - 1 <= scale.ages[-1]], covers)
    # A scale that ends with the last year of service is flat during that year.
    index = scale.at(np.minimum(np.arange(entry, retirement + 1.0), scale.ages[-1]))
    return np.asarray(index / index[0])
