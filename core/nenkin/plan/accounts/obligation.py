"""The obligation in the accounts (退職給付債務), by projected unit credit."""

from functools import cached_property

import numpy as np

from nenkin.checks import Floats
from nenkin.life.interest import YieldCurve
from nenkin.plan.projection.members import Members
from nenkin.plan.projection.payments import MonthlyPayments, RateOrCurve


class Accounting:
    """The obligation, and the coming year's costs as in ASBJ Guidance No. 25.

    The service cost is valued at the year's end, and the interest cost is on the opening obligation. On a yield curve
    both use the single equivalent rate.
    """

    def __init__(self, members: Members) -> None:
        self._members, self._plan = members, members.plan
        self.interest = members.plan.accounting_interest

    @property
    def obligations(self) -> Floats:
        return self._members.attributed(self.interest, self._plan.attribution).past

    @property
    def service_costs(self) -> Floats:
        """By member, the service cost (勤務費用)."""
        return self._members.attributed(self.interest, self._plan.attribution).coming_year * (1 + self.rate)

    @property
    def interest_costs(self) -> Floats:
        """By member, the interest cost (利息費用)."""
        return self.obligations * self.rate

    @cached_property
    def flows(self) -> MonthlyPayments:
        """The expected payments for past service, whose present value is the obligation."""
        return sum(self._members.actives.flows(self._plan.attribution), self._members.pensioners.flows())

    @property
    def duration(self) -> float:
        return self.flows.duration(self.interest)

    @cached_property
    def rate(self) -> float:
        """The flat rate that gives the same obligation (単一の加重平均割引率)."""
        if not isinstance(self.interest, YieldCurve):
            return self.interest
        from scipy.optimize import brentq

        flows = self.flows if self.duration else sum(self._members.flows, MonthlyPayments())
        if not flows.duration(self.interest):
            return self.interest.rates[0]
        value, low, high = flows.value(self.interest), min(self.interest.rates), max(self.interest.rates)
        return float(brentq(lambda rate: flows.value(rate) - value, low - 1e-3, high + 1e-3, xtol=1e-14))


def shifted(interest: RateOrCurve, change: float) -> RateOrCurve:
    """The rate, or every rate of the curve, raised by `change`."""
    if isinstance(interest, YieldCurve):
        return YieldCurve(interest.terms, np.add(interest.rates, change))
    return interest + change
