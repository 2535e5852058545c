"""Wires at their true thickness as they settle, with their contacts and a stripe that shows the twist."""

import numpy as np

from dashboard.components.encoding import enclosing_ball
from dashboard.components.picture import Balls, Clock, Layer, Picture, Tube, Vector, View
from dashboard.models.knots import KnotsModel, KnotsResult
from elastica import Wire
from elastica.arrays import FloatArray, cross, norm
from elastica.geometry.transport import transported_normals

_WIRE_COLOURS = ("length", "area", "grey")
# In radii of the view: a thinner wire could not be seen.
_THINNEST = 0.006
_SECONDS = 4.0
_TILT = 0.45


def knot_picture(result: KnotsResult, model: KnotsModel) -> Picture:
    # The wire at rest fills the view, even if its start sticks out a little.
    centre, reach = enclosing_ball(result.points[-1])
    reach = max(reach, 0.8 * float(norm(result.points - centre).max())) + result.rest.thickness / 2
    radius = max(result.rest.thickness / 2 / reach, _THINNEST)
    # The last frame comes twice, so that the contacts appear only then, and all at once.
    frames = np.append(np.arange(len(result.times)), -1)
    times = np.append((1 - 1e-6) * result.times, 1)
    drawn: list[Layer] = []
    for number, points in enumerate(result.points[frames].swapaxes(0, 1)):
        style = {"colour": _WIRE_COLOURS[number % len(_WIRE_COLOURS)]}
        if model.colouring == "curvature":
            style = _by_curvature(points, result.rest, named=not number)
        drawn.append(Tube(points, closed=True, radius=radius, **style))  # type: ignore[arg-type]
        if model.twisted:
            twists = np.array([wire.twists[number] for wire in result.wires])[frames]
            stripe = _stripe(points, twists, 0.9 * radius * reach)
            drawn.append(Tube(stripe, radius=0.42 * radius, colour="accent", name="" if number else "stripe"))
    if model.contacts and len(result.rest.contacts):
        size = radius + 0.022
        places = _touches(result.rest, 3 * size * reach)
        # Beyond three radii the view clips them.
        waiting = np.broadcast_to(centre + 50 * reach, (len(frames) - 1, *places.shape))
        marks = np.concatenate((waiting, places[None]))
        drawn.append(Balls(marks, radius=size, colour="volume", name="contact", fit=False))
    # A new curve settles from its start. A slider leaves the clock alone, and so moves the wire at rest.
    clock = Clock(times, seconds=_SECONDS, key=repr(model.source_values()), loop=False, blend=True)
    eye, up = _viewpoint(result.points[-1].reshape(-1, 3))
    view = View(drawn, bounds=(centre, reach))
    return Picture(
        [view], clock, eye=eye, up=up, description="A closed wire that settles without crossing itself"
    )


def _by_curvature(points: FloatArray, rest: Wire, named: bool) -> dict:
    edges = np.roll(points, -1, axis=1) - points
    values = norm(edges - np.roll(edges, 1, axis=1)) / norm(edges) ** 2
    top = 1.15 * max(curve.vertex_curvatures.max() for curve in rest.curves)
    return {"values": values, "value_range": (0.0, top), "name": "curvature" * named}


def _stripe(frames: FloatArray, twists: FloatArray, offset: float) -> FloatArray:
    """Return a line on the wire's surface, from the middle of its first edge round to there again."""
    stripes, first = [], None
    for points, twist in zip(frames, twists, strict=True):
        loop = np.concatenate((points, points[:2]))
        tangents = np.diff(loop, axis=0) / norm(np.diff(loop, axis=0))[:, None]
        normals = transported_normals(tangents)
        sides = cross(tangents, normals)
        # Each frame starts where the last one did, so that the stripe does not spin.
        start = 0.0 if first is None else np.arctan2(first @ sides[0], first @ normals[0])
        angles = start + np.linspace(0, 2 * np.pi * twist, len(tangents))[:, None]
        outward = np.cos(angles) * normals + np.sin(angles) * sides
        stripes.append((loop[:-1] + loop[1:]) / 2 + offset * outward)
        first = outward[0]
    return np.array(stripes)


def _touches(wire: Wire, spacing: float) -> FloatArray:
    """Return one point for each place of contact, and a row of them where strands lie side by side."""
    places = wire.contacts.points.mean(axis=1)[np.argsort(-norm(wire.contacts.forces))]
    chosen = []
    while len(places):
        chosen.append(places[0])
        places = places[norm(places - places[0]) > spacing]
    return np.array(chosen)


def _viewpoint(points: FloatArray) -> tuple[Vector, Vector]:
    """Look obliquely at the shape's flattest side, with its longest one across. Ties go to z and to x."""
    _, sizes, axes = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)
    spreads = axes.T * sizes @ axes
    normal, _, across = np.linalg.eigh(spreads / spreads.trace() + np.diag([0.01, 0, -0.01]))[1].T
    normal, across = normal * np.copysign(1, normal[2]), across * np.copysign(1, across[0])
    eye = 2.6 * (np.cos(_TILT) * normal - np.sin(_TILT) * cross(normal, across))
    return tuple(eye.round(3).tolist()), tuple(normal.round(3).tolist())
