"""The assumptions for one sex, laid out by month of age so that a valuation only has to look them up."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import InputError, OutOfRangeError, located
from nenkin.language import Text
from nenkin.life.salary import SalaryScale
from nenkin.life.service import ServiceTable, standard_service_table
from nenkin.life.tables import LifeTable
from nenkin.plan.inputs.plan import Plan, mortality

# Far enough for the oldest member and the longest stream of payments together.
_AGES = np.arange(12 * 340) / 12


@dataclass(frozen=True, eq=False)
class MonthlyBasis:
    """One sex's decrements and salary scale, each indexed by age in months.

    `alive` is l(x) of the life table. `staying` is l(x) of the service table, after any retirements on that birthday,
    which `retiring` counts. `gone` is the running total of other exits by cause, and `scale` the salary scale.
    """

    sex: str
    alive: Floats
    staying: Floats
    retiring: Floats
    gone: dict[str, Floats]
    scale: Floats


@lru_cache(maxsize=16)
def basis(plan: Plan, female: bool) -> MonthlyBasis:
    sex = "female" if female else "male"
    table = _from_birth(mortality(plan, female).scaled(plan.mortality_factor))
    service = _service_table(plan, sex, table)
    retiring = np.zeros(len(_AGES))
    retiring[: 12 * len(service.ages) : 12] = service.birthday_exits["retirement"]
    birthdays = np.arange(len(service.active))
    gone = {cause: np.interp(_AGES, birthdays, np.cumsum([0, *exits])) for cause, exits in service.exits.items()}
    after_birthday = service.active - np.append(service.birthday_exits["retirement"], 0)
    next_birthday = np.append(service.active[1:], service.active[-1])
    year = np.minimum(_AGES, birthdays[-1]).astype(np.intp)
    staying = after_birthday[year] + (next_birthday - after_birthday)[year] * (_AGES % 1)
    method = plan.annuity_method
    alive = table.survivors(_AGES, "udd" if method == "law" else method)
    if method == "law":
        alive = _by_law(mortality(plan, female), plan, alive)
    return MonthlyBasis(
        sex, alive=np.nan_to_num(alive), staying=staying, retiring=retiring, gone=gone, scale=_scale(plan, sex)
    )


def _from_birth(table: LifeTable) -> LifeTable:
    """The table with its first rate for all younger ages. How much younger a member may be is checked elsewhere."""
    first_rate = table.qx[0] if table.qx[0] < 1 else 0.0  # A rate of 1 would leave nobody to reach the table.
    rates = np.concatenate([np.full(table.first_age, first_rate), table.qx])
    return LifeTable(0, np.cumprod([1.0, *(1 - rates)]))


def _by_law(table: LifeTable, plan: Plan, younger: Floats) -> Floats:
    """l(x) by the table's law of mortality, joined to `younger` below the table's first age."""
    if plan.mortality_factor != 1:
        raise InputError(
            "annuity_method law cannot be used with mortality_factor.",
            "annuity_method の law は mortality_factor と併用できません。",
        )
    first = 12 * table.first_age
    return np.concatenate([younger[:first], table.survivors(_AGES[first:], "law") * younger[first] / table.lx[0]])


def _service_table(plan: Plan, sex: str, table: LifeTable) -> ServiceTable:
    # Those who retire at the year's end serve on into the year of the retirement age.
    ages = np.arange(plan.retirement_age + (1 if plan.retirement_day == "year_end" else 0))
    rates, retiring = _standard_rates(ages) if plan.service_table else _own_rates(plan, sex, table, ages)
    retiring = np.where(ages < plan.retirement_age, retiring, 0)
    with located(Text("exit rates", "脱退率")):
        kind = "dependent" if plan.service_table else plan.exit_rates
        service = ServiceTable.from_rates(0, rates, kind, on_birthday={"retirement": retiring})
    if not service.active[-1] > 1e-200:
        age = np.argmax(service.active <= 1e-200)
        raise OutOfRangeError(
            f"The exit rates leave nobody in service at age {age}. Use retirement_age for the age at which all leave.",
            f"脱退率によると{age}歳で残存者がいなくなります。全員が退職する年齢は retirement_age で指定してください。",
        )
    return service


def _own_rates(plan: Plan, sex: str, table: LifeTable, ages: np.ndarray) -> tuple[dict[str, Floats], Floats]:
    """The plan's rates of exit by cause, and the shares who retire on each birthday."""
    none = np.zeros(len(ages))
    if plan.death_in_service:
        death = plan.death_in_service[sex].step(ages)
    else:
        if table.end_age < len(ages):
            table.require_closed()
        death = table.qx[np.minimum(ages, len(table.qx) - 1)]
        if plan.exit_rates == "force":
            death = -np.log1p(-np.minimum(death, 1 - 1e-12))
    rates = {
        "withdrawal": plan.withdrawal[sex].step(ages) if plan.withdrawal else none,
        "ill_health": plan.ill_health[sex].step(ages) if plan.ill_health else none,
        "retirement": plan.early_retirement[sex].step(ages, before=0) if plan.early_retirement else none,
        "death": death,
    }
    if plan.birthday_retirement is None:
        return rates, none
    shares = plan.birthday_retirement[sex]
    return rates, shares.step(ages) * np.isin(ages, shares.at)


def _standard_rates(ages: np.ndarray) -> tuple[dict[str, Floats], Floats]:
    """The standard service table's rates of exit by cause, and the shares who retire on each birthday."""
    table = standard_service_table()
    rows = np.clip(ages - table.first_age, 0, len(table.ages) - 1)
    retiring = table.birthday_exits["retirement"][rows]
    staying = table.active[rows] - retiring
    rates = {cause: exits[rows] / np.where(staying > 0, staying, 1) for cause, exits in table.exits.items()}
    return rates, retiring / table.active[rows]


def _scale(plan: Plan, sex: str) -> Floats:
    if plan.salary_scale is None:
        return np.ones(len(_AGES))
    points = plan.salary_scale[sex]
    return SalaryScale(points.at, points.values).at(np.clip(_AGES, points.at[0], points.at[-1]))
