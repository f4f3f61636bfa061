"""The national model beside the results of the 2024 and 2004 valuations."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal

from nenkin.language import Text
from nenkin.national.model.projection import Projection, project
from nenkin_workbooks.validation import Figure

SUBJECT = "The public pension: the national projection"
SOURCES = {"2024": "MHLW, 令和6(2024)年財政検証", "2004": "MHLW, 平成16年財政再計算"}
Status = Literal["fitted", "checked"]


@dataclass(frozen=True)
class Case:
    """A scenario with its published final replacement rate and end years, and the errors allowed in them."""

    name: Text
    settings: Mapping[str, object]
    replacement_rate: float
    basic_end: int
    proportional_end: int
    points: float
    """The error allowed in the replacement rate, in percentage points."""
    years: int
    """The error allowed in each end year."""
    status: Status = "checked"
    amounts: Mapping[int, tuple[float, float, float]] = field(default_factory=dict)
    """By year, the income, outgo and closing reserve of 厚生年金 in trillion yen."""
    amount_tolerance: float = 0.015


PAST30 = Case(
    Text("Past 30 years", "過去30年投影"),
    {"base": "2024-past30"},
    replacement_rate=0.503915,
    basic_end=2057,
    proportional_end=2026,
    points=0.1,
    years=1,
    status="fitted",
    amounts={
        2025: (65.91, 54.12, 302.54),
        2030: (67.39, 57.40, 353.53),
        2040: (72.44, 66.04, 438.21),
        2050: (74.62, 71.02, 483.64),
        2060: (77.11, 74.14, 517.48),
        2070: (79.11, 78.82, 533.10),
        2080: (79.48, 83.39, 514.74),
        2100: (77.92, 87.72, 372.21),
        2120: (70.55, 91.00, 70.55),
    },
)
HIGH_GROWTH = Case(
    Text("High growth", "高成長実現"),
    {"base": "2024-high-growth"},
    replacement_rate=0.569122,
    basic_end=2039,
    proportional_end=2024,
    points=0.3,
    years=1,
    amounts={2030: (83.05, 60.87, 405.67), 2050: (180.94, 121.12, 1235.08), 2070: (376.97, 244.71, 3114.19)},
    amount_tolerance=0.03,
)
CASES = (
    HIGH_GROWTH,
    Case(
        Text("Transition to growth", "成長型経済移行・継続"),
        {"base": "2024-growth"},
        replacement_rate=0.576207,
        basic_end=2037,
        proportional_end=2024,
        points=0.3,
        years=1,
    ),
    PAST30,
    Case(
        Text("Past 30 years, low fertility", "過去30年投影・出生低位"),
        {"base": "2024-past30", "fertility": "low"},
        replacement_rate=0.467888,
        basic_end=2065,
        proportional_end=2031,
        points=0.5,
        years=2,
    ),
    Case(
        Text("2004 baseline", "平成16年・基準ケース"),
        {"base": "2004-baseline"},
        replacement_rate=0.502,
        basic_end=2023,
        proportional_end=2023,
        points=1.0,
        years=2,
    ),
    Case(
        Text("2004 weak economy, stopped at 50%", "平成16年・経済悪化（50%で調整終了）"),
        {"base": "2004-weak", "replacement_floor": 0.5},
        replacement_rate=0.5,
        basic_end=2024,
        proportional_end=2024,
        points=0.1,
        years=1,
        status="fitted",
        amounts={2010: (37.3, 37.5, 155.5), 2030: (54.4, 47.9, 241.7), 2060: (67.7, 73.4, 211.0)},
    ),
)
ZERO_GROWTH_RUNS_OUT, ZERO_GROWTH_RATE = 2059, 0.501
"""The year in which the National Pension reserve runs out without growth, and the replacement rate by then."""


def figures() -> Iterator[Figure]:
    for case in CASES:
        yield from _case(case, project(case.settings))
    yield from _without_balance()
    yield from _details(project("2024-past30"))


def _case(case: Case, ours: Projection) -> Iterator[Figure]:
    source, name = SOURCES[ours.scenario.valuation], case.name.en
    published, rate = 100 * case.replacement_rate, 100 * float(ours.replacement_rate())
    yield Figure(source, f"{name}: final replacement rate (%)", published, rate, case.points, case.status)
    for tier, year in {"basic": case.basic_end, "proportional": case.proportional_end}.items():
        yield Figure(source, f"{name}: {tier} slide ends", year, ours.end_year(tier), case.years, case.status)
    finances = ours.solution.finances["employees"]
    for year, amounts in case.amounts.items():
        for item, amount in zip(("income", "outgo", "reserve"), amounts, strict=True):
            value = getattr(finances, item)[year - ours.years[0]]
            what = f"{name}: 厚生年金 {item} in FY{year} (trillion yen)"
            yield Figure(source, what, amount, float(value), amount * case.amount_tolerance, case.status)


def _without_balance() -> Iterator[Figure]:
    source, zero = SOURCES["2024"], project("2024-zero-growth")
    runs_out, rate = zero.exhaustion_year("national") or 0, float(zero.replacement_rate(ZERO_GROWTH_RUNS_OUT))
    yield Figure(source, "Zero growth: the 国民年金 reserve runs out", ZERO_GROWTH_RUNS_OUT, runs_out, 2)
    yield Figure(source, "Zero growth: replacement rate by then (%)", 100 * ZERO_GROWTH_RATE, 100 * rate, 0.5)
    stopped = project("2004-weak", replacement_floor=0.5)
    frozen = project("2004-baseline", slide_end_year=2004, premium_rate=0.1358)
    for name, ours, year in (("weak economy, stopped at 50%", stopped, 2085), ("no slide, rate frozen", frozen, 2024)):
        what = f"2004 {name}: the 厚生年金 reserve runs out"
        yield Figure(SOURCES["2004"], what, year, ours.exhaustion_year("employees") or 0, 1, "fitted")


def _details(ours: Projection) -> Iterator[Figure]:
    """Figures of the fitted case that the fit does not aim at."""
    model, basic, national = ours.replacement, ours.basic, ours.national
    row = 2050 - ours.years[0]
    past_benefits = sum(part.benefits[row] + part.levy[row] for part in ours.past_service().values())
    details = (
        ("model pension in FY2057 (yen a month)", 282_908, model["pension"][2057], 0.002),
        ("the same in FY2024 prices", 210_741, model["real_pension"][2057], 0.002),
        ("persons sharing the levy in FY2060", 36_750_000, basic["heads"][2060], 0.01),
        ("levy a head in FY2060 (yen a month)", 67_758, basic["levy_a_head"][2060], 0.01),
        ("国民年金 reserve ratio in FY2060", 3.3, national["reserve_ratio"][2060], 0.03),
        ("benefits for past service in FY2050 (trillion yen)", 47.6, past_benefits, 0.03),
    )
    for what, published, value, tolerance in details:
        yield Figure(SOURCES["2024"], f"Past 30 years: {what}", published, float(value), published * tolerance)
