"""The law that governs the slide, and the settings that stop it early."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from nenkin.data import from_table, parameters


@dataclass(frozen=True)
class Rules:
    """The rules of one slide. To change one: `dataclasses.replace(RULES_2024, nominal_floor=False)`."""

    base_year: int
    """The last year whose revision is settled. The slide that is solved for starts in the next."""
    horizon: int
    """The year at whose start the reserve must be `reserve_ratio` times that year's outgo (有限均衡方式)."""
    reserve_ratio: float = 1.0
    actual_slides: Mapping[int, float] = field(default_factory=dict)
    """Factors that were applied at all ages up to `base_year`, and that the unadjusted amounts do not yet hold."""

    nominal_floor: bool = True
    """The slide may cancel a rise but not cause a fall (名目下限)."""
    carry_over: bool = True
    """What the floor holds back is made up in later years (キャリーオーバー)."""
    balance: Literal["in_turn", "single", "aligned"] = "in_turn"
    """`in_turn`: the National Pension account ends the basic slide, then the employees' account the proportional one.
    `single`: the employees' account ends one slide for both tiers.
    `aligned`: both accounts together end one slide, and the levy is shared anew between them (調整期間の一致)."""
    final_step: Literal["fraction", "reset"] = "fraction"
    """In the end year, every age bears the same `fraction` of its step, or the slide rate is `reset` to a lower one.
    The two differ only if the floor binds in that year."""

    end_years: Mapping[str, float] = field(default_factory=dict)
    """By tier, a year in which the slide ends whatever the finances."""
    earliest_end_years: Mapping[str, float] = field(default_factory=dict)
    """By tier, a year to which the slide runs even if the finances balance sooner."""
    lowest_replacement_rate: float | None = None
    """The slide stops where the final replacement rate would fall below this (給付水準の下限)."""


RULES_2004 = from_table(Rules, parameters("valuation_2004")["slide"])
"""The 2004 valuation (平成16年財政再計算)."""

RULES_2024 = from_table(Rules, parameters("valuation_2024")["slide"])
"""The 2024 valuation (令和6年財政検証), whose amounts start from the end of FY2022."""
