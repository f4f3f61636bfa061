"""The sheets of a valuation report that say what it rests on: the data, the plan's settings and its tables."""

from collections.abc import Iterator
from datetime import date
from typing import get_args

import numpy as np

from nenkin.language import Text
from nenkin.life.interest import YieldCurve
from nenkin.life.survival import AGE
from nenkin.life.tables import LifeTable
from nenkin.plan.exhibits import method_name
from nenkin.plan.inputs.census import months
from nenkin.plan.inputs.plan import Assumptions, Finances, Plan
from nenkin.plan.inputs.rate_tables import ANY, TABLE_KINDS, PlanTable
from nenkin.plan.inputs.rules import BenefitRules
from nenkin.plan.items import ITEM_LABELS
from nenkin.plan.projection.payments import ratio
from nenkin.plan.statutory.deficits import amortisation
from nenkin.plan.valuation import Valuation
from nenkin.settings import Settings
from nenkin.words import Choices
from nenkin_workbooks.layout import (
    DATE,
    GENERAL,
    WHOLE,
    Block,
    Chart,
    Charts,
    Data,
    Fact,
    Figures,
    Heading,
    Notes,
    Paragraph,
    Sheet,
    Table,
    decimals,
    percent,
)
from nenkin_workbooks.reports.plan_parts import IN_YEN

SERVICE = Text("Years of service", "勤続年数")
COLUMN_LABELS = {
    ANY: Text("Value", "値"),
    "male": Text("Male", "男性"),
    "female": Text("Female", "女性"),
    "retirement": Text("Retirement", "定年退職"),
    "withdrawal": Text("Withdrawal", "中途退職"),
    "ill_health": Text("Ill health", "傷病退職"),
    "death": Text("Death", "死亡"),
}
_STATUSES = (
    Text("Active", "加入者"),
    Text("Deferred", "待期者"),
    Text("Retired", "受給者"),
    Text("Beneficiaries", "遺族"),
)
_BETWEEN_ROWS = Text(
    "An exit rate holds until the next row. Between rows, a salary scale is geometric, "
    "and multiples are linear unless the plan makes them steps.",
    "脱退率は次の行の年齢に達するまで適用します。行の間は、給与指数は幾何補間、支給率は階段の指定がなければ線形補間としています。",
)
_BAND = 5
_SHARES = {
    *(
        "crediting_rate",
        "withdrawal_benefit",
        "ill_health_benefit",
        "early_reduction",
        "conversion_rate",
        "deferral_rate",
    ),
    *("pension_growth", "partner_pension", "single_uplift", "interest", "discount_rate", "salary_growth", "take_up"),
    *("partner_rate", "fund_return", "amortisation_ratio", "amortisation_step", "allowance_rate"),
}
# Shown even where they are defaults, since a reader cannot judge the results without them.
_ALWAYS = {
    *("retirement_day", "death_benefit", "vesting", "withdrawal_benefit", "payment", "defined_as", "salary_growth"),
    *(
        "exit_timing",
        "method",
        "attribution",
        "contribution_base",
        "assets",
        "amortisation",
        "amortisation_years",
        "allowance",
    ),
}


def data_sheet(valuation: Valuation, money: str) -> Sheet:
    passed = Text(
        f"{len(valuation.census):,} rows were read. "
        "None has a missing or duplicate id, an impossible or ambiguous date, or a missing amount.",
        f"{len(valuation.census):,}件を読み込みました。社員番号の欠落や重複、日付の矛盾、必要な金額の欠落はありません。",
    )
    chart = Chart(
        Text("Members by age", "年齢別の人数"),
        "ages.band",
        ["ages.male", "ages.female"],
        "stacked",
        y_title=Text("Members", "人数"),
    )
    blocks: list[Block] = [
        Heading(Text("Checks", "データの検証")),
        Paragraph(passed),
        _by_status(valuation, money),
        _by_age(valuation, money),
        Charts([chart]),
    ]
    return Sheet(Text("Data", "データ"), Text("Member data", "人員データ"), blocks, subtitle=IN_YEN)


def basis_sheets(plan: Plan) -> list[Sheet]:
    groups = (
        (Text("Benefits", "給付設計"), BenefitRules),
        (Text("Assumptions", "計算基礎率"), Assumptions),
        (Text("Finances", "財政運営"), Finances),
    )
    lists = [Figures(list(_settings(plan, group)), title) for title, group in groups]
    sheets = [Sheet(Text("Basis", "計算の前提"), Text("Plan and assumptions", "制度内容と計算基礎率"), lists)]
    if tables := list(_tables(plan)):
        title = Text("Tables of the plan", "支給率・基礎率の表")
        sheets.append(Sheet(Text("Tables", "基礎率表"), title, [*tables, Notes([_BETWEEN_ROWS])]))
    return sheets


