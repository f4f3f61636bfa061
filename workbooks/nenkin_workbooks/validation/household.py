"""Individuals: the paper's worked figures, the US formula and the yearly revision."""

from collections.abc import Iterator

from nenkin.national.formulas.progressive import clawback
from nenkin.national.formulas.united_states import us_bend_point, us_benefit, us_claiming_factor, us_pia
from nenkin.national.household.generations import household_value
from nenkin.national.household.lifetime import Lifetime
from nenkin.national.household.revision import full_basic_pension, revision_table
from nenkin_workbooks.validation import Figure

SUBJECT = "Individuals, and the formulas of the United States and Canada"
PAPER = "山本克也・野口晴子「保険数理モデルを用いた年金制度改革案の提示」"
_SSA = "Social Security Administration, Benefit Calculation Examples for Workers Retiring in 2008"
_MINISTRY = "厚生労働省「年金額改定について」"


def figures() -> list[Figure]:
    return [*_revisions(), *_united_states(), *_sub_model()]


def _revisions() -> Iterator[Figure]:
    young, old = revision_table(), revision_table(1955)
    for year, published in {2017: -0.1, 2019: 0.1, 2022: -0.4, 2023: 2.2, 2024: 2.7, 2026: 1.9}.items():
        yield Figure(_MINISTRY, f"Revision in FY{year}, %", published, 100 * young["revision"][year - 2016], 1e-9)
    yield Figure(_MINISTRY, "Revision in FY2023 from age 68, %", 1.9, 100 * old["revision"][2023 - 2016], 1e-9)
    for born, amount in {1956: 831_700, 1955: 829_300}.items():
        what = f"Full basic pension in FY2025, born in FY{born}, yen"
        yield Figure(_MINISTRY, what, amount, float(full_basic_pension(2025, born)), 0)


def _united_states() -> Iterator[Figure]:
    def pia(aime: float) -> float:
        return float(us_pia(aime, 2008))

    yield Figure(_SSA, "Case A: PIA", 1444.30, pia(3225), 1e-9)
    yield Figure(_SSA, "Case A: benefit at 62", 1083, float(us_benefit(pia(3225), 62, 1946)), 0)
    with_rises = float(us_pia(3887, 2004, colas=[0.027, 0.041, 0.033, 0.023]))
    yield Figure(_SSA, "Case B: PIA after four cost-of-living rises", 1768.00, with_rises, 1e-9)
    for point, dollars in {1: 711, 2: 4288}.items():
        yield Figure(PAPER, f"Bend point {point} in 2008", dollars, float(us_bend_point(2008, point)), 0)
    yield Figure(PAPER, "PIA at 500", 450, pia(500), 1e-9)
    yield Figure(PAPER, "PIA at 8,500", 2416.34, pia(8500), 0.1, note="Ours is cut to the dime, as SSA does.")
    yield Figure(
        PAPER,
        "PIA at 3,000",
        1599.9,
        pia(3000),
        0.1,
        "misprinted",
        "The formula, a sum that is printed as a product, gives 1,372.38.",
    )
    yield Figure(
        PAPER, "PIA over AIME at 4,200", 0.46, pia(4200) / 4200, 0.005, "misprinted", "The formula gives 0.418."
    )
    late = float(us_claiming_factor(70, 1960)) - 1
    yield Figure(PAPER, "Reduction at 62", 0.30, 1 - float(us_claiming_factor(62, 1960)), 1e-9)
    yield Figure(
        PAPER,
        "Increase at 70",
        0.15,
        late,
        0.005,
        "misprinted",
        "The credit is 8% a year; 15% held for those born by 1924.",
    )
    taken = float(clawback(8741.92, 1000, 5393.17, 0.15))
    yield Figure(PAPER, "Old Age Security clawed back at 8,741.92", 502.31, taken, 0.005)


def _sub_model() -> Iterator[Figure]:
    """The paper's man joins in 2005 on ungraded pay, and wages grow by 2.1% throughout."""
    years = range(2005, 2009)
    scenario = {
        "base": "2004-baseline",
        "economy_table": {"year": years, "cpi": [0.01] * 4, "real_wage": [1.021 / 1.01 - 1] * 4},
    }
    couple = {"type": "one_earner", "lifespan": "fixed", "grades": False, "survivor_pension": False}
    for pay, (last_pay, premiums, pension) in {
        100_000: (224_908, 8_472_283, 130_000),
        620_000: (1_394_427, 52_528_154, 258_400),
    }.items():
        flows = Lifetime(scenario, 1985, pay, couple).flows()
        paid = flows["pay"][flows["pay"] > 0]
        yield Figure(PAPER, f"Pay of {pay:,} in the fortieth year", last_pay, pay * paid[-1] / paid[0], 1)
        ours = float(household_value(scenario, 1985, pay, "premiums", couple))
        note = "Printed as in 2044 prices; they are at the wage level of the year of joining."
        yield Figure(PAPER, f"Lifetime premiums on pay of {pay:,}", premiums, ours, 0.002 * premiums, note=note)
        ours = ((flows["basic"] + flows["proportional"]) * flows["discount"])[flows["age"] == 65].item() / 12
        note = "It does not follow from the paper's stated inputs. Ours is at the wage level of 2004, after the slide."
        yield Figure(PAPER, f"Couple's pension on pay of {pay:,}", pension, ours, 0.01 * pension, "differs", note)
