"""The cash-flow recursion of a reserve (積立金)."""

import numpy as np
from numpy.typing import ArrayLike

from nenkin.checks import Floats

MID_YEAR = 0.5


def roll_forward(opening: ArrayLike, cash: ArrayLike, interest: ArrayLike, invested: float = MID_YEAR) -> Floats:
    """Closing reserves: F(t) = F(t−1)·(1+i) + cash(t)·(1+i)^invested, with years along the last axis.

    `cash` is income other than investment return, less outgo. `invested` is the part of the year for which it earns
    interest: 1 if it falls at the start of the year, 0 at the end.

    >>> roll_forward(100, [10, 10], 0.21).round(2)
    array([132.  , 170.72])
    """
    cash, growth = np.broadcast_arrays(np.asarray(cash, dtype=np.float64), 1 + np.asarray(interest, dtype=np.float64))
    accumulation = np.cumprod(growth, axis=-1)
    present_values = np.cumsum(cash * growth**invested / accumulation, axis=-1)
    closing: Floats = accumulation * (np.asarray(opening, dtype=np.float64)[..., np.newaxis] + present_values)
    return closing
