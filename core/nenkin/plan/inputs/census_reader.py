"""A member file as HR departments send it. Every fault is listed with its row and column; no row is dropped unsaid."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError, quoted
from nenkin.grids.cells import Cell, CellError, Grid, is_blank
from nenkin.grids.dates import to_date
from nenkin.grids.values import find_number, tidy, to_number
from nenkin.language import Text
from nenkin.plan.inputs.census import OLDEST_MEMBER, Census, Rows, id_text, is_female, status_code
from nenkin.plan.inputs.census_columns import USUALLY_MONTHLY, Unit, census_table, unread_standing
from nenkin.plan.inputs.census_faults import ColumnReader, Fault
from nenkin.plan.inputs.census_rows import member_rows, unit_above, unit_below
from nenkin.plan.inputs.fitness import LOW_YEARLY_PAY, unfit
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.plan_options import ACTIVE, WITHDRAWN
from nenkin.plan.inputs.rules import LONGEST_CERTAIN

YOUNGEST_HIRE = 14
OLDEST_ACTIVE = 100
_MOST_MONEY = 1e13
_EMPTY = Text("the cell is empty.", "セルが空です。")


def read_census(grid: Grid, plan: Plan, most_listed: int | None = None) -> Census:
    """The members at the plan's valuation date. A refusal lists every fault, or the first `most_listed`."""
    census, faults = check_census(grid, plan)
    if not faults:
        return census
    count, lines = len(faults), [fault.message for fault in faults[:most_listed]]
    if count > len(lines):
        lines.append(
            Text("… CENSUS_CHECK_TABLE lists them all.", "…すべての不備は CENSUS_CHECK_TABLE で確認できます。")
        )
    if count > 1:
        lines.insert(0, Text(f"the census has {count:,} faults.", f"人員データに{count:,}件の不備があります。"))
    raise InputError("\n  ".join(line.en for line in lines), "\n  ".join(line.ja for line in lines))


def check_census(grid: Grid, plan: Plan) -> tuple[Census, list[Fault]]:
    """The census, which may be valued only if there are no faults, and the faults in the order of their rows."""
    reader = _Reader(grid, plan)
    return reader.census(), sorted(reader.faults, key=lambda fault: fault.row or 0)


