"""How the spectrum of the Marsden–Weinstein form depends on the order of the elements, and on the mass.

The curve and the fields alike are Lagrange polynomials on Gauss–Lobatto nodes, evenly spaced in a sample's
parameter. Ω is integrated exactly. The lumped mass is the Lobatto rule, so order 1 is `spectrum`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.polynomial import legendre

from elastica import checks
from elastica.arrays import FloatArray, cross_matrix, norm
from elastica.errors import InputError
from elastica.flows.eigenvalues import MASSES
from elastica.geometry.samples import SAMPLES
from elastica.limits import MAX_DENSE_VERTICES
from elastica.numerics.pencils import SkewPencil

ORDERS = (1, 2, 3)
"""The polynomial orders of the elements."""


@dataclass(frozen=True)
class SpectralEdges:
    """With n nodes, `near_zero` is the largest of the n smallest |λ|, and `branch` the smallest of the others.

    >>> from elastica.studies.elements import element_study
    >>> edges = next(element_study("circle", [12]))
    >>> edges.order, edges.near_zero < edges.branch
    (1, True)
    """

    order: int
    mass: str
    nodes: int
    near_zero: float
    branch: float


def element_spectrum(name: str, nodes: int = 96, order: int = 1, mass: str = "consistent") -> FloatArray:
    """Return the 3 × `nodes` numbers λ of a curve in `SAMPLES`, ascending. The order must divide the nodes.

    >>> from elastica.studies.elements import element_spectrum
    >>> round(float(element_spectrum("circle", 48, order=2, mass="lumped")[-48]), 2)
    0.4
    """
    sample = SAMPLES[checks.choice("name", name, SAMPLES)]
    order = checks.integer("order", order, ORDERS[0], ORDERS[-1])
    nodes = checks.integer("nodes", nodes, 3 * order, MAX_DENSE_VERTICES)
    if nodes % order:
        raise InputError(f"nodes = {nodes} must be a multiple of the order {order}")
    count, (lobatto, lobatto_weights) = nodes // order, _lobatto_rule(order)
    parameters = (np.arange(count)[:, None] + (lobatto + 1) / 2) * (2 * np.pi / count)
    points = np.column_stack(sample.formula(parameters.ravel())).reshape(count, order + 1, 3)
    coefficients = np.linalg.inv(legendre.legvander(lobatto, order))

    def integrated(places: FloatArray, weights: FloatArray, form: bool) -> FloatArray:
        shapes, slopes = (legendre.legval(places, legendre.legder(coefficients, k)) for k in (0, 1))
        tangents = slopes.T @ points
        density = cross_matrix(tangents) if form else norm(tangents)[..., None, None] * np.eye(3)
        return np.einsum("aq,bq,q,eqij->eaibj", shapes, shapes, weights, density).ravel()

    # No sample has a rotation in its monodromy, so the fields are simply periodic.
    index = (3 * order * np.arange(count)[:, None] + np.arange(3 * order + 3)) % (3 * nodes)
    rows, columns = (part.ravel() for part in np.broadcast_arrays(index[:, :, None], index[:, None]))
    gauss = legendre.leggauss(2 * order + 2)
    rule = (lobatto, lobatto_weights) if checks.choice("mass", mass, MASSES) == "lumped" else gauss
    entries = integrated(*gauss, form=True), integrated(*rule, form=False)
    return SkewPencil.on_cycle(nodes, rows, columns, *entries).eigenvalues()


def element_study(name: str = "trefoil", nodes: Sequence[int] = (24, 48, 96, 192)) -> Iterator[SpectralEdges]:
    """Yield the two edges of the gap for each number of nodes, each order from 1 to 3, and both masses.

    >>> from elastica.studies.elements import element_study
    >>> [round(row.branch, 2) for row in element_study("circle", [48]) if row.mass == "lumped"]
    [0.33, 0.4, 0.43]
    """
    for count, order, mass in product(nodes, ORDERS, MASSES):
        sizes = np.sort(np.abs(element_spectrum(name, count, order, mass)))
        yield SpectralEdges(order, mass, count, float(sizes[count - 1]), float(sizes[count]))


def _lobatto_rule(order: int) -> tuple[FloatArray, FloatArray]:
    polynomial = legendre.Legendre.basis(order)
    nodes = np.concatenate(([-1.0], polynomial.deriv().roots(), [1.0]))
    return nodes, 2 / (order * (order + 1) * polynomial(nodes) ** 2)
