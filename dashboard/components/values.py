"""The picture of one of the library's values, for `dashboard.show` and `dashboard.figure`."""

from dataclasses import replace
from itertools import cycle
from typing import Any

import numpy as np

from dashboard.components import aids, layers
from dashboard.components.palette import SERIES
from dashboard.components.picture import Clock, Layer, Picture, Tube, View
from elastica import Curve, InputError, Mesh, Result, checks
from elastica.geometry.arc import HasArc

_KINDS = "a Curve, a Solution, a Run, a Rod, a Motion, an array of points, or a list of them"
_MOST_LISTED = 200


def picture_of(value: Any) -> Picture:
    """An array is drawn as the open run of its points, shape (n, 2) or (n, 3); with a leading axis it moves."""
    if isinstance(value, Picture):
        return value
    values = _listed(value)
    if not 0 < len(values) <= _MOST_LISTED:
        raise InputError(f"one picture takes 1 to {_MOST_LISTED} curves, not {len(values):,}")
    drawn = [_layer(one, len(values) == 1) for one in values]
    if len(drawn) > 1:
        drawn = [replace(layer, colour=colour) for layer, colour in zip(drawn, cycle(SERIES))]
    frames = [
        one.frame_times if _is_motion(one) else np.arange(len(layer.points), dtype=float)
        for one, layer in zip(values, drawn, strict=True)
        if layer.points.ndim == 3
    ]
    if any(not np.array_equal(times, frames[0]) for times in frames):
        raise InputError("runs in one picture must have the same times")
    return Picture(
        [View(drawn)], Clock(frames[0], key=str(id(value))) if frames and len(frames[0]) > 1 else None
    )


def _is_motion(value: Any) -> bool:
    return isinstance(value, Result) and value.frame_times is not None


def _listed(value: Any) -> list[Any]:
    if isinstance(value, list | tuple):
        is_points = (
            bool(value) and isinstance(value[0], list | tuple | np.ndarray) and np.ndim(value[0][:1]) == 1
        )
        return [value] if is_points else [part for one in value for part in _listed(one)]
    return list(value.curves) if hasattr(value, "curves") and not _is_motion(value) else [value]


def _layer(value: Any, alone: bool) -> Layer:
    if isinstance(value, Mesh):
        return aids.surface(value)
    if _is_motion(value):
        if not (curves := value.curves):
            raise InputError("this run has no frames")
        if isinstance(curves[0], Curve):
            return Tube(np.array([layers.centreline(curve) for curve in curves]), closed=curves[0].closed)
        return Tube(np.array([arc.points for arc in curves]), radius=0.025)
    if isinstance(value, HasArc):
        return Tube(value.arc.points, radius=0.025)
    if isinstance(curve := getattr(value, "curve", value), Curve):
        return layers.curve_tube(curve, by_curvature=alone and bool(curve.edge_lengths.all()))
    if not isinstance(value, list | tuple) and not hasattr(value, "__array__"):
        raise InputError(f"what is drawn must be {_KINDS}, not {type(value).__name__}")
    points = checks.real_array("points", value)
    if points.ndim not in (2, 3) or points.shape[-1] not in (2, 3) or points.shape[-2] < 2 or not points.size:
        raise InputError(f"points must have shape (n, 3) or (n, 2), with n at least 2, not {points.shape}")
    points = np.concatenate((points, np.zeros((*points.shape[:-1], 3 - points.shape[-1]))), axis=-1)
    return Tube(points, radius=0.025)
