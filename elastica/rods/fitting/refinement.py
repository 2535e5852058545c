"""Draw a curve near the points until it obeys the elastica's equation, γ″ = (a × γ + b) × γ′.

Gauss–Newton steps lower the mean square distance plus a weight times the equation's mean square defect. The
weight starts small, so the curve never has to be shot from one end, and grows until the defect is gone.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from elastica.arrays import FloatArray, cross, cross_matrix, dot, norm
from elastica.rods.fitting.series import Series

LAST_WEIGHT = 1e5
MOST_TERMS = 257
_RESOLVED = 1e-9
# Steps end when they gain less than this share of the cost: while the weight rises, and at the last weight.
_ROUGH_GAIN = 1e-2
_FINE_GAIN = 1e-6
# The last terms may also be this share of the points' distance from the curve.
_TAIL_IN_NOISE = 1e-5
# The round-off of a cost.
_NO_MISFIT = 1e-22
# It keeps a step's matrix regular.
_DAMPING = 1e-9
# The parts of a and b count as dependent below this share of the largest singular value.
_DEPENDENT = 1e-4


@dataclass(frozen=True, eq=False)
class Trial:
    """A curve of about unit length, (a, b) as one 6-vector for the parameter u, and each point's place u."""

    points: FloatArray
    flat: bool
    series: Series
    screw: FloatArray
    u: FloatArray

    @cached_property
    def jet(self) -> FloatArray:
        return self.series.jet(self.u)

    @cached_property
    def misfit(self) -> float:
        return float(((self.jet[0] - self.points) ** 2).sum() / len(self.u))

    @cached_property
    def moments(self) -> FloatArray:
        return cross(self.screw[:3], self.series.at_nodes[0]) + self.screw[3:]

    @cached_property
    def defects(self) -> FloatArray:
        """The equation's defect at each node, scaled so that the squares add up to its mean square."""
        _, velocity, acceleration = self.series.at_nodes
        return (acceleration - cross(self.moments, velocity)) * np.sqrt(self.series.basis.nodes[1])[:, None]

    def moved(self, step: FloatArray) -> "Trial":
        series = Series(self.series.basis, self.series.coefficients + step[:-6].reshape(3, -1).T)
        return replace(self, series=series, screw=self.screw + step[-6:])

    def slid(self) -> "Trial":
        """Move each place to its point's foot. The first and the last of an open run stay at the ends."""
        u = self.series.feet(self.points, self.u, 2)
        if not self.series.basis.closed:
            u[[0, -1]] = 0, 1
        return replace(self, u=u)


