"""Who is in a household, and how their careers and lives run."""

from collections.abc import Mapping
from typing import Annotated

from pydantic import AfterValidator

from nenkin.language import Text
from nenkin.life.sexes import SEXES
from nenkin.national.household.household_options import HOUSEHOLD_TYPES, LIFESPANS
from nenkin.national.household.law import monthly_yen
from nenkin.settings import Number, Rate, Settings, Whole, one_of, setting

SpousePay = Annotated[Number, AfterValidator(lambda pay: float(monthly_yen("spouse_pay", pay)))]


class Household(Settings):
    """The settings of a household.

    A spouse is of the same age and the other sex. Amounts are at the wage level of the scenario's base year.
    """

    type: Annotated[str, one_of(HOUSEHOLD_TYPES)] = setting("single", Text("Household", "世帯類型"))
    sex: Annotated[str, one_of(SEXES)] = setting("male", Text("Sex of the first earner", "本人の性別"))
    entry_age: Whole = setting(20, Text("Age at starting work", "就職年齢"), ge=15, le=69)
    retirement_age: Number | None = setting(None, Text("Age at leaving work", "退職年齢"), ge=16, le=80)
    claim_age: Number | None = setting(None, Text("Age at claiming", "受給開始年齢"), ge=55, le=90)
    bonus_months: Number = setting(0.0, Text("Bonuses a year, in months' pay", "年間の賞与（月数）"), ge=0, le=24)
    spouse_pay: SpousePay | None = setting(None, Text("Second earner's monthly pay", "配偶者の月収"))
    other_income: Number = setting(0.0, Text("Other monthly income in old age", "老後のその他の所得（月額）"), ge=0)
    pays_national: bool = setting(True, Text("Pays National Pension premiums when due", "国民年金保険料の納付"))

    lifespan: Annotated[str, one_of(LIFESPANS)] = setting("life_table", Text("Length of life", "寿命"))
    male_lifespan: Number = setting(79.0, Text("Fixed life span of men", "男性の寿命"), gt=60, le=114)
    female_lifespan: Number = setting(85.0, Text("Fixed life span of women", "女性の寿命"), gt=60, le=114)
    survivor_pension: bool = setting(True, Text("Count the survivor's pension", "遺族厚生年金を含める"))
    employer_share: bool = setting(True, Text("Count the employer's half", "事業主負担を含める"))
    grades: bool = setting(True, Text("Round pay to its grade", "標準報酬等級の適用"))
    interest: Rate | None = setting(None, Text("Discount rate", "割引率"), ge=-0.05, le=0.2)

    def fixed_lifespan(self, sex: str) -> float | None:
        """The age to which one of this sex lives, or None where a life table applies.

        A life span that is given is used, unless `lifespan` says otherwise.
        """
        given = self.model_fields_set
        is_fixed = self.lifespan == "fixed" if "lifespan" in given else f"{sex}_lifespan" in given
        if not is_fixed:
            return None
        return self.male_lifespan if sex == "male" else self.female_lifespan


def as_household(household: Household | str | Mapping[str, object]) -> Household:
    """A Household from the word for its type, or from its settings."""
    if isinstance(household, Household):
        return household
    return Household.of(household if isinstance(household, Mapping) else {"type": household})
