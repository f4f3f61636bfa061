"""The slide's arithmetic, on single years of the ministry's own tables and on the revisions of past years."""

from collections.abc import Iterator

import numpy as np

from nenkin.national.slide.flows import Account, Payments
from nenkin.national.slide.indicators import Indicators, macro_slide_ratio
from nenkin.national.slide.solution import AccountFinances
from nenkin_workbooks.validation import Figure

SUBJECT = "The macro-economic slide"
_OUTLOOK = "厚生労働省, 平成16年年金改正制度に基づく財政見通し等"
_REVISIONS = "「法律で読む平成30年度の年金額」「法律で読む平成31年度の年金額」"

# Trillion yen: the yield, last year's reserve, income but for investment return, and outgo; then the printed results.
_YEARS = {
    "Weak economy, FY2010": ((0.031, 155.8, 32.5, 37.5), {"investment": 4.8, "reserve": 155.5, "reserve_ratio": 4.1}),
    "Weak economy, FY2085": ((0.031, 5.8, 74.0, 85.9), {"investment": 0.0, "reserve": -6.1}),
    "No slide, FY2010": ((0.032, 145.7, 29.1, 38.3), {"investment": 4.5, "reserve": 141.0, "reserve_ratio": 3.8}),
    "No slide, FY2024": ((0.032, 12.3, 37.9, 52.1), {"investment": 0.2, "reserve": -1.7}),
}
_NAMES = {"investment": "investment return", "reserve": "year-end reserve", "reserve_ratio": "reserve ratio"}
_ONE_UNIT = 0.1  # The inputs are rounded to this too.


def figures() -> Iterator[Figure]:
    for case, ((interest, reserve, income, outgo), printed) in _YEARS.items():
        account = Account(reserve, np.full(2, interest), np.full(2, income), Payments(fixed=outgo))
        finances = AccountFinances.of(account, {"basic": np.ones((2, 1))})
        for item, published in printed.items():
            yield Figure(_OUTLOOK, f"{case}: {_NAMES[item]}", published, float(getattr(finances, item)[1]), _ONE_UNIT)
    yield from _carry_over()


def _carry_over() -> Iterator[Figure]:
    """Wages fell in FY2018, so its slide of 0.3% waited for FY2019, whose own was 0.2%."""
    rates = {"real_wage": [-0.009, -0.004, 0, 0], "cpi": [0, 0, 0.005, 0.01], "slide": [0.003, 0.002, 0, 0]}
    indicators = Indicators(np.arange(2015, 2019), **{name: np.array(values) for name, values in rates.items()})
    for year, published in {2018: 0.0, 2019: 0.5}.items():
        ratio = float(macro_slide_ratio(year, year, 65, indicators, 2018, carry_over=True))
        yield Figure(_REVISIONS, f"Slide applied to new awards in FY{year} (%)", published, 100 * (1 - ratio), 0.05)
