"""Contact without friction: the energy of edges that come too near, and the rod's contact with itself."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from elastica.arrays import FloatArray, dot, norm
from elastica.knots.proximity import Pairs, all_distances, colliding_pairs, edge_gaps, near_pairs
from elastica.knots.strands import IntArray, Strands
from elastica.result import Record

if TYPE_CHECKING:
    from elastica.rods.model import Mechanics

# A gap that leans further along a strand than this has a shorter one beside it.
_SQUARE = 0.12
# Parallel edges have no single nearest point. This keeps the curvature of their distance finite.
_SKEW = 1 - 1e-4
# A piece whose chord is more than this part of its length is too straight to touch itself.
_STRAIGHT = 0.9
_GENTLE = 0.8  # In radians: a piece that turns by less cannot touch itself.
# Ends that are held within so many thicknesses of each other do not feel each other along this part of the rod.
TOGETHER, _SHARED = 2, 0.1
_ENDS = 0.035  # Other ends do not along this part: an edge at each, of the fewest that a rod gets unasked.


@dataclass(frozen=True)
class Skin(Record):
    """How a rod repels itself: from what distance, how firmly, and how firmly in a bend too tight for its tube.

    `bed` is the stiffness of obstacles, for each unit of length.
    """

    thickness: float
    firmness: float = 1.0
    bend_firmness: float = 0.0
    bed: float = 0.0

    def spring(self, spacing: float) -> float:
        """The stiffness of a pair of edges, of which a touch has more the finer they are."""
        return self.firmness * 1e3 / (self.thickness * max(1, (self.thickness / spacing) ** 2))


@dataclass(frozen=True, eq=False)
class Touches:
    """k d² Σ (u − 1 − log u) over pairs of segments at a distance u d with u < 1: a spring that no force closes.

    d is the `reach` and k the `spring`. Pairs that are not yet so near are listed too, so that a step sees them coming.
    The nearest points lie the parts `s` and `t` along the segments `one` and `other`, whose ends are the `nodes`.
    The second segment is part of the rod if `body` is 0. Otherwise it stands still, and None stands for a plane.
    """

    body: int
    nodes: IntArray
    s: FloatArray
    t: FloatArray
    gaps: FloatArray
    one: FloatArray
    other: FloatArray | None
    reach: float
    spring: float | FloatArray

    @cached_property
    def distances(self) -> FloatArray:
        return np.maximum(norm(self.gaps), 1e-30 * self.reach)

    @cached_property
    def depths(self) -> FloatArray:
        return self.reach - self.distances

    @cached_property
    def depth(self) -> float:
        return float(self.depths.max(initial=0))

    @cached_property
    def _squeezes(self) -> FloatArray:
        """1 − u, or 0 out of contact."""
        return np.clip(self.depths / self.reach, 0, 1 - 1e-15)

    @cached_property
    def energy(self) -> float:
        v = self._squeezes
        # In a slight touch the two terms cancel, and their series does not.
        barrier = np.where(v < 1e-4, v * v * (1 / 2 + v / 3 + v * v / 4), -v - np.log1p(-v))
        return self.reach**2 * float((self.spring * barrier).sum())

    @cached_property
    def forces(self) -> FloatArray:
        """Out of contact the force goes on linearly, below zero, and so says when contact begins."""
        return self.spring * self.depths / (1 - self._squeezes)

    @cached_property
    def stiffnesses(self) -> FloatArray:
        return self.spring / (1 - self._squeezes) ** 2

    @cached_property
    def weights(self) -> FloatArray:
        """The gap's change as a combination of those of the four nodes, shape (m, 4)."""
        return np.column_stack((1 - self.s, self.s, self.t - 1, -self.t)) * self._moving

    @property
    def _moving(self) -> FloatArray:
        return np.array([1.0, 1, not self.body, not self.body])

    @cached_property
    def normals(self) -> FloatArray:
        """The derivative of each distance by the four nodes, shape (m, 4, 3)."""
        return self.weights[:, :, None] * (self.gaps / self.distances[:, None])[:, None]

    def hessian(self, loads: FloatArray) -> FloatArray:
        """Return blocks of shape (m, 12, 12): the springs, less `loads` times the distances' second derivatives."""
        if self.other is None:
            rows = self.normals.reshape(-1, 1, 12)
            return rows.mT @ (self.stiffnesses[:, None, None] * rows)
        w, one, other = self.weights[:, :, None], self.one, self.other
        # How the nodes move the nearest points along their segments, unless those are at an end.
        by_s, by_t = w * one[:, None], -w * other[:, None]
        by_s[:, :2] += self.gaps[:, None] * [[-1], [1]]
        by_t[:, 2:] += self.gaps[:, None] * [[1], [-1]] * (not self.body)
        s_free, t_free = ((along > 0) & (along < 1) for along in (self.s, self.t))
        a, b = dot(one, one), _SKEW * dot(one, other) * s_free
        by_t += (b / a)[:, None, None] * by_s
        bows = loads / self.distances
        columns = np.empty((len(w), 6, 4, 3))
        columns[:, 0], columns[:, 1], columns[:, 2] = self.normals, by_s, by_t
        columns[:, 3:] = w[:, None] * np.eye(3)[:, None]
        sliding = bows * s_free / a, bows * t_free / (dot(other, other) - b * b / a + 1e-300)
        factors = np.column_stack((self.stiffnesses + bows, *sliding, -bows, -bows, -bows))
        rows = columns.reshape(-1, 6, 12)
        return rows.mT @ (factors[:, :, None] * rows)


