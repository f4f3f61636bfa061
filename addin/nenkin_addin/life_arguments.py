"""The arguments of life contingencies, which functions of other subjects take too."""

from typing import Annotated

from nenkin.checks import Numbers
from nenkin.grids.cells import Value
from nenkin.language import Text
from nenkin.life.assumption_reader import find_yield_curve
from nenkin.life.built_in import life_table
from nenkin.life.interest import YieldCurve
from nenkin.life.payments import ANNUITY_METHODS, TIMINGS
from nenkin.life.tables import LifeTable
from nenkin_addin.arguments import number, numbers, read_numbers, read_text, word
from nenkin_addin.catalogue import Argument


def read_table(value: Value) -> LifeTable | str:
    """A built-in table stays a name, since a birth year may yet make it generational."""
    if isinstance(value, tuple):
        from nenkin.life.reading.table_reader import read_life_table

        return read_life_table(value)
    life_table(name := read_text(value))
    return name


def read_interest(value: Value) -> Numbers | YieldCurve:
    return (isinstance(value, tuple) and find_yield_curve(value)) or read_numbers(value)


def table(en: str, ja: str) -> Argument:
    return Argument(read_table, Text(en, ja), keep=64)


_AGE = ("Exact age; it may be fractional.", "年齢（端数も可）。")
_INTEREST = ("Yearly interest rate; 2% is 0.02.", "予定利率（年率）。2%なら 0.02。")
_BIRTH_YEAR = (
    "Year of birth, which makes jp-male or jp-female generational. Default: the 2024 period table.",
    "生年（西暦）。jp-male、jp-female を世代生命表にします。省略時は2024年の期間生命表。",
)
_ENTRY_AGE = ("Age at entry.", "加入年齢。")
_RETIREMENT_AGE = ("Age at which the pension starts.", "定年年齢（年金の支給開始年齢）。")

Age = Annotated[Numbers, numbers(*_AGE)]
Interest = Annotated[Numbers, numbers(*_INTEREST)]
InterestOrCurve = Annotated[
    Numbers | YieldCurve,
    Argument(
        read_interest,
        Text(
            "Yearly interest rate (2% is 0.02), or a yield curve: a range of spot rates headed term, rate.",
            "予定利率（2%なら 0.02）、またはイールドカーブ（見出しが「年限」「スポットレート」の範囲）。",
        ),
        numeric=True,
    ),
]
Table = Annotated[
    LifeTable | str,
    table(
        "lecture, sult, jp-male, jp-female, or a range of ages with qx or lx.",
        "生命表。lecture、sult、jp-male、jp-female、または年齢と死亡率（生存数）の範囲。",
    ),
]
Frequency = Annotated[Numbers, numbers("Payments a year. Default 1.", "年間の支払回数。省略時は1。")]
Timing = Annotated[
    str, word(TIMINGS, "advance (default), arrears or continuous.", "支払時期。期初（既定）、期末、連続のいずれか。")
]
Method = Annotated[
    str,
    word(
        ANNUITY_METHODS,
        "Within the year of age: udd (default), woolhouse, constant_force, balducci, or law (for sult).",
        "年の途中の扱い。udd（死亡一様分布、既定）、woolhouse、constant_force（死力一定）、balducci、"
        "law（sult の死亡法則）。",
    ),
]
BirthYear = Annotated[Numbers | None, numbers(*_BIRTH_YEAR)]
EntryAge = Annotated[Numbers, numbers(*_ENTRY_AGE)]
RetirementAge = Annotated[Numbers, numbers(*_RETIREMENT_AGE)]

# A function that spills a table takes one number for each of these.
OneAge = Annotated[float, number(*_AGE)]
OneInterest = Annotated[float, number(*_INTEREST)]
OneBirthYear = Annotated[int | None, number(*_BIRTH_YEAR)]
OneEntryAge = Annotated[float, number(*_ENTRY_AGE)]
OneRetirementAge = Annotated[float, number(*_RETIREMENT_AGE)]
