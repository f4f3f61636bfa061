import pytest

from nenkin.grids.cells import CellError
from nenkin_addin.calling import call

AT_60, AT_65 = pytest.approx(14.9041, abs=5e-5), pytest.approx(13.5498, abs=5e-5)


def test_a_result_takes_the_shape_of_its_ranges():
    assert call("ANNUITY_PV", [[[60.0], [65.0]], 0.05, "sult"]) == ((AT_60,), (AT_65,))
    assert call("ANNUITY_PV", [[[60.0, "６５"]], "5%", [["ＳＵＬＴ"]]]) == ((AT_60, AT_65),)
    assert call("ANNUITY_PV", [[[65.0]], 0.05, "sult"]) == AT_65


def test_empty_optional_arguments_take_their_defaults():
    assert call("ANNUITY_PV", [65.0, 0.05, "sult", None, "", [[None]], " "]) == AT_65
    terms = [[None], [10.0]]
    assert call("ANNUITY_PV", [[[65.0], [55.0]], 0.05, "sult", terms]) == ((AT_65,), (pytest.approx(8.0192, abs=5e-5),))


def test_a_headed_range_is_a_yield_curve_and_a_bare_one_is_several_rates():
    curve = [["年限", "スポットレート(%)"], [1.0, 5.0], [30.0, 5.0]]
    assert call("ANNUITY_PV", [65.0, curve, "sult"]) == AT_65
    assert call("ANNUITY_PV", [65.0, [[0.05], [0.05]], "sult"]) == ((AT_65,), (AT_65,))


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        ([65.0, 2.0, "sult"], "#NUM!", "interest is 2"),
        ([65.0, None, "sult"], "#VALUE!", "interest: it is empty"),
        ([65.0, 0.05], "#VALUE!", "table: it is empty"),
        ([True, 0.05, "sult"], "#VALUE!", "TRUE is not a number"),
        ([[[65.0], [None]], 0.05, "sult"], "#VALUE!", "age: row 2, column 1: the cell is empty"),
        ([65.0, 0.05, 3.0], "#VALUE!", "table"),
        ([65.0, 0.05, "sult", *[1.0] * 9], "#VALUE!", "at most 11"),
    ],
)
def test_bad_input_is_a_real_error_with_its_cause(arguments, code, cause):
    error = call("ANNUITY_PV", arguments)
    assert error == CellError(code)
    assert cause in error.cause.en
    assert not error.cause.ja.isascii()


def test_an_error_inside_a_range_is_passed_on():
    assert call("ANNUITY_PV", [65.0, 0.05, [[65.0, 0.1], [66.0, CellError("#N/A")]]]) == CellError("#N/A")


def test_the_cause_can_be_read_in_a_cell():
    assert "write 2% as 0.02" in call("ERROR_CAUSE", ["annuity_pv", 65.0, 2.0, "sult"])
    assert "#REF!" in call("ERROR_CAUSE", ["ANNUITY_PV", CellError("#REF!"), 0.02, "sult"])
    assert 'Did you mean "ANNUITY_PV"' in call("ERROR_CAUSE", ["ANUITY_PV"])
    assert call("ERROR_CAUSE", ["ANNUITY_PV", 65.0, 0.02, "sult"]) == ""


def test_a_spilled_table_has_its_headers_in_either_language():
    assert call("LIFE_TABLE", ["lecture"])[0][0] == "Age"
    assert call("LIFE_TABLE", ["lecture", None, "日本語"])[:2] == (
        ("年齢", "死亡率", "生存数", "死亡数", "平均余命"),
        (30, pytest.approx(0.02), 10_000, pytest.approx(200), pytest.approx(32.605, abs=5e-4)),
    )
