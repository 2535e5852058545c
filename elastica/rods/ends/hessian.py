"""The second variation of a rod's energy: a banded core, a border of a few rows, and its index, all in O(n)."""

import numpy as np

from elastica.arrays import FloatArray
from elastica.numerics.banded import Array, BlockTridiagonal
from elastica.rods.ends.shape import Shape

# (d, Re s, Im s) ↦ the real matrix of ξ ↦ dξ + sξ̄, and (Re c, Im c) ↦ that of ξ ↦ cξ.
_REFLECTING = np.array([[1.0, 0, 0, -1], [0, 1, 1, 0]])
_TURNING = np.array([[1.0, 0, 0, 1], [0, -1, 1, 0]])
_IDENTITY = np.eye(2)


class Hessian:
    """Row i of the core is c̄[i−1] ξ[i−1] + d[i] ξ[i] + s[i] ξ̄[i] + c[i] ξ[i+1].

    The border has three rows for a held far end, one for the twist, and one against each free rotation.
    """

    def __init__(self, shape: Shape) -> None:
        model, (before, after), couplings = shape.model, shape.bends, shape.couplings
        self.shape, self.mass = shape, 4 * model.h
        tensions = ((model.loads + shape.reaction[:, None]) * shape.tangents).sum(axis=0)
        springs = 4 * (model.springs[1:] + model.springs[:-1])
        self.d = springs + self.mass * tensions
        self.s = -(couplings * before**2)[1:] - (couplings * after**2)[:-1].conj()
        self.c = couplings / shape.overlaps**2
        if model.strip:  # Its spinors are real, and imaginary ξ, which leave the plane, are made stiff.
            within, out = self.d + self.s.real, 2 * np.abs(self.c[1:]) + 2 * np.abs(self.c[:-1])
            self.d, self.s = (within + out) / 2, (within - out) / 2 + 0j
        self.scale = 1 + float(np.abs(tensions).max())
        # A mode this soft counts as neutral. The shift also keeps the core regular along a free rotation.
        self.floor = 1e-8 * self.scale + 1e-15 * model.n * float(springs.max())

        rows = [2 * model.h * shape.normals] if model.held else []
        self.constraints = 3 * model.held
        if shape.twist is not None:
            rows.append(model.twist_spring**0.5 * shape.twist_gradient[None])
        for axis in model.symmetries:
            spin = 1j * (axis @ shape.normals)
            size = np.vdot(spin, spin).real + 1e-6 * model.n * model.slack  # A straight rod has no such mode.
            rows.append(spin[None] * (self.scale * self.mass / size) ** 0.5)
        self.border = np.concatenate(rows).view(float) if rows else np.zeros((0, 2 * model.n))

    def factor(self, shift: float = 0.0) -> "Factors":
        """Return the factors of the Hessian plus `shift` times the mass matrix."""
        return Factors(self, self.d + self.mass * (shift + self.floor))


class Factors:
    """Solves with a Hessian. `index` counts its negative directions among those that keep the ends in place."""

    def __init__(self, hessian: Hessian, d: FloatArray) -> None:
        self._hessian, border, n = hessian, hessian.border, len(d)
        links = (hessian.c.view(float).reshape(-1, 2) @ _TURNING).reshape(-1, 2, 2)
        diagonal = (hessian.s.view(float).reshape(-1, 2) @ _REFLECTING).reshape(-1, 2, 2)
        diagonal += d[:, None, None] * _IDENTITY
        self._core = BlockTridiagonal(
            links[:-1].transpose(0, 2, 1), diagonal, links[1:], cyclic=False
        ).factor()
        self._answers = border.T
        if len(border):
            self._answers = self._core.solve(border.T.reshape(n, 2, -1)).reshape(2 * n, -1)
        schur = border @ self._answers
        for k in range(hessian.constraints, len(border)):
            schur[k, k] += 1
        sizes = 1 / np.sqrt(np.abs(schur).max(axis=1, initial=1e-300))
        values, vectors = np.linalg.eigh(schur * sizes * sizes[:, None])
        vectors *= sizes[:, None]
        self._inverse = (vectors / np.where(values == 0, np.inf, values)) @ vectors.T
        # Haynsworth: the inertia of the whole is that of the core and of its Schur complement.
        self.index = _negative_pivots(d, hessian.s, hessian.c) - int((values < 0).sum())

    def solve(self, forces: Array, move: FloatArray | None = None) -> Array:
        """Return the ξ that answers complex forces of shape (n,), while the far end makes a move."""
        free = self._core.solve(forces.view(float).reshape(-1, 2)).ravel()
        excess = self._hessian.border @ free
        if move is not None and self._hessian.constraints:
            excess[:3] -= move
        return (free - self._answers @ (self._inverse @ excess)).view(complex)

    def softest_mode(self, iterations: int) -> tuple[float, Array]:
        """Return the eigenvalue nearest zero and its mode, by inverse iteration from a fixed, lopsided push."""
        shape, mass = self._hessian.shape, self._hessian.mass
        s = shape.model.middles
        mode = (1.2 - s) ** 4 * (np.array([1, 0, 0.3]) @ shape.normals)
        if not shape.model.strip and shape.sharpest_turn > 0:  # A straight rod leaves towards its side.
            mode += (1.1 - s) ** 3 * shape.normals[1]
        for _ in range(iterations):
            mode /= np.sqrt(mass * np.vdot(mode, mode).real)
            pushed, mode = mode, self.solve(mass * mode)
        size = np.vdot(mode, mode).real
        return float(np.vdot(pushed, mode).real / size), mode / np.sqrt(mass * size)


def _negative_pivots(d: FloatArray, s: Array, c: Array) -> int:
    """Count the core's negative eigenvalues by Sylvester's law. The pivot ξ ↦ pξ + qξ̄ has eigenvalues p ± |q|."""
    count, p, q = 0, 0.0, 0j
    links = c[:-1].conj() ** 2
    for own, skew, size, link in zip(
        d.tolist(), s.tolist(), np.abs(links).tolist(), links.tolist(), strict=True
    ):
        p, q = own - size * p, skew + link * q
        spread = abs(q)
        determinant = (p - spread) * (p + spread) or 1e-100
        if p < spread:
            count += 1 if determinant < 0 else 2
        p, q = p / determinant, q / determinant
    return count
