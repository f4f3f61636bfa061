"""The option words of plans and censuses."""

from nenkin.words import Choices

BENEFIT_DESIGNS = Choices(
    "benefit",
    {
        "flat": ("定額制", "定額"),
        "final_salary": ("最終給与比例制", "最終給与比例", "最終給与", "final_pay"),
        "career_average": ("累積給与比例制", "給与累計", "平均給与比例", "全期間平均給与比例"),
        "points": ("ポイント制", "ポイント"),
        "cash_balance": ("キャッシュバランス", "キャッシュバランスプラン", "cb"),
    },
)
PAYMENTS = Choices(
    "payment",
    {
        "life": ("終身年金", "終身", "保証期間付終身年金", "life_annuity"),
        "certain": ("確定年金", "annuity_certain"),
        "lump_sum": ("一時金",),
    },
)
DEFINED_AS = Choices("defined_as", {"pension": ("年金額", "年金"), "lump_sum": ("一時金額", "一時金")})
PAY_PERIODS = Choices("multiples_of", {"yearly_pay": ("年額給与", "年額"), "monthly_pay": ("月額給与", "月額")})
BETWEEN_ROWS = Choices("multiples_between", {"linear": ("月割", "線形補間"), "step": ("階段", "切捨て")})
RETIREMENT_DAYS = Choices("retirement_day", {"birthday": ("定年到達日", "誕生日"), "year_end": ("年度末", "期末")})
EXIT_TIMINGS = Choices("exit_timing", {"mid_year": ("期央", "年央"), "year_end": ("期末", "年度末")})
SERVICE_TABLES = Choices("service_table", {"standard": ("標準脱退残存表", "sst")})
CONTRIBUTION_BASES = Choices("contribution_base", {"pay": ("給与比例", "給与"), "heads": ("定額", "人数")})
PLAN_METHODS = Choices(
    "method",
    {
        "entry_age": ("加入年齢方式", "特定年齢方式", "加入年齢", "entry_age_normal", "ean"),
        "individual_entry_age": ("個別加入年齢方式", "個人別加入年齢方式"),
        "unit_credit": ("単位積立方式", "単位積立", "tuc", "traditional_unit_credit"),
        "puc": ("予測単位積立方式", "予測単位積増方式", "projected_unit_credit"),
        "attained_age": ("到達年齢方式", "attained_age_normal"),
        "aggregate": ("総合保険料方式", "閉鎖型総合保険料方式", "closed_aggregate"),
        "open_aggregate": ("開放型総合保険料方式", "open_group_aggregate"),
        "open_group": ("開放基金方式", "open_fund"),
    },
)
ATTRIBUTIONS = Choices("attribution", {"benefit_formula": ("給付算定式基準",), "straight_line": ("期間定額基準",)})
ALLOWANCES = Choices(
    "allowance",
    {"reserve": ("責任準備金基準",), "contributions": ("標準掛金基準",), "lesser": ("いずれか低い額",)},
)
MEMBER_STATUSES = Choices(
    "status",
    {
        "active": ("加入者", "加入員", "在職", "在籍", "在職者", "現役", "休職"),
        "deferred": ("待期者", "受給待期者", "待期", "待機者", "待期脱退者"),
        "retired": ("受給者", "年金受給者", "受給中", "pensioner"),
        "beneficiary": ("遺族", "遺族受給者"),
        "withdrawn": ("退職者", "退職", "脱退", "脱退者", "left"),
        "died": ("死亡", "死亡者", "死亡退職", "dead", "deceased"),
    },
)
ACTIVE, DEFERRED, RETIRED, BENEFICIARY, WITHDRAWN, DIED = range(6)
"""A census holds each status as its place in STATUSES."""
