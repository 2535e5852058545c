"""Released modules that have moved can still be imported by their old names."""

import sys
from collections.abc import Mapping
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

MOVED = {
    "elastica.flows.advection": "elastica.flows.stepping.advection",
    "elastica.flows.dense": "elastica.flows.fields.dense",
    "elastica.flows.inextensible": "elastica.flows.fields.inextensible",
    "elastica.flows.local": "elastica.flows.fields.local",
    "elastica.flows.vortex": "elastica.flows.fields.filtered",
    "elastica.io.svg_checks": "elastica.io.svg.markup",
    "elastica.solvers.augmented_lagrangian": "elastica.solvers.lagrangian.method",
    "elastica.solvers.critical": "elastica.solvers.analysis.critical",
    "elastica.solvers.dirichlet": "elastica.solvers.variations.dirichlet",
    "elastica.solvers.newton.creases": "elastica.solvers.newton.helices",
    "elastica.solvers.optimality": "elastica.solvers.variations.optimality",
    "elastica.solvers.penalty": "elastica.solvers.lagrangian.penalty",
    "elastica.solvers.posing": "elastica.solvers.lagrangian.posing",
    "elastica.solvers.rod": "elastica.solvers.variations.bending",
    "elastica.solvers.smooth": "elastica.solvers.analysis.smooth",
    "elastica.solvers.stability": "elastica.solvers.analysis.stability",
    "elastica.solvers.tension": "elastica.solvers.variations.tension",
}


class Forwarder(MetaPathFinder, Loader):
    """In `sys.meta_path`, it answers an import of an old name with the module itself."""

    def __init__(self, moved: Mapping[str, str]) -> None:
        self._moved = moved

    def find_spec(self, name: str, *_: Any, **__: Any) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in self._moved else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(self._moved[module.__name__])
