"""The natural cubic spline through fitted knots. It is written out because importing scipy would slow every start."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nenkin.checks import Floats


def spline_weights(knots: ArrayLike, at: ArrayLike) -> Floats:
    """The matrix [at, knot] that turns values at the knots into their natural cubic spline."""
    nodes, points = np.asarray(knots, dtype=float), np.asarray(at, dtype=float)
    widths, values = np.diff(nodes), np.eye(len(nodes))
    slopes = np.diff(values, axis=0) / widths[:, None]
    # Slopes match at the inner knots, which fixes the second derivatives there. At the ends they are zero.
    system = np.diag(2 * (widths[:-1] + widths[1:])) + np.diag(widths[1:-1], 1) + np.diag(widths[1:-1], -1)
    bends = np.pad(np.linalg.solve(system, 6 * np.diff(slopes, axis=0)), [(1, 1), (0, 0)])
    piece = np.clip(np.searchsorted(nodes, points) - 1, 0, len(widths) - 1)
    width = widths[piece, None]
    right = (points - nodes[piece])[:, None] / width

    def part(share: Floats, knot: NDArray[np.intp]) -> Floats:
        inside = np.clip(share, 0, 1)
        # Beyond the ends the cube gives way to its tangent.
        cube = inside**3 + 3 * inside**2 * (share - inside)
        return np.asarray(share * values[knot] + (cube - share) * width**2 / 6 * bends[knot])

    return part(1 - right, piece) + part(right, piece + 1)
