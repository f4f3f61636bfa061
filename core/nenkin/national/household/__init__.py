"""Individuals and households: what a career pays in and gets back, and the formulas that reforms borrow."""
