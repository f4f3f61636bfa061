"""The model scheme by age, its five premiums, and the dynamic model of section 10."""

import numpy as np
from numpy.typing import ArrayLike

from nenkin.financing.amortisation import TREATMENTS
from nenkin.financing.scheme_settings import SchemeSettings
from nenkin.language import Text
from nenkin.life.built_in import life_table
from nenkin.life.survival import AGE
from nenkin_workbooks.layout import (
    PLAIN,
    Between,
    Calc,
    Chart,
    Charts,
    Data,
    Figure,
    Figures,
    Input,
    Inputs,
    Notes,
    OneOf,
    Sheet,
    Table,
    decimals,
    percent,
)

ENTRY_AGE, LAST_AGE, LATEST_RETIREMENT, HORIZON = 20, 104, 70, 60
RATIO = decimals(3)
NET_OF_GROWTH = "IF(liability_growth<interest,interest-liability_growth,NA())"
_RATE = Between(-0.05, 0.2)
_PAYROLLS = Text("times payroll", "報酬総額比")


def _input(key: str, value: object, format: str, allowed: Between | OneOf, note: Text | None = None) -> Input:
    return Input(key, SchemeSettings.label(key), value, format, allowed, note=note)


INPUTS = [
    _input("interest", 0.055, percent(2), _RATE),
    _input("growth", 0.01, percent(2), _RATE),
    _input("retirement_age", 60, PLAIN, Between(ENTRY_AGE + 1, LATEST_RETIREMENT, whole=True)),
    _input("pension", 0.4, percent(0), Between(0, 2)),
    _input("fund", 2, decimals(2), Between(-100, 100), _PAYROLLS),
    _input("salary_growth", 0.04, percent(2), _RATE),
    _input("pension_growth", 0.03, percent(2), _RATE),
    _input("amortisation", "growing", "General", OneOf(TREATMENTS)),
    _input(
        "amortisation_years", 20, PLAIN, Between(1, 100, whole=True), Text("For level payments", "元利均等償却の場合")
    ),
    _input(
        "liability_growth",
        0.04,
        percent(2),
        Between(-0.05, "interest"),
        Text("For growing payments; #N/A unless below interest", "修正賦課方式の場合。予定利率以上では収束せず #N/A"),
    ),
]
_LEAVERS = "SUMPRODUCT([ages.heads],[ages.active],[ages.outgo])"
_MEMBERS_PAY = "SUMPRODUCT([ages.heads],[ages.pay_value])"
PREMIUM_FORMULAS = {
    "pay_as_you_go": (Text("Pay-as-you-go", "賦課式"), "=SUMPRODUCT([ages.heads],[ages.outgo])"),
    "terminal": (
        Text("Terminal funding", "年金現価積立"),
        f"={_LEAVERS}+(1+growth)*SUMIF([ages.age],retirement_age,[ages.pensioners])",
    ),
    "entry_age": (Text("Entry age", "数理的保険料"), "=[ages.benefits_value:first]/[ages.pay_value:first]"),
    "attained_age": (Text("Attained age", "到達年齢式"), f"=entry_age_rate+liability/{_MEMBERS_PAY}"),
    "open_aggregate": (
        Text("Open aggregate", "開放型総合"),
        "=IF(growth<interest,entry_age_rate+liability*(interest-growth),NA())",
    ),
}


def sheets() -> list[Sheet]:
    return [
        Sheet(
            Text("Scheme", "制度"),
            Text("The model scheme: premiums, reserves and the fund", "モデル制度の保険料・責任準備金・積立金"),
            [Inputs(INPUTS), _premiums(), _reserves(), _charts(), _notes()],
        ),
        Sheet(
            Text("Path", "動態モデル"),
            Text("The dynamic model, equation (36) year by year", "動態モデル（(36)式の年度別計算）"),
            [_path()],
            landscape=False,
            subtitle=Text(
                "At the start of each year; the first payroll is 1.", "各年度初の値。初年度の報酬総額を1とします。"
            ),
        ),
        Sheet(Text("Basis", "計算基礎"), Text("Exits, pay and benefits", "脱退率・給与指数・給付倍率"), [_career()]),
        Sheet(Text("By age", "年齢別"), Text("The mature scheme by age", "完全成熟状態の年齢別計算"), [_ages()]),
    ]


def _premiums() -> Figures:
    figures = [
        Figure(f"{method}_rate", label, formula, percent(2), headline=method in ("terminal", "entry_age"))
        for method, (label, formula) in PREMIUM_FORMULAS.items()
    ]
    return Figures(figures, Text("The five premiums, as shares of pay", "5種類の保険料率"))


