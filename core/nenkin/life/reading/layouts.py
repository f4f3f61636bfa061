"""Every column of figures by age in a sheet: side by side, one below another, or in rows marked with a sex or year."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

from nenkin.grids.by_year import YEAR_HEADERS
from nenkin.grids.cells import Cell, CellError, Grid, cell_text, is_blank, is_no_value
from nenkin.grids.codes import code_of, find_legend
from nenkin.grids.headed import header_keys, key_of, texts_in
from nenkin.grids.units import is_unit, rate_bases
from nenkin.grids.values import find_number, tidy
from nenkin.language import Text
from nenkin.life.reading.candidates import Candidate, age_in, two_columns
from nenkin.life.reading.header_rows import (
    INFANT_UNIT,
    GridRow,
    Header,
    Line,
    is_infant_row,
    next_header,
    starts_figures,
)
from nenkin.life.reading.headers import is_age_header, sex_in
from nenkin.life.reading.select_columns import with_select_tables
from nenkin.life.sexes import SEXES, STANDARD_SEX_CODES

_MOST_TITLES = 20
_MOST_INFANT_ROWS = 12
_LABEL_COLUMNS = header_keys(
    {
        "year": (
            *YEAR_HEADERS,
            "years",
            "period",
            "cohort",
            "calendar year",
            "年次",
            "暦年",
            "生年",
            "時間軸",
            "time",
            "time period",
            "ref date",
        ),
        "sex": ("gender", "性", "性別", "男女", "男女別", "性別コード", "sex code"),
        "remarks": ("note", "notes", "備考", "注", "注釈", "単位"),
    }
)
_NO_YEAR_OF_AGE = Text(
    "rows in weeks or months must be followed by a row for age 0 in years.",
    "週・月単位の行の後に、年単位の0歳の行が必要です。",
)


def find_candidates(grid: Grid, sheet: str = "", age_column: str | None = None) -> list[Candidate]:
    lines = [(number, row) for number, row in enumerate(grid, 1) if not all(map(is_blank, row))]
    candidates: list[Candidate] = []
    header, first_titles, start = None, tuple[str, ...](), 0
    while found := next_header(lines, start, header, age_column):
        header, above, first = found
        titles = (*header.labels, *texts_in([row for _, row in lines[start:above]])[::-1][:_MOST_TITLES])
        start = _end_of_table(lines, first, header.ages[0])
        candidates += _of_one_table(header, lines[first:start], (*titles, *first_titles), sheet)
        first_titles = first_titles or tuple(_for_later_tables(titles[len(header.labels) :]))
    return candidates


def _for_later_tables(titles: tuple[str, ...]) -> Iterator[str]:
    """The first table's titles serve those below it too. Of one that names its sex, only the unit does."""
    for title in titles:
        yield from (f"per {base}" for base in rate_bases(title)) if sex_in([title]) else [title]


def _end_of_table(lines: list[Line], first: int, age: int) -> int:
    """Where text is followed by ages that start again, another table begins. Otherwise the text is a page break."""
    last_age, text_from = -1.0, None
    for index in range(first, len(lines)):
        row = lines[index][1]
        if is_age_header(row[age]) or (not starts_figures(row, age) and all(find_number(c) is None for c in row)):
            text_from = index if text_from is None else text_from
        elif starts_figures(row, age):
            now = age_in(row[age]) or 0
            if text_from is not None and now < last_age and not _among_infants(lines, first, index, age):
                return text_from
            last_age, text_from = now, None
    return len(lines)


def _among_infants(lines: list[Line], first: int, index: int, age: int) -> bool:
    return index - first <= _MOST_INFANT_ROWS and is_infant_row(lines[first][1], age)


