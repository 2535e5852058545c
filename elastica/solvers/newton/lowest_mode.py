"""Tell the shortest curve from the other critical points by its shape.

Along an elastica the distance from the axis rises and falls with the curvature. The shortest one does so
as seldom as its monodromy allows: once a period, or twice where the axis itself is a neighbour.
"""

import math
from typing import NamedTuple

from elastica.arrays import dot
from elastica.solvers.newton.half_period import Chains, HalfPeriod, weights
from elastica.solvers.newton.helices import helix_slope
from elastica.solvers.reduction import AxialProblem

# A polygon that turns by less than this angle at every vertex has the smooth curve's modes, and no others.
RESOLVED_TURN = 1.0
# A rise of the squared radius is noise below these shares of its swing, and of itself.
_NOISE_OF_SWING, _NOISE_OF_RADIUS = 1e-7, 1e-14
# Under this share, a swing of the squared radius, or an area across the axis, counts as none.
_NONE = 1e-9


class Verdict(NamedTuple):
    """What a critical point looks like."""

    # It has no area across the axis. A helix that is moved off the axis meets any lower V, but has some.
    is_centred: bool
    # It has the fewest waves, with x[0] farthest from the axis on the side x > 0.
    is_lowest_mode: bool
    # It turns gently, about the axis too. Coarser polygons can have rivals of another shape.
    is_resolved: bool


def shapes(found: list[tuple[HalfPeriod, AxialProblem]]) -> list[Verdict]:
    """Judge critical points with one n."""
    chains = Chains.of([state.nodes for state, _ in found], [problem for _, problem in found])
    n, points, waist = chains.n, chains.nodes[..., :3], chains.n // 4
    x, y = points[:, 1:, 0], points[:, 1:, 1]
    edges, squares = points[:, 1:] - points[:, :-1], (x * x + y * y)[:, :-1]
    rises = squares[:, 1:] - squares[:, :-1]
    measures = (
        squares.min(axis=1),
        rises.max(axis=1),
        rises[:, :waist].max(axis=1, initial=0),
        rises[:, waist + 1 :].min(axis=1, initial=0),
        dot(edges[:, :-1], edges[:, 1:]).min(axis=1),
        dot((x[:, 1:] + x[:, :-1]) * edges[:, 1:, 2], weights(n)[:, 3]),
        x[:, 0],
        x[:, 1],
        y[:, 1],
        x[:, -2],
    )
    judged = []
    for (state, problem), *row in zip(found, *(values.tolist() for values in measures), strict=True):
        nearest, rise, early_rise, late_rise, sharpest, sideways, radius, x1, y1, last_x = row
        h, swing = state.edge_length, radius * radius - nearest
        noise = _NOISE_OF_SWING * swing + _NOISE_OF_RADIUS * radius * radius
        if has_two_waves(problem):
            has_fewest = last_x < 0 and early_rise <= noise and late_rise >= -noise
        else:
            has_fewest = rise <= noise
        # With no swing it is a helix with too many turns. The shortest ones need no search.
        is_lowest = has_fewest and radius > 0 and h > 0 and swing >= _NONE * radius * radius
        is_centred = problem.angle != 0 or abs(sideways) <= _NONE * max(abs(radius), h) * n * h
        is_resolved = sharpest > h * h * math.cos(RESOLVED_TURN) and abs(math.atan2(y1, x1)) < RESOLVED_TURN
        judged.append(Verdict(is_centred, is_lowest, is_resolved))
    return judged


def has_two_waves(problem: AxialProblem) -> bool:
    """Whether the problem lies between the helices of windings ±2π, as all closed curves do."""
    if problem.angle:
        return False
    return problem.shift == 0 or problem.volume < helix_slope(problem, math.tau) * abs(problem.area)
