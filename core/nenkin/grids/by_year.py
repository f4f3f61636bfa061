"""Tables with a row for each fiscal year, or for each year and age, as people type them."""

import re
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError, NenkinError, at, quoted
from nenkin.grids.cells import Cell, is_blank
from nenkin.grids.dates import find_date
from nenkin.grids.headed import Headed
from nenkin.grids.values import find_number, tidy, to_number
from nenkin.language import Text

Check = Callable[[str, Floats], object]

FIRST_YEAR, LAST_YEAR = 1900, 2500
"""The fiscal years that any table or setting may name."""
_OLDEST = 120
YEAR_HEADERS = ("年度", "年", "西暦", "年度(西暦)", "fiscal_year", "fy")
PENSIONER_AGE_HEADERS = ("年齢", "受給者年齢")
_WESTERN_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")
_OPEN_AGE = re.compile(r"以上|以下|[~〜+]")


def to_year(cell: Cell) -> int:
    """2005, FY2005, 2005年度, 平成17年度, H17 or 平成17(2005)."""
    if isinstance(cell, str) and len(cell) < 40 and find_number(cell) is None:
        text = tidy(cell).removesuffix("度").removesuffix("年").strip()
        if (
            len(western := _WESTERN_YEAR.findall(text)) == 1
            and sum(map(str.isdigit, text)) <= 7
            and not find_date(text)
        ):
            cell = float(western[0])
        elif in_that_year := find_date(f"{text}年12月1日"):
            return in_that_year.year
        else:
            raise InputError(f"{quoted(cell)} is not a year.", f"{quoted(cell)} は年度として読み取れません。")
    return int(checks.whole("year", to_number(cell), FIRST_YEAR, LAST_YEAR))


def find_year(cell: Cell) -> int | None:
    try:
        return to_year(cell)
    except NenkinError:
        return None


def _to_age(cell: Cell) -> int:
    age = to_number(_OPEN_AGE.sub("", tidy(cell)) if isinstance(cell, str) else cell)
    return int(checks.whole("age", age, 0, _OLDEST))


class Yearly:
    """A headed table with a `year` column and perhaps an `age` column. Rows may be in any order."""

    def __init__(self, table: Headed) -> None:
        self.table = table
        self.row_years = np.array(_remembering(table, "year", to_year))
        self.years: NDArray[np.int64] = np.unique(self.row_years)
        self.row_ages = np.array(_remembering(table, "age", _to_age, -1)) if "age" in table else None
        seen: dict[tuple[int, int], int] = {}
        for index, year in enumerate(self.row_years.tolist()):
            key = (year, -1 if self.row_ages is None else int(self.row_ages[index]))
            if seen.setdefault(key, index) != index:
                other = table.row_numbers[seen[key]]
                raise self._refusal(index, "year", f"this repeats row {other}.", f"{other}行目と重複しています。")

    def cells(self, key: str, check: Check | None = None) -> Floats:
        """A column's numbers by row, with NaN for an empty cell. `check` is one of `nenkin.checks`."""
        values = self.table.numbers(key, blank=np.nan)
        if check is None:
            return values
        given = np.flatnonzero(~np.isnan(values))
        try:
            check(key, values[given])
        except NenkinError:
            for index in given.tolist():  # Again, one by one, to name the row.
                try:
                    check(key, values[index])
                except NenkinError as error:
                    raise at(self.table.place(index, key), error) from None
        return values

    def by_year(self, key: str, years: NDArray[np.int64], check: Check | None = None) -> Floats:
        """A figure of each of `years`, or NaN. It stands on any of the year's rows, or alike on several."""
        values, found = self.cells(key, check), dict.fromkeys(years.tolist(), np.nan)
        for index in np.flatnonzero(~np.isnan(values)).tolist():
            year = int(self.row_years[index])
            if year in found and not np.isnan(found[year]) and found[year] != values[index]:
                raise self._refusal(
                    index,
                    key,
                    f"FY{year} already has another value; this is one figure for the whole year.",
                    f"{year}年度にはすでに別の値があります。この列には年度ごとに1つの値を入力してください。",
                )
            found[year] = values[index]
        return np.array([found[year] for year in years.tolist()])

    def complete(self, key: str, years: NDArray[np.int64], check: Check | None = None) -> Floats:
        """As `by_year`, but each year after the first, the opening year, must have its figure."""
        values = self.by_year(key, years, check)
        self._require_years(key, years[1:], ~np.isnan(values[1:]))
        return np.nan_to_num(values)

    def by_age(self, key: str, years: NDArray[np.int64], check: Check | None = None) -> Floats:
        """A table of `years` by `ages`, with NaN where no figure is given. Each later year must have at least one."""
        assert self.row_ages is not None
        values = self.cells(key, check)
        given = ~np.isnan(values) & np.isin(self.row_years, years)
        if (ageless := given & (self.row_ages < 0)).any():
            raise self._refusal(int(ageless.argmax()), "age", "the age is empty.", "年齢が入力されていません。")
        if (empty := np.isnan(values) & (self.row_ages >= 0) & np.isin(self.row_years, years[1:])).any():
            raise self._refusal(
                int(empty.argmax()),
                key,
                "the cell is empty; write 0 for none.",
                "セルが空です。ない場合は 0 を入力してください。",
            )
        table = np.full((len(years), len(self.ages)), np.nan)
        table[self.row_years[given] - years[0], self.row_ages[given] - self.ages[0]] = values[given]
        self._require_years(key, years[1:], ~np.isnan(table[1:]).all(axis=1))
        return table

    @property
    def ages(self) -> NDArray[np.int64]:
        """Every age from the youngest in the table to the oldest."""
        assert self.row_ages is not None
        return np.arange(self.row_ages[self.row_ages >= 0].min(initial=_OLDEST), self.row_ages.max(initial=0) + 1)

    def _require_years(self, key: str, years: NDArray[np.int64], given: NDArray[np.bool_] | np.bool_) -> None:
        if not np.all(given):
            year, title = years[np.argmin(given)], self.table.title(key)
            raise InputError(
                f'the column "{title}" has no figure for FY{year}. Every year needs one, even if it is 0.',
                f"「{title}」列に{year}年度の値がありません。0 の場合も含め、すべての年度に入力してください。",
            )

    def _refusal(self, index: int, key: str, en: str, ja: str) -> NenkinError:
        return at(self.table.place(index, key), InputError.of(Text(en, ja)))


def _remembering(table: Headed, key: str, convert: Callable[[Cell], int], blank: int | None = None) -> list[int]:
    """A column in which the same few values come thousands of times."""
    known: dict[tuple[type, Cell], int] = {}

    def read(cell: Cell) -> int:
        if (type(cell), cell) not in known:
            known[type(cell), cell] = blank if blank is not None and is_blank(cell) else convert(cell)
        return known[type(cell), cell]

    return table.read(key, read)
