"""One column of figures by age in a published file: a table that the user may have meant."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from nenkin.errors import InputError, at, quoted
from nenkin.grids.by_age import find_age, find_span, with_data
from nenkin.grids.cells import Cell, is_no_value
from nenkin.grids.headed import FOOTNOTE, Headed
from nenkin.grids.units import is_unit, rate_base, rate_bases
from nenkin.grids.values import tidy
from nenkin.language import Text
from nenkin.life.reading.headers import ColumnKind, measure_in, period_in, sex_in

_PUBLISHED = re.compile(r"publish|releas|updated|modified|公表|発行|作成", re.IGNORECASE)
_UP_TO = re.compile(r"(?:≤|<=) ?(\d+)|(\d+)歳?以下")


@dataclass(frozen=True, eq=False)
class Selection:
    """The select part of a table (選択表): a column for each year since selection.

    Its rows are ages at selection if `by_entry_age`, and otherwise attained ages; None if the file does not show
    which. Where the ultimate column `shares_rows` with ages at selection, it is for the end of the select period.
    """

    durations: tuple[Headed, ...]
    by_entry_age: bool | None
    shares_rows: bool


@dataclass(frozen=True, eq=False)
class Candidate:
    """`table` has the columns age and value. In a select table they are those of its ultimate part.

    `words` are its own headers from the lowest up, then the sex or year that its rows share. `titles` serve several
    columns, and run from the nearest. `number` counts columns from 1. Those of one printed table have one `block`.
    """

    table: Headed
    words: tuple[str, ...]
    titles: tuple[str, ...]
    number: int
    sheet: str
    block: object
    selection: Selection | None = None
    base: int | None = None
    """What the file's own format says that the figures are to be divided by."""
    is_scaled: bool = False
    """Whether it says that they are scaled, without saying how."""
    fault: Text | None = None
    """Why it cannot be read as it stands."""
    not_mortality: str = ""
    """What the file declares the figures to be, if that is not mortality."""
    text_columns: tuple[str, ...] = ()

    @cached_property
    def measure(self) -> ColumnKind | None:
        return measure_in(self.words)

    @cached_property
    def sex(self) -> str | None:
        around = [sex_in([text]) for text in self._context]
        return (
            sex_in(self.words)
            or next((sex for sex in around if sex not in (None, "both")), None)
            or next(filter(None, around), None)
        )

    @cached_property
    def period(self) -> str | None:
        return period_in((*self.words, *self._context))

    @property
    def _context(self) -> list[str]:
        """Its titles and its sheet's name, without remarks such as ※女子は別シート or a date of publication."""
        parts = (part for text in (*self.titles, self.sheet) if not FOOTNOTE.match(text) for part in text.split("\t"))
        return [part for part in parts if not _PUBLISHED.search(part)]

    @cached_property
    def bases(self) -> tuple[int | None, list[int]]:
        """What its own header says that its rates are per, and what the words around it do."""
        own = [word for word in self.words if word == self.words[0] or is_unit(word) or _names_rates(word)]
        around = [base for text in (*self.words, *self.titles) if text not in own for base in rate_bases(text)]
        return self.base or next(filter(None, map(rate_base, own)), None), sorted(set(around))

    @property
    def name(self) -> str:
        return " / ".join(reversed(self.words))[-120:] or f"#{self.number}"

    def rows(self) -> Headed:
        """The rows that hold the table, with each age as a number or an open end."""
        if self.fault:
            raise InputError.of(self.fault)
        return by_single_age(self.table)


def _names_rates(word: str) -> bool:
    measure = measure_in([word])
    return measure is not None and measure.kind in ("qx", "mx") and len(rate_bases(word)) == 1


def age_in(cell: Cell) -> float | None:
    """The age at which a row starts: 65, 65歳, 98-99, 110+ or ≤ 20."""
    if (age := find_age(cell)) is not None:
        return age
    if span := find_span(cell):
        return span[0]
    up_to = _UP_TO.fullmatch(tidy(cell)) if isinstance(cell, str) and len(cell) < 10 else None
    return float(up_to[1] or up_to[2]) if up_to else None


def two_columns(ages: list[Cell], values: list[Cell], titles: tuple[str, str], row_numbers: list[int]) -> Headed:
    return Headed(titles, {"age": 0, "value": 1}, list(zip(ages, values, strict=True)), row_numbers)


def by_single_age(table: Headed) -> Headed:
    """Spans of a year become their first age, and dashes before or after the figures are left out."""
    rows: list[tuple[Cell, ...]] = []
    for index, (age, value) in enumerate(table.rows):
        if (span := find_span(age)) and span[1] - span[0] > 1 and not is_no_value(value):
            cause = InputError(
                f"{quoted(age)} spans several years of age. An abridged table must first be made one by single ages.",
                f"{quoted(age)} は複数の年齢をまとめた階級です。各歳別の生命表を指定してください。",
            )
            raise at(table.place(index, "age"), cause)
        start = age_in(age) if find_age(age) is None else None
        rows.append((age if start is None else start, None if is_no_value(value) else value))
    return with_data(replace(table, rows=rows), "value")
