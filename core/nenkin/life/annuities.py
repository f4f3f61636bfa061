"""Life annuities (生命年金) on one life or two, and the cash flows behind them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from nenkin import checks
from nenkin.checks import Floats, Numbers
from nenkin.errors import InputError
from nenkin.language import Text
from nenkin.life.built_in import table_of_a_life
from nenkin.life.interest import Interest, YieldCurve, checked_interest, rate_arrays
from nenkin.life.lives import JOINT_STATUSES, Life, Lives, for_each_table
from nenkin.life.look_up import look_up
from nenkin.life.payments import Contract
from nenkin.life.present_value import flows, present_values
from nenkin.life.tables import LifeTable
from nenkin.results import Column, ResultTable


def annuity_pv(
    age: ArrayLike,
    interest: Interest,
    table: LifeTable | str,
    term: ArrayLike | None = None,
    deferral: ArrayLike = 0,
    guarantee: ArrayLike = 0,
    frequency: ArrayLike = 1,
    timing: str = "advance",
    growth: ArrayLike = 0,
    method: str = "udd",
    birth_year: ArrayLike | None = None,
) -> Numbers:
    """ä(x) (年金現価率): the present value of 1 a year while a life of exact `age` survives. Numbers broadcast.

    `term` (for life, if None) and `guarantee` run from the end of the `deferral`, which the life must survive.
    The year's amount is paid in `frequency` instalments, and steps up by `growth` yearly from the first payment.
    `method` is `udd` (each payment summed, with deaths uniform over the year of age), `woolhouse` (two terms),
    `constant_force`, `balducci` or `law`. `birth_year` makes a projected table generational.
    `table` is whatever `life_table` takes: a name, rows of age and qx or lx, or a DataFrame. On a select table, the
    life has just been selected.

    >>> round(annuity_pv(65, 0.05, "sult"), 4)
    13.5498
    """
    terms = (term, deferral, guarantee, frequency, timing, growth, method)
    if (found := look_up(age, interest, table, birth_year, terms)) is not None:
        return found
    return _value([Life(age, table, birth_year)], "joint", interest, Contract.checked(*terms))


def joint_annuity_pv(
    age: ArrayLike,
    other_age: ArrayLike,
    interest: Interest,
    table: LifeTable | str,
    other_table: LifeTable | str,
    status: str = "joint",
    term: ArrayLike | None = None,
    deferral: ArrayLike = 0,
    guarantee: ArrayLike = 0,
    frequency: ArrayLike = 1,
    timing: str = "advance",
    growth: ArrayLike = 0,
    method: str = "udd",
    birth_year: ArrayLike | None = None,
    other_birth_year: ArrayLike | None = None,
) -> Numbers:
    """ä(xy) (連生年金現価率) on two independent lives, with the terms of `annuity_pv`.

    It is paid while both live (`joint`), while either does (`last_survivor`), or to the other life after the first
    has died (`reversionary`).

    >>> round(joint_annuity_pv(65, 65, 0.05, "sult", "sult"), 4)
    11.6831
    """
    status = JOINT_STATUSES.parse(status)
    contract = Contract.checked(term, deferral, guarantee, frequency, timing, growth, method)
    if status == "reversionary" and contract.guarantee.any():
        raise InputError(
            "guarantee does not apply to a reversionary annuity, which has no fixed start.",
            "復帰年金は開始時期が定まらないため、保証期間（guarantee）は指定できません。",
        )
    given = [Life(age, table, birth_year), Life(other_age, other_table, other_birth_year, "other_")]
    return _value(given, status, interest, contract)


def annuity_flows(
    age: float,
    interest: float | YieldCurve,
    table: LifeTable | str,
    term: float | None = None,
    deferral: float = 0,
    guarantee: float = 0,
    frequency: int = 1,
    timing: str = "advance",
    growth: float = 0,
    method: str = "udd",
    birth_year: int | None = None,
) -> ResultTable:
    """The payments whose present values add up to `annuity_pv`.

    Under `woolhouse` the life payments stand at the anniversaries to which the formula moves them. A `continuous`
    annuity shows the points at which it is integrated.
    """
    contract = Contract.checked(term, deferral, guarantee, frequency, timing, growth, method)
    resolved = table_of_a_life(table, birth_year, checks.single("age", checks.floats("age", age)))
    rates = checked_interest(interest)
    ages = resolved.living_ages(age)
    for name, array in ({"age": ages} | contract.arrays | rate_arrays(rates)).items():
        checks.single(name, array)
    lives = Lives([resolved], [ages])
    every = flows(lives, rates, contract)
    paid = np.flatnonzero(lives.known(every.chances) > 0)
    times, amounts, chances, discounts = (
        column[paid[np.argsort(every.times[paid], kind="stable")]] for column in every
    )
    return ResultTable(
        Column("time", Text("Time (years)", "経過年数"), times),
        Column("age", Text("Age", "年齢"), ages + times),
        Column("payment", Text("Payment", "支払額"), amounts),
        Column("probability", Text("Probability", "支払確率"), chances),
        Column("discount", Text("Discount factor", "現価率"), discounts),
        Column("present_value", Text("Present value", "現価"), amounts * chances * discounts),
    )


def _value(given: Sequence[Life], status: str, interest: Interest, contract: Contract) -> Numbers:
    rates = checked_interest(interest)

    def value(lives: Lives, arrays: dict[str, Floats]) -> Floats:
        return present_values(lives, arrays.get("interest", rates), contract.having(arrays))

    return checks.unwrap(for_each_table(given, status, contract.arrays | rate_arrays(rates), value))
