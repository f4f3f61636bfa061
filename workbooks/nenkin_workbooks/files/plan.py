"""A plan and its census from files."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from nenkin.grids.cells import Grid, is_blank
from nenkin.plan.inputs.census import Census
from nenkin.plan.inputs.census_columns import find_census
from nenkin.plan.inputs.census_reader import read_census
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.plan_reader import plan_settings, to_plan
from nenkin.plan.inputs.presets import PLAN_PRESETS
from nenkin.plan.inputs.synthetic import synthetic_census
from nenkin.plan.valuation import Valuation, value_plan
from nenkin.words import BASE_KEY, fold
from nenkin_workbooks.files.reading import in_file, is_toml, read_grid, read_toml, split_sheet

_TABLE_FILES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls")
_BENEFIT_KEYS = ("benefit", Plan.label("benefit").ja)


@dataclass(frozen=True)
class PlanFile:
    """A plan, with every file that was read for it."""

    plan: Plan
    inputs: list[Path]


def value_files(census: Path | str, plan: Path | str | Mapping[str, object], /, **settings: object) -> Valuation:
    """Value a member file as `nenkin value` does. `plan` is a file, a preset's name or a mapping; `settings` change it.

    >>> value_files("sample", "sample", interest="1.5%")["members"]
    100.0
    """
    rules = load_plan(plan, settings).plan
    return value_plan(load_census(census, rules), rules)


def load_plan(source: Path | str | Mapping[str, object], changes: Mapping[str, object]) -> PlanFile:
    """From a preset's name, TOML, CSV or a sheet. A table may be a file's name, relative to the plan's folder."""
    inputs: list[Path] = []

    def loader(folder: Path) -> Callable[[str], Grid | None]:
        def load(name: str) -> Grid | None:
            file = split_sheet(folder / name)[0]
            if file.suffix.lower() not in _TABLE_FILES:
                return None
            inputs.append(file)
            return read_grid(folder / name)

        return load

    if isinstance(source, Mapping):
        return PlanFile(to_plan(source, loader(Path()), changes), inputs)
    path = split_sheet(source)[0]
    if not path.is_file() and (PLAN_PRESETS.find(str(source)) or not path.suffix):
        return PlanFile(to_plan({"base": str(source)}, loader(Path()), changes), inputs)
    inputs.append(path)
    content = read_toml(source) if is_toml(source) else read_grid(source, holds=_holds_plan)
    with in_file(source):
        settings = content if isinstance(content, dict) else plan_settings(content)
        return PlanFile(to_plan(settings, loader(path.parent), changes), inputs)


def load_census(source: Path | str, plan: Plan) -> Census:
    """From xlsx, xls or CSV. The name `sample` gives a synthetic census."""
    if is_sample(source):
        return synthetic_census()

    def holds_census(grid: Grid) -> bool:
        table = find_census(grid[:100], dict(plan.columns))
        # Ages alone also head tables of rates, and results by member.
        return table is not None and ("birth_date" in table or "pension" in table or "hire_date" in table)

    grid = read_grid(source, holds=holds_census)
    with in_file(source):
        return read_census(grid, plan)


def is_sample(source: Path | str) -> bool:
    return PLAN_PRESETS.find(str(source)) == "sample" and not Path(source).is_file()


def _holds_plan(grid: Grid) -> bool:
    """Of several sheets, the plan is the one with a row that begins with `benefit` or `base` and has a word."""
    rows = ([cell for cell in row if not is_blank(cell)] for row in grid[:1000])
    return any(
        isinstance(row[1], str) and (BASE_KEY.find(row[0]) or fold(str(row[0])) in _BENEFIT_KEYS)
        for row in rows
        if len(row) > 1
    )
