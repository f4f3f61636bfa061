"""Array formulas: where their results go, and what each of their cells shows.

The engine never spills. An array formula hands its result to `Arrays.keep`, and each further cell of its area has a
formula of its own that fetches one item. The size of a spill is known only afterwards, so a workbook is calculated
until the sizes assumed are the sizes found.
"""

from collections.abc import Iterator
from typing import cast

from nenkin.errors import InputError
from nenkin.grids.cells import Cell, CellError, Grid, Value, as_grid
from nenkin.language import Text
from nenkin_workbooks.headless.addresses import LAST_COLUMN, LAST_ROW, Area, Position, address_of
from nenkin_workbooks.headless.book import Book, Kind, Place

MOST_ARRAY_CELLS = 1_000_000
KEEP, ITEM = "NENKIN.KEEP", "NENKIN.ITEM"


def check_array_cells(count: int) -> None:
    if count > MOST_ARRAY_CELLS:
        raise InputError(
            f"array formulas fill more than the limit of {MOST_ARRAY_CELLS:,} cells.",
            f"配列数式の結果が上限の{MOST_ARRAY_CELLS:,}セルを超えています。",
        )


def item_of(grid: Grid, row: int, column: int) -> Cell:
    """As in Excel, a single row or column is repeated as far as needed, and what lies beyond an array is #N/A."""
    row, column = row if len(grid) > 1 else 0, column if len(grid[0]) > 1 else 0
    return grid[row][column] if row < len(grid) and column < len(grid[0]) else CellError("#N/A")


class Arrays:
    """The array formulas of a book for one calculation. `wanted` gives the area that each is assumed to need."""

    def __init__(self, book: Book, wanted: dict[Place, Area]) -> None:
        check_array_cells(sum(area.size for area in wanted.values()))
        self._book, self._wanted = book, wanted
        self._places = list(wanted)
        self._numbers = {place: number for number, place in enumerate(wanted)}
        self._results: dict[Place, Grid] = {}
        self._taken: set[Place] = set()
        self.areas: dict[Place, Area] = {}
        self.blocked: dict[Place, Text] = {}
        for place in sorted(wanted, key=spills):  # Fixed arrays have the first claim.
            if spills(place) and (obstacle := self._obstacle(place, wanted[place])):
                self.blocked[place] = obstacle
            self.areas[place] = Area.at(place.position) if place in self.blocked else wanted[place]
            self._taken.update(Place(place.sheet, position) for position in self.areas[place].positions())

    def formulas(self, place: Place, formula: str) -> Iterator[tuple[Position, str]]:
        """The engine's formula for each cell of the array at `place`."""
        number, area, anchor = self._numbers[place], self.areas[place], address_of(place.position, "$")
        yield place.position, f"{KEEP}({number},{formula})"
        for row, column in area.positions():
            if (row, column) not in place.sheet.formulas:
                yield (row, column), f"{ITEM}({number},{row - area.top},{column - area.left},{anchor})"

    def keep(self, number: float, result: Value) -> Cell:
        place = self._places[int(number)]
        self._results[place] = as_grid(result)
        return CellError("#SPILL!") if place in self.blocked else self.item(number, 0, 0, None)

    def item(self, number: float, row: float, column: float, anchor: Cell) -> Cell:
        grid = self._results.get(self._places[int(number)])
        cell = anchor if grid is None else item_of(grid, int(row), int(column))
        return 0.0 if cell is None else cell

    def found(self) -> dict[Place, Area]:
        """The areas that the results really need."""
        grids = {place: self._results.get(place, ((None,),)) for place in self._places if spills(place)}
        return self._wanted | {place: Area.at(place.position, len(g), len(g[0])) for place, g in grids.items()}

    def _obstacle(self, place: Place, area: Area) -> Text | None:
        sheet = place.sheet
        if area.size == 1:
            return None
        cause = Text("The result needs the cells {area}, but {why}.", "結果の表示に {area} が必要ですが、{why}。")
        if area.bottom > LAST_ROW or area.right > LAST_COLUMN:
            return cause.format(area=area.address(), why=Text("the sheet ends sooner", "シートの端を越えます"))
        tables = [table.area for table in self._book.tables.values() if table.sheet is sheet]
        if any(map(area.overlaps, (*sheet.merged, *tables))):
            why = Text("they meet merged cells or a table", "結合セルまたはテーブルと重なります")
            return cause.format(area=area.address(), why=why)
        for position in area.positions():
            used = position in sheet.values or position in sheet.formulas or Place(sheet, position) in self._taken
            if used and position != place.position:
                why = Text("{cell} is not empty", "{cell} が空ではありません").format(cell=address_of(position))
                return cause.format(area=area.address(), why=why)
        return None


def saved_areas(book: Book) -> dict[Place, Area]:
    return {
        Place(sheet, position): cast(Area, formula.area)
        for sheet in book.sheets.values()
        for position, formula in sheet.formulas.items()
        if formula.kind is not Kind.PLAIN
    }


def spills(place: Place) -> bool:
    return place.sheet.formulas[place.position].kind is Kind.SPILLING
