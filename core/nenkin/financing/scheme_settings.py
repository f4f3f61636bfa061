"""The settings of the model scheme and of its path through time."""

from typing import Annotated

from nenkin.financing.amortisation import LONGEST_PERIOD, TREATMENTS
from nenkin.language import Text
from nenkin.life.payments import TIMINGS
from nenkin.settings import Number, Rate, Settings, Whole, one_of, setting


class SchemeSettings(Settings):
    """Amounts are in the unit of `payroll`, so that by default they are ratios to it."""

    entry_age: Whole = setting(..., Text("Entry age", "加入年齢"))
    retirement_age: Whole = setting(..., Text("Retirement age", "定年年齢"))
    interest: Rate = setting(..., Text("Interest", "予定利率"))
    pension: Number = setting(1.0, Text("Pension as a share of final pay", "給付率"), ge=0)
    growth: Rate = setting(0.0, Text("Yearly growth of entrants", "成長率"))
    timing: Annotated[str, one_of(TIMINGS)] = setting("advance", Text("Timing of payments", "支払時期"))
    payroll: Number = setting(1.0, Text("Payroll G", "報酬総額"), gt=0)
    fund: Number = setting(0.0, Text("Fund M", "積立金"))
    new_scheme: bool = setting(False, Text("Those past retirement at the start get nothing", "新設制度"))

    salary_growth: Rate = setting(0.0, Text("Yearly rise in pay β₁", "ベースアップ率"))
    pension_growth: Rate = setting(0.0, Text("Yearly rise in pensions β₂", "スライド率"))
    amortisation: Annotated[str, one_of(TREATMENTS)] = setting("frozen", Text("Treatment of the liability", "償却方法"))
    amortisation_years: Whole | None = setting(None, Text("Years of level payments", "償却年数"))
    liability_growth: Rate | None = setting(None, Text("Yearly growth c of the liability", "債務の成長率"))
    years: Whole = setting(100, Text("Years to project", "推計年数"), ge=1, lt=LONGEST_PERIOD)
