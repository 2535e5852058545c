"""Newton's method on half a period.

An elastica is symmetric under the half-turn about the line from its axis to a vertex of greatest
curvature. Imposing x[−j] = diag(1, −1, −1) x[j] halves the unknowns, opens the cyclic matrix into a
plain banded one, and removes its null directions: turning, shifting and sliding are all antisymmetric.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from elastica.arrays import FloatArray, dot, norm
from elastica.banded import BlockTridiagonal, solve_bordered
from elastica.geometry.derivatives import chain_momentum_gradients
from elastica.solvers.reduction import AxialProblem
from elastica.solvers.variations.optimality import Linearisation, linearise

_AXIAL_GENERATORS = np.array([[0, 0, 1, 0, 0, 0], [0, 0, 0, 0, 0, 1]], dtype=float)
_FLIP = np.array([1.0, -1.0, -1.0])
_SETTLED_STEP = 1e-8
_LONGEST_STEP = 0.5


@dataclass(frozen=True)
class State:
    """`nodes[i]` is (x[i], t[i]) for i = 0 … n // 2, and `border` is (h, λ_V, λ_A)."""

    nodes: FloatArray
    border: FloatArray

    @property
    def points(self) -> FloatArray:
        return self.nodes[:, :3]

    @property
    def edge_length(self) -> float:
        return float(self.border[0])

    def extrapolated(self, earlier: "State", ratio: float) -> "State":
        """Return self + ratio (self − earlier)."""
        nodes = self.nodes + ratio * (self.nodes - earlier.nodes)
        return State(nodes, self.border + ratio * (self.border - earlier.border))


class Iterate(NamedTuple):
    """What is measured at one step, in the axial problem's units."""

    length: float
    area: float
    volume: float
    strain: float
    optimality: float


Observer = Callable[[State, Iterate], None]


def parameters(problem: AxialProblem) -> FloatArray:
    """Return s = j/n for the vertices of the half period."""
    return np.arange(problem.n // 2 + 1) / problem.n


def points_from(across: np.ndarray, along: FloatArray) -> FloatArray:
    """Return the points with these x + iy and z."""
    return np.column_stack((across.real, across.imag, along))


def chain(points: FloatArray, problem: AxialProblem) -> FloatArray:
    """Return the half period with the mirror image of a neighbour added at each end."""
    padded = np.empty((len(points) + 2, 3))
    padded[1:-1] = points
    padded[0] = points[1] * _FLIP
    padded[-1] = _far_half_turn(problem.angle) @ points[problem.n - len(points)]
    padded[-1, 2] += problem.shift
    return padded


def whole_period(points: FloatArray, problem: AxialProblem) -> FloatArray:
    """Return all n vertices."""
    mirrored = points[problem.n - len(points) : 0 : -1] @ _far_half_turn(problem.angle)
    mirrored[:, 2] += problem.shift
    return np.concatenate((points, mirrored))


def state_at(points: FloatArray, problem: AxialProblem) -> State:
    """Return a start at these points, with even tension and the multipliers that balance it best."""
    padded = chain(points, problem)
    edges = padded[1:] - padded[:-1]
    h = float(norm(edges[1:]) @ _weights(problem.n)[1]) / problem.n
    gradients = chain_momentum_gradients(padded, _AXIAL_GENERATORS).reshape(-1, 2)
    multipliers = np.linalg.lstsq(gradients, (edges[1:] - edges[:-1]).ravel() / h)[0]
    return evenly_taut(points, h, *multipliers)


def evenly_taut(points: FloatArray, h: float, volume_multiplier: float, area_multiplier: float) -> State:
    """Return the state with the tension 1/h in every edge."""
    nodes = np.empty((len(points), 4))
    nodes[:, :3], nodes[:, 3] = points, 1 / h
    return State(nodes, np.array([h, volume_multiplier, area_multiplier]))


def measure(state: State, problem: AxialProblem) -> tuple[Iterate, Linearisation]:
    """Return the residuals at a state, and their derivatives."""
    padded, h = chain(state.points, problem), state.edge_length
    tensions = np.concatenate((state.nodes[:1, 3], state.nodes[:, 3]))
    system = linearise(padded, tensions, h, _AXIAL_GENERATORS, state.border[1:])
    weights = _weights(problem.n)[1]
    start, end = padded[1:-1], padded[2:]
    area = float(weights @ (start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0])) / 2
    discs = dot(start[:, :2], start[:, :2] + end[:, :2]) + dot(end[:, :2], end[:, :2])
    volume = -float(weights @ (discs * (end[:, 2] - start[:, 2]))) / 6
    errors = np.abs(system.residual)
    iterate = Iterate(problem.n * h, area, volume, errors[:, 3].max(), problem.n * errors[:, :3].max())
    return iterate, system


