"""What a household pays and gets over its life: the sub-model of Yamamoto and Noguchi's paper, on any scenario."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from nenkin import checks
from nenkin.checks import Floats, Numbers
from nenkin.errors import InputError, NoAnswerError
from nenkin.language import Text
from nenkin.life.built_in import TABLES, life_table
from nenkin.life.sexes import SEXES
from nenkin.life.tables import LifeTable
from nenkin.national.formulas.statute import (
    COMPULSORY_FROM_AGE,
    STATUTE,
    STATUTORY_AGE,
)
from nenkin.national.household.conditions import LIFETIME_YEARS, scheme_of
from nenkin.national.household.household_options import HOUSEHOLD_ITEMS
from nenkin.national.household.household_settings import Household, as_household
from nenkin.national.household.law import FIRST_BIRTH_YEAR, HOUSEHOLD_LAW, LAST_BIRTH_YEAR, monthly_yen
from nenkin.national.household.member import ADULT_AGES, MONTHS_A_YEAR, Member, Work, part_between
from nenkin.national.household.pay import PayHistory
from nenkin.national.model import timetables
from nenkin.national.model.cohorts import of_spouse
from nenkin.national.model.scenario import Scenario, as_scenario
from nenkin.results import Column, ResultTable

ScenarioLike = Scenario | str | Mapping[str, object]
HouseholdLike = Household | str | Mapping[str, object]

SURVIVES_TO = STATUTORY_AGE - HOUSEHOLD_LAW.claiming.most_years_early
"""Everyone is taken to reach this age: pensions for disability and early death are left out, and so are those lives."""
HIGHEST_PAY = 2_000_000
"""Yen a month. More is far likelier to be a year's pay, and would earn no more pension."""
_SURVIVOR_SHARE = STATUTE.disability_and_survivors.survivor_share


