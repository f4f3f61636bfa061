"""An XTbML file (the Society of Actuaries' XML for tables) as the grid that the same service exports as CSV."""

import re
from collections.abc import Iterator
from typing import Any

from lxml import etree

from nenkin.errors import InputError
from nenkin.grids.cells import Cell, Grid
from nenkin.life.reading.soa import AXIS_NAMES, CORNER, TABLE_START
from nenkin_workbooks.files.archive import MEGABYTE
from nenkin_workbooks.files.limits import check_extent

MOST_XML_BYTES = 20 * MEGABYTE
_DECLARATION = re.compile(r"\s*<\?xml[^>]*\?>")


def is_xtbml(text: str) -> bool:
    return text[:100].lstrip().startswith("<") and bool(re.search(r"<(?:\w+:)?XTbML\b", text[:5000]))


def xtbml_grid(text: str) -> Grid:
    root = _parsed(text)
    rows: list[tuple[Cell, ...]] = [
        ("Table Name:", _text(root, "TableName")),
        ("Content Type:", _text(root, "ContentType")),
    ]
    width = 2
    for number, table in enumerate(root.iterchildren("{*}Table"), 1):
        for row in _table_rows(table, number):
            rows.append(row)
            width = max(width, len(row))
            check_extent(len(rows), width)
    if len(rows) == 2:
        raise InputError("the XTbML file holds no table.", "XTbML ファイルに表がありません。")
    return tuple(row + (None,) * (width - len(row)) for row in rows)


def _parsed(text: str) -> Any:
    if len(text) > MOST_XML_BYTES:
        limit = MOST_XML_BYTES // MEGABYTE
        raise InputError(f"the XML is larger than the limit of {limit} MB.", f"XML が上限の{limit} MBを超えています。")
    # Only a document type can declare entities, which expand without bound or read other files.
    if "<!DOCTYPE" in text:
        raise InputError(
            "the XML declares a document type, which is not read.", "文書型宣言（DOCTYPE）のある XML は読み込めません。"
        )
    declared = _DECLARATION.match(text)  # The text is already decoded, whatever encoding it declares.
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        return etree.fromstring(text[declared.end() if declared else 0 :].encode("utf-8"), parser)
    except etree.XMLSyntaxError as fault:
        raise InputError(f"the XML is damaged ({fault.msg}).", f"XML が破損しています（{fault.msg}）。") from None


def _text(element: Any, tag: str) -> str | None:
    return str(element.findtext(f".//{{*}}{tag}") or "").strip() or None


def _table_rows(table: Any, number: int) -> Iterator[tuple[Cell, ...]]:
    yield TABLE_START, str(number)
    yield "Table Description:", _text(table, "TableDescription")
    yield "Scaling Factor:", _text(table, "ScalingFactor")
    yield AXIS_NAMES, *(_text(axis, "AxisName") or "?" for axis in table.iter("{*}AxisDef"))
    cells: dict[str, dict[str, str | None]] = {}
    for value in table.iter("{*}Y"):
        outer = [axis.get("t") for axis in value.iterancestors("{*}Axis") if axis.get("t") is not None]
        row, column = (outer[0], value.get("t", "")) if outer else (value.get("t", ""), "1")
        if len(outer) > 1 or column in cells.setdefault(row, {}):
            raise InputError(
                f"table {number} has more than two axes, or a value twice.",
                f"表{number}に3つ以上の軸、または重複した値があります。",
            )
        cells[row][column] = (value.text or "").strip() or None
    heads = list(dict.fromkeys(head for row in cells.values() for head in row))
    check_extent(len(cells), len(heads) + 1)
    if all(head.isascii() and head.isdigit() and len(head) < 10 for head in heads):
        heads.sort(key=int)
    yield CORNER, *heads
    for row, by_head in cells.items():
        yield row, *map(by_head.get, heads)
