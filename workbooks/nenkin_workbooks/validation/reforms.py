"""Yamamoto and Noguchi's experiment (their Figures 5 to 10), run again. Nothing was tuned to its findings."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from nenkin.checks import Floats
from nenkin.language import Text
from nenkin.national.model.projection import Projection, project
from nenkin.national.model.reform_table import quantities
from nenkin_workbooks.validation import Figure
from nenkin_workbooks.validation.household import PAPER

SUBJECT = "A later pension age: Yamamoto and Noguchi's experiment"

CASES: Mapping[str, tuple[Text, Mapping[str, object]]] = {
    "2002": (Text("2002 projection", "推計2002"), {}),
    "2006": (Text("2006 projection", "推計2006"), {"population_projection": "2006"}),
    "2006-67": (Text("2006, age 67", "推計2006-67"), {"population_projection": "2006", "pension_age": 67}),
    "2006-70": (Text("2006, age 70", "推計2006-70"), {"population_projection": "2006", "pension_age": 70}),
}
NEVER = 2100
"""Stands for a reserve that lasts to the horizon."""
_YEARS, _PRICES = np.arange(2009, 2101), 1.01
_YIELD_OF_FIGURE_9, _LAST_YIELD_OF_FIGURE_10 = 1.031, 1.0134


def experiment(case: str, *, falling_yield: bool = False, **changes: object) -> Projection:
    """The 2004 valuation with its slide stopped in 2023, at Figure 9's yield or at one that falls to Figure 10's.

    The paper gives only the end of that path, 1.34% from 2050, so a straight line leads to it.
    """
    last = _LAST_YIELD_OF_FIGURE_10 if falling_yield else _YIELD_OF_FIGURE_9
    yields = {"year": _YEARS, "real_yield": np.interp(_YEARS, [2009, 2050], [_YIELD_OF_FIGURE_9, last]) / _PRICES - 1}
    return project("2004-baseline", slide_end_year=2023, economy_table=yields, **CASES[case][1], **changes)


@dataclass(frozen=True)
class Finding:
    """`tolerance` is how loosely the paper words it: "around 2050", "about 80%"."""

    what: Text
    published: float
    tolerance: float
    ours: Callable[[], float]
    why: Text | None = None
    """The reason, where ours differs."""


def runs_out(case: str, *, falling_yield: bool = False, **changes: object) -> int:
    return experiment(case, falling_yield=falling_yield, **changes).exhaustion_year("employees") or NEVER


def _from_2050(case: str, quantity: str) -> Floats:
    projection = experiment(case)
    return quantities(projection)[quantity][projection.years >= 2050]


def _deepest_cut() -> float:
    before, after = (quantities(experiment(case))["benefits"][1:] for case in ("2006", "2006-70"))
    return float(np.max(1 - after / before))


_LATER = Text(
    "The date is sensitive: premiums 2 to 6% lower would give the paper's. Its members come from health-insurance "
    "data of 1994-2004, which is not available; ours assume the ministry's rising participation.",
    "枯渇時期は収支のわずかな差で動き、保険料収入が2～6%少なければ論文と一致します。論文の被保険者数は1994～2004年の"
    "健康保険のデータ（入手不可）によるもので、本試算は厚生労働省と同じく労働参加の進展を見込んでいます。",
)
FINDINGS = (
    Finding(
        Text("Reserve runs out, 2006 projection", "積立金の枯渇（推計2006）"), 2050, 5, lambda: runs_out("2006"), _LATER
    ),
    Finding(Text("Reserve runs out, age 67", "積立金の枯渇（67歳）"), 2065, 5, lambda: runs_out("2006-67"), _LATER),
    Finding(
        Text("Reserve runs out, age 70 (2100: never)", "積立金の枯渇（70歳。2100は枯渇なし）"),
        NEVER,
        0,
        lambda: runs_out("2006-70"),
    ),
    Finding(
        Text("Years gained by age 67", "67歳への引上げによる枯渇の延期（年）"),
        15,
        5,
        lambda: runs_out("2006-67") - runs_out("2006"),
    ),
    Finding(
        Text("Reserve runs out, age 67, falling yield", "積立金の枯渇（67歳、低利回り）"),
        2070,
        5,
        lambda: runs_out("2006-67", falling_yield=True),
        Text(
            "The paper's yields before 2050 are not printed. Its reserve lasts longer on them than at 3.1%, so they "
            "must have been high for decades; ours only fall.",
            "2050年より前の利回りは論文に記載がありません。論文では3.1%の場合より枯渇が遅いため、当初の利回りは"
            "高かったとみられます。本試算では一貫して低下するものとしました。",
        ),
    ),
    Finding(
        Text("Deepest cut in benefits by age 70, %", "70歳への引上げによる給付の最大削減率（%）"),
        22.5,
        2.5,
        lambda: 100 * _deepest_cut(),
    ),
    Finding(
        Text("Levy over premiums from 2050, %", "拠出金の対保険料比（2050年度以降の平均、%）"),
        80,
        5,
        lambda: 100 * float(_from_2050("2006", "levy_ratio").mean()),
    ),
    Finding(
        Text("The same with age 70, %", "同（70歳、%）"),
        60,
        5,
        lambda: 100 * float(_from_2050("2006-70", "levy_ratio").mean()),
        Text(
            "The paper lets the employees' share of the levy fall, to the cost of the National Pension. Here it is "
            "shared by heads aged 20-59, as in law, so only the basic pension itself shrinks.",
            "論文では厚生年金の拠出金按分率が下がり、国民年金にしわ寄せが生じています。本試算では法律どおり20～59歳の"
            "人数で按分するため、減るのは基礎年金の給付費だけです。",
        ),
    ),
)


def figures() -> list[Figure]:
    return [
        Figure(
            PAPER,
            each.what.en,
            each.published,
            each.ours(),
            each.tolerance,
            "differs" if each.why else "checked",
            each.why.en if each.why else "",
        )
        for each in FINDINGS
    ]
