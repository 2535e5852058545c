"""A rod in some state, with its energy; and Newton's system there, which sums the terms' derivatives."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from elastica.arrays import FloatArray, norm
from elastica.numerics.descent import Move
from elastica.numerics.symmetric import Band, Solver, softest_mode
from elastica.rods.model import ROUND_OFF, Model, RodState
from elastica.rods.symmetry import Spin, pins, turned
from elastica.rods.terms.contact import Neighbours, Skin, Touches, is_clear
from elastica.rods.terms.elasticity import Elasticity
from elastica.rods.terms.loads import Loads
from elastica.rods.terms.obstacles import cores
from elastica.rods.terms.stretch import Stretch

# The largest tilt of a cell in one step, in radians: of a rod that is free, and of one that touches.
_FREE_TILT, _PRESSED_TILT = 0.8, 0.4
# In the matrix an edge is at most this many times as stiff as the forces on the rod are large. Round-off grows as
# that ratio times n², which the second bounds.
_RIGID, _MOST_ROUND_OFF = 3e6, 4e13
_DETERMINATE = 1e3
_LOCK = 1e30
# Damping resists the turning of cells, and their displacement over this length: of a closed wire, and of a rod.
_WIRE_WAVELENGTH, _ROD_WAVELENGTH = 1 / 12, 1.0
_EDGES_AHEAD = 2  # A step looks out for strands up to this many edges beyond the skin.
_MOST_SWITCHES = 5
_AGREEMENT = 0.1  # Contacts agree with a step if those that do not make up less than this part of its gain.
_NO_PAIRS = np.zeros((0, 4), np.intp)
_UNEVEN = 3.0  # A joint that is this many times stiffer one way than another has its strain corrected.
_NEARLY_ON_A_LINE = 0.2
_TINY_STEP = 1e-3
_NO_FORCE = 1e-5


class Pose:
    """A model in a state. One that follows an `earlier` pose knows whether strands crossed on the way."""

    def __init__(self, model: Model, skin: Skin, state: RodState, earlier: Pose | None = None) -> None:
        self.model, self.skin = model, skin
        self.elasticity = Elasticity(model, state, skin.thickness / 2 * model.closed, skin.bend_firmness)
        self.state = state = state.with_fields(twists=self.elasticity.strains[:, 2])
        self.stretch, self.loads = Stretch(model, state), Loads(model, state)
        self.terms: list[Any] = [
            self.elasticity,
            self.stretch,
            self.loads,
            *(term(model, state) for term in model.terms),
        ]
        self.work: float = earlier.work + earlier.loads.work(state) if earlier else 0.0
        self.smooth_energy = sum(term.energy for term in self.terms) - self.work
        self.band: Band | None = (
            earlier.band if earlier else None
        )  # An order of the cells that may still serve.
        self._way = (earlier.state.points, state.points) if earlier else (state.points,)
        self._cores_before = earlier.cores if earlier else {}
        # A spring that a step has just pressed too far would make a saddle of any contact, so its load is bounded.
        self.most_load: float = earlier.most_load if earlier else 0.0

    def wearing(self, skin: Skin) -> Pose:
        pose = Pose(self.model, skin, self.state)
        pose.most_load, pose.band = self.most_load, self.band
        return pose

    @cached_property
    def cores(self) -> dict[int, Any]:
        return cores(self.model, self.state, self.skin)

    @cached_property
    def _neighbours(self) -> Neighbours | None:
        stride = (
            2 * float(np.abs(self._way[-1] - self._way[0]).max())
            if len(self._way) > 1
            else self.skin.thickness
        )
        margin = min(1.5 * stride + 0.1 * self.skin.thickness, _EDGES_AHEAD * self.model.spacing)
        if not self.skin.thickness or is_clear(
            self.model, self._way, self.skin.thickness + margin, self.elasticity.cosines
        ):
            return None
        return Neighbours(self.model, self.skin, self._way, margin)

    @cached_property
    def touches(self) -> list[Touches]:
        model, found = self.model, [self._neighbours and self._neighbours.touches()]
        for body, core in self.cores.items():
            margin = np.inf if core.radius is None else _EDGES_AHEAD * model.spacing
            if body < 0 and core.is_behind(self.state.points):
                continue
            spring = self.skin.bed * model.spacing if body > 0 else self.skin.spring(model.spacing)
            found.append(core.touches(body, model, self.state.points, spring, margin))
        return [one for one in found if one]

    @cached_property
    def energy(self) -> float:
        return self.smooth_energy + sum(one.energy for one in self.touches)

    @cached_property
    def touching(self) -> bool:
        return any(one.depth for one in self.touches)

    @property
    def overlap(self) -> float:
        """The part of the skin's thickness by which strands are inside each other."""
        return max((one.depth / self.skin.thickness for one in self.touches if one.body <= 0), default=0.0)

    @property
    def sinkage(self) -> float:
        """How deep the rod is in an obstacle."""
        return max((one.depth for one in self.touches if one.body > 0), default=0.0)

    def crossed(self) -> bool:
        """Whether a strand may have passed through another, or through a core, since the earlier pose."""
        if self.touches is not None and self._neighbours and self._neighbours.collide():
            return True
        return any(self.cores[body].is_crossed(was, *self._way) for body, was in self._cores_before.items())

    @cached_property
    def scale(self) -> float:
        """A force that measures all that act."""
        return self.model.load + float(np.abs(self.state.forces).max())

    @property
    def magnitude(self) -> float:
        return self.elasticity.energy + self.stretch.stored + self.energy - self.smooth_energy

    @property
    def noise(self) -> float:
        return 2e-16 * self.model.strands.size * (abs(self.energy) + self.scale)

    def expanded(self) -> System:
        return System(self)


