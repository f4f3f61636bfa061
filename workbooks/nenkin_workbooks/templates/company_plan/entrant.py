"""The entry age rate in plain formulas."""

from nenkin.language import Text
from nenkin.life.built_in import life_table
from nenkin.life.survival import AGE
from nenkin.plan.items import ITEM_LABELS
from nenkin_workbooks.layout import (
    PLAIN,
    Between,
    Calc,
    Data,
    Figure,
    Figures,
    Sheet,
    Table,
    decimals,
    percent,
)
from nenkin_workbooks.reports.plan_basis import COLUMN_LABELS, SERVICE
from nenkin_workbooks.templates.company_plan.inputs import AGES


def entrant_sheet() -> Sheet:
    """The entry age method by hand, so that the functions can be audited without the add-in."""
    multiple = "(INDEX([multiples.{0}],[service]+1)+INDEX([multiples.{0}],[service]+2))/2"
    serving = "=IF(AND([age]>=entry_age,[age]<retirement_age),{},0)"
    pension = "take_up*({0}>=pension_service)"
    drawn = f"(1-{pension}+{pension}*annuity_ratio*((1+deferral_rate)/(1+interest))^({{1}}))"
    rates, values = Text("Exit rates", "脱退率"), Text("Present values", "現価")
    columns: list[Data | Calc] = [
        Data("age", AGE, AGES, PLAIN),
        Calc("service", SERVICE, serving.format("[age]-entry_age"), PLAIN),
        Calc("withdrawal", COLUMN_LABELS["withdrawal"], serving.format("[rates.male]"), percent(2), group=rates),
        Data(
            "qx",
            COLUMN_LABELS["death"],
            life_table("jp-male").qx[AGES.start : AGES.stop],
            percent(3),
            group=rates,
            editable=True,
            allowed=Between(0, 1),
        ),
        Calc(
            "active",
            Text("In service", "残存率"),
            serving.format("IF([age]=entry_age,1,[active-1]*(1-[withdrawal-1]-[qx-1]))"),
            decimals(5),
            first="=IF([age]=entry_age,1,0)",
        ),
        Calc(
            "pay",
            Text("Pay", "給与"),
            serving.format(
                "[rates.index]/LOOKUP(entry_age,[rates.age:all],[rates.index:all])*(1+salary_growth)^[service]"
            ),
            decimals(4),
        ),
        Calc(
            "pay_pv",
            Text("Pay", "給与"),
            "=[active]*[pay]/(1+interest)^[service]",
            decimals(5),
            group=values,
            total=True,
        ),
        Calc(
            "withdrawal_pv",
            COLUMN_LABELS["withdrawal"],
            f"=[pay_pv]/12*[withdrawal]*([service]+0.5>=vesting)*{multiple.format('withdrawal:all')}"
            f"*{drawn.format('[service]+0.5', 'retirement_age-[age]-0.5')}/(1+interest)^0.5",
            decimals(5),
            group=values,
            total=True,
        ),
        Calc(
            "death_pv",
            COLUMN_LABELS["death"],
            f"=[pay_pv]/12*[qx]*{multiple.format('death:all')}/(1+interest)^0.5",
            decimals(5),
            group=values,
            total=True,
        ),
        Calc(
            "retirement_pv",
            COLUMN_LABELS["retirement"],
            "=([age]+1=retirement_age)*[pay_pv]/12*(1-[withdrawal]-[qx])*INDEX([multiples.retirement:all],[service]+2)"
            f"*(1+{pension.format('[service]+1')}*(annuity_ratio-1))/(1+interest)",
            decimals(5),
            group=values,
            total=True,
        ),
    ]
    annuity = "PV((1+{0})^(1/frequency)-1,term*frequency,-1/frequency,0,IF([timing=advance],1,0))"
    figures = [
        Figure(
            "annuity_ratio",
            Text("Value of a pension that 1 of lump sum buys", "一時金1を年金で受け取る場合の現価"),
            f"={annuity.format('interest')}/{annuity.format('conversion_rate')}",
            decimals(5),
        ),
        Figure(
            "entrant_benefits",
            ITEM_LABELS["benefits_pv"],
            "=[entrant.withdrawal_pv:total]+[entrant.death_pv:total]+[entrant.retirement_pv:total]",
            decimals(5),
        ),
        Figure("entrant_pay", ITEM_LABELS["pay_pv"], "=[entrant.pay_pv:total]", decimals(5)),
        Figure(
            "entrant_rate",
            Text("Entry age contribution rate for a man", "加入年齢方式の標準掛金率（男性）"),
            "=entrant_benefits/entrant_pay",
            percent(3),
            headline=True,
        ),
    ]
    note = Text(
        "A man who enters at the assumed age with yearly pay of 1. "
        "Exits are at mid-year, and the death rates are those of jp-male.",
        "予定加入年齢で加入する男性（給与年額1）の計算です。脱退は期央とし、死亡率は jp-male の値です。",
    )
    return Sheet(
        Text("By hand", "検算"),
        Text("One entrant in plain formulas", "標準掛金率の検算（Excel の数式のみ）"),
        [Figures(figures), Table("entrant", columns)],
        subtitle=note,
    )
