"""Which column of a census holds what, by its header."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from itertools import islice

from nenkin.errors import InputError, quoted
from nenkin.grids.cells import Cell, Grid, cell_text, is_blank
from nenkin.grids.headed import (
    HEADER_SEARCH_ROWS,
    Headed,
    both_hold,
    header_rows,
    is_listed,
    table_under,
)
from nenkin.grids.unread import UnreadColumn
from nenkin.grids.values import tidy
from nenkin.language import Text
from nenkin.life.sexes import SEXES
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.plan_options import MEMBER_STATUSES
from nenkin.plan.inputs.reading.column_names import likely_key, usual_key
from nenkin.plan.inputs.reading.qualifiers import counts_months, is_only_months
from nenkin.words import fold, suggestion

_IN_WORDS = {"sex": SEXES, "status": MEMBER_STATUSES}
# A column that says who has left is judged even if a setting names another for its key.
_ALWAYS_JUDGED = ("status", "exit_date", "death_date")
_A_FORM = re.compile(r"終身|\d+ ?年間? ?[確有]|[確有][定期](?:年金| ?\d)|(?:life|temporary) annuity|annuity.certain")
_SAMPLE_ROWS = 200


@dataclass(frozen=True)
class CensusTable:
    """A census with its columns found. `header` is its header row as it was typed.

    The `tentative` keys were found by a likely header and no usual one. The columns named in `passed_over` are left
    out by a setting.
    """

    table: Headed
    header: tuple[Cell, ...]
    tentative: frozenset[str]
    passed_over: tuple[str, ...]


def find_census(grid: Grid, plan: Plan) -> CensusTable | None:
    """The table whose header has a date of birth or an age."""
    mapped = dict(plan.columns)
    for find in (usual_key, likely_key):
        for key in ("birth_date", "age"):
            for top in header_rows(grid):
                headers = (cell for cell in grid[top] if isinstance(cell, str))
                if any(_is_mapped(cell, mapped[key]) if key in mapped else find(cell) == key for cell in headers):
                    return _with_columns(grid, top, plan)
    return None


def census_table(grid: Grid, plan: Plan) -> CensusTable:
    found = find_census(grid, plan)
    if found is None:
        raise InputError(
            f"no header row with birth_date (生年月日) or age was found in the first {HEADER_SEARCH_ROWS} rows. "
            "Name another header with the setting columns.birth_date.",
            f"先頭{HEADER_SEARCH_ROWS}行に、生年月日（または年齢）を含む見出し行が見つかりません。"
            "見出しが異なる場合は、設定項目 columns.birth_date で指定してください。",
        )
    for key, header in plan.columns:
        if header and key not in found.table:
            missing = Text(
                f"there is no column {quoted(header)} for {key}.",
                f"{key} に指定された列 {quoted(header)} がありません。",
            )
            raise InputError.of(missing + suggestion(header, (str(cell) for cell in found.table.header if cell)))
    return found


def _is_mapped(header: str, name: str) -> bool:
    return bool(name) and is_listed(header, [name])


def _with_columns(grid: Grid, top: int, plan: Plan) -> CensusTable:
    table, mapped = table_under(grid, top, {}), dict(plan.columns)
    headers = [tidy(cell_text(cell)) for cell in table.header]
    positions = _mapped_positions(table, grid[top], mapped, top)
    unused = plan.unused_columns
    passed_over, tentative = list(unused), set()
    found: dict[str, list[int]] = {}
    for position, key in enumerate(_with_a_form(_keys(headers), table)):
        if key and position not in positions.values() and not is_listed(headers[position], unused, position):
            if key in mapped or (key == "guarantee" and "term" in mapped):
                passed_over += [headers[position]] * bool(usual_key(headers[position]) and key not in _ALWAYS_JUDGED)
            else:
                found.setdefault(key, []).append(position)
    usual = {key: [n for n in columns if usual_key(headers[n])] for key, columns in found.items()}
    settled = {*positions, *(key for key in usual if usual[key])}
    for key, columns in found.items():
        if key in _IN_WORDS:
            positions[key] = _in_words(table, key, [*usual[key], *columns])
        elif usual[key] or not _gives_way(key, settled, plan):
            one, *others = usual[key] or columns
            others = [n for n in others if any(row[n] != row[one] for row in table.rows) and key != "id"]
            if others and (usual[key] or key in ("birth_date", "hire_date", "salary")):
                raise _twice(key, top, one, others[0])
            if not others:
                positions[key] = one
        if key in positions and positions[key] not in usual[key]:
            tentative.add(key)
    return CensusTable(replace(table, positions=positions), grid[top], frozenset(tentative), tuple(passed_over))


def _mapped_positions(table: Headed, typed: tuple[Cell, ...], mapped: Mapping[str, str], top: int) -> dict[str, int]:
    """A whole header counts before one that matches only without its brackets. #7 is the seventh column."""
    positions = {}
    for key, name in mapped.items():
        spellings = [{fold(cell_text(cell)) for cell in pair} for pair in zip(table.header, typed, strict=True)]
        whole = [n for n, names in enumerate(spellings) if name and (fold(name) in names or name == f"#{n + 1}")]
        columns = whole or [n for n, cell in enumerate(table.header) if _is_mapped(cell_text(cell), name)]
        if len(columns) > 1:
            raise _twice(key, top, *columns[:2])
        if columns:
            positions[key] = columns[0]
    return positions


