"""Newton's method on half a period, for a stack of problems at once."""

import math
import time
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from elastica.arrays import FloatArray
from elastica.numerics.lapack import solve_small
from elastica.solvers.newton import equations
from elastica.solvers.newton.half_period import FLIP, Chains, HalfPeriod, weights
from elastica.solvers.reduction import AxialProblem

# Steps are measured against the size of the curve. One this short shows that the iteration has settled.
SETTLED_STEP = 1e-8
# A longer step is cut to this, and one of `_WILD_STEP` ends the attempt.
_LONGEST_STEP, _WILD_STEP = 0.5, 20
# After its first few iterates, an attempt also ends if a step of more than `_LARGE_STEP` is followed by a larger one.
_FREE_ITERATES, _LARGE_STEP = 3, 1e-2
# The tolerances: of the forces, of an edge's strain, and of A and V over their scales.
_OPTIMALITY, _STRAIN, _MOMENTUM = 1e-10, 1e-12, 1e-13
# The relative error of a coordinate. Over an edge's length it bounds how small the first two can get.
_ROUND_OFF = 2e-15
# No round-off excuses more strain than this.
_MOST_STRAIN = 1e-6
# The rows that hold y[0] and z[0] still.
_PINS = np.eye(12)[5:7]


class Iterate(NamedTuple):
    """What is measured at one step, in the axial problem's units."""

    time: float
    length: float
    area: float
    volume: float
    strain: float
    optimality: float