class Lifetime:
    """One household on one scenario. `lifetime[item]` is any of HOUSEHOLD_ITEMS, and `flows()` shows each year.

    `pay` is yen a month at the base year's wage level, or a PayHistory. `table` and `other_table` replace the
    scenario's mortality for the first earner and the spouse.
    """

    def __init__(
        self,
        scenario: ScenarioLike,
        birth_year: float,
        pay: Numbers | PayHistory,
        household: HouseholdLike = "single",
        table: LifeTable | str | None = None,
        other_table: LifeTable | str | None = None,
    ) -> None:
        self._scheme, self._household = scheme_of(as_scenario(scenario)), as_household(household)
        self._born = int(checks.whole("birth_year", birth_year, FIRST_BIRTH_YEAR, LAST_BIRTH_YEAR))
        self._years = self._born + ADULT_AGES
        self._places = self._years - LIFETIME_YEARS[0]
        works = self._works(pay)
        sexes = sorted(SEXES, key=lambda sex: sex != self._household.sex)
        supporting = [work.employed * part_between(0, STATUTORY_AGE) for work in works]
        self._members = [
            Member(self._scheme, self._household, self._born, sex, work, sum(supporting) - own)
            for sex, work, own in zip(sexes, works, supporting, strict=False)
        ]
        tables = (table, other_table)[: len(works)]
        self._alive = np.array([self._survival(sex, own) for sex, own in zip(sexes, tables, strict=False)])

    def __getitem__(self, item: str) -> float:
        item = HOUSEHOLD_ITEMS.parse(item)
        if item in ("return", "return_over_wages"):
            return self._return(self._scheme.wages[self._places] if item == "return_over_wages" else 1.0)
        if item in ("premiums", "benefits", "net_benefits", "ratio"):
            return self._lifetime_value(item)
        return self._first_pension(item)

    def flows(self) -> ResultTable:
        """By age, in nominal yen a year: the amounts due if all are alive, then those expected."""
        members, expected_benefits = self._members, self._benefits
        columns = {
            "pay": (Text("Pay", "年収"), self._pay * self._scheme.wages[self._places]),
            "premiums": (Text("Premiums", "保険料"), np.sum([m.premiums for m in members], axis=0)),
            "basic": (Text("Basic pension", "基礎年金"), np.sum([m.basic for m in members], axis=0)),
            "proportional": (
                Text("Earnings-related pension", "報酬比例年金"),
                np.sum([m.proportional for m in members], axis=0),
            ),
            "alive": (Text("Persons alive", "生存人数"), self._alive.sum(axis=0)),
            "expected_premiums": (Text("Expected premiums", "保険料の期待値"), self._premiums),
            "expected_benefits": (Text("Expected benefits", "給付の期待値"), expected_benefits),
            "discount": (Text("Discount factor", "割引係数"), self._discount),
            "net_value": (
                Text("Benefits less premiums so far, discounted", "累計純受給額"),
                np.cumsum((expected_benefits - self._premiums) * self._discount),
            ),
        }
        return ResultTable(
            Column("age", Text("Age", "年齢"), ADULT_AGES),
            Column("year", Text("Fiscal year", "年度"), self._years),
            *(Column(key, label, values) for key, (label, values) in columns.items()),
        )

    def _works(self, pay: Numbers | PayHistory) -> list[Work]:
        """The working life of each member, the first earner first."""
        household = self._household
        if household.spouse_pay is not None and household.type != "two_earners":
            raise InputError(
                f"spouse_pay is for two_earners, but the household is {household.type}.",
                "spouse_pay（配偶者の月収）は、世帯類型が共働きの場合にだけ指定できます。",
            )
        if household.type == "single":
            return [self._work(pay)]
        if household.type == "one_earner":
            return [self._work(pay), self._work(0.0)]
        return [self._work(pay), self._work(pay if household.spouse_pay is None else household.spouse_pay)]

    def _work(self, pay: Numbers | PayHistory) -> Work:
        """One member's pay and employment by age.

        Without a retirement age, work lasts as long as contributions to the basic pension do, or as the history.
        """
        household, scenario = self._household, self._scheme.scenario
        is_history = isinstance(pay, PayHistory)
        if not isinstance(pay, PayHistory):
            pay = PayHistory.of("age", household.entry_age, checks.single("pay", monthly_yen("pay", pay)))
        ages = (pay.steps - (self._born if pay.by == "year" else 0)).astype(np.int64)
        checks.require(
            "year", pay.steps, (ages >= ADULT_AGES[0]) & (ages < 80), Text("at an age from 15 to 79", "15～79歳の年度")
        )
        usual = COMPULSORY_FROM_AGE + float(timetables.contribution_years(scenario, self._born))
        end = household.retirement_age or (max(usual, ages[-1] + 1.0) if is_history else usual)
        checks.require(
            "retirement_age", end, end > ages[0], Text("later than the start of work", "就職年齢より後の年齢")
        )
        level = self._scheme.wages[self._places[ages - ADULT_AGES[0]]] if pay.by == "year" else 1.0
        _require_monthly(pay.pay, pay.pay / level, max(HIGHEST_PAY, scenario.pay_cap or 0))
        bonus = pay.pay * household.bonus_months if pay.bonus is None else pay.bonus
        step = np.searchsorted(ages, ADULT_AGES, side="right")
        monthly, yearly = (np.append(0, amounts / level)[step] for amounts in (pay.pay, bonus))
        return Work(monthly, yearly, part_between(ages[0], end) * (monthly > 0))

    def _survival(self, sex: str, table: LifeTable | str | None) -> Floats:
        """The expected part of each year of age that is lived."""
        if table is None and (lifespan := self._household.fixed_lifespan(sex)):
            return part_between(0, lifespan)
        if table is None:
            table = LifeTable.from_qx(0, self._scheme.death_rates(sex, self._born))
        elif isinstance(table, str):
            table = life_table(table, self._born if TABLES.find(table) in ("jp-male", "jp-female") else None)
        if not table.is_closed or not table.first_age <= SURVIVES_TO < table.end_age:
            raise InputError(
                f"The life table must run from age {SURVIVES_TO} or younger to the end of life.",
                f"生命表には、{SURVIVES_TO}歳以下から最終年齢までの値が必要です。",
            )
        middles = np.where(ADULT_AGES < SURVIVES_TO, SURVIVES_TO, ADULT_AGES + 0.5)
        return table.survivors(middles) / table.survivors(SURVIVES_TO)

    @cached_property
    def _pay(self) -> Floats:
        return np.asarray(sum((MONTHS_A_YEAR * m.work.pay + m.work.bonus) * m.work.employed for m in self._members))

    @cached_property
    def _premiums(self) -> Floats:
        return np.asarray((np.array([member.premiums for member in self._members]) * self._alive).sum(axis=0))

    @cached_property
    def _benefits(self) -> Floats:
        self._scheme.require_money_until(int(self._years[self._alive.any(axis=0)][-1]))
        benefits = np.array([member.basic + member.proportional for member in self._members]) * self._alive
        if len(self._members) == 2 and self._household.survivor_pension:
            # 遺族厚生年金 tops the survivor's own pension up to 3/4 of the other's, or to half of both together.
            own = np.array([member.earned for member in self._members])
            other = of_spouse(own)
            top_up = np.maximum(np.maximum(_SURVIVOR_SHARE * other, (own + other) / 2) - own, 0)
            benefits += top_up * self._alive * (1 - of_spouse(self._alive))
        return np.asarray(benefits.sum(axis=0))

    @cached_property
    def _discount(self) -> Floats:
        """Discount factors to the base year: by wages, as the ministry and the paper do, unless a rate is set."""
        if (interest := self._household.interest) is None:
            return np.asarray(1 / self._scheme.wages[self._places])
        return np.asarray((1 + interest) ** (self._scheme.base_year - self._years.astype(np.float64)))

    def _first_pension(self, item: str) -> float:
        """A monthly pension, or the replacement rate, in the first full year of pensions without work."""
        working = ADULT_AGES[np.any([member.work.employed for member in self._members], axis=0)]
        age = max(int(np.ceil(self._members[0].claim_age)), working.max(initial=0) + 1)
        row, place = age - ADULT_AGES[0], self._born + age - LIFETIME_YEARS[0]
        self._scheme.require_money_until(self._born + age)
        basic = sum(member.basic[row] for member in self._members)
        proportional = sum(member.proportional[row] for member in self._members)
        nominal = float({"basic": basic, "proportional": proportional}.get(item, basic + proportional)) / MONTHS_A_YEAR
        if item != "replacement_rate":
            return nominal if item == "nominal_pension" else nominal / float(self._scheme.prices[place])
        if not self._pay.any():
            raise NoAnswerError("Without pay there is no replacement rate.", "報酬がないため、所得代替率はありません。")
        years_worked = np.max([member.work.employed for member in self._members], axis=0).sum()
        net_pay = (
            self._pay.sum() / years_worked / MONTHS_A_YEAR * self._scheme.wages[place] * self._scheme.net_share[place]
        )
        return float(nominal / net_pay)

    def _lifetime_value(self, item: str) -> float:
        premiums = float(self._premiums @ self._discount)
        if item == "premiums":
            return premiums
        benefits = float(self._benefits @ self._discount)
        if item == "benefits":
            return benefits
        if item == "net_benefits":
            return benefits - premiums
        if not premiums:
            raise NoAnswerError(
                "No premiums are paid, so there is no ratio.", "保険料の負担がないため、倍率はありません。"
            )
        return benefits / premiums

    def _return(self, index: Floats | float) -> float:
        """The internal rate of return (内部収益率) of the expected flows, over the growth of `index`."""
        from scipy.optimize import brentq

        flows = (self._benefits - self._premiums) / index

        def value(rate: float) -> float:
            return float(flows @ (1 + rate) ** (SURVIVES_TO - ADULT_AGES.astype(np.float64)))

        if not value(-0.5) > 0 > value(1.0):
            raise NoAnswerError(
                "There is no rate of return: it needs premiums first and benefits later.",
                "保険料の負担とその後の給付の両方がないため、内部収益率はありません。",
            )
        return float(brentq(value, -0.5, 1.0, xtol=1e-12))


def _require_monthly(given: Floats, at_base_level: Floats, highest: float) -> None:
    allowed = Text(
        f"yen a month, not a year, and at most {highest:,.0f} at the base year's wage level",
        f"年収ではなく月収（基準年度の賃金水準で{highest:,.0f}円以下）",
    )
    checks.require("pay", given, at_base_level <= highest, allowed)
