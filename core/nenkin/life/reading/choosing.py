"""Which of a file's columns is the table that the user means. Where two could be, neither is guessed."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

import numpy as np

from nenkin.errors import InputError, NenkinError, quoted
from nenkin.grids.by_age import to_age
from nenkin.grids.sheets import Sheets
from nenkin.language import Text
from nenkin.life.reading import plausibility
from nenkin.life.reading.candidates import Candidate
from nenkin.life.reading.headers import UNNAMED_RANK, is_only_a_sex, is_only_a_year, period_in
from nenkin.life.reading.layouts import find_candidates
from nenkin.life.reading.soa import is_soa_export, soa_candidates
from nenkin.life.reading.table_settings import TableSettings
from nenkin.words import fold

_MOST_LISTED = 8
_USUAL_RANK = 1
_READABLE = ("qx", "lx", "mx")


def candidates_in(sheets: Sheets, age_column: str | None = None) -> list[Candidate]:
    found = [
        each
        for name, grid in sheets.items()
        for each in (soa_candidates(grid, name) if is_soa_export(grid) else find_candidates(grid, name, age_column))
    ]
    if not found:
        raise InputError(
            "a life table needs a column of ages and, beside it, one of qx or lx. No such rows were found.",
            "生命表には、年齢の列と、死亡率（または生存数）の列が必要です。該当する行が見つかりません。",
        )
    return found


def narrowed(candidates: Sequence[Candidate], settings: TableSettings) -> list[Candidate]:
    """Those on the sheet, and of the year, column and sex, that the settings name."""
    left = list(candidates)
    if settings.sheet:
        left = _having(left, "sheet", settings.sheet, lambda each: each.sheet)
    if settings.year:
        by_sheet = [each for each in left if period_in([each.sheet]) == settings.year]
        left = by_sheet or _having(left, "year", settings.year, lambda each: each.period)
    if settings.column:
        left = _in_column(left, settings.column)
    elif named := {each.sheet for each in left if _is_named(each)}:
        left = [each for each in left if each.sheet in named]
    if settings.sex:
        # Beside qy or 女性, a column that names no sex is the men's.
        unsaid = "male" if {each.sex for each in left} & {"male", "female"} == {"female"} else None
        left = _having(left, "sex", settings.sex, lambda each: each.sex or unsaid)
    return left


def has_both_sexes(candidates: Sequence[Candidate], settings: TableSettings) -> bool:
    sexes = {each.sex for each in narrowed(candidates, settings) if _is_named(each) or looks_like_a_table(each)}
    return "female" in sexes and bool(sexes & {"male", None})


def choose(candidates: Sequence[Candidate], settings: TableSettings) -> tuple[Candidate, list[Candidate]]:
    """The table that is meant, and the others that could have been."""
    if all(each.not_mortality for each in candidates) and not settings.kind:
        return candidates[0], []  # Which of them hardly matters, since reading any is refused.
    left = narrowed(candidates, settings)
    if settings.kind:
        left = [each for each in left if each.measure and each.measure.kind == settings.kind] or left
    if len(left) == 1:
        return left[0], []
    possible = [each for each in left if _is_named(each) or (not each.measure and looks_like_a_table(each))]
    # A column without a header is not set aside for its figures, since nothing else says what it is.
    if not any(map(_is_named, possible)):
        possible = [each for each in left if each in possible or (not each.measure and _says_nothing(each))]
    if not possible:
        raise unplaced(left)
    lowest = min(map(_rank, possible))
    best = [each for each in possible if _rank(each) == lowest]
    # Between sheets, death rates do not come before survivors: they are two tables.
    best += [each for each in possible if each.sheet != best[0].sheet and lowest < _rank(each) <= _USUAL_RANK]
    if len(best) > 1:
        raise several(best)
    return best[0], [each for each in possible if each is not best[0]]


def looks_like_a_table(candidate: Candidate) -> bool:
    """Whether its figures could be death rates or survivors."""
    with suppress(NenkinError):
        rows = candidate.rows()
        ages, values = np.array(rows.read("age", to_age)), rows.numbers("value", base=1)
        own, around = candidate.bases
        if plausibility.looks_like_survivors(values):
            is_plain = plausibility.starts_from_a_radix(values) or _says_nothing(candidate)
            return is_plain and not plausibility.looks_like_expectations(values)
        return any(
            plausibility.looks_like_death_rates(ages, values / base) for base in ([own] if own else [1, *around])
        )
    return False


def unplaced(candidates: Sequence[Candidate]) -> InputError:
    if fault := next((each.fault for each in candidates if each.fault), None):
        return InputError.of(fault)
    names = _listed(quoted(each.name) for each in candidates)
    return InputError(
        f"no column of death rates or survivors was found: {names} could not be placed as one. "
        "If it is one, choose it with the table's settings column and kind (qx, lx or mx).",
        f"死亡率または生存数の列が見つかりません。{names} は該当する列と判断できませんでした。"
        "該当する場合は、生命表の設定 column と kind（qx、lx、mx）で指定してください。",
    )


def several(candidates: Sequence[Candidate]) -> InputError:
    """The refusal that lists the choices."""
    options = {
        "sheet": [each.sheet for each in candidates],
        "year": [each.period or "" for each in candidates],
        "sex": [each.sex or "" for each in candidates],
    }
    ways = {key: values for key, values in options.items() if len(set(values)) > 1 and all(values)}
    if ways.get("sheet") == options["year"]:
        del ways["year"]
    if len(set(zip(*ways.values(), strict=True))) < len(candidates):
        ways["column"] = [_way_to_choose(each, candidates) for each in (*candidates[:_MOST_LISTED], candidates[-1])]
    listing = "; ".join(f"{key}: {_listed(values)}" for key, values in ways.items())
    key, value = next((key, values[0].partition(" (")[0]) for key, values in ways.items())
    example = f'MORTALITY_TABLE(…, {{"{key}","{value}"}})'
    return InputError(
        f"there is more than one table here. Choose by {listing}. In a plan the setting is table_{key}, "
        f"in load_life_table it is {key}, and in a cell use {example}.",
        f"複数の生命表が含まれています。次から選んでください（{listing}）。制度の設定では table_{key}、"
        f"load_life_table では {key}、セルでは {example} で指定します。",
    )


def _way_to_choose(candidate: Candidate, among: Sequence[Candidate]) -> str:
    """Its header or, if that is shared, its title or its number."""
    if candidate.words and sum(each.name == candidate.name for each in among) == 1:
        own_words = " / ".join(
            word for word in reversed(candidate.words) if not all(word in each.words for each in among)
        )
        is_numbered = candidate.name.startswith("table ") and candidate.titles
        return f"{candidate.number} ({candidate.titles[0][-60:]})" if is_numbered else own_words or candidate.name
    has_own_title = candidate.titles and sum(each.titles[:1] == candidate.titles[:1] for each in among) == 1
    return candidate.titles[0][:60] if has_own_title else str(candidate.number)


def _having(
    candidates: list[Candidate], key: str, wanted: str, value: Callable[[Candidate], str | None]
) -> list[Candidate]:
    if found := [each for each in candidates if fold(value(each) or "") == fold(wanted)]:
        return found
    there = _listed(filter(None, map(value, candidates)))
    cause = Text(f"there is no table whose {key} is {quoted(wanted)}.", f"{key} が {quoted(wanted)} の表はありません。")
    if there:
        raise InputError.of(cause + Text(f" There are: {there}.", f"指定できるのは {there} です。"))
    raise InputError.of(
        cause + Text(" None is named here, so leave it out.", "表に記載がないため、指定を外してください。")
    )


def _in_column(candidates: list[Candidate], wanted: str) -> list[Candidate]:
    """By its number, its whole header, one row of that, or else a part of its header or title."""
    folded = fold(wanted)
    tests: tuple[Callable[[Candidate], bool], ...] = (
        lambda each: wanted in (str(each.number), f"#{each.number}"),
        lambda each: wanted in (each.name, *each.words),
        lambda each: folded in map(fold, (each.name, *each.words)),
        lambda each: {fold(word) for word in wanted.split(" / ")} <= set(map(fold, each.words)),
        lambda each: not wanted.isdigit() and folded in fold(each.name),
        lambda each: not wanted.isdigit() and any(folded in fold(title) for title in each.titles[:1]),
        lambda each: not wanted.isdigit() and any(folded in fold(title) for title in each.titles),
    )
    for test in tests:
        if found := list(filter(test, candidates)):
            return found
    return _having(candidates, "column", wanted, lambda each: each.name)


def _is_named(candidate: Candidate) -> bool:
    return candidate.measure is not None and candidate.measure.kind in _READABLE


def _says_nothing(candidate: Candidate) -> bool:
    return all(is_only_a_sex(word) or word.startswith("table ") or is_only_a_year(word) for word in candidate.words)


def _rank(candidate: Candidate) -> int:
    return candidate.measure.rank if candidate.measure else UNNAMED_RANK


def _listed(names: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(names))
    shown = distinct if len(distinct) <= _MOST_LISTED else [*distinct[: _MOST_LISTED - 1], "…", distinct[-1]]
    return ", ".join(shown)
