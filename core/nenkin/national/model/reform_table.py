"""A baseline and its reforms in one table, with the quantities of Yamamoto and Noguchi's Figures 5 to 10."""

from collections.abc import Mapping

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import InputError
from nenkin.language import Text
from nenkin.national.model.projection import Projection
from nenkin.national.slide.outlook import OUTLOOK_LABELS
from nenkin.results import Column, ResultTable

QUANTITIES = {
    "replacement_rate": OUTLOOK_LABELS["replacement_rate"],
    "premiums": OUTLOOK_LABELS["premiums"],
    "benefits": Text("Benefits with the levy", "給付費（拠出金を含む）"),
    "balance": Text("Balance before investment return", "収支差（運用収入を除く）"),
    "levy_ratio": Text("Levy over premiums", "基礎年金拠出金の対保険料比"),
    "reserve": OUTLOOK_LABELS["reserve"],
}
BASELINE, REFORM = Text("Baseline", "基準"), Text("Reform {number}", "改革案{number}")


def quantities(projection: Projection) -> dict[str, Floats]:
    """The QUANTITIES of the Employees' Pension in `projection.years`. Amounts are nominal trillion yen.

    A reserve that has run out is shown as 0: the debt would only compound.
    """
    solution = projection.solution
    finances = solution.finances["employees"]
    premiums = np.where(finances.premiums > 0, finances.premiums, np.nan)
    values = {
        "replacement_rate": solution.replacement_rates(),
        "premiums": finances.premiums,
        "benefits": finances.benefits + finances.levy,
        "balance": finances.balance - finances.investment,
        "levy_ratio": finances.levy / premiums,
        "reserve": np.maximum(finances.reserve, 0),
    }
    return {key: np.where(projection.years <= solution.last_year, each, np.nan) for key, each in values.items()}


def side_by_side(projections: Mapping[Text, Projection]) -> ResultTable:
    """A column for each of QUANTITIES and each named projection, with keys such as `premiums_0`."""
    first, *others = projections.values()
    if any(other.scenario.valuation != first.scenario.valuation for other in others):
        raise InputError(
            "The scenarios must all be of one valuation, 2024 or 2004.",
            "シナリオは2024年か2004年のどちらかにそろえてください。",
        )
    shown = first.years > max(first.years[0], first.solution.rules.base_year - 1)
    cases = {name: quantities(projection) for name, projection in projections.items()}
    columns = (
        Column(f"{key}_{number}", label + Text(": ", "：") + name, values[key][shown])
        for key, label in QUANTITIES.items()
        for number, (name, values) in enumerate(cases.items())
    )
    return ResultTable(Column("year", OUTLOOK_LABELS["year"], first.years[shown]), *columns)


def reform_outlook(baseline: Projection, *reforms: Projection | None) -> ResultTable:
    """`side_by_side` under the names Baseline, Reform 1 and so on. A reform that is None is left out."""
    named = {REFORM.format(number=number): each for number, each in enumerate(reforms, 1) if each is not None}
    return side_by_side({BASELINE: baseline, **named})
