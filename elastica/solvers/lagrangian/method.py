"""The method "augmented-lagrangian": Algorithm 1 of Gross, Jammula and Chern.

It minimises L subject to C = (μ − μ₀, |e[i]| − L/n) = 0, on the vertices of one period padded by the
monodromy. `algorithm_one` is that local method alone. `solve_problem` also chooses starts and the pose.
"""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass, replace

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray, norm
from elastica.errors import InputError
from elastica.geometry.curve import Curve, CurveLike, as_curve
from elastica.geometry.derivatives import chain_momentum_gradients, length_gradient, padded
from elastica.geometry.momentum import boundary_terms, edge_integrals
from elastica.geometry.monodromy import Monodromy
from elastica.solvers.lagrangian.penalty import Evaluation, Monitor, augmented_lagrangian
from elastica.solvers.lagrangian.posing import (
    FirstCurve,
    has_fewest_waves,
    has_no_rival,
    is_posed,
    posed,
    starts,
    symmetric_part,
)
from elastica.solvers.problem import Problem
from elastica.solvers.reduction import AxialProblem, Reduction, reduce
from elastica.solvers.solution import Multipliers, Solution
from elastica.solvers.variations.dirichlet import MomentumLevel, dirichlet_descent
from elastica.solvers.variations.tension import Truss
from elastica.solvers.verification import verified

METHOD = "augmented-lagrangian"
_TOLERANCE = 1e-9
_MOMENTUM_STIFFNESS = 6.0
# The iteration measures A and V in units of their gradients at the start, not of the problem.
_SLACK = 10
# The round-off of the forces, over n².
_ROUND_OFF = 2e-14
# Dirichlet descent only prepares a start.
_ROUGH_DESCENT = 1e-2
# A constraint whose gradient vanishes still needs a unit.
_LEAST_UNIT = 1e-12
# A smaller λ_V does not tell where the axis is.
_LEAST_SPIN = 1e-6
# A curve whose edges differ by more than this share is rough.
_EVEN_EDGES = 0.01
# Gradients count as dependent below this share of the largest singular value.
_DEPENDENT = 1e-9


def solve_problem(problem: Problem, initial: Curve | Solution | None = None) -> Solution:
    """Return the shortest curve in its one pose, or the end of the run that came nearest to one.

    A run is accepted if it ends on a curve with the fewest waves. If it does not, the next start is tried.
    """
    reduction = reduce(problem)
    # A force is a difference of tangents, and is measured times n.
    monitor = Monitor(max(_TOLERANCE, _ROUND_OFF * problem.n**2), unit=reduction.size)
    ends: list[Monitor] = []
    for start in starts(reduction, initial):
        if start.last_resort and any(end.converged for end in ends):
            break
        _run_to_pose(reduction.axial, start, monitor)
        if monitor.converged and has_no_rival(monitor.vertices, reduction.axial):
            return _solution(reduction, _on_the_level(reduction.axial, monitor))
        if not start.given:
            ends.append(copy(monitor))
    best = min(ends, key=lambda end: (not end.converged, end.last_row[0 if end.converged else 1]))
    best.recorder.record(*best.last_row)
    message = f"Algorithm 1 found no shortest polygon with {problem.n} equal edges; try the method 'newton'"
    if best.converged:
        return _solution(reduction, _on_the_level(reduction.axial, best))
    return replace(_solution(reduction, best), message=message)


def algorithm_one(
    problem: Problem,
    start: CurveLike,
    dirichlet: bool = False,
    tolerance: float = 1e-6,
    time_limit: float | None = None,
) -> Solution:
    """Run Algorithm 1 from a start with the problem's n and monodromy, and return where it ends.

    That is a local minimum in no particular pose, or an unconverged solution. With `dirichlet` the start
    is first improved by descending the Dirichlet energy. `time_limit` is in seconds.

    >>> import elastica as el
    >>> from elastica.solvers.bending import noisy_circle
    >>> from elastica.solvers.lagrangian import algorithm_one
    >>> ring = el.solve(area=3, volume=2, n=16)
    >>> found = algorithm_one(ring.problem, noisy_circle(16))
    >>> round(found.curve.length / ring.curve.length, 4)
    1.0
    """
    start = as_curve(start, "start")
    checks.instance("problem", problem, Problem)
    if (start.n, start.monodromy) != (problem.n, problem.monodromy):
        raise InputError(
            f"start must have the problem's {problem.n} vertices and its monodromy, not {start!r}"
        )
    _ = start.edge_tangents  # Refuses an edge of length zero.
    reduction = reduce(problem)
    monitor = Monitor(tolerance, time_limit, reduction.size)
    _minimise(reduction.axial, reduction.unplace(start.vertices), monitor, dirichlet)
    solution = _solution(reduction, monitor)
    return verified([solution], _SLACK * tolerance * (solution.curve.length / problem.size) ** 3)[0]


def _on_the_level(problem: AxialProblem, monitor: Monitor) -> Monitor:
    """Take up what the iteration leaves of the error in A and V, by a smooth move of that size."""
    curve = Curve(monitor.vertices, Monodromy.screw(problem.angle, problem.shift))
    level = MomentumLevel(curve, np.array([0, 0, problem.volume, 0, 0, problem.area]))
    held = level.projected(curve)
    if held and norm(held.vertices - curve.vertices).max() < _SLACK * monitor.tolerance * curve.length:
        monitor.vertices = held.vertices
    return monitor