def _reserves() -> Figures:
    pensioners = "(SUM([ages.heads])-SUMPRODUCT([ages.heads],[ages.active]))"
    none = Text(f'"Not within {HORIZON} years"', f'"{HORIZON}年以内になし"')
    return Figures(
        [
            Figure(
                "members_reserve", Text("Members' reserve V", "拠出者の責任準備金 V"), "=SUM([ages.members])", RATIO
            ),
            Figure(
                "pensioners_reserve",
                Text("Pensioners' reserve a", "年金者の責任準備金 a"),
                "=SUM([ages.pensioners])",
                RATIO,
            ),
            Figure(
                "liability",
                Text("Liability U = V + a − M", "過去勤務債務 U = V + a − M"),
                "=members_reserve+pensioners_reserve-fund",
                RATIO,
                headline=True,
            ),
            Figure(
                "maturity_ratio",
                Text("Pensioners over members", "成熟係数"),
                f"={pensioners}/SUMPRODUCT([ages.heads],[ages.active])",
                percent(1),
            ),
            Figure(
                "exhaustion_year",
                Text("First year with M ≤ 0", "M ≤ 0 となるまでの年数"),
                Text.same("=IF(SUM([path.empty])>0,MATCH(1,[path.empty],0)-1,{none})").format(none=none),
                PLAIN,
                headline=True,
            ),
        ],
        Text("Reserves, as multiples of payroll", "責任準備金（報酬総額比）"),
    )


def _charts() -> Charts:
    ratios = [f"path.{key}_ratio" for key in ("fund", "members", "pensioners", "liability")]
    amounts = ["path.fund", "path.members", "path.pensioners", "path.liability"]
    return Charts(
        [
            Chart(
                Text("The four ratios to payroll", "積立比率の推移"),
                "path.year",
                ratios,
                y_title=_PAYROLLS,
                format="0.0",
            ),
            Chart(
                Text("Fund, reserves and liability", "積立金・責任準備金・過去勤務債務"),
                "path.year",
                amounts,
                y_title=Text("times the first payroll", "初年度の報酬総額比"),
                format="0",
            ),
        ]
    )


def _notes() -> Notes:
    return Notes(
        [
            Text(
                "Theorem 1: terminal funding is dearer than the entry-age premium only while interest exceeds growth.",
                "定理1：年金現価積立の保険料が数理的保険料を上回るのは、予定利率が成長率を上回る場合に限られます。",
            ),
            Text(
                "Theorem 2: the open aggregate premium is the entry-age premium and the liability's interest, less its "
                "growth. It has no value unless interest exceeds growth.",
                "定理2：開放型総合保険料は、数理的保険料に過去勤務債務の利息（成長分を除く）を加えたものです。"
                "予定利率が成長率以下では定まりません。",
            ),
        ]
    )


def _career() -> Table:
    ages = np.arange(ENTRY_AGE, LAST_AGE + 1)
    served, working = ages - ENTRY_AGE, ages < LATEST_RETIREMENT
    deaths = np.append(life_table("jp-male").qx[ages[:-1]].round(5), 1)

    def column(key: str, label: Text, values: ArrayLike, places: int, most: float) -> Data:
        cells = np.round(np.asarray(values), places).tolist()
        return Data(key, label, cells, decimals(places), editable=True, allowed=Between(0, most))

    columns = [
        Data("age", AGE, ages, PLAIN),
        column("death", Text("Death rate", "死亡率"), deaths, 5, 1),
        column("withdrawal", Text("Withdrawal rate", "退職率"), 0.06 * 0.93**served * working, 4, 1),
        column(
            "salary", Text("Salary scale b", "給与指数 b"), 2.5 - 1.5 * np.exp(-np.minimum(served, 35) / 15), 3, 100
        ),
        column("death_benefit", Text("On death, times pay", "死亡時の給付倍率"), 0.1 * served * working, 2, 100),
        column(
            "withdrawal_benefit", Text("On leaving, times pay", "退職時の給付倍率"), 0.04 * served * working, 2, 100
        ),
    ]
    return Table("career", columns, show_keys=True)


