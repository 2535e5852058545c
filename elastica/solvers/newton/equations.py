"""The optimality system of an axial problem, for a stack of chains, in a few matrix products.

Their `coefficients` are multiplied by each vertex's twelve numbers u, and by each problem's five factors c.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from elastica.arrays import FloatArray
from elastica.numerics import lapack
from elastica.numerics.banded import factor_blocks
from elastica.solvers.newton import coefficients

# A row reaches this far from the diagonal. LAPACK takes the rows as columns, and wants room for pivoting.
_LEFT, _RIGHT = 7, 6
_ROW = _LEFT + 2 * _RIGHT + 1


def variables(nodes: FloatArray) -> FloatArray:
    """Return u at the inner nodes of chains of (x, t), shape (m, k + 2, 4) to (m, k, 12)."""
    windows = nodes.reshape(len(nodes), -1).take(_windows(nodes.shape[1]), axis=1)
    windows[..., -1] = 1
    return windows @ _DIFFERENCES


def factors(borders: list[list[float]]) -> FloatArray:
    """Return c for each (h, λ_V, λ_A), shape (m, 1, 5)."""
    rows = [(1, spin, drift, (inverse := 1 / (h or np.nan)), inverse * inverse) for h, spin, drift in borders]
    return np.array(rows)[:, None]


def columns(u: FloatArray, c: FloatArray) -> FloatArray:
    """Return the derivatives of the equations by h, λ_V and λ_A, then their residual: shape (m, 4, k, 4)."""
    monomials = u @ _FIRST_FACTORS
    monomials *= u @ _SECOND_FACTORS
    return monomials[:, None] @ (c @ _COLUMN_TABLE).reshape(len(u), 4, -1, 4)


def band(u: FloatArray, c: FloatArray) -> FloatArray:
    """Return the matrices in band storage, shape (m, k, 4 rows)."""
    return u @ (c @ _BAND_TABLE).reshape(len(u), 12, -1)


def block_rows(storage: FloatArray) -> FloatArray:
    """Return a view of band storage as each node's lower, diagonal and upper block, shape (..., 4, 12)."""
    first = _LEFT + _RIGHT - 8
    return storage[..., 4:].reshape(*storage.shape[:-1], 4, _ROW - 1)[..., first : first + 12]


def solve_in_place(storage: FloatArray, right_sides: FloatArray) -> None:
    """Replace each problem's right sides, shape (m, r, 4k), by the solutions; NaN if the matrix is singular."""
    if not (routines := lapack.routines()):
        for rows, sides in zip(block_rows(storage), right_sides, strict=True):
            try:
                factored = factor_blocks(np.split(rows, 3, axis=-1), cyclic=False)
                sides[:] = factored.solve(sides.T.reshape(len(rows), 4, -1)).reshape(-1, len(sides)).T
            except np.linalg.LinAlgError:
                sides[:] = np.nan
        return
    matrices = storage.reshape(len(storage), -1, _ROW).transpose(0, 2, 1)
    # One call a problem: in a single long band, one problem's overflow would spread to its neighbours.
    for matrix, sides in zip(matrices, right_sides.transpose(0, 2, 1), strict=True):
        lu, pivots, singular = routines.dgbtrf(matrix, _RIGHT, _LEFT, overwrite_ab=True)
        if singular:
            sides[:] = np.nan
        else:
            routines.dgbtrs(lu, _RIGHT, _LEFT, sides, pivots, trans=1, overwrite_b=True)


@lru_cache(maxsize=4)
def _windows(count: int) -> NDArray[np.intp]:
    return np.lib.stride_tricks.sliding_window_view(np.arange(4 * count), 12)[::4]


def _differences() -> FloatArray:
    """Return the matrix from (x[i−1], t[i−1], x[i], t[i], x[i+1], 1) to u."""
    unit = np.eye(12)
    before, own, after = unit[:3], unit[4:7], unit[8:11]
    return np.vstack((own, own - before, after - own, unit[[3, 7, 11]])).T.copy()


def _band_table() -> FloatArray:
    storage = np.zeros((5, 12, 4 * _ROW))
    block_rows(storage)[...] = coefficients.blocks()
    return storage.reshape(5, -1)


def _column_table() -> tuple[FloatArray, FloatArray, FloatArray]:
    """Keep only the products of two numbers of u that occur, each once, and the matrices that pick their factors."""
    by_pair, first, second = coefficients.columns(), *np.triu_indices(12)
    terms = by_pair[:, :, first, second] + (first != second)[:, None] * by_pair[:, :, second, first]
    used, unit = terms.any(axis=(0, 1, 3)), np.eye(12)
    return terms[:, :, used].reshape(5, -1), unit[:, first[used]].copy(), unit[:, second[used]].copy()


_DIFFERENCES, _BAND_TABLE = _differences(), _band_table()
_COLUMN_TABLE, _FIRST_FACTORS, _SECOND_FACTORS = _column_table()
