"""The macro-economic slide on the user's own figures."""

from functools import lru_cache
from typing import TYPE_CHECKING, Annotated

from nenkin.checks import Numbers
from nenkin.grids.cells import Grid, Value, as_grid
from nenkin.grids.key_values import read_settings
from nenkin.language import Text
from nenkin.national.slide import indicators
from nenkin.national.slide.flow_table import holds_indicators, read_indicators, solve_flow_table
from nenkin.national.slide.indexation import TIERS
from nenkin.national.slide.outlook import outlook
from nenkin.national.slide.solution import Solution
from nenkin.results import ResultTable
from nenkin_addin.arguments import number, numbers, word
from nenkin_addin.catalogue import Argument, Category, worksheet_function
from nenkin_addin.scenario_argument import read_scenario

if TYPE_CHECKING:
    from nenkin.national.slide.slide_settings import SlideSettings


def _read_slide_settings(value: Value) -> "SlideSettings":
    from nenkin.national.slide.slide_settings import SlideSettings

    return SlideSettings.of(read_settings(as_grid(value)))


def _read_indexation(value: Value) -> indicators.Indicators | Solution:
    if isinstance(value, tuple) and holds_indicators(value):
        return read_indicators(value)
    from nenkin.national.model.projection import project

    return project(read_scenario(value)).solution


@lru_cache(8)
def _solved(flows: Grid, settings: "SlideSettings | None") -> Solution:
    from nenkin.national.slide.slide_settings import SlideSettings

    return solve_flow_table(flows, settings or SlideSettings())


Flows = Annotated[
    Grid,
    Argument(
        as_grid,
        Text(
            "Yearly flows before the slide, headed year, real_wage, cpi, slide, interest, reserve, premiums, benefits "
            "and, if any, age, levy, subsidy and others.",
            "調整前の収支の表。見出しは、年度、実質賃金上昇率、物価上昇率、スライド調整率、運用利回り、積立金、"
            "保険料収入、給付費と、必要に応じて年齢、基礎年金拠出金、国庫負担など。",
        ),
    ),
]
FlowSettings = Annotated[
    "SlideSettings | None",
    Argument(
        _read_slide_settings,
        Text(
            "Two columns of keys and values, such as law, horizon, reserve_ratio or nominal_floor.",
            "項目名と値の2列の範囲。law、horizon、reserve_ratio、nominal_floor など。",
        ),
        keep=8,
    ),
]

_INDICATORS: Grid = (
    ("year", "real_wage", "cpi", "slide"),
    *((float(year), 0.011, 0.01, 0.009) for year in range(2002, 2007)),
)
_FLOWS: Grid = (
    ("year", "real_wage", "cpi", "slide", "interest", "reserve", "premiums", "benefits"),
    *((float(year), 0.01, 0.02, 0.015, None, None, None, None) for year in (2002, 2003)),
    (2004.0, 0.01, 0.02, 0.015, None, 55.0, None, None),
    *((float(year), 0.01, 0.02, 0.015, 0.03, None, 45.0, 50.0) for year in range(2005, 2009)),
)


@worksheet_function(
    Category.SLIDE,
    Text(
        "R(K, N, X): benefits after a macro-economic slide that ends in end_year, as a share of benefits without it.",
        "end_year までマクロ経済スライドを続けた場合の、調整前に対する給付の比率 R(K, N, X) を返します。",
    ),
    example=(2007, 2030, 70, _INDICATORS),
)
def macro_slide_ratio(
    end_year: Annotated[Numbers, numbers("K, the last year of the slide.", "調整を行う最後の年度 K。")],
    year: Annotated[Numbers, numbers("N, the fiscal year of payment.", "給付の年度 N。")],
    age: Annotated[Numbers, numbers("X, the pensioner's age in that year.", "その年度の受給者の年齢 X。")],
    indexation: Annotated[
        "indicators.Indicators | Solution",
        Argument(
            _read_indexation,
            Text(
                "A scenario, or a range headed year, real_wage, cpi, slide: that year's CH − 1, CPI − 1 and 1 − CHO.",
                "シナリオ、または year、real_wage、cpi、slide を見出しとする範囲（各年の CH−1、CPI−1、1−CHO）。",
            ),
            keep=8,
        ),
    ],
    start_year: Annotated[
        float | None,
        number(
            "The first year of the slide: 2005 with a range; with a scenario, the first that its valuation counts.",
            "調整の開始年度。既定は、範囲の場合は2005、シナリオの場合はその財政検証の起点の翌年度。",
        ),
    ] = None,
    tier: Annotated[
        str,
        word(
            TIERS,
            "With a scenario: basic (default) or proportional.",
            "シナリオの場合の basic（基礎、既定）または proportional（比例）。",
        ),
    ] = "basic",
) -> Numbers:
    if isinstance(indexation, Solution):
        return indexation.ratio(end_year, year, age, tier, start_year)
    return indicators.macro_slide_ratio(end_year, year, age, indexation, start_year)


@worksheet_function(
    Category.SLIDE,
    Text(
        "The year in which the slide ends on your own flows; the opening year if none is needed.",
        "入力した収支について、マクロ経済スライドの終了年度を返します。調整が不要なら基準年度を返します。",
    ),
    example=(_FLOWS,),
)
def flows_end_year(flows: Flows, settings: FlowSettings = None) -> int:
    return _solved(flows, settings).end_year()


@worksheet_function(
    Category.SLIDE,
    Text(
        "The adjustment ratio of awards made after the slide has ended, on your own flows.",
        "入力した収支について、調整終了後の新規裁定年金の給付水準調整割合を返します。",
    ),
    example=(_FLOWS,),
)
def flows_final_ratio(flows: Flows, settings: FlowSettings = None) -> float:
    return _solved(flows, settings).final_ratio("proportional")


@worksheet_function(
    Category.SLIDE,
    Text(
        "The ministry's outlook table after the slide, on your own flows.",
        "入力した収支について、マクロ経済スライド後の財政見通しを表で返します。",
    ),
    example=(_FLOWS,),
)
def flows_outlook(flows: Flows, settings: FlowSettings = None) -> ResultTable:
    return outlook(_solved(flows, settings))
