"""The built-in life tables, by name."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError
from nenkin.life.tables import RADIX, LifeTable
from nenkin.words import Choices, fold

TABLES = Choices(
    "table",
    {
        "lecture": ("講義",),
        "sult": ("SOA標準生命表",),
        "jp-male": ("日本男性", "男性", "男"),
        "jp-female": ("日本女性", "女性", "女"),
    },
)
JAPAN_PERIOD_YEAR = 2024
JAPAN_YEARS = (2015, 2070)
BIRTH_YEARS = (1900, 2125)


@dataclass(frozen=True)
class Makeham:
    """The law μ(x) = A + B·c^x."""

    a: float
    b: float
    c: float
    first_age: int

    def force(self, age: Floats) -> Floats:
        return self.a + self.b * self.c**age

    def __call__(self, age: Floats) -> Floats:
        """Survivors out of RADIX at `first_age`."""
        ageing = self.b / np.log(self.c) * (self.c**age - self.c**self.first_age)
        return np.asarray(RADIX * np.exp(-self.a * (age - self.first_age) - ageing))


# Dickson, Hardy and Waters, Actuarial Mathematics for Life Contingent Risks: the Standard Ultimate Life Table.
STANDARD_ULTIMATE = Makeham(a=0.00022, b=2.7e-6, c=1.124, first_age=20)


def life_table(table: LifeTable | str, birth_year: int | None = None) -> LifeTable:
    """A built-in table by name, or one from rows of age and qx or lx, or a DataFrame. A LifeTable stays as it is.

    `jp-male` and `jp-female` are fits to the death rates of Japan's 2024 pension valuation, not statutory tables.
    They are period tables for 2024, or for the year in a name such as `jp-male-2040`. With `birth_year` they are
    generational (世代生命表): age x takes the rate of the year birth_year + x. So is a table with an
    improvement scale.
    """
    resolved = _of_a_generation(table, birth_year)
    if resolved.selected:
        raise InputError(
            "this calculation needs one rate for each age, but the table is a select one. "
            "Set the table's select to ultimate, or to the age at selection; in a cell, with MORTALITY_TABLE.",
            "この計算には年齢ごとに1つの死亡率が必要ですが、選択表が指定されています。"
            "生命表の select に ultimate（終局）か選択時の年齢を指定してください（セルでは MORTALITY_TABLE）。",
        )
    return resolved


def table_of_a_life(table: LifeTable | str, birth_year: int | None, age: float) -> LifeTable:
    """As `life_table`, but a select table gives the rates of one who has just been selected at `age`."""
    resolved = _of_a_generation(table, birth_year)
    return resolved.selected_at(age) if resolved.selected else resolved


def _of_a_generation(table: LifeTable | str, birth_year: int | None) -> LifeTable:
    if birth_year is not None:
        birth_year = int(checks.whole("birth_year", birth_year, *BIRTH_YEARS))
    if isinstance(table, str):
        return _named(table, birth_year)
    if isinstance(table, LifeTable):
        own = table
    else:
        from nenkin.life.rows import from_rows  # The reader is slow to load, and most calls do not need it.

        own = from_rows(table)
    if own.improvement is None:
        if birth_year is not None:
            raise _not_projected()
        return own
    if birth_year is None:
        raise InputError(
            "a table with an improvement scale needs birth_year, or projection_year among its settings.",
            "改善率のある生命表には、birth_year（生年）か、生命表の設定 projection_year（推計年）が必要です。",
        )
    return own.improved(birth_year=birth_year)


@lru_cache(maxsize=512)
def _named(given: str, birth_year: int | None) -> LifeTable:
    dated = re.fullmatch(r"(\D+)(\d{4})", fold(given))
    year = None
    if dated and TABLES.find(dated[1]) in ("jp-male", "jp-female"):
        given, year = dated[1], int(checks.whole("table year", int(dated[2]), *JAPAN_YEARS))
    name = TABLES.parse(given)
    if birth_year is not None and (year is not None or not name.startswith("jp-")):
        raise _not_projected()
    if name == "sult":
        return LifeTable.from_law(20, 130, STANDARD_ULTIMATE)
    if name == "lecture":
        # Inferred from the lecture's results: 2% leave at 30-59, 1% die at 60-79, and the last payment is at 80.
        return LifeTable.from_qx(30, [0.02] * 30 + [0.01] * 20 + [1.0], radix=10_000)
    return _japanese(name.removeprefix("jp-"), year or JAPAN_PERIOD_YEAR, birth_year)


def _japanese(sex: str, year: int, birth_year: int | None) -> LifeTable:
    from nenkin.life.japan import death_rates

    period = death_rates(sex, np.array([year]))[0]
    rates = period if birth_year is None else np.diagonal(death_rates(sex, birth_year + np.arange(len(period))))
    return replace(LifeTable.from_qx(0, rates), sex=sex)


def _not_projected() -> InputError:
    return InputError(
        "birth_year needs a projected table: jp-male or jp-female with no year in its name, "
        "or your own with an improvement scale.",
        "birth_year を指定できるのは、将来の死亡率をもつ生命表"
        "（年を付けない jp-male、jp-female、または改善率を指定した表）だけです。",
    )
