"""The layout in which the Society of Actuaries' table service exports a table, as CSV or from XTbML."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from nenkin.errors import quoted
from nenkin.grids.cells import Cell, Grid, cell_text, is_blank, is_no_value
from nenkin.grids.headed import Headed, header_rows
from nenkin.grids.values import find_number, tidy
from nenkin.language import Text
from nenkin.life.reading.candidates import Candidate, Selection, two_columns

CORNER = "Row\\Column"
TABLE_START = "Table #"
AXIS_NAMES = "Row, Column (if applicable)->AxisName:"
_MORTALITY = re.compile(r"mortality|life table|group life|cso", re.IGNORECASE)
# The British tables print their select rates by attained age, and their descriptions say so.
_BY_ATTAINED_AGE = re.compile(r"q\[x ?- ?t\] ?\+ ?t")


@dataclass
class _Part:
    """One of the file's numbered tables: the lines about it, then its column heads and rows."""

    about: dict[str, list[str]] = field(default_factory=dict)
    heads: tuple[Cell, ...] = ()
    rows: list[tuple[Cell, ...]] = field(default_factory=list)
    row_numbers: list[int] = field(default_factory=list)

    def text(self, key: str) -> str:
        return next(iter(self.about.get(key, ())), "")

    @property
    def description(self) -> str:
        return self.text("Table Description:")

    @property
    def axes(self) -> list[str]:
        return [name.lower() for name in self.about.get(AXIS_NAMES, ["age"])]

    @property
    def is_by_duration(self) -> bool:
        return len(self.axes) == 2 and self.axes[1].startswith("du")

    def columns(self) -> list[tuple[str, Headed]]:
        ages = [row[0] for row in self.rows]
        return [
            (cell_text(head), two_columns(ages, values, ("age", cell_text(head)), self.row_numbers))
            for position, head in enumerate(self.heads[1:], 1)
            if not all(map(is_no_value, values := [row[position] for row in self.rows]))
        ]


def is_soa_export(grid: Grid) -> bool:
    return any(_label(grid[index]) in (TABLE_START, CORNER) for index in header_rows(grid))


def soa_candidates(grid: Grid, sheet: str) -> list[Candidate]:
    whole, *parts = _parts(grid)
    content = whole.text("Content Type:")
    not_mortality = content if content and not _MORTALITY.search(content) else ""
    return [
        replace(each, titles=(*each.titles, whole.text("Table Name:")), sheet=sheet, not_mortality=not_mortality)
        for each in _candidates(parts or [whole])
    ]


def _label(row: tuple[Cell, ...]) -> str:
    return row[0].strip() if isinstance(row[0], str) else ""


def _parts(grid: Grid) -> list[_Part]:
    parts = [_Part()]
    for number, row in enumerate(grid, 1):
        if _label(row) == TABLE_START:
            parts.append(_Part())
        elif _label(row) == CORNER:
            parts[-1].heads = row
        elif parts[-1].heads and not all(map(is_blank, row)):
            parts[-1].rows.append(row)
            parts[-1].row_numbers.append(number)
        else:
            parts[-1].about[_label(row)] = [tidy(cell_text(cell)[:400]) for cell in row[1:] if not is_blank(cell)]
    return parts


def _candidates(parts: list[_Part]) -> Iterator[Candidate]:
    select: list[_Part] = []
    for number, (part, following) in enumerate(zip(parts, [*parts[1:], None], strict=True), 1):
        columns = part.columns()
        if following and _is_select(part, following):
            select.append(part)
            continue
        is_scaled = any(find_number(each.text("Scaling Factor:")) for each in (*select, part))
        for head, table in columns:
            words = (head,) if len(columns) > 1 else (f"table {number}",) * (len(parts) - len(select) > 1)
            yield Candidate(
                table,
                words,
                (part.description,),
                number,
                sheet="",
                block=number,
                selection=_selection(select) if select else None,
                base=None if is_scaled else 1,
                is_scaled=is_scaled,
                fault=next(filter(None, map(_fault, [*select, part])), None) or _unfinished(part, columns, select),
            )
        select = []


def _is_select(part: _Part, following: _Part) -> bool:
    """A one-year select period has no axis of duration, so only the descriptions show it."""
    is_named_so = "select age" in part.description.lower() and "ultimate age" in following.description.lower()
    return part.is_by_duration or (len(part.axes) == 1 and is_named_so)


def _selection(parts: list[_Part]) -> Selection:
    """Infants may have a part of their own, whose rows go before the next part's."""
    durations: dict[str, Headed] = {}
    for head, table in (column for part in parts for column in part.columns()):
        durations[head] = durations[head].followed_by(table) if head in durations else table
    return Selection(tuple(durations.values()), not _BY_ATTAINED_AGE.search(parts[0].description), shares_rows=False)


def _fault(part: _Part) -> Text | None:
    if part.axes[0] == "age" and (len(part.axes) == 1 or part.is_by_duration or part.axes[1:] == ["year"]):
        return None
    axes = quoted(", ".join(part.axes))
    return Text(
        f"the table's axes are {axes}. They must be age, age and duration, or age and year.",
        f"表の軸が {axes} です。読み込めるのは、年齢別、年齢・経過年数別、年齢・暦年別の表です。",
    )


def _unfinished(part: _Part, columns: list[tuple[str, Headed]], select: list[_Part]) -> Text | None:
    if (part.is_by_duration and not select) or (select and len(columns) > 1):
        return Text("the select rates have no ultimate table after them.", "選択表に続く終局表がありません。")
    return None
