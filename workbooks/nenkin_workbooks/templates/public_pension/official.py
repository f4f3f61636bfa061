"""Ours beside the ministry's published results. These are values, and do not follow the assumptions."""

from nenkin.language import Text
from nenkin.national.model.projection import project
from nenkin.national.slide.outlook import OUTLOOK_LABELS
from nenkin.national.slide.solution import ACCOUNT_NAMES
from nenkin.national.slide.summary import END_YEAR, FINAL_RATE, TIER_NAMES
from nenkin_workbooks.layout import (
    PLAIN,
    Calc,
    Chart,
    Charts,
    Data,
    Notes,
    Series,
    Sheet,
    Table,
    TableColumn,
    decimals,
    percent,
)
from nenkin_workbooks.reports.outlook import TRILLION_YEN
from nenkin_workbooks.validation.public_pension import (
    CASES,
    HIGH_GROWTH,
    PAST30,
    ZERO_GROWTH_RATE,
    ZERO_GROWTH_RUNS_OUT,
    Case,
)

_OFFICIAL, _OURS, _DIFFERENCE = Text("Official", "公表値"), Text("Ours", "本モデル"), Text("Difference", "差")
_STATUS = {"fitted": Text("fitted", "較正に使用"), "checked": Text("checked", "検証のみ")}
_ITEMS = ("income", "outgo", "reserve")
_CHARTED = {Text("Income and outgo", "厚生年金の収支"): _ITEMS[:2], Text("Reserve", "厚生年金の積立金"): _ITEMS[2:]}


def sheet() -> Sheet:
    cases = {"past30": PAST30, "high_growth": HIGH_GROWTH}
    notes = [
        Text(
            "The model was calibrated to the fitted cases. Nothing was tuned to the checked ones.",
            "「較正に使用」は、公表値に合うようにモデルの係数を定めたケースです。「検証のみ」のケースには合わせていません。",
        ),
        _zero_growth(),
    ]
    return Sheet(
        Text("Official figures", "公表値との比較"),
        Text("This model beside the ministry's results", "厚生労働省の公表結果との比較"),
        [
            _headlines(),
            *(_amounts(name, case) for name, case in cases.items()),
            Charts([_chart(PAST30, "past30", title, items) for title, items in _CHARTED.items()]),
            Notes(notes),
        ],
        subtitle=Text(
            "The published cases, as calculated when this workbook was built. They do not follow your assumptions.",
            "公表されたケースをブックの作成時に計算した値です。「前提」シートを変更しても変わりません。",
        ),
        landscape=False,
    )


def _headlines() -> Table:
    ours = [project(case.settings) for case in CASES]
    official_ends = {"basic": [c.basic_end for c in CASES], "proportional": [c.proportional_end for c in CASES]}
    columns: list[TableColumn] = [
        Data("case", Text("Case", "ケース"), [case.name for case in CASES]),
        Data("official", _OFFICIAL, [case.replacement_rate for case in CASES], percent(2), group=FINAL_RATE),
        Data("ours", _OURS, [each.replacement_rate() for each in ours], percent(2), group=FINAL_RATE),
        Calc(
            "points",
            _DIFFERENCE,
            "=ROUND(100*([ours]-[official]),2)",
            "+0.00;-0.00;0.00",
            unit=Text("points", "ポイント"),
            group=FINAL_RATE,
        ),
    ]
    for tier, name in TIER_NAMES.items():
        group = END_YEAR + Text(", {name}", "（{name}）").format(name=name)
        columns += [
            Data(f"official_{tier}", _OFFICIAL, official_ends[tier], PLAIN, group=group),
            Data(f"ours_{tier}", _OURS, [each.end_year(tier) for each in ours], PLAIN, group=group),
            Calc(f"years_{tier}", _DIFFERENCE, f"=[ours_{tier}]-[official_{tier}]", "+0;-0;0", group=group),
        ]
    columns.append(Data("status", Text("Use", "区分"), [_STATUS[case.status] for case in CASES]))
    return Table("cases", columns, Text("Replacement rate and end of the slide", "所得代替率と調整終了年度"))


def _amounts(name: str, case: Case) -> Table:
    ours = project(case.settings).employees.loc[list(case.amounts)]
    columns: list[TableColumn] = [Data("year", OUTLOOK_LABELS["year"], case.amounts, PLAIN)]
    for item, official in zip(_ITEMS, zip(*case.amounts.values(), strict=True), strict=True):
        columns += [
            Data(f"official_{item}", _OFFICIAL, official, decimals(1), group=OUTLOOK_LABELS[item]),
            Data(f"ours_{item}", _OURS, ours[item], decimals(1), group=OUTLOOK_LABELS[item]),
            Calc(
                item,
                _DIFFERENCE,
                f"=ROUND([ours_{item}]/[official_{item}]-1,3)",
                "+0.0%;-0.0%;0.0%",
                group=OUTLOOK_LABELS[item],
            ),
        ]
    title = Text("{account}, trillion yen: {case} ({status})", "{account}（兆円）：{case}（{status}）")
    return Table(
        name, columns, title.format(account=ACCOUNT_NAMES["employees"], case=case.name, status=_STATUS[case.status])
    )


def _chart(case: Case, table: str, title: Text, items: tuple[str, ...]) -> Chart:
    series = []
    for colour, item in enumerate(items):
        label = OUTLOOK_LABELS[item] + Text(": ", "：")
        series.append(Series(f"{table}.ours_{item}", label + _OURS, colour=colour))
        series.append(Series(f"{table}.official_{item}", label + _OFFICIAL, style="points", colour=colour))
    title += Text(": ", "：") + case.name
    return Chart(title, f"{table}.year", series, y_title=TRILLION_YEN, y_range=(0, None))


def _zero_growth() -> Text:
    ours = project("2024-zero-growth")
    return Text(
        "With zero growth the scheme does not balance. The National Pension reserve runs out in FY{year} (ours: "
        "{our_year}), and the replacement rate in that year is {rate:.1%} (ours: {our_rate:.1%}).",
        "1人当たりゼロ成長ケースでは財政が均衡しません。国民年金の積立金は{year}年度（本モデル：{our_year}年度）に枯渇し、"
        "同年度の所得代替率は{rate:.1%}（本モデル：{our_rate:.1%}）です。",
    ).format(
        year=ZERO_GROWTH_RUNS_OUT,
        our_year=ours.exhaustion_year("national"),
        rate=ZERO_GROWTH_RATE,
        our_rate=float(ours.replacement_rate(ZERO_GROWTH_RUNS_OUT)),
    )
