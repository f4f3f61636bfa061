"""Operators and Excel's own functions, written so that the engine gives Excel's result or the formula is refused.

Each correction answers a difference that tests/workbooks/headless/formulas.txt shows.
"""

import re
from collections.abc import Collection, Sequence
from enum import IntEnum
from typing import NamedTuple, TypeAlias

from nenkin_workbooks.headless.addresses import LAST_ROW
from nenkin_workbooks.headless.book import UnsupportedError
from nenkin_workbooks.headless.criteria import COUNTING, TOTALLING, conditional_call, names_an_error
from nenkin_workbooks.headless.signatures import CHECKED, SINGLE_VALUES, Use, argument_letter
from nenkin_workbooks.headless.syntax import COMPARISONS


class Extent(IntEnum):
    ONE = 0
    UNKNOWN = 1
    MANY = 2


class Written(NamedTuple):
    """A piece of a formula for the engine, and how many values it gives."""

    text: str
    extent: Extent = Extent.ONE
    uncut: str = ""
    """For a reference to whole columns or rows: one that reaches the edge of the sheet, as `text` does not."""

    @property
    def reference(self) -> str:
        return self.uncut or self.text


Row: TypeAlias = Sequence[Written | str]
"""Operands, with operators as strings."""

_BRANCHING = frozenset(("CHOOSE", "IF", "IFERROR", "IFNA", "IFS", "SWITCH"))
_TAKE_ARRAYS = frozenset(("IF", "IFERROR"))
_GIVE_REFERENCES = frozenset(("INDEX", "INDIRECT", "OFFSET", "XLOOKUP"))
_NEED_ARRAY_ENTRY = _BRANCHING | {"HLOOKUP", "INDEX", "VLOOKUP"}
_KEEP_REFERENCES = frozenset(("CHOOSE", "IF", "IFS", "INDEX", "OFFSET"))
_SEE_EMPTY_CELLS = frozenset(("COLUMNS", "COUNTBLANK", "HLOOKUP", "ROWS", "VLOOKUP"))
_ALL_ARRAYS = "|a"
"""The signature of a function that takes every argument as an array."""
_TOP_OF_WHOLE_COLUMNS = "c"
"""Tells NENKIN.EACH that a range is only the filled top of whole columns, which go on empty below it."""
_REFERENCE = re.compile(r"(?:'(?:[^']|'')+'!)?(?:[$:A-Z0-9]|\0[^\0]+\0)+|(?:INDIRECT|OFFSET)\(.*\)")

_WORDS = r'(?:"[^"]*"|[-+() ▲△¥$円年月日歳人倍])*'
_NUMBER_FORMAT = rf"{_WORDS}(?:#,##0|0+)(?:\.0+#*)?%?{_WORDS}"
_DATE_FORMAT = r"yyyy(?:[-/年]?mm?(?:[-/月]?dd?日?|月)?|年)?"
_CHECKED_FORMAT = re.compile(rf"{_NUMBER_FORMAT}(?:;{_NUMBER_FORMAT}){{0,2}}|{_DATE_FORMAT}")


def cut(written: Written, use: Use) -> Written:
    """A reference as `use` wants it: where one value is wanted, the cell in the formula's own row or column."""
    return Written(f"(@({written.reference}))") if use is Use.VALUE else written


def operation(row: Row, *, is_whole_formula: bool = False) -> Written:
    """Operands and operators, with numbers compared, joined to text and cancelled as they are in Excel."""
    if len(row) == 1 and isinstance(row[0], Written):
        return row[0]
    extent = max(item.extent for item in row if isinstance(item, Written))
    for operators, conversion in ((COMPARISONS, "NENKIN.DIGITS"), ("&", "NENKIN.TEXT")):
        if len(parts := _split(row, operators)) > 1:
            sides = [operation(part).text for part in parts[::2]]
            if operators == "&" or not any(side == "0" or side.startswith('"') for side in sides):
                sides = [_converted(side, conversion) for side in sides]
            joints = [*(str(part[0]) for part in parts[1::2]), ""]
            return Written("".join(side + joint for side, joint in zip(sides, joints, strict=True)), extent)
    if is_whole_formula and extent is Extent.ONE and len(parts := _split(row, ("+", "-"))) > 1:
        first, (sign,), last = [item for part in parts[:-2] for item in part], parts[-2], parts[-1]
        return Written(f"NENKIN.SUM(0+{_joined(first)},0{sign}{_joined(last)})")
    return Written(_joined(row), extent)


