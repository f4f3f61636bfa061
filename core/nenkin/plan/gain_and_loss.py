"""Gain and loss (利源分析): why the unfunded liability is not what last year's valuation expected."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import numpy as np
from numpy.typing import NDArray

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError, located
from nenkin.grids.cells import cell_text
from nenkin.language import Text
from nenkin.plan.census_notes import refuse_unfit
from nenkin.plan.funding.methods import OPEN
from nenkin.plan.inputs.census import Census
from nenkin.plan.inputs.fitness import naming
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.plan_options import BENEFICIARY, DIED, RETIRED
from nenkin.plan.projection.payments import MonthlyPayments, ratio
from nenkin.plan.projection.pensioners import Pensioners
from nenkin.plan.workings import Workings
from nenkin.results import Column, ResultTable

# Of fewer members than this, all may really have left.
_FEW = 5
SOURCES = {
    "interest": Text("Interest", "利差"),
    "withdrawal": Text("Withdrawal and retirement", "脱退差"),
    "mortality": Text("Mortality", "死差"),
    "pay": Text("Pay", "昇給差"),
    "entrants": Text("New entrants", "新規加入差"),
    "benefits": Text("Benefits paid and awarded", "給付差"),
    "assumptions": Text("Changed assumptions and rules", "計算基礎率・制度の変更"),
    "contribution_rate": Text("Changed contribution rate", "標準掛金率の変更"),
    "total": Text("Total gain", "合計"),
}


def gain_table(gains: Mapping[str, float]) -> ResultTable:
    return ResultTable(
        Column("source", Text("Source", "利源"), list(SOURCES.values())),
        Column("gain", Text("Gain", "差損益"), [gains[key] for key in SOURCES]),
    )


def analyse(opening: Workings, closing: Workings) -> dict[str, float]:
    """Between valuations a year apart, whose members are matched by id. A gain is positive.

    Each source is worked out on its own, and the total from the two balance sheets alone.
    The closing plan gives `assets`, `contributions_paid` and `benefits_paid`. Contributions are taken to have come as
    the year opened, and benefits with the timing that was expected. A member who is missing from the closing census
    has withdrawn, if active, and has otherwise died.
    """
    contributions, benefits_paid = _cash(opening.plan, closing.plan)
    year, growth = _Year(opening, closing), 1 + opening.plan.interest
    paid = benefits_paid * _to_year_end(sum(opening.members.flows, MonthlyPayments()), opening.plan.interest)
    withdrawal, withdrawal_costs = year.exits(("withdrawal", "ill_health", "retirement"), year.left)
    deaths, death_costs = year.exits(("death",), year.died)
    pensioner_deaths, pension_costs = year.pensioners()
    repriced = _at_rate_in_force(opening, closing).funding.liability
    expected_unfunded = (opening["unfunded_liability"] + opening["normal_cost"] - contributions) * growth
    invested = opening.plan.assets + contributions
    on_assets = closing.plan.assets - (invested * growth - paid)
    given = ["assets" in plan.model_fields_set for plan in (opening.plan, closing.plan)]
    if sum(given) == 1 and abs(on_assets) > checks.RATE_LIMIT * invested:
        raise InputError(
            "Only one of the two plans gives assets, which makes the return absurd. Give them in both, even if 0.",
            "assets（年金資産）が期首と期末の一方にしかなく、運用収益が不自然です。0の場合も両方に指定してください。",
        )
    return {
        "interest": on_assets,
        "withdrawal": withdrawal,
        "mortality": deaths + pensioner_deaths,
        "pay": year.pay(),
        "entrants": year.entrants(),
        "benefits": withdrawal_costs + death_costs + pension_costs - paid - year.awarded(),
        "assumptions": year.actual.funding.liability - repriced,
        "contribution_rate": repriced - closing.funding.liability,
        "total": expected_unfunded - closing["unfunded_liability"],
    }


def year_result(
    opening_liability: float,
    closing_liability: float,
    opening_assets: float,
    normal_cost: float,
    special_contribution: float,
    benefits: float,
    interest: float,
    earned: float,
) -> ResultTable:
    """A year's result (財政決算) from totals alone, with contributions as the year opens and benefits as it closes."""
    assumed, actual = 1 + float(checks.rate("interest", interest)), 1 + float(checks.rate("earned", earned))
    invested = opening_assets + normal_cost + special_contribution
    closing_assets = invested * actual - benefits
    on_assets = invested * (actual - assumed)
    on_liability = (opening_liability + normal_cost) * assumed - benefits - closing_liability
    rows = {
        Text("Closing assets", "期末の年金資産"): closing_assets,
        Text("Closing unfunded liability", "期末の未積立債務"): closing_liability - closing_assets,
        Text("Gain on interest", "利差損益"): on_assets,
        Text("Gain on the liability", "責任準備金の変動損益"): on_liability,
        Text("Total gain", "当年度の損益"): on_assets + on_liability,
    }
    return ResultTable(
        Column("item", Text("Item", "項目"), list(rows)), Column("value", Text("Value", "値"), list(rows.values()))
    )


