"""A scenario: one of the ministry's cases, and whatever the user changes in it."""

from collections.abc import Mapping
from typing import Annotated, Self

from pydantic import BeforeValidator, ValidationInfo, model_validator

from nenkin import checks
from nenkin.errors import InputError, quoted
from nenkin.language import Text
from nenkin.national.formulas.distribution import BENEFIT_FORMULAS
from nenkin.national.formulas.statute import (
    STATUTORY_AGE,
    STATUTORY_YEARS,
)
from nenkin.national.model.stage_tables import OwnTable
from nenkin.national.model.stages import STAGES
from nenkin.national.model.valuation_law import Act2025, PresetCase, ValuationLaw, law_of
from nenkin.national.population.assumptions import LEVELS, LIMITS
from nenkin.national.population.projection import PROJECTIONS, Population, project_population
from nenkin.settings import Number, Rate, Settings, Whole, one_of, setting
from nenkin.words import Choices, suggestion

SCENARIO_PRESETS = Choices(
    "scenario",
    {
        "2024-high-growth": ("高成長実現", "高成長実現ケース", "2024-高成長実現"),
        "2024-growth": ("成長型経済移行・継続", "成長型経済移行・継続ケース", "2024-成長型経済移行・継続"),
        "2024-past30": ("過去30年投影", "過去30年投影ケース", "2024-過去30年投影"),
        "2024-zero-growth": ("1人当たりゼロ成長", "1人当たりゼロ成長ケース", "2024-1人当たりゼロ成長"),
        "2004-baseline": ("2004-基準", "2004-基準ケース"),
        "2004-strong": ("2004-経済好転", "2004-経済好転ケース"),
        "2004-weak": ("2004-経済悪化", "2004-経済悪化ケース"),
    },
)
LABOUR = Choices("labour", {"unchanged": ("現状",), "gradual": ("漸進",), "strong": ("進展",)})
PATHS = Choices("economic_path", {"steady": ("変動なし", "一定"), "fluctuating": ("変動あり", "変動")})
CHOICES = {
    "base": SCENARIO_PRESETS,
    "population_projection": PROJECTIONS,
    **LEVELS,
    "labour": LABOUR,
    "economic_path": PATHS,
    "benefit_formula": BENEFIT_FORMULAS,
}
"""The words that each setting takes."""


def _word_or_number(value: object, info: ValidationInfo) -> object:
    name = str(info.field_name)
    words, (least, most) = CHOICES[name], LIMITS.get(name, (0, 1))
    if not isinstance(value, str):
        return checks.single(name, checks.between(name, value, least, most))  # type: ignore[arg-type]
    if word := words.find(value):
        return word
    cause = Text(
        "{name} is {value}; it must be one of {words}, or a number from {least:,} to {most:,}.",
        "{name} に {value} は指定できません。{words} のいずれか、または{least:,}～{most:,}の数値を指定してください。",
    ).format(name=name, value=quoted(value), words=words.listing, least=least, most=most)
    raise InputError.of(cause + suggestion(value, words), subject=name)


def _projection(value: object) -> str:
    return PROJECTIONS.parse(f"{value:g}" if isinstance(value, int | float) else value)


def _table(value: object, info: ValidationInfo) -> OwnTable:
    return STAGES[str(info.field_name).removesuffix("_table")].accept(value)


Level = Annotated[str | float, BeforeValidator(_word_or_number)]
StageTable = Annotated[OwnTable, BeforeValidator(_table)]


