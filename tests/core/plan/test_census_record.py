"""Each column of a census is used, not used, or in doubt; and HR systems' own forms give the clean result."""

from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nenkin import Census, NenkinError, value_plan
from nenkin.plan.inputs.presets import as_plan
from nenkin.plan.inputs.reading.census_reader import read_census
from nenkin_addin.calling import call
from support.grids import grid, lines

PLAN = as_plan("final-salary")
HEADER = ("社員番号", "性別", "生年月日", "入社年月日", "給与(年額)")
ROWS = [
    ("1", "男", "1976/4/1", "2001/4/1", "5000000"),
    ("2", "女", "1986/4/1", "2011/4/1", "4000000"),
    ("3", "男", "1996/4/1", "2021/4/1", "3000000"),
]


def beside(header, *cells):
    return grid((*HEADER, header), *((*row, cell) for row, cell in zip(ROWS, cells, strict=True)))


def valued(cells, **changes):
    plan = PLAN.replace(**changes)
    return value_plan(read_census(lines(cells) if isinstance(cells, str) else cells, plan), plan)


def doubts(valuation):
    return [entry.name for entry in valuation.record.having("in_doubt")]


@pytest.mark.parametrize(
    ("column", "changes"),
    [
        (("在籍状況", "在籍中", "退職済み", "育休中"), {}),
        (("Employment Status", "On Leave", "Terminated", "Active"), {}),
        (("区分", "1:在職", "9:退職", "2:休職"), {}),
        (("在籍区分(1:在職 2:休職 9:退職)", "1", "9", "2"), {}),
        (("区分", "A", "09", "A"), {"status_codes": "A=active, 9=退職"}),
        (("Gone", "No", "Yes", "No"), {"columns": {"status": "Gone"}, "status_codes": "yes=left, no=active"}),
        (
            ("雇用区分", "正社員", "嘱託", "正社員"),
            {"columns": {"status": "雇用区分"}, "status_codes": {"正社員": "加入者", "嘱託": "対象外"}},
        ),
        (("退職日", "0000-00-00", "2025/9/30", "NULL"), {}),
        (("退職日", 0, "2025/9/30", "―"), {}),
        (("離職年月日", "1900/1/0", "R7.9.30", "2999/12/31"), {}),
        (("Termination Date", "N/A", "9/30/2025", "12/31/9999"), {}),
        (("Active", "Yes", None, "Yes"), {"columns": {"status": "Active"}, "status_codes": "yes=active, blank=left"}),
        (("Date of Death", None, "2026-03-31", "2026-04-01"), {}),
    ],
)
def test_the_second_member_is_read_as_gone(column, changes):
    valuation = valued(beside(*column), strict=True, **changes)
    assert valuation.census.active.tolist() == [True, False, True]
    assert valuation["liability"] == pytest.approx(valued(grid(HEADER, ROWS[0], ROWS[2]))["liability"])


