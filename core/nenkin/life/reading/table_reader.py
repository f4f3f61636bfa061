"""A life table as people paste it, the layouts of the ministry and of the population institute included."""

import re
from dataclasses import replace
from itertools import pairwise, takewhile

from nenkin.errors import InputError
from nenkin.grids.by_age import AGE_HEADERS, consecutive_ages, find_age, is_open_ended, with_data
from nenkin.grids.cells import Cell, Grid, is_blank
from nenkin.grids.headed import HEADER_SEARCH_ROWS, Headed, header_keys, key_of, with_unit
from nenkin.grids.values import find_number, tidy
from nenkin.life.rows import kind_of
from nenkin.life.sexes import SEXES
from nenkin.life.tables import LifeTable

_KEYS = header_keys(
    {
        "age": (*AGE_HEADERS, "exact age"),
        "qx": (
            *("q", "nqx", "死亡率", "死亡率qx", "死亡率nqx", "予定死亡率", "基準死亡率", "死亡確率"),
            *("death rate", "mortality rate", "mortality", "death probability"),
        ),
        "lx": ("l", "生存数", "生存数lx", "生存者数", "残存数", "survivors", "number of survivors"),
    }
)
_PERSON_YEARS = re.compile(r"L\(?x\)?")
_INFANT_UNIT = re.compile(r"[\d\s(]*(週|週間|[かヵヶカ]?月|日|weeks?|months?|days?|[wmd])\)?", re.IGNORECASE)
_MOST_HEADER_ROWS = 4


def read_life_table(grid: Grid) -> LifeTable:
    """Ages with `qx` or `lx`, under a header or as two bare columns. Where both are given, `qx` is used."""
    blocks = _headed_blocks(grid) or [_bare_columns(grid)]
    kind = next(key for key in blocks[0].positions if key != "age")
    table = _joined([_without_infant_rows(with_data(block, kind)) for block in blocks], kind)
    first_age, values = consecutive_ages(table), table.numbers(kind)
    open_ended = is_open_ended(table.cells("age")[-1])
    if (kind_of(values) if kind == "value" else kind) == "lx":
        return LifeTable.from_lx(first_age, [*values, 0] if open_ended else values)
    if open_ended and 0 <= values[-1] <= 1:
        values[-1] = 1
    return LifeTable.from_qx(first_age, values)


def holds_life_table(grid: Grid) -> bool:
    return _header_rows(grid) is not None


def _headed_blocks(grid: Grid) -> list[Headed]:
    """A table for each column of ages: a printed one may run on in a second block to the right."""
    if (span := _header_rows(grid)) is None:
        return []
    stacks = list(zip(*grid[span], strict=True))
    keys = _column_keys(stacks)
    kind = "qx" if "qx" in keys else "lx"
    header = tuple(_title(stack, key) for stack, key in zip(stacks, keys, strict=True))
    numbers = [n for n, row in enumerate(grid[span.stop :], span.stop + 1) if not all(map(is_blank, row))]
    rows = [grid[n - 1] for n in numbers]
    ages, values = ([column for column, key in enumerate(keys) if key == wanted] for wanted in ("age", kind))
    if len(ages) != len(values) or any(_shares_its_header(stacks, rows, column + 1) for column in values):
        raise _several_tables()
    return [Headed(header, {"age": age, kind: value}, rows, numbers) for age, value in zip(ages, values, strict=True)]


def _header_rows(grid: Grid) -> slice | None:
    """Words, symbols and units may each have a row, and a merged 年齢 stands in only one of them."""
    for top, row in enumerate(grid[:HEADER_SEARCH_ROWS]):
        if not any(key_of(cell, _KEYS) for cell in row):
            continue
        below = grid[top + 1 : top + _MOST_HEADER_ROWS]
        stop = top + 1 + len(list(takewhile(lambda row: all(find_age(cell) is None for cell in row), below)))
        keys = _column_keys(list(zip(*grid[top:stop], strict=True)))
        if "age" in keys and ("qx" in keys or "lx" in keys):
            return slice(top, stop)
    return None


