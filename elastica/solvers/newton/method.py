"""The method "newton": reduce the problem, search, and move the answer back."""

from dataclasses import replace

import numpy as np

from elastica.arrays import FloatArray
from elastica.geometry.curve import Curve
from elastica.solvers.newton import starts
from elastica.solvers.newton.half_period import Iterate, State, measure, whole_period
from elastica.solvers.newton.search import shortest
from elastica.solvers.problem import Problem
from elastica.solvers.reduction import Reduction, reduce
from elastica.solvers.solution import Recorder, Solution


def solve_problem(problem: Problem, initial: Curve | Solution | None = None) -> Solution:
    """Return the shortest curve in its one pose, or the iterate that came nearest to the constraints."""
    reduction = reduce(problem)
    progress = _Progress(reduction)
    # A route that diverges is dropped, whatever it overflowed on the way.
    with np.errstate(all="ignore"):
        state = shortest(reduction.axial, progress.observe, _guess(initial, reduction))
    converged, message = state is not None, "converged"
    if state is None:
        state = progress.nearest
        progress.observe(state, measure(state, reduction.axial)[0])
        cause = "there may be none with so few vertices"
        if 0 < reduction.axial.shift < 1e-5:
            cause = "so small a shift puts the curve too far from its axis for floating point"
        message = f"no polygon with {problem.n} equal edges was found that has this area and volume; {cause}"
    curve = reduction.place(whole_period(state.points, reduction.axial))
    multipliers = reduction.multipliers(*state.border[1:])
    return Solution(curve, problem, multipliers, progress.recorder.history(), converged, "newton", message)


class _Progress:
    """Records every iterate of every route against the final target."""

    def __init__(self, reduction: Reduction) -> None:
        self.goal, self.size, self.recorder = reduction.axial, reduction.size, Recorder()
        self.least_violation = np.inf
        self.nearest: State

    def observe(self, state: State, iterate: Iterate) -> None:
        length, goal = abs(iterate.length), self.goal
        gaps = abs(iterate.area - goal.area) / length**2, abs(iterate.volume - goal.volume) / length**3
        violation = max(iterate.strain, *gaps)
        if not np.isfinite(violation + iterate.optimality):
            return
        self.recorder.record(self.size * length, violation, iterate.optimality)
        if violation < self.least_violation and len(state.nodes) == goal.n // 2 + 1:
            self.least_violation, self.nearest = violation, state


def _guess(initial: Curve | Solution | None, reduction: Reduction) -> FloatArray | None:
    """Return the first half of the initial curve in axial coordinates, if it is in the solver's pose."""
    if initial is None:
        return None
    if isinstance(initial, Solution):
        curve, source = initial.curve, reduce(initial.problem)
    else:
        curve, source = initial, reduction
    if curve.n < 3 or curve.monodromy != source.problem.monodromy:
        return None
    points = source.unplace(curve.vertices[: curve.n // 2 + 1])
    if not np.abs(points[0, 1:]).max() < 1e-6 * points[0, 0]:
        return None
    points[0, 1:] = 0
    return starts.resampled(points, replace(source.axial, n=curve.n), reduction.axial)
