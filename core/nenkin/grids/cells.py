"""What a cell or a range holds, whichever host or file it came from."""

import re
from dataclasses import dataclass, field
from typing import TypeAlias

from nenkin.errors import InputError
from nenkin.language import Text

ERROR_CODES = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A", "#SPILL!", "#CALC!")
_NO_VALUE = re.compile(
    r"[-‐−–—―ー－…・./／ 　]*|\(?null\)?|none|nil|nan|nat|n/?a|\\N|なし|無し?|該当なし", re.IGNORECASE
)


@dataclass(frozen=True, slots=True)
class CellError:
    """An Excel error value. One of our own making carries its cause."""

    code: str
    cause: Text | None = field(default=None, compare=False)

    def __str__(self) -> str:
        return self.code


Cell: TypeAlias = float | str | bool | CellError | None
"""Numbers are floats, dates are serial numbers, and an empty cell is None."""
Grid: TypeAlias = tuple[tuple[Cell, ...], ...]
"""Rows of equal length."""
Value: TypeAlias = Cell | Grid


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def is_no_value(cell: object) -> bool:
    """Whether a cell is empty, or holds one of the marks that systems write in place of nothing: -, NULL, なし."""
    return cell is None or (isinstance(cell, str) and len(cell) < 30 and bool(_NO_VALUE.fullmatch(cell.strip())))


def cell_text(cell: object) -> str:
    """A cell as the user sees it: the number 7 is "7", and an empty cell is ""."""
    if isinstance(cell, float) and cell.is_integer():
        return f"{cell:.0f}"
    return "" if cell is None else str(cell)


def as_grid(value: Value) -> Grid:
    return value if isinstance(value, tuple) else ((value,),)


def first_error(grid: Grid) -> CellError | None:
    return next((cell for row in grid for cell in row if isinstance(cell, CellError)), None)


def one_cell(value: Value) -> Cell:
    if isinstance(value, tuple):
        raise InputError(
            "a range was given; it must be a single value.", "範囲は指定できません。値を1つ指定してください。"
        )
    return value
