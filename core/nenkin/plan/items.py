"""The figures of a valuation, by name."""

from nenkin.language import Text
from nenkin.words import Choices

DETAILS = {
    "special_contributions_pv": Text("Present value of special contributions in force", "特別掛金収入現価"),
    "callable_pv": Text("Extra contributions that could be called", "追加拠出可能額現価"),
    "shortfall": Text("Shortfall", "不足金"),
    "entry_age": Text("Assumed entry age", "予定加入年齢"),
    "entrants": Text("Entrants a year", "予定新規加入者数"),
    "entrant_salary": Text("Yearly pay of an entrant", "新規加入者の給与"),
    "final_salary": Text("Pay in the last year of service", "定年時給与"),
    "retirement_benefit": Text("Benefit at retirement age", "定年時給付額"),
    "replacement_rate": Text("Benefit over final pay", "給付の対給与比"),
    "notes": Text("Open doubts about the input", "確認事項の件数"),
}
"""The items that a summary leaves out."""
ITEM_LABELS = {
    "members": Text("Members valued", "計算対象者数"),
    "active_members": Text("Active members", "加入者数"),
    "payroll": Text("Payroll", "給与総額"),
    "benefits_pv": Text("Present value of benefits", "給付現価"),
    "pensioners_pv": Text("For deferred and retired members", "受給権者の給付現価"),
    "past_service_pv": Text("For active members' past service", "過去期間の給付現価"),
    "future_service_pv": Text("For active members' future service", "将来期間の給付現価"),
    "pay_pv": Text("Present value of pay", "給与現価"),
    "contributions_pv": Text("Present value of normal costs", "標準掛金収入現価"),
    "entrants_liability": Text("Liability for future entrants", "将来加入者の数理債務"),
    "liability": Text("Liability", "数理債務"),
    "normal_cost": Text("Normal cost", "標準掛金"),
    "normal_cost_rate": Text("Normal cost rate", "標準掛金率"),
    "assets": Text("Assets", "年金資産"),
    "unfunded_liability": Text("Unfunded liability", "未積立債務"),
    "special_contribution": Text("Special contribution, first year", "特別掛金"),
    "reserve": Text("Required reserve", "責任準備金"),
    "allowable_deficit": Text("Allowable deficit", "許容繰越不足金"),
    "going_concern_margin": Text("Margin in the going-concern test", "継続基準の余裕額"),
    "obligation": Text("Defined benefit obligation", "退職給付債務"),
    "service_cost": Text("Service cost", "勤務費用"),
    "interest_cost": Text("Interest cost", "利息費用"),
    "duration": Text("Duration in years", "デュレーション"),
    "discount_rate": Text("Single equivalent discount rate", "加重平均割引率"),
    **DETAILS,
}
_OTHER_SPELLINGS = {
    "benefits_pv": ("pv_benefits", "pvb", "pvfb"),
    "pay_pv": ("pv_pay", "pv_salary"),
    "liability": ("accrued_liability", "actuarial_liability"),
    "normal_cost": ("標準保険料", "standard_contribution"),
    "unfunded_liability": ("過去勤務債務", "unfunded"),
    "obligation": ("dbo", "pbo"),
}
PLAN_ITEMS = Choices("item", {key: (label.ja, *_OTHER_SPELLINGS.get(key, ())) for key, label in ITEM_LABELS.items()})
