"""Pay, balances and pensions in a census, as yearly yen."""

import re
from dataclasses import replace

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import quoted
from nenkin.grids.record import doubt
from nenkin.grids.values import to_number
from nenkin.language import Text
from nenkin.plan.inputs.census import Rows
from nenkin.plan.inputs.fitness import LOW_YEARLY_PAY
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.reading.amount_units import EACH_PAYMENT, Unit, has_unclear_period
from nenkin.plan.inputs.reading.census_columns import CensusColumns

MOST_MONEY = 1e13
_LOW_YEARLY_PENSION = 100_000
_UNIT_IN_TITLE = re.compile(r"(?:単位|units?:).{1,16}", re.IGNORECASE)
_UNIT_IN_PASSING = re.compile(r"千円|万円|月額|月分|thousand|monthly", re.IGNORECASE)
# Japanese pay is quoted by the month unless it says otherwise.
_USUALLY_MONTHLY = re.compile("給|俸|賃金|報酬")


def read_pay(columns: CensusColumns, plan: Plan, active: Rows) -> Floats:
    pay = read_amounts(columns, "salary", plan, active)
    if not plan.needs_pay or plan.counts_points or np.isnan(pay).all():
        return pay
    columns.refuse("salary", pay == 0, Text("there is no pay.", "給与が0です。"))
    title, median = columns.table.title("salary"), np.nanmedian(pay)
    if median < LOW_YEARLY_PAY and _unit(columns, "salary", plan).times is None and _USUALLY_MONTHLY.search(title):
        cause = Text(
            f'"{title}" looks monthly: its median is {median:,.0f} yen. '
            "Add 月額 or 年額 to the header, or set salary_unit to monthly or yearly.",
            f"「{title}」列は中央値が{median:,.0f}円で、月額のようです。"
            "見出しに「(月額)」か「(年額)」を付けるか、salary_unit に月額か年額を指定してください。",
        )
        columns.refuse_column("salary", cause)
    return pay


def read_pensions(columns: CensusColumns, plan: Plan, entitled: Rows) -> Floats:
    pensions = read_amounts(columns, "pension", plan, entitled)
    if np.isnan(pensions).all() or _unit(columns, "pension", plan).times is not None:
        return pensions
    # A textbook's pension of 1 or 1,000 is no slip.
    if 1000 < (median := np.nanmedian(pensions)) < _LOW_YEARLY_PENSION:
        title = columns.table.title("pension")
        text = Text(
            f'"{title}" was read as yearly, but its median is only {median:,.0f} yen.',
            f"「{title}」列を年額として読み込みましたが、中央値が{median:,.0f}円しかありません。",
        )
        columns.say(doubt(title, text, _state_the_unit("pension")))
    return pensions


def read_amounts(columns: CensusColumns, key: str, plan: Plan, wanted: Rows) -> Floats:
    if key not in columns.table:
        return columns.read(key, to_number)
    unit, is_points = _unit(columns, key, plan), _is_points(key, plan)
    if unit.times == EACH_PAYMENT and wanted.any():
        cause = Text(
            "the amounts are for each payment, but the plan does not say how many there are in a year. "
            f"Set frequency or, for example, {key}_unit to 2 months.",
            f"1回あたりの金額ですが、年間の支払回数が不明です。frequency を指定するか、{key}_unit "
            "に「2か月分」などと指定してください。",
        )
        columns.refuse_column(
            key, Text(f'"{columns.table.title(key)}": ', f"「{columns.table.title(key)}」列：") + cause
        )
    amounts = columns.read(key, unit.amount, wanted)
    columns.refuse(key, amounts < 0, Text("the amount is negative.", "金額が負の値です。"))
    columns.refuse(key, amounts > MOST_MONEY, Text("the amount is too large to be true.", "金額が大きすぎます。"))
    if not wanted.any():
        columns.say_idle(key)
    elif is_points:
        columns.say_used(key)
    else:
        columns.say_used(key, unit.described(is_flow=not _is_balance(key, plan)))
        _doubt_the_unit(columns, key, unit, plan)
    return amounts


def _is_points(key: str, plan: Plan) -> bool:
    return key == "points" or (key == "accrued" and plan.benefit == "points")


def _is_balance(key: str, plan: Plan) -> bool:
    return key == "accrued" and plan.gives_lump_sum


def _setting(key: str, plan: Plan) -> str | None:
    return {"salary": plan.salary_unit, "pension": plan.pension_unit, "accrued": plan.accrued_unit}.get(key)


def _unit(columns: CensusColumns, key: str, plan: Plan) -> Unit:
    """From the header and the row under it, then the setting, then a title."""
    if _is_points(key, plan):
        return Unit()
    title = columns.table.title(key)
    unit = Unit.stated(title) | Unit.stated(columns.unit_below(key))
    if setting := _setting(key, plan):
        unit = unit.agreeing(f"{key}_unit", setting, title)
    in_title = next(filter(None, map(_UNIT_IN_TITLE.search, columns.table.titles)), None)
    unit |= Unit.stated(in_title[0] if in_title else "")
    if _is_balance(key, plan):  # A balance is no amount a month, whatever a title says of the pay beside it.
        return replace(unit, times=None)
    if unit.times == EACH_PAYMENT and key == "pension" and "frequency" in plan.model_fields_set:
        return replace(unit, times=plan.frequency)
    return unit


def _doubt_the_unit(columns: CensusColumns, key: str, unit: Unit, plan: Plan) -> None:
    """A header, a title or a footnote may speak of a unit in words that were not understood."""
    table, title = columns.table, columns.table.title(key)
    if _setting(key, plan):
        return
    is_flow = not _is_balance(key, plan)
    unclear = [title] if is_flow and has_unclear_period(title) else []
    for text in (*table.titles, *table.footnotes):
        for word in _UNIT_IN_PASSING.findall(text):
            said = Unit.stated(word) if word != "月分" else Unit(times=12)
            if (said.multiple and not unit.multiple) or (said.times and not unit.times and is_flow):
                unclear.append(text)
    if unclear:
        read_as = unit.described(is_flow=is_flow)
        text_shown = quoted(unclear[0])
        note = Text(
            f'"{title}" was read {read_as.en}. But {text_shown} may state another unit.',
            f"「{title}」列は次の単位で読み込みました：{read_as.ja}。"
            f"{text_shown} という記載は、別の単位を指している可能性があります。",
        )
        columns.say(doubt(title, note, _state_the_unit(key)))


def _state_the_unit(key: str) -> Text:
    return Text(
        f"State it with the setting {key}_unit, such as yearly, 千円/月 or 2 months.",
        f"設定項目 {key}_unit に「年額」「千円/月」「2か月分」などと指定してください。",
    )
