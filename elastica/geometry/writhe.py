"""The writhe of a closed polygon."""

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray, cross, dot, norm
from elastica.errors import InputError
from elastica.geometry.curve import CurveLike, as_curve
from elastica.limits import MAX_DENSE_VERTICES

_ROWS_AT_ONCE = 32
# Two edges whose lines pass closer than this, in units of the curve's length, lie in one plane.
_COPLANAR = 1e-12
# That of a coordinate, as a share of its size.
_ROUND_OFF = 1e-14


def writhe(curve: CurveLike) -> float:
    """Return Gauss's integral of a closed curve with itself: its mean signed crossing number over all views.

    It is exact for the polygon, and takes O(n²) time. Where the curve passes through itself the writhe jumps
    by 2; at the crossing it lies in between, and every planar curve has writhe 0.

    >>> import elastica as el
    >>> round(el.writhe(el.sample("trefoil")), 1)
    -3.5
    """
    curve = as_curve(curve)
    if not curve.closed:
        raise InputError(f"writhe needs a closed curve, but this one repeats by a {curve.monodromy.kind}")
    checks.integer("the number of vertices for writhe", curve.n, 3, MAX_DENSE_VERTICES)
    if curve.length == 0:
        return 0.0
    points = (curve.polyline - curve.vertices[0]) / curve.length
    # Far from the origin, the vertices themselves are only known to a coarser precision.
    tolerance = max(_COPLANAR, _ROUND_OFF * np.abs(curve.vertices).max() / curve.length)
    angles = (
        np.triu(_solid_angles(points[first : first + _ROWS_AT_ONCE + 1], points[first:], tolerance), 2).sum()
        for first in range(0, curve.n, _ROWS_AT_ONCE)
    )
    return float(sum(angles) / (2 * np.pi))


def _solid_angles(one: FloatArray, other: FloatArray, tolerance: float) -> FloatArray:
    """Return the signed solid angle of the views in which edge i of one chain crosses edge j of another.

    The chords between two edges fill a parallelogram, and Van Oosterom and Strackee's formula gives the
    solid angle of each of its halves.
    """
    chords = one[:, None] - other
    lengths = norm(chords)
    edges, other_edges = np.diff(one, axis=0)[:, None], np.diff(other, axis=0)
    a, c, length_a, length_c = chords[:-1, :-1], chords[1:, 1:], lengths[:-1, :-1], lengths[1:, 1:]
    volumes, diagonal = dot(a, cross(edges, other_edges)), dot(a, c)
    halves = (
        np.arctan2(
            volumes, (length_a * length_c + diagonal) * r + dot(a, b) * length_c + dot(b, c) * length_a
        )
        for b, r in ((chords[1:, :-1], lengths[1:, :-1]), (chords[:-1, 1:], lengths[:-1, 1:]))
    )
    return np.where(np.abs(volumes) > tolerance * norm(edges) * norm(other_edges), 2 * sum(halves), 0.0)
