import openpyxl
import pytest

import nenkin_workbooks
from nenkin.plan.inputs.census import Census
from nenkin.plan.inputs.synthetic import synthetic_census
from nenkin.plan.valuation import value_plan
from nenkin_workbooks.files.plan import load_plan, value_files
from nenkin_workbooks.layout import render
from nenkin_workbooks.templates.company_plan import book
from support.libreoffice import recalculate

CHANGED = {"interest": 0.0, "retirement_age": 65, "entry_age": 18, "take_up": 1.0, "timing": "advance", "vesting": 5}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    rendered, path = render(book(), "ja"), tmp_path_factory.mktemp("plan") / "company-plan.xlsx"
    path.write_bytes(rendered.content)
    return rendered, path


def rate_for_a_man(path, **changes):
    return value_plan(Census.of(30, 1, 1e6), load_plan(path, changes).plan)["normal_cost_rate"]


def test_the_cells_and_the_command_value_the_sample_alike(saved):
    rendered, path = saved
    assert rendered["liability"] == pytest.approx(value_files(path, path)["liability"])
    # The workbook's tables are rounded.
    assert rendered["liability"] == pytest.approx(value_plan(synthetic_census(), "sample")["liability"], rel=1e-3)


def test_the_plain_formulas_give_the_rate_of_the_functions(saved):
    rendered, path = saved
    assert rendered["entrant_rate"] == pytest.approx(rate_for_a_man(path), rel=1e-9)


def test_they_do_so_in_libreoffice_with_other_inputs(saved, soffice, tmp_path):
    (result,) = recalculate(soffice, book(), tmp_path, CHANGED)
    assert result["entrant_rate"] == pytest.approx(rate_for_a_man(saved[1], **CHANGED), rel=1e-9)


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        ("人員データ!D900=30000", "表より下の行"),
        ("retirement_age=55 strict=FALSE", "確認事項があります"),
        ("retirement_age=55 past_retirement_age=即時退職", None),
        ("take_up=0", None),
        ("amortisation=定率償却", None),
        ("amortisation=段階引上げ償却", None),
    ],
)
def test_the_results_warn_of_what_they_leave_out(saved, run, tmp_path, change, warning):
    ran = run("recalc", saved[1], *(f"--set={each}" for each in change.split()), "-o", tmp_path / "out.xlsx")
    assert ran.code == 0, ran.err
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx", data_only=True)["計算結果"]
    text = " ".join(str(cell.value) for cell in sheet["A"])
    assert [each for each in ("表より下の行", "確認事項があります") if each in text] == ([warning] if warning else [])


def test_the_workbook_is_strict_and_still_counts_its_doubts(saved):
    changed = nenkin_workbooks.recalculate(saved[1], changes={"retirement_age": 55})
    assert (saved[0]["notes"], changed["notes"]) == (0, 1)
    assert changed["liability"].code == "#VALUE!"
    assert "past_retirement_age" in changed.problems[0].cause.en