@pytest.mark.parametrize(
    "column",
    [
        ("Turnover", "No", "Yes", "No"),
        ("FLG1", 0, 1, 0),
        ("印", None, "○", None),
        ("現況", "継続", "終了", "継続"),
        ("Last Day", None, "2025-09-30", None),
        ("日付2", "00000000", "20250930", "00000000"),
        ("契約満了日", 46_500, 45_900, 46_600),
        ("備考", None, "昨年9月に退職", "転勤"),
        ("所属", "営業部", "退職者", "総務部"),
        ("雇用形態", "正社員", "再雇用", "正社員"),
        ("給付区分", "A", "B", "A"),
        ("経過措置保証額", 0, 26_000_000, 0),
        ("FTE", 1, 0.6, 1),
        ("休職月数", 0, 14, 3),
        ("制度加入日付", "2001/4/1", "2014/4/1", "2021/4/1"),
        ("勤続年数", 25, 12, 5),
        ("年齢", 50, 43, 30),
        ("性別名", "男性", "男性", "女性"),
        ("在籍状況", "在職", "研修", "在職"),
        (None, None, "2025/9/30", None),
        ("異動事由", "昇格", "定年", "昇格"),
        ("登録抹消日", None, "2025/9/30", None),
        ("Job Action", "HIR", "TER", "HIR"),
        ("EmpStatusID", 1, 5, 1),
        ("Notes", None, "Passed away", None),
        ("グループ会社入社日", "2001/4/1", "2009/4/1", "2021/4/1"),
        ("役職給", 100_000, 0, 0),
        ("喪失日(雇用保険)", None, "2025/9/30", None),
        ("Term Date", None, "2010/3/31", None),
        ("区分", "加入者", None, "加入者"),
        ("退職日(予定)", None, "2030/3/31", None),
        ("住宅手当、他", 20_000, 0, 10_000),
    ],
    ids=lambda column: str(column[0]),
)
def test_a_column_that_may_bear_on_the_result_is_doubted(column):
    name, clean = column[0] or "#6", valued(grid(HEADER, *ROWS))["liability"]
    noted = valued(beside(*column))
    assert (doubts(noted), noted["notes"], noted["liability"]) == ([name], 1, clean)
    with pytest.raises(NenkinError, match="strict"):
        valued(beside(*column), strict=True)
    for listed in (name, "#6"):
        assert valued(beside(*column), strict=True, unused_columns=listed)["liability"] == clean


@pytest.mark.parametrize(
    "column",
    [
        ("氏名", "見本 一", "見本 二", "見本 三"),
        ("所属部署", "退職給付課", "営業部", "営業部"),
        ("MaritalStatus", "Single", "Married", "Single"),
        ("Job Title", "Analyst", "Manager", "Analyst"),
        ("郵便番号", 1000001, 5300001, 4600008),
        ("等級", 5, 3, 1),
        ("昇格日", "2020/4/1", None, "2024/4/1"),
        ("定年予定日", "2041/4/1", "2051/4/1", "2061/4/1"),
        ("No.", 1, 2, 3),
        ("勤続年数", 24, 15, 5),
        ("年齢", 49, 39, 30),
        ("性別コード", 0, 1, 0),
        ("退職フラグ", 0, 0, 0),
        ("死亡年月日(配偶者)", None, "2025/9/30", None),
        ("離職日(前職)", None, "2011/3/31", None),
        ("採用区分", "新卒", "中途", "新卒"),
        ("FTE", 1, 1, 1),
        ("受給者番号", "A1", "A2", "A3"),
        ("退職事由", None, None, None),
    ],
    ids=lambda column: column[0],
)
def test_a_column_that_plainly_does_not_is_only_listed(column):
    record = valued(beside(*column), strict=True).record
    assert [entry.name for entry in record.having("not_used")] == [column[0]]


def test_a_status_that_shows_leavers_is_not_set_aside_for_one_unknown_word():
    with pytest.raises(NenkinError, match=r'row 4.*"研修".*status_codes'):
        valued(beside("在籍状況", "在職", "退職", "研修"))


def test_one_who_left_after_the_valuation_date_was_still_in_service():
    assert (
        valued("生年月日|入社日|年収|在籍状況|退職日\n1976/4/1|2001/4/1|5000000|退職済|2026/6/30")["active_members"]
        == 1
    )


