"""The figure of some curves: tubes that fill the page, seen from where their crossings are clearest."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from elastica.arrays import FloatArray, cross, norm
from elastica.errors import InputError
from elastica.figures import legend, palette
from elastica.figures.camera import Camera, Projection, enclosing_ball
from elastica.figures.compose import compose
from elastica.figures.layers import Tube, View
from elastica.figures.marks import Figure
from elastica.figures.palette import PAPER, SERIES
from elastica.figures.pdf import to_pdf
from elastica.geometry.arc import Arc
from elastica.geometry.curve import Curve

WIDTH = 480
# The eye's distance in radii: far enough for a mild perspective.
DISTANCE = 8.0
_MARGIN = 0.04
_MOST_COLUMNS, _LEGEND_WIDTH, _TITLE_WIDTH = 4, 300, 160
# A tube's least radius, as a share of the curves' reach.
_THINNEST = 1e-4
# The least top of the scale of curvature, times the reach.
_STRAIGHT = 1e-6
# The least sine between the eye and up.
_PARALLEL = 1e-6


def curve_figure(
    panels: Sequence[Sequence[Curve | Arc]],
    eye: FloatArray | None = None,
    up: FloatArray | None = None,
    radius: float | None = None,
    by_curvature: bool = False,
    names: Sequence[str] = (),
    titles: Sequence[str] = ("",),
) -> Figure:
    """Return the figure that `write_figure` describes, from checked values. Each panel is centred on its curves."""
    shapes = [shape for panel in panels for shape in panel]
    clouds = [np.concatenate([shape.polyline for shape in panel]) for panel in panels]
    centres, reaches = zip(*map(enclosing_ball, clouds), strict=True)
    reach = max(reaches)
    length = max(sum(shape.length for shape in panel) for panel in panels) / reach
    if length == 0:
        raise InputError("a curve of length zero has no figure")
    thickness = float(np.clip(0.6 / length, 0.003, 0.035)) if radius is None else radius / reach
    if not _THINNEST <= thickness <= 1:
        raise InputError(
            f"radius must be from {_THINNEST * reach:.3g} to {reach:.3g} for these curves, not {radius:g}"
        )
    tubes = [
        Tube(_centreline(shape), closed=shape.closed, radius=thickness, colour=colour)
        for shape, colour in zip(shapes, _colours([len(panel) for panel in panels], names), strict=True)
    ]
    if names:
        tubes = [replace(tube, name=name) for tube, name in zip(tubes, names, strict=True)]
    if by_curvature:
        values = [_curvatures(shape) for shape in shapes]
        scale = (0.0, max(_STRAIGHT / reach, *(float(value.max()) for value in values)))
        tubes = [
            replace(tube, values=value, value_range=scale) for tube, value in zip(tubes, values, strict=True)
        ]
        tubes[0] = replace(tubes[0], name="curvature κ")
    offsets = np.concatenate([cloud - centre for cloud, centre in zip(clouds, centres, strict=True)])
    toward = _broadside(offsets / reach) if eye is None else eye
    camera, waiting = Camera(tuple(DISTANCE * toward), up=tuple(_upright(toward, up))), iter(tubes)
    views = [
        View(list(islice(waiting, len(panel))), title, bounds=(centre, reach))
        for panel, title, centre in zip(panels, titles, centres, strict=True)
    ]
    description = "A curve" if len(shapes) == 1 else f"{len(shapes)} curves"
    return _cropped(views, camera, offsets + centres[0], thickness, description)


def write_pdf(shapes: Sequence[Curve | Arc], notes: list[str]) -> bytes:
    return to_pdf(curve_figure([shapes]), notes)


def _colours(counts: Sequence[int], names: Sequence[str]) -> list[str]:
    """A name has one colour in all panels. Without names, the k-th curves of all panels share one."""
    if names and len(counts) > 1:
        order = {name: index for index, name in enumerate(dict.fromkeys(names))}
        return [SERIES[order[name] % len(SERIES)] for name in names]
    # Many colours side by side blur to grey, as a run's frames would. Along a scale they show their order.
    many = not names and max(counts) > 2 * len(SERIES)
    series = palette.names(palette.on_scale(np.linspace(0, 1, max(counts)))) if many else SERIES
    return [series[index % len(series)] for count in counts for index in range(count)]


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
    if norm(cross(toward, up)) < _PARALLEL:
        raise InputError("up must not point along eye")
    return up


def _cropped(
    views: Sequence[View], camera: Camera, points: FloatArray, thickness: float, description: str
) -> Figure:
    """Draw views at one scale, and cut each down to the same window, which holds these points of the first.

    The longer side of a single view is `WIDTH`. Several stand in even rows that are together half as wide again.
    """
    projection = Projection(views[0], views, camera, 1, 1)
    seen = projection.seen(points)
    page, pad = projection.page(seen), (thickness + _MARGIN) * projection.scale(seen)[:, None]
    low, high = (page - pad).min(axis=0), (page + pad).max(axis=0)
    columns = math.ceil(len(views) / math.ceil(len(views) / _MOST_COLUMNS))
    side = WIDTH * min(1, 1.5 / columns) / float((high - low).max())
    size = np.ceil(side * (high - low) - 1e-6)
    if any(layer.name for view in views for layer in view.layers):
        size[0] = max(size[0], _LEGEND_WIDTH / columns)
    if any(view.title for view in views):
        size[0] = max(size[0], _TITLE_WIDTH)
    heading = max((text.y for view in views for text in legend.title(view.title, size[0], PAPER)), default=0)
    x, y = (side * (low + high) - size) / 2
    window = (x, y - heading, size[0], size[1] + heading)
    box = (columns * side, math.ceil(len(views) / columns) * side)
    return compose(views, camera, box, columns=columns, window=window, description=description)
