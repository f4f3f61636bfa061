"""Which column of a census holds what, by its header."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from nenkin.errors import InputError, quoted
from nenkin.grids.cells import Cell, Grid, cell_text, is_blank
from nenkin.grids.headed import (
    HEADER_SEARCH_ROWS,
    Headed,
    both_hold,
    header_keys,
    header_rows,
    is_listed,
    key_of,
    table_under,
    without_brackets,
)
from nenkin.grids.values import tidy
from nenkin.language import Text
from nenkin.life.sexes import SEXES
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.plan_options import MEMBER_STATUSES
from nenkin.words import Choices, fold, suggestion

_PAY = ("給与", "給料", "基準給与", "基本給", "標準給与", "給与額", "賃金", "salary", "pay")
_USUAL_HEADERS = {
    "id": (
        "社員番号",
        "従業員番号",
        "職員番号",
        "加入者番号",
        "社員コード",
        "従業員コード",
        "社員id",
        "社員no",
        "社員no.",
        "employee id",
        "member id",
    ),
    "sex": ("性別", "性別コード", "男女", "gender"),
    "birth_date": ("生年月日", "誕生日", "date of birth", "dob", "birthday"),
    "hire_date": (
        "入社年月日",
        "入社日",
        "採用年月日",
        "採用日",
        "加入年月日",
        "加入日",
        "勤続起算日",
        "date of hire",
        "entry date",
    ),
    "salary": (
        *_PAY,
        *(f"{name}{period}" for name in _PAY for period in ("月額", "年額", "monthly", "yearly", "annual")),
        *(
            f"{period}{name}"
            for name in _PAY
            for period in ("月額", "年額", "年間", "月例", "monthly", "yearly", "annual")
        ),
        *("月給", "月収", "年収", "年俸", "標準報酬月額"),
    ),
    "age": ("年齢", "満年齢"),
    "service": ("勤続年数", "years of service"),
    "status": ("区分", "状態", "加入者区分", "在籍区分", "在職区分"),
    "points": ("付与ポイント", "年間ポイント", "単年度ポイント"),
    "accrued": ("累計額", "累計ポイント", "ポイント累計", "仮想個人勘定残高", "勘定残高", "accrued pension", "balance"),
    "pension": ("年金額", "年金年額", "年金月額", "monthly pension"),
    "pension_start": ("支給開始日", "支給開始年月日", "年金開始日"),
    "term": ("支給期間",),
    "exit_date": (
        "退職年月日",
        "退職日",
        "退社日",
        "退社年月日",
        "脱退日",
        "脱退年月日",
        "資格喪失日",
        "資格喪失年月日",
    ),
    "count": ("人数", "members"),
}
_FURTHER_COLUMNS = {
    "age_months": ("年齢の月数",),
    "service_months": ("勤続月数",),
    "death_date": ("死亡年月日",),
    "payment": ("給付の種類",),
    "payment_term": ("給付期間",),
    "guarantee": ("保証期間",),
    "pension_end": ("支給終了日",),
}
CENSUS_COLUMNS = Choices("column", _USUAL_HEADERS | _FURTHER_COLUMNS)
_USUAL_KEYS = header_keys(_USUAL_HEADERS) | {"保証期間": "guarantee"}

_DAY = "(?:年月日|日付?)"
_CODE = "(?:区分)?(?:名称?|コード|cd|code)?"
_PERIOD = "(?:月額|年額|monthly|yearly|annual)?"
# These match folded headers, without their brackets. They give way to the usual headers.
_LIKELY_HEADERS = {
    key: re.compile(pattern)
    for key, pattern in {
        "sex": rf"(?:戸籍上?の?|legal)?(?:性別?|男女別?|sex|gender){_CODE}",
        "birth_date": rf"(?:生年月日|誕生{_DAY}|出生{_DAY})(?:西暦|和暦)?|born|d\.o\.b\.?|birthdt",
        "hire_date": rf"(?:雇入れ?|雇い入れ|入[社職行庫局所]|採用|就職|雇用開始|勤続開始|資格取得){_DAY}(?:西暦|和暦)?"
        r"|hired(?:on)?|(?:join|joining|start|employment(?:start)?)date|date(?:joined|hired|of(?:joining|employment))",
        "salary": rf"{_PERIOD}(?:本給|本俸|俸給|基準給|(?:算定)?基礎給与|(?:base|basic|pensionable)(?:salary"
        rf"|pay)){_PERIOD}"
        r"|(?:monthly|annual)income",
        "age": r"(?:現在|基準日|満)?年[齢令]|currentage",
        "service": r"勤続(?:年|期間|年月数?)?|(?:在[籍職]|加入者?)(?:年数|期間)|tenure|lengthofservice|serviceyears"
        r"|yearsatcompany",
        "age_months": r"agemonths|月齢|年齢の?月数",
        "service_months": r"勤続月数?|(?:在[籍職]|加入)月数|servicemonths|monthsofservice",
        "status": r"(?:(?:在[籍職退]|就業|雇用|勤務|受給)(?:状況|状態|ステータス)|ステータス|(?:在[籍職退]|加入者"
        rf"|受給)){_CODE}"
        r"|(?:employee|employment|member|membership|worker)?status(?:name|code|description)?",
        "exit_date": rf"(?:離職|雇用終了|除籍|喪失|退職|退社){_DAY}"
        r"|(?:termination|term|leaving|separation|resignation)date"
        r"|dateof(?:termination|leaving|exit|separation)|dateleft",
        "death_date": rf"(?:死亡|逝去){_DAY}|deathdate|dateofdeath|dod|deceaseddate",
        "pension": r"(?:[1一]回(?:[あ当]たり|分)?の?|各期|期別)(?:年金)?(?:年金|支給|支払|給付)額"
        r"|年金(?:支給|給付)[月年]?額"
        rf"|{_PERIOD}pension(?:amount)?(?:perpayment)?",
        "pension_start": rf"(?:年金)?(?:支給|受給|給付)開始{_DAY}|(?:pension|benefit)(?:start|commencement)date",
        "pension_end": rf"(?:年金)?(?:支給|受給|給付|年金)(?:終了|満了)(?:予定)?{_DAY}"
        r"|(?:pension|benefit|payment)end(?:date)?",
        "payment": r"(?:給付|年金)の?(?:種類|種別|形態)|(?:支給|受取)(?:形態|方法)|payment(?:form)?"
        r"|(?:annuity|pension|benefit)(?:form|type)",
        "payment_term": r"(?:年金)?(?:給付|受給|支給)(?:期間|年数)|paymentterm|paymentperiod",
        "guarantee": r"保証年数|guarantee(?:d?(?:period|years))?",
    }.items()
}
_IN_MONTHS = re.compile(r"\(?(?:[かヵヶカ]?月数?|端数月|months?)\)?", re.IGNORECASE)
_LEGEND = re.compile(r"\s*[※*]?\d+ ?[:=].*")
_IN_WORDS = {"sex": SEXES, "status": MEMBER_STATUSES}
_SAMPLE_ROWS = 200


@dataclass(frozen=True)
class CensusTable:
    """A census with its columns found. `header` is its header row as it was typed.

    The `tentative` keys were found by a likely header and no usual one. The columns named in `passed_over` are left
    out by a setting.
    """

    table: Headed
    header: tuple[Cell, ...]
    tentative: frozenset[str]
    passed_over: tuple[str, ...]


def likely_key(header: str) -> str | None:
    """The key that a header has, or probably has."""
    name = fold(_LEGEND.sub("", without_brackets(header[:200])))
    likely = (key for key, pattern in _LIKELY_HEADERS.items() if pattern.fullmatch(name))
    return key_of(header, _USUAL_KEYS) or next(likely, None)


def find_census(grid: Grid, plan: Plan) -> CensusTable | None:
    """The table whose header has a date of birth or an age."""
    mapped = dict(plan.columns)
    for find in (_usual_key, likely_key):
        for key in ("birth_date", "age"):
            for top in header_rows(grid):
                headers = (cell for cell in grid[top] if isinstance(cell, str))
                if any(_is_mapped(cell, mapped[key]) if key in mapped else find(cell) == key for cell in headers):
                    return _with_columns(grid, top, plan)
    return None


def census_table(grid: Grid, plan: Plan) -> CensusTable:
    found = find_census(grid, plan)
    if found is None:
        raise InputError(
            f"no header row with birth_date (生年月日) or age was found in the first {HEADER_SEARCH_ROWS} rows. "
            "Name another header with the setting columns.birth_date.",
            f"先頭{HEADER_SEARCH_ROWS}行に、生年月日（または年齢）を含む見出し行が見つかりません。"
            "見出しが異なる場合は、設定項目 columns.birth_date で指定してください。",
        )
    for key, header in plan.columns:
        if header and key not in found.table:
            missing = Text(
                f"there is no column {quoted(header)} for {key}.",
                f"{key} に指定された列 {quoted(header)} がありません。",
            )
            raise InputError.of(missing + suggestion(header, (str(cell) for cell in found.table.header if cell)))
    return found


def _usual_key(header: str) -> str | None:
    return key_of(header, _USUAL_KEYS)


def _is_mapped(header: str, name: str) -> bool:
    return bool(name) and is_listed(header, [name])


def _with_columns(grid: Grid, top: int, plan: Plan) -> CensusTable:
    table, mapped = table_under(grid, top, {}), dict(plan.columns)
    headers = [tidy(cell_text(cell)) for cell in table.header]
    positions = _mapped_positions(table, grid[top], mapped, top)
    passed_over, tentative = list(plan.unused_columns), set()
    found: dict[str, list[int]] = {}
    for position, key in enumerate(_keys(headers)):
        if key and position not in positions.values() and not is_listed(headers[position], plan.unused_columns):
            if key in mapped or (key == "guarantee" and "term" in mapped):
                passed_over += [headers[position]] * bool(_usual_key(headers[position]))
            else:
                found.setdefault(key, []).append(position)
    usual = {key: [n for n in columns if _usual_key(headers[n])] for key, columns in found.items()}
    settled = {*positions, *(key for key in usual if usual[key])}
    for key, columns in found.items():
        if key in _IN_WORDS:
            positions[key] = _in_words(table, key, [*usual[key], *columns])
        elif usual[key] or not _gives_way(key, settled, plan):
            one, *others = usual[key] or columns
            others = [n for n in others if any(row[n] != row[one] for row in table.rows) and key != "id"]
            if others and (usual[key] or key in ("birth_date", "hire_date", "salary")):
                raise _twice(key, top, one, others[0])
            if not others:
                positions[key] = one
        if key in positions and positions[key] not in usual[key]:
            tentative.add(key)
    return CensusTable(replace(table, positions=positions), grid[top], frozenset(tentative), tuple(passed_over))


def _mapped_positions(table: Headed, typed: tuple[Cell, ...], mapped: Mapping[str, str], top: int) -> dict[str, int]:
    """A whole header counts before one that matches only without its brackets. #7 is the seventh column."""
    positions = {}
    for key, name in mapped.items():
        spellings = [{fold(cell_text(cell)) for cell in pair} for pair in zip(table.header, typed, strict=True)]
        whole = [n for n, names in enumerate(spellings) if name and (fold(name) in names or name == f"#{n + 1}")]
        columns = whole or [n for n, cell in enumerate(table.header) if _is_mapped(cell_text(cell), name)]
        if len(columns) > 1:
            raise _twice(key, top, *columns[:2])
        if columns:
            positions[key] = columns[0]
    return positions


