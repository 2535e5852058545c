"""Edge-preserving fields of least residual ‖ΩX − dH‖ in O(n): those of the tangent, mKdV and bending flows.

Scaled to a mean edge of 1, the least ‖ΩX − g‖² + ε‖X‖² − 2 f·X with CX = 0 has

    εMX + Cᵀμ + ΩᵀY = f,    CX − δμ = 0,    ΩX − MY = g.

Keeping the residual Y as an unknown avoids M⁻¹, which is dense.
"""

import math
from functools import cache

import numpy as np

from elastica.arrays import FloatArray, cross_matrix
from elastica.flows.fields import dense
from elastica.flows.metric import forward_unit_speed, mass_times, sliding_weights
from elastica.geometry.curve import Curve
from elastica.geometry.derivatives import holonomy_gradient
from elastica.numerics.banded import Array, BandedLU, factor_blocks

# The shifts ε and δ keep the system regular where Ω has an exact kernel, and on a straight line.
_KERNEL_SHIFT = 1e-12
_RANK_SHIFT = 1e-16
_MOST_ITERATIONS = 200
# Inverse iteration has settled at this change of a unit mode, or at this much round-off for each vertex.
_SETTLED, _ROUND_OFF = 1e-11, 1e-15
# The order of the unknowns at a vertex that causes the least fill.
RESIDUAL, TENSION, FIELD = slice(0, 3), 3, slice(4, 7)


def tangent_field(curve: Curve) -> FloatArray:
    """Return `dense.tangent_field` by inverse iteration."""
    weakest = _weakest_mode(curve, factor_blocks(saddle_blocks(curve)))
    return dense.tangent_field(curve) if weakest is None else forward_unit_speed(curve, weakest[0])


def mkdv_field(curve: Curve) -> FloatArray:
    """Return `dense.mkdv_field`. Equal edges have a closed form: see `local`."""
    return edge_preserving_field(curve, holonomy_gradient(curve))


def edge_preserving_field(curve: Curve, gradient: FloatArray, slide: float | None = None) -> FloatArray:
    """Return `dense.edge_preserving_field` from one banded factorisation."""
    h, factors = curve.length / curve.n, factor_blocks(saddle_blocks(curve))
    # One solve serves the gradient, and a push along the curve.
    sides = np.zeros((curve.n, 7, 2))
    sides[:, RESIDUAL, 0], sides[:, FIELD, 1] = gradient / h, sliding_weights(curve)
    solved = factors.solve(sides)
    field, pushed, weights = solved[:, FIELD, 0], solved[:, FIELD, 1], sides[:, FIELD, 1]
    if slide is not None:
        return field + (slide - np.vdot(weights, field)) / np.vdot(weights, pushed) * pushed
    weakest = _weakest_mode(curve, factors, pushed)
    if weakest is None:
        return dense.edge_preserving_field(curve, gradient)
    mode, weighted, residual = weakest
    # ε falsifies only the share of the weakest mode. It is set so that the two residuals are orthogonal.
    against = mass_times(curve, residual) / h
    if (squared := np.vdot(against, residual)) <= dense.ZERO_RESIDUAL**2:
        return field - np.vdot(field, weighted) * mode
    return field - np.vdot(against, solved[:, RESIDUAL, 0]) / squared * mode


def saddle_blocks(curve: Curve) -> FloatArray:
    """Return the three block diagonals of the conditions above, shape (3, n, 7, 7)."""
    rotation, edges = curve.monodromy.rotation, np.empty((curve.n + 1, 7))
    edges[1:, :3], edges[1:, 3], edges[1:, 4:] = curve.edge_vectors, curve.edge_lengths, curve.edge_tangents
    edges[1:, :4] *= curve.n / curve.length
    edges[0] = edges[-1]
    edges[0, :3], edges[0, 4:] = edges[0, :3] @ rotation, edges[0, 4:] @ rotation
    blocks = (np.concatenate((edges[:-1], edges[1:]), axis=1) @ _stencil()).reshape(3, curve.n, 7, 7)
    blocks[1, :, TENSION, TENSION] = -_RANK_SHIFT
    if curve.monodromy.angle:
        for part in (RESIDUAL, FIELD):
            blocks[0, 0, :, part] @= rotation.T
            blocks[2, -1, :, part] @= rotation
    return blocks


@cache
def _stencil() -> FloatArray:
    """The blocks are linear in (e, |e|, t) of the edges before and after the vertex. Shape (3, 14, 49)."""
    hats, element = np.array([[2, 1], [1, 2]])[:, :, None, None, None] / 6, np.zeros((2, 2, 7, 7, 7))
    form, mass = hats * cross_matrix(np.eye(7, 3)), hats * np.eye(7)[3, :, None, None] * np.eye(3)
    element[..., FIELD, FIELD], element[..., FIELD, RESIDUAL] = _KERNEL_SHIFT * mass, -form
    element[..., RESIDUAL, FIELD], element[..., RESIDUAL, RESIDUAL] = form, -mass
    stretch = np.multiply.outer((-1, 1), np.eye(3))
    element[0, :, 4:, TENSION, FIELD] = element[:, 0, 4:, FIELD, TENSION] = stretch
    (start, forward), (backward, end) = element
    none = 0 * start
    return np.array(((backward, none), (end, start), (none, forward))).reshape(3, 14, 49)


def _weakest_mode(curve: Curve, factors: BandedLU, guess: Array | None = None) -> tuple[Array, ...] | None:
    """Return the unit field X of least residual, MX and M⁻¹ΩX; or None if another is almost as weak."""
    h, sides = curve.length / curve.n, np.zeros((curve.n, 7))
    mode = curve.monodromy.preceding(curve.edge_tangents) + curve.edge_tangents if guess is None else guess
    weighted = mass_times(curve, mode) / h
    size = math.sqrt(np.vdot(mode, weighted))
    mode, weighted, tolerance = mode / size, weighted / size, max(_SETTLED, _ROUND_OFF * curve.n)
    for _ in range(_MOST_ITERATIONS):
        previous, sides[:, FIELD] = mode, weighted
        solved = factors.solve(sides)
        mode = solved[:, FIELD]
        weighted = mass_times(curve, mode) / h
        # Round-off can outweigh ε, and then each solve reverses the mode.
        size = math.copysign(math.sqrt(np.vdot(mode, weighted)), np.vdot(previous, weighted))
        mode, weighted = mode / size, weighted / size
        if np.linalg.norm(mode - previous) < tolerance:
            return mode, weighted, solved[:, RESIDUAL] / size
    return None
