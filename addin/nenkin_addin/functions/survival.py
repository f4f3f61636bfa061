"""Survival, life tables, service tables and salary scales."""

from typing import Annotated

from nenkin.checks import Numbers
from nenkin.errors import InputError
from nenkin.grids.cells import Value, as_grid
from nenkin.language import Text
from nenkin.life import salary as salaries
from nenkin.life import service, survival
from nenkin.life.assumption_reader import read_salary_scale, read_service_table
from nenkin.life.salary import SalaryScale
from nenkin.life.service import RATE_KINDS, ServiceTable
from nenkin.life.tables import RADIX
from nenkin.results import ResultTable
from nenkin.words import Choices
from nenkin_addin.arguments import number, numbers, text, word
from nenkin_addin.catalogue import Argument, Category, worksheet_function
from nenkin_addin.functions.annuities import OtherAge, OtherBirthYear, OtherTable, Status
from nenkin_addin.life_arguments import Age, BirthYear, InterestOrCurve, Method, OneBirthYear, OneInterest, Table

Years = Annotated[Numbers, numbers("Years from now.", "経過年数。")]
ExitRates = Annotated[
    Value,
    Argument(
        lambda value: value,
        Text(
            "A range headed age, with a column of yearly rates for each cause; or standard, the textbook's table.",
            "見出しが「年齢」と各脱退事由の脱退率の範囲、または standard（教科書の標準脱退残存表）。",
        ),
    ),
]
RateKind = Annotated[
    str | None,
    word(
        RATE_KINDS,
        "What a range's rates are: dependent (with the other causes at work), independent (each alone) or force.",
        "範囲の脱退率の種類。多重脱退率（他の事由を考慮済み）、絶対脱退率（単独の率）、脱退力のいずれか。",
    ),
]
_BUILT_IN_SERVICE = Choices("rates", {"standard": ("標準", "sst")})
_EXIT_RATES = (("age", "withdrawal", "death"), (57.0, 0.03, 0.004), (58.0, 0.02, 0.005), (59.0, 0.01, 0.006))


def _service_table(rates: Value, kind: str | None, radix: float | None = None) -> ServiceTable:
    if not isinstance(rates, tuple):
        _BUILT_IN_SERVICE.parse(rates)
        if kind or radix is not None:
            raise InputError(
                "kind and radix apply only to a range of rates.",
                "kind と radix は、脱退率を範囲で指定した場合にのみ使えます。",
            )
        return service.standard_service_table()
    if kind is None:
        raise InputError(
            f"a range of rates needs its kind: {RATE_KINDS.listing.en}.",
            f"脱退率を範囲で指定する場合は、kind に {RATE_KINDS.listing.ja} のいずれかを指定してください。",
        )
    return read_service_table(rates, kind, RADIX if radix is None else radix)


@worksheet_function(
    Category.LIFE,
    Text(
        "The chance that a life survives a number of years, tpx.",
        "指定した年数の後に生存している確率（tpx）を返します。",
    ),
    example=(65.0, 20.0, "jp-female"),
)
def survival_probability(
    age: Age, years: Years, table: Table, method: Method = "udd", birth_year: BirthYear = None
) -> Numbers:
    return survival.survival_probability(age, years, table, method, birth_year)


@worksheet_function(
    Category.LIFE,
    Text(
        "The chance that a status on two independent lives holds after a number of years.",
        "指定した年数の後の、2人の生存確率（連生、最終生存者、復帰）を返します。",
    ),
    example=(65.0, 62.0, 20.0, "jp-male", "jp-female"),
)
def joint_survival_probability(
    age: Age,
    other_age: OtherAge,
    years: Years,
    table: Table,
    other_table: OtherTable,
    status: Status = "joint",
    method: Method = "udd",
    birth_year: BirthYear = None,
    other_birth_year: OtherBirthYear = None,
) -> Numbers:
    return survival.joint_survival_probability(
        age, other_age, years, table, other_table, status, method, birth_year, other_birth_year
    )


@worksheet_function(
    Category.LIFE,
    Text(
        "Present value of 1 paid after a number of years if the life survives, nEx.",
        "指定した年数の後に生存していれば支払う1の現価（nEx）を返します。",
    ),
    example=(55.0, 10.0, 0.05, "sult"),
)
def pure_endowment_pv(
    age: Age,
    years: Years,
    interest: InterestOrCurve,
    table: Table,
    method: Method = "udd",
    birth_year: BirthYear = None,
) -> Numbers:
    return survival.pure_endowment_pv(age, years, interest, table, method, birth_year)


