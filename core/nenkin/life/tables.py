"""Life tables (生命表): survivors by exact age, free of interest and never changed once made."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError, OutOfRangeError
from nenkin.grids.record import Record
from nenkin.language import Text
from nenkin.life.improvement import Improvement

OLDEST_AGE = 150
RADIX = 100_000.0
# A table that reaches this age, or a death rate this high, has come to its end. Any other was cut short.
CLOSING_AGE = 100
_CLOSING_RATE = 0.5
# Ages are sums of fractions such as 1/12, which can pass a birthday by a rounding error.
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class LifeTable:
    """Survivors l(x) (生存数) at each whole age from `first_age`. Make one with `from_qx`, `from_lx` or `from_law`.

    A closed table ends with l(x) = 0. One that stops early does not, and answers only what needs no later age.

    A select table (選択表) holds its ultimate survivors, and in `selected` a table for each age at selection. A table
    with an `improvement` scale holds those of its base year. `sex` and `record` tell what a file said and how it was
    read; two tables are equal whatever those are.
    """

    first_age: int
    lx: Floats
    law: Callable[[Floats], Floats] | None = None
    selected: tuple["LifeTable", ...] = ()
    improvement: Improvement | None = None
    sex: str | None = None
    record: Record = field(default_factory=Record, repr=False)

    def __post_init__(self) -> None:
        self.lx.flags.writeable = False

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LifeTable) and self._content == other._content

    def __hash__(self) -> int:
        return hash(self._content)

    @cached_property
    def _content(self) -> tuple[object, ...]:
        return self.first_age, self.lx.tobytes(), self.law, self.selected, self.improvement

    @classmethod
    def from_qx(cls, first_age: int, qx: ArrayLike, *, radix: float = RADIX) -> Self:
        """From death rates q(x) (死亡率). Nobody outlives the year of the last age, unless the table stops early."""
        rates = _by_age("qx", first_age, qx)
        _refuse_first((rates < 0) | (rates > 1), "qx", first_age, rates, Text("from 0 to 1", "0以上1以下の値"))
        lx = float(checks.positive("radix", radix)) * np.cumprod([1.0, *(1 - rates)])
        if _has_ended(first_age + len(rates) - 1, rates[-1]):
            lx[-1] = 0
        return cls(int(first_age), _to_first_zero(lx))

    @classmethod
    def from_lx(cls, first_age: int, lx: ArrayLike) -> Self:
        """From survivors l(x), which close by the same rule."""
        alive = _by_age("lx", first_age, lx)
        _refuse_first(alive[:1] <= 0, "lx", first_age, alive, Text("above 0", "正の値"))
        rises = (alive < 0) | (np.diff(alive, prepend=np.inf) > 0)
        _refuse_first(
            rises,
            "lx",
            first_age,
            alive,
            Text("0 or more, and no more than at the age before", "0以上で前の年齢以下の値"),
        )
        alive = _to_first_zero(alive)
        last_rate = 1 - alive[-1] / alive[-2] if len(alive) > 1 else 0
        if alive[-1] > 0 and _has_ended(first_age + len(alive) - 1, last_rate):
            alive = np.append(alive, 0.0)
        return cls(int(first_age), alive)

    @classmethod
    def from_law(cls, first_age: int, last_age: int, survivors: Callable[[Floats], Floats]) -> Self:
        """From a formula for l(x) at any real age, which the method `law` then uses between birthdays."""
        table = cls.from_lx(first_age, [*survivors(np.arange(first_age, last_age + 1.0)), 0.0])
        return cls(table.first_age, table.lx, survivors)

    def scaled(self, factor: float) -> Self:
        """The same table with each death rate times `factor`, to at most 1. A closed table stays closed."""
        multiple = checks.not_negative("factor", factor)
        return self._with_rates(lambda table: table.qx * multiple)

    def shifted(self, years: int) -> Self:
        """The table in which a life aged x has the rate of age x + `years`. A set-back is negative."""
        dropped = max(years - self.first_age, 0)
        checks.between("the last age after the shift", self.end_age - years, 1, OLDEST_AGE + 2)
        selected = tuple(table.shifted(years) for table in self.selected if table.first_age >= years)
        first_age = self.first_age + dropped - years
        return replace(self, first_age=first_age, lx=self.lx[dropped:].copy(), law=None, selected=selected)

    def improved(self, *, birth_year: int | None = None, year: int | None = None) -> Self:
        """The table of one generation or of one calendar year, from one with an improvement scale."""
        scale = self.improvement
        assert scale is not None

        def rates(table: LifeTable) -> Floats:
            ages = table.ages[:-1]
            years = np.full(len(ages), year) if birth_year is None else birth_year + ages
            # Projected backwards, a rate could pass 1 and end the table at an age that was long since passed.
            return np.minimum(table.qx * scale.factors(ages, years.astype(np.int64)), np.maximum(table.qx, 0.99))

        return replace(self._with_rates(rates), improvement=None)

    def selected_at(self, age: float) -> "LifeTable":
        """The table of a life that is selected at `age`."""
        for table in self.selected:
            if table.first_age == age // 1:
                return table
        ages = [table.first_age for table in self.selected] or [0]
        raise OutOfRangeError(
            f"The table has no select rates for age {age:g}. It has them for {len(self.selected)} ages, from {ages[0]} "
            f"to {ages[-1]}. For its ultimate rates, set the table's select to ultimate.",
            f"{age:g}歳の選択表はありません（{ages[0]}～{ages[-1]}歳のうち{len(self.selected)}の年齢にあります）。"
            "終局表を使う場合は、生命表の select を ultimate にしてください。",
        )

    @property
    def notes(self) -> tuple[Text, ...]:
        """The doubts that reading it left open."""
        return self.record.notes

    def _with_rates(self, rates: "Callable[[LifeTable], Floats]") -> Self:
        lx = self.lx[0] * np.cumprod([1.0, *(1 - np.minimum(rates(self), 1))])
        selected = tuple(table._with_rates(rates) for table in self.selected)
        return replace(self, lx=_to_first_zero(np.where(self.lx > 0, lx, 0)), law=None, selected=selected)

    @cached_property
    def ages(self) -> Floats:
        return self.first_age + np.arange(len(self.lx), dtype=np.float64)

    @property
    def end_age(self) -> int:
        """The exact age by which all have died or, if the table stops early, the last with known survivors."""
        return self.first_age + len(self.lx) - 1

    @property
    def is_closed(self) -> bool:
        return bool(self.lx[-1] == 0)

    @cached_property
    def qx(self) -> Floats:
        """Death rates from `first_age` to `end_age - 1`."""
        rates = 1 - self.lx[1:] / self.lx[:-1]
        rates.flags.writeable = False
        return rates

    def survivors(self, age: ArrayLike, method: str = "udd") -> Floats:
        """l(x) at any exact age: 0 past the end of a closed table, and NaN past that of one which stops early.

        Between birthdays it is linear (`udd`, `woolhouse`), or follows `constant_force`, `balducci` or its `law`.
        """
        age = np.asarray(age, dtype=np.float64)
        if method in ("udd", "woolhouse"):
            alive = np.interp(age, self.ages, self.lx)
        elif method == "law":
            if self.law is None:
                raise InputError(
                    'method "law" needs a table that is defined by a formula, such as sult.',
                    "method の law（死亡法則）は、sult のように算式で定義された生命表でのみ指定できます。",
                )
            alive = np.where(age < self.end_age, self.law(np.minimum(age, self.end_age)), 0.0)
        else:
            index = np.clip(np.floor(age + _ROUNDING) - self.first_age, 0, len(self.lx) - 1).astype(np.intp)
            part = np.clip(age - self.ages[index], 0, 1)
            part = np.where(part < _ROUNDING, 0, part)
            q = np.append(self.qx, 0.0)[index]
            if method == "constant_force":
                alive = self.lx[index] * (1 - q) ** part
            else:
                alive = self.lx[index] * np.where(part > 0, (1 - q) / np.maximum(1 - q + part * q, 1e-300), 1)
        return np.asarray(alive if self.is_closed else np.where(age > self.end_age + _ROUNDING, np.nan, alive))

    def living_ages(self, age: ArrayLike, name: str = "age") -> Floats:
        """`age` as an array; one that the table does not cover is refused."""
        ages = checks.floats(name, age)
        first, end = self.first_age, self.end_age
        if self.is_closed:
            inside = Text(
                f"in the table: {first} or more and below {end}", f"生命表の範囲内（{first}歳以上{end}歳未満）の年齢"
            )
            checks.require(name, ages, (ages >= first) & (ages < end), inside)
        else:
            inside = Text(f"in the table: from {first} to {end}", f"生命表の範囲内（{first}歳以上{end}歳以下）の年齢")
            checks.require(name, ages, (ages >= first) & (ages <= end), inside)
        return ages

    def require_closed(self) -> None:
        """Refuse a table that stops early, on behalf of an answer that needs its later ages."""
        if not self.is_closed:
            share = f"{self.lx[-1] / self.lx[0]:.1%}"
            raise OutOfRangeError(
                f"table stops at age {self.end_age} with {share} of its lives still alive, and the answer needs later "
                "ages. Select the whole table or, if it does end there, give it a last qx of 1 or a last lx of 0.",
                f"生命表が{self.end_age}歳で途切れており（生存割合 {share}）、計算にはそれより上の年齢が必要です。"
                "表全体を選択してください。そこで終わる表であれば、最後の死亡率を1（または生存数を0）にしてください。",
            )


def _has_ended(last_age: int, last_rate: float) -> bool:
    return last_age >= CLOSING_AGE or last_rate >= _CLOSING_RATE


def _to_first_zero(lx: Floats) -> Floats:
    return lx[: np.count_nonzero(lx) + 1].copy()


def _by_age(name: str, first_age: int, values: ArrayLike) -> Floats:
    array = checks.floats(name, values)
    if array.ndim != 1 or not array.size:
        raise InputError(
            f"{name} must be a list with a value for each age.", f"{name} は年齢ごとの値の並びで指定してください。"
        )
    checks.whole("age", first_age, 0, OLDEST_AGE)
    checks.whole("age", first_age + len(array) - 1, 0, OLDEST_AGE + 1)
    return array


def _refuse_first(wrong: ArrayLike, name: str, first_age: int, values: Floats, allowed: Text) -> None:
    for index in np.flatnonzero(wrong)[:1]:
        age, value = first_age + index, f"{values[index]:.12g}"
        raise OutOfRangeError(
            f"{name} at age {age:.0f} is {value}; it must be {allowed.en}.",
            f"{age:.0f}歳の {name} が {value} です。{allowed.ja}を指定してください。",
        )