def function_call(name: str, arguments: list[Written], use: Use) -> Written:
    """A call of `name`, written for the engine, with how many values it gives."""
    if name == "N" and len(arguments) == 1 and arguments[0].extent:
        return _n_of_array(arguments[0], use)
    # Excel applies a function to each cell of an array that stands where one value is wanted.
    singles = [each.extent for index, each in enumerate(arguments) if argument_letter(name, index) in SINGLE_VALUES]
    spread = max(singles, default=Extent.ONE)
    refuse_unreliable(name, arguments, use, spread)
    conversions = [_conversion(name, index, arguments) for index in range(len(arguments))]
    texts = [_converted(each.text, conversion) for each, conversion in zip(arguments, conversions, strict=True)]
    if spread is Extent.ONE:
        text, uncut = _for_one_value(name, arguments, texts, conversions)
    else:
        text, uncut = _for_array(name, arguments, texts, spread), ""

    if name in _GIVE_REFERENCES and spread is not Extent.MANY:
        return cut(Written(text, Extent.UNKNOWN, uncut), use)
    if name in ("COLUMN", "ROW") and arguments and arguments[0].extent and use not in (Use.RANGE, Use.VALUE):
        size = f"ROWS({texts[0]}),1" if name == "ROW" else f"1,COLUMNS({texts[0]})"  # The engine gives only the first.
        return Written(f"SEQUENCE({size},{text})", arguments[0].extent)
    if name in _BRANCHING:
        return Written(text, max((each.extent for each in arguments), default=Extent.ONE), uncut)
    return Written(text, max(spread, Extent.UNKNOWN) if _may_give_array(name) else spread)


def _n_of_array(argument: Written, use: Use) -> Written:
    """N of several values, for which the engine would give 0. Of a reference, Excel takes only the first cell."""
    if use in (Use.FORCED, Use.ARRAY) and not _REFERENCE.fullmatch(argument.text):
        return Written(f"NENKIN.N({argument.text})", argument.extent)
    return Written(f"N(INDEX({argument.text},1,1))")


def _for_one_value(
    name: str, arguments: list[Written], texts: list[str], conversions: list[str | None]
) -> tuple[str, str]:
    """The `text` and `uncut` of a call that has one value wherever one is wanted."""
    references = [each.uncut or text for each, text in zip(arguments, texts, strict=True)]
    if name in _KEEP_REFERENCES and references != texts:
        if name == "INDEX" and not _picks_whole_lines(arguments):
            return _call(name, references), ""
        return _call(name, texts), _call(name, references)
    if name in COUNTING | TOTALLING:
        return conditional_call(name, texts, texts if "NENKIN.ERROR_NAMES" in conversions else references), ""
    return _call(name, references if name in _SEE_EMPTY_CELLS else texts), ""


def _for_array(name: str, arguments: list[Written], texts: list[str], spread: Extent) -> str:
    """A call that has, or may have, an array where one value is wanted."""
    if name in _TAKE_ARRAYS or name in ("INDIRECT", "OFFSET", "SUBTOTAL"):
        return _call(name, texts)
    letters = [argument_letter(name, index) for index in range(len(arguments))]
    if name == "INDEX" and _is_whole_columns(arguments[0]) and not _picks_whole_lines(arguments):
        letters[0] = _TOP_OF_WHOLE_COLUMNS
    if spread is Extent.MANY:
        return _for_each_value(name, texts, letters)
    return _for_one_or_each_value(name, arguments, texts, letters)


def _may_give_array(name: str) -> bool:
    """Unchecked functions may, as may those whose arguments are all arrays."""
    return CHECKED.get(name, _ALL_ARRAYS) == _ALL_ARRAYS or name in ("LINEST", "MMULT", "TRANSPOSE")


def _is_whole_columns(reference: Written) -> bool:
    return reference.uncut.endswith(f"${LAST_ROW}")


def _picks_whole_lines(arguments: list[Written]) -> bool:
    """Whether INDEX gives whole columns again, as `INDEX(A:D,0,2)` does, or whole rows."""
    at = 2 if re.search(r"\$XFD[^:]*$", arguments[0].uncut) else 1
    return any(each.text in ("", "0") for each in arguments[at : at + 1])


