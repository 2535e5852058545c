"""The second variation at a critical curve, on the constraints' tangent space and without its null directions."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray, cross, dot, frozen, norm
from elastica.geometry.curve import Curve, CurveLike, as_curve
from elastica.geometry.derivatives import (
    holonomy_gradient,
    length_gradient,
    momentum_gradients,
    momentum_hessian,
    symplectic_form,
    wrapped,
)
from elastica.limits import MAX_DENSE_VERTICES
from elastica.solvers.problem import Multipliers
from elastica.solvers.variations.bending import lagrangian_hessian
from elastica.solvers.variations.tension import Truss

if TYPE_CHECKING:
    from scipy import sparse

# Rigid fields count as dependent below this singular value.
_DEPENDENT = 1e-12
# The least square of a bisector, which vanishes where edges are antiparallel.
_FOLDED = 1e-12


@dataclass(frozen=True, eq=False)
class ReducedHessian:
    """The Hessian of a Lagrangian in an orthonormal `basis`, shape (3n, k), of the admissible variations.

    They keep the constraints to first order, and are orthogonal to the `null_directions` removed: rigid
    motions, and the sliding of the vertices along the curve. Eigenvalues within `noise` of 0 have no sign.
    """

    matrix: FloatArray
    basis: FloatArray
    null_directions: int
    noise: float

    @cached_property
    def eigenvalues(self) -> FloatArray:
        """Ascending, shape (k,)."""
        return frozen(np.linalg.eigvalsh(self.matrix))

    @property
    def index(self) -> int:
        """The number of negative eigenvalues: 0 at a local minimum."""
        return int((self.eigenvalues < -self.noise).sum())

    @property
    def condition_number(self) -> float:
        """The largest eigenvalue over the smallest, in absolute value; 1 if the polygon is rigid."""
        sizes = np.abs(self.eigenvalues)
        if not len(sizes):
            return 1.0
        return float(sizes.max() / sizes.min()) if sizes.min() else np.inf

    def modes(self, count: int) -> FloatArray:
        """Return the lowest eigenvectors, shape (count, n, 3), each with a largest displacement of 1."""
        from scipy import linalg

        count = checks.integer("count", count, 0, len(self.matrix))
        if not count:
            return np.empty((0, len(self.basis) // 3, 3))
        fields = (self.basis @ linalg.eigh(self.matrix, subset_by_index=(0, count - 1))[1]).T
        # An eigenvector's sign is arbitrary. Make its first sizeable entry positive.
        leading = (np.abs(fields) > 0.3 * np.abs(fields).max(axis=1, keepdims=True)).argmax(axis=1)
        fields = (fields * np.sign(fields[np.arange(count), leading])[:, None]).reshape(count, -1, 3)
        return fields / norm(fields).max(axis=1)[:, None, None]

    def unstable_modes(self) -> FloatArray:
        """Return the fields along which the energy falls, steepest first, shape (index, n, 3)."""
        return self.modes(self.index)


def tolerance_at(residual: float) -> float:
    """Return the size below which a direction counts as zero, on a curve that is critical to within a residual."""
    return max(1e-9, 10 * residual)


def length_reduced_hessian(curve: Curve, multipliers: Multipliers, residual: float = 0.0) -> ReducedHessian:
    """Reduce the Hessian of L among equal-edge polygons of fixed momentum.

    `residual` is the relative accuracy to which the curve is critical.
    """
    checks.integer("n, for a reduced Hessian,", curve.n, 1, MAX_DENSE_VERTICES)
    g, tangents = curve.monodromy, curve.edge_tangents
    spin, drift, tensions = multipliers.volume, multipliers.area, edge_tensions(curve, multipliers)
    stiffness = (tensions / curve.edge_lengths)[:, None, None]
    stiffness = stiffness * (np.eye(3) - tangents[:, :, None] * tangents[:, None, :])
    before = np.concatenate((g.rotation.T @ stiffness[-1:] @ g.rotation, stiffness[:-1]))
    springs = wrapped(-before, before + stiffness, -stiffness, g)
    hessian = springs.to_sparse() + momentum_hessian(curve, spin, drift).to_sparse()

    tolerance = tolerance_at(residual)
    gradients, symmetries = gradients_and_symmetries(curve, tolerance)
    basis, removed = _admissible_basis(curve, gradients, symmetries, tolerance)
    noise = 100 * tolerance / (curve.n * curve.length)
    return ReducedHessian(basis.T @ (hessian @ basis), basis, removed, noise)


def edge_tensions(curve: Curve, multipliers: Multipliers) -> FloatArray:
    """Return the tensions, of mean 1 and shape (n,), that balance the pull of the multipliers."""
    g = curve.monodromy
    loads = momentum_gradients(curve) @ (
        g.generators @ np.concatenate((multipliers.volume, multipliers.area))
    )
    return Truss(curve.edge_tangents, g).taut(loads[..., None])[0]


def gradients_and_symmetries(curve: Curve, tolerance: float) -> tuple[FloatArray, FloatArray]:
    """Return the momentum's gradients, and the rigid fields that keep it: columns of 3n, and of order one."""
    # The gradients are Ω times the rigid fields, so ωᵀΩω says which motions change the momentum.
    motions = rigid_motions(curve)
    gradients = (symplectic_form(curve) @ motions.reshape(curve.n, 3, -1)).reshape(motions.shape)
    gradients *= curve.n / curve.length
    _, changes, combinations = np.linalg.svd(motions.T @ gradients)
    return gradients, motions @ combinations[changes < tolerance].T


