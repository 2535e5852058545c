"""Implicit steps by a Radau IIA method, as long as an estimate of their error allows."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from elastica.arrays import FloatArray, norm
from elastica.errors import ConvergenceError, InputError
from elastica.flows.edges import fastest_edge_change, with_length
from elastica.flows.stepping.base import is_straight, unit_norm_time
from elastica.flows.stepping.collocation import Collocation
from elastica.geometry.curve import Curve

# The estimated error of a step, over the curve's radius of curvature. The finer one is for steps that stand in
# for Runge–Kutta's unasked. It still passes over the ripples of coordinates that were saved with six digits.
DEFAULT_TOLERANCE, FINE_TOLERANCE = 1e-5, 1e-6
# Newton's method aims at these shares of the tolerance. A caller who fixes the steps may make them short and many.
_NEWTON_SHARE, _FIXED_STEP_SHARE = 1e-2, 1e-5
# Until two corrections have shown how fast they shrink, each is taken to halve.
_ASSUMED_RATE = 0.5
_MOST_ITERATIONS = 10
_MOST_ATTEMPTS = 30
# The first step turns the quickest edge by this angle.
_FIRST_TURN = 0.02
# The next step is a little shorter than the error allows, and within these factors of the last.
_SAFETY, _LEAST_FACTOR, _GREATEST_FACTOR = 0.85, 0.2, 3.0
_AFTER_DIVERGENCE = 0.5


class StageEquations(Protocol):
    """The stages' equations, linearised once for a step."""

    def correction(self, stages: list[Curve], unknowns: FloatArray) -> FloatArray:
        """Return the change of the unknowns in one simplified Newton iteration."""

    def damped(self, field: FloatArray) -> FloatArray:
        """Return (1 − γ Δt J)⁻¹ X, for the Jacobian J of the flow and the method's real shift γ."""


class Equations(Protocol):
    """What determines a field. A vertex has `width` unknowns, of which the `columns` are its velocity."""

    method: Collocation
    width: int
    columns: slice
    keeps_edges: bool

    @property
    def field(self) -> Callable[[Curve], FloatArray]: ...

    def linearised(self, curve: Curve, field: FloatArray, length: float) -> StageEquations:
        """Linearise about a stage, for a step of this length in physical time."""


@dataclass(frozen=True)
class _Step:
    """A step that was solved for: the stages' unknowns (s, n, width) and velocities (s, n, 3)."""

    start: Curve
    length: float
    unknowns: FloatArray
    velocities: FloatArray
    linearisation: StageEquations


