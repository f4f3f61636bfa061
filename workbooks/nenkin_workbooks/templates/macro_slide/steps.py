"""The paper's calculation, a sheet for each step, in plain formulas."""

from nenkin.language import Text
from nenkin.national.slide.indexation import LAST_WAGE_AGE
from nenkin.national.slide.outlook import OUTLOOK_LABELS
from nenkin_workbooks.layout import (
    PLAIN,
    Calc,
    Data,
    Figure,
    Figures,
    Paragraph,
    Sheet,
    Table,
    decimals,
    percent,
)
from nenkin_workbooks.reports.outlook import TRILLION_YEN
from nenkin_workbooks.reports.outlook import YEARS as YEARS_OF_OUTGO
from nenkin_workbooks.templates.macro_slide.example import AGES, HORIZON, OPENING_YEAR, YEARS

YEAR = Data("year", OUTLOOK_LABELS["year"], YEARS, PLAIN)
NEW = Text("New awards (to age 67)", "新規裁定（67歳以下）")
EXISTING = Text("Existing awards (from 68)", "既裁定（68歳以上）")
FACTOR, AMOUNT = decimals(5), decimals(1)


def by_age(key: str) -> str:
    """This year's row of a flow that has a column for each age."""
    return f"[flows.{key}_{AGES[0]}..{key}_{AGES[-1]}]"


def _at(column: str, year: str) -> str:
    """A column's value in `year`, or in the nearest year of the table."""
    return f"INDEX([{column}:all],MAX(1,MIN({year},{HORIZON})-{OPENING_YEAR - 1}))"


def _year_at_67(age: int) -> str:
    return f"[year]{LAST_WAGE_AGE - age:+}"


def _amount(key: str, label: Text, formula: str, first: str | None = None, group: Text | None = None) -> Calc:
    return Calc(key, label, formula, AMOUNT, first=first, group=group, unit=TRILLION_YEN)


def _factor(key: str, label: Text, formula: str, group: Text | None = None) -> Calc:
    return Calc(key, label, formula, FACTOR, first="=1", group=group)


def revision_sheet() -> Sheet:
    def award(key: str, revision: str, group: Text) -> list[Calc]:
        step = f"=IF([floor=yes],MIN(1,MAX([{key}_revision]*[slide],1)/[{key}_revision]),[slide])"
        return [
            _factor(f"{key}_revision", Text("Revision g", "本来の改定率 g"), revision, group),
            _factor(f"{key}_step", Text("Step", "当年度の調整"), step, group),
            _factor(key, Text("Cumulative", "累積"), f"=[{key}-1]*[{key}_step]", group),
        ]

    columns = [
        YEAR,
        _factor("slide", Text.same("CHO(N−3)"), "=1-ABS([flows.slide-3])"),
        *award("new", "=(1+[flows.real_wage-3])*(1+[flows.cpi-1])", NEW),
        *award("old", "=1+[flows.cpi-1]", EXISTING),
    ]
    method = Text(
        "g is CH(N−3) × CPI(N−1) for new awards and CPI(N−1) for existing ones. The step is max(g × CHO(N−3), 1) / g, "
        "or 1 in a year in which g is below 1.",
        "g は、新規裁定が CH(N−3)×CPI(N−1)、既裁定が CPI(N−1) です。当年度の調整は max(g×CHO(N−3), 1)÷g で、"
        "g が1を下回る年度は1とします。",
    )
    title = Text("Step 1. Yearly revisions, if the slide never ended", "手順1　各年度の改定率（調整を続けた場合）")
    return Sheet(Text("1 Revisions", "1 改定率"), title, [Paragraph(method), Table("steps", columns)])