class _Year:
    """What became of each opening row, with closing liabilities on the opening basis."""

    def __init__(self, opening: Workings, closing: Workings) -> None:
        self._opening, self._growth = opening, 1 + opening.plan.interest
        before, after, plan = opening.census, closing.given, _held(opening)
        with located(Text("the closing census on the opening basis", "期首の計算基礎による期末の人員データ")):
            refuse_unfit(after, plan)
        self.actual, self._expected = Workings(after, plan), Workings(_a_year_older(opening), plan)
        rows = _matching_rows(before, after)
        found = rows >= 0
        _refuse_strangers(opening.given, after, rows)
        same_standing = found & np.where(before.active, after.active[rows], after.entitled[rows])
        self._dead = found & np.isin(after.status[rows], (DIED, BENEFICIARY)) & (before.status != BENEFICIARY)
        self._stayed = np.where(same_standing & ~self._dead, np.minimum(after.count[rows] / before.count, 1), 0)
        self._continuing = np.zeros(len(after), dtype=bool)
        self._continuing[rows[same_standing & before.active]] = True
        self.died = self._dead[before.active] * 1.0
        self.left = 1 - self._stayed[before.active] - self.died

    def exits(self, causes: tuple[str, ...], actual: Floats) -> tuple[float, float]:
        """The gain on exits, which is expected less actual strain; and what the actual ones should cost."""
        opening = self._opening
        year = opening.members.actives.first_year(causes, opening.plan.interest)
        cost = year.cost * self._growth
        strain = cost - self._expected.funding.liabilities[opening.census.active]
        return float((year.chance - actual) @ strain), float(actual @ cost)

    def pensioners(self) -> tuple[float, float]:
        """The gain on their deaths; and the year's expected payments plus what should be owed after them."""
        opening, older = self._opening, self._expected.members.pensioners
        plan, flows = opening.plan, opening.members.flows[2]
        bereaved = replace(older.census, status=np.full(len(older.census), BENEFICIARY, dtype=np.int8))
        if_dead = Pensioners(bereaved, plan.replace(partner_pension=0)).values(plan.interest)
        if_dead *= plan.secures_deferral | (older.start <= 0) | (older.census.status == BENEFICIARY)
        alive = self._stayed[opening.census.entitled]
        owed = float(alive @ older.values(plan.interest) + (1 - alive) @ if_dead)
        by_year = flows.yearly_values(plan.interest) * self._growth
        return float(by_year[1:].sum()) - owed, float(by_year[0]) + owed

    def pay(self) -> float:
        expected = (self._stayed * self._opening.census.active) @ self._expected.funding.liabilities
        return float(expected - self.actual.funding.liabilities[self._continuing].sum())

    def entrants(self) -> float:
        funding = self.actual.funding
        released = self._opening.funding.entrants_liability * self._growth - funding.entrants_liability
        return released - float(funding.liabilities[self.actual.census.active & ~self._continuing].sum())

    def awarded(self) -> float:
        return float(self.actual.funding.liabilities[self.actual.census.entitled].sum())


