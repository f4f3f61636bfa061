"""Japan's public pension, projected by sex and single age. It is a calibrated model, not the ministry's own.

`chain` takes a `scenario` through six stages: `year_end_population`, `insured`, `pay`, `rights`, `benefits` and
`accounts`. All of them work at the wage and pension levels of the opening year, on the law and the fitted curves of a
`basis`. `projection` then lays the `economy` over the result, and solves the slide with `nenkin.national.slide`.
"""
