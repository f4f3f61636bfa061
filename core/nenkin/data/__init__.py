"""Dated law and fitted curves, a TOML file for each subject. Each file names its sources.

The module that uses a file declares its layout as typed records, and fills them with `from_table`. Those that load
with the add-in are named tuples, which are quicker to define than dataclasses.
"""

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from types import UnionType
from typing import Any, TypeVar, get_args, get_origin

_Layout = TypeVar("_Layout")


@cache
def parameters(name: str) -> dict[str, Any]:
    """The contents of `data/<name>.toml`. Callers share it, so they must not change it."""
    return tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8"))


def from_table(layout: type[_Layout], table: Mapping[str, Any]) -> _Layout:
    """The record `layout`, filled from a TOML table. A key that is missing or unknown is a TypeError.

    A field may itself be a record or a mapping, perhaps `| None`. Other values are taken as they are.
    """
    return layout(**{key: _as_declared(layout.__annotations__.get(key), value) for key, value in table.items()})


def _as_declared(declared: Any, value: Any) -> Any:
    if not isinstance(value, Mapping):
        return value
    if isinstance(declared, UnionType):
        declared, _none = get_args(declared)
    if get_origin(declared) is Mapping:
        # TOML's keys are text, even where they are years.
        key_type, item_type = get_args(declared)
        return {int(key) if key_type is int else key: _as_declared(item_type, item) for key, item in value.items()}
    return from_table(declared, value) if isinstance(declared, type) else value
