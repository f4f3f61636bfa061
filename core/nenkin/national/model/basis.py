"""A valuation's basis (計算基礎): its law and published assumptions, and the curves fitted to its data."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nenkin.checks import Floats
from nenkin.data import parameters
from nenkin.national.model.cohorts import COHORT_AGES
from nenkin.national.slide.rules import RULES_2004, RULES_2024, Rules

RULES = {"2024": RULES_2024, "2004": RULES_2004}


@dataclass(frozen=True, eq=False)
class ValuationBasis:
    """`law` is `data/valuation_<year>.toml` and `fit` is `data/public_<year>.toml`."""

    rules: Rules
    law: Mapping[str, Any]
    fit: Mapping[str, Any]
    _curves: dict[str, Floats] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def years(self) -> NDArray[np.int64]:
        """From the year at whose end the projection opens, to the horizon."""
        return np.arange(self.law["opening_year"], self.rules.horizon + 1, dtype=np.int64)

    @cached_property
    def birth_years(self) -> NDArray[np.int64]:
        """As [year, age]."""
        return self.years[:, np.newaxis] - COHORT_AGES

    def curve(self, name: str) -> Floats:
        """A fitted curve as [sex, year, age]: straight between knots, zero beyond its ages, level in later years."""
        if name not in self._curves:
            curve = self.fit[name]
            at_knots = np.array([curve["male"], curve["female"]]).reshape(2, -1, len(curve["ages"]))
            by_age = at_knots @ line_weights(curve["ages"], COHORT_AGES, beyond=0.0).T
            self._curves[name] = line_weights(curve.get("years", [0]), self.years) @ by_age
            self._curves[name].flags.writeable = False
        return self._curves[name]

    def path(self, name: str) -> Floats:
        """A fitted line through the years."""
        return np.asarray(np.interp(self.years, self.fit[name]["years"], self.fit[name]["values"]))

    def constant(self, name: str) -> float:
        return float(self.fit["constants"][name])


@cache
def basis_of(valuation: str) -> ValuationBasis:
    """The basis of "2024" or "2004". The older one borrows every curve for which it has no data of its own."""
    fit, own = parameters("public_2024"), parameters(f"public_{valuation}")
    return ValuationBasis(
        RULES[valuation], law_of(valuation), fit | own | {"constants": fit["constants"] | own["constants"]}
    )


def law_of(valuation: str) -> Mapping[str, Any]:
    return parameters(f"valuation_{valuation}")


def line_weights(knots: ArrayLike, at: ArrayLike, beyond: float | None = None) -> Floats:
    """The matrix [at, knot] that joins values at the knots with straight lines, level outside them by default."""
    nodes, points = np.asarray(knots, dtype=np.float64), np.asarray(at, dtype=np.float64)
    return np.column_stack([np.interp(points, nodes, unit, beyond, beyond) for unit in np.eye(len(nodes))])
