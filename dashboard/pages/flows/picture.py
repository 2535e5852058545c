"""The moving picture of the Flows page: one view a lane, on one clock."""

from dataclasses import replace

import numpy as np

from dashboard.components.picture import Arrows, Balls, Clock, Layer, Line, Picture, Tube, View
from dashboard.models.flows import FlowsModel, FlowsResult
from dashboard.models.flows.lanes import Lane
from dashboard.models.flows.plan import Plan
from dashboard.pages.flows.framing import framing, periods_of
from elastica import Curve
from elastica.arrays import FloatArray, cross, norm

_MOST_ARROWS = 32
_MARKS = 8
_FACING = (0.0, -0.25, 2.75)
_FROM_ABOVE = (0.9, -1.8, 1.9)
_FROM_THE_SIDE = (0.5, -2.65, 0.7)


def flow_picture(result: FlowsResult, model: FlowsModel, key: str) -> Picture:
    plan, curve = result.plan, result.lanes[-1].plan.curve
    framed = framing(result, model)
    steepest = max(1 / curve.length, *(float(lane.curvatures[0].max()) for lane in result.lanes))
    fastest = max(1e-9 / curve.length, *(float(norm(lane.velocities[0]).max()) for lane in result.lanes))
    views = []
    for index, lane in enumerate(result.lanes):
        drawn = _layers(result, lane, model, framed.offsets[index], steepest, fastest, 0.3 * framed.radius)
        # The views are narrow, so the first explains the colour scale, and the last the other layers.
        legends = [index == 0] + [lane is result.lanes[-1]] * (len(drawn) - 1)
        drawn = [
            layer if kept else replace(layer, name="") for layer, kept in zip(drawn, legends, strict=True)
        ]
        title = lane.plan.title if len(result.lanes) > 1 else ""
        views.append(
            View(drawn, title=title, bounds=(framed.centre, framed.radius), zoom=_zoom(curve, framed.radius))
        )
    if plan.choice.keeps_shape and not np.ptp(curve.polyline[:, 2]):
        eye = _FACING
    else:
        eye = _FROM_ABOVE if curve.closed else _FROM_THE_SIDE
    clock = Clock(result.times, end=result.end, seconds=plan.seconds, key=key)
    return Picture(views, clock, eye=eye, description=f"A curve that moves by the {plan.name} flow")


def _zoom(curve: Curve, radius: float) -> float:
    """A curve that repeats sideways is long and thin, and can be seen from closer."""
    g = curve.monodromy
    if not g.shift or abs(g.axis[2]) >= 0.5:
        return 1.0
    thickness = norm(cross(g.axis, curve.vertices - curve.vertices.mean(axis=0))).max()
    return float(np.clip(0.4 * radius / max(thickness, 0.1 * radius), 1.25, 2.5))


def _layers(
    result: FlowsResult,
    lane: Lane,
    model: FlowsModel,
    offsets: FloatArray,
    steepest: float,
    fastest: float,
    arrow_length: float,
) -> list[Layer]:
    plan, curve = result.plan, lane.plan.curve
    points = periods_of(curve, lane.shown, model.periods) - offsets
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
        expected = periods_of(curve, lane.expected, model.periods) - offsets
        drawn.append(
            Tube(expected, closed=curve.closed, radius=radius / 2, colour="accent", name="predicted")
        )
    # Where the shape stands still, only marks show that anything moves.
    if model.marks or plan.only_slides or (result.looks_still and not (plan.is_uniform and model.arrows)):
        drawn += _marks(lane, points, radius)
    if model.arrows and not plan.choice.slide:
        chosen = slice(0, curve.n, -(-curve.n // _MOST_ARROWS))
        # Ripples that come later can be far quicker than anything in the first frame.
        speeds = lane.velocities[:, chosen]
        vectors = arrow_length * speeds / np.maximum(fastest, norm(speeds).max(axis=1) / 1.5)[:, None, None]
        drawn.append(Arrows(points[:, chosen], vectors=vectors, colour="gold", radius=radius / 3))
    return drawn + _sphere(plan)


def _marks(lane: Lane, points: FloatArray, radius: float) -> list[Layer]:
    """Return beads that go with the flow. Under mKdV they lie between the vertices."""
    places = np.unique(np.arange(_MARKS) * lane.plan.curve.n // _MARKS)
    here, ahead = points[:, places], points[:, (places + 1) % points.shape[1]]
    marked = here + lane.slid[:, None, None] * (ahead - here)
    return [
        Balls(marked[:, :1], radius=2.2 * radius, colour="volume"),
        Balls(marked[:, 1:], radius=1.5 * radius, colour="ink"),
    ]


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
