"""The valuation report of a company plan (計算報告書), to hand to a client."""

from dataclasses import replace

from nenkin.grids.record import Record
from nenkin.language import Text
from nenkin.plan.exhibits import method_name
from nenkin.plan.gain_and_loss import gain_table
from nenkin.plan.items import ITEM_LABELS
from nenkin.plan.valuation import Valuation
from nenkin.results import ResultTable
from nenkin_workbooks.layout import (
    DATE,
    WHOLE,
    Block,
    Book,
    Chart,
    Charts,
    Fact,
    Figures,
    Heading,
    Notes,
    Paragraph,
    Sheet,
    Table,
    data_columns,
    decimals,
)
from nenkin_workbooks.reports import plan_parts
from nenkin_workbooks.reports.plan_basis import basis_sheets, data_sheet
from nenkin_workbooks.reports.reading import caution, reading_sheet

MOST_LISTED = 1_048_000
_NO_ASSETS = Text("No assets were given, so they are taken as 0.", "年金資産の指定がないため、0として計算しています。")
_FAILED = Text(
    "The going-concern test is not met: contributions must be recalculated.",
    "継続基準の不足金が許容範囲を超えているため、掛金の再計算が必要です。",
)
_PASSED = Text(
    "The going-concern test does not call for contributions to be recalculated.",
    "継続基準による掛金の再計算は必要ありません。",
)
_ATTRIBUTIONS = {
    "benefit_formula": Text("Projected unit credit, attributed by the benefit formula", "給付算定式基準"),
    "straight_line": Text("Projected unit credit, attributed evenly over service", "期間定額基準"),
}


def valuation_report(
    valuation: Valuation, census_name: str | None, gains: dict[str, float] | None = None, record: Record | None = None
) -> Book:
    """Without a `census_name`, the members are the synthetic sample. `record` may add last year's files to its own."""
    record = record or valuation.record
    report, title = _Report(valuation), Text("Valuation report", "計算報告書")
    source = (
        plan_parts.SYNTHETIC
        if census_name is None
        else Text(f"Member data: {census_name}", f"人員データ：{census_name}")
    )
    sheets = [
        Sheet(Text("Summary", "概要"), title, report.summary(record), subtitle=source),
        reading_sheet(record),
        data_sheet(valuation, report.money),
        *basis_sheets(valuation.plan),
        Sheet(
            Text("Funding", "財政計算"),
            Text("Funding", "財政計算の結果"),
            report.funding(),
            subtitle=method_name(valuation.plan.method),
        ),
        Sheet(
            Text("Deficit", "特別掛金"),
            Text("Going-concern test and special contributions", "継続基準の財政検証と特別掛金"),
            report.deficit(),
        ),
        Sheet(
            Text("Accounting", "退職給付会計"),
            Text("The obligation in the accounts", "退職給付債務の計算結果"),
            report.accounting(),
            subtitle=_ATTRIBUTIONS[valuation.plan.attribution],
        ),
        *(
            [
                Sheet(
                    Text("Gain and loss", "利源分析"),
                    Text("Gain and loss", "利源分析"),
                    report.gains(gains),
                    subtitle=plan_parts.IN_YEN,
                )
            ]
            if gains
            else []
        ),
        Sheet(
            plan_parts.FLOWS_TAB,
            plan_parts.FLOWS_TITLE,
            [report.flows()],
            subtitle=plan_parts.FLOWS_NOTE,
        ),
        Sheet(
            plan_parts.OUTLOOK_TAB,
            plan_parts.OUTLOOK_TITLE,
            [report.table("outlook", valuation.outlook())],
            subtitle=plan_parts.OUTLOOK_NOTE,
        ),
        Sheet(plan_parts.MEMBERS_TAB, plan_parts.MEMBERS_TITLE, report.members(), subtitle=plan_parts.IN_YEN),
    ]
    about = Text(
        "The value of a defined-benefit plan for funding and for the accounts. Amounts are in yen.",
        "確定給付型の制度について、財政計算と退職給付会計の数値をまとめたものです。金額の単位は円です。",
    )
    return Book(title, about, sheets, sources=[source], assumptions=plan_parts.conventions(valuation.plan))


