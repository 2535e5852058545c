"""Which edges come near each other, at rest or in a motion.

Runs of edges are wrapped in capsules. The few longest runs are compared all with all, and pairs that cannot be proved
apart are split until they are single edges, so the cost follows the number of near pairs.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from elastica.arrays import FloatArray, dot, norm
from elastica.errors import InputError
from elastica.geometry.curve import Curve
from elastica.knots.strands import IntArray, Strands

Pairs = tuple[IntArray, IntArray]

# In units of the longest curve's length. Nearer strands meet, and a shorter edge is a repeated vertex.
TOUCHING = 1e-11
REPEATED = 1e-9
_BRANCHES = 4
_FEWEST_RUNS = 64
_MOST_HALVINGS = 7
_MOST_PAIRS = 3_000_000
# Edges count as parallel below this squared sine.
_PARALLEL = 1e-15
# That of a coordinate and of a squared distance, as shares of their size.
_ROUND_OFF = 4e-16
_SQUARE_ROUND_OFF = 1e-14


def nearest_points(
    offset: FloatArray, one: FloatArray, other: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Return the s and t in [0, 1] for which offset + s·one − t·other is shortest, and that vector."""
    a, b, c = dot(one, one) + 1e-300, dot(one, other), dot(other, other) + 1e-300
    d, e = dot(one, offset), dot(other, offset)
    s = _unit_interval((b * e - c * d) / np.maximum(a * c - b * b, _PARALLEL * a * c + 1e-300))
    t = _unit_interval((b * s + e) / c)
    s = _unit_interval((b * t - d) / a)
    return s, t, offset + s[:, None] * one - t[:, None] * other


