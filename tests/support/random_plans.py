"""Seeded plans and censuses that reach every benefit rule."""

import random

import numpy as np

from nenkin.plan.inputs.census import Census

_MULTIPLES = {"retirement": {0: 0, 10: 0.6, 30: 1.2, 45: 1.5}, "withdrawal": {0: 0, 20: 0.5, 35: 1.1}}
_FORMULAS = [
    {"benefit": "flat", "accrual": 6000},
    {"benefit": "flat", "accrual": 600, "amount": 10_000, "max_service": 30},
    {"benefit": "final_salary", "accrual": 0.015, "averaging_years": 3, "max_service": 27.5},
    {"benefit": "final_salary", "accrual": 0.01, "amount": 5000, "multiples": _MULTIPLES},
    {"benefit": "final_salary", "multiples": _MULTIPLES, "multiples_of": "monthly_pay", "defined_as": "lump_sum"},
    {"benefit": "career_average", "accrual": 0.02, "crediting_rate": 0.01},
    {
        "benefit": "points",
        "point_value": 10,
        "accrual": 0.001,
        "service_points": {1: 500, 10: 900},
        "multiples": _MULTIPLES,
    },
    {"benefit": "cash_balance", "accrual": 0.08, "crediting_rate": 0.025, "max_service": 35},
]
_PAYMENTS = [
    {},
    {"payment": "lump_sum", "defined_as": "lump_sum"},
    {"payment": "certain", "term": 10, "take_up": 0.6, "pension_service": 15},
    {"guarantee": 5, "take_up": 0.7, "pension_growth": 0.01},
    {"partner_pension": 0.5, "partner_rate": 0.8, "partner_age_gap": 2, "pension_growth": 0.02},
]
_OPTIONS = [
    {"withdrawal": {"male": {20: 0.1, 35: 0.03}, "female": {20: 0.15, 40: 0.04}}},
    {"ill_health": {20: 0.002}},
    {"early_retirement": {55: 0.05}, "early_reduction": 0.03},
    {"birthday_retirement": {55: 0.1, 58: 0.2}},
    {"salary_scale": {20: 1, 40: 1.8, 55: 2.1}},
    {"vesting": 3, "withdrawal_benefit": 0.8},
    {"death_benefit": 2},
    {"retirement_day": "year_end"},
    {"exit_timing": "year_end"},
    {"timing": "arrears"},
    {"frequency": 4},
    {"pension_age": 65},
    {"deferral_rate": 0.015},
    {"attribution": "straight_line"},
]


def random_plan(seed):
    draw = random.Random(seed)
    plan = {
        "interest": draw.choice([-0.005, 0.0, 0.02, 0.05]),
        "salary_growth": draw.choice([0.0, 0.01]),
        "retirement_age": draw.choice([60, 63]),
        **draw.choice([{"table": "sult"}, {"table": "jp-male", "female_table": "jp-female"}]),
        **_FORMULAS[seed % len(_FORMULAS)],
        **_PAYMENTS[seed % len(_PAYMENTS)],
    }
    for option in _OPTIONS:
        plan |= option if draw.random() < 0.5 else {}
    if "take_up" in plan or plan.get("defined_as") or plan["benefit"] in ("points", "cash_balance"):
        plan["conversion_rate"] = 0.03
    return plan


def random_rows(seed, size=4):
    """Active members, one of them close to retirement age or past it."""
    draw = random.Random(seed)
    ages = [draw.randrange(12 * 24, 12 * 60) for _ in range(size - 1)] + [draw.randrange(12 * 59, 12 * 64)]
    return [
        {
            "sex": draw.choice(["male", "female"]),
            "age": age / 12,
            "service": draw.randrange(age - 12 * 22) / 12,
            "salary": draw.uniform(3e6, 8e6),
            "accrued": draw.uniform(0, 1e6),
        }
        for age in ages
    ]


def census_of(rows):
    defaults = {"sex": "male", "status": "active", "service": 0, "count": 1}
    keys = {key for row in rows for key in row}
    return Census.of(**{key: [row.get(key, defaults.get(key, np.nan)) for row in rows] for key in keys})
