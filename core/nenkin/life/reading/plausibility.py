"""What death rates and survivors look like. A column is judged by its figures as well as by its header."""

from collections.abc import Iterator

import numpy as np

from nenkin.checks import Floats
from nenkin.grids.record import Entry, doubt
from nenkin.language import Text
from nenkin.life.tables import CLOSING_AGE

# Death rates fall in childhood and may dip after the early twenties, but they rise from this age on.
_RISING_FROM = 35
_CLEAR_FALL = 0.75
# No population has had a yearly rate this high in youth or middle age, or one this low at 100.
_HIGHEST_BEFORE_60, _LOWEST_AT_100 = 0.3, 0.05
_LONGEST_EXPECTATION = 130
_FARTHEST = 20
_AGREEMENT = 0.002


def falls_with_age(ages: Floats, rates: Floats) -> bool:
    adult = rates[(ages >= _RISING_FROM) & (rates < 1)]
    return len(adult) > 2 and bool(adult[-1] < _CLEAR_FALL * adult.max() or (np.diff(adult) < 0).all())


def starts_too_high(ages: Floats, rates: Floats) -> bool:
    return bool(1 <= ages[0] < 60 and len(rates) > 1 and _HIGHEST_BEFORE_60 < rates[0] < 1)


def ends_too_low(ages: Floats, rates: Floats) -> bool:
    return bool(ages[-1] >= CLOSING_AGE and rates[-1] < _LOWEST_AT_100)


def is_of_human_size(ages: Floats, rates: Floats) -> bool:
    """Whether adults' rates rise, and are near a rough curve that is 1% at 65 and grows by a tenth a year."""
    adult = (ages >= _RISING_FROM) & (rates < 1)
    ratios = rates[adult] / (0.01 * 1.1 ** (np.minimum(ages[adult], 106) - 65))
    is_near = (ratios > 1 / _FARTHEST) & (ratios < _FARTHEST)
    return bool(
        adult.any()
        and is_near.mean() > 0.9
        and ratios.max() < _FARTHEST * np.median(ratios)
        and _rises(ages[adult], rates[adult])
    )


def _rises(ages: Floats, rates: Floats) -> bool:
    return len(rates) < 3 or bool(
        rates[-1] > rates[0] * 1.03 ** min(ages[-1] - ages[0], 20) or rates[0] > _HIGHEST_BEFORE_60
    )


def looks_like_death_rates(ages: Floats, rates: Floats) -> bool:
    """A short table for an exercise may be of any size, if it rises to a last rate of 1."""
    if not ((rates >= 0) & (rates <= 1)).all() or any(
        odd(ages, rates) for odd in (falls_with_age, starts_too_high, ends_too_low)
    ):
        return False
    return is_of_human_size(ages, rates) or bool(len(rates) > 2 and rates[-1] == 1 and (np.diff(rates) > 0).all())


def starts_from_a_radix(values: Floats) -> bool:
    return looks_like_survivors(values) and bool(np.log10(values[0]) % 1 == 0)


def looks_like_survivors(values: Floats) -> bool:
    return len(values) > 1 and bool(values[0] >= 1 and (np.diff(values) <= 0).all() and 0 <= values[-1] < values[0])


def looks_like_expectations(values: Floats) -> bool:
    """An expectation of life falls by less than a year for each year of age, and starts from no round radix."""
    if not 1 < values[0] < _LONGEST_EXPECTATION or values[0] in (10, 100) or (values % 1 == 0).all():
        return False
    return len(values) > 1 and bool((np.diff(values) >= -1).all() and values[-1] > 0)


def doubts_about_rates(ages: Floats, rates: Floats, *, is_named: bool) -> Iterator[Entry]:
    """Of rates that are about to be used. Their header may have `named` them as death rates."""
    if falls_with_age(ages, rates):
        text = Text(
            "These death rates fall with age. Are they an improvement scale, or rates of withdrawal?",
            "死亡率が年齢とともに低下しています。改善率や脱退率の表ではないか確認してください。",
        )
        yield doubt("falling_rates", text, grave=not is_named and ends_too_low(ages, rates))
    elif ends_too_low(ages, rates):
        text = Text(
            f"The death rate at age {ages[-1]:g} is only {rates[-1]:.3g}. Is the unit right?",
            f"{ages[-1]:g}歳の死亡率が {rates[-1]:.3g} しかありません。単位を確認してください。",
        )
        yield doubt("low_rates", text)
    if starts_too_high(ages, rates):
        text = Text(
            f"The death rate at age {ages[0]:g} is {rates[0]:.3g}. "
            "If rates are per 1,000, set the table's per to 1000.",
            f"{ages[0]:g}歳の死亡率が {rates[0]:.3g} です。千対の率であれば、生命表の per を 1000 にしてください。",
        )
        yield doubt("high_rates", text)


def first_disagreement(rates: Floats, survivors: Floats) -> int | None:
    """The index of the first rate that the survivors, rounded as they are, do not bear out."""
    rounding = 1 if (survivors % 1 == 0).all() else survivors[0] * 1e-4
    alive, deaths = survivors[:-1], -np.diff(survivors)
    apart = np.abs(rates[: len(alive)] * alive - deaths) > _AGREEMENT * alive + 0.02 * deaths + 2 * rounding
    return int(apart.argmax()) if apart.any() else None
