"""Who each member is, and where they stand: their id, sex and status, and when they left."""

import re
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nenkin.checks import Floats
from nenkin.errors import InputError, quoted
from nenkin.grids.cells import Cell, CellError, cell_text, is_no_value
from nenkin.grids.codes import Codes, code_of, find_legend
from nenkin.grids.record import doubt, used
from nenkin.grids.values import find_number, tidy
from nenkin.language import Text
from nenkin.life.sexes import SEXES, STANDARD_SEX_CODES
from nenkin.plan.inputs.census import Rows
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.plan_options import (
    ACTIVE,
    DEFERRED,
    DIED,
    MEMBER_STATUSES,
    RETIRED,
    WITHDRAWN,
)
from nenkin.plan.inputs.reading.census_columns import EMPTY_CELL, CensusColumns
from nenkin.plan.inputs.reading.census_dates import CensusDates
from nenkin.words import Choices

_MOST_WORDS_SHOWN = 12
_MAY_BE_A_LEGEND = re.compile("[:=]|性別|sex|gender", re.IGNORECASE)


def read_ids(columns: CensusColumns) -> NDArray[Any]:
    table = columns.table
    if "id" not in table:
        text = Text(
            "There is no id column, so row numbers stand for ids.", "社員番号の列がないため、行番号で代用しています。"
        )
        columns.say(used("", text))
        return np.array(table.row_numbers)
    ids = [cell if type(cell) is str and cell.isascii() and cell.isalnum() else _id(cell) for cell in table.cells("id")]
    first: dict[str, int] = {}
    for index, member in enumerate(ids if len({"", *ids}) <= len(ids) else ()):
        if not member:
            columns.fault(index, "id", Text("there is no id.", "社員番号がありません。"))
        elif first.setdefault(member, index) != index:
            row, shown = table.row_numbers[first[member]], quoted(member)
            cause = Text(
                f"the id {shown} is a duplicate of row {row}.", f"社員番号 {shown} が{row}行目と重複しています。"
            )
            columns.fault(index, "id", cause)
    columns.say_used("id")
    return np.array(ids, dtype=object)


def read_sexes(columns: CensusColumns, plan: Plan, valued: Rows) -> Rows:
    """True for the women."""
    sexes = np.full(columns.size, np.nan)
    if "sex" in columns.table:
        codes = plan.sex_codes or _sex_legend(columns) or _unexplained_sex_codes(columns)
        sexes = _read_words(columns, "sex", SEXES, codes)
    if "sex" in columns.table or plan.differs_by_sex:
        columns.refuse("sex", np.isnan(sexes) & valued, EMPTY_CELL)
    return np.asarray(sexes == 1)


def read_statuses(
    columns: CensusColumns, dates: CensusDates, plan: Plan, tentative: Collection[str]
) -> tuple[NDArray[np.int8], Floats]:
    """Each member's status, and the time at which those who have left did so.

    Without a status, one who has left is withdrawn, and any other is active.
    """
    table = columns.table
    # Membership is lost (資格喪失) on the day after the last one.
    is_day_after = "exit_date" in table and "喪失" in table.title("exit_date")
    exit_time = dates.years_until("exit_date", days_later=int(not is_day_after))
    if "exit_date" in tentative and "hire_date" in table:
        exit_time = _without_earlier_spells(columns, exit_time, dates.found("hire_date"))
    death_time = dates.years_until("death_date", days_later=1)
    given = np.full(columns.size, np.nan)
    if "status" in table:
        codes = plan.status_codes or find_legend(table.title("status"), MEMBER_STATUSES.find)
        given = _read_words(columns, "status", MEMBER_STATUSES, codes)
        _doubt_the_blanks(columns, given, np.isnan(given) & ~(exit_time <= 0) & ~(death_time <= 0))
    if (
        "status" in tentative
    ):  # An export made after the valuation date already shows those who were then still in service.
        given = np.where((given == WITHDRAWN) & (exit_time > 0), ACTIVE, given)
    has_pension = columns.read("pension", lambda cell: not is_no_value(cell) and find_number(cell) != 0) == 1
    given = np.where((given == DIED) & (death_time > 0) & ~(exit_time <= 0) & ~has_pension, ACTIVE, given)
    _refuse_contradictions(columns, given, exit_time, has_pension)
    status = np.where(np.isnan(given), np.where(exit_time <= 0, WITHDRAWN, ACTIVE), given)
    # A beneficiary's row may carry the date on which the member died.
    has_died = (death_time <= 0) & np.isin(status, (ACTIVE, DEFERRED, RETIRED, WITHDRAWN, DIED))
    _doubt_the_dead(columns, has_died & (given <= RETIRED))
    left = np.where(has_died & ~(exit_time <= 0) & ~np.isin(status, (DEFERRED, RETIRED)), death_time, exit_time)
    # One who died after leaving still left by withdrawal, which is what rates of withdrawal count.
    died_in_service = has_died & ~((status == WITHDRAWN) & (exit_time < death_time - 1 / 365))
    return np.where(died_in_service, DIED, status).astype(np.int8), np.where(left <= 0, left, np.nan)


