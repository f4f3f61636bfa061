"""The small tables of a plan from a block of cells: rates by age, multiples by service, and a yield curve."""

import math
import re
from dataclasses import replace
from functools import partial

import numpy as np

from nenkin import errors
from nenkin.errors import InputError, quoted
from nenkin.grids.by_age import AGE_HEADERS, consecutive_ages, find_age, row_value, with_data
from nenkin.grids.cells import CellError, Grid, cell_text
from nenkin.grids.codes import code_of
from nenkin.grids.headed import Headed, header_rows, is_listed, read_headed
from nenkin.grids.record import Entry, doubt, used
from nenkin.grids.units import per_base, rate_base
from nenkin.grids.unread import UnreadColumn, account_for_unread
from nenkin.grids.values import tidy, to_number
from nenkin.language import Text
from nenkin.life.assumption_reader import CURVE_HEADERS, SCALE_HEADERS
from nenkin.life.salary import SalaryScale
from nenkin.plan.inputs.plan import TableRules
from nenkin.plan.inputs.rate_tables import ANY, TABLE_COLUMNS, TableKind
from nenkin.words import fold

RateColumns = dict[str, dict[float, float]]
"""By sex or cause, the value at each age or length of service."""

_ROW_HEADERS = {
    "age": AGE_HEADERS,
    "service": ("years", "勤続年数", "勤続", "勤続期間", "加入期間", "加入者期間"),
    "term": CURVE_HEADERS["term"],
}
_BY = {"age": Text("age", "年齢"), "service": Text("service", "勤続年数"), "term": Text("term", "年限")}
_LEAST_MULTIPLE = 1.5
_NAME_THE_COLUMN = Text(
    'To have it read, say what it is with a setting such as table_headers = "HEADER=female".',
    '読み込む場合は、table_headers = "見出し=女性" のように設定項目で内容を指定してください。',
)
_VALUE_HEADERS = (
    "rate",
    "index",
    "multiple",
    "points",
    "値",
    "率",
    "脱退率",
    "予定脱退率",
    "退職率",
    "給与指数",
    "指数",
    "支給率",
    "ポイント",
)
_RISE_HEADERS = ("rise", *SCALE_HEADERS["rise"])
_OF_A_SEX_OR_CAUSE = re.compile(
    r"(?:予定)?(?:支給|給付|脱退|退職|死亡|昇給|給与|年金現価)?(?:[倍乗]?率|指数|係数|割合|月数|ポイント)|時の?|の|用"
    r"|rates?|multiples?|index|factors?|scale"
)
_SUBJECTS = {
    "withdrawal": "脱退|退職|withdraw|turnover",
    "salary_scale": "昇給|給与|salary",
    "table": "死亡率|mortality|death",
}
_NOT_A_DECREMENT = "残存|継続|定着|生存|在籍|surviv|persist|retention|stay"
_SOMETHING_ELSE = {"salary_scale": "前年|前[年齢歳]比|定昇|伸び|アップ|上昇|増加|increase|growth"}
_FACTOR = re.compile(r"乗率|係数|割合|factor", re.IGNORECASE)
# Figures for comparison, and the workings that WITHDRAWAL_RATE_TABLE and SALARY_SCALE_TABLE spill beside their results.
_FOR_REFERENCE = re.compile(
    r"参考|前回(?!と)|前年|旧(?!制度)|改[定正]前|粗製?|実績(?!反映|に基|ベース)|reference|previous|^old|crude|actual|^no\.?$|番号"
    r"|^(?:経過人年|脱退者数|人数|平均給与|補整給与|exposure|exits|members|meanpay|graduatedpay)$"
)


def read_rate_table(grid: Grid, kind: TableKind, rules: TableRules) -> tuple[RateColumns, list[Entry]]:
    """A column may have gaps, so that sexes or causes can have their points at different ages."""
    table = _under_its_header(grid, kind, rules)
    at = table.read(kind.by, lambda cell: to_number(cell) if (found := row_value(cell)) is None else found)
    for index in range(1, len(at)):
        if not at[index] > at[index - 1]:
            fault = InputError("the rows must be in rising order.", "昇順に並べてください。")
            raise errors.at(table.place(index, kind.by), fault)
    table, entries = _with_names(table, kind, rules)
    values = {name: table.numbers(name, blank=math.nan) for name in table.positions if name != kind.by}
    columns = {
        name: {row: value for row, value in zip(at, column, strict=True) if not math.isnan(value)}
        for name, column in values.items()
    }
    entries += [_read_as(table, name, kind) for name in columns]
    if kind.name == "salary_scale":
        columns = {name: _as_index(table, name, column) for name, column in columns.items()}
    elif kind.name == "multiples":
        entries += _apply_factors(table, columns)
    entries += account_for_unread(table, partial(_judge, kind), rules.unused_columns)
    return columns, entries