def weights_sheet() -> Sheet:
    costs = Text("Cost at the horizon, by age", "最終年度時点の費用（年齢別）")
    aged = Text("The same, times steps borne up to age 67 over those of existing awards", "同左×67歳までの累積の比")

    def cost(age: int) -> Calc:
        outgo = f"([flows.benefits_{age}]+[flows.levy_{age}])*[outgo]"
        subsidy = f"([flows.subsidy_{age}]+[flows.levy_{age}]*[flows.subsidy_share])*[income]"
        return Calc(f"cost_{age}", Text.same(str(age)), f"={outgo}-{subsidy}", AMOUNT, first="=0", group=costs)

    def rebased(age: int) -> Calc:
        # For a cohort past 67, R is this quotient times the cumulative step of existing awards.
        formula = f"=[cost_{age}]*{_at('steps.new', _year_at_67(age))}/{_at('steps.old', _year_at_67(age))}"
        return Calc(f"rebased_{age}", Text.same(str(age)), formula, AMOUNT, group=aged)

    worth = Text("Worth at the horizon of 1", "1 の最終年度時点の価値")
    columns = [
        YEAR,
        Calc(
            "reserve",
            Text("Closing reserve", "年度末積立金"),
            f"=IF([year]={HORIZON - 1},1,[reserve+1]*(1+[flows.interest+1]))",
            decimals(3),
            last="=0",
            group=worth,
        ),
        Calc(
            "income",
            Text("Income", "収入"),
            "=[reserve]*SQRT(1+[flows.interest])",
            decimals(3),
            first="=0",
            group=worth,
        ),
        Calc("outgo", Text("Outgo", "支出"), "=[income]", decimals(3), last="=target_ratio", group=worth),
        *map(cost, AGES),
        *map(rebased, AGES),
    ]
    method = Text(
        f"The reserve at the start of FY{HORIZON} is linear in each year's cash. So each payment, net of subsidy, is "
        "valued at that date once, and the search needs no projection of its own for each K. Trillion yen.",
        f"{HORIZON}年度初の積立金は各年度の収支の一次式です。そこで国庫負担を除く各支出をその時点の価値に換算しておき、"
        "K ごとに収支を推計し直さずに済むようにしています（単位：兆円）。",
    )
    title = Text("Step 2. What each payment costs at the horizon", "手順2　各支出の最終年度時点の価値")
    return Sheet(Text("2 Weights", "2 終価"), title, [Paragraph(method), Table("weights", columns)], landscape=True)


def search_sheet() -> Sheet:
    def exposed(column: str, test: str) -> str:
        """Costs from this year on, of the cohorts that pass `test` on the year in which they are 67."""
        years = "[weights.year:onward]"
        return "+".join(
            f'SUMIF({years},"{test}"&([year]{age - LAST_WAGE_AGE:+}),[weights.{column}_{age}:onward])' for age in AGES
        )

    def final_outgo(age: int) -> str:
        outgo = f"([flows.benefits_{age}:last]+[flows.levy_{age}:last])"
        turned = HORIZON + LAST_WAGE_AGE - age
        if turned >= HORIZON:
            return f"{outgo}*[steps.new]"
        return f"{outgo}*IF([year]<={turned},[steps.new],[steps.old]*[steps.new:{turned}]/[steps.old:{turned}])"

    lowered = Text("Cost that the step of K lowers", "K 年度の調整が及ぶ費用")
    at_horizon = Text(f"In FY{HORIZON}", f"{HORIZON}年度")
    without_slide = (
        f"=[flows.reserve:{OPENING_YEAR}]*[weights.reserve]+SUMPRODUCT([weights.income:all],[finances.premiums:all])"
        f"-SUM([weights.cost_{AGES[0]}..cost_{AGES[-1]}:all])"
    )
    columns = [
        Data("year", Text("End year K", "調整終了年度 K"), YEARS, PLAIN),
        _amount("new", NEW, f"=[steps.new-1]*({exposed('cost', '>=')})", first="=0", group=lowered),
        _amount("old", EXISTING, f"=[steps.old-1]*({exposed('rebased', '<')})", first="=0", group=lowered),
        _amount("saving", Text("Saving", "調整の効果"), "=[new]*(1-[steps.new_step])+[old]*(1-[steps.old_step])"),
        _amount(
            "surplus",
            Text("Reserve above the target", "積立金の目標超過額"),
            "=[surplus-1]+[saving]",
            first=without_slide,
            group=at_horizon,
        ),
        _amount("outgo", OUTLOOK_LABELS["outgo"], "=" + "+".join(map(final_outgo, AGES)), group=at_horizon),
        Calc(
            "ratio",
            OUTLOOK_LABELS["reserve_ratio"],
            "=target_ratio+[surplus]/[outgo]",
            decimals(2),
            unit=YEARS_OF_OUTGO,
            group=at_horizon,
        ),
        Calc("met", Text("Target met", "目標達成"), "=IF([surplus]>=0,1,0)", PLAIN),
    ]
    title = Text("Step 3. The search for the end year", "手順3　給付水準調整終了年度の推計")
    return Sheet(Text("3 Search", "3 終了年度"), title, [_final_step(), Table("search", columns)])


