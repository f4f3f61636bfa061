"""The settings of a balance sheet by Takayama and Shiohama's method. Keys that end in _pv are present values."""

from nenkin.errors import InputError
from nenkin.language import Text
from nenkin.national.balance_sheet.curves import PAST_SERVICE_YEARS
from nenkin.national.balance_sheet.extension import CURVE_END, HIGHEST_POWER, LOWEST_POWER
from nenkin.national.balance_sheet.series import LATEST_HORIZON
from nenkin.settings import Number, Rate, Settings, Whole, setting


class BalanceSheetAssumptions(Settings):
    """The settings of one balance sheet.

    Only the rules of the method have defaults. Rates and amounts belong to an outlook, so they are given with it.
    """

    interest: Rate = setting(..., Text("Discount rate and yield", "割引率"))
    reserve: Number = setting(..., Text("Reserve at the start of the first year", "積立金"))

    premiums_growth: Rate = setting(..., Text("Growth of premiums after the curve", "保険料収入の成長率"))
    outgo_growth: Rate = setting(..., Text("Growth of outgo after the curve", "支出の成長率"))
    premiums_pv: Number | None = setting(None, Text("Premiums, to fit θ to", "保険料収入の現在価値"), gt=0)
    outgo_pv: Number | None = setting(None, Text("Outgo, to fit θ to", "支出の現在価値"), gt=0)
    premiums_power: Number | None = setting(
        None, Text("θ of premiums, if not fitted", "保険料収入のべき指数"), ge=LOWEST_POWER, le=HIGHEST_POWER
    )
    outgo_power: Number | None = setting(
        None, Text("θ of outgo, if not fitted", "支出のべき指数"), ge=LOWEST_POWER, le=HIGHEST_POWER
    )
    smooth_premiums: bool = setting(False, Text("Smooth the join of premiums", "保険料収入の接続の平滑化"))
    smooth_outgo: bool = setting(False, Text("Smooth the join of outgo", "支出の接続の平滑化"))
    curve_end: Whole = setting(CURVE_END, Text("Last year of the cubic", "3次式の最終年度"))
    horizon: Whole = setting(LATEST_HORIZON, Text("Last year valued", "計算の最終年度"))

    subsidy_to_outgo: Number | None = setting(
        None, Text("Subsidy as a share of outgo", "国庫負担の対支出比"), ge=0, le=1
    )
    subsidy_pv: Number | None = setting(
        None, Text("Basic subsidy A, present value", "基礎年金国庫負担の現在価値"), gt=0
    )
    subsidy_first: Number | None = setting(None, Text("A in the first year", "初年度の基礎年金国庫負担"), ge=0)
    subsidy_last: Number | None = setting(None, Text("A in the last year", "最終年度の基礎年金国庫負担"), ge=0)
    special_subsidy_pv: Number = setting(0.0, Text("Special subsidy B, present value", "特別国庫負担の現在価値"), ge=0)
    special_subsidy_second: Number = setting(0.0, Text("B in the second year", "2年度目の特別国庫負担"), ge=0)

    past_outgo_pv: Number = setting(..., Text("Past-service outgo, present value", "過去分の支出の現在価値"), gt=0)
    past_outgo_first: Number | None = setting(
        None, Text("Past-service outgo in the first year", "初年度の過去分の支出"), gt=0
    )
    past_subsidy_pv: Number | None = setting(
        None, Text("Past-service subsidy, present value", "過去分の国庫負担の現在価値"), gt=0
    )
    past_subsidy_first: Number | None = setting(
        None, Text("Past-service subsidy in the first year", "初年度の過去分の国庫負担"), gt=0
    )
    past_service_years: Whole = setting(PAST_SERVICE_YEARS, Text("Years of past-service outgo", "過去分の年数"), ge=1)

    reform_year: Whole | None = setting(None, Text("First year of the reforms", "改革の開始年度"))
    subsidy_rise: Number = setting(1.5, Text("Multiple of A from case II on", "国庫負担の引上げ倍率"), gt=0)
    cut: Number | None = setting(None, Text("Cut in cases III to V, if not solved", "カット率"), ge=0, lt=1)
    extra_subsidy: Number | None = setting(None, Text("Extra subsidy D in its first year", "追加国庫負担"), ge=0)
    extra_subsidy_year: Whole | None = setting(None, Text("First year of D", "追加国庫負担の開始年度"))
    extra_subsidy_growth: Rate | None = setting(None, Text("Growth of D", "追加国庫負担の成長率"))
    premium_rate: Rate | None = setting(None, Text("Premium rate of the outlook", "保険料率"), gt=0)
    premium_step: Rate | None = setting(None, Text("Yearly rise of the rate", "保険料率の引上げ幅"), ge=0)
    final_premium_rate: Rate | None = setting(None, Text("Final premium rate", "最終保険料率"), gt=0)

    def needed(self, key: str) -> float:
        """A setting that only some calculations need; refused by name if it was left out."""
        value = getattr(self, key)
        if value is None:
            raise InputError(
                f"The setting {key} is needed here, but was not given.", f"この計算には設定項目 {key} が必要です。"
            )
        return float(value)
