"""The Trowbridge model: a mature population and its present values, before any funding method is chosen.

All enter at one age. Those who reach the retirement age get 1 a year in advance for life, and leavers get nothing.
Values stand at the start of a year, with that year's entrants in and before its contributions and pensions are paid.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import NoAnswerError
from nenkin.language import Text
from nenkin.life.built_in import life_table
from nenkin.life.interest import discount
from nenkin.life.survival import sums_onward
from nenkin.life.tables import LifeTable


@dataclass(frozen=True)
class Trowbridge:
    """A mature plan that `entrants` join this year, and `growth` more each year.

    Arrays run over `ages`. Make one with `of`.
    """

    entry_age: int
    retirement_age: int
    interest: float
    table: LifeTable
    entrants: float
    growth: float

    @classmethod
    def of(
        cls,
        entry_age: float,
        retirement_age: float,
        interest: float,
        table: LifeTable | str,
        entrants: float = 1,
        growth: float = 0,
    ) -> Self:
        resolved = life_table(table)
        resolved.require_closed()
        oldest = resolved.end_age - 1
        entry = int(checks.single("entry_age", checks.whole("entry_age", entry_age, resolved.first_age, oldest - 1)))
        return cls(
            entry,
            int(checks.single("retirement_age", checks.whole("retirement_age", retirement_age, entry + 1, oldest))),
            checks.single("interest", checks.rate("interest", interest)),
            resolved,
            checks.single("entrants", checks.positive("entrants", entrants)),
            checks.single("growth", checks.rate("growth", growth)),
        )

    @cached_property
    def ages(self) -> Floats:
        return np.arange(self.entry_age, self.table.end_age, dtype=np.float64)

    @cached_property
    def active(self) -> NDArray[np.bool_]:
        return self.ages < self.retirement_age

    @cached_property
    def cohort(self) -> Floats:
        """l(x): what is left of this year's entrants at each age."""
        alive = self.table.survivors(self.ages)
        return np.asarray(self.entrants * alive / alive[0])

    @cached_property
    def population(self) -> Floats:
        """The number at each age now. Older cohorts started smaller, if entrants grow."""
        return self.cohort * discount(self.growth, self.ages - self.entry_age)

    def value_a_head(self, amounts: Floats | NDArray[np.bool_]) -> Floats:
        """At each age, the present value for one life of `amounts` paid at that age and later ones."""
        discounted = self.cohort * discount(self.interest, self.ages - self.entry_age)
        return sums_onward(discounted * amounts) / discounted

    @cached_property
    def pension_value(self) -> Floats:
        """The value of benefits (給付現価) a head: the deferred annuity of a member, or ä(x) of a pensioner."""
        return self.value_a_head(~self.active)

    @cached_property
    def service_value(self) -> Floats:
        """The value a head of 1 a year until retirement (人数現価)."""
        return self.value_a_head(self.active)

    @cached_property
    def share_served(self) -> Floats:
        return np.minimum((self.ages - self.entry_age) / (self.retirement_age - self.entry_age), 1)

    @property
    def future_entrants(self) -> float:
        """The present value of 1 for each entrant of every later year: l(x_e)·v/d without growth."""
        if self.growth >= self.interest:
            raise NoAnswerError.of(
                Text(
                    "The present value for future entrants does not converge: "
                    "interest ({i:.10g}) must be above growth ({g:.10g}).",
                    "将来加入者の現価が収束しません。予定利率（{i:.10g}）は増加率（{g:.10g}）を上回る必要があります。",
                ).format(i=self.interest, g=self.growth)
            )
        return self.entrants * (1 + self.growth) / (self.interest - self.growth)

    def total(self, a_head: Floats | NDArray[np.bool_]) -> float:
        return float(self.population @ a_head)

    @property
    def members(self) -> float:
        """L (加入者数): the number of members."""
        return self.total(self.active)

    @property
    def benefits(self) -> float:
        """B (給付額): a year's pensions."""
        return self.total(~self.active)

    @property
    def pensioners_pv(self) -> float:
        """S^p (年金受給者の給付現価): the value of pensioners' benefits."""
        return self.total(self.pension_value * ~self.active)

    @property
    def members_pv(self) -> float:
        """S^a (現在加入者の給付現価): the value of members' benefits."""
        return self.total(self.pension_value * self.active)

    @property
    def past_service_pv(self) -> float:
        """S^a_PS (過去期間分の給付現価): the value of members' benefits for past service."""
        return self.total(self.pension_value * self.active * self.share_served)

    @property
    def future_service_pv(self) -> float:
        """S^a_FS (将来期間分の給付現価): the value of members' benefits for future service."""
        return self.total(self.pension_value * (1 - self.share_served))

    @property
    def future_entrants_pv(self) -> float:
        """S^f (将来加入者の給付現価): the value of future entrants' benefits."""
        return self.future_entrants * float(self.pension_value[0])

    @property
    def members_annuity(self) -> float:
        """G^a (現在加入者の人数現価): the value of 1 a year from each member."""
        return self.total(self.service_value)

    @property
    def future_entrants_annuity(self) -> float:
        """G^f (将来加入者の人数現価): the value of 1 a year from each future entrant."""
        return self.future_entrants * float(self.service_value[0])
