"""Each member's age and service, from dates or from columns of years and months."""

import re
from collections.abc import Callable
from functools import partial

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import NenkinError
from nenkin.grids.cells import Cell
from nenkin.grids.durations import (
    could_be_year_dot_month,
    has_two_digit_months,
    months_as_years,
    to_years,
    year_dot_month,
)
from nenkin.grids.record import doubt, not_used
from nenkin.grids.values import find_number
from nenkin.language import Text
from nenkin.plan.inputs.census import OLDEST_MEMBER, Rows
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.reading.census_columns import EMPTY_CELL, CensusColumns
from nenkin.plan.inputs.reading.census_dates import YOUNGEST_HIRE, CensusDates
from nenkin.plan.inputs.reading.qualifiers import counts_months

OLDEST_ACTIVE = 100
_DATE_KEYS = {"age": "birth_date", "service": "hire_date"}
_YEAR_DOT_MONTH = re.compile(r"年 ?[./・]? ?[かヵヶカ]?月(?!日)|yy?\W?mm|y(?:ea)?rs?\W+mo", re.IGNORECASE)
# Whole years may be rounded either way. Fractions differ only by how the days are counted.
_WHOLE_YEARS_WITHIN, _FRACTIONS_WITHIN = 1.1, 0.25


def source_of(columns: CensusColumns, key: str) -> str:
    """The column that gives `key`, which is age or service. Dates come first, unless a setting names only the years."""
    dated = _DATE_KEYS[key]
    in_years = next((each for each in (key, f"{key}_months") if each in columns.table), None)
    is_chosen = in_years in columns.mapped and dated not in columns.mapped
    return in_years if in_years and (is_chosen or dated not in columns.table) else dated


def read_age_and_service(
    columns: CensusColumns, dates: CensusDates, plan: Plan, active: Rows, leavers: Rows, exit_time: Floats
) -> tuple[Floats, Floats]:
    """Service ends at `exit_time` for the `leavers`. A faulty row gets harmless values, so that checks can go on."""
    born, hired = source_of(columns, "age"), source_of(columns, "service")
    age = -dates.years_until(born) if born == "birth_date" else _stated_years(columns, "age", plan)
    if hired == "hire_date":
        since_hire = -dates.years_until(hired)
        service = since_hire + np.nan_to_num(exit_time)
    else:
        service = _stated_years(columns, "service", plan)
        since_hire = service - np.nan_to_num(exit_time)
    _compare(columns, "age", plan, np.where(leavers, np.nan, age))
    _compare(columns, "service", plan, np.where(active, service, np.nan))

    columns.refuse(born, np.isnan(age), EMPTY_CELL)
    placed = active & ~columns.faults_in("status")
    columns.refuse(hired, np.isnan(service) & (placed | (leavers & (exit_time <= 0))), EMPTY_CELL)
    columns.refuse(
        born, age <= 0, Text("the member is born after the valuation date.", "生年月日が計算基準日より後です。")
    )
    too_old = age > np.where(active, OLDEST_ACTIVE, OLDEST_MEMBER)
    columns.refuse(born, too_old, Text("the member is too old to be true.", "年齢が高すぎます。"))
    known = ~columns.faults_in(born)
    for rows, cause in (
        (known & (since_hire > age), Text("the member is hired before birth.", "入社日が生年月日より前です。")),
        (
            known & (age - since_hire < YOUNGEST_HIRE),
            Text(f"the member is hired before age {YOUNGEST_HIRE}.", f"入社時の年齢が{YOUNGEST_HIRE}歳未満です。"),
        ),
        (since_hire < 0, Text("the member is hired after the valuation date.", "入社日が計算基準日より後です。")),
    ):
        columns.refuse(hired, rows, cause)
    columns.refuse(
        "exit_date" if "exit_date" in columns.table else "death_date",
        (service < 0) & (exit_time <= 0),
        Text("the member leaves before being hired.", "退職日が入社日より前です。"),
    )
    return np.where(known, age, plan.retirement_age), np.where(
        known & ~columns.faults_in(hired), np.nan_to_num(service), 0
    )


def _stated_years(columns: CensusColumns, key: str, plan: Plan) -> Floats:
    """From a column of years, one of months, or both. Beside years, months are either the rest or the whole."""
    table, in_months = columns.table, f"{key}_months"
    if key not in table:
        columns.say_used(in_months)
        return columns.read(in_months, months_as_years)
    years = columns.read(key, _converter(columns, key, plan))
    is_dotted = _is_dotted(columns, key, plan)
    plain = Text("in months", "月数") if _is_in_months(columns, key) else Text("in years", "年数")
    columns.say_used(key, Text("as years.months", "年.月の表記") if is_dotted else plain)
    if not is_dotted and not plan.duration_format:
        _doubt_the_fractions(columns, key)
    if in_months not in table:
        return years
    months = columns.read(in_months, months_as_years)
    if not ((months > 1) | (years % 1 > 0)).any() and _are_of_one_length(table.title(key), table.title(in_months)):
        columns.say_used(in_months, Text("added to the years", "年数に加算"))
        return np.asarray(years + np.nan_to_num(months))
    if not (np.abs(months - years) >= 1).any():
        columns.say_used(in_months, Text("the whole length, used in place of the years", "通算の月数として年数に優先"))
        return np.where(np.isnan(months), years, months)
    title = table.title(in_months)
    text = Text(
        f'"{title}" is neither the odd months of "{table.title(key)}" nor the same length in months, and was not used.',
        f"「{title}」列は「{table.title(key)}」列の端数月とも通算月数とも合わないため、使用していません。",
    )
    columns.say(doubt(title, text, _leave_one_out()))
    return years


