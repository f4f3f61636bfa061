"""Annuities, certain and on one life or two."""

import math
from typing import Annotated, Any

from nenkin.checks import Numbers
from nenkin.language import Text
from nenkin.life import annuities
from nenkin.life import interest as interest_theory
from nenkin.life.lives import JOINT_STATUSES
from nenkin.life.tables import LifeTable
from nenkin.results import ResultTable
from nenkin_addin.arguments import numbers, word
from nenkin_addin.catalogue import Category, worksheet_function
from nenkin_addin.life_arguments import (
    Age,
    BirthYear,
    Frequency,
    InterestOrCurve,
    Method,
    OneAge,
    OneBirthYear,
    Table,
    Timing,
    table,
)

Term = Annotated[
    Any,
    numbers(
        "Years of payment after the deferral; each instalment due in them is paid in full. Default: for life.",
        "支給期間（据置期間の終了から、年）。期間内に期日が来る支払いを全額数えます。省略時は終身。",
    ),
]
Deferral = Annotated[Any, numbers("Years until the annuity starts. Default 0.", "据置期間（年）。省略時は0。")]
Guarantee = Annotated[
    Any,
    numbers(
        "Years paid in any case, once the deferral has been survived. Default 0.",
        "保証期間（年）。据置期間の終了時に生存していれば、生死を問わず支払います。省略時は0。",
    ),
]
Growth = Annotated[
    Any,
    numbers(
        "Yearly rise of the pension, from the first payment. Default 0.",
        "年金額の改定率（初回の支払いから1年ごと）。省略時は0。",
    ),
]
OtherAge = Annotated[Numbers, numbers("Exact age of the other life.", "もう一方の年齢（端数も可）。")]
OtherTable = Annotated[LifeTable | str, table("The other life's table.", "もう一方の生命表。")]
OtherBirthYear = Annotated[Numbers | None, numbers("The other life's year of birth.", "もう一方の生年（西暦）。")]
Status = Annotated[
    str,
    word(
        JOINT_STATUSES,
        "joint (both alive; default), last_survivor (either alive) or reversionary (only the other life alive).",
        "連生（ともに生存、既定）、最終生存者（いずれかが生存）、復帰（もう一方のみ生存）のいずれか。",
    ),
]


@worksheet_function(
    Category.LIFE,
    Text(
        "Present value of a life annuity of 1 a year: whole-life, temporary, deferred, guaranteed, m-thly or growing.",
        "年額1の生命年金の現価（年金現価率）を返します。終身、有期、据置、保証期間付、年m回払、逓増に対応します。",
    ),
    example=(65.0, 0.05, "sult"),
)
def annuity_pv(
    age: Age,
    interest: InterestOrCurve,
    table: Table,
    term: Term = math.inf,
    deferral: Deferral = 0,
    guarantee: Guarantee = 0,
    frequency: Frequency = 1,
    timing: Timing = "advance",
    growth: Growth = 0,
    method: Method = "udd",
    birth_year: BirthYear = None,
) -> Numbers:
    return annuities.annuity_pv(
        age, interest, table, term, deferral, guarantee, frequency, timing, growth, method, birth_year
    )


@worksheet_function(
    Category.LIFE,
    Text(
        "The payments behind ANNUITY_PV, with the probability, discount factor and present value of each.",
        "ANNUITY_PV の内訳として、支払いごとの金額、確率、現価率、現価を表で返します。",
    ),
    example=(65.0, 0.05, "sult", 5.0),
)
def annuity_flows(
    age: OneAge,
    interest: InterestOrCurve,
    table: Table,
    term: Term = math.inf,
    deferral: Deferral = 0,
    guarantee: Guarantee = 0,
    frequency: Frequency = 1,
    timing: Timing = "advance",
    growth: Growth = 0,
    method: Method = "udd",
    birth_year: OneBirthYear = None,
) -> ResultTable:
    terms: tuple[Any, ...] = (interest, table, term, deferral, guarantee, frequency, timing, growth, method, birth_year)
    return annuities.annuity_flows(age, *terms)


@worksheet_function(
    Category.LIFE,
    Text(
        "Present value of an annuity of 1 a year on two independent lives: joint, last-survivor or reversionary.",
        "2人の生死にかかる年額1の年金（連生年金、最終生存者年金、復帰年金）の現価を返します。",
    ),
    example=(65.0, 62.0, 0.02, "jp-male", "jp-female", "last_survivor"),
)
def joint_annuity_pv(
    age: Age,
    other_age: OtherAge,
    interest: InterestOrCurve,
    table: Table,
    other_table: OtherTable,
    status: Status = "joint",
    term: Term = math.inf,
    deferral: Deferral = 0,
    guarantee: Guarantee = 0,
    frequency: Frequency = 1,
    timing: Timing = "advance",
    growth: Growth = 0,
    method: Method = "udd",
    birth_year: BirthYear = None,
    other_birth_year: OtherBirthYear = None,
) -> Numbers:
    terms = (term, deferral, guarantee, frequency, timing, growth, method, birth_year, other_birth_year)
    return annuities.joint_annuity_pv(age, other_age, interest, table, other_table, status, *terms)


@worksheet_function(
    Category.LIFE,
    Text("Present value of an annuity-certain of 1 a year.", "年額1の確定年金の現価（確定年金現価率）を返します。"),
    example=(20.0, 0.055, None, None, "arrears"),
)
def annuity_certain_pv(
    term: Annotated[
        Numbers,
        numbers(
            "Years of payment; each instalment due in them is paid in full.",
            "支給期間（年）。期間内に期日が来る支払いを全額数えます。",
        ),
    ],
    interest: InterestOrCurve,
    deferral: Deferral = 0,
    frequency: Frequency = 1,
    timing: Timing = "advance",
    growth: Growth = 0,
) -> Numbers:
    return interest_theory.annuity_certain_pv(term, interest, deferral, frequency, timing, growth)
