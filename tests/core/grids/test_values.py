import pytest
from hypothesis import given
from hypothesis import strategies as st

from nenkin import InputError
from nenkin.grids.key_values import read_settings
from nenkin.grids.units import unit_size
from nenkin.grids.values import find_number

FULL_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_number_typed_as_text_is_the_same_number(number):
    assert find_number(repr(number)) == find_number(f"　{number!r} ".translate(FULL_WIDTH)) == number


@pytest.mark.parametrize(
    ("text", "number"),
    [("1.1%", 0.011), ("1,000,000円", 1e6), ("▲0.3％", -0.003), ("5.481‰", 0.005481), ("￥1,200", 1200)],
)
def test_units_and_signs(text, number):
    assert find_number(text) == number


@pytest.mark.parametrize(
    "cell", ["0,02", "0,020", "1,00", "1.2.3", "1 00", "nan", "1e999", "", "1_0", "10²", True, None]
)
def test_what_is_not_plainly_a_number_is_none(cell):
    assert find_number(cell) is None


def test_settings_pass_over_titles_headers_notes_and_empty_values():
    grid = (
        (None, "前提", None, None),
        (None, "項目", "値", "備考"),
        (None, "base", " 2024-past30 ", "note"),
        (None, None, None, None),
        (None, "ｐｅｎｓｉｏｎ_ａｇｅ", "６８歳", None),
        (None, "carry_over", "いいえ", None),
        (None, "pay_cap", "", None),
    )
    assert read_settings(grid) == {"base": "2024-past30", "pension_age": 68, "carry_over": False}


@pytest.mark.parametrize(
    "grid",
    [
        (("a", 1.0), ("key", "value"), ("b", 2.0)),
        (("value", "key"), (1.0, "a"), (2.0, "b")),
        (("Title", None, None), (None, "a", 1.0), (None, "b", 2.0)),
        (("No", "項目", "単位", "値"), (1.0, "a", None, 1.0), (2.0, "b", "円", 2.0)),
        (("key", "value", "default"), ("a", 1.0, 5.0), ("b", 2.0, 5.0), ("c", None, 5.0)),
        (("a", 1.0, "a note"), ("b", 2.0, None), ("c", None, "空欄なら既定値")),
    ],
)
def test_no_layout_loses_a_setting(grid):
    assert read_settings(grid) == {"a": 1, "b": 2}


@pytest.mark.parametrize(
    ("header", "size"),
    [("月収（万円）", 1e4), ("給付（千万円）", 1e7), ("給付費(億円)", 1e8), ("pay (Thousands)", 1e3), ("千葉県", 1)],
)
def test_the_unit_of_a_header(header, size):
    assert unit_size(header) == size


@pytest.mark.parametrize(
    ("grid", "cause"),
    [
        ((("a", 1.0), ("a", 2.0)), "row 2.*twice"),
        ((("a", 1.0), (None, 2.0)), "row 2.*no key"),
        ((("a",), ("b",)), "two columns"),
        ((("a", None, 1.0), ("b", None, 2.0)), "row 1: 1 stands outside"),
        ((("a", 1.0, "note"), ("b", None, 2.0)), "row 2: 2 stands outside"),
        ((("a", 1.0, "note"), ("b", None, "low")), "row 2.*outside"),
        ((("a", 1.0, None), ("b", None, "低位")), "row 2.*outside"),
        ((("key", "value", "note"), ("pay_cap", 650.0, "000")), "row 2.*outside"),
        ((("a", 1.0, "b", 2.0),), "outside"),
        ((("a", 1.0), ("pension_age = 68", None)), "row 2.*one cell"),
        ((("a", 1.0), ("pension_age 68", None)), "row 2.*one cell"),
    ],
)
def test_faulty_settings_are_refused(grid, cause):
    with pytest.raises(InputError, match=cause):
        read_settings(grid)


cells = st.sampled_from([None, "", "key", "value", "a", "b", "a=1", "a note", 1.0, 2.0, True])


@given(st.integers(1, 4).flatmap(lambda width: st.lists(st.tuples(*[cells] * width), min_size=1, max_size=4)))
def test_any_grid_gives_settings_or_a_refusal(grid):
    try:
        settings = read_settings(tuple(grid))
    except InputError:
        return
    assert all(any(key in row and value in row for row in grid) for key, value in settings.items())
