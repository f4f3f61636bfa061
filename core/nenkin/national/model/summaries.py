"""Yearly tables of a solved projection: each stage's totals, the basic pension, and the model pension."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from nenkin.checks import Floats
from nenkin.language import Text
from nenkin.national.model import timetables
from nenkin.national.model.basis import ValuationBasis
from nenkin.national.model.chain import Chain
from nenkin.national.model.cohorts import COHORT_AGES, TRILLION, during_year, share, yearly
from nenkin.national.model.stages import BENEFITS, INSURED, RIGHTS
from nenkin.national.population import Population
from nenkin.national.slide.economy import Economy
from nenkin.national.slide.flows import Payments
from nenkin.national.slide.outlook import OUTLOOK_LABELS, era_year, wage_deflator
from nenkin.national.slide.solution import Solution
from nenkin.results import Column, ResultTable

Columns = Mapping[str, tuple[Text, Floats]]
_EARNINGS_RELATED = ("old_age", "disability", "survivor")


def economic_rates(economy: Economy, years: NDArray[np.int64]) -> dict[str, Floats]:
    rates = {"cpi": economy.cpi, "real_wage": economy.real_wage, "real_yield": economy.real_yields["employees"]}
    return {name: path[years - economy.years[0]] for name, path in rates.items()}


def totals(stage: str, chain: Chain, solution: Solution) -> ResultTable:
    """A stage's totals by year.

    Benefits are nominal cash after the slide. Pay and rights are at the opening year's level.
    """
    years = chain.basis.years
    if stage == "population":
        return Population(years, chain.lives.october[:, : len(years)], chain.lives.death_rates).table()
    if stage == "benefits":
        paid = {name: (m.label, _cash(chain, solution, name)) for name, m in BENEFITS.measures.items()}
        total = np.sum([values for _, values in paid.values()], axis=0)
        return _table(paid | {"total": (Text("Total", "合計"), total)}, years, _outlook_years(solution))
    columns = {"insured": _insured, "pay": _pay, "rights": _rights}[stage](chain)
    return _table(columns, years, np.ones(len(years), dtype=bool))


def basic_outlook(chain: Chain, solution: Solution) -> ResultTable:
    """The outlook of the basic pension (基礎年金の財政見通し): what it costs, and who bears it."""
    heads, finances = chain.heads, solution.finances
    benefits = np.sum([_cash(chain, solution, name) for name in BENEFITS.measures if name.startswith("basic_")], axis=0)
    levy = share(
        (finances["employees"].levy + finances["national"].levy) * heads.total, heads.employees + heads.national
    )
    subsidy_share = timetables.subsidy_shares(chain.scenario, solution.years)
    a_head = share(levy, heads.total) * TRILLION / 12
    columns = {
        "benefits": (Text("Basic pensions paid", "基礎年金給付費"), benefits),
        "special_subsidy": (Text("Met by the state alone", "特別国庫負担"), benefits - levy),
        "levy": (Text("Total levy", "基礎年金拠出金"), levy),
        "employees_levy": (Text("Levy on the Employees' Pension", "拠出金・厚生年金"), finances["employees"].levy),
        "national_levy": (Text("Levy on the National Pension", "拠出金・国民年金"), finances["national"].levy),
        "subsidy": (OUTLOOK_LABELS["subsidy"], benefits - levy * (1 - subsidy_share)),
        "heads": (Text("Persons sharing the levy", "拠出金算定対象者数"), heads.total),
        "national_heads": (Text("Of whom category 1", "うち第1号被保険者"), heads.national),
        "levy_a_head": (Text("Levy a head (yen a month)", "拠出金単価（円／月）"), a_head),
        "premium_a_head": (Text("Less subsidy (yen a month)", "保険料相当額（円／月）"), a_head * (1 - subsidy_share)),
        "real_benefits": (
            Text("Basic pensions in base-year prices", "基礎年金給付費（基準年度価格）"),
            benefits / wage_deflator(solution),
        ),
    }
    shown = _outlook_years(solution)
    era = Column("era_year", OUTLOOK_LABELS["era_year"], [era_year(year) for year in solution.years[shown].tolist()])
    return ResultTable(era, *_table(columns, solution.years, shown).columns)


def model_wages(basis: ValuationBasis, economy: Economy, solution: Solution) -> tuple[Floats, Floats]:
    """The model earner's gross and net pay in yen a month. Net pay also bears any change in the premium rate."""
    model, years = basis.law.model_household, basis.years
    base = basis.base_year - years[0]
    wages = np.cumprod(1 + economy.wage_growth(years - model.lag))
    rates = np.zeros(len(years)) + solution.flows.accounts["employees"].premium_rate
    gross = model.gross_wage * wages / wages[base]
    return gross, gross * (model.net_wage / model.gross_wage - (rates - rates[base]) / 2)


