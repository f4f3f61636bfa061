"""The end of a table that has been read: closed at its last age, extended, or cut short."""

from nenkin.checks import Floats
from nenkin.grids.record import Entry, doubt, used
from nenkin.language import Text
from nenkin.life.extension import LAST_EXTENDED_AGE, can_extend, extended
from nenkin.life.reading.figures import Figures
from nenkin.life.tables import LifeTable

# Closing a table matters unless its last rate is near 1, or next to nobody reaches its last age.
_NEAR_ONE, _NEXT_TO_NOBODY = 0.75, 1e-5
_PLAINLY_UNFINISHED = 0.5
_EXTEND_OR_NOT = Text(
    "Set the table's extend to TRUE to carry it on, or to FALSE to close it there.",
    "生命表の extend を、延長する場合は TRUE に、その年齢で閉じる場合は FALSE にしてください。",
)


def to_the_end(figures: Figures, expectation: float | None, extend: bool | None) -> tuple[LifeTable, list[Entry]]:
    """The table, and what the user should know of its end. `expectation` is the one printed at its last age."""
    table, rates = _as_printed(figures), figures.rates
    # The rate of an open last age, and a rate of 1, are conventions that say nothing of mortality.
    known = rates[: len(figures.printed) - figures.is_open_ended]
    known = known[: before_certain_death(known)]
    if extend:
        longer, text = _extension(figures, known, expectation, table.lx[0])
        return longer, [used("extend", text)]
    if not table.is_closed:
        text = Text(
            f"It stops at age {table.end_age}, so it answers only what needs no later age.",
            f"{table.end_age}歳で途切れているため、それより上の年齢を必要としない計算にのみ使えます。",
        )
        return table, [used("extend", text)]
    ends_by_itself = table.end_age <= figures.last_age or (not figures.is_open_ended and len(known) < len(rates))
    if ends_by_itself or not len(known):
        return table, []
    # Such a file says itself that its lives go on, so closing it would contradict its own expectations.
    goes_on = not figures.is_open_ended and known[-1] < _PLAINLY_UNFINISHED and (expectation or 0) > 1
    if extend is None and goes_on and can_extend(figures.first_age, known):
        longer, text = _extension(figures, known, expectation, table.lx[0])
        return longer, [doubt("extend", text, _EXTEND_OR_NOT)]
    reaching, age = table.lx[-2] / table.lx[0], figures.last_age
    text = Text(
        f"The table is closed at age {age}, where all are taken to die within the year, although its last death "
        f"rate is {known[-1]:.3f} and {reaching:.2%} of its lives reach that age.",
        f"最終の死亡率は {known[-1]:.3f}、{age}歳の生存割合は {reaching:.2%} ですが、"
        f"{age}歳で全員が死亡するものとして表を閉じています。",
    )
    matters = extend is None and known[-1] < _NEAR_ONE and reaching >= _NEXT_TO_NOBODY
    return table, [doubt("extend", text, _EXTEND_OR_NOT) if matters else used("extend", text)]


def _extension(figures: Figures, known: Floats, expectation: float | None, radix: float) -> tuple[LifeTable, Text]:
    start, last_age = figures.first_age + len(known), figures.last_age
    text = Text(
        f"The table is extended from age {start} to {LAST_EXTENDED_AGE} along the trend of its last rates",
        f"最後の死亡率の傾向に沿って、{start}歳から{LAST_EXTENDED_AGE}歳まで表を延長しています",
    )
    if expectation is None:
        return extended(figures.first_age, known, None, radix), text + Text(".", "。")
    matched = Text(f", to give the printed e({last_age}).", f"（{last_age}歳の平均余命が表の値に一致するよう調整）。")
    return extended(figures.first_age, known, (last_age, expectation), radix), text + matched


def before_certain_death(rates: Floats) -> int:
    """How many rates come before the first that is 1."""
    return next((index for index, rate in enumerate(rates) if rate >= 1), len(rates))


def _as_printed(figures: Figures) -> LifeTable:
    if figures.kind == "lx":
        return LifeTable.from_lx(figures.first_age, [*figures.printed, *[0] * figures.is_open_ended])
    rates = figures.rates.copy()
    if figures.is_open_ended and 0 <= rates[-1] <= 1:
        rates[-1] = 1
    return LifeTable.from_qx(figures.first_age, rates)