class Scenario(Settings):
    """The settings of a national projection. A setting left as None is that of the preset named by `base`."""

    base: Annotated[str, one_of(SCENARIO_PRESETS)] = setting(
        "2024-past30", Text("Preset to start from", "基準シナリオ")
    )

    population_projection: Annotated[str, BeforeValidator(_projection)] | None = setting(
        None, Text("Population projection", "将来推計人口")
    )
    fertility: Level = setting("medium", Text("Fertility", "出生"))
    mortality: Level = setting("medium", Text("Mortality", "死亡"))
    migration: Level = setting("medium", Text("Net migration", "入国超過"))
    labour: Level | None = setting(None, Text("Labour participation", "労働参加"))
    payment_rate: Number | None = setting(None, Text("National Pension payment rate", "国民年金納付率"), ge=0.3, le=1)

    cpi: Rate | None = setting(None, Text("Long-run price growth", "物価上昇率"), ge=-0.05, le=0.15)
    real_wage: Rate | None = setting(None, Text("Long-run real wage growth", "実質賃金上昇率"), ge=-0.05, le=0.09)
    real_yield: Rate | None = setting(None, Text("Long-run yield over prices", "実質運用利回り"), ge=-0.05, le=0.15)
    long_run_from: Whole | None = setting(None, Text("First year of the long-run rates", "長期前提の開始年度"))
    economic_path: Annotated[str, one_of(PATHS)] = setting("steady", Text("Business cycle", "経済変動"))

    nominal_floor: bool = setting(True, Text("Nominal floor", "名目下限"))
    carry_over: bool | None = setting(None, Text("Carry-over", "キャリーオーバー"))
    aligned_slide: bool = setting(False, Text("Aligned slide periods", "調整期間の一致"))
    slide_end_year: Number | None = setting(None, Text("Year in which the slide is stopped", "調整終了年度"))
    replacement_floor: Number | None = setting(
        None, Text("Replacement rate at which the slide is stopped", "所得代替率の下限"), gt=0, lt=1
    )
    reserve_ratio: Number = setting(1.0, Text("Reserve ratio at the horizon", "目標積立度合"), ge=0, le=20)

    reform_year: Whole | None = setting(None, Text("First year of the reforms", "改正の施行年度"))
    premium_rate: Rate | None = setting(None, Text("Final premium rate", "保険料率"), ge=0.05)
    national_premium: Number | None = setting(
        None, Text("National Pension premium (yen a month, FY2004 terms)", "国民年金保険料"), ge=1000, le=100_000
    )
    subsidy_share: Number | None = setting(None, Text("State's share of the basic pension", "国庫負担割合"), ge=0, le=1)
    pension_age: Number = setting(float(STATUTORY_AGE), Text("Pension age", "支給開始年齢"), ge=60, le=80)
    pension_age_from: Whole = setting(2031, Text("First year of the new pension age", "引上げ開始年度"))
    pension_age_pace: Whole = setting(2, Text("Years for each one-year rise", "1歳の引上げに要する年数"), ge=2, le=20)
    later_work: Number = setting(0.05, Text("Rise in work up to the new pension age", "高齢者就労の増加率"), ge=0, le=1)
    basic_years: Whole = setting(
        STATUTORY_YEARS,
        Text("Contribution years of the basic pension", "基礎年金の拠出期間"),
        ge=STATUTORY_YEARS,
        le=45,
    )
    wider_coverage: Number | None = setting(
        None, Text("Persons newly covered as employees", "適用拡大の対象者数"), ge=0, le=8_600_000
    )
    pay_cap: Number | None = setting(
        None, Text("Cap on pay (yen a month)", "標準報酬月額の上限"), ge=200_000, le=10_000_000
    )
    earnings_test: bool = setting(True, Text("Earnings test from age 65", "在職老齢年金"))
    earnings_test_threshold: Number | None = setting(
        None, Text("Threshold of the earnings test (yen a month)", "支給停止基準額"), ge=280_000, le=10_000_000
    )
    act_2025: bool = setting(False, Text("The 2025 act", "2025年改正法"))
    benefit_formula: Annotated[str, one_of(BENEFIT_FORMULAS)] = setting(
        "proportional", Text("Benefit formula", "給付算定方式")
    )
    clawback_rate: Number = setting(0.0, Text("Clawback rate", "クローバック率"), ge=0, le=1)
    clawback_threshold: Number = setting(
        404_000.0, Text("Income at which the clawback starts (yen a month)", "クローバック基準額"), ge=0, le=10_000_000
    )

    population_table: StageTable | None = setting(None, Text("Own population table", "人口の表"))
    insured_table: StageTable | None = setting(None, Text("Own table of insured persons", "被保険者の表"))
    pay_table: StageTable | None = setting(None, Text("Own pay table", "報酬の表"))
    rights_table: StageTable | None = setting(None, Text("Own table of accrued rights", "受給権の表"))
    benefits_table: StageTable | None = setting(None, Text("Own benefit table", "給付の表"))
    economy_table: StageTable | None = setting(None, Text("Own economic assumptions", "経済前提の表"))

    @property
    def valuation(self) -> str:
        """The valuation whose basis the preset belongs to: 2024 or 2004."""
        return self.base.partition("-")[0]

    @property
    def law(self) -> ValuationLaw:
        return law_of(self.valuation)

    @property
    def preset(self) -> PresetCase:
        return self.law.presets[self.base]

    @property
    def enacted_2025(self) -> Act2025 | None:
        """The provisions of the 2025 act, if the scenario applies it."""
        return self.law.act_2025 if self.act_2025 else None

    @property
    def projection(self) -> str:
        """The year of the official population projection."""
        return self.population_projection or self.law.population

    @property
    def population(self) -> Population:
        """The projection on this scenario's assumptions, before any `population_table`."""
        return project_population(self.projection, self.fertility, self.mortality, self.migration)

    @property
    def first_reform_year(self) -> int:
        return self.reform_year or self.law.reform_year

    @property
    def final_national_premium(self) -> float:
        """The final National Pension premium, in yen a month in FY2004 terms.

        Unless it is set, it moves in proportion to the employees' final rate.
        """
        law = self.law.premiums
        return self.national_premium or law.statutory_national * (self.premium_rate or law.rate) / law.rate

    @property
    def changes(self) -> dict[str, object]:
        """The settings that differ from their defaults, as plain values. A table is only described."""
        values = {key: getattr(self, key) for key in type(self).model_fields if key != "base"}
        changed = {key: value for key, value in values.items() if value != type(self).model_fields[key].default}
        return {key: repr(value) if isinstance(value, OwnTable) else value for key, value in changed.items()}

    @model_validator(mode="after")
    def _fits_its_valuation(self) -> Self:
        rules = self.law.slide
        for key in ("long_run_from", "reform_year", "pension_age_from", "slide_end_year"):
            if (year := getattr(self, key)) is not None:
                # A slide that ends in the base year is no slide at all.
                earliest = rules.base_year if key == "slide_end_year" else rules.base_year + 1
                checks.between(key, year, earliest, rules.horizon)
        for key in ("wider_coverage", "clawback_threshold"):
            value = getattr(self, key) or 0
            whole_units = Text("in persons or yen, not in thousands or millions", "万単位ではなく人または円単位の値")
            checks.require(key, value, value == 0 or value >= 10_000, whole_units)
        if self.valuation == "2004" and self.act_2025:
            raise InputError(
                "act_2025 amends the law of 2024; it cannot be applied to a 2004 preset.",
                "act_2025 は2024年の制度に対する改正です。2004年のシナリオには適用できません。",
            )
        return self


def as_scenario(scenario: "Scenario | str | Mapping[str, object]", /, **settings: object) -> Scenario:
    """A Scenario from a preset's name, a mapping of settings or another Scenario, with `settings` changed."""
    if isinstance(scenario, str):
        scenario = Scenario.of({"base": scenario})
    elif isinstance(scenario, Mapping):
        scenario = Scenario.of(scenario)
    elif not isinstance(scenario, Scenario):
        names = SCENARIO_PRESETS.listing
        raise InputError(
            f"scenario is {quoted(scenario)}; it must be a preset's name ({names.en}) or settings.",
            f"scenario が {quoted(scenario)} です。シナリオ名（{names.ja}）または設定を指定してください。",
            subject="scenario",
        )
    return scenario.replace(**settings) if settings else scenario
