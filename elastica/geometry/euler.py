"""Euler's planar elastica in closed form: the curves whose tangent swings as a pendulum."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.geometry.curve import Curve
from elastica.geometry.monodromy import Monodromy
from elastica.geometry.samples import Sample

FIGURE_EIGHT_ENERGY = 0.6522295319699406
"""The energy 2m − 1 of the wave that does not advance: 2 E(m) = K(m)."""
# Past this the advance of the nearly circular loops is lost in round-off.
_MOST_ENERGY = 1e4
# The round-off of an energy.
_SAME_ENERGY = 1e-14


@dataclass(frozen=True)
class EulerElastica:
    """The unit-speed curve whose tangent angle obeys θ″ = −sin θ, with `energy` = ½ θ′² − cos θ ≥ −1.

    It lies in the xz plane, with x equal to its curvature θ′ and θ measured from +z towards −x, so that
    s = 0 is a point of greatest curvature. Energy −1 is the line, 0 the free elastica,
    `FIGURE_EIGHT_ENERGY` the figure eight and 1 the separatrix. Below 1 it waves, and above it loops.

    >>> import elastica as el
    >>> free = el.EulerElastica(energy=0)
    >>> free.species, round(free.advance / free.length, 4)
    ('wave', 0.4569)
    """

    energy: float

    def __post_init__(self) -> None:
        energy = checks.number("energy", self.energy)
        if not -1 <= energy <= _MOST_ENERGY:
            raise InputError(f"energy must be from −1 to {_MOST_ENERGY:g}, not {energy:g}")
        object.__setattr__(self, "energy", energy)

    @property
    def parameter(self) -> float:
        """m = (energy + 1)/2. Waves have the elliptic parameter m, and loops 1/m."""
        return (self.energy + 1) / 2

    @property
    def species(self) -> Literal["line", "wave", "figure eight", "separatrix", "loop"]:
        """One of "line", "wave", "figure eight", "separatrix" and "loop"."""
        if self.parameter >= 1:
            return "separatrix" if self.parameter == 1 else "loop"
        if abs(self.energy - FIGURE_EIGHT_ENERGY) < _SAME_ENERGY:
            return "figure eight"
        return "wave" if self.parameter else "line"

    @property
    def length(self) -> float:
        """The length of a period, which is the pendulum's period. Infinite for the separatrix."""
        from scipy.special import ellipk

        m = self.parameter
        return float(4 * ellipk(m) if m <= 1 else 2 * ellipk(1 / m) / math.sqrt(m))

    @property
    def advance(self) -> float:
        """The shift along z in a period. It is negative past the figure eight."""
        from scipy.special import ellipe

        m = self.parameter
        if m > 1:
            return float(4 * math.sqrt(m) * ellipe(1 / m) - self.energy * self.length)
        return 0.0 if self.species == "figure eight" else float(8 * ellipe(m) - self.length)

    @property
    def volume(self) -> float:
        """V·e_z of a period, which is −½ ∫ sin²θ ds. The area vector is zero."""
        from scipy.special import ellipe, ellipk

        m = self.parameter
        if m == 1:
            return -4 / 3
        if m < 1:
            return float(-8 / 3 * (self.energy * ellipe(m) + (1 - m) * ellipk(m)))
        return float(-4 / 3 * math.sqrt(m) * (self.energy * ellipe(1 / m) - 2 * (m - 1) * ellipk(1 / m)))

    def points(self, s: ArrayLike) -> FloatArray:
        """Return the points at arc lengths s, shape (..., 3)."""
        _, curvature, height = self._at(s)
        return np.stack((curvature, np.zeros_like(height), height), axis=-1)

    def angle(self, s: ArrayLike) -> FloatArray:
        """Return θ, the pendulum's angle. It is continuous, so a loop adds 2π."""
        return self._at(s)[0]

    def curvature(self, s: ArrayLike) -> FloatArray:
        """Return the signed curvature θ′, the pendulum's angular velocity."""
        return self._at(s)[1]

    def polygon(self, n: int = 64) -> Curve:
        """Return a period as n equal chords from s = 0, with the translation by `advance` along z."""
        if self.species == "separatrix":
            raise InputError("energy = 1 is the separatrix, which has no period; use `points` for a piece")

        def formula(t: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
            x, y, z = self.points(t * (self.length / math.tau)).T
            return x, y, z

        return Sample(formula, Monodromy.screw(0.0, self.advance))(n)

    def _at(self, arc_lengths: ArrayLike) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Return θ, θ′ and z."""
        s, m = checks.real_array("s", arc_lengths), self.parameter
        root = math.sqrt(m)
        if m == 1:
            decay = np.exp(-np.abs(s))
            return 4 * np.arctan(np.tanh(s / 2)), 4 * decay / (1 + decay**2), 2 * np.tanh(s) - s
        if m < 1:
            amplitude = _amplitude(s, m)
            swing, height = 2 * np.arcsin(root * np.sin(amplitude)), 2 * _second_kind(amplitude, m) - s
            return swing, 2 * root * np.cos(amplitude), height
        amplitude = _amplitude(root * s, 1 / m)
        height = 2 * root * _second_kind(amplitude, 1 / m) - self.energy * s
        return 2 * amplitude, 2 * np.sqrt(m - 1 + np.cos(amplitude) ** 2), height


def _amplitude(u: FloatArray, m: float) -> FloatArray:
    """Return Jacobi's am(u | m). SciPy's holds only for |u| ≤ K when m is close to 1."""
    from scipy.special import ellipj, ellipk

    half_period = 2 * ellipk(m)
    turns = np.round(u / half_period)
    return ellipj(u - turns * half_period, m)[3] + np.pi * turns


def _second_kind(amplitude: FloatArray, m: float) -> FloatArray:
    """Return E(φ | m) by Carlson's forms. SciPy's `ellipeinc` is far off at some am(jK/2^k)."""
    from scipy.special import ellipe, elliprd, elliprf

    turns = np.round(amplitude / np.pi)
    sine, cosine = np.sin(amplitude - np.pi * turns), np.cos(amplitude - np.pi * turns)
    x, y = cosine**2, cosine**2 + (1 - m) * sine**2
    return sine * elliprf(x, y, 1) - m / 3 * sine**3 * elliprd(x, y, 1) + 2 * turns * ellipe(m)
