"""The reforms whose cost depends on how pay is spread, as yearly factors on the cohorts' mean amounts.

Caps, bend points and thresholds move with wages, so each factor is the same in every year after its reform.
"""

import numpy as np
from numpy.typing import NDArray

from nenkin.checks import Floats, Numbers
from nenkin.national.formulas import distribution
from nenkin.national.formulas.progressive import clawback
from nenkin.national.formulas.statute import (
    COMPULSORY_FROM_AGE,
    STATUTORY_AGE,
)
from nenkin.national.model import timetables
from nenkin.national.model.scenario import Scenario

Years = NDArray[np.int64]


def cap_factors(scenario: Scenario, years: Years) -> Floats:
    """Pay under the scenario's cap over pay under today's, as [sex, year, 1]. A cap changes in mid-year."""
    caps = timetables.pay_caps(scenario, np.append(years[0] - 1, years)) / scenario.law.benefits.pay_cap
    distinct, which = np.unique(caps, return_inverse=True)
    ratios = np.array([np.ones(2) if cap == 1 else distribution.capped_pay_ratio(cap) for cap in distinct])[which]
    year_means = (ratios[:-1] + ratios[1:]) / 2
    return np.asarray(year_means.T[..., np.newaxis])


def formula_factors(scenario: Scenario, years: Years) -> Numbers:
    """What a year's pay earns under the scenario's formula over what it earns today, as [sex, year, 1].

    Rights that accrued before the reform are kept.
    """
    if scenario.benefit_formula == "proportional":
        return 1.0
    cap = timetables.pay_caps(scenario, years[-1:])[0] / scenario.law.benefits.pay_cap
    model = scenario.law.model_household
    ratios = distribution.formula_ratio(
        scenario.benefit_formula, model.basic_over_wage, model.proportional_over_wage, cap
    )
    return np.where(years >= scenario.first_reform_year, ratios[:, np.newaxis], 1.0)[..., np.newaxis]


def clawed_back(scenario: Scenario, years: Years) -> Floats:
    """The share of old-age basic pensions that the clawback takes in each year."""
    if not scenario.clawback_rate:
        return np.zeros(len(years))
    basic = scenario.law.model_household.basic_over_wage
    taken = distribution.clawed_back_share(_threshold(scenario), scenario.clawback_rate, basic)
    return np.where(years >= scenario.first_reform_year, taken, 0.0)


def model_factors(scenario: Scenario, years: Years) -> dict[str, Floats]:
    """By tier, what these reforms leave of the pension of a model couple who turn 65 in each year."""
    model = scenario.law.model_household
    basic, accrual = model.basic_over_wage, model.proportional_over_wage
    reformed = float(distribution.proportional_pension(1.0, scenario.benefit_formula, basic, accrual))
    career = timetables.contribution_years(scenario, years - STATUTORY_AGE)
    last_worked = years - STATUTORY_AGE + COMPULSORY_FROM_AGE + career - 1
    under_reform = np.clip((last_worked + 1 - scenario.first_reform_year) / career, 0, 1)
    earner, spouse = basic + reformed, basic
    taken = np.sum(clawback([earner, spouse], basic, _threshold(scenario), scenario.clawback_rate))
    return {
        "basic": 1 - taken / (2 * basic) * (years >= scenario.first_reform_year),
        "proportional": 1 + under_reform * (reformed / accrual - 1),
    }


def _threshold(scenario: Scenario) -> float:
    """The income at which the clawback starts, over the model wage."""
    return float(scenario.clawback_threshold / scenario.law.model_household.gross_wage)
