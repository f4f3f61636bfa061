"""The one path from cells to a function and back, which every host uses. No exception leaves it."""

import math
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import Any

import numpy as np

from nenkin.errors import InputError, NenkinError, NoAnswerError, OutOfRangeError, at
from nenkin.grids.cells import Cell, CellError, Value, first_error, is_blank
from nenkin.language import Language, Text
from nenkin.results import ResultTable
from nenkin.words import suggestion
from nenkin_addin.catalogue import Argument, Parameter, catalogue

_CODES = {OutOfRangeError: "#NUM!", NoAnswerError: "#N/A"}
_EMPTY = object()


class _PassedError(Exception):
    """An argument holds an error value, which becomes the result."""

    def __init__(self, error: CellError) -> None:
        self.error = error


def call(name: str, values: Sequence[Any]) -> Value:
    """The result of worksheet function `name`: a cell or a grid, or a CellError with its cause.

    Each value is a Cell or rows of them, as lists or tuples. None stands for an omitted, skipped or empty argument.
    """
    try:
        function, readers, defaults, fewest = _prepared(name)
        count = len(values)
        if not fewest <= count <= len(readers):
            values = _fitted(values, fewest, len(readers))
            count = len(values)
        arguments = [read(value) for read, value in zip(readers, values, strict=False)]
        if function.spills:
            *arguments, language = *arguments, *defaults[count:]
            return _table(function.implementation(*arguments), language)
        return _result(function.implementation(*arguments))
    except _PassedError as passed:
        return passed.error
    except NenkinError as error:
        code = _CODES.get(type(error), "#VALUE!") if name in catalogue() else "#NAME?"
        return CellError(code, at(Text.same(name), error).cause)
    except Exception as error:  # A fault of ours must still reach the cell as an error, not as text or a crash.
        fault = f"{type(error).__name__}: {error}"
        return CellError("#VALUE!", Text(f"{name}: internal fault ({fault})", f"{name}：内部エラー（{fault}）"))


@cache
def _prepared(name: str) -> tuple[Any, tuple[Callable[[Any], Any], ...], tuple[Any, ...], int]:
    if name not in catalogue():
        cause = Text("there is no such function.", "この名前の関数はありません。")
        raise InputError.of(cause + suggestion(name, catalogue()))
    function = catalogue()[name]
    parameters = function.parameters
    return (
        function,
        tuple(map(_reader, parameters)),
        tuple(parameter.default for parameter in parameters),
        sum(parameter.required for parameter in parameters),
    )


def _fitted(values: Sequence[Any], fewest: int, most: int) -> Sequence[Any]:
    """Too few values are padded, so that the first one missing is refused by name."""
    if any(value is not None for value in values[most:]):
        raise InputError(f"it takes at most {most} arguments.", f"引数は{most}個までです。")
    return [*values[:most], *[None] * (fewest - len(values))]


def _reader(parameter: Parameter) -> Callable[[Any], Any]:
    argument, default = parameter.argument, parameter.default
    takes_numbers = argument.numeric
    fills_blanks = takes_numbers and isinstance(default, int | float)
    read_content = _content_reader(argument)

    def read(value: Any) -> Any:
        if takes_numbers and type(value) is float:
            return value
        if isinstance(value, list | tuple):
            value = tuple(map(tuple, value))
            if len(value) == 1 and len(value[0]) == 1:
                value = value[0][0]
            elif fills_blanks:
                value = tuple(tuple(float(default) if is_blank(cell) else cell for cell in row) for row in value)
        if argument.raw:
            return argument.read(value)
        try:
            content = _EMPTY if value is None else read_content(value)
            if content is _EMPTY and parameter.required:
                raise InputError("it is empty, but required.", "必須の引数が空です。")
        except NenkinError as error:
            if error.subject == parameter.name:
                raise
            raise at(Text.same(parameter.name), error) from None
        return default if content is _EMPTY else content

    return read


@cache
def _content_reader(argument: Argument) -> Callable[[Value], Any]:
    def read(value: Value) -> Any:
        if isinstance(value, tuple):
            if error := first_error(value):
                raise _PassedError(error)
            return _EMPTY if all(is_blank(cell) for row in value for cell in row) else argument.read(value)
        if isinstance(value, CellError):
            raise _PassedError(value)
        return _EMPTY if is_blank(value) else argument.read(value)

    return lru_cache(argument.keep, typed=True)(read) if argument.keep else read


def _result(result: Any) -> Value:
    if type(result) is float and math.isfinite(result):
        return result
    if isinstance(result, str | bool):
        return result
    array = np.asarray(result, dtype=np.float64)
    if not np.isfinite(array).all():
        raise OutOfRangeError("the result is not a finite number.", "計算結果が有限の数値になりません。")
    if array.size == 1:
        return float(array.item())
    return tuple(map(tuple, array.reshape(len(array), -1).tolist()))


def _table(table: ResultTable, language: Language) -> Value:
    return tuple(tuple(map(_table_cell, row)) for row in table.rows(language))


def _table_cell(value: Any) -> Cell:
    if isinstance(value, str | bool):
        return value
    if value is None or math.isnan(value):
        return ""  # A spilled None would show as 0.
    return float(value) if math.isfinite(value) else CellError("#NUM!")