@pytest.mark.parametrize(
    ("text", "changes"),
    [
        ("性別|生年月日|入社日\n2|3510501|4130601", {"era_digits": "3=昭和, 4=平成"}),
        ("性別|生年月日(3:昭和 4:平成)|入社日(3:昭和 4:平成)\n2|3-51-05-01|4130601", {}),
        ("Sex|DOB|Hire Date\nF|1/5/1976|1/6/2001", {"date_order": "dmy"}),
        ("Sex|DOB (MM/DD/YYYY)|Hire Date (MM/DD/YYYY)\nF|5/1/1976|6/1/2001", {}),
        ("Sex|DOB|Hire Date\nF|1/5/1976|1/6/2001\nM|25/12/1980|2/2/2005", {}),
        ("Sex|DOB|Hire Date\nF|5/1/76|6/1/01", {"date_order": "mdy", "two_digit_years": True}),
        ("Sex|DOB|Hire Date\nF|01-May-76|01-Jun-01", {"two_digit_years": True}),
        ("性別|年齢|勤続年数\n1|49歳11ヶ月|24年10か月", {"sex_codes": "0=男, 1=女"}),
        ("性別(1=女性/2=男性)|年齢|勤続年数\n1|49y 11m|24 years 10 months", {}),
        ("Sex (F=0, M=1)|Age (years)|Age (months)|Service (months)\n0|49|11|298", {}),
        ("※性別 1:女 2:男\n男女区分|年齢||勤続年数|\n|歳|ヶ月|年|ヶ月\n1|49|11|24|10", {}),
        ("性別コード|性別名|年齢|月|勤続年数|勤続月数\n1|女性|49|11|24|298", {}),
        ("性別(配偶者)|性別(本人)|年齢[月]|勤続期間(単位:月)\n男|女|599|298", {}),
        ("性別は1が女性、2が男性\n性別|年齢|通算月数\n1|49歳11ヶ月|298", {"columns": {"service": "通算月数"}}),
        ("Sex|DOB|Tenure\nF|05011976|24 year(s), 10 month(s)", {"date_order": "mdy"}),
        ("性別|生年月日|入社日\n女|760501|10601\n男|760501|160401", {"date_order": "ymd", "two_digit_years": True}),
        (
            "性別|生年月日(西暦)|加入年月日(厚生年金基金)|人数(人)\n女|1976/5/1|2001/6/1|1",
            {"confirmed": "加入年月日(厚生年金基金)"},
        ),
        ("性別|年齢(年.月)|勤続年数(年.月)\n女|49.11|24.10", {}),
        ("性別|年齢|勤続年数\n女|49.11|24.1", {"duration_format": "yy.mm"}),
        ("性別|生年月日|入社日|通算年数\n女|1976/5/1|1999/4/1|24年10月", {"columns": {"service": "通算年数"}}),
    ],
)
def test_each_way_of_writing_a_member_reads_alike(text, changes):
    census = valued(text, benefit="flat", strict=True, **changes).census
    assert (census.female[0], census.age[0] * 12, census.service[0] * 12) == pytest.approx((True, 599, 298))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("生年月日|入社日|年収\n3510501|4130601|5000000", "era_digits"),
        ("DOB|Hire Date|salary\n1/5/1976|1/6/2001|5000000", "date_order"),
        (
            "DOB|Hire Date|salary\n13/5/1976|2001/6/1|1\n5/13/1976|2001/6/1|1\n1/5/1976|2001/6/1|1",
            r"^row 4.*date_order",
        ),
        ("性別|年齢|勤続年数|年収\n0|40|5|5000000\n1|40|5|5000000", '^"性別" holds the codes 0, 1.*sex_codes'),
        ("年齢|勤続年数(年.月)|年収\n40|19.1|5000000", "1 month or 10"),
        ("年齢|勤続年数|給与\n40|19|400000", "looks monthly"),
        ("年齢|勤続年数|賃金\n40|19|400000", "looks monthly"),
        ("年齢|入社日|採用日|年収\n40|2001/4/1|2002/4/1|5000000", "columns.hire_date"),
        ("年齢|区分|年金額(1回あたり)\n70|受給者|200000", "frequency"),
        ("年齢|区分|年金額|支給期間\n70|受給者|200000|有期", "needs its years"),
    ],
)
def test_what_is_ambiguous_names_the_setting(text, cause):
    with pytest.raises(NenkinError, match=cause):
        valued(text)


