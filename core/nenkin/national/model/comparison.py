"""Many scenarios side by side. A scenario that is refused is reported, and the others still run."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, as_completed
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from nenkin.checks import Floats
from nenkin.errors import InputError, NenkinError, at
from nenkin.language import Text
from nenkin.national.model.projection import project
from nenkin.national.model.scenario import CHOICES, Scenario, as_scenario
from nenkin.national.slide.summary import Result, headline_results
from nenkin.results import Column, ResultTable

if TYPE_CHECKING:
    import pandas

Given: TypeAlias = Scenario | str | Mapping[str, object]

MOST_SCENARIOS = 10_000
_SHOWN = ("replacement_rate", "end_year_", "exhaustion_year")


@dataclass(frozen=True)
class ScenarioRun:
    """A scenario, or why it is refused. `number` is its place in a list or, if `is_row`, its row in a table."""

    number: int
    name: str
    scenario: Scenario | NenkinError
    is_row: bool = False

    @classmethod
    def of(cls, number: int, name: str, make: Callable[[], Scenario], *, is_row: bool = False) -> "ScenarioRun":
        try:
            return cls(number, name, make(), is_row)
        except NenkinError as error:
            return cls(number, name, error, is_row)


@dataclass(frozen=True, eq=False)
class Outcome:
    """One scenario's results, small enough to send between processes and to hold by the thousand."""

    case: ScenarioRun
    refusal: NenkinError | None = None
    results: Sequence[Result] = ()
    warning: Text | None = None
    years: range = range(0)
    paths: Mapping[str, Floats] = field(default_factory=dict)
    """For each of `years`, the `replacement_rate` and the reserve ratios of the `employees` and `national` accounts."""

    def figure(self, key: str) -> float:
        """One of the results, or NaN if there is none."""
        return next((r.value for r in self.results if r.key == key and r.value is not None), math.nan)

    def path(self, key: str, years: Iterable[int]) -> list[float]:
        return [float(self.paths[key][year - self.years.start]) if year in self.years else math.nan for year in years]


@dataclass(frozen=True, eq=False)
class Comparison:
    """An outcome for each scenario, in the order given, as `compare` returns them."""

    outcomes: Sequence[Outcome]

    def __repr__(self) -> str:
        return repr(self.table())

    @property
    def refusals(self) -> list[NenkinError]:
        """Why scenarios were refused, each cause beginning with the scenario's number."""
        return [at(_place(each.case), each.refusal) for each in self.outcomes if each.refusal]

    def table(self) -> ResultTable:
        """A row for each scenario: the settings that any of them changes, the results, and a note."""
        outcomes = self.outcomes
        rates = np.array([each.figure("replacement_rate") for each in outcomes])
        results = next((each.results for each in outcomes if each.results), ())
        figures = [
            Column(result.key, result.label, np.array([each.figure(result.key) for each in outcomes]))
            for prefix in _SHOWN
            for result in results
            if result.key.startswith(prefix)
        ]
        total_rate, other_figures = figures[:1], figures[1:]  # There are none if every scenario was refused.
        difference = Column("difference", Text("Difference from the first", "先頭のシナリオとの差"), rates - rates[0])
        notes = [each.refusal.cause if each.refusal else each.warning or "" for each in outcomes]
        number = Text("Row", "行") if outcomes[0].case.is_row else Text("No.", "番号")
        return ResultTable(
            Column("number", number, np.array([each.case.number for each in outcomes])),
            Column("name", Text("Name", "名称"), [each.case.name for each in outcomes]),
            *_settings([each.case.scenario for each in outcomes]),
            *total_rate,
            difference,
            *other_figures,
            Column("note", Text("Note", "備考"), notes),
        )

    def to_frame(self) -> "pandas.DataFrame":
        return self.table().to_frame().set_index("number")


def compare(scenarios: Iterable[Given] | Mapping[str, Given], executor: Executor | None = None) -> Comparison:
    """Project each scenario: a preset's name, a mapping of settings or a Scenario. A mapping gives them names.

    They run one after another, or on any `concurrent.futures` executor, which is left open.
    """
    return compare_cases(cases_of(scenarios), executor)


def cases_of(scenarios: Iterable[Given] | Mapping[str, Given]) -> Iterator[ScenarioRun]:
    scenarios = [scenarios] if isinstance(scenarios, str | Scenario) else scenarios
    named = scenarios.items() if isinstance(scenarios, Mapping) else (("", given) for given in scenarios)
    for number, (name, given) in enumerate(named, 1):
        yield ScenarioRun.of(number, str(name), partial(as_scenario, given))


def compare_cases(
    cases: Iterable[ScenarioRun], executor: Executor | None = None, on_finish: Callable[[], object] = lambda: None
) -> Comparison:
    """Project each of `cases`, and call `on_finish` after each.

    If the run is interrupted, cases not yet begun are cancelled.
    """
    listed = list(islice(cases, MOST_SCENARIOS + 1))
    check_count(len(listed))
    if executor is None:
        outcomes = []
        for case in listed:
            outcomes.append(_outcome(case))
            on_finish()
        return Comparison(outcomes)
    futures = []
    try:
        for case in listed:
            futures.append(executor.submit(_outcome, case))
        for _ in as_completed(futures):
            on_finish()
        return Comparison([future.result() for future in futures])
    finally:
        for future in futures:
            future.cancel()


def check_count(count: int) -> None:
    if not 1 <= count <= MOST_SCENARIOS:
        raise InputError(
            f"there must be from 1 to {MOST_SCENARIOS:,} scenarios.",
            f"シナリオの数は1以上{MOST_SCENARIOS:,}以下にしてください。",
        )


def _outcome(case: ScenarioRun) -> Outcome:
    if isinstance(case.scenario, NenkinError):
        return Outcome(case, case.scenario)
    try:
        solution = project(case.scenario).solution
    except NenkinError as error:
        return Outcome(case, error)
    years = range(solution.years[1], min(solution.last_year, solution.rules.horizon) + 1)
    paths = {name: finances.reserve_ratio for name, finances in solution.finances.items()}
    paths["replacement_rate"] = solution.replacement_rates()
    kept = {key: path[np.isin(solution.years, years)] for key, path in paths.items()}
    return Outcome(case, results=tuple(headline_results(solution)), warning=solution.warning, years=years, paths=kept)


def _place(case: ScenarioRun) -> Text:
    name = Text(f" ({case.name})", f"（{case.name}）") if case.name else Text("", "")
    number = Text("row {n}", "{n}行目") if case.is_row else Text("scenario {n}", "シナリオ{n}")
    return number.format(n=case.number) + name


def _settings(scenarios: Sequence[Scenario | NenkinError]) -> Iterator[Column]:
    changes = [each.changes if isinstance(each, Scenario) else {} for each in scenarios]
    changed = {"base"}.union(*changes)
    for key in filter(changed.__contains__, Scenario.model_fields):
        values = [own.get(key, getattr(each, key, None)) for each, own in zip(scenarios, changes, strict=True)]
        yield Column(key, Scenario.label(key), [_shown(key, value) for value in values])


def _shown(key: str, value: Any) -> Any:
    if isinstance(value, str) and key in CHOICES:
        return CHOICES[key].label(value)
    return math.nan if value is None else value
