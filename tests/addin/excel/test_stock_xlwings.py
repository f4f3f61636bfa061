"""nenkin_addin.udfs through xlwings' real wrapper generation, conversion and call path."""

from datetime import UTC, datetime
from decimal import Decimal

import pytest

from nenkin.grids.cells import CellError
from nenkin_addin.calling import call
from nenkin_addin.catalogue import catalogue
from nenkin_addin.excel.com import from_com
from support.xlwings_server import MISSING, Range, sent

MODULE = "nenkin_addin.udfs"


@pytest.fixture
def udf(server):
    def udf(name, *arguments):
        # The stock wrapper always passes every argument.
        omitted = [MISSING] * (len(catalogue()[name].parameters) - len(arguments))
        result = server.call_udf(MODULE, name, [*arguments, *omitted])
        return tuple(map(tuple, result)) if isinstance(result, list) else result

    return udf


@pytest.mark.parametrize("function", catalogue().values(), ids=list(catalogue()))
def test_the_example_gives_the_catalogues_result_from_constants_and_from_ranges(udf, function):
    expected = call(function.name, function.example)
    assert udf(function.name, *(MISSING if value is None else sent(value) for value in function.example)) == expected
    assert udf(function.name, *(Range(sent(value)) for value in function.example)) == expected


def test_rows_and_columns_keep_their_shape(udf):
    assert udf("ANNUITY_CERTAIN_PV", (1.0, 2.0), 0.25) == (pytest.approx((1, 1.8)),)
    assert udf("ANNUITY_CERTAIN_PV", Range(((1.0,), (2.0,))), 0.25) == (pytest.approx((1,)), pytest.approx((1.8,)))


@pytest.mark.parametrize(
    ("arguments", "start"),
    [
        ((2.0, 2.0), "#NUM! ANNUITY_CERTAIN_PV：interest が 2 です。"),
        ((2.0, 0.25, sent(CellError("#N/A"))), "#N/A"),
        ((2.0, 0.25, Range(((0.0,), (sent(CellError("#DIV/0!")),)))), "#DIV/0!"),
        ((2.0, 0.25, Range(-2146826243)), "#SPILL!"),  # xlwings itself would pass this on as a number.
        ((Range(2.0, areas=2), 0.25), "#VALUE!"),
    ],
)
def test_an_error_comes_back_as_something_that_no_cell_can_hold(udf, arguments, start):
    (([text],),) = udf("ANNUITY_CERTAIN_PV", *arguments)
    assert text.startswith(start)
    assert len(text) > 32_767


def test_dates_are_refused_from_a_workbook_in_the_1904_system(udf):
    census, *others = map(sent, catalogue()["PLAN_VALUE"].example)
    (([text],),) = udf("PLAN_VALUE", Range(census, date_1904=True), *others)
    assert "1904" in text
    assert udf("ANNUITY_CERTAIN_PV", Range(2.0, date_1904=True), 0.0) == 2.0


def test_import_functions_gets_sound_vba_and_help_for_every_function(server, static_faults):
    code, helps = server.import_functions(MODULE)
    assert set(helps) == set(catalogue())
    function = catalogue()["ANNUITY_PV"]
    arguments = [parameter.argument.help.ja for parameter in function.parameters]
    assert helps["ANNUITY_PV"] == ["nenkin：生命年金・生命表", function.help.ja, *arguments]
    assert "Function ANNUITY_PV(age, interest, table, Optional term, Optional deferral," in code
    signatures = "".join(f"{line}\nEnd Function\n" for line in code.splitlines() if line.startswith("Function "))
    assert [fault for fault in static_faults(signatures) if "error" in fault] == []


def test_what_only_a_macro_can_pass_is_read_or_refused():
    assert from_com((65, Decimal("0.02"), datetime(2025, 4, 1, 12, tzinfo=UTC))) == ((65.0, 0.02, 45748.5),)
    for unfit in (object(), (), ((),), ((1.0,), (1.0, 2.0)), 0x800A0000 + 2047 - 2**32):
        assert from_com(unfit) == CellError("#VALUE!")
