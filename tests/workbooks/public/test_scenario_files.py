import openpyxl
import pytest

from nenkin import InputError
from nenkin.national.model.scenario import Scenario
from nenkin_workbooks.files.scenario import load_scenario

EXPECTED = Scenario.of({"base": "2024-growth", "pension_age": 68, "economy_table": {"year": [2030], "cpi": [0.03]}})
ROWS = [
    ("base", "2024-growth"),
    ("支給開始年齢", "６８歳"),
    (),
    ("経済前提の表",),
    ("年度", "物価上昇率（％）"),
    (2030, 3),
]


def test_toml_names_a_table_beside_it(tmp_path):
    (tmp_path / "prices.csv").write_text("年度,物価上昇率\n2030,3%\n", encoding="cp932")
    toml = tmp_path / "scenario.toml"
    toml.write_text('base = "2024-growth"\npension_age = 68\neconomy_table = "prices.csv"\n', encoding="utf-8-sig")
    assert load_scenario(toml) == EXPECTED


def test_toml_may_hold_the_table_itself(tmp_path):
    toml = tmp_path / "scenario.toml"
    toml.write_text('base = "2024-growth"\n[economy_table]\nyear = [2030]\ncpi = [0.03]\n', encoding="utf-8")
    assert load_scenario(toml, 支給開始年齢=68) == EXPECTED


def test_a_csv_file_holds_settings_and_then_tables(tmp_path):
    csv = tmp_path / "scenario.csv"
    csv.write_text("\r\n".join(",".join(map(str, row)) for row in ROWS), encoding="cp932")
    assert load_scenario(str(csv)) == EXPECTED


def test_the_sheet_with_the_scenario_is_found(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("前提")
    for row in ROWS:
        sheet.append(row)
    book.save(tmp_path / "scenario.xlsx")
    assert load_scenario(tmp_path / "scenario.xlsx") == EXPECTED


@pytest.mark.parametrize(
    ("source", "message"), [("2024-grwth", 'Did you mean "2024-growth"'), ("missing.toml", "no such file")]
)
def test_an_unknown_source_is_refused(source, message):
    with pytest.raises(InputError, match=message):
        load_scenario(source)


def test_a_wrong_key_is_refused_with_the_files_name(tmp_path):
    toml = tmp_path / "scenario.toml"
    toml.write_text("pension_ag = 68\n", encoding="utf-8")
    with pytest.raises(InputError, match=r"scenario\.toml.*pension_age"):
        load_scenario(toml)


def test_a_file_without_settings_is_not_taken_for_the_default_scenario(tmp_path):
    (tmp_path / "scenario.toml").write_text("# to do\n", encoding="utf-8")
    with pytest.raises(InputError, match="no settings"):
        load_scenario(tmp_path / "scenario.toml")
