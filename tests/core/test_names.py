"""A name means one thing in the whole core, so that a search for it finds one definition."""

import ast
from collections import defaultdict
from pathlib import Path

import nenkin

CORE = Path(nenkin.__file__).parent


def defined_names(module):
    for statement in ast.parse(module.read_text(encoding="utf-8")).body:
        if isinstance(statement, ast.ClassDef | ast.FunctionDef):
            yield statement.name
        elif isinstance(statement, ast.Assign | ast.AnnAssign):
            stored = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
            yield from (node.id for node in stored if isinstance(node.ctx, ast.Store) and not node.id.islower())


def test_no_public_name_is_defined_in_two_modules():
    modules = defaultdict(list)
    for module in CORE.rglob("*.py"):
        for name in set(defined_names(module)):
            modules[name].append(module.relative_to(CORE).as_posix())
    assert "annuity_pv" in modules
    assert {name: found for name, found in modules.items() if len(found) > 1 and not name.startswith("_")} == {}
