"""From the XML of a workbook to its values, formulas, names and tables."""

import math
import re
from dataclasses import dataclass, field
from datetime import datetime

from nenkin.errors import InputError
from nenkin.grids.cells import Cell, CellError
from nenkin.grids.dates import to_serial
from nenkin_workbooks.files.archive import damaged
from nenkin_workbooks.headless.addresses import LAST_ROW, Area, Position, address_of, placed, position_of, shape_of
from nenkin_workbooks.headless.book import Book, Formula, Kind, Sheet, Table
from nenkin_workbooks.headless.package import Element, Package, namespace_of
from nenkin_workbooks.headless.spills import check_array_cells
from nenkin_workbooks.headless.syntax import LONGEST_FORMULA

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_TRUE = ("1", "true")


@dataclass
class SheetPart:
    """The XML behind a sheet, with its rows and cells by position."""

    name: str
    root: Element
    rows: dict[int, Element] = field(default_factory=dict)
    cells: dict[Position, Element] = field(default_factory=dict)


def read_book(package: Package) -> tuple[Book, dict[Sheet, SheetPart]]:
    try:
        return _read_book(package)
    except InputError:
        raise
    except (ValueError, LookupError) as fault:
        raise damaged(f"{type(fault).__name__}: {fault}") from None


def _read_book(package: Package) -> tuple[Book, dict[Sheet, SheetPart]]:
    root = package.read(package.workbook)
    _check_options(root)
    strings = [
        _rich_text(item)
        for part in package.related(package.workbook, "sharedStrings").values()
        for item in package.read(part).iterfind("{*}si")
    ]
    worksheets = package.related(package.workbook, "worksheet")
    book, parts, tabs = Book({}), {}, []
    for tab in root.iterfind("{*}sheets/{*}sheet"):
        sheet = Sheet(_unescaped(tab.get("name", "")))
        tabs.append(sheet)
        link = next((str(value) for key, value in tab.items() if str(key).endswith("}id")), "")
        if not sheet.name or re.search(r"[\0-\x1f\[\]:?]", sheet.name) or sheet.name.lower() in book.sheets:
            raise ValueError(f"a sheet is named {sheet.name!r}")
        if part := worksheets.pop(link, None):  # Otherwise it is a chart.
            book.sheets[sheet.name.lower()] = sheet
            parts[sheet] = _SheetReader(sheet, SheetPart(part, package.read(part)), strings).read()
            for table in map(package.read, package.related(part, "table").values()):
                book.tables[table.get("displayName", "").lower()] = _table(table, sheet)
    if not parts:
        raise ValueError("there is no worksheet")
    for name in root.iterfind("{*}definedNames/{*}definedName"):
        scope = name.get("localSheetId")
        names = book.names if scope is None else tabs[int(scope)].names
        names[name.get("name", "").lower()] = _formula_text(name)
    return book, parts


def _check_options(workbook: Element) -> None:
    if any(options.get("date1904") in _TRUE for options in workbook.iterfind("{*}workbookPr")):
        raise InputError(
            "the workbook uses the 1904 date system, in which its dates would be misread by four years.",
            "1904年から計算する日付システムのブックには対応していません（日付が4年ずれるため）。",
        )
    if any(options.get("fullPrecision", "1") not in _TRUE for options in workbook.iterfind("{*}calcPr")):
        raise InputError(
            'the workbook has "Set precision as displayed" switched on, which only Excel can follow.',
            "「表示桁数で計算する」が設定されたブックは、Excel でしか再計算できません。",
        )


