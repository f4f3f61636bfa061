"""Rebuilds the population projections of 2002 and 2006 from their published headline figures.

Both start from the 2000 census and borrow their age patterns from the 2023 projection.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from fit_population import DECIMALS, NOTES, Fit, fit_base, official_population, refine
from scipy.optimize import brentq
from toml_text import document

from nenkin.data import parameters
from nenkin.life import japan
from nenkin.life.sexes import SEXES
from nenkin.national.population.assumptions import LAST_PROJECTED_YEAR, expectation_at_birth, improvement
from nenkin.national.population.projection import projected

FIRST_YEAR = 2000
DRIFT_PENALTY = 5
BANDS = {"0_14": slice(15), "15_64": slice(15, 65), "65_plus": slice(65, None)}
HEADER = """Japan's population from 2000, after the National Institute of Population and Social Security Research's
projection of {name} (日本の将来推計人口). An approximation, fitted by scripts/fit_population_history.py to its
published totals, age shares, fertility rates and life expectancies, and to the 2000 census in five-year bands."""
MORE_NOTES = {
    "mortality.years": "Men then women: steps from the table of 2015, each as large as the fall from 2020 to 2070.",
}
MORE_DECIMALS = {f"mortality.{variant}": 3 for variant in japan.VARIANTS}


def fit(reference: Path) -> dict[str, str]:
    published = pd.read_csv(reference / "published/jp_population_projections.csv", dtype={"projection": str})
    base = fit_base(_census_2000(reference))
    of_2002, of_2006 = (published[published.projection == name] for name in ("2002", "2006"))
    # The later projection starts in 2005, so the earlier one's figures for 2000 lead up to it.
    models = [_of_2002(base, of_2002), _of_2006(base, pd.concat([of_2002[of_2002.year == FIRST_YEAR], of_2006]))]
    return {
        f"population_{model['name']}.toml": document(
            HEADER.format(name=model["name"]), model, NOTES | MORE_NOTES, DECIMALS | MORE_DECIMALS
        )
        for model in models
    }


def _of_2002(base: Fit, published: pd.DataFrame) -> Fit:
    midway = pd.DataFrame({"year": 2025, "item": [f"life_expectancy_{sex}" for sex in SEXES], "value": [79.76, 87.52]})
    published = pd.concat([published, midway]).sort_values("year", kind="stable")
    model = _model("2002", base, published, known_until=2000, target_year=2050)
    final = published[published.item == "tfr"].groupby("variant").value.last()
    # The rate is lowest in 2007. The long-range projection then lets it return to replacement level by 2150.
    # "high" is the valuation's case of improved fertility (少子化改善).
    levels = {"low": final["low_birth"], "medium": final["medium"], "high": final["mhlw_improved_birth"]}
    paths = {
        variant: [1.36, 1.31 + (rate - levels["medium"]) / 3, rate, rate, 2.07] for variant, rate in levels.items()
    }
    model["fertility"] |= {"levels": levels, "years": [2000, 2007, 2025, 2050, 2150], **paths}
    _fit_medium(model, published)
    return model


def _of_2006(base: Fit, published: pd.DataFrame) -> Fit:
    model = _model("2006", base, published, known_until=2005, target_year=2055)
    fertility, mortality = model["fertility"], model["mortality"]
    rates = published[published.item == "tfr"]
    levels = {"low": 1.06, "medium": rates.value.iloc[-1], "high": 1.55}
    fertility |= {"levels": levels, "years": rates.year.to_numpy(), "medium": rates.value.to_numpy()}
    fertility |= dict.fromkeys(["low", "high"], fertility["medium"])
    scale = _fit_medium(model, published)

    def gap_to(variant: str, *words: str) -> float:
        return float(_errors(model, published[published.variant == variant], *words)[0])

    for variant in ("low", "high"):
        # The variant's distance from the medium path opens at a pace that gives its total for 2055.
        def total_gap(pace: float, variant: str = variant) -> float:
            opened = -np.expm1(-np.maximum(fertility["years"] - model["known_until"], 0) / pace)
            fertility[variant] = (
                fertility["medium"] + scale * (levels[variant] - levels["medium"]) * opened / opened[-1]
            )
            return gap_to(f"{variant}_birth", variant, "medium")

        total_gap(brentq(total_gap, 0.1, 100))

    def mortality_gap(step: float) -> float:
        """Only the high variant's result is at hand, so the low one mirrors it."""
        later = np.array(mortality["years"]) > model["known_until"]
        mortality.update(high=mortality["medium"] - step * later, low=mortality["medium"] + step * later)
        mortality["levels"] = _levels(mortality)
        return gap_to("high_mortality", "medium", "high")

    mortality_gap(brentq(mortality_gap, 0.01, 1))
    return model


