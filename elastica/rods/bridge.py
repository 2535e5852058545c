"""The endless elastica through one point, and the periodic curve that it is.

A uniform rod without weight obeys γ′ × γ″ + c γ′ = a × γ + b, and so does a shortest curve of given area and
volume. With the moment M = a × γ + b, the equation reads t′ = M × t and M′ = a × t.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import FloatArray, cross, frame_along, frozen, norm
from elastica.errors import InputError
from elastica.geometry.curve import Curve
from elastica.geometry.monodromy import Monodromy
from elastica.limits import MAX_VERTICES
from elastica.result import Record

MAX_TURNING = 1e5
_NEGLIGIBLE = 1e-8


@dataclass(frozen=True, eq=False, repr=False)
class Elastica(Record):
    """The solution of γ′ × γ″ + c γ′ = a × γ + b that has a point, a tangent and a moment at arc length s.

    `a` is the force, `moment` the moment and `c` the torque of a rod of stiffness 1 in this shape.
    They assume a uniform rod, straight at rest and loaded only at its ends.
    Get one from `rod.elastica` or `fit.elastica`.

    >>> import elastica as el
    >>> wave = el.solve_rod(1, el.Pin((0, 0, 0)), el.Pin((0.6, 0, 0))).elastica
    >>> wave.axis, round(wave.period, 3), round(wave.monodromy.shift, 3)
    (array([1., 0., 0.]), 1.0, 0.6)
    """

    point: FloatArray
    tangent: FloatArray
    moment: FloatArray
    a: FloatArray
    s: float = 0.0

    def __post_init__(self) -> None:
        for name in ("point", "moment", "a"):
            object.__setattr__(self, name, checks.vector(name, getattr(self, name)))
        object.__setattr__(self, "tangent", checks.direction("tangent", self.tangent))

    @property
    def b(self) -> FloatArray:
        """The moment about the origin."""
        return self.moment - cross(self.a, self.point)

    @property
    def c(self) -> float:
        """The moment about the tangent, which is the same all along."""
        return float(self.moment @ self.tangent)

    @cached_property
    def axis(self) -> FloatArray:
        """The axis' direction: ±a, or ±b if there is no force. Its largest component is positive."""
        along = self.a if self._forced else self.moment if self.moment.any() else self.tangent
        return frozen(along / norm(along) * np.sign(along[np.abs(along).argmax()]) + 0.0)

    @cached_property
    def axis_point(self) -> FloatArray:
        """The point of the axis nearest the origin. On the axis, a × x + b is parallel to it."""
        lever = (self.a, self.moment) if self._forced else (self.moment, self.tangent)
        point = self.point + cross(*lever) / (lever[0] @ lever[0] or 1)
        return frozen(point - (point @ self.axis) * self.axis + 0.0)

    @property
    def modulus(self) -> float:
        """The parameter m in κ² = κ₀² − 4 m ω² sn²(ωs | m): 0 for a helix, 1 for a single loop."""
        low, high, top = self._roots
        return (high - low) / (top - low) if top > low else 0.0

    @property
    def curvatures(self) -> tuple[float, float]:
        """The least and the greatest curvature."""
        low, high, _ = self._roots
        mean = float(self.moment @ self.moment - self.c**2 + 2 * self.a @ self.tangent)
        return math.sqrt(max(mean - 2 * high, 0)), math.sqrt(max(mean - 2 * low, 0))

    @cached_property
    def period(self) -> float:
        """The length after which the curvature repeats, 2K(m)/ω. Without a force it is one turn of the helix."""
        from scipy.special import ellipkm1

        low, high, top = self._roots
        if not self._forced:
            return math.tau / float(norm(self.moment)) if self.moment.any() else math.inf
        return (
            float(2 * ellipkm1((top - high) / (top - low)) / math.sqrt((top - low) / 2))
            if top > high
            else math.inf
        )

    @cached_property
    def monodromy(self) -> Monodromy:
        """The screw about the axis that takes γ(s) to γ(s + period)."""
        if math.isinf(self.period):
            raise InputError("this elastica is a line or has a single loop, so it has no period")
        first, last = self._states(np.array([0, self.period])).reshape(2, 3, 3)
        across = frame_along(self.axis) @ (1, 1j, 0)
        turns = (last[1:] @ across) * (first[1:] @ across).conj()
        angle = float(np.angle(turns[0] + turns[1] / self._rate**2))
        shift = float((last[0] - first[0]) @ self.axis)
        shift *= abs(shift) > _NEGLIGIBLE * self.period
        sign = -1 if shift < 0 else 1
        return Monodromy.screw(
            sign * angle * (abs(angle) > _NEGLIGIBLE), sign * shift, sign * self.axis, self.axis_point
        )

    def at(self, s: ArrayLike) -> FloatArray:
        """Return γ(s) for arc lengths of any shape, with one more axis of 3."""
        places = checks.real_array("s", s)
        return self._states(places.ravel() - self.s)[:, :3].reshape(*places.shape, 3)

    def periodic(self, n: int = 64) -> Curve:
        """Return one period from s = 0, as a curve of n points at equal arc lengths, with its monodromy."""
        n, monodromy = checks.integer("n", n, 3, MAX_VERTICES), self.monodromy
        return Curve(self.at(np.arange(n) * (self.period / n)), monodromy)

    @property
    def _forced(self) -> bool:
        return bool(norm(self.a) > _NEGLIGIBLE * (self.moment @ self.moment))

    @cached_property
    def _rate(self) -> float:
        """A bound on how fast the tangent turns."""
        return math.sqrt(self.moment @ self.moment + 4 * norm(self.a)) or 1.0

    @cached_property
    def _roots(self) -> list[float]:
        """w = a·t swings between the two lower roots of the cubic w′²."""
        a, moment, c = self.a / self._rate**2, self.moment / self._rate, self.c / self._rate
        energy, along = moment @ moment + 2 * a @ self.tangent, a @ moment
        cubic = 2, -energy, 2 * (along * c - a @ a), a @ a * (energy - c**2) - along**2
        return sorted((np.roots(np.array(cubic)).real * self._rate**2).tolist())

    def _states(self, distances: FloatArray) -> FloatArray:
        """Return (γ, t, M) at distances from the given point, shape (m, 9)."""
        from scipy.integrate import odeint

        rate = self._rate
        if rate * np.abs(distances).max(initial=0) > MAX_TURNING:
            raise InputError(
                f"s is past the limit of {MAX_TURNING:g} radii of curvature from the given point"
            )
        ax, ay, az = (self.a / rate**2).tolist()

        def slope(state: FloatArray, _: float) -> tuple[float, ...]:
            _, _, _, x, y, z, u, v, w = state.tolist()
            return (
                x,
                y,
                z,
                v * z - w * y,
                w * x - u * z,
                u * y - v * x,
                ay * z - az * y,
                az * x - ax * z,
                ax * y - ay * x,
            )

        first = np.concatenate((np.zeros(3), self.tangent, self.moment / rate))
        states = np.tile(first, (len(distances), 1))
        for way in (distances > 0, distances < 0):
            order = np.flatnonzero(way)[np.abs(distances[way]).argsort()]
            if len(order):
                times = np.concatenate(([0.0], rate * distances[order]))
                states[order] = odeint(slope, first, times, rtol=1e-12, atol=1e-13, mxstep=10**8)[1:]
        return np.hstack((self.point + states[:, :3] / rate, states[:, 3:6], states[:, 6:] * rate))

    def __repr__(self) -> str:
        return f"<Elastica: modulus {self.modulus:.6g}, period {self.period:.6g}>"
