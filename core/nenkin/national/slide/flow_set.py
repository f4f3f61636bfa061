"""The flows of both accounts as six tables in yen: what the balancing stages of the ministry's 2024 program take in."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError, located
from nenkin.grids.by_year import FIRST_YEAR, LAST_YEAR, PENSIONER_AGE_HEADERS, YEAR_HEADERS, Yearly
from nenkin.grids.cells import Grid
from nenkin.grids.headed import read_headed
from nenkin.grids.key_values import read_settings
from nenkin.grids.record import Entry, Record, doubt, not_used, used
from nenkin.grids.unread import UnreadColumn, account_for_unread
from nenkin.grids.values import to_number
from nenkin.language import Text
from nenkin.national.slide.flows import Account, Payments, SlideFlows
from nenkin.national.slide.indexation import INDEXED_AGES, LAST_WAGE_AGE, Indexation
from nenkin.national.slide.rules import Rules
from nenkin.national.slide.solution import Solution

if TYPE_CHECKING:
    from nenkin.national.slide.slide_settings import SlideSettings

PARAMETERS = "in_parameters"
FLOW_COLUMNS = {
    "in_economy": ("nominal_wage", "yield_epi", "yield_np", "slide_rate"),
    "in_indexation": ("age", "index_basic", "index_prop"),
    "in_basic_benefits": ("age", "shared_main", "shared_addon", "special_main", "special_addon"),
    "in_epi_benefits": ("age", "prop", "flat", "addon", "subsidy_prop", "subsidy_flat"),
    "in_annual": (
        *("heads_np", "heads_epi", "epi_payroll", "epi_premiums", "epi_other_income", "epi_admin"),
        *("np_premiums", "np_other_income", "np_admin", "np_fixed_benefits", "np_fixed_subsidy"),
        *("np_widow_funded", "np_widow_subsidised"),
    ),
}
FLOW_TABLES = (PARAMETERS, *FLOW_COLUMNS)

# The ministry's program gives these too. They follow from the columns that are read, or only label them.
_FOR_REFERENCE = {
    *("cpi", "real_wage", "model_year"),
    *("basic_contribution_main", "basic_contribution_addon", "basic_subsidy_main", "basic_subsidy_addon"),
}
_TRILLION = 1e12
_SUFFIXES = {"basic": "basic", "proportional": "prop"}


def solve_flow_set(grids: Mapping[str, Grid], settings: "SlideSettings") -> Solution:
    """Solve today's law on `grids`, which has each of TABLES."""
    with located(Text.same(PARAMETERS)):
        parameters = _Parameters(grids[PARAMETERS])
        rules, opening_year = parameters.rules(), parameters.year("opening_year")
        reserves = {name: parameters[f"reserve_{name}"] / _TRILLION for name in ("np", "epi")}
        subsidy_share = float(checks.between("subsidy_share", parameters["subsidy_share"], 0, 1))
        replacement_rates = parameters.replacement_rates()
    tables = _Tables(grids, opening_year, settings.horizon or rules.horizon, settings.unused_columns)
    accounts = _accounts(tables, reserves, subsidy_share)
    flows = SlideFlows(tables.indexation, accounts, replacement_rates, tables.rates("nominal_wage"))
    return settings.solve(flows, rules, settings.accept(parameters.record() + tables.record))


class _Parameters:
    def __init__(self, grid: Grid) -> None:
        table = read_headed(grid, {"name": ("key", "項目"), "value": ("値",)}, ("name", "value"))
        self._cells = read_settings(tuple(zip(table.cells("name"), table.cells("value"), strict=True)))
        self._asked: set[str] = set()

    def record(self) -> Record:
        """Of the parameters that have been asked for, and the rest."""
        unknown = Text("The parameter {name} was not read.", "パラメーター {name} は読み込んでいません。")
        entries = (
            used(name, Text("Read as a parameter.", "パラメーターとして読み込みました。"))
            if name in self._asked
            else not_used(name)
            if name in _FOR_REFERENCE
            else doubt(name, unknown.format(name=name))
            for name in self._cells
        )
        return Record.of(entries, Text.same(PARAMETERS))

    def __getitem__(self, name: str) -> float:
        if name not in self._cells:
            raise InputError(f"there is no value for {name}.", f"{name} の値がありません。")
        self._asked.add(name)
        with located(Text.same(name)):
            return to_number(self._cells[name])

    def year(self, name: str) -> int:
        return int(checks.whole(name, self[name], FIRST_YEAR, LAST_YEAR))

    def rules(self) -> Rules:
        opening_year = self.year("opening_year")
        base_year = int(checks.whole("last_actual_year", self["last_actual_year"], opening_year, LAST_YEAR))
        names = {year: f"actual_slide_{year}" for year in range(opening_year + 1, base_year + 1)}
        actual = {year: float(checks.between(name, self[name], 0.5, 1)) for year, name in names.items()}
        return Rules(base_year, self.year("horizon_year"), self["target_reserve_ratio"], actual)

    def replacement_rates(self) -> dict[str, float]:
        net_wage = float(checks.positive("model_net_wage", self["model_net_wage"]))
        return {tier: self[f"model_{suffix}_unadjusted"] / net_wage for tier, suffix in _SUFFIXES.items()}


