"""Fits the components of the 2023 population projection to the populations of the 2024 valuation."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import least_squares
from toml_text import document

from nenkin.life import japan
from nenkin.life.sexes import SEXES
from nenkin.national.population.assumptions import POPULATION_AGES, expectation_at_birth
from nenkin.national.population.projection import projected
from nenkin.splines import spline_weights

Fit = dict[str, Any]
# The mortality variants are left out, as a check.
FITTED_VARIANTS = {
    "medium": ("medium", "medium", "medium"),
    "birth_high": ("high", "medium", "medium"),
    "birth_low": ("low", "medium", "medium"),
    "migration_69k": ("medium", "medium", "low"),
    "migration_250k": ("medium", "medium", "high"),
}
FITTED_YEARS = np.array([2024, 2027, 2031, 2036, 2042, 2050, 2060, 2070, 2085, 2100, 2120])
BASE_KNOTS = 48
SHARE_AGES = [0, 12, 18, 24, 30, 40, 50, 58, 66, 74, 82, 90, 97, 104]
MIGRANT_AGES = [0, 8, 14, 16, 19, 22, 25, 28, 33, 40, 50, 65]
DRIFT_AGES = [0, 12, 20, 26, 35, 50, 65, 80, 90, 100]
FERTILITY_YEARS = [2021, 2022, 2023, 2024, 2027, 2031, 2036, 2042, 2050, 2060, 2070]
HEADER = """Japan's population from 2020, after the National Institute of Population and Social Security Research's
projection of 2023 (日本の将来推計人口 令和5年推計). The `levels` of fertility and migration are published;
the rest is fitted by scripts/fit_population.py to the populations in the Ministry of Health, Labour and Welfare's
2024 valuation. Neither body has made or approved this fit."""
NOTES = {
    "base.ages": "Log persons are straight between `ages`; the male share is a spline through `share_ages`.",
    "fertility.levels": """The published total fertility rate of the target year. Each variant's path, straight between
        `years`, is the rate of all resident women, which is lower.""",
    "fertility.mean_age": "Births follow a normal curve in the mother's age.",
    "fertility.dilution_years": "Change in the log of the rate for each 100,000 migrants a year above the medium.",
    "mortality.levels": "Life expectancy at birth in the target year, the mean of the sexes.",
    "migration.levels": "Net migrants a year up to `fixed_until`; from then on, a fixed share of each cohort.",
    "migration.ages": "Splines through `ages`, men then women: the shape of net arrivals.",
    "migration.pandemic": "Persons added to the medium variant's first year.",
    "migration.drift_ages": "Other net movement, as a share of each cohort.",
}
DECIMALS = {
    **dict.fromkeys(["base.log_persons", "base.male_share", "fertility.dilution", "migration.profile"], 4),
    **dict.fromkeys(["fertility.low", "fertility.medium", "fertility.high", "mortality.levels"], 3),
    **dict.fromkeys(["fertility.levels", "fertility.mean_age", "fertility.age_spread"], 2),
    "migration.drift": 5,
}


def official_population(reference: Path) -> dict[str, np.ndarray]:
    """Each variant as [sex, year from 2020, age 0..105]."""
    table = pd.read_csv(reference / "mhlw-2024/official/population.csv")
    table = table.sort_values(["sex", "year", "age"], ascending=[False, True, True])
    return {variant: table[variant].to_numpy(float).reshape(2, -1, 106) for variant in table.columns[3:]}


def fit_base(persons: np.ndarray) -> Fit:
    """A broken line for log persons by age, thinned to the knots that matter most, and a spline for the male share."""
    total = persons.sum(axis=0)
    ages, log_total = np.arange(len(total)), np.log(total)
    weights = np.sqrt(total / total.max())

    def line(knots: list[int]) -> tuple[float, np.ndarray]:
        hats = np.column_stack([np.interp(ages, knots, unit) for unit in np.eye(len(knots))])
        values = np.linalg.lstsq(hats * weights[:, None], log_total * weights, rcond=None)[0]
        return float(np.sum(((hats @ values - log_total) * weights) ** 2)), values

    knots = ages.tolist()
    while len(knots) > BASE_KNOTS:
        knots.remove(min(knots[1:-1], key=lambda knot: line([k for k in knots if k != knot])[0]))
    values = line(knots)[1]
    share = np.linalg.lstsq(spline_weights(SHARE_AGES, ages), persons[0] / total, rcond=None)[0]
    return {
        "ages": [*knots, POPULATION_AGES[-1]],
        "log_persons": [*values, 0],
        "share_ages": SHARE_AGES,
        "male_share": share,
    }


def refine(fit: Fit, free: list[tuple[str, str]], errors: Callable[[], np.ndarray]) -> None:
    """Move the `free` entries of `fit`, each a table and a key, to the least sum of squared `errors`."""
    starts = [np.array(fit[table][key], dtype=float) for table, key in free]
    ends = np.cumsum([start.size for start in starts])[:-1]

    def errors_at(vector: np.ndarray) -> np.ndarray:
        for (table, key), start, values in zip(free, starts, np.split(vector, ends), strict=True):
            fit[table][key] = values.reshape(start.shape)
        return errors()

    first = np.concatenate([start.ravel() for start in starts])
    errors_at(least_squares(errors_at, first, x_scale="jac", ftol=1e-3).x)


def fit(reference: Path) -> dict[str, str]:
    official = official_population(reference)
    model = _first_guess(fit_base(official["medium"][:, 0, :105]))
    rows = FITTED_YEARS - model["first_year"]

    def errors() -> np.ndarray:
        ours = np.array([projected(model, *words).persons[:, rows, :100] for words in FITTED_VARIANTS.values()])
        theirs = np.array([official[variant][:, rows, :100] for variant in FITTED_VARIANTS])
        migration = model["migration"]
        # Only the profile's shape matters, and nobody migrates in old age.
        anchors = [np.sum(migration["profile"]) - 1, *migration["profile"][:, -1] * 1e3, *migration["pandemic"][:, -1]]
        return np.append(
            (ours - theirs) / np.sqrt(theirs * theirs.mean()), [*anchors, model["fertility"]["dilution"][0]]
        )

    free = [("fertility", key) for key in ("low", "medium", "high", "mean_age", "age_spread", "dilution")]
    refine(model, free + [("migration", key) for key in ("profile", "pandemic", "drift")], errors)
    for key in ("profile", "pandemic"):
        model["migration"][key][:, -1] = 0
    return {"population_2023.toml": document(HEADER, model, NOTES, DECIMALS)}


def _first_guess(base: Fit) -> Fit:
    fertility = {"low": 1.13, "medium": 1.36, "high": 1.64}
    expectancy = {
        variant: np.mean([expectation_at_birth(japan.log_hazards(sex, 2070, variant)) for sex in SEXES])
        for variant in japan.VARIANTS
    }
    young = np.exp(-(((np.array(MIGRANT_AGES) - 22) / 6) ** 2))
    return {
        "name": "2023",
        "first_year": 2020,
        "known_until": 2023,
        "target_year": 2070,
        "base": base,
        "fertility": {
            "levels": fertility,
            "years": FERTILITY_YEARS,
            **{variant: np.full(len(FERTILITY_YEARS), rate) for variant, rate in fertility.items()},
            "mean_age": 32,
            "age_spread": 5,
            "dilution_years": [2020, 2035, 2070],
            "dilution": np.zeros(3),
        },
        "mortality": {"levels": expectancy},
        "migration": {
            "levels": {"low": 69_000, "medium": 164_000, "high": 250_000},
            "fixed_until": 2040,
            "ages": MIGRANT_AGES,
            "profile": np.array([young, young]) / young.sum() / 2,
            "pandemic": np.zeros((2, len(MIGRANT_AGES))),
            "drift_ages": DRIFT_AGES,
            "drift": np.zeros((2, len(DRIFT_AGES))),
        },
    }
