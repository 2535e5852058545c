"""Newton's method to the nearest critical point of length: in any pose, and saddles included."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from elastica.arrays import FloatArray, cross, norm
from elastica.errors import InputError
from elastica.geometry.curve import Curve, as_curve
from elastica.geometry.derivatives import momentum_gradients, padded, wrapped
from elastica.geometry.monodromy import Monodromy
from elastica.numerics.banded import solve_bordered
from elastica.solvers.problem import Problem
from elastica.solvers.solution import Multipliers, Recorder, Solution, checked
from elastica.solvers.variations.optimality import Linearisation, linearise
from elastica.solvers.verification import verified

_MOST_STEPS = 80
# A step turns no edge by more than this many radians.
_LONGEST_STEP = 0.4
_LEAST_DAMPING = 1e-8
# On a circle or a helix the constraints are dependent, and this picks multipliers.
_CREASE_DAMPING = 1e-15
# The momentum, at length one, of a wave that stands clear of its circle or helix.
_CLEAR_WAVE = 3e-4
# Newton's method ends at these errors of constraints and forces, or at the round-off of the coordinates.
_ROUND_OFF = 4e-15
_FEASIBLE = 1e-13
_BALANCED = 1e-10
# Gradients count as dependent below this share of the largest singular value.
_DEPENDENT = 1e-10
# A step that takes the length out of this range has gone astray.
_SHORTEST = 1e-6
_LONGEST = 1e6


def nearest_critical_point(
    curve: Curve | Solution,
    area: ArrayLike | None = None,
    volume: ArrayLike | None = None,
    strict: bool = True,
) -> Solution:
    """Return the discrete elastica that Newton's method reaches from a curve, be it shortest or a saddle.

    The result has the curve's n and monodromy, and its area and volume unless others are given. Unlike
    `solve`, the answer depends on the start, and stays in its pose. From a curve that is far from every
    elastica the method may fail, or end at one that is not the nearest.

    >>> import elastica as el
    >>> saddle = el.nearest_critical_point(el.sample("trefoil", 48))
    >>> saddle.converged, saddle.index
    (True, 2)
    """
    start = as_curve(curve)
    if start.length == 0:
        raise InputError("a curve of length zero has no elastica near it")
    problem = Problem(
        start.area if area is None else area,
        start.volume if volume is None else volume,
        start.n,
        start.monodromy,
    )
    frame = _UnitFrame(start)
    search = _Search(frame.momentum(problem), frame.size)
    converged = search.run(_first_state(frame.inward(start)))
    message = "converged"
    if not converged:
        search.recorder.record(*search.best_record)
        message = (
            "Newton's method found no elastica near this curve; "
            "smooth the curve or give it more vertices, or use `solve` for the shortest one"
        )
    found = Curve(frame.size * search.best.curve.vertices + frame.centre, start.monodromy)
    multipliers, history = frame.multipliers(search.best.multipliers), search.recorder.history()
    solution = Solution(found, problem, multipliers, history, converged, "newton", message)
    return checked(verified([solution])[0], strict)


class _UnitFrame:
    """Coordinates in which the start has length one and lies about the origin."""

    def __init__(self, curve: Curve) -> None:
        g = self.monodromy = curve.monodromy
        self.size, self.centre = curve.length, curve.vertices.mean(axis=0)
        if g.kind == "screw":
            self.centre = g.point + g.axis * (g.axis @ (self.centre - g.point))

    def inward(self, curve: Curve) -> Curve:
        g = self.monodromy
        unit = Monodromy.screw(g.angle, g.shift / self.size, g.axis)
        return Curve((curve.vertices - self.centre) / self.size, unit)

    def momentum(self, problem: Problem) -> FloatArray:
        """Return the problem's (V, A) in these coordinates."""
        g, area, volume = self.monodromy, problem.area, problem.volume
        if g.kind != "screw":
            across = cross(g.axis, self.centre)
            area = area + g.shift * across
            volume = volume - cross(self.centre, area) + g.shift * (across @ across) / 2 * g.axis
        return np.concatenate((volume / self.size**3, area / self.size**2))

    def multipliers(self, components: FloatArray) -> Multipliers:
        spin, drift = np.split(components @ self.monodromy.generators, 2)
        spin = spin / self.size**2
        return Multipliers(drift / self.size + cross(self.centre - self.monodromy.point, spin), spin)


@dataclass(frozen=True)
class _State:
    curve: Curve
    tensions: FloatArray
    h: float
    multipliers: FloatArray

    def linearised(self) -> Linearisation:
        tensions = np.concatenate((self.tensions[-1:], self.tensions))
        generators = self.curve.monodromy.generators
        return linearise(padded(self.curve), tensions, self.h, generators, self.multipliers)

    def gaps(self, target: FloatArray) -> FloatArray:
        """Return the right-hand sides of the equations for h and for the momentum."""
        missing = self.curve.monodromy.generators @ (target - self.curve.momentum)
        return np.concatenate(([self.h * self.tensions.sum() - self.curve.n], missing))


