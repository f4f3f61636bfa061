"""Which rows of a census cannot be valued under a plan, and why."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from nenkin.checks import Floats
from nenkin.grids.cells import cell_text
from nenkin.language import Text
from nenkin.plan.inputs.census import Census, Rows, days_off, months
from nenkin.plan.inputs.plan import Plan, mortality
from nenkin.plan.inputs.plan_options import BENEFICIARY, DEFERRED, EXCLUDED

# Tables often start at 20 and careers at 15 or 18, so the first rate may stand for this many younger ages.
YEARS_BELOW_TABLE = 5
LOW_YEARLY_PAY = 800_000
_NAMED = 5


def unfit(census: Census, plan: Plan) -> Iterator[tuple[str, Rows, Text]]:
    """Each reason for which rows cannot be valued: the column at fault, the rows, and the cause."""
    valued = census.active | (census.entitled & (census.status != BENEFICIARY))
    first, end = table_ages(census, plan)
    if plan.counts_points:
        # Beside points for service there need be no others, but a gap among them is a slip.
        missing = census.active & np.isnan(census.points)
        needed = plan.needs_pay or (census.active & ~missing).any()
        yield "points", missing & needed, Text("there are no points for the coming year.", "付与ポイントがありません。")
    elif plan.needs_pay:
        yield "salary", census.active & np.isnan(census.salary), Text("there is no pay.", "給与がありません。")
    if plan.has_account and not plan.estimate_accrued:
        yield (
            "accrued",
            census.active & np.isnan(census.accrued) & (months(census.service) > 0),
            Text(
                "there is no accrued benefit. Give it, or set estimate_accrued to TRUE.",
                "累計額がありません。入力するか、estimate_accrued を TRUE にしてください。",
            ),
        )
    yield "pension", census.entitled & np.isnan(census.pension), Text("there is no pension.", "年金額がありません。")
    if plan.payment == "lump_sum":
        yield (
            "status",
            census.entitled & np.isnan(census.payment_term),
            Text(
                "a plan of lump sums has no pensioners, unless each has a form of payment of their own.",
                "一時金のみの制度に受給権者がいます。給付の種類または支給期間を個人別に指定してください。",
            ),
        )
    yield (
        "age",
        valued & (census.age < first - YEARS_BELOW_TABLE),
        Text("the age is far below the life table's first.", "年齢が生命表の最初の年齢を大きく下回っています。"),
    )
    retiring_for_life = census.active & (plan.payment == "life" and plan.pension_values is None)
    yield (
        "age",
        valued & (retiring_for_life | paid_while_alive(census, plan)) & (months(census.age) >= 12 * end),
        Text("the age is past the life table's end.", "年齢が生命表の最終年齢を超えています。"),
    )
    if plan.method == "individual_entry_age":
        yield (
            "service",
            census.active & (census.age - census.service < first - YEARS_BELOW_TABLE - 0.1),
            Text(
                "the age at entry is far below the life table's first.",
                "加入年齢が生命表の最初の年齢を大きく下回っています。",
            ),
        )


def paid_while_alive(census: Census, plan: Plan) -> Rows:
    """The pensioners of whose payments some depend on survival."""
    own_form = np.isinf(census.payment_term) | (census.term < census.payment_term)
    return np.asarray(census.entitled & np.where(np.isnan(census.payment_term), plan.payment == "life", own_form))


def past_retirement(census: Census, plan: Plan) -> Rows:
    """The active members whose day of retirement was before the valuation date."""
    last_month = 12 * plan.retirement_age + (11 if plan.retirement_day == "year_end" else 0)
    age = months(census.age)
    is_rounded_up = (plan.retirement_day == "year_end") & (days_off(census.age) < 0)
    return np.asarray(census.active & (age - is_rounded_up > last_month))


def with_exclusions(census: Census, plan: Plan) -> Census:
    """The census in which those past retirement are excluded, if the plan takes them to have been paid."""
    if plan.past_retirement_age != "exclude":
        return census
    return replace(census, status=np.where(past_retirement(census, plan), EXCLUDED, census.status).astype(np.int8))


def pension_starts(status: NDArray[np.int8], age: Floats, given: Floats, plan: Plan) -> Floats:
    """Years to the start of each pension. Unless it is `given`, that is the birthday of pension age."""
    usual = (plan.pension_age or plan.retirement_age) - age
    usual = np.where(status == DEFERRED, np.maximum(usual, 0), np.minimum(usual, 0))
    return np.where(np.isnan(given), usual, given)


def table_ages(census: Census, plan: Plan) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    men, women = mortality(plan, False), mortality(plan, True)
    return np.where(census.female, women.first_age, men.first_age), np.where(census.female, women.end_age, men.end_age)


def naming(census: Census, rows: Rows) -> Text:
    count = int(rows.sum())
    ids = ", ".join(cell_text(each)[:20] for each in census.ids[rows][:_NAMED].tolist()) + ", …" * (count > _NAMED)
    return Text(f"{count:,} {'row' if count == 1 else 'rows'} (id {ids})", f"{count:,}件（社員番号 {ids}）")
