"""The spectrum of the Marsden–Weinstein form: the numbers λ with ΩX = iλ MX."""

import ctypes
from collections.abc import Callable
from functools import cache
from typing import Literal, overload

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse
from scipy.linalg import cython_lapack

from elastica import checks
from elastica.arrays import FloatArray
from elastica.banded import BlockTridiagonal, folded_order
from elastica.errors import ConvergenceError
from elastica.flows.inputs import regular_curve
from elastica.geometry.curve import Curve
from elastica.geometry.derivatives import mass_matrix, symplectic_form
from elastica.limits import MAX_DENSE_VERTICES
from elastica.solvers.solution import Solution

ComplexArray = NDArray[np.complex128]
_HALF_BANDWIDTH = 8


@overload
def spectrum(curve: Curve | Solution, *, modes: Literal[False] = False) -> FloatArray: ...
@overload
def spectrum(curve: Curve | Solution, *, modes: Literal[True]) -> tuple[FloatArray, ComplexArray]: ...
def spectrum(curve: Curve | Solution, *, modes: bool = False) -> FloatArray | tuple[FloatArray, ComplexArray]:
    """Return the 3n imaginary parts λ of the eigenvalues of M⁻¹Ω, ascending, in O(n²).

    With `modes=True`, also return the complex fields X, shape (3n, n, 3), with ΩX[k] = iλ[k] MX[k].
    They are orthonormal in M, and cost O(n³).
    """
    curve = regular_curve(curve)
    checks.integer("for a spectrum, the number of vertices", curve.n, 1, MAX_DENSE_VERTICES)
    checks.instance("modes", modes, bool)
    if not modes:
        return _banded_eigenvalues(*folded_pencil(curve))
    values, vectors = linalg.eigh(-1j * symplectic_form(curve).to_dense(), mass_matrix(curve).to_dense())
    return values, vectors.T.reshape(-1, curve.n, 3)


def mode_near(curve: Curve, value: float, seed: int = 0) -> ComplexArray:
    """Return the unit mode of one λ in `spectrum`, by inverse iteration in O(n).

    Where λ is repeated, `seed` chooses among its modes.
    """
    form, mass = symplectic_form(curve), mass_matrix(curve)
    shift = value + 1e-13  # Beside λ, so that the matrix is not exactly singular.
    pairs = (form.lower, mass.lower), (form.diagonal, mass.diagonal), (form.upper, mass.upper)
    lower, diagonal, upper = (f - 1j * shift * m for f, m in pairs)
    factors = BlockTridiagonal(lower, diagonal, upper).factor()
    mode = np.random.default_rng(seed).normal(size=(curve.n, 3, 2)) @ np.array([1, 1j])
    for _ in range(3):
        mode = factors.solve(mass @ mode)
        mode /= np.sqrt(np.vdot(mode, mass @ mode).real)
    return mode


def folded_pencil(curve: Curve) -> tuple[sparse.csc_array, sparse.csc_array]:
    """Return the Hermitian matrices −iΩ and M, in the order of vertices that makes them banded."""
    order = (3 * folded_order(curve.n)[:, None] + np.arange(3)).ravel()
    form, mass = (
        m.to_sparse()[order][:, order].tocsc() for m in (symplectic_form(curve), mass_matrix(curve))
    )
    return -1j * form, mass


def _banded_eigenvalues(form: sparse.csc_array, mass: sparse.csc_array) -> FloatArray:
    size = form.shape[0]
    width = min(_HALF_BANDWIDTH, size - 1)
    bands = np.zeros((2, size, width + 1), dtype=complex)
    for below in range(width + 1):
        bands[:, : size - below, below] = form.diagonal(-below), mass.diagonal(-below)
    values, work, real_work = np.empty(size), np.empty(size, dtype=complex), np.empty(3 * size)
    n, k, stride, one, info = (np.array(value, dtype=np.intc) for value in (size, width, width + 1, 1, 0))
    no_vectors, lower = np.array(b"N"), np.array(b"L")
    arguments = (no_vectors, lower, n, k, k, bands[0], stride, bands[1], stride, values, work, one)
    _zhbgv()(*(array.ctypes.data for array in (*arguments, work, real_work, info)))
    if info:
        raise ConvergenceError(f"the eigenvalues were not found (LAPACK's zhbgv returned {info})")
    return values


@cache
def _zhbgv() -> Callable[..., None]:
    """SciPy has no Python wrapper of the banded generalised eigensolver, but exports it for Cython."""
    capsule = cython_lapack.__pyx_capi__["zhbgv"]
    name_of = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(("PyCapsule_GetName", ctypes.pythonapi))
    address_of = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
        ("PyCapsule_GetPointer", ctypes.pythonapi)
    )
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 15)(address_of(capsule, name_of(capsule)))
