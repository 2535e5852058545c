"""The paper's comparison of solvers, on its ring with A = V = (0, 0, π), with Newton's method added."""

import math
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from elastica import checks
from elastica.geometry.bending import lifted_holonomy
from elastica.geometry.curve import Curve
from elastica.geometry.distance import aligned_distance
from elastica.geometry.fourier import refined
from elastica.limits import MAX_DENSE_VERTICES
from elastica.solvers.bending import noisy_circle, solve_bending
from elastica.solvers.lagrangian.method import algorithm_one
from elastica.solvers.lagrangian.penalty import OUT_OF_TIME
from elastica.solvers.solution import Solution
from elastica.solvers.solve import solve
from elastica.studies.scaling import checked_sizes, fitted_slope

RUNNERS = {
    "newton": "Newton",
    "augmented-lagrangian": "Algorithm 1",
    "bending-augmented-lagrangian": "Bending, augmented Lagrangian",
    "bending-sqp": "Bending, SQP",
}
"""The methods of a race: each name, and its title."""
Outcome = Literal["converged", "failed", "out of time", "not started"]


@dataclass(frozen=True)
class Lap:
    """One method at one n. `distance` is from the shortest polygon, over its length.

    A method that has run out of time is "not started" at larger n, and has no solution there.

    >>> from elastica.studies.race import race
    >>> lap = next(one for one in race([16]) if one.laps).laps[0]
    >>> lap.runner, lap.n
    ('newton', 16)
    """

    runner: str
    n: int
    outcome: Outcome
    seconds: float = math.nan
    distance: float = math.nan
    solution: Solution | None = None
    processor_seconds: float = math.nan


@dataclass(frozen=True)
class Race:
    """The laps so far, out of `planned`.

    >>> from elastica.studies.race import race
    >>> next(race([16, 24])).planned
    8
    """

    planned: int
    laps: tuple[Lap, ...] = ()

    @property
    def was_crowded(self) -> bool:
        """Whether other work took over a third of the time, which makes the laps' `seconds` too long."""
        timed = [lap for lap in self.laps if lap.solution]
        return sum(lap.seconds for lap in timed) > 1.5 * sum(lap.processor_seconds for lap in timed) + 0.1

    def of(self, runner: str) -> list[Lap]:
        """Return one method's laps, by ascending n."""
        return [lap for lap in self.laps if lap.runner == checks.choice("runner", runner, RUNNERS)]

    def slope(self, runner: str) -> float | None:
        """Return the power of n that fits the times of a method's converged laps."""
        laps = [lap for lap in self.of(runner) if lap.outcome == "converged"]
        return fitted_slope([lap.n for lap in laps], [lap.seconds for lap in laps])


@dataclass(frozen=True)
class Rules:
    """What all methods are held to: a tolerance on violation and optimality, and seconds for each lap.

    `holonomy` is given to the bending methods in place of the shortest polygon's; the paper has π.
    With `warm`, a method starts each n from its result at the one before. With `dirichlet`, Algorithm 1
    descends the Dirichlet energy first. `seed` chooses the noise on the circle.

    >>> from elastica.studies.race import Rules
    >>> Rules(tolerance=1e-4, warm=True).time_limit
    5.0
    """

    tolerance: float = 1e-6
    time_limit: float = 5.0
    warm: bool = False
    dirichlet: bool = False
    holonomy: float | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        checks.positive("tolerance", self.tolerance)
        checks.positive("time_limit", self.time_limit)
        checks.instance("warm", self.warm, bool)
        checks.instance("dirichlet", self.dirichlet, bool)
        checks.number("holonomy", 0 if self.holonomy is None else self.holonomy)
        checks.integer("seed", self.seed, 0, 2**32)


def race(sizes: Iterable[int] = (24, 32, 48, 64, 96), rules: Rules | None = None) -> Iterator[Race]:
    """Run every method at each n from one noisy circle, and yield the race so far after each lap.

    The bending methods get the length and holonomy of the shortest polygon, found beforehand. Newton's
    method builds its own start, so it takes nothing from the circle, and it always goes on to 1e-10.

    >>> from elastica.studies.race import Rules, race
    >>> so_far = next(one for one in race([16], Rules(tolerance=1e-4)) if one.laps)
    >>> so_far.planned, len(so_far.laps)
    (4, 1)
    """
    ascending, rules = checked_sizes(sizes, 5, MAX_DENSE_VERTICES), rules or Rules()
    checks.instance("rules", rules, Rules)
    study = Race(len(ascending) * len(RUNNERS))
    for n in ascending:
        shortest = solve(math.pi, math.pi, n)
        for runner in RUNNERS:
            study = replace(
                study, laps=(*study.laps, run_lap(runner, shortest, rules, *study.of(runner)[-1:]))
            )
            yield study


def run_lap(runner: str, shortest: Solution, rules: Rules, previous: Lap | None = None) -> Lap:
    """Time one method on the closed problem that `shortest` solves."""
    checks.choice("runner", runner, RUNNERS)
    problem, ring = shortest.problem, shortest.curve
    if previous and previous.outcome in ("out of time", "not started"):
        return Lap(runner, problem.n, "not started")
    earlier = previous.solution if rules.warm and previous and previous.outcome == "converged" else None
    circle = noisy_circle(problem.n, rules.seed)
    holonomy = lifted_holonomy(ring.edge_tangents) if rules.holonomy is None else rules.holonomy

    started, processor_started = time.perf_counter(), time.process_time()
    if runner == "newton":
        found = solve(problem.area, problem.volume, problem.n, initial=earlier or circle, strict=False)
    elif runner == "augmented-lagrangian":
        start = Curve(refined(earlier.curve, problem.n)) if earlier else circle
        found = algorithm_one(problem, start, rules.dirichlet, rules.tolerance, rules.time_limit)
    else:
        found = solve_bending(
            ring.length,
            holonomy,
            problem.n,
            earlier or circle,
            runner.removeprefix("bending-"),
            strict=False,
            tolerance=rules.tolerance,
            time_limit=rules.time_limit,
        )
    seconds, worked = time.perf_counter() - started, time.process_time() - processor_started
    outcome: Outcome = (
        "converged" if found.converged else "out of time" if found.message == OUT_OF_TIME else "failed"
    )
    return Lap(
        runner, problem.n, outcome, seconds, aligned_distance(ring, found.curve) / ring.length, found, worked
    )
