"""The headers that a census's columns have, or are likely to have."""

import re

from nenkin.grids.headed import (
    header_keys,
    key_of,
    without_brackets,
)
from nenkin.plan.inputs.reading.qualifiers import is_of_another, unknown_qualifier
from nenkin.words import Choices, fold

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
        "pension_start": rf"(?:年金)?(?:支給|受給|給付)開始(?:予定)?(?:{_DAY}|年月)"
        r"|(?:pension|benefit)(?:start|commencement)date",
        "pension_end": rf"(?:年金)?(?:支給|受給|給付|年金)(?:終了|満了)(?:予定)?(?:{_DAY}|年月)"
        r"|(?:pension|benefit|payment)end(?:date)?",
        "payment": r"(?:給付|年金)の?(?:種類|種別|形態)|(?:支給|受取)(?:形態|方法)|payment(?:form)?"
        r"|(?:annuity|pension|benefit)(?:form|type)",
        "payment_term": r"(?:残[存り]?)?(?:年金)?(?:(?:給付|支給)残?(?:期間|[年月]数)|受給期間)|paymentterm"
        r"|paymentperiod",
        "guarantee": rf"(?:残[存り]?)?保証残?(?:期間|[年月]数)|保証(?:期間)?(?:終了|満了){_DAY}"
        r"|(?:remaining)?guarantee(?:d?(?:period|years|months)|end(?:date)?)?",
    }.items()
}
_LEGEND = re.compile(r"\s*[※*]?\d+ ?[:=].*")

_AMOUNTS = ("salary", "pension")


def likely_key(header: str) -> str | None:
    """The key that a header has, or probably has. A likely header with unknown words in brackets has none."""
    name = fold(_LEGEND.sub("", without_brackets(header[:200])))
    likely = next((key for key, pattern in _LIKELY_HEADERS.items() if pattern.fullmatch(name)), None)
    if is_of_another(header) or (likely not in _AMOUNTS and unknown_qualifier(header)):
        likely = None
    key = usual_key(header) or likely
    return (
        "guarantee" if key in ("payment_term", "pension_end") and re.search("保証|guarantee", header.lower()) else key
    )


def usual_key(header: str) -> str | None:
    key = key_of(header, _USUAL_KEYS)
    return None if key not in _AMOUNTS and is_of_another(header) else key
