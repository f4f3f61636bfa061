"""Every setting of a scenario as an input."""

from nenkin.language import Text
from nenkin.national.model.scenario import Scenario
from nenkin_workbooks.layout import Input, Inputs, Notes, Sheet
from nenkin_workbooks.reports.scenario_inputs import scenario_input

# Each heading stands above the setting that it is listed under.
_HEADINGS = {
    "population_projection": Text("Population and work", "人口と労働"),
    "cpi": Text("Economy", "経済"),
    "nominal_floor": Text("Macro-economic slide", "マクロ経済スライド"),
    "reform_year": Text("Reforms", "制度改正"),
}


def sheet() -> Sheet:
    entries: list[Input | Text] = []
    for key in Scenario.model_fields:
        if not key.endswith("_table"):
            entries += [_HEADINGS[key], scenario_input(key)] if key in _HEADINGS else [scenario_input(key)]
    note = Text(
        "The keys and values are the range named scenario. Use it in formulas of your own, such as "
        "REPLACEMENT_RATE(scenario, 2050).",
        "項目名と値の範囲には scenario という名前が付いています。REPLACEMENT_RATE(scenario, 2050) のように、"
        "任意の数式で使えます。",
    )
    return Sheet(
        Text("Assumptions", "前提"),
        Text("Assumptions of the projection", "試算の前提"),
        [Inputs(entries, name="scenario"), Notes([note])],
        subtitle=Text(
            "Change any cell and the other sheets follow. A blank keeps the preset's own value.",
            "値を変更すると各シートが再計算されます。空欄の項目には基準シナリオの値を使います。",
        ),
    )
