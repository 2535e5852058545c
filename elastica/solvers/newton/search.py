"""Find the shortest solution of an axial problem: try starts directly, then follow paths of problems."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from elastica.arrays import FloatArray
from elastica.solvers.newton import starts
from elastica.solvers.newton.creases import (
    Crease,
    helix_slope,
    lowest_winding,
    nearby_creases,
    neighbouring_windings,
)
from elastica.solvers.newton.half_period import Observer, State, measure, newton, state_at
from elastica.solvers.newton.lowest_mode import has_two_waves, is_lowest_mode, is_resolved
from elastica.solvers.reduction import AxialProblem

_MOST_UNREFINED = 512
# Above this n, refining a coarse solution takes fewer full-size steps than a warm start does.
_MOST_WARM_STARTED = 8192
_GENTLE_WAVINESS = 0.15
_ROUND_OFF = 1e-15

Path = Callable[[float], AxialProblem]


def shortest(problem: AxialProblem, observe: Observer, guess: FloatArray | None = None) -> State | None:
    """Return the shortest solution, or None if none was found. `guess` only saves time."""
    creases = nearby_creases(problem)
    exact = None
    candidates: list[State] = []
    if max(abs(problem.area), abs(problem.volume)) < _ROUND_OFF:
        exact = starts.straight_line(problem)
    elif creases and creases[0].holds_problem:
        helix = creases.pop(0)
        if abs(helix.winding) > max(math.tau, problem.n):  # Several turns of few edges may have rivals.
            candidates.append(helix.helix())
        else:
            exact = helix.helix()
    if exact is not None:
        observe(exact, measure(exact, problem)[0])
        return exact

    # A resolved lowest mode is the only one. Otherwise every route is tried, and a warm start is not trusted.
    for found in filter(None, _Search(problem, observe, is_lowest_mode).routes(creases, guess)):
        if is_resolved(found, problem):
            return found
        candidates.append(found)
    if not candidates or (problem.shift == 1 and problem.volume < 0):
        # On a thin coil with few edges to a turn, the shortest polygon need not look like a lowest mode.
        candidates += filter(None, _Search(problem, observe, _is_in_pose).routes(creases, None))
    if not candidates:
        return None
    least = min(found.edge_length for found in candidates)
    best = next(found for found in candidates if found.edge_length <= least * (1 + 1e-12))
    observe(best, measure(best, problem)[0])
    return best


def _is_in_pose(state: State, _problem: AxialProblem) -> bool:
    return bool(state.edge_length > 0 and state.points[0, 0] > 0)


@dataclass(frozen=True)
class _Search:
    """The routes to one problem. Each returns a critical point that it `accepts`, or None."""

    problem: AxialProblem
    observe: Observer
    accepts: Callable[[State, AxialProblem], bool]

    def routes(self, creases: list[Crease], guess: FloatArray | None) -> Iterator[State | None]:
        """Take the routes one by one, the quickest first."""
        problem = self.problem
        gentle = [crease for crease in creases if crease.waviness < _GENTLE_WAVINESS]
        for crease in gentle:
            yield self.settle(crease.wavy_helix(), problem)
        if guess is not None and problem.n <= _MOST_WARM_STARTED:
            warm = self.settle(state_at(guess, problem), problem, 7)
            if warm is not None and is_resolved(warm, problem):
                yield warm
        if problem.n > _MOST_UNREFINED:
            yield self.by_refining()
        yield self.settle(starts.two_helices(problem), problem)
        for crease in creases:
            if crease.waviness < 3:
                yield self.from_crease(crease)
        yield self.from_the_axis()
        yield self.from_far_away()
        yield self.from_a_wider_coil()
        yield self.from_the_folded_line()

    def settle(self, start: State | None, problem: AxialProblem, most_steps: int = 12) -> State | None:
        found = start and newton(start, problem, self.observe, most_steps)
        return found[0] if found and self.accepts(found[0], problem) else None

    def follow(self, state: State | None, path: Path, stride: float = 0.3) -> State | None:
        """Carry a solution of path(0) to path(1), with secant predictions and adaptive strides."""
        earlier, done, last_stride = state, 0.0, math.inf
        for _ in range(300):
            if state is None or earlier is None or done == 1:
                return state
            reach = 1.0 if done + 1.2 * stride >= 1 else done + stride
            problem = path(reach)
            found = newton(
                state.extrapolated(earlier, (reach - done) / last_stride), problem, self.observe, 7
            )
            if found and self.accepts(found[0], problem):
                earlier, state, last_stride, done = state, found[0], reach - done, reach
                stride = last_stride * (2 if found[1] <= 4 else 1.2 if found[1] == 5 else 0.9)
            elif (stride := (reach - done) / 3) < 3e-4:
                break
        return None

    def by_refining(self) -> State | None:
        coarse_problem = replace(self.problem, n=max(_MOST_UNREFINED // 4, self.problem.n // 16))
        coarse = shortest(coarse_problem, self.observe)
        if coarse is None or not is_resolved(coarse, coarse_problem):
            return None
        points = starts.resampled(coarse.points, coarse_problem, self.problem)
        return self.settle(state_at(points, self.problem), self.problem)

    def from_crease(self, crease: Crease) -> State | None:
        """Grow the wave on a helix, at the crease's own area, until the volume is met."""
        goal = crease.problem
        if not crease.is_shortest:
            return None
        for waviness in (0.5, 0.1, 0.01):
            first = min(1.0, waviness / crease.waviness)

            def path(s: float, first: float = first) -> AxialProblem:
                return replace(goal, volume=goal.volume - crease.gap * (1 - first ** (2 - 2 * s)))

            start = self.settle(replace(crease, problem=path(0)).wavy_helix(), path(0), 8)
            if start is not None:
                return start if first == 1 else self.follow(start, path, 0.6 / -math.log(first))
        return None

    def from_the_axis(self) -> State | None:
        """Grow a sum of two thin helices, keeping V/A."""
        goal = self.problem
        inner, outer = neighbouring_windings(goal)
        if goal.shift == 0 or outer is None:
            return None
        first = min(0.1, 0.01 * goal.shift**3 / (-goal.volume * max(abs(inner), abs(outer)) ** 2))

        def path(s: float) -> AxialProblem:
            return replace(goal, area=goal.area * first ** (1 - s), volume=goal.volume * first ** (1 - s))

        return self.follow(self.settle(starts.two_helices(path(0)), path(0)), path, 1 / -math.log(first))

    def from_far_away(self) -> State | None:
        """Leave a wide helix on the problem's side of the creases, change the area, then close in."""
        goal = self.problem
        crease_volume = goal.area * helix_slope(goal, lowest_winding(goal.angle, goal.area or 1))
        gap = goal.volume - crease_volume
        area = -math.copysign(1, goal.angle) if goal.angle else math.copysign(1, goal.area)
        winding = lowest_winding(goal.angle, area)
        if gap > 0:
            volume = max(goal.volume, 0.3)
        else:
            volume = min(goal.volume, min(crease_volume, area * helix_slope(goal, winding)) - 0.3)
        state = self.from_crease(Crease(replace(goal, area=area, volume=volume), winding))
        state = self.follow(
            state, lambda s: replace(goal, area=goal.area + (1 - s) * (area - goal.area), volume=volume)
        )
        if volume == goal.volume:
            return state
        # Strides are even in the logarithm of the distance from where the shape degenerates.
        floor = max(
            min(abs(gap), abs(goal.volume) + abs(goal.area) ** 1.5), goal.shift**3 / goal.n**3 * (gap > 0)
        )
        span = math.log1p(abs(volume - goal.volume) / floor)

        def path(s: float) -> AxialProblem:
            return replace(goal, volume=goal.volume + math.copysign(floor * math.expm1(span * (1 - s)), gap))

        return self.follow(state, path, 0.8 / span)

    def from_a_wider_coil(self) -> State | None:
        """Shrink a coil at fixed V/A. This reaches thin coils that are tighter than any two helices."""
        goal = self.problem
        if not -0.1 * goal.shift**3 < goal.volume < 0:
            return None
        factor = 0.1 * goal.shift**3 / -goal.volume

        def path(s: float) -> AxialProblem:
            return replace(goal, area=goal.area * factor ** (1 - s), volume=goal.volume * factor ** (1 - s))

        if abs(path(0).area) > 100:
            return None
        return self.follow(replace(self, problem=path(0)).from_far_away(), path, 0.5 / math.log(2 * factor))

    def from_the_folded_line(self) -> State | None:
        """Open the smallest loop that the polygon can hold."""
        goal = self.problem
        h = goal.shift / goal.n
        if has_two_waves(goal) or abs(goal.area) > 4 * h**2 or abs(goal.volume) > 4 * h**3:
            return None
        return self.follow(
            starts.folded_line(goal), lambda s: replace(goal, area=s * goal.area, volume=s * goal.volume), 1.0
        )