def model_pension(basis: ValuationBasis, economy: Economy, solution: Solution) -> ResultTable:
    """The model pension (モデル年金) by year.

    It is that of one earner on men's mean pay for the full period, and of a spouse with a full basic pension.
    """
    years = basis.years
    _, net = model_wages(basis, economy, solution)
    prices = np.cumprod(economy.at(economy.cpi, years - basis.law.model_household.lag))
    prices /= prices[basis.base_year - years[0]]
    basic, proportional = solution.replacement_rates("basic"), solution.replacement_rates("proportional")
    amounts = {
        "net_wage": (Text("Net pay", "現役男子の手取り収入"), net),
        "pension": (Text("Model pension", "モデル年金"), net * (basic + proportional)),
        "basic_pension": (Text("Basic, couple", "夫婦の基礎年金"), net * basic),
        "proportional_pension": (Text("Earnings-related", "報酬比例部分"), net * proportional),
    }
    in_real_terms = Text(" in base-year prices", "（基準年度の物価）")
    columns = {
        "replacement_rate": (OUTLOOK_LABELS["replacement_rate"], basic + proportional),
        "basic": (Text("Basic tier", "所得代替率・基礎"), basic),
        "proportional": (Text("Proportional tier", "所得代替率・比例"), proportional),
        **amounts,
        **{f"real_{key}": (label + in_real_terms, values / prices) for key, (label, values) in amounts.items()},
    }
    return _table(columns, years, (years >= basis.base_year) & (years <= solution.last_year))


def _insured(chain: Chain) -> Columns:
    insured, labels = chain.insured, {name: measure.label for name, measure in INSURED.measures.items()}
    category1, projected = yearly(insured.category1), chain.basis.years > chain.basis.base_year
    return {
        "total": (Text("All insured", "被保険者計"), yearly(insured.total)),
        "category1": (labels["category1"], category1),
        "employees": (labels["employees"], yearly(insured.employees)),
        "category3": (labels["category3"], yearly(insured.category3)),
        "paying_share": (labels["paying_share"], share(yearly(insured.payers), category1)),
        "exempt_share": (labels["exempt_share"], share(yearly(insured.category1 * insured.exempt_share), category1)),
        "slide_rate": (Text("Slide rate", "スライド調整率"), np.where(projected, chain.slide_rates, np.nan)),
    }


def _pay(chain: Chain) -> Columns:
    employees = during_year(chain.insured.employees)
    men, women = share((employees * chain.pay.pay).sum(axis=2), employees.sum(axis=2))
    return {
        "payroll": (Text("Payroll", "総報酬額"), yearly(chain.pay.payroll)),
        "male": (Text("Men's mean pay (yen a year)", "男性の平均報酬（円／年）"), men),
        "female": (Text("Women's mean pay (yen a year)", "女性の平均報酬（円／年）"), women),
    }


def _rights(chain: Chain) -> Columns:
    return {name: (measure.label, yearly(chain.rights[name])) for name, measure in RIGHTS.measures.items()}


def _cash(chain: Chain, solution: Solution, benefit: str) -> Floats:
    tier = "proportional" if benefit in _EARNINGS_RELATED else "basic"
    amounts = chain.benefits[benefit].sum(axis=0)
    payments = Payments.from_year_end(amounts, COHORT_AGES, tier, as_new_award=benefit == "dependants")
    return payments.at_levels({tier: solution.flows.indexation[tier].levels}).cash(solution.ratios)


def _outlook_years(solution: Solution) -> NDArray[np.bool_]:
    """The years that an outlook shows."""
    years = solution.years
    return np.asarray((years > years[0]) & (years >= solution.rules.base_year) & (years <= solution.last_year))


def _table(columns: Columns, years: NDArray[np.int64], shown: NDArray[np.bool_]) -> ResultTable:
    return ResultTable(
        Column("year", OUTLOOK_LABELS["year"], years[shown]),
        *(Column(key, label, values[shown]) for key, (label, values) in columns.items()),
    )
