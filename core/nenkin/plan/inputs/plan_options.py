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
        "active": (
            *(
                "加入者",
                "加入員",
                "加入中",
                "在職",
                "在籍",
                "在職者",
                "在籍者",
                "在職中",
                "在籍中",
                "現役",
                "現職",
                "就業中",
            ),
            *(
                "休職",
                "休職中",
                "休職者",
                "休業",
                "休業中",
                "育休",
                "育休中",
                "産休",
                "産休中",
                "育児休業",
                "育児休業中",
            ),
            *("介護休業", "出向", "出向中", "employed", "in service", "on leave", "leave of absence"),
        ),
        "deferred": (
            "待期者",
            "受給待期者",
            "待期",
            "待期中",
            "待機者",
            "待期脱退者",
            "deferred vested",
            "terminated vested",
        ),
        "retired": ("受給者", "年金受給者", "受給中", "pensioner", "in payment"),
        "beneficiary": ("遺族", "遺族受給者"),
        "withdrawn": (
            *(
                "退職者",
                "退職",
                "退職済",
                "退職済み",
                "退社",
                "退社済",
                "離職",
                "離職済",
                "脱退",
                "脱退者",
                "脱退済",
                "資格喪失",
            ),
            *("自己都合退職", "会社都合退職", "定年退職", "left", "leaver", "terminated", "resigned", "separated"),
            *("voluntarily terminated", "terminated for cause", "dismissed"),
        ),
        "died": ("死亡", "死亡者", "死亡退職", "dead", "deceased"),
        "excluded": ("対象外", "計算対象外", "非加入", "非加入者", "未加入", "not a member"),
    },
)
ACTIVE, DEFERRED, RETIRED, BENEFICIARY, WITHDRAWN, DIED, EXCLUDED = range(7)
"""A census holds each status as its place in MEMBER_STATUSES."""
PAST_RETIREMENT = Choices(
    "past_retirement_age", {"retire": ("即時退職",), "exclude": ("計算対象外", "対象外", "paid", "支給済")}
)
DURATION_FORMATS = Choices("duration_format", {"decimal": ("小数",), "yy.mm": ("年.月",)})
