"""Find the shortest solution of an axial problem: take the routes to it in turn, and compare what they find."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from elastica.arrays import FloatArray
from elastica.solvers.newton import starts
from elastica.solvers.newton.half_period import HalfPeriod
from elastica.solvers.newton.helices import Crease, nearby_creases
from elastica.solvers.newton.iteration import Attempt, newton
from elastica.solvers.newton.lowest_mode import has_two_waves, shapes
from elastica.solvers.newton.paths import WARM_STEPS, Paths, Route
from elastica.solvers.newton.starts import Guess
from elastica.solvers.newton.together import Task, ask
from elastica.solvers.reduction import AxialProblem

# Above this n a solution is refined from one with so many times fewer vertices, but no fewer than the coarsest.
_MOST_UNREFINED, _REFINEMENT, _COARSEST = 512, 16, 128
# Above this n, the way from a guess is found on a coarse polygon.
_MOST_WARM_STARTED = 4096
# From a coarse solution Newton's method converges quadratically, so a step this short leaves only round-off.
_REFINED_STEP = 3e-6
# Under a shorter translation a loop lies so far out that round-off, and so the start, would show in its place.
_LEAST_WARM_SHIFT = 1e-4
# A helix's wave, over its radius, is a start in itself up to the first size, and leads the way up to the second.
_GENTLE_WAVINESS, _MOST_WAVINESS = 0.15, 3
_ROUND_OFF = 1e-15
# Of solutions whose lengths differ by less than this fraction, the first is taken.
_TIE = 1e-12


def shortest(
    problem: AxialProblem, observe: Callable[[Attempt], None], guess: Guess | None = None
) -> Task[HalfPeriod | None]:
    """Return the shortest solution, or None if none was found. `guess` only saves time."""
    creases = nearby_creases(problem)
    candidates: list[HalfPeriod] = []
    if max(abs(problem.area), abs(problem.volume)) < _ROUND_OFF:
        return (yield from _observed(starts.straight_line(problem), problem, observe))
    if creases and creases[0].holds_problem:
        helix = creases.pop(0)
        if abs(helix.winding) <= max(math.tau, problem.n):
            return (yield from _observed(helix.helix(), problem, observe))
        candidates.append(helix.helix())  # Several turns of few edges may have rivals.
    if problem.n == 4 and problem.shift and has_two_waves(problem):  # Newton's matrix is singular there.
        return (yield from _observed(starts.rhombus(problem), problem, observe))

    # A resolved lowest mode is the only one. Otherwise every route is tried, and a warm start is not trusted.
    for route in _routes(Paths(problem, observe, any_shape=False), creases, guess):
        if found := (yield from route):
            if found.is_resolved:
                return found.state
            candidates.append(found.state)
    if not candidates or (problem.shift == 1 and problem.volume < 0):
        # On a thin coil with few edges to a turn, the shortest polygon need not look like a lowest mode.
        for route in _routes(Paths(problem, observe, any_shape=True), creases, None):
            if found := (yield from route):
                candidates.append(found.state)
    if not candidates:
        return None
    least = min(state.edge_length for state in candidates)
    best = next(state for state in candidates if state.edge_length <= least * (1 + _TIE))
    return (yield from _observed(best, problem, observe))


def _observed(
    state: HalfPeriod, problem: AxialProblem, observe: Callable[[Attempt], None]
) -> Task[HalfPeriod]:
    observe((yield from ask(newton, problem.n, Attempt(state, problem, 0))))
    return state


def _routes(paths: Paths, creases: list[Crease], guess: Guess | None) -> Iterator[Route]:
    """Yield the routes, the quickest first."""
    problem = paths.problem
    for crease in creases:
        if crease.waviness < _GENTLE_WAVINESS:
            yield paths.settle(crease.wavy_helix(), problem)
    is_distant = problem.angle == 0 and 0 < problem.shift < _LEAST_WARM_SHIFT
    if guess and not is_distant:
        if problem.n <= _MOST_WARM_STARTED:
            yield _from_a_guess(paths, guess)
        elif guess.problem.n >= problem.n:
            yield _by_coarse_change(paths, guess)
    if problem.n > _MOST_UNREFINED:
        yield _by_refining(paths)
    yield paths.from_two_helices(problem)
    for points in starts.three_edges(problem):
        yield paths.from_points(points, problem)
    for crease in creases:
        if crease.waviness < _MOST_WAVINESS:
            yield paths.from_crease(crease)
    yield paths.from_the_axis()
    yield paths.from_far_away()
    yield paths.from_a_wider_coil()
    yield paths.from_the_folded_line()


def _from_a_guess(paths: Paths, guess: Guess) -> Route:
    found = yield from paths.from_points(guess.moved_to(paths.problem), paths.problem, WARM_STEPS)
    return found if found and found.is_resolved else None


def _by_refining(paths: Paths) -> Route:
    problem = paths.problem
    coarse = yield from _coarse_solution(paths, problem, max(_COARSEST, problem.n // _REFINEMENT))
    return coarse and (yield from _from_very_near(paths, coarse.moved_to(problem)))


def _by_coarse_change(paths: Paths, guess: Guess) -> Route:
    """Add to a fine solution of a nearby problem the change between the two problems' coarse solutions.

    The errors of those two cancel, so one step at full size is left where refining needs two.
    """
    problem = paths.problem
    n = min(problem.n // _REFINEMENT, _MOST_WARM_STARTED // 2)
    before = yield from _coarse_solution(paths, guess.problem, n, guess)
    after = before and (yield from _coarse_solution(paths, problem, n, before))
    if not before or not after:
        return None
    # A change has no shift of its own from one period to the next.
    change = Guess(after.points - before.moved_to(after.problem), replace(after.problem, shift=0.0))
    start = guess.moved_to(problem) + change.moved_to(replace(problem, shift=0.0))
    found = yield from _from_very_near(paths, start)
    return found if found and found.is_resolved else None


def _coarse_solution(
    paths: Paths, problem: AxialProblem, n: int, guess: Guess | None = None
) -> Task[Guess | None]:
    coarser = replace(problem, n=n)
    coarse = yield from shortest(coarser, paths.observe, guess)
    if coarse is None or not (yield from ask(shapes, n, (coarse, coarser))).is_resolved:
        return None
    return Guess(coarse.points, coarser)


def _from_very_near(paths: Paths, points: FloatArray) -> Route:
    return paths._replace(settled_step=_REFINED_STEP).from_points(points, paths.problem)
