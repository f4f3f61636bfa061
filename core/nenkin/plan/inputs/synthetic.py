"""An invented workforce, for samples and benchmarks. It describes no real person or company."""

import numpy as np

from nenkin.checks import Floats
from nenkin.plan.inputs.census import Census

SAMPLE_SIZE = 100
_PRIMES = (2, 3, 5, 7, 11)


def synthetic_census(size: int = SAMPLE_SIZE) -> Census:
    """Active members aged 22 to 60, a third of them hired in mid-career, with some deferred and retired ones."""
    # Multiples of irrational numbers spread evenly and, unlike a generator's draws, are the same in every numpy.
    kind, sex, stage, hiring, merit = (np.arange(1, size + 1) * np.sqrt(prime) % 1 for prime in _PRIMES)
    status = np.select([kind < 0.85, kind < 0.88], ["active", "deferred"], "retired")
    active = status == "active"
    age = _whole_months(
        np.select([active, status == "deferred"], [22.5 + 37.4 * stage, 48 + 11 * stage], 60.1 + 14 * stage)
    )
    # Graduates join on 1 April, so their service is in whole years.
    service = np.where(hiring < 2 / 3, np.floor(age - 22), _whole_months((3 * hiring - 2) * (age - 22)))
    pay = np.interp(age, [22, 30, 40, 50, 55], [2.9e6, 3.9e6, 5.1e6, 6.1e6, 6.2e6]) * (0.82 + 0.36 * merit)
    return Census.of(
        age,
        service * active,
        np.where(active, np.round(pay / 12, -2) * 12, np.nan),
        sex=np.where(sex < 0.65, "male", "female"),
        status=status,
        pension=np.where(active, np.nan, np.round(0.9e6 + 0.7e6 * merit, -2)),
        pension_start=np.where(active, np.nan, 60 - age),
    )


def _whole_months(years: Floats) -> Floats:
    return np.floor(12 * years) / 12
