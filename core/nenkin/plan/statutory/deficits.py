"""What a Japanese DB plan does about a deficit: special contributions, and the going-concern test (継続基準)."""

from dataclasses import dataclass
from typing import Any

from nenkin.errors import located
from nenkin.financing.amortisation import Amortisation
from nenkin.language import Text
from nenkin.life.interest import annuity_certain_pv
from nenkin.plan.funding.methods import Funding
from nenkin.plan.inputs.plan import Plan

# 確定給付企業年金法施行規則 第56条, as りそな銀行's glossary gives it. The setting allowance_rate overrides the rates.
ALLOWANCE_RATE = 0.15
ALLOWANCE_RATE_ON_SMOOTHED_ASSETS = 0.10
ALLOWANCE_YEARS = 20
USUAL_AMORTISATION_YEARS = 20


def amortisation(plan: Plan) -> Amortisation:
    """The plan's way of paying off its unfunded liability."""
    terms: dict[str, Any] = {
        "years": plan.amortisation_years,
        "ratio": plan.amortisation_ratio,
        "pace": plan.amortisation_pace,
        "step": plan.amortisation_step,
        "steps": plan.amortisation_steps,
    }
    if plan.amortisation in ("level", "level_percent", "flexible", "stepped") and plan.amortisation_years is None:
        terms["years"] = USUAL_AMORTISATION_YEARS
    if plan.amortisation in ("level_percent", "growing"):
        terms["growth"] = plan.salary_growth
    with located(Text("amortisation", "償却方法")):
        return Amortisation(plan.amortisation, **{key: value for key, value in terms.items() if value is not None})


@dataclass(frozen=True)
class GoingConcern:
    """The reserve (責任準備金) against the assets. Contributions must be recalculated if the `margin` is negative."""

    special_value: float
    extra_value: float
    reserve: float
    shortfall: float
    allowance: float
    margin: float

    @classmethod
    def tested(cls, plan: Plan, funding: Funding) -> "GoingConcern":
        """The test of one plan, with the reserve as in 確定給付企業年金法施行規則 第53条.

        That is benefits plus the risk amount, less contributions and the extra ones that could be called
        (追加拠出可能額): the part of the risk amount that assets and contributions do not already cover.
        """
        special_value = plan.special_contribution * float(annuity_certain_pv(plan.special_years or 0, plan.interest))
        net = funding.liability - special_value
        extra_value = max(plan.risk_amount - max(plan.assets - net, 0), 0)
        reserve = net + plan.risk_amount - extra_value
        allowance = _allowance(plan, reserve, funding.normal_cost)
        margin = plan.assets + plan.asset_adjustment + allowance - reserve
        shortfall = max(reserve - plan.assets, 0)
        return cls(special_value, extra_value, reserve, shortfall, allowance, margin)


def _allowance(plan: Plan, reserve: float, normal_cost: float) -> float:
    """The deficit that may be carried forward (許容繰越不足金)."""
    rate = ALLOWANCE_RATE if plan.allowance_rate is None else plan.allowance_rate
    smoothed = plan.allowance_rate is None and plan.asset_adjustment != 0
    on_reserve = (ALLOWANCE_RATE_ON_SMOOTHED_ASSETS if smoothed else rate) * max(reserve, 0)
    on_contributions = rate * normal_cost * float(annuity_certain_pv(ALLOWANCE_YEARS, plan.interest))
    if plan.allowance == "reserve":
        return on_reserve
    if plan.allowance == "contributions":
        return on_contributions
    return min(on_reserve, on_contributions)
