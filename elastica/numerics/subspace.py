"""The lowest eigenvalues of K x = λ M x, by inverse iteration on several vectors at once.

K is known only through the inverse of K + σM, and M may give some unknowns no mass. A block finds every copy of a
repeated value, which a single vector would not.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from elastica.arrays import FloatArray
from elastica.errors import ConvergenceError

Operator = Callable[[FloatArray], FloatArray]

_SPARE_VECTORS = 6
_SETTLED = 1e-4  # The relative residual of a vector. Its value errs by the square of that.
_MOST_ITERATIONS, _ITERATIONS_A_SHIFT = 300, 10
_SHIFT_GROWTH, _MOST_SHIFTS = 4.0, 30


def lowest_modes(
    inverse: Callable[[float], Operator | None], mass: Operator, weights: FloatArray, count: int, shift: float
) -> tuple[FloatArray, FloatArray]:
    """Return rising eigenvalues, and their vectors of unit mass along the first axis.

    `inverse(σ)` is None unless K + σM is positive, and `shift` is the first σ to try. `weights` is the diagonal of M,
    in the shape of a vector.
    """
    for _ in range(_MOST_SHIFTS):
        if inverse(shift / 2) and (solve := inverse(shift)):
            break
        shift *= _SHIFT_GROWTH
    else:
        raise ConvergenceError("something that has no mass is unstable")
    vectors = np.random.default_rng(0).normal(size=(2 * count + _SPARE_VECTORS, *weights.shape))
    for iteration in range(1, _MOST_ITERATIONS):
        basis = _orthonormal(vectors, mass, weights)
        pushes = mass(basis)
        answers = np.array([solve(push) for push in pushes])
        compliances, mixes = np.linalg.eigh(products(pushes, answers))
        compliances, mixes = compliances[::-1], mixes.T[::-1]
        vectors = np.tensordot(mixes, answers, 1)
        modes = (vectors[:count].T / compliances[:count]).T
        residuals = modes - np.tensordot(mixes[:count], basis, 1)
        if products(residuals, mass(residuals)).diagonal().max() < _SETTLED**2:
            return 1 / compliances[:count] - shift, modes
        if iteration % _ITERATIONS_A_SHIFT == 0:  # The values are crowded, so go nearer to them.
            nearer = shift - (1 - 1 / _SHIFT_GROWTH) / compliances[0]
            if found := inverse(nearer):
                solve, shift = found, nearer
    raise ConvergenceError(f"the lowest {count} modes did not settle")


def products(first: FloatArray, second: FloatArray) -> FloatArray:
    """Return the scalar product of each of some vectors with each of others."""
    return first.reshape(len(first), -1) @ second.reshape(len(second), -1).T


def _orthonormal(vectors: FloatArray, mass: Operator, weights: FloatArray) -> FloatArray:
    """Householder's reflections cope with vectors that are nearly alike, and leave Cholesky's method little to do."""
    massive, basis = weights > 0, np.zeros_like(vectors)
    roots = np.sqrt(weights[massive])
    basis[:, massive] = np.linalg.qr((vectors[:, massive] * roots).T)[0].T / roots
    return np.tensordot(np.linalg.inv(np.linalg.cholesky(products(basis, mass(basis)))), basis, 1)
