"""The projection in units of each year's payroll or benefits, as the theory of financing shows a scheme."""

from typing import TYPE_CHECKING

from nenkin.errors import InputError
from nenkin.financing.units import AMOUNT_LABELS, UNITS, outlook_in_units
from nenkin.national.slide.flows import ACCOUNTS
from nenkin.results import ResultTable

if TYPE_CHECKING:
    from nenkin.national.model.projection import Projection


def projection_in_units(projection: "Projection", unit: str = "payroll", account: str = "employees") -> ResultTable:
    """An account's outlook over each year's payroll or benefits. Benefits here are all of the account's outgo."""
    outlook = projection.outlook(account := ACCOUNTS.parse(account))
    amounts = {key: outlook["outgo" if key == "benefits" else key] for key in AMOUNT_LABELS if key != "payroll"}
    if account == "employees":
        amounts["payroll"] = projection.payroll[outlook["year"] - projection.years[0]]
    elif UNITS.parse(unit) == "payroll":
        raise InputError(
            "The National Pension has no payroll; use the unit benefits.",
            "国民年金には報酬総額がありません。unit に benefits（給付費）を指定してください。",
        )
    return outlook_in_units(outlook["year"], amounts, unit)
