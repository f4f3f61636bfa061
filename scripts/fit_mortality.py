"""Fits the Lee-Carter model of `nenkin.life.japan` to the death rates of the 2024 valuation."""

from pathlib import Path

import numpy as np
import pandas as pd
from toml_text import comment, entry

from nenkin.splines import spline_weights

AGES = [0, 1, 2, 4, 8, 11, 14, 17, 20, 23, 28, 34, 42, 50, 57, 63, 68, 72, 75, 78, 80, 82, 85, 88, 91, 95, 99, 104]
YEARS = [*range(2015, 2025), 2027, 2031, 2036, 2042, 2048, 2055, 2062, 2070]
VARIANTS = ["medium", "high", "low"]
TERMS = 7
SMALLEST = 1e-5  # The source's last decimal place.
HEADER = """Japan's mortality, 2015-2070: log force of mortality = level + sum of index × shape. Level and shapes are
natural cubic splines through `ages`; each variant's indices are straight between `years`. Fitted by
scripts/fit_mortality.py to the death rates of the Ministry of Health, Labour and Welfare's 2024 valuation
(令和6年財政検証), re-centred to exact ages. The ministry has neither made nor approved this fit."""


def exact_age_rates(reference: Path, sex: str, variant: str) -> pd.DataFrame:
    """q_x by year and exact age to 104. The source's row x is the mean of q(x − 1) and q(x), and its row 0 is q(0)."""
    table = pd.read_csv(reference / "mhlw-2024/official/death_rates.csv")
    rates = table[(table.sex == sex[0].upper()) & (table.age <= AGES[-1])].pivot(
        index="year", columns="age", values=variant
    )
    for age in rates.columns[1:]:
        rates[age] = 2 * rates[age] - rates[age - 1]
    # A slip in one row would zigzag through all later ages. Childhood rates are smooth, so it shows there.
    zigzag = (-1.0) ** rates.columns.to_numpy()
    size = np.mean(np.diff(rates.loc[:, 3:16], n=4) * zigzag[3:13], axis=1) / 16
    rates.loc[:, 1:] -= np.outer(size, zigzag[1:])
    return rates


def fit(reference: Path) -> dict[str, str]:
    lines = [comment(HEADER), entry("ages", AGES), entry("years", YEARS)]
    for sex in ("male", "female"):
        rates = np.vstack([exact_age_rates(reference, sex, variant).loc[YEARS] for variant in VARIANTS])
        level, shapes, indices = _lee_carter(rates)
        lines += ["", f"[{sex}]", entry("level", level, 4), entry("shapes", shapes, 4)]
        lines += [entry(v, k.T, 3) for v, k in zip(VARIANTS, np.split(indices, len(VARIANTS)), strict=True)]
    return {"mortality.toml": "\n".join(lines) + "\n"}


def _lee_carter(rates: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The leading terms of the smoothed log hazards, each age weighted by the deaths that fall there."""
    smoother = np.linalg.pinv(spline_weights(AGES, np.arange(rates.shape[1])))
    at_knots = np.log(-np.log1p(-np.maximum(rates, SMALLEST))) @ smoother.T
    level = at_knots.mean(axis=0)
    typical = rates.mean(axis=0)
    weights = (typical * np.cumprod(1 - typical))[AGES]
    indices = np.linalg.svd((at_knots - level) * weights, full_matrices=False)[0][:, :TERMS] * np.sqrt(len(rates))
    shapes = np.linalg.lstsq(indices, at_knots - level, rcond=None)[0]
    signs = np.sign(shapes @ weights)  # The decomposition leaves each term's sign open.
    return level, shapes * signs[:, None], indices * signs
