"""The search for the year in which the slide ends (給付水準調整期間の推計)."""

from collections.abc import Callable, Mapping
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from nenkin.checks import Floats
from nenkin.national.slide.adjustment import Adjustment
from nenkin.national.slide.flows import SlideFlows
from nenkin.national.slide.indexation import TIERS
from nenkin.national.slide.rules import Rules
from nenkin.national.slide.surplus import Surplus

Flags: TypeAlias = NDArray[np.bool_]
Ends: TypeAlias = dict[str, Floats]
SearchStep: TypeAlias = tuple[tuple[str, ...], tuple[str, ...]]
"""Tiers whose slide ends together, and the accounts that it must balance."""

SEARCH_ORDERS: dict[str, tuple[SearchStep, ...]] = {
    "in_turn": ((("basic",), ("national",)), (("proportional",), ("employees",))),
    "single": ((("basic", "proportional"), ("employees",)),),
    "aligned": ((("basic", "proportional"), ("employees", "national")),),
}
_MOST_HALVINGS = 30


def find_ends(flows: SlideFlows, adjustments: Mapping[str, Adjustment], rules: Rules) -> tuple[Ends, dict[str, Flags]]:
    """Each tier's end, and whether it is unending: even a slide to the horizon does not balance its accounts."""
    search = _Search(flows, adjustments, rules)
    ends = search.ends(search.horizon)
    unending = search.unending(ends)
    lowest = rules.lowest_replacement_rate
    if lowest is not None and (stopped := search.final_rate(ends) < lowest).any():
        ends = search.ends(search.first_zero(lambda latest: lowest - search.final_rate(search.ends(latest))))
        unending = {tier: flags & ~stopped for tier, flags in unending.items()}
    return ends, unending


class _Search:
    def __init__(self, flows: SlideFlows, adjustments: Mapping[str, Adjustment], rules: Rules) -> None:
        self._flows, self._adjustments, self._rules = flows, adjustments, rules
        self._stages = SEARCH_ORDERS[rules.balance]
        self._surplus = {name: Surplus(flows, name, adjustments, rules) for _, names in self._stages for name in names}
        paths = adjustments["basic"].unending.shape[2:]
        self.base_year, self.horizon = np.full(paths, float(rules.base_year)), np.full(paths, float(rules.horizon))
        no_slide = self._moved({}, tuple(TIERS), self.base_year, self.horizon)
        self._after_first_stage = self._balanced(no_slide, self._stages[0], self.horizon)

    def ends(self, latest: Floats) -> Ends:
        """Each tier's end, stage by stage, if no slide may run beyond `latest`."""
        ends = {tier: np.minimum(end, latest) for tier, end in self._after_first_stage.items()}
        for stage in self._stages[1:]:
            ends = self._balanced(ends, stage, latest)
        return ends

    def unending(self, ends: Ends) -> dict[str, Flags]:
        """By tier, whether its stage or an earlier one fails to balance. A tier whose end is set is never unending."""
        failed = np.zeros(self.horizon.shape, dtype=bool)
        flags = dict.fromkeys(TIERS, failed)
        for tiers, accounts in self._stages:
            for tier in set(tiers).difference(self._rules.end_years):
                flags[tier] = failed = failed | (
                    (ends[tier] == self.horizon) & (self._total_surplus(accounts, ends) < 0)
                )
        return flags

    def final_rate(self, ends: Ends) -> Floats:
        """The replacement rate at the horizon, if the slides end at `ends`."""
        years = self._flows.years
        rates = [
            np.broadcast_to(rate, years.shape)[self._rules.horizon - years[0]]
            * self._adjustments[tier].final_ratios(ends[tier])[0]
            for tier, rate in self._flows.replacement_rates.items()
        ]
        return np.asarray(sum(rates))

    def first_zero(self, gap: Callable[[Floats], Floats]) -> Floats:
        """Where a rising `gap` reaches zero: the year first, then the part of it. The horizon if it never does."""
        low, high = self.base_year, self.horizon
        while (low < high).any():
            middle = (low + high) // 2
            met = gap(middle) >= 0
            low, high = np.where(met, low, np.minimum(middle + 1, high)), np.where(met, middle, high)
        return _zero_between(gap, np.maximum(high - 1, self.base_year), high)

    def _balanced(self, ends: Ends, stage: SearchStep, latest: Floats) -> Ends:
        """`ends`, with the tiers of `stage` ending where its accounts balance."""
        tiers, accounts = stage
        end = self.first_zero(lambda end: self._total_surplus(accounts, self._moved(ends, tiers, end, latest)))
        return self._moved(ends, tiers, end, latest)

    def _moved(self, ends: Ends, tiers: tuple[str, ...], end: Floats, latest: Floats) -> Ends:
        """`ends`, with `tiers` ending at `end` as far as the rules and `latest` allow."""
        fixed, earliest = self._rules.end_years, self._rules.earliest_end_years
        return ends | {
            tier: np.minimum(fixed.get(tier, np.maximum(end, earliest.get(tier, 0))), latest) for tier in tiers
        }

    def _total_surplus(self, accounts: tuple[str, ...], ends: Ends) -> Floats:
        return np.asarray(sum(self._surplus[name](ends) for name in accounts))


def _zero_between(gap: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """The zero of `gap` within one year, or `high` where there is none.

    The gap is a straight line but for a bend where a floor starts to bind. So interpolation is exact as soon as
    halving has left the bends outside, and usually at once.
    """
    before, after = gap(low), gap(high)
    crosses = (before < 0) & (after >= 0)
    tolerance = np.where(crosses, 1e-11 * (after - before), np.inf)
    for _ in range(_MOST_HALVINGS):
        end = high - (high - low) * np.divide(after, after - before, out=np.zeros_like(low), where=crosses)
        if (np.abs(gap(end)) <= tolerance).all():
            break
        middle = (low + high) / 2
        found = gap(middle)
        up, down = crosses & (found < 0), crosses & (found >= 0)
        low, before = np.where(up, middle, low), np.where(up, found, before)
        high, after = np.where(down, middle, high), np.where(down, found, after)
    return np.asarray(end)
