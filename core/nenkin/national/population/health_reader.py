"""Snapshots of health insurance: members and dependants by sex and five-year age band, one count a row."""

from collections.abc import Hashable, Iterable
from typing import TypeVar

import numpy as np

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError, at, quoted
from nenkin.grids.by_age import AGE_HEADERS, find_span, to_age
from nenkin.grids.by_year import YEAR_HEADERS, to_year
from nenkin.grids.cells import Cell, Grid, is_blank
from nenkin.grids.headed import Headed, read_headed
from nenkin.grids.units import unit_size
from nenkin.grids.values import tidy, to_number
from nenkin.life.sexes import SEXES
from nenkin.national.population.health import BAND, BAND_AGES, Snapshots
from nenkin.words import fold

Key = TypeVar("Key", bound=Hashable)

MOST_SCHEMES = 20
_HEADERS = {
    "year": YEAR_HEADERS,
    "scheme": ("制度",),
    "sex": ("性別", "被扶養者の性別"),
    "age": (*AGE_HEADERS, "年齢階級", "被扶養者の年齢"),
    "member_sex": ("被保険者の性別", "member's sex"),
    "member_age": ("被保険者の年齢", "member's age"),
    "persons": ("人数", "被保険者数", "被扶養者数", "members", "dependants"),
}
_CATEGORY_1 = {"category1", "第1号", "第1号被保険者", "国民年金"}
_NOT_EMPLOYERS = {"国保", "国民健康保険", "nationalhealthinsurance", "nhi", "計", "合計", "総数", "total"}


def read_snapshots(grid: Grid) -> Snapshots:
    """Columns year, scheme, sex, age, persons. The scheme `category1` holds the actual count to calibrate to."""
    table = read_headed(grid, _HEADERS, ("year", "scheme", "sex", "age", "persons"))
    keys = zip(table.read("year", to_year), table.read("scheme", _to_scheme), *_groups(table), strict=True)
    counts = _counts(table, keys)
    years = sorted({key[0] for key in counts if key[1] != "category1"})
    schemes = list(dict.fromkeys(key[1] for key in counts if key[1] != "category1"))
    if len(schemes) > MOST_SCHEMES:
        raise InputError(
            f"there are more than {MOST_SCHEMES} schemes.", f"制度の数が上限の{MOST_SCHEMES}を超えています。"
        )
    members, category1 = np.zeros((len(years), len(schemes), 2, len(BAND_AGES))), np.zeros((2, len(BAND_AGES)))
    for index, ((year, scheme, sex, band), persons) in enumerate(counts.items()):
        if scheme != "category1":
            members[years.index(year), schemes.index(scheme), sex, band] = persons
        elif [year] == years[-1:]:
            category1[sex, band] = persons
        else:
            fault = InputError(
                "category 1 must be of the last snapshot's year.", "第1号は最新の年次の値を入力してください。"
            )
            raise at(table.place(index, "year"), fault)
    return Snapshots(tuple(years), tuple(schemes), members, category1 if category1.any() else None)


def read_dependants(grid: Grid, snapshots: Snapshots) -> Floats:
    """Columns scheme, member_sex, member_age, sex, age, persons, for the year of the last snapshot."""
    table = read_headed(grid, _HEADERS, ("scheme", "member_sex", "member_age", "sex", "age", "persons"))

    def scheme_number(cell: Cell) -> int:
        if (scheme := _to_scheme(cell)) not in snapshots.schemes:
            raise InputError(
                f"the snapshots have no scheme {quoted(cell)}.", f"制度 {quoted(cell)} の被保険者数がありません。"
            )
        return snapshots.schemes.index(scheme)

    keys = zip(table.read("scheme", scheme_number), *_groups(table, "member_"), *_groups(table), strict=True)
    dependants = np.zeros((*snapshots.members.shape[1:], 2, len(BAND_AGES)))
    for key, persons in _counts(table, keys).items():
        dependants[key] = persons
    return dependants


def _groups(table: Headed, prefix: str = "") -> tuple[list[int], list[int]]:
    sexes = table.read(f"{prefix}sex", lambda cell: list(SEXES).index(SEXES.parse(cell)))
    return sexes, table.read(f"{prefix}age", _to_band)


def _counts(table: Headed, keys: Iterable[Key]) -> dict[Key, float]:
    """Persons by key, in the order of the rows and in the unit that the header names."""
    unit = unit_size(table.title("persons"))
    persons = table.read("persons", lambda cell: float(checks.between("persons", to_number(cell), 0, 2e8)))
    rows: dict[Key, int] = {}
    for index, key in enumerate(keys):
        if rows.setdefault(key, index) != index:
            other = table.row_numbers[rows[key]]
            raise at(
                table.place(index, "age"), InputError(f"this repeats row {other}.", f"{other}行目と重複しています。")
            )
    return {key: persons[index] * unit for key, index in rows.items()}


def _to_scheme(cell: Cell) -> str:
    if is_blank(cell):
        raise InputError("the scheme is empty.", "制度が入力されていません。")
    name = tidy(cell) if isinstance(cell, str) else quoted(cell)
    if fold(name) in _NOT_EMPLOYERS:
        raise InputError(
            f"{quoted(name)} is not an employer scheme. Leave it out; to calibrate the rest, give rows for category1.",
            f"{quoted(name)} は被用者保険ではないため除いてください。残差の調整には「第1号」の行を使います。",
        )
    return "category1" if fold(name) in _CATEGORY_1 else name


def _to_band(cell: Cell) -> int:
    """15, "15-19", "15～19歳" or "85歳以上"."""
    span = find_span(cell)
    age = span[0] if span else to_age(cell)
    if age not in BAND_AGES or (span and span[1] != age + BAND - 1):
        raise InputError(
            f"{quoted(cell)} is not a five-year band such as 15-19, or its first age.",
            f"{quoted(cell)} は5歳階級（15～19 など）またはその最初の年齢ではありません。",
        )
    return int(age) // BAND
