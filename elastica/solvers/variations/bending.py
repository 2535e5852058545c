"""The classical problem: least bending energy at fixed edge lengths and holonomy.

The Lagrangian is B + Σ t[i] |e[i]| + m Φ, with a tension t[i] in each edge and a torque m.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from elastica.arrays import FloatArray
from elastica.geometry.bending import edge_derivatives
from elastica.geometry.curve import Curve
from elastica.geometry.monodromy import Monodromy
from elastica.solvers.variations.tension import Truss, at_vertices

if TYPE_CHECKING:
    from scipy import sparse

_COMPLEX_STEP = 1e-30
# The square of the share of a torque's forces that may be round-off.
_NO_TORQUE = 1e-18


@dataclass(frozen=True)
class BendingProblem:
    """What `solve_bending` was asked: a length, and a holonomy counted on from the circle's 0."""

    length: float
    holonomy: float


class BendingBalance(NamedTuple):
    """The multipliers that leave the least force on the vertices, and that force, shape (n, 3)."""

    tensions: FloatArray
    torque: float
    forces: FloatArray


def balance(edges: FloatArray, monodromy: Monodromy) -> BendingBalance:
    """Fit the multipliers by least squares, in linear time."""
    _, bending, twisting, tangents = edge_derivatives(edges, monodromy)
    truss = Truss(tangents, monodromy)
    tensions, bent = truss.bearing(at_vertices(bending, monodromy))
    tensions_per_torque, twisted = truss.bearing(at_vertices(twisting, monodromy))
    # On a circle or a helix a torque does nothing that tension could not.
    reach = np.vdot(twisted, twisted)
    torque = -np.vdot(bent, twisted) / reach if reach > _NO_TORQUE * np.vdot(twisting, twisting) else 0.0
    return BendingBalance(tensions + torque * tensions_per_torque, float(torque), bent + torque * twisted)


def lagrangian_hessian(curve: Curve) -> sparse.csr_array:
    """Return the Hessian at the best multipliers, shape (3n, 3n), by complex steps in the vertices."""
    from scipy import sparse

    g, n = curve.monodromy, curve.n
    tensions, torque, _ = balance(curve.edge_vectors, g)
    step = _COMPLEX_STEP * curve.length
    # A force depends on two neighbours each way, so vertices five apart can be moved at once.
    groups = np.array_split(np.arange(n), max(1, n // 5))
    colours = np.concatenate([np.arange(len(group)) for group in groups])
    near = np.unique(np.arange(-2, 3) % n)
    entries, rows, columns = [], [], []
    for colour, coordinate in np.ndindex(colours.max() + 1, 3):
        moved, field = np.flatnonzero(colours == colour), np.zeros((n, 3))
        field[moved, coordinate] = step
        edges = curve.edge_vectors + 1j * (g.following(field) - field)
        _, bending, twisting, tangents = edge_derivatives(edges, g)
        response = at_vertices(bending + torque * twisting + tensions[:, None] * tangents, g).imag / step
        reached = (3 * ((moved[:, None] + near) % n)[..., None] + np.arange(3)).ravel()
        entries.append(response.ravel()[reached])
        rows.append(reached)
        columns.append(np.repeat(3 * moved + coordinate, 3 * len(near)))
    places = np.concatenate(rows), np.concatenate(columns)
    return sparse.csr_array((np.concatenate(entries), places), shape=(3 * n, 3 * n))