def _of_one_table(header: Header, lines: list[Line], titles: tuple[str, ...], sheet: str) -> list[Candidate]:
    lines = [line for line in lines if not is_age_header(line[1][header.ages[0]])]
    figures = [row for _, row in lines if any(age_in(row[age]) is not None for age in header.ages)]
    others = [n for n in range(len(header.words)) if n not in (*header.ages, *header.other_ages)]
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
        candidates += _joined(with_select_tables(columns, _ultimate_ages(header, rows)))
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
    header: Header, lines: list[Line], figures: list[GridRow], labels: list[int]
) -> tuple[dict[tuple[str, ...], list[Line]], list[int]]:
    """The lines under each set of labels, such as (Male, 2020); and the columns from which those came."""
    ages = [age for row in figures if (age := age_in(row[header.ages[0]])) is not None]
    distinct_ages, has_infants = len(set(ages)), bool(lines) and is_infant_row(lines[0][1], header.ages[0])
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
        if kind == "sex":
            legend = dict(find_legend(" ".join(header.words[column]), SEXES.find))
            codes = legend or (STANDARD_SEX_CODES if set(map(code_of, distinct)) == STANDARD_SEX_CODES.keys() else {})
            cells = [codes.get(code_of(cell), cell) for cell in cells]
        names_tables = kind or len(distinct) < distinct_ages or all(sex_in([cell]) for cell in distinct)
        if (repeats and names_tables) or (len(distinct) == 1 and cells[0]):
            marks[column] = cells
    groups: dict[tuple[str, ...], list[Line]] = {}
    for index, line in enumerate(lines):
        groups.setdefault(tuple(filter(None, (cells[index] for cells in marks.values()))), []).append(line)
    return groups, list(marks)


def _or_above(above: str, cell: str) -> str:
    return cell or above


def _columns(header: Header, lines: list[Line], values: list[int], shared: tuple[str, ...]) -> Iterator[Candidate]:
    """Each column of figures belongs to the nearest column of ages on its left, except that qy belongs to y."""
    in_years = {age: _without_infant_rows(lines, age) for age in (*header.ages, *header.other_ages)}
    of_women = next((age for age in header.other_ages if header.words[age][0].lower() == "y"), None)
    for column in values:
        age = max((each for each in header.ages if each < column), default=header.ages[0])
        words = header.words[column]
        if of_women is not None and words and re.fullmatch(r"[qlme]\(?y\)?", words[0].lower()):
            age = of_women
        rows = in_years[age] or []
        if in_years[age] is None or any(_is_figure(row[column]) for _, row in rows):
            titles = (_title(header.words[age], "age"), _title(words, f"#{column + 1}"))
            table = two_columns(
                [row[age] for _, row in rows], [row[column] for _, row in rows], titles, [n for n, _ in rows]
            )
            yield Candidate(
                table, (*words, *shared), (), column + 1, "", None, fault=header.fault if rows else _NO_YEAR_OF_AGE
            )


def _title(words: Sequence[str], otherwise: str) -> str:
    return next((word for word in words if not is_unit(word)), otherwise)


def _ultimate_ages(header: Header, lines: list[Line]) -> list[Cell] | None:
    """The cells of a column such as x+2, which gives the ages of a select table's ultimate column."""
    found = [age for age in header.other_ages if re.search(r"\+|att|ult|到達", " ".join(header.words[age]).lower())]
    return [row[found[-1]] for _, row in lines] if found else None


def _joined(columns: list[Candidate]) -> list[Candidate]:
    """A printed table may run on in a second block to the right."""
    joined: list[Candidate] = []
    latest: dict[tuple[str, ...], int] = {}
    for column in columns:
        left = joined[latest[column.words]] if column.words in latest else None
        if left and max(_ages(left), default=999) < min(_ages(column), default=-1):
            joined[latest[column.words]] = replace(left, table=left.table.followed_by(column.table))
        else:
            latest[column.words] = len(joined)
            joined.append(column)
    return joined


def _ages(column: Candidate) -> list[float]:
    return [age for cell, value in column.table.rows if (age := age_in(cell)) is not None and not is_no_value(value)]


def _is_unit_of_age(text: str) -> bool:
    return text in ("年", "歳") or bool(INFANT_UNIT.fullmatch(text[:20]))


def _without_infant_rows(lines: list[Line], age: int) -> list[Line] | None:
    """The ministry starts in weeks and months, with the unit on a block's first row only, then again at age 0."""
    infants = [index for index, (_, row) in enumerate(lines[:_MOST_INFANT_ROWS]) if is_infant_row(row, age)]
    if not infants:
        return lines
    for index in range(infants[-1] + 1, len(lines)):
        cell = lines[index][1][age]
        if age_in(cell) == 0 or (age_in(cell) is not None and re.search("[年歳]", str(cell))):
            return lines[index:]
    return None
