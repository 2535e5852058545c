"""Cut the inside of a closed planar polygon into triangles, each with its winding number."""

import numpy as np
from numpy.typing import NDArray

from elastica.arrays import FloatArray
from elastica.errors import InputError

IntArray = NDArray[np.int64]

MAX_PIECES = 2_000_000


def filled(outline: FloatArray) -> tuple[FloatArray, IntArray]:
    """Return triangles, shape (k, 3, 2), that tile what a polygon of shape (m, 2) winds round, and how often.

    Vertical cuts through every vertex and crossing leave slabs in which the edges lie one above another.
    Going up a slab, the winding number changes by one at each edge. Triangles are counter-clockwise.
    """
    ends = np.roll(outline, -1, axis=0)
    signs = np.sign(ends[:, 0] - outline[:, 0]).astype(np.int64)
    left, right = (np.where(signs[:, None] > 0, a, b) for a, b in ((outline, ends), (ends, outline)))
    order = np.argsort(left[:, 0])
    order = order[signs[order] != 0]
    left, right, signs = left[order], right[order], signs[order]

    cuts = np.unique(np.concatenate((outline[:, 0], _crossings(left, right))))
    edge, slab = _ranges(np.searchsorted(cuts, left[:, 0]), np.searchsorted(cuts, right[:, 0]))
    heights = np.add(*(_height(left[edge], right[edge], cuts[slab + side]) for side in (0, 1)))
    upwards = np.lexsort((heights, slab))
    edge, slab = edge[upwards], slab[upwards]
    windings = np.cumsum(signs[edge])  # Back at zero above each slab, because the polygon is closed.
    inside = np.flatnonzero(windings)
    if not len(inside):
        return np.empty((0, 3, 2)), windings[inside]

    # Neighbouring trapezoids between the same two edges are one trapezoid.
    pieces = np.column_stack((edge[inside], edge[inside + 1], windings[inside], slab[inside]))
    pieces = pieces[np.lexsort(pieces.T[::-1])]
    breaks = (np.diff(pieces, axis=0) != (0, 0, 0, 1)).any(axis=1)
    below, above, windings, first = pieces[np.append(True, breaks)].T
    x0, x1 = cuts[first], cuts[pieces[np.append(breaks, True), 3] + 1]
    a, b, c, d = (
        np.column_stack((x, _height(left[side], right[side], x)))
        for x, side in ((x0, below), (x1, below), (x1, above), (x0, above))
    )
    triangles = np.concatenate((np.stack((a, b, c), axis=1), np.stack((a, c, d), axis=1)))
    proper = np.concatenate((c[:, 1] > b[:, 1], d[:, 1] > a[:, 1]))
    return triangles[proper], np.tile(windings, 2)[proper]


def _height(left: FloatArray, right: FloatArray, x: FloatArray) -> FloatArray:
    along = (x - left[:, 0]) / (right[:, 0] - left[:, 0])
    return (1 - along) * left[:, 1] + along * right[:, 1]


def _crossings(left: FloatArray, right: FloatArray) -> FloatArray:
    """Return the x at which two edges cross, for edges sorted by their left ends."""
    i, j = _ranges(np.arange(1, len(left) + 1), np.searchsorted(left[:, 0], right[:, 0]))
    x0, x1 = left[j, 0], np.minimum(right[i, 0], right[j, 0])
    gap0, gap1 = (_height(left[i], right[i], x) - _height(left[j], right[j], x) for x in (x0, x1))
    swap = np.sign(gap0) * np.sign(gap1) < 0
    return x0[swap] + (x1 - x0)[swap] * (gap0[swap] / (gap0 - gap1)[swap])


def _ranges(starts: IntArray, stops: IntArray) -> tuple[IntArray, IntArray]:
    """Return every pair (i, j) with starts[i] ≤ j < stops[i]."""
    counts = stops - starts
    if counts.sum() > MAX_PIECES:
        raise InputError(
            f"the outline overlaps itself so often that filling it passes the limit of {MAX_PIECES:,} pieces"
        )
    owners = np.repeat(np.arange(len(starts)), counts)
    return owners, np.arange(len(owners)) + (stops - np.cumsum(counts))[owners]
