"""Regular helices and circles, and the waves that grow on them.

At a helix the gradients of A and V are dependent, so the shortest length has a kink there, a crease.
Newton's method cannot cross one, but beside it the helix and its lowest wave are a start.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from elastica.arrays import FloatArray
from elastica.solvers.newton.half_period import State, evenly_taut, parameters, points_from
from elastica.solvers.reduction import AxialProblem


class _Wave(NamedTuple):
    """x + iy gains u e^{i(α+β)j} + v e^{i(α−β)j}, z gains c sin βj, and t gains τ cos β(j + ½)."""

    step: float  # β
    amplitudes: FloatArray  # u, v, c
    tension: float  # τ
    multiplier: float  # λ_V


@dataclass(frozen=True)
class Crease:
    """The regular helix that has the problem's area and turns by `winding` in a period, α an edge."""

    problem: AxialProblem
    winding: float

    @cached_property
    def radius(self) -> float:
        return math.sqrt(2 * self.problem.area / (self.problem.n * math.sin(self._turn)))

    @cached_property
    def gap(self) -> float:
        """The problem's volume less the helix's."""
        return self.problem.volume - helix_slope(self.problem, self.winding) * self.problem.area

    @property
    def holds_problem(self) -> bool:
        """Whether the gap is lost in round-off."""
        return abs(self.gap) <= 2e-15 * self.radius**2 * self.problem.n * self._edge_length

    @property
    def is_shortest(self) -> bool:
        """Whether the helix beats its lowest wave. Those with more than one turn do so while they are thin."""
        return self._wave is not None

    @property
    def waviness(self) -> float:
        """The amplitude of the wave that closes the gap, over the radius."""
        return abs(self._wave.amplitudes[:2].sum()) / self.radius if self._wave else math.inf

    def helix(self) -> State:
        """Return the helix, with the multipliers of the motion that does not slide it along itself."""
        rise, slope = self.problem.shift / self.problem.n, helix_slope(self.problem, self.winding)
        multiplier = -rise * self._area_multiplier(0) / (self.radius**2 * math.sin(self._turn) - rise * slope)
        return self._state(_Wave(0, np.zeros(3), 0, multiplier))

    def wavy_helix(self) -> State | None:
        """Return the helix with its lowest wave: a solution to first order in the waviness."""
        return self._state(self._wave) if self._wave else None

    @property
    def _turn(self) -> float:
        return self.winding / self.problem.n

    @cached_property
    def _edge_length(self) -> float:
        return math.hypot(2 * self.radius * math.sin(self._turn / 2), self.problem.shift / self.problem.n)

    def _area_multiplier(self, volume_multiplier: float) -> float:
        """Return the λ_A that balances the helix at a given λ_V."""
        pull = 2 * math.tan(self._turn / 2) / self._edge_length
        return -pull - helix_slope(self.problem, self.winding) * volume_multiplier

    @cached_property
    def _wave(self) -> _Wave | None:
        """Find the λ_V at which a wave that keeps the edges equal costs nothing, and size it to the gap."""
        problem = self.problem
        # Under a translation, the single wave on this side of the first helix only moves it.
        doubled = problem.angle == 0 and abs(self.winding) < 7 and self.gap * problem.shift <= 0
        step = math.copysign((1 + doubled) * math.tau / problem.n, self.winding)
        constant, linear, strain = self._second_variation(step)
        pivot = int(np.abs(strain).argmax())
        free = np.delete(np.eye(3), pivot, axis=1)
        free[pivot] = -(strain @ free) / strain[pivot]
        (a, b), (_, d) = (free.T @ constant @ free).tolist()
        (e, f), (_, g) = (free.T @ linear @ free).tolist()
        leading, middle, last = e * g - f * f, (a * g + d * e) / 2 - b * f, a * d - b * b
        if leading == 0 or middle**2 <= leading * last:
            return None
        for sign in (1, -1):
            multiplier = (sign * math.sqrt(middle**2 - leading * last) - middle) / leading
            first, mixed, second = a + multiplier * e, b + multiplier * f, d + multiplier * g
            wave = free @ ((-mixed, first) if abs(first) > abs(second) else (second, -mixed))
            added = problem.n * float(wave @ linear @ wave)
            # The other mode must cost something, and this one must move the volume the right way.
            if first + second > 0 and added and (added * self.gap > 0 or self.holds_problem):
                wave *= math.copysign(math.sqrt(abs(self.gap / added)), wave[0] + wave[1])
                tension = -4 * ((constant + multiplier * linear) @ wave)[pivot] / strain[pivot]
                return _Wave(step, wave, tension, multiplier)
        return None

    def _second_variation(self, step: float) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Return Q₀ and Q₁, the Lagrangian per vertex being Q₀ + λ_V Q₁ in (u, v, c), and the edges' strain."""
        problem, turn, half = self.problem, self._turn, math.sin(step / 2)
        rise, slope = problem.shift / problem.n, helix_slope(problem, self.winding)
        constant, linear, strain = np.zeros((3, 3)), np.zeros((3, 3)), np.empty(3)
        for k, side in enumerate((step, -step)):
            chord, area = math.sin((turn + side) / 2), math.sin(turn + side) / 2
            constant[k, k] = 2 * chord**2 / self._edge_length + self._area_multiplier(0) * area
            linear[k, k] = -rise * (2 + math.cos(turn + side)) / 6 - slope * area
            linear[k, 2] = linear[2, k] = (
                -self.radius * half * (2 * math.cos(step / 2) + math.cos(turn + side / 2)) / 6
            )
            strain[k] = 4 * self.radius * math.sin(turn / 2) * chord
        constant[2, 2], strain[2] = half**2 / self._edge_length, 2 * rise * half
        return constant, linear, strain

    def _state(self, wave: _Wave) -> State:
        s, (u, v, c) = parameters(self.problem), wave.amplitudes
        ripple = np.exp(1j * wave.step * self.problem.n * s)
        across = (self.radius + u * ripple + v / ripple) * np.exp(1j * self.winding * s)
        points = points_from(across, self.problem.shift * s + c * ripple.imag)
        state = evenly_taut(
            points, self._edge_length, wave.multiplier, self._area_multiplier(wave.multiplier)
        )
        state.nodes[:, 3] += wave.tension * (ripple * np.exp(0.5j * wave.step)).real
        return state


