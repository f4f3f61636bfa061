"""A life table from a file."""

from pathlib import Path

from nenkin.life.reading.table_reader import holds_life_table, read_life_table
from nenkin.life.tables import LifeTable
from nenkin_workbooks.files.reading import in_file, read_grid


def load_life_table(path: Path | str) -> LifeTable:
    """The life table in a CSV file or a workbook, read as a range is. Name a sheet as in `tables.xlsx#男`."""
    grid = read_grid(path, holds=holds_life_table)
    with in_file(path):
        return read_life_table(grid)
