"""Text files: their encoding, and delimited text as a grid."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from nenkin.errors import InputError
from nenkin.grids.cells import ERROR_CODES, Cell, CellError, Grid
from nenkin_workbooks.files.limits import MOST_CELLS, MOST_ROWS, check_extent

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19]")
# Fixed-width exports fill a field with zero bytes.
_PADDING = re.compile(r'(?<!\x00)\x00++(?=[,;\t"\r\n])')
_PAIRED_BYTES = re.compile(rb"(?:[\x00-\x7f]++|[\xa1-\xfe]{2})*+")
_NO_KANA_WORD = re.compile(r"[^\x00-\x7f｢-ﾟ]|(?<![ｳｶ-ﾄﾊ-ﾎ])ﾞ|(?<![ﾊ-ﾎ])ﾟ|(?<![ｦ-ﾟ])[ｧ-ｯ]|､[ｦ-ﾟ]､")
# Three high bytes in a row, two double-byte characters of Shift_JIS, or a character of UTF-8.
_EASTERN_BYTES = re.compile(rb"[\x80-\xff]{3}|(?:[\x81-\x9f][\x40-\x7e\x80-\xfc]){2}|[\xc2\xc3][\x80-\xbf]")
_SAMPLE_ROWS = 200
_DECLARED_DELIMITER = re.compile(r'"?sep=([,;\t|])"?(?=[\r\n])', re.IGNORECASE)
_SPLIT_NUMBER = re.compile(r"(?:^|,)[¥\\]?[1-9]\d{0,2},\d{3}(?:$|[,.円])")
_SPECIAL_CELLS: dict[str, Cell] = {"": None} | {code: CellError(code) for code in ERROR_CODES}


def decode(content: bytes) -> str:
    """The text of a file in UTF-8, Shift_JIS (cp932), UTF-16 or Windows-1252."""
    reached = 0
    for encoding in _likely_encodings(content):
        try:
            text = content.decode(encoding).rstrip("\x1a\x00")  # Old systems end a file with Ctrl-Z.
        except UnicodeDecodeError as error:
            reached = max(reached, error.start)
            continue
        text = _PADDING.sub("", text) if "\x00" in text else text
        if _CONTROLS.search(text):
            raise InputError(
                "this is neither a text file nor an Excel workbook.",
                "テキストファイルでも Excel ブックでもありません。",
            )
        if encoding == "cp932" and _is_other_code_page(content, text):
            raise InputError(
                "the text looks like GBK, EUC-JP or EUC-KR, not Shift_JIS. Save the file again in the UTF-8 encoding.",
                "文字コードが Shift_JIS ではなく、EUC-JP や GBK のようです。UTF-8 で保存し直してください。",
            )
        return text
    line = content.count(b"\n", 0, reached) + 1
    raise InputError(
        f"line {line} is not in UTF-8, Shift_JIS, UTF-16 or Windows-1252. Save the file again in the UTF-8 encoding.",
        f"{line}行目の文字コードが UTF-8、Shift_JIS、UTF-16、Windows-1252 のいずれでもありません。"
        "UTF-8 で保存し直してください。",
    )


def _is_other_code_page(content: bytes, text: str) -> bool:
    """Those encodings use only pairs of high bytes, which Shift_JIS reads as half-width kana that spell nothing."""
    return bool(_PAIRED_BYTES.fullmatch(content) and _NO_KANA_WORD.search(text))


def _likely_encodings(content: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return (encoding,)
    # Without a mark, UTF-16 shows in the zero halves of its digits and delimiters.
    start = content[:4096].rstrip(b"\x00")
    if start.count(0) > len(start) / 50 and start.count(b"\x00\x00") < start.count(0) / 4:
        return ("utf-16-le" if start[1::2].count(0) >= start[::2].count(0) else "utf-16-be",)
    return ("utf-8", "cp932", "cp1252") if _could_be_western(content) else ("utf-8", "cp932")


def _could_be_western(content: bytes) -> bool:
    """Accents and dashes stand alone among plain letters. A damaged Japanese file has runs of high bytes instead."""
    return content.isascii() or not _EASTERN_BYTES.search(content)


def delimited_grid(text: str) -> Grid:
    """Text split at commas, tabs or semicolons. Cells stay text, so that an id keeps its leading zeros."""
    if declared := _DECLARED_DELIMITER.match(text):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = _delimiter(text)
    rows: list[tuple[Cell, ...]] = []
    has_errors = any(code in text for code in ERROR_CODES)
    width, room = 0, MOST_ROWS
    try:
        for fields in _records(text, delimiter, strict=True):
            if len(fields) > width or len(rows) >= room:
                if len(fields) > width > 1 and delimiter == ",":
                    _check_not_split(fields, len(rows) + 1)
                width = max(width, len(fields))
                check_extent(len(rows) + 1, width)
                room = min(MOST_ROWS, MOST_CELLS // width)
            rows.append(tuple(map(_SPECIAL_CELLS.get, fields, fields) if has_errors or "" in fields else fields))
    except csv.Error:
        raise InputError(
            f"row {len(rows) + 1}: a quotation mark is unmatched, or a cell is too long.",
            f"{len(rows) + 1}行目：引用符の対応が取れていないか、セルの内容が長すぎます。",
        ) from None
    if '="' in text:
        rows = [tuple(map(_unwrapped, row)) for row in rows]
    return tuple([row if len(row) == width else row + (None,) * (width - len(row)) for row in rows])


def _records(text: str, delimiter: str, *, strict: bool) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict)


def _delimiter(text: str) -> str:
    """Commas also stand inside numbers and titles, so a tab or semicolon wins if it splits half as many rows."""
    sample = text[: csv.field_size_limit()]
    split = {
        delimiter: sum(
            sum(bool(field.strip(' ",')) for field in fields) > 1
            for fields in islice(_records(sample, delimiter, strict=False), _SAMPLE_ROWS)
        )
        for delimiter in "\t;,"
    }
    return next((delimiter for delimiter in "\t;" if 2 * split[delimiter] > max(split.values())), ",")


def _check_not_split(fields: list[str], row: int) -> None:
    """An unquoted 1,000,000 would be read as 1 and push the rest of its row to the right."""
    if _SPLIT_NUMBER.search(",".join(field.replace(",", "") for field in fields)):
        raise InputError(
            f"row {row} has more cells than the rows above it. A number with commas needs quotation marks.",
            f"{row}行目のセル数が上の行より多くなっています。桁区切りのカンマを含む数値は引用符で囲んでください。",
        )


def _unwrapped(cell: Cell) -> Cell:
    """Exports write ="007" to stop Excel from dropping the zeros."""
    if isinstance(cell, str) and cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2:
        return cell[2:-1]
    return cell