def test_small_amounts_under_the_key_salary_are_valued():
    assert valued("age|service|salary\n40|20|1000")["liability"] == pytest.approx(2756.22335)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("年齢|勤続年数|年収\n40|19.11|5000000\n40|5.03|5000000", "勤続年数"),
        ("年齢|勤続年数|給与\n40|19|5000000\n※金額は千円単位", "給与"),
        ("年齢|区分|年金額(年6回)|支給開始日\n70|受給者|200000|2021/4/1", "年金額(年6回)"),
        ("age|status|pension|pension_start|term\n70|retired|200000|2021/4/1|10", "term"),
        (
            "年齢|区分|年金額|支給開始日|死亡日\n70|受給者|200000|2021/4/1|2025/1/1\n70|受給者|200000|2021/4/1|",
            "死亡日",
        ),
        ("年齢|区分|年金額(隔月払)|支給開始日\n70|受給者|200000|2021/4/1", "年金額(隔月払)"),
        ("年齢|区分|年金額|支給開始日|備考\n70|受給者|200000|2021/4/1|9月に死亡", "備考"),
        ("年齢|区分|年金額|支給開始日|支払単位\n70|受給者|200000|2021/4/1|月額", "支払単位"),
        ("年齢|区分|年金額|支給開始日|支給期間|年金種類\n70|受給者|200000|2021/4/1|10|15年確定", "年金種類"),
        ("年齢|区分|年金額|支給開始日|支給期間|年金種類\n70|受給者|200000|2021/4/1|20|保証付有期", "guarantee"),
        ("年齢|区分|年金額|支給開始日|保証期間(月)\n70|受給者|200000|2021/4/1|126", "guarantee"),
        ("※性別は女性=1\n性別|年齢|勤続年数|年収\n1|40|5|5000000", "性別"),
        ("年齢|勤続年数|年収\n40|5|5000000\n※以下は退職者\n40|5|5000000", "sections"),
        ("Staff No|age|service|salary\n7|40|5|5000000\n7|40|5|5000000", "Staff No"),
        ("年齢|勤続年数|年収\n67|40|5000000", "past_retirement_age"),
    ],
)
def test_other_doubts_can_be_confirmed(text, name):
    assert doubts(valued(text)) == [name]
    assert valued(text, strict=True, confirmed=[name])["notes"] == 0


def test_dates_that_a_spreadsheet_half_converted_are_doubted():
    cells = grid(("DOB", "service", "salary"), (27_764, 5, 5e6), ("3/31/1976", 5, 5e6))
    assert doubts(valued(cells)) == ["DOB"]


@pytest.mark.parametrize(("day", "ages"), [("birthday", [65, 65.5]), ("year_end", [65.5, 66])])
def test_those_past_retirement_can_be_taken_as_paid(day, ages):
    census, rules = Census.of(ages, 30, 5e6), {"retirement_day": day, "strict": True}
    kept, paid = (value_plan(census, PLAN, past_retirement_age=word, **rules) for word in ("retire", "exclude"))
    assert kept["members"] == 2
    assert paid.by_member("liability") == pytest.approx([kept.by_member("liability")[0], 0])


@pytest.mark.parametrize(
    ("header", "amount", "changes"),
    [
        ("年金額(2ヶ月分)", 200_000, {}),
        ("年金額（千円・四半期）", 300, {}),
        ("1回あたり支給額", 200_000, {"frequency": 6}),
        ("年金額(各期・年4回)", 300_000, {}),
        ("Pension (bi-monthly)", 200_000, {}),
        ("年金額", 600_000, {"pension_unit": "6 months"}),
        ("年金額", 200_000, {"pension_unit": "年6回"}),
        ("年金額(毎月)", 100_000, {}),
        ("年金額(月払)", 1_200_000, {"pension_unit": "年額"}),
        ("年金年額(隔月払)", 1_200_000, {}),
        ("年金月額(隔月払)", 100_000, {}),
        ("Annual Pension (paid monthly)", 1_200_000, {}),
    ],
)
def test_an_amount_for_each_payment_is_made_yearly(header, amount, changes):
    cells = grid(("年齢", "区分", "支給開始日", header), (70, "受給者", "2021/4/1", amount))
    assert valued(cells, strict=True, **changes).census.pension == pytest.approx([1.2e6])


