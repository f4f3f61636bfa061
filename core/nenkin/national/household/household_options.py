"""The option words of the household model."""

from nenkin.words import Choices

HOUSEHOLD_TYPES = Choices(
    "household",
    {
        "single": ("単身", "単身世帯", "独身"),
        "one_earner": ("片働き", "片働き夫婦", "片働き世帯", "専業主婦", "single_earner"),
        "two_earners": ("共働き", "共働き夫婦", "共働き世帯", "two_earner", "dual_earner"),
    },
)
LIFESPANS = Choices("lifespan", {"life_table": ("生命表",), "fixed": ("固定",)})
HOUSEHOLD_ITEMS = Choices(
    "item",
    {
        "pension": ("年金月額", "年金額"),
        "basic": ("基礎年金", "基礎"),
        "proportional": ("報酬比例", "比例"),
        "nominal_pension": ("名目年金月額",),
        "replacement_rate": ("所得代替率",),
        "premiums": ("生涯保険料", "保険料", "lifetime_premiums"),
        "benefits": ("生涯給付", "給付", "lifetime_benefits"),
        "net_benefits": ("純受給額",),
        "ratio": ("給付負担倍率", "倍率"),
        "return": ("内部収益率", "irr", "internal_rate_of_return"),
        "return_over_wages": ("対賃金収益率",),
    },
)
