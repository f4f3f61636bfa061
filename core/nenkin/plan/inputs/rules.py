"""A plan's benefit rules, and the kinds of setting that the rest of the plan shares."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, ValidationInfo, model_validator

from nenkin import checks
from nenkin.errors import InputError
from nenkin.language import Text
from nenkin.life.payments import TIMINGS
from nenkin.plan.inputs import plan_options
from nenkin.plan.inputs.rate_tables import TABLE_KINDS, PlanTable
from nenkin.settings import Number, Rate, Settings, Whole, one_of, setting

LONGEST_CERTAIN = 50
_MOST_MONEY = 1e18


def _plan_table(given: object, info: ValidationInfo) -> PlanTable:
    return TABLE_KINDS[str(info.field_name)].parse(given)


RateTable = Annotated[PlanTable, BeforeValidator(_plan_table)]


def share_setting(default: float | None, label: Text) -> Any:
    return setting(default, label, ge=0, le=1)


def amount_setting(default: float | None, label: Text) -> Any:
    return setting(default, label, ge=0, le=_MOST_MONEY)


class BenefitRules(Settings):
    """What the plan pays (給付設計)."""

    name: str | None = setting(None, Text("Name of the plan", "制度名"), max_length=200)
    benefit: Annotated[str, one_of(plan_options.BENEFIT_DESIGNS)] = setting(..., Text("Benefit formula", "給付設計"))
    accrual: Number | None = amount_setting(None, Text("Accrual for a year of service", "給付乗率"))
    amount: Number | None = amount_setting(None, Text("Fixed amount", "定額給付額"))
    max_service: Number | None = setting(None, Text("Most years of service that count", "勤続年数の上限"), gt=0, le=100)
    averaging_years: Whole = setting(0, Text("Years over which final pay is averaged", "給与の平均期間"), ge=0, le=20)
    multiples: RateTable | None = setting(None, Text("Multiples by service", "支給率"))
    multiples_of: Annotated[str, one_of(plan_options.PAY_PERIODS)] | None = setting(
        None, Text("Pay that multiples apply to", "支給率を乗じる給与")
    )
    multiples_between: Annotated[str, one_of(plan_options.BETWEEN_ROWS)] = setting(
        "linear", Text("Multiples between rows", "支給率の補間")
    )
    service_points: RateTable | None = setting(None, Text("Yearly points by service", "勤続ポイント"))
    point_value: Number | None = amount_setting(None, Text("Value of a point", "ポイント単価"))
    crediting_rate: Rate = setting(0.0, Text("Interest credited to accrued benefits", "再評価率"))
    retirement_age: Whole = setting(..., Text("Retirement age", "定年年齢"), ge=20, le=100)
    retirement_day: Annotated[str, one_of(plan_options.RETIREMENT_DAYS)] = setting(
        "birthday", Text("Day of retirement", "定年退職日")
    )
    vesting: Number = setting(0.0, Text("Years of service to vest on withdrawal", "受給資格期間"), ge=0, le=100)
    withdrawal_benefit: Number = setting(
        1.0, Text("Share of the benefit paid on withdrawal", "中途退職の給付割合"), ge=0, le=10
    )
    ill_health_benefit: Number = setting(
        1.0, Text("Share of the benefit paid on ill health", "傷病退職の給付割合"), ge=0, le=10
    )
    death_benefit: Number | None = setting(
        None, Text("Lump sum on death, as a multiple of the benefit", "死亡退職の給付倍率"), ge=0, le=100
    )
    early_reduction: Number = setting(
        0.0, Text("Reduction for each year of early retirement", "早期退職の減額率"), ge=0, lt=0.5
    )
    payment: Annotated[str, one_of(plan_options.PAYMENTS)] = setting("life", Text("Form of payment", "給付の種類"))
    defined_as: Annotated[str, one_of(plan_options.DEFINED_AS)] | None = setting(
        None, Text("What the formula gives", "算定式が定める額")
    )
    term: Whole | None = setting(None, Text("Years of the annuity-certain", "支給期間"), ge=1, le=LONGEST_CERTAIN)
    guarantee: Whole = setting(0, Text("Guaranteed years of the life annuity", "保証期間"), ge=0, le=LONGEST_CERTAIN)
    guaranteed_in_deferral: bool | None = setting(
        None, Text("Guarantee holds on death before the pension starts", "据置中の保証")
    )
    pension_age: Whole | None = setting(None, Text("Age at which pensions start", "支給開始年齢"), ge=20, le=100)
    pension_service: Number = setting(0.0, Text("Years of service for a pension", "年金の受給資格期間"), ge=0, le=100)
    conversion_rate: Rate | None = setting(None, Text("Interest between lump sum and pension", "給付利率"))
    deferral_rate: Rate = setting(0.0, Text("Interest on a deferred lump sum", "繰下利率"))
    frequency: Whole = setting(1, Text("Payments a year", "年間支払回数"))
    timing: Annotated[str, one_of(TIMINGS)] = setting("advance", Text("Timing of payments", "支払時期"))
    pension_growth: Rate = setting(0.0, Text("Yearly rise of pensions in payment", "年金額の改定率"))
    partner_pension: Number = share_setting(0.0, Text("Share that continues to a partner", "配偶者への転給割合"))
    single_uplift: Number = share_setting(0.0, Text("Addition for a member without a partner", "単身者の加算率"))

    @property
    def has_account(self) -> bool:
        """Whether the benefit is a balance that builds up year by year."""
        return self.benefit in ("career_average", "points", "cash_balance")

    @property
    def counts_points(self) -> bool:
        """Whether each member's yearly points take the place of pay."""
        return self.benefit == "points" and self.accrual is None

    @property
    def gives_lump_sum(self) -> bool:
        """Whether the formula's amount is a lump sum, and not a yearly pension."""
        if self.defined_as:
            return self.defined_as == "lump_sum"
        return self.payment == "lump_sum" or self.benefit in ("points", "cash_balance")

    @property
    def death_multiple(self) -> float:
        """Death pays nothing, unless the plan says otherwise or its multiples have a column for it."""
        if self.death_benefit is None:
            return float(self.multiples is not None and "death" in self.multiples)
        return self.death_benefit

    @property
    def secures_deferral(self) -> bool:
        """Whether the certain years are paid even on death before they start, as a lump sum left in the plan is."""
        return self.gives_lump_sum if self.guaranteed_in_deferral is None else self.guaranteed_in_deferral

    @property
    def certain_years(self) -> int:
        return self.term or self.guarantee

    @model_validator(mode="after")
    def _check_formula(self) -> Self:
        kind = f"benefit = {self.benefit}"
        for key, applies in (
            ("amount", self.benefit in ("flat", "final_salary")),
            ("averaging_years", self.benefit == "final_salary"),
            ("crediting_rate", self.has_account),
            ("service_points", self.benefit == "points"),
            ("point_value", self.benefit == "points"),
        ):
            self._forbid(key, not applies, kind)
        self._need("point_value", self.benefit == "points", kind)
        self._need("accrual", self.benefit in ("career_average", "cash_balance"), kind)
        self._need("accrual", self.benefit == "flat" and self.amount is None, kind)
        if self.benefit == "final_salary" and self.accrual is None:
            # Either mistake would be twelvefold or more, so neither has a default.
            self._need("accrual", self.multiples is None, kind)
            self._need("multiples_of", True, "multiples")
            self._need("defined_as", self.payment != "lump_sum", "multiples")
        else:
            self._forbid("multiples_of", True, "accrual" if self.accrual is not None else kind)
        self._forbid("max_service", self.accrual is None and not self.has_account, "accrual = (none)")
        if self.accrual is not None and self.benefit not in ("flat", "points"):
            allowed = Text("a share of pay below 0.5 (write 2% as 0.02)", "給与に対する0.5未満の割合（2%なら 0.02）")
            checks.require("accrual", self.accrual, self.accrual < 0.5 or self.gives_lump_sum, allowed)
            checks.between("accrual", self.accrual, 0, 1 if self.benefit == "cash_balance" else 5)
        return self

    @model_validator(mode="after")
    def _check_payment(self) -> Self:
        form = f"payment = {self.payment}"
        self._need("term", self.payment == "certain", form)
        self._forbid("term", self.payment == "life", form)
        self._forbid("guarantee", self.payment == "certain", form)
        self._forbid("partner_pension", self.payment != "life", form)
        allowed = Text("1, 2, 3, 4, 6 or 12", "1、2、3、4、6、12 のいずれか")
        checks.require("frequency", self.frequency, self.frequency in (1, 2, 3, 4, 6, 12), allowed)
        if self.timing == "continuous":
            raise InputError(
                "timing must be advance or arrears in a plan; frequency 12 is close to continuous.",
                "制度の timing は期初か期末で指定してください。連続払は frequency = 12 で近似できます。",
            )
        return self

    def _need(self, key: str, needed: bool, reason: str) -> None:
        if needed and getattr(self, key) is None:
            raise InputError(
                f"The setting {key} ({self.label(key).en.lower()}) is required with {reason}.",
                f"{reason} の場合、設定項目 {key}（{self.label(key).ja}）が必要です。",
            )

    def _forbid(self, key: str, unused: bool, reason: str) -> None:
        if unused and getattr(self, key) not in (None, type(self).model_fields[key].default):
            raise InputError(
                f"The setting {key} has no effect with {reason}; remove it.",
                f"{reason} の場合、設定項目 {key} は使用されません。削除してください。",
            )
