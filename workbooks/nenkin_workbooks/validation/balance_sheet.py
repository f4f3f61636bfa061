"""Takayama and Shiohama's figures, and the ministry's 2024 balance sheet. The workbook shows the same ones."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.polynomial import polynomial

from nenkin.national.balance_sheet import paper
from nenkin.national.balance_sheet.cases import ReformCase, future_service_cut
from nenkin.national.balance_sheet.curves import Quadratic, logistic_rate
from nenkin.national.balance_sheet.extension import Extension, regress
from nenkin.national.balance_sheet.items import item_label
from nenkin.national.balance_sheet.national import national_balance_sheet
from nenkin.national.balance_sheet.outlook import Baseline
from nenkin.national.balance_sheet.series import Series
from nenkin_workbooks.validation import Figure

SUBJECT = "Balance sheets (Takayama and Shiohama, 2003; the 2024 valuation)"
SOURCE = "高山憲之・塩浜敬之「厚生年金のバランスシート等に関する粗い機械的試算についての覚書」"
MINISTRY = "厚生労働省「2024年財政検証結果レポート」, as quoted by p72/nenkin-zaisei-kensyo-2024"
RERUN = "p72/nenkin-zaisei-kensyo-2024, a run of the ministry's program"

PRINTED_OUTGO_CURVE = (*paper.OUTGO_CURVE[:3], 0.000003)
T_VALUES = {"premiums": (159.3760, 23.3987, -5.7621, 7.0499), "outgo": (176.6531, 21.3300, -6.2136, 3.7338)}
RESIDUAL_ERRORS = {"premiums": 0.090348, "outgo": 0.0275}
ADJUSTED_R_SQUARED = {"premiums": 0.9986, "outgo": 0.9964}
SUBSIDY_CURVES = {"A": (3.22689, -0.0167349, -0.000152126), "B": (0.816046, 0.0129109, -0.000441562)}
LOGISTIC_RATES = {"outgo": 0.1033, "subsidy": 0.109}
PREMIUMS_PV, OUTGO_PV, OUTGO_IN_2200, EXTRA_SUBSIDY_PV, CASE_V_RESOURCES = 1170, 2157, 2.8, 202, 1543
CUTS = {"III": 0.0571, "V": 0.1344}
CASE_I = {
    "benefits": OUTGO_PV,
    "past_service_benefits": 724,
    "future_service_benefits": 1433,
    "premiums": 1171,
    "past_service_subsidy": 97,
    "future_service_subsidy": 183,
    "reserve": 170,
    "past_service_deficit": 457,
    "future_service_deficit": 79,
}
"""Figure 7 is not available. These are the amounts that the text prints, and their differences."""

# The past-30-years case, in trillion yen at the end of FY2024. The ministry rounds to tens.
MINISTRY_2024 = {
    "benefits": 2300,
    "past_service_benefits": 1280,
    "past_service_basic": 630,
    "past_service_proportional": 650,
    "current_pensioners": 590,
    "past_service_subsidy": 320,
    "reserve": 300,
    "past_service_deficit": 650,
}
RERUN_2024 = {"premiums": 1506, "subsidy": 496}
# The growth case, to which nothing is calibrated.
MINISTRY_2024_GROWTH = {"benefits": 2260, "past_service_benefits": 1220, "premiums": 1570, "subsidy": 510}

_figure = partial(Figure, SOURCE)
_ONE_DIGIT = "The cubic coefficient is printed to one digit."
_STAND_IN = "The printed curves stand in for the 1999 outlook, which is not available."


def figures() -> Iterator[Figure]:
    baseline = Baseline.of(paper.OUTLOOK, paper.ASSUMPTIONS)
    yield from _regressions()
    yield from _present_values(baseline)
    yield from _subsidies(baseline)
    yield from _cases(baseline)
    yield from _national()


def _regressions() -> Iterator[Figure]:
    """t values depend only on the curve and on s, so any residuals of that size which the cubic can't fit will do."""
    quartic = np.linalg.qr(polynomial.polyvander(np.linspace(-1, 1, 61), 4))[0][:, -1]
    for name, curve in (("premiums", paper.PREMIUM_CURVE), ("outgo", PRINTED_OUTGO_CURVE)):
        power = paper.POWERS[name]
        observed = paper.printed_curve(curve, power).amounts ** power + quartic * RESIDUAL_ERRORS[name] * np.sqrt(
            61 - 4
        )
        fit = regress(Series(paper.FIRST_PRINTED_YEAR, observed ** (1 / power)), power)
        for term, coefficient, printed, ours in zip("abcd", curve, T_VALUES[name], fit.t_values, strict=True):
            rounding = 5e-7 / abs(coefficient) + (5e-5 if name == "outgo" else 5e-7) / RESIDUAL_ERRORS[name]
            yield _figure(f"t value of {term}, {name}", printed, ours, abs(printed) * rounding)
        figure = _figure(f"Adjusted R², {name}", ADJUSTED_R_SQUARED[name], fit.adjusted_r_squared, 5e-5)
        yield figure if name == "premiums" else replace(figure, status="differs", note=_ONE_DIGIT)


