"""The smooth elastica that the shortest polygons tend to, by Newton's method on a Fourier series.

A critical point of the Dirichlet energy D at fixed area and volume has constant speed, so it is an
elastica of length √(2D). In the pose, x + iy = Σ c[k] e^{iω[k]s} with real c and ω[k] = angle + 2πk,
and z′ = shift + Σ d[m] cos 2πms. With ρ[m] = Σ c[k] c[k+m],

    D = ½ Σ ω²c² + ½ shift² + ¼ Σ d²        A = ½ Σ ωc²        V = −½ shift ρ[0] − ½ Σ d[m] ρ[m]
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import FloatArray
from elastica.errors import ConvergenceError
from elastica.geometry.curve import Curve
from elastica.geometry.fourier import FourierCurve
from elastica.geometry.monodromy import Monodromy
from elastica.limits import MAX_VERTICES
from elastica.solvers.newton.helices import helix_slope, nearby_creases
from elastica.solvers.problem import Problem
from elastica.solvers.reduction import NO_TARGET, AxialProblem, Reduction, reduce
from elastica.solvers.solution import Multipliers, Solution
from elastica.solvers.solve import solve

_GUIDE_SIZES = (256, 1024, 4096)
_GUIDE_TURN = 0.25
_HIGHEST_MODES = (24, 48, 96, 192, 384)
_NEGLIGIBLE = 1e-11
# A start whose last modes are larger needs more of them.
_WORTH_TRYING = 1e-6
# Newton's method ends at these relative errors of forces and constraints, or at so short a step.
_BALANCED = 1e-13
_FEASIBLE = 1e-15
_LAST_STEP = 1e-9


@dataclass(frozen=True, eq=False, repr=False)
class SmoothElastica:
    """The shortest smooth curve with a given area and volume, in the pose that `solve` gives its polygons."""

    length: float
    multipliers: Multipliers
    _series: FourierCurve
    _reduction: Reduction

    def sampled(self, n: int) -> Curve:
        """Return n points of a period at equal arc lengths. Their chords are not quite equal."""
        return self._reduction.place(self._series.sampled(checks.integer("n", n, 3, MAX_VERTICES)))

    def __repr__(self) -> str:
        return f"<SmoothElastica: length {self.length:.10g}, {self._reduction.problem.monodromy!r}>"


def smooth_elastica(area: ArrayLike, volume: ArrayLike, monodromy: Monodromy | None = None) -> SmoothElastica:
    """Return the limit of `solve(area, volume, n, monodromy)` as n grows, to 1e-9 of its length or better.

    A curve with a loop too small for the series raises `ConvergenceError`.

    >>> import elastica as el
    >>> round(el.smooth_elastica(area=3, volume=3).length, 6)
    9.759015
    """
    reduction = reduce(Problem(area, volume, _GUIDE_SIZES[0], monodromy))
    problem = reduction.axial
    unknowns = _on_a_crease(problem) or _by_newton(problem)
    c, d, volume_multiplier, area_multiplier = unknowns
    modes = np.arange(len(c)) - len(d)
    length = math.sqrt((problem.angle + math.tau * modes) ** 2 @ c**2 + problem.shift**2 + d @ d / 2)
    sines = d / (2j * math.tau * np.arange(1, len(d) + 1))
    series = FourierCurve(
        problem.angle, problem.shift, c.astype(complex), np.concatenate((-sines[::-1], [0], sines))
    )
    multipliers = reduction.multipliers(volume_multiplier / length, area_multiplier / length)
    return SmoothElastica(reduction.size * length, multipliers, series, reduction)


# c for k = −K … K, d for m = 1 … K, and the multipliers α and β of D + αV + βA.
_Unknowns = tuple[FloatArray, FloatArray, float, float]


def _on_a_crease(problem: AxialProblem) -> _Unknowns | None:
    """Return the line or the helix if it is the answer. Newton's matrix is singular there."""
    if max(abs(problem.area), abs(problem.volume)) < NO_TARGET:
        return np.zeros(3), np.zeros(1), 0.0, 0.0
    for crease in nearby_creases(replace(problem, n=MAX_VERTICES)):
        if crease.holds_problem:
            w, shift = crease.winding, problem.shift
            mode, square = round((w - problem.angle) / math.tau), 2 * problem.area / w
            c = np.zeros(2 * abs(mode) + 3)
            c[len(c) // 2 + mode] = math.sqrt(square)
            spin = -shift * w**2 / (square * w**2 + shift**2)
            return c, np.zeros(abs(mode) + 1), spin, spin * shift / w - w
    return None


def _by_newton(problem: AxialProblem) -> _Unknowns:
    """Start from a fine polygon, and double the number of modes until the last ones are negligible."""
    guide = _guide(problem)
    series = FourierCurve.through(guide.curve.vertices, problem.angle, problem.shift)
    c, d = series.across.real, (-2 * math.tau * series.modes * series.along.imag)[series.modes > 0]
    pulls = guide.curve.length * np.array([guide.multipliers.volume[2], guide.multipliers.area[2]])
    for highest in _HIGHEST_MODES if guide.curve.turning_angles.max() < _GUIDE_TURN else ():
        surplus = len(d) - highest
        start = (
            (c[surplus:-surplus], d[:highest])
            if surplus > 0
            else (np.pad(c, -surplus), np.pad(d, (0, -surplus)))
        )
        if _tail(start[0]) > _WORTH_TRYING and highest < _HIGHEST_MODES[-1]:
            continue
        found = _newton(np.concatenate((*start, pulls)), problem)
        if found is not None and _tail(found[0]) < _NEGLIGIBLE:
            return found
    raise ConvergenceError(
        f"no smooth elastica was found with {2 * _HIGHEST_MODES[-1] + 1} Fourier modes; "
        "its loop may be too small beside its period"
    )


def _guide(problem: AxialProblem) -> Solution:
    """Return a polygon that resolves the curve, and lies as far from its crease as the curve does."""
    creases = nearby_creases(replace(problem, n=MAX_VERTICES))
    for n in _GUIDE_SIZES:
        volume = problem.volume
        if creases and creases[0].waviness < 0.1:
            volume = creases[0].gap + problem.area * helix_slope(replace(problem, n=n), creases[0].winding)
        guide = solve(problem.area, volume, n, Monodromy.screw(problem.angle, problem.shift))
        if guide.curve.turning_angles.max() < _GUIDE_TURN:
            break
    return guide


def _tail(c: FloatArray) -> float:
    return float(max(np.abs(c[:4]).max(), np.abs(c[-4:]).max()) / np.abs(c).max())


def _newton(x: FloatArray, problem: AxialProblem) -> _Unknowns | None:
    from scipy.linalg import toeplitz

    highest = len(x) // 3 - 1
    count = 2 * highest + 1
    omega = problem.angle + math.tau * np.arange(-highest, highest + 1)
    places, lags = np.arange(count)[:, None] + highest, np.arange(1, highest + 1)
    step_size = math.inf
    for _ in range(20):
        c, d, alpha, beta = x[:count], x[count:-2], float(x[-2]), float(x[-1])
        # V = −½ c·Tc, and column m of `shifted` is the gradient of ρ[m].
        T = toeplitz(np.concatenate(([problem.shift], d / 2, np.zeros(highest))))
        padded = np.pad(c, highest)
        shifted = padded[places + lags] + padded[places - lags]
        rho, stiffness = c @ shifted / 2, np.diag(omega * (omega + beta)) - alpha * T
        gaps = -c @ T @ c / 2 - problem.volume, omega @ c**2 / 2 - problem.area
        residual = np.concatenate((stiffness @ c, (d - alpha * rho) / 2, gaps))
        balanced = np.abs(residual[:-2]).max() < _BALANCED * np.abs(omega**2 * c).max()
        # Beside a crease the steps never settle, for round-off moves the small wave.
        if step_size < _LAST_STEP or (balanced and max(map(abs, gaps)) < _FEASIBLE * (c @ c)):
            return c, d, alpha, beta
        border = np.column_stack((np.append(-T @ c, -rho / 2), np.append(omega * c, np.zeros(highest))))
        core = np.block([[stiffness, -alpha / 2 * shifted], [-alpha / 2 * shifted.T, np.eye(highest) / 2]])
        try:
            step = np.linalg.solve(np.block([[core, border], [border.T, np.zeros((2, 2))]]), residual)
        except np.linalg.LinAlgError:
            return None
        x, step_size = x - step, np.abs(step[:count]).max() / np.abs(c).max()
        if not step_size < 1:
            return None
    return None
