"""A plan: its benefit rules, its assumptions and its finances, as one immutable value."""

from collections.abc import Mapping
from datetime import date
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Strict, model_validator

from nenkin import checks
from nenkin.financing.amortisation import AMORTISATION_METHODS
from nenkin.grids.codes import Codes, to_codes
from nenkin.grids.dates import DATE_ORDERS, ERA_WORDS
from nenkin.grids.reading_settings import ReadingSettings
from nenkin.language import Text
from nenkin.life.built_in import life_table
from nenkin.life.interest import YieldCurve
from nenkin.life.payments import ANNUITY_METHODS
from nenkin.life.service import RATE_KINDS
from nenkin.life.sexes import SEXES
from nenkin.life.tables import LifeTable
from nenkin.plan.inputs import plan_options
from nenkin.plan.inputs.rate_tables import TABLE_COLUMNS, TABLE_KINDS
from nenkin.plan.inputs.rules import BenefitRules, RateTable, amount_setting, share_setting
from nenkin.settings import Number, Rate, Settings, Whole, one_of, setting
from nenkin.words import Choices


def _life_table(table: Any) -> Any:
    life_table(table)
    return table


def _curve(given: Any) -> Any:
    return YieldCurve(list(given), list(given.values())) if isinstance(given, Mapping) else given


def _pairs(given: Any) -> Any:
    return tuple(given.items()) if isinstance(given, Mapping) else given


_AMORTISATION_TERMS = {
    "amortisation_ratio": "fixed_ratio",
    "amortisation_pace": "flexible",
    "amortisation_step": "stepped",
    "amortisation_steps": "stepped",
}
Mortality = Annotated[str | LifeTable, BeforeValidator(_life_table)]


class Assumptions(Settings):
    """What is expected to happen (計算基礎率)."""

    valuation_date: Annotated[date, Strict()] | None = setting(None, Text("Valuation date", "計算基準日"))
    interest: Rate = setting(..., Text("Interest for funding", "予定利率"))
    discount_rate: Rate | None = setting(None, Text("Discount rate for the accounts", "割引率"))
    yield_curve: Annotated[YieldCurve, BeforeValidator(_curve)] | None = setting(
        None, Text("Yield curve for the accounts", "イールドカーブ")
    )
    table: Mortality = setting(..., Text("Life table", "生命表"))
    female_table: Mortality | None = setting(None, Text("Life table for women", "女性の生命表"))
    mortality_factor: Number = setting(1.0, Text("Multiplier of death rates", "死亡率の乗率"), gt=0, le=10)
    annuity_method: Annotated[str, one_of(ANNUITY_METHODS)] = setting(
        "udd", Text("Method within the year of age", "年金現価の計算方法")
    )
    pension_values: RateTable | None = setting(None, Text("Given values of a pension of 1", "年金現価率"))
    service_table: Annotated[str, one_of(plan_options.SERVICE_TABLES)] | None = setting(
        None, Text("Built-in service table", "脱退残存表")
    )
    withdrawal: RateTable | None = setting(None, Text("Withdrawal rates", "予定脱退率"))
    ill_health: RateTable | None = setting(None, Text("Ill-health rates", "予定傷病退職率"))
    early_retirement: RateTable | None = setting(None, Text("Early retirement rates", "予定早期退職率"))
    birthday_retirement: RateTable | None = setting(None, Text("Shares retiring on a birthday", "年齢到達時の退職率"))
    death_in_service: RateTable | None = setting(None, Text("Death rates in service", "加入者の予定死亡率"))
    exit_rates: Annotated[str, one_of(RATE_KINDS)] = setting("dependent", Text("Kind of exit rates", "脱退率の種類"))
    exit_timing: Annotated[str, one_of(plan_options.EXIT_TIMINGS)] = setting(
        "mid_year", Text("Timing of exits", "脱退の時期")
    )
    salary_growth: Rate = setting(0.0, Text("General rise of pay", "ベースアップ率"))
    salary_scale: RateTable | None = setting(None, Text("Salary scale", "給与指数"))
    take_up: Number = share_setting(1.0, Text("Share taken as a pension", "年金選択率"))
    partner_rate: Number = share_setting(1.0, Text("Share of members with a partner", "有配偶率"))
    partner_age_gap: Whole = setting(0, Text("Years by which a husband is older", "夫婦の年齢差"), ge=-20, le=20)
    entry_age: Whole | None = setting(None, Text("Assumed entry age", "予定加入年齢"), ge=15, le=99)
    entrants: Number | None = amount_setting(None, Text("Entrants a year", "予定新規加入者数"))
    entrant_salary: Number | None = amount_setting(None, Text("Yearly pay of an entrant", "新規加入者の給与"))


