"""Any input file as a grid of cells or as settings. The kind of file is told from its content, not its name."""

import re
import tomllib
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from nenkin.errors import InputError, located, quoted
from nenkin.grids.cells import Grid, is_blank
from nenkin.grids.sheets import Loader, Sheets, only_sheet
from nenkin.grids.values import plain_value
from nenkin.language import Text
from nenkin.words import Choices, fold
from nenkin_workbooks.files.aligned_text import aligned_grid
from nenkin_workbooks.files.archive import MEGABYTE, check_workbook, is_legacy, is_workbook, read_limited
from nenkin_workbooks.files.spreadsheets import Sheet, xls_sheets, xlsx_sheets
from nenkin_workbooks.files.text import decode, delimited_grid
from nenkin_workbooks.files.xtbml import is_xtbml, xtbml_grid

_TABLE_FILES = (".csv", ".tsv", ".txt", ".prn", ".dat", ".xml", ".xlsx", ".xlsm", ".xls")
_MOST_NESTING = 16
_BARE_KEY = re.compile(r"^[ \t]*+(\w++)[ \t]*+=", re.MULTILINE)
_STRAIGHT_QUOTES = str.maketrans("“”", '""')
# The parser's time grows with the square of a dotted key's length.
_KEY_PART = r"""[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+"""
_LONG_DOTTED_KEY = re.compile(rf"(?:\.{_KEY_PART}){{{_MOST_NESTING}}}")


def read_grid(path: Path | str, sheet: str | None = None, *, holds: Callable[[Grid], bool] | None = None) -> Grid:
    """The cells of a CSV file or of one sheet, from A1. A refusal names the file.

    A sheet may also be named in the path: `book.xlsx#Members`. Unnamed, it is the only visible sheet with data or,
    of several, the only one for which `holds` is true.
    """
    sheets = read_sheets(path, sheet)
    with in_file(split_sheet(path)[0]):
        return only_sheet(sheets, holds)


def read_sheets(path: Path | str, sheet: str | None = None) -> Sheets:
    """The sheet that is named, or else each visible one that has data."""
    path, named = split_sheet(path)
    with in_file(path):
        sheets, name = _sheets(path), sheet or named
        chosen = [_named(sheets, name)] if name else [each for each in sheets if each.visible]
        if grids := {each.name: grid for each in chosen if not _is_empty(grid := each.grid())}:
            return grids
        raise InputError("there is no data in it.", "データがありません。")


def read_settings_file(path: Path | str, holds: Callable[[Grid], bool] | None = None) -> dict[str, Any] | Grid:
    """The keys and values of a TOML file, or the cells of a CSV file or of the sheet that `holds` settings."""
    return read_toml(path) if is_toml(path) else read_grid(path, holds=holds)


def table_loader(folder: Path, inputs: list[Path]) -> Loader:
    """Reads the files that settings name, relative to `folder`, and adds each to `inputs`."""

    @cache
    def load(name: str, sheet: str | None) -> Sheets | None:
        file = split_sheet(folder / name)[0]
        if file.suffix.lower() not in _TABLE_FILES:
            return None
        inputs.append(file)
        return read_sheets(folder / name, sheet)

    return load


def names_a_preset(source: Path | str, presets: Choices) -> bool:
    """A file of that name comes first. Any other name without a suffix is a preset's, even if it is misspelt."""
    path = split_sheet(source)[0]
    return not path.is_file() and bool(presets.find(str(source)) or not path.suffix)


def read_toml(path: Path | str) -> dict[str, Any]:
    """A TOML file in any of the encodings. As in a cell, text such as "2%" becomes a number."""
    too_deep = InputError(
        f"it is nested more than {_MOST_NESTING} deep.", f"入れ子が上限の{_MOST_NESTING}段を超えています。"
    )

    def plain(value: Any, depth: int) -> Any:
        if depth > _MOST_NESTING:
            raise too_deep
        if isinstance(value, dict):
            return {key: plain(item, depth + 1) for key, item in value.items()}
        return [plain(item, depth + 1) for item in value] if isinstance(value, list) else plain_value(value)

    with in_file(path):
        content = _content(Path(path))
        if len(content) > MEGABYTE:
            raise InputError("the file is larger than the limit of 1 MB.", "ファイルが上限の1 MBを超えています。")
        text = re.sub(r"\r\n?", "\n", decode(content))
        if _LONG_DOTTED_KEY.search(unicodedata.normalize("NFKC", text)):
            raise too_deep
        try:
            values = _parsed(text)
        except RecursionError:
            raise too_deep from None
        except ValueError as error:
            raise InputError(
                f"this is not valid TOML: {error}. Text needs quotation marks.",
                f'TOML として読み取れません（{error}）。文字列は " で囲んでください。',
            ) from None
        return {key: plain(value, 1) for key, value in values.items()}


def _parsed(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except ValueError:
        # A Japanese keyboard gives full-width spaces and digits, and TOML wants Japanese keys in quotation marks.
        return tomllib.loads(_BARE_KEY.sub(r'"\1" =', unicodedata.normalize("NFKC", text).translate(_STRAIGHT_QUOTES)))


def is_toml(path: Path | str) -> bool:
    return Path(path).name.lower().endswith((".toml", ".toml.txt"))  # Notepad adds .txt unseen.


def split_sheet(path: Path | str) -> tuple[Path, str | None]:
    """The file and the sheet of `book.xlsx#Members`."""
    match = re.fullmatch(r"(.+?\.xls[xm]?)#(.+)", str(path), re.IGNORECASE)
    return (Path(match[1]), match[2]) if match and not Path(path).exists() else (Path(path), None)


@contextmanager
def in_file(path: Path | str) -> Iterator[None]:
    """Put the file's name in front of any refusal raised inside."""
    with located(Text.same(str(path))):
        yield


def _content(path: Path) -> bytes:
    if path.is_dir():
        raise InputError("this is a folder, not a file.", "ファイルではなくフォルダーが指定されています。")
    if not path.exists():
        raise InputError("there is no such file.", "ファイルが見つかりません。")
    return read_limited(path)


def _sheets(path: Path) -> list[Sheet]:
    content = _content(path)
    if is_workbook(content):
        check_workbook(content)
        return xls_sheets(content) if is_legacy(content) else xlsx_sheets(content)
    text = decode(content)
    if is_xtbml(text):
        return [Sheet("", visible=True, grid=lambda: xtbml_grid(text))]
    if re.match(r"\s*<(?:\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise InputError(
            "this is a web page or XML. Open it in Excel and save it as xlsx.",
            "Web ページまたは XML 形式のファイルです。Excel で開いて xlsx 形式で保存し直してください。",
        )
    return [Sheet("", visible=True, grid=lambda: aligned_grid(text) or delimited_grid(text))]


def _named(sheets: list[Sheet], name: str) -> Sheet:
    found = [s for s in sheets if s.name == name] or [s for s in sheets if fold(s.name) == fold(name)]
    if [sheet.name for sheet in sheets] == [""]:
        raise InputError("a text file has no sheets.", "テキストファイルにシートはありません。")
    if len(found) != 1:
        names = ", ".join(sheet.name for sheet in sheets)
        raise InputError(
            f"there is no sheet {quoted(name)}; the sheets are {names}.",
            f"シート {quoted(name)} がありません。このファイルのシートは {names} です。",
        )
    return found[0]


def _is_empty(grid: Grid) -> bool:
    return all(is_blank(cell) for row in grid for cell in row)
