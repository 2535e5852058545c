"""The baselines: closed curves of least bending energy, with their length and holonomy given."""

from __future__ import annotations

import math
from contextlib import suppress

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray, norm
from elastica.errors import InputError
from elastica.geometry.bending import edge_derivatives, lifted_holonomy
from elastica.geometry.curve import Curve, as_curve
from elastica.geometry.derivatives import holonomy_gradient, length_gradient, momentum_gradients
from elastica.geometry.fourier import refined
from elastica.geometry.monodromy import Monodromy
from elastica.geometry.samples import sample
from elastica.limits import MAX_DENSE_VERTICES
from elastica.solvers.lagrangian.penalty import Evaluation, Monitor, Stopped, augmented_lagrangian
from elastica.solvers.lagrangian.posing import upright
from elastica.solvers.problem import Problem
from elastica.solvers.solution import Multipliers, Solution, checked
from elastica.solvers.variations.bending import BendingProblem, balance, lagrangian_hessian
from elastica.solvers.variations.hessians import edge_length_gradients
from elastica.solvers.variations.tension import at_vertices

_CLOSED = Monodromy.identity()
_NOISE = 0.05
_MOST_FOR_SQP = 64
# The coarse polygon has so many vertices for each radian that the start turns, within these bounds.
_VERTICES_A_RADIAN, _COARSEST, _FINEST = 3, 32, 96
_MOST_NEWTON_STEPS = 30
# Rigid motions and sliding cost nothing, and on a circle Φ has no gradient. These shifts, the first a share of
# a smooth mode's stiffness, keep Newton's matrix regular.
_MOTION_SHIFT, _CONSTRAINT_SHIFT = 1e-3, 1e-20
# Rounding the vertices of the unit rod leaves forces of up to this over h³.
_FORCE_ROUND_OFF = 1e-14
# Gradients count as dependent below this share of the largest singular value.
_DEPENDENT = 1e-5
# Multipliers are worth fitting only to a start that meets its constraints so well.
_NEARLY_FEASIBLE = 0.02
# A curve whose holonomy has a smaller gradient is taken for a circle.
_CIRCULAR = 1e-3


def solve_bending(
    length: float,
    holonomy: float,
    n: int = 64,
    initial: Curve | Solution | None = None,
    method: str | None = None,
    strict: bool = True,
    *,
    tolerance: float = 1e-6,
    time_limit: float | None = None,
) -> Solution:
    """Return a closed polygon with n equal edges that minimises bending energy at this length and holonomy.

    `holonomy` counts on from the circle's 0, modulo 4π. `method` is one of the paper's baselines, "sqp" and
    "augmented-lagrangian", or "refining": SQP on a coarse polygon and then Newton's method, in O(n). The default
    is "sqp" up to n = 64, and "refining" above. All are local, and start from `initial` or else from a gently
    twisted ring. `time_limit` is in seconds.

    >>> import elastica as el
    >>> rod = el.solve_bending(length=10, holonomy=-2, n=24)
    >>> round(rod.curve.length, 4), round(rod.curve.holonomy, 4)
    (10.0, -2.0)
    """
    rod = BendingProblem(checks.positive("length", length), checks.number("holonomy", holonomy))
    if not 1e-20 <= rod.length <= 1e20:
        raise InputError(f"length = {rod.length:g} is outside the limits of 1e-20 to 1e+20")
    n = checks.integer("n", n, 3, MAX_DENSE_VERTICES)
    if method is None:
        method = "sqp" if n <= _MOST_FOR_SQP else "refining"
    run = _METHODS[checks.choice("method", method, _METHODS)]
    radius = rod.length / math.tau
    monitor = Monitor(tolerance, time_limit, 1 / radius)
    unit_rod = _UnitRod(n, rod.holonomy)
    run(unit_rod, _start(initial, unit_rod), monitor)

    curve = upright(Curve(radius * monitor.vertices))
    gradients = momentum_gradients(curve.scaled(1 / radius)).reshape(-1, 6)
    fitted = np.linalg.lstsq(gradients, -length_gradient(curve).ravel(), _DEPENDENT)[0]
    multipliers = Multipliers(fitted[3:] / radius, fitted[:3] / radius**2)
    problem, history = Problem(curve.area, curve.volume, n), monitor.recorder.history()
    solution = Solution(curve, problem, multipliers, history, monitor.converged, method, monitor.message, rod)
    return checked(solution, strict)


