"""A valuation's law and assumptions: the layout of `data/valuation_<year>.toml`, which explains each figure."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from nenkin.data import from_table, parameters
from nenkin.national.slide.rules import Rules


@dataclass(frozen=True)
class OpeningReserves:
    """Trillion yen at the end of the opening year. A National Pension reserve that was not published is fitted."""

    employees: float
    national: float | None = None


@dataclass(frozen=True)
class BenefitLaw:
    full_basic_pension: float
    accrual_rate: float
    pay_cap: float
    earnings_test_threshold: float
    longer_contributions_from: int
    survivor_loading: Mapping[str, float]


@dataclass(frozen=True)
class PremiumLadder:
    """The yearly steps by which both premiums rise to their final level."""

    first_rate: float
    yearly_rise: float
    first_national: float
    national_rise: float
    national_unrevised_until: int


@dataclass(frozen=True)
class PremiumLaw:
    """Premiums either still climb a `ladder`, or have reached `rate` and the `national` premiums listed by year."""

    rate: float
    payment_rate: float
    statutory_national: float
    ladder: PremiumLadder | None = None
    national: Mapping[int, float] = field(default_factory=dict)


@dataclass(frozen=True)
class InsuredAssumptions:
    """How the numbers insured respond to a variant of the population."""

    counted_in: int
    all_enrolled_by: int
    fewer_migrants: float
    employment_rise: Mapping[str, float]
    employment_rise_by: int


@dataclass(frozen=True)
class KnownRevision:
    new_award: float
    existing: float


@dataclass(frozen=True)
class OpeningIndexation:
    """The rule of revision, and what is already settled for the first years. Mappings are by year."""

    falls_with_wages: bool
    known: Mapping[int, KnownRevision]
    first_slide_year: int
    known_slide_rates: Mapping[int, float] = field(default_factory=dict)
    forgone_rises: Mapping[int, float] = field(default_factory=dict)


@dataclass(frozen=True)
class ModelHousehold:
    """The model couple (モデル世帯), in yen a month in the base year. `basic` is for the two of them."""

    gross_wage: float
    net_wage: float
    basic: float
    proportional: float
    lag: int

    @property
    def basic_over_wage(self) -> float:
        """One person's full basic pension over the gross wage."""
        return self.basic / 2 / self.gross_wage

    @property
    def proportional_over_wage(self) -> float:
        return self.proportional / self.gross_wage


@dataclass(frozen=True)
class Swing:
    """The percentage points that the business cycle adds to a rate."""

    slump: float
    boom: float


@dataclass(frozen=True)
class BusinessCycle:
    first_year: int
    repeats: int
    shape: Sequence[float]
    swings: Mapping[str, Swing]


@dataclass(frozen=True)
class EconomicHistory:
    """Per cent a year from `first_year`, up to the year in which the presets part."""

    first_year: int
    long_run_from: int
    rates_are_nominal: bool
    """Whether wages and yields, here and in the presets, include the rise in prices."""
    cpi: Sequence[float]
    wages: Sequence[float]
    yields: Sequence[float]
    cycle: BusinessCycle


@dataclass(frozen=True)
class PresetCase:
    """One of the ministry's cases. Its rates continue the history, and the last of them holds from then on."""

    labour: str
    cpi: Sequence[float]
    wages: Sequence[float]
    yields: Sequence[float]
    swings: Mapping[str, Swing] = field(default_factory=dict)


@dataclass(frozen=True)
class Act2025:
    pay_caps: Mapping[int, float]
    earnings_test_from: int
    earnings_test_threshold: float
    wider_coverage: float
    gentle_slide_from: int
    gentle_slide_until: int
    gentle_slide_divisor: float


@dataclass(frozen=True, eq=False)
class ValuationLaw:
    opening_year: int
    population: str
    """The year of the official population projection."""
    reform_year: int
    slide: Rules
    reserves: OpeningReserves
    benefits: BenefitLaw
    premiums: PremiumLaw
    subsidy_shares: Mapping[int, float]
    indexation: OpeningIndexation
    model_household: ModelHousehold
    economy: EconomicHistory
    presets: Mapping[str, PresetCase]
    insured: InsuredAssumptions | None = None
    act_2025: Act2025 | None = None

    @cached_property
    def years(self) -> NDArray[np.int64]:
        """From the year at whose end the projection opens, to the horizon."""
        return np.arange(self.opening_year, self.slide.horizon + 1, dtype=np.int64)


@cache
def law_of(valuation: str) -> ValuationLaw:
    """The law of the valuation of "2024" or "2004"."""
    return from_table(ValuationLaw, parameters(f"valuation_{valuation}"))
