"""The browser lab, and its parts for layouts and notebooks of your own. docs/architecture.md has the plan."""

import sys
from importlib import import_module
from typing import Any

from elastica._moved import Forwarder

__all__ = ["figure", "show"]

_MOVED = {
    "dashboard.components.plots": "dashboard.views.piped",
    "dashboard.components.text": "dashboard.components.markup",
    "dashboard.models.atlas_maps": "dashboard.models.atlas.maps",
    "dashboard.models.atlas_picks": "dashboard.models.atlas.picks",
    "dashboard.models.flows_lanes": "dashboard.models.flows.lanes",
    "dashboard.models.flows_plan": "dashboard.models.flows.plan",
    "dashboard.models.lessons": "dashboard.lessons.reading",
    "dashboard.models.links": "dashboard.links.query",
    "dashboard.models.yours_drawing": "dashboard.models.yours.drawing",
    "dashboard.models.yours_upload": "dashboard.models.yours.upload",
    "dashboard.pages.flows_picture": "dashboard.pages.flows.picture",
    "dashboard.pages.kirchhoff_views": "dashboard.pages.kirchhoff.pictures",
    "dashboard.pages.momentum_views": "dashboard.pages.momentum.pictures",
    "dashboard.pages.sketches": "dashboard.components.aids",
    "dashboard.server": "dashboard.hosts.server",
}
_HOMES = {"figure": "dashboard.plotly_figure", "show": "dashboard.shell.document"}

sys.meta_path.append(Forwarder(_MOVED))


def __getattr__(name: str) -> Any:
    # Panel and Plotly take a second to import, and models and pages need neither.
    if name not in _HOMES:
        raise AttributeError(f"module 'dashboard' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
