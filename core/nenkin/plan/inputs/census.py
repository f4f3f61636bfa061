"""The members of a plan on one day, as columns."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from functools import lru_cache
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nenkin import checks
from nenkin.checks import Floats
from nenkin.errors import InputError, quoted
from nenkin.grids.cells import cell_text
from nenkin.grids.record import Record
from nenkin.language import Text
from nenkin.life.sexes import SEXES, STANDARD_SEX_CODES
from nenkin.plan.inputs.plan_options import ACTIVE, BENEFICIARY, MEMBER_STATUSES
from nenkin.words import fold

Rows = NDArray[np.bool_]
"""True for each row of a census that is meant."""

_SEX_CODES = {code + point: sex for code, sex in STANDARD_SEX_CODES.items() for point in ("", ".0")}
OLDEST_MEMBER = 130
LONGEST_PAYMENT_TERM = 60
_MOST_MONEY = 1e15


@dataclass(frozen=True, eq=False)
class Census:
    """A row for each member (人員データ). Make one with `Census.of`. What is not known is NaN.

    Times are years from the valuation date. `record` tells how a file was read.
    """

    ids: NDArray[Any]
    female: NDArray[np.bool_]
    status: NDArray[np.int8]
    age: Floats
    service: Floats
    salary: Floats
    points: Floats
    accrued: Floats
    pension: Floats
    pension_start: Floats
    term: Floats
    exit_time: Floats
    count: Floats
    payment_term: Floats
    record: Record = field(default_factory=Record)

    @classmethod
    def of(
        cls,
        age: ArrayLike,
        service: ArrayLike = 0,
        salary: ArrayLike = np.nan,
        *,
        ids: ArrayLike | None = None,
        sex: ArrayLike = "male",
        status: ArrayLike = "active",
        points: ArrayLike = np.nan,
        accrued: ArrayLike = np.nan,
        pension: ArrayLike = np.nan,
        pension_start: ArrayLike = np.nan,
        term: ArrayLike = np.nan,
        exit_time: ArrayLike = np.nan,
        count: ArrayLike = 1,
        payment_term: ArrayLike = np.nan,
    ) -> Self:
        """From columns that broadcast.

        `salary` and `points` are for the coming year, `accrued` is the balance or pension earned so far in a
        career-average, points or cash-balance plan, and `pension` the yearly amount of a deferred or retired member.
        `pension_start` and `exit_time` are negative if past. `term` replaces the plan's certain years. A row stands
        for `count` members. `payment_term` gives a pension a form of its own: it is the years from its start for
        which it is paid, or infinity for life. Without a shorter `term`, a limited one is certain throughout.
        """
        columns: dict[str, NDArray[Any]] = {
            "female": _codes(is_female, sex) == 1,
            "status": _codes(status_code, status),
            "age": checks.between("age", age, 0, OLDEST_MEMBER),
            "service": checks.between("service", service, 0, OLDEST_MEMBER),
            "salary": _optional("salary", salary, 0, _MOST_MONEY),
            "points": _optional("points", points, 0, _MOST_MONEY),
            "accrued": _optional("accrued", accrued, 0, _MOST_MONEY),
            "pension": _optional("pension", pension, 0, _MOST_MONEY),
            "pension_start": _optional("pension_start", pension_start, -100, 100),
            "term": _optional("term", term, 0, 50),
            "exit_time": _optional("exit_time", exit_time, -OLDEST_MEMBER, 0),
            "count": checks.between("count", checks.positive("count", count), 0, _MOST_MONEY),
            "payment_term": _payment_terms(payment_term),
        }
        shape = checks.common_shape(**columns, ids=np.asarray(0 if ids is None else ids)) or (1,)
        if len(shape) != 1 or not shape[0]:
            raise InputError(
                "A census needs columns of one or more members.", "人員データは1人以上の列で指定してください。"
            )
        columns["ids"] = np.arange(1, shape[0] + 1) if ids is None else np.asarray(ids)
        census = cls(**{key: np.broadcast_to(column.copy(), shape) for key, column in columns.items()})  # type: ignore[arg-type]
        checks.require("service", census.service, census.service <= census.age, Text("less than age", "年齢未満の値"))
        checks.require("term", census.term, ~(census.term % 1 > 0), Text("a whole number", "整数"))
        if ids is not None and len(set(census.ids.tolist())) < len(census):
            raise InputError("ids must all be different.", "ids に重複があります。")
        return census

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def active(self) -> NDArray[np.bool_]:
        return np.asarray(self.status == ACTIVE)

    @property
    def entitled(self) -> NDArray[np.bool_]:
        """Those who have left service and are owed a pension (受給権者)."""
        return (self.status > ACTIVE) & (self.status <= BENEFICIARY)

    def take(self, rows: Any) -> Self:
        """The census of some rows."""
        columns = (each.name for each in fields(self) if each.name != "record")
        return replace(self, **{name: getattr(self, name)[rows] for name in columns})


def row_of(census: Census, member: object) -> int:
    """The row of an id. The number 7 finds "007", since a cell drops the zeros."""
    wanted = cell_text(member)
    alike = _rows_by_bare_id(census).get(wanted.lstrip("0"), [])
    rows = [row for row in alike if cell_text(census.ids[row]) == wanted] or alike
    if len(rows) != 1:
        raise InputError(
            f"member {quoted(member)} is not in the census.", f"member {quoted(member)} は人員データにありません。"
        )
    return rows[0]


@lru_cache(maxsize=2)
def _rows_by_bare_id(census: Census) -> dict[str, list[int]]:
    """Kept, since a sheet may ask for every member in a cell of their own."""
    rows: dict[str, list[int]] = {}
    for row, member in enumerate(census.ids.tolist()):
        rows.setdefault(cell_text(member).lstrip("0"), []).append(row)
    return rows


def is_female(sex: object) -> bool:
    """From a word, or from the code 1 for a man and 2 for a woman."""
    return SEXES.parse(_SEX_CODES.get(fold(str(sex)), sex)) == "female"


def status_code(status: object) -> int:
    return list(MEMBER_STATUSES).index(MEMBER_STATUSES.parse(status))


def months(years: ArrayLike) -> NDArray[np.int64]:
    """Ages and service are valued to the nearest month."""
    return np.asarray(np.floor(np.asarray(years) * 12 + 0.5), dtype=np.int64)


def days_off(years: ArrayLike) -> NDArray[np.int64]:
    """-1 or 1 where a time is some days before or after its nearest month, and otherwise 0."""
    rest = np.asarray(years) * 12 - months(years)
    return np.asarray(np.sign(rest) * (np.abs(rest) > 0.01), dtype=np.int64)


def _codes(code: Callable[[object], int], given: ArrayLike) -> NDArray[np.int8]:
    spellings, rows = np.unique(np.asarray(given, dtype=str), return_inverse=True)
    codes = np.array([code(each) for each in spellings.tolist()], dtype=np.int8)
    return np.asarray(codes[rows].reshape(np.shape(given)))


def _optional(name: str, given: Any, least: float, most: float) -> Floats:
    array = np.asarray(given)
    unknown = np.isnan(array) if array.dtype.kind == "f" else np.False_
    checked = checks.between(name, np.where(unknown, 0, array) if unknown.any() else array, least, most)
    return np.where(unknown, np.nan, checked)


def _payment_terms(given: Any) -> Floats:
    for_life = np.asarray(given) == np.inf
    return np.where(for_life, np.inf, _optional("payment_term", np.where(for_life, 0, given), 0, LONGEST_PAYMENT_TERM))
