"""The shares of the population in each category of insured persons, as labour participation (労働参加) moves them."""

import numpy as np

from nenkin.checks import Floats
from nenkin.national.model.basis import ValuationBasis, line_weights
from nenkin.national.model.cohorts import COHORT_AGES, COMPULSORY, share, yearly
from nenkin.national.model.scenario import Scenario
from nenkin.national.model.valuation_law import InsuredAssumptions
from nenkin.national.model.year_end_population import YearEndPopulation, at_year_end
from nenkin.national.population import project_population

CATEGORIES = ("category1", "employees", "category3")
_PARTICIPATION = {"unchanged": 0.0, "gradual": 0.5, "strong": 1.0}
"""Where each of the ministry's cases stands on the scale of the setting `labour`."""


def from_labour(scenario: Scenario, basis: ValuationBasis, lives: YearEndPopulation) -> dict[str, Floats]:
    """The columns of the table of insured persons, under today's law."""
    weights = _case_weights(scenario, basis, lives)
    shares = {
        category: np.tensordot(weights, [basis.insured_share(category, case) for case in _PARTICIPATION], axes=1)
        for category in CATEGORIES
    }
    if basis.law.insured and scenario.projection == basis.law.population:
        shares = _from_actual_numbers(shares, scenario, basis.law.insured)
    persons = {category: lives.persons * part for category, part in shares.items()}
    return persons | _payment_shares(shares["category1"], scenario, basis)


def _case_weights(scenario: Scenario, basis: ValuationBasis, lives: YearEndPopulation) -> Floats:
    """The weight of each case of participation. Fewer migrants draw others into work as stronger participation does."""
    labour = scenario.preset.labour if scenario.labour is None else scenario.labour
    participation = _PARTICIPATION[labour] if isinstance(labour, str) else labour
    weights: Floats = line_weights(list(_PARTICIPATION.values()), [participation])[0]
    if not (law := basis.law.insured):
        return weights
    shortage = np.interp(-scenario.population.extra_migrants, [0, law.fewer_migrants], [0, 1])
    row = law.employment_rise_by - basis.years[0]
    gradual, strong = (
        yearly(basis.insured_share("employees", case) * lives.persons * COMPULSORY)[row]
        for case in ("gradual", "strong")
    )
    rise = weights @ [law.employment_rise[case] for case in _PARTICIPATION]
    towards_strong = shortage * rise * share(gradual, strong - gradual)
    moved = {"unchanged": 0, "gradual": -towards_strong, "strong": towards_strong}
    return np.asarray(weights + np.array([moved[case] for case in _PARTICIPATION]))


def _from_actual_numbers(shares: dict[str, Floats], scenario: Scenario, law: InsuredAssumptions) -> dict[str, Floats]:
    """The shares where a variant of the population already departs from the medium when the insured were last counted.

    The valuation sets the employees' and spouses' share of each age on that count, and keeps it. Category 1 is the
    rest, less the people whom the count missed, who are enrolled over the following years.
    """
    counted, enrolled = law.counted_in, law.all_enrolled_by
    variant, medium = (
        at_year_end(each.persons[:, np.isin(each.years, (counted, counted + 1))])[:, 0]
        for each in (scenario.population, project_population(scenario.projection))
    )
    missed = 1 - share(medium, variant, 1.0)
    since = (scenario.law.years - counted)[:, np.newaxis]
    lost = {name: shares[name] * missed[:, np.newaxis] * (since >= 0) for name in ("employees", "category3")}
    by_cohort = (missed * COMPULSORY)[:, np.clip(COHORT_AGES - since, 0, COHORT_AGES[-1])]
    not_yet_enrolled = by_cohort * np.interp(since, [0, enrolled - counted], [1, 0], left=0)
    first = shares["category1"] + (lost["employees"] + lost["category3"] - not_yet_enrolled) * COMPULSORY
    return {"category1": first} | {name: shares[name] - part for name, part in lost.items()}


def _payment_shares(category1: Floats, scenario: Scenario, basis: ValuationBasis) -> dict[str, Floats]:
    """The shares of category 1 who pay and who are exempt.

    Students and the disabled stay in category 1 whatever the labour market does, so most who move are payers.
    """
    usual, paying, exempt = basis.insured_share("category1", "gradual"), basis.curve("paying"), basis.curve("exempt")
    movers_paying = np.where(COMPULSORY, basis.fit.constants.movers_paying, paying)
    paying_share = np.clip(movers_paying + (paying - movers_paying) * share(usual, category1), 0, 1)
    exempt_share = share(exempt, 1 - paying) * (1 - paying_share)
    paying_share = paying_share * basis.path("calibration_payers")[:, np.newaxis]
    if scenario.payment_rate:
        change = scenario.payment_rate / basis.law.premiums.payment_rate
        paying_share = paying_share * np.where(basis.years > basis.base_year, change, 1.0)[:, np.newaxis]
    return {"paying_share": np.minimum(paying_share, 1 - exempt_share), "exempt_share": exempt_share}
