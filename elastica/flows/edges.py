"""The edge lengths as a constraint: their differential C, and the way back to given lengths."""

import numpy as np

from elastica.arrays import FloatArray, dot, norm
from elastica.geometry.curve import Curve, CurveLike, as_curve
from elastica.geometry.derivatives import length_gradient, length_hessian, mass_matrix
from elastica.numerics.banded import BlockTridiagonal, factor_blocks

# Edges that differ by less than this fraction count as equal.
EQUAL_EDGES = 1e-9
# A length that is off by less than this fraction is right, as far as round-off can tell.
_EDGE_ROUND_OFF, _LENGTH_ROUND_OFF = 1e-12, 1e-15
# Newton's method starts from the drift of one time step, and doubles its digits each time.
_MOST_ITERATIONS = 4
# C Cᵀ is shifted a little, because C loses rank on a straight line.
_RANK_SHIFT = 1e-11


def has_equal_edges(curve: CurveLike) -> bool:
    """Return whether all edges have one length, up to the error of a solver or of resampling.

    >>> import elastica as el
    >>> from elastica.flows.edges import has_equal_edges
    >>> has_equal_edges(el.sample("circle")), has_equal_edges(el.Curve([[0, 0, 0], [2, 0, 0], [0, 1, 0]]))
    (True, False)
    """
    curve = as_curve(curve)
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
    for _ in range(_MOST_ITERATIONS):
        excess = curve.edge_lengths - lengths
        if np.abs(excess / lengths).max() < _EDGE_ROUND_OFF:
            break
        tangents = curve.edge_tangents
        coupling = -dot(g.preceding(tangents), tangents)[:, None, None]
        gram = BlockTridiagonal(
            coupling, np.full_like(coupling, 2 + _RANK_SHIFT), np.roll(coupling, -1, axis=0)
        )
        pulls = gram.factor().solve(excess[:, None]) * tangents
        curve = Curve(curve.vertices + pulls - g.preceding(pulls), g)
    return curve


def with_length(curve: Curve, length: float, smoothing: float) -> Curve:
    """Return a nearby curve of a length that it almost has, by one Newton step along dL.

    That direction is smoothed over the given distance, or it would raise the finest ripples most.
    """
    excess = curve.length - length
    if abs(excess) <= _LENGTH_ROUND_OFF * length:
        return curve
    mass, stiffness = (
        np.array((m.lower, m.diagonal, m.upper)) for m in (mass_matrix(curve), length_hessian(curve))
    )
    gradient = length_gradient(curve)
    direction = factor_blocks(mass + smoothing**2 * stiffness).solve(gradient)
    slope = np.vdot(gradient, direction)
    # A line that is all but straight has no length to give.
    if abs(excess) >= slope * smoothing**2:
        return curve
    return Curve(curve.vertices - excess / slope * direction, curve.monodromy)
