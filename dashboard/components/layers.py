"""The usual layers for a curve, so that it looks the same on every page."""

import math
from typing import Any

import numpy as np

from dashboard.components.encoding import enclosing_ball
from dashboard.components.picture import Balls, Dots, Layer, Line, Tube
from elastica.arrays import FloatArray
from elastica.geometry.curve import CurveLike, as_curve

_MOST_BALLS = 300


def centreline(curve: CurveLike, periods: int = 1) -> FloatArray:
    """Return the points to draw: a closed curve's vertices, or some periods with their last end.

    >>> import elastica as el
    >>> from dashboard.components.layers import centreline
    >>> helix = el.Curve([[1, 0, 0]], el.Monodromy.screw(angle=1, shift=0.5))
    >>> centreline(helix, periods=6).shape
    (7, 3)
    """
    curve = as_curve(curve)
    return curve.vertices if curve.closed else curve.repeated(periods).polyline


def curve_tube(curve: CurveLike, periods: int = 1, by_curvature: bool = False, **style: Any) -> Tube:
    """Return a curve as a tube, plain or coloured by curvature. `style` goes to `Tube`.

    >>> import elastica as el
    >>> from dashboard.components.layers import curve_tube
    >>> curve_tube(el.sample("trefoil"), by_curvature=True, radius=0.05).name
    'curvature'
    """
    curve = as_curve(curve)
    points = centreline(curve, periods)
    if by_curvature:
        values = np.resize(curve.vertex_curvatures, len(points))
        # The scale starts at zero, so that a circle's round-off does not show as colour.
        top = max(float(values.max()), 1e-6 / curve.length)
        style = {"name": "curvature", **style, "values": values, "value_range": (0.0, top)}
    return Tube(points, closed=curve.closed, **style)


def vertex_marks(points: FloatArray, radius: float = 0.05, colour: str = "ink") -> Layer:
    """Return beads on a tube's vertices, or dots where they are too many.

    >>> import elastica as el
    >>> from dashboard.components.layers import vertex_marks
    >>> beads = vertex_marks(el.sample("trefoil").vertices, colour="accent")
    """
    if points.shape[-2] > _MOST_BALLS:
        return Dots(points, colour=colour, size=3)
    return Balls(points, colour=colour, radius=radius)


def axis_line(points: FloatArray, through: FloatArray, direction: FloatArray, **style: Any) -> Line:
    """Return the stretch of an axis that runs beside some points.

    >>> import numpy as np
    >>> import elastica as el
    >>> from dashboard.components.layers import axis_line
    >>> axis_line(el.sample("trefoil").vertices, np.zeros(3), np.array([0, 0, 1])).points.shape
    (2, 3)
    """
    centre, radius = enclosing_ball(points)
    unit = direction / np.linalg.norm(direction)
    nearest = through + unit * (unit @ (centre - through))
    ends = nearest + 1.15 * radius * np.outer((-1, 1), unit)
    return Line(ends, **{"colour": "muted", "dashed": True, "fit": False, **style})


def floor(points: FloatArray, closed: bool, upward: int = 2) -> list[Layer]:
    """Return a round patch of grid under a polyline, and its shadow. They show its depth and its size.

    `upward` is the coordinate that points up: 0, 1 or 2.

    >>> import elastica as el
    >>> from dashboard.components.layers import floor
    >>> grid, shadow = floor(el.sample("trefoil").vertices, closed=True)
    """
    points = np.roll(points, 2 - upward, axis=1)
    centre, radius = enclosing_ball(points)
    height, reach = points[:, 2].min() - 0.15 * radius, 1.15 * radius
    spacing = 2.0 ** math.floor(math.log2(radius / 2.2))
    strokes = []
    for axis in (0, 1):
        offsets = spacing * np.arange(-6, 7) - centre[axis] % spacing
        offsets = offsets[np.abs(offsets) < reach]
        lines = np.full((len(offsets), 3, 3), np.nan)
        lines[:, :2, axis] = centre[axis] + offsets[:, None]
        lines[:, :2, 1 - axis] = centre[1 - axis] + np.outer(np.sqrt(reach**2 - offsets**2), (-1, 1))
        lines[:, :2, 2] = height
        strokes.append(lines.reshape(-1, 3))
    shadow = points * (1, 1, 0) + (0, 0, height + 0.002 * radius)
    return [
        Line(
            np.roll(np.concatenate(strokes), upward - 2, axis=1),
            colour="grid",
            width=1.5,
            fit=False,
            name=f"grid step {spacing:.3g}",
        ),
        Line(np.roll(shadow, upward - 2, axis=1), closed=closed, colour="shadow", width=9, fit=False),
    ]