class _Search:
    """Runs Newton's method, and keeps the `best` iterate for the final target."""

    def __init__(self, target: FloatArray, size: float) -> None:
        self.target, self.size, self.recorder = target, size, Recorder()
        self.best_record = (0.0, np.inf, np.inf)
        self.best: _State

    def run(self, start: _State) -> bool:
        """Return whether `best` is a critical point."""
        if self._newton(start, self.target):
            return True
        # A faint wave can collapse onto its circle or helix, where no step restores the momentum that it
        # held. So ask for a clear wave, and shrink that.
        missing = self.target - self.best.curve.momentum
        gap = float(norm(missing))
        if not 0 < gap < _CLEAR_WAVE:
            return False
        state: _State | None = start
        for factor in np.geomspace(_CLEAR_WAVE / gap, 1, 2 + int(np.log(_CLEAR_WAVE / gap))):
            state = state and self._newton(state, self.target + (factor - 1) * missing)
        return state is not None

    def _newton(self, state: _State | None, target: FloatArray) -> _State | None:
        for _ in range(_MOST_STEPS):
            if state is None:
                break
            n, system, gaps = state.curve.n, state.linearised(), state.gaps(target)
            strain, optimality = np.abs(system.residual[:, 3]).max(), n * np.abs(system.residual[:, :3]).max()
            round_off = _ROUND_OFF * np.abs(state.curve.vertices).max() / state.h
            is_met = max(strain, np.abs(gaps[1:]).max()) < max(_FEASIBLE, round_off)
            is_met = is_met and optimality < max(_BALANCED, n * round_off)
            violation = max(strain, np.abs(state.gaps(self.target)[1:]).max())
            record = (self.size * state.curve.length, violation, optimality)
            self.recorder.record(*record)
            if is_met or violation + optimality < sum(self.best_record[1:]):
                self.best, self.best_record = state, record
            if is_met:
                return state
            state = _step(state, system, gaps)
        return None


def _first_state(curve: Curve) -> _State:
    """Start with even tension, and the multipliers that balance it best."""
    if np.ptp(curve.edge_lengths) > 0.5 * curve.length / curve.n:
        curve = Curve(curve.points_at(np.arange(curve.n) * (curve.length / curve.n)), curve.monodromy)
    h, edges = curve.length / curve.n, curve.edge_vectors
    gradients = momentum_gradients(curve).reshape(3 * curve.n, -1)
    pulls = (edges - curve.monodromy.preceding(edges)) / h
    multipliers = np.linalg.lstsq(gradients, pulls.ravel(), _DEPENDENT)[0].astype(float)
    return _State(curve, np.full(curve.n, 1 / h), h, multipliers)


def _step(state: _State, system: Linearisation, gaps: FloatArray) -> _State | None:
    """Take a Levenberg–Marquardt step, or return None if there is none.

    Rigid motions and sliding make the Hessian H singular, and a real shift would push off a saddle. With
    an imaginary one the real part of (H + iσ)⁻¹ is H/(H² + σ²), and the matrix stays banded.
    """
    curve, h = state.curve, state.h
    stresses = np.cumsum(system.residual[:, :3], axis=0)
    error = norm(stresses - stresses.mean(axis=0)).mean() + np.abs(system.residual[:, 3]).mean()
    # The shift is in the H¹ metric, in which the Hessian's eigenvalues are of order one at every n.
    spring = 1j * np.clip(0.3 * error, _LEAST_DAMPING, 0.1) / h * np.diag([1.0, 1.0, 1.0, 0.0])
    blocks = system.lower - spring, system.diagonal + (2 + 10 * h**2) * spring, system.upper - spring
    corner = np.diag([-state.tensions.sum(), *[-1j * _CREASE_DAMPING] * len(state.multipliers)])
    try:
        with np.errstate(all="ignore"):
            core = wrapped(*blocks, curve.monodromy)
            solved = solve_bordered(core, system.border, system.border, corner, -system.residual, gaps)
    except np.linalg.LinAlgError:
        return None
    nodes, border = solved[0].real, solved[1].real
    if not (np.abs(nodes).max() < 1e30 and np.abs(border).max() < 1e30):
        return None
    moves = nodes[:, :3]
    size = (
        max(norm(curve.monodromy.following(moves) - moves).max(), abs(border[0]), norm(moves).max() * h) / h
    )
    share = _LONGEST_STEP / max(size, _LONGEST_STEP)
    if not _SHORTEST < curve.n * (h + share * border[0]) < _LONGEST:
        return None
    return _State(
        Curve(curve.vertices + share * moves, curve.monodromy),
        state.tensions + share * nodes[:, 3] / h**2,
        h + share * border[0],
        state.multipliers + share * border[1:],
    )
