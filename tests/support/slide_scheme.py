"""A small invented scheme with both accounts, for tests that must run without the reference tables."""

import numpy as np

from nenkin.national.slide.economy import Economy, RealAccount, RealFlows, Revision
from nenkin.national.slide.flows import Payments
from nenkin.national.slide.indexation import TIERS

YEARS = np.arange(2022, 2126)


def economy(cpi=0.008, real_wage=0.005, real_yield=0.022):
    years = np.arange(2015, 2126)
    cpi, real_wage, real_yield = (np.zeros(len(years)) + rate for rate in (cpi, real_wage, real_yield))
    return Economy(years, cpi, real_wage, dict.fromkeys(("employees", "national"), real_yield))


def real_flows(national_premiums=1.45, employee_premiums=38.0):
    ages = np.arange(65, 106)
    profile = np.exp(-(((ages - 65) / 20) ** 2))
    workers = np.interp(YEARS, [2024, 2125], [1, 0.42])
    pensions = np.outer(np.interp(YEARS, [2024, 2045, 2125], [1, 1.15, 0.62]), profile / profile.sum())
    basic = Payments.from_year_end(26 * pensions, ages, "basic")
    own = Payments.from_year_end(27 * pensions, ages, "proportional")
    own += Payments.from_year_end(2 * pensions, ages, "basic", as_new_award=True)
    accounts = {
        "employees": RealAccount(
            245, {"wages": employee_premiums * workers}, own, basic * 0.87, other_outgo={"prices": 0.2}
        ),
        "national": RealAccount(12.4, {"premium": national_premiums * workers}, Payments(fixed=0.05), basic * 0.13),
    }
    slides = dict.fromkeys(TIERS, np.interp(YEARS, [2025, 2040], [0.996, 0.984]))
    return RealFlows(YEARS, accounts, slides, Revision(), 2025, {"basic": 0.366, "proportional": 0.252})
