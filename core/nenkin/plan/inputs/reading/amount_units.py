"""The unit of a column of money, from the words of a header, a title or a setting."""

import re
from dataclasses import dataclass, replace

from nenkin.errors import InputError, located, quoted
from nenkin.grids.cells import Cell
from nenkin.grids.values import tidy, to_number
from nenkin.language import Text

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
_MONTHLY = re.compile(r"月[額給収例]|[/(,・]月|毎月|(?<!\d)[1一]月[あ当]たり|month|\bpcm\b")
_YEARLY = re.compile(r"年[額収俸間]|[/(,・]年|year|annual")
_OTHER_PERIOD = re.compile(r"[日時週]給|日額|/[日時週]|hour|daily|week|semi-?month|fortnight")
_OTHER_MULTIPLE = re.compile(
    r"[十千]万|億|(?:[2-9]|\d0) ?(?:[百千万]円|thousand|million)|"
    r"(?:ten|hundred)s?[ -](?:of )?(?:thousand|million)|billion"
)
_MONTHS = re.compile(r"(?P<count>\d\d?|[二三四六]) ?(?:[かヵヶカケ箇]月|-?months?)(?P<worth>分)?")
_KANJI_COUNTS = {"二": 2, "三": 3, "四": 4, "六": 6}
_SAYS_MONTHLY = re.compile(r"月[額給収例]|(?<![-\w])monthly")
_SAYS_YEARLY = re.compile(r"(?<!半)年[額収俸間]|(?<![-a-z])(?<!half )(?<!semi )(?:annual|yearly)|per (?:year|annum)")
# How often a pension is paid does not say what period its amount is for.
_HOW_PAID = re.compile(
    r"(?:隔月|[偶奇]数月|四半期|半[年期]|\d\d? ?[かヵヶカケ箇]月)(?:毎|ごと)?に?(?:支?払|支給)(?!い?額)"
    r"|pa(?:id|yable) [-a-z]+ly"
)
_OTHER_PERIODS = {
    6: re.compile(r"隔月|bi-?monthly|two-?monthly|(?:two|every other) months?"),
    4: re.compile(r"(?<!第.)四半期|quarter(?! ?\d)"),
    2: re.compile(r"(?<![四上下前後])半[年期]|half[- ]?year|semi-?annual"),
}
_FOR_EACH_PAYMENT = re.compile(
    r"[1一]回|毎回|各[回期]|期[別額]|[1一]期|/[回期]|(?:per|each|a) (?:payment|instal+ment|period)"
)
_PAYMENTS_A_YEAR = re.compile(r"年 ?(\d\d?) ?回")
_HINTS_AT_A_PERIOD = re.compile(r"[回払]|(?<![上下前後])半期|各期|期別|月分|隔月|\bper\b|\beach\b|instal|paid|payable")
_UNIT_WORDS = re.compile(
    "|".join(each.pattern for each in (_MONTHS, *_OTHER_PERIODS.values(), _FOR_EACH_PAYMENT, _PAYMENTS_A_YEAR))
    + r"|[あ当]たり|毎|[月年][額給収]?|単位|分|ly\b|month|year|annual|yen|jpy|\b(?:s|per|a|in|of)\b|\W"
)
EACH_PAYMENT = 0
_PERIODS = {
    1: Text("a year", "年額"),
    12: Text("a month", "月額"),
}


@dataclass(frozen=True)
class Unit:
    """What turns a column's amounts into yearly yen. A part that is not stated is None.

    `times` is how often the amount falls due in a year: 12 if it is monthly, or EACH_PAYMENT.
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
        if other.times is None and (count := _PAYMENTS_A_YEAR.search(bracketed)):
            other = replace(other, times=int(count[1]))
        is_open = self.times == EACH_PAYMENT or has_unclear_period(header)
        own = replace(self, times=None) if is_open and other.times else self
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


def has_unclear_period(header: str) -> bool:
    """Whether a header names two periods, or speaks of payments without saying what its amounts are for."""
    plain = tidy(header).lower()
    sure = _HOW_PAID.sub("", plain)
    if _SAYS_YEARLY.search(sure) or _SAYS_MONTHLY.search(sure):
        return bool(_SAYS_YEARLY.search(sure) and _SAYS_MONTHLY.search(sure))
    if _times_a_year(plain) is None:
        return bool(_HINTS_AT_A_PERIOD.search(plain.partition("(")[2]))
    return "月払" in sure


def _times_a_year(plain: str) -> float | None:
    plain = _HOW_PAID.sub("", plain)
    months, monthly, yearly = (words.search(plain) for words in (_MONTHS, _SAYS_MONTHLY, _SAYS_YEARLY))
    # The four months of 年収(賞与4か月分含む) are not what the amount is for.
    if yearly and not (monthly and monthly.start() < yearly.start()):
        return 1
    # Nor are the three of 給与月額(3ヶ月平均).
    if months and not re.search("平均|average|含|賞与|bonus", plain) and (months["worth"] or not monthly):
        return 12 / (_KANJI_COUNTS.get(months["count"]) or int(months["count"]) or 12)
    if monthly:
        return 12
    if times := next((times for times, words in _OTHER_PERIODS.items() if words.search(plain)), None):
        return times
    if _FOR_EACH_PAYMENT.search(plain):
        return int(count[1]) if (count := _PAYMENTS_A_YEAR.search(plain)) else EACH_PAYMENT
    plain = _PAYMENTS_A_YEAR.sub("", plain)
    return 12 if _MONTHLY.search(plain) else 1 if _YEARLY.search(plain) else None


def _unknown_unit(text: str) -> InputError:
    return InputError(
        f"{quoted(text)}: amounts must be yearly or monthly, in 円, 百円, 千円, 万円 or 百万円, as in 千円/月.",
        f"{quoted(text)}：金額は年額か月額とし、単位は円、百円、千円、万円、百万円で指定してください（例：千円/月）。",
    )
