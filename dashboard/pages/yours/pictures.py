"""The scenes of Yours: the curve itself, its way to the shortest curve or to a wire, and its fit."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

import elastica as el
from dashboard.components import layers
from dashboard.components.encoding import enclosing_ball
from dashboard.components.picture import Balls, Clock, Labels, Layer, Line, Picture, Tube, View
from dashboard.limits import MAX_VERTICES
from dashboard.models.yours import YoursResult
from dashboard.models.yours.drawing import REACH
from dashboard.models.yours.goals import FIT_EDGES
from elastica.arrays import FloatArray

MOST_DRAWN = 4 * MAX_VERTICES
_FROM_ABOVE = (0.25, -1.75, 2.0)
_MOST_WHISKERS, _MOST_LABELS = 160, 8


def picture_of(result: YoursResult) -> Picture:
    curve = result.curve
    if curve is None:
        square = REACH * np.array([[-1.0, 0, 0], [0, -1, 0], [1, 0, 0], [0, 1, 0]])
        view = View(layers.floor(square, True)[:1], bounds=((0, 0, 0), REACH), zoom=0.94)
        return Picture([view], None, _FROM_ABOVE, description="Nothing is drawn yet")
    points, clock, bounds = _drawn(curve), None, None
    # A long tangle needs a thinner tube than a simple loop.
    radius = float(np.clip(0.16 * np.ptp(points, axis=0).max() / curve.length, 0.012, 0.035))
    own = Line(points, closed=curve.closed, colour="accent", width=2, name="your curve")
    moving = np.array([_drawn(frame) for frame in result.frames]) if result.frames else points
    if result.wire:
        bounds = enclosing_ball(moving.reshape(-1, 3))
        radius = result.wire.thickness / 2 / bounds[1]
    drawn: list[Layer] = [Tube(moving, closed=curve.closed, radius=radius)]
    if isinstance(curve, el.Curve) and not curve.closed:
        drawn.append(Line(curve.monodromy.apply(moving), colour="grey", name="next period", fit=False))
    if result.fit:
        drawn = [*_fit_layers(result.fit), replace(own, fit=not result.fit.strays)]
    elif result.frames:
        drawn.append(own)
        steps = np.arange(len(result.frames), dtype=float)
        key = str(hash((curve, result.frames[-1])))
        clock = Clock(
            steps, seconds=min(6.0, 2 + len(steps) / 12), key=key, label="step", loop=False, blend=True
        )
    else:
        drawn += layers.floor(points, curve.closed)
    view = View(drawn, bounds=bounds, zoom=0.94)
    return Picture([view], clock, _FROM_ABOVE, description=f"Your curve, of length {curve.length:.4g}")


def _points(shape: el.Curve | el.Arc) -> FloatArray:
    return shape.polyline[:-1] if shape.closed else shape.polyline


def _drawn(shape: el.Curve | el.Arc) -> FloatArray:
    points = _points(shape)
    return points[np.linspace(0, len(points) - 1, min(len(points), MOST_DRAWN)).round().astype(int)]


def along_the_fit(fit: el.Fit) -> NDArray[np.intp]:
    """Return the indices of the points that are no strays, by their arc length."""
    order = fit.arclengths.argsort()
    return order[~np.isin(order, fit.strays)]


def _fit_layers(fit: el.Fit) -> list[Layer]:
    """The fit, coloured by the distance to the points, whiskers from those to their nearest, and the strays."""
    piece, order = _points(fit.sampled(FIT_EDGES)), along_the_fit(fit)
    along = np.arange(len(piece)) * (fit.length / FIT_EDGES)
    period = fit.length if fit.closed else None
    values = np.interp(along, fit.arclengths[order], fit.distances[order], period=period)
    # The scale starts at zero, and an exact fit's round-off does not show as colour.
    top = max(fit.greatest_distance, 1e-6 * fit.length)
    whiskers = np.stack((fit.given, fit.points, np.full_like(fit.points, np.nan)), axis=1)[order]
    drawn: list[Layer] = [
        Tube(piece, closed=fit.closed, radius=0.022, values=values, value_range=(0.0, top), name="distance"),
        Line(whiskers[:: math.ceil(len(whiskers) / _MOST_WHISKERS)].reshape(-1, 3), colour="muted", width=1),
    ]
    if strays := list(fit.strays[:_MOST_WHISKERS]):
        # One that is further off than the piece is long, as by a slipped decimal point, would shrink the picture.
        near = bool(fit.distances[strays].max() < fit.length)
        drawn.append(Balls(fit.given[strays], colour="gold", radius=0.04, name="stray points", fit=near))
        numbers = [str(index + 1) for index in strays[:_MOST_LABELS]]
        drawn.append(
            Labels(fit.given[strays[:_MOST_LABELS]], texts=numbers, colour="ink", size=22, fit=False)
        )
    return drawn
