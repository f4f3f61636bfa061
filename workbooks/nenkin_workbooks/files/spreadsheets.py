"""The saved values of a workbook's sheets, as grids."""

import io
import posixpath
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, time, timedelta
from functools import partial
from typing import Any
from zipfile import ZipFile

from lxml import etree

from nenkin.errors import InputError, NenkinError
from nenkin.grids.cells import Cell, CellError, Grid
from nenkin.grids.dates import to_serial
from nenkin.language import Text
from nenkin_workbooks.files.archive import damaged
from nenkin_workbooks.files.limits import check_extent

_CELL_TAG = rb"<(?:\w{1,20}:)?c"
_ADDRESS = rb"""\sr\s*=\s*["']([A-Za-z]{1,7})(\d{1,10})["']"""
_FILLED_CELL = re.compile(_CELL_TAG + rb"(?=\s)[^<>]*?" + _ADDRESS + rb"[^<>]*+(?<!/)>")
_UNADDRESSED_CELL = re.compile(_CELL_TAG + rb"(?=[\s>])(?![^<>]*?" + _ADDRESS + rb")")
_ERROR_TYPE = re.compile(rb"""t=["']e["']""")
_FORMULA_WITHOUT_VALUE = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^<>]*/>)\s*+(?!<(?:\w+:)?(?:v>[^<]|is>))")
_NO_SAVED_VALUE = CellError(
    "#N/A",
    Text(
        "the formula has no saved value; open the workbook in Excel and save it",
        "数式の計算結果が保存されていません。Excel で開いて保存し直してください",
    ),
)


@dataclass(frozen=True)
class Sheet:
    """A sheet whose cells are read when `grid` is called."""

    name: str
    visible: bool
    grid: Callable[[], Grid]


def xlsx_sheets(content: bytes) -> list[Sheet]:
    import python_calamine as calamine

    def grid(name: str) -> Grid:
        with _damage_refused():
            errors = _survey(archive.read(parts[name]))
            return _with_errors(book.get_sheet_by_name(name).to_python(skip_empty_area=False), errors)

    with _damage_refused():
        archive = ZipFile(io.BytesIO(content))
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(
                "only xlsx, xlsm and xls workbooks can be read. Save it as xlsx.",
                "読み込めるブックは xlsx、xlsm、xls 形式です。xlsx 形式で保存し直してください。",
            )
        parts = _sheet_parts(archive)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
    return [
        Sheet(sheet.name, sheet.visible == calamine.SheetVisibleEnum.Visible, partial(grid, sheet.name))
        for sheet in book.sheets_metadata
        if sheet.typ == calamine.SheetTypeEnum.WorkSheet
    ]


def xls_sheets(content: bytes) -> list[Sheet]:
    import xlrd

    def cell(kind: int, value: Any) -> Cell:
        if kind == xlrd.XL_CELL_ERROR:
            return CellError(xlrd.error_text_from_code.get(value, "#VALUE!"))
        if kind == xlrd.XL_CELL_DATE and book.datemode:
            return float(value) + to_serial(date(1904, 1, 1))
        return bool(value) if kind == xlrd.XL_CELL_BOOLEAN else _cell(value)

    def grid(name: str) -> Grid:
        sheet = book.sheet_by_name(name)
        check_extent(sheet.nrows, sheet.ncols)
        rows = (tuple(map(cell, sheet.row_types(n), sheet.row_values(n))) for n in range(sheet.nrows))
        return tuple(row + (None,) * (sheet.ncols - len(row)) for row in rows)

    with _damage_refused():
        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)
    return [Sheet(sheet.name, not sheet.visibility, partial(grid, sheet.name)) for sheet in book.sheets()]


@contextmanager
def _damage_refused() -> Iterator[None]:
    try:
        yield
    except (NenkinError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # The parsers raise all kinds, and a panic in Rust is not even an Exception.
        raise damaged(str(error) or type(error).__name__) from None


def _xml(content: bytes) -> Any:
    return etree.fromstring(content, etree.XMLParser(resolve_entities=False))


def _sheet_parts(archive: ZipFile) -> dict[str, str]:
    """The archive member that holds each sheet."""
    targets = {link.get("Id"): link.get("Target") for link in _xml(archive.read("xl/_rels/workbook.xml.rels"))}
    return {
        sheet.get("name"): posixpath.normpath(posixpath.join("xl", targets[link])).lstrip("/")
        for sheet in _xml(archive.read("xl/workbook.xml")).iter("{*}sheet")
        for attribute, link in sheet.items()
        if attribute.endswith("}id")
    }


def _survey(xml: bytes) -> dict[tuple[int, int], CellError]:
    """Check a sheet's extent, and find its error cells by row and column.

    calamine is fast, but it sets aside memory for the whole extent, and gives errors as empty cells.
    """
    if _UNADDRESSED_CELL.search(xml) or _ERROR_TYPE.search(xml) or _FORMULA_WITHOUT_VALUE.search(xml):
        return _survey_cell_by_cell(xml)
    rows, letters = 0, set()
    for match in _FILLED_CELL.finditer(xml):
        letters.add(match[1])
        rows = max(rows, int(match[2]))
    check_extent(rows, max((_column_number(found.decode()) for found in letters), default=0))
    return {}


def _survey_cell_by_cell(xml: bytes) -> dict[tuple[int, int], CellError]:
    errors = {}
    row = rows = columns = 0
    for _, element in etree.iterparse(io.BytesIO(xml), tag="{*}row", resolve_entities=False):
        row, column = int(element.get("r", row + 1)), 0
        for cell in element.iterchildren("{*}c"):
            address = cell.get("r", "")
            letters = address.rstrip("0123456789")
            row, column = (int(address[len(letters) :]), _column_number(letters)) if address else (row, column + 1)
            if len(cell):
                rows, columns = max(rows, row), max(columns, column)
            if cell.get("t") == "e":
                errors[row, column] = CellError(cell.findtext("{*}v") or "#VALUE!")
            elif cell.get("t") in (None, "n") and cell.find("{*}f") is not None and not cell.findtext("{*}v"):
                errors[row, column] = _NO_SAVED_VALUE
        check_extent(rows, columns)
        element.clear()
    return errors


def _column_number(letters: str) -> int:
    return sum(26**place * (ord(letter) - ord("A") + 1) for place, letter in enumerate(letters.upper()[:-9:-1]))


def _with_errors(rows: list[list[Any]], errors: dict[tuple[int, int], CellError]) -> Grid:
    height = max([len(rows), *(row for row, _ in errors)])
    width = max([len(rows[0]) if rows else 0, *(column for _, column in errors)])
    check_extent(height, width)
    rows += [[] for _ in range(height - len(rows))]
    for cells in rows:
        cells += [None] * (width - len(cells))
    for (row, column), error in errors.items():
        rows[row - 1][column - 1] = error
    return tuple(tuple(map(_cell, cells)) for cells in rows)


def _cell(value: Any) -> Cell:
    if type(value) is float or value is None or isinstance(value, bool | CellError):
        return value
    if isinstance(value, str):
        return value or None
    if isinstance(value, date):
        return to_serial(value)
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    return value / timedelta(days=1) if isinstance(value, timedelta) else float(value)
