"""The fields that need only a vertex and its two neighbours. All of them preserve every edge length."""

from collections.abc import Callable

import numpy as np

from elastica.arrays import FloatArray
from elastica.geometry.curve import Curve
from elastica.geometry.transport import turning_binormals


def moebius_field(curve: Curve, speed: float = 1.0) -> Callable[[FloatArray], FloatArray]:
    """Return speed × T[i], T[i] = (t[i−1] + t[i]) / (1 + t[i−1]·t[i]), as a function of the vertices.

    On equal edges h, the speed −6/h² solves ΩX = dΦ exactly: that is the mKdV field. Its time steps are
    of order h³, which is why this one field works on bare arrays.
    """
    g, closed = curve.monodromy, curve.closed
    ahead, behind = np.roll(np.arange(curve.n), -1), np.roll(np.arange(curve.n), 1)

    def field(vertices: FloatArray) -> FloatArray:
        tangents = vertices.take(ahead, axis=0)
        if not closed:
            tangents[-1] = g.rotation @ tangents[-1] + g.offset
        tangents -= vertices
        tangents /= np.sqrt(np.vecdot(tangents, tangents))[:, None]
        bisectors = tangents.take(behind, axis=0)
        if not closed:
            bisectors[0] = bisectors[0] @ g.rotation
        bisectors += tangents
        bisectors *= (2 * speed / np.vecdot(bisectors, bisectors))[:, None]
        return bisectors

    return field


def binormal_field(curve: Curve) -> FloatArray:
    """Return the curvature binormal k[i] over the mean length of the two edges at the vertex."""
    binormals = turning_binormals(curve.monodromy.preceding(curve.edge_tangents), curve.edge_tangents)
    return 2 * binormals / (curve.edge_lengths + np.roll(curve.edge_lengths, 1))[:, None]
