"""The spectrum of the Marsden–Weinstein form: the numbers λ with ΩX = iλ MX."""

import math
from typing import Literal, overload

import numpy as np
from numpy.typing import NDArray

from elastica import checks
from elastica.arrays import FloatArray
from elastica.flows.inputs import regular_curve
from elastica.geometry.curve import Curve, CurveLike, as_curve
from elastica.geometry.derivatives import mass_matrix, symplectic_form
from elastica.limits import MAX_DENSE_VERTICES
from elastica.numerics.banded import BlockTridiagonal
from elastica.numerics.pencils import SkewPencil

ComplexArray = NDArray[np.complex128]
MASSES = ("consistent", "lumped")


@overload
def spectrum(curve: CurveLike, *, modes: Literal[False] = False, mass: str = "consistent") -> FloatArray: ...
@overload
def spectrum(
    curve: CurveLike, *, modes: Literal[True], mass: str = "consistent"
) -> tuple[FloatArray, ComplexArray]: ...
def spectrum(
    curve: CurveLike, *, modes: bool = False, mass: str = "consistent"
) -> FloatArray | tuple[FloatArray, ComplexArray]:
    """Return the 3n imaginary parts λ of the eigenvalues of M⁻¹Ω, ascending, in O(n²).

    With `modes=True`, also return the complex fields X, shape (3n, n, 3), with ΩX[k] = iλ[k] MX[k].
    They are orthonormal in M, and cost O(n³). With `mass="lumped"` M is diagonal: each vertex has half of
    its two edges. The branches then reach down to 1/3, instead of closing up on 1.

    >>> import elastica as el
    >>> ring = el.sample("circle", 64)
    >>> [round(float(el.spectrum(ring, mass=mass)[-64]), 2) for mass in ("consistent", "lumped")]
    [1.0, 0.33]
    """
    curve = regular_curve(curve)
    checks.integer("for a spectrum, the number of vertices", curve.n, 1, MAX_DENSE_VERTICES)
    checks.instance("modes", modes, bool)
    if not modes:
        return pencil(curve, mass).eigenvalues()
    from scipy import linalg

    values, vectors = linalg.eigh(-1j * symplectic_form(curve).to_dense(), mass_of(curve, mass).to_dense())
    return values, vectors.T.reshape(-1, curve.n, 3)


def forbidden_band(curve: CurveLike, mass: str = "consistent") -> tuple[float, float] | None:
    """Return an open interval that provably holds no |λ|, with exactly n of them below it; or None.

    For the largest turning angle θ, every λ has |λ|(1 − |λ|) ≤ 3 sin²(θ/2). That forbids a band if θ < 33.5°.
    Lumping the mass shrinks each λ by a factor from 1/3 to 1, which leaves a band if θ < 28.9°.

    >>> import elastica as el
    >>> [round(end, 4) for end in el.flows.forbidden_band(el.sample("circle", 32))]
    [0.0297, 0.9703]
    """
    bound = 3 * math.sin(regular_curve(curve).turning_angles.max() / 2) ** 2
    high = 0.5 + math.sqrt(max(0.25 - bound, 0))
    low, high = bound / high, high / (3 if checks.choice("mass", mass, MASSES) == "lumped" else 1)
    return (low, high) if low < high else None


def mass_of(curve: Curve, mass: str) -> BlockTridiagonal:
    """Return M, consistent or lumped."""
    if checks.choice("mass", mass, MASSES) == "consistent":
        return mass_matrix(curve)
    diagonal = (curve.edge_lengths + np.roll(curve.edge_lengths, 1))[:, None, None] / 2 * np.eye(3)
    return BlockTridiagonal(0 * diagonal, diagonal, 0 * diagonal)


def mode_near(curve: CurveLike, value: float, seed: int = 0, mass: str = "consistent") -> ComplexArray:
    """Return the unit mode of one λ in `spectrum`, by inverse iteration in O(n).

    Where λ is repeated, `seed` chooses among its modes.

    >>> import elastica as el
    >>> from elastica.flows.eigenvalues import mode_near
    >>> mode_near(el.sample("circle", n=12), 1.0).shape
    (12, 3)
    """
    curve = as_curve(curve)
    form, metric = symplectic_form(curve), mass_of(curve, mass)
    shift = value + 1e-13  # Beside λ, so that the matrix is not exactly singular.
    pairs = (form.lower, metric.lower), (form.diagonal, metric.diagonal), (form.upper, metric.upper)
    lower, diagonal, upper = (f - 1j * shift * m for f, m in pairs)
    factors = BlockTridiagonal(lower, diagonal, upper).factor()
    mode = np.random.default_rng(seed).normal(size=(curve.n, 3, 2)) @ np.array([1, 1j])
    for _ in range(3):
        mode = factors.solve(metric @ mode)
        mode /= np.sqrt(np.vdot(mode, metric @ mode).real)
    return mode


def pencil(curve: Curve, mass: str = "consistent") -> SkewPencil:
    """Return Ω and M."""
    return SkewPencil.of_blocks(symplectic_form(curve), mass_of(curve, mass))
