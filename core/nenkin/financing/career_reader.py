"""One range by age that holds the exits, the pay and the leavers' benefits of Matsumoto's model scheme."""

import re
from dataclasses import replace
from typing import TYPE_CHECKING

from nenkin.errors import InputError
from nenkin.grids.cells import Grid, is_blank
from nenkin.grids.headed import read_headed
from nenkin.grids.values import tidy
from nenkin.life.assumption_reader import SCALE_HEADERS, read_salary_scale, read_service_table
from nenkin.life.service import cause_key
from nenkin.life.tables import RADIX

if TYPE_CHECKING:
    from nenkin.financing.scheme import Career

_BENEFIT = re.compile(r"(?P<cause>.{1,60}?)[ _]?(benefits?|時?の?給付(倍率|率|標準)?)\s*(\(.*\))?", re.IGNORECASE)


def read_career(grid: Grid) -> "Career":
    """`age`, perhaps `salary`, a column of dependent rates for each cause, and perhaps `<cause>_benefit` for each."""
    from nenkin.financing.scheme import Career

    table = read_headed(grid, SCALE_HEADERS, ("age",))
    pay = {position for key, position in table.positions.items() if key != "age"}
    paid = {
        position: cause_key(match["cause"])
        for position, title in enumerate(table.header)
        if (match := _BENEFIT.fullmatch(tidy(str(title))))
    }
    if len(set(paid.values())) < len(paid):
        raise InputError("a cause's benefit is given twice.", "同じ脱退事由の給付が重複しています。")
    multiples = replace(table, positions={cause: position for position, cause in paid.items()})
    rates = _without(grid, pay | paid.keys())
    has_rates = sum(not is_blank(title) for title in table.header) > 1 + len(pay) + len(paid)
    return Career(
        read_service_table(rates, "dependent", RADIX) if has_rates else None,
        read_salary_scale(grid) if pay else None,
        {cause: multiples.numbers(cause, blank=0) for cause in paid.values()},
    )


def _without(grid: Grid, columns: set[int]) -> Grid:
    """Emptied, not removed, so that a refusal names the column that the user sees."""
    return tuple(tuple(None if position in columns else cell for position, cell in enumerate(row)) for row in grid)
