import pickle
from typing import Annotated

import pytest

from nenkin import InputError, NenkinError, OutOfRangeError
from nenkin.language import Text
from nenkin.life.payments import TIMINGS
from nenkin.settings import Rate, Settings, Whole, one_of, setting


class Basis(Settings):
    interest: Rate = setting(..., Text("Interest", "予定利率"))
    retirement_age: Whole = setting(65, Text("Retirement age", "定年年齢"), ge=50, le=80)
    timing: Annotated[str, one_of(TIMINGS)] = setting("advance", Text("Timing", "支払時期"))


def test_keys_and_words_work_in_either_language_and_equal_settings_hash_alike():
    japanese = Basis.of({"予定利率": 0.02, "Retirement Age": 60.0, "支払時期": "期末"})
    assert {japanese} == {Basis.of({"interest": 0.02}).replace(retirement_age=60, timing="arrears")}


@pytest.mark.parametrize(
    ("values", "error", "cause"),
    [
        ({}, InputError, "interest is required"),
        ({"intrest": 0.02}, InputError, 'Did you mean "interest"'),
        ({"interest": 0.02, "予定利率": 0.03}, InputError, "twice"),
        ({"interest": 2}, OutOfRangeError, "write 2% as 0.02"),
        ({"interest": False}, InputError, "must be a number"),
        ({"interest": 0.02, "retirement_age": 60.5}, InputError, "whole number"),
        ({"interest": 0.02, "retirement_age": 6}, OutOfRangeError, "retirement_age is 6; it must be 50 or more"),
    ],
)
def test_what_is_wrong_is_refused_by_key(values, error, cause):
    with pytest.raises(error, match=cause) as refusal:
        Basis.of(values)
    assert pickle.loads(pickle.dumps(refusal.value)).cause == refusal.value.cause


def test_a_refusal_declares_the_setting_that_it_is_about():
    for key, value in {"interest": 2, "retirement_age": 6, "timing": "never"}.items():
        with pytest.raises(NenkinError) as refusal:
            Basis.of({"interest": 0.02, key: value})
        assert pickle.loads(pickle.dumps(refusal.value)).subject == key


def test_a_key_is_found_by_any_spelling_and_only_in_its_own_class():
    class Wider(Basis):
        growth: Rate = setting(0.0, Text("Growth", "増加率"))

    spellings = ("retirement_age", "Retirement Age", "ＲＥＴＩＲＥＭＥＮＴ－ＡＧＥ", "定年年齢")
    assert {Basis.find_key(spelling) for spelling in spellings} == {"retirement_age"}
    assert (Basis.find_key("増加率"), Wider.find_key("増加率")) == (None, "growth")
