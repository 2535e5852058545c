"""A solver of block-banded matrices in NumPy alone: cyclic reduction by orthogonal steps.

With 2r + 1 block diagonals, 2r block rows in a row touch just two groups of 2r unknowns. So the system reads
A[j] x[j] + B[j] x[j+1] = f[j] round a cycle. One batched QR factorisation removes every other group, and halves
the cycle. Nothing is divided by a diagonal block, so indefinite matrices and zero blocks do no harm.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


class _Halving(NamedTuple):
    """`mixing` turns two equations' right sides into the removed group's and one new equation's.

    The removed group is then the former, less `coupling` times the two groups beside it.
    """

    mixing: Array
    coupling: Array


@dataclass(frozen=True)
class HalvedFactors:
    """The factors of `factor_by_halving`, for any number of solves."""

    halvings: tuple[_Halving, ...]
    last: Array
    row_scales: Array
    reach: int

    def solve(self, vectors: Array, transpose: bool = False) -> Array:
        """Return A⁻¹ b, or A⁻ᵀ b (not conjugated), in the shape of b."""
        n, k, _ = self.row_scales.shape
        columns = vectors.reshape(n, k, -1)
        places = (np.arange(n) + self.reach) % n  # The first group starts `reach` places before block 0.
        if transpose:
            solved = self._backward(self._grouped(columns, places))
            solved = solved.reshape(-1, *columns.shape[1:])[:n] * self.row_scales
        else:
            solved = self._forward(self._grouped(columns * self.row_scales, slice(n)))
            solved = solved.reshape(-1, *columns.shape[1:])[places]
        return solved.reshape(vectors.shape)

    def _grouped(self, columns: Array, places: Array | slice) -> Array:
        n, k, count = columns.shape
        padded = np.zeros((n + -n % (2 * self.reach), k, count), np.result_type(self.last, columns))
        padded[places] = columns
        return padded.reshape(-1, len(self.last), count)

    def _forward(self, sides: Array) -> Array:
        size, removed = len(self.last), []
        for mixing, _ in self.halvings:
            pairs = len(mixing)
            mixed = mixing @ sides[: 2 * pairs].reshape(pairs, 2 * size, -1)
            removed.append(mixed[:, :size])
            sides = np.concatenate((mixed[:, size:], sides[2 * pairs :]))
        groups = np.linalg.solve(self.last, sides)
        for (_, coupling), own in zip(self.halvings[::-1], removed[::-1], strict=True):
            pairs = len(own)
            beside = np.concatenate((groups, np.concatenate((groups[1:], groups[:1]))), axis=1)[:pairs]
            kept, groups = groups, np.empty((len(groups) + pairs, *own.shape[1:]), groups.dtype)
            groups[::2], groups[1::2] = kept, own - coupling @ beside
        return groups

    def _backward(self, sides: Array) -> Array:
        """The transpose of `_forward`: each of its steps transposed, in the opposite order."""
        size, removed = len(self.last), []
        for _, coupling in self.halvings:
            own, sides = sides[1::2], sides[::2].copy()
            pushed = coupling.mT @ own
            sides[: len(own)] -= pushed[:, :size]
            sides[np.arange(1, len(own) + 1) % len(sides)] -= pushed[:, size:]
            removed.append(own)
        groups = np.linalg.solve(self.last.T, sides)
        for (mixing, _), own in zip(self.halvings[::-1], removed[::-1], strict=True):
            mixed = mixing.mT @ np.concatenate((own, groups[: len(own)]), axis=1)
            groups = np.concatenate((mixed.reshape(-1, *own.shape[1:]), groups[len(own) :]))
        return groups


def factor_by_halving(blocks: Sequence[Array] | Array, cyclic: bool = True) -> HalvedFactors:
    """Factor the matrix with these block diagonals, the lowest first. Raises `LinAlgError` if it is singular."""
    diagonals = np.array(blocks, dtype=np.result_type(float, *blocks))
    reach = len(diagonals) // 2
    if not cyclic:
        for step in range(1, reach + 1):
            diagonals[reach - step, :step] = diagonals[reach + step, -step:] = 0
    # An orthogonal step mixes rows, so a small one would drown in the round-off of a large one.
    row_scales = np.ldexp(1.0, -np.frexp(np.abs(diagonals).max(axis=(0, 3)))[1])[..., None]
    own, following = _two_step_form(diagonals * row_scales)
    size, halvings = own.shape[1], []
    while pairs := len(own) // 2:
        first, second = slice(0, 2 * pairs, 2), slice(1, None, 2)
        q, r = np.linalg.qr(np.concatenate((following[first], own[second]), axis=1), mode="complete")
        mixing = np.ascontiguousarray(q.conj().mT)
        mixing[:, :size] = np.linalg.solve(r[:, :size], mixing[:, :size])
        left, right = mixing[..., :size] @ own[first], mixing[..., size:] @ following[second]
        halvings.append(_Halving(mixing, np.concatenate((left[:, :size], right[:, :size]), axis=2)))
        own = np.concatenate((left[:, size:], own[2 * pairs :]))
        following = np.concatenate((right[:, size:], following[2 * pairs :]))
    last = own[0] + following[0]
    np.linalg.inv(last)  # It raises now, and not at the first solve.
    return HalvedFactors(tuple(halvings), last, row_scales, reach)


def _two_step_form(diagonals: Array) -> tuple[Array, Array]:
    """Return A and B. Rows that fill the last group each copy an unknown to 2r places further on."""
    count, n, k, _ = diagonals.shape
    group = count - 1
    spare = -n % group
    rows = np.zeros((n + spare, k, count, k), diagonals.dtype)
    rows[:n] = diagonals.transpose(1, 2, 0, 3)
    rows[n:, :, 0], rows[n:, :, -1] = -np.eye(k), np.eye(k)
    both = np.zeros((len(rows) // group, group, k, 2 * group, k), diagonals.dtype)
    for row in range(group):
        both[:, row, :, row : row + count] = rows[row::group]
    # The copies leave the group after the last one as the first, with its blocks turned round by `spare`.
    both[-1, :, :, group:] = np.roll(both[-1, :, :, group:], spare, axis=2)
    both = both.reshape(len(both), group * k, 2, group * k)
    return both[:, :, 0], both[:, :, 1]
