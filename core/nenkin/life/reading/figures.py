"""A chosen column as numbers: what kind they are, in which unit, and what is doubtful about that."""

import re
from dataclasses import dataclass

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import InputError, NenkinError, OutOfRangeError, at, quoted
from nenkin.grids.by_age import consecutive_ages, is_open_ended
from nenkin.grids.headed import Headed
from nenkin.grids.record import Entry, doubt
from nenkin.grids.units import is_unit, rate_base
from nenkin.language import Text
from nenkin.life.reading import plausibility
from nenkin.life.reading.candidates import Candidate
from nenkin.life.reading.choosing import unplaced
from nenkin.life.reading.headers import base_in_titles, is_only_a_sex, kind_in_titles, period_in
from nenkin.life.reading.select_columns import is_select_column
from nenkin.life.reading.table_settings import TableSettings

_OLD_AGE, _OLD_AGE_RATE = 80, 0.3
_SAY_THE_KIND = Text(
    "Set the table's kind to qx, lx or mx to say which they are.",
    "生命表の kind に qx、lx、mx のいずれかを指定してください。",
)


@dataclass(frozen=True, eq=False)
class Figures:
    """`printed` has the figures of `kind` from `first_age`, as decimals: they have been divided by `base`."""

    first_age: int
    printed: Floats
    kind: str
    base: int
    is_open_ended: bool
    is_named: bool
    doubts: tuple[Entry, ...]

    @property
    def ages(self) -> Floats:
        return self.first_age + np.arange(len(self.printed), dtype=np.float64)

    @property
    def last_age(self) -> int:
        return self.first_age + len(self.printed) - 1

    @property
    def rates(self) -> Floats:
        """q at each age, except that survivors give none for their last."""
        return as_death_rates(self.printed, self.kind)


def as_death_rates(figures: Floats, kind: str) -> Floats:
    """From central rates (中央死亡率), deaths are taken as uniform over the year: q = m / (1 + m/2)."""
    if kind == "lx":
        alive = figures[: np.count_nonzero(figures > 0) + 1]
        return np.asarray(1 - alive[1:] / np.where(alive[:-1] > 0, alive[:-1], 1))
    return np.minimum(figures / (1 + np.abs(figures) / 2), 1) if kind == "mx" else figures


def read_figures(candidate: Candidate, settings: TableSettings) -> Figures:
    if candidate.not_mortality and not settings.kind:
        content = quoted(candidate.not_mortality)
        cause = Text(f"the file says that it holds {content}, not mortality. ", f"死亡率ではなく {content} の表です。")
        raise InputError.of(
            cause + Text("To use it all the same, set kind to qx.", "使用する場合は kind を qx にしてください。")
        )
    rows = candidate.rows()
    first_age = consecutive_ages(rows)
    ages, typed = first_age + np.arange(len(rows.rows), dtype=np.float64), rows.numbers("value", base=1)
    named = settings.kind or (candidate.measure and candidate.measure.kind)
    is_survivors = named == "lx" or (not named and plausibility.looks_like_survivors(typed))
    base, doubts = (1, []) if is_survivors else _base(candidate, settings, ages, typed)
    printed = rows.numbers("value", base=base)
    kind = named or _kind_by_figures(candidate, ages, printed)
    if kind not in ("qx", "lx", "mx"):
        raise unplaced([candidate])
    if kind == "qx" and printed.max() > 1.5:
        raise _above_one(rows, printed)
    if not settings.kind:
        doubts += _doubts_about_kind(candidate, kind, printed)
    return Figures(first_age, printed, kind, base, is_open_ended(rows.cells("age")[-1]), bool(named), tuple(doubts))


def _base(candidate: Candidate, settings: TableSettings, ages: Floats, typed: Floats) -> tuple[int, list[Entry]]:
    """What the rates are per: 1, 100, 1,000 or 100,000."""
    if stated := settings.per or candidate.base or rate_base(" ".join(candidate.words)):
        return stated, []
    if candidate.is_scaled:
        raise InputError(
            "the table has a scaling factor. Set the table's per to the number that its rates are to be divided by.",
            "倍率（Scaling Factor）付きの表です。率を割る数を、生命表の per に指定してください。",
        )
    if not (base := base_in_titles(candidate.titles)):
        return 1, []
    # A title's unit may be that of another column, as in "per 100,000 born alive".
    if typed.max() > 1 or (typed.max() > 0.1 and ages[-1] < _OLD_AGE):
        return base, []
    if typed.max() > _OLD_AGE_RATE:
        return 1, []
    text = Text(
        f"A title speaks of rates per {base:,}, but the figures were read as decimals, which they look like.",
        f"表題には{base:,}対の率とありますが、値が小数のようであるため、そのまま死亡率として読み込みました。",
    )
    remedy = Text(f"Set the table's per to 1 or {base}.", f"生命表の per に 1 か {base} を指定してください。")
    return 1, [doubt("per", text, remedy)]


