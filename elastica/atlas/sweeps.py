"""Solve a grid of problems, here or on any executor."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Generator, Iterable, Mapping
from concurrent.futures import Executor, Future
from contextlib import closing
from dataclasses import dataclass
from functools import cache
from itertools import chain, groupby, islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from elastica import checks
from elastica.arrays import FloatArray
from elastica.atlas.grid import INPUTS, Grid
from elastica.atlas.measures import measures
from elastica.errors import InputError
from elastica.geometry.curve import Curve
from elastica.geometry.monodromy import Monodromy
from elastica.result import Result
from elastica.solvers.solution import Solution
from elastica.solvers.solve import solve_each

MEASURES = ("length", "bending_energy", "holonomy", "area_multiplier", "volume_multiplier")
COLUMNS = (*INPUTS, "converged", *MEASURES, "reason")
MAX_KEPT_VERTICES = 50_000_000
_MOST_PENDING = 512


class Outcome(NamedTuple):
    """One problem's `MEASURES` and curve, or the reason why it has none."""

    measures: tuple[float, ...]
    reason: str
    curve: Curve | None


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Result):
    """The `table` has one entry a problem in each column, and `curves` one curve, in the grid's flat order.

    A failed problem has `converged` false, NaN for its numbers, a `reason`, and None for its curve.

    >>> import elastica as el
    >>> result = el.sweep(area=[0, 1], volume=0)
    >>> result["converged"].tolist(), result.curves[0]
    ([False, True], None)
    """

    shape: tuple[int, ...]
    table: Mapping[str, NDArray[Any]]
    curves: tuple[Curve | None, ...]

    @property
    def completed(self) -> bool:
        """True: a problem that fails has its row, and does not stop the others."""
        return True

    @property
    def message(self) -> str:
        """How many problems were solved."""
        return f"{np.count_nonzero(self.table['converged']):,} of {math.prod(self.shape):,} problems solved"

    def __getitem__(self, column: str) -> NDArray[Any]:
        """Return a column in the shape of the grid."""
        return self.table[checks.choice("column", column, self.table)].reshape(self.shape)

    def __repr__(self) -> str:
        return f"<Sweep of shape {self.shape}, {np.count_nonzero(~self.table['converged'])} failed>"


def sweep(
    area: ArrayLike,
    volume: ArrayLike,
    n: ArrayLike = 64,
    angle: ArrayLike = 0.0,
    shift: ArrayLike = 0.0,
    *,
    executor: Executor | None = None,
    curves: bool = True,
    progress: Callable[[int], object] | None = None,
) -> Sweep:
    """Find the shortest curve for each entry of five arrays that broadcast together.

    The monodromy is the screw about z by `angle` and `shift`, and `area` and `volume` lie along z; every
    problem is a rigid copy of such a one. Each row is what `solve` gives for its problem, whatever the
    other rows and the `executor`, which is left running. `curves=False` keeps the table alone. `progress` is
    called with the number of problems done so far.

    >>> import elastica as el
    >>> el.sweep(area=[[1], [2]], volume=[0, 0.5, 1], n=32)["length"].round(2).tolist()
    [[3.55, 5.45, 6.6], [5.02, 6.19, 7.09]]
    """
    grid = Grid(area, volume, n, angle, shift)
    checks.instance("curves", curves, bool)
    if executor is not None:
        checks.instance("executor", executor, Executor)
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function, not {type(progress).__name__}")
    if curves and grid.vertex_counts.sum() > MAX_KEPT_VERTICES:
        raise InputError(
            f"the curves would have {grid.vertex_counts.sum():,.0f} vertices, past the limit of "
            f"{MAX_KEPT_VERTICES:,}; pass curves=False to keep the table alone"
        )
    outcomes: list[Outcome] = []
    with closing(solved_pieces(grid, executor, curves)) as pieces:
        for piece in pieces:
            outcomes += piece
            if progress is not None:
                progress(len(outcomes))
    kept = tuple(outcome.curve for outcome in outcomes) if curves else ()
    return Sweep(grid.shape, tabulated(grid.points, outcomes), kept)


def solved_pieces(
    grid: Grid, executor: Executor | None, curves: bool, first: int = 0
) -> Generator[list[Outcome], None, None]:
    """Yield the outcomes from problem `first` on, in order, a few at a time. Closing cancels the rest."""
    tasks = (
        (grid.points[piece], curves, max(0, first - piece.start))
        for piece in grid.pieces()
        if piece.stop > first
    )
    if executor is None:
        yield from (_solve_piece(*task) for task in tasks)
        return
    pending: deque[Future[list[Outcome]]] = deque()
    try:
        while True:
            pending.extend(
                executor.submit(_solve_piece, *t) for t in islice(tasks, _MOST_PENDING - len(pending))
            )
            if not pending:
                return
            yield pending[0].result()
            pending.popleft()
    finally:
        for future in pending:
            future.cancel()


def tabulated(points: FloatArray, outcomes: Iterable[Outcome]) -> dict[str, NDArray[Any]]:
    """Return the `COLUMNS` for some points of a grid."""
    measures, reasons, _ = zip(*outcomes, strict=True)
    table: dict[str, NDArray[Any]] = dict(zip(INPUTS, points.T, strict=True))
    table["n"] = table["n"].astype(int)
    table["converged"] = np.array([not reason for reason in reasons])
    table.update(zip(MEASURES, np.array(measures).T, strict=True))
    table["reason"] = np.array(reasons, dtype=object)
    return table


def _solve_piece(points: FloatArray, curves: bool, known: int) -> list[Outcome]:
    """Solve a piece whole, so that its stacks are always the same, and leave out the first `known` rows."""
    screw, outcomes = cache(Monodromy.screw), []
    results = solve_each((a, v, int(n), screw(angle, shift)) for a, v, n, angle, shift in points.tolist())
    solved = [result.curve for result in results if isinstance(result, Solution) and result.converged]
    measured = chain.from_iterable(measures(list(stack)) for _, stack in groupby(solved, lambda c: c.n))
    for result in results:
        if isinstance(result, Solution) and result.converged:
            multipliers = float(result.multipliers.area[2]), float(result.multipliers.volume[2])
            outcomes.append(Outcome((*next(measured), *multipliers), "", result.curve if curves else None))
        else:
            reason = result.message if isinstance(result, Solution) else str(result)
            outcomes.append(Outcome((math.nan,) * len(MEASURES), reason, None))
    return outcomes[known:]
