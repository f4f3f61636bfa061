"""What a user may say about a life table: which one of a file is meant, how it is written, and how to change it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any, Self

import numpy as np

from nenkin import checks
from nenkin.errors import InputError, given_twice, located, quoted
from nenkin.grids.by_year import to_year
from nenkin.grids.cells import CellError, Grid, cell_text, is_blank
from nenkin.grids.codes import to_names
from nenkin.grids.sheets import Loader, no_files, only_sheet
from nenkin.grids.toml_tables import toml_grid
from nenkin.grids.units import rate_base
from nenkin.grids.values import find_number, to_number, to_truth
from nenkin.language import Text
from nenkin.life.reading.frames import frame_grid
from nenkin.life.reading.headers import period_in
from nenkin.life.sexes import SEXES
from nenkin.life.tables import OLDEST_AGE
from nenkin.words import Choices

TABLE_SETTINGS = Choices(
    "table setting",
    {
        "sheet": ("シート",),
        "column": ("列",),
        "age_column": ("年齢の列",),
        "sex": ("性別",),
        "year": ("年次", "年"),
        "kind": ("種類",),
        "per": ("単位",),
        "select": ("選択",),
        "select_rows": ("選択表の行",),
        "extend": ("延長",),
        "age_shift": ("年齢補正",),
        "multiplier": ("乗率",),
        "improvement": ("改善率",),
        "base_year": ("基準年",),
        "projection_year": ("推計年",),
        "birth_year": ("生年",),
        "strict": ("厳格モード",),
        "confirmed": ("確認済み事項",),
    },
)
OF_A_FILE = ("sheet", "column", "age_column", "sex", "year", "kind", "per", "select_rows")
"""The settings that mean nothing for a built-in table."""
COLUMN_KINDS = Choices("kind", {"qx": ("死亡率",), "lx": ("生存数",), "mx": ("中央死亡率",)})
SELECT_ROWS = Choices("select_rows", {"entry_age": ("加入年齢", "issue_age"), "attained_age": ("到達年齢",)})
_SELECTIONS = Choices("select", {"new": ("新規",), "ultimate": ("終局",)})
_TABLE_SEXES = Choices("sex", {"both": ("男女計", "total")} | {sex: SEXES.spellings(sex) for sex in SEXES})
_MOST_SHIFT = 30


@dataclass(frozen=True)
class TableSettings:
    """Make them with `of`. docs/life-tables.md explains each."""

    sheet: str | None = None
    column: str | None = None
    age_column: str | None = None
    sex: str | None = None
    year: str | None = None
    kind: str | None = None
    per: int | None = None
    select: str | int | None = None
    select_rows: str | None = None
    extend: bool | None = None
    age_shift: int = 0
    multiplier: float = 1.0
    improvement: float | Grid | None = None
    base_year: int | None = None
    projection_year: int | None = None
    birth_year: int | None = None
    strict: bool = False
    confirmed: tuple[str, ...] = ()

    @classmethod
    def of(cls, given: Mapping[str, Any], load: Loader = no_files) -> Self:
        """From keys in either language, and values as cells hold them. An empty value keeps the default.

        An improvement scale may be the name of a file that `load` reads.
        """
        values: dict[str, Any] = {}
        for spelling, value in given.items():
            if (key := TABLE_SETTINGS.parse(spelling)) in values:
                raise given_twice(key)
            value = value.item() if isinstance(value, np.generic) else value
            if isinstance(value, CellError):
                raise InputError(f"{key} holds {value}.", f"{key} がエラー値 {value} です。")
            if not is_blank(value):
                with located(Text.same(key)):
                    values[key] = _scale(value, load) if key == "improvement" else _READERS[key](value)
        return cls(**values)

    def __post_init__(self) -> None:
        if self.improvement is None and (self.base_year or self.projection_year or self.birth_year):
            raise InputError(
                "base_year, projection_year and birth_year apply only to an improvement scale.",
                "base_year、projection_year、birth_year は、improvement（改善率）とともに指定してください。",
            )
        if self.improvement is not None and self.base_year is None:
            raise InputError(
                "improvement needs base_year, the year that the table's own rates are for.",
                "improvement（改善率）には、生命表の死亡率の基準年 base_year が必要です。",
            )
        if self.projection_year and self.birth_year:
            raise InputError(
                "give projection_year for a period table or birth_year for a generation, not both.",
                "projection_year（期間生命表）と birth_year（世代生命表）は、どちらか一方を指定してください。",
            )


def _period(value: Any) -> str:
    if period := period_in([cell_text(value)[:40]]):
        return period
    raise InputError(
        f"{quoted(value)} is not a year such as 2020, or a span such as 2017-2019.",
        f"{quoted(value)} は、2020 や 2017-2019 のような年次として読み取れません。",
    )


def _scale(value: Any, load: Loader) -> float | Grid:
    if isinstance(value, str | PurePath) and (sheets := load(str(value), None)):
        return only_sheet(sheets)
    return frame_grid(value) if hasattr(value, "columns") else toml_grid(value, "age") or to_number(value)


def _select(value: Any) -> str | int:
    age = find_number(value)
    return _SELECTIONS.parse(value) if age is None else int(checks.whole("the age at selection", age, 0, OLDEST_AGE))


def _number(name: str, low: float, high: float) -> Callable[[Any], int]:
    return lambda value: int(checks.whole(name, to_number(value), low, high))


_READERS: dict[str, Callable[[Any], Any]] = {
    "sheet": cell_text,
    "column": cell_text,
    "age_column": cell_text,
    "sex": _TABLE_SEXES.parse,
    "year": _period,
    "kind": COLUMN_KINDS.parse,
    "per": lambda value: rate_base(cell_text(value)) or _number("the base", 1, 1e9)(value),
    "select": _select,
    "select_rows": SELECT_ROWS.parse,
    "extend": to_truth,
    "age_shift": _number("the shift", -_MOST_SHIFT, _MOST_SHIFT),
    "multiplier": lambda value: float(checks.between("the multiplier", to_number(value), 0, 10)),
    "base_year": to_year,
    "projection_year": to_year,
    "birth_year": to_year,
    "strict": to_truth,
    "confirmed": to_names,
}
