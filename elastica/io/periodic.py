"""Chains of beads that a simulation has wrapped into a periodic box."""

from dataclasses import dataclass

import numpy as np

from elastica.arrays import FloatArray, norm
from elastica.errors import InputError

# In units of a chain's median edge.
_ORDINARY, _LONG = 1.5, 2.5


@dataclass(frozen=True)
class PeriodicBox:
    """The three edges of a cell, one a row, and along which of them space repeats."""

    edges: FloatArray
    periodic: tuple[bool, ...] = (True, True, True)

    def __post_init__(self) -> None:
        if not np.isfinite(self.edges).all() or np.linalg.matrix_rank(self.edges) < 3:
            raise InputError("the periodic box has no volume")

    def fractions(self, vectors: FloatArray) -> FloatArray:
        """Return vectors in units of the edges, and 0 along an edge that does not repeat."""
        return vectors @ np.linalg.inv(self.edges) * self.periodic

    def crossings(self, vectors: FloatArray) -> FloatArray:
        """Return the shift by whole boxes that lies nearest to each vector."""
        return np.round(self.fractions(vectors)) @ self.edges

    def unwrapped(self, points: FloatArray) -> FloatArray:
        """Return each point at its image nearest to the point before. The first stays."""
        return points - np.cumsum(self.crossings(np.diff(points, axis=0, prepend=points[:1])), axis=0)

    def mended(self, points: FloatArray) -> FloatArray:
        """Like `unwrapped`, but only where that turns a long edge into an ordinary one. True gaps stay."""
        edges = np.diff(points, axis=0, prepend=points[:1])
        shifts, usual = self.crossings(edges), np.median(norm(edges[1:]))
        is_wrapped = (norm(edges) > _LONG * usual) & (norm(edges - shifts) < _ORDINARY * usual)
        return points - np.cumsum(shifts * is_wrapped[:, None], axis=0)
