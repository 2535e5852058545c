"""The Hamiltonian of the bending flow: the bending energy of integrable polygons.

Like `bending_energy` it tends to ½ ∫ κ² ds. On the trefoil its field has about half the error of that one's.
"""

import numpy as np

from elastica.arrays import FloatArray
from elastica.banded import Array
from elastica.geometry.curve import Curve
from elastica.geometry.monodromy import Monodromy


def bending_hamiltonian(curve: Curve) -> float:
    """Return Σ −4 log cos(θ[i]/2) / ℓ[i], for the turning angles θ and the means ℓ of the edges beside them."""
    spans = curve.edge_lengths + np.roll(curve.edge_lengths, 1)
    return float((-4 * np.log1p(-(np.sin(curve.turning_angles / 2) ** 2)) / spans).sum())


def bending_gradient(curve: Curve) -> FloatArray:
    """Return the gradient of `bending_hamiltonian`, shape (n, 3)."""
    by_edge = bending_by_edges(curve.edge_vectors, curve.monodromy)
    return curve.monodromy.preceding(by_edge) - by_edge


def bending_by_edges(edges: Array, g: Monodromy) -> Array:
    """Return the derivative by each edge vector. Nothing conjugates, so that a complex step differentiates it."""
    edges = np.concatenate((edges[-1:] @ g.rotation, edges, edges[:1] @ g.rotation.T))
    lengths = np.sqrt(np.einsum("ij,ij->i", edges, edges))[:, None]
    tangents = edges / lengths
    turns, spans = tangents[1:] - tangents[:-1], lengths[1:] + lengths[:-1]
    sines = np.einsum("ij,ij->i", turns, turns)[:, None] / 4  # sin²(θ/2)
    stiffness = 2 / ((1 - sines) * spans)
    pulls, along = stiffness * turns, 2 * stiffness * sines
    thinning = -4 * np.log1p(-sines) / spans**2
    across = pulls[:-1] - pulls[1:] - (along[:-1] + along[1:]) * tangents[1:-1]
    return across / lengths[1:-1] - (thinning[:-1] + thinning[1:]) * tangents[1:-1]
