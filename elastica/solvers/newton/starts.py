"""Curves in closed form that come near the solution of an axial problem."""

import math
from typing import NamedTuple

import numpy as np

from elastica.arrays import FloatArray
from elastica.solvers.newton.half_period import (
    HalfPeriod,
    evenly_taut,
    parameters,
    points_from,
    whole_period,
)
from elastica.solvers.newton.helices import neighbouring_windings
from elastica.solvers.reduction import AxialProblem

# The outer helix's squared radii that are tried: over the problem's scale, and over that which needs no wave.
_SQUARED_RADII, _FRACTIONS = np.geomspace(1e-4, 10, 120), np.geomspace(1, 0.1, 30)
# A shorter shift counts as none, and a double root may be off the real line by the root of round-off.
_NO_SHIFT, _REAL_ROOT = 1e-12, 1e-6


@np.errstate(all="ignore")
def two_helices(problems: list[AxialProblem]) -> list[FloatArray | None]:
    """Return the sum of the two neighbouring helices and one wave along the axis, of least Dirichlet energy."""
    table = np.array([_mixture(problem) for problem in problems]).T[..., None]
    windings, areas, volumes, energies = table[:8].reshape(4, 2, -1, 1)
    area, volume, shift, scale, flat = table[8:]
    # The area leaves one free number, the outer helix's squared radius. The volume then sets the wave.
    outer = np.concatenate((scale * _SQUARED_RADII, flat * _FRACTIONS), axis=1)
    inner = (area - areas[1] * outer) / areas[0]
    missing = volumes[0] * inner + volumes[1] * outer - volume
    energy = energies[0] * inner + energies[1] * outer + 2 * missing * missing / (inner * outer)
    energy[~(np.minimum(inner, outer) > 0)] = np.inf
    best = np.arange(len(problems)), energy.argmin(axis=1)
    radii = np.sqrt([inner[best], outer[best]])[..., None]
    s, beat = parameters(problems[0]), windings[0] - windings[1]
    wave = 2 * missing[best][:, None] / (radii[0] * radii[1] * beat)
    # The squared speed is mean + once cos(beat s) + twice cos(2 beat s). Evening it out saves a Newton step.
    speeds, climb = radii * windings, wave * beat
    once, twice = 2 * (speeds[0] * speeds[1] + shift * climb), climb * climb / 2
    mean = speeds[0] * speeds[0] + speeds[1] * speeds[1] + shift * shift + twice
    s = s - (once * np.sin(beat * s) + twice / 2 * np.sin(2 * beat * s)) / (2 * mean * beat)
    helices = radii * np.exp(1j * (windings * s))
    points = points_from(helices[0] + helices[1], shift * s + wave * np.sin(beat * s))
    return [
        half if least < math.inf else None for half, least in zip(points, energy[best].tolist(), strict=True)
    ]


def _mixture(problem: AxialProblem) -> tuple[float, ...]:
    """Return two windings, their A, V and energy at radius one, and the numbers of the problem."""
    n, shift, area, volume = problem.n, problem.shift, problem.area, problem.volume
    inner, outer = neighbouring_windings(problem)
    if outer is None:
        return (math.nan,) * 13
    a, b = inner / n, outer / n
    areas = n * math.sin(a) / 2, n * math.sin(b) / 2
    volumes = -shift * (2 + math.cos(a)) / 6, -shift * (2 + math.cos(b)) / 6
    energies = (2 * n * math.sin(a / 2)) ** 2, (2 * n * math.sin(b / 2)) ** 2
    # At this squared radius the two helices need no wave.
    flat = (areas[0] * volume - volumes[0] * area) / (
        areas[0] * volumes[1] - areas[1] * volumes[0] or math.inf
    )
    scale = max(abs(area), abs(volume) ** (2 / 3)) / math.pi
    return inner, outer, *areas, *volumes, *energies, area, volume, shift, scale, flat


