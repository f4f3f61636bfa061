"""The yearly revision of pensions (年金額改定) as the law makes it, with every factor rounded to three decimals.

The rule itself is the projection's, in `nenkin.national.slide`. A year of birth runs from 2 April to 1 April.
"""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nenkin import checks
from nenkin.checks import Floats, Numbers
from nenkin.data import from_table, parameters
from nenkin.errors import InputError
from nenkin.language import Text
from nenkin.national.formulas.statute import (
    STATUTE,
)
from nenkin.national.slide.adjustment import limited_step
from nenkin.national.slide.indexation import LAST_WAGE_AGE, revision_factors
from nenkin.national.slide.rules import RULES_2024
from nenkin.results import Column, ResultTable

CARRY_OVER_FROM = STATUTE.indexation.carry_over_from
FALLS_WITH_WAGES_FROM = STATUTE.indexation.falls_with_wages_from
FIRST_REVISION_YEAR, LAST_REVISION_YEAR = 2005, 2200
_LABELS = {
    "cpi": Text("Prices", "物価変動率"),
    "wage": Text("Take-home wages", "名目手取り賃金変動率"),
    "slide": Text("Slide rate", "スライド調整率"),
    "revision": Text("Revision", "年金額の改定率"),
    "carried": Text("Slide carried forward", "未調整分の繰越"),
    "factor": Text("Factor since FY2004", "改定率（2004年度＝1）"),
    "full_basic_pension": Text("Full basic pension (yen a year)", "老齢基礎年金の満額（円／年）"),
}


class RevisionRates(NamedTuple):
    """One fiscal year's rates. The slide's sign does not matter."""

    cpi: float
    wage: float
    slide: float


class _Published(NamedTuple):
    """The layout of `data/indexation.toml`."""

    full_basic_pension: float
    opening_year: int
    opening_factor: float
    indicators: Mapping[int, Mapping[str, float]]


@cache
def _published() -> _Published:
    return from_table(_Published, parameters("indexation"))


def _slide_rate(name: str, value: ArrayLike) -> Floats:
    """A checked slide rate. Slides are tenths of a per cent, so the usual check would let 0.4 pass for 0.4%."""
    rates = checks.floats(name, value)
    allowed = Text(
        "a decimal above -0.1 and below 0.1 (write 0.4% as 0.004)", "-0.1より大きく0.1より小さい小数（0.4%なら 0.004）"
    )
    checks.require(name, rates, np.abs(rates) < 0.1, allowed)
    return rates


def take_home_wage_rate(cpi: ArrayLike, real_wage: ArrayLike, take_home: ArrayLike = 0.0) -> Numbers:
    """The rise in take-home wages (名目手取り賃金変動率).

    It is that of prices, times mean real wage growth, times the change in the take-home share.
    """
    rates = {"cpi": cpi, "real_wage": real_wage, "take_home": take_home}
    factors = {name: 1 + checks.rate(name, rate) for name, rate in rates.items()}
    checks.common_shape(**factors)
    return checks.unwrap(_rate(factors["cpi"] * factors["real_wage"] * factors["take_home"]))


def revision_rate(
    cpi: ArrayLike,
    wage: ArrayLike,
    slide: ArrayLike = 0.0,
    age: ArrayLike = LAST_WAGE_AGE,
    carried: ArrayLike = 0.0,
    year: ArrayLike = FALLS_WITH_WAGES_FROM,
) -> Numbers:
    """The rise in the pension of one who reaches `age` in the fiscal year, under the law of `year`."""
    rates = {"cpi": checks.rate("cpi", cpi), "wage": checks.rate("wage", wage)}
    rates |= {"slide": _slide_rate("slide", slide), "carried": _slide_rate("carried", carried)}
    ages, years = checks.whole("age", age, 0, 130), checks.whole("year", year, FIRST_REVISION_YEAR, LAST_REVISION_YEAR)
    checks.common_shape(**rates, age=ages, year=years)
    revision, _carried_on = _revise(**rates, age=ages, year=years)
    return checks.unwrap(revision)


