"""Every column of figures by age in a sheet: side by side, one below another, or in rows marked with a sex or year."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from nenkin.grids.by_year import YEAR_HEADERS
from nenkin.grids.cells import Cell, CellError, Grid, cell_text, is_blank, is_no_value
from nenkin.grids.headed import HEADER_SEARCH_ROWS, header_keys, key_of, texts_in
from nenkin.grids.units import is_unit
from nenkin.grids.values import find_number, tidy
from nenkin.language import Text
from nenkin.life.reading.candidates import Candidate, age_in, two_columns
from nenkin.life.reading.headers import is_age_header, is_only_a_sex, measure_in, sex_in
from nenkin.life.reading.select_columns import with_select_tables

_Row = tuple[Cell, ...]
_Line = tuple[int, _Row]
"""A row that is not empty, after its number as the user sees it."""

_MOST_HEADER_ROWS = 4
_MOST_ROWS_ABOVE = 2
_MOST_TITLES = 20
_MOST_INFANT_ROWS = 12
# A letter without a number is no unit: M is for men.
_INFANT_UNIT = re.compile(r"[\d\s(]*(?:週|週間|[かヵヶカ]?月|日|weeks?|months?|days?)\)?|\d+ ?[wmd]", re.IGNORECASE)
_LABEL_COLUMNS = header_keys(
    {
        "year": (*YEAR_HEADERS, "years", "period", "cohort", "calendar year", "年次", "暦年", "生年", "時間軸"),
        "sex": ("gender", "性", "性別", "男女", "男女別"),
        "remarks": ("note", "notes", "備考", "注", "注釈", "単位"),
    }
)
_SEX_CODES = {"1": "male", "2": "female"}
_NO_YEAR_OF_AGE = Text(
    "rows in weeks or months must be followed by a row for age 0 in years.",
    "週・月単位の行の後に、年単位の0歳の行が必要です。",
)


@dataclass(frozen=True)
class _Header:
    """The columns of ages, and each column's words from the lowest up."""

    ages: list[int]
    words: list[tuple[str, ...]]


def find_candidates(grid: Grid, sheet: str = "") -> list[Candidate]:
    lines = [(number, row) for number, row in enumerate(grid, 1) if not all(map(is_blank, row))]
    candidates: list[Candidate] = []
    header, first_titles, start = None, tuple[str, ...](), 0
    while found := _next_header(lines, start, header):
        header, above, first = found
        titles = texts_in([row for _, row in lines[start:above]])[::-1][:_MOST_TITLES]
        start = _end_of_table(lines, first, header.ages[0])
        candidates += _of_one_table(header, lines[first:start], (*titles, *first_titles), sheet)
        first_titles = first_titles or tuple(title for title in titles if not sex_in([title]))
    return candidates


def _next_header(lines: list[_Line], start: int, earlier: _Header | None) -> tuple[_Header, int, int] | None:
    """A header, the index of its first line, and that of the first line of figures.

    A table without one has that of the `earlier` table or, failing that, has its ages in its first column of figures.
    """
    window = range(start, min(start + HEADER_SEARCH_ROWS, len(lines)))
    figures = next((index for index in window if _holds_figures(lines[index][1])), None)
    for top in window if earlier is None or figures is None else range(start, figures + 1):
        if not (ages := [column for column, cell in enumerate(lines[top][1]) if is_age_header(cell)]):
            continue
        below = range(top + 1, min(top + 1 + _MOST_HEADER_ROWS, len(lines)))
        if (first := next((i for i in below if _starts_figures(lines[i][1], ages[0])), None)) is not None:
            above = _top_of_header(lines, start, top)
            stack = [row for _, row in lines[above:first]]
            ages = [n for n in range(len(stack[0])) if any(is_age_header(row[n]) for row in stack[top - above :])]
            return _Header(ages, _words(stack, ages, top - above)), above, first
    if figures is None:
        return None
    if earlier:
        return earlier, figures, figures
    age = next(column for column, cell in enumerate(lines[figures][1]) if age_in(cell) is not None)
    above = figures
    while above > max(start, figures - _MOST_HEADER_ROWS) and not all(map(is_blank, lines[above - 1][1][age + 1 :])):
        above -= 1
    stack = [row for _, row in lines[above:figures]] or [(None,) * len(lines[0][1])]
    return _Header([age], _words(stack, [age], 0)), above, figures


