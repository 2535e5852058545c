"""Give wires equal edges without changing their knot.

Every change is a straight motion of the vertices that `colliding_pairs` has cleared. Where strands are too near
for that, the polygon keeps more vertices, and its strands are pushed apart to make room.
"""

from itertools import count

import numpy as np

from elastica.arrays import FloatArray, distances_along, interpolated, norm
from elastica.errors import InputError
from elastica.knots.proximity import colliding_pairs, edge_gaps, near_pairs
from elastica.knots.strands import Strands
from elastica.rods import frames
from elastica.rods.model import Mechanics, RodState

_MOST_ROUNDS = 60
_PUSHES_A_ROUND = 3
# The gap between strands, in edges, that lets corners be cut.
_ROOM = 0.6
_MOST_KEPT = 5000
# A new vertex this near an old one, in edges, is that one.
_SNAP = 0.02


def evened(strands: Strands, points: FloatArray, goal: Strands, lengths: FloatArray) -> FloatArray:
    """Return the same link with the goal's counts of vertices, and these lengths of edges."""
    for _ in range(_MOST_ROUNDS):
        strands, points = _thinned(strands, points, goal)
        points, arrived = _stretched(strands, points, goal, lengths)
        if arrived:
            return points
        for _ in range(_PUSHES_A_ROUND):
            points = _loosened(strands, points, _ROOM * lengths.min())
    raise InputError(f"no polygon of {min(goal.counts)} equal edges was found with this knot; raise n")


def _loosened(strands: Strands, points: FloatArray, room: float) -> FloatArray:
    """Widen the gaps of less than `room`, each in proportion to itself, so that a tight tangle swells as a whole."""
    from scipy import sparse
    from scipy.sparse.linalg import splu

    first, second = pairs = near_pairs(strands, (points,), room)
    s, t, gaps = edge_gaps(strands, points, pairs)
    distances = norm(gaps)
    near = distances < room
    vertices = np.column_stack((first, strands.following[first], second, strands.following[second]))[near]
    weights = (np.column_stack((1 - s, s, t - 1, -t)) / np.maximum(distances, 1e-6 * room)[:, None])[near]
    rows = sparse.csr_array(
        (weights.ravel(), vertices.ravel(), 4 * np.arange(near.sum() + 1)), (near.sum(), len(points))
    )
    wanted = (gaps * (1 / distances - 1 / room)[:, None])[near]
    step = splu(sparse.csc_array(rows.T @ rows + sparse.eye_array(len(points)) / room**2)).solve(
        rows.T @ wanted
    )
    # Edges that would collide move less, and in the end not at all.
    for attempt in count():
        edges = np.concatenate(colliding_pairs(strands, points, points + step))
        ends = np.concatenate((edges, strands.following[edges]))
        if not step[ends].any():
            break
        step[ends] *= 0.4 if attempt < 4 else 0
    return points + step


def _stretched(
    strands: Strands, points: FloatArray, goal: Strands, edges: FloatArray
) -> tuple[FloatArray, bool]:
    """Move the lengths towards the goal's as far as is safe, and say whether the goal is reached."""
    lengths, own = goal.sums(edges), norm(strands.edges(points))
    points, own = (values * (lengths.sum() / own.sum()) for values in (points, own))
    fits = strands == goal
    wanted = edges if fits else own * (lengths / strands.sums(own))[strands.owner]
    for part in (1, 1 / 4, 1 / 16):
        moved = _with_lengths(strands, own + part * (wanted - own), points)
        if moved is not None and not len(colliding_pairs(strands, points, moved)[0]):
            return moved, fits and part == 1
    return points, False


def _with_lengths(strands: Strands, lengths: FloatArray, points: FloatArray) -> FloatArray | None:
    """Return nearby closed polygons whose edges have these lengths, or None if there are none."""
    nothing = np.zeros_like(points)
    state = RodState(points, frames.parallel(frames.unit(strands.edges(points))), nothing, nothing[:, 0])
    found = Mechanics(strands, True, lengths, nothing, nothing, nothing > 0, 0.0).closure.closed(state, 12)
    return None if found is None else found.points


def refined(strands: Strands, points: FloatArray, goal: Strands, lengths: FloatArray) -> FloatArray:
    """Return relaxed wires with more edges, on a spline through their vertices if that keeps the knot."""
    from scipy.interpolate import CubicSpline

    fine = Strands(tuple(8 * count for count in strands.counts))
    straight, smooth = [], []
    for part in strands.split(points):
        knots, loop, places = (
            np.arange(len(part) + 1),
            np.vstack((part, part[0])),
            np.arange(8 * len(part)) / 8,
        )
        straight.append(interpolated(places, knots, loop))
        smooth.append(CubicSpline(knots, loop, bc_type="periodic")(places))
    start, end = np.concatenate(straight), np.concatenate(smooth)
    return evened(fine, start if len(colliding_pairs(fine, start, end)[0]) else end, goal, lengths)


def _thinned(strands: Strands, points: FloatArray, goal: Strands) -> tuple[Strands, FloatArray]:
    """Return the goal's counts of vertices at even arcs, and as many of the old ones as the knot needs."""
    parts = [_marked(part, n) for part, n in zip(strands.split(points), goal.counts, strict=True)]
    strands = Strands(tuple(len(part[0]) for part in parts))
    points, arcs, kept = (np.concatenate(column) for column in zip(*parts, strict=True))
    lengths = strands.sums(norm(strands.edges(points)))[strands.owner]
    while not kept.all() and kept.sum() <= _MOST_KEPT:
        # Slide each vertex that is to go onto the chord between the two that stay around it.
        heads, chord = np.flatnonzero(kept), np.cumsum(kept) - 1
        tails = heads[strands.keeping(kept).following]
        head, tail = heads[chord], tails[chord]
        along = (arcs - arcs[head]) / ((arcs[tail] - arcs[head]) % lengths)
        flattened = points[head] + along[:, None] * (points[tail] - points[head])
        blocked = np.isin(chord, chord[np.concatenate(colliding_pairs(strands, points, flattened))]) & ~kept
        if not blocked.any():
            break
        # Each blocked chord is split at its most distant vertex.
        order = np.flatnonzero(blocked)[np.argsort(-norm(points - flattened)[blocked], kind="stable")]
        kept[order[np.unique(chord[order], return_index=True)[1]]] = True
    if kept.sum() > _MOST_KEPT:
        raise InputError(
            f"the curve is too tangled: it needs more than {_MOST_KEPT:,} vertices to keep its knot"
        )
    return strands.keeping(kept), points[kept]


def _marked(points: FloatArray, n: int) -> tuple[FloatArray, FloatArray, np.ndarray]:
    """Return the same polygon with n more vertices at even arcs, its arc lengths, and a mask of those n."""
    loop = np.vstack((points, points[0]))
    knots = distances_along(loop)
    marks = np.arange(n) * (knots[-1] / n)
    nearest = knots[np.rint(np.interp(marks, knots, np.arange(len(knots)))).astype(int)]
    marks = np.where(np.abs(nearest - marks) < _SNAP * knots[-1] / n, nearest, marks)
    arcs = np.union1d(knots[:-1], marks)
    return interpolated(arcs, knots, loop), arcs, np.isin(arcs, marks)
