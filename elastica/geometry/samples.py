"""Named curves to start from: the paper's test curves, and the classical solutions of the flows."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from types import MappingProxyType
from typing import TYPE_CHECKING

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray, norm
from elastica.geometry.chords import equal_chords
from elastica.geometry.curve import Curve
from elastica.geometry.monodromy import Monodromy
from elastica.limits import MAX_VERTICES

if TYPE_CHECKING:
    from scipy.interpolate import CubicSpline

Coordinates = tuple[FloatArray, FloatArray, FloatArray]

POLYGON_SIDES = 5
"""The sides of the sample named `polygon`."""
KELVIN_MODE = 5
# The spherical soliton's bump circles the z-axis at angular speed η² + 1.
SOLITON_ETA = 2.0

# A sitting rabbit that looks to the right, counter-clockwise from under its haunch.
_BUNNY_OUTLINE = np.array(
    [
        *(-0.50 - 0.92j, 0.00 - 0.95j, 0.45 - 0.95j, 0.68 - 0.88j, 0.66 - 0.70j, 0.58 - 0.52j),
        *(0.64 - 0.25j, 0.74 - 0.08j, 0.98 + 0.00j, 1.12 + 0.18j, 1.00 + 0.42j, 0.80 + 0.60j),
        *(0.76 + 0.78j, 0.84 + 1.10j, 0.80 + 1.42j, 0.66 + 1.52j, 0.54 + 1.38j, 0.50 + 1.08j),
        *(0.42 + 0.90j, 0.28 + 0.98j, 0.12 + 1.24j, -0.08 + 1.38j, -0.20 + 1.26j, -0.12 + 0.98j),
        *(0.10 + 0.66j, 0.16 + 0.44j, -0.02 + 0.32j, -0.42 + 0.26j, -0.76 + 0.00j, -0.90 - 0.30j),
        *(-1.02 - 0.40j, -1.20 - 0.44j, -1.26 - 0.62j, -1.12 - 0.77j, -0.92 - 0.77j, -0.74 - 0.84j),
    ]
)
# Chords are equal when they agree to the round-off of the coordinates, or at last, to this share of themselves.
_ROUND_OFF = 8e-15
_NEARLY_EQUAL = 1e-9


@dataclass(frozen=True)
class Sample:
    """A curve given by a formula for t from 0 to 2π. Call it with n to get a polygon."""

    formula: Callable[[FloatArray], Coordinates]
    monodromy: Monodromy = field(default_factory=Monodromy.identity)

    def __call__(self, n: int = 64, *, equal_edges: bool = True) -> Curve:
        n = checks.integer("n", n, 3, MAX_VERTICES)
        checks.instance("equal_edges", equal_edges, bool)
        points = self._equal_chords(n) if equal_edges else self._at(np.linspace(0, 2 * np.pi, n + 1))[:-1]
        return Curve(points, self.monodromy)

    def _at(self, t: FloatArray) -> FloatArray:
        return np.column_stack(self.formula(t))

    def _equal_chords(self, n: int) -> FloatArray:
        """Move the parameters until the chords agree, which keeps the vertices on the smooth curve."""
        t = np.linspace(0, 2 * np.pi, n + 1)
        for _ in range(200):
            points = self._at(t)
            chords = norm(np.diff(points, axis=0))
            if np.ptp(chords) <= _ROUND_OFF * max(chords.sum(), np.abs(points).max()):
                return points[:-1]
            # Summing only the surplus keeps round-off from growing with n.
            places = np.arange(n + 1.0)
            surplus = np.concatenate(([0.0], np.cumsum(chords / chords.mean() - 1)))
            t[1:-1] = np.interp(places, places + surplus, t)[1:-1]
        if np.ptp(chords) <= _NEARLY_EQUAL * chords.mean():  # Round-off in the formula.
            return points[:-1]
        # Too few vertices for the curve's bends, or corners between them.
        return equal_chords(self._at(np.linspace(0, 2 * np.pi, max(2000, 10 * n) + 1)), n)


def _cylindrical(radius: FloatArray, angle: FloatArray, height: FloatArray) -> Coordinates:
    return radius * np.cos(angle), radius * np.sin(angle), height


def _circle(t: FloatArray) -> Coordinates:
    return np.cos(t), np.sin(t), 0 * t


def _ellipse(t: FloatArray) -> Coordinates:
    return 1.5 * np.cos(t), np.sin(t), 0 * t


def _trefoil(t: FloatArray) -> Coordinates:
    return _cylindrical(2 + np.cos(3 * t + 0.3), 2 * t, np.sin(3 * t + 0.3))


def _generic(t: FloatArray) -> Coordinates:
    return np.cos(t), np.sin(t), 0.35 * np.sin(2 * t + 0.7) + 0.25 * np.sin(3 * t + 0.3)


def _star(t: FloatArray) -> Coordinates:
    return _cylindrical(1 + 0.3 * np.cos(5 * t), t, 0 * t)


@cache
def _bunny_spline() -> CubicSpline:
    from scipy.interpolate import CubicSpline

    outline = np.append(_BUNNY_OUTLINE, _BUNNY_OUTLINE[0])
    knots = np.concatenate(([0.0], np.cumsum(np.abs(np.diff(outline)))))
    return CubicSpline(knots * (2 * np.pi / knots[-1]), outline, bc_type="periodic")


def _bunny(t: FloatArray) -> Coordinates:
    points = _bunny_spline()(t)
    return points.real, points.imag, 0 * t


def _polygon(t: FloatArray) -> Coordinates:
    """A regular polygon of length 2π."""
    angles = np.linspace(0, 2 * np.pi, POLYGON_SIDES + 1)
    radius = np.pi / POLYGON_SIDES / np.sin(np.pi / POLYGON_SIDES)
    points = radius * np.interp(t, angles, np.exp(1j * angles))
    return points.real, points.imag, 0 * t


def _kelvin_wave(t: FloatArray) -> Coordinates:
    """The unit ring with one travelling wave; the ratio of the amplitudes is that of linear theory."""
    m, amplitude = KELVIN_MODE, 0.08
    return _cylindrical(1 + amplitude * np.cos(m * t), t, amplitude * np.sqrt(m * m - 1) / m * np.sin(m * t))


def _helix(t: FloatArray) -> Coordinates:
    return np.cos(t), np.sin(t), t / 2


def _spherical_soliton(t: FloatArray) -> Coordinates:
    """A bump on the equator of the unit sphere, cut off where its two tails meet."""
    eta = SOLITON_ETA
    end = np.pi
    for _ in range(4):
        end = np.pi + np.arctan2(2 * eta * np.tanh(eta * end), eta**2 - 1)
    s = (t / np.pi - 1) * end
    flat = np.exp(1j * s) * (eta**2 - 1 - 2j * eta * np.tanh(eta * s)) / (1 + eta**2)
    return flat.real, flat.imag, 2 * eta / np.cosh(eta * s) / (1 + eta**2)


def _hasimoto_soliton(t: FloatArray) -> Coordinates:
    """Curvature 2 sech s and torsion 1 along the x-axis, for |s| ≤ 3π."""
    s = 3 * (t - np.pi)
    return s - np.tanh(s), np.cos(s) / np.cosh(s), np.sin(s) / np.cosh(s)


SAMPLES: Mapping[str, Sample] = MappingProxyType(
    {
        "circle": Sample(_circle),
        "ellipse": Sample(_ellipse),
        "trefoil": Sample(_trefoil),
        "generic": Sample(_generic),
        "star": Sample(_star),
        "bunny": Sample(_bunny),
        "polygon": Sample(_polygon),
        "kelvin-wave": Sample(_kelvin_wave),
        "helix": Sample(_helix, Monodromy.translation((0, 0, np.pi))),
        "spherical-soliton": Sample(_spherical_soliton),
        "hasimoto-soliton": Sample(
            _hasimoto_soliton, Monodromy.translation((6 * np.pi - 2 * np.tanh(3 * np.pi), 0, 0))
        ),
    }
)
"""The `formula` and `monodromy` of each curve that `sample` knows, by name."""


def sample(name: str, n: int = 64, *, equal_edges: bool = True) -> Curve:
    """Return a named curve with n vertices.

    The names are "circle", "ellipse", "trefoil", "generic", "star", "bunny", "polygon", "kelvin-wave", "helix",
    "spherical-soliton" and "hasimoto-soliton".
    With `equal_edges=False` the vertices are uniform in the formula's parameter, as in the paper's spectra.

    >>> import elastica as el
    >>> knot = el.sample("trefoil", n=48)
    >>> knot.n, knot.closed
    (48, True)
    """
    return SAMPLES[checks.choice("name", name, SAMPLES)](n, equal_edges=equal_edges)
