"""Settings among which a table stands under its key. Plans, scenarios and life tables share this grammar.

interest     0.02
withdrawal
age          male    female
20           0.08    0.10
30           0.04    0.07
vesting      3
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass

from nenkin.errors import given_twice
from nenkin.grids.by_age import row_value
from nenkin.grids.by_year import find_year
from nenkin.grids.cells import Cell, Grid, is_blank
from nenkin.grids.headed import FOOTNOTE
from nenkin.grids.key_values import account_for_settings, read_settings
from nenkin.grids.record import Record
from nenkin.grids.values import tidy

FindKey = Callable[[str], str | None]
"""Gives the English key that a text spells, or None."""
_MOST_HEADING_ROWS = 12


def read_keys_and_tables(
    grid: Grid, find_key: FindKey, titled: Collection[str] = ()
) -> tuple[dict[str, Cell | Grid], Record]:
    """Each key as it was typed, with its cell or with a grid whose rows keep their numbers; and the other columns.

    Only the tables of `titled` keys may begin with a title. Elsewhere it could be a misspelt key.
    """
    lines = [_Line.of(index, row, find_key) for index, row in enumerate(grid) if not all(map(is_blank, row))]
    rest, blank = list(grid), (None,) * len(grid[0])
    tables: list[tuple[str, Grid]] = []
    position = 0
    while position < len(lines):
        body = _table_below(lines, position, titled) if len(blank) > 1 else []
        if body:
            start, end = body[0].index, body[-1].index + 1
            tables.append((tidy(str(lines[position].cells[0])), (blank,) * start + grid[start:end]))
            rest[start:end] = [blank] * (end - start)
        position += 1 + len(body)
    settings: dict[str, Cell | Grid] = dict(read_settings(tuple(rest)))
    for key, table in tables:
        if key in settings:
            raise given_twice(key)
        settings[key] = table
    return settings, Record.of(account_for_settings(tuple(rest)))


@dataclass(frozen=True)
class _Line:
    """A row that is not empty: its filled `cells`, the first of which stands in `column`."""

    index: int
    column: int
    cells: list[Cell]
    has_value: bool
    key: str | None
    numbers: int

    @classmethod
    def of(cls, index: int, row: tuple[Cell, ...], find_key: FindKey) -> "_Line":
        filled = [column for column, cell in enumerate(row) if not is_blank(cell)]
        cells = [row[column] for column in filled]
        words = [cell for cell in cells[:2] if isinstance(cell, str) and row_value(cell) is None]
        # In a numbered list of settings, the key comes second.
        key = find_key(words[0]) if words and len(words[0]) < 200 else None
        return cls(index, filled[0], cells, filled[0] + 1 in filled, key, sum(row_value(c) is not None for c in cells))

    @property
    def starts_with_number(self) -> bool:
        return row_value(self.cells[0]) is not None or (self.numbers > 0 and find_year(self.cells[0]) is not None)

    def is_data(self, key_column: int) -> bool:
        """A setting has one number at most, so a row with two is data even if it starts with a word, such as a sex."""
        return not self.key and (self.starts_with_number or self.numbers > 1 or self.column > key_column)


def _table_below(lines: list[_Line], position: int, titled: Collection[str]) -> list[_Line]:
    """The headings, data and footnotes under a key that has no value beside it. Without data there is no table."""
    top = lines[position]
    if top.has_value or top.numbers or not isinstance(top.cells[0], str):
        return []
    end = position + 1
    while end < len(lines) and not lines[end].numbers:
        line, is_last = lines[end], end + 1 < len(lines) and lines[end + 1].is_data(top.column)
        is_title = len(line.cells) == 1 and line.column <= top.column
        # A header may begin with a word that is also a key, as a yield curve's term does.
        is_setting = line.key and (is_title or not is_last)
        if is_setting or (is_title and top.key not in titled) or end - position > _MOST_HEADING_ROWS:
            return []
        end += 1
    first_data = end
    while end < len(lines) and lines[end].is_data(top.column):
        end += 1
    if end == first_data:
        return []
    while end < len(lines) and len(lines[end].cells) == 1 and FOOTNOTE.match(tidy(str(lines[end].cells[0]))):
        end += 1
    return lines[position + 1 : end]
