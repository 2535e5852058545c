"""The browser lab, and its parts for layouts and notebooks of your own. docs/architecture.md has the plan."""

import sys
from importlib import import_module
from typing import Any

from elastica._moved import Forwarder

__all__ = ["figure", "show"]

_MOVED = {
    "dashboard.components.assets": "dashboard.views.assets",
    "dashboard.components.batching": "dashboard.views.internals",
    "dashboard.components.controls": "dashboard.shell.controls",
    "dashboard.components.frame": "dashboard.shell.frame",
    "dashboard.components.plots": "dashboard.views.piped",
    "dashboard.components.scene": "dashboard.views.scene",
    "dashboard.components.sketch": "dashboard.views.pad",
    "dashboard.components.text": "dashboard.components.markup",
    "dashboard.components.uploader": "dashboard.views.uploader",
    "dashboard.models.atlas_maps": "dashboard.models.atlas.maps",
    "dashboard.models.atlas_picks": "dashboard.models.atlas.picks",
    "dashboard.models.flows_lanes": "dashboard.models.flows.lanes",
    "dashboard.models.flows_plan": "dashboard.models.flows.plan",
    "dashboard.models.lessons": "dashboard.lessons.reading",
    "dashboard.models.links": "dashboard.links.query",
    "dashboard.models.yours_drawing": "dashboard.models.yours.drawing",
    "dashboard.models.yours_upload": "dashboard.models.yours.upload",
    "dashboard.pages.atlas_charts": "dashboard.pages.atlas.charts",
    "dashboard.pages.atlas_strip": "dashboard.pages.atlas.species",
    "dashboard.pages.atlas_view": "dashboard.pages.atlas.page",
    "dashboard.pages.convergence_plots": "dashboard.pages.convergence.charts",
    "dashboard.pages.flows_picture": "dashboard.pages.flows.picture",
    "dashboard.pages.flows_plots": "dashboard.pages.flows.charts",
    "dashboard.pages.kirchhoff_views": "dashboard.pages.kirchhoff.pictures",
    "dashboard.pages.momentum_views": "dashboard.pages.momentum.pictures",
    "dashboard.pages.sketches": "dashboard.components.aids",
    "dashboard.pages.spectrum_plots": "dashboard.pages.spectrum.charts",
    "dashboard.pages.yours_uploads": "dashboard.views.uploader",
    "dashboard.server": "dashboard.hosts.server",
    "dashboard.shell.display": "dashboard.work.live",
    "dashboard.shell.takeaway": "dashboard.shell.sharing",
}
_HOMES = {"figure": "dashboard.plotly_figure", "show": "dashboard.shell.document"}

sys.meta_path.append(Forwarder(_MOVED))


def __getattr__(name: str) -> Any:
    # Panel and Plotly take a second to import, and models and pages need neither.
    if name not in _HOMES:
        raise AttributeError(f"module 'dashboard' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
