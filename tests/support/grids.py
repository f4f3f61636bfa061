"""Grids for tests, written as short rows or as lines of text."""


def grid(*rows):
    """Rows padded to one width, with whole numbers as the floats that a cell holds."""
    width = max(map(len, rows))
    cells = [[float(cell) if type(cell) is int else cell for cell in row] for row in rows]
    return tuple((*row, *[None] * (width - len(row))) for row in cells)


def lines(text):
    """From lines of cells between bars, which stay text as those of a CSV file do."""
    return grid(*([cell.strip() or None for cell in line.split("|")] for line in text.strip("\n").split("\n")))