class Finances(Settings):
    """How the plan is paid for (財政運営). The legal limits on the allowance are defaults, not constants."""

    method: Annotated[str, one_of(plan_options.PLAN_METHODS)] = setting("puc", Text("Funding method", "財政方式"))
    attribution: Annotated[str, one_of(plan_options.ATTRIBUTIONS)] = setting(
        "benefit_formula", Text("Attribution to service", "期間帰属方法")
    )
    contribution_base: Annotated[str, one_of(plan_options.CONTRIBUTION_BASES)] | None = setting(
        None, Text("Base of contributions", "掛金の算定方法")
    )
    contribution_rate: Number | None = amount_setting(
        None, Text("Standard contribution rate in force", "現行の標準掛金率")
    )
    assets: Number = amount_setting(0.0, Text("Assets", "年金資産"))
    fund_return: Rate | None = setting(None, Text("Return in the projection", "運用利回りの見込み"))
    amortisation: Annotated[str, one_of(AMORTISATION_METHODS)] = setting(
        "level", Text("Amortisation method", "償却方法")
    )
    amortisation_years: Number | None = setting(None, Text("Years of amortisation", "償却年数"))
    amortisation_ratio: Number | None = setting(None, Text("Fixed ratio of amortisation", "償却割合"))
    amortisation_pace: Number | None = setting(None, Text("Pace of flexible amortisation", "弾力償却の水準"))
    amortisation_step: Number | None = setting(None, Text("Step of stepped amortisation", "段階引上げの幅"))
    amortisation_steps: Whole | None = setting(None, Text("Number of steps", "段階引上げの回数"))
    special_contribution: Number = amount_setting(0.0, Text("Yearly special contribution in force", "現行の特別掛金"))
    special_years: Number | None = setting(None, Text("Years for which it still runs", "残余償却年数"), ge=0, le=100)
    risk_amount: Number = amount_setting(0.0, Text("Risk amount", "財政悪化リスク相当額"))
    asset_adjustment: Number = setting(0.0, Text("Actuarial value of assets less market value", "資産評価調整額"))
    allowance: Annotated[str, one_of(plan_options.ALLOWANCES)] = setting(
        "reserve", Text("Basis of the allowable deficit", "許容繰越不足金の基準")
    )
    allowance_rate: Number | None = share_setting(None, Text("Rate of the allowable deficit", "許容繰越不足金の率"))
    contributions_paid: Number | None = amount_setting(None, Text("Contributions of the past year", "当年度の掛金収入"))
    benefits_paid: Number | None = amount_setting(None, Text("Benefits paid in the past year", "当年度の給付支払額"))


def _codes(meaning: Choices) -> BeforeValidator:
    return BeforeValidator(lambda given: to_codes(given, meaning.parse))


class CensusRules(Settings):
    """How the member file is read."""

    columns: Annotated[tuple[tuple[str, str], ...], BeforeValidator(_pairs)] = setting(
        (), Text("Headers of the census", "列の対応")
    )
    salary_unit: str | None = setting(None, Text("Unit of pay in the census", "給与の単位"), max_length=40)
    pension_unit: str | None = setting(None, Text("Unit of pensions in the census", "年金額の単位"), max_length=40)
    accrued_unit: str | None = setting(
        None, Text("Unit of accrued benefits in the census", "累計額の単位"), max_length=40
    )
    date_order: Annotated[str, one_of(DATE_ORDERS)] | None = setting(
        None, Text("Order of a date's parts", "日付の順序")
    )
    two_digit_years: bool = setting(False, Text("Two-digit years are Western", "西暦下2桁"))
    era_digits: Annotated[Codes, _codes(ERA_WORDS)] = setting((), Text("Digits that stand for eras", "元号コード"))
    sex_codes: Annotated[Codes, _codes(SEXES)] = setting((), Text("Codes for the sexes", "性別コード"))
    status_codes: Annotated[Codes, _codes(plan_options.MEMBER_STATUSES)] = setting(
        (), Text("Codes for the statuses", "区分コード")
    )
    duration_format: Annotated[str, one_of(plan_options.DURATION_FORMATS)] | None = setting(
        None, Text("Form of ages and service", "年数の表記")
    )
    past_retirement_age: Annotated[str, one_of(plan_options.PAST_RETIREMENT)] | None = setting(
        None, Text("Active members past retirement age", "定年超過者の扱い")
    )
    estimate_accrued: bool = setting(False, Text("Estimate missing accrued benefits", "累計額の推計"))


