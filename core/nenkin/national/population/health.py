"""Insured persons from snapshots of health insurance.

The method is that of Yamamoto and Noguchi, 保険数理モデルを用いた年金制度改革案の提示, section 3.1.2.
Members of the employer schemes are the employees; their dependants follow from them; the rest are in category 1.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError
from nenkin.language import Text
from nenkin.life.sexes import SEXES
from nenkin.national.population.projection import Population
from nenkin.results import Column, ResultTable

BAND = 5
"""Years in an age band, and between snapshots."""
BAND_AGES = np.arange(0, 115, BAND)
INSURED_AGES = np.arange(15, 70)
ENTRY_AGE = 30
"""Below this age members keep their share of the population, as a smoothed survival ratio cannot follow entry."""
SPOUSE_AGE_GAP = 15
"""A dependant of the other sex whose band is within this many years of the member's counts as a spouse."""
_BAND_OF_AGE = np.arange(115) // BAND
_IS_20_TO_59 = (BAND_AGES >= 20) & (BAND_AGES < 60)
_SCHEME, _SEX, _AGE = Text("Scheme", "制度"), Text("Sex", "性別"), Text("Age", "年齢")


@dataclass(frozen=True, eq=False)
class Snapshots:
    """Members of the employer schemes as [year, scheme, sex, band], in `years` that are five apart.

    `category1` is the last year's actual count, as [sex, band], to which the residual is calibrated.
    """

    years: tuple[int, ...]
    schemes: tuple[str, ...]
    members: Floats
    category1: Floats | None = None

    def __post_init__(self) -> None:
        if len(self.years) < 2 or (np.diff(self.years) != BAND).any():
            listed = ", ".join(map(str, self.years))
            raise InputError(
                f"The snapshots are of {listed}; at least two are needed, five years apart.",
                f"被保険者数の年次が {listed} です。5年おきの2時点以上が必要です。",
            )
        given = self.members.sum(axis=(2, 3)) > 0
        if not given.all():
            year, scheme = np.argwhere(~given)[0]
            raise InputError(
                f"{self.schemes[scheme]} has no members in {self.years[year]}.",
                f"{self.schemes[scheme]} の{self.years[year]}年の被保険者数がありません。",
            )


def survival_ratios(snapshots: Snapshots) -> Floats:
    """Next year's members a year older over this year's (残存確率), as [scheme, sex, band]: the paper's footnote 8.

    Each band is smoothed with its neighbours, and the growth of the whole scheme is taken out.
    """
    shares = snapshots.members / snapshots.members.sum(axis=(2, 3), keepdims=True)
    padded = np.pad(shares, [(0, 0), (0, 0), (0, 0), (1, 2)])
    younger, own, older = padded[..., :-2], padded[..., 1:-1], padded[..., 2:]
    smoothed = younger + own + older
    # Each cohort in the next snapshot, where it is one band older, over the same cohort in this one.
    five_yearly = _ratio(smoothed[1:, ..., 1:], smoothed[:-1, ..., :-1])
    return np.asarray(five_yearly.mean(axis=0) ** (1 / BAND))


def dependant_ratios(snapshots: Snapshots, dependants: Floats) -> Floats:
    """d(k, s) (扶養率): the last year's `dependants` a member, both as [scheme, member's sex and band, sex, band]."""
    members = snapshots.members[-1][..., None, None]
    if (orphans := np.argwhere((dependants > 0) & (members == 0))).size:
        scheme, sex, band, _dependants_sex, _dependants_band = orphans[0]
        name, age, word = snapshots.schemes[scheme], BAND_AGES[band], SEXES.label(list(SEXES)[sex])
        raise InputError(
            f"{name} has dependants of {word.en} members aged {age}, but no such members.",
            f"{name} に{age}歳階級の{word.ja}の被保険者がいませんが、その被扶養者がいます。",
        )
    ratios = _ratio(dependants, members)
    # A scheme whose dependants are not surveyed, as the mutual-aid ones are not, is taken to be like the first that is.
    surveyed = dependants.reshape(len(ratios), -1).any(axis=1)
    ratios[~surveyed] = ratios[surveyed.argmax()]
    return ratios


