"""The Marsden–Weinstein form, the mass matrix, and the derivatives of L, A, V and Φ.

Gradients have shape (n, 3), and pair with vector fields that wrap with R.
"""

from __future__ import annotations

import numpy as np

from elastica.arrays import FloatArray, cross, cross_matrix
from elastica.geometry.curve import Curve, CurveLike, as_curve
from elastica.geometry.monodromy import Monodromy
from elastica.geometry.transport import turning_binormals
from elastica.numerics.banded import BlockTridiagonal

_IDENTITY = np.eye(3)


def symplectic_form(curve: CurveLike) -> BlockTridiagonal:
    """Return Ω, with Y·ΩX = Σ ∫ det(X, Y, e) over the edges for piecewise linear fields X and Y.

    >>> import numpy as np
    >>> import elastica as el
    >>> from elastica.geometry.derivatives import symplectic_form
    >>> form = symplectic_form(el.sample("trefoil")).to_dense()
    >>> np.allclose(form, -form.T)
    True
    """
    curve = as_curve(curve)
    edges = _edges_with_previous(curve)
    return _integrated(cross_matrix(edges), curve.monodromy)


def mass_matrix(curve: CurveLike) -> BlockTridiagonal:
    """Return M, with Y·MX = ∫ X·Y ds for piecewise linear fields X and Y.

    >>> import numpy as np
    >>> import elastica as el
    >>> from elastica.geometry.derivatives import mass_matrix
    >>> knot = el.sample("trefoil")
    >>> np.allclose(mass_matrix(knot).to_dense().sum(), 3 * knot.length)
    True
    """
    curve = as_curve(curve)
    lengths = np.concatenate((curve.edge_lengths[-1:], curve.edge_lengths))
    return _integrated(lengths[:, None, None] * _IDENTITY, curve.monodromy)


def rigid_field(curve: CurveLike, rotation: FloatArray, translation: FloatArray) -> FloatArray:
    """Return ω × x + v at the vertices, with x measured from the monodromy's axis point."""
    curve = as_curve(curve)
    return cross(rotation, curve.vertices - curve.monodromy.point) + translation


def length_gradient(curve: CurveLike) -> FloatArray:
    """Return dL[i] = t[i−1] − t[i].

    >>> import numpy as np
    >>> import elastica as el
    >>> from elastica.geometry.derivatives import length_gradient
    >>> knot = el.sample("trefoil")
    >>> np.allclose(np.sum(length_gradient(knot) * knot.vertices), knot.length)  # L has degree 1.
    True
    """
    curve = as_curve(curve)
    return curve.monodromy.preceding(curve.edge_tangents) - curve.edge_tangents


def length_hessian(curve: CurveLike) -> BlockTridiagonal:
    """Return the Hessian of L.

    Like the other matrices here, it is block tridiagonal. It has `@` for fields of shape (n, 3), `to_sparse()` and
    `to_dense()`.

    >>> import numpy as np
    >>> import elastica as el
    >>> from elastica.geometry.derivatives import length_hessian
    >>> knot = el.sample("trefoil")
    >>> np.allclose(length_hessian(knot) @ knot.vertices, 0)  # Scaling turns no edge.
    True
    """
    curve = as_curve(curve)
    tangents = np.concatenate((curve.monodromy.preceding(curve.edge_tangents)[:1], curve.edge_tangents))
    lengths = np.concatenate((curve.edge_lengths[-1:], curve.edge_lengths))
    stiffness = (_IDENTITY - tangents[:, :, None] * tangents[:, None, :]) / lengths[:, None, None]
    return wrapped(-stiffness[:-1], stiffness[:-1] + stiffness[1:], -stiffness[1:], curve.monodromy)


def holonomy_gradient(curve: CurveLike) -> FloatArray:
    """Return dΦ[i] = w[i−1] − w[i], with w[i] = (k[i] + k[i+1]) / 2|e[i]|.

    >>> import numpy as np
    >>> import elastica as el
    >>> from elastica.geometry.derivatives import holonomy_gradient
    >>> knot = el.sample("trefoil")
    >>> np.allclose(np.sum(holonomy_gradient(knot) * knot.vertices), 0)  # Scaling keeps Φ.
    True
    """
    curve = as_curve(curve)
    g, tangents = curve.monodromy, curve.edge_tangents
    binormals = turning_binormals(g.preceding(tangents), tangents)
    per_edge = (binormals + g.following(binormals)) / (2 * curve.edge_lengths[:, None])
    return g.preceding(per_edge) - per_edge


