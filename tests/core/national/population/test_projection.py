import numpy as np
import pandas as pd
import pytest

from nenkin.errors import InputError, OutOfRangeError
from nenkin.national.population import project_population
from nenkin.national.population.components import Components, carry_forward

VARIANTS = {
    "medium": {},
    "birth_high": {"fertility": "high"},
    "birth_low": {"fertility": "low"},
    "death_high": {"mortality": "high"},
    "death_low": {"mortality": "low"},
    "migration_69k": {"migration": "low"},
    "migration_250k": {"migration": "high"},
}


@pytest.fixture(scope="module")
def official(reference):
    table = pd.read_csv(reference / "mhlw-2024/official/population.csv")
    return table.sort_values(["sex", "year", "age"], ascending=[False, True, True])


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_official_variant_is_followed_to_2125(official, variant):
    theirs = official[variant].to_numpy().reshape(2, -1, 106)
    ours = project_population(**VARIANTS[variant]).persons
    for ages in (slice(None), slice(20, 60), slice(65, None)):
        assert ours[:, :, ages].sum(axis=(0, 2)) == pytest.approx(theirs[:, :, ages].sum(axis=(0, 2)), rel=0.004)
    assert np.abs(ours[:, :, :85] / theirs[:, :, :85] - 1).max() < 0.04


def test_one_year_by_hand():
    shape = (2, 2, 3)
    moving = Components(
        base=np.array([[100.0, 200, 50], [100, 300, 50]]),
        death_rates=np.full(shape, 0.1),
        birth_rates=np.array([[0, 0, 0], [0, 0.5, 0]]),
        migrants=np.full(shape, 10.0),
        drift=np.zeros((2, 3)),
        migrants_fixed_for=1,
    )
    after = carry_forward(moving)[:, 1]
    assert after[:, 1:] == pytest.approx(np.array([[100, 190], [100, 280]]))
    assert after[:, 0].sum() == pytest.approx(100 * 0.5 * 0.9)


def test_the_number_of_a_variant_gives_that_variant():
    by_number = project_population(fertility=1.13, migration=250_000)
    assert np.array_equal(by_number.persons, project_population(fertility="低位", migration="high").persons)


@pytest.mark.parametrize("projection", ["2023", "2006", "2002"])
@pytest.mark.parametrize(
    ("name", "levels"),
    [
        ("fertility", [0.5, 1.0, 1.2, 1.36, 1.5, 2.07, 3]),
        ("mortality", [75, 85, 88, 89.5, 93, 100]),
        ("migration", [-200_000, 0, 100_000, 164_000, 200_000, 1_000_000]),
    ],
)
def test_more_births_years_or_migrants_mean_more_people(projection, name, levels):
    populations = [project_population(projection, **{name: level}).persons for level in levels]
    assert all(persons.min() > 0 for persons in populations)
    assert (np.diff([persons[:, -30].sum() for persons in populations]) > 0).all()


@pytest.mark.parametrize("expectancy", [75, 88.2, 95, 100])
def test_mortality_as_a_number_is_the_life_expectancy_of_2070(expectancy):
    rates = project_population(mortality=expectancy).death_rates[:, 50]
    assert 0.5 + np.cumprod(1 - rates, axis=1).sum(axis=1).mean() == pytest.approx(expectancy, abs=0.01)


def test_the_past_does_not_depend_on_assumptions():
    other = project_population(fertility=2, mortality="high", migration=0)
    assert np.array_equal(other.persons[:, :4], project_population().persons[:, :4])


def test_a_cached_population_cannot_be_changed():
    with pytest.raises(ValueError, match="read-only"):
        project_population().persons[0] = 0


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ({"migration": 16.4}, OutOfRangeError, "persons a year"),
        ({"fertility": 136}, OutOfRangeError, "fertility"),
        ({"fertility": True}, InputError, "fertility"),
        ({"mortality": "hihg"}, InputError, 'Did you mean "high"'),
        ({"projection": "2002", "mortality": "high"}, InputError, "no such variant"),
        ({"projection": "2017"}, InputError, "projection"),
    ],
)
def test_nonsense_is_refused_by_name(arguments, error, cause):
    with pytest.raises(error, match=cause):
        project_population(**arguments)


def test_tables_add_up():
    population = project_population()
    table, pyramid = population.table(), population.pyramid(2070)
    assert table["children"] + table["working_age"] + table["elderly"] == pytest.approx(table["total"])
    assert (pyramid["male"] + pyramid["female"]).sum() == pytest.approx(table["total"][50])