def _are_of_one_length(years_header: str, months_header: str) -> bool:
    """勤続月数 may hold the odd months of 勤続年数, but 加入月数 does not."""
    return all((word in years_header) or (word not in months_header) for word in ("勤続", "加入", "在籍", "在職"))


def _is_dotted(columns: CensusColumns, key: str, plan: Plan) -> bool:
    if plan.duration_format:
        return plan.duration_format == "yy.mm"
    return bool(_YEAR_DOT_MONTH.search(columns.table.title(key)))


def _is_in_months(columns: CensusColumns, key: str) -> bool:
    """A setting may name a column such as 通算月数 as the service."""
    title = columns.table.title(key)
    return counts_months(title) and not _YEAR_DOT_MONTH.search(title)


def _converter(columns: CensusColumns, key: str, plan: Plan) -> Callable[[Cell], float]:
    if _is_in_months(columns, key):
        return months_as_years
    if not _is_dotted(columns, key, plan):
        return to_years
    two_digits = bool(plan.duration_format) or has_two_digit_months(columns.distinct(key))
    return partial(year_dot_month, two_digits=two_digits)


def _doubt_the_fractions(columns: CensusColumns, key: str) -> None:
    if could_be_year_dot_month(number for cell in columns.distinct(key) if (number := find_number(cell)) is not None):
        title = columns.table.title(key)
        text = Text(
            f'Every fraction in "{title}" is from .01 to .11, as if 19.11 were 19 years and 11 months. '
            "They were read as decimals.",
            f"「{title}」列の端数はすべて .01～.11 で、19.11 が19年11か月を表すようですが、小数として読み込みました。",
        )
        remedy = Text(
            "Set duration_format to yy.mm or decimal.",
            "duration_format に yy.mm（年.月）か decimal（小数）を指定してください。",
        )
        columns.say(doubt(title, text, remedy))


def _compare(columns: CensusColumns, key: str, plan: Plan, valued: Floats) -> None:
    """Where there are both dates and years, the one that was not used must bear out the other."""
    table, dated = columns.table, _DATE_KEYS[key]
    stated_keys = [each for each in (key, f"{key}_months") if each in table]
    if dated not in table or not stated_keys:
        return
    if source_of(columns, key) != dated:
        chosen = Text(
            f"The setting columns.{stated_keys[0]} comes first.",
            f"設定項目 columns.{stated_keys[0]} を優先しています。",
        )
        columns.say(not_used(table.title(dated), chosen))
        return
    convert = _converter(columns, key, plan) if key in table else months_as_years
    stated = columns.read(stated_keys[0], partial(_or_nothing, convert))
    differs = np.abs(stated - valued) > (
        _FRACTIONS_WITHIN
        if (stated % 1 > 0).any() and not could_be_year_dot_month(np.unique(stated[stated >= 0]))
        else _WHOLE_YEARS_WITHIN
    )
    title, used_title = table.title(stated_keys[0]), table.title(dated)
    if differs.any():
        first = int(differs.argmax())
        text = Text(
            '"{title}" disagrees with "{used}" in {rows}: it has {stated:.4g} years where the dates give {valued:.1f}. '
            "The dates were used.",
            "「{title}」列が、{rows}で「{used}」列と一致しません（{stated:.4g}年に対し、日付からは{valued:.1f}年）。日付を使用しています。",
        ).format(
            title=title, used=used_title, rows=columns.rows_named(differs), stated=stated[first], valued=valued[first]
        )
        columns.say(doubt(title, text, _leave_one_out()))
    else:
        columns.say(not_used(title, Text(f'It agrees with "{used_title}".', f"「{used_title}」列と整合しています。")))
    for other in stated_keys[1:]:
        columns.say(not_used(table.title(other)))


def _or_nothing(convert: Callable[[Cell], float], cell: Cell) -> float:
    try:
        return convert(cell)
    except NenkinError:
        return np.nan


def _leave_one_out() -> Text:
    return Text(
        "Add the one that is not to be used to the setting unused_columns.",
        "使用しないほうの列を、設定項目 unused_columns に加えてください。",
    )
