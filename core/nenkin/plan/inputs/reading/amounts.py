"""Pay, balances and pensions in a census: the unit that each column is in, and its amounts as yearly yen."""

import re
from dataclasses import dataclass, replace

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import InputError, located, quoted
from nenkin.grids.cells import Cell
from nenkin.grids.record import doubt
from nenkin.grids.values import tidy, to_number
from nenkin.language import Text
from nenkin.plan.inputs.census import Rows
from nenkin.plan.inputs.fitness import LOW_YEARLY_PAY
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.reading.census_columns import CensusColumns

MOST_MONEY = 1e13
_LOW_YEARLY_PENSION = 100_000
_MULTIPLES = {
    spelling: multiple
    for multiple, spellings in {
        1: ("円",),
        100: ("百円", "100円"),
        1e3: (
            "千円",
            "(千)",
            "単位:千",
            "(1000)",
            "1000円",
            "1,000円",
            "thousand",
            "'000",
            "(000",
            "000s",
            "(k)",
            "kjpy",
        ),
        1e4: ("万円", "(万)", "単位:万", "(10000)", "10000円", "10,000円"),
        1e6: ("百万円", "million"),
    }.items()
    for spelling in spellings
}
_MULTIPLE = re.compile("|".join(map(re.escape, _MULTIPLES)))
_OWN_MULTIPLE = re.compile(r"(.+?) ?(百万円|万円|千円|円)")
_MONTHLY = re.compile(r"月[額給収例]|[/(,・]月|month")
_YEARLY = re.compile(r"年[額収俸間]|[/(,・]年|year|annual")
_OTHER_PERIOD = re.compile(r"[日時週]給|日額|/[日時週]|hour|daily|week|semi-?month|fortnight")
_OTHER_MULTIPLE = re.compile(
    r"[十千]万|億|(?:[2-9]|\d0) ?(?:[百千万]円|thousand|million)|"
    r"(?:ten|hundred)s?[ -](?:of )?(?:thousand|million)|billion"
)
_MONTHS = re.compile(r"(?P<count>\d\d?|[二三四六]) ?(?:[かヵヶカケ箇]月|-?months?)(?P<worth>分)?")
_KANJI_COUNTS = {"二": 2, "三": 3, "四": 4, "六": 6}
_SAYS_MONTHLY = re.compile(r"月[額給収例]|(?<![-\w])monthly")
_OTHER_PERIODS = {
    6: re.compile(r"隔月|bi-?monthly|two-?monthly|(?:two|every other) months?"),
    4: re.compile(r"四半期|quarter"),
    2: re.compile(r"半[年期]|half[- ]?year|semi-?annual"),
}
_EACH_PAYMENT = re.compile(
    r"[1一]回|毎回|各[回期]|期[別額]|[1一]期|/[回期]|(?:per|each|a) (?:payment|instal+ment|period)"
)
_PAYMENTS_A_YEAR = re.compile(r"年 ?(\d\d?) ?回")
_HINTS_AT_A_PERIOD = re.compile(r"[回期]|月分|\bper\b|\beach\b|instal")
_UNIT_WORDS = re.compile(
    "|".join(each.pattern for each in (_MONTHS, *_OTHER_PERIODS.values(), _EACH_PAYMENT, _PAYMENTS_A_YEAR))
    + r"|[あ当]たり|[月年][額給収]?|単位|分|ly\b|month|year|annual|yen|jpy|\b(?:s|per|a|in|of)\b|\W"
)
_UNIT_IN_TITLE = re.compile(r"(?:単位|units?:).{1,16}", re.IGNORECASE)
_UNIT_IN_PASSING = re.compile(r"千円|万円|月額|月分|thousand|monthly", re.IGNORECASE)
# Japanese pay is quoted by the month unless it says otherwise.
_USUALLY_MONTHLY = re.compile("給|俸|賃金|報酬")
_EACH = 0
_PERIODS = {
    1: Text("a year", "年額"),
    12: Text("a month", "月額"),
}


