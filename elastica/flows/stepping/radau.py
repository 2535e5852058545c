"""Implicit steps of an edge-preserving Hamiltonian field, by the Radau IIA method of order five.

The unknowns of a stage are those of `inextensible`, and the multiplier of its mean speed along the curve.
Newton's method works on their conditions as they stand. On the field that they define it would converge only
for short steps, since a turn of the tangent moves stiff normal forces into directions that nothing damps.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from elastica.arrays import FloatArray, cross, norm
from elastica.errors import ConvergenceError, InputError
from elastica.flows.edges import fastest_edge_change
from elastica.flows.fields.inextensible import FIELD, RESIDUAL, edge_preserving_field, saddle_blocks
from elastica.flows.metric import sliding_weights
from elastica.flows.stepping.base import unit_norm_time
from elastica.geometry.curve import Curve
from elastica.geometry.derivatives import symplectic_form
from elastica.numerics.banded import Array, BlockTridiagonal, factor_blocks

# The estimated error of a step, over the curve's radius of curvature.
DEFAULT_TOLERANCE = 1e-5
# Newton's method aims at these shares of it. A caller who fixes the steps may make them short and many.
_NEWTON_SHARE, _FIXED_STEP_SHARE = 1e-2, 1e-5
_MOST_ITERATIONS = 10
_MOST_ATTEMPTS = 30

_NODES = np.array([(4 - math.sqrt(6)) / 10, (4 + math.sqrt(6)) / 10, 1])
_POWERS = np.arange(3)
_LAGRANGE = np.linalg.inv(_NODES[:, None] ** _POWERS)


def _interpolation(fractions: FloatArray) -> FloatArray:
    """Return the weights of the stages in the polynomial through them, a row for each fraction of a step."""
    return fractions[:, None] ** _POWERS @ _LAGRANGE


def _integration(fractions: FloatArray) -> FloatArray:
    """Return their weights in its integral from 0."""
    return fractions[:, None] ** (_POWERS + 1) / (_POWERS + 1) @ _LAGRANGE


_TABLEAU = _integration(_NODES)
# In the tableau's eigenvectors the stages uncouple: into a real system, and a complex one and its conjugate.
_VALUES, _VECTORS = np.linalg.eig(_TABLEAU)
_REAL, _COMPLEX = np.abs(_VALUES.imag).argmin(), _VALUES.imag.argmax()
_INVERSE = np.linalg.inv(_VECTORS)


@dataclass(frozen=True)
class _Step:
    """A step that was taken: the stages' unknowns (3, n, 7), multipliers (3,) and velocities (3, n, 3)."""

    start: Curve
    length: float
    unknowns: FloatArray
    multipliers: FloatArray
    velocities: FloatArray
    filter: "_Linearised"

    def curve_after(self, duration: float) -> Curve:
        weights = self.length * _integration(np.array([duration / self.length]))[0]
        return Curve(self.start.vertices + np.tensordot(weights, self.velocities, 1), self.start.monodromy)


