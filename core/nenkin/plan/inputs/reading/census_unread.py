"""The columns of a census that were not read. No list of headers is complete, so each is judged by what it holds."""

import re
from collections.abc import Callable
from functools import cached_property

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import quoted
from nenkin.grids.cells import Cell, cell_text, is_blank, is_no_value
from nenkin.grids.dates import find_date, is_no_date
from nenkin.grids.record import Entry, not_used
from nenkin.grids.unread import MOST_JUDGED, UnreadColumn
from nenkin.grids.values import find_number, plain_value, tidy
from nenkin.language import Text
from nenkin.plan.inputs.census import Census, Rows
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.plan_options import BENEFICIARY, MEMBER_STATUSES
from nenkin.plan.inputs.reading import telling_words as words
from nenkin.plan.inputs.reading.census_columns import CensusColumns
from nenkin.plan.inputs.reading.census_dates import CensusDates
from nenkin.plan.inputs.reading.column_names import likely_key
from nenkin.words import fold

_MOST_GROUPS = 8
# In a file of fewer rows, a column that is always filled, or always the same, may be so by chance.
_FEW_ROWS = 10
_LEAST_AMOUNT = 10_000
_SERIAL_DATES = (10_000, 75_000)

_NAME_THE_STATUS = Text(
    "If it says who has left or is not a member, name it with columns.status and give its words in status_codes.",
    "退職者や対象外の人を示す列であれば、columns.status で列を、status_codes で値の意味を指定してください。",
)
_NAME_THE_DATE = Text(
    "If they are dates of leaving, of death or of a pension's end, name it with columns.exit_date, columns.death_date "
    "or columns.pension_end.",
    "退職日、死亡日、支給終了日であれば、columns.exit_date、columns.death_date、columns.pension_end "
    "で指定してください。",
)
_NAME_THE_TERMS = Text(
    "If it gives the form of each pension, name it with columns.payment. If it gives its unit, set pension_unit.",
    "給付の種類を示す列であれば columns.payment で指定し、年金額の単位であれば pension_unit を指定してください。",
)
_NAME_THE_AMOUNT = Text(
    "If the plan uses it, name it with a setting such as columns.salary or columns.service.",
    "計算に用いる列であれば、columns.salary や columns.service などの設定項目で指定してください。",
)


