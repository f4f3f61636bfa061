"""Life tables from grids of cells, in the layouts in which they are published."""
