"""The present values that every funding method starts from (給付現価, 給与現価)."""

from functools import cached_property

import numpy as np

from nenkin.checks import Floats
from nenkin.plan.inputs.census import Census
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.projection.actives import Actives, Attributed
from nenkin.plan.projection.entrants import Entrants
from nenkin.plan.projection.payments import MonthlyPayments, RateOrCurve
from nenkin.plan.projection.pensioners import Pensioners


class Members:
    """A census under a plan. Each value is worked out when first asked for, with one entry for each row."""

    def __init__(self, census: Census, plan: Plan) -> None:
        self.census, self.plan = census, plan
        self.actives = Actives(census.take(census.active), plan)
        self.pensioners = Pensioners(census.take(census.entitled), plan)
        self._attributed: dict[tuple[RateOrCurve, str], Attributed] = {}

    def attributed(self, interest: RateOrCurve, attribution: str) -> Attributed:
        """A pensioner's benefits are all for past service."""
        if (interest, attribution) not in self._attributed:
            active, owed = self.actives.attributed(interest, attribution), self.pensioners.values(interest)
            self._attributed[interest, attribution] = Attributed(
                self.by_row(active.benefits, owed), self.by_row(active.past, owed), self.by_row(active.coming_year)
            )
        return self._attributed[interest, attribution]

    @property
    def projected(self) -> Attributed:
        """By projected unit credit, at the interest for funding."""
        return self.attributed(self.plan.interest, self.plan.attribution)

    @cached_property
    def pay_value(self) -> Floats:
        return self.by_row(self._service_values[1])

    @cached_property
    def base_value(self) -> Floats:
        """G: the present value of what contributions are levied on, pay or heads."""
        return self.by_row(self._service_values[self.plan.is_by_pay])

    @cached_property
    def base(self) -> Floats:
        """The same for the coming year alone."""
        actives = self.actives
        return self.by_row(
            (actives.pay if self.plan.is_by_pay else actives.census.count) * actives.part_of_first_year()
        )

    @cached_property
    def entrants(self) -> Entrants:
        return Entrants.assumed(self.actives.census, self.plan)

    @cached_property
    def flows(self) -> tuple[MonthlyPayments, MonthlyPayments, MonthlyPayments]:
        """Active members' lump sums and pensions, and the pensions of those who have already left."""
        return *self.actives.flows(), self.pensioners.flows()

    def by_row(self, active: Floats, entitled: Floats | float = 0) -> Floats:
        values = np.zeros(len(self.census))
        values[self.census.active], values[self.census.entitled] = active, entitled
        return values

    @cached_property
    def _service_values(self) -> tuple[Floats, Floats]:
        return self.actives.service_values(self.plan.interest)
