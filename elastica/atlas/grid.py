"""The problems of a sweep: five arrays that broadcast together."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.limits import MAX_VERTICES

INPUTS = ("area", "volume", "n", "angle", "shift")
MAX_POINTS = 1_000_000
# A piece is one task and takes its Newton steps together.
_PIECE_POINTS = 100
_PIECE_VERTICES = 20_000


class Grid:
    """`points[i]` holds the `INPUTS` of problem i, in the order of the flattened `shape`."""

    def __init__(
        self, area: ArrayLike, volume: ArrayLike, n: ArrayLike, angle: ArrayLike, shift: ArrayLike
    ) -> None:
        given = zip(INPUTS, (area, volume, n, angle, shift), strict=True)
        arrays = {name: checks.real_array(name, values) for name, values in given}
        try:
            self.shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
        except ValueError:
            shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim)
            raise InputError(
                f"the shapes do not broadcast together: {shapes}; for every pair of values, "
                "give one of them as a column, such as area[:, None]"
            ) from None
        checks.integer("the number of problems", math.prod(self.shape), 1, MAX_POINTS)
        for count in np.unique(arrays["n"]).tolist():
            checks.integer("n", int(count) if count.is_integer() else count, 3, MAX_VERTICES)
        self.points: FloatArray = np.column_stack([a.ravel() for a in np.broadcast_arrays(*arrays.values())])

    def __len__(self) -> int:
        return len(self.points)

    @property
    def vertex_counts(self) -> FloatArray:
        return self.points[:, INPUTS.index("n")]

    def pieces(self) -> Iterator[slice]:
        """Cut the rows into runs. The cuts depend on the grid alone, so that all executors agree."""
        start = 0
        while start < len(self):
            totals = np.cumsum(self.vertex_counts[start : start + _PIECE_POINTS])
            stop = start + max(1, int(np.count_nonzero(totals <= _PIECE_VERTICES)))
            yield slice(start, stop)
            start = stop
