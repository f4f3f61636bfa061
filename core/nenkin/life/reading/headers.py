"""What the words above a column of a life table say: its kind, its sex, its year and its unit."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from nenkin.grids.by_age import AGE_HEADERS
from nenkin.grids.by_year import find_year
from nenkin.grids.cells import Cell
from nenkin.grids.headed import without_brackets
from nenkin.grids.units import rate_base
from nenkin.grids.values import tidy
from nenkin.life.sexes import SEXES
from nenkin.words import Choices

USUAL_HEADERS = Choices(
    "column",
    {
        "age": ("年齢", *AGE_HEADERS, "exact age"),
        "qx": (
            *("死亡率", "q", "nqx", "死亡率qx", "死亡率nqx", "予定死亡率", "基準死亡率", "死亡確率"),
            *("death rate", "mortality rate", "mortality", "death probability"),
        ),
        "lx": ("生存数", "l", "生存数lx", "生存者数", "残存数", "survivors", "number of survivors"),
    },
)
_AGE = re.compile(
    r"(?:(?:issue|entry|attained|select|ultimate|att\.?|single|integer) )?ages?(?: (?:group|interval|band|at \w+"
    r"|in years))?"
    r"|(?:加入|契約|到達|選択)?年[齢令](?:階級|区分|各歳)?x?|x歳|\[x\]|x ?\+ ?\d+|y"
)
_CENTRAL = re.compile(r"\bn?m ?\(?[xy]\b|^m$|central (?:death|mortality|rate)|中央死亡率")
_EXPECTATION = re.compile(r"^[e̊ė°o ]{1,3}\(?[xy]\)?$|expect|life ?exp|余命|寿命")
_OTHER = re.compile(
    r"^n?(?:[acdnprst]|mu|μ) ?\(?[xy]\)?$|^nl ?x$|\bdeaths\b(?! per)|number dying|person.?years|force|exposure"
    r"|^population"
    r"|improve|factor|\bscale\b|error|lower|upper|\bci\b|\bcode\b|withdraw|lapse|surviv\w+ (?:prob|rate)"
    r"|prob\w* of surv"
    r"|死亡者?数|定常|死力|生存[確]?率|^人口$|改善|係数|乗率|誤差|コード|脱退|退職"
)
_DEATH_RATES = re.compile(r"(?<![a-z])n?q ?\(?[xy](?![a-z])|^q\b|\bdeath|\bmort|\bdying\b|死亡確?率")
_SURVIVORS = re.compile(r"(?<![a-z])l ?\(?[xy](?![a-z])|surviv|\blives\b|\bliving\b|\balive\b|生存者?数|残存数")
_PERSON_YEARS = re.compile(r"L(?:\(?x\)?)?")
# The Human Mortality Database's files of "death rates" by single year hold central rates.
_CENTRAL_TITLE = re.compile(r"central (?:death|mortality) rate|中央死亡率|(?:death rates|死亡率).{0,12}\b1x\d")
_OTHER_TITLE = re.compile(
    r"improvement|\bscale\b|factor|expectation|expectanc|exposure(?! draft)|remarriage|lapse|withdrawal|turnover"
    r"|改善|余命|係数|乗率|脱退率|退職率"
)
_MORTALITY_TITLE = re.compile(r"mortality|life table|death|生命表|死亡")
_FEMALE = re.compile(r"女|\b(?:females?|wom[ae]n|girls)\b|^(?:[a-z]+ )?f$|\(f\)|^[qlme] ?\(?y\)?$")
_MALE = re.compile(r"男|\b(?:males?|m[ae]n|boys)\b|^(?:[a-z]+ )?m$|\(m\)")
_BOTH = re.compile(r"^(?:total|both(?: sexes)?|all|persons|unisex|総数|合?計)$")
_PERIOD = re.compile(r"(?<![\d.,])((?:1[89]|2[01])\d\d)(?: ?[-–~〜/] ?(\d{4}|\d\d))?(?![\d,]*\d)")
_ERA_YEAR = re.compile(r"(?:明治|大正|昭和|平成|令和) ?(?:元|\d\d?)")


class ColumnKind(NamedTuple):
    """What a column holds: qx, lx, mx, ex or other. Of several for one table, the lowest `rank` is read."""

    kind: str
    rank: int


PERSON_YEARS_RANK = 4
UNNAMED_RANK = 6
"""The rank of a column that can be placed only by its figures."""


def is_age_header(cell: Cell) -> bool:
    if not isinstance(cell, str) or len(cell) > 60:
        return False
    return _usual(cell) == "age" or any(_AGE.fullmatch(_plain(text)) for text in (cell, without_brackets(cell)))


def measure_in(words: Iterable[str]) -> ColumnKind | None:
    """The first of the words that is understood decides, since those above it may be titles."""
    return next(filter(None, map(_measure, words)), None)


def _measure(word: str) -> ColumnKind | None:
    plain, usual = _plain(word), _usual(word)
    if _CENTRAL.search(plain) and word != "M":  # Alone, m is the central rate and M is for men.
        return ColumnKind("mx", 5)
    if usual == "qx":
        return ColumnKind("qx", 0)
    if usual == "lx":
        # Headers are matched in any case, but beside lx, Lx is the stationary population (定常人口).
        return ColumnKind("lx", PERSON_YEARS_RANK if _PERSON_YEARS.fullmatch(word) else 1)
    for kind, rank, pattern in (
        ("ex", 9, _EXPECTATION),
        ("other", 9, _OTHER),
        ("qx", 2, _DEATH_RATES),
        ("lx", 3, _SURVIVORS),
    ):
        if pattern.search(plain):
            return ColumnKind(kind, rank)
    return None


def kind_in_titles(titles: Iterable[str]) -> str | None:
    """mx, other, or mortality for a title that speaks of a life table and no more."""
    plain = " ".join(map(_plain, titles))
    kinds = (("mx", _CENTRAL_TITLE), ("other", _OTHER_TITLE), ("mortality", _MORTALITY_TITLE))
    return next((kind for kind, pattern in kinds if pattern.search(plain)), None)


def sex_in(words: Iterable[str]) -> str | None:
    """male, female or both, from the first of the words that names any."""
    for plain in (_plain(word) for word in words if word != "m"):
        sexes = [sex for sex, pattern in (("male", _MALE), ("female", _FEMALE)) if pattern.search(plain)]
        if sexes or _BOTH.match(plain):
            return sexes[0] if len(sexes) == 1 else "both"
    return None


def is_only_a_sex(word: str) -> bool:
    plain = _plain(without_brackets(word) or word.strip("()"))
    return bool(SEXES.find(plain) or SEXES.find(plain.removesuffix("s")) or plain in ("men", "women"))


def period_in(words: Iterable[str]) -> str | None:
    """A year such as 2020 or 令和2年, or a span such as 2017-2019, in Western years."""
    for word in words:
        if found := _PERIOD.search(word):
            return f"{found[1]}-{found[1][: 4 - len(found[2])]}{found[2]}" if found[2] else found[1]
        if (era := _ERA_YEAR.search(word)) and (year := find_year(era[0])):
            return str(year)
    return None


def base_in_titles(titles: Iterable[str]) -> int | None:
    """A title may speak of 95% limits or an 80% blend, so % counts only where it stands as a unit."""
    return next(filter(None, (rate_base(re.sub(r"\d ?(?:%|per ?cent)", "", title)) for title in titles)), None)


def _usual(word: str) -> str | None:
    return USUAL_HEADERS.find(word) or USUAL_HEADERS.find(without_brackets(word))


def _plain(word: str) -> str:
    """DeathProb and death_prob as death prob."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[a-z])(?=[A-Z][a-z]{2})|_", " ", tidy(word))
    spaced = re.sub(r"(?<=[^\x00-\x7f])\s+(?=[^\x00-\x7f])", "", spaced)
    return " ".join(spaced.lower().split())
