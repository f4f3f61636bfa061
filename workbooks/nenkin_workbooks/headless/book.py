"""A workbook as calculation sees it, and what calculation has to say about it."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from nenkin.grids.cells import Cell
from nenkin.language import Text
from nenkin_workbooks.headless.addresses import Area, Position


class Kind(Enum):
    PLAIN = auto()
    """Gives one value; a range that stands for one value is cut down to the formula's own row or column."""
    FIXED = auto()
    """An array formula entered with Ctrl+Shift+Enter, which fills exactly its area."""
    SPILLING = auto()
    DATA_TABLE = auto()


class Formula(NamedTuple):
    """`shape` is from `shape_of`. `area` is what a formula that is not plain filled when the file was saved."""

    shape: str
    kind: Kind = Kind.PLAIN
    area: Area | None = None


@dataclass(eq=False)
class Sheet:
    """`values` holds what was typed; saved results of formulas are not kept."""

    name: str
    values: dict[Position, Cell] = field(default_factory=dict)
    formulas: dict[Position, Formula] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    hides_rows: bool = False


@dataclass(frozen=True)
class Table:
    """An Excel table. `area` includes its header and totals rows."""

    sheet: Sheet
    area: Area
    columns: tuple[str, ...]
    header_rows: int
    totals_rows: int


@dataclass
class Book:
    """Sheets, defined names and tables. Every key is in lower case, since Excel ignores case in all three."""

    sheets: dict[str, Sheet]
    names: dict[str, str] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)

    def definition(self, name: str, sheet: Sheet) -> str | None:
        """The formula that a defined name stands for on `sheet`."""
        return sheet.names.get(name.lower(), self.names.get(name.lower()))


class Place(NamedTuple):
    sheet: Sheet
    position: Position


@dataclass(frozen=True)
class Problem:
    """A cell that holds an error: its `place` ("Sheet1!B2"), the error's `code` ("#NUM!") and its `cause`."""

    place: str
    code: str
    cause: Text

    def __str__(self) -> str:
        return self.text.en

    @property
    def text(self) -> Text:
        return Text.same(f"{self.place}  {self.code}  ") + self.cause


class UnsupportedError(Exception):
    """A formula whose value cannot be known here. Its cell, and every cell that uses it, shows `code`."""

    def __init__(self, code: str, en: str, ja: str) -> None:
        super().__init__(en)
        self.code = code
        self.cause = Text(en, ja)
