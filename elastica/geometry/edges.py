"""The edges of a run of points, which curves and arcs have in common."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from elastica.arrays import FloatArray, frozen, interpolated, norm
from elastica.errors import InputError


class Edges:
    @property
    def polyline(self) -> FloatArray:
        """x[0] … x[n], shape (n + 1, 3)."""
        raise NotImplementedError

    @cached_property
    def edge_vectors(self) -> FloatArray:
        """e[i] = x[i+1] − x[i], shape (n, 3)."""
        return frozen(self.polyline[1:] - self.polyline[:-1])

    @cached_property
    def edge_lengths(self) -> FloatArray:
        """|e[i]|, shape (n,)."""
        return frozen(norm(self.edge_vectors))

    @cached_property
    def edge_tangents(self) -> FloatArray:
        """e[i]/|e[i]|, shape (n, 3). An edge of length zero is refused."""
        if not self.edge_lengths.all():
            raise InputError(f"edge {self.edge_lengths.argmin()} has length zero, so it has no direction")
        return frozen(self.edge_vectors / self.edge_lengths[:, None])

    @cached_property
    def length(self) -> float:
        """L, the sum of the edge lengths: for a curve, the length of a period."""
        return float(self.edge_lengths.sum())

    @cached_property
    def arclengths(self) -> FloatArray:
        """The length from x[0] to each of x[0] … x[n], shape (n + 1,)."""
        return frozen(np.concatenate(([0.0], np.cumsum(self.edge_lengths))))

    def edges_at(self, arclengths: ArrayLike) -> NDArray[np.intp]:
        """Return the edge on which each arc length lies; before x[0] the first, and past x[n] the last."""
        return np.searchsorted(self.arclengths[1:-1], arclengths, side="right")

    def points_at(self, arclengths: ArrayLike) -> FloatArray:
        """Return the points at these lengths from x[0], shape (..., 3). Past its ends an arc gives those."""
        return interpolated(arclengths, self.arclengths, self.polyline)
