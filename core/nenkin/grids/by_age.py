"""The age column of a table, as people type it."""

import re

from nenkin.errors import InputError, at, quoted
from nenkin.grids.cells import Cell, is_blank
from nenkin.grids.headed import Headed
from nenkin.grids.values import find_number, tidy

AGE_HEADERS = ("x", "年齢", "年令", "年齢x", "満年齢", "age x", "ages")
_OPEN_END = re.compile(r"\s*(~|〜|\+|-|以上|以降|(and|or|&) (over|older|above|more))$", re.IGNORECASE)
_YEARS = re.compile(r"\s*\(?(年|歳|才|years?)\)?$")
_SPAN = re.compile(r"(\d{1,3})[歳才年]?\s*(?:[~〜−–—-]|to|以上)\s*(\d{1,3})[歳才年]?(?:未満| ?years?)?", re.ASCII)


def is_open_ended(cell: Cell) -> bool:
    """Whether an age such as "105～" stands for all later ones too."""
    return isinstance(cell, str) and bool(_OPEN_END.search(tidy(cell)[-20:]))


def find_age(cell: Cell) -> float | None:
    """The age in 65, "65 年", "６５歳" or "105～", or None."""
    if isinstance(cell, str) and len(cell) < 40:
        cell = _YEARS.sub("", _OPEN_END.sub("", tidy(cell)))
    return find_number(cell)


def find_span(cell: Cell) -> tuple[float, float] | None:
    """The two ends of a span such as 20～24歳 or 98-99, or None."""
    span = _SPAN.fullmatch(tidy(cell)) if isinstance(cell, str) and len(cell) < 20 else None
    return (float(span[1]), float(span[2])) if span else None


def row_value(cell: Cell) -> float | None:
    """The age or length of service that heads a row. A span stands for its start."""
    return span[0] if (span := find_span(cell)) else find_age(cell)


def with_data(table: Headed, column: str) -> Headed:
    """The rows from the first to the last value of `column`, without the headers and notes among them.

    A gap or a mistyped value stays, to be refused where it stands.
    """
    ages, values = [find_age(cell) is not None for cell in table.cells("age")], table.cells(column)
    data = {i for i, value in enumerate(values) if find_number(value) is not None or (ages[i] and not is_blank(value))}
    if not data:
        raise InputError("the table has no rows of numbers.", "表に数値の行がありません。")
    keep = [i for i in range(min(data), max(data) + 1) if ages[i] or i in data]
    return table.take(keep)


def to_age(cell: Cell) -> float:
    if (age := find_age(cell)) is None:
        shown = "" if cell is None else cell
        raise InputError(f"{quoted(shown)} is not an age.", f"{quoted(shown)} は年齢として読み取れません。")
    return age


def consecutive_ages(table: Headed) -> int:
    """The first age of a table whose ages must be whole and rise by one."""
    ages = table.read("age", to_age)
    for index, age in enumerate(ages):
        expected = ages[0] + index
        if age % 1:
            fault = InputError(f"age {age:g} is not a whole number.", f"年齢 {age:g} が整数ではありません。")
        elif age > expected:
            fault = InputError(f"age {expected:g} is missing: there is a gap.", f"{expected:g}歳の行が抜けています。")
        elif ages[0] <= age < expected:
            fault = InputError(f"age {age:g} is a duplicate.", f"{age:g}歳の行が重複しています。")
        elif age < expected:
            fault = InputError("ages must rise from row to row.", "年齢は昇順に並べてください。")
        else:
            continue
        raise at(table.place(index, "age"), fault)
    return int(ages[0])
