import numpy as np
import pandas as pd
import pytest

from nenkin import NenkinError
from nenkin.national.model.projection import project
from nenkin.national.model.stages import STAGES

PAST30 = "2024-past30"


@pytest.mark.parametrize("stage", STAGES)
def test_a_stages_own_table_given_back_changes_nothing(stage):
    model = project(PAST30)
    again = project(PAST30, **{f"{stage}_table": model.frame(stage)})
    assert again.replacement_rate() == pytest.approx(model.replacement_rate(), abs=1e-9)


@pytest.mark.parametrize(
    ("stage", "changed"),
    [("population", {"fertility": "low"}), ("insured", {"labour": "strong"}), ("economy", {"real_yield": 0.03})],
)
def test_another_scenarios_table_gives_that_scenarios_result(stage, changed):
    other = project(PAST30, **changed)
    borrowed = project(PAST30, **{f"{stage}_table": other.table(stage, other.years)})
    assert borrowed.replacement_rate() == pytest.approx(other.replacement_rate(), abs=1e-4)


def test_longer_lives_in_a_population_table_cost_as_much_as_in_the_model():
    longer = project(PAST30, mortality="low")
    borrowed = project(PAST30, population_table=longer.frame("population"))
    assert borrowed.replacement_rate(tier="basic") == pytest.approx(longer.replacement_rate(tier="basic"), abs=0.003)


def test_the_official_population_with_its_open_age_group(reference):
    official = pd.read_csv(reference / "mhlw-2024/official/population.csv", index_col=["year", "sex", "age"])
    ours = project(PAST30, population_table=official[["birth_low"]].rename(columns={"birth_low": "persons"}))
    assert ours.table("population", 2070)["persons"].sum() == pytest.approx(official["birth_low"][2070].sum())
    assert ours.replacement_rate() == pytest.approx(0.467888, abs=0.005)


def test_a_table_of_one_year_is_reached_gradually_and_then_held():
    model = project(PAST30).frame("pay")
    doubled = model.query("year == 2042").assign(pay=lambda table: 2 * table["pay"])
    ratio = (project(PAST30, pay_table=doubled).frame("pay")["pay"] / model["pay"]).groupby(model["year"]).mean()
    assert ratio[[2022, 2032, 2042, 2100]].tolist() == pytest.approx([1, 1.5, 2, 2])


@pytest.mark.parametrize(("stage", "column"), [("rights", "basic"), ("benefits", "basic_old_age")])
def test_dearer_basic_pensions_cost_what_the_method_says(stage, column):
    """The valuation's own program loses 0.84 points for 1% on the shared basic pension, of which old age is 92%."""
    table = project(PAST30).frame(stage)[["year", "sex", "age", column]]
    dearer = project(PAST30, **{f"{stage}_table": table.assign(**{column: 1.01 * table[column]})})
    assert dearer.replacement_rate() - project(PAST30).replacement_rate() == pytest.approx(-0.0077, abs=0.0005)


def test_an_economy_table_changes_only_its_own_cells():
    shock = {"year": [2030, 2031], "cpi": [0.05, np.nan], "real_yield": [None, -0.2]}
    changed = project(PAST30, economy_table=shock).frame("economy") != project(PAST30).frame("economy")
    assert changed.sum().to_dict() == {"year": 0, "cpi": 1, "real_wage": 0, "real_yield": 1}


ROW = {"year": [2030], "sex": ["male"], "age": [40]}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("pay.csv", "is not a table"),
        (ROW, "needs the columns"),
        (ROW | {"employes": [1]}, 'Did you mean "employees"'),
        (ROW | {"employees": [-1]}, "employees is -1"),
        (ROW | {"employees": ["many"]}, "must be a number"),
        (ROW | {"employees": [1, 2]}, "one length"),
        (ROW | {"employees": [1], "age": [75]}, "age is 75"),
        (ROW | {"employees": [1], "sex": ["both"]}, "sex is"),
        (ROW | {"employees": [1], "year": [1990]}, "no row for the years"),
        (ROW | {"paying_share": [0.9], "exempt_share": [0.9]}, "more than 1"),
        ({key: 2 * cells for key, cells in ROW.items()} | {"employees": [1, 2]}, "2030, male, 40 is given twice"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(table, message):
    with pytest.raises(NenkinError, match=f"insured_table.*{message}"):
        project(PAST30, insured_table=table)


def test_a_table_in_thousands_is_refused():
    table = project(PAST30).frame("population")
    with pytest.raises(NenkinError, match=r"population_table.*persons.*unit"):
        project(PAST30, population_table=table.assign(persons=table["persons"] / 1000))


def test_a_population_of_nobody_is_refused():
    with pytest.raises(NenkinError, match="nobody insured"):
        project(PAST30, population_table=project(PAST30).frame("population").assign(persons=0))
