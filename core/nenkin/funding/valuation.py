"""The figures of the Trowbridge model for arrays of assumptions."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from nenkin import checks
from nenkin.checks import Numbers
from nenkin.funding import methods
from nenkin.funding.methods import FUNDING_METHODS
from nenkin.funding.trowbridge import Trowbridge
from nenkin.language import Text
from nenkin.life.annuities import annuity_pv
from nenkin.life.built_in import life_table
from nenkin.life.distinct import distinct_rows
from nenkin.life.interest import Interest
from nenkin.life.tables import OLDEST_AGE, LifeTable
from nenkin.words import Choices

FUNDING_ITEMS = Choices(
    "item",
    {
        "benefits": ("給付額", "B"),
        "members": ("加入者数", "L"),
        "pensioners_pv": ("年金受給者の給付現価", "Sp", "S^p"),
        "members_pv": ("現在加入者の給付現価", "Sa", "S^a"),
        "past_service_pv": ("過去期間分の給付現価", "SaPS", "S^a_PS"),
        "future_service_pv": ("将来期間分の給付現価", "SaFS", "S^a_FS"),
        "future_entrants_pv": ("将来加入者の給付現価", "Sf", "S^f"),
        "members_annuity": ("現在加入者の人数現価", "Ga", "G^a"),
        "future_entrants_annuity": ("将来加入者の人数現価", "Gf", "G^f"),
    },
)


def ean_premium(
    entry_age: ArrayLike,
    retirement_age: ArrayLike,
    interest: Interest,
    table: LifeTable | str,
    birth_year: ArrayLike | None = None,
) -> Numbers:
    """The entry age normal premium (加入年齢方式の標準保険料) a head, for a pension of 1 a year in advance.

    It is the deferred annuity over the temporary one, N(r) / (N(e) − N(r)).

    >>> round(ean_premium(30, 60, 0.02, "lecture"), 8)
    0.26760403
    """
    covered = life_table(table)
    entry = covered.living_ages(entry_age, "entry_age")
    retirement = checks.between("retirement_age", retirement_age, 0, OLDEST_AGE)
    checks.common_shape(entry_age=entry, retirement_age=retirement)
    checks.require(
        "retirement_age", retirement, retirement - entry > 1e-4, Text("above entry_age", "加入年齢より大きい値")
    )
    covered.living_ages(retirement, "retirement_age")
    age, service = checks.unwrap(entry), checks.unwrap(retirement - entry)
    pension = annuity_pv(age, interest, table, deferral=service, birth_year=birth_year)
    return pension / annuity_pv(age, interest, table, term=service, birth_year=birth_year)


def funding_contribution(
    method: str,
    entry_age: ArrayLike,
    retirement_age: ArrayLike,
    interest: ArrayLike,
    table: LifeTable | str,
    entrants: ArrayLike = 1,
    growth: ArrayLike = 0,
    fund: ArrayLike = 0,
) -> Numbers:
    """C (掛金): a year's contributions to the whole mature plan, which has `entrants` now and `growth` more each year.

    >>> round(funding_contribution("unit_credit", 30, 60, 0.02, "lecture", 10_000))
    64489
    """
    word = FUNDING_METHODS.parse(method)

    def figure(plan: Trowbridge, opening_fund: float) -> float:
        return methods.contribution(plan, word, opening_fund)

    return _for_each(figure, entry_age, retirement_age, interest, table, entrants, growth, fund)


def funding_reserve(
    method: str,
    entry_age: ArrayLike,
    retirement_age: ArrayLike,
    interest: ArrayLike,
    table: LifeTable | str,
    entrants: ArrayLike = 1,
    growth: ArrayLike = 0,
    fund: ArrayLike = 0,
) -> Numbers:
    """F (積立金) of the mature plan at the start of a year. It solves C + d·F = B, where d = (i − growth)/(1 + i)."""
    word = FUNDING_METHODS.parse(method)

    def figure(plan: Trowbridge, opening_fund: float) -> float:
        return methods.reserve(plan, word, opening_fund)

    return _for_each(figure, entry_age, retirement_age, interest, table, entrants, growth, fund)


def funding_item(
    item: str,
    entry_age: ArrayLike,
    retirement_age: ArrayLike,
    interest: ArrayLike,
    table: LifeTable | str,
    entrants: ArrayLike = 1,
    growth: ArrayLike = 0,
) -> Numbers:
    """A figure of the mature plan that no method changes: B, L, S^p, S^a, S^a_PS, S^a_FS, S^f, G^a or G^f."""
    word = FUNDING_ITEMS.parse(item)  # Each item is the property of Trowbridge with the same name.
    return _for_each(lambda plan, _: getattr(plan, word), entry_age, retirement_age, interest, table, entrants, growth)


def _for_each(
    figure: Callable[[Trowbridge, float], float],
    entry_age: ArrayLike,
    retirement_age: ArrayLike,
    interest: ArrayLike,
    table: LifeTable | str,
    entrants: ArrayLike,
    growth: ArrayLike,
    fund: ArrayLike = 0,
) -> Numbers:
    """`figure(plan, fund)` for arguments that broadcast, worked out once for each distinct set of them."""
    given = {
        "entry_age": entry_age,
        "retirement_age": retirement_age,
        "interest": interest,
        "entrants": entrants,
        "growth": growth,
        "fund": fund,
    }
    arrays = {name: checks.floats(name, value) for name, value in given.items()}
    shape = checks.common_shape(**arrays)
    rows, places = distinct_rows([np.broadcast_to(array, shape).ravel() for array in arrays.values()])
    figures = [
        figure(Trowbridge.of(entry, retirement, interest, table, entrants, growth), fund)
        for entry, retirement, interest, entrants, growth, fund in rows.tolist()
    ]
    return checks.unwrap(np.array(figures)[places].reshape(shape))
