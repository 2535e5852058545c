"""The browser lab, and its parts for layouts and notebooks of your own. docs/architecture.md has the plan."""

from importlib import import_module
from typing import Any

__all__ = ["figure", "show", "sweep"]

_HOMES = {
    "figure": "dashboard.plotly_figure",
    "show": "dashboard.shell.document",
    "sweep": "dashboard.questions.readings",
}


def __getattr__(name: str) -> Any:
    # Panel and Plotly take a second to import, and models and pages need neither.
    if name not in _HOMES:
        raise AttributeError(f"module 'dashboard' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
