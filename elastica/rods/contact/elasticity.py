"""The bending and twisting energy of closed wires whose edges keep their lengths. The stiffness is 1."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from elastica.arrays import FloatArray, cross, cross_matrix, dot, norm
from elastica.knots.strands import IntArray, Strands

_IDENTITY = np.eye(3)
# The edges before and after a vertex, from the three vertices around it.
_EDGES = np.kron([[-1.0, 1, 0], [0, -1, 1]], _IDENTITY)


@dataclass(frozen=True, eq=False)
class Material:
    """What stays while wires move: the edges' lengths, and each wire's linking number and twist stiffness."""

    strands: Strands
    lengths: FloatArray
    linking: FloatArray
    twist_stiffness: FloatArray

    @cached_property
    def twisted(self) -> bool:
        return bool(self.twist_stiffness.any())

    @cached_property
    def stencils(self) -> IntArray:
        """Each vertex between its two neighbours, shape (n, 3)."""
        return np.column_stack((self.strands.preceding, np.arange(self.strands.size), self.strands.following))

    @cached_property
    def spans(self) -> FloatArray:
        """The length of wire that belongs to each vertex."""
        return (self.lengths + self.lengths[self.strands.preceding]) / 2

    @cached_property
    def twist_moduli(self) -> FloatArray:
        """4π²C/L: the second derivative of each wire's energy by its writhe."""
        return 4 * np.pi**2 * self.twist_stiffness / self.strands.sums(self.lengths)

    def from_edges(self, by_edge: FloatArray) -> FloatArray:
        """Return a gradient by the vertices, given that by the edge vectors."""
        return by_edge.take(self.strands.preceding, axis=0) - by_edge

    def restored(self, points: FloatArray) -> FloatArray | None:
        """Return nearby closed polygons whose edges have their lengths, or None if there are none."""
        strands, lengths = self.strands, self.lengths[:, None]
        tangents = strands.edges(points)
        for _ in range(12):
            tangents /= norm(tangents)[:, None]
            edges = lengths * tangents
            gaps = strands.sums(edges)
            if np.abs(gaps).max() < 1e-14:
                walked = np.cumsum(edges, axis=0) - edges
                centres = strands.sums(points - walked) / np.array(strands.counts)[:, None]
                return walked + centres[strands.owner]
            # The least turn of the tangents that closes each polygon, to first order.
            inertia = strands.sums(lengths[..., None] * _IDENTITY - _outer(edges, tangents))
            pull = np.linalg.solve(inertia + 1e-15 * _IDENTITY, gaps[..., None])[strands.owner, :, 0]
            tangents -= pull - np.vecdot(pull, tangents)[:, None] * tangents
        return None


