"""`nenkin eval`: the value of one formula."""

from typing import Annotated

import typer

from nenkin.grids.cells import Cell, CellError, as_grid, first_error
from nenkin.language import Text
from nenkin_workbooks import console


def register(app: typer.Typer) -> None:
    # A formula may begin with a minus sign.
    app.command("eval", context_settings={"ignore_unknown_options": True})(evaluate_formula)


def evaluate_formula(
    formula: Annotated[str, typer.Argument(help="""A formula, such as '=ANNUITY_PV(65, 2%, "sult")'.""")],
    as_json: console.JsonOption = False,
    lang: console.LangOption = None,
) -> None:
    """Print the value of a formula. A table comes with tabs between its columns, ready to paste."""
    from nenkin_workbooks.headless.evaluation import evaluate_with_warnings

    console.use_language(lang)
    value, warnings = evaluate_with_warnings(formula)
    rows = as_grid(value)
    if as_json:
        cells = [[_as_json(cell) for cell in row] for row in rows]
        console.say_json(cells if isinstance(value, tuple) else cells[0][0])
    else:
        console.say("\n".join("\t".join(map(_as_text, row)) for row in rows))
    for warning in warnings:
        console.warn(Text("Warning: ", "警告：") + warning)
    if error := first_error(rows):
        console.warn(error.cause or Text(f"The result holds {error}.", f"結果に {error} が含まれています。"))
        raise typer.Exit(console.EXIT_ERRORS_FOUND)


def _as_text(cell: Cell) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    return f"{cell + 0.0:.15g}" if isinstance(cell, float) else str(cell)


def _as_json(cell: Cell) -> object:
    if isinstance(cell, CellError):
        return {"error": cell.code, "cause": cell.cause(console.language()) if cell.cause else None}
    return cell
