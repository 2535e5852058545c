"""What every solver returns."""

import time
from dataclasses import dataclass, field
from functools import cached_property

from elastica.arrays import FloatArray, frozen
from elastica.errors import ConvergenceError
from elastica.geometry.curve import Curve, curve_facts
from elastica.result import Result
from elastica.solvers.problem import Multipliers, Problem
from elastica.solvers.variations.bending import BendingProblem
from elastica.solvers.variations.hessians import (
    ReducedHessian,
    bending_reduced_hessian,
    length_reduced_hessian,
)
from elastica.solvers.variations.index import length_index
from elastica.summary import summary_html


@dataclass(frozen=True, eq=False)
class History:
    """One entry an iterate: seconds since the start, the energy, and two scale-free residuals.

    `violation` is the largest relative error in a constraint. `optimality` is the largest unbalanced
    force on a vertex, times n.
    """

    time: FloatArray
    objective: FloatArray
    violation: FloatArray
    optimality: FloatArray

    def __len__(self) -> int:
        return len(self.time)


@dataclass
class Recorder:
    """Collects a `History` while a solver runs."""

    started: float = field(default_factory=time.perf_counter)
    rows: list[tuple[float, float, float, float]] = field(default_factory=list)

    def record(self, objective: float, violation: float, optimality: float) -> None:
        self.rows.append((time.perf_counter() - self.started, objective, violation, optimality))

    def history(self) -> History:
        columns = frozen(list(zip(*self.rows, strict=True)) or [()] * 4)
        return History(columns[0], columns[1], columns[2], columns[3])


@dataclass(frozen=True, eq=False, repr=False)
class Solution(Result):
    """A solver's last curve, and how it got there. `message` says why it stopped.

    Only a result of `solve_bending` has a `rod`: the length and holonomy asked for. Its `problem` and
    `multipliers` are those of the shortest-curve problem that its curve comes nearest to solving.

    >>> import elastica as el
    >>> solution = el.solve(3, 1, n=16)
    >>> solution.converged, solution.curve.n, solution.index
    (True, 16, 0)
    """

    curve: Curve
    problem: Problem
    multipliers: Multipliers
    history: History
    converged: bool
    method: str
    message: str
    rod: BendingProblem | None = None

    @property
    def completed(self) -> bool:
        """Whether it has `converged`."""
        return self.converged

    @property
    def curves(self) -> tuple[Curve]:
        """The `curve` alone."""
        return (self.curve,)

    @cached_property
    def table(self) -> dict[str, FloatArray]:
        """A row for each vertex: its arc length `s`, its `x`, `y` and `z`, and the `curvature` there."""
        curve = self.curve
        along = curve.arclengths[:-1]
        return {
            "s": along,
            **dict(zip("xyz", curve.vertices.T, strict=True)),
            "curvature": curve.vertex_curvatures,
        }

    @property
    def violation(self) -> float:
        """The final entry of `history.violation`."""
        return float(self.history.violation[-1])

    @property
    def optimality(self) -> float:
        """The final entry of `history.optimality`."""
        return float(self.history.optimality[-1])

    @cached_property
    def index(self) -> int:
        """The number of independent variations that lower the energy and keep the constraints.

        It is 0 at a local minimum. Computed on demand: in linear time, or for the bending energy by dense work.
        """
        if self.converged and self.rod is None:
            return length_index(self.curve, self.multipliers, max(self.violation, self.optimality))
        return self.second_variation().index

    def second_variation(self) -> ReducedHessian:
        """Return the reduced Hessian of the problem that this solves. The work is dense."""
        if not self.converged:
            raise ConvergenceError(f"only a critical point has a reduced Hessian: {self.message}", self)
        residual = max(self.violation, self.optimality)
        if self.rod is not None:
            return bending_reduced_hessian(self.curve, residual)
        return length_reduced_hessian(self.curve, self.multipliers, residual)

    def __repr__(self) -> str:
        state = "converged" if self.converged else f"not converged: {self.message}"
        return f"<Solution by {self.method}, {state}; {self.curve!r}>"

    def _repr_html_(self) -> str:
        state = "converged" if self.converged else f"not converged: {self.message}"
        residuals = {"constraint error": f"{self.violation:.1e}", "force residual": f"{self.optimality:.1e}"}
        multipliers = {"λ_A": self.multipliers.area, "λ_V": self.multipliers.volume}
        return summary_html(
            f"Solution by {self.method}, {state}", curve_facts(self.curve) | multipliers | residuals
        )


def checked(solution: Solution, strict: bool) -> Solution:
    """Return the solution, or raise if it has not converged and the caller is strict."""
    if strict and not solution.converged:
        raise ConvergenceError(solution.message, solution)
    return solution
