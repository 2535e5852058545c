"""The augmented Lagrangian iteration, for any objective and constraints on the vertices of a polygon."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray
from elastica.solvers.solution import Recorder

OUT_OF_TIME = "the time limit was reached"
_MOST_ROUNDS = 60
_MOST_GROWTH = 1e8
_MEMORY = 20
# A difference of two values that is smaller than this share of them is mostly round-off.
_CANCELLED = 1e-11


class Evaluation(NamedTuple):
    """A problem at one polygon. `gradient(w)` is that of objective + w·constraints, shape (n, 3)."""

    objective: float
    constraints: FloatArray
    violation: float
    gradient: Callable[[FloatArray], FloatArray]


class Stopped(Exception):
    """Leaves SciPy's loop from inside a callback."""


class Monitor:
    """Records the iterates and decides when to stop, in the same way for every method.

    Objectives are recorded times `unit`. `vertices`, `multipliers` and `last_row` are the last iterate's.
    An optimality under `round_off` counts as met, whatever the tolerance.
    """

    def __init__(self, tolerance: float, time_limit: float | None = None, unit: float = 1.0) -> None:
        self.tolerance, self.unit = checks.positive("tolerance", tolerance), unit
        self.time_limit = math.inf if time_limit is None else checks.positive("time_limit", time_limit)
        self.recorder = Recorder()
        self.converged, self.round_off = False, 0.0
        self.vertices: FloatArray
        self.multipliers: FloatArray
        self.last_row: tuple[float, float, float]

    @property
    def out_of_time(self) -> bool:
        return time.perf_counter() - self.recorder.started > self.time_limit

    @property
    def message(self) -> str:
        if self.converged:
            return "converged"
        if self.out_of_time:
            return OUT_OF_TIME
        _, violation, optimality = self.last_row
        return (
            f"the iteration stalled with a constraint violation of {violation:.1e} and an optimality of "
            f"{optimality:.1e}, against a tolerance of {self.tolerance:g}"
        )

    def observe(
        self, vertices: FloatArray, multipliers: FloatArray, at: Evaluation, forces: FloatArray
    ) -> float:
        """Record an iterate and return its optimality. Raises `Stopped` when it should be the last."""
        optimality = len(vertices) * float(np.abs(forces).max())
        if not math.isfinite(optimality + at.objective):
            raise Stopped
        self.last_row = self.unit * at.objective, at.violation, optimality
        self.recorder.record(*self.last_row)
        self.vertices, self.multipliers = vertices, multipliers
        self.converged = at.violation < self.tolerance and optimality < max(self.tolerance, self.round_off)
        if self.converged or self.out_of_time:
            raise Stopped
        return optimality


def augmented_lagrangian(
    evaluate: Callable[[FloatArray], Evaluation],
    vertices: FloatArray,
    multipliers: FloatArray,
    penalty: float,
    monitor: Monitor,
    most_steps: int,
) -> None:
    """Minimise f + λ·C + ½ρ|C|² by L-BFGS, add ρC to λ, raise ρ if C stalls, and repeat.

    The result is in the monitor. Each inner solve is only as accurate as the violation before it warrants.
    """
    violation, most_penalty = evaluate(vertices).violation, _MOST_GROWTH * penalty
    last_step = len(monitor.recorder.rows) + most_steps
    accuracy = 1.0
    with suppress(Stopped), np.errstate(all="ignore"):
        for _ in range(_MOST_ROUNDS):
            accuracy = max(min(accuracy / 3, violation), monitor.tolerance / 2)
            steps_left = last_step - len(monitor.recorder.rows)
            if steps_left <= 0 or penalty > most_penalty:
                return
            _Subproblem(evaluate, multipliers, penalty, monitor).solve(vertices, accuracy, steps_left)
            vertices, multipliers = monitor.vertices, monitor.multipliers
            earlier, violation = violation, monitor.last_row[1]
            if violation > max(earlier / 2, monitor.tolerance / 2, accuracy / 100):
                penalty *= 4


class _Trial(NamedTuple):
    vertices: FloatArray
    weights: FloatArray
    at: Evaluation
    forces: FloatArray
    value: float
    gain: float


@dataclass
class _Subproblem:
    """One minimisation at fixed multipliers and penalty."""

    evaluate: Callable[[FloatArray], Evaluation]
    multipliers: FloatArray
    penalty: float
    monitor: Monitor
    accepted: _Trial | None = None

    def solve(self, vertices: FloatArray, accuracy: float, most_steps: int) -> None:
        from scipy.optimize import minimize

        latest = self._trial(vertices)
        if self._accept(latest) < accuracy:
            return
        # SciPy's first step has length one. In this unit that is a step which the penalty allows.
        unit = float(np.linalg.norm(latest.forces)) / (4 * self.penalty)

        def value_and_gradient(move: FloatArray) -> tuple[float, FloatArray]:
            nonlocal latest
            latest = self._trial(vertices + unit * move.reshape(-1, 3))
            return latest.gain / unit, latest.forces.ravel()

        limits = {"maxiter": most_steps, "maxfun": 3 * most_steps, "maxcor": _MEMORY}
        minimize(
            value_and_gradient,
            np.zeros(vertices.size),
            jac=True,
            method="L-BFGS-B",
            callback=lambda _: self._accept(latest),
            options={**limits, "ftol": 0, "gtol": accuracy / len(vertices)},
        )

    def _trial(self, vertices: FloatArray) -> _Trial:
        at = self.evaluate(vertices)
        weights = self.multipliers + self.penalty * at.constraints
        forces = at.gradient(weights)
        value = at.objective + float((self.multipliers + weights) @ at.constraints) / 2
        if (last := self.accepted) is None:
            return _Trial(vertices, weights, at, forces, value, 0.0)
        change = value - last.value
        # A line search compares values, which would end it at the square root of the round-off.
        # So a change that small is taken from the gradients instead, by the trapezoid rule.
        if abs(change) < _CANCELLED * abs(value):
            change = float(np.vdot(forces + last.forces, vertices - last.vertices)) / 2
        return _Trial(vertices, weights, at, forces, value, last.gain + change)

    def _accept(self, trial: _Trial) -> float:
        self.accepted = trial
        return self.monitor.observe(trial.vertices, trial.weights, trial.at, trial.forces)
