"""Checks of numeric arguments. Each gives an array, or a refusal with the name, the value and what is allowed."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nenkin.errors import InputError, OutOfRangeError, quoted
from nenkin.language import Text

Floats: TypeAlias = NDArray[np.float64]
Numbers: TypeAlias = float | Floats
"""What an array function returns: a float for scalar arguments, otherwise an array."""

# Rates of 0.5% and 1% are common in Japan, so 0.5 and 1 are far likelier to be slips than 50% and 100%.
RATE_LIMIT = 0.5
MOST_VALUES = 20_000_000


def floats(name: str, value: ArrayLike, *, endless: bool = False) -> Floats:
    """`value` as an array of finite numbers. With `endless`, +inf is allowed too."""
    try:
        given = np.asarray(value)
        if given.dtype.kind not in "fiuO" or value is None:
            raise TypeError
        array = given.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"{name} is {quoted(value)}; it must be a number.",
            f"{name} が {quoted(value)} です。数値を指定してください。",
            subject=name,
        ) from None
    require(name, array, array > -np.inf if endless else np.isfinite(array), Text("a finite number", "有限の数値"))
    return array


def require(name: str, values: ArrayLike, valid: ArrayLike, allowed: Text) -> None:
    """Refuse the first of `values` that is not `valid`. `allowed` is a noun phrase: "0 or more", "0以上の値"."""
    valid = np.asarray(valid)
    if valid.all():
        return
    values, valid = np.broadcast_arrays(values, valid)
    index = int(np.argmin(valid))
    value = quoted(float(values.flat[index]))
    item = Text(f" (item {index + 1})", f"（{index + 1}番目）") if valid.size > 1 else Text("", "")
    raise OutOfRangeError(
        f"{name}{item.en} is {value}; it must be {allowed.en}.",
        f"{name}{item.ja} が {value} です。{allowed.ja}を指定してください。",
        subject=name,
    )


def between(name: str, value: ArrayLike, low: float, high: float) -> Floats:
    array = floats(name, value)
    allowed = Text(f"from {low:.10g} to {high:.10g}", f"{low:.10g}以上{high:.10g}以下の値")
    require(name, array, (array >= low) & (array <= high), allowed)
    return array


def not_negative(name: str, value: ArrayLike, *, endless: bool = False) -> Floats:
    array = floats(name, value, endless=endless)
    require(name, array, array >= 0, Text("0 or more", "0以上の値"))
    return array


def positive(name: str, value: ArrayLike) -> Floats:
    array = floats(name, value)
    require(name, array, array > 0, Text("above 0", "正の値"))
    return array


def whole(name: str, value: ArrayLike, low: float, high: float) -> NDArray[np.int64]:
    """Whole numbers from `low` to `high`: 65.0 is 65, and 65.7 is refused, not cut."""
    array = between(name, value, low, high)
    require(name, array, array == np.rint(array), Text("a whole number", "整数"))
    return array.astype(np.int64)


def rate(name: str, value: ArrayLike) -> Floats:
    """A yearly rate of interest or growth as a decimal. Zero and negative rates are ordinary."""
    array = floats(name, value)
    allowed = Text(
        f"a decimal above -{RATE_LIMIT} and below {RATE_LIMIT} (write 2% as 0.02)",
        f"-{RATE_LIMIT}より大きく{RATE_LIMIT}より小さい小数（2%なら 0.02）",
    )
    require(name, array, (array > -RATE_LIMIT) & (array < RATE_LIMIT), allowed)
    return array


def single(name: str, values: NDArray[Any]) -> float:
    """The only number in `values`. Several are refused, for an argument that cannot broadcast."""
    if values.size != 1:
        raise InputError(
            f"{name} has {values.size} values; it must be a single number here.",
            f"{name} に{values.size}個の値があります。ここでは数値を1つだけ指定してください。",
            subject=name,
        )
    return float(values.item())


def common_shape(**arrays: NDArray[Any]) -> tuple[int, ...]:
    """The shape to which the arrays broadcast; sizes that do not fit together are refused by name."""
    sized = {name: array.shape for name, array in arrays.items() if array.ndim}
    try:
        shape = np.broadcast_shapes(*sized.values())
    except ValueError:
        sizes = ", ".join(f"{name} {'×'.join(map(str, shape))}" for name, shape in sized.items())
        raise InputError(f"The sizes do not match: {sizes}.", f"範囲の大きさが一致しません（{sizes}）。") from None
    if np.prod(shape, dtype=float) > MOST_VALUES:
        raise InputError(
            f"The result would have more than {MOST_VALUES:,} values. Is one range a row and another a column?",
            f"結果が上限の{MOST_VALUES:,}個を超えます。行と列の向きが異なる範囲がないか確認してください。",
        )
    return shape


def unwrap(values: ArrayLike) -> Numbers:
    """A float where the arguments were scalars, otherwise the array."""
    array = np.asarray(values, dtype=np.float64)
    return float(array) if array.ndim == 0 else array