class System:
    """The Lagrangian's derivatives by each cell's point and turn. Supports are in them, and contacts are added."""

    def __init__(self, pose: Pose) -> None:
        self.pose, model, count = pose, pose.model, pose.model.strands.size
        # A rod that hangs from one hold has its forces from statics alone, however soft its edges seem.
        determinate = len(model.holds.nodes) == 1 and not (pose.touches or model.terms)
        ratio = min(_DETERMINATE if determinate else _RIGID, _MOST_ROUND_OFF / count**2)
        self.least_compliances = np.full((count, 3), model.spacing / (ratio * pose.scale))
        self.least_compliances[:, 2] *= model.least_leeway
        self.gradient = np.zeros((count, 6))
        self.skew: FloatArray | None = None
        self.diagonal, self.upper = np.zeros((2, count, 6, 6))
        for term in pose.terms:
            term.expand(self)
        # A step tilts and then spins, so that spinning a round rod leaves its shape alone.
        coupling = self.gradient[:, 4:2:-1] * (-0.5, 0.5) * model.unlocked[:, 1::-1]
        self.diagonal[:, 3:5, 5] += coupling
        self.diagonal[:, 5, 3:5] += coupling
        self._hold()

        wavelength = _WIRE_WAVELENGTH if model.closed else _ROD_WAVELENGTH
        self.masses = model.lengths[:, None] * ((wavelength**-2,) * 3 + (1, 1, 1e-6 if model.round else 1))
        # Round-off in the stiffest terms must not pass for a direction of descent.
        round_off = 1e-16 * ratio * count**2 * pose.scale + 1e-15 * count * model.stiffest
        self.least_damping = max(round_off, wavelength**2 * model.closed)
        self.usual_damping = pose.scale / 8
        self.smooth = not (pose.touching or model.closed)
        self._bands: dict[bool, tuple[Band, FloatArray]] = {}

    def _hold(self) -> None:
        """Lock what the supports hold, and pin down whatever is free to move at no cost."""
        model, holds = self.pose.model, self.pose.model.holds
        diagonals = self.diagonal.reshape(-1, 36)[:, ::7]
        diagonals[:, 3:] += _LOCK * model.locked
        if not model.closed:
            # A slide's spring is not along the axes, so a stiffer one would round its free direction away.
            self._hold_springs = np.where(holds.slides, 1 / self.least_compliances.min(), _LOCK)
            self.diagonal[holds.nodes, :3, :3] += self._hold_springs[:, None, None] * holds.across
            if len(sliding := model.closure.sliding) and not model.obstacles:
                self.diagonal[0, :3, :3] += sliding.T @ sliding / model.spacing
        self._spins = [Spin(model, self.pose.state, axis) for axis in model.symmetries]
        for cell, axis in pins(self._spins):
            diagonals[cell, 3 + axis] += model.stiffest

    def _joined(self, name: str) -> Any:
        return np.concatenate([getattr(one, name) for one in self.pose.touches])

    @cached_property
    def _contacts(self) -> dict[str, Any]:
        return {name: self._joined(name) for name in ("nodes", "normals", "forces", "stiffnesses")}

    @cached_property
    def _contact_blocks(self) -> FloatArray:
        pose = self.pose
        return np.concatenate([one.hessian(np.clip(one.forces, 0, pose.most_load)) for one in pose.touches])

    @cached_property
    def pressed(self) -> NDArray[np.bool_]:
        return self._contacts["forces"] > 0 if self.pose.touches else np.zeros(0, bool)

    def matrix(self, damping: float, active: NDArray[np.bool_] | None = None) -> tuple[Band, FloatArray]:
        """Return the Hessian plus `damping` times the masses, with the springs of the active contacts."""
        pose, model, active = self.pose, self.pose.model, self.pressed if active is None else active
        own = pose.touches[0].nodes if pose.touches and not pose.touches[0].body else _NO_PAIRS
        joined = model.closed or (len(own) > 0 and bool(active[: len(own)].any()))
        if joined not in self._bands:
            if joined and not (pose.band and pose.band.holds(own)):
                pose.band = Band(model.joining, 6, own)
            band = pose.band if pose.band and joined else model.chain
            self._bands[joined] = band, band.matrix(self.diagonal, self.upper)
        band, matrix = self._bands[joined]
        if len(active) and active.any():
            matrix = band.added(matrix, self._contacts["nodes"][active], self._contact_blocks[active])
        else:
            matrix = matrix.copy()
        band.shift(matrix, damping * self.masses)
        return band, matrix

    def index(self) -> int:
        """Return the number of independent motions that lower the energy. Those that cost nothing do not count."""
        band, matrix = self.matrix(self.least_damping)
        return 0 if band.positive_solver(matrix.copy()) else band.index(matrix)

    def unbalanced(self, active: NDArray[np.bool_] | None = None) -> FloatArray:
        """Return the forces on the points and the moments on the cells, in their frames, that no support bears yet."""
        forces, active = -self.gradient, self.pressed if active is None else active
        if len(active) and active.any():
            pushes = self._contacts["forces"][active, None, None] * self._contacts["normals"][active]
            np.add.at(forces[:, :3], self._contacts["nodes"][active], pushes)
        return forces

    def free_part(self, forces: FloatArray) -> FloatArray:
        """Take away what the supports bear."""
        model, holds = self.pose.model, self.pose.model.holds
        forces[:, 3:] *= model.unlocked
        along = np.vecdot(forces[holds.nodes, :3], holds.lines)[:, None] * holds.lines if holds.sliding else 0
        forces[holds.nodes, :3] = along
        return forces

    def answer(self, solve: Solver, forces: FloatArray, misses: FloatArray) -> FloatArray:
        """Return the step, of shape (cells, 9), that balances forces and closes the edges' misses."""
        stretch = self.pose.stretch
        step = solve(forces - (self._closing if misses is stretch.misses else stretch.pull(misses)))
        return np.concatenate((step, stretch.force_change(step, misses)), axis=1)

    @cached_property
    def _closing(self) -> FloatArray:
        return self.pose.stretch.pull(self.pose.stretch.misses)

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
                nodes, normals, pushes, stiffnesses = self._contacts.values()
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

    def without_spin(self, step: FloatArray) -> FloatArray:
        for spin in self._spins:
            step = spin.split(step)[1]
        return step

    def softest(self, solve: Solver, iterations: int) -> tuple[float, FloatArray]:
        """Return the eigenvalue nearest zero and its mode, from a fixed, lopsided push."""
        model, state = self.pose.model, self.pose.state
        push = np.zeros_like(self.gradient)
        if self.smooth:
            s = (model.middles / model.arcs[-1])[:, None]
            bent = (
                np.abs(self.pose.elasticity.turns[:, 1:3]).max() > 1e-12
            )  # A straight rod leaves towards +x.
            leaning = state.to_frames((1.2 - s) ** 4 * (1, 0, 0.3) + (1.1 - s) ** 3 * (0, bent, 0))
            push[:, 3], push[:, 4], push[:, 5] = (
                -leaning[:, 1],
                leaning[:, 0],
                0.1 * (not model.round) * s[:, 0],
            )
        else:
            push[:] = np.random.default_rng(0).normal(size=push.shape)
        value, mode = softest_mode(solve, self.masses, self.free_part(push), iterations)
        return value, self.without_spin(
            np.hstack((mode, self.pose.stretch.force_change(mode, 0 * state.points)))
        )

    def way_down(self, move: Move) -> Move:
        mode = self.softest(move.workings[0], 5 if self.smooth else 20)[1]
        mode /= max(self.size(mode), float(np.abs(mode[:, :3]).max()))
        uphill = (
            np.vdot(self.free_part(self.unbalanced()), mode[:, :6])
            < -1e-9 * self.pose.scale * self.pose.model.least_tilt**2
        )
        return Move(-mode if uphill else mode, 1.0, 0.0, move.workings)

    def moved(self, move: Move, part: float, ceiling: float) -> Pose | None:
        """Return the pose a part of the way along, unless it is above the ceiling or strands would cross."""
        pose, model, (solve, load) = self.pose, self.pose.model, move.workings
        step, angle, least_cosine = (
            part * move.step,
            0.0,
            math.cos(2.6 * _FREE_TILT if self.smooth else 2 * _PRESSED_TILT),
        )
        if part > 1 and not model.stretches:
            step[:, 6:] /= part
        if ROUND_OFF < model.lopsidedness < _NEARLY_ON_A_LINE and abs(part) * move.size > 3 * _TINY_STEP:
            # A rod that is nearly free to spin lies in a round valley, so it spins by a true rotation.
            size = float(model.lengths @ norm(step[:, 3:5]) ** 2)
            angle, step = Spin(model, pose.state, model.line).split(step, size / 4)
        stepped = self._followed(step, solve, part * move.size)
        state = (self.left(move) < _TINY_STEP and model.closure.as_it_is(stepped)) or model.closure.closed(
            stepped
        )
        if state is not None and angle:
            state = model.closure.closed(turned(model, state, angle * model.line))
        if state is None or np.vecdot(state.axes[:, 2], pose.state.axes[:, 2]).min() < least_cosine:
            return None
        found = Pose(model, pose.skin, state, pose)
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
        for _ in range(rounds * (abs(size) > 1e-6)):
            forces = undone.copy()
            if uneven:
                undone[:, 3:] = pose.elasticity.remainder(state, step)
            more = self.answer(solve, forces - undone, Stretch(model, state).misses)
            step = step + more * (1, 1, 1, 1, 1, 1, *[model.stretches] * 3)
            state = model.stepped(pose.state, step)
        return state
