"""The forces along a polygon's edges that best balance given loads on its vertices, in linear time."""

import numpy as np

from elastica.arrays import FloatArray, dot
from elastica.geometry.monodromy import Monodromy
from elastica.numerics.banded import Array, BlockTridiagonal

_EXCESS = 1e-14
# Loads count as dependent below this share of the largest singular value.
_DEPENDENT = 1e-9


def at_vertices(per_edge: Array, monodromy: Monodromy) -> Array:
    """Turn derivatives by the edge vectors into derivatives by the vertices."""
    return monodromy.preceding(per_edge) - per_edge


class Truss:
    """A polygon of rigid edges with these unit tangents."""

    def __init__(self, tangents: FloatArray, monodromy: Monodromy) -> None:
        self.tangents, self.monodromy = tangents, monodromy
        cosines = dot(monodromy.preceding(tangents), tangents)[:, None, None]
        # A straight line bears any even tension. The small excess on the diagonal picks one.
        diagonal = np.full_like(cosines, 2 + _EXCESS)
        self._normal = BlockTridiagonal(-cosines, diagonal, -np.roll(cosines, -1, 0)).factor()

    def bearing(self, load: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return the tensions, shape (n,), that leave the least of a load, and what they leave."""
        g = self.monodromy
        tensions = self._normal.solve(dot(load - g.following(load), self.tangents)[:, None])
        return tensions[:, 0], load + at_vertices(tensions * self.tangents, g)

    def taut(self, gradients: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return tensions of mean 1, and weights of the k loads in shape (n, 3, k), that balance best."""
        n = len(self.tangents)
        borne = [self.bearing(load) for load in np.moveaxis(gradients, -1, 0)]
        tensions, left = (np.column_stack([pair[part].ravel() for pair in borne]) for part in (0, 1))
        # The cheapest way to raise the total tension by ν adds a squared force of ν²/`give`.
        slack = self._normal.solve(np.ones((n, 1)))[:, 0]
        give = slack.sum()
        rows = np.vstack((left, tensions.sum(axis=0) / give**0.5))
        weights = np.linalg.lstsq(rows, np.append(np.zeros(3 * n), n / give**0.5), _DEPENDENT)[0]
        fitted = tensions @ weights
        return fitted + (n - fitted.sum()) * slack / give, weights
