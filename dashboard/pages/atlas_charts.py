"""The Atlas's clickable maps. They are plain Bokeh, since the marker has to keep up with a drag."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from bokeh import models
from bokeh.core.property.descriptors import UnsetValueError
from bokeh.events import Tap
from bokeh.palettes import interp_palette
from bokeh.plotting import figure
from scipy import ndimage

from dashboard.components.palette import COLOURS, SEQUENTIAL, SERIES
from dashboard.components.plots import blend_in
from dashboard.models.atlas_maps import PLANE_VERTICES, ClosedAtlas, LengthPlane, Row
from dashboard.models.atlas_picks import Point
from elastica.atlas import families, helix_volume
from elastica.atlas.plane import CIRCLE_AREA

# Marks have both, so that they show on light and on dark.
_INK, _PAPER = "#1b2230", "white"
_LABEL_COLOUR = "--bk-axis-label-text-color"
_MARKS = {"circle": "circle", "figure eight": "star", "twist-free": "square", "self-crossing": "diamond"}
_DASHES = {1: "solid", 2: [7, 3], 3: [2, 3]}
_MEMBER_TIPS = """
<b>(@p, @q) at @position{0.000}: @type</b><br>
|A|/L² = @scaled_area{0.00000}<br>|V·Â|/L³ = @scaled_volume{0.000000}<br>
L∫κ² = @bending{0.0}<br>twist = @twist{0.00}"""
_MEMBER_COLUMNS = ("p", "q", "position", "type", "scaled_area", "scaled_volume", "bending", "twist")
# Moves the marker along a route, unknown to the server, as the scene's clock moves the hidden cursor.
_FOLLOW_CLOCK = """
const { time, x, y } = route.data;
const after = Math.max(1, time.findIndex((value) => value >= cb_obj.location));
const share = (cb_obj.location - time[after - 1]) / (time[after] - time[after - 1]);
const at = (values) => [values[after - 1] + share * (values[after] - values[after - 1])];
if (time.length) marker.setv({ data: { x: at(x), y: at(y) } }, { sync: false });"""

OnClick = Callable[[Point, Point], None]


class Chart:
    """A figure with a marker on the chosen curve. `on_click` gets the point and the size of a pixel."""

    def __init__(self, on_click: OnClick, tools: str = "box_zoom,reset,save", **options: Any) -> None:
        self.figure = figure(
            tools=tools, toolbar_location="above", sizing_mode="stretch_both", name="atlas-map", **options
        )
        self.figure.toolbar.update(active_drag=None)
        self.figure.update(min_border_right=14)
        self.marker = models.ColumnDataSource({"x": [], "y": []}, name="atlas-marker")
        self.figure.on_event(Tap, lambda event: on_click((event.x, event.y), self._pixel()))

    def mark(self, point: Point) -> None:
        self.marker.data = {"x": [point[0]], "y": [point[1]]}

    def _finish(self) -> None:
        """Add the marker on top of everything, and the lab's style."""
        for colour, width in ((_PAPER, 6), (_INK, 2.5)):
            ring = {"size": 17, "fill_alpha": 0, "line_color": colour, "line_width": width}
            self.figure.scatter("x", "y", source=self.marker, level="overlay", **ring)
        blend_in(self.figure)
        self.figure.toolbar.update(autohide=False)

    def _label_axes(self, area: str, volume: str) -> None:
        self.figure.xaxis.update(axis_label=area, styles={_LABEL_COLOUR: "var(--area)"})
        self.figure.yaxis.update(axis_label=volume, styles={_LABEL_COLOUR: "var(--volume)"})

    def _pixel(self) -> Point:
        try:
            sizes = self.figure.inner_width, self.figure.inner_height
        except UnsetValueError:  # The browser has not reported them yet.
            sizes = 400, 400
        spans = (abs(axis.end - axis.start) for axis in (self.figure.x_range, self.figure.y_range))
        width, height = ((span or 1.0) / max(size, 1) for span, size in zip(spans, sizes, strict=True))
        return width, height