def helix_slope(problem: AxialProblem, winding: float) -> float:
    """Return V/A of the regular helices with this winding."""
    turn = winding / problem.n
    return -problem.shift * (2 + math.cos(turn)) / (3 * problem.n * math.sin(turn))


def lowest_winding(angle: float, sign: float) -> float:
    """Return the smallest winding of the given sign that the screw angle allows."""
    return angle if angle * sign > 0 else angle + math.copysign(math.tau, sign)


def neighbouring_windings(problem: AxialProblem) -> tuple[float, float | None]:
    """Return the windings of the helices between whose lines V/A the problem lies.

    More turns bring the line nearer to V = 0, until the edges are too few. Beyond the last line,
    the second winding is None.
    """
    sign = math.copysign(1, problem.area)
    first = lowest_winding(problem.angle, sign)
    if problem.shift == 0 or problem.volume <= helix_slope(problem, first) * problem.area:
        return first, lowest_winding(problem.angle, -sign)
    # A helix that turns by α an edge has shift A / (−3 n V) = 2u / (3u² + 1), with u = cot(α/2).
    ratio = -problem.shift * abs(problem.area) / (3 * problem.n * problem.volume) if problem.volume < 0 else 1
    turn = 2 * math.atan2(3 * ratio, 1 + math.sqrt(1 - 3 * ratio**2)) if 3 * ratio**2 < 1 else math.tau / 3
    inner = first + sign * math.tau * max(0, math.floor((turn * problem.n - abs(first)) / math.tau))
    outer = inner + sign * math.tau
    if abs(outer) > 0.99 * math.pi * problem.n or abs(helix_slope(problem, outer)) >= abs(
        helix_slope(problem, inner)
    ):
        return inner, None
    return (inner, outer) if problem.volume <= helix_slope(problem, outer) * problem.area else (outer, None)


def nearby_creases(problem: AxialProblem) -> list[Crease]:
    """Return the shortest helices of the problem's area that are next to it in volume, the nearest first."""
    if problem.area == 0:
        return []
    first = Crease(problem, lowest_winding(problem.angle, problem.area))
    if first.holds_problem:
        return [first]
    others = [w for w in neighbouring_windings(problem) if w and w * problem.area > 0 and w != first.winding]
    creases = [first, *(Crease(problem, winding) for winding in others)]
    return sorted((crease for crease in creases if crease.is_shortest), key=lambda crease: crease.waviness)