def _holds_figures(row: _Row) -> bool:
    return sum(age_in(cell) is not None for cell in row) > 1


def _starts_figures(row: _Row, age: int) -> bool:
    return age_in(row[age]) is not None or _is_infant_row(row, age)


def _top_of_header(lines: list[_Line], start: int, top: int) -> int:
    """Rows such as 男 and 女 may stand right above the one that has the age. A row with one cell is a title."""
    above = top
    while above > max(start, top - _MOST_ROWS_ABOVE) and lines[above - 1][0] == lines[above][0] - 1:
        if sum(not is_blank(cell) for cell in lines[above - 1][1]) < 2:
            break
        above -= 1
    return above


def _words(stack: list[_Row], ages: list[int], age_row: int) -> list[tuple[str, ...]]:
    """A merged header stands in its first column alone, so it is spread to the right over the headers below it."""
    columns: list[list[str]] = []
    for position, cells in enumerate(zip(*stack, strict=True)):
        own = [" ".join(tidy(cell_text(cell)[:200]).split()) for cell in cells]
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


def _end_of_table(lines: list[_Line], first: int, age: int) -> int:
    """Where text is followed by ages that start again, another table begins. Otherwise the text is a page break."""
    last_age, text_from = -1.0, None
    for index in range(first, len(lines)):
        row = lines[index][1]
        if is_age_header(row[age]) or (not _starts_figures(row, age) and all(find_number(c) is None for c in row)):
            text_from = index if text_from is None else text_from
        elif _starts_figures(row, age):
            now = age_in(row[age]) or 0
            if text_from is not None and now < last_age and not _among_infants(lines, first, index, age):
                return text_from
            last_age, text_from = now, None
    return len(lines)


def _among_infants(lines: list[_Line], first: int, index: int, age: int) -> bool:
    return index - first <= _MOST_INFANT_ROWS and _is_infant_row(lines[first][1], age)


def _of_one_table(header: _Header, lines: list[_Line], titles: tuple[str, ...], sheet: str) -> list[Candidate]:
    lines = [line for line in lines if not is_age_header(line[1][header.ages[0]])]
    figures = [row for _, row in lines if any(age_in(row[age]) is not None for age in header.ages)]
    others = [n for n in range(len(header.words)) if n not in header.ages]
    labels = [n for n in others if _is_label(header.words[n], [row[n] for row in figures])]
    values = [n for n in others if n not in labels and any(_is_figure(row[n]) for row in figures)]
    groups, read = _groups(header, lines, figures, labels)
    unread = (n for n in labels if n not in read and not any(_is_unit_of_age(cell_text(row[n])) for row in figures))
    text_columns = tuple(header.words[n][0] if header.words[n] else f"#{n + 1}" for n in unread)
    candidates: list[Candidate] = []
    for shared, rows in groups.items():
        block = object()
        columns = [
            replace(each, titles=titles, sheet=sheet, block=block, text_columns=text_columns)
            for each in _columns(header, rows, values, shared)
        ]
        candidates += _joined(with_select_tables(columns, _trailing_ages(header, rows, values)))
    return candidates


def _is_figure(cell: Cell) -> bool:
    return isinstance(cell, CellError) or find_number(cell) is not None


def _label_kind(words: tuple[str, ...]) -> str | None:
    return key_of(words[0], _LABEL_COLUMNS) if words else None


def _is_label(words: tuple[str, ...], cells: list[Cell]) -> bool:
    """Whether a column says which table its row belongs to, or is remarks, and holds no figures of the table."""
    if _label_kind(words):
        return True
    filled = [cell for cell in cells if not is_no_value(cell)]
    return bool(filled) and not any(map(_is_figure, filled))