def insured_table(
    snapshots: Snapshots, dependants: Floats, population: Population, year: ArrayLike | None = None
) -> ResultTable:
    """Persons in each category by year, sex and age 15-69. By default, every fifth year from the last snapshot."""
    start, end = snapshots.years[-1], int(population.years[-1])
    checks.whole("the last snapshot's year", start, population.years[0], end)
    shown = np.unique(checks.whole("year", range(start, end + 1, BAND) if year is None else year, start, end))
    persons = population.persons[:, start - population.years[0] :].transpose(1, 0, 2)
    members = _project_members(snapshots, persons)
    ratios = dependant_ratios(snapshots, dependants)
    other_sex, near = 1 - np.eye(2), np.abs(BAND_AGES[:, None] - BAND_AGES) <= SPOUSE_AGE_GAP
    spouse_ratios = ratios * other_sex[:, None, :, None] * near[:, None, :] * _IS_20_TO_59
    supported, spouses = (np.tensordot(_in_bands(members), each, axes=3) for each in (ratios, spouse_ratios))

    # Where the categories would outnumber the population, the later ones give way (the paper's footnote 13).
    employees = members.sum(axis=1)
    category3 = np.minimum(_in_ages(spouses, np.maximum(persons - employees, 0)), np.maximum(persons - employees, 0))
    room = np.maximum(persons - employees - category3, 0)
    category1 = room * _IS_20_TO_59[_BAND_OF_AGE]
    if snapshots.category1 is not None:
        residual = np.maximum(_in_bands(persons - employees) - supported, 0)
        # Where the residual starts at nothing, no factor can scale it, so the band keeps its share of the population.
        basis = np.where(residual[0] > 0, residual, _in_bands(persons))
        category1 = np.minimum(_in_ages(basis * _ratio(snapshots.category1, basis[0]), room), room)

    def column(counts: Floats) -> Floats:
        return counts[shown - start][:, :, INSURED_AGES].ravel()

    years, sex, age = zip(*product(shown.tolist(), map(SEXES.label, SEXES), INSURED_AGES.tolist()), strict=True)
    return ResultTable(
        Column("year", Text("Year", "年度"), years),
        Column("sex", _SEX, sex),
        Column("age", _AGE, age),
        Column("category1", Text("Category 1", "第1号"), column(category1)),
        Column("employees", Text("Employees", "厚生年金"), column(employees)),
        Column("category3", Text("Category 3", "第3号"), column(category3)),
    )


def survival_table(snapshots: Snapshots) -> ResultTable:
    """The yearly survival ratio of each scheme, sex and band that has members."""
    scheme, sex, band = rows = np.nonzero(snapshots.members[-1])
    return ResultTable(
        Column("scheme", _SCHEME, [snapshots.schemes[index] for index in scheme]),
        Column("sex", _SEX, _sexes(sex)),
        Column("age", _AGE, BAND_AGES[band]),
        Column("survival_ratio", Text("Survival ratio", "残存確率"), survival_ratios(snapshots)[rows]),
    )


def dependant_table(snapshots: Snapshots, dependants: Floats) -> ResultTable:
    """The dependants matrices, with a row for each ratio that is not zero."""
    ratios = dependant_ratios(snapshots, dependants)
    scheme, member_sex, member_band, sex, band = rows = np.nonzero(ratios)
    return ResultTable(
        Column("scheme", _SCHEME, [snapshots.schemes[index] for index in scheme]),
        Column("member_sex", Text("Member's sex", "被保険者の性別"), _sexes(member_sex)),
        Column("member_age", Text("Member's age", "被保険者の年齢"), BAND_AGES[member_band]),
        Column("sex", _SEX, _sexes(sex)),
        Column("age", _AGE, BAND_AGES[band]),
        Column("dependant_ratio", Text("Dependants a member", "扶養率"), ratios[rows]),
    )


def _project_members(snapshots: Snapshots, persons: Floats) -> Floats:
    """Members as [year, scheme, sex, age], from the population as [year, sex, age]."""
    survival = survival_ratios(snapshots)[..., _BAND_OF_AGE]
    members = np.empty((len(persons), *survival.shape))
    members[0] = _in_ages(snapshots.members[-1], persons[0])
    covered = members[0].sum() / persons[0, :, INSURED_AGES].sum()
    if not 0.05 < covered < 1:
        raise InputError(
            f"The members come to {covered:.1%} of the population aged 15-69. Are they in persons, for all of Japan?",
            f"被保険者数が15～69歳人口の{covered:.1%}になります。全国の人数（単位：人）か確認してください。",
        )
    young_shares = _ratio(members[0], persons[0])[..., :ENTRY_AGE]
    for year in range(1, len(persons)):
        members[year, ..., 1:] = members[year - 1, ..., :-1] * survival[..., :-1]
        members[year, ..., :ENTRY_AGE] = young_shares * persons[year, :, :ENTRY_AGE]
        members[year] *= np.minimum(_ratio(persons[year], members[year].sum(axis=0)), 1)
    return members


def _in_bands(by_age: Floats) -> Floats:
    return np.asarray(np.add.reduceat(by_age, BAND_AGES, axis=-1))


def _in_ages(by_band: Floats, weights: Floats) -> Floats:
    """Each band spread over its ages in proportion to `weights`."""
    return _ratio(by_band, _in_bands(weights))[..., _BAND_OF_AGE] * weights


def _ratio(above: Floats, below: Floats) -> Floats:
    """`above` over `below`, or 0 where `below` is not positive."""
    return above / np.where(below > 0, below, np.inf)


def _sexes(indices: NDArray[np.intp]) -> list[Text]:
    return [SEXES.label(list(SEXES)[index]) for index in indices]
