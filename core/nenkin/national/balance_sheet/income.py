"""Investment income with Takayama and Shiohama's weights (section 2.6)."""

from numpy.typing import ArrayLike

from nenkin import checks
from nenkin.checks import Numbers

# The shares of a year for which the other flows, and premiums, earn interest.
OTHER_WEIGHT, PREMIUM_WEIGHT = 1 / 2, 5 / 12


def investment_income(
    reserve: ArrayLike, interest: ArrayLike, premiums: ArrayLike, other_income: ArrayLike, outgo: ArrayLike
) -> Numbers:
    """I = R·i + (PO − G)·i/2 + Y·i·5/12 (運用収入, section 2.6), where R is the opening reserve."""
    rate = checks.rate("interest", interest)
    given = {"reserve": reserve, "premiums": premiums, "other_income": other_income, "outgo": outgo}
    amounts = {name: checks.floats(name, value) for name, value in given.items()}
    checks.common_shape(interest=rate, **amounts)
    other = amounts["other_income"] - amounts["outgo"]
    return checks.unwrap(rate * (amounts["reserve"] + OTHER_WEIGHT * other + PREMIUM_WEIGHT * amounts["premiums"]))