def _cash(opening: Plan, closing: Plan) -> tuple[float, float]:
    first, second = opening.valuation_date, closing.valuation_date
    if isinstance(first, date) and isinstance(second, date) and (second - first).days not in (365, 366):
        raise InputError(
            f"The valuations must be a year apart, but are at {first} and {second}.",
            f"2つの計算基準日（{first}、{second}）の間隔が1年ではありません。",
        )
    if closing.contributions_paid is None or closing.benefits_paid is None:
        raise InputError(
            "Gain and loss needs contributions_paid and benefits_paid in the closing plan.",
            "利源分析には、期末の設定に contributions_paid（当年度の掛金収入）と "
            "benefits_paid（当年度の給付支払額）が必要です。",
        )
    return closing.contributions_paid, closing.benefits_paid


def _to_year_end(expected: MonthlyPayments, interest: float) -> float:
    """What 1 of benefits grows to by the year's end; from mid-year, if none were expected."""
    return float(ratio(expected.at_year_ends(interest)[0], expected.yearly()[0], (1 + interest) ** 0.5))


def _held(opening: Workings) -> Plan:
    """The opening plan a year on, with what it worked out from the census held fixed."""
    plan = opening.plan.replace(contribution_rate=opening.funding.rate)
    if plan.method not in OPEN:
        return plan
    entrants = opening.members.entrants
    salary = entrants.salary * (1 + plan.salary_growth)
    return plan.replace(entry_age=entrants.age, entrants=entrants.count, entrant_salary=salary)


def _at_rate_in_force(opening: Workings, closing: Workings) -> Workings:
    comparable = (closing.plan.method, closing.plan.is_by_pay) == (opening.plan.method, opening.plan.is_by_pay)
    if not comparable or closing.funding.rate == opening.funding.rate:
        return closing
    return Workings(closing.given, closing.plan.replace(contribution_rate=opening.funding.rate))


def _a_year_older(opening: Workings) -> Census:
    """Everybody as they would be if they stayed and the assumptions came true."""
    census, plan, members = opening.census, opening.plan, opening.members
    start, salary = members.pensioners.start, members.by_row(members.actives.pay_after(1))
    return replace(
        census,
        age=census.age + 1,
        service=census.service + census.active,
        salary=salary,
        points=salary,
        accrued=members.by_row(members.actives.balances_after_a_year()) if plan.has_account else census.accrued,
        pension=census.pension * members.by_row(np.ones(1), np.where(start <= 0, 1 + plan.pension_growth, 1)),
        pension_start=members.by_row(np.zeros(1), start / 12 - 1),
    )


def _refuse_strangers(before: Census, after: Census, rows: NDArray[np.intp]) -> None:
    """Ids that are row numbers, or were given out afresh, would put one member's figures against another's."""
    found = rows >= 0
    if not found.any() and min(len(before), len(after)) >= _FEW:
        raise InputError(
            "No id is in both censuses, so the members cannot be matched.",
            "期首と期末の人員データに共通する社員番号がなく、突合できません。",
        )
    living = found & (after.status[rows] <= RETIRED)
    strangers = living & (np.abs(after.age[rows] - before.age - 1) > 1 / 12)
    if strangers.any():
        cause = Text(
            "Gain and loss matches members by id, but these are not a year older in the closing census: {rows}. "
            "Both censuses need the same ids; a member whose date of birth was corrected needs a new one.",
            "利源分析では社員番号で突合しますが、期末の年齢が期首の1年後になっていない行が{rows}あります。"
            "両方の人員データに共通の社員番号を付け、生年月日を訂正した人には別の番号を付けてください。",
        )
        raise InputError.of(cause.format(rows=naming(before, strangers)))


def _matching_rows(before: Census, after: Census) -> NDArray[np.intp]:
    """The closing row of each opening one, or -1. One of the files may have lost its leading zeros."""
    old, new = ([cell_text(each) for each in census.ids.tolist()] for census in (before, after))
    bare_old, bare_new = ([each.lstrip("0") for each in ids] for ids in (old, new))
    if len(set(bare_old)) == len(old) and len(set(bare_new)) == len(new):
        old, new = bare_old, bare_new
    rows = {member: row for row, member in enumerate(new)}
    return np.array([rows.get(member, -1) for member in old], dtype=np.intp)
