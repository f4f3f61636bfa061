"""What the brackets in a census's header add to it. Most give a unit or a format, but 離職日(前職) is another date."""

import re

from nenkin.grids.headed import in_brackets, without_brackets
from nenkin.grids.values import tidy

_OF_ANOTHER = re.compile(r"配偶|家族|扶養|[妻夫]|第.子|前職|前社|spouse|partner|dependa|child|previous|prior")
# Legends, formats, units, the date as at which a column stands, and words that are read elsewhere.
_PLAIN = re.compile(
    r"\d+ ?[:=→は] ?[^\d]{1,12}|[^\d\s]{1,12} ?[:=→] ?\w{1,3}|[男女][性子]?|加入者|待期者|受給者|退職者?|在[籍職]者?"
    r"|休職|終身|確定|有期"
    r"|[西和]暦|元号|暦|明治|大正|昭和|平成|令和|文字列?|数値|[整小]数|形式|桁|[半全]角|コード|名称?|区分|必須|任意|本人"
    r"|単位|歳|才|人|年齢|年度|[かヵヶカ]?月数?|年[数間]?|日付?|端数|通算|満|切り?捨て?"
    r"|現在|時点|基準日|期首|期?末|あれば|該当者(?:のみ)?|は?空[欄白]|保証|残[存り]?"
    r"|\b(?:[ymdge]+|years?|yrs?|months?|in|as|at|of|code|cd|name|text|date|serial|iso|required|optional|if any|f"
    r"|(?:fe)?male|completed|last birthday|member|employee|active|deferred|retired|remaining|guaranteed?)\b"
    r"|[rhs](?=\d)|[\W\d_]"
)
_MONTHS = re.compile(r"(?:単位:? ?|in )?(?:[かヵヶカ]?月[数間]?(?:単位)?|端数月|mo(?:nth)?s?)", re.IGNORECASE)
_NAMED_AS_MONTHS = re.compile(r"月数|months", re.IGNORECASE)
_NAMED_AS_YEARS = re.compile(r"年数|years?\b", re.IGNORECASE)


def is_of_another(header: str) -> bool:
    """Whether the column is about a relative or an earlier job."""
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