def momentum_gradients(curve: CurveLike) -> FloatArray:
    """Return the gradient of each defined component of (V, A), shape (n, 3, k).

    Column j belongs to `monodromy.generators[j]`, and equals Ω applied to that rigid field.

    >>> import elastica as el
    >>> from elastica.geometry.derivatives import momentum_gradients
    >>> momentum_gradients(el.sample("trefoil", n=48)).shape
    (48, 3, 6)
    """
    curve = as_curve(curve)
    return chain_momentum_gradients(padded(curve), curve.monodromy.generators)


def momentum_hessian(curve: CurveLike, rotation: FloatArray, translation: FloatArray) -> BlockTridiagonal:
    """Return the Hessian of ω·V + v·A, for a rigid field that commutes with the monodromy.

    >>> import numpy as np
    >>> import elastica as el
    >>> from elastica.geometry.derivatives import momentum_hessian
    >>> knot, z = el.sample("trefoil"), np.array([0.0, 0, 1])
    >>> hessian = momentum_hessian(knot, rotation=0 * z, translation=z)
    >>> np.allclose(np.sum(knot.vertices * (hessian @ knot.vertices)), 2 * knot.area[2])  # A has degree 2.
    True
    """
    curve = as_curve(curve)
    return wrapped(*chain_momentum_hessian(padded(curve), rotation, translation), curve.monodromy)


def padded(curve: Curve) -> FloatArray:
    """Return x[−1] … x[n], measured from the monodromy's axis point."""
    g = curve.monodromy
    return np.concatenate((g.apply(curve.vertices[-1:], -1), curve.polyline)) - g.point


def chain_momentum_gradients(points: FloatArray, generators: FloatArray) -> FloatArray:
    """Return the gradients of ω·V + v·A at the inner points of a chain, one for each row (ω, v)."""
    fields = generators[:, 3:].T - cross_matrix(points) @ generators[:, :3].T
    edges = cross_matrix(points[1:] - points[:-1]) / 6
    doubled = 2 * fields[1:-1]
    return edges[:-1] @ (fields[:-2] + doubled) + edges[1:] @ (doubled + fields[2:])


def chain_momentum_hessian(
    points: FloatArray, rotation: FloatArray, translation: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Return the lower, diagonal and upper blocks of the Hessian of ω·V + v·A at a chain's inner points."""
    spin = cross_matrix(rotation)
    field = cross_matrix(points @ spin.T + translation) / 6
    swept = cross_matrix(points[1:] - points[:-1]) @ (spin / 6)
    forward = swept - 2 * field[:-1] - field[1:]
    diagonal = 2 * (swept[:-1] + swept[1:]) + field[2:] - field[:-2]
    return forward[:-1].transpose(0, 2, 1), diagonal, forward[1:]


def wrapped(lower: FloatArray, diagonal: FloatArray, upper: FloatArray, g: Monodromy) -> BlockTridiagonal:
    """Close blocks over the period, where X[−1] = Rᵀ X[n−1] and X[n] = R X[0].

    R acts on the first three unknowns of each block; any others are scalars.
    """
    if g.angle:
        lower, upper = lower.copy(), upper.copy()
        lower[0, :, :3] = lower[0, :, :3] @ g.rotation.T
        upper[-1, :, :3] = upper[-1, :, :3] @ g.rotation
    return BlockTridiagonal(lower, diagonal, upper)


def _edges_with_previous(curve: Curve) -> FloatArray:
    return np.concatenate((curve.edge_vectors[-1:] @ curve.monodromy.rotation, curve.edge_vectors))


def _integrated(per_edge: FloatArray, monodromy: Monodromy) -> BlockTridiagonal:
    """Integrate a matrix that is constant on each of the edges −1 … n−1 against linear hat functions."""
    return wrapped(per_edge[:-1] / 6, (per_edge[:-1] + per_edge[1:]) / 3, per_edge[1:] / 6, monodromy)
