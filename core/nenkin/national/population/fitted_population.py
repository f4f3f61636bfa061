"""One projection's parameters: the layout of `data/population_<year>.toml`, which explains each of them.

They stay plain dictionaries, because the fitting scripts change them in place between trials.
"""

from typing import Literal, NotRequired, TypedDict

Variant = Literal["low", "medium", "high"]
BySex = list[list[float]]
"""A row for men, then one for women."""


class BaseFit(TypedDict):
    ages: list[float]
    log_persons: list[float]
    share_ages: list[float]
    male_share: list[float]


class FertilityFit(TypedDict):
    levels: dict[Variant, float]
    years: list[int]
    low: list[float]
    medium: list[float]
    high: list[float]
    mean_age: float
    age_spread: float
    dilution_years: list[int]
    dilution: list[float]


class MortalityFit(TypedDict):
    """The latest projection has only `levels`, since its tables are those of `nenkin.life.japan`."""

    levels: dict[Variant, float]
    years: NotRequired[list[int]]
    low: NotRequired[BySex]
    medium: NotRequired[BySex]
    high: NotRequired[BySex]


class MigrationFit(TypedDict):
    levels: dict[Variant, float]
    fixed_until: int
    ages: list[float]
    profile: BySex
    pandemic: NotRequired[BySex]
    drift_ages: list[float]
    drift: BySex


class PopulationFit(TypedDict):
    name: str
    first_year: int
    known_until: int
    target_year: int
    base: BaseFit
    fertility: FertilityFit
    mortality: MortalityFit
    migration: MigrationFit
