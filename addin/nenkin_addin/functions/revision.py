"""The yearly revision of pensions, as the law makes it."""

from typing import Annotated

from nenkin.checks import Numbers
from nenkin.grids.cells import as_grid
from nenkin.language import Text
from nenkin.national.household import revision
from nenkin.national.household.revision_reader import read_revision_rates
from nenkin.results import ResultTable
from nenkin_addin.arguments import number, numbers
from nenkin_addin.catalogue import Argument, Category, worksheet_function

Cpi = Annotated[Numbers, numbers("Rise in prices in the calendar year before.", "物価変動率（前年の暦年）。")]
_BIRTH_YEAR = (
    "Year of birth, from 2 April to 1 April. Default: those under 68.",
    "生年度（4月2日～翌年4月1日）。省略時は67歳以下（新規裁定者）。",
)


@worksheet_function(
    Category.SLIDE,
    Text(
        "The change in take-home wages by which new pensions are revised, rounded as the law does.",
        "名目手取り賃金変動率を、法定の端数処理で返します。",
    ),
    example=(0.027, -0.004),
)
def take_home_wage_rate(
    cpi: Cpi,
    real_wage: Annotated[
        Numbers, numbers("Mean real wage growth of two to four years before.", "実質賃金変動率（2～4年度前の平均）。")
    ],
    take_home: Annotated[
        Numbers, numbers("Change in the take-home share of pay. Default 0.", "可処分所得割合変化率。省略時は0。")
    ] = 0.0,
) -> Numbers:
    return revision.take_home_wage_rate(cpi, real_wage, take_home)


@worksheet_function(
    Category.SLIDE,
    Text(
        "One year's revision of a pension under the law: wages or prices, less the slide, with the nominal floor.",
        "賃金・物価による改定とマクロ経済スライド（名目下限あり）から、その年度の年金額の改定率を返します。",
    ),
    example=(0.025, 0.028, 0.003, 68, 0.003),
)
def pension_revision_rate(
    cpi: Cpi,
    wage: Annotated[Numbers, numbers("Change in take-home wages.", "名目手取り賃金変動率。")],
    slide: Annotated[
        Numbers, numbers("The slide rate, with either sign. Default 0.", "スライド調整率（符号は不問）。省略時は0。")
    ] = 0.0,
    age: Annotated[
        Numbers, numbers("Age reached in the fiscal year. Default 67.", "その年度に到達する年齢。省略時は67。")
    ] = 67,
    carried: Annotated[
        Numbers, numbers("Slide carried over from earlier years. Default 0.", "前年度までの未調整分。省略時は0。")
    ] = 0.0,
    year: Annotated[
        Numbers, numbers("Fiscal year whose law applies. Default: today's law.", "適用する法律の年度。省略時は現行法。")
    ] = revision.FALLS_WITH_WAGES_FROM,
) -> Numbers:
    return revision.revision_rate(cpi, wage, slide, age, carried, year)


@worksheet_function(
    Category.SLIDE,
    Text(
        "Each year's revision, slide carried forward and full basic pension from FY2016, continued on your own rates.",
        "2016年度以降の改定率、未調整分、基礎年金の満額の表を返します。将来の指標も追加できます。",
    ),
    example=(1955,),
)
def pension_revision_table(
    birth_year: Annotated[float | None, number(*_BIRTH_YEAR)] = None,
    indicators: Annotated[
        dict[int, revision.RevisionRates] | None,
        Argument(
            lambda value: read_revision_rates(as_grid(value)),
            Text(
                "A range headed year, cpi, wage, slide, whose rows follow or replace the published ones.",
                "見出しが「年度」「物価」「賃金」「調整率」の範囲。公表値に追加、または上書きします。",
            ),
        ),
    ] = None,
) -> ResultTable:
    return revision.revision_table(birth_year, indicators)


@worksheet_function(
    Category.SLIDE,
    Text("The full old-age basic pension, in yen a year.", "老齢基礎年金の満額（年額、円）を返します。"),
    example=(2025,),
)
def full_basic_pension(
    year: Annotated[Numbers, numbers("Fiscal year, from 2015.", "年度（2015年度以降）。")],
    birth_year: Annotated[Numbers | None, numbers(*_BIRTH_YEAR)] = None,
) -> Numbers:
    return revision.full_basic_pension(year, birth_year)