def _without_earlier_spells(columns: CensusColumns, exit_time: Floats, hire_time: Floats) -> Floats:
    """Systems keep the date on which one who was later rehired first left."""
    if (rehired := exit_time < hire_time).any():
        title = columns.table.title("exit_date")
        text = Text(
            '"{title}" is before the date of hire in {rows}, who were taken as rehired and still in service.',
            "「{title}」列が、{rows}で入社日より前です。再入社して在籍しているものとしました。",
        )
        columns.say(doubt(title, text.format(title=title, rows=columns.rows_named(rehired))))
    return np.where(rehired, np.nan, exit_time)


def _doubt_the_blanks(columns: CensusColumns, given: Floats, blank: Rows) -> None:
    """An empty cell is an active member. But where others are marked as active, it may mean the opposite."""
    if (blank := blank & ~columns.faults_in("status")).any() and (given == ACTIVE).any():
        title = columns.table.title("status")
        text = Text(
            '"{title}" is empty in {rows}, who were valued as active although others are marked so.',
            "「{title}」列が空欄の{rows}を、加入者として計算しました。",
        )
        remedy = Text(
            'Say what an empty cell means, with status_codes = "blank=active" or "blank=withdrawn".',
            'status_codes = "空欄=加入者" や "空欄=退職者" で、空欄の意味を指定してください。',
        )
        columns.say(doubt(title, text.format(title=title, rows=columns.rows_named(blank)), remedy))


def _id(cell: Cell) -> str:
    """A number that was exported as 12.0 is the id 12."""
    text = "" if isinstance(cell, CellError) else tidy(cell_text(cell))
    return text[:-2] if text.endswith(".0") and text[:-2].isdigit() else text


def _sex_legend(columns: CensusColumns) -> Codes:
    """From the header or, if it explains both sexes, from a title or a footnote."""
    table = columns.table
    explained = (codes for _, codes in _legends_in_passing(columns) if sorted(sex for _, sex in codes) == sorted(SEXES))
    in_use = set(map(code_of, columns.distinct("sex")))
    return find_legend(table.title("sex"), SEXES.find) or next((c for c in explained if in_use & dict(c).keys()), ())


def _legends_in_passing(columns: CensusColumns) -> list[tuple[str, Codes]]:
    texts = (*columns.table.titles, *columns.table.footnotes)
    return [(text, find_legend(text, SEXES.find)) for text in texts if _MAY_BE_A_LEGEND.search(text)]


def _contradicts(codes: Codes, in_use: list[str]) -> bool:
    return any(code in in_use and STANDARD_SEX_CODES.get(code) != sex for code, sex in codes)


