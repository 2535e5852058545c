"""Pictures and charts as the browser draws them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from dashboard.components.chart import Axis, Band, Chart, Heat, Mark, Sheet
from dashboard.components.packets import Piece
from dashboard.components.palette import COLOURS, SEQUENTIAL
from dashboard.components.picture import Arrows, Layer, Picture, Shaded, View
from elastica.arrays import FloatArray, norm

_DATA = ("x", "y", "base", "times", "values", "value_range", "tips", "texts")


def encode(picture: Picture) -> bytes:
    return picture_piece(picture).data


def picture_piece(picture: Picture) -> Piece:
    """Pack a picture. Each view is scaled into the unit ball first, so that float32 loses nothing visible."""
    views = []
    for view in picture.views:
        centre, radius = _bounds(view, picture.views)
        layers = [_describe(layer, centre, radius) for layer in view.layers]
        extent = view.flat and _half_extent(view, centre, radius).tolist()
        framing = {"centre": centre.tolist(), "radius": radius, "extent": extent, "zoom": view.zoom}
        views.append({"title": view.title, "flat": view.flat, **framing, "layers": layers})
    clock = picture.clock and {
        **vars(picture.clock),
        "times": np.asarray(picture.clock.times, float).tolist(),
    }
    camera = {"eye": list(picture.eye), "up": list(picture.up)}
    return Piece.of({**vars(picture), **camera, "views": views, "clock": clock, "scale": SEQUENTIAL})


def describe_chart(chart: Chart | Sheet) -> dict[str, Any]:
    """Split a chart into its layout, from which HoloViews makes a figure, and what the browser feeds that."""
    if isinstance(chart, Sheet):
        return {"caption": chart.caption, "beside": False, "rows": [chart.headings, *chart.rows]}
    axes = {"x": chart.x, "y": chart.y}
    layout = {name: _axis_layout(axis) for name, axis in axes.items()}
    return {
        **{name: getattr(chart, name) for name in ("caption", "beside", "name", "cursor", "same_scale")},
        "layout": Piece.of({**layout, "grid": chart.grid, "marks": [_style(mark) for mark in chart.marks]}),
        "names": [mark.name for mark in chart.marks],
        "data": [Piece.of(_data(mark)) for mark in chart.marks],
        "limits": [_limits(axis, name, chart.marks) for name, axis in axes.items()],
        "scale": SEQUENTIAL,
    }


def enclosing_ball(points: FloatArray) -> tuple[FloatArray, float]:
    """Return the centre of the points' bounding box, and the greatest distance from it."""
    points = points.reshape(-1, 3)
    points = points[np.isfinite(points[:, 0])]
    if not len(points):
        return np.zeros(3), 1.0
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    return centre, float(norm(points - centre).max()) or 1.0


def _bounds(view: View, views: Sequence[View]) -> tuple[FloatArray, float]:
    if view.bounds is not None:
        return np.asarray(view.bounds[0], float), float(view.bounds[1])
    alike = [other for other in views if other is view or (view.group and other.group == view.group)]
    return enclosing_ball(_fitted_points(alike))


def _half_extent(view: View, centre: FloatArray, radius: float) -> FloatArray:
    """Return how far a flat view reaches from its centre in x and z, in radii."""
    if view.bounds is not None:
        return np.ones(2)
    return np.nanmax(np.abs(_fitted_points([view]) - centre)[:, ::2] / radius, axis=0, initial=0.05)


def _fitted_points(views: Sequence[View]) -> FloatArray:
    fitted = [layer for view in views for layer in view.layers if layer.fit]
    clouds = [layer.points for layer in fitted]
    clouds += [layer.points + layer.vectors for layer in fitted if isinstance(layer, Arrows)]
    return np.concatenate([np.empty((0, 3)), *(np.reshape(cloud, (-1, 3)) for cloud in clouds)])


def _describe(layer: Layer, centre: FloatArray, radius: float) -> dict[str, Any]:
    described = {**vars(layer), "kind": type(layer).__name__.lower()}
    described["colour"] = COLOURS.get(layer.colour, layer.colour)
    described["points"] = (np.asarray(layer.points) - centre) / radius
    if isinstance(layer, Arrows):
        described["vectors"] = np.asarray(layer.vectors) / radius
    if isinstance(layer, Shaded) and layer.values is not None and layer.value_range is None:
        described["value_range"] = (float(np.min(layer.values)), float(np.max(layer.values)))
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


def _limits(axis: Axis, name: str, marks: Sequence[Mark]) -> list[float]:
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
