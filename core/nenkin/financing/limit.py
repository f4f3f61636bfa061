"""The limit equation (極限方程式) of a mature scheme, solved for each of its terms.

With payments at the end of the year it is M·i + P = B + M·c: equation (29), or (21) without indexation. Payments made
earlier are first carried to the year's end, which in advance gives the textbook's C + d·F = B. The fund stands at the
start of the year, before that year's payments.
"""

import numpy as np
from numpy.typing import ArrayLike

from nenkin import checks
from nenkin.checks import Floats, Numbers
from nenkin.errors import NoAnswerError
from nenkin.language import Text
from nenkin.life.interest import LONGEST_TERM, annuity_certain_pv

_HALVINGS = 60


def require_convergence(interest: ArrayLike, growth: ArrayLike) -> None:
    """Refuse a flow that grows for ever at or above the rate at which it is discounted."""
    rates, growths = np.broadcast_arrays(checks.rate("interest", interest), checks.rate("growth", growth))
    if (diverges := growths >= rates).any():
        index = np.argmax(diverges)
        i, c = rates.flat[index], growths.flat[index]
        raise NoAnswerError(
            f"The present value does not converge: interest ({i:.10g}) must be above growth ({c:.10g}).",
            f"現価が収束しません。利率（{i:.10g}）は成長率（{c:.10g}）を上回る必要があります。",
        )


def limit_fund(
    benefits: ArrayLike, contributions: ArrayLike, interest: ArrayLike, growth: ArrayLike = 0, timing: str = "advance"
) -> Numbers:
    """M (積立金), equations (22) and (28): the present value of every year's shortfall.

    >>> round(limit_fund(100, 45, 0.055, timing="arrears"))
    1000
    """
    b, p, i, c = _terms(benefits=benefits, contributions=contributions, interest=interest, growth=growth)
    require_convergence(i, c)
    return checks.unwrap((b - p) * _carried(i, timing) / (i - c))


def limit_contributions(
    benefits: ArrayLike, fund: ArrayLike, interest: ArrayLike, growth: ArrayLike = 0, timing: str = "advance"
) -> Numbers:
    """P (保険料): the benefits, less what the fund earns beyond its own growth."""
    b, m, i, c = _terms(benefits=benefits, fund=fund, interest=interest, growth=growth)
    return checks.unwrap(b - m * (i - c) / _carried(i, timing))


def limit_benefits(
    contributions: ArrayLike, fund: ArrayLike, interest: ArrayLike, growth: ArrayLike = 0, timing: str = "advance"
) -> Numbers:
    """B (給付額): what the contributions and the fund can pay for ever."""
    p, m, i, c = _terms(contributions=contributions, fund=fund, interest=interest, growth=growth)
    return checks.unwrap(p + m * (i - c) / _carried(i, timing))


def limit_growth(
    benefits: ArrayLike, contributions: ArrayLike, fund: ArrayLike, interest: ArrayLike, timing: str = "advance"
) -> Numbers:
    """c (スライド率): the yearly indexation that the scheme can keep up for ever."""
    b, p, m, i = _terms(benefits=benefits, contributions=contributions, fund=fund, interest=interest)
    growth = i - (b - p) * _carried(i, timing) / checks.positive("fund", m)
    _require_rate(np.abs(growth) < checks.RATE_LIMIT)
    return checks.unwrap(growth)


def limit_interest(
    benefits: ArrayLike, contributions: ArrayLike, fund: ArrayLike, growth: ArrayLike = 0, timing: str = "advance"
) -> Numbers:
    """i (利率), equation (26): the yield at which the fund meets the shortfall and grows with the scheme."""
    b, p, m, c = _terms(benefits=benefits, contributions=contributions, fund=fund, growth=growth)
    shortfall = (b - p) / checks.positive("fund", m)

    def is_enough(interest: Floats) -> Floats:
        return np.asarray(interest - c >= shortfall * _carried(interest, timing))

    # Halving solves a whole array at once, whatever the timing.
    high = np.full(np.broadcast(shortfall, c).shape, np.nextafter(checks.RATE_LIMIT, 0))
    low = -high
    _require_rate(np.logical_and(is_enough(high), np.logical_not(is_enough(low))))
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        enough = is_enough(middle)
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return checks.unwrap(high)


def required_yield(interest: ArrayLike, growth: ArrayLike, years: ArrayLike) -> Numbers:
    """i′ = i·(1 + c)^n (要運用利回り), equation (27): what a fund that never grows must earn after n years' indexation.

    >>> round(required_yield(0.055, 0.1, 10), 6)
    0.142656
    """
    i, c, n = _terms(interest=interest, growth=growth, years=checks.between("years", years, 0, LONGEST_TERM))
    return checks.unwrap(i * (1 + c) ** n)


def _carried(interest: Floats, timing: str) -> Floats:
    """What 1 paid during a year has become at its end: 1 + i, 1 or i/δ."""
    return np.asarray((1 + interest) * annuity_certain_pv(1, interest, timing=timing))


def _terms(**given: ArrayLike) -> list[Floats]:
    """The `given` arguments as checked arrays, in the order given."""
    by_name = {"interest": checks.rate, "growth": checks.rate, "benefits": checks.not_negative}
    arrays = {name: by_name.get(name, checks.floats)(name, value) for name, value in given.items()}
    checks.common_shape(**arrays)
    return list(arrays.values())


def _require_rate(found: ArrayLike) -> None:
    if not np.all(found):
        cause = Text(
            "No rate between -{limit} and {limit} satisfies the limit equation.",
            "極限方程式を満たす率は、-{limit}から{limit}の間にありません。",
        )
        raise NoAnswerError.of(cause.format(limit=checks.RATE_LIMIT))
