"""Plans and censuses from grids of cells, with the record of what was used, not used, or in doubt."""
