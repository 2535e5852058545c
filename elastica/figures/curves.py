"""The figure of some curves: tubes that fill the page, seen from where their crossings are clearest."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from elastica.arrays import FloatArray, cross, norm
from elastica.errors import InputError
from elastica.figures.camera import Camera, Projection, enclosing_ball
from elastica.figures.compose import compose
from elastica.figures.layers import Tube, View
from elastica.figures.marks import Figure
from elastica.figures.palette import SERIES
from elastica.figures.pdf import to_pdf
from elastica.geometry.arc import Arc
from elastica.geometry.curve import Curve

WIDTH = 480
# The eye's distance in radii: far enough for a mild perspective.
DISTANCE = 8.0
_MARGIN = 0.04


def curve_figure(
    shapes: Sequence[Curve | Arc],
    eye: FloatArray | None = None,
    up: FloatArray | None = None,
    radius: float | None = None,
    by_curvature: bool = False,
    names: Sequence[str] = (),
) -> Figure:
    """Return the figure that `write_figure` describes, from checked values."""
    points = np.concatenate([shape.polyline for shape in shapes])
    centre, reach = enclosing_ball(points)
    length = sum(shape.length for shape in shapes) / reach
    if length == 0:
        raise InputError("a curve of length zero has no figure")
    thickness = float(np.clip(0.6 / length, 0.003, 0.035)) if radius is None else radius / reach
    if not 1e-4 <= thickness <= 1:
        raise InputError(
            f"radius must be from {1e-4 * reach:.3g} to {reach:.3g} for these curves, not {radius:g}"
        )
    tubes = [
        Tube(_centreline(shape), closed=shape.closed, radius=thickness, colour=SERIES[index % len(SERIES)])
        for index, shape in enumerate(shapes)
    ]
    if names:
        tubes = [replace(tube, name=name) for tube, name in zip(tubes, names, strict=True)]
    if by_curvature:
        values = [_curvatures(shape) for shape in shapes]
        scale = (0.0, max(1e-6 / reach, *(float(value.max()) for value in values)))
        tubes = [
            replace(tube, values=value, value_range=scale) for tube, value in zip(tubes, values, strict=True)
        ]
        tubes[0] = replace(tubes[0], name="curvature κ")
    toward = _broadside((points - centre) / reach) if eye is None else eye
    camera = Camera(tuple(DISTANCE * toward), up=tuple(_upright(toward, up)))
    view = View(tubes, bounds=(centre, reach))
    return _cropped(
        view, camera, points, thickness, "A curve" if len(shapes) == 1 else f"{len(shapes)} curves"
    )


def write_pdf(shapes: Sequence[Curve | Arc], notes: list[str]) -> bytes:
    return to_pdf(curve_figure(shapes), notes)


def _centreline(shape: Curve | Arc) -> FloatArray:
    return shape.polyline[:-1] if shape.closed else shape.polyline


def _curvatures(shape: Curve | Arc) -> FloatArray:
    if isinstance(shape, Arc):
        return np.pad(shape.vertex_curvatures, 1, "edge" if shape.n > 1 else "constant")
    return np.resize(shape.vertex_curvatures, len(_centreline(shape)))


def _broadside(points: FloatArray) -> FloatArray:
    """Return the direction of least spread: square on to a flat curve, and a little off it otherwise."""
    offsets = points - points.mean(axis=0)
    # The slight bias settles ties, as for a line or a helix, in favour of looking along z, then y.
    spreads, axes = np.linalg.eigh(offsets.T @ offsets / len(points) + np.diag([2e-9, 1e-9, 0]))
    axes *= np.where(np.array([0.01, -0.1, 1]) @ axes < 0, -1, 1)
    toward = axes[:, 0] + 0.35 * np.sqrt(max(spreads[0], 0) / spreads[2]) * (axes[:, 1] + 0.5 * axes[:, 2])
    return toward / norm(toward)


def _upright(toward: FloatArray, up: FloatArray | None) -> FloatArray:
    if up is None:
        return np.array([0.0, 1, 0] if abs(toward[2]) > 0.9 else [0.0, 0, 1])
    if norm(cross(toward, up)) < 1e-6:
        raise InputError("up must not point along eye")
    return up


def _cropped(view: View, camera: Camera, points: FloatArray, thickness: float, description: str) -> Figure:
    """Draw a view at the scale that makes its longer side `WIDTH`, and cut the page down to it."""
    projection = Projection(view, [view], camera, 1, 1)
    seen = projection.seen(points)
    page, pad = projection.page(seen), (thickness + _MARGIN) * projection.scale(seen)[:, None]
    low, high = (page - pad).min(axis=0), (page + pad).max(axis=0)
    side = WIDTH / float((high - low).max())
    size = np.ceil(side * (high - low) - 1e-6)
    if any(layer.name for layer in view.layers):
        size[0] = max(size[0], 300)
    window = (*((side * (low + high) - size) / 2), *size)
    return compose([view], camera, (side, side), window=window, description=description)
