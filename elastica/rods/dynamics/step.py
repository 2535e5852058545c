"""One time step of a rod, in the solver's units: a static solve with inertia."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from elastica.arrays import FloatArray, norm
from elastica.numerics.multistep import Formula, combined, polynomial_weights
from elastica.numerics.symmetric import Solver
from elastica.rods import frames
from elastica.rods.dynamics.schedule import Setting
from elastica.rods.model import RodState
from elastica.rods.pose import Pose
from elastica.rods.system import System
from elastica.rods.terms.contact import Skin
from elastica.rods.terms.inertia import Inertia, Masses, coordinates
from elastica.rods.terms.stretch import Stretch

_MOST_NEWTON_STEPS = 8
_NEWTON_SHARE = 0.3  # Of the error that a time step may have.
_PARTS = (1.0, 0.5, 0.2)  # Of a guess or of Newton's step, in the order in which they are tried.
_DEEP = 0.3  # Of the thickness: a pose that overlaps by more is a poor one to go on from.
# Edges must be rigid beside the inertia of a step too, so that counts among the forces, times this length.
_INERTIAL_REACH = 3e-3
_UNFORESEEN = 2.0  # Times the greatest force of contact that Newton's step foretold.
_UNEVEN = 3.0  # A rod that is this many times stiffer one way than another is a strip.
_FLAT = 1e-9  # In radians: a step that spins no cell by more leaves a strip in its plane.
_SLOP = 3.0  # Times the sum of the gaps between edges.
_GRAZE = 0.1  # Of a round obstacle's radius: how far the straight way between two instants may cut into it.


@dataclass(frozen=True, eq=False)
class Instant:
    """The rod at one time, with q of `terms.inertia` and its first two rates."""

    time: float
    setting: Setting
    pose: Pose
    coordinates: FloatArray
    velocities: FloatArray
    accelerations: FloatArray
    kinetic: float

    @classmethod
    def at_rest(cls, setting: Setting, pose: Pose) -> Instant:
        places = coordinates(pose.state)
        return cls(0.0, setting, pose, places, 0 * places, 0 * places, 0.0)

    @cached_property
    def pressed(self) -> NDArray[np.bool_]:
        """Which points are in contact."""
        pressed = np.zeros(self.pose.model.strands.size, bool)
        for one in self.pose.touches:
            pressed[one.nodes[one.depths > 0]] = True
        return pressed

    @cached_property
    def energies(self) -> FloatArray:
        """Kinetic, elastic with that of contacts, and of the loads."""
        pose = self.pose
        elastic = pose.elasticity.energy + pose.stretch.energy + sum(one.energy for one in pose.touches)
        return np.array([self.kinetic, elastic, pose.loads.energy - pose.work])

    @cached_property
    def energy(self) -> float:
        return float(self.energies.sum())

    @cached_property
    def slop(self) -> float:
        """How far the next step may have to move the rod, however short it is, to join its edges."""
        return _SLOP * float(np.abs(self.pose.stretch.misses).sum())

    def slowed(self, loss: float) -> Instant:
        """Return the same with so much less kinetic energy."""
        kinetic = self.kinetic - loss
        return replace(self, velocities=self.velocities * (kinetic / self.kinetic) ** 0.5, kinetic=kinetic)


class TimeStep:
    """A step by a formula, from the `known` instants, the newest first, to the setting of a later time."""

    def __init__(
        self,
        known: Sequence[Instant],
        formula: Formula,
        time: float,
        setting: Setting,
        masses: Masses,
        damping: float,
    ) -> None:
        self.known, self.formula, self.time, self.setting, self.masses = known, formula, time, setting, masses
        places, velocities, accelerations = zip(
            *((one.coordinates, one.velocities, one.accelerations) for one in known[:2]), strict=True
        )
        self._base, self._coasting = formula.base(places, velocities), formula.base(velocities, accelerations)
        self._skin = known[0].pose.skin
        self._weight = formula.weight * (formula.weight + damping)
        self._target = self._base + self._coasting / (formula.weight + damping)

    def taken(self, tolerance: float, reach: float) -> Instant | None:
        """Return the next instant, or None if Newton's method does not find it."""
        pose = self._guess()
        if pose is None or (pose := self._balanced(pose, tolerance, reach)) is None or self._tunnels(pose):
            return None
        places, rate = coordinates(pose.state), self.formula.weight
        velocities = rate * (places - self._base)
        accelerations, kinetic = rate * (velocities - self._coasting), self.masses.square(velocities) / 2
        return Instant(self.time, self.setting, pose, places, velocities, accelerations, kinetic)

    def _pose(self, state: RodState, skin: Skin, deepest: float) -> Pose | None:
        """Return the pose, unless strands overlap too far, or cross on the straight way from the last instant."""
        pose = Pose(self.setting.model, skin, state, self.known[0].pose)
        pose.add(Inertia(self.masses, self._weight, self._target, pose.state))
        return pose if math.isfinite(pose.energy) and pose.overlap < deepest and not pose.crossed() else None

    def _guess(self) -> Pose | None:
        """Go on as the rod has gone, but not deep into itself. What has no mass may have jumped at the start."""
        known = [one for one in self.known[: self.formula.order + 1] if one.time] or self.known[:1]
        weights = polynomial_weights([one.time for one in known], self.time)
        states = [one.pose.state for one in known]
        last = states[0]
        moves = combined(weights, [one.points for one in states]) - last.points
        turns = frames.relative(last.frames, combined(weights, [one.frames for one in states]))
        turns[:, 1:] *= self.setting.model.unlocked
        skin = self._skin
        if not (self.setting.model.rays or any(one.body == 0 for one in self.known[0].pose.touches)):
            skin = replace(skin, thickness=0.0)  # No strands are near, and Newton's step will look for them.
        for part in (*_PARTS, 0.0):
            along = frames.unit(frames.product(last.frames, turns * (1, part, part, part)))
            state = RodState(*self.setting.met(last.points + part * moves, along), last.forces, last.twists)
            if pose := self._pose(state, skin, _DEEP if part else math.inf):
                return pose
        return None

    def _balanced(self, pose: Pose, tolerance: float, reach: float) -> Pose | None:
        model = pose.model
        for _ in range(_MOST_NEWTON_STEPS):
            noise = pose.noise
            pose.scale += _INERTIAL_REACH * self._weight
            system = pose.expanded()
            move = system.move(0.0)
            if move is None or not math.isfinite(move.size):
                return None
            solve, load = move.workings
            for part in (share / max(1.0, move.size * model.least_tilt) for share in _PARTS):
                step = part * move.step
                if part == 1:
                    step += self._second_order(system, solve, step)
                if found := self._pose(model.stepped(pose.state, step), self._skin, max(_DEEP, pose.overlap)):
                    break
            else:
                return None
            found.most_load, found.band = load, pose.band
            moved = float(np.abs(found.state.points - self.known[0].pose.state.points).mean())
            allowed = _NEWTON_SHARE * tolerance * max(reach, moved)
            if part == 1 and np.abs(found.stretch.misses).sum() < allowed:
                surprise = abs(pose.energy - move.gain - found.energy)
                if surprise < self._weight * allowed**2 + noise or self._left(pose, found, step) < allowed:
                    return found
            pose = found
        return None

    def _second_order(self, system: System, solve: Solver, step: FloatArray) -> FloatArray:
        """Return what mends a step's second order in all that is stiff: the edges, and the flat way of a strip."""
        pose, forces = system.pose, np.zeros_like(system.gradient)
        state = pose.model.stepped(pose.state, step)
        if pose.model.unevenness > _UNEVEN:
            forces[:, 3:] = -pose.elasticity.remainder(state, step)
        return system.answer(solve, forces, Stretch(pose.model, state).misses)

    def _left(self, pose: Pose, found: Pose, step: FloatArray) -> float:
        """Return about how far Newton's next step would go: this one, times the part by which the matrix has changed.

        A change of force f changes a wave's stiffness, w + k⁴, by f k², which is at most the part f/2√w.
        """
        if pose.model.unevenness > _UNEVEN and np.abs(step[:, 5]).max() > _FLAT:
            return math.inf  # A twist turns a strip's soft bend into its stiff one, which this does not see.
        # The nearest points of edges that lie side by side can leap, and press where the step did not foresee.
        pushes = max((float(one.forces.max()) for one in found.touches), default=0.0)
        if _contacts(pose) != _contacts(found) or pushes > _UNFORESEEN * found.most_load:
            return math.inf
        moves, turns, forces = np.abs(step).reshape(-1, 3, 3).max(axis=(0, 2)).tolist()
        change = turns + forces / (2 * self._weight**0.5) + sum(moves / one.reach for one in found.touches)
        return change * float(np.vdot(step[:, :6], self.masses.of_steps(step[:, :6]))) ** 0.5

    def _tunnels(self, pose: Pose) -> bool:
        """Whether the rod goes through a ball or a cylinder on its way, which it could without meeting the core."""
        before, after, model = self.known[0].pose.state.points, pose.state.points, pose.model
        for core in model.obstacles:
            if core.radius is None:
                continue
            radius, stride = core.radius + model.thickness / 2, float(norm(after - before).max())
            part = 0.0
            while part < 1 and stride > _GRAZE * radius:
                near = core.touches(1, model, before + part * (after - before), 0.0, stride)
                if near is None:
                    break
                if (depth := float(near.depths.max())) > _GRAZE * radius:
                    return True
                part += (2 * _GRAZE * radius - depth) / stride
        return False


def _contacts(pose: Pose) -> dict[int, bytes]:
    """Return the pairs that are pressed together, by body, in a form to compare."""
    return {one.body: one.nodes[one.depths > 0].tobytes() for one in pose.touches if one.depth}
