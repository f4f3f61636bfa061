"""The sheets of a file, by name. A text file has one, whose name is empty."""

from collections.abc import Callable, Mapping
from typing import TypeAlias

from nenkin.errors import InputError
from nenkin.grids.cells import Grid

Sheets: TypeAlias = Mapping[str, Grid]
Loader: TypeAlias = Callable[[str, str | None], Sheets | None]
"""Gives the sheets of the file that a setting names, or only the one asked for; or None if it names no file."""


def no_files(name: str, sheet: str | None) -> None:
    """The loader of a range, which cannot name files."""


def only_sheet(sheets: Sheets, holds: Callable[[Grid], bool] | None = None) -> Grid:
    """The only sheet or, of several, the only one for which `holds` is true."""
    if len(sheets) > 1 and holds:
        sheets = {name: grid for name, grid in sheets.items() if holds(grid)} or sheets
    if len(sheets) > 1:
        names, first = ", ".join(sheets), next(iter(sheets))
        raise InputError(
            f"the data could be on any of the sheets {names}. Name one after the file, as in book.xlsx#{first}.",
            f"シート {names} のどれを読むか判別できません。book.xlsx#{first} のようにシート名を付けてください。",
        )
    return next(iter(sheets.values()))
