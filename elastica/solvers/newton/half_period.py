"""Half a period of a polygon, alone and in stacks.

An elastica is symmetric under the half-turn about the line from its axis to a vertex of greatest
curvature. Imposing x[−j] = diag(1, −1, −1) x[j] halves the unknowns, opens the cyclic matrix into a
plain banded one, and removes its null directions: turning, shifting and sliding are all antisymmetric.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from elastica.arrays import FloatArray, dot, norm
from elastica.solvers.newton import equations
from elastica.solvers.reduction import AxialProblem

# What the half-turn does to (x, t).
FLIP = np.array([1.0, -1.0, -1.0, 1.0])
# On a helix the gradients of A and V are parallel, and this share keeps their Gram matrix regular.
_RIDGE = 1e-13


class HalfPeriod(NamedTuple):
    """`nodes[i]` is (x[i], t[i]) for i = 0 … n // 2, and `border` is (h, λ_V, λ_A)."""

    nodes: FloatArray
    border: FloatArray

    @property
    def points(self) -> FloatArray:
        return self.nodes[:, :3]

    @property
    def edge_length(self) -> float:
        return float(self.border[0])

    def extrapolated(self, earlier: "HalfPeriod", ratio: float) -> "HalfPeriod":
        """Return self + ratio (self − earlier)."""
        nodes = self.nodes + ratio * (self.nodes - earlier.nodes)
        return HalfPeriod(nodes, self.border + ratio * (self.border - earlier.border))


class Chains(NamedTuple):
    """The half periods of m problems with one n, each with the mirror image of a neighbour at both ends.

    `nodes` has shape (m, n // 2 + 3, 4). The map x ↦ x `turns` + `shifts` takes x[j] to x[n−j].
    """

    n: int
    nodes: FloatArray
    turns: FloatArray
    shifts: FloatArray

    @classmethod
    def of(cls, halves: Sequence[FloatArray] | FloatArray, problems: Sequence[AxialProblem]) -> "Chains":
        """Stack half periods, given as nodes or as bare points."""
        n = problems[0].n
        nodes = np.zeros((len(problems), n // 2 + 3, 4))
        nodes[:, 1:-1, : halves[0].shape[1]] = halves
        motions = np.array([_far_half_turn(problem.angle, problem.shift) for problem in problems])
        chains = cls(n, nodes, motions[:, :3], motions[:, 3:])
        chains.mirror()
        return chains

    def mirror(self) -> None:
        """Renew the two neighbours."""
        nodes, far = self.nodes, (self.n + 1) // 2
        nodes[:, 0] = nodes[:, 2] * FLIP
        nodes[:, 0, 3] = nodes[:, 1, 3]
        nodes[:, -1:, :3] = nodes[:, far : far + 1, :3] @ self.turns + self.shifts

    def taken(self, rows: list[int]) -> "Chains":
        return Chains(self.n, self.nodes[rows], self.turns[rows], self.shifts[rows])

    def whole_periods(self) -> FloatArray:
        """Return x[0] … x[n−1], shape (m, n, 3)."""
        mirrored = self.nodes[:, 2 : (self.n + 3) // 2, :3] @ self.turns + self.shifts
        return np.concatenate((self.nodes[:, 1:-1, :3], mirrored[:, ::-1]), axis=1)


def parameters(problem: AxialProblem) -> FloatArray:
    """Return s = j/n for the vertices of the half period."""
    return np.arange(problem.n // 2 + 1) / problem.n


def points_from(across: np.ndarray, along: FloatArray) -> FloatArray:
    """Return the points with these x + iy and z."""
    points = np.empty((*along.shape, 3))
    points[..., 0], points[..., 1], points[..., 2] = across.real, across.imag, along
    return points


def whole_period(points: FloatArray, problem: AxialProblem) -> FloatArray:
    """Return all n vertices."""
    return Chains.of([points], [problem]).whole_periods()[0]


def evenly_taut(points: FloatArray, h: float, volume_multiplier: float, area_multiplier: float) -> HalfPeriod:
    """Return the state with the tension 1/h in every edge."""
    nodes = np.empty((len(points), 4))
    nodes[:, :3], nodes[:, 3] = points, 1 / h
    return HalfPeriod(nodes, np.array([h, volume_multiplier, area_multiplier]))


def states_at(placed: list[tuple[FloatArray, AxialProblem]]) -> list[HalfPeriod]:
    """Return a start at each set of points, with even tension and the multipliers that balance it best."""
    chains = Chains.of(*zip(*placed, strict=True))
    m, u = len(placed), equations.variables(chains.nodes)
    h = dot(norm(u[..., 6:9]), weights(chains.n)[:, 3]) / chains.n
    chains.nodes[..., 3] = u[..., 9] = u[..., 10] = 1 / h[:, None]
    # With no multipliers, the residual is the pull of the edges alone.
    forces = equations.columns(u, np.eye(1, 5)[None].repeat(m, axis=0))[:, 1:]
    forces[..., 3] = 0
    forces = forces.reshape(m, 3, -1)
    borders = []
    for length, ((vv, va, vf), (_, aa, af)) in zip(
        h.tolist(), (forces[:, :2] @ forces.transpose(0, 2, 1)).tolist(), strict=True
    ):
        vv, aa = vv * (1 + _RIDGE), aa * (1 + _RIDGE)
        determinant = vv * aa - va * va or math.inf
        borders.append((length, (va * af - aa * vf) / determinant, (va * vf - vv * af) / determinant))
    return list(map(HalfPeriod, chains.nodes[:, 1:-1], np.array(borders)))


@lru_cache(maxsize=8)
def weights(n: int) -> FloatArray:
    """Return how often each node's x, y, z and edge occur in the whole period, shape (n // 2 + 1, 4)."""
    counts = np.full((n // 2 + 1, 4), 2.0)
    counts[0, :3], counts[-1, :3], counts[-1, 3] = 1, 1 + n % 2, n % 2
    return counts


@lru_cache(maxsize=256)
def _far_half_turn(angle: float, shift: float) -> FloatArray:
    cosine, sine = math.cos(angle), math.sin(angle)
    return np.array([[cosine, sine, 0], [sine, -cosine, 0], [0, 0, -1], [0, 0, shift]])