def _unexplained_sex_codes(columns: CensusColumns) -> Codes:
    """The standard 1 and 2, unless the column shows that its system has other codes."""
    title = columns.table.title("sex")
    digits = sorted({code for cell in columns.distinct("sex") if (code := code_of(cell)).isdigit()})
    remedy = Text(
        'Say what they mean with a setting such as sex_codes = "0=male, 1=female".',
        'sex_codes = "0=男, 1=女" のように、設定項目でコードの意味を指定してください。',
    )
    if "0" in digits and "2" not in digits:
        shown = ", ".join(digits[:5])
        cause = Text(
            f'"{title}" holds the codes {shown}, which could mean either sex. ',
            f"「{title}」列のコード {shown} からは男女を判別できません。",
        )
        columns.refuse_column("sex", cause + remedy)
        return tuple((digit, "male") for digit in digits)
    others = [title] if re.search(r"\d|女.?男", title) else []
    others += [text for text, codes in _legends_in_passing(columns) if _contradicts(codes, digits)]
    if digits and others:
        text = Text(
            f"{quoted(others[0])} may explain the codes otherwise, but 1 was read as male and 2 as female.",
            f"{quoted(others[0])} は別の凡例のようですが、1を男性、2を女性として読み込みました。",
        )
        columns.say(doubt(title, text, remedy))
    return tuple(STANDARD_SEX_CODES.items())


def _read_words(columns: CensusColumns, key: str, words: Choices, codes: Codes) -> Floats:
    """Each cell's place among `words`. The record shows what each value was taken to mean."""
    meanings, places = dict(codes), {word: place for place, word in enumerate(words)}
    seen: dict[str, str] = {}
    hint = Text(
        f" Other words and codes can be given in the setting {key}_codes.",
        f"その他の語やコードは、設定項目 {key}_codes で対応づけられます。",
    )

    def place(cell: Cell) -> float:
        word = meanings.get(code_of(cell)) or words.find(cell) or words.find(_after_its_code(cell))
        if word is None and is_no_value(cell):
            return np.nan
        try:
            word = word or words.parse(cell)
        except InputError as unknown:
            raise InputError.of(unknown.cause + hint) from None
        seen[tidy(cell_text(cell))] = word
        return places[word]

    values = columns.read(key, place)
    if of_blanks := meanings.get("blank") or meanings.get("空欄"):
        values = np.where(np.isnan(values) & ~columns.faults_in(key), places[of_blanks], values)
    shown = [(cell, words.label(word)) for cell, word in sorted(seen.items())[:_MOST_WORDS_SHOWN]]
    how = Text(
        ", ".join(f"{cell}={word.en}" for cell, word in shown), "、".join(f"{cell}＝{word.ja}" for cell, word in shown)
    )
    columns.say_used(key, Text(f"with {how.en}", how.ja) if shown else None)
    return values


def _after_its_code(cell: Cell) -> str:
    """The name in a cell such as 1:男性 or 09 退職."""
    return re.sub(r"^\d{1,3} ?[:.=)]? ?", "", tidy(cell[:40])) if isinstance(cell, str) else ""


def _refuse_contradictions(columns: CensusColumns, given: Floats, exit_time: Floats, has_pension: Rows) -> None:
    columns.refuse(
        "exit_date",
        (given == ACTIVE) & (exit_time <= 0),
        Text("an active member has already left.", "加入者ですが、退職日が計算基準日以前です。"),
    )
    columns.refuse(
        "exit_date",
        (given > ACTIVE) & (exit_time > 0),
        Text("the status is for a date after the valuation.", "加入者以外の区分ですが、退職日が計算基準日より後です。"),
    )
    columns.refuse(
        "status",
        np.isnan(given) & has_pension,
        Text("a member with a pension needs a status.", "年金額のある行には区分が必要です。"),
    )
    columns.refuse(
        "status",
        (given == WITHDRAWN) & has_pension,
        Text(
            "one who has left with a pension is deferred or retired.",
            "年金額のある退職者の区分は、待期者か受給者にしてください。",
        ),
    )


def _doubt_the_dead(columns: CensusColumns, rows: Rows) -> None:
    if rows.any():
        text = Text(
            "In {rows} the status is that of a living member, but there is a date of death, so nothing is valued. "
            "The rest of a guarantee needs the status beneficiary.",
            "{rows}は生存者の区分ですが、死亡年月日があるため計算対象外としました。"
            "保証期間の残りを遺族に支給する場合は、区分を「遺族」にしてください。",
        )
        columns.say(doubt(columns.table.title("death_date"), text.format(rows=columns.rows_named(rows))))
