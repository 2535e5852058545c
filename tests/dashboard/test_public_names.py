"""Pages and models are written as a user's would be: with the library's public names alone."""

import ast
import inspect
import pkgutil
from pathlib import Path

import pytest

from docs.reference import offered

LAB = Path(__file__).parents[2] / "dashboard"
PUBLIC = {f"{module}.{name}" for module, name in offered()}


def internals_in(source):
    """The library's names that some code imports, or reaches through a module, and that the reference lacks."""
    nodes, bound = list(ast.walk(ast.parse(source))), {}
    for node in nodes:
        if isinstance(node, ast.ImportFrom):
            bound |= {one.asname or one.name: f"{node.module}.{one.name}" for one in node.names}
        elif isinstance(node, ast.Import):
            bound |= {
                one.asname or one.name.partition(".")[0]: one.name
                if one.asname
                else one.name.partition(".")[0]
                for one in node.names
            }

    def path(node):
        if isinstance(node, ast.Attribute):
            return f"{owner}.{node.attr}" if is_module(owner := path(node.value)) else ""
        return bound.get(getattr(node, "id", None), "")

    used = {name for name in (*bound.values(), *map(path, nodes)) if is_library(name) and not is_module(name)}
    return used - PUBLIC


def is_library(name):
    return name.partition(".")[0] == "elastica"


def is_module(name):
    module, _, last = name.rpartition(".")
    return is_library(name) and (not module or inspect.ismodule(pkgutil.resolve_name(f"{module}:{last}")))


def test_pages_and_models_use_only_public_names():
    files = [*(LAB / "pages").rglob("*.py"), *(LAB / "models").rglob("*.py")]
    found = {str(file.relative_to(LAB)): internals_in(file.read_text(encoding="utf-8")) for file in files}
    assert files and {file: names for file, names in found.items() if names} == {}


@pytest.mark.parametrize(
    ("source", "internal"),
    [
        ("import elastica as el; el.solve(1, 1).curve; el.Monodromy.screw; el.atlas.Member", None),
        ("from elastica.solvers.reduction import reduce", "elastica.solvers.reduction.reduce"),
        ("def late():\n    from elastica.geometry.curve import Curve", "elastica.geometry.curve.Curve"),
        ("from elastica import checks; checks.vector", "elastica.checks.vector"),
        ("import elastica as el; el.io.disk.save", "elastica.io.disk.save"),
        ("import elastica.checks; elastica.checks.vector", "elastica.checks.vector"),
    ],
)
def test_an_internal_name_is_found_however_it_is_reached(source, internal):
    assert internals_in(source) == ({internal} if internal else set())
