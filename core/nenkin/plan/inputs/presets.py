"""Plans to start from, by name."""

from collections.abc import Mapping
from datetime import date

from nenkin.plan.inputs.plan import Plan
from nenkin.words import BASE_KEY, Choices

PLAN_PRESETS = Choices("plan", {"sample": ("サンプル",), "final-salary": ("最終給与比例",), "lecture": ("講義",)})

SETTINGS: dict[str, dict[str, object]] = {
    # Invented, in the manner of a Japanese plan: a lump sum of so many months' pay, which may be drawn over 15 years.
    "sample": {
        "valuation_date": date(2026, 3, 31),
        "benefit": "final_salary",
        "multiples": {
            "retirement": {0: 0, 3: 2, 5: 3.5, 10: 8.5, 20: 21, 30: 34, 38: 42},
            "withdrawal": {0: 0, 3: 1, 5: 2, 10: 6, 20: 18, 30: 34, 38: 42},
            "death": {0: 0, 3: 2, 5: 3.5, 10: 8.5, 20: 21, 30: 34, 38: 42},
        },
        "multiples_of": "monthly_pay",
        "defined_as": "lump_sum",
        "retirement_age": 60,
        "vesting": 3,
        "payment": "certain",
        "term": 15,
        "frequency": 6,
        "timing": "arrears",
        "pension_service": 20,
        "conversion_rate": 0.025,
        "deferral_rate": 0.015,
        "take_up": 0.4,
        "interest": 0.02,
        "discount_rate": 0.018,
        "table": "jp-male",
        "female_table": "jp-female",
        "withdrawal": {
            "male": {18: 0.08, 25: 0.06, 30: 0.04, 35: 0.025, 40: 0.015, 50: 0.01},
            "female": {18: 0.1, 25: 0.09, 30: 0.07, 35: 0.04, 40: 0.025, 50: 0.02},
        },
        "salary_scale": {18: 0.85, 22: 1, 30: 1.35, 40: 1.8, 50: 2.15, 55: 2.2},
        "salary_growth": 0.005,
        "method": "entry_age",
        "entry_age": 24,
    },
    "final-salary": {
        "valuation_date": date(2026, 3, 31),
        "interest": 0.05,
        "table": "sult",
        "retirement_age": 65,
        "benefit": "final_salary",
        "accrual": 0.02,
        "salary_growth": 0.025,
    },
    # The lecture's table holds its 2% of leavers, who are paid nothing.
    "lecture": {
        "interest": 0.02,
        "table": "lecture",
        "retirement_age": 60,
        "benefit": "flat",
        "amount": 1,
        "entry_age": 30,
        "method": "entry_age",
    },
}


def preset_settings(name: object) -> dict[str, object]:
    return {} if name is None else SETTINGS[PLAN_PRESETS.parse(name)]


def as_plan(plan: Plan | str | Mapping[str, object], /, **changes: object) -> Plan:
    """From a preset's name, or from settings, in which the key `base` may name a preset to start from.

    A setting of None goes back to its default.
    """
    if isinstance(plan, Plan):
        return plan.replace(**changes) if changes else plan
    given = {"base": plan} if isinstance(plan, str) else dict(plan)
    bases = [given.pop(key) for key in list(given) if BASE_KEY.find(key)]
    settings = preset_settings(bases[-1] if bases else None) | Plan.by_key(given) | Plan.by_key(changes)
    return Plan.of({key: value for key, value in settings.items() if value is not None})
