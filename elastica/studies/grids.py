"""Triangles for points that are laid out in rows and columns."""

import numpy as np
from numpy.typing import NDArray


def grid_triangles(rows: int, columns: int) -> NDArray[np.int64]:
    """Return two triangles a cell, shape (rows − 1, columns − 1, 2, 3), as indices into the flat grid.

    >>> from elastica.studies.grids import grid_triangles
    >>> grid_triangles(2, 2).tolist()
    [[[[0, 2, 3], [0, 3, 1]]]]
    """
    index = np.arange(rows * columns).reshape(rows, columns)
    a, b, c, d = index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]
    return np.stack((a, b, c, a, c, d), axis=-1).reshape(rows - 1, columns - 1, 2, 3)
