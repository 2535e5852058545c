"""The Hamiltonian of the bending flow: the bending energy of integrable polygons.

Like `bending_energy` it tends to ½ ∫ κ² ds. On the trefoil its field has about half the error of that one's.
"""

import numpy as np

from elastica.arrays import FloatArray, cross
from elastica.geometry.curve import CurveLike, as_curve
from elastica.geometry.monodromy import Monodromy
from elastica.numerics.banded import Array


def bending_hamiltonian(curve: CurveLike) -> float:
    """Return Σ −4 log cos(θ[i]/2) / ℓ[i], for the turning angles θ and the means ℓ of the edges beside them.

    >>> import elastica as el
    >>> from elastica.flows.hierarchy.bending import bending_hamiltonian
    >>> round(bending_hamiltonian(el.sample("circle", n=256)), 2)  # π for the unit circle
    3.14
    """
    curve = as_curve(curve)
    spans = curve.edge_lengths + np.roll(curve.edge_lengths, 1)
    return float((-4 * np.log1p(-(np.sin(curve.turning_angles / 2) ** 2)) / spans).sum())


def bending_gradient(curve: CurveLike) -> FloatArray:
    """Return the gradient of `bending_hamiltonian`, shape (n, 3).

    >>> import numpy as np
    >>> import elastica as el
    >>> from elastica.flows.hierarchy.bending import bending_gradient, bending_hamiltonian
    >>> knot = el.sample("trefoil")
    >>> np.allclose(np.sum(bending_gradient(knot) * knot.vertices), -bending_hamiltonian(knot))  # degree −1
    True
    """
    curve = as_curve(curve)
    return weighted_gradient(curve.edge_vectors, curve.monodromy, 0, 0, 1)


def weighted_gradient(edges: Array, g: Monodromy, length: float, holonomy: float, bending: float) -> Array:
    """Return the gradient of `length`·L + `holonomy`·Φ + `bending`·B, for edges of shape (n, …, 3).

    Nothing conjugates, so that complex steps differentiate it, many at once.
    """
    edges = np.concatenate((edges[-1:] @ g.rotation, edges, edges[:1] @ g.rotation.T))
    lengths = np.sqrt(_squares(edges))
    tangents = edges / lengths
    turns, spans = tangents[1:] - tangents[:-1], lengths[1:] + lengths[:-1]
    sines = _squares(turns) / 4  # sin²(θ/2)
    stiffness = 2 * bending / ((1 - sines) * spans)
    pulls, along = stiffness * turns, 2 * stiffness * sines
    # The vertices at its ends pull an edge across, and twist it, in inverse proportion to its length.
    across = pulls[:-1] - pulls[1:] - (along[:-1] + along[1:]) * tangents[1:-1]
    if holonomy:
        twists = holonomy / 2 * cross(tangents[:-1], turns) / (1 - sines)
        across += twists[:-1] + twists[1:]
    thinning = 4 * bending * np.log1p(-sines) / spans**2
    by_edge = across / lengths[1:-1] + (length + thinning[:-1] + thinning[1:]) * tangents[1:-1]
    return g.preceding(by_edge) - by_edge


def _squares(vectors: Array) -> Array:
    return np.einsum("...i,...i", vectors, vectors)[..., None]
