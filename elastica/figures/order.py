"""The order of painting: whatever hides a part comes after it, and all else as late as it can.

So a strand is cut only where it goes under something, and most of it is one unbroken outline.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields

import numpy as np

from elastica.arrays import FloatArray, dot, norm
from elastica.figures.marks import Pen
from elastica.figures.pieces import Indices, changes

# How far the paint of a piece may run on past its end, in pixels.
OVERRUN = 4.0
# Past so many pairs of parts near each other, which take about a second, a figure is painted slab by slab of depth.
_MOST_PAIRS, _SLABS = 600_000, 64
# A tube is thinner than another below this share of its radius. Buried in it, it is painted so many radii behind.
_THINNER, _BURIAL = 0.9, 3
# The pieces to each side of a crossing among which its own few widths of strand are sought.
_NEARBY = 128

# A turn in the order, the band within that turn, and what to paint.
Stroke = tuple[float, int, Pen, FloatArray]
# That of a depth, or of a place along a piece.
_ROUND_OFF = 1e-9
# How far in depth the strands of a crossing are kept from the level between them.
_CLEARANCE = 1e-6


@dataclass(frozen=True)
class Footprints:
    """For each part, a disc on the page that holds it, and its depth."""

    centres: FloatArray
    reaches: FloatArray
    depths: FloatArray


@dataclass(frozen=True)
class Course:
    """For each piece of a tube: its ends as (x, y, depth), its radius, and its strand.

    `ends` has the same ends in space, shape (m, 2, 3). `along` is the way to its middle, and `loop` the way
    round a closed strand or else infinity, each on the page and in space.
    """

    tails: FloatArray
    heads: FloatArray
    ends: FloatArray
    radii: FloatArray
    strand: Indices
    along: FloatArray
    loop: FloatArray

    def apart(self, a: Indices | int, b: Indices) -> FloatArray:
        """Return the way from pieces to others along their strand, on the page and in space."""
        way = np.abs(self.along[a] - self.along[b])
        return np.where(
            (self.strand[a] == self.strand[b])[:, None], np.minimum(way, self.loop[b] - way), np.inf
        )


class LayerParts:
    """The parts of one layer. A `sheet` is a mesh; parts that are `plain` have one colour, and merge."""

    footprints: Footprints
    course: Course | None = None
    sheet = plain = False

    def paint(self, turns: FloatArray) -> Iterator[Stroke]:
        raise NotImplementedError


def painting_turns(layers: Sequence[LayerParts]) -> list[FloatArray]:
    """Return a number for each part of each layer. Parts are painted by rising number."""
    from scipy.spatial import KDTree

    counts = [len(parts.footprints.depths) for parts in layers]
    layer = np.repeat(np.arange(len(layers)), counts)
    centres, reaches, depths = (
        np.concatenate([getattr(parts.footprints, field.name) for parts in layers])
        for field in fields(Footprints)
    )
    sheet, plain, tube = np.array([(p.sheet, p.plain, p.course is not None) for p in layers])[layer].T

    loose = np.flatnonzero(~sheet)
    near_enough = 2 * reaches[loose].max(initial=0) + OVERRUN
    if _pairs_within(centres[loose], near_enough) > _MOST_PAIRS:
        return np.split(-np.where(sheet, depths, _slabs(depths)), np.cumsum(counts)[:-1])
    pairs = KDTree(centres[loose]).query_pairs(near_enough, output_type="ndarray")
    a, b = loose[pairs.T]
    distances = norm(centres[a] - centres[b])
    near = (distances < reaches[a] + reaches[b] + OVERRUN) & ~(plain[a] & (layer[a] == layer[b]))
    a, b, distances = a[near], b[near], distances[near]
    if tube.any():
        course, piece = _joined([parts.course for parts in layers if parts.course]), np.cumsum(tube) - 1
        both = np.flatnonzero(tube[a] & tube[b])
        i, j = piece[a[both]], piece[b[both]]
        # A strand does not hide the stretch next to it, unless it turns back on the page.
        on_page, in_space = course.apart(i, j).T
        joined = (on_page <= 1.25 * distances[both] + reaches[a[both]] / 2) | (
            in_space <= 2.5 * course.radii[i]
        )
        burial = _burial(course, np.append(i, j), np.append(j, i))
        crossing = ~joined & (burial[i] == 0) & (burial[j] == 0)
        depths[tube] = _clear_at_crossings(course, depths[tube] + burial, i[crossing], j[crossing])
        a, b = np.delete(a, both[joined]), np.delete(b, both[joined])

    # At equal depths, as in a flat view, the later layer is on top.
    rank = np.empty(len(depths))
    rank[np.argsort(-depths.round(9), kind="stable")] = np.arange(len(depths))
    turns = np.where(sheet, rank, len(rank))
    for index in np.unique(layer[sheet]) if len(loose) else ():
        faces = np.flatnonzero(layer == index)
        reach = reaches[faces].max() + reaches[loose].max()
        found = KDTree(centres[loose]).sparse_distance_matrix(
            KDTree(centres[faces]), reach, output_type="ndarray"
        )
        part, face = loose[found["i"]], faces[found["j"]]
        hidden = (rank[face] > rank[part]) & (found["v"] < reaches[part] + reaches[face])
        np.minimum.at(turns, part[hidden], rank[face[hidden]] - 0.5)
    back, front = np.where(rank[a] < rank[b], (a, b), (b, a))
    moved = np.ones(len(turns), bool)
    while moved.any():
        late = np.flatnonzero(moved[front])
        late = late[turns[back[late]] >= turns[front[late]]]
        np.minimum.at(turns, back[late], turns[front[late]] - 2.0**-20)
        moved = np.bincount(back[late], minlength=len(turns)) > 0
    return np.split(turns, np.cumsum(counts)[:-1])


def _pairs_within(centres: FloatArray, reach: float) -> float:
    """Estimate the pairs of points within reach, from the counts in a grid of that width."""
    counts = np.unique(np.floor(centres / reach) @ (1, 1j), return_counts=True)[1]
    return float(np.pi / 2 * (counts.astype(float) ** 2).sum())


def _slabs(depths: FloatArray) -> FloatArray:
    """Round depths to a few levels. Neighbours then mostly share one, and merge."""
    thickness = np.ptp(depths) / _SLABS + _ROUND_OFF
    return depths.min() + np.floor((depths - depths.min()) / thickness) * thickness


def _burial(course: Course, i: Indices, j: Indices) -> FloatArray:
    """Return how far back to paint each piece i whose centreline is inside a thicker piece j, and else 0.

    Such a tube shows only where it sticks out, although its centreline crosses the other's again and again.
    """
    thinner = course.radii[i] < _THINNER * course.radii[j]
    i, j = i[thinner], j[thinner]
    offsets, axes = course.ends[i].mean(axis=1) - course.ends[j, 0], course.ends[j, 1] - course.ends[j, 0]
    along = np.clip(dot(offsets, axes) / dot(axes, axes), 0, 1)
    inside = norm(offsets - along[:, None] * axes) < course.radii[j]
    burial = np.zeros(len(course.radii))
    np.maximum.at(burial, i[inside], (_BURIAL * course.radii[j] + norm(axes))[inside])
    return burial


def _joined(courses: Sequence[Course]) -> Course:
    arrays = {
        field.name: np.concatenate([getattr(c, field.name) for c in courses]) for field in fields(Course)
    }
    arrays["strand"] = np.concatenate([c.strand * len(courses) + index for index, c in enumerate(courses)])
    return Course(**arrays)


def _clear_at_crossings(course: Course, depths: FloatArray, i: Indices, j: Indices) -> FloatArray:
    """Return depths that keep the upper strand of a close crossing wholly above the lower one.

    Tubes that pass through each other would otherwise interleave, and hide which centreline is on top.
    """
    u, v, w = (
        course.heads[i] - course.tails[i],
        course.heads[j] - course.tails[j],
        course.tails[j] - course.tails[i],
    )
    with np.errstate(all="ignore"):
        s, t = _wedge(w, v) / _wedge(u, v), _wedge(w, u) / _wedge(u, v)
        first, second = course.tails[i, 2] + s * u[:, 2], course.tails[j, 2] + t * v[:, 2]
        width = course.radii[i] + course.radii[j]
        close = np.abs(first - second) < 2 * width + np.abs(u[:, 2]) + np.abs(v[:, 2])
    cleared, nearest = depths.copy(), np.full(len(depths), np.inf)
    runs, steps = np.cumsum(changes(course.strand)) - 1, np.arange(2 * _NEARBY)
    starts, counts = np.flatnonzero(changes(runs)), np.bincount(runs)
    for k in np.flatnonzero(
        close & (np.abs(s - 0.5) < 0.5 + _ROUND_OFF) & (np.abs(t - 0.5) < 0.5 + _ROUND_OFF)
    ):
        over, under = (i[k], j[k]) if first[k] < second[k] - _ROUND_OFF else (j[k], i[k])
        level = (first[k] + second[k] - width[k]) / 2
        for piece, limit, side in ((over, np.minimum, -_CLEARANCE), (under, np.maximum, _CLEARANCE)):
            start, count = starts[runs[piece]], counts[runs[piece]]
            others = start + (piece - start + steps[:count] - min(count // 2, _NEARBY)) % count
            way = course.apart(piece, others)[:, 1]
            is_nearest = way < np.minimum(nearest[others], 3 * width[k])
            owned = others[is_nearest]
            cleared[owned], nearest[owned] = limit(depths[owned], level + side), way[is_nearest]
    return cleared


def _wedge(a: FloatArray, b: FloatArray) -> FloatArray:
    return a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
