"""The census and plan arguments. Many cells share one valuation, which is made once and found again by content."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

from nenkin.errors import InputError, located
from nenkin.grids.cells import Value
from nenkin.grids.record import CENSUS_INPUT, OUTCOMES
from nenkin.language import Text
from nenkin.results import Column, ResultTable
from nenkin.words import fold
from nenkin_addin.arguments import read_text

if TYPE_CHECKING:
    from nenkin.plan.inputs.census import Census
    from nenkin.plan.inputs.plan import Plan
    from nenkin.plan.inputs.reading.plan_reader import PlanAsRead
    from nenkin.plan.valuation import Valuation

NO_FAULTS = Text("No faults were found.", "不備はありません。")
_FAULT = Text("Fault", "不備")
_MOST_FAULTS_IN_A_CELL = 20
_Finding = tuple[Text | str | int, ...]


def read_plan_argument(value: Value) -> "PlanAsRead":
    from nenkin.plan.inputs.reading.plan_reader import read_plan, to_plan

    return read_plan(value) if isinstance(value, tuple) else to_plan({"base": read_text(value)})


class CensusRange:
    """A census as it stands in its cells: it cannot be read until the plan gives the valuation date."""

    def __init__(self, value: Value) -> None:
        if not isinstance(value, tuple) and fold(str(value)) not in ("sample", "サンプル"):
            raise InputError(
                "it must be a range with a header row, or sample.",
                "見出し行を含む範囲、または sample を指定してください。",
            )
        self._grid = value if isinstance(value, tuple) else None

    def members(self, plan: "PlanAsRead") -> "Census":
        """For a function that does not value them. Under `strict`, a doubt about the census is still refused."""
        census = self._read(plan.plan)
        plan.plan.accept(census.record)
        return census

    def valued(self, plan: "PlanAsRead") -> "Valuation":
        valuation = _valued(self, plan)
        if plan.plan.strict:
            valuation.record.refuse_doubts(strict=True)
        return valuation

    def count_notes(self, plan: "PlanAsRead") -> float:
        """Even under `strict`, so that a sheet can show why its figures are refused."""
        return _valued(self, plan)["notes"]

    def findings(self, plan: "PlanAsRead") -> ResultTable:
        """The faults or, if there are none, the record: first the doubts, and after an empty row the rest."""
        from nenkin.plan.inputs.reading.census_reader import check_census

        faults = [] if self._grid is None else check_census(self._grid, plan.plan)[1]
        rows: list[_Finding] = [(f.cause, f.row or "", f.column, _FAULT, CENSUS_INPUT) for f in faults]
        if not faults:
            record = _valued(self, plan).record
            rows = [(e.finding, "", e.name, OUTCOMES[e.outcome], e.source) for e in record.in_order()]
            # Saved workbooks warn if anything follows NO_FAULTS directly, so only doubts may.
            rows.insert(len(record.notes), ("", "", "", "", ""))
            rows.insert(0, (NO_FAULTS, "", "", "", ""))
        return findings_table(rows)

    def _read(self, plan: "Plan") -> "Census":
        from nenkin.plan.inputs.reading.census_reader import read_census
        from nenkin.plan.inputs.synthetic import synthetic_census

        with located(CENSUS_INPUT):
            return synthetic_census() if self._grid is None else read_census(self._grid, plan, _MOST_FAULTS_IN_A_CELL)


def findings_table(rows: Sequence[_Finding]) -> ResultTable:
    labels = {
        "finding": Text("Finding", "内容"),
        "row": Text("Row of the range", "範囲内の行"),
        "column": Text("Column", "列"),
        "outcome": Text("Outcome", "扱い"),
        "source": Text("Input", "入力"),
    }
    return ResultTable(*map(Column, labels, labels.values(), zip(*rows, strict=True)))


@lru_cache(maxsize=8)
def _valued(census: CensusRange, plan: "PlanAsRead") -> "Valuation":
    """With any doubts left open."""
    from nenkin.plan.valuation import Valuation

    lenient = plan.plan.replace(strict=False) if plan.plan.strict else plan.plan
    return Valuation(census._read(lenient), lenient, plan.record)
