"""The national model on random economies: fan charts, and the chances of a shortfall and of an empty reserve."""

from itertools import pairwise

import numpy as np

from nenkin.language import Text
from nenkin.national.model.projection import DISCLAIMER
from nenkin.national.slide.outlook import OUTLOOK_LABELS
from nenkin.national.slide.solution import ACCOUNT_NAMES
from nenkin.national.slide.summary import FINAL_RATE
from nenkin.national.uncertainty.shocks import SOURCE, Uncertainty
from nenkin.national.uncertainty.simulation import PERCENTILES, Simulation, simulate
from nenkin_workbooks.layout import (
    PLAIN,
    WHOLE,
    Between,
    Book,
    Calc,
    Chart,
    Charts,
    Data,
    Figure,
    Figures,
    Formula,
    Input,
    Inputs,
    Notes,
    Paragraph,
    Series,
    Sheet,
    Spill,
    Table,
    decimals,
    percent,
)
from nenkin_workbooks.reports.outlook import YEARS
from nenkin_workbooks.reports.scenario import SOURCES
from nenkin_workbooks.templates.public_pension import assumptions

TITLE = Text("How sure is the public pension's outlook?", "公的年金の財政見通しの不確実性")
_CHANCE = Text("Chance", "確率")
_FANS = {
    "replacement_rate": OUTLOOK_LABELS["replacement_rate"],
    **{f"{key}_reserve_ratio": name + Text(" reserve", "の積立度合") for key, name in ACCOUNT_NAMES.items()},
}
_FORESIGHT = Text(
    "The slide is solved on each path with knowledge of that whole path. Population and work are not random.",
    "各試行の調整期間は、その試行の将来の経済をすべて既知として求めています。人口と労働参加は変動させていません。",
)
_UNENDING = Text(
    "Where no slide can balance the scheme, the path counts as a shortfall. In the fan chart its slide runs on.",
    "調整を続けても均衡しない試行は「下回る」に含めます。ファンチャートでは、その試行の調整を継続して表示しています。",
)
_STANDARD_ERROR = Text("Its standard error", "同・標準誤差")


def book() -> Book:
    simulation = simulate()
    return Book(
        TITLE,
        Text(
            "The slide solved on random paths of prices, wages and returns, on assumptions of your own.",
            "物価・賃金・運用利回りを確率的に変動させ、試行ごとにマクロ経済スライドの調整期間を求めます。",
        ),
        [
            _results_sheet(),
            _settings_sheet(),
            assumptions.sheet(),
            _distribution_sheet(),
            *(_fan_sheet(simulation, item) for item in _FANS),
            _bands_sheet(len(simulation.years)),
        ],
        assumptions=[DISCLAIMER, _FORESIGHT, _UNENDING, SOURCE],
        sources=SOURCES,
    )


def _results_sheet() -> Sheet:
    def rate(name: str, label: Text, call: str) -> Figure:
        formula = Text.same('=IF(ISNA({call}),"{none}",{call})').format(call=call, none=Text("no balance", "均衡せず"))
        return Figure(name, FINAL_RATE + label, formula, percent(1), headline=True)

    def exhaustion(account: str) -> Figure:
        label = Text("Chance that the {name} reserve runs out", "{name}の積立金が枯渇する確率")
        call = f'=EXHAUSTION_PROBABILITY(scenario,"{account}",,uncertainty)'
        return Figure(
            f"exhausted_{account}", label.format(name=ACCOUNT_NAMES[account]), call, percent(1), headline=True
        )

    figures = [
        rate("central_rate", Text(", without shocks", "（変動なし）"), "REPLACEMENT_RATE(scenario)"),
        rate("median_rate", Text(", median", "（中央値）"), "REPLACEMENT_RATE_PERCENTILE(scenario,0.5,uncertainty)"),
        Figure(
            "shortfall",
            Text("Chance of falling below 50%", "所得代替率が50%を下回る確率"),
            "=SHORTFALL_PROBABILITY(scenario,0.5,uncertainty)",
            percent(1),
            headline=True,
        ),
        Figure("standard_error", _STANDARD_ERROR, "=SQRT(shortfall*(1-shortfall)/paths)", percent(1)),
        *map(exhaustion, ACCOUNT_NAMES),
    ]
    charts = [
        _fan_chart("replacement_rate", (0.3, None), percent(0)),
        Chart(
            Text("Chance of ending below each rate", "最終的な所得代替率が各水準を下回る確率"),
            "distribution.level",
            ["distribution.chance"],
            format=percent(0),
            x_range=(0.3, 0.7),
            y_range=(0, 1),
        ),
        *(_fan_chart(f"{account}_reserve_ratio", (0, None), PLAIN) for account in ACCOUNT_NAMES),
    ]
    cause = Paragraph(Formula('=ERROR_CAUSE("SHORTFALL_PROBABILITY",scenario,,uncertainty)'), warning=True, lines=2)
    blocks = [Figures(figures), cause, Charts(charts), Notes([_FORESIGHT, _UNENDING])]
    return Sheet(Text("Results", "結果"), TITLE, blocks, subtitle=DISCLAIMER, addin=True)


