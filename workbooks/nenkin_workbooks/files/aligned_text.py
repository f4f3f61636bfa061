"""Text whose columns are lined up with spaces, as the Human and the Japanese Mortality Databases publish it."""

import re
from collections import Counter
from itertools import islice

from nenkin.errors import InputError
from nenkin.grids.cells import Cell, Grid
from nenkin_workbooks.files.limits import check_extent

_SAMPLE_CHARACTERS, _SAMPLE_LINES = 50_000, 200
_FIGURE = re.compile(r"[-+]?\.?\d")
# A comma that groups thousands is no delimiter.
_DELIMITER = re.compile(r"[;\t]|(?<!\d),|,(?!\d{3}(?!\d))")
_WIDE_GAP = re.compile(r"\s{2,}|\u3000")


def aligned_grid(text: str) -> Grid | None:
    """The cells, or None unless most lines are the same number of figures with only spaces between them."""
    sample = list(islice(filter(str.strip, text[:_SAMPLE_CHARACTERS].splitlines()), _SAMPLE_LINES))
    widths = Counter(len(line.split()) for line in sample if _is_figures(line))
    if not widths or 2 * widths.total() < len(sample) - 2 or any(map(_is_delimited_figures, sample)):
        return None
    ((width, _),) = widths.most_common(1)
    lines = text.splitlines()
    check_extent(len(lines), width)
    return tuple(_cells(line, width, number) for number, line in enumerate(lines, 1))


def _is_figures(line: str) -> bool:
    return not _DELIMITER.search(line) and sum(bool(_FIGURE.match(word)) for word in line.split()) > 1


def _is_delimited_figures(line: str) -> bool:
    return sum(bool(_FIGURE.match(field.strip(' "'))) for field in _DELIMITER.split(line)) > 1


def _cells(line: str, width: int, number: int) -> tuple[Cell, ...]:
    """A cell such as "100 and over" has spaces of its own, so wider gaps are tried too. A title stays whole."""
    for cells in (line.split(), _WIDE_GAP.split(line.strip())):
        if len(cells) == width:
            return tuple(cells)
    if (
        _is_figures(line)
        and _FIGURE.match(line.lstrip())
        and 2 * sum(map(bool, map(_FIGURE.match, line.split()))) > len(line.split())
    ):
        raise InputError(
            f"line {number} has {len(line.split())} cells, and the others {width}. Spaces cannot show which is empty; "
            "write - in it.",
            f"{number}行目のセル数は{len(line.split())}個で、他の行の{width}個と異なります。"
            "空欄には - を入力してください。",
        )
    return (line.strip() or None, *[None] * (width - 1))
