"""From a yearly outlook to flows that run to the horizon, split into past and future service (section 2)."""

from dataclasses import dataclass

import numpy as np

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError, located
from nenkin.financing.limit import require_convergence
from nenkin.language import Text
from nenkin.national.balance_sheet.assumptions import BalanceSheetAssumptions
from nenkin.national.balance_sheet.curves import Quadratic, logistic, logistic_rate
from nenkin.national.balance_sheet.extension import Extension
from nenkin.national.balance_sheet.series import Series


@dataclass(frozen=True, eq=False)
class Outlook:
    """Yearly amounts before any reform. A subsidy that is not given comes from the assumptions."""

    premiums: Series
    outgo: Series
    subsidy: Floats | None = None
    special_subsidy: Floats | None = None

    def __post_init__(self) -> None:
        subsidies = {"subsidy": self.subsidy, "special_subsidy": self.special_subsidy}
        lengths = {len(checks.not_negative(name, given)) for name, given in subsidies.items() if given is not None}
        if lengths - {len(self.outgo.amounts)} or not np.array_equal(self.premiums.years, self.outgo.years):
            raise InputError(
                "The columns of the outlook must cover the same years.", "見通しの各列は同じ年度にそろえてください。"
            )


@dataclass(frozen=True, eq=False)
class Baseline:
    """Case I to the horizon: yearly amounts, and the shares p(t) of outgo and subsidy that are for past service."""

    assumptions: BalanceSheetAssumptions
    premiums: Series
    outgo: Series
    basic_subsidy: Floats
    special_subsidy: Floats
    past_outgo_share: Floats
    past_subsidy_share: Floats

    @classmethod
    def of(cls, outlook: Outlook, assumptions: BalanceSheetAssumptions) -> "Baseline":
        premiums = _extended(outlook.premiums, "premiums", assumptions)
        outgo = _extended(outlook.outgo, "outgo", assumptions)
        discount = outgo.discount_factors(assumptions.interest)
        with located(Text.same("subsidy")):
            basic = _basic_subsidy(outlook, outgo.amounts, discount, assumptions)
        with located(Text.same("special_subsidy")):
            special = _special_subsidy(outlook, discount, assumptions)
        past_outgo = past_subsidy = _past_share(outgo.amounts * discount, "past_outgo", assumptions)
        if assumptions.past_subsidy_pv is not None:
            past_subsidy = _past_share((basic + special) * discount, "past_subsidy", assumptions)
        return cls(assumptions, premiums, outgo, basic, special, past_outgo, past_subsidy)

    def value(self, amounts: Floats) -> float:
        """The present value of an amount for each year."""
        return Series(self.outgo.first_year, amounts).present_value(self.assumptions.interest)


def _extended(series: Series, name: str, assumptions: BalanceSheetAssumptions) -> Series:
    growth, power, target = (getattr(assumptions, f"{name}_{key}") for key in ("growth", "power", "pv"))
    extension = Extension(growth, getattr(assumptions, f"smooth_{name}"), assumptions.curve_end, assumptions.horizon)
    with located(Text.same(name)):
        require_convergence(assumptions.interest, growth)
        if target is not None:
            power = extension.fit_power(series, target, assumptions.interest)
        elif power is None and assumptions.curve_end > series.last_year:
            raise InputError(
                f"give {name}_pv or {name}_power, or set curve_end to {series.last_year} to do without the curve.",
                f"{name}_pv または {name}_power を指定してください。"
                f"3次式を使わない場合は curve_end を {series.last_year} にします。",
            )
        return extension.extend(series, power or 1.0)


def _basic_subsidy(outlook: Outlook, outgo: Floats, discount: Floats, assumptions: BalanceSheetAssumptions) -> Floats:
    """A: the outlook's own, or the quadratic, or a share of outgo; after the outlook, always that share."""
    known = len(outlook.outgo.amounts)
    if outlook.subsidy is not None and assumptions.subsidy_to_outgo is None:
        subsidy = outgo * float(outlook.subsidy[-1] / outgo[known - 1])
    else:
        subsidy = outgo * assumptions.needed("subsidy_to_outgo")
    if outlook.subsidy is not None:
        subsidy[:known] = outlook.subsidy
    elif assumptions.subsidy_pv is not None:
        discounted = subsidy * discount
        first = discounted[0] if assumptions.subsidy_first is None else assumptions.subsidy_first
        last = discounted[known - 1] if assumptions.subsidy_last is None else assumptions.subsidy_last
        later = float(discounted[known:].sum())
        allowed = Text(f"above {later:.6g}, its value after the outlook", f"見通し期間後の分 {later:.6g} より大きい値")
        checks.require("subsidy_pv", assumptions.subsidy_pv, assumptions.subsidy_pv > later, allowed)
        subsidy[:known] = (
            Quadratic.through(first, last, assumptions.subsidy_pv - later, known).values / discount[:known]
        )
    return subsidy


def _special_subsidy(outlook: Outlook, discount: Floats, assumptions: BalanceSheetAssumptions) -> Floats:
    """B: the outlook's own, or the quadratic that reaches 0 in the outlook's last year; nothing after it."""
    known = len(outlook.outgo.amounts)
    subsidy = np.zeros_like(discount)
    if outlook.special_subsidy is not None:
        subsidy[:known] = outlook.special_subsidy
    elif assumptions.special_subsidy_pv:
        curve = Quadratic.through(assumptions.special_subsidy_second, 0, assumptions.special_subsidy_pv, known, 2)
        subsidy[:known] = np.maximum(curve.values, 0) / discount[:known]
    return subsidy


def _past_share(discounted: Floats, name: str, assumptions: BalanceSheetAssumptions) -> Floats:
    years = min(assumptions.past_service_years, len(discounted) - 1)
    first = getattr(assumptions, f"{name}_first") or float(discounted[0])
    whole = discounted[: years + 1]
    with located(Text.same(f"{name}_pv")):
        rate = logistic_rate(first, assumptions.needed(f"{name}_pv"), years, whole)
    share = np.zeros_like(discounted)
    np.divide(np.minimum(logistic(first, rate, years), whole), whole, out=share[: years + 1], where=whole > 0)
    return share