def _under_its_header(grid: Grid, kind: TableKind, rules: TableRules) -> Headed:
    """A table without a header is given one, in place of the row above it."""
    top, headers = header_rows(grid).start, {kind.by: _ROW_HEADERS[kind.by]}
    if len(grid[0]) > 1 and top < len(grid) and row_value(grid[top][0]) is not None:
        table = read_headed(((kind.by, ANY, *[None] * (len(grid[0]) - 2)), *grid[top:]), headers, [kind.by])
        return replace(table, row_numbers=[number + top - 1 for number in table.row_numbers])
    return read_headed(grid, headers, [kind.by], rules.unused_columns)


def _with_names(table: Headed, kind: TableKind, rules: TableRules) -> tuple[Headed, list[Entry]]:
    """The table with a position for each column of values. One such column needs no header, or may have any."""
    headers = {
        n: tidy(cell_text(table.header[n]))
        for n in range(len(table.header))
        if n != table.positions[kind.by]
        and not is_listed(cell_text(table.header[n]), rules.unused_columns, n)
        and any(find_age(row[n]) is not None or isinstance(row[n], CellError) for row in table.rows)
    }
    mapped = dict(rules.table_headers)
    headers = _without_references(headers, kind, mapped)
    names = {n: mapped.get(code_of(header)) or _plain_name(header, kind) for n, header in headers.items()}
    if len(headers) == 1 and set(names.values()) <= {None, ANY}:
        ((position, header),) = headers.items()
        part = code_of(header) not in mapped and _name_within(header, kind)
        doubts = [_serves_all(header)] if part else []
        if not names[position] and re.search(_SOMETHING_ELSE.get(kind.name, _NOT_A_DECREMENT), header.lower()):
            doubts.append(_may_be_something_else(header, kind))
        return replace(table, positions={**table.positions, ANY: position}), doubts
    for position, header in headers.items():
        # A header such as 脱退率(女) starts as that of the general column does.
        if names[position] in (None, ANY) and code_of(header) not in mapped:
            names[position] = _name_within(header, kind) or names[position]
    known: dict[str, int] = {}
    for position, name in names.items():
        if name:
            known.setdefault(name, position)
    strange = [n for n, name in names.items() if known.get(name or "") != n and (name or not headers[n] or not known)]
    strange = [n for n in strange if not (known and _FOR_REFERENCE.search(fold(headers[n])))]
    if strange or not known:
        allowed = ", ".join((kind.by, *(kind.columns or (ANY,))))
        title = quoted(headers[strange[0]] if strange else "")
        raise InputError(
            f"the column {title} is unknown or repeated; head the columns {allowed}. {_NAME_THE_COLUMN.en}",
            f"列 {title} は不明または重複しています。見出しは {allowed} としてください。{_NAME_THE_COLUMN.ja}",
        )
    return replace(table, positions={**table.positions, **known}), []


def _without_references(headers: dict[int, str], kind: TableKind, mapped: dict[str, str]) -> dict[int, str]:
    """Columns such as 脱退率(前回) are left out, unless no other serves their sex or cause."""
    names = {n: mapped.get(code_of(h)) or _name_within(h, kind) or _plain_name(h, kind) for n, h in headers.items()}
    references = {n for n, h in headers.items() if code_of(h) not in mapped and _FOR_REFERENCE.search(fold(h))}
    served = {names[n] for n in headers.keys() - references} - {None}
    spare = {n for n in references if ANY in served or names[n] in served}
    return {n: header for n, header in headers.items() if n not in spare}


def _plain_name(header: str, kind: TableKind) -> str | None:
    name = re.split(r"[(\[【]", header[:40])[0]
    if (found := TABLE_COLUMNS.find(name)) in kind.columns:
        return found
    is_rise = kind.name == "salary_scale" and fold(name) in _RISE_HEADERS
    is_spot = kind.by == "term" and fold(name) in map(fold, CURVE_HEADERS["rate"])
    return ANY if is_rise or is_spot or fold(name) in (ANY, *_VALUE_HEADERS) else None


def _name_within(header: str, kind: TableKind) -> str | None:
    """The sex or cause in a header such as 女性退職率, 支給率(自己都合) or Male rate."""
    plain = fold(re.sub(r"\([^()]*(?:\d|千対)[^()]*\)|[()\[\]【】%‰]", "", header[:60]))
    plain = re.sub(r"^(fe)?males", r"\1male", re.sub("^(wo)?men", r"\1man", plain))
    names = (
        TABLE_COLUMNS.find(name) for name in (_OF_A_SEX_OR_CAUSE.sub("", plain), plain.replace(fold(kind.name), ""))
    )
    return next((name for name in names if name in kind.columns), None)


def _serves_all(header: str) -> Entry:
    text = Text(
        f'The only column is "{header}", and it was used for every sex and cause.',
        f"値の列は「{header}」だけで、これをすべての性別・事由に適用しています。",
    )
    return doubt(header, text)


def _may_be_something_else(header: str, kind: TableKind) -> Entry:
    text = Text(
        f'The only column is "{header}", and its figures were used as they stand for {kind.name}.',
        f"値の列は「{header}」だけで、その値をそのまま {kind.name} として使用しています。",
    )
    remedy = Text(
        f'If that is meant, say so with table_headers = "{header}=value". Rises of pay need the header rise.',
        f'このままでよければ table_headers = "{header}=値" を指定してください。'
        "昇給率であれば見出しを「昇給率」とします。",
    )
    return doubt(header, text, remedy)


