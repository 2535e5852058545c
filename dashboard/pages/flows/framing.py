"""Where the camera of the Flows page looks, so that the curve stays in the picture and is seen to move."""

import math
from dataclasses import dataclass

import numpy as np

from dashboard.components.encoding import enclosing_ball
from dashboard.models.flows import FlowsModel, FlowsResult
from dashboard.models.flows.lanes import Lane
from dashboard.models.flows.plan import Plan
from elastica import Curve
from elastica.arrays import FloatArray, norm

# As frames arrive the view widens only by whole such factors, and so seldom.
_WIDENING = 1.1
# How many of its radii a curve that only drifts may gain on the camera in a run.
_LEAD = 1.5


@dataclass(frozen=True)
class Framing:
    """For each lane, how far the camera has moved at each frame, shape (frames, 1, 3); and the ball in view."""

    offsets: list[FloatArray]
    centre: FloatArray
    radius: float


def framing(result: FlowsResult, model: FlowsModel) -> Framing:
    plan, last = result.plan, result.lanes[-1]
    first = periods_of(last.plan.curve, last.shown[:1], model.periods)
    # The tangent flow, and mKdV on a sphere, leave a closed curve in its place, and so does the camera.
    follows = model.follow and not plan.sphere and not (plan.choice.keeps_shape and last.plan.curve.closed)
    travel = _travel(plan, last)
    if follows:
        would_freeze = plan.choice.only_drifts or result.looks_still
        distance = float(norm(travel))
        travel *= would_freeze and distance and min(1, _LEAD * enclosing_ball(first)[1] / distance)
    offsets = [
        follows
        * (lane.centres - lane.centres[0] - np.outer(lane.numbers["time"] / plan.duration, travel))[:, None]
        for lane in result.lanes
    ]
    centre, radius = enclosing_ball(np.concatenate((first, first + travel)))
    if plan.sphere:
        centre, radius = plan.sphere[0], 1.05 * plan.sphere[1]
    elif follows and not travel.any() and last.plan.curve.closed:
        centre = last.centres[0]
    reach = max(
        float(norm(periods_of(lane.plan.curve, lane.shown, model.periods) - offset - centre).max())
        for lane, offset in zip(result.lanes, offsets, strict=True)
    )
    # A little may stand out of the ball, since the picture has a margin.
    steps = max(0, math.ceil(math.log(reach / radius / 1.03, _WIDENING)))
    return Framing(offsets, centre, radius * _WIDENING**steps)


def periods_of(curve: Curve, frames: FloatArray, periods: int) -> FloatArray:
    """Return `layers.centreline` for all frames at once."""
    if curve.closed:
        return frames
    copies = np.concatenate([curve.monodromy.apply(frames, k) for k in range(periods + 1)], axis=1)
    return copies[:, : periods * curve.n + 1]


def _travel(plan: Plan, lane: Lane) -> FloatArray:
    """Foretell from the first frame how far the curve will go, so that later frames need not move the view."""
    curve = lane.plan.curve
    g, drift = curve.monodromy, np.average(lane.velocities[0], axis=0, weights=curve.edge_lengths)
    if plan.choice.slide and lane.steady:
        return lane.foretold(lane.centres, plan.duration)
    if plan.choice.slide or plan.choice.keeps_shape:
        return np.zeros(3)
    # A turn about the axis takes the centre round a circle, which its first velocity does not foretell.
    return plan.duration * (g.axis * (g.axis @ drift) if g.angle or plan.choice.rigid else drift)
