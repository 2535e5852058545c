"""Cholesky's method for a positive block-tridiagonal matrix, in NumPy alone: every other block goes at once."""

from collections.abc import Callable

import numpy as np

from elastica.arrays import FloatArray

_DENSE = 60  # So few unknowns are quicker as one block.


def halving_cholesky(diagonal: FloatArray, upper: FloatArray) -> Callable[[FloatArray], FloatArray] | None:
    """Return the inverse, for vectors of shape (n, k), or None unless the matrix is positive definite.

    It has n blocks on the diagonal, and the first n − 1 of `upper` beside them.
    """
    k, levels, upper = diagonal.shape[1], [], upper[: len(diagonal) - 1]
    try:
        while len(diagonal) > max(1, _DENSE // k):
            roots = _inverse_root(diagonal[1::2])
            before, after = roots @ upper[::2].mT, roots[: len(upper) // 2] @ upper[1::2]
            diagonal = diagonal[::2].copy()
            diagonal[: len(before)] -= before.mT @ before
            diagonal[1:] -= after.mT @ after
            upper = -before[: len(after)].mT @ after
            levels.append((roots, before, after))
        left, rows = np.zeros((len(diagonal), k, len(diagonal), k)), np.arange(len(diagonal))
        left[rows, :, rows], left[rows[1:], :, rows[:-1]] = diagonal, upper.mT
        last = _inverse_root(left.reshape(len(rows) * k, -1))
    except np.linalg.LinAlgError:
        return None

    def solve(vectors: FloatArray) -> FloatArray:
        sides, removed = vectors[:, :, None], []
        for roots, before, after in levels:
            own, sides = roots @ sides[1::2], sides[::2].copy()
            sides[: len(before)] -= before.mT @ own
            sides[1:] -= after.mT @ own[: len(after)]
            removed.append(own)
        solved = (last.T @ (last @ sides.ravel())).reshape(sides.shape)
        for (roots, before, after), own in zip(levels[::-1], removed[::-1], strict=True):
            own -= before @ solved[: len(before)]
            own[: len(after)] -= after @ solved[1:]
            kept, solved = solved, np.empty((len(solved) + len(own), k, 1))
            solved[::2], solved[1::2] = kept, roots.mT @ own
        return solved[:, :, 0]

    return solve


def _inverse_root(blocks: FloatArray) -> FloatArray:
    """Return L⁻¹ for L Lᵀ, from the lower triangles. An upper triangle is inverted with no exchange of rows."""
    return np.linalg.inv(np.linalg.cholesky(blocks).mT).mT
