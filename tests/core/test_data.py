from collections.abc import Mapping
from dataclasses import dataclass, field

import pytest

from nenkin.data import from_table


@dataclass(frozen=True)
class Step:
    rate: float


@dataclass(frozen=True)
class Law:
    first: Step
    by_year: Mapping[int, Step] = field(default_factory=dict)
    last: Step | None = None


def test_a_table_fills_its_layout_and_years_become_numbers():
    table = {"first": {"rate": 0.1}, "by_year": {"2030": {"rate": 0.2}}, "last": {"rate": 0.3}}
    assert from_table(Law, table) == Law(Step(0.1), {2030: Step(0.2)}, Step(0.3))
    assert from_table(Law, {"first": {"rate": 0.1}}) == Law(Step(0.1))


@pytest.mark.parametrize(("table", "key"), [({}, "first"), ({"first": {"rate": 0.1, "rates": 0.2}}, "rates")])
def test_a_missing_or_misspelt_key_is_not_passed_over(table, key):
    with pytest.raises(TypeError, match=key):
        from_table(Law, table)
