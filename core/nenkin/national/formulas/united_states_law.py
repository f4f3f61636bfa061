"""The law of US Social Security: the layout of `data/united_states.toml`, which explains each figure."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from nenkin.data import from_table, parameters


class UsFormula(NamedTuple):
    first_year: int
    bend_points: Sequence[int]
    rates: Sequence[float]
    index_lag: int
    elapsed_years: int
    dropout_years: int
    rounded_down_from: int


class MonthlyReduction(NamedTuple):
    numerator: int
    denominator: int


class UsClaiming(NamedTuple):
    earliest_age: int
    last_credited_age: int
    normal_ages: Mapping[int, int]
    first_months: int
    first_reduction: MonthlyReduction
    further_reduction: MonthlyReduction
    least_credit: float
    most_credit: float
    credit_step: float
    credit_steps_counted_from: int


class UsLaw(NamedTuple):
    first_year: int
    average_wage: Sequence[float]
    earnings_cap: Sequence[int]
    earnings_cap_rounded_to: int
    years_without_cola: Sequence[int]
    formula: UsFormula
    claiming: UsClaiming


US_LAW = from_table(UsLaw, parameters("united_states"))
