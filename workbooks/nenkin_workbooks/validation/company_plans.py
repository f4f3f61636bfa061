"""Published valuations, each restated as a census and a plan."""

from collections.abc import Iterator, Mapping

import numpy as np

from nenkin.life.built_in import life_table
from nenkin.plan.inputs.census import Census
from nenkin.plan.valuation import value_plan
from nenkin_workbooks.validation import Figure
from nenkin_workbooks.validation.lecture import PRINTED

SUBJECT = "Company plans"
_LECTURE = "渡部善平, 年金数理 第8回「財政方式2」, 2014"
_EXAM = "Society of Actuaries, Exam ALTAM, {} (read in a transcription)"
# The model solutions compute from rounded factors.
_ROUNDING = 5e-5
_SOA = {"interest": 0.05, "table": "sult", "retirement_age": 65, "frequency": 12, "annuity_method": "woolhouse"}


def stationary_census() -> Census:
    """The lecture's plan as members: 10,000 a year join at 30, and draw a pension of 1 from 60."""
    table = life_table("lecture")
    age = table.ages[:-1]
    return Census.of(age, age - 30, status=np.where(age < 60, "active", "retired"), pension=1, count=table.lx[:-1])


def figures() -> Iterator[Figure]:
    yield from _lecture()
    final_salary = {
        "benefit": "final_salary",
        "accrual": 0.02,
        "averaging_years": 1,
        "salary_scale": {40: 1, 54: 1.03**14, 64: 1.03**14 * 1.025**10},
    }
    member, partners = Census.of(40, 20, 113_300), {"partner_pension": 0.5, "partner_rate": 0.9, "single_uplift": 0.05}
    yield from _exam(
        "sample question 43", "Final salary, projected unit credit", member, final_salary, 322_989.5, 16_149.48
    )
    yield from _exam(
        "sample question 43", "With partners' pensions", member, final_salary | partners, 345_329.04, 17_266.45
    )
    career_average = {"benefit": "career_average", "accrual": 0.02, "method": "unit_credit"}
    exits = {
        "service_table": "standard",
        "ill_health_benefit": 0,
        "pension_values": {63.5: 13.514, 64.5: 13.231, 65: 13.086},
    }
    member = Census.of(63, 30, 160_000, accrued=50_000)
    yield from _exam(
        "sample question 42", "Career average, mid-year exits", member, career_average | exits, 595_132.4, 36_085.99
    )
    census = Census.of(
        [25, 45, 45, 55, 55, 70],
        salary=1.02 * np.array([30_000, 40_000, 40_000, 50_000, 50_000, 0]),
        accrued=[1100, 7400, 10_500, 20_000, 25_000, 0],
        status=["active"] * 5 + ["retired"],
        pension=25_000,
    )
    plan = career_average | {"partner_pension": 0.75, "death_in_service": 0}
    yield from _exam("Fall 2024, question 3", "Six members", census, plan, 827_202, 28_322.22)


def _lecture() -> Iterator[Figure]:
    unit_credit, entry_age = (
        value_plan(stationary_census(), "lecture", method=m) for m in ("unit_credit", "entry_age")
    )
    for key, what, ours in (
        ("benefits", "yearly benefits", entry_age.flows()["benefits"][0]),
        ("pensioners_pv", "PV of pensioners' benefits", entry_age["pensioners_pv"]),
        ("members_pv", "PV of members' benefits", entry_age["past_service_pv"] + entry_age["future_service_pv"]),
        ("unit_credit_contribution", "unit credit contribution", unit_credit["normal_cost"]),
        ("entry_age_contribution", "entry age contribution", entry_age["normal_cost"]),
        ("unit_credit_fund", "unit credit fund", unit_credit["liability"]),
        ("entry_age_fund", "entry age fund", entry_age["liability"]),
    ):
        note = "The basis was inferred from these results."
        yield Figure(_LECTURE, f"Stationary census: {what}", PRINTED[key], float(ours), 0.5, "fitted", note)


def _exam(
    question: str, what: str, census: Census, plan: Mapping[str, object], liability: float, normal_cost: float
) -> Iterator[Figure]:
    ours = value_plan(census, {**_SOA, **plan})
    for item, printed in (("liability", liability), ("normal_cost", normal_cost)):
        yield Figure(
            _EXAM.format(question), f"{what}: {item.replace('_', ' ')}", printed, ours[item], _ROUNDING * printed
        )