def _run_to_pose(problem: AxialProblem, start: FirstCurve, monitor: Monitor) -> None:
    firmness = 30.0 if start.last_resort else 1.0
    _minimise(problem, start.vertices, monitor, start.rough, in_pose=True, firmness=firmness)
    if monitor.converged and not is_posed(monitor.vertices):
        _minimise(problem, monitor.vertices, monitor, in_pose=True, firmness=firmness)
    monitor.converged = monitor.converged and has_fewest_waves(monitor.vertices, problem)


def _minimise(
    problem: AxialProblem,
    vertices: FloatArray,
    monitor: Monitor,
    dirichlet: bool = False,
    in_pose: bool = False,
    firmness: float = 1.0,
) -> None:
    """Iterate from these vertices, with the multipliers that balance them best."""
    curve = Curve(vertices, Monodromy.screw(problem.angle, problem.shift))
    target = np.array([0, 0, problem.volume, 0, 0, problem.area])
    for nearer in dirichlet_descent(curve, target, tolerance=_ROUGH_DESCENT) if dirichlet else ():
        curve = nearer
        if monitor.out_of_time:
            break
    if in_pose:
        curve = Curve(posed(curve.vertices, problem), curve.monodromy)
    monitor.converged = False
    if not curve.edge_lengths.all():
        return
    # A closed curve could buy volume by moving far away with a slightly wrong area. In the pose it is held
    # at its centroid instead, and the part of V across the axis is met by placing it afterwards.
    pinned = in_pose and curve.closed
    generators = curve.monodromy.generators[2 if pinned else 0 :]
    gradients = chain_momentum_gradients(padded(curve), generators)
    tensions, fitted = _first_multipliers(curve, gradients)
    # C mixes lengths, areas and volumes. In these units a thin curve holds its momentum as well as a fat one.
    units = np.maximum(
        np.linalg.norm(gradients, axis=(0, 1)) * np.sqrt(curve.n / _MOMENTUM_STIFFNESS), _LEAST_UNIT
    )
    constraints = _ConstraintMap(curve.monodromy, generators, target, units, in_pose)
    multipliers = np.concatenate((fitted * units, tensions - 1))
    # An edge resists turning with the stiffness n/L. With no more against stretching, a long edge collapses.
    penalty = firmness * max(curve.n, 60) / curve.length
    augmented_lagrangian(
        constraints.evaluate, curve.vertices, multipliers, penalty, monitor, 200 * (curve.n + 10)
    )
    monitor.multipliers = (monitor.multipliers[: len(units)] / units) @ generators
    spin, drift = monitor.multipliers[2], monitor.multipliers[4]
    if pinned and abs(spin) > _LEAST_SPIN:
        monitor.vertices = monitor.vertices + np.array([drift / spin, 0, 0])
        monitor.multipliers[4] = 0


def _first_multipliers(curve: Curve, gradients: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Fit the tensions and the momentum's multipliers. On a rough curve even tension is the better guess."""
    if np.ptp(curve.edge_lengths) < _EVEN_EDGES * curve.length / curve.n:
        return Truss(curve.edge_tangents, curve.monodromy).taut(gradients)
    columns = gradients.reshape(3 * curve.n, -1)
    fitted = np.linalg.lstsq(columns, -length_gradient(curve).ravel(), _DEPENDENT)[0]
    return np.ones(curve.n), fitted.astype(float)


@dataclass(frozen=True)
class _ConstraintMap:
    """L and C, with a component of μ for each of the `generators`, each in a unit of its own.

    With `in_pose` the gradient keeps the pose's symmetry exactly, so that round-off cannot start a slide.
    """

    monodromy: Monodromy
    generators: FloatArray
    target: FloatArray
    units: FloatArray
    in_pose: bool

    def evaluate(self, vertices: FloatArray) -> Evaluation:
        g, n = self.monodromy, len(vertices)
        points = np.concatenate(((vertices[-1:] - g.offset) @ g.rotation, vertices, vertices[:1]))
        points[-1] = g.rotation @ vertices[0] + g.offset
        edges = points[2:] - points[1:-1]
        lengths = norm(edges)
        length = float(lengths.sum())
        momentum = edge_integrals(points[1:])
        if g.shift:
            momentum += boundary_terms(vertices[0], g.offset)
        gaps, stretches = self.generators @ (momentum - self.target) / self.units, lengths - length / n
        violation = max(np.abs(gaps).max(), np.abs(stretches).max() * n) / length

        def gradient(weights: FloatArray) -> FloatArray:
            tensions = 1 + weights[-n:] - weights[-n:].sum() / n
            pulls = (tensions / lengths)[:, None] * edges
            field = (weights[None, :-n] / self.units) @ self.generators
            forces = g.preceding(pulls) - pulls + chain_momentum_gradients(points, field)[..., 0]
            if not self.in_pose:
                return forces
            return symmetric_part(forces - forces.mean(axis=0) if g.kind == "identity" else forces, g)

        return Evaluation(length, np.concatenate((gaps, stretches)), float(violation), gradient)


def _solution(reduction: Reduction, monitor: Monitor) -> Solution:
    spin, drift = monitor.multipliers.reshape(2, 3) @ reduction.frame.T
    spin = spin / reduction.size**2
    lever = reduction.origin - reduction.problem.monodromy.point
    multipliers = Multipliers(reduction.handedness * drift / reduction.size + np.cross(lever, spin), spin)
    curve, history = reduction.place(monitor.vertices), monitor.recorder.history()
    return Solution(
        curve, reduction.problem, multipliers, history, monitor.converged, METHOD, monitor.message
    )
