"""Find the shortest solution of an axial problem: take the routes to it in turn, and compare what they find."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from elastica.arrays import FloatArray
from elastica.solvers.newton import starts
from elastica.solvers.newton.half_period import State
from elastica.solvers.newton.helices import Crease, nearby_creases
from elastica.solvers.newton.iteration import Run, newton
from elastica.solvers.newton.lowest_mode import has_two_waves, shapes
from elastica.solvers.newton.paths import Paths, Route
from elastica.solvers.newton.together import Task, ask
from elastica.solvers.reduction import AxialProblem

_MOST_UNREFINED = 512
# Above this n, refining a coarse solution takes fewer full-size steps than a warm start does.
_MOST_WARM_STARTED = 8192
# Under a shorter translation a loop lies so far out that round-off, and so the start, would show in its place.
_LEAST_WARM_SHIFT = 1e-4
_GENTLE_WAVINESS = 0.15
_ROUND_OFF = 1e-15


def shortest(
    problem: AxialProblem, observe: Callable[[Run], None], guess: FloatArray | None = None
) -> Task[State | None]:
    """Return the shortest solution, or None if none was found. `guess` only saves time."""
    creases = nearby_creases(problem)
    candidates: list[State] = []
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
    best = next(state for state in candidates if state.edge_length <= least * (1 + 1e-12))
    return (yield from _observed(best, problem, observe))


def _observed(state: State, problem: AxialProblem, observe: Callable[[Run], None]) -> Task[State]:
    observe((yield from ask(newton, problem.n, Run(state, problem, 0))))
    return state


def _routes(paths: Paths, creases: list[Crease], guess: FloatArray | None) -> Iterator[Route]:
    """Yield the routes, the quickest first."""
    problem = paths.problem
    for crease in creases:
        if crease.waviness < _GENTLE_WAVINESS:
            yield paths.settle(crease.wavy_helix(), problem)
    is_distant = problem.angle == 0 and 0 < problem.shift < _LEAST_WARM_SHIFT
    if guess is not None and problem.n <= _MOST_WARM_STARTED and not is_distant:
        yield _from_a_guess(paths, guess)
    if problem.n > _MOST_UNREFINED:
        yield _by_refining(paths)
    yield paths.from_two_helices(problem)
    for points in starts.three_edges(problem):
        yield paths.from_points(points, problem)
    for crease in creases:
        if crease.waviness < 3:
            yield paths.from_crease(crease)
    yield paths.from_the_axis()
    yield paths.from_far_away()
    yield paths.from_a_wider_coil()
    yield paths.from_the_folded_line()


def _from_a_guess(paths: Paths, guess: FloatArray) -> Route:
    found = yield from paths.from_points(guess, paths.problem, 7)
    return found if found and found.is_resolved else None


def _by_refining(paths: Paths) -> Route:
    problem = paths.problem
    coarser = replace(problem, n=max(_MOST_UNREFINED // 4, problem.n // 16))
    coarse = yield from shortest(coarser, paths.observe)
    if coarse is None or not (yield from ask(shapes, coarser.n, (coarse, coarser))).is_resolved:
        return None
    return (yield from paths.from_points(starts.resampled(coarse.points, coarser, problem), problem))
