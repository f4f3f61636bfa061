"""The census and plan arguments. Many cells share one valuation, which is made once and found again by content."""

from functools import lru_cache
from typing import TYPE_CHECKING

from nenkin.errors import InputError, located
from nenkin.grids.cells import Value
from nenkin.language import Text
from nenkin.results import Column, ResultTable
from nenkin.words import fold
from nenkin_addin.arguments import read_text

if TYPE_CHECKING:
    from nenkin.plan.inputs.census import Census
    from nenkin.plan.inputs.plan import Plan
    from nenkin.plan.valuation import Valuation

NO_FAULTS = Text("No faults were found.", "不備はありません。")
_MOST_FAULTS_IN_A_CELL = 20


def to_plan(value: Value) -> "Plan":
    from nenkin.plan.inputs.plan_reader import read_plan
    from nenkin.plan.inputs.presets import as_plan

    return read_plan(value) if isinstance(value, tuple) else as_plan(read_text(value))


class CensusRange:
    """A census as it stands in its cells: it cannot be read until the plan gives the valuation date."""

    def __init__(self, value: Value) -> None:
        if not isinstance(value, tuple) and fold(str(value)) not in ("sample", "サンプル"):
            raise InputError(
                "it must be a range with a header row, or sample.",
                "見出し行を含む範囲、または sample を指定してください。",
            )
        self._grid = value if isinstance(value, tuple) else None

    def members(self, plan: "Plan") -> "Census":
        from nenkin.plan.inputs.census_reader import read_census
        from nenkin.plan.inputs.synthetic import synthetic_census

        with located(Text("census", "人員データ")):
            return synthetic_census() if self._grid is None else read_census(self._grid, plan, _MOST_FAULTS_IN_A_CELL)

    def valued(self, plan: "Plan") -> "Valuation":
        return _valued(self, plan)

    def findings(self, plan: "Plan") -> ResultTable:
        from nenkin.plan.inputs.census_reader import check_census

        faults = [] if self._grid is None else check_census(self._grid, plan)[1]
        notes = () if faults else (NO_FAULTS, *self.valued(plan).notes)
        return ResultTable(
            Column("finding", Text("Finding", "内容"), [*(fault.cause for fault in faults), *notes]),
            Column(
                "row", Text("Row of the range", "範囲内の行"), [fault.row or "" for fault in faults] + [""] * len(notes)
            ),
            Column("column", Text("Column", "列"), [fault.column for fault in faults] + [""] * len(notes)),
        )


@lru_cache(maxsize=8)
def _valued(census: CensusRange, plan: "Plan") -> "Valuation":
    from nenkin.plan.valuation import value_plan

    return value_plan(census.members(plan), plan)
