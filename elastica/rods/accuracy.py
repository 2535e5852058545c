"""Carry a rod to other numbers of edges, estimate its error from two of them, and choose how many it needs."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from elastica.arrays import interpolated, norm
from elastica.errors import ConvergenceError
from elastica.rods import frames
from elastica.rods.changes import wound
from elastica.rods.inputs import RodInputs
from elastica.rods.layout import RodLayout
from elastica.rods.model import RodState
from elastica.rods.pose import Pose
from elastica.rods.possible import is_taut
from elastica.rods.settling import Jammed, nearby_equilibrium, softly
from elastica.rods.shape import RodShape
from elastica.rods.statics import finished, stable_shape, untwisted

USUAL_EDGES = 64
# The error that a rod keeps to unasked. Where it presses on itself, that falls only as 1/n, and edges cost most.
TOLERANCE, COILED_TOLERANCE = 2e-3, 1e-2
# The most edges that it gets for that: if it is free, if it touches an obstacle, and if it touches itself.
MOST_EDGES, MOST_LYING_EDGES, MOST_COILED_EDGES = 32_768, 4096, 2048
_CHEAP_COILED_EDGES = 1024  # Up to so many, it still aims at the finer tolerance.
_EDGES_A_TURN, _MOST_FIRST_EDGES = 12, 768
_TURN_AT_REST = 0.3  # Of a joint, in radians, on the first edges.
# The factor on the edges from one stage to the next: less for a rod that touches, or has a joint of so many radians.
_GROWTH, _WARY_GROWTH, _SHARP = 16, 2, 1.0
_MARGIN = 1.1  # On the edges that an error of second order asks for.
_MISPLACED = 0.2  # Of an edge: how far a force of contact acts from its true place, as a rule.
_LEAST_LEVER = 1e-6  # In lengths.
# A rod that lies flat has next to no force or moment in it. These parts of what obstacles bear count instead.
_LYING_FORCE, _LYING_MOMENT = 0.1, 1e-3
_SMALL = 1e-9  # A force or a moment, in the solver's units, that is as good as none.


def first_edges(inputs: RodInputs) -> int:
    """Return enough edges for the loops that twist and rest curvature bring, and for the pieces between stations."""
    turns = abs(inputs.twist) / math.tau * (inputs.twistable and inputs.feels_itself)
    curling = float(norm(inputs.rest_curvature.values).max()) * inputs.length
    needed = max(
        min(_EDGES_A_TURN * turns, _MOST_FIRST_EDGES),
        min(curling / _TURN_AT_REST, MOST_EDGES),
        8 * (len(inputs.stations) - 1),
    )
    return USUAL_EDGES * math.ceil(needed / USUAL_EDGES)


def with_counts(shape: RodShape, counts: tuple[int, ...]) -> RodShape:
    """Return the same equilibrium on other edges."""
    layout = replace(shape.layout, counts=counts)
    if is_taut(layout):
        return stable_shape(layout)
    pose, rest = _carried(shape, shape.state, layout), None
    if shape.untwisted and (rest := untwisted(layout, _carried(shape, shape.untwisted, layout))):
        clamps = layout.clamped
        cells, old = layout.holds.nodes[clamps], shape.untwisted.frames[shape.layout.holds.nodes[clamps]]
        spins = frames.twist_of(frames.relative(old, rest.frames[cells]))
        pose = Pose(layout.model, pose.skin, wound(layout.model, pose.state, cells, spins))
    if shape.__dict__.get("index") and (found := nearby_equilibrium(pose)):
        return RodShape.of(layout, found)
    return finished(RodShape.of(layout, pose, rest))


def _carried(shape: RodShape, state: RodState, layout: RodLayout) -> Pose:
    model, old = layout.model, shape.layout.model
    along, twists = frames.resampled(model.places, old.places, state.frames, state.twists)
    points = interpolated(model.arcs[:-1], old.arcs[shape.vertices], state.points[shape.vertices])
    forces = interpolated(model.middles, old.middles[shape.edges], state.forces[shape.edges])
    forces[layout.station_cells] = state.forces[shape.layout.station_cells]
    rough = RodState(points, along, forces, twists)
    skin = softly(model, rough, layout.inputs.feels_itself).skin
    skin = replace(skin, bed=max(skin.bed, shape.skin.bed / 1000))
    closed = model.closure.closed(rough, attempts=30)
    if closed is None or (pose := Pose(model, skin, closed, Pose(model, skin, rough))).crossed():
        raise ConvergenceError(
            f"the rod could not be carried from {shape.layout.n} edges to {layout.n}", shape
        )
    return pose


def refined(shape: RodShape, counts: tuple[int, ...]) -> RodShape:
    """Return the rod on more edges, by way of as few others as will do."""
    while shape.layout.counts != counts:
        growth = _WARY_GROWTH if shape.pose.touching or shape.sharpest_turn > _SHARP else _GROWTH
        near = sum(counts) <= 1.5 * growth * shape.layout.n
        shape = with_counts(shape, counts if near else tuple(growth * count for count in shape.layout.counts))
    return shape


def estimated_error(shape: RodShape) -> float:
    """Return Richardson's estimate from the same rod on half its edges, or infinity if that does not exist."""
    with suppress(ConvergenceError, Jammed):
        return _error(shape, with_counts(shape, tuple((count + 1) // 2 for count in shape.layout.counts)))
    return math.inf


def accurate(shape: RodShape) -> tuple[RodShape, float]:
    """Return the rod on as many edges as bring its error under the tolerance, if the limits allow, and that error."""
    error = math.inf if shape.pose.overlap else estimated_error(shape)
    while error > TOLERANCE:
        most, wanted = MOST_LYING_EDGES, _WARY_GROWTH
        if shape.pose.overlap:
            most = MOST_COILED_EDGES if error > COILED_TOLERANCE else _CHEAP_COILED_EDGES
        elif not shape.pose.touching:
            enough = math.ceil(min(_MARGIN * (error / TOLERANCE) ** 0.5, _GROWTH // 2))
            most, wanted = MOST_EDGES, max(2, enough)
        if (growth := min(wanted, most // shape.layout.n)) < 2:
            return shape, estimated_error(shape) if error == math.inf else error
        coarse, shape = shape, with_counts(shape, tuple(growth * count for count in shape.layout.counts))
        error = _error(shape, coarse) if growth == 2 else estimated_error(shape)
    return shape, error


def _error(fine: RodShape, coarse: RodShape) -> float:
    """Richardson's estimate does not see that a force of contact may act half an edge from its true place."""
    pushes = max((float(one.forces.max()) for one in fine.pose.touches), default=0.0)
    misplaced = _MISPLACED * max(pushes, 0) * fine.layout.model.spacing / _moment(fine)
    return float(difference(fine, coarse) / ((fine.layout.n / coarse.layout.n) ** 2 - 1) + misplaced)


def _borne(shape: RodShape) -> float:
    return sum(float(np.maximum(one.forces, 0).sum()) for one in shape.pose.touches if one.body > 0)


def _moment(shape: RodShape) -> float:
    """The moment against which errors count."""
    own = float(norm(shape.moments).max() + _LEAST_LEVER * norm(shape.forces).max()) + _SMALL
    return max(own, _LYING_MOMENT * _borne(shape))


def difference(fine: RodShape, coarse: RodShape) -> float:
    """Return the largest relative difference of two rods' points, elastic energy, moments and reactions."""
    points = interpolated(coarse.places, fine.places, fine.state.points[fine.vertices])
    moments = interpolated(coarse.places, fine.places, fine.moments)
    stations = np.isin(coarse.vertices - 1, coarse.layout.station_cells) | (coarse.places == 1)
    forces = interpolated(coarse.places, fine.places, fine.forces)
    moment = _moment(fine)
    force = max(float(norm(fine.forces).max()), moment, _LYING_FORCE * _borne(fine))
    energies = [one.pose.elasticity.energy + one.pose.stretch.stored for one in (fine, coarse)]
    least_energy = (_LYING_MOMENT * _borne(fine)) ** 2 / 100 + _SMALL**2
    return max(
        float(norm(points - coarse.state.points[coarse.vertices]).max()),
        float(norm(moments - coarse.moments).max()) / moment,
        float(norm(forces - coarse.forces)[stations].max()) / force,
        abs(energies[0] - energies[1]) / (energies[0] + least_energy),
    )
