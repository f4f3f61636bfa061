"""`nenkin value`: a company plan from its member file."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from nenkin.errors import InputError
from nenkin.language import Text
from nenkin_workbooks import console

if TYPE_CHECKING:
    from nenkin.grids.record import Record
    from nenkin.plan.valuation import Valuation

# A smaller file is done before a line of progress could be read.
_SLOW_BYTES = 300_000
_PRINTED = (
    *("members", "payroll", "benefits_pv", "liability", "normal_cost", "normal_cost_rate", "assets"),
    *("unfunded_liability", "special_contribution", "obligation", "service_cost", "interest_cost", "duration"),
)


def register(app: typer.Typer) -> None:
    app.command()(value)


def value(
    census: Annotated[str, typer.Argument(metavar="CENSUS", help="The member file (xlsx, xls or CSV), or sample.")],
    plan: Annotated[
        str, typer.Option("--plan", metavar="PLAN", help="A TOML, CSV or Excel file, or a preset such as sample.")
    ],
    changes: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Change a setting. May be repeated.")
    ] = None,
    opening_census: Annotated[
        str | None, typer.Option(metavar="CENSUS", help="Last year's member file, for gain and loss.")
    ] = None,
    opening_plan: Annotated[
        str | None, typer.Option(metavar="PLAN", help="Last year's plan, for gain and loss.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="REPORT.xlsx", help="Write the valuation report.")
    ] = None,
    as_json: console.JsonOption = False,
    lang: console.LangOption = None,
    force: console.ForceOption = False,
) -> None:
    """Value a company plan: funding, the accounting obligation, and gain and loss."""
    from nenkin.grids.record import Record
    from nenkin_workbooks.files.plan import is_sample, load_census, load_plan
    from nenkin_workbooks.files.reading import split_sheet

    language = console.use_language(lang)
    if (opening_census is None) != (opening_plan is None):
        raise InputError(
            "give both --opening-census and --opening-plan.",
            "--opening-census と --opening-plan は両方指定してください。",
        )
    rules, earlier = (
        load_plan(plan, console.settings_from(changes or [])),
        load_plan(opening_plan, {}) if opening_plan else None,
    )
    files = [split_sheet(name)[0] for name in (census, opening_census) if name]
    inputs = [*files, *rules.inputs, *(earlier.inputs if earlier else ())]
    if output:
        from nenkin_workbooks.layout import check_report

        check_report(output, inputs=inputs, force=force)
    is_slow = files[0].is_file() and files[0].stat().st_size > _SLOW_BYTES
    with _progress(2 + bool(earlier) + 2 * bool(output), is_slow) as step:
        step(Text(f"Reading {census}", f"{census} を読み込んでいます"))
        members = load_census(census, rules.plan)
        step(Text(f"Valuing {len(members):,} rows", f"{len(members):,}件を計算しています"))
        valuation, gains = rules.value(members), None
        totals, record = valuation.totals(), valuation.record
        if earlier and opening_census:
            step(Text("Analysing gain and loss", "利源分析を行っています"))
            opening = earlier.value(load_census(opening_census, earlier.plan))
            gains = valuation.gain_and_loss(opening)
            record += Record.of(
                replace(entry, source=Text("opening ", "期首の") + entry.source) for entry in opening.record
            )
        if output:
            from nenkin_workbooks.layout import save
            from nenkin_workbooks.reports.valuation import valuation_report

            step(
                Text(
                    "Working out methods, sensitivities and the projection",
                    "財政方式の比較、感応度、将来推計を計算しています",
                )
            )
            report = valuation_report(valuation, None if is_sample(census) else files[0].name, gains, record)
            step(Text(f"Writing {output}", f"{output} を作成しています"))
            save(report, output, language, inputs=inputs, force=force)
    if as_json:
        _print_json(valuation, totals, gains, record)
        return
    _print(valuation, totals, gains, len(record.notes))
    console.say_record(record)
    if output:
        console.say(Text(f"\nWrote {output}", f"\n{output} を作成しました。"))


@contextmanager
def _progress(steps: int, shown: bool) -> Iterator[Callable[[Text], None]]:
    """Steps on standard error: a bar on a terminal, and otherwise a line each."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn("line"), BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    on_terminal, begun = shown and sys.stderr.isatty(), iter(range(1, steps + 1))
    bar = Progress(*columns, console=Console(stderr=True), transient=True)
    task = bar.add_task("", total=steps)

    def step(doing: Text) -> None:
        number = next(begun)
        bar.update(task, completed=number - 1, description=doing(console.language()))
        if shown and not on_terminal:
            console.warn(Text.same(f"[{number}/{steps}] ") + doing)

    with bar if on_terminal else nullcontext():
        yield step


def _print_json(
    valuation: "Valuation", totals: dict[str, float], gains: dict[str, float] | None, record: "Record"
) -> None:
    day = valuation.plan.valuation_date
    console.say_json(
        {
            "valuation_date": day and day.isoformat(),
            "method": valuation.plan.method,
            **{
                key: int(total) if key.endswith("members") and total.is_integer() else total
                for key, total in totals.items()
            },
            **({"gain_and_loss": gains} if gains else {}),
            **console.record_as_json(record),
        }
    )


def _print(valuation: "Valuation", totals: dict[str, float], gains: dict[str, float] | None, notes: int) -> None:
    from nenkin.plan.exhibits import method_name
    from nenkin.plan.gain_and_loss import SOURCES
    from nenkin.plan.items import ITEM_LABELS

    language, plan = console.language(), valuation.plan
    formats = {"members": ",.10g", "normal_cost_rate": ".3%" if plan.is_by_pay and plan.benefit != "points" else ",.4f"}
    rows = [[plan.label("method")(language), method_name(plan.method)(language)]]
    rows += [[ITEM_LABELS[key](language), format(totals[key], formats.get(key, "z,.2f"))] for key in _PRINTED]
    console.say_columns([*rows, [ITEM_LABELS["notes"](language), str(notes)]])
    if gains:
        console.say(Text("\nGain and loss", "\n利源分析"))
        console.say_columns([[SOURCES[source](language), f"{gain:z,.2f}"] for source, gain in gains.items()])