def revision_table(
    birth_year: float | None = None, indicators: Mapping[int, RevisionRates] | None = None
) -> ResultTable:
    """Each year's revision from FY2016 for one cohort, or else for those under 68.

    `indicators` add later years to the published ones, or replace some of them.
    """
    law = _published()
    by_year = {year: RevisionRates(**rates) for year, rates in law.indicators.items()} | dict(indicators or {})
    checks.whole("year", list(by_year), law.opening_year + 1, LAST_REVISION_YEAR)
    years = range(law.opening_year + 1, max(by_year) + 1)
    born = (
        LAST_REVISION_YEAR
        if birth_year is None
        else int(checks.whole("birth_year", birth_year, 1900, LAST_REVISION_YEAR))
    )
    factor, carried, rows = law.opening_factor, 0.0, []
    for year in years:
        if year not in by_year:
            raise InputError(f"The indicators of FY{year} are missing.", f"{year}年度の指標がありません。")
        cpi, wage, slide = checks.rate(f"FY{year}", by_year[year]).tolist()
        _slide_rate(f"slide (FY{year})", slide)
        revision, carried = map(float, _revise(cpi, wage, slide, carried, year - born, year))
        factor = float(_rounded(factor * (1 + revision), 3))
        rows.append((cpi, wage, -abs(slide), revision, carried, factor, _full_amount(factor)))
    columns = (
        Column(key, label, values + 0.0) for (key, label), values in zip(_LABELS.items(), np.array(rows).T, strict=True)
    )
    return ResultTable(Column("year", Text("Fiscal year", "年度"), np.array(years)), *columns)


def full_basic_pension(year: ArrayLike, birth_year: ArrayLike | None = None) -> Numbers:
    """The full old-age basic pension (老齢基礎年金の満額) in yen a year; without `birth_year`, for those under 68."""
    law = _published()
    years = checks.whole("year", year, law.opening_year, max(law.indicators))
    born = checks.whole(
        "birth_year", LAST_REVISION_YEAR if birth_year is None else birth_year, 1900, LAST_REVISION_YEAR
    )
    checks.common_shape(year=years, birth_year=born)
    cohorts, which = np.unique(born, return_inverse=True)
    opening = _full_amount(law.opening_factor)
    amounts = np.array([[opening, *revision_table(cohort)["full_basic_pension"]] for cohort in cohorts])
    return checks.unwrap(amounts[which.reshape(born.shape), years - law.opening_year])


def _revise(
    cpi: Numbers, wage: Numbers, slide: Numbers, carried: Numbers, age: ArrayLike, year: ArrayLike
) -> tuple[Floats, Floats]:
    """The revision, and the slide that is left for later years."""
    years = np.asarray(year)
    new_award, existing = revision_factors(1 + cpi, 1 + wage, years >= FALLS_WITH_WAGES_FROM)
    before_slide = np.where(np.asarray(age) <= LAST_WAGE_AGE, new_award, existing)
    due = (1 - np.abs(slide)) * (1 - np.abs(carried) * (years > CARRY_OVER_FROM))
    applied = limited_step(due, before_slide, RULES_2024)
    return _rate(before_slide * applied), np.where(years >= CARRY_OVER_FROM, _rate(due / applied), 0.0)


def _full_amount(factor: float) -> float:
    return float(_rounded(_published().full_basic_pension * factor, -2))


def _rate(factor: Numbers) -> Floats:
    """The rate that `factor` stands for, to three decimals. Adding 0.0 turns −0.0 into 0.0."""
    return np.round(_rounded(factor, 3) - 1, 3) + 0.0


def _rounded(value: Numbers, places: int) -> Floats:
    """`value` rounded with halves going up (四捨五入), even where the binary fraction falls just short."""
    return np.asarray(np.round(np.floor(value * 10.0**places + 0.5 + 1e-9) / 10.0**places, places))
