"""Take a rod through time, in the solver's units: choose each step's length and formula, and judge the step.

A step is of second order, and hardly damps what it resolves. Such a step would turn a jump of velocity into a
bounce that may gain energy, so at the start and after an impact there come a few of Euler's backward steps.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from elastica.errors import ConvergenceError, InputError
from elastica.numerics.multistep import Formula, combined, polynomial_weights
from elastica.rods.dynamics.schedule import Schedule
from elastica.rods.dynamics.step import Instant, TimeStep
from elastica.rods.inputs import THIN
from elastica.rods.model import Mechanics
from elastica.rods.pose import Pose
from elastica.rods.shape import RodShape
from elastica.rods.terms.contact import Skin
from elastica.rods.terms.inertia import Masses

OVERLAP = 0.02  # Of the thickness: how far a moving rod may be inside itself or an obstacle.
# After a jolt come two of Euler's steps and one of BDF2. Later ones keep up to this part of what is too fast for them.
_EULER_STEPS, _MOST_RINGING = 2, 0.75
# Tensions that change from step to step feed that ringing. It is halved where they change by this over the step.
_UNREST, _UNREST_MEMORY = 0.3, 0.8
_ALARM = 10 * _UNREST  # The unrest after a step that failed, or gained energy.
_LEAST_MOTION = 1e-8  # In lengths: a rod at rest is balanced to about this.
_SAFETY, _MOST_GROWTH, _LEAST_CUT, _CUT_ON_FAILURE = 0.85, 2.0, 0.02, 0.3
_CALM_GROWTH = 1.1  # Steps that swelled and shrank in time with a vibration would pump or drain it.
_MOST_TRIES, _TRIES_BEFORE_A_JOLT, _SHORTEST_STEP = 40, 3, 1e-13
_LARGEST_TURN = 0.6  # Of a cell in one step, in radians.
_IMPACT_SLACK = 4.0  # Most of what looks like the error of an impact's step is the true jump of velocity.
# The stiffness of the skin and of obstacles over the loads, unless the rod rests on them already.
_FIRMNESS, _BED = 3.0, 1e8
# In tolerances times the greatest kinetic energy: how far the energy may rise again from its least.
_ENERGY_SLACK = 10.0


class Integrator:
    """Starts from rest. `recent` holds the last three instants, the newest first.

    The error of a step is measured against the `reach` of the motion: the furthest that any step, even one that was
    refused, has taken the rod from its start, as a root mean square. While the inputs stand still, the energy stays
    under a ceiling, and what a step's error puts above that is taken from its velocity.
    """

    def __init__(
        self, shape: RodShape, schedule: Schedule, masses: Masses, damping: float, tolerance: float
    ) -> None:
        self.schedule, self.masses, self.damping, self.tolerance = schedule, masses, damping, tolerance
        setting = schedule.first()
        pose = Pose(setting.model, _skin(shape, setting.model), shape.state)
        pose.most_load = math.inf
        if max(_depths(pose)) > max(1, *_depths(shape.pose)):
            raise InputError(
                "at t = 0 the rod would be inside an obstacle or itself; bring the change on by a function of t"
            )
        self._start = Instant.at_rest(setting, pose)
        self.recent, self.steps, self.reach = [self._start], 0, _LEAST_MOTION
        self._step = self._ideal_step = math.inf
        self._calm, self._most_kinetic, self._ceiling = 0, 0.0, self._start.energy
        self._unrest = 0.0
        self._seen_axes = slice(0 if shape.layout.inputs.section else 2, 3)

    @property
    def is_smooth(self) -> bool:
        """Whether a parabola through the recent instants is a fair picture of the way between them."""
        return self._calm > _EULER_STEPS and not any(one.pressed.any() for one in self.recent)

    def advance(self, end: float, longest: float) -> None:
        """Take one step towards a time."""
        for tries in range(_MOST_TRIES):
            last = self.recent[0]
            step, left = min(self._step, longest), end - last.time
            self._step = step = left if step >= left else min(step, left / 2)
            if step < _SHORTEST_STEP * last.time:
                break
            if tries >= _TRIES_BEFORE_A_JOLT:
                self._calm = 0
            formula = Formula(step, last.time - self.recent[:2][-1].time, self._ringing())
            time = end if step == left else last.time + step
            setting = self.schedule.at(time, last.setting, last.pose.state)
            attempt = TimeStep(self.recent, formula, time, setting, self.masses, self.damping)
            if (found := attempt.taken(self.tolerance, self.reach)) is None:
                self._step, self._ideal_step = step * _CUT_ON_FAILURE, step * _SAFETY**2
                self._unrest = max(self._unrest, _ALARM)
            elif found := self._accepted(found, formula):
                self.recent, self.steps = [found, *self.recent[:2]], self.steps + 1
                return
        raise ConvergenceError("no step is short enough: the rod is pulled taut, crushed, or made to jump")

    def _ringing(self) -> float | None:
        if self._calm <= _EULER_STEPS:
            return None if self._calm < _EULER_STEPS else 0.0
        return _MOST_RINGING / (1 + self._unrest / _UNREST)

    def _accepted(self, found: Instant, formula: Formula) -> Instant | None:
        """Judge a step, and choose the length and the formula of the next try."""
        last = self.recent[0]
        self.reach = max(self.reach, self.masses.square(found.coordinates - self._start.coordinates) ** 0.5)
        most_kinetic = max(self._most_kinetic, found.kinetic)
        noise = last.pose.noise + (max(one.slop for one in self.recent) * formula.weight) ** 2
        slack = self.tolerance * most_kinetic + noise
        struck = self._impact(found) > slack
        if struck and formula.order > 1:
            self._calm = 0
            return None
        error = self._error(found, formula)
        self._choose_step(error, formula)
        if error > 1 or self._firms_up(found):
            return None
        if found.setting is not last.setting:
            self._ceiling = found.energy
        elif (excess := found.energy - self._ceiling - noise) > 0:
            if excess > min(_ENERGY_SLACK * slack, found.kinetic / 2):
                self._step, self._unrest = formula.step / 2, max(self._unrest, _ALARM)
                return None
            found = found.slowed(excess)
        self._ceiling = min(self._ceiling, found.energy + _ENERGY_SLACK * slack)
        self._calm, self._most_kinetic = 0 if struck else self._calm + 1, most_kinetic
        change = np.vecdot(found.pose.state.forces - last.pose.state.forces, found.pose.state.axes[:, 2])
        self._unrest = max(_UNREST_MEMORY * self._unrest, float(np.abs(change).max()) * formula.step)
        return found

    def _choose_step(self, error: float, formula: Formula) -> None:
        ideal = formula.step * _SAFETY * (error + 1e-9) ** (-1 / (formula.order + 1))
        self._step = max(min(ideal, _MOST_GROWTH * formula.step), _LEAST_CUT * formula.step)
        if formula.ringing:
            self._ideal_step = min(ideal, _CALM_GROWTH * self._ideal_step)
            self._step = min(self._step, self._ideal_step)
        else:
            self._ideal_step = math.inf

    def _error(self, found: Instant, formula: Formula) -> float:
        """Return the step's error over what is allowed."""
        known = self.recent[: formula.order + 1]
        weights = polynomial_weights([one.time for one in known], found.time)
        miss = found.coordinates - combined(weights, [one.coordinates for one in known])
        error = formula.error_share(known[0].time - known[-1].time) * self.masses.square(miss) ** 0.5
        if formula.order == 1 and found.pressed.any():
            error /= _IMPACT_SLACK
        turns = (found.pose.state.axes - known[0].pose.state.axes)[self.masses.cells > 0, self._seen_axes]
        turn = float(np.abs(turns).max()) / _LARGEST_TURN
        return max(
            error / (self.tolerance * self.reach + max(one.slop for one in known)),
            turn ** (formula.order + 1),
        )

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
        overlap, sunk = _depths(pose)
        if max(overlap, sunk) <= 1:
            return False
        by_pair, by_bed = (2 * one if one > 1 else 1 for one in (overlap, sunk))
        skin = replace(pose.skin, firmness=pose.skin.firmness * by_pair, bed=pose.skin.bed * by_bed)
        firmer = last.pose.wearing(skin)
        firmer.work = last.pose.work
        last, self._calm = replace(last, pose=firmer), 0
        if (excess := min(last.energy - self._ceiling, last.kinetic / 2)) > 0:
            last = last.slowed(excess)
        self.recent[0] = last
        self._ceiling = max(self._ceiling, self.recent[0].energy)
        return True


def _depths(pose: Pose) -> tuple[float, float]:
    """Return how deep the rod is in itself and in obstacles, over what is allowed."""
    return pose.overlap / OVERLAP, pose.sinkage / (pose.model.thickness or THIN) / OVERLAP


def _skin(shape: RodShape, model: Mechanics) -> Skin:
    """Return a firm skin of the true thickness. What the rod rests on keeps its stiffness, or it would jump."""
    pose, scale = shape.pose, max(shape.pose.scale, model.load)
    return Skin(
        model.thickness * shape.layout.inputs.feels_itself,
        shape.skin.firmness if pose.overlap else _FIRMNESS * scale,
        bed=shape.skin.bed if pose.sinkage else _BED * scale,
    )
