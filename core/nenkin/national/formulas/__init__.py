"""The statute and the benefit formulas, which need no projection. The national and household models both use them."""