def noisy_circle(n: int, seed: int = 0) -> Curve:
    """Return the unit circle with each vertex moved at random by about a twentieth of an edge.

    >>> from elastica.solvers.bending import noisy_circle
    >>> round(noisy_circle(32).length, 1)
    6.3
    """
    noise = np.random.default_rng(seed).normal(size=(n, 3))
    return Curve(sample("circle", n).vertices + _NOISE * math.tau / n * noise)


class _UnitRod:
    """The bending problem at the length 2π, with C = (Φ − Φ₀, |e[i]| − 2π/n)."""

    def __init__(self, n: int, holonomy: float) -> None:
        self.n, self.h, self.holonomy = n, math.tau / n, math.remainder(holonomy, 2 * math.tau)
        # Φ is weighted to be about as stiff a constraint as an edge.
        self.weight = self.h**1.5

    def evaluate(self, vertices: FloatArray) -> Evaluation:
        edges = _edges(vertices)
        energy, bending, twisting, tangents = edge_derivatives(edges, _CLOSED)
        gap = math.remainder(lifted_holonomy(tangents) - self.holonomy, 2 * math.tau)
        stretches = norm(edges) - self.h

        def gradient(weights: FloatArray) -> FloatArray:
            per_edge = bending + self.weight * weights[0] * twisting + weights[1:, None] * tangents
            return at_vertices(per_edge, _CLOSED)

        violation = max(abs(gap) / math.tau, float(np.abs(stretches).max()) / self.h)
        return Evaluation(float(energy), np.append(self.weight * gap, stretches), violation, gradient)

    def jacobian(self, vertices: FloatArray) -> FloatArray:
        """Return the derivatives of C, shape (n + 1, 3n)."""
        _, _, twisting, tangents = edge_derivatives(_edges(vertices), _CLOSED)
        rows, each = np.zeros((self.n + 1, self.n, 3)), np.arange(self.n)
        rows[0] = self.weight * at_vertices(twisting, _CLOSED)
        rows[1 + each, each], rows[1 + each, (each + 1) % self.n] = -tangents, tangents
        return rows.reshape(self.n + 1, -1)

    def best_multipliers(self, vertices: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return the least-squares multipliers, and the forces that they leave."""
        tensions, torque, forces = balance(_edges(vertices), _CLOSED)
        return np.append(torque / self.weight, tensions), forces


def _by_augmented_lagrangian(rod: _UnitRod, vertices: FloatArray, monitor: Monitor) -> None:
    near = rod.evaluate(vertices).violation < _NEARLY_FEASIBLE
    multipliers = rod.best_multipliers(vertices)[0] if near else np.zeros(rod.n + 1)
    # An edge resists turning with a stiffness of about 1/h³.
    penalty = rod.h**-3
    augmented_lagrangian(rod.evaluate, vertices, multipliers, penalty, monitor, 5000 + 10 * rod.n**2)


def _by_sqp(rod: _UnitRod, vertices: FloatArray, monitor: Monitor) -> None:
    from scipy.optimize import minimize

    def energy(x: FloatArray) -> tuple[float, FloatArray]:
        value, bending, _, _ = edge_derivatives(_edges(x.reshape(-1, 3)), _CLOSED)
        # SLSQP's first Hessian is the identity, which suits h·B better than B.
        return rod.h * value, rod.h * at_vertices(bending, _CLOSED).ravel()

    def accept(x: FloatArray) -> None:
        points = x.reshape(-1, 3).copy()
        at = rod.evaluate(points)
        multipliers, forces = rod.best_multipliers(points)
        monitor.observe(points, multipliers, at, forces)

    constraints = {
        "type": "eq",
        "fun": lambda x: rod.evaluate(x.reshape(-1, 3)).constraints,
        "jac": lambda x: rod.jacobian(x.reshape(-1, 3)),
    }
    options = {"maxiter": 500 + 20 * rod.n, "ftol": 0}
    with suppress(Stopped), np.errstate(all="ignore"):
        accept(vertices)
        found = minimize(
            energy,
            vertices.ravel(),
            jac=True,
            method="SLSQP",
            constraints=constraints,
            callback=accept,
            options=options,
        )
        accept(found.x)


def _by_refining(rod: _UnitRod, vertices: FloatArray, monitor: Monitor) -> None:
    from scipy import sparse
    from scipy.sparse.linalg import spsolve

    start = Curve(vertices)
    most = min(rod.n, _FINEST)
    turning = Curve(refined(start, most)).turning_angles.sum()
    n = min(most, max(_COARSEST, math.ceil(_VERTICES_A_RADIAN * turning)))
    _by_sqp(_UnitRod(n, rod.holonomy), refined(start, n), monitor)
    vertices = refined(Curve(monitor.vertices), rod.n)
    monitor.vertices, monitor.converged = vertices, False
    monitor.round_off = rod.n * _FORCE_ROUND_OFF / rod.h**3
    shifts = np.repeat((_MOTION_SHIFT * rod.h, -_CONSTRAINT_SHIFT), (3 * rod.n, rod.n + 1))
    with suppress(Stopped), np.errstate(all="ignore"):
        for _ in range(_MOST_NEWTON_STEPS):
            at, (multipliers, forces) = rod.evaluate(vertices), rod.best_multipliers(vertices)
            monitor.observe(vertices, multipliers, at, forces)
            curve = Curve(vertices)
            twisting = rod.weight * holonomy_gradient(curve).reshape(1, -1)
            rows = sparse.vstack((twisting, edge_length_gradients(curve)))
            matrix = sparse.block_array([[lagrangian_hessian(curve), rows.T], [rows, None]])
            step = spsolve((matrix + sparse.diags_array(shifts)).tocsc(), np.append(forces, at.constraints))
            vertices = vertices - step[: 3 * rod.n].reshape(-1, 3)


_METHODS = {"refining": _by_refining, "sqp": _by_sqp, "augmented-lagrangian": _by_augmented_lagrangian}


def _edges(vertices: FloatArray) -> FloatArray:
    return _CLOSED.following(vertices) - vertices


def _start(initial: Curve | Solution | None, rod: _UnitRod) -> FloatArray:
    """Return n vertices about the origin, with the length 2π."""
    curve = None
    if initial is not None:
        curve = as_curve(initial, "initial")
        if not curve.closed:
            raise InputError(f"initial must be a closed curve, but it has a {curve.monodromy.kind} monodromy")
        curve = Curve(refined(curve, rod.n))
    # On a circle Φ is stationary, and neither method can leave it.
    if curve is None or np.abs(holonomy_gradient(curve)).max() * curve.length < _CIRCULAR:
        curve = _twisted_ring(rod)
    return (curve.vertices - curve.vertices.mean(axis=0)) * (math.tau / curve.length)


def _twisted_ring(rod: _UnitRod) -> Curve:
    """Return a circle with its lowest wave. Its symmetry spares a coarse polygon the slow sliding."""
    s = rod.h * np.arange(rod.n)
    amplitude = min(0.2, math.sqrt(abs(rod.holonomy) / 30))
    across = np.exp(1j * s) * (1 + amplitude * (np.cos(2 * s) - 0.5j * np.sin(2 * s)))
    along = math.copysign(amplitude, rod.holonomy) * math.sqrt(3) / 2 * np.sin(2 * s)
    return Curve(np.column_stack((across.real, across.imag, along)))
