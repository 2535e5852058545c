"""Block-tridiagonal matrices, cyclic or open: the linear-algebra kernel of the solvers and flows.

Ordering the blocks 0, n−1, 1, n−2, … puts cyclic neighbours at most two places apart,
so that LAPACK's banded LU applies and everything costs O(n). Where there is no SciPy, `halving` takes its place.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np
from numpy.typing import NDArray

from elastica.numerics import lapack
from elastica.numerics.halving import factor_by_halving

if TYPE_CHECKING:
    from scipy import sparse

Array = NDArray[Any]
_LARGEST_CACHED_LAYOUT = 4096


@dataclass(frozen=True)
class BlockTridiagonal:
    """The matrix with lower[i], diagonal[i], upper[i] in block row i, columns i−1, i, i+1.

    Each array has shape (n, k, k), real or complex. Vectors have shape (n, k), or (n, k, m) for m at once.
    An open matrix ignores lower[0] and upper[n−1]; in a cyclic one they wrap around.
    """

    lower: Array
    diagonal: Array
    upper: Array
    cyclic: bool = True

    def __matmul__(self, vectors: Array) -> Array:
        columns = vectors if vectors.ndim == 3 else vectors[..., None]
        before, after = np.roll(columns, 1, axis=0), np.roll(columns, -1, axis=0)
        if not self.cyclic:
            before[0] = after[-1] = 0
        return (self.lower @ before + self.diagonal @ columns + self.upper @ after).reshape(vectors.shape)

    def entries(self) -> tuple[Array, tuple[Array, Array]]:
        """Return the entries, and their rows and columns in the natural order. Those at one place add up."""
        n, k, _ = self.diagonal.shape
        rows, columns = _block_coordinates(n)
        within = np.arange(k)
        row_index, column_index = np.broadcast_arrays(
            rows[..., None, None] * k + within[:, None], columns[..., None, None] * k + within
        )
        return self._blocks().ravel(), (row_index.ravel(), column_index.ravel())

    def to_sparse(self) -> sparse.csr_array:
        """Return the (nk, nk) matrix, in the natural order."""
        from scipy import sparse

        n, k, _ = self.diagonal.shape
        return sparse.csr_array(self.entries(), shape=(n * k, n * k))

    def to_dense(self) -> Array:
        """Return the (nk, nk) array, in the natural order."""
        n, k, _ = self.diagonal.shape
        entries, places = self.entries()
        dense = np.zeros((n * k, n * k), entries.dtype)
        np.add.at(dense, places, entries)
        return dense

    def factor(self) -> BandedLU:
        """Return the LU factors. Raises `LinAlgError` if the matrix is exactly singular."""
        return factor_blocks((self.lower, self.diagonal, self.upper), self.cyclic)

    def _blocks(self) -> Array:
        blocks = np.array((self.lower, self.diagonal, self.upper))
        if not self.cyclic:
            blocks[0, 0] = blocks[2, -1] = 0
        return blocks


class BandedLU(Protocol):
    """The factors of a `BlockTridiagonal`, for any number of solves."""

    def solve(self, vectors: Array, transpose: bool = False) -> Array:
        """Return A⁻¹ b, or A⁻ᵀ b (not conjugated), in the shape of b."""


@dataclass(frozen=True)
class _LapackLU:
    factors: Array
    pivots: Array
    layout: _Layout

    def solve(self, vectors: Array, transpose: bool = False) -> Array:
        routines = lapack.routines()
        gbtrs = routines.zgbtrs if self.factors.dtype.kind == "c" else routines.dgbtrs
        width = self.layout.width
        ordered = vectors[self.layout.order].reshape(self.factors.shape[1], -1)
        solved, _ = gbtrs(self.factors, width, width, ordered, self.pivots, trans=int(transpose))
        return solved.reshape(vectors.shape)[self.layout.place]


def factor_blocks(blocks: Sequence[Array] | Array, cyclic: bool = True) -> BandedLU:
    """Factor the matrix with these block diagonals, the lowest first: three, or if it is cyclic also five."""
    if not (routines := lapack.routines()):
        return factor_by_halving(blocks, cyclic)
    n, k, _ = blocks[0].shape
    layout = (_cached_layout if n <= _LARGEST_CACHED_LAYOUT else _layout)(n, k, cyclic, len(blocks) // 2)
    storage = np.zeros(n * k * (3 * layout.width + 1), dtype=np.result_type(float, *blocks))
    for cells, block in zip(layout.scatter, blocks, strict=True):
        if n < len(blocks):  # Two neighbours are the same block.
            np.add.at(storage, cells, block.ravel())
        else:
            storage[cells] = block.ravel()
    gbtrf = routines.zgbtrf if storage.dtype.kind == "c" else routines.dgbtrf
    factors, pivots, info = gbtrf(storage.reshape(n * k, -1).T, layout.width, layout.width, overwrite_ab=1)
    if info:
        raise np.linalg.LinAlgError("the banded matrix is singular")
    return _LapackLU(factors, pivots, layout)


def solve_bordered(
    core: BlockTridiagonal, columns: Array, rows: Array, corner: Array, rhs: Array, border_rhs: Array
) -> tuple[Array, Array]:
    """Solve [[core, columns], [rowsᵀ, corner]] (u, w) = (rhs, border_rhs) by a Schur complement.

    `columns` and `rows` have shape (n, k, m), and `corner` (m, m), for a border of a few unknowns w.
    """
    solved = core.factor().solve(np.concatenate((columns, rhs[..., None]), axis=-1))
    size = len(corner)
    projected = rows.reshape(-1, size).T @ solved.reshape(-1, size + 1)
    border = np.linalg.solve(corner - projected[:, :-1], border_rhs - projected[:, -1])
    return solved[..., -1] - solved[..., :-1] @ border, border


def folded_order(n: int) -> Array:
    """Return 0, n−1, 1, n−2, …"""
    places = np.arange(n)
    return np.where(places % 2, n - 1 - places // 2, places // 2)


@dataclass(frozen=True)
class _Layout:
    order: Array | slice
    place: Array | slice
    width: int
    scatter: Array


def _block_coordinates(n: int, reach: int = 1) -> tuple[Array, Array]:
    rows = np.broadcast_to(np.arange(n), (2 * reach + 1, n))
    return rows, (rows + np.arange(-reach, reach + 1)[:, None]) % n


def _layout(n: int, k: int, cyclic: bool, reach: int) -> _Layout:
    """Find where each entry of the stacked blocks goes in LAPACK's band storage."""
    order = folded_order(n) if cyclic else np.arange(n)
    place = np.argsort(order)
    width = (2 * reach + 1 if cyclic else 2) * k - 1
    rows, columns = (place[index] for index in _block_coordinates(n, reach))
    within = np.arange(k)
    starts = 2 * width + k * rows + 3 * width * k * columns
    scatter = starts[..., None, None] + (within[:, None] + 3 * width * within)
    if cyclic:
        return _Layout(order, place, width, scatter.reshape(len(rows), -1))
    scatter[0, 0] = scatter[2, -1] = 0  # The two ignored blocks go to a cell outside the matrix.
    return _Layout(slice(None), slice(None), width, scatter.reshape(3, -1))


_cached_layout = lru_cache(maxsize=32)(_layout)
