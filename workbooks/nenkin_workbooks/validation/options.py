"""The effects of the options under debate, and of the 2025 act, beside the ministry's estimates."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from nenkin.language import Text
from nenkin.national.model.projection import project
from nenkin_workbooks.validation import Figure
from nenkin_workbooks.validation.public_pension import SOURCES, Status

SUBJECT = "The public pension: options and the 2025 act"


@dataclass(frozen=True)
class Option:
    """`effect` is the published change in the final replacement rate, in points, when `change` is made to `case`."""

    name: Text
    case: Mapping[str, object]
    change: Mapping[str, object]
    effect: float
    status: Status = "checked"

    @property
    def tolerance(self) -> float:
        return min(0.5, max(abs(self.effect) / 4, 0.1))

    @property
    def ours(self) -> float:
        return 100 * float(project(self.case, **self.change).replacement_rate() - project(self.case).replacement_rate())


_PAST30, _GROWTH, _HIGH = ({"base": f"2024-{name}"} for name in ("past30", "growth", "high-growth"))
_LOW_FERTILITY = _PAST30 | {"fertility": "low"}
_ALIGNED, _ACT = Text("Aligned slide periods", "調整期間の一致"), Text("The 2025 act", "2025年改正法")
_COVER_860 = Text("Coverage for 8.6 million more", "適用拡大（860万人）")
_LONGER = Text("45 contribution years", "拠出期間45年")

OPTIONS = (
    Option(_ALIGNED, _PAST30, {"aligned_slide": True}, 5.77),
    Option(_ALIGNED, _GROWTH, {"aligned_slide": True}, 3.56),
    Option(_ALIGNED, _HIGH, {"aligned_slide": True}, 4.27),
    Option(_LONGER, _HIGH, {"basic_years": 45}, 7.04, "fitted"),
    Option(_LONGER, _PAST30, {"basic_years": 45}, 7.0),
    Option(Text("Pay cap of 750,000 yen", "報酬上限75万円"), _LOW_FERTILITY, {"pay_cap": 750_000}, 0.24),
    Option(Text("Pay cap of 980,000 yen", "報酬上限98万円"), _LOW_FERTILITY, {"pay_cap": 980_000}, 0.53),
    Option(Text("No earnings test from 65", "在職老齢年金の撤廃"), _PAST30, {"earnings_test": False}, -0.47, "fitted"),
    Option(
        Text("Earnings test from 620,000 yen", "支給停止基準額62万円"),
        *(_PAST30, {"earnings_test_threshold": 620_000}, -0.2, "fitted"),
    ),
    Option(Text("Coverage for 0.9 million more", "適用拡大（90万人）"), _HIGH, {"wider_coverage": 9e5}, 0.91, "fitted"),
    Option(Text("Coverage for 2 million more", "適用拡大（200万人）"), _PAST30, {"wider_coverage": 2e6}, 1.4, "fitted"),
    Option(_COVER_860, _PAST30, {"wider_coverage": 8.6e6}, 5.9, "fitted"),
    Option(_COVER_860, _GROWTH, {"wider_coverage": 8.6e6}, 3.6),
    Option(_ACT, _PAST30, {"act_2025": True}, 1.4, "fitted"),
    Option(_ACT, _GROWTH, {"act_2025": True}, 1.3),
    Option(_ACT, _LOW_FERTILITY, {"act_2025": True}, 1.7),
)


def figures() -> Iterator[Figure]:
    source = SOURCES["2024"]
    for option in OPTIONS:
        case = ", ".join(str(value) if key == "base" else f"{value} {key}" for key, value in option.case.items())
        what = f"{option.name.en} ({case}): change in the replacement rate (points)"
        yield Figure(source, what, option.effect, option.ours, option.tolerance, option.status)
    unfloored = project("2024-zero-growth", economic_path="fluctuating", nominal_floor=False)
    note = "The source does not name the economic path; the steady one gives 3 points less."
    what = "No nominal floor (2024-zero-growth, fluctuating)"
    yield Figure(
        source, f"{what}: replacement rate (%)", 45.3, 100 * float(unfloored.replacement_rate()), 0.5, note=note
    )
    yield Figure(source, f"{what}: the slide ends", 2063, unfloored.end_year(), 2)
    yield Figure(
        source,
        "Aligned slide periods (2024-past30): the slide ends",
        2036,
        project(_PAST30, aligned_slide=True).end_year(),
        1,
    )
