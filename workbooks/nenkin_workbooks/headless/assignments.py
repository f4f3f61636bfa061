"""Cells named by a user, and new values for them, held to the workbook's own rules of input."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from numbers import Real

from nenkin.errors import InputError, OutOfRangeError, quoted
from nenkin.grids.cells import Cell
from nenkin.grids.dates import to_date, to_serial
from nenkin.grids.values import find_number, tidy
from nenkin.language import Text
from nenkin.words import fold, suggestion
from nenkin_workbooks.headless.addresses import Area, unquoted
from nenkin_workbooks.headless.book import Book, Place, Sheet
from nenkin_workbooks.headless.package import Element

_LONGEST_TEXT = 32_767
_RULES: dict[str, tuple[Callable[..., bool], Text]] = {
    "between": (lambda x, a, b: a <= x <= b, Text("from {a} to {b}", "{a}以上{b}以下")),
    "notBetween": (lambda x, a, b: not a <= x <= b, Text("below {a} or above {b}", "{a}未満または{b}超")),
    "greaterThan": (lambda x, a, b: x > a, Text("above {a}", "{a}超")),
    "greaterThanOrEqual": (lambda x, a, b: x >= a, Text("of {a} or more", "{a}以上")),
    "lessThan": (lambda x, a, b: x < a, Text("below {a}", "{a}未満")),
    "lessThanOrEqual": (lambda x, a, b: x <= a, Text("of {a} or less", "{a}以下")),
}


def find_area(book: Book, reference: str) -> tuple[Sheet, Area]:
    """The cells that "Sheet1!B2" or a defined name stands for. A bare "B2" will do if there is one sheet."""
    prefix, _, name = reference.strip().replace("！", "!", "!" not in reference).rpartition("!")
    sheets = [_sheet(book, prefix)] if prefix else list(book.sheets.values())
    definitions = {text for sheet in sheets if (text := book.definition(name, sheet)) is not None}
    if len(definitions) == 1:
        return _defined_area(book, definitions.pop())
    try:
        area = None if definitions else Area.parse(tidy(name))
    except ValueError:
        known = [*book.names, *(each for sheet in sheets for each in sheet.names)]
        cause = Text("it is neither a cell's address nor a defined name.", "セル番地でも定義された名前でもありません。")
        raise InputError.of(cause + suggestion(name, known)) from None
    if area is None or len(sheets) > 1:
        example = f"{sheets[0].name}!{name}"
        raise InputError(f"name the sheet too, as in {example}.", f"{example} のようにシート名を付けてください。")
    return sheets[0], area


def find_input(book: Book, reference: str) -> Place:
    """The one cell, free of formulas, that `reference` names."""
    sheet, area = find_area(book, reference)
    if area.size > 1:
        raise InputError(
            "it is a range; only one cell can be set.", "範囲には設定できません。セルを1つ指定してください。"
        )
    if area.corner in sheet.formulas or any(f.area and f.area.overlaps(area) for f in sheet.formulas.values()):
        raise InputError(
            "the cell holds a formula or its result; only inputs can be set.",
            "数式またはその結果のセルです。設定できるのは入力セルだけです。",
        )
    return Place(sheet, area.corner)


def typed_value(value: object) -> Cell:
    """A value as if typed into a cell: text may spell a number, a date or TRUE, unless it begins with an apostrophe."""
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, date):
        return to_serial(value)
    if isinstance(value, Real) and math.isfinite(value):
        return float(value)
    if not isinstance(value, str) or len(value) > _LONGEST_TEXT or re.search(r"[\0\ud800-\udfff]", value):
        raise InputError(f"a cell cannot hold {quoted(value)!a}.", f"{quoted(value)!a} はセルに入力できません。")
    if value.startswith("'"):
        return value[1:]
    if (number := find_number(value)) is not None:
        return number
    with suppress(InputError):
        return to_serial(to_date(value))
    return {"true": True, "false": False, "": None}.get(tidy(value).lower(), value)


def check_validation(sheet_root: Element, place: Place, value: Cell) -> None:
    """Refuse what Excel would stop at the keyboard, where the cell's rule has its bounds or its list written out."""
    cell = Area.at(place.position)
    for rule in sheet_root.iterfind("{*}dataValidations/{*}dataValidation"):
        stops = rule.get("showErrorMessage") in ("1", "true") and rule.get("errorStyle", "stop") == "stop"
        if stops and value is not None and any(map(cell.overlaps, _areas(rule))) and (allowed := _breach(rule, value)):
            raise OutOfRangeError(
                f"the workbook does not allow {quoted(value)} in this cell; it must be {allowed.en}.",
                f"このセルの入力規則により {quoted(value)} は設定できません。{allowed.ja}を指定してください。",
            )


def _breach(rule: Element, value: Cell) -> Text | None:
    """What the rule allows, if `value` is not allowed."""
    first, second = (rule.findtext(f"{{*}}formula{number}") or "" for number in (1, 2))
    if rule.get("type") == "list" and first.startswith('"'):
        items = first.strip('"').split(",")
        if any(type(item) is type(value) and item == value for item in (*items, *map(typed_value, items))):
            return None
        return Text(f"one of {', '.join(items)}", f"{'、'.join(items)} のいずれか")
    low, high, whole = find_number(first), find_number(second or first), rule.get("type") == "whole"
    holds, bounds = _RULES.get(rule.get("operator", "between"), (None, None))
    if rule.get("type") not in ("decimal", "whole") or holds is None or bounds is None or None in (low, high):
        return None
    if type(value) is float and holds(value, low, high) and (value.is_integer() or not whole):
        return None
    kind = Text("a whole number {bounds}", "{bounds}の整数") if whole else Text("a number {bounds}", "{bounds}の数値")
    return kind.format(bounds=bounds.format(a=quoted(low), b=quoted(high)))


def _areas(rule: Element) -> list[Area]:
    with suppress(ValueError):
        return [Area.parse(text) for text in rule.get("sqref", "").split()]
    return []


def _sheet(book: Book, prefix: str) -> Sheet:
    name, sheets = unquoted(prefix), book.sheets.values()
    near = [sheet for sheet in sheets if fold(sheet.name) == fold(name)]
    if sheet := book.sheets.get(name.lower(), near[0] if len(near) == 1 else None):
        return sheet
    cause = Text(f"there is no sheet {quoted(name)}.", f"シート {quoted(name)} はありません。")
    raise InputError.of(cause + suggestion(name, [sheet.name for sheet in sheets]))


def _defined_area(book: Book, definition: str) -> tuple[Sheet, Area]:
    prefix, _, address = definition.rpartition("!")
    sheet = book.sheets.get(unquoted(prefix).lower())
    with suppress(ValueError):
        if sheet and Area.parse(address).address("$") == address:
            return sheet, Area.parse(address)
    raise InputError(
        f"the name stands for {quoted(definition)}, not for a fixed cell.",
        f"この名前は {quoted(definition)} を表しており、固定されたセルではありません。",
    )
