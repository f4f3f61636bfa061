"""Funding (財政計算): liabilities and standard contributions."""
