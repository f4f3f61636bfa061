"""A life table from a file."""

from pathlib import Path

from nenkin.life.reading.choosing import candidates_in
from nenkin.life.reading.table_reader import read_chosen_table
from nenkin.life.reading.table_settings import TableSettings
from nenkin.life.tables import LifeTable
from nenkin_workbooks.files.reading import in_file, read_sheets, table_loader


def load_life_table(path: Path | str, **settings: object) -> LifeTable:
    """The life table in a text file, a workbook or an XTbML file, as it was published.

    Where the file holds several, choose with `sheet`, `column`, `sex` and `year`; a refusal lists the choices.
    `kind` (qx, lx or mx) and `per` (such as 1000) say what the figures are, and `select` which rates of a select table
    are meant. `extend`, `age_shift`, `multiplier`, and `improvement` with `base_year` change the table.
    Each doubt about the reading is given as a warning and kept in the table's `notes`; `strict=True` refuses it.
    """
    chosen = TableSettings.of(settings, table_loader(Path(), []))
    sheets = read_sheets(path, chosen.sheet)
    with in_file(path):
        table = read_chosen_table(candidates_in(sheets, chosen.age_column), chosen)
    table.record.warn(str(path))
    return table
