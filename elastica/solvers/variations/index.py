"""The index of a critical point of length, in linear time and with NumPy alone.

It is that of `length_reduced_hessian`, without a basis. Border the Hessian H with m constraints C, and give
those a slight compliance ε. Then [[H, Cᵀ], [C, −ε]] has m negative eigenvalues, and as many more as H + CᵀC/ε,
whether or not the constraints are independent.
"""

import numpy as np

from elastica.arrays import FloatArray
from elastica.geometry.curve import Curve
from elastica.geometry.derivatives import padded, wrapped
from elastica.numerics.banded import BlockTridiagonal
from elastica.numerics.inertia import negative_count
from elastica.solvers.problem import Multipliers
from elastica.solvers.variations.hessians import (
    edge_tensions,
    gradients_and_symmetries,
    sliding_field,
    span,
    tolerance_at,
)
from elastica.solvers.variations.optimality import linearise

# Both are relative to the stiffness of the longest wave. A mode that is softer than this counts as neutral.
_NEUTRAL = 1e-5
# Small enough to hold a constraint that is nearly dependent, as beside a helix, and large enough to outweigh round-off.
_COMPLIANCE = 1e-12


def length_index(curve: Curve, multipliers: Multipliers, residual: float = 0.0) -> int:
    """Count the variations that shorten a critical polygon, and keep its momentum and its edges equal.

    `residual` is the relative accuracy to which the curve is critical.
    """
    n, g, h = curve.n, curve.monodromy, curve.length / curve.n
    tolerance, softest = tolerance_at(residual), 1 / n**2
    tensions = edge_tensions(curve, multipliers) / h
    components = g.generators @ np.concatenate((multipliers.volume, multipliers.area))
    system = linearise(padded(curve), np.append(tensions[-1], tensions), h, g.generators, components)
    shifts = np.diag([*[max(_NEUTRAL, 100 * tolerance) * softest] * 3, -_COMPLIANCE])
    core = wrapped(h * system.lower, h * system.diagonal + shifts, h * system.upper, g)

    # The border is the common edge length, and then the momentum and the null directions, which are held.
    fields = np.column_stack((*gradients_and_symmetries(curve, tolerance), sliding_field(curve)))
    held = span(fields, tolerance).reshape(n, 3, -1)
    border = np.concatenate((h * system.border[..., :1], np.pad(held, ((0, 0), (0, 1), (0, 0)))), axis=-1)
    corner = np.diag([-h * tensions.sum(), *[-_COMPLIANCE / softest] * held.shape[-1]])
    return _negatives(core, border, corner) - n - held.shape[-1]


def _negatives(core: BlockTridiagonal, border: FloatArray, corner: FloatArray) -> int:
    """Count those of a bordered cyclic matrix. Its first nodes join the border, which leaves an open chain."""
    n, k, _ = border.shape
    # A chain that hung from one node could still turn about it, and would be singular.
    cut = min(n, 2)
    columns = np.concatenate((core @ np.eye(n * k, cut * k).reshape(n, k, -1), border), axis=-1)
    top = columns[:cut].reshape(cut * k, -1)
    rest, count = np.vstack((top, np.hstack((top[:, cut * k :].T, corner)))), 0
    if n > cut:
        chain = BlockTridiagonal(core.lower[cut:], core.diagonal[cut:], core.upper[cut:], cyclic=False)
        solved = chain.factor().solve(columns[cut:])
        rest -= columns[cut:].reshape(-1, len(rest)).T @ solved.reshape(-1, len(rest))
        count = negative_count(chain.diagonal, chain.upper)
    return count + negative_count(rest[None], np.empty((0, *rest.shape)))
