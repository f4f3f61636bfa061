"""Deferred and retired members (受給権者), and beneficiaries who draw the rest of a guarantee."""

from collections.abc import Iterator

import numpy as np

from nenkin.checks import Floats
from nenkin.plan.inputs.census import Census, days_off, months
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.plan_options import BENEFICIARY, DEFERRED
from nenkin.plan.inputs.rules import LONGEST_CERTAIN
from nenkin.plan.projection.actives import batches
from nenkin.plan.projection.payments import HORIZON_MONTHS, MonthlyPayments, Months, RateOrCurve, sums
from nenkin.plan.projection.pensions import Pensions, Stream


class Pensioners:
    """`census` holds only members who are owed a pension. Alike ones are valued once."""

    def __init__(self, census: Census, plan: Plan) -> None:
        self.census, self._plan = census, plan
        self.start = _starts(census, plan)
        elapsed = np.maximum(-self.start, 0) // 12
        certain = np.maximum(np.where(np.isnan(census.term), plan.certain_years, census.term) - elapsed, 0)
        # Only the current year of a pension in payment matters, so it is taken to start with that year.
        columns = (
            census.female,
            months(census.age),
            self.start + 12 * elapsed + 12,
            certain,
            census.status == BENEFICIARY,
        )
        shape = (2, HORIZON_MONTHS, HORIZON_MONTHS, LONGEST_CERTAIN + 1, 2)
        keys = np.ravel_multi_index([column.astype(np.int64) for column in columns], shape)
        distinct, self._life = np.unique(keys, return_inverse=True)
        self._lives = np.unravel_index(distinct, shape)
        self._pensions = census.pension * census.count

    def values(self, interest: RateOrCurve) -> Floats:
        """The present value by member."""
        units = np.zeros(len(self._lives[0]))
        for lives, pensions, streams in self._batches():
            units[lives] = np.ravel(pensions.value(streams, interest))
        return units[self._life] * self._pensions

    def flows(self) -> MonthlyPayments:
        weights = sums(self._life, self._pensions, len(self._lives[0]))[:, None]
        return sum(
            (pensions.flows(streams, weights[lives]) for lives, pensions, streams in self._batches()), MonthlyPayments()
        )

    def _batches(self) -> Iterator[tuple[slice, Pensions, list[Stream]]]:
        for lives, female in batches(self._lives[0]):
            age, start, certain, bereaved = (column[lives, None] for column in self._lives[1:])
            pensions = Pensions(self._plan, female, age, int((start + 12 * certain).max()))
            yield lives, pensions, pensions.streams(0 * age, start - 12, certain, bereaved=bereaved == 1)


def _starts(census: Census, plan: Plan) -> Months:
    """Months to the start of each pension. Unless it is given, that is the birthday of pension age."""
    usual = (plan.pension_age or plan.retirement_age) - census.age
    usual = np.where(census.status == DEFERRED, np.maximum(usual, 0), np.minimum(usual, 0))
    years = np.where(np.isnan(census.pension_start), usual, census.pension_start)
    # Rounding must not move a payment across the valuation date: it would be counted again, or never.
    start, away = months(years), 1 if plan.timing == "arrears" else -1
    crosses = (years < 0) & (start % (12 // plan.frequency) == 0) & (days_off(years) == away)
    return np.asarray(start + away * crosses)
