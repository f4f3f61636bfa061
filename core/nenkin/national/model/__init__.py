"""Japan's public pension, projected by sex and single age. It is a calibrated model, not the ministry's own.

A `scenario` passes through a chain of stages: `lives`, `insured`, `pay`, `benefits` and `accounts`. All of them work at
the wage and pension levels of the opening year. `nenkin.slide` then lays the `economy` over the result and solves the
slide. `projection` runs the chain.
"""
