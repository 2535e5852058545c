"""Ways to a critical point: Newton's method from a start, and along a path of problems."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from elastica.arrays import FloatArray
from elastica.solvers.newton import starts
from elastica.solvers.newton.half_period import HalfPeriod, states_at
from elastica.solvers.newton.helices import Crease, helix_slope, lowest_winding, neighbouring_windings
from elastica.solvers.newton.iteration import SETTLED_STEP, Attempt, newton
from elastica.solvers.newton.lowest_mode import has_two_waves, shapes
from elastica.solvers.newton.together import Task, ask
from elastica.solvers.reduction import AxialProblem

# Newton's method gets this many steps from a start in closed form, a helix's wave, or a neighbouring solution.
_COLD_STEPS, _WAVE_STEPS, WARM_STEPS = 12, 8, 7
# A path runs from 0 to 1, and is given up after so many strides, or at so short a one.
_FIRST_STRIDE, _MOST_STRIDES, _SHORTEST_STRIDE = 0.3, 300, 3e-4
# A stride may be stretched by this factor to reach the end. One that fails is cut to this share.
_STRETCH, _AFTER_FAILURE = 1.2, 1 / 3
# The next stride over the last, by the Newton steps that the last took. The aim is five or six.
_GROWTH = (2, 2, 2, 2, 2, 1.2, 0.9, 0.9)
# The amplitudes, over the radius, at which a helix's wave is tried as a start.
_FIRST_WAVES = (0.5, 0.1, 0.01)
# Paths that scale the problem start with these strides, in the logarithm of the factor.
_WAVE_STRIDE, _THIN_STRIDE, _APPROACH_STRIDE, _COIL_STRIDE = 0.6, 1.0, 0.8, 0.5
# Two helices add like waves if they have at most this share of the volume, and −V winding²/shift³ is this small.
_THIN_SHARE, _THIN_VOLUME = 0.1, 0.01
# A volume this far from every crease, in a problem of size one, is clear of them.
_CLEAR_VOLUME = 0.3
# A coil is thin if −V/shift³ is under this. It is not widened past this area.
_THIN_COIL, _WIDEST_AREA = 0.1, 100
# The folded line is near while A and V are within this many squares and cubes of an edge.
_SMALL_LOOP = 4


class Reached(NamedTuple):
    """A critical point, and the number of steps to it from the last start."""

    state: HalfPeriod
    is_resolved: bool
    steps: int


Route = Task[Reached | None]


class Paths(NamedTuple):
    """The routes to one problem. They end at a lowest mode, or with `any_shape` at any posed critical point."""

    problem: AxialProblem
    observe: Callable[[Attempt], None]
    any_shape: bool
    settled_step: float = SETTLED_STEP

    def settle(self, start: HalfPeriod | None, problem: AxialProblem, most_steps: int = _COLD_STEPS) -> Route:
        if start is None:
            return None
        attempt = yield from ask(newton, problem.n, Attempt(start, problem, most_steps, self.settled_step))
        self.observe(attempt)
        if not attempt.converged:
            return None
        shape = yield from ask(shapes, problem.n, (attempt.state, problem))
        fits = (
            attempt.state.edge_length > 0 and attempt.state.nodes[0, 0] > 0
            if self.any_shape
            else shape.is_lowest_mode
        )
        return Reached(attempt.state, shape.is_resolved, attempt.steps) if fits and shape.is_centred else None

    def from_points(self, points: FloatArray, problem: AxialProblem, most_steps: int = _COLD_STEPS) -> Route:
        start = yield from ask(states_at, problem.n, (points, problem))
        return (yield from self.settle(start, problem, most_steps))

    def from_two_helices(self, problem: AxialProblem) -> Route:
        points = yield from ask(starts.two_helices, problem.n, problem)
        return None if points is None else (yield from self.from_points(points, problem))

    def follow(
        self, last: Reached | None, path: Callable[[float], AxialProblem], stride: float = _FIRST_STRIDE
    ) -> Route:
        """Carry a solution of path(0) to path(1), with secant predictions and adaptive strides."""
        earlier, done, last_stride = last, 0.0, math.inf
        for _ in range(_MOST_STRIDES):
            if last is None or earlier is None or done == 1:
                return last
            reach = 1.0 if done + _STRETCH * stride >= 1 else done + stride
            start = last.state.extrapolated(earlier.state, (reach - done) / last_stride)
            if found := (yield from self.settle(start, path(reach), WARM_STEPS)):
                earlier, last, last_stride, done = last, found, reach - done, reach
                stride = last_stride * _GROWTH[found.steps]
            elif (stride := (reach - done) * _AFTER_FAILURE) < _SHORTEST_STRIDE:
                break
        return None

    def from_crease(self, crease: Crease) -> Route:
        """Grow the wave on a helix, at the crease's own area, until the volume is met."""
        goal = crease.problem
        if not crease.is_shortest:
            return None
        for waviness in _FIRST_WAVES:
            first = min(1.0, waviness / crease.waviness)

            def path(s: float, first: float = first) -> AxialProblem:
                return replace(goal, volume=goal.volume - crease.gap * (1 - first ** (2 - 2 * s)))

            start = yield from self.settle(Crease(path(0), crease.winding).wavy_helix(), path(0), _WAVE_STEPS)
            if start is not None:
                return (
                    start
                    if first == 1
                    else (yield from self.follow(start, path, _WAVE_STRIDE / -math.log(first)))
                )
        return None

    def from_the_axis(self) -> Route:
        """Grow a sum of two thin helices, keeping V/A."""
        goal = self.problem
        inner, outer = neighbouring_windings(goal)
        if goal.shift == 0 or outer is None:
            return None
        first = min(
            _THIN_SHARE, _THIN_VOLUME * goal.shift**3 / (-goal.volume * max(abs(inner), abs(outer)) ** 2)
        )

        def path(s: float) -> AxialProblem:
            return replace(goal, area=goal.area * first ** (1 - s), volume=goal.volume * first ** (1 - s))

        thin = yield from self.from_two_helices(path(0))
        return (yield from self.follow(thin, path, _THIN_STRIDE / -math.log(first)))

    def from_far_away(self) -> Route:
        """Leave a wide helix on the problem's side of the creases, change the area, then close in."""
        goal = self.problem
        crease_volume = goal.area * helix_slope(goal, lowest_winding(goal.angle, goal.area or 1))
        gap = goal.volume - crease_volume
        area = -math.copysign(1, goal.angle) if goal.angle else math.copysign(1, goal.area)
        winding = lowest_winding(goal.angle, area)
        if gap > 0:
            volume = max(goal.volume, _CLEAR_VOLUME)
        else:
            volume = min(goal.volume, min(crease_volume, area * helix_slope(goal, winding)) - _CLEAR_VOLUME)
        wide = yield from self.from_crease(Crease(replace(goal, area=area, volume=volume), winding))
        wide = yield from self.follow(
            wide, lambda s: replace(goal, area=goal.area + (1 - s) * (area - goal.area), volume=volume)
        )
        if volume == goal.volume:
            return wide
        # Strides are even in the logarithm of the distance from where the shape degenerates.
        floor = max(
            min(abs(gap), abs(goal.volume) + abs(goal.area) ** 1.5), goal.shift**3 / goal.n**3 * (gap > 0)
        )
        span = math.log1p(abs(volume - goal.volume) / floor)

        def path(s: float) -> AxialProblem:
            return replace(goal, volume=goal.volume + math.copysign(floor * math.expm1(span * (1 - s)), gap))

        return (yield from self.follow(wide, path, _APPROACH_STRIDE / span))

    def from_a_wider_coil(self) -> Route:
        """Shrink a coil at fixed V/A. This reaches thin coils that are tighter than any two helices."""
        goal = self.problem
        if not -_THIN_COIL * goal.shift**3 < goal.volume < 0:
            return None
        factor = _THIN_COIL * goal.shift**3 / -goal.volume

        def path(s: float) -> AxialProblem:
            return replace(goal, area=goal.area * factor ** (1 - s), volume=goal.volume * factor ** (1 - s))

        if abs(path(0).area) > _WIDEST_AREA:
            return None
        wide = yield from self._replace(problem=path(0)).from_far_away()
        return (yield from self.follow(wide, path, _COIL_STRIDE / math.log(2 * factor)))

    def from_the_folded_line(self) -> Route:
        """Open the smallest loop that the polygon can hold."""
        goal = self.problem
        h = goal.shift / goal.n
        if (
            has_two_waves(goal)
            or abs(goal.area) > _SMALL_LOOP * h**2
            or abs(goal.volume) > _SMALL_LOOP * h**3
        ):
            return None

        def path(s: float) -> AxialProblem:
            return replace(goal, area=s * goal.area, volume=s * goal.volume)

        return (yield from self.follow(Reached(starts.folded_line(goal), False, 0), path, 1.0))
