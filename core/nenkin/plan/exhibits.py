"""A valuation's results as tables."""

from collections.abc import Iterator

import numpy as np

from nenkin.errors import NoAnswerError, OutOfRangeError
from nenkin.grids.cells import cell_text
from nenkin.language import Text
from nenkin.life.sexes import SEXES
from nenkin.life.survival import AGE
from nenkin.plan.accounts.obligation import Accounting, shifted
from nenkin.plan.funding.methods import fund
from nenkin.plan.inputs.census import months
from nenkin.plan.inputs.plan_options import MEMBER_STATUSES, PLAN_METHODS
from nenkin.plan.items import DETAILS, ITEM_LABELS
from nenkin.plan.projection.members import Members
from nenkin.plan.projection.payments import ratio
from nenkin.plan.workings import Workings
from nenkin.results import Column, ResultTable

SUMMARY_ITEMS = tuple(key for key in ITEM_LABELS if key not in DETAILS)
MEMBER_ITEMS = ("benefits_pv", "liability", "normal_cost", "obligation", "service_cost")
RATE_SHIFT = 0.005
DECREMENT_SHIFT = 0.1

_METHOD_NAMES = {
    "entry_age": "Entry age, one rate for all",
    "individual_entry_age": "Individual entry age",
    "unit_credit": "Traditional unit credit",
    "puc": "Projected unit credit",
    "attained_age": "Attained age",
    "aggregate": "Closed aggregate",
    "open_aggregate": "Open aggregate",
    "open_group": "Open group",
}


def method_name(method: str) -> Text:
    return Text(_METHOD_NAMES[method], PLAN_METHODS.label(method).ja)


def summary(workings: Workings) -> ResultTable:
    return ResultTable(
        Column("item", Text("Item", "項目"), [ITEM_LABELS[key] for key in SUMMARY_ITEMS]),
        Column("value", Text("Value", "値"), [workings[key] for key in SUMMARY_ITEMS]),
    )


def member_table(workings: Workings) -> ResultTable:
    """Ages and service are as valued: to the nearest month."""
    census = workings.census
    sexes, statuses = (np.array([words.label(word) for word in words]) for words in (SEXES, MEMBER_STATUSES))
    return ResultTable(
        Column("id", Text("Id", "社員番号"), [cell_text(each) for each in census.ids.tolist()]),
        Column("sex", Text("Sex", "性別"), sexes[census.female * 1]),
        Column("status", Text("Status", "区分"), statuses[census.status]),
        Column("age", AGE, months(census.age) / 12),
        Column("service", Text("Service", "勤続年数"), np.where(census.active, months(census.service) / 12, np.nan)),
        Column("salary", Text("Yearly pay", "給与（年額）"), np.where(census.active, census.salary, np.nan)),
        *(Column(key, ITEM_LABELS[key], workings.by_member(key)) for key in MEMBER_ITEMS),
    )


def methods(workings: Workings) -> ResultTable:
    """An open method that has no finite value is left blank."""
    figures = []
    for method in PLAN_METHODS:
        try:
            funding = fund(workings.members, method)
            figures.append((funding.liability, funding.normal_cost))
        except NoAnswerError:
            figures.append((np.nan, np.nan))
    liability, normal_cost = np.array(figures).T
    return ResultTable(
        Column("method", Text("Method", "財政方式"), [method_name(method) for method in PLAN_METHODS]),
        Column("liability", ITEM_LABELS["liability"], liability),
        Column("normal_cost", ITEM_LABELS["normal_cost"], normal_cost),
        Column("normal_cost_rate", ITEM_LABELS["normal_cost_rate"], ratio(normal_cost, workings.members.base.sum())),
        Column("unfunded_liability", ITEM_LABELS["unfunded_liability"], liability - workings.plan.assets),
    )


def sensitivities(workings: Workings) -> ResultTable:
    """The accounting obligation with one assumption changed at a time. A change that is out of range is left blank."""
    base, accounting = workings["obligation"], workings.accounting
    rows = {Text("As valued", "基準"): base}
    for change in (-RATE_SHIFT, RATE_SHIFT):
        label = Text("Discount rate", "割引率") + Text(f" {100 * change:+g} points", f" {change:+.1%}")
        rows[label] = accounting.flows.value(shifted(accounting.interest, change))
    for label, changes in _changes(workings):
        try:
            rows[label] = Accounting(Members(workings.census, workings.plan.replace(**changes))).obligations.sum()
        except OutOfRangeError:
            rows[label] = np.nan
    obligations = np.array(list(rows.values()))
    return ResultTable(
        Column("case", Text("Assumption", "前提"), list(rows)),
        Column("obligation", ITEM_LABELS["obligation"], obligations),
        Column("change", Text("Change", "増減額"), obligations - base),
        Column("relative_change", Text("Relative change", "増減率"), ratio(obligations - base, base)),
    )


def _changes(workings: Workings) -> Iterator[tuple[Text, dict[str, object]]]:
    plan = workings.plan
    for change in (-RATE_SHIFT, RATE_SHIFT) if plan.benefit != "flat" else ():
        label = Text("Pay rises", "昇給率") + Text(f" {100 * change:+g} points", f" {change:+.1%}")
        yield label, {"salary_growth": plan.salary_growth + change}
    factors = (1 - DECREMENT_SHIFT, 1 + DECREMENT_SHIFT)
    for factor in factors if plan.annuity_method != "law" else ():
        in_service = plan.death_in_service and plan.death_in_service.scaled(factor, most=1)
        changes: dict[str, object] = {
            "mortality_factor": plan.mortality_factor * factor,
            "death_in_service": in_service,
        }
        yield Text(f"Death rates × {factor:g}", f"死亡率 {factor:g}倍"), changes
    if plan.withdrawal:
        for factor in factors:
            label = Text(f"Withdrawal rates × {factor:g}", f"退職率 {factor:g}倍")
            yield label, {"withdrawal": plan.withdrawal.scaled(factor, most=1)}
