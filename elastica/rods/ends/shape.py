"""A shape that a rod might take, with its energy and the energy's gradient.

The unknowns are the directions of the n edges, so the length is exact. A clamp is one more direction, half an
edge away. A joint of turning angle φ and spring k stores −4k log cos(φ/2), which is ½kφ² for small angles and
forbids a fold. With the overlaps a[j] of neighbouring spinors, bending and twist are the two parts of one sum:

    bending = −4 Σ k[j] Re log a[j]        Θ = −2 Σ Im log a[j]

A variation is one complex number ξ for each edge, as in `spinors.tilted`, and δE = Σ Re(ξ̄ gradient).
"""

from functools import cached_property

import numpy as np

from elastica.arrays import FloatArray
from elastica.numerics.banded import Array
from elastica.rods.ends import spinors
from elastica.rods.ends.model import Model

_LARGEST_TILT = 0.5
_IDENTITY = np.eye(3)


class Shape:
    """The frames `psi`, shape (2, n + 2), of the start, the edges and the end, and the total twist Θ.

    `twist` is None while the far clamp is free to spin. Otherwise it is followed from shape to shape, because
    the frames give it only modulo 4π.
    """

    def __init__(self, model: Model, psi: Array, twist: float | None = None) -> None:
        if not model.clamped[0]:
            psi[:, 0] = psi[:, 1]
        if not model.clamped[1]:
            psi[:, -1] = psi[:, -2]
        self.model, self.psi, self.twist = model, psi, twist
        self.edges = psi[:, 1:-1]
        self.overlaps = spinors.overlaps(psi)
        self.tangents, self.normals = spinors.tangents(self.edges), spinors.normals(self.edges)
        self.gap = model.h * self.tangents.sum(axis=1) - model.chord if model.held else np.zeros(3)

    def moved(self, psi: Array, model: Model | None = None) -> "Shape":
        """Return nearby frames as a shape, of this model or a nearby one."""
        shape = Shape(model or self.model, psi)
        if self.twist is not None:
            ratios = shape.overlaps / self.overlaps
            turn = shape.model.twist - self.model.twist
            ratios[-1] *= np.exp(0.5j * turn)  # The clamp's own turn is known in full.
            shape.twist = self.twist + turn - 2 * float(np.arctan2(ratios.imag, ratios.real).sum())
        return shape

    def tilted(self, xi: Array) -> "Shape":
        psi = self.psi.copy()
        psi[:, 1:-1] = spinors.tilted(self.edges, xi)
        return self.moved(psi)

    def turned(self, rotation: FloatArray) -> "Shape":
        """Return the shape with its edges turned by a rotation vector, and its clamps left alone."""
        psi = self.psi.copy()
        psi[:, 1:-1] = spinors.turned(self.edges, rotation)
        return self.moved(psi)

    def reaching(self, tolerance: float, attempts: int = 8) -> "Shape | None":
        """Return a nearby shape whose far end is in its place, to a fraction of the slack, or None."""
        shape, allowed = self, (tolerance * self.model.slack + 1e-15) ** 2
        for _ in range(attempts):
            if shape.gap @ shape.gap <= allowed:
                return shape
            xi = (shape.mobility @ -shape.gap) @ shape.normals * self.model.give
            shape = shape.tilted(xi * (_LARGEST_TILT / max(_LARGEST_TILT, np.abs(xi).max())))
        return None

    @cached_property
    def mobility(self) -> FloatArray:
        """The 3×3 matrix from a wanted move of the far end to the v for which ξ = give v·e makes it."""
        from scipy.linalg import lapack

        gram = ((self.normals * self.model.give) @ self.normals.conj().T).real
        return lapack.dgesv(gram + 1e-30 * _IDENTITY, _IDENTITY / (2 * self.model.h))[2]

    @cached_property
    def bends(self) -> tuple[Array, Array]:
        """Each joint's bend, of size tan(φ/2), in the frame before it and, conjugated, in the frame after."""
        alpha, beta = self.psi
        across = alpha[:-1] * beta[1:] - beta[:-1] * alpha[1:]
        return across / self.overlaps, across.conj() / self.overlaps

    @property
    def sharpest_turn(self) -> float:
        return 2 * float(np.arctan(np.abs(self.bends[0]).max()))

    @property
    def torque(self) -> float:
        return self.model.twist_spring * (self.twist or 0.0)

    @cached_property
    def bending_energy(self) -> float:
        return 2 * float(self.model.springs @ np.log1p(np.abs(self.bends[0]) ** 2))

    @cached_property
    def energy(self) -> float:
        """Bending and twist, less the work of the known loads."""
        work = self.model.h * float(np.vdot(self.model.loads, self.tangents))
        return self.bending_energy + self.torque * (self.twist or 0.0) / 2 - work

    @cached_property
    def couplings(self) -> Array:
        """The Lagrangian of bending and twist is Re Σ couplings[j] log a[j]."""
        return 2j * self.torque - 4 * self.model.springs

    @cached_property
    def twist_gradient(self) -> Array:
        return 2j * (self.bends[0][1:] + self.bends[1][:-1].conj())

    @cached_property
    def _pull(self) -> Array:
        (before, after), model = self.bends, self.model
        elastic = (self.couplings * before)[1:] - (self.couplings * after)[:-1].conj()
        return elastic - 2 * model.h * (model.loads * self.normals).sum(axis=0)

    @cached_property
    def reaction(self) -> FloatArray:
        """The force of a held far end that best balances the rest, by least squares."""
        if not self.model.held:
            return np.zeros(3)
        return self.mobility @ (self.normals @ (self.model.give * self._pull.conj())).real

    def gradient(self, reaction: FloatArray) -> Array:
        """Return the gradient of the energy less the work of a reaction, shape (n,)."""
        return self._pull - (2 * self.model.h * reaction) @ self.normals

    @cached_property
    def moments(self) -> FloatArray:
        """What the far part puts on the near part at each joint, shape (3, n + 1), by the law of the material."""
        frames = self.psi[:, :-1]
        bent = (
            self.bends[0].conj() * spinors.normals(frames) * (2 * self.model.springs + 1j * self.torque)
        ).imag
        return bent + self.torque * spinors.tangents(frames)
