"""`nenkin project`: solve the macro-economic slide, on a scenario of the national model or on the user's own flows."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from nenkin.errors import InputError
from nenkin.language import Text
from nenkin_workbooks import console

if TYPE_CHECKING:
    from nenkin.national.slide.solution import Solution
    from nenkin_workbooks.layout import Book


def register(app: typer.Typer) -> None:
    app.command()(project)


def project(
    scenario: Annotated[
        str | None,
        typer.Argument(metavar="[SCENARIO]", help="A preset such as 2024-past30, or a TOML, CSV or Excel file."),
    ] = None,
    flows: Annotated[
        Path | None,
        typer.Option(metavar="FILE|DIR", help="Your own flows before the slide: one table, or a folder of in_*.csv."),
    ] = None,
    changes: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Change a setting. May be repeated.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="REPORT.xlsx", help="Write the outlook as a workbook.")
    ] = None,
    as_json: console.JsonOption = False,
    lang: console.LangOption = None,
    force: console.ForceOption = False,
) -> None:
    """Find the year in which the macro-economic slide ends, and the financial outlook."""
    console.use_language(lang)
    settings = console.settings_from(changes)
    if flows is not None and scenario is None:
        run = _on_flows(flows, settings)
    elif scenario is not None and flows is None:
        run = _on_scenario(scenario, settings)
    else:
        raise InputError(
            "give either a scenario, as in `nenkin project 2024-past30`, or --flows.",
            "シナリオ（例：nenkin project 2024-past30）か --flows のどちらか一方を指定してください。",
        )
    if output:
        from nenkin_workbooks.layout import save

        save(run.report(), output, console.language(), inputs=run.inputs, force=force)
    if as_json:
        console.say_json(run.about | _as_json(run.solution))
        return
    _print(run.solution)
    console.say_record(run.solution.record)
    if run.remark:
        console.say(Text.same("\n") + run.remark)
    if output:
        console.say(Text("\nWrote {path}", "\n{path} を作成しました。").format(path=output))


@dataclass(frozen=True)
class _Run:
    solution: "Solution"
    report: Callable[[], "Book"]
    inputs: list[Path]
    about: dict[str, Any]
    remark: Text | None = None


def _on_flows(path: Path, settings: dict[str, object]) -> _Run:
    from nenkin_workbooks.files.flows import flow_files, solve_flows

    solution = solve_flows(path, **settings)

    def report() -> "Book":
        from nenkin_workbooks.reports.outlook import flows_report

        return flows_report(solution, path.resolve().name)

    return _Run(
        solution,
        report,
        flow_files(path),
        {"flows": str(path), "settings": settings} | console.record_as_json(solution.record),
    )


def _on_scenario(source: str, settings: dict[str, object]) -> _Run:
    from nenkin.national.model.projection import DISCLAIMER, project
    from nenkin_workbooks.files.reading import split_sheet
    from nenkin_workbooks.files.scenario import load_scenario

    projection = project(load_scenario(source, **settings))

    def report() -> "Book":
        from nenkin_workbooks.reports.scenario import scenario_report

        return scenario_report(projection)

    named = [split_sheet(name)[0] for name in (source, *settings.values()) if isinstance(name, str)]
    about = {"scenario": projection.scenario.base, "settings": projection.scenario.changes}
    return _Run(projection.solution, report, [path for path in named if path.is_file()], about, DISCLAIMER)


def _as_json(solution: "Solution") -> dict[str, Any]:
    from nenkin.national.slide.outlook import outlook
    from nenkin.national.slide.summary import headline_results

    def rows(account: str) -> list[dict[str, Any]]:
        table = outlook(solution, account)
        keys, (_, *values) = [column.key for column in table.columns], table.rows(console.language())
        return [{k: None if _is_blank(v) else v for k, v in zip(keys, row, strict=True)} for row in values]

    return {
        "balanced": solution.balanced,
        "warning": solution.warning and solution.warning(console.language()),
        **{result.key: result.value for result in headline_results(solution)},
        "outlook": {account: rows(account) for account in solution.finances},
    }


def _print(solution: "Solution") -> None:
    from nenkin.national.slide.summary import quoted_results

    language = console.language()
    if solution.warning:
        console.say(solution.warning + Text.same("\n"))
    formats = {"year": "{:.0f}", "rate": "{:.2%}"}
    console.say_columns([[r.label(language), formats[r.kind].format(r.value)] for r in quoted_results(solution)])
    for account in solution.finances:
        _print_outlook(solution, account)


def _print_outlook(solution: "Solution", account: str) -> None:
    """The first and last years, every tenth, and those in which something happens."""
    from nenkin.national.slide.outlook import OUTLOOK_LABELS, outlook
    from nenkin.national.slide.solution import ACCOUNT_NAMES

    table, keys = outlook(solution, account), ("income", "outgo", "balance", "reserve", "reserve_ratio")
    years = table["year"].tolist()
    rows = [[OUTLOOK_LABELS[key](console.language()) for key in ("year", *keys)]]
    for row, year in enumerate(years):
        if year in (years[0], years[-1]) or year % 10 == 0 or table["note"][row]:
            rows.append([str(year), *("" if _is_blank(v := table[key][row]) else f"{v:z,.1f}" for key in keys)])
    console.say(Text("\n{name} (trillion yen)", "\n{name}（兆円）").format(name=ACCOUNT_NAMES[account]))
    console.say_columns(rows)


def _is_blank(value: object) -> bool:
    return value == "" or (isinstance(value, float) and not math.isfinite(value))
