import json
from datetime import date
from pathlib import Path

import openpyxl
import pytest
import xlwt

import nenkin_workbooks
from support.inspection import faults

PLAN = """
valuation_date = 2026-03-31
interest = 0.05
table = "sult"
retirement_age = 65
benefit = "final_salary"
accrual = 0.02
salary_growth = 0.025
method = "puc"
"""
CLEAN = "id,sex,birth_date,hire_date,salary\n1,M,1986-04-01,2006-04-01,1000000\n"
AS_SENT = [
    ["社員名簿（2026年3月末）"],
    [],
    ["社員番号", "氏名", "性別", "生年月日", "入社年月日", "給与（千円）"],
    ["=1+1", "試験 用", "男", date(1986, 4, 1), "平成18年4月1日", "１，０００"],
    ["合計", None, None, None, None, 1000],
]
EXPECTED = {"members": 1, "liability": 2_756_223.35, "normal_cost": 137_811.17}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plan.toml").write_text(PLAN, encoding="utf-8")
    (tmp_path / "census.csv").write_text(CLEAN, encoding="utf-8")
    return tmp_path


def save(path, rows=AS_SENT):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        book.active["A1"] = "送付状"
        sheet = book.create_sheet("名簿")
        for row in rows:
            sheet.append(row)
        sheet["A4"].data_type = "s"
        book.save(path)
    elif path.suffix == ".xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("名簿")
        for top, row in enumerate(rows):
            for left, cell in enumerate(row):
                sheet.write(top, left, cell)
        book.save(path)
    else:
        encoding, delimiter = ("cp932", ",") if path.suffix == ".csv" else ("utf-16", "\t")
        path.write_bytes("\r\n".join(delimiter.join(str(cell or "") for cell in row) for row in rows).encode(encoding))
    return path


def figures(ran):
    assert ran.code == 0, ran.err
    return {key: json.loads(ran.out)[key] for key in EXPECTED}


@pytest.mark.parametrize("name", [None, "名簿.csv", "名簿.txt", "名簿.xlsx", "名簿.xls"])
def test_a_file_as_sent_gives_the_clean_result(run, folder, name):
    census = save(folder / name) if name else "census.csv"
    assert figures(run("value", census, "--plan", "plan.toml", "--json")) == pytest.approx(EXPECTED, abs=0.005)


def test_a_plan_in_csv_may_name_a_file_for_a_table(run, folder):
    (folder / "basis").mkdir()
    (folder / "basis" / "plan.csv").write_bytes(
        "項目,値\nbase,final-salary\n予定脱退率,脱退率.csv\nwithdrawal_benefit,0\n".encode("cp932")
    )
    (folder / "basis" / "脱退率.csv").write_bytes("予定脱退率\n年齢,脱退率\n20,10%\n".encode("cp932"))
    changes = ["--set", "withdrawal=10%", "--set", "withdrawal_benefit=0"]
    from_file = figures(run("value", "census.csv", "--plan", "basis/plan.csv", "--json"))
    assert from_file == figures(run("value", "census.csv", "--plan", "plan.toml", "--json", *changes))
    assert from_file["liability"] < 0.1 * EXPECTED["liability"]
    assert (
        "is an input" in run("value", "census.csv", "--plan", "basis/plan.csv", "-o", "basis/脱退率.csv", "--force").err
    )


def test_all_bad_rows_are_listed_and_nothing_is_written(run, folder):
    (folder / "census.csv").write_text(CLEAN + "1,M,1986-04-01,1980-04-01,\n" * 40, encoding="utf-8")
    ran = run("value", "census.csv", "--plan", "plan.toml", "-o", "report.xlsx")
    assert (ran.code, ran.err.count("column")) == (2, 120)
    assert 'row 42, column "hire_date"' in ran.err
    assert not (folder / "report.xlsx").exists()