def bending_reduced_hessian(curve: CurveLike, residual: float = 0.0) -> ReducedHessian:
    """Reduce the Hessian of the bending energy among polygons of fixed edge lengths and holonomy.

    The multipliers are those that balance the curve best, so it may be a critical point of length instead.

    >>> import elastica as el
    >>> from elastica.solvers.analysis.stability import bending_reduced_hessian
    >>> bending_reduced_hessian(el.solve(area=3, volume=1, n=32)).index
    0
    """
    curve = as_curve(curve)
    checks.integer("n, for a reduced Hessian,", curve.n, 1, MAX_DENSE_VERTICES)
    tolerance, h = tolerance_at(residual), curve.length / curve.n
    gradients = np.column_stack((length_gradient(curve).ravel(), h * holonomy_gradient(curve).ravel()))
    basis, removed = _admissible_basis(curve, gradients * curve.n**0.5, rigid_motions(curve), tolerance)
    noise = 1e4 * tolerance / (curve.n * curve.length**3)
    return ReducedHessian(basis.T @ (lagrangian_hessian(curve) @ basis), basis, removed, noise)


def edge_length_gradients(curve: Curve) -> sparse.csr_array:
    """Return the derivatives of the n edge lengths by the vertices, shape (n, 3n)."""
    from scipy import sparse

    n, tangents = curve.n, curve.edge_tangents
    ahead = np.concatenate((tangents[:-1], tangents[-1:] @ curve.monodromy.rotation))
    rows, columns = np.arange(3 * n) // 3, np.arange(3 * n)
    places = np.tile(rows, 2), np.concatenate((columns, (columns + 3) % (3 * n)))
    return sparse.csr_array((np.concatenate((-tangents, ahead)).ravel(), places), shape=(n, 3 * n))


def rigid_motions(curve: Curve) -> FloatArray:
    """Return an orthonormal basis, shape (3n, k), of the rigid fields that commute with the monodromy."""
    g = curve.monodromy
    centre = g.point if g.angle else curve.vertices.mean(axis=0)
    points = (curve.vertices - centre) / curve.length
    fields = cross(g.generators[:, None, :3], points) + g.generators[:, None, 3:]
    return span(fields.reshape(len(fields), -1).T / curve.n**0.5, _DEPENDENT)


def _admissible_basis(
    curve: Curve, gradients: FloatArray, symmetries: FloatArray, tolerance: float
) -> tuple[FloatArray, int]:
    """Return a basis of the variations that keep the constraints, and the count of null directions left out.

    The constraints are equal edges, and those whose `gradients` are given. The columns of `gradients` and
    `symmetries` are of order one, and may be dependent to within `tolerance`, as they are on a helix.
    """
    from scipy import linalg

    stretches = edge_length_gradients(curve)
    free = linalg.qr((stretches[1:] - stretches[:-1]).toarray().T)[0][:, curve.n - 1 :]
    forbidden = span(free.T @ gradients, tolerance)
    null = free.T @ np.column_stack((symmetries, sliding_field(curve)))
    null = span(null - forbidden @ (forbidden.T @ null), tolerance)
    return _complement(free, np.column_stack((forbidden, null))), null.shape[1]


def _complement(basis: FloatArray, excluded: FloatArray) -> FloatArray:
    """Return the part of a basis orthogonal to a few combinations of it, by Householder reflections."""
    from scipy import linalg

    if not excluded.size:
        return basis
    (reflectors, scales), _ = linalg.qr(excluded, mode="raw")
    turned = linalg.lapack.dormqr("R", "N", reflectors, scales, basis, 64 * len(basis))[0]
    return turned[:, excluded.shape[1] :]


def sliding_field(curve: Curve) -> FloatArray:
    """Return the unit field that moves the vertices along the curve and keeps the edge lengths."""
    bisectors = curve.monodromy.preceding(curve.edge_tangents) + curve.edge_tangents
    field = (bisectors / np.maximum(dot(bisectors, bisectors), _FOLDED)[:, None]).ravel()
    return field / (np.linalg.norm(field) or 1.0)


def span(columns: FloatArray, tolerance: float) -> FloatArray:
    """Return an orthonormal basis of columns of order one, less what is dependent to within the tolerance."""
    vectors, sizes, _ = np.linalg.svd(columns, full_matrices=False)
    return vectors[:, sizes > tolerance]
