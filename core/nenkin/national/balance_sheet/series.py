"""Yearly amounts and their present value, as Takayama and Shiohama take it: the first year is not discounted."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError
from nenkin.language import Text
from nenkin.life.interest import discount
from nenkin.results import Column, ResultTable

LATEST_HORIZON = 3000


@dataclass(frozen=True, eq=False)
class Series:
    """An amount for each year from `first_year` on."""

    first_year: int
    amounts: Floats

    @classmethod
    def of(cls, years: ArrayLike, amounts: ArrayLike, name: str = "amounts") -> Self:
        """From a column of consecutive years and a column of positive amounts."""
        numbered = checks.whole("years", years, 1, LATEST_HORIZON).ravel()
        values = checks.positive(name, amounts).ravel()
        if len(numbered) != len(values) or not len(values):
            raise InputError(
                f"There are {len(numbered)} years and {len(values)} {name}; each year needs one amount.",
                f"年度が{len(numbered)}個、{name} が{len(values)}個あります。各年度に金額を1つずつ指定してください。",
            )
        consecutive = numbered == numbered[0] + np.arange(len(numbered))
        checks.require("years", numbered, consecutive, Text("the year after the one before", "直前の年度の翌年度"))
        return cls(int(numbered[0]), values)

    @property
    def years(self) -> NDArray[np.int64]:
        return np.arange(self.first_year, self.first_year + len(self.amounts), dtype=np.int64)

    @property
    def last_year(self) -> int:
        return self.first_year + len(self.amounts) - 1

    def discount_factors(self, interest: float) -> Floats:
        return discount(interest, self.years - self.first_year)

    def present_value(self, interest: float) -> float:
        return float(self.amounts @ self.discount_factors(interest))

    def table(self) -> ResultTable:
        return ResultTable(
            Column("year", Text("Year", "年度"), self.years), Column("amount", Text("Amount", "金額"), self.amounts)
        )
