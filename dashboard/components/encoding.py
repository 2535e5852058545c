"""A picture as the bytes that web/scene.js draws: a header's length, the JSON header, then float32 arrays."""

import json
import struct
from collections.abc import Sequence
from typing import Any

import numpy as np

from dashboard.components.palette import COLOURS, SEQUENTIAL
from dashboard.components.picture import Arrows, Layer, Picture, Shaded, View
from elastica.arrays import FloatArray, norm


def encode(picture: Picture) -> bytes:
    """Pack a picture. Each view is scaled into the unit ball first, so that float32 loses nothing visible."""
    arrays: list[bytes] = []

    def store(array: Any) -> dict[str, Any]:
        entry = {"start": sum(map(len, arrays)), "shape": np.shape(array)}
        arrays.append(np.asarray(array, "<f4").tobytes())
        return entry

    views = []
    for view in picture.views:
        centre, radius = _bounds(view, picture.views)
        layers = [
            {
                k: store(v) if isinstance(v, np.ndarray) else v
                for k, v in _describe(layer, centre, radius).items()
            }
            for layer in view.layers
        ]
        extent = view.flat and _half_extent(view, centre, radius)
        framing = {"centre": centre, "radius": radius, "flat": view.flat, "extent": extent, "zoom": view.zoom}
        views.append({"title": view.title, **framing, "layers": layers})
    clock = picture.clock and {
        **vars(picture.clock),
        "times": np.asarray(picture.clock.times, float).tolist(),
    }
    described = {**vars(picture), "views": views, "clock": clock, "scale": SEQUENTIAL}
    header = json.dumps(described, default=lambda value: value.tolist(), allow_nan=False).encode()
    header += b" " * (-len(header) % 4)
    return b"".join((struct.pack("<I", len(header)), header, *arrays))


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