def _fan_chart(item: str, y_range: tuple[float, float | None], format: str) -> Chart:
    unit = OUTLOOK_LABELS["replacement_rate"] if item == "replacement_rate" else YEARS
    outer, inner = (_between(PERCENTILES[n], PERCENTILES[-1 - n]) for n in (0, 1))
    labels = zip(PERCENTILES[1:], (outer, inner, inner, outer), strict=True)
    bands = [Series(f"bands.{item}_{upper}", label) for upper, label in labels]
    series: list[str | Series] = [f"fan_{item}.p{PERCENTILES[0]}", *bands, f"fan_{item}.p50"]
    return Chart(_title(item), f"fan_{item}.year", series, "fan", y_title=unit, format=format, y_range=y_range)


def _title(item: str) -> Text:
    """The tab's name is shorter."""
    return _FANS[item] + Text("" if item == "replacement_rate" else " ratio", "")


def _between(lower: int, upper: int) -> Text:
    return Text(f"{lower}–{upper}%", f"{lower}～{upper}%")


def _bands_sheet(years: int) -> Sheet:
    columns = [Calc("year", OUTLOOK_LABELS["year"], "=[fan_replacement_rate.year]", PLAIN)]
    for item, name in _FANS.items():
        for lower, upper in pairwise(PERCENTILES):
            # N(), because the 2004 basis has no reserve ratio in its first year.
            formula = f"=N([fan_{item}.p{upper}])-N([fan_{item}.p{lower}])"
            columns.append(Calc(f"{item}_{upper}", _between(lower, upper), formula, _format(item), group=name))
    title = Text("The widths of the fan charts' bands", "ファンチャートの帯の幅")
    return Sheet(Text("Chart data", "グラフ用"), title, [Table("bands", columns, rows=years)], addin=True)


def _format(item: str) -> str:
    return percent(1) if item == "replacement_rate" else decimals(1)


def _settings_sheet() -> Sheet:
    def entry(key: str) -> Input:
        field = Uncertainty.model_fields[key]
        low, high = (
            next(getattr(each, name) for each in field.metadata if hasattr(each, name)) for name in ("ge", "le")
        )
        whole = isinstance(field.default, int)
        format = WHOLE if whole else percent(2) if key.endswith("volatility") else decimals(2)
        return Input(key, Uncertainty.label(key), field.default, format, Between(low, high, whole))

    method = Text(
        "Each series deviates from the scenario's log(1 + rate) by d(t) = persistence × d(t−1) + shock(t). "
        "A volatility is the long-run standard deviation of d. A multiplier of 0 gives the run without shocks.",
        "各系列は、シナリオの log(1＋率) から d(t)＝自己相関×d(t−1)＋ショック(t) だけ乖離します。"
        "標準偏差は d の長期の値です。倍率を0にすると、変動のない試算と一致します。",
    )
    blocks = [Inputs([*map(entry, Uncertainty.model_fields)], name="uncertainty"), Notes([method, SOURCE])]
    return Sheet(Text("Shocks", "変動の前提"), Text("Assumptions on the random paths", "経済変動の前提"), blocks)


def _distribution_sheet() -> Sheet:
    columns = [
        Data("level", FINAL_RATE, np.arange(30, 71) / 100, percent(0), editable=True, allowed=Between(0, 1)),
        Calc("chance", _CHANCE, "=SHORTFALL_PROBABILITY(scenario,[level],uncertainty)", percent(1)),
    ]
    title = Text("The chance of ending below each replacement rate", "最終的な所得代替率が各水準を下回る確率")
    return Sheet(Text("Distribution", "分布"), title, [Table("distribution", columns), Notes([_UNENDING])], addin=True)


def _fan_sheet(simulation: Simulation, item: str) -> Sheet:
    like = simulation.outlook(item)
    formats = {column.key: _format(item) for column in like.columns}
    table = Spill(
        f"fan_{item}",
        f'=UNCERTAINTY_OUTLOOK(scenario,"{item}",uncertainty,[language])',
        like,
        formats=formats | {"year": PLAIN, "exhausted": percent(1)},
        wider={"exhausted": 27},
    )
    subtitle = Text("Percentiles of each year.", "各年度の分位点。")
    if item != "replacement_rate":
        subtitle += Text(" Years of outgo; 0 once the reserve has run out.", "単位：年分。枯渇後は0とします。")
    return Sheet(_FANS[item], _title(item), [table], subtitle=subtitle, addin=True)
