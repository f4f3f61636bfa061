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
        premiums = _extended(
            outlook.premiums,
            "premiums",
            assumptions,
            growth=assumptions.premiums_growth,
            smooth=assumptions.smooth_premiums,
            power=assumptions.premiums_power,
            target=assumptions.premiums_pv,
        )
        outgo = _extended(
            outlook.outgo,
            "outgo",
            assumptions,
            growth=assumptions.outgo_growth,
            smooth=assumptions.smooth_outgo,
            power=assumptions.outgo_power,
            target=assumptions.outgo_pv,
        )
        discount = outgo.discount_factors(assumptions.interest)
        with located(Text.same("subsidy")):
            basic = _basic_subsidy(outlook, outgo.amounts, discount, assumptions)
        with located(Text.same("special_subsidy")):
            special = _special_subsidy(outlook, discount, assumptions)
        past_outgo = past_subsidy = _past_share(
            outgo.amounts * discount, "past_outgo_pv", assumptions.past_outgo_first, assumptions
        )
        if assumptions.past_subsidy_pv is not None:
            past_subsidy = _past_share(
                (basic + special) * discount, "past_subsidy_pv", assumptions.past_subsidy_first, assumptions
            )
        return cls(assumptions, premiums, outgo, basic, special, past_outgo, past_subsidy)

    def value(self, amounts: Floats) -> float:
        """The present value of an amount for each year."""
        return Series(self.outgo.first_year, amounts).present_value(self.assumptions.interest)


def _extended(
    series: Series,
    name: str,
    assumptions: BalanceSheetAssumptions,
    *,
    growth: float,
    smooth: bool,
    power: float | None,
    target: float | None,
) -> Series:
    """`series` carried on to the horizon. The curve's `power` is fitted to the `target` present value, if given."""
    extension = Extension(growth, smooth, assumptions.curve_end, assumptions.horizon)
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
    """The basic subsidy A: the outlook's own, a quadratic, or a share of outgo. After the outlook it is that share."""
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
    """The special subsidy B: the outlook's own, or a quadratic that falls to 0 in its last year. None follows."""
    known = len(outlook.outgo.amounts)
    subsidy = np.zeros_like(discount)
    if outlook.special_subsidy is not None:
        subsidy[:known] = outlook.special_subsidy
    elif assumptions.special_subsidy_pv:
        curve = Quadratic.through(
            early=assumptions.special_subsidy_second,
            early_year=2,
            last=0,
            total=assumptions.special_subsidy_pv,
            years=known,
        )
        subsidy[:known] = np.maximum(curve.values, 0) / discount[:known]
    return subsidy


def _past_share(
    discounted: Floats, total_key: str, first: float | None, assumptions: BalanceSheetAssumptions
) -> Floats:
    """The yearly share of `discounted` that is for past service: a logistic that adds up to setting `total_key`."""
    years = min(assumptions.past_service_years, len(discounted) - 1)
    first = first or float(discounted[0])
    whole = discounted[: years + 1]
    with located(Text.same(total_key)):
        rate = logistic_rate(first, assumptions.needed(total_key), years, whole)
    share = np.zeros_like(discounted)
    np.divide(np.minimum(logistic(first, rate, years), whole), whole, out=share[: years + 1], where=whole > 0)
    return share