class _Report:
    def __init__(self, valuation: Valuation) -> None:
        self._valuation, self._plan = valuation, valuation.plan
        self.money = WHOLE if valuation["benefits_pv"] >= 1e4 else decimals(2)
        self._formats = plan_parts.formats(self._plan, self.money)

    def summary(self, record: Record) -> list[Block]:
        plan = self._plan
        heading = [Fact(plan.label("valuation_date"), plan.valuation_date, DATE)] if plan.valuation_date else []
        return [
            *([Heading(Text.same(plan.name))] if plan.name else []),
            Figures(
                [
                    *heading,
                    Fact(plan.label("method"), method_name(plan.method)),
                    *self._facts("members", "active_members", "payroll"),
                    Fact(ITEM_LABELS["notes"], len(record.notes), WHOLE, unit=plan_parts.unit_of("notes")),
                ]
            ),
            *caution(record),
            Figures(
                self._facts(
                    "liability",
                    "assets",
                    "unfunded_liability",
                    "normal_cost",
                    "normal_cost_rate",
                    "special_contribution",
                ),
                Text("Funding", "財政計算"),
            ),
            self._verdict(),
            Figures(
                self._facts("obligation", "service_cost", "interest_cost", "duration"),
                Text("Accounting", "退職給付会計"),
            ),
            Charts(plan_parts.charts(self._valuation["benefits_pv"]), across=1),
        ]

    def funding(self) -> list[Block]:
        benefits = self._facts("pensioners_pv", "past_service_pv", "future_service_pv", "benefits_pv", "pay_pv")
        open_items = ["entrants_liability"] * bool(self._valuation["entrants_liability"])
        result = self._facts(
            "contributions_pv",
            *open_items,
            "liability",
            "assets",
            "unfunded_liability",
            "normal_cost",
            "normal_cost_rate",
        )
        note = Text(
            "The entry age and open methods use these entrants. Unless the plan gives them, they enter at the members' "
            "mean age at entry, in the number and with the pay that would keep the workforce and payroll level.",
            "新規加入者は加入年齢方式と開放型の方式で使用します。設定がない場合、加入年齢は現在の加入者の平均とし、"
            "人数と給与は定常状態の加入者数と給与総額が現在と等しくなるように定めています。",
        )
        return [
            Figures(benefits, Text("Present values", "現価")),
            Figures(result, Text("Liability and normal cost", "数理債務と標準掛金")),
            self.table("methods", self._valuation.methods(), plan_parts.METHODS_TITLE),
            Figures(
                self._facts("entry_age", "entrants", "entrant_salary"), Text("Assumed entrants", "新規加入者の見込み")
            ),
            Notes([note]),
        ]

    def deficit(self) -> list[Block]:
        plan = self._plan
        risk, adjustment = (
            Fact(plan.label(key), getattr(plan, key), self.money, unit=plan_parts.YEN)
            for key in ("risk_amount", "asset_adjustment")
        )
        test = [
            *self._facts("liability", "special_contributions_pv"),
            risk,
            *self._facts("callable_pv", "reserve", "assets", "shortfall"),
            adjustment,
            *self._facts("allowable_deficit", "going_concern_margin"),
        ]
        title = Text("Special contributions to pay off the unfunded liability", "未積立債務を償却する特別掛金")
        return [
            Figures(
                test,
                Text("Going-concern test", "継続基準"),
            ),
            self._verdict(),
            self.table("special", self._valuation.special_contributions(), title)
            if self._valuation["special_contribution"]
            else Paragraph(Text("There is no unfunded liability to pay off.", "償却すべき未積立債務はありません。")),
        ]

    def accounting(self) -> list[Block]:
        note = Text(
            "The costs are for the coming year. The service cost is valued at its end, "
            "and the interest cost is on the opening obligation.",
            "勤務費用と利息費用は翌年度の額です。勤務費用は期末時点の額とし、利息費用は期首の退職給付債務に割引率を乗じています。",
        )
        return [
            Figures(self._facts("obligation", "service_cost", "interest_cost", "duration", "discount_rate")),
            self.table("sensitivities", self._valuation.sensitivities(), plan_parts.SENSITIVITIES_TITLE),
            Notes([note]),
        ]

    def flows(self) -> Table:
        year, heads, *amounts = data_columns(self._valuation.flows(), self._formats)
        return Table("flows", [year, heads, *(replace(column, total=True) for column in amounts)])

    def gains(self, gains: dict[str, float]) -> list[Block]:
        columns = data_columns(gain_table(gains), self._formats)
        chart = Chart(
            Text("Gain by source", "利源別の差損益"),
            "gains.source",
            ["gains.gain"],
            "horizontal",
            **plan_parts.axis(max(map(abs, gains.values()))),
        )
        note = Text("A gain is positive, and a loss negative.", "正の値は差益、負の値は差損です。")
        return [Table("gains", columns, strong=[len(columns[0].cells) - 1]), Notes([note]), Charts([chart])]

    def members(self) -> list[Block]:
        if len(self._valuation.census) > MOST_LISTED:
            return [
                Paragraph(
                    Text(
                        "There are more members than a sheet has rows.",
                        "人数がシートの行数を超えるため、省略しています。",
                    )
                )
            ]
        return [self.table("members", self._valuation.member_table())]

    def table(self, name: str, result: ResultTable, title: Text | None = None) -> Table:
        return Table(name, data_columns(result, self._formats), title)

    def _verdict(self) -> Paragraph:
        if "assets" not in self._plan.model_fields_set:
            return Paragraph(_NO_ASSETS, warning=True)
        return Paragraph(_FAILED, warning=True) if self._valuation["going_concern_margin"] < 0 else Paragraph(_PASSED)

    def _facts(self, *items: str) -> list[Fact]:
        formats = self._formats | {"members": WHOLE}
        return [
            Fact(
                ITEM_LABELS[item],
                self._valuation[item],
                formats[item],
                unit=plan_parts.unit_of(item),
                headline=item in plan_parts.HEADLINES,
            )
            for item in items
        ]
