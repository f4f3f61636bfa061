"""The sheets to type in: the plan, its tables and the census."""

from datetime import date
from typing import Any

import numpy as np

from nenkin.language import Text
from nenkin.life.built_in import TABLES
from nenkin.life.payments import TIMINGS
from nenkin.life.sexes import SEXES
from nenkin.life.survival import AGE
from nenkin.plan.inputs.census import Census, months
from nenkin.plan.inputs.plan_options import MEMBER_STATUSES
from nenkin.plan.inputs.presets import as_plan
from nenkin.plan.inputs.rate_tables import ANY
from nenkin.plan.inputs.reading.column_names import CENSUS_COLUMNS
from nenkin_workbooks.layout import (
    DATE,
    PLAIN,
    WHOLE,
    Between,
    Data,
    Formula,
    Input,
    Inputs,
    Notes,
    OneOf,
    Paragraph,
    Sheet,
    Table,
    decimals,
    percent,
)
from nenkin_workbooks.reports import plan_parts
from nenkin_workbooks.reports.plan_basis import COLUMN_LABELS, SERVICE, choices_of, format_of

PLAN = as_plan("sample", assets=7e8, amortisation_years=10, strict=True)
# Inputs that reach the plan only when their way of amortising is chosen.
_TERMS = {"amortisation_ratio": ("fixed_ratio", 0.2), "amortisation_step": ("stepped", 0.1)}
AGES, SERVICES = range(18, 65), range(48)
_RATE, _SHARE = Between(-0.02, 0.15), Between(0, 1)
_BENEFITS: dict[str, Any] = {
    "retirement_age": Between(55, AGES.stop, whole=True),
    "vesting": Between(0, 20),
    "term": Between(1, 50, whole=True),
    "pension_service": Between(0, 40),
    "conversion_rate": _RATE,
    "deferral_rate": _RATE,
    "frequency": OneOf([1, 2, 3, 4, 6, 12]),
    "timing": OneOf([TIMINGS.label(word) for word in ("advance", "arrears")]),
}
_ASSUMPTIONS: dict[str, Any] = {
    "valuation_date": None,
    "interest": _RATE,
    "discount_rate": _RATE,
    "table": OneOf(list(TABLES), free=True),
    "female_table": OneOf(list(TABLES), free=True),
    "salary_growth": _RATE,
    "take_up": _SHARE,
    "entry_age": Between(AGES.start, 54, whole=True),
}
_FINANCES: dict[str, Any] = {
    "method": None,
    "attribution": None,
    "assets": Between(0, 1e15),
    "amortisation": None,
    "amortisation_years": Between(3, 20, whole=True),
    "amortisation_ratio": Between(0.15, 0.5),
    "amortisation_step": _SHARE,
}
_READING: dict[str, Any] = dict.fromkeys(("strict", "past_retirement_age", "unused_columns", "confirmed"))
_FIXED = ("benefit", "multiples_of", "defined_as", "payment")
_CAUSES = ("retirement", "withdrawal", "death")
_CENSUS_TAB = Text("Census", "人員データ")
# A longer list pasted over the sample runs past the range that the functions are given. Column D has dates of birth.
ROWS_LEFT_OUT = Paragraph(
    Formula(
        Text.same('=IF(COUNTA({tab}!$D:$D)>COUNTA([census.birth_date:all])+1,"{warning}","")').format(
            tab=_CENSUS_TAB,
            warning=Text(
                "Members below the census table are not valued. Insert rows above its last one, and move them there.",
                "人員データの表より下の行は計算に含まれません。表の最終行より上に行を挿入して移してください。",
            ),
        )
    ),
    warning=True,
)


def plan_sheet() -> Sheet:
    def inputs(rules: dict[str, Any], title: Text) -> Inputs:
        entries = []
        for key, rule in rules.items():
            value, choices = _TERMS[key][1] if key in _TERMS else getattr(PLAN, key), choices_of(key)
            entries.append(
                Input(
                    key,
                    PLAN.label(key),
                    None if value == () else value,
                    format_of(key, value),
                    rule or (OneOf(choices) if choices else None),
                    note=Text.same(key),
                )
            )
        return Inputs(entries, title)

    note = Text(
        "The benefit is a lump sum of final monthly pay times a multiple, which may be drawn as an annuity-certain. "
        "For another design, change or add keys on the sheet Plan range.",
        "給付は、最終給与（月額）に支給率を乗じた一時金で、確定年金として受け取ることもできます。"
        "その他の給付設計は、「設定範囲」シートの項目を変更・追加して指定します。",
    )
    strict = Text(
        "While strict is TRUE, no result is given as long as a doubt is open. "
        "The sheet Checks names each doubt and the "
        "setting that settles it.",
        "厳格モードが TRUE の間は、確認事項が残っていると計算結果を表示しません。"
        "確認事項とそれを解消する設定項目は、「データ検証」シートに表示されます。",
    )
    blocks = [
        inputs(_BENEFITS, Text("Benefits", "給付設計")),
        inputs(_ASSUMPTIONS, Text("Assumptions", "計算基礎率")),
        inputs(_FINANCES, Text("Finances", "財政運営")),
        inputs(_READING, Text("Doubts about the input", "入力の確認")),
        Notes([note, strict]),
    ]
    return Sheet(
        Text("Plan", "制度"),
        Text("Plan and assumptions", "制度内容と計算基礎率"),
        blocks,
        subtitle=plan_parts.SYNTHETIC,
    )


