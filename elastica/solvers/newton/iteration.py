"""Newton's method on half a period, for a stack of problems at once."""

import math
import time
from typing import NamedTuple

import numpy as np

from elastica.arrays import FloatArray
from elastica.solvers.newton import equations
from elastica.solvers.newton.half_period import FLIP, Chains, State, weights
from elastica.solvers.reduction import AxialProblem

_SETTLED_STEP = 1e-8
_LONGEST_STEP = 0.5
# A and V are quadratic in x and y, so each is half of (x, y) times its gradient.
_EULER = np.array([0.5, 0.5, 0, 1])


class Iterate(NamedTuple):
    """What is measured at one step, in the axial problem's units."""

    time: float
    length: float
    area: float
    volume: float
    strain: float
    optimality: float


class Run:
    """One problem's iteration from one start: when it stops, and how far it steps.

    Afterwards `state` is its last iterate, which is a critical point if the run has `converged`.
    """

    def __init__(self, start: State, problem: AxialProblem, most_steps: int, patience: int = 2) -> None:
        """After `patience` steps, a run whose long steps do not shrink is given up."""
        self.state, self.problem, self.most_steps, self.patience = start, problem, most_steps, patience
        self.iterates: list[Iterate] = []
        self.converged = self.ended = False
        self._step_size = math.inf

    @property
    def steps(self) -> int:
        return len(self.iterates) - 1

    def note(self, iterate: Iterate, extents: list[float]) -> None:
        """Take an iterate's measures, and its largest |x|, |y| and |z|."""
        self.iterates.append(iterate)
        self._radius = max(extents[0], extents[1])
        met = iterate.strain < 1e-6 and _meets_tolerances(iterate, self._radius, extents[2], self.problem)
        # Beside a helix or the axis small residuals prove little, so the steps must have settled too.
        settled = met and (self.converged or self._step_size < _SETTLED_STEP)
        self.ended = settled or len(self.iterates) > self.most_steps
        self.converged = settled if self.ended else met

    def damping(self, extents: list[float], h: float, stretch: float) -> float:
        """Return the share to take of a step with these largest |δx|, |δy| and |δz|, and this δh."""
        previous, size = self._step_size, math.inf
        if self._radius and h and math.isfinite(sum(extents) + stretch):
            # Across the axis a step is measured against the radius, which can be tiny.
            along = max(extents[2] / (self.problem.n // 2 + 1), abs(stretch)) / h
            size = max(max(extents[0], extents[1]) / self._radius, along)
        self._step_size = size
        self.ended = not size < (previous if self.steps > self.patience and previous > 1e-2 else 20)
        return 1.0 if size <= _LONGEST_STEP else _LONGEST_STEP / size


def newton(runs: list[Run]) -> list[Run]:
    """Take every run to its end. Those that have ended leave the stack."""
    chains = Chains.of([run.state.nodes for run in runs], [run.problem for run in runs])
    borders, going = np.array([run.state.border for run in runs]), runs
    n, counts = chains.n, weights(chains.n)
    while True:
        m, nodes, listed = len(going), chains.nodes[:, 1:-1], borders.tolist()
        u, c = equations.variables(chains.nodes), equations.factors(listed)
        columns = equations.columns(u, c)
        rows = (columns[:, :3] * counts).reshape(m, 3, -1)
        sums = (rows @ (nodes * _EULER).reshape(m, -1, 1)).reshape(m, 3).tolist()
        now, gaps, kept = time.perf_counter(), [], []
        measured = zip(going, listed, sums, _largest(columns[:, 3]), _largest(nodes), strict=True)
        for row, (run, (h, _, _), (pull, volume, area), errors, extents) in enumerate(measured):
            if run.ended:
                continue
            run.note(Iterate(now, n * h, area, volume, errors[3], n * max(errors[:3])), extents)
            if run.ended:
                run.state = State(nodes[row].copy(), borders[row].copy())
            else:
                tension = -h * pull
                gaps.append((h * tension - n, run.problem.volume - volume, run.problem.area - area, tension))
                kept.append(row)
        if not kept:
            return runs
        if len(kept) < m:
            chains, going = chains.taken(kept), [going[row] for row in kept]
            borders, u, c, columns, rows = borders[kept], u[kept], c[kept], columns[kept], rows[kept]
            nodes, listed = chains.nodes[:, 1:-1], borders.tolist()

        moves, changes = _steps(chains, u, c, columns, rows, np.array(gaps))
        shares = list(
            map(Run.damping, going, _largest(moves), [h for h, _, _ in listed], changes[:, 0].tolist())
        )
        for row, run in enumerate(going):
            if run.ended:
                run.state = State(nodes[row].copy(), borders[row].copy())
        if min(shares) < 1:
            damping = np.array(shares)[:, None]
            moves, changes = moves * damping[..., None], changes * damping
        nodes += moves
        borders += changes
        chains.mirror()


def _largest(values: FloatArray) -> list[list[float]]:
    """Return the largest size along the chain of each of a node's four numbers."""
    return np.maximum.reduce(np.abs(values.transpose(0, 2, 1), order="C"), axis=2).tolist()


def _meets_tolerances(iterate: Iterate, radius: float, height: float, problem: AxialProblem) -> bool:
    round_off = 2e-15 * max(radius, height) * problem.n / iterate.length
    return (
        iterate.optimality < max(1e-10, problem.n * round_off)
        and iterate.strain < max(1e-12, round_off)
        and abs(iterate.area - problem.area) < 1e-13 * radius * max(radius, iterate.length)
        and abs(iterate.volume - problem.volume) < 1e-13 * radius * radius * iterate.length
    )


def _steps(
    chains: Chains, u: FloatArray, c: FloatArray, columns: FloatArray, rows: FloatArray, gaps: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Return the Newton steps of the nodes and of the borders, or NaN for a problem that has none.

    `gaps` holds the right sides of the border's three equations, then the total tension.
    """
    m, storage = len(u), equations.band(u, c)
    blocks = equations.block_rows(storage)
    first, last, partner = blocks[:, 0], blocks[:, -1], 4 * (chains.n % 2)
    # The two added neighbours move as mirror images, and x[0] stays on the x axis.
    first[..., 8:11] += first[..., :3] * FLIP[:3]
    first[..., 7] += first[..., 3]
    last[..., partner : partner + 3] += last[..., 8:11] @ chains.turns
    first[:, 1:3] = columns[:, :, 0, 1:3] = 0
    first[:, 1, 5] = first[:, 2, 6] = c[:, 0, 3]

    # The border is taken by a Schur complement.
    solved = columns.reshape(m, 4, -1)
    equations.solve_in_place(storage, solved)
    projected = rows @ solved.transpose(0, 2, 1)
    projected[:, 0, 0] += gaps[:, 3]
    shares = np.ones((m, 1, 4))
    shares[:, 0, :3] = _solved(projected[..., :3], -gaps[:, :3, None] - projected[..., 3:])[..., 0]
    moves = (-shares @ solved).reshape(m, -1, 4)
    moves[..., 3] *= c[..., 4]
    moves[:, 0, 1:3] = 0
    return moves, shares[:, 0, :3]


def _solved(matrices: FloatArray, sides: FloatArray) -> np.ndarray:
    try:
        return np.linalg.solve(matrices, sides)
    except np.linalg.LinAlgError:  # One singular matrix must not stop the others.
        matrices[np.linalg.slogdet(matrices).sign == 0] = np.nan
        return np.linalg.solve(matrices, sides)
