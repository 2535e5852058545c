"""Regular helices and circles, and the waves that grow on them.

At a helix the gradients of A and V are dependent, so the shortest length has a kink there, a crease.
Newton's method cannot cross one, but beside it the helix and its lowest wave are a start.
"""

import math
from typing import NamedTuple

import numpy as np

from elastica.solvers.newton.half_period import HalfPeriod, evenly_taut, parameters, points_from
from elastica.solvers.reduction import AxialProblem

_Triple = tuple[float, float, float]
_UNITS = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
_ROUND_OFF = 2e-15
# Under a translation the windings are whole turns, so only the first is under this.
_ONE_TURN = 1.5 * math.tau
# An edge can turn about the axis by just under π, where the helix folds flat.
_SHARPEST_TURN = 0.99 * math.pi


class _Wave(NamedTuple):
    """x + iy gains u e^{i(α+β)j} + v e^{i(α−β)j}, z gains c sin βj, and t gains τ cos β(j + ½)."""

    step: float  # β
    amplitudes: _Triple  # u, v, c
    tension: float  # τ
    multiplier: float  # λ_V


class Crease:
    """The regular helix that has the problem's area and turns by `winding` in a period, α an edge.

    `gap` is the problem's volume less the helix's.
    """

    def __init__(self, problem: AxialProblem, winding: float) -> None:
        self.problem, self.winding, self._turn = problem, winding, winding / problem.n
        self.radius = math.sqrt(2 * problem.area / (problem.n * math.sin(self._turn)))
        self._slope = helix_slope(problem, winding)
        self.gap = problem.volume - self._slope * problem.area
        self._edge_length = math.hypot(2 * self.radius * math.sin(self._turn / 2), problem.shift / problem.n)
        self._wave = self._lowest_wave()

    @property
    def holds_problem(self) -> bool:
        """Whether the gap is lost in round-off."""
        return abs(self.gap) <= _ROUND_OFF * self.radius**2 * self.problem.n * self._edge_length

    @property
    def is_shortest(self) -> bool:
        """Whether the helix beats its lowest wave. Those with more than one turn do so while they are thin."""
        return self._wave is not None

    @property
    def waviness(self) -> float:
        """The amplitude of the wave that closes the gap, over the radius."""
        return abs(sum(self._wave.amplitudes[:2])) / self.radius if self._wave else math.inf

    def helix(self) -> HalfPeriod:
        """Return the helix, with the multipliers of the motion that does not slide it along itself."""
        rise, slope = self.problem.shift / self.problem.n, self._slope
        multiplier = -rise * self._area_multiplier(0) / (self.radius**2 * math.sin(self._turn) - rise * slope)
        return self._state(_Wave(0, (0, 0, 0), 0, multiplier))

    def wavy_helix(self) -> HalfPeriod | None:
        """Return the helix with its lowest wave: a solution to first order in the waviness."""
        return self._state(self._wave) if self._wave else None

    def _area_multiplier(self, volume_multiplier: float) -> float:
        """Return the λ_A that balances the helix at a given λ_V."""
        pull = 2 * math.tan(self._turn / 2) / self._edge_length
        return -pull - self._slope * volume_multiplier

    def _lowest_wave(self) -> _Wave | None:
        """Find the λ_V at which a wave that keeps the edges equal costs nothing, and size it to the gap."""
        problem = self.problem
        # Under a translation, the single wave on this side of the first helix only moves it.
        doubled = problem.angle == 0 and abs(self.winding) < _ONE_TURN and self.gap * problem.shift <= 0
        step = math.copysign((1 + doubled) * math.tau / problem.n, self.winding)
        (cu, cv, cc), (lu, lv, luc, lvc), strain = self._second_variation(step)

        def constant(p: _Triple, q: _Triple) -> float:
            return cu * p[0] * q[0] + cv * p[1] * q[1] + cc * p[2] * q[2]

        def linear(p: _Triple, q: _Triple) -> float:
            across = p[0] * (lu * q[0] + luc * q[2]) + p[1] * (lv * q[1] + lvc * q[2])
            return across + p[2] * (luc * q[0] + lvc * q[1])

        pivot, one, two = _unstrained(strain)
        a, b, d = constant(one, one), constant(one, two), constant(two, two)
        e, f, g = linear(one, one), linear(one, two), linear(two, two)
        leading, middle, last = e * g - f * f, (a * g + d * e) / 2 - b * f, a * d - b * b
        if leading == 0 or middle * middle <= leading * last:
            return None
        for sign in (1, -1):
            multiplier = (sign * math.sqrt(middle * middle - leading * last) - middle) / leading
            first, mixed, second = a + multiplier * e, b + multiplier * f, d + multiplier * g
            p, q = (-mixed, first) if abs(first) > abs(second) else (second, -mixed)
            added = problem.n * (p * p * e + 2 * p * q * f + q * q * g)
            # The other mode must cost something, and this one must move the volume the right way.
            if first + second > 0 and added and (added * self.gap > 0 or self.holds_problem):
                u, v, c = p * one[0] + q * two[0], p * one[1] + q * two[1], p * one[2] + q * two[2]
                size = math.copysign(math.sqrt(abs(self.gap / added)), u + v)
                wave, unit = (size * u, size * v, size * c), _UNITS[pivot]
                tension = -4 * (constant(unit, wave) + multiplier * linear(unit, wave)) / strain[pivot]
                return _Wave(step, wave, tension, multiplier)
        return None

    def _second_variation(self, step: float) -> tuple[_Triple, tuple[float, float, float, float], _Triple]:
        """Return Q₀ and Q₁, the Lagrangian per vertex being Q₀ + λ_V Q₁ in (u, v, c), and the edges' strain.

        Q₀ is diagonal. Q₁ is given by its entries uu, vv, uc and vc; the others are zero.
        """
        turn, half, h, radius = self._turn, math.sin(step / 2), self._edge_length, self.radius
        rise, pull = self.problem.shift / self.problem.n, self._area_multiplier(0)
        sides = []
        for side in (step, -step):
            chord, area = math.sin((turn + side) / 2), math.sin(turn + side) / 2
            constant = 2 * chord * chord / h + pull * area
            linear = -rise * (2 + math.cos(turn + side)) / 6 - self._slope * area
            mixed = -radius * half * (2 * math.cos(step / 2) + math.cos(turn + side / 2)) / 6
            sides.append((constant, linear, mixed, 4 * radius * math.sin(turn / 2) * chord))
        u, v = sides
        return (u[0], v[0], half * half / h), (u[1], v[1], u[2], v[2]), (u[3], v[3], 2 * rise * half)

    def _state(self, wave: _Wave) -> HalfPeriod:
        s, (u, v, c) = parameters(self.problem), wave.amplitudes
        ripple = np.exp(1j * wave.step * self.problem.n * s)
        across = (self.radius + u * ripple + v / ripple) * np.exp(1j * self.winding * s)
        points = points_from(across, self.problem.shift * s + c * ripple.imag)
        state = evenly_taut(
            points, self._edge_length, wave.multiplier, self._area_multiplier(wave.multiplier)
        )
        state.nodes[:, 3] += wave.tension * (ripple * np.exp(0.5j * wave.step)).real
        return state


def _unstrained(strain: _Triple) -> tuple[int, _Triple, _Triple]:
    """Return the amplitude that strains the edges most, and two waves in which it cancels the others' strain."""
    u, v, c = strain
    if abs(u) >= max(abs(v), abs(c)):
        return 0, (-v / u, 1, 0), (-c / u, 0, 1)
    if abs(v) >= abs(c):
        return 1, (1, -u / v, 0), (0, -c / v, 1)
    return 2, (1, 0, -u / c), (0, 1, -v / c)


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
    if abs(outer) > _SHARPEST_TURN * problem.n or abs(helix_slope(problem, outer)) >= abs(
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