class Elasticity:
    """Σ 2 tan²(φ/2)/span over the turning angles φ, and 2π²C (Lk − Wr)²/L for each wire.

    A bend of less than `radius` would put the tube inside itself, and costs a penalty of that `firmness`.
    """

    def __init__(
        self, material: Material, points: FloatArray, writhes: FloatArray, radius: float, firmness: float
    ) -> None:
        self.material, self.writhes = material, writhes
        self.after: FloatArray = material.strands.edges(points) / material.lengths[:, None]
        self.before = self.after.take(material.strands.preceding, axis=0)
        self.turns: FloatArray = self.after - self.before
        self._cosines = np.maximum(1 - dot(self.turns, self.turns) / 4, 1e-14)  # cos²(φ/2)
        squares = dot(self.turns, self.turns) / (4 * self._cosines)
        excess = np.maximum(squares * (2 * radius / material.spans) ** 2 - 1, 0)
        self.overbend = float(1 - (1 + excess.max()) ** -0.5)
        self.bending = float((2 * squares / material.spans).sum())
        self.twisting = float(material.twist_moduli @ (material.linking - writhes) ** 2 / 2)
        self.energy = self.bending + self.twisting + firmness * float(material.spans @ excess**2) / radius**2
        # The energy's derivatives by tan²(φ/2).
        self._slopes = (2 + 8 * firmness * excess) / material.spans
        self._bows = 32 * firmness * (excess > 0) * radius**2 / material.spans**3

    @cached_property
    def binormals(self) -> FloatArray:
        """2 tan(φ/2) times the binormal."""
        return cross(self.before, self.after) / self._cosines[:, None]

    @cached_property
    def torques(self) -> FloatArray:
        """At each vertex, its wire's torque 2πC Tw/L: the energy's derivative by the holonomy, −2π Wr."""
        material = self.material
        return (material.twist_moduli * (material.linking - self.writhes))[material.strands.owner] / (
            2 * np.pi
        )

    def gradient(self) -> FloatArray:
        """Return the derivative by the vertices, shape (n, 3), up to forces along the edges."""
        material, following = self.material, self.material.strands.following
        moments = (self._slopes / (2 * self._cosines**2))[:, None] * self.turns
        by_tangent = moments - moments.take(following, axis=0)
        if material.twisted:
            by_tangent += self.torques[:, None] * (self.binormals + self.binormals[following]) / 2
        return material.from_edges(by_tangent / material.lengths[:, None])

    def hessian(self, tensions: FloatArray, stretching: FloatArray) -> FloatArray:
        """Return the Lagrangian's blocks on the stencils, with springs of stiffness `stretching` in the edges.

        The shape is (n, 9, 9), or (n, 12, 12) with twist. The square of the writhe's gradient would fill the
        matrix, so each vertex then has a fourth unknown, an angle, whose elimination gives that term.
        """
        material, c = self.material, self._cosines
        first, second = self._slopes / (2 * c**2), self._slopes / (2 * c**3) + self._bows / (4 * c**4)
        bend = first[:, None, None] * _IDENTITY + second[:, None, None] * _outer(self.turns, self.turns)
        blocks = np.empty((len(c), 6, 6))
        blocks[:, :3, :3] = blocks[:, 3:, 3:] = bend
        blocks[:, :3, 3:] = blocks[:, 3:, :3] = -bend
        if material.twisted:
            blocks += self.torques[:, None, None] * self._holonomy_blocks()
        lengths = np.repeat(material.lengths[material.stencils[:, :2]], 3, axis=1)
        blocks /= _outer(lengths, lengths)
        blocks[:, 3:, 3:] += (tensions / material.lengths)[:, None, None] * _IDENTITY
        blocks[:, 3:, 3:] += stretching[:, None, None] * _outer(self.after, self.after)
        blocks = _EDGES.T @ blocks @ _EDGES
        if not material.twisted:
            return blocks
        wide, twists = np.zeros((len(c), 3, 4, 3, 4)), np.zeros((len(c), 3, 4))
        wide[:, :, :3, :, :3] = blocks.reshape(-1, 3, 3, 3, 3)
        twists[:, :, :3] = ((np.tile(self.binormals, 2) / (2 * lengths)) @ _EDGES).reshape(-1, 3, 3)
        twists[:, :2, 3] = -1, 1
        rows, moduli = (
            twists.reshape(-1, 12),
            material.twist_stiffness[material.strands.owner] / material.spans,
        )
        return wide.reshape(-1, 12, 12) + moduli[:, None, None] * _outer(rows, rows)

    def _holonomy_blocks(self) -> FloatArray:
        """Return each vertex's share of the second derivative of the holonomy by the two tangents around it."""
        k, scale = self.binormals, 4 * self._cosines[:, None, None]
        lean = _outer(k, self.before + self.after)
        by_before, by_after = -2 * cross_matrix(self.after) - lean, 2 * cross_matrix(self.before) - lean
        blocks = np.tile(np.concatenate((by_before, by_after), axis=2) / scale, (1, 2, 1))
        blocks[:, :3, :3] -= _outer(k, self.before) / 2
        blocks[:, 3:, 3:] -= _outer(k, self.after) / 2
        return (blocks + blocks.mT) / 2


def writhe_change(strands: Strands, start: FloatArray, end: FloatArray) -> FloatArray:
    """Return each polygon's gain in writhe in a short isotopy: the area that its tangents sweep, over 2π."""
    old, new = (edges / norm(edges)[:, None] for edges in (strands.edges(start), strands.edges(end)))
    a, c = old[strands.preceding], new
    areas = (
        sign * np.arctan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a))
        for sign, b in ((1, new[strands.preceding]), (-1, old))
    )
    return strands.sums(sum(areas, np.zeros(strands.size))) / np.pi


def _outer(a: FloatArray, b: FloatArray) -> FloatArray:
    return a[:, :, None] * b[:, None, :]
