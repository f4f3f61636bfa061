"""Settings as input cells. Labels, defaults, words and bounds are the model's own."""

from typing import get_args

from nenkin.language import Text
from nenkin.national.model.scenario import CHOICES, Scenario
from nenkin.settings import Settings
from nenkin.words import Choices
from nenkin_workbooks.layout import GENERAL, Between, Input, OneOf
from nenkin_workbooks.reports.scenario import SETTING_FORMATS

_YEARS = Between(2004, 2120)
_YEN_A_MONTH = Text("", "円／月")
_NOTES = {
    "base": Text("One of the ministry's cases", "財政検証・財政再計算のケース"),
    "fertility": Text("Or a total fertility rate, such as 1.2", "合計特殊出生率（例：1.2）も入力可"),
    "mortality": Text("Or a life expectancy in years", "平均寿命（年）も入力可"),
    "migration": Text("Or persons a year", "年間の人数も入力可"),
    "labour": Text("Or a number from 0 to 1", "0～1の数値も入力可"),
    "real_wage": Text("Net of price growth", "対物価"),
    "real_yield": Text("", "対物価"),
    "nominal_floor": Text("No cut in nominal pensions", "名目額を下げない範囲で調整"),
    "aligned_slide": Text("One end year for both tiers", "基礎と比例の調整を同時に終了"),
    "slide_end_year": Text("Blank: run until the scheme balances", "空欄なら財政が均衡するまで調整"),
    "replacement_floor": Text("50% in the law", "法律上の下限は50%"),
    "reserve_ratio": Text("Years of outgo", "支出の何年分か"),
    "premium_rate": Text("Now 18.3%; both schemes follow", "現行は18.3%。国民年金保険料も連動"),
    "national_premium": Text("Blank: moves with the rate", "円／月（平成16年度価格）。空欄なら連動"),
    "wider_coverage": Text("", "人"),
    "pay_cap": _YEN_A_MONTH,
    "earnings_test_threshold": _YEN_A_MONTH,
    "clawback_threshold": _YEN_A_MONTH,
}


def scenario_input(key: str, value: object = ..., prefix: str = "") -> Input:
    """A setting of the national model, at its default unless given. `prefix` keeps several scenarios' names apart."""
    allowed = setting_rule(Scenario, key, CHOICES.get(key))
    if key.endswith(("_year", "_from")):
        allowed = _YEARS
    value = Scenario.model_fields[key].default if value is ... else value
    format = SETTING_FORMATS.get(key, GENERAL)
    return Input(prefix + key, Scenario.label(key), value, format, allowed, note=_NOTES.get(key), key=key)


def setting_rule(model: type[Settings], key: str, choices: Choices | None = None) -> Between | OneOf | None:
    """What a setting's cell accepts. A setting that has a lower bound only is left to the model to check."""
    field = model.model_fields[key]
    if choices:
        return OneOf(choices, free=True)  # The model takes either language's words, and names one that it refuses.
    if bool in (field.annotation, *get_args(field.annotation)):
        return OneOf(["TRUE", "FALSE"])
    low, high = (
        [getattr(each, name) for each in field.metadata for name in names if hasattr(each, name)]
        for names in (("ge", "gt"), ("le", "lt"))
    )
    return Between(low[0], high[0]) if low and high else None
