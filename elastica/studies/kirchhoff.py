"""Kirchhoff's analogy: read at unit speed, an elastica's tangent is the axis of a spinning top.

With c₁ = −λ_V and c₂ = −λ_A, a solution obeys T × T′ = c₁ × x + c₂ + λ₃ T. Read one way, that is the
velocity of the curve under the vortex flow. Read the other, c₁ × x + c₂ is the angular momentum of a top
with unit moments of inertia in the gravity −c₁, which spins about its axis T at the rate −λ₃.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import FloatArray, cross, dot, frozen, norm
from elastica.errors import InputError
from elastica.geometry.curve import Curve
from elastica.geometry.transport import turning_binormals
from elastica.solvers.solution import Solution
from elastica.studies.ribbon import carried_normals

_MOST_PERIODS = 100
# Gravity times L² is round-off below this.
_WEIGHTLESS = 1e-9
_ODE_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class VelocitySplit:
    """The vortex flow's `velocity` at the vertices, and the three parts that add up to it, up to O(h²).

    All have shape (n, 3). The curve turns about the line through `point` along `axis` at `angular_speed`,
    and moves along that line at `speed`. The sliding is along the curve, so it cannot be seen.
    """

    axis: FloatArray
    point: FloatArray
    angular_speed: float
    speed: float
    velocity: FloatArray
    rotation: FloatArray
    translation: FloatArray
    sliding: FloatArray

    @property
    def remainder(self) -> float:
        """The largest velocity that the three parts leave unexplained."""
        return float(norm(self.velocity - self.rotation - self.translation - self.sliding).max())


@dataclass(frozen=True, eq=False)
class Top:
    """A discrete elastica's top. Time is arc length from vertex 0, and edge i is the axis at times[i].

    >>> import elastica as el
    >>> from elastica.studies.kirchhoff import kirchhoff_top
    >>> kirchhoff_top(el.solve(area=3, volume=3, n=32)).axes.shape
    (32, 3)
    """

    curve: Curve
    gravity: FloatArray
    drift: FloatArray  # c₂

    @cached_property
    def times(self) -> FloatArray:
        """The arc length to the middle of each edge, shape (n,)."""
        return frozen(self.curve.arclengths[1:] - self.curve.edge_lengths / 2)

    @property
    def axes(self) -> FloatArray:
        """The edges' unit tangents, shape (n, 3): the tangent indicatrix."""
        return self.curve.edge_tangents

    @cached_property
    def angular_momenta(self) -> FloatArray:
        """c₁ × x + c₂ in the middle of each edge, shape (n, 3)."""
        return frozen(self._field(self.curve.vertices + self.curve.edge_vectors / 2))

    @cached_property
    def spin(self) -> float:
        """The rate at which the top turns about its own axis: the twist of the wire."""
        return float(dot(self.angular_momenta, self.axes).mean())

    @property
    def weightless(self) -> bool:
        """Whether gravity is zero up to round-off, as it is for a circle."""
        return bool(norm(self.gravity) * self.curve.length**2 < _WEIGHTLESS)

    @cached_property
    def up(self) -> FloatArray:
        """The unit vector against gravity. For a weightless top it is along c₂."""
        if self.weightless and not self.drift.any():
            return self.curve.monodromy.axis
        return checks.direction("up", self.drift if self.weightless else -self.gravity)

    @cached_property
    def potential(self) -> FloatArray:
        """c₁·T at each vertex, shape (n,)."""
        return frozen(-self._at_vertices[0] @ self.gravity)

    @cached_property
    def energy(self) -> FloatArray:
        """½ |T′|² + c₁·T at each vertex, shape (n,). It is constant up to O(h²)."""
        return frozen(norm(self._at_vertices[1]) ** 2 / 2 + self.potential)

    @cached_property
    def vertical_momentum(self) -> FloatArray:
        """c₁·(T × T′ − λ₃ T) at each vertex, shape (n,). It is constant up to O(h²)."""
        return frozen(self.spin * self.potential - self._at_vertices[1] @ self.gravity)

    def poses(self, times: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """Return the point on the polygon, shape (m, 3), and the top's attitude, shape (m, 3, 3), at m times.

        An attitude's last column is the axis, which moves from one edge's tangent to the next on a great
        circle. The other two are carried along it without twisting, then turned by the spin.
        """
        s, curve = self._checked(times), self.curve
        periods = int(s.max() // curve.length) + 3
        long = curve.rolled(-1).repeated(periods)
        ends = long.arclengths - long.edge_lengths[0]
        points = curve.points_at(s)

        middles = (ends[:-1] + ends[1:]) / 2
        i = np.searchsorted(middles, s, side="right") - 1
        along = ((s - middles[i]) / (middles[i + 1] - middles[i]))[:, None]
        before, turn = long.edge_tangents[i], long.turning_angles[i + 1, None] / np.pi
        axes = (1 - along) * np.sinc((1 - along) * turn) * before
        axes += along * np.sinc(along * turn) * long.edge_tangents[i + 1]
        axes /= norm(axes)[:, None]
        normals = carried_normals(long)[i]
        normals -= (dot(normals, axes) / (1 + dot(before, axes)))[:, None] * (before + axes)
        angles = self.spin * s[:, None]
        first = np.cos(angles) * normals + np.sin(angles) * cross(axes, normals)
        return points, np.stack((first, cross(axes, first), axes), axis=-1)

    def integrated_axes(self, times: ArrayLike) -> FloatArray:
        """Return the axis of the smooth top that starts as edge 0 does, shape (m, 3), at m times.

        It integrates T′ = m × T and m′ = T × gravity, and never looks at the other edges.
        """
        from scipy.integrate import solve_ivp

        s, length = self._checked(times) - self.times[0], self.curve.length

        def rates(_: float, state: FloatArray) -> FloatArray:
            axis, momentum = state[:3], state[3:]
            return np.concatenate((cross(momentum, axis), cross(axis, self.gravity * length**2)))

        start, axes = np.concatenate((self.axes[0], self.angular_momenta[0] * length)), np.empty((len(s), 3))
        for side, end in ((s >= 0, s.max() / length), (s < 0, s.min() / length)):
            if side.any():
                run = solve_ivp(
                    rates,
                    (0, end),
                    start,
                    "DOP853",
                    dense_output=True,
                    rtol=_ODE_TOLERANCE,
                    atol=_ODE_TOLERANCE,
                )
                axes[side] = run.sol(s[side] / length)[:3].T
        return axes

    def velocity_split(self) -> VelocitySplit:
        """Split the curvature binormal into a rotation, a translation along its axis, and a sliding."""
        tangents, binormals = self._at_vertices
        angular_speed, speed = (
            0.0 if self.weightless else float(norm(self.gravity)),
            float(self.drift @ self.up),
        )
        point = self.curve.vertices.mean(axis=0)
        if angular_speed:
            point = point + cross(self.up, self._field(point)) / angular_speed
        translation = np.tile(speed * self.up, (self.curve.n, 1))
        rotation = angular_speed * cross(self.up, self.curve.vertices - point)
        parts = binormals, rotation, translation, -self.spin * tangents
        return VelocitySplit(self.up, frozen(point), angular_speed, speed, *map(frozen, parts))

    @cached_property
    def _at_vertices(self) -> tuple[FloatArray, FloatArray]:
        """T and T × T′, from the polygon alone."""
        before, lengths = self.curve.monodromy.preceding(self.axes), self.curve.edge_lengths
        binormals = turning_binormals(before, self.axes) * (2 / (lengths + np.roll(lengths, 1)))[:, None]
        return (before + self.axes) / norm(before + self.axes)[:, None], binormals

    def _field(self, points: FloatArray) -> FloatArray:
        return cross(points - self.curve.monodromy.point, self.gravity) + self.drift

    def _checked(self, times: ArrayLike) -> FloatArray:
        s = checks.real_array("times", times).reshape(-1)
        if not len(s) or s.min() < 0 or s.max() > _MOST_PERIODS * self.curve.length:
            raise InputError(f"times must be one or more arc lengths from 0 to {_MOST_PERIODS} periods")
        return s


def kirchhoff_top(solution: Solution) -> Top:
    """Return the top whose gravity and spin come from a converged solution's multipliers.

    >>> import numpy as np
    >>> import elastica as el
    >>> from elastica.studies.kirchhoff import kirchhoff_top
    >>> top = kirchhoff_top(el.solve(area=3, volume=3, n=128))
    >>> bool(np.ptp(top.energy) < 0.002)
    True
    """
    checks.instance("solution", solution, Solution)
    if not solution.converged:
        raise InputError(
            f"only an elastica is a top, and this solution has not converged: {solution.message}"
        )
    return Top(solution.curve, solution.multipliers.volume, frozen(-solution.multipliers.area))
