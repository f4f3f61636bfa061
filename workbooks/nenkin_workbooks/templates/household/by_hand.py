"""The first earner's own pension in plain formulas: today's law at today's wage level, with no add-in."""

from nenkin.language import Text
from nenkin.national.household.law import HOUSEHOLD_LAW, grade_pay
from nenkin.national.model.valuation_law import law_of
from nenkin_workbooks.layout import (
    GENERAL,
    PLAIN,
    WHOLE,
    Between,
    Calc,
    Data,
    Figure,
    Figures,
    Input,
    Inputs,
    Sheet,
    Table,
    decimals,
    percent,
)
from nenkin_workbooks.templates.household.career import AGE, YEN, YEN_A_MONTH, YEN_A_YEAR

_GRADES = range(1, 33)
_AMOUNT = Between(0, 100_000_000)
# SUMIF would add up two rows of one age, and take text for 0.
_CAREER_CHECK = (
    "=IF(AND(COUNT([career.age])>0,COUNT([career.age..bonus])=COUNTA([career.age..bonus]),"
    'SUMPRODUCT(--(([career.age]="")<>([career.pay]="")))=0,'
    'SUMPRODUCT(COUNTIF([career.age],[career.age])*([career.age]<>""))=COUNT([career.age])),"OK",NA())'
)


def sheets() -> list[Sheet]:
    return [_calculation(), _grades()]


def _calculation() -> Sheet:
    leaves = 'IF(household_retirement_age="",MAX(60,MAX([career.age:all])+1),household_retirement_age)'
    columns = [
        Data("at_age", AGE, range(15, 70), PLAIN),
        Calc(
            "step",
            Text("Row of the career", "職歴の行"),
            f'=IF(AND(career_check="OK",[at_age]<{leaves}),COUNTIF([career.age:all],"<="&[at_age]),0)',
        ),
        Calc(
            "pay",
            Text("Monthly pay", "月収"),
            "=IF([step]>0,SUMIF([career.age:all],SMALL([career.age:all],[step]),[career.pay:all]),0)",
            unit=YEN,
        ),
        Calc(
            "bonus",
            Text("Bonuses", "年間賞与"),
            "=IF([step]>0,SUMIF([career.age:all],SMALL([career.age:all],[step]),[career.bonus:all]),0)",
            unit=YEN,
        ),
        Calc(
            "standard",
            Text("Standard remuneration", "標準報酬月額"),
            "=IF([pay]>0,LOOKUP([pay],[grades.lowest:all],[grades.amount:all]),0)",
            unit=YEN,
        ),
        Calc(
            "counted",
            Text("Pay that counts", "年間の標準報酬額"),
            "=IF([pay]>0,12*[standard]+MIN([bonus],2*bonus_cap),0)",
            unit=YEN,
            total=True,
        ),
        Calc(
            "insured",
            Text("Years insured", "納付年数"),
            "=IF(OR([pay]>0,AND([at_age]>=20,[at_age]<60,household_pays_national)),1,0)",
            PLAIN,
            total=True,
        ),
        Calc(
            "premium",
            Text("Premiums", "保険料"),
            "=IF([pay]>0,premium_now*[counted],[insured]*12*national_now)",
            unit=YEN,
            total=True,
        ),
        Calc(
            "earned",
            Text("Pension earned", "年金の増加額"),
            "=accrual*revaluation*[counted]",
            unit=YEN_A_YEAR,
            total=True,
        ),
    ]
    figures = [
        Figure(
            "career_check",
            Text("Check of the career", "職歴の確認"),
            _CAREER_CHECK,
            GENERAL,
            note=Text("Numbers only; each age once, with its pay", "数値のみ。年齢は重複なく、各行に月収が必要"),
        ),
        Figure(
            "plain_pension",
            Text("Pension from 65, before any further slide", "65歳からの年金月額（今後の調整前）"),
            "=(full_basic*MIN([plain.insured:total],40)/40+[plain.earned:total])/12",
            unit=YEN_A_MONTH,
        ),
        Figure(
            "plain_premiums",
            Text("Lifetime premiums, both halves", "生涯の保険料（労使合計）"),
            "=[plain.premium:total]",
            unit=YEN,
        ),
        Figure(
            "plain_years",
            Text("Years to get them back", "保険料の回収に要する年数"),
            "=plain_premiums/plain_pension/12",
            decimals(1),
            unit=Text("years", "年"),
        ),
    ]
    return Sheet(
        Text("By hand", "手計算"),
        Text("The first earner's own pension, in plain formulas", "本人の年金額（通常の数式による計算）"),
        [Inputs(_law()), Figures(figures), Table("plain", columns)],
        subtitle=Text(
            "The law and levels of FY2024 throughout. Of the first sheet, only the career, the retirement age and "
            "the payment of National Pension premiums count here.",
            "全期間に2024年度の制度と水準を当てはめた計算です。"
            "「職歴」シートのうち、報酬・退職年齢・国民年金保険料の納付だけを反映します。",
        ),
    )


def _law() -> list[Input]:
    law = law_of("2024")
    model, accrual = law.model_household, law.benefits.accrual_rate
    as_in_the_model = Text("As in the valuation's model pension", "財政検証のモデル年金と同じ水準")
    revaluation = round(model.proportional / (model.gross_wage * accrual * 40), 3)
    national = law.premiums.national[2024]
    bonus_cap = HOUSEHOLD_LAW.remuneration.bonus_cap
    return [
        Input(
            "premium_now",
            Text("Premium rate", "厚生年金の保険料率"),
            law.premiums.rate,
            percent(1),
            Between(0, 0.5),
        ),
        Input(
            "national_now",
            Text("National Pension premium", "国民年金保険料"),
            national,
            WHOLE,
            _AMOUNT,
            unit=YEN_A_MONTH,
        ),
        Input(
            "bonus_cap",
            Text("Cap on each of two bonuses", "標準賞与額の上限（年2回）"),
            bonus_cap,
            WHOLE,
            _AMOUNT,
            unit=YEN,
        ),
        Input("accrual", Text("Accrual rate", "給付乗率"), accrual, decimals(6), Between(0, 0.02)),
        Input(
            "revaluation",
            Text("Revaluation", "再評価率"),
            revaluation,
            decimals(3),
            Between(0, 2),
            note=as_in_the_model,
        ),
        Input(
            "full_basic",
            Text("Full basic pension", "基礎年金の満額"),
            model.basic * 6,
            WHOLE,
            _AMOUNT,
            unit=YEN_A_YEAR,
            note=as_in_the_model,
        ),
    ]


def _grades() -> Sheet:
    columns = [
        Data("grade", Text("Grade", "等級"), _GRADES, PLAIN),
        Data(
            "amount",
            Text("Standard remuneration", "標準報酬月額"),
            [grade_pay(grade) for grade in _GRADES],
            WHOLE,
            unit=YEN,
        ),
        Calc("lowest", Text("From monthly pay of", "報酬月額の下限"), "=([amount-1]+[amount])/2", first="=0", unit=YEN),
    ]
    return Sheet(Text("Grades", "等級表"), Text("Grades of pay", "標準報酬月額の等級表"), [Table("grades", columns)])
