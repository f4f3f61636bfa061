"""From the select columns of a table to a table for each age at selection."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from nenkin import checks
from nenkin.errors import InputError
from nenkin.grids.by_age import to_age
from nenkin.grids.record import Record, doubt, used
from nenkin.language import Text
from nenkin.life.reading.candidates import Selection, by_single_age
from nenkin.life.reading.figures import Figures, as_death_rates
from nenkin.life.reading.table_settings import TableSettings
from nenkin.life.tables import OLDEST_AGE, LifeTable


def ultimate_offset(selection: Selection, settings: TableSettings) -> int:
    """The years to add to a row's age to get the age that its ultimate figure is for."""
    return len(selection.durations) if selection.shares_rows and _by_entry_age(selection, settings) else 0


def with_selection(ultimate: LifeTable, selection: Selection, figures: Figures, settings: TableSettings) -> LifeTable:
    """`ultimate`, which was made from `figures`, with a table for each age at selection, or the one that is chosen."""
    if settings.select == "ultimate":
        entry = used("select", Text("Only the ultimate rates are used.", "終局表の死亡率だけを使用しています。"))
        return replace(ultimate, record=ultimate.record + Record.of([entry]))
    years = len(selection.durations)
    table = replace(ultimate, selected=_selected_tables(ultimate, selection, figures, settings))
    by = (
        Text("age at selection", "選択時の年齢")
        if _by_entry_age(selection, settings)
        else Text("attained age", "到達年齢")
    )
    period = Text(
        f"The table has a select period of {years}, in rows by {by.en}. ",
        f"選択期間{years}年の選択表です（行は{by.ja}）。",
    )
    if isinstance(settings.select, int):
        text = Text(
            f"Lives are taken as selected at age {settings.select}.",
            f"{settings.select}歳で選択された者の死亡率を用いています。",
        )
        chosen = table.selected_at(settings.select)
        return replace(chosen, sex=table.sex, record=table.record + Record.of([used("select", period + text)]))
    text = period + Text("Each life is taken as just selected.", "計算する年齢で選択された直後の者としています。")
    remedy = Text(
        "Set the table's select to new, to ultimate, or to the age at selection.",
        "生命表の select に、new（新規）、ultimate（終局）、選択時の年齢のいずれかを指定してください。",
    )
    entry = used("select", text) if settings.select else doubt("select", text, remedy)
    return replace(table, record=table.record + Record.of([entry]))


def _by_entry_age(selection: Selection, settings: TableSettings) -> bool:
    if settings.select_rows:
        return settings.select_rows == "entry_age"
    if selection.by_entry_age is None:
        raise InputError(
            "this is a select table whose rows could be ages at entry or attained ages. "
            "Set the table's select_rows to entry_age or attained_age.",
            "選択表の行が加入年齢か到達年齢かを判別できません。"
            "生命表の select_rows に entry_age（加入年齢）か attained_age（到達年齢）を指定してください。",
        )
    return selection.by_entry_age


def _selected_tables(
    ultimate: LifeTable, selection: Selection, figures: Figures, settings: TableSettings
) -> tuple[LifeTable, ...]:
    by_entry: dict[int, dict[int, float]] = defaultdict(dict)
    for duration, column in enumerate(selection.durations):
        rows = by_single_age(column)
        ages = checks.whole("age", rows.read("age", to_age), 0, OLDEST_AGE).tolist()
        if len(set(ages)) < len(ages):
            raise InputError("an age of the select table is a duplicate.", "選択表の年齢が重複しています。")
        for age, figure in zip(ages, rows.numbers("value", np.nan, figures.base).tolist(), strict=True):
            if not np.isnan(figure):
                by_entry[age if _by_entry_age(selection, settings) else age - duration][duration] = figure
    years = len(selection.durations)
    return tuple(
        _one_life(age, by_entry[age], years, ultimate, figures) for age in sorted(by_entry) if 0 in by_entry[age]
    )


def _one_life(age: int, by_duration: dict[int, float], years: int, ultimate: LifeTable, figures: Figures) -> LifeTable:
    """A life follows its select rates, and then the ultimate ones. Where one is missing, its table stops early."""
    known = next(duration for duration in range(years + 1) if duration not in by_duration)
    select, start = [by_duration[duration] for duration in range(known)], age + known - ultimate.first_age
    goes_on = known == years and 0 <= start < len(ultimate.qx)
    if figures.kind == "lx":
        scale = figures.printed[0] / ultimate.lx[0]
        return LifeTable.from_lx(age, [*select, *(ultimate.lx[start:] * scale if goes_on else ())])
    return LifeTable.from_qx(
        age, [*as_death_rates(np.array(select), figures.kind), *(ultimate.qx[start:] if goes_on else ())]
    )
