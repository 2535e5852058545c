"""The number of negative eigenvalues of a symmetric block-tridiagonal matrix, in O(n) and with NumPy alone."""

import numpy as np

from elastica.arrays import FloatArray


def negative_count(diagonal: FloatArray, upper: FloatArray) -> int:
    """Count them for n blocks on the diagonal and the first n − 1 of `upper` beside them.

    By Haynsworth's theorem they are those of every other block, and of the Schur complement, which has the same form.
    """
    count, upper = 0, upper[: len(diagonal) - 1]
    while len(diagonal) > 1:
        removed, before, after = diagonal[1::2], upper[::2], upper[1::2]
        count += _negatives(removed)
        inverse = np.linalg.inv(removed)
        pulled, diagonal = before @ inverse, diagonal[::2].copy()
        diagonal[: len(before)] -= pulled @ before.mT
        diagonal[1:] -= after.mT @ inverse[: len(after)] @ after
        upper = -pulled[: len(after)] @ after
    return count + _negatives(diagonal)


def _negatives(blocks: FloatArray) -> int:
    try:
        np.linalg.cholesky(blocks)
    except np.linalg.LinAlgError:
        # On a unit diagonal, a soft direction does not drown in the round-off of a stiff one.
        scales = (np.abs(blocks.diagonal(axis1=1, axis2=2)) + 1e-300) ** -0.5
        return int((np.linalg.eigvalsh(blocks * scales[:, None] * scales[:, :, None]) < 0).sum())
    return 0
