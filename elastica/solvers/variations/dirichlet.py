"""Descent of the Dirichlet energy ½ Σ |e[i]|² at fixed area and volume.

The energy is at least L²/2n, with equality for equal edges, so its descent both shortens a polygon and
evens out its edges. Gradients are taken in the metric of the Laplacian, which makes the number of steps
independent of n.
"""

from collections.abc import Iterator

import numpy as np

from elastica.arrays import FloatArray, norm
from elastica.geometry.curve import Curve
from elastica.geometry.derivatives import momentum_gradients, wrapped

_FEASIBLE = 1e-12
# The Laplacian of a closed curve is singular. This much mass, over n², is a quarter of its lowest wave.
_MASS = 10.0
# The violation that will do, once round-off keeps it from falling.
_NEARLY_FEASIBLE = 1e-9
# The Gram matrix's eigenvalues count as zero below this share of the largest.
_DEPENDENT = 1e-13


def dirichlet_energy(curve: Curve) -> float:
    """Return ½ Σ |e[i]|²."""
    return float(np.vdot(curve.edge_vectors, curve.edge_vectors)) / 2


def dirichlet_descent(
    curve: Curve,
    momentum: FloatArray | None = None,
    tolerance: float = 1e-3,
    longest_step: float = 0.03,
    most_steps: int = 200,
) -> Iterator[Curve]:
    """Yield curves that first reach `momentum` = (V, A), the curve's own by default, and then keep it.

    Once there, every step lowers the energy. No step moves a vertex by much more than `longest_step`
    times the length. The descent ends when the gradient along the constraints is below `tolerance`,
    relative to the whole gradient, or when no step helps. It may end on a saddle, and may yield nothing.
    """
    level = MomentumLevel(curve, curve.momentum if momentum is None else momentum)
    feasible, trust = False, 1.0
    for _ in range(most_steps):
        downhill, restoring, steepness = level.directions(curve)
        reach = longest_step * curve.length
        if not feasible and level.violation(curve) > _FEASIBLE:
            landed = level.projected(curve) if norm(restoring).max() < reach else None
            feasible = landed is not None
            curve = landed or _moved(curve, _capped(restoring, reach) + _capped(downhill, reach) / 2)
            yield curve
            continue
        feasible, energy = True, dirichlet_energy(curve)
        if steepness <= 2 * energy * tolerance**2:
            return
        step = min(2 * trust, 1.0, reach / norm(downhill).max())
        for _ in range(20):
            trial = level.projected(_moved(curve, step * downhill))
            if trial and dirichlet_energy(trial) <= energy - 0.1 * step * steepness:
                break
            step /= 2
        else:
            return
        curve, trust = trial, step
        yield curve


class MomentumLevel:
    """The curves with one n, one monodromy and one momentum, in the metric of the Laplacian."""

    def __init__(self, curve: Curve, momentum: FloatArray) -> None:
        self.momentum, self.generators = momentum, curve.monodromy.generators
        identities = np.tile(np.eye(3), (curve.n, 1, 1))
        diagonal = (2 + _MASS / curve.n**2) * identities
        self.metric = wrapped(-identities, diagonal, -identities, curve.monodromy).factor()

    def violation(self, curve: Curve) -> float:
        """Return the largest error in V/r³ and A/r², for the radius r of a circle as long as the curve."""
        return float(np.abs(self._errors(curve)).max())

    def directions(self, curve: Curve) -> tuple[FloatArray, FloatArray, float]:
        """Return the steepest descent along the level, the shortest step onto it, and the energy's slope."""
        gradient = curve.monodromy.preceding(curve.edge_vectors) - curve.edge_vectors
        constraints, normals, inverse_gram = self._normals(curve)
        free = self.metric.solve(gradient)
        downhill = normals @ (inverse_gram @ np.tensordot(free, constraints, 2)) - free
        return downhill, -normals @ (inverse_gram @ self._errors(curve)), -float(np.vdot(gradient, downhill))

    def projected(self, curve: Curve) -> Curve | None:
        """Return the nearby curve on the level, or None if Newton's method does not find one."""
        previous = np.inf
        for _ in range(12):
            violation = self.violation(curve)
            if violation <= _FEASIBLE:
                return curve
            if violation >= previous:  # Far from the origin, round-off sets in early.
                return curve if violation < _NEARLY_FEASIBLE else None
            _, normals, inverse_gram = self._normals(curve)
            step = -normals @ (inverse_gram @ self._errors(curve))
            if norm(step).max() > 0.1 * curve.length:
                return None
            curve, previous = _moved(curve, step), violation
        return None

    def _units(self, curve: Curve) -> FloatArray:
        radius = curve.length / (2 * np.pi)
        return np.where(self.generators[:, :3].any(axis=1), radius**3, radius**2)

    def _errors(self, curve: Curve) -> FloatArray:
        return self.generators @ (curve.momentum - self.momentum) / self._units(curve)

    def _normals(self, curve: Curve) -> tuple[FloatArray, FloatArray, FloatArray]:
        constraints = momentum_gradients(curve) / self._units(curve)
        normals = self.metric.solve(constraints)
        gram = np.tensordot(constraints, normals, ((0, 1), (0, 1)))
        # On a circle or a helix the constraints' gradients are dependent.
        return constraints, normals, np.asarray(np.linalg.pinv(gram, rtol=_DEPENDENT, hermitian=True), float)


def _moved(curve: Curve, step: FloatArray) -> Curve:
    return Curve(curve.vertices + step, curve.monodromy)


def _capped(step: FloatArray, reach: float) -> FloatArray:
    return step * (reach / max(norm(step).max(), reach))