def _keys(headers: list[str]) -> list[str | None]:
    """A column of months may be headed 勤続年数(月), or only 月 beside the years."""
    keys = [likely_key(header) for header in headers]
    for position, header in enumerate(headers):
        if keys[position] in ("age", "service") and counts_months(header):
            keys[position] = f"{keys[position]}_months"
        elif position and keys[position - 1] in ("age", "service") and is_only_months(header):
            keys[position] = f"{keys[position - 1]}_months"
    return keys


def _with_a_form(keys: list[str | None], table: Headed) -> list[str | None]:
    """A column of words such as 終身 and 10年確定 gives the form of payment, whatever its header."""
    if "payment" in keys or "pension" not in keys:
        return keys
    pension = keys.index("pension")
    rows = list(islice((row for row in table.rows if not is_blank(row[pension])), _SAMPLE_ROWS))
    for position in (position for position, key in enumerate(keys) if key is None):
        words = {tidy(cell_text(row[position])[:60]).lower() for row in rows if not is_blank(row[position])}
        if any(_A_FORM.search(word) for word in words) and not UnreadColumn(table, position).is_remarks:
            return [*keys[:position], "payment", *keys[position + 1 :]]
    return keys


def _gives_way(key: str, settled: Collection[str], plan: Plan) -> bool:
    """Whether a column with only a likely header is left unread, because the census can be valued without it."""
    if key in ("birth_date", "hire_date"):
        return ("age" if key == "birth_date" else "service") in settled
    return (key == "salary" and not plan.needs_pay) or (
        key.endswith(("_date", "_start", "_end")) and not plan.valuation_date
    )


def _in_words(table: Headed, key: str, columns: list[int]) -> int:
    """Of a column of codes and one of names, the names."""

    def is_in_words(position: int) -> bool:
        cells = [row[position] for row in table.rows[:_SAMPLE_ROWS] if not is_blank(row[position])]
        return 2 * sum(_IN_WORDS[key].find(cell) is not None for cell in cells) > len(cells)

    return next(filter(is_in_words, columns), columns[0])


def _twice(key: str, top: int, one: int, other: int) -> InputError:
    hint = Text(f" Or choose one with the setting columns.{key}.", f"設定項目 columns.{key} で選ぶこともできます。")
    return InputError.of(both_hold(key, top, one, other) + hint)
