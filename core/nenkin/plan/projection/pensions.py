"""Pensions of 1 a year that start at any month: their present values, and the payments behind them.

Every form of pension is a sum of streams, each paid from some month for as long as one status survives. So its value
is a look-up in a commutation column, N(x), that is made once for each age. `annuity_pv` gives the same values; this
gives millions of them, on a curve that starts at the valuation date, together with their cash flows.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nenkin.checks import Floats
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.projection.monthly_basis import basis
from nenkin.plan.projection.payments import HORIZON_MONTHS, MonthlyPayments, Months, RateOrCurve, discounts, ratio, sums

# A pension in payment is in a year that began up to twelve months before the valuation date.
_LEAD = 12
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Stream:
    """`size` a year from the month `start`, times the survivors of `status`: certain, member, partner or both.

    With an `instalment`, it is only that one of each year's payments, counting from 0.
    """

    status: str
    start: Months
    size: Floats
    instalment: int | None = None


class Pensions:
    """For lives of one sex, with `ages` in months as a column. No stream may end after the month `last_certain`.

    `for_life` says whether any pension depends on survival, where that is not simply the plan's form of payment.
    """

    def __init__(
        self, plan: Plan, female: bool, ages: Months, last_certain: int, *, for_life: bool | None = None
    ) -> None:
        self._for_life = plan.payment != "certain" if for_life is None else for_life
        self._plan, self._ages = plan, ages
        self._alive, self._partners = basis(plan, female).alive, basis(plan, not female).alive
        self._gap = 12 * plan.partner_age_gap * (1 if female else -1)
        self._cohorts, rows = np.unique(ages, return_inverse=True)
        self._rows = rows.reshape(ages.shape)
        lifetime = max(np.count_nonzero(self._alive), np.count_nonzero(self._partners) - self._gap) - ages.min()
        years = max(lifetime if self._for_life else 0, last_certain) // 12 + 2
        self._months = np.arange(-_LEAD, min(12 * years, HORIZON_MONTHS - 12))
        self._columns: dict[tuple[str, int | None, RateOrCurve], Floats] = {}

    def streams(
        self, known: Months, start: Months, certain: ArrayLike, level: float = 1, bereaved: ArrayLike = False
    ) -> list[Stream]:
        """A pension of `level` from `start`, with `certain` years, for one who is alive at the month `known`.

        One who is `bereaved` draws the rest of those years and, if the plan pays partners, a pension for life.
        """
        plan, years, bereaved = self._plan, np.asarray(certain), np.asarray(bereaved)
        begun, end, rise = np.maximum(start, 0), start + 12 * years, (1 + plan.pension_growth) ** years
        per_survivor = ratio(1.0, self._alive[self._ages + known])
        reaching = self._alive[self._ages + begun] * per_survivor
        streams = []
        if years.any():
            size = np.where(plan.secures_deferral | (begun == known) | bereaved, 1, reaching) * level
            streams += [Stream("certain", start, size), Stream("certain", end, -size * rise)]
        if self._for_life:
            streams.append(
                Stream("member", end, level * rise * per_survivor * (~bereaved | (plan.partner_pension > 0)))
            )
        if plan.partner_pension and self._for_life:
            size = ratio(plan.partner_pension * plan.partner_rate * rise * ~bereaved, self._partner(self._ages + begun))
            streams += [Stream("partner", end, size * reaching), Stream("both", end, -size * per_survivor)]
        return streams

    def limited_streams(
        self, start: Months, certain: Months, paid: Months, bereaved: NDArray[np.bool_]
    ) -> list[Stream]:
        """A pension of 1 a year from `start` that ends after `paid` instalments, of which the first are `certain`."""
        per_survivor = ratio(1.0, self._alive[self._ages])
        reaching = self._alive[self._ages + np.maximum(start, 0)] * per_survivor
        sure = np.where(self._plan.secures_deferral | (start <= 0) | bereaved, 1, reaching)
        streams = [Stream("certain", start, sure), *self._after("certain", start, certain, -sure)]
        if self._for_life:
            living = per_survivor * ~bereaved
            streams += [*self._after("member", start, certain, living), *self._after("member", start, paid, -living)]
        return streams

    def _after(self, status: str, start: Months, skipped: Months, size: Floats) -> list[Stream]:
        """What a stream pays after its first `skipped` instalments, which need not make whole years."""
        frequency, rise = self._plan.frequency, 1 + self._plan.pension_growth
        years, rest = np.divmod(skipped, frequency)
        if not rest.any():
            return [Stream(status, start + 12 * years, size * rise**years)]
        first_years = [years + (instalment < rest) for instalment in range(frequency)]
        return [Stream(status, start + 12 * year, size * rise**year, n) for n, year in enumerate(first_years)]

    def value(self, streams: list[Stream], interest: RateOrCurve) -> Floats:
        """At the valuation date."""
        values = (each.size * self._column(each, interest).ravel()[self._places(each)] for each in streams)
        return np.asarray(sum(values))

    def flows(self, streams: list[Stream], pensions: Floats) -> MonthlyPayments:
        """The payments of all the lives together, whose yearly amounts are `pensions`."""
        paid, gross = np.zeros((2, HORIZON_MONTHS + _LEAD + 12)), 0.0
        for stream in streams:
            survivors = self._survivors(stream.status)
            places, sizes = np.broadcast_arrays(self._places(stream), stream.size * pensions)
            due = sums(places, sizes, len(survivors) * len(self._months))
            due = due.reshape(len(survivors), -1, 12)
            for year in range(1, due.shape[1]):
                due[:, year] += due[:, year - 1] * (1 + self._plan.pension_growth)
            due, count = due.reshape(len(survivors), -1), len(self._months)
            for offset, closing, part in self._instalments(stream):
                amounts = part * np.einsum("cm,cm->m", due, survivors[:, offset : offset + count])
                paid[closing, offset - closing :][:count] += amounts
                gross += np.pad(np.abs(amounts), (offset - closing, paid.shape[1] - count - offset + closing))
        paid[np.abs(paid) <= _ROUNDING * gross] = 0  # Streams that cancel leave specks of rounding.
        return MonthlyPayments(*paid[:, _LEAD : _LEAD + HORIZON_MONTHS])

    def _places(self, stream: Stream) -> Months:
        month = np.clip(stream.start + _LEAD, 0, len(self._months) - 1)
        return np.asarray(month if stream.status == "certain" else self._rows * len(self._months) + month)

    def _column(self, stream: Stream, interest: RateOrCurve) -> Floats:
        """N: by cohort and month, the value of a stream that starts then."""
        key = stream.status, stream.instalment, interest
        if key not in self._columns:
            count = len(self._months)
            factors = np.concatenate([np.zeros(_LEAD), discounts(interest)[: count - _LEAD + 12]])
            discounted = self._survivors(stream.status) * factors
            column = np.zeros((len(discounted), count))
            for offset, closing, part in self._instalments(stream):
                # A payment in arrears on the valuation date has been made; one in advance has not.
                first = max(_LEAD + closing - offset, 0)
                column[:, first:] += part * discounted[:, first + offset : count + offset]
            by_year = column.reshape(len(column), -1, 12)
            for year in range(by_year.shape[1] - 2, -1, -1):
                by_year[:, year] += by_year[:, year + 1] * (1 + self._plan.pension_growth)
            self._columns[key] = column
        return self._columns[key]

    def _instalments(self, stream: Stream) -> list[tuple[int, int, float]]:
        """A year's payments: the month of each, 1 if it closes a month, and its part of the year's amount."""
        frequency, arrears = self._plan.frequency, int(self._plan.timing == "arrears")
        numbers = range(frequency) if stream.instalment is None else [stream.instalment]
        if self._plan.annuity_method == "woolhouse" and stream.status != "certain":
            # Woolhouse's two terms amount to sharing each payment between the two ends of the year.
            late = sum(n + arrears for n in numbers) / frequency**2
            return [(0, 0, len(numbers) / frequency - late), (12, 1, late)]
        return [((n + arrears) * 12 // frequency, arrears, 1 / frequency) for n in numbers]

    def _survivors(self, status: str) -> Floats:
        if status == "certain":
            return np.ones((1, self._attained.shape[1]))
        member = self._alive[self._attained] if status != "partner" else 1.0
        return np.asarray(member if status == "member" else member * self._partner(self._attained))

    def _partner(self, ages: Months) -> Floats:
        return self._partners[np.maximum(ages + self._gap, 0)]

    @cached_property
    def _attained(self) -> Months:
        return np.maximum(self._cohorts[:, None] + np.arange(-_LEAD, self._months[-1] + 13), 0)
