"""What the actuary should look at in a plan that can be valued: settings without effect, and unlikely ones."""

from collections.abc import Iterator

from nenkin.errors import NenkinError
from nenkin.language import Text
from nenkin.life.built_in import life_table
from nenkin.plan.inputs.census import Census
from nenkin.plan.inputs.plan import Plan, mortality
from nenkin.plan.statutory.deficits import amortisation

# Long service in Japan earns a lump sum of some 40 to 60 months' pay; this is twelve times a modest one.
_MOST_YEARS_OF_PAY = 15
_CAREER = 30
_PENSION_TERMS = ("term", "guarantee", "frequency", "timing", "pension_age", "pension_growth", "partner_pension")


def plan_remarks(census: Census, plan: Plan) -> Iterator[Text]:
    if idle := _idle_settings(census, plan):
        yield Text(
            f"These settings have no effect in this plan: {', '.join(idle)}.",
            f"次の設定項目は、この制度の計算には影響しません：{'、'.join(plan.label(key).ja for key in idle)}",
        )
    if plan.gives_lump_sum and plan.death_benefit is None and not plan.death_multiple:
        yield Text(
            "Death in service pays nothing. If it pays the lump sum, set death_benefit to 1.",
            "死亡退職の給付はないものとしています。一時金を支給する場合は death_benefit を 1 にしてください。",
        )
    if plan.benefit == "final_salary" and plan.gives_lump_sum and _years_of_pay(plan) >= _MOST_YEARS_OF_PAY:
        yield Text(
            f"The lump sum reaches {_years_of_pay(plan):.0f} times yearly pay. Were months of pay meant?",
            f"一時金が給与年額の{_years_of_pay(plan):.0f}倍に達します。月額給与に対する率ではないか確認してください。",
        )
    if plan.counts_points and plan.needs_pay:
        yield Text(
            "Pay, and the base of contributions, stand for yearly points here.",
            "給与と掛金の算定基礎は、年間の付与ポイントで表示しています。",
        )
    if plan.pension_values and (plan.withdrawal or plan.service_table) and plan.withdrawal_benefit:
        first = max(points.at[0] for _, points in plan.pension_values.columns)
        if (census.age[census.active] < first - 1).any():
            yield Text(
                f"Withdrawals before age {first:g} take the first of pension_values, without deferral.",
                f"{first:g}歳未満の中途退職にも、据置期間を考慮せず pension_values の最初の値を適用しています。",
            )
    if plan.female_table is None and census.female.any() and mortality(plan, False) == life_table("jp-male"):
        yield Text(
            "Women are valued on the men's life table; set female_table.",
            "女性に男性の生命表を適用しています。female_table を指定してください。",
        )
    try:
        amortisation(plan).check_db_limits()
    except NenkinError as error:
        yield (
            Text(
                "The amortisation is outside the legal limits for a defined-benefit plan: ",
                "償却方法が確定給付企業年金の法令上の範囲外です：",
            )
            + error.cause
        )


def _idle_settings(census: Census, plan: Plan) -> list[str]:
    """Those that are not at their defaults, although the rest of the plan gives them nothing to act on."""
    in_cash = plan.payment == "lump_sum"
    no_pensions = (in_cash and plan.gives_lump_sum) or (bool(plan.pension_values) and not census.entitled.any())
    own_exits = not plan.service_table
    idle = {
        ("multiples_between",): not plan.multiples,
        ("vesting", "withdrawal_benefit"): own_exits and not plan.withdrawal,
        ("ill_health_benefit",): own_exits and not plan.ill_health,
        ("early_reduction",): own_exits and not (plan.early_retirement or plan.birthday_retirement),
        ("exit_rates",): not own_exits,
        (*_PENSION_TERMS, "guaranteed_in_deferral", "single_uplift"): no_pensions,
        ("take_up", "pension_service"): in_cash,
        ("conversion_rate",): not plan.converts or bool(plan.pension_values),
        ("deferral_rate",): not (plan.gives_lump_sum and plan.converts),
        ("guaranteed_in_deferral",): not plan.certain_years and not census.entitled.any(),
        ("single_uplift",): plan.partner_rate == 1,
        ("partner_rate",): not (plan.partner_pension or plan.single_uplift),
        ("partner_age_gap",): not plan.partner_pension,
        ("special_years",): not plan.special_contribution,
        ("estimate_accrued",): not plan.has_account,
    }
    keys = {key for group, is_idle in idle.items() if is_idle for key in group}
    return [key for key, field in Plan.model_fields.items() if key in keys and getattr(plan, key) != field.default]


def _years_of_pay(plan: Plan) -> float:
    """About the largest benefit of a final-salary plan, over yearly pay."""
    multiple = max(plan.multiples["retirement"].values) if plan.multiples else 1
    if plan.accrual is None:
        return multiple / (12 if plan.multiples_of == "monthly_pay" else 1)
    return multiple * plan.accrual * min(plan.max_service or _CAREER, _CAREER)
