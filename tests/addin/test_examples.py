import subprocess
import sys

import pytest

from nenkin.grids.cells import CellError, as_grid, first_error
from nenkin_addin.calling import call
from nenkin_addin.catalogue import catalogue

each_function = pytest.mark.parametrize("function", catalogue().values(), ids=list(catalogue()))


@each_function
def test_the_example_gives_no_error(function):
    error = first_error(as_grid(call(function.name, function.example)))
    assert error is None, error.cause


@each_function
def test_help_is_in_both_languages_and_fits_the_function_wizard(function):
    for text in (function.help, *(parameter.argument.help for parameter in function.parameters)):
        assert not text.ja.isascii()
        assert max(len(text.en), len(text.ja)) <= 255
    assert sum(len(parameter.name) + 1 for parameter in function.parameters) <= 254


@each_function
def test_an_error_argument_is_passed_on(function):
    for position, parameter in enumerate(function.parameters):
        values = [*function.example, *[None] * len(function.parameters)][: len(function.parameters)]
        values[position] = CellError("#REF!")
        assert parameter.argument.raw or call(function.name, values) == CellError("#REF!")


def test_the_catalogue_loads_nothing_heavy():
    code = "import sys; from nenkin_addin.catalogue import catalogue; catalogue(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"pandas", "scipy", "pydantic", "openpyxl", "xlwings", "typer"} & set(loaded)
