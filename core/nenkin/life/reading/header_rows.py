"""The header of a printed table: where it is, which columns hold ages, and the words above each column."""

import re
from dataclasses import dataclass

from nenkin.errors import quoted
from nenkin.grids.cells import Cell, cell_text, is_blank, is_no_value
from nenkin.grids.headed import HEADER_SEARCH_ROWS, is_listed, texts_in
from nenkin.grids.values import find_number, tidy
from nenkin.language import Text
from nenkin.life.reading.candidates import age_in
from nenkin.life.reading.headers import age_header_rank, is_only_a_sex, is_only_a_year, measure_in, sex_in

GridRow = tuple[Cell, ...]
Line = tuple[int, GridRow]
"""A row that is not empty, after its number as the user sees it."""

_MOST_HEADER_ROWS = 4
_MOST_ROWS_ABOVE = 2
# A letter without a number is no unit: M is for men.
INFANT_UNIT = re.compile(r"[\d\s(]*(?:週|週間|[かヵヶカ]?月|日|weeks?|months?|days?)\)?|\d+ ?[wmd]", re.IGNORECASE)
_STATES_A_UNIT = re.compile(r"\(?(?:単位|units?:)", re.IGNORECASE)
_NOT_AGES = re.compile(r"経過|勤続|年度|年次|duration|service|year|^t$|^no\b", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    """`ages` are the columns that start a block, and `other_ages` those beside them, such as y or x+2.

    `words` are each column's, from the lowest up. `labels` are lines such as 男 between the header and the figures.
    """

    ages: list[int]
    other_ages: list[int]
    words: list[tuple[str, ...]]
    labels: tuple[str, ...] = ()
    fault: Text | None = None


def next_header(
    lines: list[Line], start: int, earlier: Header | None, age_column: str | None
) -> tuple[Header, int, int] | None:
    """A header, the index of its first line, and that of the first line of figures.

    A table without one has that of the `earlier` table or, failing that, has its ages in its first column of figures.
    """
    window = range(start, min(start + HEADER_SEARCH_ROWS, len(lines)))
    figures = next((index for index in window if _holds_figures(lines[index][1])), None)
    for top in window if earlier is None or figures is None else range(start, figures + 1):
        if not (ranks := _age_ranks([lines[top][1]], age_column)):
            continue
        age, below = min(ranks, key=ranks.__getitem__), range(top + 1, min(top + 1 + _MOST_HEADER_ROWS, len(lines)))
        if (first := next((index for index in below if starts_figures(lines[index][1], age)), None)) is not None:
            above = _top_of_header(lines, start, top, age)
            return _header([row for _, row in lines[above:first]], top - above, age_column), above, first
    if figures is None:
        return None
    if earlier:
        return Header(earlier.ages, earlier.other_ages, earlier.words, fault=earlier.fault), figures, figures
    return _without_a_word_for_age(lines, start, figures, age_column)


def starts_figures(row: GridRow, age: int) -> bool:
    return age_in(row[age]) is not None or is_infant_row(row, age)


def is_infant_row(row: GridRow, age: int) -> bool:
    """The unit stands in the age's own cell, or in the next."""
    return any(isinstance(cell, str) and INFANT_UNIT.fullmatch(tidy(cell[:20])) for cell in row[age : age + 2])


def _holds_figures(row: GridRow) -> bool:
    """A row of nothing but years is a header."""
    figures = [cell for cell in row if age_in(cell) is not None]
    return len(figures) > 1 and not all(is_only_a_year(cell_text(cell)) for cell in figures)


def _age_ranks(rows: list[GridRow], age_column: str | None) -> dict[int, int]:
    """The columns that are headed as ages, each with how plainly: the lowest rank is the plainest."""
    ranks: dict[int, int] = {}
    for column, cell in ((column, cell) for row in rows for column, cell in enumerate(row) if isinstance(cell, str)):
        rank = (0 if is_listed(cell, [age_column]) else None) if age_column else age_header_rank(cell)
        if rank is not None:
            ranks[column] = min(rank, ranks.get(column, rank))
    return dict(sorted(ranks.items()))


def _header(stack: list[GridRow], age_row: int, age_column: str | None) -> Header:
    labels = [row for row in stack[age_row + 1 :] if _is_a_label(row)]
    stack = [row for row in stack if row not in labels]
    ranks = _age_ranks(stack[age_row:], age_column)
    ages = [column for column, rank in ranks.items() if rank == min(ranks.values())]
    others = [column for column in _age_ranks(stack[age_row:], None) if column not in ages]
    words = _words(stack, ages, age_row)
    fault = None
    if any(column + 1 in ages for column in ages):
        fault = Text(
            "two columns of ages stand side by side. Name the one that is meant with the table's setting age_column.",
            "年齢の列が2つ並んでいます。使用する列を、生命表の設定 age_column で指定してください。",
        )
    return Header(ages, others, words, texts_in(labels), fault)


def _is_a_label(row: GridRow) -> bool:
    first, *others = (cell_text(cell) for cell in row if not is_blank(cell))
    return not others and (is_only_a_sex(first.strip("【】[]<>")) or is_only_a_year(first))


def _without_a_word_for_age(
    lines: list[Line], start: int, figures: int, age_column: str | None
) -> tuple[Header, int, int]:
    """The first column of figures is taken for the ages, unless it could as well count rows or years."""
    row = lines[figures][1]
    number = (age_column or "").removeprefix("#")
    is_stated = number.isdigit() and 0 < int(number) <= len(row)
    age = int(number) - 1 if is_stated else next(n for n, cell in enumerate(row) if age_in(cell) is not None)
    above = figures
    while above > max(start, figures - _MOST_HEADER_ROWS) and not all(map(is_blank, lines[above - 1][1][age + 1 :])):
        above -= 1
    words = _words([row for _, row in lines[above:figures]] or [(None,) * len(row)], [age], 0)
    own = words[age][0] if words[age] else ""
    says_more = any(not is_only_a_sex(each[0]) and not is_only_a_year(each[0]) for each in words[age + 1 :] if each)
    could_count_rows = (age_in(row[age]) or 0) <= 1
    fault = None
    if not is_stated and (age_column or _NOT_AGES.search(own) or (says_more and (own or could_count_rows))):
        name = quoted(age_column or own or f"#{age + 1}")
        fault = Text(
            f"the column {name} could not be placed as ages. Give the header or number of the column of ages in the "
            "table's setting age_column.",
            f"列 {name} を年齢の列と判断できません。年齢の列の見出しか番号を、生命表の設定 age_column "
            "に指定してください。",
        )
    return Header([age], [], words, fault=fault), above, figures


def _top_of_header(lines: list[Line], start: int, top: int, age: int) -> int:
    """Rows such as 男 and 女 may stand above the one that has the age. Titles and rows of assumptions may too."""
    above = top
    while above > max(start, top - _MOST_ROWS_ABOVE):
        number, row = lines[above - 1]
        cells = [tidy(cell_text(cell)) for cell in row if not is_blank(cell)]
        are_sexes = all(is_only_a_sex(cell) for cell in cells)
        is_title = any(_STATES_A_UNIT.match(c) or (find_number(c) is not None and not is_only_a_year(c)) for c in cells)
        spans_columns = (
            sum(not is_blank(cell) for cell in row[age + 1 :]) > 1 or sum(bool(sex_in([c])) for c in cells) > 1
        )
        if len(cells) < 2 or is_title or not spans_columns or not (are_sexes or number == lines[above][0] - 1):
            break
        above -= 1
    return above


def _words(stack: list[GridRow], ages: list[int], age_row: int) -> list[tuple[str, ...]]:
    """A merged header stands in one column alone, so it is spread over the headers below it."""
    rows = [
        ["" if is_no_value(cell) else " ".join(tidy(cell_text(cell)[:200]).split()) for cell in row] for row in stack
    ]
    lowest = [next(filter(None, reversed(column)), "") for column in zip(*rows, strict=True)]
    blocks = _blocks(lowest, ages)
    rows = [*(_from_each_blocks_start(row, blocks) for row in rows[:-1]), rows[-1]]
    columns: list[list[str]] = []
    for position, own in enumerate(zip(*rows, strict=True)):
        left = columns[-1] if columns else [""] * len(own)
        if position - 1 in ages:
            left = left[:age_row] + [""] * (len(own) - age_row)
        depth = next((row for row, word in enumerate(own) if word), len(own))
        if position in ages:
            depth = min(depth, age_row)
        words = [*left[:depth], *own[depth:]]
        if is_only_a_sex(words[-1]) and measure_in(left[-1:]) and not sex_in(left[-1:]):
            words[-1] = f"{left[-1]}({words[-1]})"  # 女 beside 死亡率.
        columns.append(words)
    return [tuple(word for word in reversed(column) if word) for column in columns]


def _blocks(lowest: list[str], ages: list[int]) -> list[list[int]]:
    """The columns of figures, cut where their headers start to repeat: qx, lx, ex | qx, lx, ex."""
    blocks: list[dict[str, int]] = [{}]
    for position, word in enumerate(lowest):
        if word in blocks[-1] or (position in ages and blocks[-1]):
            blocks.append({})
        if word and position not in ages and position > ages[0]:
            blocks[-1][word] = position
    return [list(block.values()) for block in blocks if block]


def _from_each_blocks_start(row: list[str], blocks: list[list[int]]) -> list[str]:
    """A label that is centred over its block is moved to the block's first column."""
    labelled = [[position for position in block if row[position]] for block in blocks]
    if len(blocks) < 2 or any(len(positions) != 1 for positions in labelled):
        return row
    moved = list(row)
    for block, (position,) in zip(blocks, labelled, strict=True):
        moved[position], moved[block[0]] = "", row[position]
    return moved
