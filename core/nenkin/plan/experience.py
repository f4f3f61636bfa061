"""Assumptions from a plan's own data: withdrawal rates (予定脱退率) and a salary scale (給与指数), graduated."""

import numpy as np

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError
from nenkin.language import Text
from nenkin.life.survival import AGE
from nenkin.plan.inputs.census import Census, months
from nenkin.plan.inputs.plan_options import BENEFICIARY, DIED, EXCLUDED, WITHDRAWN
from nenkin.plan.projection.payments import ratio, sums
from nenkin.results import Column, ResultTable

# Japanese practice takes at least the last three years.
USUAL_YEARS = 3
USUAL_SMOOTHING = 10.0


def withdrawal_rates(
    census: Census, retirement_age: float, years: float = USUAL_YEARS, smoothing: float = USUAL_SMOOTHING
) -> ResultTable:
    """Dependent rates by age, from the last `years` of a census that includes leavers with their exit times.

    One who leaves before retirement age, by any cause, is exposed to the end of that year of age or of the study.
    """
    span, limit = (
        int(months(checks.between("years", years, 0.5, 50))),
        12 * int(checks.whole("retirement_age", retirement_age, 20, 100)),
    )
    census = census.take(census.status != EXCLUDED)
    if (np.isnan(census.exit_time) & (census.status >= WITHDRAWN)).any() or np.isnan(census.exit_time).all():
        raise InputError(
            "Withdrawal rates need the leavers in the census, each with an exit_date.",
            "脱退率の推計には、退職者を含み、その全員に退職年月日のある人員データが必要です。",
        )
    census = census.take(census.active | ~np.isnan(census.exit_time))
    now = months(census.age)
    left = months(census.age + np.nan_to_num(census.exit_time))
    begun = np.maximum(left - months(census.service), now - span)
    exited = ~census.active & (left > now - span) & (left < limit)
    exit_age = np.maximum(left - 1, begun) // 12
    ended = np.minimum(np.where(exited, np.minimum(12 * exit_age + 12, now), left), limit)
    ages = np.arange(min(begun.min(), limit - 12) // 12, limit // 12)
    exposure = (
        np.array(
            [
                np.clip(np.minimum(ended, 12 * age + 12) - np.maximum(begun, 12 * age), 0, None) @ census.count
                for age in ages
            ]
        )
        / 12
    )
    withdrew = exited & ~np.isin(census.status, (DIED, BENEFICIARY))
    exits = sums(exit_age[withdrew] - ages[0], census.count[withdrew], len(ages))
    first = int(np.argmax(exposure > 0))
    ages, exposure, exits = ages[first:], exposure[first:], exits[first:]
    return ResultTable(
        Column("age", AGE, ages),
        Column("exposure", Text("Exposure", "経過人年"), exposure),
        Column("exits", Text("Exits", "脱退者数"), exits),
        Column("crude", Text("Crude", "粗製脱退率"), ratio(exits, exposure, np.nan)),
        Column(
            "rate", Text("Rate", "予定脱退率"), np.clip(graduated(ratio(exits, exposure), exposure, smoothing), 0, 1)
        ),
    )


def salary_scale(census: Census, smoothing: float = USUAL_SMOOTHING) -> ResultTable:
    """The static scale (静態的給与指数): mean pay by age last birthday, graduated, from 1 at the youngest."""
    census = census.take(census.active & (census.salary > 0))
    if not len(census):
        raise InputError(
            "A salary scale needs active members with pay.", "給与指数の推計には、給与のある加入者が必要です。"
        )
    age = months(census.age) // 12
    heads = sums(age - age.min(), census.count)
    mean = ratio(sums(age - age.min(), census.count * census.salary), heads, np.nan)
    smooth = np.exp(graduated(np.log(np.nan_to_num(mean, nan=1)), heads, smoothing))
    return ResultTable(
        Column("age", AGE, age.min() + np.arange(len(heads))),
        Column("members", Text("Members", "人数"), heads),
        Column("mean", Text("Mean pay", "平均給与"), mean),
        Column("graduated", Text("Graduated pay", "補整給与"), smooth),
        Column("index", Text("Index", "給与指数"), smooth / smooth[0]),
    )


def graduated(crude: Floats, weights: Floats, smoothing: float) -> Floats:
    """Whittaker-Henderson graduation (補整): the values that minimise Σ w·(u − crude)² + smoothing·Σ (Δ²u)².

    Weights are scaled to a mean of 1. The weighted total and mean age are kept, and ages without data are bridged.
    """
    smoothing = float(checks.between("smoothing", smoothing, 0, 1e8))
    if np.count_nonzero(weights) < 2:
        raise InputError("Graduation needs data at two ages or more.", "補整には2つ以上の年齢のデータが必要です。")
    weights = weights / weights.mean()
    bends = np.diff(np.eye(len(crude)), 2, axis=0)
    return np.asarray(np.linalg.solve(np.diag(weights) + max(smoothing, 1e-12) * bends.T @ bends, weights * crude))
