"""The columns of each stage's table. A spilled table can be edited and given back as `<stage>_table`."""

from nenkin.language import Text
from nenkin.national.model.stage_tables import Measure, Stage
from nenkin.words import Choices

# The most that one sex and age can hold in a year, and the largest rate either way. More must be a slip.
_MOST_PERSONS, _MOST_TRILLIONS, _MOST_RATE = 5e6, 10.0, 0.49

POPULATION = Stage("population", {"persons": Measure(Text("Persons", "人口"), most=_MOST_PERSONS)}, ages=range(115))

INSURED = Stage(
    "insured",
    {
        "category1": Measure(Text("Category 1", "第1号被保険者"), most=_MOST_PERSONS),
        "employees": Measure(Text("Employees", "厚生年金被保険者"), most=_MOST_PERSONS),
        "category3": Measure(Text("Category 3", "第3号被保険者"), most=_MOST_PERSONS),
        "paying_share": Measure(Text("Paying share", "納付割合"), most=1),
        "exempt_share": Measure(Text("Exempt share", "免除割合"), most=1),
    },
    ages=range(15, 70),
)

PAY = Stage("pay", {"pay": Measure(Text("Pay (yen a year)", "平均報酬（円／年）"), most=5e7)}, ages=range(15, 71))

RIGHTS = Stage(
    "rights",
    {
        "basic": Measure(Text("Basic, contributed", "基礎年金・納付分"), most=_MOST_TRILLIONS),
        "exempt": Measure(Text("Basic, exempt periods", "基礎年金・免除分"), most=_MOST_TRILLIONS),
        "proportional": Measure(Text("Earnings-related", "報酬比例部分"), most=_MOST_TRILLIONS),
        "flat": Measure(Text("Transitional addition", "経過的加算"), most=_MOST_TRILLIONS),
    },
    ages=range(15, 115),
)

BENEFITS = Stage(
    "benefits",
    {
        "basic_old_age": Measure(Text("Basic old-age", "老齢基礎年金"), most=_MOST_TRILLIONS),
        "basic_exempt": Measure(Text("Basic for exempt periods", "老齢基礎年金・免除分"), most=_MOST_TRILLIONS),
        "basic_disability": Measure(Text("Basic disability", "障害基礎年金"), most=_MOST_TRILLIONS),
        "basic_survivor": Measure(Text("Basic survivor", "遺族基礎年金"), most=_MOST_TRILLIONS),
        "old_age": Measure(Text("Earnings-related old-age", "老齢厚生年金"), most=_MOST_TRILLIONS),
        "disability": Measure(Text("Earnings-related disability", "障害厚生年金"), most=_MOST_TRILLIONS),
        "survivor": Measure(Text("Earnings-related survivor", "遺族厚生年金"), most=_MOST_TRILLIONS),
        "flat": Measure(Text("Flat-rate items", "定額部分・経過的加算等"), most=_MOST_TRILLIONS),
        "dependants": Measure(Text("Dependants' additions", "加給年金"), most=_MOST_TRILLIONS),
    },
    ages=range(115),
)

ECONOMY = Stage(
    "economy",
    {
        "cpi": Measure(Text("Prices", "物価上昇率"), least=-_MOST_RATE, most=_MOST_RATE),
        "real_wage": Measure(Text("Real wages", "実質賃金上昇率"), least=-_MOST_RATE, most=_MOST_RATE),
        "real_yield": Measure(Text("Real yield", "実質運用利回り"), least=-_MOST_RATE, most=_MOST_RATE),
    },
)

STAGES = {stage.name: stage for stage in (POPULATION, INSURED, PAY, RIGHTS, BENEFITS, ECONOMY)}
STAGE_NAMES = Choices(
    "stage",
    {
        "population": ("人口",),
        "insured": ("被保険者",),
        "pay": ("報酬",),
        "rights": ("受給権",),
        "benefits": ("給付",),
        "economy": ("経済前提",),
    },
)
