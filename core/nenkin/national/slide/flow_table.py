"""A scheme's flows before the slide, typed as one table: the form of the 2004 paper, with one account."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError
from nenkin.grids.by_year import PENSIONER_AGE_HEADERS, YEAR_HEADERS, Yearly
from nenkin.grids.cells import Grid
from nenkin.grids.headed import (
    HEADER_SEARCH_ROWS,
    Headed,
    Headers,
    find_headed,
    read_headed,
    with_unit,
    without_brackets,
)
from nenkin.grids.record import Entry, Record, doubt, not_used, used
from nenkin.grids.units import in_trillions, unit_size
from nenkin.grids.unread import account_for_unread, numbers_must_be_read
from nenkin.grids.values import tidy
from nenkin.language import Text
from nenkin.national.slide.flows import Account, Payments, SlideFlows
from nenkin.national.slide.indexation import INDEXED_AGES, LAST_WAGE_AGE, TIERS
from nenkin.national.slide.indicators import LAGS, Indicators
from nenkin.national.slide.rules import RULES_2004
from nenkin.national.slide.solution import Solution
from nenkin.words import fold

if TYPE_CHECKING:
    from nenkin.national.slide.slide_settings import SlideSettings

INDICATOR_HEADERS: Headers = {
    "year": YEAR_HEADERS,
    "real_wage": ("実質賃金上昇率", "実質賃金", "実質可処分所得上昇率", "real wage growth"),
    "cpi": ("物価上昇率", "物価", "inflation", "price inflation"),
    "slide": ("スライド調整率", "調整率", "slide rate"),
}
HEADERS: Headers = {
    **INDICATOR_HEADERS,
    "age": PENSIONER_AGE_HEADERS,
    "interest": ("運用利回り", "名目運用利回り", "利回り", "yield"),
    "reserve": ("年度末積立金", "積立金", "year-end reserve", "opening reserve"),
    "payroll": ("報酬総額", "総報酬額", "総報酬"),
    "premium_rate": ("保険料率",),
    "premiums": ("保険料収入", "保険料", "contributions"),
    "benefits": ("独自給付", "給付費", "年金給付費", "kyu", "own benefits"),
    "subsidy": ("国庫負担", "経過的国庫負担", "kokko", "state subsidy", "transitional subsidy"),
    "levy": ("基礎年金拠出金", "拠出金", "kyos", "basic-pension levy"),
    "levy_subsidy": ("拠出金国庫負担", "基礎年金国庫負担", "kyoskokko"),
    "subsidy_share": ("国庫負担割合",),
    "other_income": ("その他収入",),
    "other_outgo": ("その他支出", "事務費"),
    "replacement_rate": ("所得代替率",),
}
REQUIRED = ("year", "real_wage", "cpi", "slide", "interest", "reserve")
BY_AGE = ("benefits", "subsidy", "levy", "levy_subsidy")
"""These may be split by age: into rows, with a column `age`, or into columns such as `benefits_70`."""

_FLOWS = Text("flows", "収支")
_NOT_AMOUNTS = {*INDICATOR_HEADERS, "age", "interest", "premium_rate", "subsidy_share", "replacement_rate"}
# A rate that rises in mid-year, and rounded figures, leave a gap of a few per cent.
_PREMIUMS_WITHIN = 0.05
_ERA_HEADERS, _WESTERN_HEADERS = {"年度", "年度(和暦)"}, {"西暦", "年度(西暦)", "year"}
_UNIT_OF_TITLE = re.compile(r"(?:単位|units?) ?: ?([十百千万億兆]*円|(?:[a-z]+ )?yen)", re.IGNORECASE)
_OWN_TABLE = re.compile(r"^[a-z]+table$|の表$")
_WITH_AGE = re.compile(r"(?P<name>\D+?)(?:age)?[(\[]?(?P<age>\d{1,3})(?!\d)(?:[歳才~〜+)\]]|以[上下])*(?:[(\[]\D*)?")
_share = partial(checks.between, low=0, high=1)


def read_indicators(grid: Grid) -> Indicators:
    """A range headed year, real_wage, cpi and slide. A table of flows serves too."""
    headers = {**INDICATOR_HEADERS, "age": PENSIONER_AGE_HEADERS}
    return _indicators(Yearly(read_headed(_with_one_year_column(grid), headers, INDICATOR_HEADERS)))


def holds_indicators(grid: Grid) -> bool:
    """Whether a range is meant as yearly rates and not as a scenario, whose own economy table has no slide."""
    has_year = find_headed(_with_one_year_column(grid), {"year": YEAR_HEADERS}, ("year",)) is not None
    lacks_header = isinstance(grid[0][0], float)
    return (has_year or lacks_header) and not any(
        isinstance(cell, str) and _OWN_TABLE.search(fold(cell)) for row in grid for cell in row
    )


def holds_flows(grid: Grid) -> bool:
    return find_headed(_with_one_year_column(grid), HEADERS, REQUIRED) is not None


def solve_flow_table(grid: Grid, settings: "SlideSettings") -> Solution:
    """The slide starts in the year after the one that has the reserve, and balances at the table's last year."""
    headed, record = _headed(grid, settings)
    table = Yearly(headed)
    opening_year, reserve = _opening(table)
    years = np.arange(opening_year, table.years[-1] + 1)
    account = _account(table, years, reserve, settings)
    indicators = _indicators(table)
    indexation = indicators.indexation(opening_year, int(years[-1]), todays_law=settings.law == "2024")
    flows = SlideFlows(
        dict.fromkeys(TIERS, indexation),
        {"employees": account},
        _replacement_rates(table, years),
        indicators.wage_growth(years),
    )
    solution = settings.solve(flows, replace(RULES_2004, base_year=opening_year, horizon=int(years[-1])), record)
    if "age" not in table.table and any(key in table.table for key in BY_AGE):
        _refuse_if_age_matters(solution)
    return solution


