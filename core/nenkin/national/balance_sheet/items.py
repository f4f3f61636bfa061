"""The items of a balance sheet, by the words that users ask for them with."""

from collections.abc import Mapping
from dataclasses import dataclass

from nenkin.errors import InputError
from nenkin.language import Text
from nenkin.results import Column, ResultTable
from nenkin.words import Choices

_LABELS = {
    "benefits": Text("Benefits and expenses", "給付"),
    "past_service_benefits": Text("Benefits for past service", "過去期間に係る給付"),
    "future_service_benefits": Text("Benefits for future service", "将来期間に係る給付"),
    "past_service_basic": Text("Basic pension for past service", "過去期間に係る基礎年金"),
    "past_service_proportional": Text("Second tier for past service", "過去期間に係る2階部分"),
    "future_service_basic": Text("Basic pension for future service", "将来期間に係る基礎年金"),
    "future_service_proportional": Text("Second tier for future service", "将来期間に係る2階部分"),
    "current_pensioners": Text("Benefits of current pensioners", "受給者に係る給付"),
    "premiums": Text("Premiums", "保険料"),
    "subsidy": Text("State subsidy", "国庫負担"),
    "past_service_subsidy": Text("Subsidy for past service", "過去期間に係る国庫負担"),
    "future_service_subsidy": Text("Subsidy for future service", "将来期間に係る国庫負担"),
    "reserve": Text("Funds from the reserve", "積立金から得られる財源"),
    "opening_reserve": Text("Reserve at the valuation date", "基準時点の積立金"),
    "closing_reserve": Text("Reserve left at the horizon", "最終年度末の積立金"),
    "resources": Text("Total resources", "財源合計"),
    "past_service_deficit": Text("Deficit for past service", "過去期間に係る超過債務"),
    "future_service_deficit": Text("Deficit for future service", "将来期間に係る超過債務"),
    "deficit": Text("Deficit in all", "超過債務合計"),
    "cut": Text("Cut in benefits", "カット率"),
}
_OTHER_SPELLINGS = {
    "benefits": ("total_benefits", "benefits_total", "outgo", "給付費", "給付総額", "給付合計", "給付現価", "支出"),
    "past_service_benefits": ("past_service", "過去期間の給付", "過去期間給付", "過去期間分", "過去分の給付", "過去分"),
    "future_service_benefits": (
        "future_service",
        "将来期間の給付",
        "将来期間給付",
        "将来期間分",
        "将来分の給付",
        "将来分",
    ),
    "past_service_proportional": ("past_service_second_tier",),
    "future_service_proportional": ("future_service_second_tier",),
    "premiums": ("premium", "contributions", "保険料収入"),
    "subsidy": ("state_subsidy", "国庫負担金"),
    "past_service_subsidy": ("past_service_state_subsidy", "過去分の国庫負担"),
    "future_service_subsidy": ("future_service_state_subsidy", "将来分の国庫負担"),
    "reserve": ("funds_from_reserve", "reserves", "fund", "積立金"),
    "opening_reserve": ("reserve_at_valuation_date",),
    "resources": ("total_resources", "財源"),
    "past_service_deficit": ("double_burden", "二重の負担"),
    "deficit": ("超過債務", "債務超過"),
}
SHEET_ITEMS = Choices("item", {item: (label.ja, *_OTHER_SPELLINGS.get(item, ())) for item, label in _LABELS.items()})


def item_label(item: str) -> Text:
    return _LABELS[item]


@dataclass(frozen=True)
class BalanceSheet:
    """Present values by item: `sheet["premiums"]`. A negative deficit is a surplus."""

    values: Mapping[str, float]

    def __getitem__(self, item: str) -> float:
        key = SHEET_ITEMS.parse(item)
        if key not in self.values:
            raise InputError(
                f"This balance sheet has no {key}; it has {', '.join(self.values)}.",
                f"このバランスシートに {key} はありません。指定できる項目は {'、'.join(self.values)} です。",
            )
        return self.values[key]

    def table(self) -> ResultTable:
        return ResultTable(
            Column("item", Text("Item", "キー"), list(self.values)),
            Column("label", Text("Meaning", "項目"), [_LABELS[item] for item in self.values]),
            Column("value", Text("Value", "値"), list(self.values.values())),
        )
