"""The steps that lead from a pose: Newton's own, damped ones that go down, and those off a saddle."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from elastica.arrays import FloatArray, norm
from elastica.numerics.descent import Move
from elastica.numerics.symmetric import Solver, softest_mode
from elastica.rods.model import ROUND_OFF, RodState
from elastica.rods.symmetry import Spin, turned
from elastica.rods.system import System
from elastica.rods.terms.stretch import Stretch

if TYPE_CHECKING:
    from elastica.rods.pose import Pose

# The largest tilt of a cell in one step, in radians: of a rod that is free, and of one that touches.
_FREE_TILT, _PRESSED_TILT = 0.8, 0.4
# How far any tangent may turn once the step is lengthened, and the rod put together again.
_FREE_SWING, _PRESSED_SWING = 2.6 * _FREE_TILT, 2 * _PRESSED_TILT
_FREE_ITERATIONS, _PRESSED_ITERATIONS = 5, 20  # Of the search for the softest mode.
_USUAL_DAMPING = 1 / 8  # Of the forces.
_MOST_SWITCHES = 5
_AGREEMENT = 0.1  # Contacts agree with a step if those that do not make up less than this part of its gain.
_UNEVEN = 3.0  # A joint that is this many times stiffer one way than another has its strain corrected.
_NEARLY_ON_A_LINE = 0.2  # Supports and loads that are less lopsided leave the rod nearly free to spin.
# Below the first size a step leaves the edges as good as joined, and below the second it has no second order.
_TINY_STEP, _LINEAR_STEP = 1e-3, 1e-6
_NO_FORCE = 1e-5  # In B/L².
_LEVEL = 1e-9  # Of the forces: a lesser slope is round-off.


class Moves(System):
    """A system in the form that a descent takes."""

    def __init__(self, pose: Pose) -> None:
        super().__init__(pose)
        self.usual_damping = _USUAL_DAMPING * pose.scale
        self.smooth = not (pose.touching or pose.model.closed)

    def _gain(self, forces: FloatArray, step: FloatArray) -> float:
        """Return the fall in energy that a step foretells, without what edges and slides only seem to yield."""
        holds, gain = self.pose.model.holds, float(np.vdot(forces, step[:, :6])) / 2
        if holds.sliding:
            yielded = np.vecdot(holds.across, step[holds.nodes, None, :3])
            gain -= float(self._hold_springs @ np.vecdot(yielded, yielded)) / 2
        return gain - self.pose.stretch.seeming_gain(step[:, 6:])

    def size(self, step: FloatArray) -> float:
        model = self.pose.model
        tilts = norm(step[:, 3 : 5 if model.round else 6]) / model.leeway
        return float(tilts.max()) / (_FREE_TILT if self.smooth else _PRESSED_TILT)

    def left(self, move: Move) -> float:
        pose = self.pose
        forces = np.abs(pose.state.forces).max() + np.abs(pose.elasticity.moments).max() + _NO_FORCE
        return max(move.size, float(np.abs(move.step[:, 6:]).max() / forces))

    def newton(self) -> Move:
        """Return Newton's own step, whether it leads down or not."""
        band, matrix = self.matrix(self.least_damping)
        solve = band.solver(matrix, self.skew)
        step = self.without_spin(
            self.answer(solve, self.free_part(self.unbalanced()), self.pose.stretch.misses)
        )
        return Move(step, self.size(step), 0.0, (solve, np.inf))

    def move(self, damping: float) -> Move | None:
        """Return the damped step, switching contacts on and off until they agree with it. None at a saddle."""
        active, best = self.pressed, None
        for _ in range(_MOST_SWITCHES):
            band, matrix = self.matrix(damping, active)
            if (solve := band.positive_solver(matrix)) is None:
                break
            forces = self.free_part(self.unbalanced(active))
            step = self.answer(solve, forces, self.pose.stretch.misses)
            gain, load, pressed, mismatch = self._gain(forces, step), 0.0, active, 0.0
            if len(active):
                nodes, normals, pushes, stiffnesses = self.springs
                loads = pushes - stiffnesses * np.vecdot(normals, step[nodes, :3]).sum(axis=1)
                # The model that was solved has a spring for each active pair, the true one for each pressed pair.
                load, pressed = float(loads.max(initial=0)), loads > 0
                errors = loads**2 / stiffnesses * (1.0 * active - pressed)
                gain += float(errors.sum() + pushes**2 / stiffnesses @ (1.0 * self.pressed - active)) / 2
                mismatch = float(np.abs(errors).sum()) / 2
            if best is None or gain > best[1]:
                best = step, gain, (solve, load)
            if mismatch <= _AGREEMENT * max(gain, 0):
                break
            active = pressed
        if best is None:
            return None
        step = self.without_spin(best[0])
        return Move(step, self.size(step), *best[1:])

    def softest(self, solve: Solver, iterations: int) -> tuple[float, FloatArray]:
        """Return the eigenvalue nearest zero and its mode, from a fixed, lopsided push."""
        model, state = self.pose.model, self.pose.state
        push = np.zeros_like(self.gradient)
        if self.smooth:
            s = model.places[:, None]
            # A straight rod leaves towards +x.
            bent = np.abs(self.pose.elasticity.turns[:, 1:3]).max() > ROUND_OFF
            leaning = state.to_frames((1.2 - s) ** 4 * (1, 0, 0.3) + (1.1 - s) ** 3 * (0, bent, 0))
            push[:, 3], push[:, 4] = -leaning[:, 1], leaning[:, 0]
            push[:, 5] = 0.1 * (not model.round) * s[:, 0]
        else:
            push[:] = np.random.default_rng(0).normal(size=push.shape)
        value, mode = softest_mode(solve, self.masses, self.free_part(push), iterations)
        return value, self.without_spin(
            np.hstack((mode, self.pose.stretch.force_change(mode, 0 * state.points)))
        )

    def way_down(self, move: Move, damping: float) -> Move:
        value, mode = self.softest(move.workings[0], _FREE_ITERATIONS if self.smooth else _PRESSED_ITERATIONS)
        size = max(self.size(mode), float(np.abs(mode[:, :3]).max()))
        mode /= size
        level = _LEVEL * self.pose.scale * self.pose.model.least_tilt**2
        uphill = np.vdot(self.free_part(self.unbalanced()), mode[:, :6]) < -level
        return Move(-mode if uphill else mode, 1.0, (damping - value) / size**2 / 2, move.workings)

    def moved(self, move: Move, part: float, ceiling: float) -> Pose | None:
        """Return the pose a part of the way along, unless it is above the ceiling or strands would cross."""
        pose, model, (solve, load) = self.pose, self.pose.model, move.workings
        step, angle = part * move.step, 0.0
        least_cosine = math.cos(_FREE_SWING if self.smooth else _PRESSED_SWING)
        if part > 1 and not model.stretches:
            step[:, 6:] /= part
        if ROUND_OFF < model.lopsidedness < _NEARLY_ON_A_LINE and abs(part) * move.size > 3 * _TINY_STEP:
            # A rod that is nearly free to spin lies in a round valley, so it spins by a true rotation.
            size = float(model.lengths @ norm(step[:, 3:5]) ** 2)
            angle, step = Spin(model, pose.state, model.line).split(step, size / 4)
        stepped = self._followed(step, solve, part * move.size)
        tiny = move.size < _TINY_STEP and self.left(move) < _TINY_STEP
        state = (tiny and model.closure.as_it_is(stepped)) or model.closure.closed(stepped)
        if state is not None and angle:
            state = model.closure.closed(turned(model, state, angle * model.line))
        if state is None or np.vecdot(state.axes[:, 2], pose.state.axes[:, 2]).min() < least_cosine:
            return None
        found = pose.followed_by(state)
        if not found.smooth_energy <= ceiling or not found.energy <= ceiling or found.crossed():
            return None
        found.most_load = load
        return found

    def _followed(self, step: FloatArray, solve: Solver, size: float) -> RodState:
        """Take a step, and undo what it does at second order to all that is stiff, in the way that costs least."""
        pose, model = self.pose, self.pose.model
        state, undone = model.stepped(pose.state, step), np.zeros_like(self.gradient)
        uneven = model.unevenness > _UNEVEN
        rounds = 1 + int(np.log10(max(1.0, model.unevenness * size))) if uneven else pose.touching
        for _ in range(rounds * (abs(size) > _LINEAR_STEP)):
            forces = undone.copy()
            if uneven:
                undone[:, 3:] = pose.elasticity.remainder(state, step)
            more = self.answer(solve, forces - undone, Stretch(model, state).misses)
            step = step + more * (1, 1, 1, 1, 1, 1, *[model.stretches] * 3)
            state = model.stepped(pose.state, step)
        return state