def test_the_report_holds_the_figures_and_keeps_text_as_text(run, folder):
    assert (
        run("value", save(folder / "名簿.csv"), "--plan", "plan.toml", "--set", "name==A1", "-o", "report.xlsx").code
        == 0
    )
    book = openpyxl.load_workbook(folder / "report.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value in ("=1+1", "=A1")} == {"s"}
    summary = {row[0]: next(filter(None, row[1:]), None) for row in book["Summary"].values}
    assert summary["Liability"] == pytest.approx(EXPECTED["liability"])
    assert any("Row 5 was read as a total" in str(cell.value) for cell in cells)


@pytest.mark.parametrize("language", ["en", "ja"])
def test_a_report_with_gain_and_loss_is_fit_to_print(run, folder, language):
    (folder / "closing.csv").write_text(CLEAN.replace("1000000", "1030000"), encoding="utf-8")
    settings = ["valuation_date=2027/3/31", "assets=0", "contributions_paid=0", "benefits_paid=0"]
    opening = ["--opening-census", "census.csv", "--opening-plan", "plan.toml"]
    ran = run(
        "value",
        "closing.csv",
        "--plan",
        "plan.toml",
        *(f"--set={each}" for each in settings),
        *opening,
        "--json",
        "-o",
        "r.xlsx",
        "--lang",
        language,
    )
    result = json.loads(ran.out)
    assert result["gain_and_loss"]["pay"] == pytest.approx(-result["liability"] * 5 / 1030)
    assert not faults((folder / "r.xlsx").read_bytes(), language)


def test_a_large_file_shows_progress_apart_from_the_result(run, folder):
    rows = "".join(f"{number},M,1986-04-01,2006-04-01,1000000\n" for number in range(2, 10_001))
    (folder / "census.csv").write_text(CLEAN + rows, encoding="utf-8")
    ran = run("value", "census.csv", "--plan", "plan.toml", "--json")
    assert figures(ran) == pytest.approx({key: 10_000 * figure for key, figure in EXPECTED.items()})
    assert "[2/2] Valuing 10,000 rows" in ran.err


@pytest.mark.parametrize(
    ("census", "plan", "cause"),
    [("none.csv", "plan.toml", "none.csv: there is no such file"), ("census.csv", "sampel", 'Did you mean "sample"')],
)
def test_a_missing_input_is_named(run, census, plan, cause):
    ran = run("value", census, "--plan", plan)
    assert (ran.code, cause in ran.err) == (2, True)


def test_the_command_the_report_and_python_show_one_record(run, folder):
    (folder / "census.csv").write_text(CLEAN.replace("salary", "salary,name,bonus").replace("00\n", "00,x,90000\n"))
    arguments = ("value", "census.csv", "--plan", "plan.toml")
    printed, result = run(*arguments, "-o", "report.xlsx"), json.loads(run(*arguments, "--json").out)
    table = nenkin_workbooks.value_files("census.csv", "plan.toml").reading_table().to_frame()
    shown = {cell for row in openpyxl.load_workbook(folder / "report.xlsx")["Reading"].values for cell in row}
    assert [entry["finding"] for entry in result["reading"]] == list(table.finding)
    assert all(finding in shown and finding in printed.out + printed.err for finding in table.finding)
    outcomes = {entry["name"]: entry["outcome"] for entry in result["reading"]}
    assert [outcomes[name] for name in ("salary", "name", "bonus")] == ["used", "not_used", "in_doubt"]
    assert (len(result["notes"]), run(*arguments, "--set", "strict=true").code) == (1, 2)


def test_last_years_doubts_are_shown_too(run, folder):
    (folder / "opening.csv").write_text(CLEAN.replace("salary", "salary,bonus").replace("00\n", "00,90000\n"))
    settings = [f"--set={each}" for each in ("valuation_date=2027/3/31", "contributions_paid=0", "benefits_paid=0")]
    ran = run(
        "value",
        "census.csv",
        "--plan",
        "plan.toml",
        *settings,
        "--opening-census",
        "opening.csv",
        "--opening-plan",
        "plan.toml",
    )
    assert 'opening census: The column "bonus"' in ran.err


@pytest.mark.parametrize("language", ["en", "ja"])
def test_an_export_and_a_published_table_go_unedited_to_a_report(run, folder, reference, language):
    examples, table = (
        Path(__file__).parents[3] / "examples",
        reference / "life-tables" / "ons-nationallifetables3yearuk.xlsx",
    )
    settings = ["--set", f"table={table}", "--set", "table_year=2017-2019", "--lang", language]
    ran = run("value", examples / "hr-export.csv", "--plan", examples / "plan.toml", *settings, "-o", "report.xlsx")
    assert ran.code == 0, ran.err
    assert all(name in ran.out for name in ("Males / qx", "Females / qx", "年金額(2か月分)", "氏名"))
    typed = (examples / "hr-export.csv").read_text(encoding="cp932")
    assert not faults((folder / "report.xlsx").read_bytes(), language, typed)
