"""Checks of a census against a plan: what cannot be valued, and what the actuary should look at."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nenkin.errors import InputError
from nenkin.grids.record import Entry, doubt, not_used, used
from nenkin.language import Text
from nenkin.plan.inputs.census import Census, Rows, months
from nenkin.plan.inputs.fitness import LOW_YEARLY_PAY, naming, paid_while_alive, past_retirement, table_ages, unfit
from nenkin.plan.inputs.plan import Plan, mortality
from nenkin.plan.inputs.plan_options import DEFERRED, DIED, EXCLUDED, WITHDRAWN
from nenkin.plan.projection.pensioners import Pensioners
from nenkin.plan.statutory.deficits import amortisation

_HIGH_YEARLY_PAY = 30_000_000
_OUTLYING = 8


def refuse_unfit(census: Census, plan: Plan) -> None:
    actives_need_all_ages = plan.payment == "life" and not plan.pension_values
    if actives_need_all_ages or paid_while_alive(census, plan).any():
        for female in (False, True):
            mortality(plan, female).require_closed()
    amortisation(plan)
    causes = [naming(census, rows) + Text(": ", "：") + cause for _, rows, cause in unfit(census, plan) if rows.any()]
    if causes:
        raise InputError.of(Text.same("\n").join(causes))


def census_entries(census: Census, plan: Plan) -> Iterator[Entry]:
    """What is done with members of some kinds, and what looks unusual among them."""
    for rows, entry in _kinds_of_member(census, plan):
        if rows.any():
            yield replace(entry, text=entry.text + Text(" ", "") + naming(census, rows) + Text(".", "。"))
    pay = census.salary[census.active & ~np.isnan(census.salary)]
    median = np.median(pay) if pay.size and plan.needs_pay and not plan.counts_points else np.nan
    if median < LOW_YEARLY_PAY or median > _HIGH_YEARLY_PAY:
        text = Text(
            f"The median yearly pay is {median:,.0f}. Is it monthly, or in another unit? "
            "Say so in the header or with salary_unit.",
            f"給与（年額）の中央値が{median:,.0f}円です。月額・年額の別と単位を確認し、"
            "見出しまたは salary_unit で指定してください。",
        )
        yield doubt("pay_level", text)


def _kinds_of_member(census: Census, plan: Plan) -> Iterator[tuple[Rows, Entry]]:
    active, is_past = census.active, past_retirement(census, plan)
    text = Text(
        "Members who have left with nothing owing are not valued.", "給付の残っていない退職者・死亡者は計算対象外です。"
    )
    yield np.isin(census.status, (WITHDRAWN, DIED)), not_used("", text)
    text = Text(
        "Those whom a status or a setting excludes are not valued.",
        "区分または設定により対象外とした人は計算していません。",
    )
    yield census.status == EXCLUDED, not_used("", text)
    text = Text(
        "Active members at or past retirement age are taken to retire at once.",
        "定年年齢以上の加入者は、直ちに退職するものとしています。",
    )
    remedy = Text(
        "One who was rehired has usually been paid. "
        "Set past_retirement_age to exclude, or to retire if they are still owed.",
        "再雇用者には通常、給付は支給済みです。past_retirement_age に exclude（計算対象外）か "
        "retire（即時退職）を指定してください。",
    )
    is_in_doubt = is_past & (plan.past_retirement_age is None)
    yield is_in_doubt, doubt("past_retirement_age", text, remedy)
    yield active & ~is_in_doubt & (months(census.age) >= 12 * plan.retirement_age), used("", text)
    text = Text(
        "The life table's first rate is used at younger ages.",
        "生命表の最初の年齢より若い期間には、最初の年齢の死亡率を用いています。",
    )
    yield active & (census.age < table_ages(census, plan)[0]), doubt("young_ages", text)
    if plan.has_account:
        text = Text(
            "Accrued benefits are estimated from today's pay and the assumptions.",
            "累計額を現在の給与と計算基礎率から推計しています。",
        )
        yield active & np.isnan(census.accrued) & (census.service > 0), used("estimate_accrued", text)
    paid = active & (census.salary > 0)
    if paid.any():
        median = np.median(census.salary[paid])
        text = Text(
            f"Pay is more than {_OUTLYING} times above or below the median.",
            f"給与が中央値の{_OUTLYING}倍超、または{_OUTLYING}分の1未満です。",
        )
        is_outlying = (census.salary > _OUTLYING * median) | (census.salary < median / _OUTLYING)
        yield paid & is_outlying, doubt("pay_outliers", text)
    if census.entitled.any():
        text = Text(
            "Pensions without a starting date are taken to have started at pension age.",
            "支給開始日のない年金は、支給開始年齢から開始したものとしています。",
        )
        yield (
            census.entitled & (census.status != DEFERRED) & np.isnan(census.pension_start),
            doubt("pension_start", text),
        )
        spent = np.zeros(len(census), dtype=bool)
        spent[census.entitled] = Pensioners(census.take(census.entitled), plan).values(plan.interest) <= 0
        yield (
            spent,
            doubt(
                "spent_pensions", Text("Some pensions have no payments left.", "支払いの残っていない年金があります。")
            ),
        )
