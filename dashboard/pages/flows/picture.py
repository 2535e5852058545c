"""The moving picture of the Flows page: one view a lane, on one clock."""

from dataclasses import replace

import numpy as np

from dashboard.components import layers
from dashboard.components.encoding import enclosing_ball
from dashboard.components.picture import Arrows, Balls, Clock, Layer, Line, Picture, Tube, View
from dashboard.models.flows import FlowsModel, FlowsResult
from dashboard.models.flows.lanes import Lane
from dashboard.models.flows.plan import Plan
from elastica import Curve, RigidMotion
from elastica.arrays import FloatArray, norm

_MOST_ARROWS = 32
_MARKS = 8
_FACING = (0.0, -0.25, 2.75)
_FROM_ABOVE = (0.9, -1.8, 1.9)
_FROM_THE_SIDE = (0.5, -2.65, 0.7)


def flow_picture(result: FlowsResult, model: FlowsModel, key: str) -> Picture:
    plan, curve = result.plan, result.lanes[-1].plan.curve
    # The tangent and mKdV flows leave a closed curve in its place, and so does the camera.
    follows = model.follow and not plan.choice.slide and not (plan.choice.keeps_shape and curve.closed)
    bounds = _bounds(plan, result.lanes[-1], model.periods, follows)
    steepest = max(float(lane.curvatures[0].max()) for lane in result.lanes)
    fastest = max(float(norm(lane.velocities[0]).max()) for lane in result.lanes)
    scales = max(steepest, 1 / curve.length), 0.3 * bounds[1] / max(fastest, 1e-9 / curve.length)
    # A curve that repeats sideways is long and thin, and can be seen from closer.
    lying = curve.monodromy.shift != 0 and abs(curve.monodromy.axis[2]) < 0.5
    views = []
    for index, lane in enumerate(result.lanes):
        drawn = _layers(plan, lane, model, follows, *scales)
        # The views are narrow, so the first explains the colour scale, and the last the other layers.
        legends = [index == 0] + [lane is result.lanes[-1]] * (len(drawn) - 1)
        drawn = [
            layer if kept else replace(layer, name="") for layer, kept in zip(drawn, legends, strict=True)
        ]
        title = lane.plan.title if len(result.lanes) > 1 else ""
        views.append(View(drawn, title=title, bounds=bounds, zoom=1.25 if lying else 1))
    if plan.choice.keeps_shape and not np.ptp(curve.polyline[:, 2]):
        eye = _FACING
    else:
        eye = _FROM_ABOVE if curve.closed else _FROM_THE_SIDE
    clock = Clock(result.times, end=result.end, seconds=plan.seconds, key=key)
    return Picture(views, clock, eye=eye, description=f"A curve that moves by the {plan.name} flow")


def _layers(
    plan: Plan,
    lane: Lane,
    model: FlowsModel,
    follows: bool,
    steepest: float,
    arrow_scale: float,
) -> list[Layer]:
    curve = lane.plan.curve
    offsets = (lane.centres - lane.centres[0])[:, None] * follows
    points = _periods(curve, lane.shown, model.periods) - offsets
    radius = 0.028 if curve.closed else 0.016
    values = (
        lane.curvatures[:, np.arange(points.shape[1]) % curve.n] if model.colouring == "curvature" else None
    )
    name = "" if values is None else "curvature" if len(plan.lanes) == 1 else "κ"
    drawn: list[Layer] = [
        Tube(
            points,
            closed=curve.closed,
            radius=radius,
            values=values,
            value_range=(0, 1.15 * steepest),
            name=name,
        )
    ]
    if model.ghost:
        drawn.append(Line(points[0], closed=curve.closed, colour="grey", width=3, name="start"))
    if model.predicted and plan.choice.moves_elastica_rigidly and lane.plan.expected:
        expected = _periods(curve, lane.expected, model.periods) - offsets
        drawn.append(
            Tube(expected, closed=curve.closed, radius=radius / 2, colour="accent", name="predicted")
        )
    if plan.choice.slide:
        return drawn + _sphere(plan)
    if model.marks:
        marked = points[:, np.unique(np.arange(_MARKS) * curve.n // _MARKS)]
        drawn.append(Balls(marked[:, :1], radius=2.2 * radius, colour="volume"))
        drawn.append(Balls(marked[:, 1:], radius=1.5 * radius, colour="ink"))
    if model.arrows:
        chosen = slice(0, curve.n, -(-curve.n // _MOST_ARROWS))
        vectors = arrow_scale * lane.velocities[:, chosen]
        drawn.append(Arrows(points[:, chosen], vectors=vectors, colour="gold", radius=radius / 3))
    return drawn


def _periods(curve: Curve, frames: FloatArray, periods: int) -> FloatArray:
    """Return `layers.centreline` for all frames at once."""
    if curve.closed:
        return frames
    copies = np.concatenate([curve.monodromy.apply(frames, k) for k in range(periods + 1)], axis=1)
    return copies[:, : periods * curve.n + 1]


def _bounds(plan: Plan, lane: Lane, periods: int, follows: bool) -> tuple[FloatArray, float]:
    """Frame the whole run from its first frame, so that the view stays still while more frames arrive."""
    curve = lane.plan.curve
    stations = [layers.centreline(curve, periods)]
    if isinstance(plan.flow, RigidMotion) and not follows:
        for time in np.linspace(0, plan.duration, 12):
            stations.append(layers.centreline(plan.flow.moved(curve, time), periods))
    elif plan.sphere:
        return plan.sphere[0], 1.05 * plan.sphere[1]
    elif not plan.choice.slide and not follows:
        drift, g = np.average(lane.velocities[0], axis=0, weights=curve.edge_lengths), curve.monodromy
        stations.append(stations[0] + plan.duration * (g.axis * (g.axis @ drift) if g.angle else drift))
    return enclosing_ball(np.concatenate(stations))


def _sphere(plan: Plan) -> list[Layer]:
    """Return the parallels and meridians of the sphere on which the first curve lies, if there is one."""
    if plan.sphere is None:
        return []
    centre, radius = plan.sphere
    around, even = np.append(np.linspace(0, 2 * np.pi, 65), np.nan), np.linspace(0, np.pi, 6, endpoint=False)
    meridians, parallels = np.meshgrid(around, even), np.meshgrid(around, even[1:])[::-1]
    polar, azimuth = (np.append(m, p) for m, p in zip(meridians, parallels, strict=True))
    across = np.sin(polar)
    points = np.column_stack(
        (across * np.cos(azimuth), across * np.sin(azimuth), np.cos(polar) + 0 * azimuth)
    )
    return [Line(centre + radius * points, colour="grid", width=2, fit=False)]
