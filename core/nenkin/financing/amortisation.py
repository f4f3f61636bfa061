"""Paying off a past-service liability (過去勤務債務の償却): Matsumoto's four treatments, and those of company plans.

A method is defined by the share of the liability that is still owed after each year. The year's payment
(整理資源, 特別掛金) is whatever takes the balance from one year's share to the next.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from nenkin import checks
from nenkin.checks import Floats, Numbers
from nenkin.errors import InputError
from nenkin.financing.limit import require_convergence
from nenkin.language import Text
from nenkin.life.interest import annuity_certain_pv
from nenkin.life.payments import MOST_PAYMENTS_A_YEAR, TIMINGS
from nenkin.results import Column, ResultTable
from nenkin.words import Choices

_MATSUMOTO: dict[str, tuple[str, ...]] = {
    "immediate": ("即時積立", "即時積立方式", "即時償却", "即時", "一括償却", "一括", "complete_funding", "lump_sum"),
    "level": (
        "元利均等償却",
        "元利均等",
        "元利均等償却方式",
        "均等償却",
        "均等",
        "定額償却",
        "修正積立",
        "修正積立方式",
    ),
    "frozen": ("凍結方式", "凍結", "凍結式", "永久償却", "interest_only"),
    "growing": ("修正賦課方式", "修正賦課", "修正賦課式", "modified_pay_as_you_go", "modified_payg"),
}
_COMPANY_PLANS: dict[str, tuple[str, ...]] = {
    "level_percent": ("給与比例償却", "給与比例", "level_percent_of_pay"),
    "flexible": ("弾力償却", "弾力", "弾力償却方式"),
    "fixed_ratio": ("定率償却", "定率", "定率償却方式", "declining_balance"),
    "stepped": ("段階引上げ償却", "段階引上げ", "段階引上償却"),
}
TREATMENTS = Choices("amortisation", _MATSUMOTO)
AMORTISATION_METHODS = Choices("method", _MATSUMOTO | _COMPANY_PLANS)
LONGEST_PERIOD = 300
YEARS_SHOWN = 30

# 確定給付企業年金法施行規則 第46条, as 企業年金連合会 gives it. Stepped payments date from January 2012.
DB_LEAST_YEARS, DB_MOST_YEARS = 3, 20
DB_LEAST_RATIO, DB_MOST_RATIO = 0.15, 0.5
DB_MOST_STEPS = 5
_SHORTEST_PERIODS = {0: 3, 5: 4, 7: 5, 9: 6, 11: 7, 13: 8, 14: 9, 15: 10}
"""The shortest period for a planned period of at least each key, in years."""


def shortest_period(years: ArrayLike) -> Numbers:
    """The shortest period (最短期間) for a planned one of `years`. It sets the upper limit of flexible payments."""
    planned = checks.between("years", years, DB_LEAST_YEARS, DB_MOST_YEARS)
    band = np.searchsorted(list(_SHORTEST_PERIODS), planned, side="right") - 1
    return checks.unwrap(np.array(list(_SHORTEST_PERIODS.values()))[band])


@dataclass(frozen=True, eq=False)
class Amortisation:
    """A method and its terms, which broadcast. A method passes over the terms that it has no use for.

    immediate       all of it now, whatever the timing: equation (12)
    level           equal payments for `years`: (13) and (14)
    frozen          the interest alone, for ever: (15)
    growing         interest less `growth`, so that the liability grows at that rate: (17) to (19)
    level_percent   payments for `years` that rise by `growth`, as a level share of a growing payroll does
    flexible        level payments, from those for `years` (`pace` 0) to those for the shortest period (`pace` 1)
    fixed_ratio     `ratio` of each year's opening balance; all that is left in the last of `years`, if given
    stepped         payments for `years` that rise `steps` times, yearly, each time by `step` of the first payment
    """

    method: str
    years: ArrayLike | None = None
    growth: ArrayLike = 0
    timing: str = "advance"
    frequency: ArrayLike = 1
    ratio: ArrayLike | None = None
    pace: ArrayLike = 1
    step: ArrayLike | None = None
    steps: ArrayLike = 4

    def __post_init__(self) -> None:
        object.__setattr__(self, "method", AMORTISATION_METHODS.parse(self.method))
        object.__setattr__(self, "timing", TIMINGS.parse(self.timing))

    def balance(self, liability: ArrayLike, interest: ArrayLike, elapsed: ArrayLike) -> Numbers:
        """U(m) (過去勤務債務残高): what is owed after `elapsed` whole years."""
        years = checks.whole("elapsed", elapsed, 0, LONGEST_PERIOD).astype(np.float64)
        amount, rate = self._checked(liability, interest, elapsed=years)
        return checks.unwrap(amount * self._owed(rate, years))

    def payment(self, liability: ArrayLike, interest: ArrayLike, year: ArrayLike = 1) -> Numbers:
        """Q: the total paid in the `year`-th year."""
        before = checks.whole("year", year, 1, LONGEST_PERIOD).astype(np.float64) - 1
        amount, rate = self._checked(liability, interest, year=before)
        repaid = self._owed(rate, before) - self._owed(rate, before + 1) / (1 + rate)
        return checks.unwrap(amount * repaid / (1 if self.method == "immediate" else self._annuity(1, rate)))

    def schedule(self, liability: ArrayLike, interest: ArrayLike) -> ResultTable:
        """A row for each year until nothing is owed. A method without an end shows `years` of them, or 30."""
        amount = checks.single("liability", checks.floats("liability", liability))
        for name, value in (self._terms | {"interest": checks.rate("interest", interest)}).items():
            checks.single(name, value)
        count = YEARS_SHOWN if self.years is None else int(np.ceil(self._period().item()))
        owed = np.ravel(self.balance(1, interest, np.arange(count + 1)))
        count = int(np.count_nonzero(owed[:-1]))
        years = np.arange(1, count + 1)
        opening, closing = amount * owed[:count], amount * owed[1 : count + 1]
        payments = np.ravel(self.payment(liability, interest, years))
        return ResultTable(
            Column("year", Text("Year", "経過年度"), years),
            Column("opening", Text("Opening balance", "期初残高"), opening),
            Column("payment", Text("Payment", "償却額"), payments),
            Column("interest", Text("Interest", "利息"), closing - opening + payments),
            Column("closing", Text("Closing balance", "期末残高"), closing),
        )

    def check_db_limits(self) -> None:
        """Refuse terms that a defined-benefit plan (確定給付企業年金) may not use for its special contribution."""
        if self.method in ("immediate", "frozen", "growing"):
            raise InputError(
                f"method is {self.method}, which a defined-benefit plan may not use.",
                f"{AMORTISATION_METHODS.label(self.method).ja}は、確定給付企業年金の特別掛金には使えません。",
            )
        if self.method == "fixed_ratio":
            checks.between("ratio", self._needed("ratio"), DB_LEAST_RATIO, DB_MOST_RATIO)
        else:
            checks.between("years", self._needed("years"), DB_LEAST_YEARS, DB_MOST_YEARS)
        if self.method == "stepped":
            checks.whole("steps", self.steps, 0, DB_MOST_STEPS)

    @property
    def _terms(self) -> dict[str, Floats]:
        given = {name: value for name, value in vars(self).items() if name not in ("method", "timing")}
        return {name: checks.floats(name, value) for name, value in given.items() if value is not None}

    def _checked(self, liability: ArrayLike, interest: ArrayLike, **times: Floats) -> tuple[Floats, Floats]:
        amount, rate = checks.floats("liability", liability), checks.rate("interest", interest)
        shape = checks.common_shape(liability=amount, interest=rate, **self._terms, **times)
        return np.broadcast_to(amount, shape), rate

    def _needed(self, name: str) -> Floats:
        if (value := getattr(self, name)) is None:
            raise InputError(
                f"{name} is needed by the method {self.method}.",
                f"{name} は{AMORTISATION_METHODS.label(self.method).ja}では省略できません。",
            )
        return checks.floats(name, value)

    def _period(self) -> Floats:
        years = checks.between("years", checks.positive("years", self._needed("years")), 0, LONGEST_PERIOD)
        if self.timing == "continuous":
            return years
        frequency = checks.whole("frequency", self.frequency, 1, MOST_PAYMENTS_A_YEAR)
        count = np.rint(years * frequency)
        whole = (np.abs(years * frequency - count) < 1e-3) & (count > 0)
        checks.require("years", years, whole, Text("a whole number of payment periods", "払込回数が整数になる年数"))
        return np.asarray(count / frequency)

    def _annuity(self, term: ArrayLike, interest: Floats, deferral: ArrayLike = 0, growth: ArrayLike = 0) -> Floats:
        remaining = np.maximum(term, 0)
        return np.asarray(annuity_certain_pv(remaining, interest, deferral, self.frequency, self.timing, growth))

    def _owed(self, interest: Floats, elapsed: Floats) -> Floats:
        """The share of the liability that is still owed after `elapsed` years."""
        by_method = {
            "immediate": self._immediate,
            "level": self._level,
            "frozen": self._frozen,
            "growing": self._growing,
            "level_percent": self._level_percent,
            "flexible": self._flexible,
            "fixed_ratio": self._fixed_ratio,
            "stepped": self._stepped,
        }
        return by_method[self.method](interest, elapsed)

    def _immediate(self, interest: Floats, elapsed: Floats) -> Floats:
        return np.where(elapsed == 0, 1.0, 0.0)

    def _level(self, interest: Floats, elapsed: Floats) -> Floats:
        years = self._period()
        return self._annuity(years - elapsed, interest) / self._annuity(years, interest)

    def _frozen(self, interest: Floats, elapsed: Floats) -> Floats:
        return np.ones_like(elapsed)

    def _growing(self, interest: Floats, elapsed: Floats) -> Floats:
        require_convergence(interest, self.growth)
        return np.asarray((1 + checks.rate("growth", self.growth)) ** elapsed)

    def _level_percent(self, interest: Floats, elapsed: Floats) -> Floats:
        years, growth = self._period(), checks.rate("growth", self.growth)
        left = self._annuity(years - elapsed, interest, growth=growth) * (1 + growth) ** elapsed
        return np.asarray(left / self._annuity(years, interest, growth=growth))

    def _flexible(self, interest: Floats, elapsed: Floats) -> Floats:
        years, pace = self._period(), checks.between("pace", self.pace, 0, 1)
        payment = (1 - pace) / self._annuity(years, interest) + pace / self._annuity(shortest_period(years), interest)
        unpaid = 1 - payment * self._annuity(elapsed, interest)
        return np.where(unpaid > 1e-12, unpaid * (1 + interest) ** elapsed, 0.0)

    def _fixed_ratio(self, interest: Floats, elapsed: Floats) -> Floats:
        ratio = checks.between("ratio", checks.positive("ratio", self._needed("ratio")), 0, 1)
        kept = np.maximum(1 - ratio * self._annuity(1, interest), 0) * (1 + interest)
        return np.asarray(kept**elapsed * (self.years is None or elapsed < self._period()))

    def _stepped(self, interest: Floats, elapsed: Floats) -> Floats:
        years, step = self._period(), checks.between("step", self._needed("step"), 0, 1)
        steps = checks.whole("steps", self.steps, 0, DB_MOST_YEARS)

        def still_due(now: Floats | float) -> Floats:
            value = self._annuity(years - now, interest)
            for rise in range(1, int(steps.max()) + 1):
                start = np.maximum(rise, now)
                value = value + step * (rise <= steps) * self._annuity(years - start, interest, start - now)
            return value

        return still_due(elapsed) / still_due(0.0)
