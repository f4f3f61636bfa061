"""Terminal funding (年金現価積立), and the level premium that is worth as much as a changing one."""

import numpy as np
from numpy.typing import ArrayLike

from nenkin import checks
from nenkin.checks import Floats, Numbers
from nenkin.errors import InputError
from nenkin.financing.limit import require_convergence
from nenkin.language import Text
from nenkin.life.interest import LONGEST_TERM, annuity_certain_pv, discount


def terminal_premium(awards: ArrayLike, annuity: ArrayLike, payroll: ArrayLike) -> Numbers:
    """P_K = θ·l(r)·a(r) / G, equation (32): the value of the year's new pensions, as a share of payroll.

    `awards` is their yearly amount. For indexed pensions, (33), take `annuity` from `annuity_pv` with `growth`.

    >>> round(terminal_premium(113.27, 12, 73_200), 4)
    0.0186
    """
    pensions, factor, pay = _checked(awards, annuity, payroll)
    return checks.unwrap(pensions * factor / pay)


def levelled_terminal_premium(
    awards: ArrayLike, annuity: ArrayLike, payroll: ArrayLike, interest: ArrayLike, growth: ArrayLike = 0
) -> Numbers:
    """Equation (35): one rate for the n years of `awards` and `payroll`, both at the first year's level of pay.

    Each year is weighted by ((1 + c)/(1 + i))^t. The paper multiplies by v^t as well, which discounts twice.
    """
    pensions, factor, pay = _checked(_list("awards", awards), _list("annuity", annuity), _list("payroll", payroll))
    rate, rise = _rates(interest, growth)
    cost, pay = np.broadcast_arrays(pensions * factor, pay)
    years = np.arange(len(pay))
    weights = discount(rate, years) / discount(rise, years)
    return checks.unwrap((weights @ cost) / (weights @ pay))


def equivalent_level_rate(rates: ArrayLike, years: ArrayLike, interest: ArrayLike, growth: ArrayLike = 0) -> Numbers:
    """平準保険料率: the one rate worth as much as stepped `rates` (段階保険料), the last of which runs for ever.

    `years` holds when each rate starts, on any yearly scale. Payroll flows evenly and rises yearly by `growth`.

    >>> round(equivalent_level_rate([0.05, 0.10], [0, 1], 0.25), 6)
    0.09
    """
    steps, starts = checks.not_negative("rates", _list("rates", rates)), _list("years", years)
    if len(steps) != len(starts):
        raise InputError("rates and years must be equally long.", "rates と years は同じ個数にしてください。")
    rising = np.diff(starts, prepend=-np.inf) > 0
    checks.require("years", starts, rising, Text("later than the one before", "直前の値より大きい値"))
    rate, rise = _rates(interest, growth)
    require_convergence(rate, rise)
    payroll_until = np.asarray(
        annuity_certain_pv(np.append(starts - starts[0], np.inf), rate, timing="continuous", growth=rise)
    )
    return checks.unwrap(np.diff(payroll_until) @ steps / payroll_until[..., -1])


def _checked(awards: ArrayLike, annuity: ArrayLike, payroll: ArrayLike) -> tuple[Floats, Floats, Floats]:
    pensions, factor = checks.not_negative("awards", awards), checks.not_negative("annuity", annuity)
    pay = checks.positive("payroll", payroll)
    checks.common_shape(awards=pensions, annuity=factor, payroll=pay)
    return pensions, factor, pay


def _rates(interest: ArrayLike, growth: ArrayLike) -> tuple[Floats, Floats]:
    """Checked interest and growth, each with a last axis added for the years."""
    rate, rise = checks.rate("interest", interest), checks.rate("growth", growth)
    checks.common_shape(interest=rate, growth=rise)
    return rate[..., np.newaxis], rise[..., np.newaxis]


def _list(name: str, values: ArrayLike) -> Floats:
    array = checks.floats(name, values)
    if not 0 < array.size == max(array.shape, default=1) <= LONGEST_TERM:
        raise InputError(
            f"{name} must be one row or one column of at most {LONGEST_TERM} values.",
            f"{name} は{LONGEST_TERM}個以下の値からなる1行または1列で指定してください。",
        )
    return array.ravel()