@dataclass
class Radau:
    """`response(curve, moves)` is the Hessian of H times m moves, shape (n, m, 3). It only guides the iteration."""

    gradient: Callable[[Curve], FloatArray]
    response: Callable[[Curve, FloatArray], FloatArray]
    slide: float
    unit_norm: bool
    tolerance: float = DEFAULT_TOLERANCE
    stride = 1
    keeps_edges = True
    _taken: _Step | None = None
    _proposal: float = math.inf

    def velocity(self, curve: Curve) -> FloatArray:
        field = edge_preserving_field(curve, self.gradient(curve), self.slide)
        return field / self._time_scale(curve, field)

    def longest_step(self, curve: Curve, velocity: FloatArray) -> float:
        """Take the step as well, since only that shows its error. `advance` then interpolates in it."""
        speed = float(norm(velocity).max())
        if not speed:
            return math.inf
        if self._taken is None:
            self._proposal = 0.02 / max(fastest_edge_change(curve, velocity), speed / _radius(curve))
        length, growth = min(self._proposal, curve.length / speed), 3.0
        for _ in range(_MOST_ATTEMPTS):
            step = self._solved(curve, length, _NEWTON_SHARE, self._taken)
            error = math.inf if step is None else self._error(step, velocity)
            factor = 0.5 if step is None else min(growth, max(0.2, 0.85 / max(error, 1e-9) ** 0.25))
            if error <= 1:
                self._taken, self._proposal = step, length * factor
                return length
            length, growth = length * factor, 1.0
        raise ConvergenceError("no implicit step was short enough for this curve")

    def advance(self, curve: Curve, velocity: FloatArray, step: float, duration: float) -> Curve:
        taken = self._taken
        if taken is None or taken.start is not curve:
            taken = self._solved(curve, duration, _FIXED_STEP_SHARE)
        if taken is None:
            raise ConvergenceError("the implicit step did not converge, so it is too long for this curve")
        return taken.curve_after(duration)

    def _solved(self, curve: Curve, length: float, share: float, before: _Step | None = None) -> _Step | None:
        """Return a step by simplified Newton iterations from the step `before`, or None if they fail."""
        unknowns, multipliers, velocities = np.zeros((3, curve.n, 7)), np.zeros(3), np.zeros((3, curve.n, 3))
        if before:
            onwards = _interpolation(1 + _NODES * length / before.length)
            known = before.unknowns, before.multipliers, before.velocities
            unknowns, multipliers, velocities = (np.tensordot(onwards, values, 1) for values in known)
        allowed, previous = self.tolerance * _radius(curve), math.inf
        try:
            stages = _stage_curves(curve, length, velocities)
            real, oscillating = self._linearised(stages[1], unknowns[1, :, FIELD], length, before)
            for iteration in range(1, _MOST_ITERATIONS + 1):
                defects, misses = zip(*map(self._defect, stages, unknowns, multipliers), strict=True)
                sides, slides = np.tensordot(_INVERSE, defects, 1), _INVERSE @ misses
                for weight, index, (change, push) in (
                    (1, _REAL, real.solve(sides[_REAL].real, slides[_REAL].real)),
                    (2, _COMPLEX, oscillating.solve(sides[_COMPLEX], slides[_COMPLEX])),
                ):
                    unknowns = unknowns + weight * np.multiply.outer(_VECTORS[:, index], change).real
                    multipliers = multipliers + weight * (_VECTORS[:, index] * push).real
                fields, old = unknowns[..., FIELD], velocities
                velocities = fields / np.array(list(map(self._time_scale, stages, fields)))[:, None, None]
                moved = length * np.abs(np.tensordot(_TABLEAU, velocities - old, 1)).max()
                rate = moved / previous if previous < math.inf else 0.5
                stalled = not rate < 1 or iteration == _MOST_ITERATIONS
                if (
                    moved <= _NEWTON_SHARE * allowed
                    if stalled
                    else moved * rate <= (1 - rate) * share * allowed
                ):
                    return _Step(curve, length, unknowns, multipliers, velocities, real)
                if stalled:
                    break
                stages, previous = _stage_curves(curve, length, velocities), moved
        except (InputError, np.linalg.LinAlgError):  # An iterate that is no polygon.
            pass
        return None

    def _defect(self, curve: Curve, unknowns: FloatArray, multiplier: float) -> tuple[FloatArray, float]:
        """Return what a stage lacks of its conditions, and of its mean speed along the curve."""
        weights, sides = sliding_weights(curve), -(BlockTridiagonal(*saddle_blocks(curve)) @ unknowns)
        sides[:, RESIDUAL] += self.gradient(curve) * (curve.n / curve.length)
        sides[:, FIELD] -= multiplier * weights
        return sides, self.slide - float(np.vdot(weights, unknowns[:, FIELD]))

    def _linearised(
        self, curve: Curve, field: FloatArray, length: float, before: _Step | None
    ) -> tuple["_Linearised", "_Linearised"]:
        """The derivative of ΩX − dH by the vertices is taken to reach two neighbours each way."""
        g, n = curve.monodromy, curve.n
        if self.unit_norm:
            length /= self._time_scale(
                curve, field if before else edge_preserving_field(curve, self.gradient(curve), self.slide)
            )
        # Vertices five apart can be moved at once.
        firsts = np.linspace(0, n, max(1, n // 5) + 1).astype(int)
        colours = np.arange(n) - np.repeat(firsts[:-1], np.diff(firsts))
        count = colours.max() + 1
        moves = np.eye(3 * count).reshape(count, 3, -1).swapaxes(1, 2)[colours]
        edges, here, ahead = (g.following(moves) - moves) / 6, field[:, None], g.following(field)[:, None]
        turning = cross(edges, 2 * here + ahead) + g.preceding(cross(edges, here + 2 * ahead))
        changes, rows = (
            (turning - self.response(curve, moves)).reshape(n, count, 3, 3).swapaxes(2, 3),
            np.arange(n),
        )
        stiffness = np.zeros((5, n, 3, 3))
        for offset in range(-2, 3)[:n]:  # A short period has fewer than five different neighbours.
            stiffness[2 + offset] = changes[rows, colours[(rows + offset) % n]]
        stiffness *= length * n / curve.length
        return _Linearised(curve, _VALUES[_REAL].real * stiffness), _Linearised(
            curve, _VALUES[_COMPLEX] * stiffness
        )

    def _error(self, step: _Step, velocity: FloatArray) -> float:
        """Compare the polynomial's first velocity with the field's; the real system damps what is stiff."""
        missed = velocity - np.tensordot(_interpolation(np.zeros(1))[0], step.velocities, 1)
        error = step.filter.damped(_VALUES[_REAL].real * step.length * missed)
        return float(np.abs(error).max() / (self.tolerance * _radius(step.start)))

    def _time_scale(self, curve: Curve, field: FloatArray) -> float:
        if not self.unit_norm:
            return 1.0
        # On a straight line only sliding is more than round-off.
        return unit_norm_time(curve, field * bool(self.slide or curve.turning_angles.max() > 1e-12))


class _Linearised:
    """The conditions of a stage, with a stiffness (5, n, 3, 3) added to Ω, bordered by the mean speed."""

    def __init__(self, curve: Curve, stiffness: Array) -> None:
        blocks = np.zeros((5, curve.n, 7, 7), dtype=stiffness.dtype)
        blocks[1:4] = saddle_blocks(curve)
        blocks[..., RESIDUAL, FIELD] += stiffness
        self._curve, self._factors, self._border = curve, factor_blocks(blocks), np.zeros((curve.n, 7))
        self._border[:, FIELD] = sliding_weights(curve)
        self._pushed = self._factors.solve(self._border)

    def solve(self, sides: Array, slide: complex) -> tuple[Array, Any]:
        free = self._factors.solve(sides)
        push = (np.vdot(self._border, free) - slide) / np.vdot(self._border, self._pushed)
        return free - push * self._pushed, push

    def damped(self, field: FloatArray) -> FloatArray:
        """Return (1 − γ Δt J)⁻¹ X, for the Jacobian J of the flow."""
        curve, sides = self._curve, np.zeros_like(self._border)
        sides[:, RESIDUAL] = symplectic_form(curve) @ field * (curve.n / curve.length)
        return self.solve(sides, float(np.vdot(self._border[:, FIELD], field)))[0][:, FIELD]


def _stage_curves(curve: Curve, length: float, velocities: FloatArray) -> list[Curve]:
    moves = length * np.tensordot(_TABLEAU, velocities, 1)
    return [Curve(curve.vertices + move, curve.monodromy) for move in moves]


def _radius(curve: Curve) -> float:
    """Return the mean radius of curvature, or that of a circle of the same length if that is smaller."""
    return curve.length / max(math.tau, float(curve.turning_angles.sum()))