def tightened(trial: Trial, weight: float) -> Trial:
    """Return an elastica near the points, by raising the weight from the given one."""
    turning = trial.series.turning
    terms = int(min(17 + 8 * (turning // 2), MOST_TERMS))
    trial = _with_best_screw(replace(trial, series=trial.series.resized(terms)))
    while weight < 1:
        trial = relaxed(trial, weight, steps=6, gain=_ROUGH_GAIN)
        weight *= 30
    return polished(relaxed(trial, 30.0, steps=6, gain=_ROUGH_GAIN))


def polished(trial: Trial, steps: int = 40) -> Trial:
    """Return the nearest elastica to a trial that is nearly one, with as many terms as it needs."""
    while True:
        trial = relaxed(trial, LAST_WEIGHT, steps, gain=_FINE_GAIN)
        size = trial.series.basis.size
        if trial.series.tail < _RESOLVED + _TAIL_IN_NOISE * trial.misfit**0.5 or size == MOST_TERMS:
            return trial
        trial = replace(trial, series=trial.series.resized(min(size * 3 // 2 | 1, MOST_TERMS)))


def relaxed(trial: Trial, weight: float, steps: int, gain: float) -> Trial:
    """Take steps at one weight, until they lower the cost by less than a fraction `gain`."""
    # On a line, a circle or a helix the points leave a and b undecided. A pull towards zero as weak as the
    # noise allows decides them, and keeps the curve from winding through the noise.
    usual = 10 + trial.series.turning
    for _ in range(steps):
        prior = (trial.misfit / len(trial.u) + _NO_MISFIT) / np.repeat([usual**4, usual**2], 3)
        before = _cost(trial, weight, prior)
        trial = _stepped(trial, weight, prior)
        if before - _cost(trial, weight, prior) < gain * before + _NO_MISFIT:
            break
    return trial


def _cost(trial: Trial, weight: float, prior: FloatArray) -> float:
    return trial.misfit + weight * float((trial.defects**2).sum()) + float(prior @ trial.screw**2)


def _stepped(trial: Trial, weight: float, prior: FloatArray) -> Trial:
    from scipy.linalg import lu_factor, lu_solve

    size, nodes = trial.series.basis.size, len(trial.moments)
    jacobian, (normal, pull) = _defect_jacobian(trial), _normal_equations(trial)
    count = 3 * size + 6
    matrix = np.zeros((count + 3 * nodes,) * 2)
    matrix[: 3 * size, : 3 * size], matrix[count:, :count], matrix[:count, count:] = (
        normal,
        jacobian,
        jacobian.T,
    )
    matrix[np.diag_indices_from(matrix)] += np.concatenate(
        (np.full(3 * size, _DAMPING), prior, np.full(3 * nodes, -1 / weight))
    )
    # A flat curve has no z, a in its plane, and b across it.
    used = np.ones(len(matrix), bool)
    if trial.flat:
        used[2 * size : 3 * size] = used[count - 4 : count - 1] = used[count + 2 * nodes :] = False
    factors = lu_factor(matrix[np.ix_(used, used)], overwrite_a=True, check_finite=False)

    def solved(forces: FloatArray, defects: FloatArray) -> FloatArray:
        answer = np.zeros(len(used))
        answer[used] = lu_solve(factors, np.concatenate((forces, -defects))[used], check_finite=False)
        return answer[:count]

    defects, cost = trial.defects.T.ravel(), _cost(trial, weight, prior)
    step = solved(np.concatenate((pull, -prior * trial.screw)), defects)
    step *= 0.1 / max(0.1, np.abs(step[:-6]).max())
    for _ in range(10):
        moved, expected = trial.moved(step), defects + jacobian @ step
        for _ in range(3):  # Take back what the step did to the defects at second order.
            correction = solved(np.zeros(count), moved.defects.T.ravel() - expected)
            if not np.abs(correction[:-6]).max() < np.abs(step[:-6]).max():
                break
            moved = moved.moved(correction)
        if _cost(moved := moved.slid(), weight, prior) < cost:
            return moved
        step /= 3
    return trial


def _normal_equations(trial: Trial) -> tuple[FloatArray, FloatArray]:
    """Return the misfit's Gauss–Newton matrix and descent, by coordinate and then by term.

    Points may slide along the curve, so only a move across it counts, except at the ends.
    """
    values, (place, velocity, _) = trial.series.basis.values(trial.u), trial.jet
    sliding = trial.series.basis.closed | ((trial.u > 0) & (trial.u < 1))
    tangents = velocity * (sliding / (norm(velocity) + 1e-12))[:, None]
    along = (tangents[:, :, None] * values[:, None]).reshape(len(values), -1)
    offsets = trial.points - place
    pull = (offsets - dot(offsets, tangents)[:, None] * tangents).T @ values
    return (np.kron(np.eye(3), values.T @ values) - along.T @ along) / len(values), pull.ravel() / len(values)


def _defect_jacobian(trial: Trial) -> FloatArray:
    """Return the derivative of the defects, by coordinate and node, in the coefficients and in (a, b)."""
    functions, (place, velocity, _) = trial.series.basis, trial.series.at_nodes
    swing = cross_matrix(velocity)
    factors = (
        swing @ cross_matrix(trial.screw[:3]),
        -cross_matrix(trial.moments),
        np.broadcast_to(np.eye(3), swing.shape),
    )
    by_terms = np.einsum("dnij,dnk->injk", np.array(factors), functions.at_nodes).reshape(3, len(place), -1)
    by_screw = np.concatenate((-swing @ cross_matrix(place), swing), axis=2).transpose(1, 0, 2)
    rows = np.concatenate((by_terms, by_screw), axis=2) * np.sqrt(functions.nodes[1])[:, None]
    return rows.reshape(3 * len(place), -1)


def _with_best_screw(trial: Trial) -> Trial:
    """The equation is linear in a and b, so least squares gives them for a curve that is held still."""
    columns = _defect_jacobian(trial)[:, -6:]
    return replace(
        trial, screw=trial.screw - np.linalg.lstsq(columns, trial.defects.T.ravel(), rcond=_DEPENDENT)[0]
    )
