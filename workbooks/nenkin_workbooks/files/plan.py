"""A plan and its census from files."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from nenkin.grids.cells import Grid, is_blank
from nenkin.grids.record import Record
from nenkin.plan.inputs.census import Census
from nenkin.plan.inputs.plan import Plan
from nenkin.plan.inputs.presets import PLAN_PRESETS
from nenkin.plan.inputs.reading.census_headers import find_census
from nenkin.plan.inputs.reading.census_reader import read_census
from nenkin.plan.inputs.reading.plan_reader import read_plan, to_plan
from nenkin.plan.inputs.synthetic import synthetic_census
from nenkin.plan.valuation import Valuation
from nenkin.words import BASE_KEY, fold
from nenkin_workbooks.files.reading import (
    in_file,
    names_a_preset,
    read_grid,
    read_settings_file,
    split_sheet,
    table_loader,
)

_BENEFIT_KEYS = ("benefit", Plan.label("benefit").ja)


@dataclass(frozen=True)
class PlanFile:
    """A plan, the record of how it was read, and every file that was read for it."""

    plan: Plan
    record: Record
    inputs: list[Path]

    def value(self, census: Census) -> Valuation:
        return Valuation(census, self.plan, self.record)


def value_files(census: Path | str, plan: Path | str | Mapping[str, object], /, **settings: object) -> Valuation:
    """Value a member file as `nenkin value` does. `plan` is a file, a preset's name or a mapping; `settings` change it.

    >>> value_files("sample", "sample", interest="1.5%")["members"]
    100.0
    """
    rules = load_plan(plan, settings)
    return rules.value(load_census(census, rules.plan))


def load_plan(source: Path | str | Mapping[str, object], changes: Mapping[str, object]) -> PlanFile:
    """From a preset's name, TOML, CSV or a sheet. A table may be a file's name, relative to the plan's folder."""
    inputs: list[Path] = []
    if isinstance(source, Mapping) or names_a_preset(source, PLAN_PRESETS):
        settings = source if isinstance(source, Mapping) else {"base": str(source)}
        read = to_plan(settings, table_loader(Path(), inputs), changes)
    else:
        inputs.append(path := split_sheet(source)[0])
        content, load = read_settings_file(source, _holds_plan), table_loader(path.parent, inputs)
        with in_file(source):
            read = to_plan(content, load, changes) if isinstance(content, dict) else read_plan(content, load, changes)
    return PlanFile(read.plan, read.record, inputs)


def load_census(source: Path | str, plan: Plan) -> Census:
    """From xlsx, xls or CSV. The name `sample` gives a synthetic census."""
    if is_sample(source):
        return synthetic_census()

    def holds_census(grid: Grid) -> bool:
        found = find_census(grid[:100], plan)
        # Ages alone also head tables of rates, and results by member. A list of what was read has one header a row.
        keys = set(found.table.positions if found else ())
        return len(keys) > 1 and not keys.isdisjoint(("birth_date", "pension", "hire_date"))

    grid = read_grid(source, holds=holds_census)
    with in_file(source):
        return read_census(grid, plan)


def is_sample(source: Path | str) -> bool:
    return names_a_preset(source, PLAN_PRESETS) and PLAN_PRESETS.find(str(source)) == "sample"


def _holds_plan(grid: Grid) -> bool:
    """Of several sheets, the plan is the one with a row that begins with `benefit` or `base` and has a word."""
    rows = ([cell for cell in row if not is_blank(cell)] for row in grid[:1000])
    return any(
        isinstance(row[1], str) and (BASE_KEY.find(row[0]) or fold(str(row[0])) in _BENEFIT_KEYS)
        for row in rows
        if len(row) > 1
    )
