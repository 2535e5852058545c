"""The energy of edges that are nearer than a wire's thickness, with its derivatives."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from elastica.arrays import FloatArray, dot, norm
from elastica.knots.proximity import edge_gaps, near_pairs
from elastica.knots.strands import IntArray, Strands
from elastica.rods.contact.elasticity import Material

# A gap that leans further along a strand than this has a shorter one beside it.
_SQUARE = 0.12
# Parallel edges have no single nearest point. This keeps the curvature of their distance finite.
_SKEW = 1 - 1e-4


@dataclass(frozen=True)
class Skin:
    """How wires repel: from what distance, how firmly, and how firmly in a bend too tight for the tube."""

    thickness: float
    firmness: float = 1.0
    bend_firmness: float = 0.0

    def stiffness(self, material: Material) -> float:
        """The spring constant of a pair of edges, of which a contact has more the finer they are."""
        edges_across = self.thickness / material.lengths.mean()
        return self.firmness * 1e3 / (self.thickness * max(1, edges_across**2))


def fewest_steps(strands: Strands, lengths: FloatArray, thickness: float) -> FloatArray:
    """Return the number of vertices in which the tightest bend of a tube turns back. Nearer edges are neighbours."""
    means = (strands.sums(lengths) / strands.counts)[strands.owner]
    return np.maximum(np.ceil(np.pi / (2 * np.arctan(means / thickness)) - 1e-9), 2)


class Repulsion:
    """k d² Σ (u − 1 − log u) over pairs of edges at a distance u d with u < 1: a spring that no force closes.

    It also lists the pairs that face each other within a `margin`, so that a step can see them coming.
    """

    def __init__(self, material: Material, skin: Skin, points: FloatArray, margin: float) -> None:
        strands, d, k = material.strands, skin.thickness, skin.stiffness(material)
        first, second = pairs = near_pairs(
            strands, (points,), d + margin, fewest_steps(strands, material.lengths, d)
        )
        s, t, gaps = edge_gaps(strands, points, pairs)
        distances, edges = np.maximum(norm(gaps), 1e-300), strands.edges(points)
        tangents = edges / material.lengths[:, None]
        lean = np.maximum(
            np.abs(dot(gaps, tangents.take(first, 0))), np.abs(dot(gaps, tangents.take(second, 0)))
        )
        square = min(_SQUARE, float(material.lengths.mean()) / (2 * d))
        kept = np.flatnonzero((distances < d) | ((distances < d + margin) & (lean < square * distances)))
        first, second = first[kept], second[kept]
        self.s, self.t, self.gaps, self.distances = s[kept], t[kept], gaps[kept], distances[kept]
        self._one, self._other = edges[first], edges[second]
        self.vertices: IntArray = np.column_stack(
            (first, strands.following[first], second, strands.following[second])
        )
        u = np.clip(self.distances / d, 1e-30, 1)
        self.touching = u < 1
        self.overlap = float(1 - u.min(initial=1))
        self.energy = float(k * d**2 * (u - 1 - np.log(u)).sum())
        # Out of contact the force goes on linearly, below zero, and so says when contact begins.
        self.forces, self.stiffnesses = k * (d - self.distances) / u, k / u**2

    @cached_property
    def weights(self) -> FloatArray:
        """The gap as a combination of the pair's four vertices, shape (m, 4)."""
        return np.column_stack((1 - self.s, self.s, self.t - 1, -self.t))

    @cached_property
    def normals(self) -> FloatArray:
        """The derivative of each distance by the four vertices, shape (m, 4, 3)."""
        return self.weights[:, :, None] * (self.gaps / self.distances[:, None])[:, None]

    def hessian(self, loads: FloatArray) -> FloatArray:
        """Return blocks of shape (m, 12, 12): the springs, less `loads` times the distances' second derivatives."""
        w, one, other = self.weights[:, :, None], self._one, self._other
        # How the vertices move the nearest points along their edges, unless those are at an end.
        by_s, by_t = w * one[:, None], -w * other[:, None]
        by_s[:, :2] += self.gaps[:, None] * [[-1], [1]]
        by_t[:, 2:] += self.gaps[:, None] * [[1], [-1]]
        s_free, t_free = ((along > 0) & (along < 1) for along in (self.s, self.t))
        a, b = dot(one, one), _SKEW * dot(one, other) * s_free
        by_t += (b / a)[:, None, None] * by_s
        bows = loads / self.distances
        columns = np.empty((len(w), 6, 4, 3))
        columns[:, 0], columns[:, 1], columns[:, 2] = self.normals, by_s, by_t
        columns[:, 3:] = w[:, None] * np.eye(3)[:, None]
        factors = np.column_stack(
            (self.stiffnesses + bows, bows * s_free / a, bows * t_free / (dot(other, other) - b * b / a))
            + (-bows,) * 3
        )
        rows = columns.reshape(-1, 6, 12)
        return rows.mT @ (factors[:, :, None] * rows)
