"""The optimality system of an axial problem, for a stack of chains, in a few matrix products.

At a vertex, `linearise` is a polynomial in the twelve numbers u = (x[i], e[i−1], e[i], t[i−1], t[i], 1):
of degree one for the matrix, and two for the residual and the border. It is linear in the five numbers
c = (1, λ_V, λ_A, 1/h, 1/h²). Its coefficients are read off once, so the formulas stand in one place.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from elastica.arrays import FloatArray
from elastica.numerics import lapack
from elastica.numerics.banded import factor_blocks
from elastica.solvers.variations.optimality import linearise

AXIAL_GENERATORS = np.eye(6)[[2, 5]]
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


def _probed(u: FloatArray) -> FloatArray:
    """Return each factor's share of `linearise` at the rows of u, shape (5, rows, 4, 12 + 4)."""
    own, before, after = u[:, :3], u[:, 3:6], u[:, 6:9]
    points = np.stack((own - before, own, own + after), axis=1).reshape(-1, 3)
    borders: list[list[float]] = [[1, 0, 0], [1, 1, 0], [1, 0, 1], [-1, 0, 0], [0.5, 0, 0]]
    values = []
    for h, *multipliers in borders:
        system = linearise(points, u[:, 9:].ravel()[:-1], h, AXIAL_GENERATORS, np.array(multipliers))
        values.append(np.concatenate((*system[1:], system.residual[..., None]), axis=-1)[::3])
    return np.tensordot(np.linalg.inv(factors(borders)[:, 0]), values, 1)


def _tables() -> tuple[FloatArray, ...]:
    """Find the coefficients by polarisation. All are multiples of 1/12."""
    unit = np.eye(12)
    steps, first, second = unit[:11], *np.triu_indices(11)
    zero, ahead, behind = (_probed(u) for u in (unit[11:], steps, -steps))
    linear = np.concatenate(((ahead - behind) / 2, zero), axis=1)
    quadratic = _probed(steps[first] + steps[second]) - ahead[:, first] - ahead[:, second] + zero
    quadratic[:, first == second] /= 2
    linear, quadratic = np.round(12 * linear) / 12, np.round(12 * quadratic) / 12

    storage = np.zeros((5, 12, 4 * _ROW))
    block_rows(storage)[...] = linear[..., :12]
    terms = np.concatenate((linear, quadratic), axis=1)[..., 12:]
    used = terms.any(axis=(0, 2, 3))
    pairs = np.array([[*range(12), *first], [*[11] * 12, *second]])[:, used]
    by_column = terms[:, used].transpose(0, 3, 1, 2)
    return storage.reshape(5, -1), by_column.reshape(5, -1), *(unit[:, pair].copy() for pair in pairs)


_DIFFERENCES = _differences()
_BAND_TABLE, _COLUMN_TABLE, _FIRST_FACTORS, _SECOND_FACTORS = _tables()
