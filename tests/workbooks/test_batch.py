import json
import math
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from nenkin.errors import InputError
from nenkin.national.model import comparison
from nenkin.national.model.comparison import compare
from nenkin.national.model.projection import project
from nenkin_addin.calling import call
from nenkin_workbooks.batch import run_batch
from support.inspection import faults
from support.workbooks import values, workbook

ROWS = """\
シナリオ
名称,シナリオ,支給開始年齢,実質賃金上昇率（%）,備考
=1+1,2024-past30,,,as it is
later,過去30年投影,６８,,

slip,2024-past30,680,,
stagnant,2024-zero-growth,,,
wages,2024-growth,,1.2,
"""


@pytest.fixture
def rows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rows.csv").write_text(ROWS, encoding="cp932")
    return tmp_path / "rows.csv"


def test_each_row_gives_what_project_gives_and_a_bad_one_costs_no_other(run, rows):
    ran = run("batch", rows, "--json")
    found = {row["number"]: row for row in json.loads(ran.out)}
    assert (ran.code, list(found)) == (1, [3, 4, 6, 7, 8])
    assert ran.err.startswith("row 6 (slip): pension_age is 680")
    assert found[4]["replacement_rate"] == project(pension_age=68).replacement_rate()
    assert found[4]["difference"] == found[4]["replacement_rate"] - project().replacement_rate()
    assert found[8]["end_year_basic"] == project("2024-growth", real_wage=0.012).end_year("basic")
    assert (found[6]["replacement_rate"], found[7]["replacement_rate"]) == (None, None)
    assert found[7]["exhaustion_year_national"] == project("2024-zero-growth").exhaustion_year("national")
    assert "does not balance" in found[7]["note"]
    assert {"=1+1", found[6]["note"]} <= set(values(rows.with_name("comparison.xlsx").read_bytes()).values())


def test_a_control_character_in_a_name_costs_no_workbook(tmp_path):
    run_batch({"a\x1bb": "2024-past30"}, tmp_path / "out.xlsx")
    assert "a\ufffdb" in values((tmp_path / "out.xlsx").read_bytes()).values()


def test_json_is_sound_on_a_shift_jis_console(rows):
    rows.write_text("name,base\nDoë 現行,2024-past30", encoding="utf-8")
    command = [sys.executable, "-m", "nenkin_workbooks", "batch", rows, "--json"]
    printed = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "cp932"})
    assert json.loads(printed)[0]["name"] == "Doë 現行"


def test_a_grid_is_run_in_order_on_several_processes(run, rows):
    arguments = ["--vary", "real_wage=0.1%:0.3%:0.1%", "--vary", "出生=低位、高位", "--set", "pension_age=67"]
    found = json.loads(run("batch", "2024-growth", *arguments, "--jobs", "2", "--json").out)
    grid = [(wage, level) for wage in (0.001, 0.002, 0.003) for level in ("low", "high")]
    assert [(row["real_wage"], row["fertility"]) for row in found] == grid
    last = project("2024-growth", real_wage=0.003, fertility="high", pension_age=67)
    assert found[-1]["replacement_rate"] == last.replacement_rate()


@pytest.mark.parametrize("language", ["en", "ja"])
def test_the_workbook_is_fit_to_read(tmp_path, language):
    scenarios = ["2024-past30", "2024-zero-growth", "2004-baseline", {"cpi": 2}]
    run_batch(scenarios, tmp_path / "out.xlsx", vary={"aligned_slide": [False, True]}, language=language)
    content = (tmp_path / "out.xlsx").read_bytes()
    assert not faults(content, language)
    assert any(value == pytest.approx(project().replacement_rate(2040)) for value in values(content, 1).values())


def test_any_executor_will_do_and_is_left_open():
    with ThreadPoolExecutor(2) as executor:
        result = compare({"now": "2024-past30", "bad": {"pension_ag": 70}, "up": {"base": "2024-growth"}}, executor)
        assert executor.submit(abs, -1).result() == 1
    frame = result.to_frame()
    assert frame.loc[3, "replacement_rate"] == project("2024-growth").replacement_rate()
    assert math.isnan(frame.loc[2, "replacement_rate"])
    assert [str(refusal).partition(":")[0] for refusal in result.refusals] == ["scenario 2 (bad)"]


def test_an_interrupted_run_stops_and_leaves_the_last_workbook_as_it_was(rows, monkeypatch):
    output, begun = rows.with_name("out.xlsx"), []
    run_batch("2024-past30", output)
    before = {path: path.read_bytes() for path in rows.parent.iterdir()}

    def interrupt(futures):
        begun.extend(futures)
        raise KeyboardInterrupt

    monkeypatch.setattr(comparison, "as_completed", interrupt)
    with ThreadPoolExecutor(1) as executor, pytest.raises(KeyboardInterrupt):
        run_batch("2024-past30", output, vary={"reserve_ratio": [n / 10 for n in range(200)]}, executor=executor)
    assert begun[-1].cancelled()
    assert {path: path.read_bytes() for path in rows.parent.iterdir()} == before


def test_a_sheet_of_scenarios_may_name_a_table_in_a_file_beside_it(tmp_path):
    (tmp_path / "economy.csv").write_text("year,real_yield\n2040,0.1\n", encoding="utf-8")
    sheet = {"B2": "name", "C2": "economy_table", "B3": 1, "B4": 2, "C4": "economy.csv", "B5": 3, "C5": "none.csv"}
    (tmp_path / "rows.xlsx").write_bytes(workbook({"A1": "other", "B1": "things"}, others={"Rows": sheet}))
    result = run_batch(tmp_path / "rows.xlsx")
    assert result.table()["difference"][1] > 0
    assert "row 5 (3)" in str(result.refusals[0])
    with pytest.raises(InputError, match="is an input"):
        run_batch(tmp_path / "rows.xlsx", tmp_path / "economy.csv", force=True)


@pytest.mark.parametrize(
    ("table", "arguments", "cause"),
    [
        ("name,pension_ag\na,70", "rows.csv", 'Did you mean "pension_age"'),
        ("name,,cpi\na,70,0.01", "rows.csv", "no header"),
        ("name,cpi", "rows.csv", "a row each"),
        ("cpi\n2\n3", "rows.csv", "no scenario could be projected"),
        ("", "--vary pension_ag=1,2", "Did you mean"),
        ("", "--vary cpi=0:1:0.01 --vary real_wage=0:1:0.01", "10,000"),
        ("", "--vary cpi=0:1:1e-99", "10,000"),
        ("", "--vary cpi=1:0", "rising"),
        ("", "--vary cpi=0 --set cpi=0", "twice"),
        ("", "", "give a file"),
    ],
)
def test_a_refused_batch_writes_nothing(run, rows, table, arguments, cause):
    rows.write_text(table, encoding="utf-8")
    ran = run("batch", *arguments.split())
    assert ran.code == 2
    assert cause in ran.err
    assert list(rows.parent.iterdir()) == [rows]


def test_the_worksheet_function_takes_a_list_of_presets_and_names_a_bad_row():
    header, first, second = call("COMPARISON_TABLE", [(("2024-past30", "2024-growth"),)])
    rates = [row[header.index("Final replacement rate")] for row in (first, second)]
    assert rates == [project(name).replacement_rate() for name in ("2024-past30", "2024-growth")]
    error = call("COMPARISON_TABLE", [(("pension_age",), (67.0,), (680.0,))])
    assert error.code == "#NUM!"
    assert "row 3" in error.cause.en