def _ages() -> Table:
    a_head, whole = Text("For one person", "1人当たり"), Text("For all, over payroll", "集団全体（報酬総額比）")
    final_pay = "SUMIF([career.age:all],retirement_age-1,[career.salary:all])"
    leaving = "[career.death]*[career.death_benefit]+[career.withdrawal]*[career.withdrawal_benefit]"

    def value(key: str, label: Text, flow: str) -> Calc:
        formula, last = f"=([{flow}]+[stay]*[{key}+1])/(1+interest)", f"=[{flow}]/(1+interest)"
        return Calc(key, label, formula, RATIO, last=last, group=a_head)

    columns: list[Data | Calc] = [
        Data("age", AGE, range(ENTRY_AGE, LAST_AGE + 1), PLAIN),
        Calc("active", Text("In service", "在職"), "=IF([age]<retirement_age,1,0)", PLAIN),
        Calc("retired", Text("Years since last pay", "退職後の年数"), "=MAX([age]-retirement_age+1,0)", PLAIN),
        Calc("stay", Text("Staying", "残存率"), "=1-[career.death]-[active]*[career.withdrawal]", decimals(5)),
        Calc(
            "number",
            Text("For one entrant", "新規加入者\n1人当たり人数"),
            "=[number-1]*[stay-1]/(1+growth)",
            decimals(5),
            first="=1",
        ),
        Calc("pay", Text("Pay", "給与"), "=[active]*[career.salary]", RATIO, group=a_head),
        Calc(
            "outgo",
            Text("Benefits", "給付"),
            f"=IF([active]=1,[pay]*({leaving}),pension*{final_pay}*[stay])",
            RATIO,
            group=a_head,
        ),
        value("pay_value", Text("Value of pay", "給与現価"), "pay"),
        value("benefits_value", Text("Value of benefits", "給付現価"), "outgo"),
        Calc("heads", Text("Number", "人数"), "=[number]/SUMPRODUCT([number:all],[pay:all])", decimals(5), group=whole),
        Calc(
            "members",
            Text("Reserve V", "責任準備金 V"),
            "=[active]*[heads]*([benefits_value]-entry_age_rate*[pay_value])",
            decimals(4),
            group=whole,
        ),
        Calc(
            "pensioners",
            Text("Reserve a", "責任準備金 a"),
            "=(1-[active])*[heads]*[benefits_value]",
            decimals(4),
            group=whole,
        ),
    ]
    return Table("ages", columns)


def _path() -> Table:
    # A pension is set on the last year's pay, and falls behind pay by this much for each year that it is indexed.
    drift, retired, reserves = "((1+pension_growth)/(1+salary_growth))", "[ages.retired:all]", "[ages.pensioners:all]"
    newer = f"SUMPRODUCT(({retired}<=[year])*{reserves}*{drift}^{retired})"
    older = f'SUMIF({retired},">"&[year],{reserves})*{drift}^[year]'
    level = 'PMT(interest,amortisation_years,-SUMIF([year:sofar],">"&([year]-amortisation_years),[added:sofar]))'
    payment = (
        f"=IF([amortisation=immediate],[liability],IF([amortisation=level],{level},"
        f"[liability]*IF([amortisation=growing],{NET_OF_GROWTH},interest)))"
    )
    ratios = {
        "fund": Text("Fund r", "積立金 r"),
        "members": Text("Members m₁", "拠出者分 m₁"),
        "pensioners": Text("Pensioners m₂", "年金者分 m₂"),
        "liability": Text("Liability n", "過去勤務債務 n"),
    }
    columns: list[Data | Calc] = [
        Data("year", Text("Year T", "経過年数 T"), range(HORIZON + 1), PLAIN),
        Calc("payroll", Text("Payroll G", "報酬総額 G"), "=((1+growth)*(1+salary_growth))^[year]", RATIO),
        Calc("members", Text("Members V", "拠出者分 V"), "=members_reserve*[payroll]", RATIO),
        Calc("pensioners", Text("Pensioners a", "年金者分 a"), f"=[payroll]*({newer}+{older})", RATIO),
        Calc(
            "added",
            Text("New liability ΔU", "発生した債務 ΔU"),
            "=[members]*salary_growth/(1+salary_growth)+[pensioners]*pension_growth/(1+pension_growth)",
            RATIO,
            first="=liability",
        ),
        Calc(
            "liability",
            Text("Liability U", "過去勤務債務 U"),
            "=[added]+IF([amortisation=immediate],0,[liability-1]*(1+interest)-[payment-1])",
            RATIO,
            first="=[added]",
        ),
        Calc("payment", Text("Payment Q", "整理資源 Q"), payment, RATIO),
        Calc("fund", Text("Fund M", "積立金 M"), "=[members]+[pensioners]-[liability]", RATIO),
        Calc("empty", Text("M ≤ 0", "枯渇"), "=IF(ROUND([fund],9)<=0,1,0)", PLAIN, first="=0"),
        *(
            Calc(f"{key}_ratio", label, f"=[{key}]/[payroll]", RATIO, group=Text("Over payroll", "積立比率"))
            for key, label in ratios.items()
        ),
    ]
    return Table("path", columns)
