"""Symmetric matrices of blocks that join each node to the next, and a few far nodes to each other.

A single chain is a band as it stands. Loops and chains that lie side by side become one in Cuthill and McKee's
order, and its width does not grow with their length. So a solve and a count of the index cost O(n).
"""

from collections.abc import Callable

import numpy as np

from elastica.arrays import FloatArray
from elastica.numerics import lapack
from elastica.numerics.banded import Array, BlockTridiagonal
from elastica.numerics.cholesky import halving_cholesky
from elastica.numerics.inertia import negative_count

Solver = Callable[[FloatArray], FloatArray]

_WASTE = 1.5


class SymmetricBand:
    """The storage for k unknowns at each node. A matrix is an array of its columns, each from the diagonal down.

    `groups`, of shape (m, 4), joins the first two nodes of each row to the last two. Without it the nodes are one
    open chain, and SciPy is not needed.
    """

    def __init__(self, following: Array, k: int, groups: Array | None = None) -> None:
        n = len(following)
        self._following, self._k, self._chain = following, k, groups is None
        self._order = self._place = np.arange(n)
        self._rows = 2 * k
        if groups is not None:
            one = np.concatenate((self._order, groups[:, [0, 0, 1, 1]].ravel()))
            other = np.concatenate((following, groups[:, [2, 3, 2, 3]].ravel()))
            self._order = _narrow_order(one, other, n)
            self._place = np.argsort(self._order)
            self._rows = k * (int(np.abs(self._place[one] - self._place[other]).max()) + 1)

    def holds(self, groups: Array) -> bool:
        """Whether these groups fit in the band too, and fill enough of it that it is worth keeping."""
        places = self._place[groups]
        width = self._k * int(np.ptp(places, axis=1).max(initial=0) + 1)
        return self._rows / _WASTE <= max(width, 3 * self._k) and width <= self._rows

    def matrix(self, diagonal: FloatArray, upper: FloatArray) -> FloatArray:
        """Return the matrix with these blocks at each node, and from each node to the following one."""
        n, k = len(diagonal), self._k
        if self._chain:
            padded = np.zeros((n, k, 3 * k))
            padded[:, :, :k], padded[:-1, :, k : 2 * k] = diagonal, upper[:-1]
            return _from_diagonal(padded, 2 * k).reshape(n * k, -1)
        padded = np.zeros((n, k, self._rows // k + 1, k))
        here, there = self._place, self._place[self._following]
        blocks = np.where((here < there)[:, None, None], upper, upper.mT)
        padded[np.minimum(here, there), :, np.abs(there - here)] = blocks
        padded[self._place, :, 0] = diagonal  # The last node of a chain follows itself.
        return _from_diagonal(padded.reshape(n, k, -1), self._rows).reshape(n * k, -1)

    def added(self, matrix: FloatArray, nodes: Array, blocks: FloatArray) -> FloatArray:
        """Return the matrix plus blocks on the first few unknowns of some nodes, of shape (m, j)."""
        total = matrix.copy()
        if len(nodes):
            within = np.arange(blocks.shape[1] // nodes.shape[1])
            unknowns = (self._k * self._place[nodes][:, :, None] + within).reshape(len(nodes), -1)
            below = unknowns[:, :, None] - unknowns[:, None, :]
            cells = np.maximum(below, 0) + unknowns[:, None, :] * self._rows
            np.add.at(total.reshape(-1), cells.ravel(), (blocks * (below >= 0)).ravel())
        return total

    def shift(self, matrix: FloatArray, amounts: FloatArray) -> None:
        """Add amounts of shape (n, k) to the diagonal."""
        matrix[:, 0] += amounts[self._order].ravel()

    def positive_solver(self, matrix: FloatArray) -> Solver | None:
        """Return the inverse, or None unless the matrix is positive definite. This may overwrite the matrix."""
        if not (routines := lapack.routines()):
            diagonal, upper = self._tridiagonal(matrix)
            by_groups = halving_cholesky(diagonal, upper)
            return by_groups and self._grouped(by_groups, *diagonal.shape[:2])
        factors, failed = routines.dpbtrf(matrix.T, lower=1, overwrite_ab=1)

        def solve(forces: FloatArray) -> FloatArray:
            solved = routines.dpbtrs(factors, forces.take(self._order, 0).ravel(), lower=1)[0]
            return solved.reshape(forces.shape).take(self._place, 0)

        return None if failed else solve

    def solver(self, matrix: FloatArray, skew: FloatArray | None = None) -> Solver:
        """Return the inverse of any matrix, plus blocks on its diagonal that need not be symmetric."""
        diagonal, upper = self._tridiagonal(matrix)
        count, size, _ = diagonal.shape
        if skew is not None:
            group, within = np.divmod(self._place, size // self._k)
            diagonal.reshape(count, -1, self._k, size // self._k, self._k)[group, within, :, within] += skew
        factors = BlockTridiagonal(np.roll(upper, 1, axis=0).mT, diagonal, upper, cyclic=False).factor()
        return self._grouped(factors.solve, count, size)

    def _grouped(self, by_groups: Solver, count: int, size: int) -> Solver:
        """Return a solver for nodes, from one for the large blocks of `_tridiagonal`."""

        def solve(forces: FloatArray) -> FloatArray:
            padded = np.zeros((count * size // self._k, self._k))
            padded[self._place] = forces
            return by_groups(padded.reshape(count, size)).reshape(padded.shape)[self._place]

        return solve

    def index(self, matrix: FloatArray) -> int:
        """Return the number of negative eigenvalues."""
        return negative_count(*self._tridiagonal(matrix))

    def _tridiagonal(self, matrix: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return the same matrix in blocks so large that each meets only the next, filled up with the identity."""
        size = self._rows - self._k
        filling = np.tile(np.eye(1, self._rows), (-len(matrix) % size, 1))
        padded = np.zeros(((len(matrix) + len(filling)) // size, size, size + self._rows))
        _from_diagonal(padded, self._rows)[:] = np.concatenate((matrix, filling)).reshape(
            -1, size, self._rows
        )
        triangle = padded[:, :, :size]
        return triangle + triangle.mT * (1 - np.eye(size)), padded[:, :, size : 2 * size]


def softest_mode(
    solve: Solver, masses: FloatArray, push: FloatArray, iterations: int
) -> tuple[float, FloatArray]:
    """Return the eigenvalue nearest zero against a diagonal mass, and its mode, by inverse iteration from a push."""
    mode = push
    for _ in range(iterations):
        pushed = mode * (masses / np.sqrt(np.vdot(mode, masses * mode)))
        mode = solve(pushed)
    size = float(np.vdot(mode, masses * mode))
    return float(np.vdot(pushed, mode)) / size, mode / size**0.5


def _from_diagonal(rows: FloatArray, width: int) -> FloatArray:
    """Return a view of blocks of rows, in which each row starts at the diagonal."""
    block, row, entry = rows.strides
    return np.ndarray((*rows.shape[:2], width), float, rows, strides=(block, row + entry, entry))


def _narrow_order(one: Array, other: Array, n: int) -> Array:
    from scipy import sparse
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    links = np.sort(np.concatenate((one * n + other, other * n + one)))
    links = links[np.diff(links, prepend=-1) > 0]
    starts = np.searchsorted(links, np.arange(n + 1) * n)
    graph = sparse.csr_array((np.ones(len(links)), links % n, starts), shape=(n, n))
    return reverse_cuthill_mckee(graph, symmetric_mode=True).astype(np.intp)