class _SheetReader:
    def __init__(self, sheet: Sheet, part: SheetPart, strings: list[str]) -> None:
        self._sheet, self._part, self._strings = sheet, part, strings
        self._shared: dict[str | None, Formula] = {}
        self._above: dict[int, Formula] = {}
        self._columns: dict[str, int] = {}
        self._namespace = namespace_of(part.root)
        self._formula_tag, self._value_tag = self._namespace + "f", self._namespace + "v"

    def read(self) -> SheetPart:
        sheet, part, number = self._sheet, self._part, 0
        (data,) = part.root.iterfind("{*}sheetData")
        for row in data.iterchildren(self._namespace + "row"):
            if row.get("r") is None:
                row.set("r", str(number + 1))
            number = int(row.attrib["r"])
            if not 1 <= number <= LAST_ROW or part.rows.setdefault(number, row) is not row:
                raise ValueError(f"row {number} is out of place")
            sheet.hides_rows |= row.get("hidden") in _TRUE
            self._read_row(row, number)
        sheet.merged = [Area.parse(area.get("ref", "")) for area in part.root.iterfind("{*}mergeCells/{*}mergeCell")]
        self._forget_saved_arrays()
        return part

    def _read_row(self, row: Element, number: int) -> None:
        cells, position, digits = self._part.cells, (number, 0), str(number)
        for cell in row.iterchildren(self._namespace + "c"):
            if (address := cell.get("r")) is None:
                cell.set("r", address := address_of((number, position[1] + 1)))
            letters = address.removesuffix(digits)
            if letters not in self._columns:
                self._columns[letters] = position_of(f"{letters}$1")[1]
            if (position := (number, self._columns[letters])) in cells or letters == address:
                raise ValueError(f"cell {address} is out of place")
            cells[position] = cell
            for child in cell:
                # Excel leaves an empty formula in the cells under a volatile array.
                if child.tag == self._formula_tag and (child.text or child.get("t") in ("shared", "dataTable")):
                    self._sheet.formulas[position] = self._formula(child, cell, position)
                    break
                if (value := self._value(child, cell.get("t"))) is not None:
                    self._sheet.values[position] = value
                    break

    def _formula(self, element: Element, cell: Element, position: Position) -> Formula:
        kind = element.get("t")
        if kind == "shared" and not element.text:
            return self._shared[element.get("si")]
        text, formula = _formula_text(element), self._above.get(position[1])
        if formula is None or placed(formula.shape, position) != text:  # Most formulas are copies of the one above.
            formula = self._above[position[1]] = Formula(shape_of(text, position))
        if kind == "shared":
            self._shared[element.get("si")] = formula
        elif kind in ("array", "dataTable"):
            area = Area.parse(element.get("ref") or address_of(position))
            if area.corner != position:
                raise ValueError(f"the array in {address_of(position)} lies elsewhere")
            array = Kind.SPILLING if cell.get("cm") else Kind.FIXED
            return Formula(formula.shape, array if kind == "array" else Kind.DATA_TABLE, area)
        return formula

    def _value(self, element: Element, kind: str | None) -> Cell:
        if element.tag != self._value_tag:
            return _rich_text(element) if element.tag == self._namespace + "is" else None
        if not (text := element.text):
            return "" if kind == "str" else None
        match kind:
            case None | "n" if math.isfinite(number := float(text)):
                return number
            case "s":
                return self._strings[int(text)]
            case "str" | "inlineStr":
                return _unescaped(text)
            case "b":
                return text in _TRUE
            case "e":
                return CellError(text)
            case "d":
                return to_serial(datetime.fromisoformat(text))
        raise ValueError(f"a cell holds {text!r}")

    def _forget_saved_arrays(self) -> None:
        """What an array formula filled last time is a result, not something typed that stands in its way."""
        sheet = self._sheet
        areas = [formula.area for formula in sheet.formulas.values() if formula.area]
        check_array_cells(sum(area.size for area in areas))
        for area in areas:
            for position in area.positions():
                sheet.values.pop(position, None)


def _table(root: Element, sheet: Sheet) -> Table:
    columns = tuple(_unescaped(column.get("name", "")).lower() for column in root.iterfind("{*}tableColumns/{*}*"))
    header_rows, totals_rows = int(root.get("headerRowCount", "1")), int(root.get("totalsRowCount", "0"))
    return Table(sheet, Area.parse(root.get("ref", "")), columns, header_rows, totals_rows)


def _formula_text(element: Element) -> str:
    text = _unescaped(element.text or "")
    if len(text) > LONGEST_FORMULA or "\0" in text:
        raise ValueError("a formula is longer than Excel allows, or holds a null")
    return text.removeprefix("=")


def _rich_text(item: Element) -> str:
    """The text of a string without its furigana, which stands in `rPh` elements."""
    return _unescaped("".join(run.text or "" for path in ("{*}t", "{*}r/{*}t") for run in item.iterfind(path)))


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    units = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