def table_sheets() -> list[Sheet]:
    withdrawal, scales, multiples = (getattr(PLAN, key) for key in ("withdrawal", "salary_scale", "multiples"))
    scale = scales[ANY]
    index = np.exp(np.interp(AGES, scale.at, np.log(scale.values))).round(3)
    by_age = [
        Data("age", AGE, AGES, PLAIN),
        *(
            Data(
                sex,
                COLUMN_LABELS[sex],
                withdrawal[sex].step(AGES),
                percent(2),
                editable=True,
                allowed=Between(0, 0.9),
                group=PLAN.label("withdrawal"),
            )
            for sex in SEXES
        ),
        Data("index", PLAN.label("salary_scale"), index, decimals(3), editable=True, allowed=Between(0.5, 1e9)),
    ]
    by_service = [
        Data("service", SERVICE, SERVICES, PLAIN),
        *(
            Data(
                cause,
                COLUMN_LABELS[cause],
                multiples[cause].linear(SERVICES).round(2),
                decimals(2),
                editable=True,
                allowed=Between(0, 1000),
            )
            for cause in _CAUSES
        ),
    ]
    return [
        Sheet(Text("Rates", "基礎率"), Text("Assumptions by age", "年齢別の計算基礎率"), [Table("rates", by_age)]),
        Sheet(
            Text("Multiples", "支給率"),
            Text("Multiples of monthly pay", "支給率（月額給与に対する倍率）"),
            [Table("multiples", by_service)],
        ),
    ]


def census_sheet(census: Census) -> Sheet:
    def dates(years_from_now: np.ndarray, known: Any = True) -> list[date | None]:
        assert PLAN.valuation_date
        days = np.datetime64(PLAN.valuation_date, "M") + (months(np.nan_to_num(years_from_now)) + 1).astype("m8[M]")
        return list(np.where(known, days, np.datetime64("NaT", "M")).astype("datetime64[D]").tolist())

    def column(key: str, values: Any, format: str = DATE, allowed: OneOf | None = None) -> Data:
        unit = Text("yearly", "年額") if key in ("salary", "pension") else None
        return Data(key, CENSUS_COLUMNS.label(key), values, format, unit=unit, editable=True, allowed=allowed)

    columns = [
        column("id", [f"S{number:04}" for number in census.ids], "@"),
        column("sex", np.array(list(SEXES))[census.female * 1], "General", OneOf(SEXES, free=True)),
        column("status", np.array(list(MEMBER_STATUSES))[census.status], "General", OneOf(MEMBER_STATUSES)),
        column("birth_date", dates(-census.age)),
        column("hire_date", dates(-census.service, census.active)),
        column("salary", census.salary, WHOLE),
        column("pension", census.pension, WHOLE),
        column("pension_start", dates(census.pension_start, census.entitled)),
    ]
    note = Text(
        " Amounts are yearly, in yen. To add members, insert rows above the last one.",
        "金額は年額（円）です。人数を増やすときは、最終行より上に行を挿入してください。",
    )
    return Sheet(
        _CENSUS_TAB,
        Text("Member data", "人員データ"),
        [ROWS_LEFT_OUT, Table("census", columns)],
        subtitle=plan_parts.SYNTHETIC + note,
    )


def range_sheet() -> Sheet:
    """The functions take a plan as one range, so the inputs and tables are gathered here."""

    def passed_on(key: str) -> Formula:
        value = f'IF({key}="","",{key})'
        return Formula(f'=IF([amortisation={_TERMS[key][0]}],{value},"")' if key in _TERMS else f"={value}")

    rows: list[list[Any]] = [[key, getattr(PLAN, key)] for key in _FIXED]
    rows += [[key, passed_on(key)] for key in (*_BENEFITS, *_ASSUMPTIONS, *_FINANCES, *_READING)]
    shapes = [format_of(key, getattr(PLAN, key)) for key, _ in rows]
    rows += [[]] * 5
    for key, table, by, span, names in (
        ("withdrawal", "rates", "age", AGES, tuple(SEXES)),
        ("salary_scale", "rates", "age", AGES, ("index",)),
        ("multiples", "multiples", "service", SERVICES, _CAUSES),
    ):
        rows += [[key], [by, *names], *([at, *(Formula(f"=[{table}.{name}:{at}]") for name in names)] for at in span)]
    cells = list(zip(*(row + [None] * (4 - len(row)) for row in rows), strict=True))
    shapes += ["General"] * (len(rows) - len(shapes))
    columns = [
        Data("key", Text("Key", "項目"), cells[0], width=24),
        Data("value", Text("Value", "値"), cells[1], shapes, width=26),
        *(Data(f"value{n}", Text(f"Value {n}", f"値{n}"), cells[n], width=14) for n in (2, 3)),
    ]
    note = Text(
        "The plan as the functions read it. Further keys can be typed in the empty rows.",
        "関数に渡す制度の設定です。空いている行に項目を追加できます。",
    )
    return Sheet(
        Text("Plan range", "設定範囲"),
        Text("The plan as one range", "関数に渡す設定範囲"),
        [Table("plan", columns)],
        subtitle=note,
    )