def _groups(
    header: _Header, lines: list[_Line], figures: list[_Row], labels: list[int]
) -> tuple[dict[tuple[str, ...], list[_Line]], list[int]]:
    """The lines under each set of labels, such as (Male, 2020); and the columns from which those came."""
    ages = [age for row in figures if (age := age_in(row[header.ages[0]])) is not None]
    distinct_ages, has_infants = len(set(ages)), bool(lines) and _is_infant_row(lines[0][1], header.ages[0])
    repeats = len(ages) - distinct_ages > _MOST_INFANT_ROWS * has_infants
    has_figures = [any(map(_is_figure, row)) for _, row in lines]
    marks: dict[int, list[str]] = {}
    for column in labels:
        kind = _label_kind(header.words[column])
        typed = [
            tidy(cell_text(row[column])[:200]) if has else "" for (_, row), has in zip(lines, has_figures, strict=True)
        ]
        # A merged label stands in its first row alone.
        cells = list(accumulate(typed, _or_above))
        distinct = set(cells) - {""}
        if kind == "remarks" or any(map(_is_unit_of_age, distinct)):
            continue
        if kind == "sex" and distinct == _SEX_CODES.keys():
            cells = [_SEX_CODES.get(cell, cell) for cell in cells]
        names_tables = kind or len(distinct) < distinct_ages or all(sex_in([cell]) for cell in distinct)
        if (repeats and names_tables) or (len(distinct) == 1 and cells[0]):
            marks[column] = cells
    groups: dict[tuple[str, ...], list[_Line]] = {}
    for index, line in enumerate(lines):
        groups.setdefault(tuple(filter(None, (cells[index] for cells in marks.values()))), []).append(line)
    return groups, list(marks)


def _or_above(above: str, cell: str) -> str:
    return cell or above


def _columns(header: _Header, lines: list[_Line], values: list[int], shared: tuple[str, ...]) -> Iterator[Candidate]:
    """Each column of figures belongs to the nearest column of ages on its left."""
    in_years = {age: _without_infant_rows(lines, age) for age in header.ages}
    for column in values:
        age = max((each for each in header.ages if each < column), default=header.ages[0])
        rows, words = in_years[age] or [], header.words[column]
        if in_years[age] is None or any(_is_figure(row[column]) for _, row in rows):
            titles = (_title(header.words[age], "age"), _title(words, "qx / lx"))
            table = two_columns(
                [row[age] for _, row in rows], [row[column] for _, row in rows], titles, [n for n, _ in rows]
            )
            yield Candidate(table, (*words, *shared), (), column + 1, "", None, fault=None if rows else _NO_YEAR_OF_AGE)


def _title(words: Sequence[str], otherwise: str) -> str:
    return next((word for word in words if not is_unit(word)), otherwise)


def _trailing_ages(header: _Header, lines: list[_Line], values: list[int]) -> list[Cell] | None:
    """The cells of a second column of ages at the far right, as a select table has for its ultimate column."""
    last = header.ages[-1]
    return [row[last] for _, row in lines] if len(header.ages) > 1 and values and last > values[-1] else None


def _joined(columns: list[Candidate]) -> list[Candidate]:
    """A printed table may run on in a second block to the right."""
    joined: list[Candidate] = []
    latest: dict[tuple[str, ...], int] = {}
    for column in columns:
        left = joined[latest[column.words]] if column.words in latest else None
        if left and max(_ages(left), default=999) < min(_ages(column), default=-1):
            rows, numbers = [*left.table.rows, *column.table.rows], [*left.table.row_numbers, *column.table.row_numbers]
            joined[latest[column.words]] = replace(left, table=replace(left.table, rows=rows, row_numbers=numbers))
        else:
            latest[column.words] = len(joined)
            joined.append(column)
    return joined


def _ages(column: Candidate) -> list[float]:
    return [age for cell, value in column.table.rows if (age := age_in(cell)) is not None and not is_no_value(value)]


def _is_infant_row(row: _Row, age: int) -> bool:
    """The unit stands in the age's own cell, or in the next."""
    return any(isinstance(cell, str) and _INFANT_UNIT.fullmatch(tidy(cell[:20])) for cell in row[age : age + 2])


def _is_unit_of_age(text: str) -> bool:
    return text in ("年", "歳") or bool(_INFANT_UNIT.fullmatch(text[:20]))


def _without_infant_rows(lines: list[_Line], age: int) -> list[_Line] | None:
    """The ministry starts in weeks and months, with the unit on a block's first row only, then again at age 0."""
    infants = [index for index, (_, row) in enumerate(lines[:_MOST_INFANT_ROWS]) if _is_infant_row(row, age)]
    if not infants:
        return lines
    for index in range(infants[-1] + 1, len(lines)):
        cell = lines[index][1][age]
        if age_in(cell) == 0 or (age_in(cell) is not None and re.search("[年歳]", str(cell))):
            return lines[index:]
    return None
