"""Benefit formulas that need no projection. The national model and the household model both use them."""