class _Tables:
    """The yearly tables, from the opening year to the last year that all of them have."""

    def __init__(self, grids: Mapping[str, Grid], opening_year: int, horizon: int, unused: Collection[str]) -> None:
        self._tables, self.record = {}, Record()
        for name, columns in FLOW_COLUMNS.items():
            headers = {"year": YEAR_HEADERS} | {key: PENSIONER_AGE_HEADERS if key == "age" else () for key in columns}
            with located(Text.same(name)):
                table = read_headed(grids[name], headers, headers)
                self._tables[name] = Yearly(table)
            read = used(", ".join(headers), Text("Read; amounts are in yen.", "読み込みました（金額は円単位）。"))
            self.record += Record.of([read, *account_for_unread(table, _numbers_are_doubted, unused)], Text.same(name))
        last_year = min(int(table.years[-1]) for table in self._tables.values())
        self.years = np.arange(opening_year, max(last_year, min(horizon, LAST_YEAR), opening_year + 1) + 1)
        slide = 1 / (1 + np.abs(self.rates("slide_rate")))
        self.indexation = {
            tier: Indexation(self.years, self._revision(f"index_{suffix}"), slide) for tier, suffix in _SUFFIXES.items()
        }

    def rates(self, key: str) -> Floats:
        with self._table_of(key) as table:
            return table.complete(key, self.years, checks.rate)

    def yearly(self, key: str, unit: float = _TRILLION) -> Floats:
        with self._table_of(key) as table:
            return table.complete(key, self.years, checks.not_negative) / unit

    def pensions(self, key: str, tier: str = "basic", *, as_new_award: bool = False) -> Payments:
        """Cash from a column of year-end amounts."""
        if key in FLOW_COLUMNS["in_annual"]:
            with self._table_of(key) as table:  # The opening year's amount is needed too.
                amounts = table.complete(key, np.append(self.years[0] - 1, self.years))[1:, np.newaxis]
            ages = np.array([LAST_WAGE_AGE])
        else:
            amounts, ages = self._by_age(key)
        revision = self.indexation[tier].revision
        return Payments.from_year_end(amounts / _TRILLION, ages, tier, revision, as_new_award=as_new_award)

    def _revision(self, key: str) -> Floats:
        factors, ages = self._by_age(key)
        with self._table_of(key):
            checks.between(key, [factors.min(), factors.max()], 1 - checks.RATE_LIMIT, 1 + checks.RATE_LIMIT)
            checks.between("age", ages[0], 0, LAST_WAGE_AGE)
        return factors[:, np.minimum(INDEXED_AGES, ages[-1]) - ages[0]]

    def _by_age(self, key: str) -> tuple[Floats, NDArray[np.int64]]:
        with self._table_of(key) as table:
            values = table.by_age(key, self.years)
            if np.isnan(values).any():
                row, column = np.argwhere(np.isnan(values))[0]
                year, age = self.years[row], table.ages[column]
                raise InputError(
                    f"{key} has no figure for age {age} in FY{year}.", f"{key} に{year}年度・{age}歳の値がありません。"
                )
            return values, table.ages

    @contextmanager
    def _table_of(self, key: str) -> Iterator[Yearly]:
        name = next(name for name, columns in FLOW_COLUMNS.items() if key in columns)
        with located(Text.same(name)):
            yield self._tables[name]


def _numbers_are_doubted(column: UnreadColumn) -> Entry | None:
    """Every column of these tables is required, so another one is no misspelling, and a note is enough."""
    if column.header in _FOR_REFERENCE or column.is_remarks or column.counts_rows or not column.numbers:
        return None
    return column.doubt(
        Text("holds numbers", "数値が入っています"),
        Text("It has no place in the accounts.", "収支の項目にはありません。"),
    )


def _accounts(tables: _Tables, reserves: Mapping[str, float], subsidy_share: float) -> dict[str, Account]:
    pensions, yearly = tables.pensions, tables.yearly
    shared = pensions("shared_main") + pensions("shared_addon", as_new_award=True)
    special = pensions("special_main") + pensions("special_addon", as_new_award=True)
    met_by_state = special + pensions("np_widow_subsidised")
    national_heads, employee_heads = yearly("heads_np", 1), yearly("heads_epi", 1)
    heads = np.append(1.0, checks.positive("heads_np + heads_epi", (national_heads + employee_heads)[1:]))
    payroll = yearly("epi_payroll")
    employees = Account(
        reserve=reserves["epi"],
        interest=tables.rates("yield_epi"),
        premiums=yearly("epi_premiums"),
        benefits=pensions("prop", "proportional") + pensions("flat") + pensions("addon", as_new_award=True),
        levy=shared * (employee_heads / heads),
        subsidy_share=subsidy_share,
        other_subsidy=pensions("subsidy_prop", "proportional") + pensions("subsidy_flat"),
        other_income=yearly("epi_other_income"),
        other_outgo=yearly("epi_admin"),
    )
    national = Account(
        reserve=reserves["np"],
        interest=tables.rates("yield_np"),
        premiums=yearly("np_premiums"),
        benefits=met_by_state + pensions("np_widow_funded") + Payments(fixed=yearly("np_fixed_benefits")),
        levy=shared * (national_heads / heads),
        subsidy_share=subsidy_share,
        other_subsidy=met_by_state + Payments(fixed=yearly("np_fixed_subsidy")),
        other_income=yearly("np_other_income"),
        other_outgo=yearly("np_admin"),
    )
    premium_rate = employees.premiums / np.where(payroll > 0, payroll, np.nan)
    return {"employees": replace(employees, premium_rate=premium_rate), "national": national}
