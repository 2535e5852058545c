"""Pictures and charts as the browser draws them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from dashboard.components.chart import Axis, Band, Chart, Heat, Mark, Sheet
from dashboard.components.packets import Piece
from dashboard.components.palette import COLOURS, SEQUENTIAL
from dashboard.components.picture import Arrows, Layer, Picture, Shaded
from elastica.arrays import FloatArray
from elastica.figures.camera import enclosing_ball as enclosing_ball
from elastica.figures.camera import framing, half_extent
from elastica.figures.palette import value_range

_DATA = ("x", "y", "base", "times", "values", "value_range", "tips", "texts")


def encode(picture: Picture) -> bytes:
    return picture_piece(picture).data


def picture_piece(picture: Picture) -> Piece:
    """Pack a picture. Each view is scaled into the unit ball first, so that float32 loses nothing visible."""
    views = []
    for view in picture.views:
        centre, radius = framing(view, picture.views)
        layers = [_describe(layer, centre, radius) for layer in view.layers]
        extent = view.flat and half_extent(view, centre, radius).tolist()
        framed = {"centre": centre.tolist(), "radius": radius, "extent": extent, "zoom": view.zoom}
        views.append({"title": view.title, "flat": view.flat, **framed, "layers": layers})
    clock = picture.clock and {
        **vars(picture.clock),
        "times": np.asarray(picture.clock.times, float).tolist(),
    }
    camera = {"eye": list(picture.eye), "up": list(picture.up)}
    handles = [{**vars(handle), "point": handle.point.tolist()} for handle in picture.handles]
    parts = {"views": views, "clock": clock, "handles": handles, "scale": SEQUENTIAL}
    return Piece.of({**vars(picture), **camera, **parts})


def describe_chart(chart: Chart | Sheet) -> dict[str, Any]:
    """Split a chart into its layout, from which HoloViews makes a figure, and what the browser feeds that."""
    if isinstance(chart, Sheet):
        about = {name: getattr(chart, name) for name in ("caption", "beside", "name", "chosen")}
        return {**about, "rows": [chart.headings, *chart.rows]}
    axes = {"x": chart.x, "y": chart.y}
    layout = {name: _axis_layout(axis) for name, axis in axes.items()}
    return {
        **{name: getattr(chart, name) for name in ("caption", "beside", "name", "cursor", "same_scale")},
        "layout": Piece.of({**layout, "grid": chart.grid, "marks": [_style(mark) for mark in chart.marks]}),
        "names": [mark.name for mark in chart.marks],
        "data": [Piece.of(_data(mark)) for mark in chart.marks],
        "limits": [axis_limits(axis, name, chart.marks) for name, axis in axes.items()],
        "scale": SEQUENTIAL,
    }


def _describe(layer: Layer, centre: FloatArray, radius: float) -> dict[str, Any]:
    described = {**vars(layer), "kind": type(layer).__name__.lower()}
    described["colour"] = COLOURS.get(layer.colour, layer.colour)
    described["points"] = (np.asarray(layer.points) - centre) / radius
    if isinstance(layer, Arrows):
        described["vectors"] = np.asarray(layer.vectors) / radius
    if isinstance(layer, Shaded) and layer.values is not None:
        described["value_range"] = value_range(layer)
    return described


def _axis_layout(axis: Axis) -> dict[str, Any]:
    ticks = list(axis.ticks.items()) if isinstance(axis.ticks, Mapping) else axis.ticks
    return {**vars(axis), "limits": None, "ticks": ticks}


def _style(mark: Mark) -> dict[str, Any]:
    style = {name: value for name, value in vars(mark).items() if name not in (*_DATA, "name")}
    colours: dict[str, str] = {
        k: COLOURS.get(style[k], style[k]) for k in ("colour", "outline") if k in style
    }
    return {
        **style,
        **colours,
        "kind": type(mark).__name__.lower(),
        "tips": vars(mark).get("tips") is not None,
    }


def _data(mark: Mark) -> dict[str, Any]:
    given = {name: value for name in _DATA if (value := vars(mark).get(name)) is not None}
    if isinstance(mark, Band):
        given["base"] = np.broadcast_to(mark.base, np.shape(mark.x))
    return {
        k: list(v) if k in ("tips", "texts", "value_range") else np.asarray(v, float)
        for k, v in given.items()
    }


def axis_limits(axis: Axis, name: str, marks: Sequence[Mark]) -> list[float]:
    """Return the axis' own limits, or those that hold the marks with a margin."""
    if axis.limits:
        return [float(limit) for limit in axis.limits]
    values = np.concatenate([np.empty(0), *(np.ravel(getattr(mark, name)) for mark in marks)])
    values = np.log10(values[values > 0]) if axis.log else values
    values = values[np.isfinite(values)]
    low, high = (values.min(), values.max()) if len(values) else (0.0, 1.0)
    margin = 0.05 * (high - low) * (not any(isinstance(mark, Heat) for mark in marks))
    if high - low <= 1e-6 * max(abs(low), abs(high)):
        margin = 0.1 * abs(high) or 1.0
    margin = max(margin, 0.06) if axis.log else margin
    return [float(10**limit if axis.log else limit) for limit in (low - margin, high + margin)]