class TableRules(ReadingSettings):
    """How the plan's own tables are read. These are needed before the rest of the plan can be made."""

    table_headers: Annotated[Codes, _codes(TABLE_COLUMNS)] = setting(
        (), Text("Headers of the plan's tables", "表の見出しの対応")
    )


class Plan(TableRules, CensusRules, Finances, Assumptions, BenefitRules):
    """A defined-benefit plan (確定給付企業年金, 退職一時金制度). Make one with `Plan.of({...})`."""

    @property
    def is_by_pay(self) -> bool:
        """Whether contributions are a share of pay, and not an amount a head."""
        if self.contribution_base:
            return self.contribution_base == "pay"
        return self.benefit != "flat" and self.service_points is None

    @property
    def needs_pay(self) -> bool:
        return self.is_by_pay or (self.benefit != "flat" and (self.service_points is None or bool(self.accrual)))

    @property
    def differs_by_sex(self) -> bool:
        tables = (getattr(self, key) for key in TABLE_KINDS)
        by_column = any(table and ("male" in table or "female" in table) for table in tables)
        return self.female_table is not None or by_column or self.partner_age_gap != 0

    @property
    def converts(self) -> bool:
        """Whether some benefits are paid in another form than the formula gives."""
        if self.gives_lump_sum:
            return self.payment != "lump_sum" and self.take_up > 0
        return self.payment == "lump_sum" or self.take_up < 1 or self.pension_service > 0

    @property
    def accounting_interest(self) -> float | YieldCurve:
        return self.yield_curve or (self.interest if self.discount_rate is None else self.discount_rate)

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        self._need(
            "conversion_rate",
            self.converts and not self.pension_values,
            f"payment = {self.payment}, take_up = {self.take_up:g}",
        )
        self._need("special_years", self.special_contribution > 0, "special_contribution")
        self._forbid("pension_values", self.gives_lump_sum, "defined_as = lump_sum")
        self._forbid("discount_rate", self.yield_curve is not None, "yield_curve")
        self._forbid(
            "contribution_rate",
            self.method in ("puc", "unit_credit", "individual_entry_age"),
            f"method = {self.method}",
        )
        for key in ("withdrawal", "ill_health", "early_retirement", "birthday_retirement", "death_in_service"):
            self._forbid(key, self.service_table is not None, "service_table")
        if self.pension_values and self.payment != "lump_sum":
            self._forbid("pension_service", True, "pension_values")
            self._forbid("take_up", self.take_up < 1, "pension_values")
        # A rate to convert at suggests that the formula is a lump sum, which taken as a pension is many times dearer.
        is_unsaid = not (self.gives_lump_sum or self.converts or "take_up" in self.model_fields_set)
        self._need("defined_as", is_unsaid and self.conversion_rate is not None, "conversion_rate")
        for key, method in _AMORTISATION_TERMS.items():
            self._forbid(key, self.amortisation != method, f"amortisation = {self.amortisation}")
        if self.birthday_retirement:
            ages = [age for _, points in self.birthday_retirement.columns for age in points.at]
            checks.whole("birthday_retirement age", ages, 15, 100)
        if self.entry_age is not None:
            allowed = Text("below retirement_age", "retirement_age 未満の年齢")
            checks.require("entry_age", self.entry_age, self.entry_age < self.retirement_age, allowed)
        if self.contribution_rate is not None and self.is_by_pay and self.benefit != "points":
            checks.between("contribution_rate", self.contribution_rate, 0, 1)
        return self


def mortality(plan: Plan, female: bool) -> LifeTable:
    return life_table((female and plan.female_table) or plan.table)