def newton(
    state: State, problem: AxialProblem, observe: Observer, most_steps: int
) -> tuple[State, int] | None:
    """Return the critical point that Newton's method reaches and its number of steps, or None."""
    step_size, met_before = math.inf, False
    for steps in range(most_steps + 1):
        iterate, system = measure(state, problem)
        observe(state, iterate)
        met = _meets_tolerances(state, iterate, problem)
        # Beside a helix or the axis small residuals prove little, so the steps must have settled too.
        if met and (met_before or step_size < _SETTLED_STEP):
            return state, steps
        if steps == most_steps:
            break
        try:
            nodes, border = _step(state, iterate, system, problem)
        except np.linalg.LinAlgError:
            return (state, steps) if met else None
        previous_size, step_size = step_size, _relative_size(nodes, border, state)
        if not step_size < (previous_size if steps > 2 and previous_size > 1e-2 else 20):
            return (state, steps) if met else None
        damping = min(1.0, _LONGEST_STEP / max(step_size, _LONGEST_STEP))
        state, met_before = State(state.nodes + damping * nodes, state.border + damping * border), met
    return None


def _meets_tolerances(state: State, iterate: Iterate, problem: AxialProblem) -> bool:
    if not iterate.strain < 1e-6:
        return False
    extents = np.abs(state.points).max(axis=0)
    radius = max(extents[0], extents[1])
    round_off = 2e-15 * extents.max() / state.edge_length
    return bool(
        iterate.optimality < max(1e-10, problem.n * round_off)
        and iterate.strain < max(1e-12, round_off)
        and abs(iterate.area - problem.area) < 1e-13 * radius * max(radius, iterate.length)
        and abs(iterate.volume - problem.volume) < 1e-13 * radius**2 * iterate.length
    )


def _relative_size(nodes: FloatArray, border: FloatArray, state: State) -> float:
    """Measure a step: across the axis against the radius, which can be tiny."""
    across = np.abs(nodes[:, :2]).max() / np.abs(state.nodes[:, :2]).max()
    along = np.abs(nodes[:, 2]).max() / (len(nodes) * state.edge_length)
    return float(max(across, along, abs(border[0]) / state.edge_length))


def _step(
    state: State, iterate: Iterate, system: Linearisation, problem: AxialProblem
) -> tuple[FloatArray, FloatArray]:
    residual, lower, diagonal, upper, columns = system
    h, (vertex_weights, edge_weights) = state.edge_length, _weights(problem.n)
    rows = columns * vertex_weights[:, None, None]
    rows[:, 3, 0] = -edge_weights / h

    # The two added neighbours move as mirror images, and x[0] stays on the x axis.
    upper[0, :, :3] += lower[0, :, :3] * _FLIP
    diagonal[0, :, 3] += lower[0, :, 3]
    (diagonal if problem.n % 2 else lower)[-1, :, :3] += upper[-1, :, :3] @ _far_half_turn(problem.angle)
    diagonal[0, 1:3] = upper[0, 1:3] = columns[0, 1:3] = residual[0, 1:3] = 0
    diagonal[0, 1, 1] = diagonal[0, 2, 2] = 1 / h

    total_tension = edge_weights @ state.nodes[:, 3]
    corner = np.zeros((3, 3))
    corner[0, 0] = -total_tension
    gaps = np.array(
        [h * total_tension - problem.n, problem.volume - iterate.volume, problem.area - iterate.area]
    )
    core = BlockTridiagonal(lower, diagonal, upper, cyclic=False)
    nodes, border = solve_bordered(core, columns, rows, corner, -residual, gaps)
    nodes[:, 3] /= h**2
    nodes[0, 1:3] = 0
    return nodes, border


@lru_cache(maxsize=16)
def _far_half_turn(angle: float) -> FloatArray:
    """Return the linear part of the half-turn that takes x[j] to x[n−j]. It is symmetric."""
    cosine, sine = math.cos(angle), math.sin(angle)
    return np.array([[cosine, sine, 0], [sine, -cosine, 0], [0, 0, -1]])


@lru_cache(maxsize=8)
def _weights(n: int) -> tuple[FloatArray, FloatArray]:
    """Return how often each vertex and each edge of the half period occurs in the whole one."""
    vertices, edges = np.full((2, n // 2 + 1), 2.0)
    vertices[0], vertices[-1], edges[-1] = 1, 1 + n % 2, n % 2
    return vertices, edges
