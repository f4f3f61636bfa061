"""Dated law and fitted curves, a TOML file for each subject. Each file names its sources."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def parameters(name: str) -> dict[str, Any]:
    """The contents of `data/<name>.toml`. Callers share it, so they must not change it."""
    return tomllib.loads((files("nenkin") / "data" / f"{name}.toml").read_text(encoding="utf-8"))
