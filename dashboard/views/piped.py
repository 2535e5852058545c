"""For `Page.plots`: any HoloViews plot in the lab's style, built once for a visitor and then fed by the server."""

import html
from collections.abc import Callable
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh
import panel as pn
from bokeh.models import Span
from panel.viewable import Viewer

from dashboard.components.palette import COLOURS
from dashboard.views.figures import blend_in

_LEGEND_STYLE = ".bk-label { color: var(--ink) !important; font-size: 12px !important; }"


class Plot(Viewer):
    """A captioned plot. `draw(data)` returns its element or overlay, of the same make-up for all data.

    `data` is what it shows first. `options` go to the plot: `logy=True`, `hooks=[…]`.
    """

    def __init__(
        self,
        caption: str,
        draw: Callable[[Any], Any],
        data: Any = None,
        **options: Any,
    ) -> None:
        super().__init__()
        hv.Store.set_current_backend("bokeh")
        style = {"responsive": True, "show_grid": True, "toolbar": "above", "active_tools": [], **options}
        style["hooks"] = [_blend_in, *style.get("hooks", ())]
        style.setdefault("default_tools", ["box_zoom", "reset", "save"])
        self._pipe = hv.streams.Pipe(data=data)
        shown = hv.DynamicMap(lambda data: _styled(draw(data), style), streams=[self._pipe])
        self._caption = pn.pane.HTML(_as_caption(caption), margin=(8, 12, 0, 12), sizing_mode="stretch_width")
        pane = pn.pane.HoloViews(shown, sizing_mode="stretch_both", margin=(0, 8, 4, 8), linked_axes=False)
        self._layout = pn.Column(self._caption, pane, sizing_mode="stretch_both", margin=0)

    def send(self, data: Any, caption: str | None = None) -> None:
        """Show new data. This costs the server about 30 ms, so it does not belong in a drag."""
        if caption is not None:
            self._caption.object = _as_caption(caption)
        self._pipe.send(data)

    def __panel__(self) -> pn.Column:
        return self._layout


def _as_caption(text: str) -> str:
    return f'<div style="font-size: .93rem; font-weight: 600; color: var(--ink)">{html.escape(text)}</div>'


def _styled(drawn: Any, style: dict[str, Any]) -> Any:
    if isinstance(drawn, hv.core.CompositeOverlay):
        for_elements = {"framewise": style.get("framewise", True), "default_tools": style["default_tools"]}
        drawn = drawn.map(lambda element: element.opts(**for_elements), hv.Element)
        style = {name: value for name, value in style.items() if name != "default_tools"}
    return drawn.opts(**{"framewise": True, **style})


def clock_cursor(plot: Any, _element: Any) -> None:
    """A hook for a plot over time, `hooks=[clock_cursor]`: a line that follows the scene's clock."""
    if not plot.state.select(name="clock-cursor"):
        plot.state.add_layout(Span(name="clock-cursor", dimension="height", line_color=COLOURS["grey"]))


def _blend_in(plot: Any, _element: Any) -> None:
    blend_in(plot.state)
    for legend in plot.state.legend:
        legend.update(background_fill_alpha=0, border_line_alpha=0, stylesheets=[_LEGEND_STYLE], spacing=0)
    plot.state.toolbar.update(logo=None, autohide=True)
    # The scenes need the few WebGL contexts that a browser allows.
    plot.state.update(output_backend="canvas")
