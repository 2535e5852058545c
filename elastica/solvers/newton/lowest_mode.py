"""Tell the shortest curve from the other critical points by its shape.

Along an elastica the distance from the axis rises and falls with the curvature. The shortest one does so
as seldom as its monodromy allows: once a period, or twice where the axis itself is a neighbour.
"""

import math

import numpy as np

from elastica.arrays import dot
from elastica.solvers.newton.creases import helix_slope
from elastica.solvers.newton.half_period import State, chain
from elastica.solvers.reduction import AxialProblem

RESOLVED_TURN = 1.0


def is_lowest_mode(state: State, problem: AxialProblem) -> bool:
    """Whether the state has the fewest waves, with x[0] farthest from the axis on the side x > 0."""
    if not (state.points[0, 0] > 0 and state.edge_length > 0):
        return False
    squares = dot(state.points[:, :2], state.points[:, :2])
    swing = squares[0] - squares.min()
    if swing < 1e-9 * squares[0]:  # A helix with too many turns. The shortest ones need no search.
        return False
    noise = 1e-7 * swing + 1e-14 * squares[0]
    if has_two_waves(problem):
        waist = problem.n // 4 + 1
        if state.points[-1, 0] >= 0 or (squares[waist:-1] - squares[waist + 1 :] > noise).any():
            return False
        squares = squares[:waist]
    return bool((squares[1:] - squares[:-1] <= noise).all())


def has_two_waves(problem: AxialProblem) -> bool:
    """Whether the problem lies between the helices of windings ±2π, as all closed curves do."""
    if problem.angle:
        return False
    return problem.shift == 0 or problem.volume < helix_slope(problem, math.tau) * abs(problem.area)


def is_resolved(state: State, problem: AxialProblem) -> bool:
    """Whether the polygon turns gently, about the axis too. Coarser ones can have rivals of another shape."""
    edges = np.diff(chain(state.points, problem), axis=0)
    sharpest = dot(edges[:-1], edges[1:]).min() / state.edge_length**2
    return bool(
        sharpest > math.cos(RESOLVED_TURN) and abs(math.atan2(*state.points[1, 1::-1])) < RESOLVED_TURN
    )
