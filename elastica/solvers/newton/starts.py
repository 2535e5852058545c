"""Curves in closed form that come near the solution of an axial problem."""

import math

import numpy as np

from elastica.arrays import FloatArray
from elastica.solvers.newton.creases import neighbouring_windings
from elastica.solvers.newton.half_period import (
    State,
    evenly_taut,
    parameters,
    points_from,
    state_at,
    whole_period,
)
from elastica.solvers.reduction import AxialProblem

_SQUARED_RADII, _FRACTIONS = np.geomspace(1e-4, 10, 120), np.geomspace(1, 0.1, 30)


def two_helices(problem: AxialProblem) -> State | None:
    """Return the sum of the two neighbouring helices and one wave along the axis, of least Dirichlet energy."""
    n, shift, (inner, outer) = problem.n, problem.shift, neighbouring_windings(problem)
    if outer is None:
        return None
    beat, turns = inner - outer, np.array([inner, outer]) / n
    areas, volumes = n * np.sin(turns) / 2, -shift * (2 + np.cos(turns)) / 6
    # The area leaves one free number, the outer helix's squared radius. The volume then sets the wave.
    free = _SQUARED_RADII * max(abs(problem.area), abs(problem.volume) ** (2 / 3)) / math.pi
    if shift:
        flat = np.linalg.solve([areas, volumes], [problem.area, problem.volume])[1]
        free = np.append(free, flat * _FRACTIONS)
    squares = np.array([(problem.area - areas[1] * free) / areas[0], free])
    squares = squares[:, squares.min(axis=0) > 0]
    if not squares.size:
        return None
    radii = np.sqrt(squares)
    waves = 2 * (volumes @ squares - problem.volume) / (radii[0] * radii[1])
    best = np.argmin((2 * n * np.sin(turns / 2)) ** 2 @ squares + waves**2 / 2)
    s = parameters(problem)
    across = radii[0, best] * np.exp(1j * inner * s) + radii[1, best] * np.exp(1j * outer * s)
    return state_at(points_from(across, shift * s + waves[best] * np.sin(beat * s) / beat), problem)


def straight_line(problem: AxialProblem) -> State:
    """Return the axis, which solves the problem with no area and no volume."""
    s = parameters(problem)
    return evenly_taut(points_from(0j * s, problem.shift * s), problem.shift / problem.n, 0, 0)


def folded_line(problem: AxialProblem) -> State:
    """Return the axis with two edges folded out, the limit of ever smaller loops."""
    h = problem.shift / (problem.n - 2)
    nodes = np.zeros((problem.n // 2 + 1, 4))
    nodes[0, 0], nodes[1:, 2] = h, h * np.arange(len(nodes) - 1)
    nodes[1:, 3] = tension = problem.n / problem.shift
    return State(nodes, np.array([h, -6 * tension / h, 0]))


def resampled(points: FloatArray, source: AxialProblem, problem: AxialProblem) -> FloatArray:
    """Return the half period at the problem's n, angle and shift, from one at the source's."""
    if (source.n, source.angle, source.shift) == (problem.n, problem.angle, problem.shift):
        return points
    s, change = parameters(problem), math.remainder(problem.angle - source.angle, math.tau)
    if source.n != problem.n:
        points = _interpolated(whole_period(points, source), source, s)
    across = (points[:, 0] + 1j * points[:, 1]) * np.exp(1j * change * s)
    return points_from(across, points[:, 2] + (problem.shift - source.shift) * s)


def _interpolated(whole: FloatArray, source: AxialProblem, s: FloatArray) -> FloatArray:
    """Interpolate a period by cubics through four vertices, at parameters 0 ≤ s ≤ ½."""
    extended = np.concatenate((whole[1:2] * (1, -1, -1), whole, whole[-1:]))
    edge, u = np.divmod(s[:, None] * source.n, 1)
    a, b, c, d = (extended[edge[:, 0].astype(int) + k] for k in range(4))
    return b + u * (c - b) + u * (u - 1) / 6 * ((2 - u) * (a - 2 * b + c) + (u + 1) * (b - 2 * c + d))
