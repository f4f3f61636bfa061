"""The options that Japan is debating, beside the ministry's estimates."""

from nenkin.language import Text
from nenkin.national.model.scenario import SCENARIO_PRESETS
from nenkin_workbooks.layout import Calc, Data, Notes, Sheet, Table
from nenkin_workbooks.validation.options import OPTIONS, Option

_POINTS = "+0.00;-0.00;0.00"
_STATUS = {
    "fitted": Text("Fitted", "較正に使用"),
    "checked": Text("Checked", "検証"),
    "differs": Text("Differs", "相違"),
}


def sheet() -> Sheet:
    effect = Text("Change in the replacement rate (points)", "所得代替率の変化（ポイント）")
    columns = [
        Data("name", Text("Option", "オプション"), [option.name for option in OPTIONS]),
        Data("case", Text("Case", "ケース"), [_case(option) for option in OPTIONS]),
        Data("setting", Text("Setting", "設定"), [_setting(option) for option in OPTIONS]),
        Data(
            "published",
            Text("Published", "公表値"),
            [option.effect for option in OPTIONS],
            _POINTS,
            group=effect,
            width=13,
        ),
        Data(
            "ours", Text("This model", "本モデル"), [option.ours for option in OPTIONS], _POINTS, group=effect, width=13
        ),
        Calc("gap", Text("Difference", "差"), "=ROUND([ours]-[published],2)", _POINTS, group=effect, width=13),
        Data("status", Text("Status", "区分"), [_STATUS[option.status] for option in OPTIONS]),
    ]
    notes = [
        Text(
            "Fitted: a parameter was chosen to reach the published figure. Checked: nothing was tuned to it.",
            "「較正に使用」は公表値に合わせてパラメータを定めたもの、「検証」は公表値を使わずに計算したものです。",
        ),
        Text(
            "These are values. To combine options, set them in a reform on the first sheet.",
            "このシートは計算済みの値です。オプションを組み合わせるには、最初のシートの改革案に設定してください。",
        ),
    ]
    return Sheet(
        Text("Options", "オプション試算"),
        Text("The options under debate", "検討されているオプションの効果"),
        [Table("options", columns), Notes(notes)],
    )


def _case(option: Option) -> Text:
    low_fertility = Text(", low fertility", "・出生低位") if option.case.get("fertility") == "low" else Text("", "")
    return SCENARIO_PRESETS.label(str(option.case["base"])) + low_fertility


def _setting(option: Option) -> str:
    return ", ".join(
        f"{key} = {str(value).upper() if isinstance(value, bool) else f'{value:,.0f}'}"
        for key, value in option.change.items()
    )