class _Reader(ColumnReader):
    def __init__(self, grid: Grid, plan: Plan) -> None:
        self._plan, self._whole = plan, census_table(grid, dict(plan.columns))
        table, self._notes = member_rows(grid, self._whole)
        if not table.rows:
            raise InputError("there are no members below the header.", "見出しの下に加入者の行がありません。")
        super().__init__(table)
        self._title_unit = unit_above(grid, self._whole)
        self._notes += unread_standing(table, dict(plan.columns))

    def census(self) -> Census:
        # Membership is lost (資格喪失) on the day after the last one.
        is_day_after = "exit_date" in self._table and "喪失" in self._table.title("exit_date")
        exit_time = self._years_until("exit_date", partial(_first_day_out, days_later=int(not is_day_after)))
        status = self._statuses(exit_time)
        active, gone = status == ACTIVE, np.where(exit_time <= 0, exit_time, np.nan)
        age, service = self._age_and_service(active, (status >= WITHDRAWN) & (exit_time <= 0), gone)
        census = Census(
            ids=self._ids(),
            female=self._sexes(status < WITHDRAWN),
            status=status,
            age=age,
            service=service,
            salary=self._pay(active),
            points=self._money("points", active & self._plan.counts_points),
            accrued=self._money("accrued", active & self._plan.has_account),
            pension=self._money("pension", ~active & (status < WITHDRAWN)),
            pension_start=self._pension_starts(age, ~active),
            term=self._read(
                "term", lambda cell: float(checks.whole("term", to_number(cell), 0, LONGEST_CERTAIN)), ~active
            ),
            exit_time=gone,
            count=self._counts(),
        )
        columns = {"age": self._age_column, "service": self._service_column}
        for key, rows, cause in unfit(census, self._plan):
            self._refuse(columns.get(key, key), rows & ~self._faults_in("status"), cause)
        return replace(census, notes=tuple(self._notes))

    def _ids(self) -> NDArray[Any]:
        if "id" not in self._table:
            self._notes.append(
                Text(
                    "There is no id column, so row numbers stand for ids.",
                    "社員番号の列がないため、行番号で代用しています。",
                )
            )
            return np.array(self._table.row_numbers)
        ids = [
            cell if type(cell) is str and cell.isascii() and cell.isalnum() else _id(cell)
            for cell in self._table.cells("id")
        ]
        first: dict[str, int] = {}
        for index, member in enumerate(ids if len({"", *ids}) <= len(ids) else ()):
            if not member:
                self._fault(index, "id", Text("there is no id.", "社員番号がありません。"))
            elif first.setdefault(member, index) != index:
                row, shown = self._table.row_numbers[first[member]], quoted(member)
                self._fault(
                    index,
                    "id",
                    Text(
                        f"the id {shown} is a duplicate of row {row}.",
                        f"社員番号 {shown} が{row}行目と重複しています。",
                    ),
                )
        return np.array(ids, dtype=object)

    def _sexes(self, valued: Rows) -> Rows:
        codes = self._read("sex", is_female)
        if "sex" in self._table or self._plan.differs_by_sex:
            self._refuse("sex", np.isnan(codes) & valued, _EMPTY)
        return np.asarray(codes == 1)

    def _statuses(self, exit_time: Floats) -> NDArray[np.int8]:
        """Without a status, one who has left is withdrawn, and any other is active."""
        given, has_left = self._read("status", status_code), exit_time <= 0
        self._refuse(
            "exit_date",
            (given == ACTIVE) & has_left,
            Text("an active member has already left.", "加入者ですが、退職日が計算基準日以前です。"),
        )
        self._refuse(
            "exit_date",
            (given > ACTIVE) & (exit_time > 0),
            Text(
                "the status is for a date after the valuation.",
                "加入者以外の区分ですが、退職日が計算基準日より後です。",
            ),
        )
        if "pension" in self._table:
            has_pension = np.array(
                [not is_blank(cell) and find_number(cell) != 0 for cell in self._table.cells("pension")]
            )
            self._refuse(
                "status",
                np.isnan(given) & has_pension,
                Text("a member with a pension needs a status.", "年金額のある行には区分が必要です。"),
            )
            self._refuse(
                "status",
                (given == WITHDRAWN) & has_pension,
                Text(
                    "one who has left with a pension is deferred or retired.",
                    "年金額のある退職者の区分は、待期者か受給者にしてください。",
                ),
            )
        return np.where(np.isnan(given), np.where(has_left, WITHDRAWN, ACTIVE), given).astype(np.int8)

    def _age_and_service(self, active: Rows, leavers: Rows, exit_time: Floats) -> tuple[Floats, Floats]:
        born, hired = self._age_column, self._service_column
        age = -self._years_until(born) if born == "birth_date" else self._read(born, to_number)
        if hired == "hire_date":
            since_hire = -self._years_until(hired)
            service = since_hire + np.nan_to_num(exit_time)
        else:
            service = self._read(hired, to_number)
            since_hire = service - np.nan_to_num(exit_time)
        self._refuse(born, np.isnan(age), _EMPTY)
        self._refuse(hired, np.isnan(service) & (active | leavers), _EMPTY)
        self._refuse(
            born, age <= 0, Text("the member is born after the valuation date.", "生年月日が計算基準日より後です。")
        )
        self._refuse(
            born,
            age > np.where(active, OLDEST_ACTIVE, OLDEST_MEMBER),
            Text("the member is too old to be true.", "年齢が高すぎます。"),
        )
        known = ~self._faults_in(born)
        self._refuse(
            hired, known & (since_hire > age), Text("the member is hired before birth.", "入社日が生年月日より前です。")
        )
        self._refuse(
            hired,
            known & (age - since_hire < YOUNGEST_HIRE),
            Text(f"the member is hired before age {YOUNGEST_HIRE}.", f"入社時の年齢が{YOUNGEST_HIRE}歳未満です。"),
        )
        self._refuse(
            hired,
            since_hire < 0,
            Text("the member is hired after the valuation date.", "入社日が計算基準日より後です。"),
        )
        self._refuse(
            "exit_date",
            (service < 0) & (exit_time <= 0),
            Text("the member leaves before being hired.", "退職日が入社日より前です。"),
        )
        usual = self._plan.retirement_age
        return np.where(known, age, usual), np.where(known & ~self._faults_in(hired), np.nan_to_num(service), 0)

    def _pay(self, active: Rows) -> Floats:
        pay = self._money("salary", active)
        if not self._plan.needs_pay or self._plan.counts_points or np.isnan(pay).all():
            return pay
        self._refuse("salary", pay == 0, Text("there is no pay.", "給与が0です。"))
        title, median = self._table.title("salary"), np.nanmedian(pay)
        if median < LOW_YEARLY_PAY and self._unit("salary").monthly is None and USUALLY_MONTHLY.search(title):
            cause = Text(
                f'"{title}" looks monthly: its median is {median:,.0f} yen. '
                "Add 月額 or 年額 to the header, or set salary_unit to monthly or yearly.",
                f"「{title}」列は中央値が{median:,.0f}円で、月額のようです。"
                "見出しに「(月額)」か「(年額)」を付けるか、salary_unit に月額か年額を指定してください。",
            )
            self.faults.append(Fault(None, title, cause))
        return pay

    def _unit(self, key: str) -> Unit:
        plan = self._plan
        if key == "points" or (key == "accrued" and plan.benefit == "points"):
            return Unit()
        unit = Unit.stated(self._table.title(key)) | Unit.stated(unit_below(self._whole, key))
        if key == "salary" and plan.salary_unit:
            unit = unit.agreeing(plan.salary_unit, self._table.title(key))
        unit |= Unit.stated(self._title_unit)
        # A balance is no amount a month, whatever a title says of the pay beside it.
        return replace(unit, monthly=None) if key == "accrued" and plan.gives_lump_sum else unit

    def _money(self, key: str, wanted: Rows) -> Floats:
        if key not in self._table:
            return np.full(self._size, np.nan)
        title, unit = self._table.title(key), self._unit(key)
        if (factor := unit.amount(1.0)) != 1 and wanted.any():
            self._notes.append(
                Text(
                    f'The column "{title}" was multiplied by {factor:,.0f} to give yearly yen.',
                    f"「{title}」列は{factor:,.0f}倍して円単位の年額に換算しました。",
                )
            )
        amounts = self._read(key, unit.amount, wanted)
        self._refuse(key, amounts < 0, Text("the amount is negative.", "金額が負の値です。"))
        self._refuse(key, amounts > _MOST_MONEY, Text("the amount is too large to be true.", "金額が大きすぎます。"))
        return amounts

    def _pension_starts(self, age: Floats, wanted: Rows) -> Floats:
        start = self._years_until("pension_start", wanted=wanted)
        self._refuse(
            "pension_start",
            (age + start < 0) | (age + start > 100) | (start < -100),
            Text("the pension starts at an impossible age.", "支給開始時の年齢が不自然です。"),
        )
        return start

    def _counts(self) -> Floats:
        if "count" not in self._table:
            return np.ones(self._size)
        counts = self._read("count", to_number)
        self._refuse(
            "count",
            ~((counts > 0) & (counts <= _MOST_MONEY)),
            Text("the count must be above 0.", "人数は正の値にしてください。"),
        )
        return counts

    def _years_until(self, key: str, convert: Callable[[Cell], date] = to_date, wanted: Rows | None = None) -> Floats:
        """Years from the end of the valuation date to each date of a column."""
        if key not in self._table:
            return np.full(self._size, np.nan)
        if self._plan.valuation_date is None:
            raise InputError(
                "A census with dates needs the setting valuation_date.",
                "日付のある人員データには、設定項目 valuation_date（計算基準日）が必要です。",
            )
        today = min(self._plan.valuation_date, date.max - timedelta(days=1)) + timedelta(days=1)

        def years(cell: Cell) -> float:
            day = convert(cell)
            return (12 * (day.year - today.year) + day.month - today.month + (day.day - today.day) / 30.4) / 12

        return self._read(key, years, wanted)

    @property
    def _age_column(self) -> str:
        return "birth_date" if "birth_date" in self._table else "age"

    @property
    def _service_column(self) -> str:
        return "service" if "service" in self._table and "hire_date" not in self._table else "hire_date"


def _id(cell: Cell) -> str:
    """A number that was exported as 12.0 is the id 12."""
    text = "" if cell is None or isinstance(cell, CellError) else tidy(id_text(cell))
    return text[:-2] if text.endswith(".0") and text[:-2].isdigit() else text


def _first_day_out(cell: Cell, days_later: int) -> date:
    """Systems write the year 9999 for one who has not left."""
    return date.max if tidy(id_text(cell)).startswith(("9999", "2958465")) else to_date(cell) + timedelta(days_later)
