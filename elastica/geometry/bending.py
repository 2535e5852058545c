"""The bending energy of discrete elastic rods, and the holonomy that a closed rod keeps."""

import math
import warnings
from typing import Any

import numpy as np

from elastica.arrays import FloatArray, cross, dot
from elastica.errors import ElasticaWarning
from elastica.geometry.arc import HasArc
from elastica.geometry.curve import CurveLike, as_curve
from elastica.geometry.mistakes import seam_corner
from elastica.geometry.monodromy import Monodromy
from elastica.geometry.transport import turning_binormals
from elastica.numerics.banded import Array

_POLES = np.array([[2, 3, 6], [3, -6, 2], [6, 2, -3], [-2, -3, -6], [-3, 6, -2], [-6, -2, 3]]) / 7


def bending_energy(curve: CurveLike | HasArc) -> float:
    """Return B = Σ |k[i]|² / (|e[i−1]| + |e[i]|) over a period, which tends to ½ ∫ κ² ds.

    |k[i]| is 2 tan(φ/2) for the turning angle φ. Antiparallel edges are refused. Of an arc it is
    `Arc.bending_energy`, and of a rod `Rod.bending_energy`, which has its stiffness and its clamps in it.

    >>> import elastica as el
    >>> circle = el.solve(area=3.14159, volume=0, n=256)
    >>> round(el.bending_energy(circle), 3)  # π for the unit circle
    3.142
    """
    if isinstance(curve, HasArc):
        return (curve if hasattr(curve, "bending_energy") else curve.arc).bending_energy
    curve = as_curve(curve)
    if doubt := seam_corner(curve):
        warnings.warn(doubt, ElasticaWarning, stacklevel=2)
    g, tangents = curve.monodromy, curve.edge_tangents
    binormals = turning_binormals(g.preceding(tangents), tangents)
    spans = curve.edge_lengths + np.roll(curve.edge_lengths, 1)
    return float((dot(binormals, binormals) / spans).sum())


def edge_derivatives(edges: Array, monodromy: Monodromy) -> tuple[Any, Array, Array, Array]:
    """Return B, and the derivatives of B, of Φ and of |e[i]| by each edge vector, shape (n, 3).

    Nothing here conjugates or compares, so that a complex step gives second derivatives to round-off.
    """
    lengths = np.sqrt(_bilinear(edges, edges))
    tangents = edges / lengths
    before, after = monodromy.preceding(tangents), monodromy.following(tangents)
    bisectors = before + tangents
    closeness = _bilinear(bisectors, bisectors) / 2  # 1 + t·t′
    binormals = 2 * cross(before, bisectors) / closeness
    spans = lengths + np.concatenate((lengths[-1:], lengths[:-1]))
    energies = _bilinear(binormals, binormals) / spans

    stiffness, thinning = 8 / (closeness**2 * spans), energies / spans
    pulls = stiffness * (tangents - before) + _next(stiffness) * (tangents - after)
    bending = (pulls - _bilinear(pulls, tangents) * tangents) / lengths
    bending -= (thinning + _next(thinning)) * tangents
    return energies.sum(), bending, (binormals + monodromy.following(binormals)) / (2 * lengths), tangents


def lifted_holonomy(tangents: FloatArray) -> float:
    """Return a closed curve's holonomy, counted on from the circle's 0, modulo 4π: in [−2π, 2π].

    It is 2π less the area that the tangents enclose on the unit sphere.

    >>> import elastica as el
    >>> from elastica.geometry.bending import lifted_holonomy
    >>> ring = el.solve(area=3.14159, volume=3.14159, n=32).curve
    >>> round(lifted_holonomy(ring.edge_tangents), 3), round(ring.holonomy, 3)
    (-3.574, 2.709)
    """
    before = np.concatenate((tangents[-1:], tangents[:-1]))
    # Any pole gives the same area, but one opposite a tangent loses digits.
    pole = _POLES[(tangents @ _POLES.T).min(axis=0).argmax()]
    cosines = 1 + (before + tangents) @ pole + dot(before, tangents)
    area = 2 * np.arctan2(cross(before, tangents) @ pole, cosines).sum()
    return math.remainder(math.tau - area, 2 * math.tau)


def _bilinear(a: Array, b: Array) -> Array:
    return np.einsum("ij,ij->i", a, b)[:, None]


def _next(values: Array) -> Array:
    return np.concatenate((values[1:], values[:1]))
