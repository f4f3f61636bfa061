"""A member file as HR departments send it. Every fault is listed with its row and column; no row is dropped unsaid."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import InputError, quoted
from nenkin.grids.cells import Grid
from nenkin.grids.record import CENSUS_INPUT, Entry, Record, doubt
from nenkin.grids.unread import UnreadColumn, account_for_unread
from nenkin.grids.values import to_number
from nenkin.language import Text
from nenkin.plan.inputs.census import Census
from nenkin.plan.inputs.fitness import unfit, with_exclusions
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.plan_options import ACTIVE, EXCLUDED, WITHDRAWN
from nenkin.plan.inputs.reading.age_and_service import read_age_and_service, source_of
from nenkin.plan.inputs.reading.amounts import MOST_MONEY, read_amounts, read_pay, read_pensions
from nenkin.plan.inputs.reading.census_columns import CensusColumns, Fault
from nenkin.plan.inputs.reading.census_dates import CensusDates
from nenkin.plan.inputs.reading.census_headers import CensusTable, census_table
from nenkin.plan.inputs.reading.census_rows import member_rows
from nenkin.plan.inputs.reading.census_unread import CensusJudge
from nenkin.plan.inputs.reading.column_names import CENSUS_COLUMNS
from nenkin.plan.inputs.reading.pension_terms import read_pension_terms
from nenkin.plan.inputs.reading.qualifiers import unknown_qualifier
from nenkin.plan.inputs.reading.standing import read_ids, read_sexes, read_statuses


def read_census(grid: Grid, plan: Plan, most_listed: int | None = None) -> Census:
    """The members at the plan's valuation date. A refusal lists every fault, or the first `most_listed`."""
    census, faults = check_census(grid, plan)
    if not faults:
        return census
    count, lines = len(faults), [fault.message for fault in faults[:most_listed]]
    if count > len(lines):
        lines.append(
            Text("… CENSUS_CHECK_TABLE lists them all.", "…すべての不備は CENSUS_CHECK_TABLE で確認できます。")
        )
    if count > 1:
        lines.insert(0, Text(f"the census has {count:,} faults.", f"人員データに{count:,}件の不備があります。"))
    raise InputError.of(Text.same("\n  ").join(lines))


def check_census(grid: Grid, plan: Plan) -> tuple[Census, list[Fault]]:
    """The census, which may be valued only if there are no faults, and the faults in the order of their rows.

    A column with only a likely header may be something else. If its cells are faulty, it is left unread and in doubt,
    unless members would then be valued whom it shows to have left.
    """
    found = census_table(grid, plan)
    census, faults = _read(found, plan, {})
    if set_aside := _first_faults(faults, found.tentative):
        without, other_faults = _read(found, plan, set_aside)
        if not other_faults and not (without.active & ~census.active).any():
            return without, []
    return census, faults


def _first_faults(faults: list[Fault], keys: Collection[str]) -> dict[str, Fault]:
    """A status that contradicts an exit date, and a pension without a status, are faulted under the other column."""
    others = {"exit_date": "status", "status": "pension"}
    blamed = ((key, fault) for fault in reversed(faults) for key in (fault.key, others.get(fault.key, "")))
    return {key: fault for key, fault in blamed if key in keys}


def _read(found: CensusTable, plan: Plan, set_aside: Mapping[str, Fault]) -> tuple[Census, list[Fault]]:
    whole = replace(found.table, positions={key: n for key, n in found.table.positions.items() if key not in set_aside})
    table, other_rows = member_rows(whole, found.header)
    if not table.rows:
        raise InputError("there are no members below the header.", "見出しの下に加入者の行がありません。")
    columns = CensusColumns(table, whole, frozenset(key for key, header in plan.columns if header))
    dates = CensusDates(columns, plan)
    census = with_exclusions(_members(columns, dates, plan, found.tentative), plan)
    sources = {key: source_of(columns, key) for key in ("age", "service")}
    for key, rows, cause in unfit(census, plan):
        columns.refuse(sources.get(key, key), rows & ~columns.faults_in("status"), cause)
    excluded = {table.row_numbers[index] for index in np.flatnonzero(census.status == EXCLUDED).tolist()}
    faults = [fault for fault in columns.faults if fault.row not in excluded or fault.key in ("id", "status")]

    _doubt_qualifiers(columns)
    judge = CensusJudge(columns, dates, census, plan)
    reasons = {found.table.positions[key]: fault for key, fault in set_aside.items()}
    unread = account_for_unread(
        table, lambda c: _set_aside(c, reasons[c.position]) if c.position in reasons else judge(c), found.passed_over
    )
    places = {table.title(key): position for key, position in table.positions.items()}
    entries = sorted(columns.entries, key=lambda entry: places.get(entry.name, -1))
    record = Record.of([*entries, *unread, *other_rows], CENSUS_INPUT)
    return replace(census, record=record), sorted(faults, key=lambda fault: fault.row or 0)


def _members(columns: CensusColumns, dates: CensusDates, plan: Plan, tentative: Collection[str]) -> Census:
    status, exit_time = read_statuses(columns, dates, plan, tentative)
    active, leavers = status == ACTIVE, status >= WITHDRAWN
    entitled = ~active & ~leavers
    age, service = read_age_and_service(columns, dates, plan, active, leavers, exit_time)
    terms = read_pension_terms(columns, dates, plan, status, age, entitled)
    return Census(
        ids=read_ids(columns),
        female=read_sexes(columns, plan, ~leavers),
        status=status,
        age=age,
        service=service,
        salary=read_pay(columns, plan, active),
        points=read_amounts(columns, "points", plan, active & plan.counts_points),
        accrued=read_amounts(columns, "accrued", plan, active & plan.has_account),
        pension=read_pensions(columns, plan, entitled),
        pension_start=terms.start,
        term=terms.term,
        exit_time=exit_time,
        count=_counts(columns),
        payment_term=terms.payment_term,
    )


def _counts(columns: CensusColumns) -> Floats:
    if "count" not in columns.table:
        return np.ones(columns.size)
    counts = columns.read("count", to_number)
    is_sound = (counts > 0) & (counts <= MOST_MONEY)
    columns.refuse("count", ~is_sound, Text("the count must be above 0.", "人数は正の値にしてください。"))
    columns.say_used("count")
    return np.where(is_sound, counts, 1)


def _doubt_qualifiers(columns: CensusColumns) -> None:
    """退職日(予定) is read as 退職日, but may be something else. Brackets on amounts are read for their unit."""
    for key in columns.table.positions.keys() - columns.mapped - {"id", "salary", "pension", "accrued", "points"}:
        title = columns.table.title(key)
        if qualifier := unknown_qualifier(title):
            text = Text(
                f'"{title}" was read as {key}, but the words {quoted(qualifier)} in it were not understood.',
                f"「{title}」列を{CENSUS_COLUMNS.label(key).ja}として読み込みましたが、見出しの「{qualifier}」は解釈していません。",
            )
            remedy = Text(
                f"Name it with columns.{key} if that is right, or add it to unused_columns.",
                f"このままでよければ columns.{key} に、使用しない列であれば unused_columns に指定してください。",
            )
            columns.say(doubt(title, text, remedy))


def _set_aside(column: UnreadColumn, fault: Fault) -> Entry:
    holds = Text("has a header like that of a column which is read", "読み込み対象の列と似た見出しです")
    return column.doubt(holds, Text("Reading it gave this fault: ", "読み込むと次の不備が生じます。") + fault.message)