@dataclass(frozen=True)
class Unit:
    """What turns a column's amounts into yearly yen. A part that is not stated is None.

    `times` is how often the amount falls due in a year: 12 if it is monthly, and _EACH if it is for each payment.
    """

    multiple: float | None = None
    times: float | None = None

    @classmethod
    def stated(cls, text: str) -> "Unit":
        """From a header, or another place that may state it."""
        plain = tidy(text).lower()
        if _OTHER_PERIOD.search(plain) or _OTHER_MULTIPLE.search(plain):
            raise _unknown_unit(text)
        found = _MULTIPLE.search(plain)
        return cls(_MULTIPLES[found[0]] if found else None, _times_a_year(plain))

    def __or__(self, other: "Unit") -> "Unit":
        """This unit, with what it leaves unsaid from the other."""
        return Unit(self.multiple or other.multiple, other.times if self.times is None else self.times)

    def agreeing(self, key: str, setting: str, header: str) -> "Unit":
        """This unit of a header together with that of the setting `key`, of which no word may be lost."""
        bracketed = f"({tidy(setting).lower()})"
        with located(Text.same(key)):
            if _UNIT_WORDS.sub("", _MULTIPLE.sub("", bracketed)):
                raise _unknown_unit(setting)
            other = Unit.stated(bracketed)
        own = replace(self, times=None) if self.times == _EACH and other.times else self
        if own | other != other | own:
            raise InputError(
                f"{key} is {quoted(setting)}, but the header {quoted(header)} says otherwise.",
                f"{key} の {quoted(setting)} が、見出し {quoted(header)} の単位と一致しません。",
            )
        return own | other

    def amount(self, cell: Cell) -> float:
        """A cell's own 円 or 万円 counts before the column's."""
        if isinstance(cell, str) and cell.isascii() and cell.isdigit():  # As most are, in a file of a million rows.
            amount = float(cell) * (self.multiple or 1)
        elif isinstance(cell, str) and len(cell) < 64 and (own := _OWN_MULTIPLE.fullmatch(tidy(cell))):
            amount = to_number(own[1]) * _MULTIPLES[own[2]]
        else:
            amount = to_number(cell) * (self.multiple or 1)
        return amount * (self.times or 1)

    def described(self, *, is_flow: bool) -> Text:
        size = self.multiple or 1
        yen = Text("yen", "円単位") if size == 1 else Text(f"units of {size:,.0f} yen", f"{size:,.0f}円単位")
        if not is_flow:
            return Text(f"in {yen.en}", yen.ja)
        times = self.times or 1
        period = _PERIODS.get(
            int(times) * (times % 1 == 0), Text(f"for {12 / times:g} months", f"{12 / times:g}か月分")
        )
        made_yearly = Text(f", times {times:g}", f"。{times:g}倍して年額に換算") if times != 1 else Text("", "")
        assumed = Text(", as no period is stated", "。期間の記載がないため") if self.times is None else Text("", "")
        return Text(f"in {yen.en} {period.en}", f"{yen.ja}の{period.ja}") + made_yearly + assumed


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
    if unit.times == _EACH and wanted.any():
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


def _times_a_year(plain: str) -> float | None:
    months = _MONTHS.search(plain)
    # The three months of 給与月額(3ヶ月平均) are not what the amount is for.
    if months and not re.search("平均|average", plain) and (months["worth"] or not _SAYS_MONTHLY.search(plain)):
        return 12 / (_KANJI_COUNTS.get(months["count"]) or int(months["count"]) or 12)
    if times := next((times for times, words in _OTHER_PERIODS.items() if words.search(plain)), None):
        return times
    if _EACH_PAYMENT.search(plain) and not _SAYS_MONTHLY.search(plain):
        return int(count[1]) if (count := _PAYMENTS_A_YEAR.search(plain)) else _EACH
    plain = _PAYMENTS_A_YEAR.sub("", plain)
    return 12 if _MONTHLY.search(plain) else 1 if _YEARLY.search(plain) else None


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
    if unit.times == _EACH and key == "pension" and "frequency" in plan.model_fields_set:
        return replace(unit, times=plan.frequency)
    return unit


def _doubt_the_unit(columns: CensusColumns, key: str, unit: Unit, plan: Plan) -> None:
    """A header, a title or a footnote may speak of a unit in words that were not understood."""
    table, title = columns.table, columns.table.title(key)
    if _setting(key, plan):
        return
    unclear = (
        [title] if unit.times is None and _HINTS_AT_A_PERIOD.search("".join(title.lower().partition("(")[1:])) else []
    )
    for text in (*table.titles, *table.footnotes):
        for word in _UNIT_IN_PASSING.findall(text):
            said = Unit.stated(word) if word != "月分" else Unit(times=12)
            if (said.multiple and not unit.multiple) or (said.times and not unit.times and not _is_balance(key, plan)):
                unclear.append(text)
    if unclear:
        read_as = unit.described(is_flow=not _is_balance(key, plan))
        text_shown = quoted(unclear[0])
        note = Text(
            f'"{title}" was read {read_as.en}. But {text_shown} may state another unit.',
            f"「{title}」列の単位（{read_as.ja}）が、{text_shown} の記載と異なる可能性があります。",
        )
        columns.say(doubt(title, note, _state_the_unit(key)))


def _state_the_unit(key: str) -> Text:
    return Text(
        f"State it with the setting {key}_unit, such as yearly, 千円/月 or 2 months.",
        f"設定項目 {key}_unit に「年額」「千円/月」「2か月分」などと指定してください。",
    )


def _unknown_unit(text: str) -> InputError:
    return InputError(
        f"{quoted(text)}: amounts must be yearly or monthly, in 円, 百円, 千円, 万円 or 百万円, as in 千円/月.",
        f"{quoted(text)}：金額は年額か月額とし、単位は円、百円、千円、万円、百万円で指定してください（例：千円/月）。",
    )