def _present_values(baseline: Baseline) -> Iterator[Figure]:
    given = paper.ASSUMPTIONS
    yield _figure("Premiums, present value", PREMIUMS_PV, baseline.value(baseline.premiums.amounts), 5)
    power = Extension(given.premiums_growth).fit_power(paper.OUTLOOK.premiums, PREMIUMS_PV, given.interest)
    yield _figure("θ of premiums, solved from 1,170", paper.POWERS["premiums"], power, 0.005, "differs", _STAND_IN)
    note = "The cubic coefficient 2.6309e-6 is fitted to it."
    yield _figure("Outgo, present value", OUTGO_PV, baseline.value(baseline.outgo.amounts), 0.5, "fitted", note)
    as_printed = paper.printed_curve(PRINTED_OUTGO_CURVE, paper.POWERS["outgo"])
    value = Extension(given.outgo_growth).extend(as_printed, paper.POWERS["outgo"]).present_value(given.interest)
    note = f"{_ONE_DIGIT} Smoothing the join needs the outlook itself."
    yield _figure("Outgo, present value of the curve as printed", OUTGO_PV, value, 0.5, "differs", note)
    discounted = baseline.outgo.amounts * baseline.outgo.discount_factors(given.interest)
    yield _figure("Outgo of FY2200, present value", OUTGO_IN_2200, discounted[200], 0.05)
    for (name, printed), tolerance in zip(LOGISTIC_RATES.items(), (5e-5, 5e-4), strict=True):
        rate = logistic_rate(given.needed(f"past_{name}_first"), given.needed(f"past_{name}_pv"))
        yield _figure(f"Logistic r, {name}", printed, rate, tolerance)


def _subsidies(baseline: Baseline) -> Iterator[Figure]:
    given, printed = paper.ASSUMPTIONS, Quadratic(np.array(SUBSIDY_CURVES["A"]), 61).values
    yield _figure("A(2000) on the printed curve", given.needed("subsidy_first"), printed[0], 0.005)
    yield _figure("A(2060) on the printed curve", given.needed("subsidy_last"), printed[-1], 0.005)
    basic = baseline.basic_subsidy * baseline.outgo.discount_factors(given.interest)
    solved = Quadratic.through(basic[0], basic[60], basic[:61].sum(), 61)
    for term, value, ours in zip("abc", SUBSIDY_CURVES["A"], solved.coefficients, strict=True):
        note = f"The sum of 240 includes a share of outgo after 2060. {_STAND_IN}"
        yield _figure(f"Subsidy A, coefficient {term}", value, ours, abs(value) * 1e-5, "differs", note)
    solved = Quadratic.through(given.special_subsidy_second, 0, given.special_subsidy_pv, 61, 2)
    for term, value, ours in zip("abc", SUBSIDY_CURVES["B"], solved.coefficients, strict=True):
        note = "The printed coefficients reach 0 in 2059, not in 2060 as the conditions say."
        yield _figure(f"Subsidy B, coefficient {term}", value, ours, abs(value) * 1e-5, "misprinted", note)


def _cases(baseline: Baseline) -> Iterator[Figure]:
    sheet, balanced = ReformCase.of("I", baseline).balance_sheet(), ReformCase.of("V", baseline)
    for item, printed in CASE_I.items():
        what = f"Case I: {item_label(item).en}"
        if item in ("premiums", "future_service_deficit"):
            note = "The premium curve is worth 1,168.2; the text has both 1,170 and 1,171."
            yield _figure(what, printed, sheet[item], 0.5, "differs", note)
        elif item != "reserve":
            yield _figure(what, printed, sheet[item], 0.5, "fitted")
    yield _figure("Extra subsidy D, present value", EXTRA_SUBSIDY_PV, baseline.value(balanced.extra_subsidy), 0.5)
    for case, ours in (("III", future_service_cut(baseline)), ("V", balanced.cut)):
        yield _figure(f"Case {case}: the cut", CUTS[case], ours, 5e-5, "differs", _STAND_IN)
    yield _figure(
        "Case V: the cut, with the subsidy coefficients and 1,543 as printed",
        CUTS["V"],
        _cut_as_printed(baseline),
        5e-5,
        "differs",
        _STAND_IN,
    )


def _cut_as_printed(baseline: Baseline) -> float:
    discount = baseline.outgo.discount_factors(paper.ASSUMPTIONS.interest)[:61]
    basic, special = (Quadratic(np.array(curve), 61).values / discount for curve in SUBSIDY_CURVES.values())
    solved = ReformCase.of("V", baseline)
    reserve = CASE_V_RESOURCES - baseline.value(solved.premiums + solved.extra_subsidy)
    as_printed = replace(
        baseline,
        assumptions=paper.ASSUMPTIONS.replace(reserve=reserve),
        basic_subsidy=np.append(basic, baseline.basic_subsidy[61:]),
        special_subsidy=np.append(special, baseline.special_subsidy[61:]),
    )
    return ReformCase.of("V", as_printed).cut


def _national() -> Iterator[Figure]:
    sheet = national_balance_sheet("2024-past30")
    calibrated = "The model is calibrated to this case's yearly flows, though not to its balance sheet."
    for source, published in ((MINISTRY, MINISTRY_2024), (RERUN, RERUN_2024)):
        for item, value in published.items():
            figure = Figure(source, f"2024-past30: {item_label(item).en}", value, sheet[item], 0.03 * value)
            if item == "current_pensioners":
                note = "Not calibrated. The model counts all who are past the pension age, claimed or not."
                yield replace(figure, status="differs", note=note)
            else:
                yield figure if item.startswith("past") else replace(figure, status="fitted", note=calibrated)
    sheet = national_balance_sheet("2024-growth")
    for item, value in MINISTRY_2024_GROWTH.items():
        yield Figure(MINISTRY, f"2024-growth: {item_label(item).en}", value, sheet[item], 0.03 * value)