@worksheet_function(Category.LIFE, Text("The expectation of life.", "平均余命を返します。"), example=(65.0, "jp-male"))
def life_expectancy(
    age: Age,
    table: Table,
    kind: Annotated[
        str,
        word(
            survival.EXPECTATIONS,
            "complete (default) or curtate (whole years).",
            "完全平均余命（既定）または略算平均余命。",
        ),
    ] = "complete",
    method: Method = "udd",
    birth_year: BirthYear = None,
) -> Numbers:
    return survival.life_expectancy(age, table, kind, method, birth_year)


@worksheet_function(
    Category.LIFE,
    Text(
        "A life table as it was read: qx, lx, dx and ex by age.",
        "生命表（年齢別の死亡率、生存数、死亡数、平均余命）を返します。",
    ),
    example=((("年齢", "死亡率"), ("103歳", 0.42), ("104歳", 0.45), ("105～", 1.0)),),
)
def life_table(table: Table, birth_year: OneBirthYear = None) -> ResultTable:
    return survival.life_table_columns(table, birth_year)


@worksheet_function(
    Category.LIFE,
    Text(
        "Commutation columns by age: Dx, Nx, Sx, Cx, Mx and Rx.",
        "年齢別の計算基数（Dx、Nx、Sx、Cx、Mx、Rx）を返します。",
    ),
    example=(0.02, "lecture"),
)
def commutation_table(interest: OneInterest, table: Table, birth_year: OneBirthYear = None) -> ResultTable:
    return survival.commutation_table(interest, table, birth_year)


@worksheet_function(
    Category.LIFE,
    Text(
        "A service table: those in service and their exits by cause and age.",
        "脱退残存表（年齢別の残存数と事由別の脱退数）を返します。",
    ),
    example=(_EXIT_RATES, "independent"),
)
def service_table(
    rates: ExitRates,
    kind: RateKind = None,
    radix: Annotated[
        float | None, number("The number at the first age. Default 100,000.", "最初の年齢の人数。省略時は100,000。")
    ] = None,
) -> ResultTable:
    return _service_table(rates, kind, radix).columns()


@worksheet_function(
    Category.LIFE,
    Text(
        "The chance of leaving service by one cause within a number of years.",
        "指定した年数のうちに、ある事由で脱退する確率を返します。",
    ),
    example=(57.0, 3.0, "withdrawal", _EXIT_RATES, "dependent"),
)
def exit_probability(
    age: Annotated[Numbers, numbers("Age in whole years.", "年齢（整数）。")],
    years: Annotated[Numbers, numbers("Whole years from now.", "年数（整数）。")],
    cause: Annotated[str, text("The cause of exit, as its column is headed.", "脱退事由（列の見出し）。")],
    rates: ExitRates,
    kind: RateKind = None,
) -> Numbers:
    return _service_table(rates, kind).exit_probability(age, years, cause)


@worksheet_function(
    Category.LIFE,
    Text(
        "The rate of one cause of exit among others, from the rate that each would have alone.",
        "各事由の絶対脱退率から、ある事由の多重脱退率を返します。",
    ),
    example=(0.01, ((0.03, 0.06),)),
)
def dependent_rate(
    rate: Annotated[Numbers, numbers("This cause's independent rate.", "この事由の絶対脱退率。")],
    other_rates: Annotated[
        Numbers,
        numbers(
            "The independent rate of each other cause, all for the same age.",
            "他の各事由の絶対脱退率（同じ年齢のもの）。",
        ),
    ],
) -> Numbers:
    return service.dependent_rate(rate, other_rates)


@worksheet_function(
    Category.LIFE,
    Text(
        "Pay at a later age, from a salary scale and general rises.",
        "給与指数とベースアップから、将来の年齢での給与を返します。",
    ),
    example=(4_000_000.0, 30.0, 45.0, 0.01, (("age", "index"), (20.0, 1.0), (40.0, 1.8), (60.0, 2.2))),
)
def projected_salary(
    salary: Annotated[Numbers, numbers("Pay now.", "現在の給与。")],
    age: Age,
    future_age: Annotated[Numbers, numbers("The age at which pay is wanted.", "給与を求める年齢。")],
    growth: Annotated[Numbers, numbers("General yearly rise. Default 0.", "ベースアップ率（年率）。省略時は0。")] = 0,
    scale: Annotated[
        SalaryScale | None,
        Argument(
            lambda value: read_salary_scale(as_grid(value)),
            Text(
                "A range headed age and index, or age and rise. Default: none.",
                "見出しが「年齢」と「給与指数」（または「昇給率」）の範囲。省略可。",
            ),
            keep=16,
        ),
    ] = None,
) -> Numbers:
    return salaries.projected_salary(salary, age, future_age, growth, scale)
