"""A life table from the rows or columns in which Python code holds one. They are read as a range's cells are."""

from typing import Any

from nenkin.life.reading.frames import frame_grid
from nenkin.life.reading.table_reader import read_life_table
from nenkin.life.tables import LifeTable


def from_rows(rows: Any) -> LifeTable:
    """From (age, value) pairs, {age: value}, or columns age and qx or lx. In pandas, age may be the index."""
    table = read_life_table(frame_grid(rows))
    table.record.warn("table")
    return table
