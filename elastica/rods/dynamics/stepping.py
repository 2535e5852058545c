"""Time steps of a rod, in the solver's units: each is a static solve with inertia, under an error estimate.

A step is of second order, and hardly damps what it resolves. Such a step would turn a jump of velocity into a
bounce that may gain energy, so at the start and after an impact there come a few of Euler's backward steps.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from elastica.arrays import FloatArray
from elastica.errors import ConvergenceError
from elastica.numerics.multistep import Formula, combined, polynomial_weights
from elastica.rods import frames
from elastica.rods.dynamics.schedule import Schedule, Setting
from elastica.rods.inputs import THIN
from elastica.rods.model import Model, RodState
from elastica.rods.pose import Pose
from elastica.rods.shape import RodShape
from elastica.rods.terms.contact import Skin
from elastica.rods.terms.inertia import Inertia, Masses, coordinates

OVERLAP = 0.02  # Of the thickness: how far a moving rod may be inside itself or an obstacle.
# The formula for each step since a jolt: two of Euler's, BDF2, and from then on one that keeps 0.6 of the fastest.
_RINGING = (None, None, 0.0, 0.6)
_LEAST_MOTION = 1e-8  # In lengths: a rod at rest is balanced to about this.
_SAFETY, _MOST_GROWTH, _LEAST_CUT, _CUT_ON_FAILURE = 0.85, 2.0, 0.02, 0.3
_MOST_TRIES, _SHORTEST_STEP = 40, 1e-13
_MOST_NEWTON_STEPS = 8
_NEWTON_SHARE = 0.3  # Of the error that is allowed.
_LARGEST_TURN = 0.6  # Of a cell in one step, in radians.
_DEEP = 0.3  # A guess that overlaps by this part of the thickness is a poor one.
_PARTS = (1.0, 0.5, 0.2)
# Edges must be rigid beside the inertia of a step too, so that counts among the forces, times this length.
_INERTIAL_REACH = 3e-3
# The stiffness of the skin and of obstacles over the loads, unless the rod rests on them already.
_FIRMNESS, _BED = 3.0, 1e8
_ENERGY_SLACK = 3.0  # The rise that is let pass, in tolerances times the greatest kinetic energy.


@dataclass(frozen=True, eq=False)
class Instant:
    """The rod at one time, with q of `terms.inertia` and its first two rates. `pressed` marks the points in contact."""

    time: float
    setting: Setting
    pose: Pose
    coordinates: FloatArray
    velocities: FloatArray
    accelerations: FloatArray
    kinetic: float
    pressed: NDArray[np.bool_]

    @cached_property
    def energies(self) -> FloatArray:
        """Kinetic, elastic with that of contacts, and of the loads."""
        pose = self.pose
        elastic = pose.elasticity.energy + pose.stretch.energy + sum(one.energy for one in pose.touches)
        return np.array([self.kinetic, elastic, pose.loads.energy - pose.work])

    @cached_property
    def energy(self) -> float:
        return float(self.energies.sum())


class Stepper:
    """Takes a rod from rest through time. `recent` holds the last three instants, the newest first.

    The error of a step is measured against the `reach` of the motion: the furthest that any step, even one that was
    refused, has taken the rod from its start, as a root mean square.
    """

    def __init__(
        self,
        shape: RodShape,
        masses: Masses,
        unit: float,
        damping: float,
        tolerance: float,
        changes: dict[str, Any],
    ) -> None:
        self.masses, self.unit, self.damping, self.tolerance = masses, unit, damping, tolerance
        self._weight, self._target = 0.0, coordinates(shape.state)
        self.schedule = Schedule(shape, changes, self._inertia)
        setting, self._start = self.schedule.first(), self._target
        self.skin = _skin(shape, setting.model)
        pose, still = Pose(setting.model, self.skin, shape.state), np.zeros_like(self._start)
        pose.most_load = np.inf
        self.recent = [Instant(0.0, setting, pose, self._start, still, still, 0.0, _pressed(pose))]
        self.step, self.steps, self.reach = np.inf, 0, _LEAST_MOTION
        self._calm, self._most_kinetic, self._least_energy = 0, 0.0, self.recent[0].energy
        self._spin_counts = shape.layout.inputs.section is not None

    @property
    def is_smooth(self) -> bool:
        """Whether a parabola through the recent instants is a fair picture of the way between them."""
        return self._calm > 2 and not any(one.pressed.any() for one in self.recent)

    def advance(self, end: float, longest: float) -> None:
        """Take one step towards a time."""
        last, refusals = self.recent[0], 0
        for _ in range(_MOST_TRIES):
            step, left = min(self.step, longest), end - last.time
            self.step = step = left if step >= left else min(step, left / 2)
            if step < _SHORTEST_STEP * last.time:
                break
            formula = Formula(step, last.time - self.recent[:2][-1].time, _RINGING[self._calm])
            found = self._solved(formula, end if step == left else last.time + step)
            if found is None:
                self.step *= _CUT_ON_FAILURE
            elif self._accepts(found, formula):
                self.recent, self.steps = [found, *self.recent[:2]], self.steps + 1
                return
            if (refusals := refusals + 1) > 2:  # Something jumps.
                self._calm = 0
        raise ConvergenceError("no step is short enough")

    def _accepts(self, found: Instant, formula: Formula) -> bool:
        """Judge a step, and choose the length and the formula of the next try."""
        last = self.recent[0]
        self.reach = max(self.reach, self.masses.square(found.coordinates - self._start) ** 0.5)
        self._most_kinetic = max(self._most_kinetic, found.kinetic)
        slack = self.tolerance * self._most_kinetic + last.pose.noise
        struck = self._impact(found) > slack
        if struck and formula.order > 1:
            self._calm = 0
            return False
        error = self._error(found, formula)
        self.step *= min(
            max(_SAFETY * (error + 1e-9) ** (-1 / (formula.order + 1)), _LEAST_CUT), _MOST_GROWTH
        )
        if error > 1 or self._firms_up(found):
            return False
        if found.setting is not last.setting:
            self._least_energy = found.energy
        elif found.energy > max(self._least_energy + _ENERGY_SLACK * slack, last.energy + last.pose.noise):
            self.step, self._calm = formula.step / 2, 0
            return False
        self._least_energy = min(self._least_energy, found.energy)
        self._calm = 0 if struck else min(self._calm + 1, len(_RINGING) - 1)
        return True

    def _error(self, found: Instant, formula: Formula) -> float:
        """Return the step's error over what is allowed."""
        known = self.recent[: formula.order + 1]
        weights = polynomial_weights([one.time for one in known], found.time)
        miss = found.coordinates - combined(weights, [one.coordinates for one in known])
        error = formula.error_share(known[0].time - known[-1].time) * self.masses.square(miss) ** 0.5
        seen = slice(0 if self._spin_counts else 2, 3)
        turns = (found.pose.state.axes[:, seen] - known[0].pose.state.axes[:, seen])[self.masses.cells > 0]
        turn = float(np.abs(turns).max()) / _LARGEST_TURN
        return max(error / (self.tolerance * self.reach), turn ** (formula.order + 1))

    def _impact(self, found: Instant) -> float:
        """Return the kinetic energy of the change of velocity at the points that have just come into contact."""
        last = self.recent[0]
        if not (new := found.pressed & ~last.pressed).any():
            return 0.0
        changes = (found.velocities - last.velocities)[new, 0]
        return float(self.masses.own[new, 0] @ np.vecdot(changes, changes)) / 2

    def _firms_up(self, found: Instant) -> bool:
        """Make firmer whatever the step has pressed too deep, and say whether there was any."""
        pose, last = found.pose, self.recent[0]
        overlap, sunk = pose.overlap / OVERLAP, pose.sinkage / max(pose.model.thickness, THIN / 10) / OVERLAP
        if max(overlap, sunk) <= 1:
            return False
        by_pair, by_bed = (2 * one if one > 1 else 1 for one in (overlap, sunk))
        self.skin = replace(self.skin, firmness=self.skin.firmness * by_pair, bed=self.skin.bed * by_bed)
        firmer = last.pose.wearing(self.skin)
        firmer.work = last.pose.work
        self.recent[0], self._calm = replace(last, pose=firmer), 0
        self._least_energy += self.recent[0].energy - last.energy
        return True

    def _inertia(self, model: Model, state: RodState) -> Inertia:
        return Inertia(self.masses, self._weight, self._target, state)

    def _solved(self, formula: Formula, time: float) -> Instant | None:
        """Return the instant after a step, or None if Newton's method does not find it."""
        last, rate = self.recent[0], formula.weight
        setting = self.schedule.at(time * self.unit, last.setting, last.pose.state)
        places, velocities, accelerations = zip(
            *((one.coordinates, one.velocities, one.accelerations) for one in self.recent[:2]), strict=True
        )
        base, coasting = formula.base(places, velocities), formula.base(velocities, accelerations)
        self._weight, self._target = rate * (rate + self.damping), base + coasting / (rate + self.damping)
        pose = self._guess(setting, time, formula.order)
        if pose is None or (pose := self._balanced(pose)) is None:
            return None
        reached = pose.terms[-1].coordinates
        velocity = rate * (reached - base)
        kinetic = self.masses.square(velocity) / 2
        return Instant(
            time, setting, pose, reached, velocity, rate * (velocity - coasting), kinetic, _pressed(pose)
        )

    def _guess(self, setting: Setting, time: float, order: int) -> Pose | None:
        """Go on as the rod has gone, but not deep into itself. What has no mass may have jumped at the start."""
        known = self.recent[: max(1, min(order + 1, self.steps))]
        weights = polynomial_weights([one.time for one in known], time)
        states = [one.pose.state for one in known]
        last = states[0]
        moves = combined(weights, [one.points for one in states]) - last.points
        turns = frames.relative(last.frames, combined(weights, [one.frames for one in states]))
        turns[:, 1:] *= setting.model.unlocked
        for part in (*_PARTS, 0.0):
            along = frames.unit(frames.product(last.frames, turns * (1, part, part, part)))
            pose = self._pose(
                setting.model,
                RodState(*setting.met(last.points + part * moves, along), last.forces, last.twists),
            )
            if pose is not None and (pose.overlap < _DEEP or not part):
                pose.most_load = known[0].pose.most_load
                return pose
        return None

    def _pose(self, model: Model, state: RodState) -> Pose | None:
        """Return the pose, unless strands cross on the straight way to it from the last instant."""
        pose = Pose(model, self.skin, state, self.recent[0].pose)
        return None if not np.isfinite(pose.energy) or pose.crossed() else pose

    def _balanced(self, pose: Pose) -> Pose | None:
        """Take Newton's steps until one does to the energy what it foretold, and leaves the edges their lengths."""
        model = pose.model
        for _ in range(_MOST_NEWTON_STEPS):
            noise = pose.noise
            pose.scale += _INERTIAL_REACH * self._weight
            system = pose.expanded()
            move = system.move(system.least_damping)
            if move is None or not np.isfinite(move.size):
                return None
            for part in (share / max(1.0, move.size * model.least_tilt) for share in _PARTS):
                found = self._pose(model, model.stepped(pose.state, part * move.step))
                if found is not None and found.overlap < max(_DEEP, pose.overlap):
                    break
            else:
                return None
            found.most_load, found.band = move.workings[1], pose.band
            moved = self.masses.square(found.terms[-1].coordinates - self._start) ** 0.5
            allowed = _NEWTON_SHARE * self.tolerance * max(self.reach, moved)
            surprise = abs(pose.energy - move.gain - found.energy)
            if (
                part == 1
                and surprise < self._weight * allowed**2 + noise
                and np.abs(found.stretch.misses).sum() < allowed
            ):
                return found
            pose = found
        return None


def _pressed(pose: Pose) -> NDArray[np.bool_]:
    pressed = np.zeros(pose.model.strands.size, bool)
    for one in pose.touches:
        pressed[one.nodes[one.depths > 0]] = True
    return pressed


def _skin(shape: RodShape, model: Model) -> Skin:
    """Return a firm skin of the true thickness. What the rod rests on keeps its stiffness, or it would jump."""
    pose, scale = shape.pose, max(shape.pose.scale, model.load)
    return Skin(
        model.thickness * shape.layout.inputs.feels_itself,
        shape.skin.firmness if pose.overlap else _FIRMNESS * scale,
        bed=shape.skin.bed if pose.sinkage else _BED * scale,
    )
