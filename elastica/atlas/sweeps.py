"""Solve a grid of problems, here or on any executor."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Generator, Iterable, Mapping
from concurrent.futures import Executor, Future
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from elastica import checks
from elastica.arrays import FloatArray
from elastica.atlas.grid import INPUTS, Grid
from elastica.errors import ElasticaError, InputError
from elastica.geometry.bending import bending_energy
from elastica.geometry.curve import Curve
from elastica.geometry.monodromy import Monodromy
from elastica.solvers.solution import Solution
from elastica.solvers.solve import solve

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
class Sweep:
    """The `table` has one entry a problem in each column, and `curves` one curve, in the grid's flat order.

    A failed problem has `converged` false, NaN for its numbers, a `reason`, and None for its curve.
    """

    shape: tuple[int, ...]
    table: Mapping[str, NDArray[Any]]
    curves: tuple[Curve | None, ...]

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
    problem is a rigid copy of such a one. Along the last axis, a solution starts the next. The table does
    not depend on the `executor`, which is left running. `curves=False` keeps the table alone. `progress` is
    called with the number of problems done so far.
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
    """Solve a run of problems. The first `known` are solved only to start the others as they always are."""
    outcomes, last = [], None
    for area, volume, n, angle, shift in points.tolist():
        try:
            last = solve(area, volume, int(n), Monodromy.screw(angle, shift), last)
        except ElasticaError as error:
            outcomes.append(Outcome((math.nan,) * len(MEASURES), str(error), None))
        else:
            # A fresh curve leaves behind the arrays that measuring caches.
            kept = Curve(last.curve.vertices, last.curve.monodromy) if curves else None
            outcomes.append(Outcome(_measured(last), "", kept))
    return outcomes[known:]


def _measured(solution: Solution) -> tuple[float, ...]:
    curve, multipliers = solution.curve, solution.multipliers
    bending = holonomy = math.nan
    with suppress(InputError):  # An edge that folds straight back has neither.
        bending, holonomy = bending_energy(curve), curve.holonomy
    return curve.length, bending, holonomy, float(multipliers.area[2]), float(multipliers.volume[2])
