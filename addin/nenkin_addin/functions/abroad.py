"""The formulas that reforms borrow from the United States and Canada."""

from typing import Annotated

from nenkin.checks import Numbers
from nenkin.language import Text
from nenkin.national.formulas import progressive, united_states
from nenkin_addin.arguments import number, numbers
from nenkin_addin.catalogue import Category, worksheet_function

Year = Annotated[
    Numbers, numbers("Year of eligibility, in which the worker turns 62.", "受給資格を得る年（62歳になる年）。")
]
WageGrowth = Annotated[
    float | None,
    number(
        "Yearly growth of the wage index after the last published one. Needed only for such years.",
        "公表済みの年より後の平均賃金指数の伸び率。将来の年を計算する場合にだけ必要です。",
    ),
]
ClaimAge = Annotated[Numbers, numbers("Age at claiming, from 62; months count.", "受給開始年齢（62歳以上、月単位）。")]
BirthYear = Annotated[
    Numbers, numbers("Year of birth; 1 January counts as the year before.", "生年（1月1日生まれは前年）。")
]


@worksheet_function(
    Category.HOUSEHOLD,
    Text(
        "US Social Security's primary insurance amount in dollars a month, rounded as SSA does.",
        "米国の公的年金の基本年金額（PIA、月額ドル）を、社会保障庁の端数処理で返します。",
    ),
    example=(3225, 2008),
)
def us_pia(
    aime: Annotated[Numbers, numbers("Average indexed monthly earnings.", "再評価後の平均賃金月額（AIME）。")],
    year: Year,
    wage_growth: WageGrowth = None,
    colas: Annotated[
        Numbers | None,
        numbers(
            "Cost-of-living rises from that year on, in order. Default: none.",
            "その年以降の物価スライド率（年の順）。省略時はなし。",
        ),
    ] = None,
) -> Numbers:
    return united_states.us_pia(aime, year, wage_growth, () if colas is None else colas)


@worksheet_function(
    Category.HOUSEHOLD,
    Text(
        "A bend point of the US formula in dollars a month, from the wage index.",
        "米国の算定式のベンドポイント（月額ドル）を、平均賃金指数から求めます。",
    ),
    example=(2008, 1),
)
def us_bend_point(
    year: Year,
    point: Annotated[Numbers, numbers("1 for the first, 2 for the second.", "第1なら1、第2なら2。")],
    wage_growth: WageGrowth = None,
) -> Numbers:
    return united_states.us_bend_point(year, point, wage_growth)


@worksheet_function(
    Category.HOUSEHOLD,
    Text(
        "US average indexed monthly earnings: the best 35 years, capped and indexed to wages.",
        "米国の再評価後の平均賃金月額（AIME）を、上限適用・再評価後の上位35年から求めます。",
    ),
    example=(((2004,), (2005,), (2006,)), ((40000,), (42000,), (120000,)), 2008),
)
def us_aime(
    years: Annotated[Numbers, numbers("The calendar years worked, from 1951.", "就労した年（1951年以降）の範囲。")],
    earnings: Annotated[
        Numbers, numbers("Earnings in each of those years, in dollars.", "各年の賃金（年額ドル）の範囲。")
    ],
    year: Year,
    wage_growth: WageGrowth = None,
) -> Numbers:
    return united_states.us_aime(years, earnings, year, wage_growth)


@worksheet_function(
    Category.HOUSEHOLD,
    Text(
        "The US benefit after early or late claiming, as a share of the primary insurance amount.",
        "米国の繰上げ・繰下げ受給後の年金額の、基本年金額（PIA）に対する割合を返します。",
    ),
    example=(62, 1960),
)
def us_claiming_factor(age: ClaimAge, birth_year: BirthYear) -> Numbers:
    return united_states.us_claiming_factor(age, birth_year)


@worksheet_function(
    Category.HOUSEHOLD,
    Text(
        "The US monthly benefit after early or late claiming, rounded down to the dollar.",
        "米国の繰上げ・繰下げ受給後の年金月額（1ドル未満切捨て）を返します。",
    ),
    example=(1444.3, 62, 1946),
)
def us_benefit(
    pia: Annotated[Numbers, numbers("The primary insurance amount.", "基本年金額（PIA）。")],
    age: ClaimAge,
    birth_year: BirthYear,
) -> Numbers:
    return united_states.us_benefit(pia, age, birth_year)


@worksheet_function(
    Category.HOUSEHOLD,
    Text(
        "The US formula on any pay: 90%, 32% and 15%, with bend points at multiples of the average.",
        "平均賃金の倍数をベンドポイントとする米国方式（90%・32%・15%）の年金額を返します。",
    ),
    example=(300000, 360000),
)
def bend_point_pension(
    pay: Annotated[Numbers, numbers("Career-average revalued pay.", "再評価後の生涯平均賃金。")],
    average_pay: Annotated[Numbers, numbers("The average pay of all members.", "被保険者全体の平均賃金。")],
    first_bend: Annotated[
        Numbers,
        numbers("First bend point over average pay. Default 0.22.", "第1ベンドポイントの対平均賃金比。省略時は0.22。"),
    ] = progressive.JAPANESE_BEND_POINTS[0],
    second_bend: Annotated[
        Numbers,
        numbers("Second bend point over average pay. Default 1.33.", "第2ベンドポイントの対平均賃金比。省略時は1.33。"),
    ] = progressive.JAPANESE_BEND_POINTS[1],
) -> Numbers:
    return progressive.bend_point_pension(pay, average_pay, first_bend, second_bend)


@worksheet_function(
    Category.HOUSEHOLD,
    Text(
        "The amount of a benefit that is taken back from a high income, as in Canada's Old Age Security.",
        "カナダの老齢保障年金（OAS）のように、高所得者から払い戻させる額（クローバック）を返します。",
    ),
    example=(7000, 502.31, 5393.17, 0.15),
)
def clawback(
    income: Annotated[Numbers, numbers("Total income, with the benefit.", "総所得（年金を含む）。")],
    benefit: Annotated[
        Numbers, numbers("The benefit, which is the most that can be taken.", "年金額（払戻しの上限）。")
    ],
    threshold: Annotated[Numbers, numbers("Income at which the clawback starts.", "払戻しが始まる所得。")],
    rate: Annotated[
        Numbers, numbers("Share of the excess taken; 15% is 0.15.", "超過分に対する払戻し率。15%なら 0.15。")
    ],
) -> Numbers:
    return progressive.clawback(income, benefit, threshold, rate)