def choices_of(key: str) -> Choices | None:
    """The option words of a setting that has some."""
    field = Plan.model_fields[key]
    marks = [*field.metadata, *(mark for part in get_args(field.annotation) for mark in get_args(part))]
    owners = (getattr(getattr(mark, "func", None), "__self__", None) for mark in marks)
    return next((owner for owner in owners if isinstance(owner, Choices)), None)


def format_of(key: str, value: object) -> str:
    if isinstance(value, date):
        return DATE
    return percent(2) if key in _SHARES else WHOLE if isinstance(value, float) and abs(value) >= 1e4 else GENERAL


def _settings(plan: Plan, group: type[Settings]) -> Iterator[Fact]:
    implied = {
        "defined_as": "lump_sum" if plan.gives_lump_sum else "pension",
        "contribution_base": "pay" if plan.is_by_pay else "heads",
        "amortisation_years": amortisation(plan).years,
        "death_benefit": plan.death_multiple,
    }
    for_pensions = ("frequency", "timing", "take_up") if plan.payment != "lump_sum" else ()
    for key in group.model_fields:
        value = implied.get(key, getattr(plan, key))
        if (
            value is not None
            and key != "name"
            and (key in plan.model_fields_set or key in _ALWAYS or key in for_pensions)
        ):
            yield Fact(plan.label(key), _shown(key, value), format_of(key, value), note=key)


def _shown(key: str, value: object) -> object:
    if isinstance(value, PlanTable | LifeTable | YieldCurve):
        return Text("See Tables", "基礎率表のとおり")
    if isinstance(value, bool):
        return Text("yes", "あり") if value else Text("no", "なし")
    if key == "method":
        return method_name(str(value))
    choices = choices_of(key)
    return Text(str(value).replace("_", " "), choices.label(str(value)).ja) if choices else value


def _tables(plan: Plan) -> Iterator[Table]:
    for key, kind in TABLE_KINDS.items():
        if table := getattr(plan, key):
            rows = sorted({at for _, points in table.columns for at in points.at})
            shape = percent(3) if kind.most == 1 else decimals(3)
            columns = [
                Data(name, COLUMN_LABELS[name], map(dict(zip(points.at, points.values, strict=True)).get, rows), shape)
                for name, points in table.columns
            ]
            yield Table(
                f"{key}_table", [Data(kind.by, AGE if kind.by == "age" else SERVICE, rows), *columns], plan.label(key)
            )
    if curve := plan.yield_curve:
        spots = Data("rate", Text("Spot rate", "スポットレート"), curve.rates, percent(3))
        yield Table("curve", [Data("term", Text("Term", "年限"), curve.terms), spots], plan.label("yield_curve"))
    for key in ("table", "female_table"):
        if isinstance(table := getattr(plan, key), LifeTable):
            rates = Data("qx", Text("Death rate", "死亡率"), table.qx, decimals(5))
            yield Table(f"{key}_rates", [Data("age", AGE, table.ages[:-1]), rates], plan.label(key))


def _by_status(valuation: Valuation, money: str) -> Table:
    census = valuation.census
    present = [status for status in range(len(_STATUSES)) if (census.status == status).any()]
    first = Data("status", Text("Status", "区分"), [_STATUSES[status] for status in present])
    return Table(
        "statuses",
        [first, *_profile(valuation, [census.status == status for status in present], money)],
        Text("By status", "区分別"),
    )


def _by_age(valuation: Valuation, money: str) -> Table:
    census = valuation.census
    bands = months(census.age) // (12 * _BAND) * _BAND
    starts = range(int(bands.min()), int(bands.max()) + 1, _BAND)
    first = Data("band", AGE, [f"{start}–{start + _BAND - 1}" for start in starts])
    groups = [(bands == start) & (census.active | census.entitled) for start in starts]
    return Table("ages", [first, *_profile(valuation, groups, money)], Text("By age", "年齢別"))


def _profile(valuation: Valuation, groups: list[np.ndarray], money: str) -> list[Data]:
    census = valuation.census

    def totals(values: np.ndarray) -> np.ndarray:
        return np.array([np.nansum(values[rows]) for rows in groups])

    heads, active = totals(census.count), census.count * census.active
    return [
        Data("male", COLUMN_LABELS["male"], totals(census.count * ~census.female), WHOLE, total=True),
        Data("female", COLUMN_LABELS["female"], totals(census.count * census.female), WHOLE, total=True),
        Data("age", Text("Mean age", "平均年齢"), ratio(totals(census.count * census.age), heads, np.nan), decimals(1)),
        Data(
            "service",
            Text("Mean service", "平均勤続年数"),
            ratio(totals(active * census.service), totals(active), np.nan),
            decimals(1),
        ),
        Data("payroll", ITEM_LABELS["payroll"], totals(active * census.salary), money, total=True),
        Data(
            "pensions",
            Text("Yearly pensions", "年金額"),
            totals(census.count * census.entitled * census.pension),
            money,
            total=True,
        ),
        Data("liability", ITEM_LABELS["liability"], totals(valuation.by_member("liability")), money, total=True),
    ]
