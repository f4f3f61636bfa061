"""From words or numbers for fertility, mortality and migration to the components of a projection.

A number between two official variants blends them. One beyond them departs from the nearest, after the last known
year: fertility and mortality in a straight line to the target year, migration at once.
"""

from collections.abc import Mapping
from typing import Any, Literal, cast

import numpy as np
from numpy.typing import NDArray

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError
from nenkin.language import Text
from nenkin.life import japan
from nenkin.life.sexes import SEXES
from nenkin.national.population.components import Components
from nenkin.national.population.fitted_population import BaseFit, PopulationFit, Variant
from nenkin.splines import spline_weights
from nenkin.words import Choices

LAST_PROJECTED_YEAR = 2125
POPULATION_AGES = np.arange(japan.LAST_AGE + 1)
LIMITS = {"fertility": (0.5, 3), "mortality": (75, 100), "migration": (-200_000, 1_000_000)}
LEVELS = {name: Choices(name, {"low": ("低位",), "medium": ("中位",), "high": ("高位",)}) for name in LIMITS}


def years_of(fit: PopulationFit) -> NDArray[np.int64]:
    return np.arange(fit["first_year"], LAST_PROJECTED_YEAR + 1, dtype=np.int64)


def components(
    fit: PopulationFit, fertility: str | float, mortality: str | float, migration: str | float
) -> Components:
    return Components(
        base=base_population(fit["base"]),
        death_rates=_death_rates(fit, _level(fit, "mortality", mortality)),
        birth_rates=_birth_rates(fit, _level(fit, "fertility", fertility), extra_migrants(fit, migration)),
        migrants=_migrants(fit, _level(fit, "migration", migration)),
        drift=_by_age(fit["migration"]["drift_ages"], fit["migration"]["drift"]),
        migrants_fixed_for=fit["migration"]["fixed_until"] - fit["first_year"],
    )


def extra_migrants(fit: PopulationFit, migration: str | float) -> float:
    return _level(fit, "migration", migration) - _level(fit, "migration", "medium")


def base_population(base: BaseFit) -> Floats:
    size = np.exp(np.interp(POPULATION_AGES, base["ages"], base["log_persons"]))
    men = _by_age(base["share_ages"], base["male_share"])
    return np.array([size * men, size * (1 - men)])


def expectation_at_birth(log_hazards: Floats) -> Floats:
    """e̊_0 (平均寿命) from log forces of mortality by age, which are the last axis."""
    expectancy: Floats = 0.5 + np.exp(-np.cumsum(np.exp(log_hazards), axis=-1)).sum(axis=-1)
    return expectancy


def improvement() -> Floats:
    """The fall in log mortality from 2020 to 2070, as [sex, age]: the direction in which longer life moves a table."""
    return np.array([np.diff(japan.log_hazards(sex, [2020, 2070]), axis=0)[0] for sex in SEXES])


def _level(fit: PopulationFit, name: Literal["fertility", "mortality", "migration"], value: str | float) -> float:
    """The number that an assumption stands for."""
    if isinstance(value, str):
        word = cast(Variant, LEVELS[name].parse(value))
        if word not in fit[name]["levels"]:
            raise InputError(
                f'{name} is "{word}", but the {fit["name"]} projection has no such variant; give medium or a number.',
                f"{fit['name']}年推計には {name} の{LEVELS[name].label(word).ja}仮定がありません。"
                "medium（中位）または数値を指定してください。",
            )
        return float(fit[name]["levels"][word])
    level = checks.single(name, checks.between(name, value, *LIMITS[name]))
    if name == "migration":
        in_persons = Text("in persons a year (write 164,000, not 16.4 or 164)", "年間の人数（16.4万人なら 164000）")
        checks.require(name, level, level == 0 or abs(level) >= 1000, in_persons)
    return level


def _blend(levels: Mapping[Variant, float], level: float) -> tuple[dict[Variant, float], float]:
    """The weight of each variant that takes part, and how far `level` lies beyond them all."""
    words = sorted(levels, key=levels.__getitem__)
    points = [levels[word] for word in words]
    weights = {
        word: float(np.interp(level, points, unit)) for word, unit in zip(words, np.eye(len(words)), strict=True)
    }
    return {word: weight for word, weight in weights.items() if weight}, level - min(max(level, points[0]), points[-1])


def _ramp(fit: PopulationFit) -> Floats:
    """By year, how much of a changed assumption applies: none in the last known year, and all in the target year."""
    return np.asarray(np.interp(years_of(fit), [fit["known_until"], fit["target_year"]], [0, 1]))


def _by_age(ages: list[float], values: list[Any]) -> Floats:
    """A spline through `ages`, level beyond the last."""
    return np.asarray(values @ spline_weights(ages, np.minimum(POPULATION_AGES, ages[-1])).T)


def _birth_rates(fit: PopulationFit, level: float, more_migrants: float) -> Floats:
    fertility, years = fit["fertility"], years_of(fit)
    weights, beyond = _blend(fertility["levels"], level)
    total = beyond * _ramp(fit) + sum(
        w * np.interp(years, fertility["years"], fertility[v]) for v, w in weights.items()
    )
    # Foreign women have fewer children, so the rate falls as their share builds up.
    total *= np.exp(more_migrants / 100_000 * np.interp(years, fertility["dilution_years"], fertility["dilution"]))
    pattern = np.exp(-0.5 * ((POPULATION_AGES - fertility["mean_age"]) / fertility["age_spread"]) ** 2)
    return np.outer(total, pattern / pattern.sum())


def _death_rates(fit: PopulationFit, level: float) -> Floats:
    weights, beyond = _blend(fit["mortality"]["levels"], level)
    log_hazards = np.sum([weight * _variant_log_hazards(fit, word) for word, weight in weights.items()], axis=0)
    if beyond:
        direction = improvement()
        steps = np.linspace(-6, 12, 181)
        at_target = log_hazards[:, fit["target_year"] - fit["first_year"]]
        reached = expectation_at_birth(at_target + steps[:, None, None] * direction).mean(axis=1)
        log_hazards += np.interp(level, reached, steps) * _ramp(fit)[:, None] * direction[:, None]
    rates: Floats = -np.expm1(-np.exp(log_hazards))
    return rates


def _variant_log_hazards(fit: PopulationFit, variant: Variant) -> Floats:
    """The valuation's own table or, for an older projection, that of 2015 moved to its life expectancies."""
    mortality, years = fit["mortality"], years_of(fit)
    if "years" not in mortality:
        return np.array([japan.log_hazards(sex, years, variant) for sex in SEXES])
    start = np.array([japan.log_hazards(sex, japan.FIRST_FITTED_YEAR) for sex in SEXES])
    steps = np.array([np.interp(years, mortality["years"], path) for path in mortality[variant]])
    moved: Floats = start + steps[:, :, None] * improvement()[:, None]
    return moved


def _migrants(fit: PopulationFit, level: float) -> Floats:
    migration, years = fit["migration"], years_of(fit)
    weights, beyond = _blend(migration["levels"], level)
    profile = _by_age(migration["ages"], migration["profile"])
    migrants = (level - beyond * (years <= fit["known_until"]))[:, None] * (profile / profile.sum())[:, None]
    if "pandemic" in migration:
        # Of the official variants, only the medium one allows for the closed borders of its first year.
        migrants[:, 1] += weights.get("medium", 0) * _by_age(migration["ages"], migration["pandemic"])
    return np.asarray(migrants)
