"""The picture of the Shape page: one curve, or rows of it at rising n."""

from dataclasses import replace

import numpy as np

from dashboard.components import layers
from dashboard.components.aids import named_arrow
from dashboard.components.picture import Arrows, Balls, Labels, Layer, Line, Picture, Tube, View
from dashboard.models.shape import ShapeModel, ShapeResult
from elastica import Curve, Monodromy, Solution
from elastica.arrays import FloatArray

_MOST_DRAWN_VERTICES = 8192
# Beads on more vertices than this would hide the tube.
_MOST_BEADS = 30
_PATH_POINTS = 33


def shape_picture(result: ShapeResult, model: ShapeModel) -> Picture:
    curve = result.solution.curve
    periods = min(model.periods, _MOST_DRAWN_VERTICES // curve.n)
    views = _rows(result, model, periods) if result.rows else [View(_layers(result, model, periods))]
    description = f"An elastica of length {curve.length:.4g}" + " at three resolutions" * bool(result.rows)
    if not curve.closed:  # It lies on its side, to use the width of the screen.
        points = layers.centreline(curve, periods)
        width = 2.4 * np.hypot(*(points[:, :2] - points[:, :2].mean(0)).T).max()
        zoom = float(np.clip(np.ptp(points[:, 2]) / (1e-9 + width), 1, 1.8))
        views = [replace(view, zoom=zoom) for view in views]
        return Picture(views, eye=(0.9, 2.6, 0.5), up=(1, 0, 0), description=description)
    if model.source != "closed":  # A knot shows its crossings from above.
        return Picture(views, eye=(0.5, -1.5, 2.2), description=description)
    zoom = 1 if model.area_x or model.area_y else 1.2
    return Picture([replace(view, zoom=zoom) for view in views], description=description)


def _layers(result: ShapeResult, model: ShapeModel, periods: int) -> list[Layer]:
    curve = result.solution.curve
    radius = 0.04 if curve.closed and not result.comparison else 0.022
    drawn = _curve(result.solution, model, periods, radius, model.show_vertices)
    if result.comparison:
        other = result.comparison.curve
        overlay = layers.curve_tube(other, periods, colour="accent", radius=0.014, name=f"n = {other.n}")
        drawn += [overlay, layers.vertex_marks(overlay.points, 0.028, "accent")]
    if model.show_floor:
        drawn += layers.floor(
            layers.centreline(curve, periods), curve.closed, upward=2 if curve.closed else 0
        )
    return drawn


def _rows(result: ShapeResult, model: ShapeModel, periods: int) -> list[View]:
    """A coarser polygon lies over the outline of the finest, and a row shares one scale."""
    views = []
    for index, row in enumerate(result.rows):
        finest = row[-1].curve
        outline = Line(layers.centreline(finest, periods), closed=finest.closed, colour="muted", width=2)
        for solution in row:
            n = solution.curve.n
            drawn = _curve(solution, model, periods, 0.035, model.show_vertices or n <= _MOST_BEADS)
            # Each has a colour scale of its own, and so many legends would crowd the views.
            unnamed = [replace(layer, name="") for layer in drawn]
            views.append(View([*unnamed, outline], f"n = {n}", group=f"row {index}"))
    return views


def _curve(solution: Solution, model: ShapeModel, periods: int, radius: float, beads: bool) -> list[Layer]:
    curve, by_curvature = solution.curve, model.colouring == "curvature"
    points, marks_period = layers.centreline(curve, periods), model.show_period and not curve.closed
    if marks_period:
        drawn = _one_period(curve, periods, by_curvature, radius)
    else:
        drawn = [layers.curve_tube(curve, periods, by_curvature, radius=radius)]
    if beads:
        drawn.append(layers.vertex_marks(points, 1.35 * radius))
    if model.show_axis or (marks_period and curve.monodromy.angle):
        drawn.append(layers.axis_line(points, *_axis(solution), name="axis"))
    return drawn


def _one_period(curve: Curve, periods: int, by_curvature: bool, radius: float) -> list[Layer]:
    """The middle period among its copies, and the path by which the monodromy takes its start to its end."""
    g, points, first = curve.monodromy, layers.centreline(curve, periods), (periods - 1) // 2 * curve.n
    period = Curve(points[first : first + curve.n], g)
    copies = [part for part in (points[: first + 1], points[first + curve.n :]) if len(part) > 1]
    ends = period.polyline[[0, -1]]
    return [
        layers.curve_tube(
            period, 1, by_curvature, radius=1.15 * radius, name="curvature" if by_curvature else "one period"
        ),
        *(
            Tube(part, colour="grey", radius=0.7 * radius, name="copies" * (part is copies[0]))
            for part in copies
        ),
        Balls(ends, colour="ink", radius=1.7 * radius),
        *(_screw_path(g, ends[0]) if g.angle else _shift_arrow(*ends)),
    ]


def _shift_arrow(start: FloatArray, end: FloatArray) -> list[Layer]:
    arrow, label = named_arrow(start, end - start, "b", "accent", radius=0.01, name="the translation b")
    return [arrow, replace(label, points=(start + end)[None] / 2)]


def _screw_path(g: Monodromy, start: FloatArray) -> list[Layer]:
    parts = (
        Monodromy.screw(share * g.angle, share * g.shift, g.axis, g.point)
        for share in np.linspace(0, 1, _PATH_POINTS)
    )
    path = np.vstack([part.apply(start[None]) for part in parts])
    return [
        Tube(path[:-3], colour="accent", radius=0.01, name="the screw g"),
        Arrows(path[[-5]], vectors=path[[-1]] - path[[-5]], colour="accent", radius=0.01),
        Labels(path[[_PATH_POINTS // 2]], texts=["g"], colour="accent", size=20, fit=False),
    ]


def _axis(solution: Solution) -> tuple[FloatArray, FloatArray]:
    """Return a point and the direction of the axis of the screw motion that the multipliers generate."""
    curve, spin, drift = solution.curve, solution.multipliers.volume, solution.multipliers.area
    if curve.monodromy.kind == "screw":
        return curve.monodromy.point, curve.monodromy.axis
    if np.linalg.norm(spin) * curve.length**2 < 1e-9:
        return curve.vertices.mean(axis=0), drift if drift.any() else curve.monodromy.axis
    return np.cross(spin, drift) / (spin @ spin), spin