class CensusJudge:
    """Called with a column, it gives a doubt, or None for one that plainly does not bear on the result."""

    def __init__(self, columns: CensusColumns, dates: CensusDates, census: Census, plan: Plan) -> None:
        self._columns, self._dates, self._census, self._plan = columns, dates, census, plan

    def __call__(self, column: UnreadColumn) -> Entry | None:
        header, key = fold(column.header), likely_key(column.header)
        is_about_standing = bool(words.STANDING.search(header))
        is_weighty = bool(words.AMOUNT_OR_PERIOD.search(header)) and not words.IDENTIFIER.search(header)
        says_who_left = bool(re.search("leav|termin|退職|喪失", header))
        if (words.PERSONAL.search(header) and not is_weighty and not says_who_left) or not column.values:
            return None
        if entry := self._telling_words(column) or (key in ("sex", "status") and self._as_a_twin(column, key)):
            return entry
        could_matter = is_about_standing or (is_weighty and self._are_amounts(column)) or self._is_a_start(column)
        if words.HARMLESS.search(header) or (words.WORKPLACE.search(header) and not could_matter):
            return None
        if column.is_remarks or key in ("birth_date", "age") or self._repeats_the_plan(column, header):
            return None
        if words.MEMBER_ID.fullmatch(header) and not re.search("status|区分|状|事由", header):
            return self._repeated_ids(column)
        has_many_values = len(column.values) > min(_MOST_GROUPS, self._columns.size - 1)
        if words.IDENTIFIER.search(header) and has_many_values and not is_about_standing:
            return None
        if self._holds_dates(column) and not (is_weighty and not re.search("日|date", header)):
            return self._as_dates(column, header)
        return self._as_numbers(column, is_weighty) or self._as_groups(column, is_about_standing)

    @cached_property
    def _valued(self) -> Rows:
        return self._census.active | self._census.entitled

    def _by_row(self, column: UnreadColumn, measure: Callable[[Cell], float], beyond: float) -> Floats:
        """`measure` of each cell. Values past the number that is judged all count as `beyond`."""
        known = dict.fromkeys(column.empties, np.nan) | {cell: measure(cell) for cell in column.values}
        return np.fromiter((known.get(cell, beyond) for cell in column.cells), np.float64, len(column.cells))

    def _as_a_twin(self, column: UnreadColumn, key: str) -> Entry | None:
        """A column of codes beside the column of names that was read."""
        table = self._columns.table
        if key not in table:
            return None
        pairs = set(zip(table.cells(key), column.cells, strict=True))
        title = table.title(key)
        if len(pairs) == len({name for name, _ in pairs}) == len({code for _, code in pairs}):
            return not_used(column.name, Text(f'It agrees with "{title}".', f"「{title}」列と対応しています。"))
        if key == "status":
            return None
        advice = Text(
            "To read it instead, name it with columns.sex.", "こちらを使う場合は columns.sex で指定してください。"
        )
        return column.doubt(Text(f'disagrees with "{title}"', f"「{title}」列と一致しません"), advice)

    def _telling_words(self, column: UnreadColumn) -> Entry | None:
        # All remarks are looked at. Most differ only in their numbers, so the words are first sought without those.
        texts = [cell for cell in (set(column.cells) if column.is_remarks else column.values) if isinstance(cell, str)]
        wordings = set(map(tidy, set(re.sub(r"\d+", " ", "\0".join(text[:200] for text in texts)).split("\0"))))
        census = self._census
        as_active, as_paid = Text("as active", "加入者として"), Text("as still to be paid", "支給が続くものとして")
        for pattern, members, how, advice in (
            (words.NOT_IN_SERVICE, census.active, as_active, _NAME_THE_STATUS),
            (words.NO_LONGER_PAID, census.entitled & (census.status != BENEFICIARY), as_paid, _NAME_THE_STATUS),
            (words.TERMS_OF_PAYMENT, census.entitled, Text("without them", "これを考慮せずに"), _NAME_THE_TERMS),
        ):
            if not members.any() or not any(map(pattern.search, wordings)):
                continue
            found = {text for text in texts if pattern.search(tidy(text[:200]))}
            if (rows := members & np.array([cell in found for cell in column.cells])).any():
                holds = Text(
                    "has words such as {word} in {rows}, valued {how}",
                    "{how}計算した{rows}に {word} などの語があります",
                ).format(word=quoted(column.cells[int(rows.argmax())]), rows=self._columns.rows_named(rows), how=how)
                return column.doubt(holds, advice)
        return None

    def _is_a_start(self, column: UnreadColumn) -> bool:
        """Such as グループ会社入社日, but not the start of a post."""
        return bool(re.search("入社|勤続|service|hire", column.header.lower())) and self._holds_dates(column)

    def _repeats_the_plan(self, column: UnreadColumn, header: str) -> bool:
        """Everybody works full time, or has the plan's retirement age."""
        usual = 1 if header == "fte" else self._plan.retirement_age if re.search("定年|retirementage", header) else None
        return usual is not None and {find_number(cell) for cell in column.values} == {usual}

    def _repeated_ids(self, column: UnreadColumn) -> Entry | None:
        filled = [cell for cell in column.cells if not is_blank(cell)]
        if "id" in self._columns.table or len(set(filled)) == len(filled):
            return None
        holds = Text("looks like ids, of which some are repeated", "社員番号のようで、重複があります")
        return column.doubt(
            holds,
            Text(
                "To have them listed, name it with columns.id.", "columns.id で指定すると、重複する行を確認できます。"
            ),
        )

    def _are_amounts(self, column: UnreadColumn) -> bool:
        return 2 * len(column.numbers) > len(column.values)

    def _holds_dates(self, column: UnreadColumn) -> bool:
        def is_date(cell: Cell) -> bool:
            number = find_number(cell)
            could_be = number is None or number > 1e6 or _SERIAL_DATES[0] < number < _SERIAL_DATES[1]
            return could_be and find_date(cell, style) is not None

        style, sample = self._dates.style(), [cell for cell in column.values[:50] if not is_no_date(cell)]
        return self._plan.valuation_date is not None and 2 * sum(map(is_date, sample)) >= len(sample)

    def _as_dates(self, column: UnreadColumn, header: str) -> Entry | None:
        def years_until(cell: Cell) -> float:
            day = None if is_no_date(cell) else find_date(cell, style)
            return self._dates.years_to(day) if day else np.nan

        census, style = self._census, self._dates.style()
        times = self._by_row(column, years_until, beyond=-1 / 365)
        since_hire = times + census.service
        if words.HIRE.search(header) and not words.STANDING.search(header) and (census.active & ~np.isnan(times)).any():
            within = 1 / 12 if "hire_date" in self._columns.table else 1.1
            differs = census.active & (np.abs(since_hire) > within) & (times != -1 / 365)
            holds = Text("gives another start of service in {rows}", "{rows}で勤続の起算日が異なります")
            advice = Text(
                "If service counts from it, name it with columns.hire_date.",
                "この日から勤続を数える場合は、columns.hire_date で指定してください。",
            )
            return column.doubt(holds.format(rows=self._columns.rows_named(differs)), advice) if differs.any() else None
        has_passed = census.active & (times < 0) & (since_hire >= 0)
        is_for_all = has_passed.sum() == census.active.sum() >= _FEW_ROWS and not words.STANDING.search(header)
        of_pensioners = census.entitled & ~np.isnan(times) & ~(np.abs(times - census.pension_start) < 1 / 12)
        rows = (has_passed & (not is_for_all)) | (of_pensioners & (not is_for_all) & ~(times <= census.pension_start))
        if not rows.any():
            return None
        holds = Text(
            "has dates after hire in {rows}, valued as if nothing happened then",
            "計算対象とした{rows}に、入社後の日付があります",
        )
        return column.doubt(holds.format(rows=self._columns.rows_named(rows)), _NAME_THE_DATE)

    def _as_numbers(self, column: UnreadColumn, is_weighty: bool) -> Entry | None:
        numbers = [number for number in column.numbers if number]
        if not numbers or not self._are_amounts(column) or column.counts_rows:
            return None
        if np.median(np.abs(numbers)) >= _LEAST_AMOUNT:
            holds = Text("holds amounts", "金額が入っています")
        elif all(0 < number <= 1 for number in numbers) and min(numbers) < 1:
            holds = Text("holds rates", "率が入っています")
        elif is_weighty:
            holds = Text("holds numbers that may bear on the benefit", "給付に関係しうる数値が入っています")
        else:
            return None
        is_filled = self._by_row(column, lambda cell: find_number(cell) != 0, beyond=1) == 1
        return column.doubt(holds, _NAME_THE_AMOUNT) if (is_filled & self._valued).any() else None

    def _as_groups(self, column: UnreadColumn, is_about_standing: bool) -> Entry | None:
        """Flags, codes and marks, which set some of the members who are valued apart from others like them."""
        for rows in (self._census.active, self._census.entitled):
            cells = dict.fromkeys(cell for cell, is_meant in zip(column.cells, rows.tolist(), strict=True) if is_meant)
            kinds = list(
                dict.fromkeys("" if is_no_value(cell) else tidy(cell_text(cell)) for cell in list(cells)[:MOST_JUDGED])
            )
            filled = list(filter(None, kinds))
            if not filled or all(MEMBER_STATUSES.find(kind) == "active" for kind in filled):
                continue
            is_a_scale = (
                len(filled) > 2
                and self._are_amounts(column)
                and not is_about_standing
                and not re.search("区分|種別|コード|code|type", column.header.lower())
            )
            is_sparse = len(filled) < len(kinds)
            is_alike_by_chance = (
                is_about_standing and rows.sum() < _FEW_ROWS and plain_value(filled[0]) not in (0, False)
            )
            is_of_pensioners = rows is not self._census.active and bool(
                words.AMOUNT_OR_PERIOD.search(fold(column.header))
            )
            if (
                is_sparse
                or is_alike_by_chance
                or is_of_pensioners
                or (1 < len(kinds) <= _MOST_GROUPS and not is_a_scale)
            ):
                en, ja = (
                    ", ".join(quoted(kind) if kind else none for kind in kinds[:4]) + ", …" * (len(kinds) > 4)
                    for none in ("none", "なし")
                )
                holds = Text(f"marks the members who are valued as {en}", f"計算対象者に {ja} の区別があります")
                return column.doubt(holds, _NAME_THE_STATUS)
        return None
