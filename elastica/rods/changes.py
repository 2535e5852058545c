"""Move a rod's inputs from some to others, and let it follow them downhill."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from elastica.arrays import FloatArray, norm
from elastica.errors import ConvergenceError
from elastica.rods import frames
from elastica.rods.inputs import RodInputs, blended
from elastica.rods.layout import RodLayout
from elastica.rods.model import ROUND_OFF, Mechanics, RodState
from elastica.rods.pose import Pose
from elastica.rods.settling import nearby_equilibrium, roughly
from elastica.rods.shape import RodShape
from elastica.rods.starts import angle_to, twist_arcs
from elastica.rods.supports import Hold, normal_of

# What one stage may change: a hold's place in lengths, a clamp's direction and spin in radians, a moment in B/L.
_STAGE_MOVE, _STAGE_SWING, STAGE_SPIN, _STAGE_MOMENT = 0.2, 0.6, 3 * np.pi, 0.8
_SHORTEST_STAGE = 1e-4
_SHORTEST_NEWTON_STAGE = 1 / 16  # Of a usual one. After that the rod snaps, and only a descent can follow it.


class Change:
    """The inputs from a shape's to others. Each changes evenly, and each clamp swings the short way."""

    def __init__(self, shape: RodShape, last: RodInputs) -> None:
        self.first, self.last = shape.layout, replace(shape.layout, inputs=last)
        self.clamps = np.flatnonzero(self.first.clamped)
        self.cells = self.first.holds.nodes[self.clamps]
        self.frames = shape.state.frames[self.cells]
        self.swings, self.spins = np.zeros((len(self.cells), 3)), np.zeros(len(self.cells))
        for k, hold in enumerate(self.clamps):
            old, (at, new) = frames.axes(self.frames[k]), last.holds[hold]
            self.swings[k] = frames.swing(old[2], self.last.tangents[hold], old[shape.layout.strip_axis or 0])
            twists = (at == 1 and last.twistable) * np.array([shape.layout.inputs.twist, last.twist])
            self.spins[k] = twists[1] - twists[0]
            if (normal := normal_of(new)) and not last.plane:
                untwisted = frames.product(
                    frames.about(self.swings[k]), frames.spun(self.frames[k], -twists[0])
                )
                self.spins[k] += angle_to(untwisted, self.first.units.axes @ normal)

    def _frames(self, fraction: float) -> FloatArray:
        return frames.product(
            frames.about(fraction * self.swings), frames.spun(self.frames, fraction * self.spins)
        )

    def layout(self, fraction: float) -> RodLayout:
        if fraction in (0, 1):
            return self.last if fraction else self.first
        first, last = self.first.inputs, self.last.inputs
        twist, holds = blended("twist", first.twist, last.twist, fraction), {}
        for hold, frame in zip(self.clamps, self._frames(fraction), strict=True):
            (at, old), (_, new) = first.holds[hold], last.holds[hold]
            if old != new:
                normal, _, tangent = (
                    frames.axes(frames.spun(frame, -twist * (at == 1))) @ self.first.units.axes
                )
                holds[int(hold)] = {"tangent": tangent, "normal": normal if normal_of(new) else None}
        first, last = (with_holds(one, holds) if holds else one for one in (first, last))
        return replace(self.first, inputs=blended("", first, last, fraction))

    def carried(self, state: RodState, old: float, fraction: float, model: Mechanics) -> RodState:
        """Return a state of one fraction with the clamps and held points of another, and its twist spread evenly."""
        if self.spins.any():
            state = wound(model, state, self.cells, (fraction - old) * self.spins)
        along = state.frames.copy()
        along[self.cells] = self._frames(fraction)
        return RodState(model.holds.met(state.points), along, state.forces, state.twists)

    def moved(self, pose: Pose, old: float, fraction: float) -> RodShape | None:
        """Return the nearest shape that meets the supports of a fraction, unless strands would cross on the way."""
        layout = self.layout(fraction)
        state = layout.model.closure.closed(
            self.carried(pose.state, old, fraction, layout.model), attempts=30
        )
        if state is None or (found := Pose(layout.model, pose.skin, state, pose)).crossed():
            return None
        return RodShape.of(layout, found)

    def stages(self) -> float:
        """The number of stages that the change usually takes."""
        first, last = self.first.model, self.last.model
        moves = last.holds.places - first.holds.places
        moves = norm(moves - moves[0] * (not last.obstacles))
        moments = np.zeros((1, 3)) + sum(
            sign * one.moments for sign, one in ((-1, first), (1, last)) if one.moments is not None
        )
        sizes = (
            moves / _STAGE_MOVE,
            norm(self.swings) / _STAGE_SWING,
            np.abs(self.spins) / STAGE_SPIN,
            norm(moments) / _STAGE_MOMENT,
        )
        return max(1.0, float(np.ceil(np.concatenate(sizes).max())))


def followed(shape: RodShape, last: RodInputs) -> RodShape:
    """Return the rod after its inputs have moved to others by stages. It is then near rest, or at least in place."""
    change = Change(shape, last)
    usual = stride = 1 / change.stages()
    done = 0.0
    while done < 1:
        fraction = 1.0 if done + stride > 1 - ROUND_OFF else done + stride
        moved, pose = change.moved(shape.pose, done, fraction), None
        if moved and not last.conservative:
            pose = nearby_equilibrium(moved.pose)
        if moved and not pose and (last.conservative or stride < usual * _SHORTEST_NEWTON_STAGE):
            pose = moved.pose if fraction == 1 and last.conservative else roughly(moved.pose)
        if moved and pose:
            shape, done, stride = RodShape.of(moved.layout, pose), fraction, min(usual, 2 * stride)
        elif (stride := stride / 2) < usual * _SHORTEST_STAGE:
            raise ConvergenceError(
                f"the rod could follow only {done:.0%} of the change: "
                "it is pulled taut, or caught on itself or an obstacle",
                shape,
            )
    return shape


def wound(model: Mechanics, state: RodState, cells: Any, spins: Any) -> RodState:
    """Return a state with some cells spun, and those between them as an even torque would."""
    arcs = twist_arcs(model)
    angles = np.interp(arcs, arcs[cells], spins)
    return replace(
        state, frames=frames.spun(state.frames, angles), twists=state.twists + np.append(np.diff(angles), 0)
    )


def with_holds(inputs: RodInputs, changes: dict[int, dict[str, Any]]) -> RodInputs:
    """Return inputs in which some fields of some holds, counted along the rod, are changed."""
    new: dict[float, Hold] = {
        inputs.holds[k][0]: replace(inputs.holds[k][1], **values) for k, values in changes.items()
    }
    supports = tuple((at, new.get(at, one)) for at, one in inputs.supports)
    return replace(inputs, start=new.get(0.0, inputs.start), end=new.get(1.0, inputs.end), supports=supports)