def _keys(headers: list[str]) -> list[str | None]:
    """A column of months may be headed 勤続年数(月), or only 月 beside the years."""
    keys = [likely_key(header) for header in headers]
    for position, header in enumerate(headers):
        if keys[position] in ("age", "service") and _IN_MONTHS.fullmatch("".join(header.partition("(")[1:])):
            keys[position] = f"{keys[position]}_months"
        elif position and keys[position - 1] in ("age", "service") and _IN_MONTHS.fullmatch(header):
            keys[position] = f"{keys[position - 1]}_months"
    return keys


def _gives_way(key: str, settled: Collection[str], plan: Plan) -> bool:
    """Whether a column with only a likely header is left unread, because the census can be valued without it."""
    if key in ("birth_date", "hire_date"):
        return ("age" if key == "birth_date" else "service") in settled
    return (key == "salary" and not plan.needs_pay) or (
        key.endswith(("_date", "_start", "_end")) and not plan.valuation_date
    )


def _in_words(table: Headed, key: str, columns: list[int]) -> int:
    """Of a column of codes and one of names, the names."""

    def is_in_words(position: int) -> bool:
        cells = [row[position] for row in table.rows[:_SAMPLE_ROWS] if not is_blank(row[position])]
        return 2 * sum(_IN_WORDS[key].find(cell) is not None for cell in cells) > len(cells)

    return next(filter(is_in_words, columns), columns[0])


def _twice(key: str, top: int, one: int, other: int) -> InputError:
    hint = Text(f" Or choose one with the setting columns.{key}.", f"設定項目 columns.{key} で選ぶこともできます。")
    return InputError.of(both_hold(key, top, one, other) + hint)