def edge_gaps(
    strands: Strands, points: FloatArray, pairs: Pairs
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Return `nearest_points` for pairs of edges. The vector runs from the second edge to the first."""
    return nearest_points(*_relative(points, strands.edges(points), pairs))


def near_pairs(
    strands: Strands, poses: Sequence[FloatArray], reach: float, fewest_steps: float | FloatArray = 2
) -> Pairs:
    """Return edges i < j, among them all that come within `reach` in one pose or on the way between two.

    Edges of one polygon count only if they are `fewest_steps` apart along it: a number, or one for each edge.
    """
    fewest = np.broadcast_to(fewest_steps, strands.size)
    run = 1
    while strands.size >= _FEWEST_RUNS * _BRANCHES * run and run < max(strands.counts):
        run *= _BRANCHES
    chords, sags = _capsules(strands, poses, run)
    heads = np.flatnonzero(strands.place % run == 0)
    middles = [(pose + chord / 2)[heads] for pose, chord in zip(poses, chords, strict=True)]
    radii = np.max([norm(chord[heads]) for chord in chords], axis=0) / 2 + sags[heads]
    within = radii[:, None] + (radii + reach)
    if len(poses) > 1:
        within += all_distances(middles[-1] - middles[0], 1) / 2
    first, second = np.nonzero(all_distances((middles[0] + middles[-1]) / 2, -1) <= within)
    first, second = heads[first[first < second]], heads[second[first < second]]
    if run > 1:
        first, second = np.concatenate((first, heads)), np.concatenate((second, heads))
    while True:
        kept = strands.separation(first, second) + (run - 1) >= fewest[first]
        first, second = first[kept], second[kept]
        if run == 1:
            return first, second
        ends = [_relative(pose, chord, (first, second)) for pose, chord in zip(poses, chords, strict=True)]
        kept = ~_apart(ends[0], ends[-1], reach + sags[first] + sags[second])
        run //= _BRANCHES
        first, second = _parts(strands, first[kept], second[kept], run)
        if run > 1:
            chords, sags = _capsules(strands, poses, run)


def colliding_pairs(
    strands: Strands, start: FloatArray, end: FloatArray, among: Pairs | None = None
) -> Pairs:
    """Return the edges that may meet while every vertex moves straight from `start` to `end`.

    An empty answer proves an isotopy.
    """
    first, second = pairs = near_pairs(strands, (start, end), TOUCHING) if among is None else among
    doubtful = may_meet(*(np.array(_relative(pose, strands.edges(pose), pairs)) for pose in (start, end)))
    return first[doubtful], second[doubtful]


def may_meet(before: FloatArray, after: FloatArray) -> IntArray:
    """Return which pairs of segments, each given as to `nearest_points`, may meet on a straight way between two poses.

    Each other pair is proved apart: a plane that parts two segments at both ends of an interval of time parts
    them throughout, and an interval without such a plane is halved.
    """
    doubtful = np.arange(before.shape[1])
    for halving in range(_MOST_HALVINGS + 1):
        unproved = ~_apart(before, after, TOUCHING / 2)
        doubtful, before, after = doubtful[unproved], before[:, unproved], after[:, unproved]
        if not len(doubtful) or halving == _MOST_HALVINGS or len(doubtful) > _MOST_PAIRS // 8:
            break
        middle = (before + after) / 2
        before, after = np.concatenate((before, middle), axis=1), np.concatenate((middle, after), axis=1)
        doubtful = np.tile(doubtful, 2)
    return np.unique(doubtful)


def embedded(curves: Sequence[Curve]) -> tuple[Strands, FloatArray, FloatArray, float]:
    """Return closed curves as strands and points, then the centre and the unit of length of those points.

    The unit is the longest curve's length. Repeated vertices are left out, and curves that meet are refused.
    """
    vertices, unit = np.concatenate([curve.vertices for curve in curves]), max(c.length for c in curves)
    given, centre = Strands(tuple(curve.n for curve in curves)), vertices.mean(axis=0)
    kept = np.concatenate([curve.edge_lengths for curve in curves]) > REPEATED * unit
    strands, points = given.keeping(kept), (vertices[kept] - centre) / unit
    for number, part in enumerate(strands.split(points), 1):
        if len(part) < 3 or np.linalg.matrix_rank(part - part[0], TOUCHING) < 2:
            name = f"curve {number}" if len(curves) > 1 else "the curve"
            raise InputError(f"{name} meets itself: it has no width, so it is no knot")
    pairs = near_pairs(strands, (points,), TOUCHING)
    along, _, gaps = edge_gaps(strands, points, pairs)
    # Far from the origin, the vertices themselves are only known to a coarser precision.
    meeting = np.flatnonzero(norm(gaps) <= max(TOUCHING, _ROUND_OFF * np.abs(vertices).max() / unit))
    if len(meeting):
        i, j = (int(edges[meeting[0]]) for edges in pairs)
        point = centre + unit * (points[i] + along[meeting[0]] * strands.edges(points)[i])
        one, other = strands.owner[[i, j]] + 1
        who = f"curve {one} meets curve {other}" if one != other else f"curve {one} meets itself"
        raise InputError(
            f"{who if len(curves) > 1 else 'the curve meets itself'} at "
            f"({', '.join(f'{value:.4g}' for value in np.where(np.abs(point) < 1e-9 * unit, 0, point))}), "
            f"on edges {' and '.join(map(str, given.place[kept][[i, j]]))}, "
            "so neither strand is over the other; lift one of them"
        )
    return strands, points, centre, unit


def all_distances(points: FloatArray, side: int) -> FloatArray:
    """Return the distances of all points from all, with their round-off above (side 1) or below (side −1)."""
    points = points - points[0]
    squares = dot(points, points) * (1 + side * _SQUARE_ROUND_OFF)
    found = points @ (-2 * points.T)
    found += squares
    found += squares[:, None]
    return np.sqrt(np.maximum(found, 0, out=found), out=found)


def _unit_interval(values: FloatArray) -> FloatArray:
    return np.minimum(np.maximum(values, 0.0), 1.0)


def _relative(points: FloatArray, chords: FloatArray, pairs: Pairs) -> tuple[FloatArray, ...]:
    first, second = pairs
    return points.take(first, 0) - points.take(second, 0), chords.take(first, 0), chords.take(second, 0)


def _apart(
    before: Sequence[FloatArray] | FloatArray,
    after: Sequence[FloatArray] | FloatArray,
    reach: float | FloatArray,
) -> NDArray[np.bool_]:
    """Whether the direction of the gap halfway keeps two moving segments more than `reach` apart."""
    direction = nearest_points(*(a + b for a, b in zip(before, after, strict=True)))[2]
    widths = [
        dot(offset, direction) + np.minimum(dot(one, direction), 0) - np.maximum(dot(other, direction), 0)
        for offset, one, other in (before, after)
    ]
    return np.minimum(*widths) > reach * norm(direction)


def _capsules(strands: Strands, poses: Sequence[FloatArray], run: int) -> tuple[list[FloatArray], FloatArray]:
    """Return, at the first vertex of each run, its chord in each pose and its largest distance from that."""
    if run == 1:
        return [strands.edges(pose) for pose in poses], np.zeros(strands.size)
    within = strands.place % run
    steps = np.minimum(run, strands.period - strands.place + within)
    head, tail = strands.shifted(-within), strands.shifted(steps - within)
    chords = [pose[tail] - pose[head] for pose in poses]
    # One place on the chord serves both poses, so the distance from it is convex in time.
    along = _unit_interval(dot(poses[0] - poses[0][head], chords[0]) / (dot(chords[0], chords[0]) + 1e-300))
    sags = np.zeros(strands.size)
    for pose, chord in zip(poses, chords, strict=True):
        np.maximum.at(sags, head, norm(pose - pose[head] - along[:, None] * chord))
    return chords, sags


def _parts(strands: Strands, first: IntArray, second: IntArray, run: int) -> Pairs:
    """Return the pairs of shorter runs that make up pairs of runs."""
    if len(first) * _BRANCHES**2 > max(_MOST_PAIRS, 12 * strands.size):
        raise InputError("the curve is too tangled: millions of pairs of its edges lie next to each other")
    one, other = run * np.indices((_BRANCHES, _BRANCHES)).reshape(2, -1)
    left = strands.period - strands.place
    i, j = first[:, None] + one, second[:, None] + other
    kept = (one < left[first, None]) & (other < left[second, None]) & (i <= j)
    return i[kept], j[kept]
