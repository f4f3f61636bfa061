"""What the actuary should look at in a plan that can be valued: settings without effect, and unlikely ones."""

from collections.abc import Iterator
from dataclasses import replace

from nenkin.errors import NenkinError
from nenkin.grids.record import PLAN_INPUT, Entry, Record, doubt, not_used, used
from nenkin.language import Text
from nenkin.life.reading.table_settings import TABLE_SETTINGS
from nenkin.life.tables import LifeTable
from nenkin.plan.inputs.census import Census
from nenkin.plan.inputs.plan import Plan, mortality
from nenkin.plan.inputs.rate_slips import rate_slips
from nenkin.plan.inputs.rate_tables import TABLE_KINDS
from nenkin.plan.statutory.deficits import amortisation

# Long service in Japan earns a lump sum of some 40 to 60 months' pay; this is twelve times a modest one.
_MOST_YEARS_OF_PAY = 15
_CAREER = 30
_YOUNGEST_WORKER, _LONGEST_SERVICE = 15, 50
_PENSION_TERMS = ("term", "guarantee", "frequency", "timing", "pension_age", "pension_growth", "partner_pension")


def plan_record(census: Census, plan: Plan) -> Record:
    """Of the plan's settings, and of the life tables as they were read."""
    record = Record.of([*rate_slips(plan), *_settings(census, plan), *_unlikely_rules(census, plan)], PLAN_INPUT)
    record += Record.of(_sexes_of_tables(census, plan), PLAN_INPUT)
    for key in ("table", "female_table"):
        if isinstance(table := getattr(plan, key), LifeTable):
            record += Record.of((_with_plans_key(entry, key) for entry in table.record), Text(key, plan.label(key).ja))
    return record


def _with_plans_key(entry: Entry, key: str) -> Entry:
    """A life table's doubt names one of the table's own settings, which a plan writes after the table's key."""
    if entry.outcome != "in_doubt" or not TABLE_SETTINGS.find(entry.name):
        return entry
    spelt = f"{key}_{entry.name}"
    return replace(
        entry, remedy=entry.remedy + Text(f" In a plan it is {spelt}.", f"制度の設定での項目名は {spelt} です。")
    )


def _settings(census: Census, plan: Plan) -> Iterator[Entry]:
    idle = _idle_settings(census, plan)
    count = len(plan.model_fields_set - set(idle))
    yield used(
        "",
        Text(
            f"{count} settings were read, a preset's included.",
            f"{count}項目の設定を読み込みました（プリセットの項目を含む）。",
        ),
    )
    if idle:
        text = Text(
            f"These settings have no effect in this plan: {', '.join(idle)}.",
            f"次の設定項目は、この制度の計算には影響しません：{'、'.join(plan.label(key).ja for key in idle)}。",
        )
        # With a take-up of 0, the terms of the pension are idle only because nobody is expected to choose it.
        is_plain = plan.take_up == 0 and set(idle) <= {"conversion_rate", "deferral_rate"}
        yield not_used("idle_settings", text) if is_plain else doubt("idle_settings", text)


def _unlikely_rules(census: Census, plan: Plan) -> Iterator[Entry]:
    if plan.gives_lump_sum and plan.death_benefit is None and not plan.death_multiple:
        remedy = Text(
            "If it pays the lump sum, set death_benefit to 1, and otherwise to 0.",
            "death_benefit を、一時金を支給する場合は 1 に、支給しない場合は 0 にしてください。",
        )
        yield doubt(
            "death_benefit", Text("Death in service pays nothing.", "死亡退職の給付はないものとしています。"), remedy
        )
    if plan.benefit == "final_salary" and plan.gives_lump_sum and _years_of_pay(plan) >= _MOST_YEARS_OF_PAY:
        text = Text(
            f"The lump sum reaches {_years_of_pay(plan):.0f} times yearly pay. Were months of pay meant?",
            f"一時金が給与年額の{_years_of_pay(plan):.0f}倍に達します。月額給与に対する率ではないか確認してください。",
        )
        yield doubt("lump_sum_size", text)
    if plan.counts_points and plan.needs_pay:
        text = Text(
            "Pay, and the base of contributions, stand for yearly points here.",
            "給与と掛金の算定基礎は、年間の付与ポイントで表示しています。",
        )
        yield used("benefit", text)
    if plan.pension_values and (plan.withdrawal or plan.service_table) and plan.withdrawal_benefit:
        first = max(points.at[0] for _, points in plan.pension_values.columns)
        if (census.age[census.active] < first - 1).any():
            text = Text(
                f"Withdrawals before age {first:g} take the first of pension_values, without deferral.",
                f"{first:g}歳未満の中途退職にも、据置期間を考慮せず pension_values の最初の値を適用しています。",
            )
            yield doubt("pension_values", text)
    yield from _rows_of_the_other_kind(plan)
    try:
        amortisation(plan).check_db_limits()
    except NenkinError as error:
        text = Text(
            "The amortisation is outside the legal limits for a defined-benefit plan: ",
            "償却方法が確定給付企業年金の法令上の範囲外です：",
        )
        yield doubt("amortisation", text + error.cause)


def _rows_of_the_other_kind(plan: Plan) -> Iterator[Entry]:
    """A table without a header does not say whether its rows are ages or years of service."""
    for key, kind in TABLE_KINDS.items():
        table = getattr(plan, key)
        rows = sorted({row for _, points in table.columns for row in points.at}) if table else []
        if kind.by == "age" and len(rows) > 1 and rows[1] < _YOUNGEST_WORKER and rows[-1] < _LONGEST_SERVICE:
            text = Text(
                f"The rows of {key} are taken as ages, but {rows[0]:g} to {rows[-1]:g} look like years of service.",
                f"{key} の行を年齢としていますが、{rows[0]:g}～{rows[-1]:g} は勤続年数のようです。",
            )
            yield doubt(key, text)
        elif (
            kind.by == "service" and len(rows) > 1 and rows[0] >= _YOUNGEST_WORKER and rows[-1] >= _LONGEST_SERVICE + 5
        ):
            text = Text(
                f"The rows of {key} are taken as years of service, but {rows[0]:g} to {rows[-1]:g} look like ages.",
                f"{key} の行を勤続年数としていますが、{rows[0]:g}～{rows[-1]:g} は年齢のようです。",
            )
            yield doubt(key, text)


def _sexes_of_tables(census: Census, plan: Plan) -> Iterator[Entry]:
    valued = census.active | census.entitled
    if (valued & census.female).any() and mortality(plan, True).sex == "male":
        text = Text("Women are valued on the men's life table.", "女性に男性の生命表を適用しています。")
        advice = Text(" Give women's rates in female_table.", "female_table に女性の生命表を指定してください。")
        yield doubt("female_table", text + advice)
    if (valued & ~census.female).any() and mortality(plan, False).sex == "female":
        text = Text(
            "Men, and members whose sex is not given, are valued on the women's life table.",
            "男性（性別の指定がない人を含む）に女性の生命表を適用しています。",
        )
        yield doubt("table", text)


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