def _kind_by_figures(candidate: Candidate, ages: Floats, values: Floats) -> str:
    """For a column whose header does not say. One with no header at all has the benefit of the doubt."""
    in_titles, are_rates = kind_in_titles(candidate.titles), plausibility.looks_like_death_rates(ages, values)
    if in_titles == "mx":
        return "mx"
    are_survivors = values[0] > 1 or (values[0] == 1 and len(values) > 1)
    if in_titles == "other" and not (are_rates and values.max() > _OLD_AGE_RATE):
        title = quoted(next(title for title in candidate.titles if kind_in_titles([title]) == "other"))
        cause = Text(
            f"under the title {title}, these figures look like neither death rates nor survivors. ",
            f"表題が {title} で、値も死亡率や生存数ではないようです。",
        )
        raise InputError.of(cause + _SAY_THE_KIND)
    if plausibility.looks_like_expectations(values) and values[-1] < values[0]:
        cause = Text(
            f"the column {quoted(candidate.name)} looks like expectations of life, not survivors. ",
            f"列 {quoted(candidate.name)} は生存数ではなく平均余命のようです。",
        )
        raise InputError.of(cause + _SAY_THE_KIND)
    if _unknown_header(candidate) and not (are_rates or plausibility.looks_like_survivors(values)):
        raise unplaced([candidate])
    if not are_survivors and values[0] > 0.5 and len(values) > 1 and (np.diff(values) < 0).all():
        cause = Text(
            "these values could be qx or lx. Add a header row that says which. ",
            "死亡率か生存数かを判別できません。見出しを付けるか、",
        )
        raise InputError.of(cause + _SAY_THE_KIND)
    return "lx" if are_survivors and values[-1] <= values[0] else "qx"


def _unknown_header(candidate: Candidate) -> str | None:
    def is_understood(word: str) -> bool:
        is_year = len(word) < 12 and period_in([word])
        return bool(is_only_a_sex(word) or is_unit(word) or is_year or word.startswith("table "))

    return None if candidate.measure else next((word for word in candidate.words if not is_understood(word)), None)


def _doubts_about_kind(candidate: Candidate, kind: str, printed: Floats) -> list[Entry]:
    name = quoted(candidate.name)
    if _unknown_header(candidate) and not kind_in_titles(candidate.titles):
        text = Text(
            f"The header {name} is not a known one, so the column was taken as {kind} for what its figures look like.",
            f"見出し {name} からは内容を判別できないため、値の並びから {kind} とみなしました。",
        )
    elif kind == "lx" and plausibility.looks_like_expectations(printed):
        text = Text(
            f"The survivors in {name} look like expectations of life.",
            f"列 {name} は生存数ではなく平均余命のようです。",
        )
    elif kind == "qx" and re.search("人口|population", " ".join(candidate.words)):
        text = Text(
            f"{name} was read as qx, but rates on a population are usually central rates.",
            f"列 {name} を死亡率 qx として読み込みましたが、人口に対する率は通常、中央死亡率です。",
        )
    elif is_select_column(candidate):
        text = Text(
            f"{name} is the first year of a select table, and was used for all years.",
            f"列 {name} は選択表の初年度の率ですが、すべての経過年数に適用しています。",
        )
    else:
        return []
    return [doubt("kind", text, _SAY_THE_KIND)]


def _above_one(rows: Headed, printed: Floats) -> NenkinError:
    index = int((printed > 1).argmax())
    cause = OutOfRangeError(
        f"the death rate {printed[index]:.6g} is above 1. If rates are per 1,000, set the table's per to 1000.",
        f"死亡率 {printed[index]:.6g} が1を超えています。千対の率であれば、生命表の per を 1000 にしてください。",
    )
    return at(rows.place(index, "value"), cause)
