"""What the brackets in a census's header add to it. Most give a unit or a format, but 離職日(前職) is another date."""

import re

from nenkin.grids.headed import in_brackets, without_brackets
from nenkin.grids.values import tidy

_OF_ANOTHER = re.compile(
    r"配偶|家族|扶養|[妻夫]|第.子|前職|前社|(?:雇用|健康|社会)保険|健保|厚生?年金?|spouse|partner|dependa|child|previous|prior"
)
_PLAIN = re.compile(
    r"\d+ ?[:=.)→は-]? ?[^\d]{1,12}|[^\d\s]{1,12} ?[:=→] ?\w{1,3}|[西和]暦|元号|暦|本人|必須|任意|単位|現在|時点"
    r"|基準日|年度?末|端数|通算|満"
    r"|文字列?|数値|形式|[半全]角|コード|名称?|区分|歳|才|[かヵヶカ]?月数?|年[数間]?|日付?|[男女][性子]?|あれば|該当者(?:のみ)?|保証|残[存り]?"
    r"|\b(?:[ymdge]+|years?|yrs?|months?|in|as|at|of|code|cd|name|text|date|required|optional|remaining|guaranteed?|f"
    r"|(?:fe)?male|if any|completed|member|employee)\b|[\W\d_]"
)
_MONTHS = re.compile(r"(?:単位:? ?|in )?(?:[かヵヶカ]?月[数間]?(?:単位)?|端数月|mo(?:nth)?s?)", re.IGNORECASE)
_NAMED_AS_MONTHS = re.compile(r"月数|months", re.IGNORECASE)
_NAMED_AS_YEARS = re.compile(r"年数|years?\b", re.IGNORECASE)


def is_of_another(header: str) -> bool:
    """Whether the column is about a relative, an earlier job or another insurance."""
    return any(_OF_ANOTHER.search(part.lower()) for part in in_brackets(header))


def unknown_qualifier(header: str) -> str | None:
    return next((part for part in in_brackets(header) if _PLAIN.sub("", part.lower())), None)


def is_only_months(text: str) -> bool:
    return bool(_MONTHS.fullmatch(tidy(text).strip("()")))


def counts_months(header: str) -> bool:
    """True of 勤続期間(単位:月) and of 通算月数."""
    name = without_brackets(header)
    is_named = bool(_NAMED_AS_MONTHS.search(name)) and not _NAMED_AS_YEARS.search(header)
    return is_named or any(map(is_only_months, in_brackets(header)))


def counts_what_remains(header: str) -> bool:
    return bool(re.search("残|remain|left", header, re.IGNORECASE))
