"""Find the shortest solution of an axial problem: try starts directly, then follow paths of problems."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from elastica.arrays import FloatArray
from elastica.solvers.newton import starts
from elastica.solvers.newton.half_period import Observer, State, measure, newton, state_at
from elastica.solvers.newton.lowest_mode import has_two_waves, is_lowest_mode, sharpest_turn
from elastica.solvers.reduction import AxialProblem

# A lowest mode that turns less than this at every vertex is the only one. A coarser polygon can have
# rivals with a folded edge, so then every route is tried, and a warm start is not trusted.
_RESOLVED_TURN = 1.0
_MOST_UNREFINED = 512
_GENTLE_WAVINESS = 0.15
_ROUND_OFF = 1e-15

Path = Callable[[float], AxialProblem]


def shortest(problem: AxialProblem, observe: Observer, guess: FloatArray | None = None) -> State | None:
    """Return the shortest solution, or None if none was found. `guess` only saves time."""
    creases = starts.nearby_creases(problem)
    exact = None
    if max(abs(problem.area), abs(problem.volume)) < _ROUND_OFF:
        exact = starts.straight_line(problem)
    elif creases and creases[0].holds_problem:
        exact = creases[0].helix()
    if exact is not None:
        observe(exact, measure(exact, problem)[0])
        return exact

    best = None
    for found in _Search(problem, observe).routes(creases, guess):
        if found is None:
            continue
        if sharpest_turn(found, problem) < _RESOLVED_TURN:
            return found
        if best is None or found.edge_length < best.edge_length * (1 - 1e-12):
            best = found
    if best is not None:
        observe(best, measure(best, problem)[0])
    return best


class _Search:
    """The routes to one problem. Each returns a lowest mode of that problem, or None."""

    def __init__(self, problem: AxialProblem, observe: Observer) -> None:
        self.problem, self.observe = problem, observe

    def routes(self, creases: list[starts.Crease], guess: FloatArray | None) -> Iterator[State | None]:
        """Take the routes one by one, the quickest first."""
        problem = self.problem
        gentle = [crease for crease in creases if crease.waviness < _GENTLE_WAVINESS]
        for crease in gentle:
            yield self.settle(crease.wavy_helix(), problem)
        if guess is not None:
            warm = self.settle(state_at(guess, problem), problem, 7)
            if warm is not None and sharpest_turn(warm, problem) < _RESOLVED_TURN:
                yield warm
        if problem.n > _MOST_UNREFINED:
            yield self.by_refining()
        yield self.settle(starts.two_helices(problem), problem)
        for crease in creases:
            if crease.waviness < 3:
                yield self.from_crease(crease)
        yield self.from_the_axis()
        yield self.from_far_away()
        yield self.from_the_folded_line()

    def settle(self, start: State | None, problem: AxialProblem, most_steps: int = 12) -> State | None:
        found = start and newton(start, problem, self.observe, most_steps)
        return found[0] if found and is_lowest_mode(found[0], problem) else None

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
            if found and is_lowest_mode(found[0], problem):
                earlier, state, last_stride, done = state, found[0], reach - done, reach
                stride = last_stride * (2 if found[1] <= 4 else 1.2 if found[1] == 5 else 0.9)
            elif (stride := (reach - done) / 3) < 1e-5:
                break
        return None

    def by_refining(self) -> State | None:
        coarse_problem = replace(self.problem, n=max(_MOST_UNREFINED // 4, self.problem.n // 16))
        coarse = shortest(coarse_problem, self.observe)
        if coarse is None or sharpest_turn(coarse, coarse_problem) > _RESOLVED_TURN:
            return None
        points = starts.resampled(coarse.points, coarse_problem, self.problem)
        return self.settle(state_at(points, self.problem), self.problem)

    def from_crease(self, crease: starts.Crease) -> State | None:
        """Grow the wave on a helix, at the crease's own area, until the volume is met."""
        goal = crease.problem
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
        windings = starts.bracketing_windings(goal)
        if goal.shift == 0 or windings is None:
            return None
        first = min(0.1, 0.01 * goal.shift**3 / (-goal.volume * max(map(abs, windings)) ** 2))

        def path(s: float) -> AxialProblem:
            return replace(goal, area=goal.area * first ** (1 - s), volume=goal.volume * first ** (1 - s))

        return self.follow(self.settle(starts.two_helices(path(0)), path(0)), path, 1 / -math.log(first))

    def from_far_away(self) -> State | None:
        """Leave a wide helix on the problem's side of the creases, change the area, then close in."""
        goal = self.problem
        crease_volume = goal.area * starts.helix_slope(
            goal, starts.lowest_winding(goal.angle, goal.area or 1)
        )
        gap = goal.volume - crease_volume
        area = -math.copysign(1, goal.angle) if goal.angle else math.copysign(1, goal.area)
        winding = starts.lowest_winding(goal.angle, area)
        if gap > 0:
            volume = max(goal.volume, 0.3)
        else:
            volume = min(goal.volume, min(crease_volume, area * starts.helix_slope(goal, winding)) - 0.3)
        state = self.from_crease(starts.Crease(replace(goal, area=area, volume=volume), winding))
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

    def from_the_folded_line(self) -> State | None:
        """Open the smallest loop that the polygon can hold."""
        goal = self.problem
        h = goal.shift / goal.n
        if has_two_waves(goal) or abs(goal.area) > 4 * h**2 or abs(goal.volume) > 4 * h**3:
            return None
        return self.follow(
            starts.folded_line(goal), lambda s: replace(goal, area=s * goal.area, volume=s * goal.volume), 1.0
        )
