"""Stage 5: old-age, disability and survivor pensions in payment at the end of each year, before the slide.

Amounts are trillion yen a year at the pension level of the opening year, by the recipient's sex and age.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from nenkin.checks import Floats
from nenkin.life.sexes import SEXES
from nenkin.national.formulas.statute import (
    COMPULSORY_END_AGE,
    COMPULSORY_FROM_AGE,
    STATUTE,
    STATUTORY_AGE,
    STATUTORY_YEARS,
)
from nenkin.national.model import timetables
from nenkin.national.model.basis import ValuationBasis
from nenkin.national.model.cohorts import COHORT_AGES, TRILLION, aged, carried, last_year, of_spouse
from nenkin.national.model.insured import Insured, employed_share
from nenkin.national.model.rights import mortality_ratio, opening_stock
from nenkin.national.model.scenario import Scenario
from nenkin.national.model.year_end_population import YearEndPopulation

_LAW = STATUTE.disability_and_survivors
_USUAL_ENTRY_AGE = 21
_SHORT_SERVICE_UPLIFT = np.maximum(_LAW.least_years_counted / np.maximum(COHORT_AGES - _USUAL_ENTRY_AGE, 1), 1)
"""By age, the factor by which the least years that the law counts raise a disability or survivor pension."""
_WIDOWS_ADDITION_AGES = aged(_LAW.widows_addition_from_age, STATUTORY_AGE - 1)
_PARENTS = aged(25, 54)
_CHILDHOOD_LEFT = 8
"""The mean number of years for which a basic survivor pension is paid, until the youngest child is 18."""


@dataclass(frozen=True)
class Service:
    """The part of benefits to project: what was earned by the end of year `until`, or only what was then `in_payment`.

    As in the ministry's split, disability and survivor pensions and dependants' additions that are awarded later belong
    wholly to future service.
    """

    until: float = np.inf
    in_payment: bool = False


class Awards:
    """Turns accrued rights into pensions. `benefits()` has the columns of the benefit table."""

    def __init__(
        self,
        scenario: Scenario,
        basis: ValuationBasis,
        lives: YearEndPopulation,
        insured: Insured,
        rights: Mapping[str, Floats],
        service: Service,
    ) -> None:
        self._scenario, self._basis, self._lives, self._rights, self._service = scenario, basis, lives, rights, service
        self._employed = employed_share(basis, lives, insured)
        years = basis.years[:, np.newaxis]
        self._awarded = years <= service.until
        # A longer contribution period raises the full pension of new awards as it is phased in.
        self._full_pension = (
            basis.law.benefits.full_basic_pension
            * timetables.contribution_years(scenario, np.minimum(basis.birth_years, years - COMPULSORY_END_AGE))
            / STATUTORY_YEARS
            / TRILLION
        )

    def benefits(self) -> dict[str, Floats]:
        basis, rights = self._basis, self._rights
        retired, survivor = self._reached("basic"), self._survivor()
        payable = basis.curve("payable_old_age") * (1 - self._withheld())
        special_flat = np.maximum(self._reached("flat") - retired, 0) * (rights["special_flat"] + rights["flat"])
        widows_addition = basis.fit.constants.widows_addition * survivor * _WIDOWS_ADDITION_AGES
        dependants = basis.curve("dependants") * self._lives.persons / TRILLION
        return {
            "basic_old_age": rights["basic"] * retired,
            "basic_exempt": rights["exempt"] * retired,
            "basic_disability": self._basic_disability(),
            "basic_survivor": self._basic_survivor(),
            "old_age": rights["proportional"] * self._reached("proportional") * payable,
            "disability": self._disability(),
            "survivor": survivor,
            "flat": rights["flat"] * retired + special_flat * payable + widows_addition,
            "dependants": dependants * self._reached("flat", by_end_of_service=True),
        }

    def _reached(self, part: str, *, by_end_of_service: bool = False) -> Floats:
        """The share of each cohort that has reached the pension age of `part`.

        With `by_end_of_service`, and for pensions in payment, it must have done so by the end of the service counted.
        """
        born = self._basis.birth_years
        cohorts = np.arange(born.min(), born.max() + 1)
        by_cohort = np.array([timetables.pension_age(self._scenario, cohorts, part, sex) for sex in SEXES])
        ages = by_cohort[:, born - cohorts[0]]
        counted_at = COHORT_AGES
        if by_end_of_service or self._service.in_payment:
            counted_at = np.minimum(COHORT_AGES, self._service.until - born)
        return np.asarray(np.clip(counted_at + 1 - ages, 0, 1))

    def _withheld(self) -> Floats:
        """The share of earnings-related pensions that the earnings test (在職老齢年金) holds back."""
        basis = self._basis
        thresholds = timetables.earnings_test_thresholds(self._scenario, basis.years)
        rise = thresholds - basis.law.benefits.earnings_test_threshold
        from_65 = basis.fit.constants.earnings_test_weight * np.exp(-rise / basis.fit.constants.earnings_test_decay)
        weight = np.where(COHORT_AGES >= STATUTORY_AGE, from_65[:, np.newaxis], 1.0)
        return np.minimum(basis.curve("withheld_at_work") * weight, 1) * self._employed

    def _in_payment(self, name: str, survival: Floats, awards: Floats) -> Floats:
        """The pensions of one kind in payment: the opening ones and each year's `awards`, as far as they survive."""
        return carried(opening_stock(self._basis, self._lives, name), survival, awards * self._awarded)

    def _disabled_survival(self, excess: float = 1.0) -> Floats:
        """Disability pensioners' survival. They die at a multiple of the population's rates, scaled by `excess`."""
        return self._lives.survival(1 + excess * (self._basis.curve("disabled_mortality") - 1))

    def _disability(self) -> Floats:
        basis = self._basis
        incidence = basis.fit.constants.employees_disablement * basis.curve("disablement") * self._employed
        awards = incidence * self._rights["proportional"] * _SHORT_SERVICE_UPLIFT
        return self._in_payment("disability", self._disabled_survival(), awards) * basis.curve("payable_disability")

    def _basic_disability(self) -> Floats:
        basis = self._basis
        adult = (
            basis.fit.constants.basic_disablement
            * basis.curve("disablement")
            * aged(COMPULSORY_FROM_AGE + 1, STATUTORY_AGE - 1)
        )
        incidence = adult + basis.fit.constants.disabled_before_20 * (COHORT_AGES == COMPULSORY_FROM_AGE)
        awards = incidence * self._lives.persons * self._full_pension
        survival = self._disabled_survival(basis.fit.constants.basic_disabled_mortality)
        return self._in_payment("basic_disability", survival, awards)

    def _survivor(self) -> Floats:
        """Earnings-related survivor pensions (遺族厚生年金). A death passes part of a right to the spouse, if any."""
        basis, lives = self._basis, self._lives
        lost = last_year(self._rights["proportional"]) * lives.death_rates * mortality_ratio(basis, self._employed)
        left = lost * _LAW.survivor_share * _SHORT_SERVICE_UPLIFT * basis.curve("leaves_spouse")
        to_spouse_ages = np.array([_on_whole_ages(ages) for ages in basis.curve("spouse_age")[:, 0]])
        loading = np.array([basis.law.benefits.survivor_loading[sex] for sex in SEXES])[:, np.newaxis, np.newaxis]
        # So far by the sex of the member who died. The pension is listed under that of the survivor.
        awards = of_spouse(left @ to_spouse_ages * np.where(COHORT_AGES >= STATUTORY_AGE, loading, 1))
        survival = lives.survival(basis.curve("survivor_mortality")) * (1 - basis.curve("survivor_lapse"))
        return self._in_payment("survivor", survival, awards) * basis.curve("payable_survivor")

    def _basic_survivor(self) -> Floats:
        """Basic survivor pensions (遺族基礎年金), paid to a spouse of the same age while there is a child."""
        lives = self._lives
        deaths = lives.persons * lives.death_rates * _PARENTS
        awards = self._basis.fit.constants.leaves_child * of_spouse(deaths) * self._full_pension
        return self._in_payment("basic_survivor", lives.survival() * (1 - 1 / _CHILDHOOD_LEFT), awards)


def _on_whole_ages(ages: Floats) -> Floats:
    """The matrix that shares each of the fractional `ages` between the two whole ages beside it."""
    return np.asarray(np.maximum(1 - np.abs(ages[:, np.newaxis] - COHORT_AGES), 0))
