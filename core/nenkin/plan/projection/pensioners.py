"""Deferred and retired members (受給権者), and beneficiaries who draw the rest of a guarantee."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nenkin.checks import Floats
from nenkin.plan.inputs.census import LONGEST_PAYMENT_TERM, Census, days_off, months
from nenkin.plan.inputs.fitness import pension_starts
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.plan_options import BENEFICIARY
from nenkin.plan.projection.actives import batches
from nenkin.plan.projection.payments import HORIZON_MONTHS, MonthlyPayments, Months, RateOrCurve, sums
from nenkin.plan.projection.pensions import Pensions, Stream

_MOST_INSTALMENTS = 12 * LONGEST_PAYMENT_TERM + 1


class _Terms(NamedTuple):
    """All that the value of a pension of 1 depends on.

    Only the current year of a pension in payment matters, so it is taken to start with that year, up to twelve months
    ago. `start` is in months from a year ago, and `certain` and `paid` count instalments from then. A pension
    `for_life` has no number of `paid` ones.
    """

    for_life: NDArray[np.int64]
    female: NDArray[np.int64]
    age: Months
    start: Months
    certain: NDArray[np.int64]
    paid: NDArray[np.int64]
    bereaved: NDArray[np.int64]


_BOUNDS = (2, 2, HORIZON_MONTHS, HORIZON_MONTHS, _MOST_INSTALMENTS, _MOST_INSTALMENTS, 2)


class Pensioners:
    """`census` holds only members who are owed a pension. Alike ones are valued once."""

    def __init__(self, census: Census, plan: Plan) -> None:
        self.census, self._plan = census, plan
        self.start = _starts(census, plan)
        keys = np.ravel_multi_index(_terms(census, plan, self.start), _BOUNDS)
        distinct, self._life = np.unique(keys, return_inverse=True)
        self._lives = _Terms(*np.unravel_index(distinct, _BOUNDS))
        self._pensions = census.pension * census.count

    def values(self, interest: RateOrCurve) -> Floats:
        """The present value by member."""
        units = np.zeros(len(self._lives.age))
        for lives, pensions, streams in self._batches():
            units[lives] = np.ravel(pensions.value(streams, interest))
        return units[self._life] * self._pensions

    def flows(self) -> MonthlyPayments:
        weights = sums(self._life, self._pensions, len(self._lives.age))[:, None]
        by_batch = (pensions.flows(streams, weights[lives]) for lives, pensions, streams in self._batches())
        return sum(by_batch, MonthlyPayments())

    def _batches(self) -> Iterator[tuple[NDArray[np.intp], Pensions, list[Stream]]]:
        for for_life in (False, True):
            of_this_form = np.flatnonzero(self._lives.for_life == for_life)
            for part, female in batches(self._lives.female[of_this_form]):
                lives = of_this_form[part]
                yield lives, *self._streams(_Terms(*(column[lives, None] for column in self._lives)), female, for_life)

    def _streams(self, terms: _Terms, female: bool, for_life: bool) -> tuple[Pensions, list[Stream]]:
        frequency, start, bereaved = self._plan.frequency, terms.start - 12, terms.bereaved == 1
        last_month = int((terms.start + 12 * np.ceil(np.maximum(terms.certain, terms.paid) / frequency)).max())
        while_alive = for_life or bool((terms.certain < terms.paid).any())
        pensions = Pensions(self._plan, female, terms.age, last_month, for_life=while_alive)
        if for_life:
            return pensions, pensions.streams(0 * terms.age, start, terms.certain // frequency, bereaved=bereaved)
        return pensions, pensions.limited_streams(start, terms.certain, terms.paid, bereaved)


def _terms(census: Census, plan: Plan, start: Months) -> _Terms:
    has_own_form = ~np.isnan(census.payment_term)
    for_life = np.where(has_own_form, np.isinf(census.payment_term), plan.payment != "certain")
    certain_years = np.where(np.isnan(census.term), np.where(for_life, plan.guarantee, plan.certain_years), census.term)
    years_paid = np.where(for_life, 0, np.where(has_own_form, census.payment_term, certain_years))
    # In advance, a payment is due if its day falls within the term. In arrears, the term may be some days off.
    instalments = years_paid * plan.frequency
    paid = np.ceil(instalments - 1e-6) if plan.timing == "advance" else np.floor(instalments + 0.5)
    own_guarantee = np.where(np.isnan(census.term), paid, np.minimum(census.term * plan.frequency, paid))
    certain = np.where(for_life, certain_years * plan.frequency, own_guarantee)
    years_gone = np.maximum(-start, 0) // 12
    columns = (
        for_life,
        census.female,
        months(census.age),
        start + 12 * years_gone + 12,
        np.maximum(certain - years_gone * plan.frequency, 0),
        np.maximum(paid - years_gone * plan.frequency, 0),
        census.status == BENEFICIARY,
    )
    return _Terms(*(column.astype(np.int64) for column in columns))


def _starts(census: Census, plan: Plan) -> Months:
    """Months to the start of each pension."""
    years = pension_starts(census.status, census.age, census.pension_start, plan)
    # Rounding must not move a payment across the valuation date: it would be counted again, or never.
    start, away = months(years), 1 if plan.timing == "arrears" else -1
    crosses = (years < 0) & (start % (12 // plan.frequency) == 0) & (days_off(years) == away)
    return np.asarray(start + away * crosses)
