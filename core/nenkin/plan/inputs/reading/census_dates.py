"""The dates of a census, as years from the valuation date."""

import re
from calendar import monthrange
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import InputError
from nenkin.grids.cells import Cell, cell_text
from nenkin.grids.codes import find_legend
from nenkin.grids.dates import ERA_WORDS, DateStyle, find_date, is_no_date, order_in_header, orders_shown, to_date
from nenkin.grids.durations import DAYS_A_MONTH
from nenkin.grids.record import doubt
from nenkin.grids.values import tidy
from nenkin.language import COMMA, Text
from nenkin.plan.inputs.census import Rows
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.plan_options import MEMBER_STATUSES
from nenkin.plan.inputs.reading.census_columns import CensusColumns

YOUNGEST_HIRE = 14
# How many years past the valuation date each kind of date can lie, which gives a two-digit year its century.
_YEARS_AHEAD = {
    "birth_date": -YOUNGEST_HIRE,
    "hire_date": 1,
    "death_date": 1,
    "exit_date": 45,
    "pension_start": 45,
    "pension_end": 70,
    "guarantee": 70,
}
_SIX_DIGITS = re.compile(r"\d{6}")
_YEAR_AND_MONTH = re.compile(r"(?P<year>\d{4}|[^\d\s]{1,2}\d\d?(?=\D))(?:[-/年]|(?=\d\d$))(?P<month>\d\d?)月?")
_ORDERS = {"mdy": Text("month first", "月/日/年の順"), "dmy": Text("day first", "日/月/年の順")}


class CensusDates:
    def __init__(self, columns: CensusColumns, plan: Plan) -> None:
        self._columns, self._plan = columns, plan

    def years_until(self, key: str, wanted: Rows | None = None, days_later: int = 0) -> Floats:
        """Years from the end of the valuation date to each date of a column, or to some `days_later`.

        A mark for no date, or a word such as 在職中 in its place, counts as an empty cell.
        """
        if key not in self._columns.table:
            return np.full(self._columns.size, np.nan)
        style, later = self.style(key), timedelta(days_later)

        # A spreadsheet drops the zero of 060401, which then looks like a serial number.
        has_six_digits = bool(style.latest_year) and any(
            _SIX_DIGITS.fullmatch(cell_text(cell)) for cell in self._columns.distinct(key)
        )

        def years(cell: Cell) -> float:
            if day := self._in_a_month(key, cell):
                return self.years_to(day + later)
            if has_six_digits and cell_text(cell).isdigit():
                cell = cell_text(cell).zfill(6)
            if (day := find_date(cell, style)) is None or day.year <= 1900:
                if key != "birth_date" and (is_no_date(cell) or MEMBER_STATUSES.find(cell) == "active"):
                    return np.nan
                day = to_date(cell, style)
            return self.years_to(day + later)

        self.years_to(date.min)  # Without a valuation date, refuse the census once and not each cell.
        times = self._columns.read(key, years, wanted)
        self._columns.say_used(key, self._described(key, style))
        self._doubt_swapped_dates(key)
        return times

    def found(self, key: str) -> Floats:
        """Years to each date that can be read, without faults or entries."""
        style = self.style(key)
        return self._columns.read(key, lambda cell: self.years_to(day) if (day := find_date(cell, style)) else np.nan)

    def years_to(self, day: date) -> float:
        today = self._today
        return (12 * (day.year - today.year) + day.month - today.month + (day.day - today.day) / DAYS_A_MONTH) / 12

    def style(self, key: str | None = None) -> DateStyle:
        """Settings come first, then the column's header, then its own dates, then those of the other columns."""
        plan, title = self._plan, self._columns.table.title(key) if key else ""
        shown = self._orders.get(key or "") or set().union(*self._orders.values())
        order = plan.date_order or order_in_header(title) or (min(shown) if len(shown) == 1 else None)
        this_year = plan.valuation_date.year if plan.valuation_date and plan.two_digit_years else None
        latest_year = this_year and this_year + _YEARS_AHEAD.get(key or "", _YEARS_AHEAD["exit_date"])
        return DateStyle(order, plan.era_digits or find_legend(title, ERA_WORDS.find), latest_year)

    @cached_property
    def _today(self) -> date:
        if self._plan.valuation_date is None:
            raise InputError(
                "A census with dates needs the setting valuation_date.",
                "日付のある人員データには、設定項目 valuation_date（計算基準日）が必要です。",
            )
        return min(self._plan.valuation_date, date.max - timedelta(days=1)) + timedelta(days=1)

    @cached_property
    def _orders(self) -> dict[str, set[str]]:
        return {key: orders_shown(self._columns.distinct(key)) for key in _YEARS_AHEAD if key in self._columns.table}

    def _in_a_month(self, key: str, cell: Cell) -> date | None:
        """A pension starts on the first day of a month such as 2031年3月, and ends on its last."""
        if key not in ("pension_start", "pension_end", "guarantee"):
            return None
        text = tidy(cell_text(cell))
        match = _YEAR_AND_MONTH.fullmatch(text)
        if not match or (
            text.isdigit() and not re.search("年月(?!日)|month|yyyymm\\b", self._columns.table.title(key).lower())
        ):
            return None
        first = find_date(f"{match['year']}/{match['month']}/1")
        if first is None or key == "pension_start":
            return first
        return first.replace(day=monthrange(first.year, first.month)[1])

    def _described(self, key: str, style: DateStyle) -> Text | None:
        parts = [_ORDERS[style.order]] if style.order in _ORDERS else []
        if style.era_digits:
            eras = [Text(f"{digit}={era}", f"{digit}={ERA_WORDS.label(era).ja}") for digit, era in style.era_digits]
            parts.append(Text.same(" ").join(eras))
        if style.latest_year:
            parts.append(
                Text(f"two-digit years up to {style.latest_year}", f"2桁の年は{style.latest_year}年以前の西暦")
            )
        return COMMA.join(parts) if parts else None

    def _doubt_swapped_dates(self, key: str) -> None:
        """A spreadsheet that expects the other order turns 4/1/1968 into a wrong date, and leaves 3/31/1968 as text."""
        serials = (
            [find_date(cell) for cell in self._columns.distinct(key) if isinstance(cell, float)]
            if self._orders[key]
            else []
        )
        days = [day for day in serials if day]
        if days and all(day.day <= 12 for day in days) and any(day.day != day.month for day in days):
            title = self._columns.table.title(key)
            text = Text(
                f'"{title}" mixes dates with text such as 3/31/1968, and none of the dates is after the 12th. '
                "The spreadsheet may have swapped their days and months.",
                f"「{title}」列には日付と文字列（3/31/1968 など）が混在し、日付のほうは12日以前のものしかありません。"
                "表計算ソフトが月と日を取り違えた可能性があります。",
            )
            self._columns.say(doubt(title, text))
