"""A valuation's basis (計算基礎): its law and published assumptions, and the curves fitted to its data."""

from dataclasses import dataclass, field
from functools import cache, cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nenkin.checks import Floats
from nenkin.data import parameters
from nenkin.national.model.cohorts import COHORT_AGES
from nenkin.national.model.fitted_basis import CurveName, FittedBasis, PathName
from nenkin.national.model.valuation_law import ValuationLaw, law_of


@dataclass(frozen=True, eq=False)
class ValuationBasis:
    """A valuation's law and fit, laid out on the model's years and ages.

    Curves are given as [sex, year, age]: straight between their knots, zero beyond their ages and level in later years.
    """

    law: ValuationLaw
    fit: FittedBasis
    _curves: dict[str, Floats] = field(default_factory=dict, init=False, repr=False)

    @property
    def years(self) -> NDArray[np.int64]:
        return self.law.years

    @property
    def base_year(self) -> int:
        return self.law.slide.base_year

    @cached_property
    def birth_years(self) -> NDArray[np.int64]:
        """Each cohort's year of birth, as [year, age]."""
        return self.years[:, np.newaxis] - COHORT_AGES

    def curve(self, name: CurveName) -> Floats:
        return self._on_grid(name)

    def insured_share(self, category: str, labour: str) -> Floats:
        """The share of the population in a category of insured persons, in one case of labour participation."""
        return self._on_grid(f"{category}_{labour}")

    def opening_a_head(self, amount: str) -> Floats:
        """A kind of right or pension at the end of the opening year, in yen a head of population, as [sex, age]."""
        return self._on_grid(f"opening_{amount}")[:, 0]

    def path(self, name: PathName) -> Floats:
        """A fitted value for each year."""
        path = self.fit.paths[name]
        return np.asarray(np.interp(self.years, path.years, path.values))

    def _on_grid(self, name: str) -> Floats:
        if name not in self._curves:
            curve = self.fit.curves[name]
            at_knots = np.array([curve.male, curve.female]).reshape(2, len(curve.years), len(curve.ages))
            by_age = at_knots @ line_weights(curve.ages, COHORT_AGES, beyond=0.0).T
            self._curves[name] = line_weights(curve.years, self.years) @ by_age
            self._curves[name].flags.writeable = False
        return self._curves[name]


@cache
def basis_of(valuation: str) -> ValuationBasis:
    """The basis of "2024" or "2004". The older one borrows every curve for which it has no data of its own."""
    latest, own = parameters("public_2024"), parameters(f"public_{valuation}")
    tables = latest | own | {"constants": latest["constants"] | own["constants"]}
    return ValuationBasis(law_of(valuation), FittedBasis.of(tables))


def line_weights(knots: ArrayLike, at: ArrayLike, beyond: float | None = None) -> Floats:
    """The matrix [at, knot] that joins values at the knots with straight lines, level outside them by default."""
    nodes, points = np.asarray(knots, dtype=np.float64), np.asarray(at, dtype=np.float64)
    return np.column_stack([np.interp(points, nodes, unit, beyond, beyond) for unit in np.eye(len(nodes))])
