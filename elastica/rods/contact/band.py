"""Symmetric matrices made of blocks on a few vertices each, renumbered into a narrow band.

A knot is a few strands side by side, so Cuthill and McKee's order gives a band whose width does not grow
with n. Cholesky's method then costs O(n), and fails exactly where the matrix is not positive definite.
"""

from collections.abc import Callable

import numpy as np

from elastica.arrays import FloatArray
from elastica.knots.strands import IntArray

Solver = Callable[[FloatArray], FloatArray]


class Band:
    """The storage for k unknowns at each vertex, coupled within stencils (n, 3) and contacts (m, 4)."""

    def __init__(self, stencils: IntArray, contacts: IntArray, k: int) -> None:
        from scipy import sparse
        from scipy.sparse.csgraph import reverse_cuthill_mckee

        n = len(stencils)
        one = np.concatenate((stencils[:, [0, 0]].ravel(), contacts[:, [0, 0, 1, 1]].ravel()))
        other = np.concatenate((stencils[:, [1, 2]].ravel(), contacts[:, [2, 3, 2, 3]].ravel()))
        links = np.sort(np.concatenate((one * n + other, other * n + one)))
        links = links[np.diff(links, prepend=-1) > 0]
        starts = np.searchsorted(links, np.arange(n + 1) * n)
        graph = sparse.csr_array((np.ones(len(links)), links % n, starts), shape=(n, n))
        self._order = reverse_cuthill_mckee(graph, symmetric_mode=True).astype(np.intp)
        self._place = np.argsort(self._order)
        self._k, self._rows = k, k * (int(np.abs(self._place[one] - self._place[other]).max()) + 1)
        self._size = n * k * self._rows

    def cells(self, vertices: IntArray, k: int) -> IntArray:
        """Return where blocks on the first k unknowns of these vertices go. The upper triangle goes past the end."""
        unknowns = (self._k * self._place[vertices][:, :, None] + np.arange(k)).reshape(
            -1, k * vertices.shape[1]
        )
        rows, columns = unknowns[:, :, None], unknowns[:, None, :]
        return np.where(rows >= columns, rows + columns * (self._rows - 1), self._size)

    def matrix(self, cells: IntArray, blocks: FloatArray, base: FloatArray | None = None) -> FloatArray:
        """Return the sum of the blocks in LAPACK's storage, added to a copy of `base` if there is one."""
        total = np.zeros(self._size + 1) if base is None else base.copy()
        np.add.at(total, cells.ravel(), blocks.ravel())
        return total

    def solver(self, matrix: FloatArray) -> Solver | None:
        """Return the map from forces (n, 3) to displacements, or None. This overwrites the matrix."""
        from scipy.linalg import lapack

        factors, failed = lapack.dpbtrf(matrix[:-1].reshape(-1, self._rows).T, lower=1, overwrite_ab=1)

        def solve(forces: FloatArray) -> FloatArray:
            ordered = np.zeros((len(forces), self._k))
            ordered[self._place, :3] = forces
            return lapack.dpbtrs(factors, ordered.ravel(), lower=1)[0].reshape(-1, self._k)[self._place, :3]

        return None if failed else solve
