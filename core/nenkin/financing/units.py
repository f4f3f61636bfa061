"""An outlook in units of each year's payroll or benefits (動態化された収支計画表), as in Tables 6-A and 6-B."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from nenkin import checks
from nenkin.errors import InputError
from nenkin.language import Text
from nenkin.results import Column, ResultTable
from nenkin.words import Choices

UNITS = Choices("unit", {"payroll": ("報酬総額", "給与総額", "G"), "benefits": ("給付費", "給付金", "B")})
AMOUNT_LABELS = {
    "premiums": Text("Premiums", "保険料"),
    "investment": Text("Interest", "利息"),
    "subsidy": Text("State subsidy", "国庫負担"),
    "other_income": Text("Other income", "その他収入"),
    "income": Text("Total income", "収入合計"),
    "benefits": Text("Benefits", "給付費"),
    "reserve": Text("Reserve", "積立金"),
    "payroll": Text("Payroll", "報酬総額"),
}
_INCOME = ("premiums", "investment", "subsidy", "other_income")


def outlook_in_units(years: ArrayLike, amounts: Mapping[str, ArrayLike], unit: str = "payroll") -> ResultTable:
    """Each of `amounts`, which have the keys of AMOUNT_LABELS, over the same year's `unit`.

    The years need not be consecutive. Total income is the sum of the kinds given, unless it is given itself.
    """
    unit = UNITS.parse(unit)
    if unit not in amounts or amounts.keys() - AMOUNT_LABELS.keys():
        raise InputError(
            f"The outlook needs the column {unit}, and may have only {', '.join(AMOUNT_LABELS)}.",
            f"見通しには{AMOUNT_LABELS[unit].ja}の列が必要です。使える列は {'、'.join(AMOUNT_LABELS)} です。",
        )
    columns = {key: np.atleast_1d(checks.floats(key, values)) for key, values in amounts.items()}
    checks.common_shape(years=np.atleast_1d(checks.floats("years", years)), **columns)
    if parts := [columns[key] for key in _INCOME if key in columns]:
        columns.setdefault("income", np.sum(np.broadcast_arrays(*parts), axis=0))
    divisor = checks.positive(unit, columns[unit])
    return ResultTable(
        Column("year", Text("Year", "年度"), np.atleast_1d(years)),
        *(Column(key, label, columns[key] / divisor) for key, label in AMOUNT_LABELS.items() if key in columns),
    )