def _headed(grid: Grid, settings: "SlideSettings") -> tuple[Headed, Record]:
    grid, headers, unused = (
        _with_one_year_column(grid),
        {**HEADERS, **_headers_with_ages(grid)},
        settings.unused_columns,
    )
    table = find_headed(grid, headers, REQUIRED, unused) or find_headed(grid, headers, ("year", "interest"), unused)
    table = table or read_headed(grid, headers, INDICATOR_HEADERS, unused)
    judge = numbers_must_be_read(HEADERS, Text("the flows", "入力項目"), has_settings=True)
    unread = settings.accept(Record.of(account_for_unread(table, judge, unused), _FLOWS))
    for key in (*REQUIRED, "benefits"):
        if key not in table and not _age_columns(table, key):
            raise InputError(f"there is no column {key}.", f"列 {key}（{HEADERS[key][0]}）がありません。")
    table = _with_unit_of_title(read_headed(grid, headers, REQUIRED, unused))
    return table, settings.accept(Record.of(_read_as(table), _FLOWS) + unread)


def _read_as(table: Headed) -> Iterator[Entry]:
    """An entry for each column that has a key."""
    for key in table.positions:
        title, meaning = table.title(key), Text(key, HEADERS[key][0] if key in HEADERS else key)
        if key == "payroll" and "premiums" in table:
            yield _beside_premiums(table)
        elif key in _NOT_AMOUNTS:
            yield used(
                without_brackets(title),
                Text("Read as {meaning}.", "{meaning}として読み込みました。").format(meaning=meaning),
            )
        else:
            text = Text("Read as {meaning}, in units of {yen} yen.", "{meaning}（{yen}円単位）として読み込みました。")
            yield used(title, text.format(meaning=meaning, yen=f"{in_trillions(title) * 1e12:,.0f}"))


def _beside_premiums(table: Headed) -> Entry:
    """Premiums are read as given, so payroll serves only as a check on them."""
    title = table.title("payroll")
    if "premium_rate" in table:
        payroll, premiums = (table.numbers(k, np.nan) * in_trillions(table.title(k)) for k in ("payroll", "premiums"))
        differs = np.abs(payroll * table.numbers("premium_rate", np.nan) - premiums) > _PREMIUMS_WITHIN * premiums
        if differs.any():
            row = table.row_numbers[int(differs.argmax())]
            text = Text(
                f"In row {row}, payroll times the premium rate is not the premiums. The premiums were used.",
                f"{row}行目で、報酬総額×保険料率が保険料収入と一致しません。保険料収入の列を使用しています。",
            )
            return doubt(title, text)
    return not_used(title, Text("The premiums are given.", "保険料収入の列を使用しています。"))


def _with_one_year_column(grid: Grid) -> Grid:
    """Beside the Western year, a column of era years is only a label."""
    top = tuple(
        tuple("#" if fold(str(cell)) in _ERA_HEADERS else cell for cell in row)
        if any(fold(str(cell)) in _WESTERN_HEADERS for cell in row)
        else row
        for row in grid[:HEADER_SEARCH_ROWS]
    )
    return top + grid[HEADER_SEARCH_ROWS:]


def _with_unit_of_title(table: Headed) -> Headed:
    """（単位：億円） above the header serves each column that names no unit of its own."""
    above = " ".join([*table.titles, *(tidy(str(cell)) for cell in table.header)])
    if not (unit := _UNIT_OF_TITLE.search(above)):
        return table
    header = (title if unit_size(str(title), unnamed=0) else with_unit(title, unit[1]) for title in table.header)
    return replace(table, header=tuple(header))


def _headers_with_ages(grid: Grid) -> Headers:
    names = {fold(spelling): key for key in BY_AGE for spelling in (key, *HEADERS[key])}
    headers: dict[str, list[str]] = {}
    for cell in (cell for row in grid[:HEADER_SEARCH_ROWS] for cell in row if isinstance(cell, str) and len(cell) < 80):
        match = _WITH_AGE.fullmatch(fold(cell))
        if match and match["name"] in names and int(match["age"]) <= INDEXED_AGES[-1]:
            headers.setdefault(f"{names[match['name']]}_{int(match['age'])}", []).append(cell)
    return headers


