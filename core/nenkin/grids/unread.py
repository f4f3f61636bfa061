"""The columns of a table that its reader did not use. Each is listed, or is doubted for what it holds."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from nenkin.errors import quoted
from nenkin.grids.cells import Cell, is_blank, is_no_value
from nenkin.grids.headed import Headed, Headers, is_listed, on_one_line
from nenkin.grids.record import Entry, Record, doubt, not_used
from nenkin.grids.values import find_number
from nenkin.language import Text
from nenkin.words import fold, suggestion

# What a column holds is judged from this many of its different values, so that a column of names costs little.
MOST_JUDGED = 3000
_REMARKS = re.compile(r"#|notes?|remarks?|comments?|era$|参考|備考|注|メモ|和暦|元号")


@dataclass(frozen=True)
class UnreadColumn:
    table: Headed
    position: int

    @cached_property
    def header(self) -> str:
        return on_one_line(self.table.header[self.position])[:200]

    @property
    def name(self) -> str:
        """Its header or, without one, its place: #7."""
        return self.header or f"#{self.position + 1}"

    @cached_property
    def cells(self) -> list[Cell]:
        position = self.position
        return [row[position] for row in self.table.rows]

    @cached_property
    def _distinct(self) -> list[Cell]:
        return list(islice(dict.fromkeys(self.cells), MOST_JUDGED))

    @cached_property
    def values(self) -> list[Cell]:
        """Its different values, without empty cells and marks for none."""
        return [cell for cell in self._distinct if not is_no_value(cell)]

    @property
    def empties(self) -> list[Cell]:
        return [None, *(cell for cell in self._distinct if is_no_value(cell))]

    @cached_property
    def numbers(self) -> list[float]:
        return [number for cell in self.values if (number := find_number(cell)) is not None]

    @property
    def counts_rows(self) -> bool:
        """Whether it is 1, 2, 3… or 0, 1, 2…, as the first column of an export often is."""
        count = len(self.numbers)
        return count > 1 and self.numbers in (list(range(count)), list(range(1, count + 1)))

    @property
    def is_remarks(self) -> bool:
        return bool(_REMARKS.match(fold(self.header)))

    def doubt(self, holds: Text, advice: Text, *, grave: bool = False) -> Entry:
        """`holds` completes "it …", and `advice` is a sentence on how to have the column read."""
        name = quoted(self.name)
        text = Text(
            f"The column {name} was not read, but it {holds.en}.", f"列 {name} は読み込んでいませんが、{holds.ja}。"
        )
        otherwise = Text(
            " If it does not bear on the result, add it to the setting unused_columns.",
            "計算に関係のない列であれば、設定項目 unused_columns に加えてください。",
        )
        return doubt(self.name, text, advice + otherwise, grave=grave)


Judge = Callable[[UnreadColumn], Entry | None]
"""Gives the entry for a column that needs more than to be listed as not used."""


def account_for_unread(table: Headed, judge: Judge, unused: Collection[str] = ()) -> Iterator[Entry]:
    """An entry for each column without a key. Those that the user lists as `unused` are not judged."""
    read = set(table.positions.values())
    for position in range(len(table.header)):
        column = UnreadColumn(table, position)
        if position in read or (not column.header and all(map(is_blank, column.cells))):
            continue
        if is_listed(column.name, unused, position):
            yield not_used(column.name, Text("A setting has it passed over.", "設定により読み飛ばしています。"))
        else:
            yield judge(column) or not_used(column.name)


def numbers_must_be_read(headers: Headers, what: Text, *, has_settings: bool = False) -> Judge:
    """For a table whose columns are optional, where a misspelt header would otherwise count as a column of zeros.

    `what` names the table's columns as a whole. Where it `has_settings`, one of them settles the doubt.
    """

    def judge(column: UnreadColumn) -> Entry | None:
        if column.is_remarks or not column.numbers or (not column.header and column.counts_rows):
            return None
        number, name = column.position + 1, quoted(column.header)
        text = Text(
            f"column {number}, {name}, is not one of {what.en}.", f"{number}列目 {name} は{what.ja}にありません。"
        )
        spellings = [spelling for key, others in headers.items() for spelling in (key, *others)]
        if has_settings:
            remedy = Text(
                f"Rename it, or add {quoted(column.name)} to the setting unused_columns.",
                f"見出しを直すか、設定項目 unused_columns に {quoted(column.name)} を加えてください。",
            )
        else:
            remedy = Text('Rename it, or put "#" before its header.', "見出しを直すか、先頭に「#」を付けてください。")
        return doubt(column.name, text + suggestion(column.header, spellings), remedy, grave=True)

    return judge


def refuse_unread_numbers(table: Headed, headers: Headers, what: Text) -> None:
    """For a range that has no settings and no place for a note."""
    Record.of(account_for_unread(table, numbers_must_be_read(headers, what))).refuse_doubts(strict=False)
