"""What one cell says of a pension's terms, as 15年保証終身 or 確定10年 does."""

import re
from functools import cache
from typing import NamedTuple

import numpy as np

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError, quoted
from nenkin.grids.cells import Cell, cell_text, is_no_value
from nenkin.grids.codes import code_of, find_legend
from nenkin.grids.durations import months_as_years, to_years
from nenkin.grids.values import tidy
from nenkin.language import Text
from nenkin.plan.inputs.census import Rows
from nenkin.plan.inputs.reading.census_columns import CensusColumns
from nenkin.plan.inputs.reading.qualifiers import counts_months, counts_what_remains
from nenkin.plan.inputs.rules import LONGEST_CERTAIN

LIFE, CERTAIN, TEMPORARY = range(3)
_FORMS = {
    LIFE: re.compile(r"終身|life"),
    TEMPORARY: re.compile(r"有期|temporary"),
    CERTAIN: re.compile(r"確定|certain"),
}
_GUARANTEE = re.compile(r"(\d\d?) ?(?:年間?|years?)? ?(?:保証|guaranteed?)|(?:保証(?:期間)?|guaranteed?) ?(\d\d?)")
_FILLER = re.compile(
    r"終身|有期|確定|保証|期間|年金|付き?|年間?|whole|life(?:time)?|temporary|certain|guaranteed?|annuity|years?|with|and|for|[\W_]"
)

_NO_GUARANTEE = ("なし", "無", "無し", "none")
_WITHOUT_END = ("99", "999")

NO_FORM = Text(
    "the form must be life (終身), certain (確定) or temporary (有期).",
    "給付の種類は、終身、確定、有期のいずれかで指定してください。",
)
_WITHIN_THE_LONGEST = Text(f"from 0 to {LONGEST_CERTAIN} years", f"0～{LONGEST_CERTAIN}年")


class _Wording(NamedTuple):
    """What the cell leaves unsaid is NaN."""

    form: float
    years: float
    guarantee: float


def terms_in_column(columns: CensusColumns, key: str, entitled: Rows, starts: Floats) -> tuple[Floats, Floats, Floats]:
    """The parts of each cell's wording, with years counted from the start of the pension."""
    title = columns.table.title(key)
    legend = dict(find_legend(title, lambda word: str(word) if _form_in(str(word).lower()) is not None else None))

    @cache
    def wording(cell: Cell) -> _Wording:
        text = tidy(cell_text(cell)[:60]).lower()
        if text in _NO_GUARANTEE and key == "guarantee":
            return _Wording(np.nan, 0, np.nan)
        if text in _WITHOUT_END and key != "guarantee" and not counts_months(title):
            return _Wording(LIFE, np.nan, np.nan)
        if (counts_months(title) or counts_what_remains(title)) and not is_no_value(cell) and _form_in(text) is None:
            years = months_as_years(cell) if counts_months(title) else to_years(cell)
            checks.require("term", years, 0 <= years <= LONGEST_CERTAIN, _WITHIN_THE_LONGEST)
            return _Wording(np.nan, years, np.nan)
        return _wording(legend.get(code_of(cell), cell))

    form = columns.read(key, lambda cell: wording(cell).form, entitled)
    sound = entitled & ~columns.faults_in(key)
    years = columns.read(key, lambda cell: wording(cell).years, sound)
    if counts_what_remains(title):
        years = np.where(years > 0, years + np.maximum(-starts, 0), years)
    return form, years, columns.read(key, lambda cell: wording(cell).guarantee, sound)


def _form_in(text: str) -> int | None:
    return next((form for form, words in _FORMS.items() if words.search(text)), None)


def _wording(cell: Cell) -> _Wording:
    if is_no_value(cell):
        return _Wording(np.nan, np.nan, np.nan)
    text = tidy(cell_text(cell)[:60]).lower()
    if (form := _form_in(text)) is None:
        return _Wording(np.nan, _whole(to_years(cell)), np.nan)
    if "temporary" in text:
        form = TEMPORARY
    guarantee = _GUARANTEE.search(text)
    rest = _FILLER.sub(" ", _GUARANTEE.sub(" ", text)).split()
    if len(rest) > 1 or not all(word.isascii() and word.isdigit() for word in rest):
        raise InputError(
            f"{quoted(cell)} is not understood: {NO_FORM.en}", f"{quoted(cell)} を読み取れません。{NO_FORM.ja}"
        )
    guaranteed = _whole(float(guarantee[1] or guarantee[2])) if guarantee else np.nan
    return _Wording(form, _whole(float(rest[0])) if rest else np.nan, guaranteed)


def _whole(years: float) -> float:
    return float(checks.whole("term", years, 0, LONGEST_CERTAIN))
