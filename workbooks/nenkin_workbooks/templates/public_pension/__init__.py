"""The national model, live: a sheet of assumptions drives the ministry's tables and their charts."""

from nenkin.language import Text
from nenkin.national.model.projection import DISCLAIMER, Projection, project
from nenkin.national.model.scenario import Scenario
from nenkin.national.slide.solution import ACCOUNT_NAMES
from nenkin.national.slide.summary import END_YEAR, EXHAUSTION_YEAR, FINAL_RATE, TIER_NAMES
from nenkin_workbooks.layout import (
    GENERAL,
    PLAIN,
    Book,
    Figure,
    Figures,
    Formula,
    Notes,
    Paragraph,
    Sheet,
    Spill,
    percent,
)
from nenkin_workbooks.reports.outlook import OUTLOOK_NOTES, outlook_formats
from nenkin_workbooks.reports.scenario import ASSUMPTIONS, RESULTS, SOURCES, TITLE, YEARLY, Yearly, outlook_charts
from nenkin_workbooks.templates.public_pension import assumptions, official

_BOTH_VALUATIONS = (2000, 2120)
_SPARE_ROWS = 2
_NOTE_WIDTH = 34
_PRESET_WIDTH = 26


def book() -> Book:
    projection = project()
    return Book(
        TITLE,
        Text(
            "The national projection on assumptions of your own, in the ministry's tables and beside its results.",
            "前提を自由に変えて公的年金の財政見通しを試算します。厚生労働省の公表結果との比較も収録しています。",
        ),
        [
            assumptions.sheet(),
            _results(),
            *(_account(projection, account) for account in ACCOUNT_NAMES),
            *(_yearly(projection, each) for each in YEARLY),
            official.sheet(),
        ],
        assumptions=ASSUMPTIONS,
        sources=SOURCES,
    )


def _results() -> Sheet:
    def figure(name: str, label: Text, part: Text | None, call: str, format: str, missing: Text) -> Figure:
        # #N/A is the answer "there is none". Bad input gives another error, which stays.
        formula = Text.same('=IF(ISNA({call}),"{missing}",{call})').format(call=call, missing=missing)
        label = Text("{label}, {part}", "{label}（{part}）").format(label=label, part=part) if part else label
        return Figure(name, label, formula, format, headline=not name.startswith("exhaustion"))

    unending, lasts = Text("no balance", "均衡せず"), Text("never", "枯渇せず")
    preset = Figure("shown_base", Scenario.label("base"), '=base&""', GENERAL, width=_PRESET_WIDTH)
    figures = [preset, figure("final_rate", FINAL_RATE, None, "REPLACEMENT_RATE(scenario)", percent(1), unending)]
    for tier, name in TIER_NAMES.items():
        call = f'REPLACEMENT_RATE(scenario,,"{tier}")'
        figures.append(figure(f"final_rate_{tier}", FINAL_RATE, name, call, percent(1), unending))
    for tier, name in TIER_NAMES.items():
        call = f'MACRO_SLIDE_END_YEAR(scenario,"{tier}")'
        figures.append(figure(f"end_year_{tier}", END_YEAR, name, call, PLAIN, unending))
    for account, name in ACCOUNT_NAMES.items():
        call = f'RESERVE_EXHAUSTION_YEAR(scenario,"{account}")'
        figures.append(figure(f"exhaustion_{account}", EXHAUSTION_YEAR, name, call, PLAIN, lasts))
    cause = Paragraph(Formula('=ERROR_CAUSE("REPLACEMENT_RATE",scenario)'), warning=True, lines=3)
    blocks = [Figures(figures), cause, outlook_charts(_BOTH_VALUATIONS)]
    return Sheet(RESULTS, TITLE, blocks, subtitle=DISCLAIMER, addin=True)


def _account(projection: Projection, account: str) -> Sheet:
    table = Spill(
        account,
        f'=PENSION_OUTLOOK(scenario,"{account}",[language])',
        projection.outlook(account),
        formats=outlook_formats(account),
        spare=_SPARE_ROWS,
        wider={"note": _NOTE_WIDTH},
    )
    return Sheet(
        ACCOUNT_NAMES[account],
        ACCOUNT_NAMES[account] + Text(": financial outlook", "の財政見通し"),
        [table, Notes(OUTLOOK_NOTES)],
        subtitle=Text("Trillion yen. ", "単位：兆円。") + DISCLAIMER,
        addin=True,
    )


def _yearly(projection: Projection, yearly: Yearly) -> Sheet:
    like = yearly.of(projection)
    table = Spill(yearly.name, f"={yearly.call}", like, formats=yearly.formats(like), spare=_SPARE_ROWS)
    return Sheet(yearly.tab, yearly.title, [table], subtitle=yearly.units, addin=True)
