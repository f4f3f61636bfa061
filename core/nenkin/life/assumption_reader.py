"""Yield curves, service tables and salary scales from ranges."""

from dataclasses import replace

from nenkin.errors import InputError
from nenkin.grids.by_age import AGE_HEADERS, consecutive_ages, to_age, with_data
from nenkin.grids.cells import Grid, is_blank
from nenkin.grids.headed import Headed, find_headed, header_keys, key_of, read_headed
from nenkin.grids.values import find_number, tidy
from nenkin.life.interest import YieldCurve
from nenkin.life.salary import SalaryScale
from nenkin.life.service import CAUSES, ServiceTable

CURVE_HEADERS = {
    "term": ("years", "maturity", "年限", "期間", "残存期間", "残存年数"),
    "rate": ("spot", "spot rate", "yield", "interest", "スポットレート", "利率", "利回り", "金利", "割引率"),
}
SCALE_HEADERS = {
    "age": AGE_HEADERS,
    "index": ("scale", "salary scale", "salary", "給与指数", "昇給指数", "指数", "給与"),
    "rise": ("increase", "昇給率", "予定昇給率"),
}
_NOT_CAUSES = header_keys({"total": ("合計", "計", "総脱退率"), "note": ("notes", "remarks", "備考", "注")})


def find_yield_curve(grid: Grid) -> YieldCurve | None:
    """A range headed `term` and `rate`, or None: without the header, a range of rates is several flat rates."""
    table = find_headed(grid, CURVE_HEADERS, ("term", "rate"))
    return None if table is None else YieldCurve(table.numbers("term"), table.numbers("rate"))


def read_service_table(grid: Grid, kind: str, radix: float) -> ServiceTable:
    """A range headed `age` and a column of rates for each cause of exit. An empty rate is 0.

    Remarks and a total are passed over, as are notes below.
    """
    table = with_data(read_headed(grid, {"age": AGE_HEADERS}, ("age",)), "age")
    columns = [n for n in range(len(table.header)) if n != table.positions["age"] and _holds_rates(table, n)]
    causes = {tidy(str(table.header[n])): n for n in columns}
    table = replace(table, positions={**table.positions, **causes})
    rates = {cause.partition("(")[0].strip(): table.numbers(cause, blank=0) for cause in causes}
    if len(rates) < len(columns):
        raise InputError("a cause of exit is given twice.", "同じ脱退事由が重複しています。")
    return ServiceTable.from_rates(consecutive_ages(table), rates, kind, radix=radix)


def _holds_rates(table: Headed, column: int) -> bool:
    title, cells = table.header[column], [row[column] for row in table.rows]
    has_numbers = any(find_number(cell) is not None for cell in cells)
    if is_blank(title):
        if has_numbers:
            raise InputError(
                f"column {column + 1} has rates but no header to name their cause.",
                f"{column + 1}列目に脱退事由の見出しがありません。",
            )
        return False
    if key_of(title, _NOT_CAUSES):
        return False
    return has_numbers or all(map(is_blank, cells)) or CAUSES.find(title) is not None


def read_salary_scale(grid: Grid) -> SalaryScale:
    """A range headed `age` and either `index`, or `rise` from each age to the next."""
    if (table := find_headed(grid, SCALE_HEADERS, ("age", "rise"))) and "index" not in table:
        table = with_data(table, "rise")
        return SalaryScale.from_rises(consecutive_ages(table), table.numbers("rise"))
    table = with_data(read_headed(grid, SCALE_HEADERS, ("age", "index")), "index")
    return SalaryScale(table.read("age", to_age), table.numbers("index"))
