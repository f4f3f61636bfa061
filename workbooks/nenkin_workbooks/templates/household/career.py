"""The inputs: a household, its career and the scenario that it lives in."""

from nenkin.language import Text
from nenkin.life.sexes import SEXES
from nenkin.national.household.household_options import HOUSEHOLD_TYPES, LIFESPANS
from nenkin.national.household.household_settings import Household
from nenkin.national.household.law import FIRST_BIRTH_YEAR, LAST_BIRTH_YEAR
from nenkin.national.household.lifetime import HIGHEST_PAY
from nenkin.national.household.pay import PayHistory
from nenkin_workbooks.layout import GENERAL, PLAIN, WHOLE, Between, Data, Input, Inputs, Sheet, Table, percent
from nenkin_workbooks.reports.scenario_inputs import scenario_input, setting_rule

BIRTH_YEAR = 1990
HOUSEHOLD = {"type": "one_earner"}
SCENARIO = "2024-past30"
# A synthetic career.
AGES = [22, 25, 30, 35, 40, 45, 50, 55]
PAYS = [230_000, 270_000, 320_000, 360_000, 400_000, 430_000, 450_000, 430_000]
BONUSES = [400_000, 700_000, 900_000, 1_100_000, 1_200_000, 1_300_000, 1_400_000, 1_300_000]
HISTORY = PayHistory.of("age", AGES, PAYS, BONUSES)
YEN, YEN_A_MONTH, YEN_A_YEAR = Text("yen", "円"), Text("yen a month", "円／月"), Text("yen a year", "円／年")
AGE = Text("Age", "年齢")

_SPARE_ROWS = [None] * 4
_CHOICES = {"type": HOUSEHOLD_TYPES, "sex": SEXES, "lifespan": LIFESPANS}
_FORMATS = {"spouse_pay": WHOLE, "other_income": WHOLE, "interest": percent(2)}
_NOTES = {
    "type": Text("A spouse is of the same age", "配偶者は同い年"),
    "retirement_age": Text("Blank: 60 under today's law", "空欄なら拠出期間の終了時（現行は60歳）"),
    "claim_age": Text("Blank: the pension age", "空欄なら支給開始年齢"),
    "spouse_pay": Text("Two earners. Blank: the same", "共働きのみ。空欄なら本人と同じ"),
    "other_income": Text("Counts only for a clawback", "クローバックの判定にのみ使用"),
    "pays_national": Text("For the years out of employment", "厚生年金に加入していない期間"),
    "male_lifespan": Text("If the length of life is fixed", "寿命が「固定」の場合"),
    "interest": Text("Blank: wage growth", "空欄なら賃金上昇率"),
}
_IN_THE_CAREER = ("entry_age", "bonus_months", "grades")
_SCENARIO_KEYS = (
    *("base", "fertility", "mortality", "pension_age", "basic_years", "aligned_slide"),
    *("pay_cap", "benefit_formula", "clawback_rate", "act_2025"),
)


def sheet() -> Sheet:
    born = Input(
        "birth_year",
        Text("Year of birth", "生年度"),
        BIRTH_YEAR,
        PLAIN,
        Between(FIRST_BIRTH_YEAR, LAST_BIRTH_YEAR, whole=True),
        note=Text("From 2 April to 1 April", "4月2日～翌年4月1日"),
    )
    career = [
        Data(
            "age",
            Text("From age", "年齢"),
            AGES + _SPARE_ROWS,
            PLAIN,
            editable=True,
            allowed=Between(15, 79, whole=True),
            width=14,
        ),
        Data(
            "pay",
            Text("Monthly pay", "月収"),
            PAYS + _SPARE_ROWS,
            WHOLE,
            unit=YEN,
            editable=True,
            allowed=Between(0, HIGHEST_PAY),
            width=14,
        ),
        Data(
            "bonus",
            Text("Bonuses", "年間賞与"),
            BONUSES + _SPARE_ROWS,
            WHOLE,
            unit=YEN_A_YEAR,
            editable=True,
            allowed=Between(0, 100_000_000),
            width=14,
        ),
    ]
    return Sheet(
        Text("Career", "職歴"),
        Text("The career, the household and the scenario", "職歴・世帯・シナリオの入力"),
        [
            Inputs([born]),
            Table("career", career, Text("Pay from each age until the next", "各年齢から次の行までの報酬")),
            Inputs(
                [_household_input(key) for key in Household.model_fields if key not in _IN_THE_CAREER],
                Text("Household", "世帯"),
                name="household",
            ),
            Inputs([scenario_input(key) for key in _SCENARIO_KEYS], Text("Scenario", "シナリオ"), name="scenario"),
        ],
        subtitle=Text(
            "The career is an example. Amounts are at today's wage level. Pay of 0 is time out of employment.",
            "職歴は架空の例です。金額は現在の賃金水準で入力します。厚生年金に加入しない期間は月収を0とします。",
        ),
    )


def _household_input(key: str) -> Input:
    value = HOUSEHOLD.get(key, Household.model_fields[key].default)
    rule = Between(0, 100_000_000) if _FORMATS.get(key) == WHOLE else setting_rule(Household, key, _CHOICES.get(key))
    return Input(
        f"household_{key}", Household.label(key), value, _FORMATS.get(key, GENERAL), rule, note=_NOTES.get(key), key=key
    )