def fewest_steps(strands: Strands, lengths: FloatArray, thickness: float) -> FloatArray:
    """Return the number of vertices in which the tightest bend of a tube turns back. Nearer edges are neighbours."""
    longest = np.maximum.reduceat(lengths, strands.starts)[strands.owner]
    return np.maximum(np.ceil(np.pi / (2 * np.arctan(longest / thickness)) - 1e-9), 2)


def is_clear(model: Mechanics, way: tuple[FloatArray, ...], reach: float, cosines: FloatArray) -> bool:
    """Whether an open rod is plainly further than `reach` from itself, by a few points and its joints' bends."""
    if model.closed:
        return False
    stride, arcs = model.probes
    if stride > 1 and cosines.min() < math.cos(_GENTLE / (2 * stride)) ** 2:
        return False
    ends = (np.concatenate((points[:-1:stride], points[-1:])) for points in way[::-1])
    gaps = all_distances(points := next(ends), -1)
    needed = (
        reach + 2 * stride * model.lengths.max() + sum(all_distances(points - before, 1) for before in ends)
    )
    return bool(((gaps >= _STRAIGHT * arcs - 1e-6) | (gaps > needed)).all())


def _steps_to_turn(model: Mechanics, cosines: FloatArray) -> FloatArray:
    """Return how many cells on from each an open rod has turned enough to touch it, or fewer.

    Without this, a fine rod would pair each edge with all that lie within a thickness along it.
    """
    turned = np.append(0, 2 * np.arccos(np.minimum(cosines[:-1], 1) ** 0.5).cumsum())
    steps = np.searchsorted(turned, turned + _GENTLE) - np.arange(len(turned))
    # Steps are also counted round by the ends, which are neighbours only so far.
    return np.maximum(np.minimum(steps, _ENDS * model.arcs[-1] // model.lengths.max()), 2)


class Neighbours:
    """The pairs of edges that come within a `margin` of touching, in a state or on the straight way to it."""

    def __init__(
        self, model: Mechanics, skin: Skin, way: tuple[FloatArray, ...], margin: float, cosines: FloatArray
    ) -> None:
        self.model, self.skin, self.way, self.margin = model, skin, way, margin
        fewest = 2 if model.closed else _steps_to_turn(model, cosines)
        self.pairs = near_pairs(model.strands, way, skin.thickness + margin, fewest)
        if not model.closed:
            self.pairs = self._turned_back(*self.pairs)

    def _turned_back(self, first: IntArray, second: IntArray) -> Pairs:
        """Keep the pairs of true edges of an open rod that have a bend between them, and are not held together."""
        model, points, d = self.model, self.way[-1], self.skin.thickness
        middles = points + model.strands.edges(points) / 2
        apart = model.middles[second] - model.middles[first]
        kept = norm(middles.take(second, 0) - middles.take(first, 0)) < _STRAIGHT * apart
        if kept.any():
            # Ends are flat, so that they can meet face to face: they are neighbours, as if the rod were closed.
            nodes, shared = model.holds.nodes, max(2 * d + 1.5 * model.lengths.max(), _ENDS * model.arcs[-1])
            if (
                len(nodes)
                and nodes[0] == 0
                and nodes[-1] == len(points) - 1
                and norm(points[-1] - points[0]) < TOGETHER * d
            ):
                shared += _SHARED * model.arcs[-1]
            kept &= (model.lengths[first] * model.lengths[second] > 0) & (model.arcs[-1] - apart > shared)
            kept &= model.arcs[second] > model.arcs[first + 1]
        return first[kept], second[kept]

    def touches(self) -> Touches | None:
        model, strands, d, points = self.model, self.model.strands, self.skin.thickness, self.way[-1]
        first, second = self.pairs
        if not len(first):
            return None
        s, t, gaps = edge_gaps(strands, points, self.pairs)
        self._distances = distances = norm(gaps)
        steps, edges = strands.separation(first, second), strands.edges(points)
        if not model.closed:
            steps = 1 + 1e-9 + (model.arcs[second] - model.arcs[first + 1]) / model.lengths.max()
        kept = np.flatnonzero(
            (distances < d + self.margin) & (steps >= fewest_steps(strands, model.lengths, d)[first])
        )
        one, other = edges.take(first[kept], 0), edges.take(second[kept], 0)
        leans = (np.abs(dot(gaps[kept], edge)) / norm(edge) for edge in (one, other))
        facing = np.maximum(*leans) < min(_SQUARE, model.spacing / (2 * d)) * distances[kept]
        facing |= distances[kept] < d
        if not len(kept := kept[facing]):
            return None
        first, second = first[kept], second[kept]
        nodes = np.column_stack((first, strands.following[first], second, strands.following[second]))
        spring = self.skin.spring(model.spacing)
        return Touches(0, nodes, s[kept], t[kept], gaps[kept], one[facing], other[facing], d, spring)

    def collide(self) -> bool:
        """Whether two edges may pass through each other on the way. It follows `touches`, whose distances it uses."""
        if not len(self.pairs[0]):
            return False
        (first, second), moves = self.pairs, self.way[-1] - self.way[0]
        turns = self.model.strands.edges(moves)
        centres, sweeps = moves + turns / 2, norm(turns) / 2
        travel = norm(centres.take(first, 0) - centres.take(second, 0)) + sweeps[first] + sweeps[second]
        doubtful = travel >= self._distances
        pairs = first[doubtful], second[doubtful]
        return (
            len(pairs[0]) > 0
            and len(colliding_pairs(self.model.strands, self.way[0], self.way[-1], pairs)[0]) > 0
        )
