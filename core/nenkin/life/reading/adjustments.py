"""A table changed as its settings say: an age shift, then a multiplier, then an improvement scale."""

from dataclasses import replace

import numpy as np

from nenkin import checks
from nenkin.errors import InputError, located
from nenkin.grids.by_age import find_span, to_age
from nenkin.grids.cells import Grid
from nenkin.grids.record import Record, used
from nenkin.language import Text
from nenkin.life.improvement import Improvement
from nenkin.life.reading.candidates import Candidate, by_single_age
from nenkin.life.reading.choosing import candidates_in
from nenkin.life.reading.headers import period_in
from nenkin.life.reading.table_settings import OF_A_FILE, TableSettings
from nenkin.life.tables import OLDEST_AGE, LifeTable


def adjusted_built_in(table: LifeTable, name: str, settings: TableSettings) -> LifeTable:
    """The built-in table `name`, changed. The settings that choose among a file's tables are refused."""
    for key in (*OF_A_FILE, "select", "extend"):
        if getattr(settings, key) is not None:
            raise InputError(
                f"the setting {key} applies only to a table from a file or a range.",
                f"設定 {key} は、ファイルまたは範囲から読み込む生命表にのみ指定できます。",
            )
    entry = used(name, Text("A built-in table.", "組み込みの生命表です。"))
    return adjusted(replace(table, record=Record.of([entry])), settings)


def adjusted(table: LifeTable, settings: TableSettings) -> LifeTable:
    """The last step of reading a table, in which its doubts are also settled or refused."""
    if settings.select is not None and not any(entry.name == "select" for entry in table.record):
        raise InputError("select applies only to a select table.", "select は選択表にのみ指定できます。")
    entries = []
    if shift := settings.age_shift:
        table = table.shifted(shift)
        text = Text(
            f"A life aged x takes the rate of age x{shift:+}.", f"x歳の者に x{shift:+}歳の死亡率を適用しています。"
        )
        entries.append(used("age_shift", text))
    if (factor := settings.multiplier) != 1:
        table = table.scaled(factor)
        entries.append(
            used("multiplier", Text(f"Death rates are multiplied by {factor:g}.", f"死亡率を{factor:g}倍しています。"))
        )
    if settings.improvement is not None and settings.base_year:
        with located(Text.same("improvement")):
            table = replace(table, improvement=_improvement(settings.improvement, settings.base_year, table.sex))
        if settings.birth_year or settings.projection_year:
            table = table.improved(birth_year=settings.birth_year, year=settings.projection_year)
        entries.append(used("improvement", _projected(settings)))
    record = (table.record + Record.of(entries)).accepted(settings.confirmed, strict=settings.strict)
    return replace(table, record=record)


def _projected(settings: TableSettings) -> Text:
    if settings.projection_year:
        target = Text(f"to {settings.projection_year}", f"{settings.projection_year}年まで")
    elif settings.birth_year:
        target = Text(f"for those born in {settings.birth_year}", f"{settings.birth_year}年生まれの世代について")
    else:
        target = Text("for each life's year of birth", "各人の生年に応じて")
    text = Text(
        "Death rates are improved from {year} {target}.", "{year}年を基準に、{target}死亡率の改善を見込んでいます。"
    )
    return text.format(year=settings.base_year, target=target)


def _improvement(given: float | Grid, base_year: int, sex: str | None) -> Improvement:
    """From one rate, a column of rates by age, or a column for each year. Of two sexes, the table's own is taken."""
    if not isinstance(given, tuple):
        return Improvement.of(base_year, [0], [base_year], [[given]])
    columns = candidates_in({"": given})
    if len({each.sex for each in columns}) > 1:
        columns = [each for each in columns if sex and each.sex == sex] or columns
    elif sex in ("male", "female") and columns[0].sex not in (None, "both", sex):
        raise InputError(
            f"the scale is for {columns[0].sex} lives, but the table is for {sex} ones.",
            "改善率と生命表の性別が異なります。",
        )
    years = [period_in(each.words) or "" for each in columns] if len(columns) > 1 else [str(base_year)]
    if not all(year.isdigit() for year in years) or len(set(years)) < len(years):
        names = ", ".join(each.name for each in columns[:6])
        raise InputError(
            f"the scale has the columns {names}. It needs one column, or one for each year or for the table's sex.",
            f"改善率の表に列 {names} があります。1列、暦年別の列、または生命表と同じ性別の列を指定してください。",
        )
    by_year = dict(sorted(zip(map(int, years), map(_by_age, columns), strict=True)))
    ages = sorted({age for column in by_year.values() for age in column})
    rates = [np.interp(ages, list(column), list(column.values())) for column in by_year.values()]
    return Improvement.of(base_year, ages, list(by_year), rates)


def _by_age(column: Candidate) -> dict[float, float]:
    """A band of ages, such as 60～89, has its rate at both its ends."""
    if column.fault:
        raise InputError.of(column.fault)
    table = column.table
    ends = [(index, end) for index, (age, _) in enumerate(table.rows) for end in dict.fromkeys(find_span(age) or [age])]
    repeated = table.take([index for index, _ in ends])
    rows = by_single_age(replace(repeated, rows=[(end, table.rows[index][1]) for index, end in ends]))
    ages = checks.between("age", rows.read("age", to_age), 0, OLDEST_AGE)
    checks.require("age", ages, np.diff(ages, prepend=-1) > 0, Text("above the one before", "前の行より大きい値"))
    own, around = column.bases
    return dict(zip(ages.tolist(), rows.numbers("value", base=own or next(iter(around), 1)).tolist(), strict=True))
