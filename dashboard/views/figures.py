"""HoloViews draws a chart's layout as a Bokeh figure without data, once for all visitors and off the event loop."""

import json
from concurrent.futures import Future, ThreadPoolExecutor
from functools import lru_cache, reduce
from operator import mul
from typing import Any, ClassVar

import numpy as np
from bokeh.core.properties import value
from bokeh.embed import json_item
from bokeh.models import HoverTool, PrintfTickFormatter
from bokeh.palettes import interp_palette

from dashboard.components.packets import Piece, unpack
from dashboard.components.palette import COLOURS, SEQUENTIAL
from dashboard.models.base import Inputs, Model
from dashboard.questions.plot import usual_layout
from dashboard.work.outcomes import explain
from dashboard.work.worker import Worker

# One thread, since HoloViews keeps its options in a store that all share.
_renderer = ThreadPoolExecutor(1, "figures")
_FONT = "Helvetica, Arial, sans-serif"
_POINTS = np.array([1.0, 2.0])


@lru_cache(maxsize=256)
def figure_of(layout: Piece) -> Future[Piece]:
    """Start on the figure, whose renderers are named "mark 0", "mark 1", … for web/plots/chart.js to feed."""
    return _renderer.submit(_Drawing.elsewhere if _Drawing.worker else _figure, layout)


def draw_elsewhere() -> None:
    """From now on, draw in a worker process. In a server's own, HoloViews would hold Python's lock for seconds."""
    if _Drawing.worker is None:
        _Drawing.worker = Worker()
        figure_of(usual_layout())  # That of a sweep, on any page. It also has the worker import HoloViews.


class _Drawing(Model):
    """A figure as a job."""

    worker: ClassVar[Worker | None] = None

    @staticmethod
    def compute(inputs: Inputs) -> Piece:
        return _figure(inputs.layout)

    @classmethod
    def elsewhere(cls, layout: Piece) -> Piece:
        if cls.worker is None or not cls.worker.alive:
            cls.worker = Worker()
        cls.worker.start(cls, Inputs({"layout": layout}))
        *_, last = cls.worker.updates()
        return last.result or Piece.of({"error": last.error})


def blend_in(figure: Any) -> None:
    """Let the card show through a Bokeh figure. The text and line colours come from web/styles/theme.css."""
    # The border stays opaque, in the card's colour, since Bokeh never clears its first column of pixels.
    figure.update(background_fill_alpha=0, outline_line_alpha=0)
    for axis in figure.axis:
        axis.update(axis_label_text_font_style="normal", major_label_text_font_size="12px")
        axis.update(axis_label_text_font=_FONT, major_label_text_font=_FONT)


def _figure(layout: Piece) -> Piece:
    try:
        return Piece.of({"item": json.dumps(_item(unpack(layout.data)))})
    except Exception as error:
        return Piece.of({"error": explain(error)})


def _holoviews() -> Any:
    import holoviews.plotting.bokeh  # It takes a second, and the first picture does not need it.

    return holoviews


def _item(layout: dict[str, Any]) -> dict[str, Any]:
    hv = _holoviews()
    elements = [_element(hv, mark).opts(default_tools=[], backend="bokeh") for mark in layout["marks"]]
    options = {"logx": layout["x"]["log"], "logy": layout["y"]["log"], "show_grid": layout["grid"]}
    options |= {
        "responsive": True,
        "show_legend": False,
        "toolbar": None,
        "active_tools": [],
        "shared_axes": False,
    }
    figure = hv.render(reduce(mul, elements, hv.Overlay()).opts(**options, backend="bokeh"), backend="bokeh")
    for index, (renderer, mark) in enumerate(zip(figure.renderers, layout["marks"], strict=True)):
        renderer.update(name=f"mark {index}", nonselection_glyph=None, selection_glyph=None, muted_glyph=None)
        if mark["kind"] == "words":
            renderer.glyph.text_font = value(_FONT)
        if mark["tips"] or mark["kind"] == "heat":
            tip = '<div style="white-space: pre">@tip</div>' if mark["tips"] else "@image{%.4g}"
            formatters = {} if mark["tips"] else {"@image": "printf"}
            figure.add_tools(HoverTool(renderers=[renderer], tooltips=tip, formatters=formatters, limit=1))
    for axis, grid, name in (
        (figure.xaxis[0], figure.xgrid[0], "x"),
        (figure.yaxis[0], figure.ygrid[0], "y"),
    ):
        _style_axis(axis, **layout[name])
        grid.ticker = axis.ticker
    blend_in(figure)
    # The scenes need the few WebGL contexts that a browser allows.
    figure.update(
        output_backend="canvas", title=None, min_border_top=6, min_border_right=14, sizing_mode="stretch_both"
    )
    item = json_item(figure)
    item["doc"].pop("defs", None)  # Those of Panel's components.
    return item


def _element(hv: Any, mark: dict[str, Any]) -> Any:
    def painted(colour: str) -> str:
        # A figure's marks cannot follow the theme, so the neutral names are the grey that suits both.
        return colour if colour.startswith("#") else COLOURS["grey"]

    kind, colour, data = mark["kind"], painted(mark["colour"]), (_POINTS, _POINTS)
    style = {"alpha": mark["opacity"], "backend": "bokeh"}
    if kind == "trace":
        return hv.Curve(data).opts(color=colour, line_width=mark["width"], line_dash=mark["dash"], **style)
    if kind == "points":
        style |= {
            "fill_color": None if mark["hollow"] else colour,
            "line_color": painted(mark["outline"] or colour),
        }
        width = 2.5 if mark["hollow"] or mark["marker"] == "x" else 1
        return hv.Scatter(data).opts(marker=mark["marker"], size=mark["size"], line_width=width, **style)
    if kind == "band":
        return hv.Area(data).opts(fill_color=colour, line_color=None, **style)
    if kind == "words":
        return hv.Labels((*data, ["", ""]), vdims="text").opts(
            text_color=colour, text_font_size="13px", backend="bokeh"
        )
    return hv.Image(np.eye(2), bounds=(1, 1, 2, 2)).opts(cmap=list(interp_palette(SEQUENTIAL, 64)), **style)


def _style_axis(axis: Any, label: str, ticks: Any, format: str, colour: str, **_: Any) -> None:
    axis.update(axis_label=label or None)
    if colour:
        axis.update(styles={"--bk-axis-label-text-color": f"var(--{colour})"})
    if format:
        axis.update(formatter=PrintfTickFormatter(format=format))
    if ticks and isinstance(ticks[0], list):
        named = dict(ticks)
        axis.update(
            ticker=list(named), major_label_overrides=named, axis_line_alpha=0, major_tick_line_alpha=0
        )
    elif ticks is not None:
        axis.update(ticker=ticks, visible=bool(ticks))
