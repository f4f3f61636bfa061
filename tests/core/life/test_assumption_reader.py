import pytest

from nenkin import InputError
from nenkin.life.assumption_reader import find_yield_curve, read_service_table


def test_a_service_table_passes_over_remarks_a_total_and_notes():
    grid = (
        ("年齢", "退職率", "死亡率", "合計", "Remarks", "出所"),
        ("歳", "%", "‰", "%", None, None),
        (58.0, 2.0, 5.0, 2.5, "revised", "実績"),
        (59.0, 1.0, None, 1.0, None, None),
        ("注：2024年度", None, None, None, None, None),
    )
    table = read_service_table(grid, "dependent", 1000)
    assert list(table.exits) == ["withdrawal", "death"]
    assert table.active == pytest.approx([1000, 975, 965.25])


@pytest.mark.parametrize(
    ("grid", "cause"),
    [
        ((("age", "death", None), (58.0, 0.01, 0.02)), "no header"),
        ((("age", "exit (men)", "exit (women)"), (58.0, 0.01, 0.02)), "twice"),
        ((("age", "death", "withdrawal"), (58.0, 0.01, "0,02")), "not a number"),
    ],
)
def test_no_column_of_rates_is_dropped(grid, cause):
    with pytest.raises(InputError, match=cause):
        read_service_table(grid, "dependent", 1000)


def test_a_row_of_units_belongs_to_the_header():
    curve = find_yield_curve((("年限", "利回り"), ("（年）", "（％）"), (1.0, 0.25), (2.0, 0.4)))
    assert curve.rates == (
        0.0025,
        0.004,
    )


def test_cells_formatted_as_percentages_are_not_divided_again():
    with pytest.raises(InputError, match="look like decimals"):
        find_yield_curve((("term", "rate (%)"), (1.0, 0.005), (30.0, 0.025)))
