"""A scheme's flows from one table in a file, or from the six tables of a folder."""

from pathlib import Path

from nenkin.errors import InputError
from nenkin.national.slide.flow_set import FLOW_TABLES, solve_flow_set
from nenkin.national.slide.flow_table import holds_flows, solve_flow_table
from nenkin.national.slide.slide_settings import SlideSettings
from nenkin.national.slide.solution import Solution
from nenkin_workbooks.files.reading import in_file, read_grid, split_sheet

_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls")


def solve_flows(path: Path | str, /, **settings: object) -> Solution:
    """Solve the macro-economic slide on the flows in a CSV file, a workbook or a folder of `in_*` tables."""
    chosen = SlideSettings.of(settings)
    if Path(path).is_dir():
        grids = {name: read_grid(file) for name, file in zip(FLOW_TABLES, flow_files(path), strict=True)}
        with in_file(path):
            return solve_flow_set(grids, chosen)
    grid = read_grid(path, holds=holds_flows)
    with in_file(path):
        return solve_flow_table(grid, chosen)


def flow_files(path: Path | str) -> list[Path]:
    """The files that `solve_flows` reads."""
    if not Path(path).is_dir():
        return [split_sheet(path)[0]]
    files = sorted(file for file in Path(path).iterdir() if file.suffix.lower() in _SUFFIXES)
    with in_file(path):
        return [_only(name, [file for file in files if file.stem.lower() == name]) for name in FLOW_TABLES]


def _only(name: str, files: list[Path]) -> Path:
    if not files:
        raise InputError(f"the folder has no {name}.csv.", f"フォルダーに {name}.csv がありません。")
    if len(files) > 1:
        names = ", ".join(file.name for file in files)
        raise InputError(f"keep only one of {names}.", f"{names} のうち1つだけを残してください。")
    return files[0]
