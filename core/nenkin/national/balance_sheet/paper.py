"""What Takayama and Shiohama (2003) print for 厚生年金, in trillion yen at FY2000.

高山憲之・塩浜敬之「厚生年金のバランスシート等に関する粗い機械的試算についての覚書」. Their input, the 1999 valuation's
yearly outlook to FY2060, is not available, so the curves that they fitted to it stand in for it.
"""

from collections.abc import Mapping

import numpy as np
from numpy.polynomial import polynomial

from nenkin.national.balance_sheet.assumptions import BalanceSheetAssumptions
from nenkin.national.balance_sheet.cases import ReformCase
from nenkin.national.balance_sheet.outlook import Baseline, Outlook
from nenkin.national.balance_sheet.series import Series
from nenkin.words import BASE_KEY, Choices

FIRST_PRINTED_YEAR, LAST_PRINTED_YEAR = 2000, 2060
POWERS = {"premiums": 0.67, "outgo": 0.2934}
PREMIUM_CURVE = (7.852187, 0.159722, -0.001468, 0.000019)
# The last coefficient is printed to one digit, 0.000003. This one is fitted to the printed present value, 2,157.
OUTGO_CURVE = (2.64763, 0.044293, -0.000481, 2.6309e-6)
# Two points of consumption tax in FY2003, and the share of 厚生年金 in the past-service deficit of all schemes.
CONSUMPTION_TAX, TAX_YEAR, EMPLOYEES_SHARE = 4.7445, 2003, 450 / 597.7

ASSUMPTIONS = BalanceSheetAssumptions(
    interest=0.04,
    reserve=170,
    premiums_growth=0.025,
    outgo_growth=0.015,
    premiums_power=POWERS["premiums"],
    outgo_power=POWERS["outgo"],
    smooth_outgo=True,
    subsidy_to_outgo=0.1277,
    subsidy_pv=240,
    subsidy_first=3.21,
    subsidy_last=1.64,
    special_subsidy_pv=40,
    special_subsidy_second=0.8401,
    past_outgo_pv=724,
    past_outgo_first=28.1,
    past_subsidy_pv=97,
    past_subsidy_first=4.0329,
    reform_year=2004,
    extra_subsidy=CONSUMPTION_TAX * 1.025 ** (2009 - TAX_YEAR) * EMPLOYEES_SHARE,
    extra_subsidy_year=2009,
    extra_subsidy_growth=0.025,
    premium_rate=0.1358,
    premium_step=0.00354,
    final_premium_rate=0.2,
)
_BASES = Choices("base", {"takayama-shiohama": ("高山・塩浜",)})


def printed_curve(coefficients: tuple[float, ...], power: float) -> Series:
    """A printed curve over the years of the outlook."""
    since_1999 = np.arange(1.0, LAST_PRINTED_YEAR - FIRST_PRINTED_YEAR + 2)
    return Series(FIRST_PRINTED_YEAR, polynomial.polyval(since_1999, coefficients) ** (1 / power))


OUTLOOK = Outlook(printed_curve(PREMIUM_CURVE, POWERS["premiums"]), printed_curve(OUTGO_CURVE, POWERS["outgo"]))


def assumptions_for(outlook: Outlook | None, settings: Mapping[str, object]) -> BalanceSheetAssumptions:
    """The paper's assumptions with changes. Another outlook takes them only if the key `base` asks for them."""
    given = dict(settings)
    base = [_BASES.parse(given.pop(key)) for key in settings if BASE_KEY.find(key)]
    return ASSUMPTIONS.replace(**given) if base or outlook is None else BalanceSheetAssumptions.of(given)


def reform_case(case: str, outlook: Outlook | None = None, settings: Mapping[str, object] | None = None) -> ReformCase:
    """One of the paper's cases, on `outlook` or on the printed curves.

    >>> round(reform_case("I").balance_sheet()["past_service_deficit"])
    457
    """
    return ReformCase.of(case, Baseline.of(outlook or OUTLOOK, assumptions_for(outlook, settings or {})))
