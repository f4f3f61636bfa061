"""What the two fits of the national model share: smoothing, calibration by least squares, and the model itself."""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares, lsq_linear
from toml_text import document

from nenkin.national.model.basis import ValuationBasis, line_weights
from nenkin.national.model.cohorts import COHORT_AGES
from nenkin.national.model.fitted_basis import FittedBasis
from nenkin.national.model.projection import Projection
from nenkin.national.model.scenario import as_scenario

Fit = dict[str, Any]
"""Tables of the data file as they are being fitted. `FittedBasis` gives their layout."""
DIGITS = 4


def decimals(values: ArrayLike, digits: int = DIGITS) -> int:
    """The decimals that give the largest of `values` so many significant digits."""
    return digits - 1 - int(np.floor(np.log10(np.abs(values).max() or 1)))


def rounded(values: ArrayLike, digits: int = DIGITS) -> Any:
    return np.round(values, decimals(values, digits)).tolist()


def text(header: str, fit: Fit, notes: Mapping[str, str]) -> str:
    """The fit as TOML, each entry with the decimals that it has."""

    def needed(values: ArrayLike) -> int:
        return next(n for n in range(12) if np.allclose(np.round(values, n), values, rtol=1e-12, atol=0))

    places = {f"{name}.{key}": needed(values) for name, table in fit.items() for key, values in table.items()}
    return document(header, fit, notes, places)


def smooth(values: np.ndarray, knots: Sequence[int], weights: ArrayLike = 1.0) -> Fit:
    """The broken line through `knots`, nowhere negative, that lies nearest to `values` [sex, age]."""
    lines = line_weights(knots, COHORT_AGES, beyond=0.0)
    weights = np.sqrt(np.broadcast_to(weights, values.shape) * ~np.isnan(values))
    fitted = [_nearest(lines, np.nan_to_num(row), weight) for row, weight in zip(values, weights, strict=True)]
    return {"ages": list(knots), "male": rounded(fitted[0]), "female": rounded(fitted[1])}


def smooth_by_year(
    values: np.ndarray, years: ArrayLike, knots: Sequence[int], year_knots: Sequence[int], weights: ArrayLike = 1.0
) -> Fit:
    """The same for `values` [sex, year, age], straight between `year_knots` as well."""
    lines = np.kron(line_weights(year_knots, years), line_weights(knots, COHORT_AGES, beyond=0.0))
    weights = np.sqrt(np.broadcast_to(weights, values.shape) * ~np.isnan(values))
    fitted = [
        _nearest(lines, np.nan_to_num(table).ravel(), weight.ravel()).reshape(len(year_knots), -1)
        for table, weight in zip(values, weights, strict=True)
    ]
    return {"years": list(year_knots), "ages": list(knots), "male": rounded(fitted[0]), "female": rounded(fitted[1])}


def path(values: ArrayLike, years: ArrayLike, knots: Sequence[int]) -> Fit:
    fitted = _nearest(line_weights(knots, years), np.asarray(values, dtype=float), np.ones(np.shape(years)))
    return {"years": list(knots), "values": rounded(fitted)}


def level(knots: Sequence[int], value: float = 1.0) -> Fit:
    return {"years": list(knots), "values": [value] * len(knots)}


def run(fit: Fit, base: str, **settings: object) -> Projection:
    """A projection on parameters that are still being fitted."""
    scenario = as_scenario(base, **settings)
    return Projection(scenario, ValuationBasis(scenario.law, FittedBasis.of(fit)))


def tuned(fit: Fit, free: Sequence[tuple[Any, ...]], errors: Callable[[Fit], ArrayLike]) -> Fit:
    """`fit` with the numbers or lists at the `free` addresses, such as ("constants", "x"), set by least squares."""
    starts = [np.asarray(_parent(fit, address)[address[-1]], dtype=float) for address in free]
    cuts = np.cumsum([start.size for start in starts])[:-1]

    def trial(scales: np.ndarray, written: Callable[[np.ndarray], Any] = np.ndarray.tolist) -> Fit:
        changed = deepcopy(fit)
        for address, start, scale in zip(free, starts, np.split(scales, cuts), strict=True):
            _parent(changed, address)[address[-1]] = written(np.asarray(start * scale.reshape(start.shape)))
        return changed

    first = np.ones(sum(start.size for start in starts))
    best = least_squares(lambda scales: errors(trial(scales)), first, diff_step=1e-4, xtol=1e-5, ftol=1e-5, max_nfev=25)
    return trial(best.x, lambda values: rounded(values, DIGITS + 1))


def _parent(fit: Mapping[str, Any], address: tuple[Any, ...]) -> Any:
    return _parent(fit[address[0]], address[1:]) if len(address) > 1 else fit


def _nearest(lines: np.ndarray, values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    used = (weights > 0) & lines.any(axis=1)
    scaled = (weights[used] / weights[used].max())[:, np.newaxis]
    orthogonal, triangle = np.linalg.qr(lines[used] * scaled)
    return lsq_linear(triangle, orthogonal.T @ (values[used] * scaled[:, 0]), (0, np.inf), method="bvls").x
