"""Rates that were probably typed in per cent. In Japan 0.3 is far likelier to mean 0.3% than 30%."""

from collections.abc import Iterator

from nenkin.grids.record import Entry, doubt
from nenkin.language import Text
from nenkin.plan.inputs.plan import Plan

_YEARLY_RATES = (
    *("interest", "discount_rate", "fund_return", "salary_growth", "pension_growth"),
    *("crediting_rate", "conversion_rate", "deferral_rate", "early_reduction"),
)
# Textbooks use 10% and 15%, and negative rates of any size, so those are only doubted.
_UNLIKELY_BELOW, _UNLIKELY_ABOVE, _ABSURD_ABOVE = -0.05, 0.1, 0.2


def is_unlikely(key: str, rate: float) -> bool:
    return key in (*_YEARLY_RATES, "accrual", "yield_curve") and not _UNLIKELY_BELOW < rate < _UNLIKELY_ABOVE


def rate_slips(plan: Plan) -> Iterator[Entry]:
    rates = {key: getattr(plan, key) or 0.0 for key in _YEARLY_RATES}
    if plan.yield_curve:
        rates["yield_curve"] = max(plan.yield_curve.rates, key=abs)
    if plan.benefit in ("final_salary", "career_average") and not (plan.gives_lump_sum or plan.multiples):
        rates["accrual"] = plan.accrual or 0.0
    # Where pay rises as fast as money grows, the basis is one of high inflation.
    is_inflationary = min(plan.interest, plan.salary_growth) >= _UNLIKELY_ABOVE
    for key, rate in rates.items():
        if is_unlikely(key, rate):
            text = Text(
                f"{key} is {rate:g}, which is {rate * 100:g}%. If {rate:g}% was meant, write {rate / 100:g}.",
                f"{key}（{plan.label(key).ja}）の {rate:g} は{rate * 100:g}%です。"
                f"{rate:g}%であれば {rate / 100:g} と入力してください。",
            )
            yield doubt(key, text, grave=rate >= _ABSURD_ABOVE and not is_inflationary)