def three_edges(problem: AxialProblem) -> list[FloatArray]:
    """Return every symmetric polygon of three edges under a translation: the constraints alone fix them.

    At shift one, x[0] = (d − dz, 0, 0) and x[1] = (−dz, c, z) have no area across the axis, and A = cd.
    With y = 1 − 3z, equal edges need d² − 3c² = K = y (y + 2)/3. Then −36 V = (d² + 3c²)(2 − y²) − K y².
    """
    if problem.n != 3 or problem.angle or problem.shift < _NO_SHIFT:
        return []
    area, volume = problem.area / problem.shift**2, problem.volume / problem.shift**3
    y = np.polynomial.Polynomial([0, 1])
    k = y * (y + 2) / 3
    squared = 4 * k**2 * (1 - y**2) + 12 * area**2 * (2 - y**2) ** 2 + 72 * volume * (k * y**2 - 18 * volume)
    halves = []
    for root in map(complex, squared.roots().tolist()):
        difference, z = k(root.real), (1 - root.real) / 3
        if abs(root.imag) < _REAL_ROOT * max(1, abs(root)):
            total = math.sqrt(difference**2 + 12 * area**2)
            d = math.copysign(math.sqrt((total + difference) / 2), 1 - z)
            c = math.copysign(math.sqrt((total - difference) / 6), area * d)
            halves.append(problem.shift * np.array([[d - d * z, 0, 0], [-d * z, c, z]]))
    return halves


def rhombus(problem: AxialProblem) -> HalfPeriod:
    """Return the solution with four edges below the helices of a translation, whose shadow is a rhombus.

    With half-diagonals a and b, A = 2ab and V = −shift (a² + b²)/6. So its length does not depend on A.
    """
    shift, squares = problem.shift, -6 * problem.volume / problem.shift
    a = (math.sqrt(squares + abs(problem.area)) + math.sqrt(max(0, squares - abs(problem.area)))) / 2
    h = math.sqrt(squares + shift**2 / 16)
    points = np.array([[a, 0, 0], [0, problem.area / (2 * a), shift / 4], [-a, 0, shift / 2]])
    return evenly_taut(points, h, 12 / (shift * h), 0)


def straight_line(problem: AxialProblem) -> HalfPeriod:
    """Return the axis, which solves the problem with no area and no volume."""
    s = parameters(problem)
    return evenly_taut(points_from(0j * s, problem.shift * s), problem.shift / problem.n, 0, 0)


def folded_line(problem: AxialProblem) -> HalfPeriod:
    """Return the axis with two edges folded out, the limit of ever smaller loops."""
    h = problem.shift / (problem.n - 2)
    nodes = np.zeros((problem.n // 2 + 1, 4))
    nodes[0, 0], nodes[1:, 2] = h, h * np.arange(len(nodes) - 1)
    nodes[1:, 3] = tension = problem.n / problem.shift
    return HalfPeriod(nodes, np.array([h, -6 * tension / h, 0]))


class Guess(NamedTuple):
    """The half period of a curve, and the problem that it solves or is taken to."""

    points: FloatArray
    problem: AxialProblem

    def moved_to(self, problem: AxialProblem) -> FloatArray:
        """Return the half period at another problem's n, angle and shift."""
        points, source = self
        if (source.n, source.angle, source.shift) == (problem.n, problem.angle, problem.shift):
            return points
        s, change = parameters(problem), math.remainder(problem.angle - source.angle, math.tau)
        if source.n != problem.n:
            points = _interpolated(whole_period(points, source), source, s)
        across = points[:, 0] + 1j * points[:, 1]
        across = across * np.exp(1j * change * s) if change else across
        return points_from(across, points[:, 2] + (problem.shift - source.shift) * s)


def _interpolated(whole: FloatArray, source: AxialProblem, s: FloatArray) -> FloatArray:
    """Interpolate a period by cubics through four vertices, at parameters 0 ≤ s ≤ ½."""
    extended = np.concatenate((whole[1:2] * (1, -1, -1), whole, whole[-1:]))
    edge, u = np.divmod(s[:, None] * source.n, 1)
    a, b, c, d = (extended[edge[:, 0].astype(int) + k] for k in range(4))
    return b + u * (c - b) + u * (u - 1) / 6 * ((2 - u) * (a - 2 * b + c) + (u + 1) * (b - 2 * c + d))
