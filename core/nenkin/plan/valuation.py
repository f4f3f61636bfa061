"""A plan's valuation (財政計算, 退職給付債務の計算): its figures in total and by member."""

from collections.abc import Mapping
from functools import cached_property

from nenkin.checks import Floats
from nenkin.errors import InputError
from nenkin.grids.record import CENSUS_INPUT, Record
from nenkin.language import Text
from nenkin.plan import exhibits, outlook
from nenkin.plan.census_notes import census_entries, refuse_unfit
from nenkin.plan.gain_and_loss import analyse
from nenkin.plan.inputs.census import Census, row_of
from nenkin.plan.inputs.fitness import with_exclusions
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.presets import as_plan
from nenkin.plan.inputs.rate_slips import rate_slips
from nenkin.plan.items import PLAN_ITEMS
from nenkin.plan.plan_notes import plan_record
from nenkin.plan.statutory.deficits import amortisation
from nenkin.plan.workings import Workings
from nenkin.results import ResultTable


def value_plan(census: Census, plan: Plan | str | Mapping[str, object], /, **settings: object) -> "Valuation":
    """Value `census` under `plan`, which is a preset's name or a mapping of settings. `settings` change it.

    >>> round(value_plan(Census.of(age=40, service=20, salary=1_000_000), "final-salary")["liability"], 2)
    2756223.35
    """
    if not isinstance(census, Census):
        raise InputError(
            "census must be made by Census.of. To value a file, use nenkin_workbooks.value_files.",
            "census は Census.of で作成してください。ファイルの計算には nenkin_workbooks.value_files を使います。",
        )
    return Valuation(census, as_plan(plan, **settings))


class Valuation:
    """What `value_plan` returns. `valuation["liability"]` is a total; the items are those of PLAN_VALUE."""

    census: Census
    plan: Plan

    def __init__(self, census: Census, plan: Plan, reading: Record | None = None) -> None:
        """`reading` is the record of how the plan's file or range was read."""
        census = with_exclusions(census, plan)
        Record.of(rate_slips(plan)).accepted(plan.confirmed)
        refuse_unfit(census, plan)
        self.census, self.plan, self._reading = census, plan, reading or Record()
        self._workings = Workings(census, plan)
        if plan.strict:
            self.record.refuse_doubts(strict=True)

    def __repr__(self) -> str:
        return repr(self.summary())

    def __getitem__(self, item: str) -> float:
        return float(len(self.notes)) if PLAN_ITEMS.parse(item) == "notes" else self._workings[item]

    def by_member(self, item: str) -> Floats:
        """A figure for each row of the census."""
        return self._workings.by_member(item).copy()

    @cached_property
    def record(self) -> Record:
        """What became of each column, table and setting that was given: used, not used, or in doubt."""
        members = Record.of(census_entries(self._workings.census, self.plan), CENSUS_INPUT)
        whole = self.census.record + members + plan_record(self.census, self.plan) + self._reading
        return whole.settled(self.plan.confirmed)

    @property
    def notes(self) -> tuple[Text, ...]:
        """The doubts that are still open. Each names the setting that settles it."""
        return self.record.notes

    def reading_table(self) -> ResultTable:
        """The record of what was read, with the doubts first."""
        return self.record.table()

    def totals(self) -> dict[str, float]:
        """The summary, by item."""
        return {item: self[item] for item in exhibits.SUMMARY_ITEMS}

    def summary(self) -> ResultTable:
        return exhibits.summary(self._workings)

    def member_table(self) -> ResultTable:
        return exhibits.member_table(self._workings)

    def methods(self) -> ResultTable:
        """The liability and normal cost under every funding method."""
        return exhibits.methods(self._workings)

    def sensitivities(self) -> ResultTable:
        """The accounting obligation with one assumption changed at a time."""
        return exhibits.sensitivities(self._workings)

    def flows(self, member: object = None) -> ResultTable:
        """The yearly cash flows behind the present values, of everybody or of one `member` id."""
        return outlook.cash_flows(self._workings, None if member is None else row_of(self.census, member))

    def outlook(self, years: float = 30) -> ResultTable:
        """Contributions, benefits, the fund and the liability, year by year."""
        return outlook.projection(self._workings, years)

    def special_contributions(self) -> ResultTable:
        """The schedule that pays off the unfunded liability."""
        return amortisation(self.plan).schedule(self._workings.deficit, self.plan.interest)

    def gain_and_loss(self, opening: "Valuation") -> dict[str, float]:
        """The gain by source (利源分析) since the `opening` valuation a year earlier, and the `total`.

        This valuation's plan gives `assets`, `contributions_paid` and `benefits_paid`.
        """
        return analyse(opening._workings, self._workings)