def _read_as(table: Headed, name: str, kind: TableKind) -> Entry:
    title, by = table.title(name), _BY[kind.by]
    part = Text("", "") if name == ANY else Text(f" for {name}", f"{TABLE_COLUMNS.label(name).ja}の")
    base = rate_base(title)
    unit = Text(", {unit}", "（{unit}）").format(unit=per_base(base)) if base else Text("", "")
    return used(
        title, Text(f"Read by {by.en}{part.en}{unit.en}.", f"{part.ja}{by.ja}別の値として読み込みました{unit.ja}。")
    )


def _as_index(table: Headed, name: str, column: dict[float, float]) -> dict[float, float]:
    """A column of rises (昇給率) from each age to the next becomes an index."""
    if any(word in fold(table.title(name)) for word in _RISE_HEADERS):
        rises = with_data(table, name)
        scale = SalaryScale.from_rises(consecutive_ages(rises), rises.numbers(name))
        return dict(zip(scale.ages, scale.index, strict=True))
    if all(value < 0.5 for value in column.values()):
        raise InputError(
            "these look like yearly rises, not an index. Head the column rise, or give an index.",
            "給与指数ではなく昇給率のようです。見出しを「昇給率」とするか、指数を入力してください。",
        )
    return column


def _apply_factors(table: Headed, columns: RateColumns) -> list[Entry]:
    """A column such as 自己都合乗率, with figures near or below 1, is a share of the general multiple."""
    general, entries = columns.get(ANY) or columns.get("retirement") or {}, []
    for name, column in columns.items():
        title = table.title(name)
        most, most_general = (max(each.values(), default=0) for each in (column, general))
        is_factor = bool(_FACTOR.search(title)) and column is not general and most_general > _LEAST_MULTIPLE
        is_share = 0 < most <= (_LEAST_MULTIPLE if is_factor else 1) and most_general > _LEAST_MULTIPLE
        if is_factor and not is_share and _is_far_above(column, general):
            text = Text(
                f'"{title}" was read as a multiple itself, but is far above the general one. '
                "A share in per cent needs (%) in its header.",
                f"「{title}」列を支給率そのものとして読み込みましたが、支給率の列を大きく上回ります。"
                "%単位の割合であれば、見出しに「(%)」を付けてください。",
            )
            entries.append(doubt(title, text, grave=not TABLE_COLUMNS.find(title.partition("(")[0])))
        elif is_share and is_factor:
            rows = sorted({*column, *general})
            shares, multiples = (np.interp(rows, list(each), list(each.values())) for each in (column, general))
            columns[name] = dict(zip(rows, (shares * multiples).tolist(), strict=True))
            text = Text(
                f'"{title}" was read as a share of the general multiple, and multiplied by it in each row.',
                f"「{title}」列を支給率に対する割合とみなし、行ごとに支給率に乗じています。",
            )
            entries.append(doubt(title, text))
        elif is_share:
            text = Text(
                f'"{title}" has nothing above 1, like a share of the general multiple, but was read as a multiple '
                "itself. "
                "A share needs 乗率 or factor in its header.",
                f"「{title}」列は1以下の値ばかりで割合のようですが、支給率そのものとして読み込みました。割合であれば見出しを「…乗率」にしてください。",
            )
            entries.append(doubt(title, text, grave=not TABLE_COLUMNS.find(title.partition("(")[0])))
    return entries


def _is_far_above(column: dict[float, float], general: dict[float, float]) -> bool:
    return any(value > 3 * general[row] > 0 for row, value in column.items() if row in general)


def _is_of_another_table(header: str, kind: TableKind) -> bool:
    """One sheet often has the rates of death, withdrawal and pay side by side."""
    about = {name for name, words in _SUBJECTS.items() if re.search(words, header.lower())}
    return kind.name in _SUBJECTS and bool(about) and kind.name not in about


def _judge(kind: TableKind, column: UnreadColumn) -> Entry | None:
    """Counts beside rates are only doubted. Any other figures could be the rates of some sex or cause."""
    if not column.numbers or column.is_remarks or _is_of_another_table(column.header, kind):
        return None
    if _FOR_REFERENCE.search(fold(column.header)):
        # 女性(実績) may be all that the table has for women.
        name = _plain_name(column.header, kind)
        holds = Text(f"holds the only figures for {name}", f"{name} の値はこの列にしかありません")
        return column.doubt(holds, _NAME_THE_COLUMN) if name not in (None, ANY, *column.table.positions) else None
    are_counts = kind.most <= 1 and min(column.numbers) > 1 and not rate_base(column.header)
    holds = Text("holds numbers", "数値が入っています") if are_counts else Text("holds rates", "率が入っています")
    return column.doubt(holds, _NAME_THE_COLUMN, grave=not are_counts)
