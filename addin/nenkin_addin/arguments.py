"""The kinds of argument that functions of every subject share."""

import numpy as np

from nenkin.checks import Numbers
from nenkin.errors import InputError, NenkinError, at, quoted
from nenkin.grids.cells import Value, one_cell
from nenkin.grids.values import to_number, to_truth
from nenkin.language import Text
from nenkin.words import Choices
from nenkin_addin.catalogue import Argument


def numbers(en: str, ja: str) -> Argument:
    """A number, or a range of them that broadcasts. In an optional range, an empty cell takes the default."""
    return Argument(read_numbers, Text(en, ja), numeric=True)


def number(en: str, ja: str) -> Argument:
    """One number, for a function that spills a table."""
    return Argument(lambda value: to_number(one_cell(value)), Text(en, ja))


def truth(en: str, ja: str) -> Argument:
    return Argument(lambda value: to_truth(one_cell(value)), Text(en, ja))


def text(en: str, ja: str) -> Argument:
    return Argument(read_text, Text(en, ja))


def word(choices: Choices, en: str, ja: str) -> Argument:
    """An option word in either language; the function gets the English one."""
    return Argument(lambda value: choices.parse(one_cell(value)), Text(en, ja))


def read_text(value: Value) -> str:
    cell = one_cell(value)
    if not isinstance(cell, str):
        raise InputError(f"{quoted(cell)} is not text.", f"{quoted(cell)} は文字列ではありません。")
    return cell.strip()


def read_numbers(value: Value) -> Numbers:
    if type(value) is float:
        return value
    if not isinstance(value, tuple):
        return to_number(value)
    if all(type(cell) is float for row in value for cell in row):
        return np.array(value, dtype=np.float64)
    array = np.empty((len(value), len(value[0])))
    for row, column in np.ndindex(array.shape):
        try:
            array[row, column] = to_number(value[row][column])
        except NenkinError as error:
            raise at(Text(f"row {row + 1}, column {column + 1}", f"{row + 1}行{column + 1}列目"), error) from None
    return array
