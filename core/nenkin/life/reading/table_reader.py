"""A life table from the cells of a range or the sheets of a file, with the record of how they were read."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from nenkin.errors import NenkinError
from nenkin.grids.cells import Grid
from nenkin.grids.record import Entry, Record, doubt, not_used, used
from nenkin.grids.units import per_base
from nenkin.language import COMMA, Text
from nenkin.life.reading import plausibility
from nenkin.life.reading.adjustments import adjusted
from nenkin.life.reading.candidates import Candidate
from nenkin.life.reading.choosing import candidates_in, choose
from nenkin.life.reading.ending import before_certain_death, to_the_end
from nenkin.life.reading.figures import Figures, read_figures
from nenkin.life.reading.headers import PERSON_YEARS_RANK
from nenkin.life.reading.select_rates import ultimate_offset, with_selection
from nenkin.life.reading.table_settings import TableSettings
from nenkin.life.tables import LifeTable

_KINDS = {
    "qx": Text("death rates (qx)", "死亡率（qx）"),
    "lx": Text("survivors (lx)", "生存数（lx）"),
    "mx": Text("central rates (mx), with qx = mx / (1 + mx/2),", "中央死亡率（mx。qx = mx / (1 + mx/2) で換算）"),
}
_SEXES = {"male": Text("men", "男性"), "female": Text("women", "女性"), "both": Text("both sexes", "男女計")}
_MOST_LISTED = 12


def read_life_table(grid: Grid, settings: TableSettings | None = None) -> LifeTable:
    settings = settings or TableSettings()
    return read_chosen_table(candidates_in({"": grid}, settings.age_column), settings)


def read_chosen_table(candidates: Sequence[Candidate], settings: TableSettings) -> LifeTable:
    """The one of a file's tables that the settings choose, changed as they say."""
    chosen, rivals = choose(candidates, settings)
    figures = read_figures(chosen, settings)
    if chosen.selection:
        figures = replace(figures, first_age=figures.first_age + ultimate_offset(chosen.selection, settings))
    beside = [each for each in candidates if each is not chosen and _of_the_same_lives(each, chosen)]
    table, ending = to_the_end(figures, _printed_expectation(beside, figures.last_age), settings.extend)
    entries = [_read_as(chosen, figures), *figures.doubts, *_disagreement(figures, beside), *ending]
    if figures.kind != "lx" and not settings.kind:
        lived = before_certain_death(figures.rates) + 1
        entries += plausibility.doubts_about_rates(
            figures.ages[:lived], figures.rates[:lived], is_named=figures.is_named
        )
    entries += _others(chosen, rivals, beside, candidates)
    table = replace(table, sex=chosen.sex, record=Record.of(entries))
    if chosen.selection:
        table = with_selection(table, chosen.selection, figures, settings)
    return adjusted(table, settings)


def _of_the_same_lives(one: Candidate, other: Candidate) -> bool:
    return (one.sheet, one.block, one.sex, one.period) == (other.sheet, other.block, other.sex, other.period)


def _of_kind(beside: list[Candidate], kind: str) -> Candidate | None:
    """The one column of that kind, if it is plain which."""
    found = [
        each for each in beside if each.measure and each.measure.kind == kind and each.measure.rank != PERSON_YEARS_RANK
    ]
    return found[0] if len(found) == 1 else None


def _printed_expectation(beside: list[Candidate], age: int) -> float | None:
    if column := _of_kind(beside, "ex"):
        with suppress(NenkinError):
            printed = read_figures(column, TableSettings(kind="lx"))
            return dict(zip(printed.ages.tolist(), printed.printed.tolist(), strict=True)).get(age)
    return None


def _disagreement(figures: Figures, beside: list[Candidate]) -> Iterator[Entry]:
    """Death rates and survivors that are printed side by side must tell one story."""
    if figures.kind != "qx" or not (column := _of_kind(beside, "lx")) or column.selection:
        return
    try:
        survivors = read_figures(column, TableSettings(kind="lx"))
    except NenkinError:
        return
    if survivors.first_age != figures.first_age or not plausibility.looks_like_survivors(survivors.printed):
        return
    index = plausibility.first_disagreement(figures.rates, survivors.printed[: len(figures.printed) + 1])
    if index is not None:
        age = figures.first_age + index
        text = Text(
            f'From age {age}, the survivors in "{column.name}" disagree with the death rates, which were used.',
            f"{age}歳から、生存数「{column.name}」と死亡率が整合しません。死亡率を使用しています。",
        )
        yield doubt(column.name, text)


def _read_as(chosen: Candidate, figures: Figures) -> Entry:
    details = [
        Text(f"ages {figures.ages[0]:g} to {figures.ages[-1]:g}", f"{figures.ages[0]:g}～{figures.ages[-1]:g}歳")
    ]
    if chosen.sex:
        details.append(_SEXES[chosen.sex])
    if chosen.period:
        details.append(Text.same(chosen.period))
    if figures.base != 1:
        details.append(per_base(figures.base))
    if chosen.sheet:
        details.append(Text(f"sheet {chosen.sheet}", f"シート {chosen.sheet}"))
    text = Text("Read as {kind}: {listed}.", "{kind}として読み込みました（{listed}）。")
    name = chosen.name if chosen.words or not chosen.titles else chosen.titles[-1][:60]
    return used(name, text.format(kind=_KINDS[figures.kind], listed=COMMA.join(details)))


def _others(
    chosen: Candidate, rivals: list[Candidate], beside: list[Candidate], candidates: Sequence[Candidate]
) -> Iterator[Entry]:
    """Another column of the same kind might have been the one that was meant. The rest are only listed."""
    kind = chosen.measure and chosen.measure.kind
    doubted = [
        each
        for each in rivals
        if (each.sex, each.sheet) != (chosen.sex, chosen.sheet) or not each.measure or each.measure.kind == kind == "qx"
    ]
    for rival in doubted[:_MOST_LISTED]:
        text = Text(
            f'"{rival.name}" could be a life table too, and was not read.',
            f"列「{rival.name}」も生命表の可能性がありますが、読み込んでいません。",
        )
        remedy = Text("Choose with the table's column or sex.", "生命表の column または sex で指定してください。")
        yield doubt(rival.name, text, remedy)
    names = [each.name for each in beside if each not in doubted]
    yield from map(not_used, [*names[:_MOST_LISTED], *chosen.text_columns[:_MOST_LISTED]])
    if rest := len(candidates) - 1 - len(names[:_MOST_LISTED]) - len(doubted[:_MOST_LISTED]):
        text = Text(
            f"{rest:,} more columns, of other sexes, years or tables.", f"他の性別・年次・表の列（{rest:,}列）です。"
        )
        yield not_used("", text)
