"""A history of pay (報酬の履歴)."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError
from nenkin.language import Text
from nenkin.national.household.law import monthly_yen


@dataclass(frozen=True, eq=False)
class PayHistory:
    """Monthly pay and yearly bonuses from each of `steps` until the next, or until retirement. 0 is no employment.

    By `age`, amounts are at the base year's wage level. By `year`, they are in the yen of that year. Either way they
    move with wages until the next step. Without `bonus`, the household's `bonus_months` applies.
    """

    by: Literal["age", "year"]
    steps: Floats
    pay: Floats
    bonus: Floats | None = None

    @classmethod
    def of(cls, by: Literal["age", "year"], steps: ArrayLike, pay: ArrayLike, bonus: ArrayLike | None = None) -> Self:
        earliest, latest = (15, 79) if by == "age" else (1956, 2140)
        starts = checks.whole(by, steps, earliest, latest).ravel()
        pays = monthly_yen("pay", pay).ravel()
        bonuses = None if bonus is None else monthly_yen("bonus", bonus).ravel()
        if not len(starts) or any(len(each) != len(starts) for each in (pays, bonuses) if each is not None):
            raise InputError(f"A pay history needs one pay for each {by}.", "報酬の履歴には、各行に月収が必要です。")
        rising = np.diff(starts, prepend=0) > 0
        checks.require(by, starts, rising, Text("later than the one before", "前の行より後の値"))
        return cls(by, starts.astype(np.float64), pays, bonuses)