def _age_columns(table: Headed, key: str) -> dict[int, str]:
    columns = {age: f"{key}_{age}" for age in range(INDEXED_AGES[-1] + 1) if f"{key}_{age}" in table}
    if columns and (key in table or "age" in table):
        raise InputError(
            f"{key} has a column for each age, so the table must not also have a column {key} or age.",
            f"{key} には年齢ごとの列があるため、列 {key} や列 age を併用することはできません。",
        )
    return columns


def _indicators(table: Yearly) -> Indicators:
    rates = (table.by_year(key, table.years, _slide_rate if key == "slide" else checks.rate) for key in LAGS)
    return Indicators(table.years, *rates)


def _slide_rate(name: str, rates: Floats) -> None:
    """Slide rates are a few tenths of a per cent, so 0.3 is a slip, though it would pass as a rate."""
    allowed = Text("a decimal within ±0.1 (write 0.9% as 0.009)", "絶対値が0.1未満の小数（0.9%なら 0.009）")
    checks.require(name, rates, np.abs(rates) < 0.1, allowed)


def _opening(table: Yearly) -> tuple[int, float]:
    reserves = table.by_year("reserve", table.years)
    (given,) = np.nonzero(~np.isnan(reserves))
    if len(given) != 1 or given[0] == len(reserves) - 1:
        raise InputError(
            "give the reserve in one year only: at the end of the year before the flows start.",
            "積立金は、推計を始める前年度の年度末の値だけを入力してください。",
        )
    return int(table.years[given[0]]), float(reserves[given[0]]) * in_trillions(table.table.title("reserve"))


def _account(table: Yearly, years: NDArray[np.int64], reserve: float, settings: "SlideSettings") -> Account:
    columns = table.table

    def amounts(key: str) -> Floats:
        if key not in columns:
            return np.zeros(len(years))
        return table.complete(key, years, checks.not_negative) * in_trillions(columns.title(key))

    def payments(key: str, tier: str) -> Payments:
        if wide := _age_columns(columns, key):
            return Payments.during_year(np.column_stack([*map(amounts, wide.values())]), list(wide), tier)
        if key not in columns or "age" not in columns:
            return Payments.during_year(amounts(key)[:, np.newaxis], [LAST_WAGE_AGE], tier)
        by_age = np.nan_to_num(table.by_age(key, years, checks.not_negative)) * in_trillions(columns.title(key))
        return Payments.during_year(by_age, table.ages, tier)

    if "premiums" not in columns and not ("payroll" in columns and "premium_rate" in columns):
        raise InputError(
            "there is no column premiums, nor payroll and premium_rate.",
            "列 premiums（保険料収入）、または payroll（報酬総額）と premium_rate（保険料率）が必要です。",
        )
    has_levy_subsidy = "levy_subsidy" in columns or _age_columns(columns, "levy_subsidy")
    if has_levy_subsidy and ("subsidy_share" in columns or settings.subsidy_share is not None):
        raise InputError(
            "the subsidy on the levy is given twice, as levy_subsidy and as subsidy_share.",
            "拠出金の国庫負担が、levy_subsidy（金額）と subsidy_share（割合）の両方で指定されています。",
        )
    rate = table.complete("premium_rate", years, _share) if "premium_rate" in columns else np.nan
    return Account(
        reserve=reserve,
        interest=table.complete("interest", years, checks.rate),
        premiums=amounts("premiums") if "premiums" in columns else amounts("payroll") * rate,
        benefits=payments("benefits", "proportional"),
        levy=payments("levy", "basic"),
        subsidy_share=table.complete("subsidy_share", years, _share) if "subsidy_share" in columns else 0.0,
        other_subsidy=payments("subsidy", "proportional") + payments("levy_subsidy", "basic"),
        other_income=amounts("other_income"),
        other_outgo=amounts("other_outgo"),
        premium_rate=rate,
    )


def _replacement_rates(table: Yearly, years: NDArray[np.int64]) -> dict[str, Floats]:
    """The rate before any slide. Each figure holds until the next."""
    if "replacement_rate" not in table.table:
        return {}
    rates = table.by_year("replacement_rate", table.years, partial(checks.between, low=0, high=2))
    given = ~np.isnan(rates)
    latest = (np.searchsorted(table.years[given], years, side="right") - 1).clip(min=0)
    return {"proportional": rates[given][latest]} if given.any() else {}


def _refuse_if_age_matters(solution: Solution) -> None:
    ratios = solution.ratios["basic"]
    if (differs := np.ptp(ratios, axis=1) > 1e-12).any():
        year = solution.years[differs][0]
        raise InputError(
            f"from FY{year} the nominal floor makes the slide differ by age, so the payments need ages. "
            "Split them by age, or add a column age with a typical age of pensioners.",
            f"{year}年度以降は名目下限により調整が年齢で異なるため、給付費・拠出金・国庫負担に年齢が必要です。"
            "年齢別に分けるか、列 age（年齢）に受給者の代表的な年齢を入力してください。",
        )