class ClosedChart(Chart):
    """The families in the scale-free plane."""

    def __init__(self, on_click: OnClick) -> None:
        super().__init__(on_click, x_range=(-0.003, 1.04 * CIRCLE_AREA), y_range=(-1.5e-4, 4.1e-3))
        plot, self._drawn = self.figure, 0
        self._label_axes("|A| / L²", "|V·Â| / L³")
        plot.yaxis.formatter = models.BasicTickFormatter(use_scientific=False)
        self._edge = models.ColumnDataSource({"x": [], "y": []})
        region = plot.varea("x", 0, "y", source=self._edge, color=COLOURS["grey"], alpha=0.15)
        self._lines = {
            key: models.ColumnDataSource(_columns([]), name=f"atlas-family-{key[0]}-{key[1]}")
            for key in families()
        }
        self._strokes = {
            (p, q): plot.line(
                "scaled_area", "scaled_volume", source=source, color=SERIES[q - 2], width=2, dash=_DASHES[p]
            )
            for (p, q), source in self._lines.items()
        }
        self._special = {kind: models.ColumnDataSource(_columns([])) for kind in _MARKS}
        style = {"fill_color": _PAPER, "line_color": _INK}
        marks = {
            kind: plot.scatter(
                "scaled_area",
                "scaled_volume",
                source=source,
                marker=_MARKS[kind],
                size=6 if kind == "twist-free" else 9,
                **style,
            )
            for kind, source in self._special.items()
        }
        self._own = models.ColumnDataSource({"x": [], "y": []}, name="atlas-own")
        own = plot.scatter(
            "x",
            "y",
            source=self._own,
            marker="triangle",
            size=15,
            fill_color=COLOURS["gold"],
            line_color=_INK,
        )
        # The spaces part the legend's two columns.
        lines = {f"({p}, {q})\u2003": line for (p, q), line in self._strokes.items()}
        keys = {**lines, "reachable": region, **marks, "your curve": own}
        items = [models.LegendItem(label=label, renderers=[drawn]) for label, drawn in keys.items()]
        self._own_key = items[-1]
        plot.add_layout(
            models.Legend(items=items, location="top_right", ncols=2, glyph_height=14, label_height=14)
        )
        self._members = models.ColumnDataSource(_columns([]))
        targets = plot.scatter("scaled_area", "scaled_volume", source=self._members, size=14, alpha=0)
        plot.add_tools(
            models.HoverTool(
                renderers=[targets], tooltips=_MEMBER_TIPS, visible=False, limit=1, sort_by="$distance"
            )
        )
        self._route = models.ColumnDataSource({"time": [], "x": [], "y": []})
        cursor = models.Span(name="clock-cursor", visible=False)
        arguments = {"route": self._route, "marker": self.marker}
        cursor.js_on_change("location", models.CustomJS(args=arguments, code=_FOLLOW_CLOCK))
        plot.add_layout(cursor)
        self._finish()
        # On a phone the keys of the lines would cover the lines.
        narrow = f"@media (max-width: 560px) {{ .bk-item:nth-child(-n + {len(lines)}) {{ display: none; }} }}"
        plot.legend[0].stylesheets = [*plot.legend[0].stylesheets, narrow]

    def show(self, found: ClosedAtlas) -> None:
        for family in found.families[self._drawn :]:
            self._lines[family.p, family.q].data = _columns(family.rows)
        self._drawn = len(found.families)
        special = [mark for family in found.families for mark in family.special]
        for kind, source in self._special.items():
            source.data = _columns([row for name, row in special if name == kind])
        self._members.data = _columns(
            [*(row for _, row in special), *(row for family in found.families for row in family.rows)]
        )
        self._edge.data = {"x": found.edge[:, 0], "y": found.edge[:, 1]}

    def emphasise(self, p: int | None, q: int | None) -> None:
        """Draw one family bolder than the others."""
        for (turns, periods), line in self._strokes.items():
            is_chosen = periods == q and p in (turns, periods - turns)
            line.glyph.line_width = 3.5 if is_chosen else 1.6

    def mark_own(self, point: Point | None) -> None:
        self._own.data = {"x": [point[0]] if point else [], "y": [point[1]] if point else []}
        self._own_key.visible = point is not None

    def set_route(self, rows: Sequence[Row]) -> None:
        """Give the members that the marker passes as the clock runs."""
        names = {"time": "position", "x": "scaled_area", "y": "scaled_volume"}
        self._route.data = {column: [row[name] for row in rows] for column, name in names.items()}


class RepeatingChart(Chart):
    """The least length over the (A, V) plane, with the line of helices."""

    def __init__(self, on_click: OnClick) -> None:
        super().__init__(on_click, x_range=(-1, 1), y_range=(-1, 1))
        plot = self.figure
        self._label_axes("area A", "volume V")
        plot.grid.visible = False
        # The colour bar keeps the room that its first labels take.
        palette = interp_palette(SEQUENTIAL, 18)
        self._scale = models.LinearColorMapper(palette=palette, low=0, high=10, nan_color="#00000000")
        self._lengths = models.ColumnDataSource({"image": []}, name="atlas-lengths")
        self._image = plot.image("image", 0, 0, 1, 1, source=self._lengths, color_mapper=self._scale)
        self._helices = models.ColumnDataSource({"x": [], "y": []})
        plot.line("x", "y", source=self._helices, color="white", width=2.5)
        self._label = models.Label(
            text="helices", text_color="white", text_font_size="13px", x=0, y=0, y_offset=5
        )
        plot.add_layout(self._label)
        bar = {
            "title": "length L",
            "title_text_font_style": "normal",
            "width": 10,
            "padding": 4,
            "major_label_text_color": COLOURS["grey"],
        }
        plot.add_layout(
            models.ColorBar(color_mapper=self._scale, title_text_color=COLOURS["length"], **bar), "right"
        )
        tips = "A = $x{0.00}<br>V = $y{0.00}<br><b>L ≈ @image{0.0}</b>"
        plot.add_tools(models.HoverTool(renderers=[self._image], tooltips=tips, visible=False))
        self._finish()

    def frame(self, area: float, volume: float, angle: float, shift: float) -> None:
        """Clear the map for another screw, and span ± these values."""
        for axis, reach in ((self.figure.x_range, area), (self.figure.y_range, volume)):
            axis.update(start=-reach, end=reach, reset_start=-reach, reset_end=reach)
        self._image.glyph.update(x=-area, y=-volume, dw=2 * area, dh=2 * volume)
        self._lengths.data = {"image": []}
        areas = [-area, 0.0, area]
        volumes = [helix_volume(value, PLANE_VERTICES, angle, shift) for value in areas]
        self._helices.data = {"x": areas, "y": volumes}
        side = 0 if abs(volumes[0]) < abs(volumes[2]) else 2
        self._label.update(x=0.6 * areas[side], y=0.6 * volumes[side], text_align="left" if side else "right")

    def show(self, plane: LengthPlane) -> None:
        if np.isfinite(plane.lengths).any():
            self._scale.update(low=np.nanmin(plane.lengths), high=np.nanmax(plane.lengths))
            self._lengths.data = {
                "image": [ndimage.zoom(plane.lengths, 8, np.float32, order=1, mode="nearest")]
            }


def _columns(rows: Sequence[Row]) -> dict[str, list[Any]]:
    return {name: [row[name] for row in rows] for name in _MEMBER_COLUMNS}
