"""The tangent and mKdV fields in O(n). Both minimise a residual of Ω among edge-preserving fields."""

import math

import numpy as np

from elastica.arrays import FloatArray
from elastica.banded import BlockTridiagonal
from elastica.flows import dense
from elastica.flows.metric import forward_unit_speed, mass_times
from elastica.geometry.curve import Curve
from elastica.geometry.derivatives import holonomy_gradient, mass_matrix, symplectic_form

# The shifts ε and δ keep the system regular where Ω has an exact kernel, and on a straight line.
_KERNEL_SHIFT = 1e-12
_RANK_SHIFT = 1e-16
_MOST_ITERATIONS = 200
# The order of the unknowns at a vertex that causes the least fill.
_Y, _MU, _X = slice(0, 3), 3, slice(4, 7)


def tangent_field(curve: Curve) -> FloatArray:
    """Return `dense.tangent_field` by inverse iteration."""
    weakest = _LeastSquares(curve).weakest_mode()
    return dense.tangent_field(curve) if weakest is None else forward_unit_speed(curve, weakest[0])


def mkdv_field(curve: Curve) -> FloatArray:
    """Return `dense.mkdv_field` from the same factors. Equal edges have a closed form: see `local`."""
    system = _LeastSquares(curve)
    weakest = system.weakest_mode()
    if weakest is None:
        return dense.mkdv_field(curve)
    mode, residual = weakest
    gradient = holonomy_gradient(curve) * system.h
    field = system.solve(0.0, gradient)[0]
    # ε falsifies only the share of the weakest mode, which is therefore computed apart.
    squared = np.vdot(residual, system.weighted(residual))
    share = np.vdot(residual, gradient) / squared if squared > dense.ZERO_RESIDUAL**2 else 0.0
    return (field + (share - np.vdot(field, system.weighted(mode))) * mode) / system.h**2


class _LeastSquares:
    """The conditions for the least ‖ΩX − g‖² + ε‖X‖² − 2 f·X with CX = 0, scaled to a mean edge h of 1.

        εMX + Cᵀμ + ΩᵀY = f,    CX − δμ = 0,    ΩX − MY = g

    Keeping the residual Y as an unknown avoids M⁻¹, which is dense.
    """

    def __init__(self, curve: Curve) -> None:
        self.curve, self.h = curve, curve.length / curve.n
        form, mass = (
            np.array((matrix.lower, matrix.diagonal, matrix.upper)) / self.h
            for matrix in (symplectic_form(curve), mass_matrix(curve))
        )
        tangents, before = curve.edge_tangents, curve.monodromy.preceding(curve.edge_tangents)
        blocks = np.zeros((3, curve.n, 7, 7))
        blocks[..., _X, _X], blocks[..., _X, _Y] = _KERNEL_SHIFT * mass, -form
        blocks[..., _Y, _X], blocks[..., _Y, _Y] = form, -mass
        lower, diagonal, upper = blocks
        diagonal[:, _MU, _X] = diagonal[:, _X, _MU] = -tangents
        diagonal[:, _MU, _MU] = -_RANK_SHIFT
        lower[:, _X, _MU], upper[:-1, _MU, _X], upper[-1, _MU, _X] = before, tangents[:-1], before[0]
        self._factors = BlockTridiagonal(lower, diagonal, upper).factor()
        self._bisectors = before + tangents

    def weighted(self, field: FloatArray) -> FloatArray:
        """Return MX."""
        return mass_times(self.curve, field) / self.h

    def solve(self, f: FloatArray | float, g: FloatArray | float) -> tuple[FloatArray, FloatArray]:
        """Return X and Y."""
        rhs = np.zeros((self.curve.n, 7))
        rhs[:, _X], rhs[:, _Y] = f, g
        solved = self._factors.solve(rhs)
        return solved[:, _X], solved[:, _Y]

    def weakest_mode(self) -> tuple[FloatArray, FloatArray] | None:
        """Return the unit field X of least residual and M⁻¹ΩX, or None if another is almost as weak."""
        mode, weighted = self._bisectors, self.weighted(self._bisectors)
        tolerance = max(1e-11, 1e-15 * self.curve.n)
        for _ in range(_MOST_ITERATIONS):
            previous = mode
            mode, residual = self.solve(weighted, 0.0)
            weighted = self.weighted(mode)
            # Round-off can outweigh ε, and then each solve reverses the mode.
            size = math.copysign(math.sqrt(np.vdot(mode, weighted)), np.vdot(previous, weighted))
            mode, weighted = mode / size, weighted / size
            if np.linalg.norm(mode - previous) < tolerance:
                return mode, residual / size
        return None