def refuse_unreliable(name: str, arguments: list[Written], use: Use, spread: Extent) -> None:
    if spread is Extent.MANY and use is Use.FORCED and name in _NEED_ARRAY_ENTRY:
        raise UnsupportedError(
            "#VALUE!",
            f"{name} is given a range for one value, which works only in an array formula. Enter it as one.",
            f"{name} の値1つを取る引数に範囲が指定されています。配列数式として入力し直してください。",
        )
    if spread is Extent.MANY and name in ("INDIRECT", "OFFSET", "SUBTOTAL"):
        raise UnsupportedError(
            "#N/A",
            f"{name} with an array for one value is calculated only by Excel.",
            f"値1つを取る引数に配列を指定した {name} は、Excel でしか計算できません。",
        )
    if name == "INDIRECT" and any(each.text.upper() not in ("1", "TRUE", "TRUE()") for each in arguments[1:]):
        raise UnsupportedError(
            "#N/A",
            "INDIRECT in R1C1 notation is calculated only by Excel.",
            "R1C1 形式の INDIRECT は Excel でしか計算できません。",
        )
    if name == "TEXT" and arguments:
        code = arguments[-1].text
        if not (code.startswith('"') and _CHECKED_FORMAT.fullmatch(code[1:-1].replace('""', '"'))):
            raise UnsupportedError(
                "#N/A",
                "TEXT is calculated only with a plain number or Western date format that stands in the formula.",
                "TEXT は、数式に直接書かれた単純な数値書式と西暦の日付書式にだけ対応しています（和暦などは不可）。",
            )


def _for_one_or_each_value(name: str, arguments: list[Written], texts: list[str], letters: list[str]) -> str:
    """What may be an array, such as the result of one of our functions, is mostly one value, which is far quicker."""
    doubtful = [at for at, each in enumerate(arguments) if each.extent and letters[at] in SINGLE_VALUES]
    variables = {at: f"_xlpm.nenkin_{at}" for at in doubtful}
    bindings = ",".join(f"{variable},{texts[at]}" for at, variable in variables.items())
    texts = [variables.get(at, text) for at, text in enumerate(texts)]
    keeps_empty_cells = name == "INDEX" and not _picks_whole_lines(arguments)
    one = _call(name, [arguments[0].reference, *texts[1:]] if keeps_empty_cells else texts)
    each = _for_each_value(name, texts, letters)
    return f"LET({bindings},IF(NENKIN.HAS_ARRAY({','.join(variables.values())}),{each},{one}))"


def _for_each_value(name: str, texts: list[str], letters: list[str]) -> str:
    """The engine would give an error or, worse, one value, where Excel applies a function to each cell of an array."""
    given = [index for index, text in enumerate(texts) if text]
    template = _call(name, [f"{{{given.index(index)}}}" if text else "" for index, text in enumerate(texts)])
    kinds = "".join("v" if letters[index] in SINGLE_VALUES + "=" else letters[index] for index in given)
    return f'NENKIN.EACH("{template}","{kinds}",{",".join(filter(None, texts))})'


def _call(name: str, texts: list[str]) -> str:
    text = f"{name}({','.join(texts)})"
    if not texts or not all(texts):
        return text
    if name in ("LOWER", "UPPER"):  # The engine passes over full-width letters.
        return f"NENKIN.{name}({text})" if len(texts) == 1 else text
    return conditional_call(name, texts, texts) if name in COUNTING | TOTALLING else text


def _conversion(name: str, index: int, arguments: list[Written]) -> str | None:
    """What an argument must pass through first."""
    letter = argument_letter(name, index)
    if letter == "t" or (letter == "r" and name in ("CONCAT", "TEXTJOIN")):
        return "NENKIN.TEXT"
    if name in COUNTING | TOTALLING:
        if letter == "v":
            return "NENKIN.CRITERION"
        if any(names_an_error(each.text) for each in arguments[index + 1 : index + 2]):
            return "NENKIN.ERROR_NAMES"
    return "NENKIN.NUMBER" if letter == "d" else None


def _converted(text: str, conversion: str | None) -> str:
    """`text` through one of the substitutes, unless it is a constant that needs none."""
    reads_digits = conversion in ("NENKIN.CRITERION", "NENKIN.NUMBER")
    needless = r'[0-9]{0,9}|"[^"\d]*"' if reads_digits else r'[0-9]{0,9}|"[^"]*"'
    return text if conversion is None or re.fullmatch(needless, text) else f"{conversion}({text})"


def _split(row: Row, operators: Collection[str]) -> list[Row]:
    """The stretches between any of `operators`, with each operator between them. A sign is not an operator."""
    parts: list[list[Written | str]] = [[]]
    for item in row:
        follows_operand = parts[-1] and (isinstance(parts[-1][-1], Written) or parts[-1][-1] == "%")
        if isinstance(item, str) and item in operators and follows_operand:
            parts += [[item], []]
        else:
            parts[-1].append(item)
    return list(parts)


def _joined(row: Row) -> str:
    return "".join(item if isinstance(item, str) else item.text for item in row)
