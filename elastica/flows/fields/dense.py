"""The fields exactly as the paper defines them, by dense O(n³) algebra."""

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray
from elastica.flows.edges import edge_rates
from elastica.flows.metric import forward_unit_speed, sliding_weights
from elastica.geometry.curve import Curve
from elastica.geometry.derivatives import holonomy_gradient, length_gradient, mass_matrix, symplectic_form
from elastica.limits import MAX_DENSE_VERTICES

# Singular values of the form in mass coordinates lie in [0, 1]; below this they count as zero.
ZERO_RESIDUAL = 1e-10
_RANK_CUT = 1e-12


def tangent_field(curve: Curve) -> FloatArray:
    """Return the edge-preserving field with the least ‖ΩX‖/‖X‖, at unit RMS speed."""
    from scipy import linalg

    space = _MassCoordinates(curve)
    basis = space.edge_preserving_basis()
    weakest = linalg.svd(space.form @ basis, full_matrices=False)[2][-1]
    return forward_unit_speed(curve, space.field(basis @ weakest))


def vortex_field(curve: Curve) -> FloatArray:
    """Return the `truncated_field` of the length."""
    return truncated_field(curve, length_gradient(curve))


def mkdv_field(curve: Curve) -> FloatArray:
    """Return the `edge_preserving_field` of the holonomy."""
    return edge_preserving_field(curve, holonomy_gradient(curve))


def truncated_field(curve: Curve, gradient: FloatArray) -> FloatArray:
    """Return the solution of ΩX = dH without the n modes of smallest singular value."""
    space = _MassCoordinates(curve)
    return space.field(_solve_truncated(space.form, space.covector(gradient), 2 * curve.n))


def edge_preserving_field(curve: Curve, gradient: FloatArray, slide: float | None = None) -> FloatArray:
    """Return the edge-preserving field with the least ‖ΩX − dH‖; the smallest, if there are several.

    With a `slide`, only fields with that mean speed along the curve compete.
    """
    from scipy import linalg

    space = _MassCoordinates(curve)
    basis, sliding = space.edge_preserving_basis(), np.zeros(3 * curve.n)
    if slide is not None:
        speeds = space.covector(sliding_weights(curve)) @ basis
        sliding = basis @ speeds * (slide / (speeds @ speeds))
        basis = basis @ linalg.null_space(speeds[None])
    wanted = space.covector(gradient) - space.form @ sliding
    return space.field(sliding + basis @ _solve_truncated(space.form @ basis, wanted, basis.shape[1]))


def _solve_truncated(matrix: FloatArray, rhs: FloatArray, most_modes: int) -> FloatArray:
    from scipy import linalg

    left, values, right = linalg.svd(matrix, full_matrices=False)
    kept = min(most_modes, int((values > ZERO_RESIDUAL).sum()))
    return (rhs @ left[:, :kept] / values[:kept]) @ right[:kept]


class _MassCoordinates:
    """With M = K Kᵀ, a field X becomes KᵀX and a gradient becomes K⁻¹ of it, so that norms are Euclidean."""

    def __init__(self, curve: Curve) -> None:
        from scipy import linalg

        checks.integer("for dense algebra, the number of vertices", curve.n, 1, MAX_DENSE_VERTICES)
        self.curve = curve
        self.root = linalg.cholesky(mass_matrix(curve).to_dense(), lower=True)
        self.form = self._lowered(self._lowered(symplectic_form(curve).to_dense().T).T)

    def covector(self, gradient: FloatArray) -> FloatArray:
        return self._lowered(gradient.ravel())

    def field(self, coordinates: FloatArray) -> FloatArray:
        from scipy import linalg

        return linalg.solve_triangular(self.root, coordinates, lower=True, trans="T").reshape(-1, 3)

    def edge_preserving_basis(self) -> FloatArray:
        """Return orthonormal columns that span the kernel of C."""
        from scipy import linalg

        units = np.eye(3 * self.curve.n).reshape(-1, self.curve.n, 3)
        differential = self._lowered(np.array([edge_rates(self.curve, unit) for unit in units]))
        left, values, _ = linalg.svd(differential)
        # An absolute cut, since all of C vanishes on a line of one edge.
        rank = (values > _RANK_CUT / np.sqrt(self.curve.edge_lengths.mean())).sum()
        return left[:, rank:]

    def _lowered(self, columns: FloatArray) -> FloatArray:
        from scipy import linalg

        return linalg.solve_triangular(self.root, columns, lower=True)
