"""The edge lengths as a constraint: their differential C, and the way back to given lengths."""

import numpy as np

from elastica.arrays import FloatArray, dot, norm
from elastica.geometry.curve import Curve
from elastica.numerics.banded import BlockTridiagonal

# Edges that differ by less than this fraction count as equal.
EQUAL_EDGES = 1e-9


def has_equal_edges(curve: Curve) -> bool:
    """Return whether all edges have one length, up to the error of a solver or of resampling."""
    return bool(np.ptp(curve.edge_lengths) <= EQUAL_EDGES * curve.edge_lengths.mean())


def edge_rates(curve: Curve, field: FloatArray) -> FloatArray:
    """Return (CX)[i] = t[i]·(X[i+1] − X[i]), the rate at which each edge grows, shape (n,)."""
    return dot(curve.edge_tangents, curve.monodromy.following(field) - field)


def fastest_edge_change(curve: Curve, field: FloatArray) -> float:
    """Return the largest |de/dt| / |e|: how fast the quickest edge turns or stretches."""
    return float((norm(curve.monodromy.following(field) - field) / curve.edge_lengths).max())


def with_edge_lengths(curve: Curve, lengths: FloatArray) -> Curve:
    """Return a nearby curve with the given edge lengths, by Newton steps of least norm."""
    g = curve.monodromy
    for _ in range(4):
        excess = curve.edge_lengths - lengths
        if np.abs(excess / lengths).max() < 1e-12:
            break
        tangents = curve.edge_tangents
        coupling = -dot(g.preceding(tangents), tangents)[:, None, None]
        # C Cᵀ, shifted a little because C loses rank on a straight line.
        gram = BlockTridiagonal(coupling, np.full_like(coupling, 2 + 1e-11), np.roll(coupling, -1, axis=0))
        pulls = gram.factor().solve(excess[:, None]) * tangents
        curve = Curve(curve.vertices + pulls - g.preceding(pulls), g)
    return curve