@pytest.mark.parametrize(
    ("header", "pay"),
    [
        ("年収(賞与4か月分含む)", 6e6),
        ("年俸(14ヶ月分)", 6e6),
        ("Annual Salary (as of Quarter 4)", 6e6),
        ("月給(上半期)", 5e5),
    ],
)
def test_a_period_that_is_named_in_passing_does_not_change_the_pay(header, pay):
    assert valued(grid(("年齢", "勤続年数", header), (40, 5, pay)), strict=True).census.salary == pytest.approx([6e6])


def test_a_status_that_a_setting_passes_over_is_still_judged():
    text = "年齢|勤続年数|年収|在籍区分|雇用形態\n40|5|5000000|退職|正社員"
    assert doubts(valued(text, columns={"status": "雇用形態"}, status_codes="正社員=active")) == ["在籍区分"]


def test_a_cell_shows_the_same_record():
    cells, plan = beside("FLG1", 0, 1, 0), grid(("base", "final-salary"), ("strict", True))
    record = valued(cells).record
    _, sound, doubt, gap, *rest = call("CENSUS_CHECK_TABLE", [cells, "final-salary"])
    assert [row[0] for row in (doubt, *rest)] == [entry.finding.en for entry in record.in_order()]
    assert (sound[0], doubt[2:4], set(gap)) == ("No faults were found.", ("FLG1", "In doubt"), {""})
    assert call("PLAN_VALUE", [cells, plan, "notes"]) == 1
    for name, *arguments in (("PLAN_VALUE", "liability"), ("SALARY_SCALE_TABLE",)):
        assert "FLG1" in call(name, [cells, plan, *arguments]).cause.en


def phrases(*words):
    return st.lists(st.sampled_from(words) | st.text(max_size=2), max_size=4).map("".join)


@settings(max_examples=300)
@given(
    st.sampled_from(["支給期間", "保証期間", "給付の種類", "支給終了年月", "保証終了日", "性別", "勤続年数", "年金額"]),
    phrases(
        "月", "残", "保証", "1:終身", "2:女", "0か月分", "年0回", "隔月払", "年額", "配偶者", "千円", ")(", "年.月"
    ),
    phrases(
        "0", "1", "10", "99", "1e400", "-", "年", "か月", "終身", "確定", "保証", "なし", "203113", "2031/3", ".11"
    ),
)
def test_any_header_and_wording_give_a_finite_value_or_a_refusal(name, brackets, cell):
    columns = {"年齢": 70, "区分": "受給者", "支給開始日": "2021/4/1", "年金額": 1e6}
    columns.pop(name, None)
    with suppress(NenkinError):
        assert np.isfinite(valued(grid((*columns, f"{name}({brackets})"), (*columns.values(), cell)))["liability"])


EXTRA = st.sampled_from(
    [
        "在籍状況",
        "死亡日",
        "勤続月数",
        "勤続年数(年.月)",
        "年齢",
        "支給期間",
        "保証期間",
        "年金種類",
        "支給終了日",
        "性別名",
        "終了日",
        "x",
        None,
    ]
)
CELLS = st.sampled_from(
    [
        None,
        "-",
        "退職済",
        "終身",
        "10年確定",
        "有期",
        "5430401",
        "3/31/1990",
        "19年11ヶ月",
        "2030/1/1",
        True,
        0.0,
        1.0,
        19.1,
        4e4,
        1e300,
    ]
) | st.text(max_size=4)


@settings(max_examples=200)
@given(st.lists(st.tuples(EXTRA, CELLS, CELLS), max_size=3, unique_by=lambda column: column[0]))
def test_any_further_columns_are_all_accounted_for_or_refused(columns):
    rows = [(*HEADER, "区分", "年金額"), (*ROWS[0], None, None), ("2", "女", "1956/4/1", None, None, "受給者", 1e6)]
    cells = grid(*((*row, *(column[n] for column in columns)) for n, row in enumerate(rows)))
    with suppress(NenkinError):
        valuation = valued(cells)
        assert np.isfinite(valuation["liability"])
        assert {header for header in cells[0] if header} <= {entry.name for entry in valuation.record}