def _column_keys(stacks: list[tuple[Cell, ...]]) -> list[str | None]:
    """The lowest header that is understood names a column, since one above it may be a title."""
    named = [next((cell for cell in reversed(stack) if key_of(cell, _KEYS)), None) for stack in stacks]
    keys = [key_of(cell, _KEYS) for cell in named]
    if keys.count("lx") < 2:
        return keys
    # Headers are matched in any case, but beside lx, Lx is the stationary population (定常人口).
    return [None if _PERSON_YEARS.fullmatch(tidy(str(cell))) else key for cell, key in zip(named, keys, strict=True)]


def _title(stack: tuple[Cell, ...], key: str | None) -> Cell:
    """The header that names the column, with the unit from whichever row has it."""
    title = next((cell for cell in stack if key and key_of(cell, _KEYS) == key), None)
    unit = re.search("[%‰]", tidy("".join(map(str, stack))))
    return with_unit(title, unit[0]) if unit and unit[0] not in tidy(str(title)) else title


def _shares_its_header(stacks: list[tuple[Cell, ...]], rows: list[tuple[Cell, ...]], column: int) -> bool:
    """Whether the column lies under its left neighbour's merged header, as 女 does under 死亡率."""
    if column == len(stacks) or not all(is_blank(cell) or SEXES.find(cell) for cell in stacks[column]):
        return False
    return any(find_number(row[column]) is not None for row in rows)


def _joined(blocks: list[Headed], kind: str) -> Headed:
    for left, right in pairwise(blocks):
        if (find_age(right.cells("age")[0]) or 0) <= (find_age(left.cells("age")[-1]) or 0):
            raise _several_tables()
    return Headed(
        (blocks[0].title("age"), blocks[0].title(kind)),
        {"age": 0, kind: 1},
        [row for block in blocks for row in zip(block.cells("age"), block.cells(kind), strict=True)],
        [number for block in blocks for number in block.row_numbers],
    )


def _several_tables() -> InputError:
    return InputError(
        "there is more than one table here, such as men's and women's. Keep one column of ages and one of qx or lx; "
        "in a formula, CHOOSECOLS(range, 1, 3) picks columns 1 and 3.",
        "男女別など、複数の生命表が含まれています。年齢と死亡率（または生存数）を1列ずつにしてください。"
        "数式では CHOOSECOLS(範囲, 1, 3) で1列目と3列目を取り出せます。",
    )


def _bare_columns(grid: Grid) -> Headed:
    numbered = [(number, row) for number, row in enumerate(grid, 1) if not all(map(is_blank, row))]
    used = sorted({n for _, row in numbered for n, cell in enumerate(row) if find_age(cell) is not None})
    if len(used) != 2 or _has_unknown_header(grid, *used):
        raise InputError(
            "a life table needs a header row with age and qx or lx, or just two columns: ages, and qx or lx.",
            "生命表は、見出し（年齢と、死亡率または生存数）付きの範囲か、年齢と死亡率（または生存数）の2列で指定してください。",
        )
    header: list[Cell] = [None] * len(grid[0])
    header[used[0]], header[used[1]] = "age", "qx / lx"
    return Headed(
        tuple(header), {"age": used[0], "value": used[1]}, [row for _, row in numbered], [n for n, _ in numbered]
    )


def _has_unknown_header(grid: Grid, ages: int, values: int) -> bool:
    """A column under another header may be deaths or expectations, so it is not guessed at. A sex says nothing."""
    above = takewhile(lambda row: find_age(row[ages]) is None, grid)
    return any(not is_blank(row[values]) and not SEXES.find(row[values]) for row in above)


def _without_infant_rows(table: Headed) -> Headed:
    """The ministry starts in weeks and months, with the unit on a block's first row only, then again at age 0."""
    position = table.positions["age"]
    ages = table.cells("age")

    def in_weeks(row: tuple[Cell, ...]) -> bool:
        return any(isinstance(c, str) and _INFANT_UNIT.fullmatch(tidy(c)) for c in row[position : position + 2])

    infants = [index for index, row in enumerate(table.rows[:12]) if in_weeks(row)]
    if not infants:
        return table
    later = range(infants[-1] + 1, len(ages))
    start = next((i for i in later if find_age(ages[i]) == 0 or re.search("[年歳]", str(ages[i]))), None)
    if start is None:
        raise InputError(
            "rows in weeks or months must be followed by a row for age 0 in years.",
            "週・月単位の行の後に、年単位の0歳の行が必要です。",
        )
    return replace(table, rows=table.rows[start:], row_numbers=table.row_numbers[start:])
