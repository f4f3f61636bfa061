"""A chosen column as numbers: what kind they are, in which unit, and what is doubtful about that."""

import re
from dataclasses import dataclass

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import InputError, NenkinError, OutOfRangeError, at, quoted
from nenkin.grids.by_age import consecutive_ages, is_open_ended
from nenkin.grids.headed import Headed
from nenkin.grids.record import Entry, doubt
from nenkin.grids.units import is_unit, per_base
from nenkin.language import Text
from nenkin.life.reading import plausibility
from nenkin.life.reading.candidates import Candidate
from nenkin.life.reading.choosing import unplaced
from nenkin.life.reading.headers import (
    PERSON_YEARS_RANK,
    is_only_a_sex,
    is_only_a_year,
    says_central_rates,
    says_death_rates,
    title_of_something_else,
)
from nenkin.life.reading.select_columns import is_select_column
from nenkin.life.reading.table_settings import TableSettings

_OLD_AGE, _OLD_AGE_RATE, _OLDEST_CROWDED_AGE = 80, 0.3, 90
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
    # A central rate can pass 1, but only among the last few lives.
    if (too_high := (printed > 1) & (kind == "qx" or (kind == "mx") & (ages < _OLDEST_CROWDED_AGE))).any():
        raise _above_one(rows, printed, int(too_high.argmax()))
    if not settings.kind:
        doubts += _doubts_about_kind(candidate, kind, printed)
    return Figures(first_age, printed, kind, base, is_open_ended(rows.cells("age")[-1]), bool(named), tuple(doubts))


def _base(candidate: Candidate, settings: TableSettings, ages: Floats, typed: Floats) -> tuple[int, list[Entry]]:
    """What the rates are per: 1, 100, 1,000 or 100,000."""
    own, around = candidate.bases
    if settings.per:
        return settings.per, []
    if own:
        return own, _doubt_a_second_division(own, ages, typed, candidate.rows().numbers("value", base=own))
    if candidate.is_scaled:
        raise InputError(
            "the table has a scaling factor. Set the table's per to the number that its rates are to be divided by.",
            "倍率（Scaling Factor）付きの表です。率を割る数を、生命表の per に指定してください。",
        )
    if not around:
        return 1, []
    # A title's unit may be that of another column, as in "per 100,000 born alive".
    base = next((base for base in around if typed.max() <= base), around[-1])
    if typed.max() > 1 or (
        typed.max() > 0.1 and ages[-1] < _OLD_AGE and not plausibility.is_of_human_size(ages, typed)
    ):
        return base, []
    if typed.max() > _OLD_AGE_RATE:
        return 1, []
    text = Text(
        f"A title speaks of rates {per_base(base).en}, but the figures were read as decimals, which they look like.",
        f"表題には{per_base(base).ja}の率とありますが、値が小数のようであるため、そのまま死亡率として読み込みました。",
    )
    return 1, [doubt("per", text, _say_the_base(base))]


def _doubt_a_second_division(base: int, ages: Floats, typed: Floats, divided: Floats) -> list[Entry]:
    """A cell that shows 2% holds 0.02, whatever its header says."""
    if not plausibility.is_of_human_size(ages, typed) or plausibility.is_of_human_size(ages, divided):
        return []
    text = Text(
        f"The header has the rates {per_base(base).en}, but the figures look like decimals already.",
        f"見出しは{per_base(base).ja}ですが、値はすでに小数の死亡率のようです。",
    )
    return [doubt("per", text, _say_the_base(base), grave=True)]


def _say_the_base(base: int) -> Text:
    return Text(f"Set the table's per to 1 or {base}.", f"生命表の per に 1 か {base} を指定してください。")


def _kind_by_figures(candidate: Candidate, ages: Floats, values: Floats) -> str:
    """For a column whose header does not say. One with no header at all has the benefit of the doubt."""
    if says_central_rates(candidate.titles):
        return "mx"
    are_rates = plausibility.looks_like_death_rates(ages, values)
    are_survivors = values[0] > 1 or (values[0] == 1 and len(values) > 1)
    other = title_of_something_else(candidate.titles)
    if other and not (are_rates and (values.max() > _OLD_AGE_RATE or says_death_rates(other))):
        title = quoted(other)
        cause = Text(
            f"under the title {title}, these figures may be neither death rates nor survivors. ",
            f"表題が {title} であり、死亡率や生存数ではない可能性があります。",
        )
        raise InputError.of(cause + _SAY_THE_KIND)
    if plausibility.looks_like_expectations(values) and values[-1] < values[0]:
        cause = Text(
            f"the column {quoted(candidate.name)} looks like expectations of life, not survivors. ",
            f"列 {quoted(candidate.name)} は生存数ではなく平均余命のようです。",
        )
        raise InputError.of(cause + _SAY_THE_KIND)
    if _unknown_header(candidate) and not (are_rates or plausibility.starts_from_a_radix(values)):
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
        return is_only_a_sex(word) or is_unit(word) or is_only_a_year(word) or word.startswith("table ")

    return None if candidate.measure else next((word for word in candidate.words if not is_understood(word)), None)


def _doubts_about_kind(candidate: Candidate, kind: str, printed: Floats) -> list[Entry]:
    name = quoted(candidate.name)
    if _unknown_header(candidate):
        text = Text(
            f"The header {name} is not a known one, so the column was taken as {kind} for what its figures look like.",
            f"見出し {name} からは内容を判別できないため、値の並びから {kind} とみなしました。",
        )
    elif kind == "lx" and plausibility.looks_like_expectations(printed):
        text = Text(
            f"The survivors in {name} look like expectations of life.",
            f"列 {name} は生存数ではなく平均余命のようです。",
        )
    elif candidate.measure and candidate.measure.rank == PERSON_YEARS_RANK:
        text = Text(
            f"{name} was read as survivors, but a capital L usually stands for person-years.",
            f"列 {name} を生存数として読み込みましたが、大文字の L は通常、定常人口を表します。",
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


def _above_one(rows: Headed, printed: Floats, index: int) -> NenkinError:
    cause = OutOfRangeError(
        f"the death rate {printed[index]:.6g} is above 1. If rates are per 100, 1,000 or 100,000, set the table's per "
        "to that number. If they are central rates, set its kind to mx.",
        f"死亡率 {printed[index]:.6g} が1を超えています。%表示、千対、10万対の率であれば生命表の per に"
        "その数を、中央死亡率であれば kind に mx を指定してください。",
    )
    return at(rows.place(index, "value"), cause)
