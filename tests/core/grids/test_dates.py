from contextlib import suppress
from datetime import date, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nenkin.errors import InputError
from nenkin.grids.cells import CellError
from nenkin.grids.dates import to_date, to_serial

SPELLINGS = [
    *(
        "1986-04-01",
        "1986/4/1",
        "1986.4.1",
        "19860401",
        "１９８６／４／１",
        "1986年4月1日",
        "1986年 4月 1日",
        " 1986/04/01 ",
    ),
    *(
        "昭和61年4月1日",
        "昭和６１年４月１日生",
        "昭61.4.1",
        "㍼61年4月1日",
        "S61.4.1",
        "s61/04/01",
        "Ｓ６１．４．１",
        "S610401",
    ),
    *("1986/4/1 0:00", "1986-04-01T00:00:00", "1986/4/1(火)", "1-Apr-1986", "April 1, 1986", "31503"),
    *(31503.0, 31503.75, 19860401.0, 19860401, date(1986, 4, 1), datetime(1986, 4, 1, 9)),
]


@pytest.mark.parametrize("cell", SPELLINGS)
def test_each_spelling_is_the_same_day(cell):
    assert to_date(cell) == date(1986, 4, 1)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("平成元年1月8日", date(1989, 1, 8)),
        ("H31.4.30", date(2019, 4, 30)),
        ("令和元年5月1日", date(2019, 5, 1)),
        ("大正15年12月24日", date(1926, 12, 24)),
        ("25/04/1986", date(1986, 4, 25)),
        ("4/25/1986", date(1986, 4, 25)),
        ("4/4/1986", date(1986, 4, 4)),
    ],
)
def test_eras_and_orders_that_can_mean_only_one_day(cell, expected):
    assert to_date(cell) == expected


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("04/05/1986", "ambiguous"),
        ("61/4/1", "ambiguous"),
        ("61年4月1日", "ambiguous"),
        (860401.0, "ambiguous"),
        ("3610401", "ambiguous"),
        (1986.0, "year without month"),
        ("昭和70年4月1日", "era never had"),
        ("1986/2/30", "not a day of the calendar"),
        ("1986/4", "not a date"),
        ("9999/12/31", "not a date"),
        (0.0, "not a date"),
        (float("nan"), "not a date"),
        (True, "not a date"),
        (CellError("#N/A"), "#N/A is not a date"),
        (" ", "empty"),
    ],
)
def test_what_is_not_one_day_is_refused_by_cause(cell, cause):
    with pytest.raises(InputError, match=cause):
        to_date(cell)


@given(st.dates(date(1907, 1, 1), date(2150, 1, 1)))
def test_a_date_survives_each_way_of_writing_it(day):
    written = [to_serial(day), day.isoformat(), f"{day:%Y%m%d}", f"{day.year}年{day.month}月{day.day}日"]
    assert {to_date(cell) for cell in written} == {day}


@settings(max_examples=300)
@given(st.text("0123456789/.-: 年月日元昭和平成SHRTapr²٣１", max_size=14) | st.text() | st.floats())
def test_anything_gives_a_date_or_a_refusal(cell):
    with suppress(InputError):
        assert date(1868, 1, 1) <= to_date(cell) < date(2200, 1, 1)