def _model(name: str, base: Fit, published: pd.DataFrame, known_until: int, target_year: int) -> Fit:
    latest = parameters("population_2023")["migration"]
    lives = [published[published.item == f"life_expectancy_{sex}"] for sex in SEXES]
    steps = [[_step_to(sex, expectancy) for expectancy in rows.value] for sex, rows in enumerate(lives)]
    mortality = {"years": lives[0].year.tolist(), "medium": np.array(steps)}
    return {
        "name": name,
        "first_year": FIRST_YEAR,
        "known_until": known_until,
        "target_year": target_year,
        "base": base,
        "fertility": {"mean_age": 30.5, "age_spread": 5, "dilution_years": [2000], "dilution": [0]},
        "mortality": {"levels": _levels(mortality), **mortality},
        "migration": {
            "levels": {"medium": 50_000},
            "fixed_until": LAST_PROJECTED_YEAR,
            "ages": latest["ages"],
            "profile": latest["profile"],
            "drift_ages": [20, 45, 70, 95],
            "drift": np.zeros((2, 4)),
        },
    }


def _fit_medium(model: Fit, published: pd.DataFrame) -> float:
    """Fit net migration, one small drift by age for both sexes, and a scale on all fertility paths, which is returned.

    The published rate counts Japanese women only, so that of all residents is a little lower.
    """
    # Mortality hardly touches the number of children, so any variant's will do.
    rows = published[
        ((published.variant == "medium") & published.item.str.match("population|share"))
        | (published.item == "population_0_14")
    ]
    migration, fertility = model["migration"], model["fertility"]
    paths = {variant: np.array(fertility[variant]) for variant in japan.VARIANTS}
    trial = {"migrants": 50_000.0, "drift": np.zeros(4), "scale": 1.0}

    def errors() -> np.ndarray:
        migration.update(levels={"medium": float(trial["migrants"])}, drift=np.array([trial["drift"]] * 2))
        fertility.update({variant: trial["scale"] * path for variant, path in paths.items()})
        return np.append(_errors(model, rows, "medium", "medium"), DRIFT_PENALTY * trial["drift"])

    refine({"trial": trial}, [("trial", key) for key in trial], errors)
    return float(trial["scale"])


def _errors(model: Fit, rows: pd.DataFrame, fertility: str, mortality: str) -> np.ndarray:
    """Relative errors in totals, and absolute errors in shares."""
    by_age = projected(model, fertility, mortality, "medium").persons.sum(axis=0)
    errors = []
    for row in rows.itertuples():
        persons, (kind, _, band) = by_age[row.year - FIRST_YEAR], row.item.partition("_")
        ours = persons[BANDS.get(band, slice(None))].sum()
        if kind == "share":
            errors.append(ours / persons.sum() - row.value / 100)
        else:
            errors.append(ours / (row.value * {"thousand": 1e3, "10k": 1e4}[row.unit]) - 1)
    return np.array(errors)


def _moved(sex: int, step: float) -> np.ndarray:
    return japan.log_hazards(list(SEXES)[sex], japan.FIRST_FITTED_YEAR)[0] + step * improvement()[sex]


def _step_to(sex: int, expectancy: float) -> float:
    return brentq(lambda step: expectation_at_birth(_moved(sex, step)) - expectancy, -3, 3)


def _levels(mortality: Fit) -> dict[str, float]:
    return {
        variant: np.mean([expectation_at_birth(_moved(sex, path[-1])) for sex, path in enumerate(mortality[variant])])
        for variant in japan.VARIANTS
        if variant in mortality
    }


def _census_2000(reference: Path) -> np.ndarray:
    """Persons as [sex, age 0..104]. Each five-year band is split as its survivors were in 2020."""
    bands = pd.read_csv(reference / "published/jp_population_2000.csv").iloc[:-1]
    survivors = official_population(reference)["medium"][:, 0, 20:100]
    persons = np.empty((2, 105))
    for sex, name in enumerate(SEXES):
        alive = np.exp(-np.cumsum(np.exp(japan.log_hazards(name, japan.FIRST_FITTED_YEAR)[0])))
        totals = bands[f"{name}_thousand"].to_numpy() * 1000.0
        # From 70, too few survive to tell, and the bands themselves give the slope.
        shape = np.exp(np.interp(np.arange(105), [*range(2, 105, 5), 107], np.log([*totals, totals[-1] / 20])))
        shape[:70] = survivors[sex, :70] * alive[:70] / alive[20:90]
        in_bands = shape.reshape(-1, 5)
        persons[sex] = (in_bands * (totals / in_bands.sum(axis=1))[:, None]).ravel()
    return persons
