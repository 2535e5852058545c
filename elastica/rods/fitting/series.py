"""A smooth curve γ(u), u in [0, 1], as a Chebyshev series if it is open and a Fourier series if it is closed."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.polynomial import chebyshev, legendre

from elastica.arrays import FloatArray, cross, dot, norm


@dataclass(frozen=True)
class Basis:
    """An odd number of functions of u, in order of frequency. Get one from `basis`."""

    size: int
    closed: bool

    def values(self, u: FloatArray) -> FloatArray:
        """Return each function at each place, shape (m, size)."""
        k = np.arange(self.size)
        if self.closed:
            return np.cos(np.outer(u, 2 * np.pi * ((k + 1) // 2)) - np.pi / 2 * (k % 2))
        return np.cos(np.outer(np.arccos(2 * self.confined(u) - 1), k))

    def confined(self, u: FloatArray) -> FloatArray:
        return u if self.closed else np.clip(u, 0, 1)

    @cached_property
    def derivative(self) -> FloatArray:
        """The matrix from a series to its derivative."""
        if not self.closed:
            return np.pad(chebyshev.chebder(np.eye(self.size), scl=2), ((0, 1), (0, 0)))
        k = np.arange(self.size - 1)
        rates = np.diag(np.pi * (k + 1) * (k % 2), -1)
        return rates - rates.T

    @cached_property
    def nodes(self) -> tuple[FloatArray, FloatArray]:
        """Quadrature nodes and weights: as many as it takes to impose an equation of second order."""
        if self.closed:
            return np.arange(self.size) / self.size, np.full(self.size, 1 / self.size)
        places, weights = legendre.leggauss(self.size - 2)
        return (places + 1) / 2, weights / 2

    @cached_property
    def at_nodes(self) -> FloatArray:
        """The values and the first two derivatives at the nodes, shape (3, nodes, size)."""
        values = self.values(self.nodes[0])
        return np.array([values, values @ self.derivative, values @ self.derivative @ self.derivative])


basis = lru_cache(maxsize=16)(Basis)


def turning_rates(jet: FloatArray) -> FloatArray:
    """Return κ ds/du, for a curve of about unit length."""
    _, velocity, acceleration = jet
    return norm(cross(velocity, acceleration)) / (dot(velocity, velocity) + 1e-9)


@dataclass(frozen=True, eq=False)
class Series:
    """γ(u) = Σ coefficients[k] basis[k](u), with coefficients of shape (size, 3)."""

    basis: Basis
    coefficients: FloatArray

    def jet(self, u: FloatArray) -> FloatArray:
        """Return γ, γ′ and γ″, shape (3, m, 3)."""
        slopes = self.basis.derivative @ self.coefficients
        return self.basis.values(u) @ np.array([self.coefficients, slopes, self.basis.derivative @ slopes])

    @cached_property
    def at_nodes(self) -> FloatArray:
        return self.basis.at_nodes @ self.coefficients

    @property
    def length(self) -> float:
        return float(self.basis.nodes[1] @ norm(self.at_nodes[1]))

    @property
    def turning(self) -> float:
        """∫ κ ds."""
        return float(self.basis.nodes[1] @ turning_rates(self.at_nodes))

    @property
    def tail(self) -> float:
        """The size of the last terms, which is about the error of leaving out the rest."""
        return float(np.abs(self.coefficients[-6:]).max())

    def resized(self, size: int) -> "Series":
        kept = self.coefficients[:size]
        return Series(basis(size, self.basis.closed), np.pad(kept, ((0, size - len(kept)), (0, 0))))

    def feet(self, points: FloatArray, u: FloatArray, steps: int) -> FloatArray:
        """Return the places, near the given ones, at which the curve is nearest to the points."""
        for _ in range(steps):
            place, velocity, acceleration = self.jet(u)
            square = dot(velocity, velocity) + 1e-12
            slope = np.maximum(square + dot(place - points, acceleration), square / 2)
            u = self.basis.confined(u + np.clip(dot(points - place, velocity) / slope, -0.05, 0.05))
        return u
