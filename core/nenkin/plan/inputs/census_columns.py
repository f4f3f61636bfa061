"""The columns of a census: the headers that name them, and the units that headers state."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from nenkin.errors import InputError, located, quoted
from nenkin.grids.cells import Cell, Grid
from nenkin.grids.headed import HEADER_SEARCH_ROWS, Headed, find_headed
from nenkin.grids.values import tidy, to_number
from nenkin.language import Text
from nenkin.words import Choices, suggestion

_PAY = ("給与", "給料", "基準給与", "基本給", "標準給与", "給与額", "賃金", "salary", "pay")
_HEADERS = {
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
    "term": ("支給期間", "保証期間"),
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
CENSUS_COLUMNS = Choices("column", _HEADERS)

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
_OTHER_PERIOD = re.compile(r"[日時週]給|日額|/[日時週]|hour|daily|week")
_OTHER_MULTIPLE = re.compile(
    r"[十千]万|億|(?:[2-9]|\d0) ?(?:[百千万]円|thousand|million)|"
    r"(?:ten|hundred)s?[ -](?:of )?(?:thousand|million)|billion"
)
_UNIT_WORDS = re.compile(r"[月年][額給収]?|単位|month(?:ly)?|year(?:ly)?|annual|yen|jpy|\b(?:s|per|a|in|of)\b|\W")
USUALLY_MONTHLY = re.compile("基本給|本給|本俸|基準給|標準給|給料")
_STANDING = re.compile(r"退職(?![金給])|退社|離職|喪失|脱退|在[籍職]|受給|status|exit|leav|terminat", re.IGNORECASE)


@dataclass(frozen=True)
class Unit:
    """What turns a column's amounts into yen, and yearly ones. A part that is not stated is None."""

    multiple: float | None = None
    monthly: bool | None = None

    @classmethod
    def stated(cls, text: str) -> "Unit":
        """From a header, or another place that may state it."""
        plain = tidy(text).lower()
        if _OTHER_PERIOD.search(plain) or _OTHER_MULTIPLE.search(plain):
            raise _unknown_unit(text)
        found = _MULTIPLE.search(plain)
        monthly = True if _MONTHLY.search(plain) else False if _YEARLY.search(plain) else None
        return cls(_MULTIPLES[found[0]] if found else None, monthly)

    def __or__(self, other: "Unit") -> "Unit":
        """This unit, with what it leaves unsaid from the other."""
        return Unit(self.multiple or other.multiple, other.monthly if self.monthly is None else self.monthly)

    def agreeing(self, setting: str, header: str) -> "Unit":
        """This unit of a header together with the setting salary_unit, of which no word may be lost."""
        bracketed = f"({tidy(setting).lower()})"
        with located(Text.same("salary_unit")):
            if _UNIT_WORDS.sub("", _MULTIPLE.sub("", bracketed)):
                raise _unknown_unit(setting)
            other = Unit.stated(bracketed)
        if self | other != other | self:
            raise InputError(
                f"salary_unit is {quoted(setting)}, but the header {quoted(header)} says otherwise.",
                f"salary_unit の {quoted(setting)} が、見出し {quoted(header)} の単位と一致しません。",
            )
        return self | other

    def amount(self, cell: Cell) -> float:
        """A cell's own 円 or 万円 counts before the column's."""
        if isinstance(cell, str) and cell.isascii() and cell.isdigit():  # As most are, in a file of a million rows.
            amount = float(cell) * (self.multiple or 1)
        elif isinstance(cell, str) and len(cell) < 64 and (own := _OWN_MULTIPLE.fullmatch(tidy(cell))):
            amount = to_number(own[1]) * _MULTIPLES[own[2]]
        else:
            amount = to_number(cell) * (self.multiple or 1)
        return amount * 12 if self.monthly else amount


def _unknown_unit(text: str) -> InputError:
    return InputError(
        f"{quoted(text)}: amounts must be yearly or monthly, in 円, 百円, 千円, 万円 or 百万円, as in 千円/月.",
        f"{quoted(text)}：金額は年額か月額とし、単位は円、百円、千円、万円、百万円で指定してください（例：千円/月）。",
    )


def unread_standing(table: Headed, mapped: Mapping[str, str]) -> list[Text]:
    """A note on each column that is passed over although it may say who has left."""
    if "status" in table or "status" in mapped or "exit_date" in table:
        return []
    headers = (tidy(str(cell)) for n, cell in enumerate(table.header) if n not in table.positions.values())
    return [
        Text(
            f"The column {quoted(header)} was not read, and every row is taken as active. "
            "If it says who has left, name it with columns.status or columns.exit_date.",
            f"列 {quoted(header)} は読み込まず、全員を加入者としています。"
            "退職者を示す列であれば、columns.status か columns.exit_date で指定してください。",
        )
        for header in filter(_STANDING.search, headers)
    ]


def find_census(grid: Grid, mapped: Mapping[str, str]) -> Headed | None:
    """The table whose header has a date of birth or an age.

    `mapped` gives the header of a column in place of its usual ones. An empty one has the column passed over.
    """
    headers = {key: others for key, others in _HEADERS.items() if key not in mapped}
    headers |= {f"={key}": (header,) for key, header in mapped.items() if header}
    for key in ("birth_date", "age"):
        if table := find_headed(grid, headers, [f"={key}" if key in mapped else key]):
            return replace(table, positions={key.lstrip("="): n for key, n in table.positions.items()})
    return None


def census_table(grid: Grid, mapped: Mapping[str, str]) -> Headed:
    try:
        table = find_census(grid, mapped)
    except InputError as twice:
        hint = Text(
            " Or choose one with a setting such as columns.salary.",
            "columns.salary などの設定項目で選ぶこともできます。",
        )
        raise InputError.of(twice.cause + hint) from None
    if table is None:
        raise InputError(
            f"no header row with birth_date (生年月日) or age was found in the first {HEADER_SEARCH_ROWS} rows. "
            "Name another header with the setting columns.birth_date.",
            f"先頭{HEADER_SEARCH_ROWS}行に、生年月日（または年齢）を含む見出し行が見つかりません。"
            "見出しが異なる場合は、設定項目 columns.birth_date で指定してください。",
        )
    for key, header in mapped.items():
        if header and key not in table:
            missing = InputError(
                f"there is no column {quoted(header)} for {key}.",
                f"{key} に指定された列 {quoted(header)} がありません。",
            )
            raise InputError.of(missing.cause + suggestion(header, (str(cell) for cell in table.header if cell)))
    return table