@dataclass
class Radau:
    """`tolerance` bounds the estimated error of a step, over the curve's mean radius of curvature.

    `moves_lines` is whether the field of a straight line is more than round-off. `keeps_length` is whether
    it keeps L but not the edges; a step's error in L is then taken out.
    """

    equations: Equations
    tolerance: float
    unit_norm: bool
    moves_lines: bool = False
    keeps_length: bool = False
    stride = 1
    implicit = True
    _taken: _Step | None = None
    _proposal: float = math.inf

    @property
    def keeps_edges(self) -> bool:
        return self.equations.keeps_edges

    def velocity(self, curve: Curve) -> FloatArray:
        field = self.equations.field(curve)
        return field / self._time_scale(curve, field)

    def longest_step(self, curve: Curve, velocity: FloatArray) -> float:
        """Take the step as well, since only that shows its error. `advance` then interpolates in it."""
        length = self.step_above(0.0, curve, velocity)
        if length is None:
            raise ConvergenceError("no implicit step was short enough for this curve")
        return length

    def step_above(self, shortest: float, curve: Curve, velocity: FloatArray) -> float | None:
        """Return `longest_step`, or None as soon as that proves to be under `shortest`."""
        speed = float(norm(velocity).max())
        if not speed:
            return math.inf
        if self._taken is None:
            turning = max(fastest_edge_change(curve, velocity), speed / _radius(curve))
            self._proposal = max(shortest, _FIRST_TURN / turning)
        length, growth = min(self._proposal, curve.length / speed), _GREATEST_FACTOR
        for _ in range(_MOST_ATTEMPTS):
            if length < shortest:
                break
            step = self._solved(curve, length, _NEWTON_SHARE, self._taken)
            if step is None:
                length, growth = length * _AFTER_DIVERGENCE, 1.0
                continue
            error = self._error(step, velocity)
            allowed = _SAFETY / error ** (1 / (self.equations.method.stages + 1)) if error else growth
            factor = min(growth, max(_LEAST_FACTOR, allowed))
            if error <= 1:
                self._taken, self._proposal = step, length * factor
                return length
            length, growth = length * factor, 1.0
        self._taken = None
        return None

    def advance(self, curve: Curve, velocity: FloatArray, step: float, duration: float) -> Curve:
        taken = self._taken
        if taken is None or taken.start is not curve:
            taken = self._solved(curve, duration, _FIXED_STEP_SHARE)
        if taken is None:
            raise ConvergenceError("the implicit step did not converge, so it is too long for this curve")
        weights = taken.length * self.equations.method.integration(np.array([duration / taken.length]))[0]
        moved = Curve(curve.vertices + np.tensordot(weights, taken.velocities, 1), curve.monodromy)
        return with_length(moved, curve.length, _radius(curve)) if self.keeps_length else moved

    def _solved(self, curve: Curve, length: float, share: float, before: _Step | None = None) -> _Step | None:
        """Return a step by simplified Newton iterations from the step `before`, or None if they fail."""
        equations, method = self.equations, self.equations.method
        unknowns, velocities = (np.zeros((method.stages, curve.n, k)) for k in (equations.width, 3))
        if before:
            onwards = method.interpolation(1 + method.nodes * length / before.length)
            unknowns, velocities = (np.tensordot(onwards, v, 1) for v in (before.unknowns, before.velocities))
        allowed, previous, middle = self.tolerance * _radius(curve), math.inf, method.stages // 2
        try:
            stages = self._stage_curves(curve, length, velocities)
            field = unknowns[middle, :, equations.columns]
            physical = length
            if self.unit_norm:
                physical /= self._time_scale(stages[middle], field if before else equations.field(curve))
            linearisation = equations.linearised(stages[middle], field, physical)
            for iteration in range(1, _MOST_ITERATIONS + 1):
                unknowns = unknowns + linearisation.correction(stages, unknowns)
                fields, old = unknowns[..., equations.columns], velocities
                velocities = fields / np.array(list(map(self._time_scale, stages, fields)))[:, None, None]
                moved = length * np.abs(np.tensordot(method.tableau, velocities - old, 1)).max()
                rate = moved / previous if previous < math.inf else _ASSUMED_RATE
                stalled = not rate < 1 or iteration == _MOST_ITERATIONS
                if (
                    moved <= _NEWTON_SHARE * allowed
                    if stalled
                    else moved * rate <= (1 - rate) * share * allowed
                ):
                    return _Step(curve, length, unknowns, velocities, linearisation)
                if stalled:
                    break
                stages, previous = self._stage_curves(curve, length, velocities), moved
        except (InputError, np.linalg.LinAlgError):  # An iterate that is no polygon.
            pass
        return None

    def _stage_curves(self, curve: Curve, length: float, velocities: FloatArray) -> list[Curve]:
        moves = length * np.tensordot(self.equations.method.tableau, velocities, 1)
        return [Curve(curve.vertices + move, curve.monodromy) for move in moves]

    def _error(self, step: _Step, velocity: FloatArray) -> float:
        """Compare the polynomial's first velocity with the field's; the real system damps what is stiff."""
        method = self.equations.method
        missed = velocity - np.tensordot(method.interpolation(np.zeros(1))[0], step.velocities, 1)
        error = step.linearisation.damped(method.shifts[0] * step.length * missed)
        return float(np.abs(error).max() / (self.tolerance * _radius(step.start)))

    def _time_scale(self, curve: Curve, field: FloatArray) -> float:
        if not self.unit_norm:
            return 1.0
        return unit_norm_time(curve, field if self.moves_lines or not is_straight(curve) else 0 * field)


def _radius(curve: Curve) -> float:
    """Return the mean radius of curvature, or that of a circle of the same length if that is smaller."""
    return curve.length / max(math.tau, float(curve.turning_angles.sum()))
