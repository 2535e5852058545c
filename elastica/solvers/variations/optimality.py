"""The optimality conditions of the shortest-polygon problem, linearised along a chain of vertices.

The Lagrangian is n h + Σ ½ t[i] (|e[i]|² − h²) + Σ λ[j] (μ[j] − target[j]), in the vertices x, the
tensions t, the common edge length h and the multipliers λ of the momentum components μ.
"""

from typing import NamedTuple

import numpy as np

from elastica.arrays import FloatArray, dot
from elastica.geometry.derivatives import chain_momentum_gradients, chain_momentum_hessian

_IDENTITY = np.eye(3)


class Linearisation(NamedTuple):
    """Equations and unknowns in 4-blocks: (force on x[i], strain of e[i]) against (δx[i], h² δt[i]).

    `residual` has shape (k, 4), the three blocks (k, 4, 4), and `border` (k, 4, 1 + m): the derivatives
    by h and by the m multipliers. The matrix is symmetric, so `border` also holds the gradients of μ.
    """

    residual: FloatArray
    lower: FloatArray
    diagonal: FloatArray
    upper: FloatArray
    border: FloatArray


def linearise(
    points: FloatArray, tensions: FloatArray, h: float, generators: FloatArray, multipliers: FloatArray
) -> Linearisation:
    """Linearise at the k inner points of a chain of k + 2, whose k + 1 edges carry `tensions`."""
    k = len(points) - 2
    edges = points[1:] - points[:-1]
    pulls = tensions[:, None] * edges
    coupling = edges / h**2

    border = np.zeros((k, 4, 1 + len(generators)))
    border[:, 3, 0] = -1 / h
    border[:, :3, 1:] = gradients = chain_momentum_gradients(points, generators)

    residual = np.empty((k, 4))
    residual[:, :3] = pulls[:-1] - pulls[1:] + gradients @ multipliers
    residual[:, 3] = (dot(edges[1:], coupling[1:]) - 1) / 2

    field = multipliers @ generators
    before, own, after = chain_momentum_hessian(points, field[:3], field[3:])
    springs = tensions[:, None, None] * _IDENTITY
    lower, diagonal, upper = np.zeros((3, k, 4, 4))
    lower[:, :3, :3] = before - springs[:-1]
    diagonal[:, :3, :3] = own + springs[:-1] + springs[1:]
    upper[:, :3, :3] = after - springs[1:]
    lower[:, :3, 3] = coupling[:-1]
    diagonal[:, :3, 3] = diagonal[:, 3, :3] = -coupling[1:]
    upper[:, 3, :3] = coupling[1:]
    return Linearisation(residual, lower, diagonal, upper, border)
