"""What the valuation report and the company-plan workbook have in common."""

from typing import Any

from nenkin.language import Text
from nenkin.life.built_in import TABLES
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.items import ITEM_LABELS
from nenkin_workbooks.layout import PLAIN, WHOLE, Chart, decimals, percent

HEADLINES = ("liability", "normal_cost", "obligation", "service_cost")
YEN, IN_YEN = Text("yen", "円"), Text("Amounts are in yen.", "（単位：円）")
SYNTHETIC = Text(
    "Synthetic sample: the members are invented.", "サンプル（合成データ）：実在の人物や制度とは関係ありません。"
)
METHODS_TITLE = Text("Under each funding method", "財政方式別の比較")
SENSITIVITIES_TITLE = Text("Sensitivity of the obligation", "退職給付債務の感応度")
FLOWS_TAB, FLOWS_TITLE = Text("Cash flows", "キャッシュフロー"), Text("Expected cash flows", "予想キャッシュフロー")
FLOWS_NOTE = Text(
    "Of today's members. The two columns of present values add up to the valuation's. Amounts are in yen.",
    "現在の加入者と受給権者に係るものです。給付現価と退職給付債務の列の合計は、計算結果に一致します。（単位：円）",
)
OUTLOOK_TAB, OUTLOOK_TITLE = (
    Text("Projection", "将来推計"),
    Text("Projection of the fund", "掛金・給付・年金資産の将来推計"),
)
OUTLOOK_NOTE = Text(
    "In yen, with balances at each year's end. Nobody joins, unless the method is open or entrants are given.",
    "残高は年度末の額です。新規加入者は、開放型の財政方式の場合と、その人数を設定した場合に見込みます。（単位：円）",
)
MEMBERS_TAB, MEMBERS_TITLE = Text("Members", "個人別"), Text("Results by member", "個人別の計算結果")
_CONVENTIONS = [
    Text(
        "The valuation is at the end of the valuation date. Ages and service are taken to the nearest month.",
        "計算基準日の終了時点で評価しています。年齢と勤続期間は月単位に四捨五入しています。",
    ),
    Text(
        "Pay is for the coming year and rises on each anniversary. Contributions are due as each year opens.",
        "給与は翌年度の年額とし、毎年度初に昇給するものとしています。掛金は期初払いです。",
    ),
    Text(
        "The legal limits on the allowable deficit and on amortisation are taken from secondary sources.",
        "許容繰越不足金と償却方法の法令上の限度は二次資料に基づいています。",
    ),
]
_FITTED_TABLES = Text(
    "jp-male and jp-female are fits to Japan's population, not the statutory tables.",
    "jp-male、jp-female は日本の人口の死亡率を近似した表で、法令の基準死亡率ではありません。",
)
_AMOUNTS = (
    *("salary", "pay", "lump_sums", "new_pensions", "old_pensions", "benefits", "past_service", "return", "fund"),
    *("change", "gain", "opening", "payment", "interest", "closing"),
)


def conventions(plan: Plan) -> list[Text]:
    is_fitted = any(str(TABLES.find(table)).startswith("jp-") for table in (plan.table, plan.female_table))
    return _CONVENTIONS + [_FITTED_TABLES] * is_fitted


def formats(plan: Plan, money: str = WHOLE) -> dict[str, str]:
    """The number format of every item and column of a valuation."""
    is_share = plan.is_by_pay and plan.benefit != "points"
    return dict.fromkeys((*ITEM_LABELS, *_AMOUNTS), money) | {
        "year": PLAIN,
        "entry_age": PLAIN,
        "entrants": decimals(1),
        "members": decimals(1),
        "active_members": WHOLE,
        "notes": WHOLE,
        "normal_cost_rate": percent(2) if is_share else decimals(2 if money == WHOLE else 4),
        "discount_rate": percent(3),
        "relative_change": percent(2),
        **dict.fromkeys(("age", "service", "duration"), decimals(2)),
    }


def unit_of(item: str) -> Text | None:
    if item.endswith("members") or item == "entrants":
        return Text("people", "人")
    if item == "notes":
        return Text("notes", "件")
    if item == "entry_age":
        return Text("years", "歳")
    return Text("years", "年") if item == "duration" else None if item.endswith("_rate") else YEN


def axis(size: float) -> dict[str, Any]:
    """The title and format of a chart's axis for amounts of about `size`."""
    if size < 1e8:
        return {"y_title": Text("Yen", "円")}
    return {"y_title": Text("Million yen", "百万円"), "format": "#,##0,,"}


def charts(size: float) -> list[Chart]:
    """Of the tables `flows` and `outlook`, for benefits whose present value is `size`."""
    payments = ["flows.old_pensions", "flows.new_pensions", "flows.lump_sums"]
    return [
        Chart(Text("Expected benefits", "予想給付額"), "flows.year", payments, "stacked", **axis(size)),
        Chart(
            Text("Fund and liability", "年金資産と数理債務"),
            "outlook.year",
            ["outlook.fund", "outlook.liability"],
            by_row=True,
            **axis(size),
        ),
    ]