def _final_step() -> Figures:
    def in_end_year(column: str) -> str:
        return _at(column, "last_step_year")

    new, old = in_end_year("search.new"), in_end_year("search.old")
    new_cut, old_cut = (f"(1-{in_end_year(f'steps.{award}_step')})" for award in ("new", "old"))
    # The saving is concave in the rate, because the floor may stop either kind of award from bearing all of it.
    reset = (
        f"MAX(shortfall/({new}+{old}),IFERROR((shortfall-{old}*{old_cut})/{new},0),"
        f"IFERROR((shortfall-{new}*{new_cut})/{old},0))"
    )
    return Figures(
        [
            Figure(
                "balance_year",
                Text("First K that meets the target, KE", "初めて目標に達する年度 KE"),
                '=IF(SUM([search.met])=0,"-",INDEX([search.year],MATCH(1,[search.met],0)))',
                PLAIN,
            ),
            Figure(
                "last_step_year",
                Text("Last year of the slide in this workbook", "このブックで調整を行う最後の年度"),
                f"=IF(ISNUMBER(stop_year),stop_year,IF(ISNUMBER(balance_year),balance_year,{HORIZON}))",
                PLAIN,
            ),
            Figure(
                "shortfall",
                Text("Shortfall before that year's step", "その年度の調整前の不足額"),
                f"=MAX(0,-{_at('search.surplus', 'last_step_year-1')})",
                AMOUNT,
                unit=TRILLION_YEN,
            ),
            Figure(
                "full_rate",
                Text("That year's slide rate", "その年度の本来の調整率"),
                f"=1-{in_end_year('steps.slide')}",
                percent(4),
            ),
            Figure(
                "final_rate",
                Text("Slide rate, re-set to meet the target exactly", "目標に一致するよう設定し直した調整率"),
                f"=IF(OR(ISNUMBER(stop_year),NOT(ISNUMBER(balance_year)),shortfall=0),full_rate,{reset})",
                percent(4),
            ),
        ]
    )


def ratio_sheet() -> Sheet:
    def applied(award: str, label: Text) -> Calc:
        step = f"[steps.{award}_step]"
        applied = f"IF([year]<last_step_year,{step},IF([year]=last_step_year,MAX({step},1-final_rate),1))"
        return _factor(award, label, f"=[{award}-1]*{applied}", Text("Cumulative step", "調整の累積"))

    def ratio(age: int) -> Calc:
        turned = _year_at_67(age)
        formula = "=[new]" if age <= LAST_WAGE_AGE else f"={_at('new', turned)}*[old]/{_at('old', turned)}"
        group = Text("R(KE, N, X) at age X", "年齢 X 別の R(KE, N, X)")
        return Calc(f"age_{age}", Text.same(str(age)), formula, FACTOR, group=group)

    method = Text(
        "A cohort bears the steps of new awards up to the year in which it is 67, then those of existing awards.",
        "各コーホートには、67歳の年度までは新規裁定の調整が、その後は既裁定の調整がかかります。",
    )
    table = Table("ratios", [YEAR, applied("new", NEW), applied("old", EXISTING), *map(ratio, AGES)])
    title = Text("Step 4. The adjustment ratio by year and age", "手順4　年度別・年齢別の給付水準調整割合")
    return Sheet(Text("4 Ratios", "4 調整割合"), title, [Paragraph(method), table])
