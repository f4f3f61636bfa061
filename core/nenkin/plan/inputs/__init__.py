"""A plan's settings and its census, and the readers that make them from grids of cells."""
