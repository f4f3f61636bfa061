"""The dynamic model of section 10: the fund under yearly rises in pay and pensions that no premium has paid for.

Equation (36) is taken a year at a time. At each year's end pay rises by β₁ and pensions by β₂, which adds
ΔU = β₁·V + β₂·a to the liability. Each addition is treated on its own from then on, like the opening liability.
"""

import numpy as np
from numpy.typing import NDArray

from nenkin.checks import Floats, Numbers
from nenkin.errors import InputError, NoAnswerError
from nenkin.financing.amortisation import Amortisation
from nenkin.financing.reserves import payroll_ratios
from nenkin.financing.scheme import Scheme
from nenkin.language import Text
from nenkin.results import Column, ResultTable

# A fund that should be exactly 0 is a difference of large sums.
_ROUNDING = 1e-10


def scheme_outlook(scheme: Scheme) -> ResultTable:
    """M(T), V(T), a(T) and U(T) at the start of each year, the year's flows, the ratios to payroll and maturity."""
    settings = scheme.settings
    if settings.timing == "continuous":
        raise InputError(
            "timing is continuous; the dynamic model takes advance or arrears.",
            "動態モデルの timing（支払時期）には、期初または期末を指定してください。",
        )
    years = np.arange(settings.years + 1)
    scale = ((1 + settings.growth) * (1 + settings.salary_growth)) ** years
    levels = _pension_levels(scheme, years)
    payroll = settings.payroll * scale
    members, pensioners = scheme.members_reserve * scale, levels @ scheme.reserves_by_age

    added = members * settings.salary_growth / (1 + settings.salary_growth)
    added += pensioners * settings.pension_growth / (1 + settings.pension_growth)
    added[0] = scheme.liability
    treatment = _treatment(scheme)
    liability = _all_additions(added, treatment.balance(1, settings.interest, years))
    payments = _all_additions(added, treatment.payment(1, settings.interest, years + 1))
    fund = members + pensioners - liability
    fund[np.abs(fund) <= _ROUNDING * np.abs(liability)] = 0
    return ResultTable(
        Column("year", Text("Year T", "経過年数 T"), years),
        Column("fund", Text("Fund M", "積立金 M"), fund),
        Column("members_reserve", Text("Members' reserve V", "拠出者の責任準備金 V"), members),
        Column("pensioners_reserve", Text("Pensioners' reserve a", "年金者の責任準備金 a"), pensioners),
        Column("liability", Text("Liability U", "過去勤務債務 U"), liability),
        Column("payment", Text("Payment Q", "整理資源 Q"), payments),
        Column("premiums", Text("Premiums P", "保険料 P"), scheme.premium("entry_age") * payroll),
        Column(
            "benefits",
            Text("Benefits B", "給付額 B"),
            scheme.leavers_benefits * scale + levels @ scheme.pensions_by_age,
        ),
        Column("payroll", Text("Payroll G", "報酬総額 G"), payroll),
        *payroll_ratios(members, pensioners, fund, payroll).columns,
        Column(
            "maturity_ratio", Text("Maturity ratio", "成熟係数"), _in_payment(scheme, years) @ scheme.maturity_by_age
        ),
    )


def scheme_exhaustion_year(scheme: Scheme) -> int:
    """The first year T after the start in which M(T) ≤ 0, so that condition (38) fails."""
    empty = np.flatnonzero(scheme_outlook(scheme)["fund"][1:] <= 0)
    if not empty.size:
        years = scheme.settings.years
        raise NoAnswerError(
            f"The fund stays above 0 for all {years} years.", f"積立金は{years}年間を通じて正の値を保ちます。"
        )
    return int(empty[0]) + 1


def _all_additions(added: Floats, for_one: Numbers) -> Floats:
    """Each year's total over the additions made so far, given what 1 added gives in each year after it."""
    return np.asarray(np.convolve(added, np.asarray(for_one))[: len(added)])


def _in_payment(scheme: Scheme, years: NDArray[np.int64]) -> NDArray[np.bool_]:
    """By year and years since retirement, whether the cohort has pensions. A new scheme's build up one at a time."""
    return (np.arange(len(scheme.reserves_by_age)) <= years[:, np.newaxis]) | (not scheme.settings.new_scheme)


def _pension_levels(scheme: Scheme, years: NDArray[np.int64]) -> Floats:
    """By year and years since retirement, pensions over the mature scheme's at the start.

    A pension is set on the last year's pay and indexed from then on.
    """
    settings, now = scheme.settings, years[:, np.newaxis]
    retired = np.arange(len(scheme.reserves_by_age))
    rises = np.minimum(retired + 1, now)
    levels = (
        (1 + settings.growth) ** now
        * (1 + settings.salary_growth) ** (now - rises)
        * (1 + settings.pension_growth) ** rises
    )
    return np.asarray(levels * _in_payment(scheme, years))


def _treatment(scheme: Scheme) -> Amortisation:
    """How the scheme pays off its liability. By default, growing payments let it grow with payroll."""
    settings, growth = scheme.settings, scheme.settings.liability_growth
    if growth is None:
        growth = (1 + settings.growth) * (1 + settings.salary_growth) - 1
    if settings.amortisation == "level" and settings.amortisation_years is None:
        raise InputError(
            "The setting amortisation_years is required for level payments.",
            "元利均等償却には設定項目 amortisation_years（償却年数）が必要です。",
        )
    return Amortisation(settings.amortisation, settings.amortisation_years, growth, settings.timing)
