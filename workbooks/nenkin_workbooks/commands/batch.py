"""`nenkin batch`: many scenarios of the national model, compared in one workbook."""

import math
import re
from concurrent.futures import BrokenExecutor
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from nenkin.errors import InputError, given_twice, quoted
from nenkin.grids.values import find_number, plain_value, tidy
from nenkin.language import Text
from nenkin_workbooks import console

if TYPE_CHECKING:
    from nenkin.national.model.comparison import Comparison
    from nenkin_workbooks.batch import Batch

_MOST_PRINTED = 30
_PRINTED_RESULTS = {"replacement_rate": "{:.2%}", "end_year_basic": "{:.0f}", "end_year_proportional": "{:.0f}"}


def register(app: typer.Typer) -> None:
    app.command()(batch)


def batch(
    scenarios: Annotated[
        str | None,
        typer.Argument(
            metavar="[SCENARIOS]", help="A sheet or CSV file with a scenario in each row, or one preset or TOML file."
        ),
    ] = None,
    vary: Annotated[
        list[str] | None,
        typer.Option("--vary", metavar="KEY=A,B,C", help="Run with each value, or FROM:TO:STEP. Several make a grid."),
    ] = None,
    changes: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Change a setting in every scenario.")
    ] = None,
    output: Annotated[Path, typer.Option("--output", "-o", help="The comparison workbook.")] = Path("comparison.xlsx"),
    jobs: Annotated[int | None, typer.Option(min=1, help="Number of processes; the default is all cores.")] = None,
    as_json: console.JsonOption = False,
    lang: console.LangOption = None,
    force: console.ForceOption = False,
) -> None:
    """Project many scenarios and compare them in one workbook. Exits with 1 if some are refused."""
    from nenkin_workbooks.batch import read_batch, save_comparison
    from nenkin_workbooks.layout import check_report

    language = console.use_language(lang)
    if scenarios is None and not vary:
        raise InputError(
            "give a file of scenarios, or settings to vary, as in `nenkin batch --vary pension_age=65,67,70`.",
            "シナリオの一覧のファイルか、変化させる設定（例：--vary pension_age=65,67,70）を指定してください。",
        )
    work = read_batch(scenarios or "2024-past30", _axes(changes or [], vary or []))
    check_report(output, inputs=work.inputs, force=force)
    comparison = _run(work, jobs)
    refusals = comparison.refusals
    for cause in dict.fromkeys(refusal.cause for refusal in refusals):
        console.warn(cause)
    if len(refusals) == len(work.cases):
        raise InputError("no scenario could be projected.", "計算できたシナリオがありません。")
    save_comparison(comparison, work, output, language, force=force)
    if as_json:
        _print_json(comparison)
    else:
        _print(comparison)
        done = Text(
            "\nWrote {path}: {good:,} of {all:,} scenarios.", "\n{path} を作成しました（{all:,}件中{good:,}件）。"
        )
        console.say(done.format(path=output, good=len(work.cases) - len(refusals), all=len(work.cases)))
    raise typer.Exit(console.EXIT_ERRORS_FOUND if refusals else 0)


def _axes(changes: list[str], vary: list[str]) -> dict[str, list[object]]:
    """The values that each setting is to take; one that is set has just one."""
    axes = {key: [value] for key, value in console.settings_from(changes).items()}
    for key, listed in map(console.split_assignment, vary):
        if key in axes:
            raise given_twice(key)
        axes[key] = [value for item in re.split("[,，、]", listed) if item.strip() for value in _values(item)]
    return axes


def _values(item: str) -> list[object]:
    from nenkin.national.model.comparison import check_count

    numbers = [find_number(part) for part in tidy(item).split(":")]
    if len(numbers) == 1 or None in numbers:
        return [plain_value(item)]
    first, last, step = (Decimal(str(number)) for number in [*numbers, 1][:3])  # In decimals, 0.1 steps end on time.
    if len(numbers) > 3 or step <= 0 or last < first:
        raise InputError(
            f"{quoted(item)} must be FROM:TO:STEP, rising.",
            f"{quoted(item)} は「開始:終了:刻み」の形式（昇順）で指定してください。",
        )
    count = int((last - first) / step) + 1
    check_count(count)
    return [float(first + index * step) for index in range(count)]


def _run(work: "Batch", jobs: int | None) -> "Comparison":
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    from nenkin.national.model.comparison import compare_cases
    from nenkin_workbooks.batch import processes

    screen = Console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    bar = Progress(*columns, console=screen, transient=True, disable=not screen.is_terminal)
    task = bar.add_task(Text("Projecting", "計算中")(console.language()), total=len(work.cases))
    try:
        with processes(len(work.cases), jobs) as executor, bar:
            return compare_cases(work.cases, executor, lambda: bar.advance(task))
    except BrokenExecutor:
        raise InputError(
            "a worker process was stopped, perhaps for want of memory. Try fewer with --jobs.",
            "計算用のプロセスが停止しました（メモリ不足など）。--jobs でプロセス数を減らしてください。",
        ) from None


def _print(comparison: "Comparison") -> None:
    from nenkin.national.model.projection import DISCLAIMER
    from nenkin.national.model.scenario import Scenario

    language, shown = console.language(), []
    for column in comparison.table().columns:
        cells = [_text(cell, _PRINTED_RESULTS.get(column.key, "{:.10g}")) for cell in column.cells(language)]
        tells_apart = (column.key == "name" or column.key in Scenario.model_fields) and len(set(cells)) > 1
        if tells_apart or column.key in ("number", *_PRINTED_RESULTS):
            heading = column.label(language) if language == "ja" else column.key  # English labels are too long here.
            shown.append([heading, *cells[:_MOST_PRINTED]])
    console.say_columns(list(zip(*shown, strict=True)))
    if len(comparison.outcomes) > _MOST_PRINTED:
        console.say("…")
    for outcome in comparison.outcomes[:_MOST_PRINTED]:
        if outcome.warning:
            console.say(Text.same(f"{outcome.case.number}: ") + outcome.warning)
    console.say(Text.same("\n") + DISCLAIMER)


def _text(cell: object, form: str) -> str:
    return ("" if math.isnan(cell) else form.format(cell)) if isinstance(cell, float) else str(cell)


def _print_json(comparison: "Comparison") -> None:
    table = comparison.table()
    keys, (_, *rows) = [column.key for column in table.columns], table.rows(console.language())
    cells = [[None if isinstance(cell, float) and math.isnan(cell) else cell for cell in row] for row in rows]
    console.say_json([dict(zip(keys, row, strict=True)) for row in cells])