class Attempt:
    """One problem's iteration from one start: when it stops, and how far it steps.

    Afterwards `state` is its last iterate, which is a critical point if the attempt has `converged`.
    """

    def __init__(
        self, start: HalfPeriod, problem: AxialProblem, most_steps: int, settled_step: float = SETTLED_STEP
    ) -> None:
        self.state, self.problem, self.most_steps = start, problem, most_steps
        self.border: list[float] = start.border.tolist()
        self.iterates: list[Iterate] = []
        self.converged = self.ended = False
        self._step_size, self._settled_step = math.inf, settled_step

    @property
    def steps(self) -> int:
        return len(self.iterates) - 1

    def note(self, now: float, sums: list[float], errors: list[float], extents: list[float]) -> bool:
        """Take an iterate's (−Σ t/h, V, A), largest residuals and largest coordinates. Return whether it ends."""
        problem, h, (pull, volume, area), (x, y, z, strain) = self.problem, self.border[0], sums, errors
        iterate = Iterate(now, problem.n * h, area, volume, strain, problem.n * max(x, y, z))
        self.iterates.append(iterate)
        self._radius, self._tension = max(extents[0], extents[1]), -h * pull
        met = strain < _MOST_STRAIN and _meets_tolerances(iterate, self._radius, extents[2], problem)
        # Beside a helix or the axis small residuals prove little, so the steps must have settled too.
        settled = met and (self.converged or self._step_size < self._settled_step)
        self.ended = settled or len(self.iterates) > self.most_steps
        self.converged = settled if self.ended else met
        return self.ended

    def border_step(self, projected: FloatArray) -> tuple[float, ...]:
        """Solve for the border's step. Return the share of each solved column in the step of the nodes."""
        problem, last, (a, b, c) = self.problem, self.iterates[-1], projected[:, 3].tolist()
        projected[0, 0] += self._tension
        gaps = (
            self.border[0] * self._tension - problem.n + a,
            problem.volume - last.volume + b,
            problem.area - last.area + c,
        )
        self._shares = solve_small(projected[:, :3], gaps).tolist()
        return *self._shares, -1.0

    def advance(self, extents: list[float]) -> float:
        """Judge a step with these largest |δx|, |δy| and |δz|. Take a share of it in the border, and return that."""
        (x, y, z, _), (h, spin, drift), (a, b, c) = extents, self.border, self._shares
        previous, size = self._step_size, math.inf
        if self._radius and h and math.isfinite(x + y + z + a):
            # Across the axis a step is measured against the radius, which can be tiny.
            size = max(max(x, y) / self._radius, z / (self.problem.n // 2 + 1) / h, abs(a) / h)
        self._step_size = size
        must_shrink = previous > _LARGE_STEP and len(self.iterates) > _FREE_ITERATES
        self.ended = not size < (previous if must_shrink else _WILD_STEP)
        damping = 1.0 if size <= _LONGEST_STEP else _LONGEST_STEP / size
        if not self.ended:
            self.border = [h - damping * a, spin - damping * b, drift - damping * c]
        return damping

    def leave(self, nodes: FloatArray) -> None:
        """Keep the last iterate, whose place in the stack is about to change."""
        self.state = HalfPeriod(nodes.copy(), np.array(self.border))


def newton(attempts: list[Attempt]) -> list[Attempt]:
    """Take every attempt to its end. Those that have ended leave the stack."""
    chains = Chains.of(
        [attempt.state.nodes for attempt in attempts], [attempt.problem for attempt in attempts]
    )
    n, counts, going = chains.n, weights(chains.n), attempts
    while True:
        m, nodes = len(going), chains.nodes[:, 1:-1]
        u, c = equations.variables(chains.nodes), equations.factors([attempt.border for attempt in going])
        columns = equations.columns(u, c)
        rows = (columns[:, :3] * counts).reshape(m, 3, -1)
        sums = (rows @ (nodes * _euler(n)).reshape(m, -1, 1)).reshape(m, 3).tolist()
        now = time.perf_counter()
        for row, (attempt, *measures) in enumerate(
            zip(going, sums, _largest(columns[:, 3]), _largest(nodes), strict=True)
        ):
            if not attempt.ended and attempt.note(now, *measures):
                attempt.leave(nodes[row])
        kept = [row for row, attempt in enumerate(going) if not attempt.ended]
        if not kept:
            return attempts
        if len(kept) < m:
            chains, going = chains.taken(kept), [going[row] for row in kept]
            nodes, u, c, columns, rows = chains.nodes[:, 1:-1], u[kept], c[kept], columns[kept], rows[kept]

        # The border is taken by a Schur complement.
        solved = _solved(chains, u, c, columns)
        shares = list(map(Attempt.border_step, going, rows @ solved.transpose(0, 2, 1)))
        moves = (np.array(shares)[:, None] @ solved).reshape(nodes.shape)
        moves[..., 3] *= c[..., 4]
        moves[:, 0, 1:3] = 0
        for row, (attempt, extents) in enumerate(zip(going, _largest(moves), strict=True)):
            damping = attempt.advance(extents)
            if attempt.ended:
                attempt.leave(nodes[row])
            elif damping < 1:
                moves[row] *= damping
        nodes += moves
        chains.mirror()


@lru_cache(maxsize=8)
def _euler(n: int) -> FloatArray:
    """A and V are quadratic in x and y, so each is half of (x, y) times its gradient."""
    return np.tile([0.5, 0.5, 0, 1], (n // 2 + 1, 1))


def _largest(values: FloatArray) -> list[list[float]]:
    """Return the largest size along the chain of each of a node's four numbers."""
    return np.maximum.reduce(np.abs(values.transpose(0, 2, 1), order="C"), axis=2).tolist()


def _meets_tolerances(iterate: Iterate, radius: float, height: float, problem: AxialProblem) -> bool:
    round_off = _ROUND_OFF * max(radius, height) * problem.n / iterate.length
    return (
        iterate.optimality < max(_OPTIMALITY, problem.n * round_off)
        and iterate.strain < max(_STRAIN, round_off)
        and abs(iterate.area - problem.area) < _MOMENTUM * radius * max(radius, iterate.length)
        and abs(iterate.volume - problem.volume) < _MOMENTUM * radius * radius * iterate.length
    )


def _solved(chains: Chains, u: FloatArray, c: FloatArray, columns: FloatArray) -> FloatArray:
    """Return the matrices' inverses times the columns, shape (m, 4, 4k), in the columns' own memory."""
    storage = equations.band(u, c)
    blocks = equations.block_rows(storage)
    first, last, partner = blocks[:, 0], blocks[:, -1], 4 * (chains.n % 2)
    # The two added neighbours move as mirror images, and x[0] stays on the x axis.
    first[..., 8:11] += first[..., :3] * FLIP[:3]
    first[..., 7] += first[..., 3]
    last[..., partner : partner + 3] += last[..., 8:11] @ chains.turns
    first[:, 1:3] = c[..., 3:4] * _PINS
    columns[:, :, 0, 1:3] = 0
    solved = columns.reshape(len(u), 4, -1)
    equations.solve_in_place(storage, solved)
    return solved
