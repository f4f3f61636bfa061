"""What the words above a column of a life table say: its kind, its sex, its year and its unit."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from nenkin.grids.by_age import AGE_HEADERS
from nenkin.grids.by_year import find_year
from nenkin.grids.cells import Cell
from nenkin.grids.headed import without_brackets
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
_ATTAINED_AGE = re.compile(r"(?:attained|att\.?|ultimate) age|到達年齢")
_ENTRY_AGE = re.compile(
    r"(?:issue|entry|select) age|age at (?:issue|entry|selection)|(?:加入|契約|選択)時?年齢|\[x\]|age \[x\]"
)
_LIKELY_AGE = re.compile(
    r"(?:\w+ )?ages?(?:[ /\\](?!specific)\w+){0,3}|.{0,6}年[齢令](?:階級|区分|各歳|x|[/\\].+)?|x?歳|alter|âge|edad"
    r"|età|leeftijd"
)
_DERIVED_AGE = re.compile(r"x ?[-+] ?\d+|y")
_CENTRAL = re.compile(r"\bn?m ?\(?[xy]\b|central (?:death|mortality|rate)|中央死亡率")
_CONVERTED = re.compile(r"\bq ?\(?x|from|derived|converted|換算|変換|算出")
_EXPECTATION = re.compile(r"^[e̊ė°o ]{1,3}\(?[xy]\)?$|expect|life ?exp|余命|寿命")
_DEATH_RATES = re.compile(
    r"(?<![a-z])n?q ?\(?[xy](?![a-z])|^q\b|\bdeaths? (?:rate|prob|per)|of (?:death\b|dying)|\bmort|死亡(?:確|脱退)?率"
)
_SURVIVORS = re.compile(
    r"(?<![a-z])l ?\(?[xy](?![a-z])|survivors|surviving|\blives\b|\bliving\b|\balive\b|生存者?数|残存数"
)
# These make something else of death rates or survivors: 5qx, 1-qx, lx*v^x, mortality improvement.
_DERIVED = re.compile(
    r"(?<![\d^,])(?:[2-9]|[1-9]\d) ?(?:q|(?:年|-?years?)(?!度|以|目|$))|^1 ?- ?q|v\^|[*×] ?v|m\.e\.|improvement"
    r"|force|ratio\b|factor"
    r"|error"
    r"|lower|upper|\bci\b|cumul|monthly|person.?years|改善率|累積|月次|月間|誤差|比$|係数|乗率"
)
_OTHER = re.compile(
    r"^n?(?:[acdnprst]|mu|μ) ?\(?[xy]\)?$|^nl ?x$|^[cdns]$|\bdeaths?\b|number dying|exposure|^population|improve"
    r"|\bscale\b"
    r"|\bcode\b|withdraw|lapse|surviv(?:al|e)|retirement|incidence|salary|marri|interest|benefit|pension\b|premium|index"
    r"|死力|人口|コード|.[率数額]$"
)
_PERSON_YEARS = re.compile(r"L(?:\(?x\)?)?")
# The Human Mortality Database's files of "death rates" by single year hold central rates.
_CENTRAL_TITLE = re.compile(r"central (?:death|mortality) rate|中央死亡率|(?:death rates|死亡率).{0,12}\b1[x×]\d")
_OTHER_TITLE = re.compile(
    r"improvement|\bscale\b|factor|expectation|expectanc|exposure(?! draft)|remarriage|lapse|withdrawal|turnover"
    r"|commutation|person.?years|改善|余命|係数|乗率|脱退率|退職率|基数|定常人口"
)
_RATES_TITLE = re.compile(r"死亡率(?!の?改善)|(?:death|mortality) rates")
_FEMALE = re.compile(r"女|\b(?:females?|wom[ae]n|girls)\b|^(?:[a-z]+ )?f$|\(f\)|^[qlme] ?\(?y\)?$")
_MALE = re.compile(r"男|\b(?:males?|m[ae]n|boys)\b|^(?:[a-z]+ )?m$|\(m\)")
_BOTH = re.compile(r"^(?:total|both(?: sexes)?|all|persons|unisex|総数|合?計)$")
_MORE_SEXES = ("men", "women", "男女計")
_PERIOD = re.compile(r"(?<![\d.,])((?:1[89]|2[01])\d\d)(?: ?[-–~〜/] ?(\d{4}|\d\d))?(?![\d,]*\d)")
_ERA_YEAR = re.compile(r"(?:明治|大正|昭和|平成|令和) ?(?:元|\d\d?)")


class ColumnKind(NamedTuple):
    """What a column holds: qx, lx, mx, ex or other. Of several for one table, the lowest `rank` is read."""

    kind: str
    rank: int


PERSON_YEARS_RANK = 4
UNNAMED_RANK = 6
"""The rank of a column that can be placed only by its figures."""


def age_header_rank(cell: Cell) -> int | None:
    """How plainly a header names the ages of a table, from 0; or None. Ages at entry come before attained ones."""
    if not isinstance(cell, str) or len(cell) > 60:
        return None
    plain, bare = _plain(cell), _plain(without_brackets(cell))
    if USUAL_HEADERS.find(cell) == "age" or (_usual(cell) == "age" and sex_in([cell])):
        return 0
    if _ENTRY_AGE.fullmatch(plain) or _ENTRY_AGE.fullmatch(bare):
        return 1
    if _usual(cell) == "age" or _ATTAINED_AGE.fullmatch(bare):
        return 2
    return 3 if _LIKELY_AGE.fullmatch(bare) else 4 if _DERIVED_AGE.fullmatch(plain) else None


def is_age_header(cell: Cell) -> bool:
    return age_header_rank(cell) is not None


def measure_in(words: Iterable[str]) -> ColumnKind | None:
    """The first of the words that is understood decides, since those above it may be titles."""
    return next(filter(None, map(_measure, words)), None)


def _measure(word: str) -> ColumnKind | None:
    plain, usual = _plain(word), _usual(word)
    if _CENTRAL.search(plain) and not _CONVERTED.search(plain):
        return ColumnKind("mx", 5)
    if usual == "qx":
        return ColumnKind("qx", 0)
    if usual == "lx":
        # Headers are matched in any case, but beside lx, Lx is the stationary population (定常人口).
        return ColumnKind("lx", PERSON_YEARS_RANK if _PERSON_YEARS.fullmatch(word) else 1)
    kinds = (("ex", 9, _EXPECTATION), ("other", 9, _DERIVED), ("qx", 2, _DEATH_RATES), ("lx", 3, _SURVIVORS))
    found = next((ColumnKind(kind, rank) for kind, rank, pattern in kinds if pattern.search(plain)), None)
    return found or (ColumnKind("other", 9) if _OTHER.search(plain) and plain != "総数" else None)


def says_central_rates(titles: Iterable[str]) -> bool:
    return any(_CENTRAL_TITLE.search(plain) and not _CONVERTED.search(plain) for plain in map(_plain, titles))


def title_of_something_else(titles: Iterable[str]) -> str | None:
    """A title that speaks of figures other than mortality, such as expectations or an improvement scale."""
    return next((title for title in titles if _OTHER_TITLE.search(_plain(title))), None)


def says_death_rates(title: str) -> bool:
    return bool(_RATES_TITLE.search(_plain(title)))


def sex_in(words: Iterable[str]) -> str | None:
    """male, female or both, from the first of the words that names any."""
    for plain in map(_plain, words):
        sexes = [sex for sex, pattern in (("male", _MALE), ("female", _FEMALE)) if pattern.search(plain)]
        if sexes or _BOTH.match(plain):
            return sexes[0] if len(sexes) == 1 else "both"
    return None


def is_only_a_sex(word: str) -> bool:
    plain = _plain(without_brackets(word) or word.strip("()"))
    return bool(SEXES.find(plain) or SEXES.find(plain.removesuffix("s")) or _BOTH.match(plain) or plain in _MORE_SEXES)


def is_only_a_year(word: str) -> bool:
    return len(word) < 12 and bool(
        re.fullmatch(r"(?:[≤<]=? ?|明治|大正|昭和|平成|令和)?[-–元\d ]+年?度?\+?", word) and period_in([word])
    )


def period_in(words: Iterable[str]) -> str | None:
    """A year such as 2020 or 令和2年, or a span such as 2017-2019, in Western years."""
    for word in words:
        if found := _PERIOD.search(word):
            return f"{found[1]}-{found[1][: 4 - len(found[2])]}{found[2]}" if found[2] else found[1]
        if (era := _ERA_YEAR.search(word)) and (year := find_year(era[0])):
            return str(year)
    return None


def _usual(word: str) -> str | None:
    return USUAL_HEADERS.find(word) or USUAL_HEADERS.find(without_brackets(word))


def _plain(word: str) -> str:
    """DeathProb and death_prob as death prob."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[a-z])(?=[A-Z][a-z]{2})|_", " ", tidy(word))
    spaced = re.sub(r"(?<=[^\x00-\x7f])\s+(?=[^\x00-\x7f])", "", spaced)
    return " ".join(spaced.lower().split())
