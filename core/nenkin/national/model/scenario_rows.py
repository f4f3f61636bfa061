"""A table with one scenario in each row, under a header of settings' keys."""

from dataclasses import dataclass

from nenkin.errors import InputError, located, quoted
from nenkin.grids.cells import Cell, Grid, is_blank
from nenkin.grids.headed import Headed, find_headed
from nenkin.grids.units import as_decimals, rate_base
from nenkin.grids.values import plain_value
from nenkin.language import Text
from nenkin.national.model.scenario import SCENARIO_PRESETS, Scenario
from nenkin.words import fold, suggestion

_LABELS = {key: Scenario.label(key) for key in Scenario.model_fields}
_HEADERS = {key: (label.ja, label.en) for key, label in _LABELS.items()} | {
    "name": ("label", "title", "case", "名称", "名前", "シナリオ名", "ケース", "ケース名"),
    "scenario": ("preset", "シナリオ"),
}
_NOTE_HEADERS = "note notes comment comments remark remarks description no no. id number 備考 メモ 説明 注 注記 番号"
_PASSED_OVER = frozenset(_NOTE_HEADERS.split())


@dataclass(frozen=True)
class ScenarioRow:
    """`number` is the row as the user sees it. An empty cell keeps the preset's value, so it is not in `settings`."""

    number: int
    name: str
    settings: dict[str, object]


def holds_scenarios(grid: Grid) -> bool:
    return find_headed(_without_titles(grid), _HEADERS, ()) is not None


def read_scenario_rows(grid: Grid) -> list[ScenarioRow]:
    """The rows as they stand; their values are checked later, so that the others run although one is bad.

    A single column or row of presets' names needs no header.
    """
    cells = [cell for row in grid for cell in row]
    if 1 in (len(grid), len(grid[0])) and SCENARIO_PRESETS.find(cells[0]):
        return [ScenarioRow(number, "", {"base": cell}) for number, cell in enumerate(cells, 1) if not is_blank(cell)]
    table = find_headed(_without_titles(grid), _HEADERS, ())
    if table is None or not table.rows:
        raise InputError(
            "scenarios need a header row of settings, such as name, base and pension_age, and then a row each.",
            "見出し行（name、base、pension_age などの設定項目）と、その下に1行ずつシナリオが必要です。",
            subject="scenarios",
        )
    _check_headers(table)
    columns = {key: _values(table, key) for key in table.positions}
    # A column headed "scenario" may hold presets or the user's own names.
    names = table.cells("name") if "name" in table else None
    if "scenario" in table:
        column = columns.pop("scenario")
        if "base" not in table and (names is not None or any(map(SCENARIO_PRESETS.find, column))):
            columns["base"] = column
        else:
            names = names or table.cells("scenario")
    columns.pop("name", None)
    return [
        ScenarioRow(
            number,
            _name(names[index]) if names else "",
            {key: cells[index] for key, cells in columns.items() if not is_blank(cells[index])},
        )
        for index, number in enumerate(table.row_numbers)
    ]


def _without_titles(grid: Grid) -> Grid:
    """A title such as "シナリオ" stands alone in its row, and must not be taken for the header of a wider table."""
    top = next((n for n, row in enumerate(grid) if sum(not is_blank(cell) for cell in row) > 1), 0)
    return tuple((None,) * len(row) for row in grid[:top]) + grid[top:]


def _check_headers(table: Headed) -> None:
    """A misspelt setting would otherwise be left out of every scenario without a word."""
    for position, header in enumerate(table.header):
        if position in table.positions.values() or fold(str(header)) in _PASSED_OVER:
            continue
        with located(Text(f"column {position + 1}", f"{position + 1}列目")):
            if not is_blank(header):
                cause = Text(
                    f'there is no setting {quoted(header)} (a column headed "note" is passed over).',
                    f"設定項目 {quoted(header)} はありません（見出しが「備考」の列は読み飛ばします）。",
                )
                raise InputError.of(cause + suggestion(str(header), [*_HEADERS, *(t.ja for t in _LABELS.values())]))
            if position > min(table.positions.values()) and not all(is_blank(row[position]) for row in table.rows):
                raise InputError("it has values but no header.", "値がありますが、見出しがありません。")


def _values(table: Headed, key: str) -> list[Cell]:
    title = table.title(key)
    return [plain_value(cell) for cell in as_decimals(table.cells(key), rate_base(title), title)]


def _name(cell: Cell) -> str:
    return "" if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell).strip()
