"""What users may set when the slide is solved on their own flows."""

from dataclasses import replace
from typing import Annotated

from pydantic import BeforeValidator

from nenkin import checks
from nenkin.grids.reading_settings import ReadingSettings
from nenkin.grids.record import Record
from nenkin.language import Text
from nenkin.national.slide.flows import SlideFlows
from nenkin.national.slide.indexation import TIERS
from nenkin.national.slide.rules import RULES_2004, RULES_2024, Rules
from nenkin.national.slide.solution import Solution
from nenkin.national.slide.solver import solve
from nenkin.settings import Number, Whole, setting
from nenkin.words import Choices

LAWS = Choices("law", {"2004": ("平成16年",), "2024": ("令和6年", "現行", "current")})


def _law(value: object) -> str:
    return LAWS.parse(f"{value:g}" if isinstance(value, int | float) else value)


class SlideSettings(ReadingSettings):
    """Each is None unless it changes what the flows came with."""

    law: Annotated[str, BeforeValidator(_law)] | None = setting(None, Text("Law (2004 or 2024)", "制度"))
    horizon: Whole | None = setting(None, Text("Last year of the balancing period", "均衡期間の最終年度"))
    reserve_ratio: Number | None = setting(None, Text("Target reserve ratio", "目標積立度合"))
    nominal_floor: bool | None = setting(None, Text("Nominal floor", "名目下限"))
    carry_over: bool | None = setting(None, Text("Carry-over", "キャリーオーバー"))
    aligned_slide: bool = setting(False, Text("Aligned slide periods", "調整期間の一致"))
    slide_end_year: Number | None = setting(None, Text("Year in which the slide is stopped", "調整終了年度"))
    replacement_floor: Number | None = setting(None, Text("Lowest replacement rate", "所得代替率の下限"), gt=0, lt=1)
    subsidy_share: Number | None = setting(None, Text("State share of the levy", "国庫負担割合"), ge=0, le=1)

    def solve(self, flows: SlideFlows, rules: Rules, record: Record) -> Solution:
        """`record` says how the flows were read."""
        if self.subsidy_share is not None:
            accounts = {name: replace(a, subsidy_share=self.subsidy_share) for name, a in flows.accounts.items()}
            flows = replace(flows, accounts=accounts)
        rules = self._changed(rules, two_accounts=len(flows.accounts) > 1)
        if self.slide_end_year is not None:
            checks.between("slide_end_year", self.slide_end_year, rules.base_year, rules.horizon)
        return replace(solve(flows, rules), record=record)

    def _changed(self, rules: Rules, *, two_accounts: bool) -> Rules:
        if self.law:
            law = RULES_2004 if self.law == "2004" else RULES_2024
            balance = law.balance if two_accounts else "single"
            rules = replace(rules, carry_over=law.carry_over, final_step=law.final_step, balance=balance)
        changes = self.model_dump(
            include={"horizon", "reserve_ratio", "nominal_floor", "carry_over"}, exclude_none=True
        )
        return replace(
            rules,
            **changes,
            balance="aligned" if self.aligned_slide else rules.balance,
            end_years={} if self.slide_end_year is None else dict.fromkeys(TIERS, self.slide_end_year),
            lowest_replacement_rate=self.replacement_floor,
        )
