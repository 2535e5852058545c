"""Fewer vertices for the same knot: a corner is cut off if nothing passes through its triangle."""

import numpy as np
from numpy.typing import NDArray

from elastica.arrays import FloatArray, cross, dot, norm
from elastica.knots.proximity import Pairs, edge_gaps, near_pairs
from elastica.knots.strands import IntArray, Strands

# A polygon of fewer edges is no knot, and one of so many keeps three when every other corner goes.
_FEWEST_VERTICES = 6
# In edges: far above round-off, and less than strands usually keep apart.
_SHAKE = 1e-3
# A volume below this share of the product of its sides has no sure sign.
_ROUND_OFF = 1e-14
# Cutting ends after a few rounds that each take less than this share of the vertices.
_SLOW, _SLOW_ROUNDS = 0.03, 3
# Past so many pairs of boxes a round takes seconds, and the curve is left as it is.
_MOST_PAIRS = 2_000_000


def shaken(strands: Strands, points: FloatArray) -> FloatArray:
    """Return the points moved off common lines and planes, by too little for strands to meet."""
    reach = _SHAKE * float(np.median(norm(strands.edges(points))))
    gaps = edge_gaps(strands, points, near_pairs(strands, (points,), reach))[2]
    return points + norm(gaps).min(initial=reach) / 4 * np.random.default_rng(0).uniform(-1, 1, points.shape)


def simplified(
    strands: Strands, points: FloatArray, pinned: NDArray[np.bool_] | None = None
) -> tuple[Strands, FloatArray]:
    """Return polygons with fewer vertices, into which these can be moved without meeting. `pinned` ones stay."""
    rng, slow_rounds = np.random.default_rng(0), 0
    free = np.ones(strands.size, bool) if pinned is None else ~pinned
    while slow_rounds < _SLOW_ROUNDS and max(strands.counts) >= _FEWEST_VERTICES:
        lots = rng.random(strands.size)
        chosen = (lots > lots[strands.preceding]) & (lots > lots[strands.following])
        chosen &= free & (strands.period >= _FEWEST_VERTICES)
        cut = _open_corners(strands, points, chosen)
        if cut is None:
            break
        slow_rounds += cut.mean() < _SLOW
        strands, points, free = strands.keeping(~cut), points[~cut], free[~cut]
    return strands, points


def _open_corners(
    strands: Strands, points: FloatArray, chosen: NDArray[np.bool_]
) -> NDArray[np.bool_] | None:
    """Return the chosen corners that no edge passes through, nor the chord of another chosen one."""
    before, after = strands.preceding, strands.following
    # A vertex's box holds its edge, and its triangle if it is chosen.
    held = np.array((points, points[after], np.where(chosen[:, None], points[before], points)))
    pairs = overlapping_boxes(held.min(axis=0), held.max(axis=0))
    if pairs is None:
        return None
    corner, other = np.concatenate(pairs), np.concatenate(pairs[::-1])
    kept = chosen[corner] & (corner != other)
    corner, other = corner[kept], other[kept]
    chords = chosen[other]
    tails, heads = np.concatenate((other, before[other[chords]])), after[np.append(other, other[chords])]
    corner = np.append(corner, corner[chords])
    triangles = np.array((before[corner], corner, after[corner]))
    # In general position, a segment that shares a vertex with a triangle meets it nowhere else.
    apart = ((triangles != tails) & (triangles != heads)).all(axis=0)
    pierced = _may_pierce(points[triangles[:, apart]], points[tails[apart]], points[heads[apart]])
    return chosen & (np.bincount(corner[apart][pierced], minlength=strands.size) == 0)


def _may_pierce(triangles: FloatArray, tails: FloatArray, heads: FloatArray) -> NDArray[np.bool_]:
    """Whether neither the triangle's plane nor one of its sides is sure to part it from the segment."""
    a, b, c = triangles
    may = _turn(b - a, c - a, tails - a) * _turn(b - a, c - a, heads - a) <= 0
    corners = triangles[:, may] - tails[may]
    turns = _turn(corners, corners[[1, 2, 0]], (heads - tails)[may])
    may[may] = turns.max(axis=0) * turns.min(axis=0) >= 0
    return may


def _turn(u: FloatArray, v: FloatArray, w: FloatArray) -> FloatArray:
    """The sign of the volume that three vectors span, or 0 where round-off could have given it."""
    volume = dot(cross(u, v), w)
    return np.sign(volume) * (volume**2 > _ROUND_OFF**2 * dot(u, u) * dot(v, v) * dot(w, w))


def overlapping_boxes(lows: FloatArray, highs: FloatArray) -> Pairs | None:
    """Return the boxes i ≤ j that overlap, or None if they are too many. Neighbours in the list share larger boxes."""
    levels = [np.concatenate((lows.T, -highs.T))]
    while (count := levels[-1].shape[1]) > 1:
        levels.append(np.minimum.reduceat(levels[-1], np.arange(0, count, 2), axis=1))
    first: IntArray = np.zeros(1, np.intp)
    second = first
    for boxes in levels[-2::-1]:
        if len(first) > max(_MOST_PAIRS, 4 * len(lows)):
            return None
        first, second = (
            (2 * a[:, None] + b).ravel() for a, b in ((first, (0, 0, 1, 1)), (second, (0, 1, 0, 1)))
        )
        kept = (first <= second) & (second < boxes.shape[1])
        for low, negated_high in zip(boxes[:3], boxes[3:], strict=True):
            first, second = first[kept], second[kept]
            kept = (low[first] <= -negated_high[second]) & (low[second] <= -negated_high[first])
        first, second = first[kept], second[kept]
    return first, second
