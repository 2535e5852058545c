"""The last step of every method: measure the curve as it is placed, against what was asked.

The methods work on reduced problems, with fewer constraints than the caller's. This check shares none of
their code and none of their assumptions.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from elastica.arrays import cross_matrix, dot, frozen
from elastica.solvers.solution import Solution

TOLERANCE = 1e-9
# Vertices at a distance R from the axis point fix A only to this times R L, and V to this times R² L.
# A rotation also rounds the end of the last edge, which has the lever R.
_ROUND_OFF = 1e-14
_MOST_ROUND_OFF = 1e-6


def verified(solutions: Sequence[Solution], tolerance: float = TOLERANCE) -> list[Solution]:
    """Return the solutions, with each that misses its A or V, in any defined component, marked as failed.

    The tolerance is in units of the problem's size, squared for A and cubed for V.
    """
    results = []
    for _, group in groupby(solutions, lambda solution: solution.curve.n):
        stack = list(group)
        for solution, (volume, area, reach, length) in zip(stack, _errors(stack), strict=True):
            size, turns = solution.problem.size, solution.problem.monodromy.angle != 0
            noise = _ROUND_OFF * reach * (length + turns * reach / 10) / size**2
            if not area / size**2 <= tolerance + min(noise, _MOST_ROUND_OFF):
                solution = _failed(solution, "area", area / size**2)
            elif not volume / size**3 <= tolerance + min(noise * reach / size, _MOST_ROUND_OFF):
                solution = _failed(solution, "volume", volume / size**3)
            results.append(solution)
    return results


def _errors(solutions: list[Solution]) -> list[tuple[float, float, float, float]]:
    """Return for each solution the size of the errors in V and in A, its greatest |x|, and its length."""
    motions = [solution.problem.monodromy for solution in solutions]
    points = np.array([solution.curve.vertices for solution in solutions])
    points -= np.array([g.point for g in motions])[:, None]
    first, shifts = points[:, :1], np.array([g.shift * g.axis for g in motions])[:, None]
    following = np.concatenate((points[:, 1:], first @ np.array([g.rotation.T for g in motions])), axis=1)
    edges = following - points
    edges[:, -1:] += shifts  # Only now, or a distant curve would round it.
    sums = 2 * points + edges
    # A = ½ Σ x × e and V = ⅙ Σ (x + x′) × (x × e), with their boundary terms.
    lever = first @ cross_matrix(shifts[:, 0])
    outer = points.transpose(0, 2, 1) @ edges
    area = (outer - outer.transpose(0, 2, 1))[:, [1, 2, 0], [2, 0, 1]] + lever[:, 0]
    volume = dot(sums, edges)[:, None] @ points - dot(sums, points)[:, None] @ edges
    volume -= lever @ cross_matrix(first[:, 0])
    missed = np.concatenate((volume[:, 0] / 6, area / 2), axis=1)
    reaches, lengths = (
        np.abs(points).max(axis=(1, 2)).tolist(),
        np.sqrt(dot(edges, edges)).sum(axis=1).tolist(),
    )
    errors = []
    for solution, g, row, reach, length in zip(
        solutions, motions, missed.tolist(), reaches, lengths, strict=True
    ):
        x, y, z = g.axis.tolist()
        a, b, c, d, e, f = map(
            float.__sub__, row, solution.problem.volume.tolist() + solution.problem.area.tolist()
        )
        in_volume = math.hypot(a, b, c) if g.kind == "identity" else abs(a * x + b * y + c * z)
        in_area = abs(d * x + e * y + f * z) if g.angle else math.hypot(d, e, f)
        errors.append((in_volume, in_area, reach, length))
    return errors


def _failed(solution: Solution, name: str, error: float) -> Solution:
    if not solution.converged:
        return solution
    violation = frozen([*solution.history.violation[:-1], max(error, solution.violation)])
    message = f"the curve that was found misses the {name} by {error:.1e} of the problem's size"
    if np.abs(solution.curve.vertices).max() > 1e3 * solution.curve.length:
        message += "; it lies too far from the origin for floating point"
    return replace(
        solution, converged=False, message=message, history=replace(solution.history, violation=violation)
    )
