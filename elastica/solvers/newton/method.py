"""The method "newton": reduce the problem, search, and move the answer back."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.geometry.curve import Curve
from elastica.solvers.newton.half_period import Chains
from elastica.solvers.newton.iteration import Attempt
from elastica.solvers.newton.search import shortest
from elastica.solvers.newton.starts import Guess
from elastica.solvers.newton.together import Task, ask, run_together
from elastica.solvers.problem import Problem
from elastica.solvers.reduction import AxialProblem, Reduction, reduce
from elastica.solvers.solution import Recorder, Solution

# A failure under a smaller shift, over the problem's size, is put down to round-off.
_TINY_SHIFT = 1e-5
# A curve is in the solver's pose if x[0] is within this angle of the x axis.
_ON_THE_AXIS = 1e-6


def solve_problem(problem: Problem, initial: Curve | Solution | None = None) -> Solution:
    """Return the shortest curve in its one pose, or the iterate that came nearest to the constraints."""
    reduction = reduce(problem)
    return _run([_solving(reduction, _guess(initial))])[0]


def solve_together(reductions: Sequence[Reduction]) -> list[Solution]:
    """Return for each problem what `solve_problem` does, with the array work shared among them."""
    # glibc keeps freed memory up to twice the largest block that it has seen. Until it has seen one like this,
    # it returns every stack's arrays to the system, and fetching them again takes a sixth of the time.
    np.empty(2**22, np.uint8)
    return _run([_solving(reduction, None) for reduction in reductions])


def _run(tasks: list[Task[Solution]]) -> list[Solution]:
    # A route that diverges is dropped, whatever it overflowed on the way.
    with np.errstate(all="ignore"):
        return run_together(tasks)


def _solving(reduction: Reduction, guess: Guess | None) -> Task[Solution]:
    problem, progress = reduction.problem, _Progress(reduction)
    state = yield from shortest(reduction.axial, progress.observe, guess)
    converged, message = state is not None, "converged"
    if state is None:
        progress.observe(progress.nearest)
        state, cause = progress.nearest.state, "there may be none with so few vertices"
        if 0 < reduction.axial.shift < _TINY_SHIFT:
            cause = "so small a shift puts the curve too far from its axis for floating point"
        message = f"no polygon with {problem.n} equal edges was found that has this area and volume; {cause}"
    vertices = yield from ask(_whole_periods, problem.n, (state.nodes, reduction.axial))
    curve, multipliers = reduction.place(vertices), reduction.multipliers(*state.border.tolist()[1:])
    return Solution(curve, problem, multipliers, progress.recorder.history(), converged, "newton", message)


def _whole_periods(halves: list[tuple[FloatArray, AxialProblem]]) -> list[FloatArray]:
    return list(Chains.of(*zip(*halves, strict=True)).whole_periods())


class _Progress:
    """Records every iterate of every route against the final target, and keeps the attempt that ends nearest."""

    def __init__(self, reduction: Reduction) -> None:
        self.goal, self.size, self.recorder = reduction.axial, reduction.size, Recorder()
        self.least_violation = math.inf
        self.nearest: Attempt

    def observe(self, attempt: Attempt) -> None:
        goal, rows, started = self.goal, self.recorder.rows, self.recorder.started
        violation = math.inf
        for now, length, area, volume, strain, optimality in attempt.iterates:
            length = abs(length) or math.nan
            gaps = (
                abs(area - goal.area) / length / length,
                abs(volume - goal.volume) / length / length / length,
            )
            violation = max(strain, *gaps)
            if math.isfinite(sum(gaps) + strain + optimality):
                rows.append((now - started, self.size * length, violation, optimality))
            else:
                violation = math.inf
        if violation < self.least_violation and attempt.problem.n == goal.n:
            self.least_violation, self.nearest = violation, attempt


def _guess(initial: Curve | Solution | None) -> Guess | None:
    """Return the first half of the initial curve in axial coordinates, if it is in the solver's pose."""
    if initial is None:
        return None
    if isinstance(initial, Solution):
        curve, source = initial.curve, reduce(initial.problem)
    else:
        try:
            curve, source = (
                initial,
                reduce(Problem(initial.area, initial.volume, initial.n, initial.monodromy)),
            )
        except InputError:  # It solves no problem.
            return None
    if curve.n < 3 or curve.monodromy != source.problem.monodromy:
        return None
    points = source.unplace(curve.vertices[: curve.n // 2 + 1])
    if not np.abs(points[0, 1:]).max() < _ON_THE_AXIS * points[0, 0]:
        return None
    points[0, 1:] = 0
    return Guess(points, replace(source.axial, n=curve.n))
