"""A range of the yearly indicators by which pensions are revised."""

from nenkin import checks
from nenkin.grids.by_year import YEAR_HEADERS, Yearly
from nenkin.grids.cells import Grid
from nenkin.grids.headed import read_headed
from nenkin.grids.values import to_number
from nenkin.national.household.revision import RevisionRates

_HEADERS = {
    "year": YEAR_HEADERS,
    "cpi": ("物価変動率", "物価", "prices"),
    "wage": ("名目手取り賃金変動率", "賃金", "take-home wages"),
    "slide": ("スライド調整率", "調整率", "slide rate"),
}


def read_revision_rates(grid: Grid) -> dict[int, RevisionRates]:
    table = read_headed(grid, _HEADERS, _HEADERS)
    yearly = Yearly(table)
    for key in RevisionRates._fields:
        table.read(key, to_number)  # No rate may be left empty.
    rows = zip(*(yearly.cells(key, checks.rate).tolist() for key in RevisionRates._fields), strict=True)
    return {year: RevisionRates(*rates) for year, rates in zip(yearly.row_years.tolist(), rows, strict=True)}
