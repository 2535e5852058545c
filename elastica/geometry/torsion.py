"""Torsion, and Hasimoto's complex curvature, which the vortex flow moves by the nonlinear Schrödinger equation."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from elastica.arrays import FloatArray, cross, dot
from elastica.geometry.arc import Arc, HasArc
from elastica.geometry.curve import CurveLike, as_curve
from elastica.geometry.transport import transported_normals, turning_binormals

# Below this share of the greatest curvature, a vertex has no phase.
_STRAIGHT = 1e-9


def torsion(curve: CurveLike | HasArc) -> FloatArray:
    """Return the pointwise torsion on each edge, shape (n,); positive on a right-handed helix.

    It is the angle in [−π/2, π/2] between the osculating planes at the edge's two ends, over its length. So it
    is zero on a flat curve, inflections included. Of an arc or a rod, it is `Arc.edge_torsions`.

    >>> import elastica as el
    >>> round(float(el.torsion(el.sample("helix", 128)).mean()), 3)  # 0.5 / (1 + 0.5²)
    0.4
    """
    if isinstance(curve, HasArc):
        return curve.arc.edge_torsions
    curve = as_curve(curve)
    g, points = curve.monodromy, curve.polyline
    return Arc(np.vstack((g.apply(points[-2], -1), points, g.apply(points[1])))).edge_torsions


def hasimoto(curve: CurveLike) -> NDArray[np.complex128]:
    """Return ψ = κ exp(i ∫ τ ds) at the vertices, shape (n,): the curvature normal in a parallel frame.

    |ψ| is `vertex_curvatures`, and ψ is positive at the first bent vertex. A period later ψ has turned by
    the holonomy. Under the vortex flow i ψ̇ + ψ″ + ½ |ψ|² ψ = c(t) ψ in the limit, for a real c.

    >>> import elastica as el
    >>> psi = el.hasimoto(el.sample("hasimoto-soliton", 400))
    >>> round(float(abs(psi).max()), 2)
    2.0
    """
    curve = as_curve(curve)
    tangents, curvatures = curve.edge_tangents, curve.vertex_curvatures
    binormals = turning_binormals(curve.monodromy.preceding(tangents), tangents)
    # Transport across a vertex turns about its binormal, so the edges on both sides give it the same angle.
    normals = transported_normals(tangents)
    phases = np.arctan2(-dot(binormals, normals), dot(binormals, cross(tangents, normals)))
    first = (curvatures > _STRAIGHT * curvatures.max()).argmax()
    return curvatures * np.exp(1j * (phases - phases[first]))
