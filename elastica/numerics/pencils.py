"""The numbers λ with ΩX = iλ MX, for a real skew Ω and a positive M that join near nodes of a cycle."""

import ctypes
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from elastica.arrays import FloatArray
from elastica.errors import ConvergenceError
from elastica.numerics import lapack
from elastica.numerics.banded import Array, BlockTridiagonal, folded_order


@dataclass(frozen=True)
class SkewPencil:
    """The entries of Ω and M at the same places, which may repeat, in an order that makes both banded."""

    size: int
    rows: Array
    columns: Array
    form: FloatArray
    mass: FloatArray

    @classmethod
    def on_cycle(cls, nodes: int, rows: Array, columns: Array, form: Array, mass: Array) -> "SkewPencil":
        """Take entries whose rows and columns count three to a node, in the order of the cycle."""
        place = (3 * np.argsort(folded_order(nodes))[:, None] + np.arange(3)).ravel()
        return cls(3 * nodes, place[rows], place[columns], form, mass)

    @classmethod
    def of_blocks(cls, form: BlockTridiagonal, mass: BlockTridiagonal) -> "SkewPencil":
        entries, places = form.entries()
        return cls.on_cycle(len(form.diagonal), *places, entries, mass.entries()[0])

    def eigenvalues(self) -> FloatArray:
        """Return every λ, ascending. With LAPACK the time goes as the size squared, and otherwise cubed."""
        return self._banded_eigenvalues() if lapack.routines() else self._dense_eigenvalues()

    def counter(self) -> Callable[[float], int]:
        """Return a function that counts the λ above a cut. With LAPACK the time goes as the size."""
        if not lapack.routines():
            values = self._dense_eigenvalues()
            return lambda cut: int((values > cut).sum())
        from scipy import sparse
        from scipy.sparse.linalg import splu

        places = self.rows, self.columns
        form, mass = (sparse.csc_array((entries, places)) for entries in (-1j * self.form, self.mass))

        def count_above(cut: float) -> int:
            """Sylvester's law of inertia, on an LU factorisation without pivoting."""
            factors = splu(form - cut * mass, "NATURAL", diag_pivot_thresh=0, options={"SymmetricMode": True})
            return int((factors.U.diagonal().real > 0).sum())

        return count_above

    def _dense_eigenvalues(self) -> FloatArray:
        """With M = K Kᵀ the matrix K⁻¹ΩK⁻ᵀ is real and skew, so its singular values are the |λ|, each twice."""
        form, mass = (
            np.bincount(self.rows * self.size + self.columns, entries, self.size**2).reshape(self.size, -1)
            for entries in (self.form, self.mass)
        )
        root, width = np.linalg.cholesky(mass), int((self.rows - self.columns).max())
        for _ in range(2):  # K is banded, which `np.linalg.solve` would not use.
            form = form.T.copy()
            for row in range(self.size):
                before = slice(max(0, row - width), row)
                form[row] = (form[row] - root[row, before] @ form[before]) / root[row, row]
        sizes = np.linalg.svd(form, compute_uv=False)
        positive = sizes[: self.size - 1 : 2]
        return np.concatenate((-positive, np.zeros(self.size % 2), positive[::-1]))

    def _banded_eigenvalues(self) -> FloatArray:
        below = self.rows - self.columns
        size, width, kept = self.size, int(below.max()), below >= 0
        cells = (self.columns * (width + 1) + below)[kept]
        form, mass = (
            factor * np.bincount(cells, entries[kept], size * (width + 1))
            for factor, entries in ((-1j, self.form), (1 + 0j, self.mass))
        )
        values, work, real_work = np.full(size, np.nan), np.empty(size, dtype=complex), np.empty(3 * size)
        # SciPy's integers have 32 or 64 bits. With the low bytes first, these read the same either way.
        n, k, stride, one, info = (
            np.array(value, dtype=np.int64) for value in (size, width, width + 1, 1, 0)
        )
        no_vectors, lower = np.array(b"N"), np.array(b"L")
        arguments = (no_vectors, lower, n, k, k, form, stride, mass, stride, values, work, one)
        _zhbgv()(*(array.ctypes.data for array in (*arguments, work, real_work, info)))
        if info or np.isnan(values).any():
            raise ConvergenceError(f"the eigenvalues were not found (LAPACK's zhbgv returned {info})")
        return values


@cache
def _zhbgv() -> Callable[..., None]:
    """SciPy has no Python wrapper of the banded generalised eigensolver, but exports it for Cython."""
    from scipy.linalg import cython_lapack

    capsule = cython_lapack.__pyx_capi__["zhbgv"]
    name_of = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(("PyCapsule_GetName", ctypes.pythonapi))
    address_of = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
        ("PyCapsule_GetPointer", ctypes.pythonapi)
    )
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 15)(address_of(capsule, name_of(capsule)))
