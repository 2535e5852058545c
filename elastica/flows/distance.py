"""How far apart two shapes are, wherever on them the vertices sit."""

from __future__ import annotations

import numpy as np

from elastica.arrays import FloatArray, dot, norm
from elastica.geometry.curve import Curve, CurveLike, as_curve

_MOST_PERIODS = 12


def shape_distance(first: CurveLike, second: CurveLike) -> float:
    """Return the Hausdorff distance, measured from the vertices of each polygon to the edges of the other.

    Curves that are not closed count with their neighbouring periods.

    >>> import elastica as el
    >>> ring = el.sample("circle")
    >>> round(el.flows.shape_distance(ring, ring.moved(translation=(0, 0, 2))), 9)
    2.0
    """
    first = as_curve(first, "first")
    second = as_curve(second, "second")
    return max(_farthest(first.vertices, second), _farthest(second.vertices, first))


def _farthest(points: FloatArray, curve: Curve) -> float:
    from scipy.spatial import KDTree

    starts, ends = _nearby_edges(points, curve)
    edges = ends - starts
    # Only edges whose midpoints are near enough can beat the nearest midpoint.
    tree = KDTree(starts + edges / 2)
    candidates = tree.query_ball_point(points, tree.query(points)[0] + 0.51 * curve.edge_lengths.max())
    counts = np.array([len(found) for found in candidates])
    chosen = np.concatenate(candidates)
    gaps, edges = np.repeat(points, counts, axis=0) - starts[chosen], edges[chosen]
    fractions = np.clip(dot(gaps, edges) / np.maximum(dot(edges, edges), np.finfo(float).tiny), 0, 1)
    distances = norm(gaps - fractions[:, None] * edges)
    return float(np.minimum.reduceat(distances, np.cumsum(counts) - counts).max())


def _nearby_edges(points: FloatArray, curve: Curve) -> tuple[FloatArray, FloatArray]:
    g = curve.monodromy
    middle, reach = 0, 0 if curve.closed else _MOST_PERIODS
    heights = curve.polyline @ g.axis
    if _MOST_PERIODS * abs(g.shift) > np.ptp(heights):
        middle = round(((points @ g.axis).mean() - heights.mean()) / g.shift)
        reach = int(np.ptp(heights) / abs(g.shift)) + 1
    periods = np.array([g.apply(curve.polyline, k) for k in range(middle - reach, middle + reach + 1)])
    return periods[:, :-1].reshape(-1, 3), periods[:, 1:].reshape(-1, 3)
