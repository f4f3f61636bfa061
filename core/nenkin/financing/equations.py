"""Reserves from their differential equations, beside the prospective values that they must equal.

    dv/dx = v·(μ + δ − λ) − Σ μⁱ·Sⁱ + p     (7), Kameda's equation: forwards from v = 0 at entry
    da/dx = a·(η + δ) − 1                   (10): backwards from a = 0 at the end of the table

Exits and deaths fall evenly over each year of age, and pay rises at a constant force λ within it.
"""

import numpy as np
from numpy.polynomial import polynomial

from nenkin.checks import Floats
from nenkin.financing.scheme import Career, Scheme
from nenkin.financing.scheme_settings import SchemeSettings
from nenkin.language import Text
from nenkin.life.annuities import annuity_pv
from nenkin.life.interest import discount
from nenkin.life.payments import GAUSS_NODES, GAUSS_WEIGHTS
from nenkin.life.survival import AGE, sums_onward
from nenkin.life.tables import LifeTable
from nenkin.results import Column, ResultTable

# Gauss collocation: row j integrates, from 0 to node j, the polynomial through values at the nodes.
_ORDER = len(GAUSS_NODES)
_INTEGRALS = (polynomial.polyvander(GAUSS_NODES, _ORDER)[:, 1:] / np.arange(1, _ORDER + 1)) @ np.linalg.inv(
    polynomial.polyvander(GAUSS_NODES, _ORDER - 1)
)


def reserve_schedule(settings: SchemeSettings, table: LifeTable | str, career: Career | None = None) -> ResultTable:
    """By age, v(x) (責任準備金率) for a unit of pay and a(x) for a unit of pension. Payments are always continuous."""
    scheme = Scheme(settings.replace(timing="continuous"), table, career)
    ages = np.arange(settings.entry_age, scheme.table.end_age, dtype=np.float64)
    pensioners = annuity_pv(ages[scheme.term :], settings.interest, scheme.table, timing="continuous")
    after, before = np.full(len(ages) - scheme.term - 1, np.nan), np.full(scheme.term, np.nan)
    prospective = _prospective(scheme, float(np.ravel(pensioners)[0]))
    return ResultTable(
        Column("age", AGE, ages),
        Column("reserve", Text("v(x) by equation (7)", "v(x) 微分方程式(7)"), np.append(_members(scheme), after)),
        Column("prospective_reserve", Text("v(x), prospective", "v(x) 将来法"), np.append(prospective, after)),
        Column("annuity", Text("a(x) by equation (10)", "a(x) 微分方程式(10)"), np.append(before, _pensioners(scheme))),
        Column("prospective_annuity", Text("a(x), prospective", "a(x) 将来法"), np.append(before, pensioners)),
    )


def _members(scheme: Scheme) -> Floats:
    """v(x) from entry to retirement, by equation (7)."""
    alive, leaving = _within_years(scheme.in_service)
    net_interest = np.log1p(scheme.settings.interest) - np.diff(np.log(scheme.pay))[:, np.newaxis]
    claims = scheme.leavers_cost[:, np.newaxis] / alive
    return _solve(leaving / alive + net_interest, scheme.premium("entry_age") - claims)


def _pensioners(scheme: Scheme) -> Floats:
    """a(x) from retirement to the last age, by equation (10)."""
    alive, dying = _within_years(scheme.in_payment)
    # Time runs backwards, which turns both signs. The nodes are symmetric, so reversing them is enough.
    force = np.flip(dying / alive + np.log1p(scheme.settings.interest))
    by_age = np.flip(_solve(-force, np.ones_like(force)))
    return by_age[:-1]  # The last is the 0 at the end of the table.


def _prospective(scheme: Scheme, annuity: float) -> Floats:
    """v(x) as future benefits less future premiums, given the `annuity` at retirement."""
    interest, times = scheme.settings.interest, scheme.salaries.times
    net = (scheme.exits.amounts - scheme.premium("entry_age") * scheme.salaries.amounts) * discount(interest, times)
    payroll = scheme.in_service * scheme.pay * discount(interest, np.arange(scheme.term + 1))
    return np.asarray(
        sums_onward(np.append(net.sum(axis=1), payroll[-1] * scheme.settings.pension * annuity)) / payroll
    )


def _within_years(survivors: Floats) -> tuple[Floats, Floats]:
    """Survivors at each node of each year, and each year's exits."""
    exits = -np.diff(survivors)[:, np.newaxis]
    return survivors[:-1, np.newaxis] - exits * GAUSS_NODES, exits


def _solve(slope: Floats, constant: Floats) -> Floats:
    """y at each whole year, where y′ = slope·y + constant and y(0) = 0. Both are given at each year's nodes.

    The nodes avoid the year's ends, so the force of mortality may be infinite where the table closes.
    """
    values = [0.0]
    for slopes, constants in zip(slope, constant, strict=True):
        derivatives = np.linalg.solve(
            np.eye(_ORDER) - slopes[:, np.newaxis] * _INTEGRALS, slopes * values[-1] + constants
        )
        values.append(values[-1] + float(GAUSS_WEIGHTS @ derivatives))
    return np.array(values)
