"""Curves in closed form that solve an axial problem, or come near. docs/mathematics.md derives them."""

import math
from dataclasses import dataclass

import numpy as np

from elastica.arrays import FloatArray
from elastica.solvers.newton.half_period import State, evenly_taut, state_at, whole_period
from elastica.solvers.reduction import AxialProblem

# Past this turn per edge, a thin helix is longer than a mixture of gentler ones.
_STEEPEST_TURN = 2 * math.pi / 3


@dataclass(frozen=True)
class Crease:
    """The regular helix (or circle) that has the problem's area and turns by `winding` in a period.

    There the constraint gradients are dependent, and the shortest length has a kink in the volume.
    """

    problem: AxialProblem
    winding: float

    @property
    def radius(self) -> float:
        return math.sqrt(2 * self.problem.area / (self.problem.n * math.sin(self._turn)))

    @property
    def gap(self) -> float:
        """The problem's volume less the helix's."""
        return self.problem.volume - helix_slope(self.problem, self.winding) * self.problem.area

    @property
    def holds_problem(self) -> bool:
        """Whether the gap is lost in round-off."""
        return abs(self.gap) <= 2e-15 * self.radius**2 * math.sqrt(self._squared_length)

    @property
    def waviness(self) -> float:
        """The amplitude of the wave that closes the gap, over the radius."""
        return math.sqrt(2 * abs(self.gap) / math.sqrt(self._wave()[1])) / self.radius

    @property
    def is_shortest(self) -> bool:
        """Whether the helix beats its lowest wave. The helices with more than one turn do so while thin."""
        return self._wave()[1] > 0

    def helix(self) -> State:
        """Return the helix, with the multipliers of the motion that does not slide it along itself."""
        lever = self.radius**2 * math.sin(self._turn)
        slope, intercept = self._area_multiplier_line()
        rise = self.problem.shift / self.problem.n
        multiplier = -rise * intercept / (lever + rise * slope)
        return self._state(0.0, multiplier * math.sqrt(self._squared_length))

    def wavy_helix(self) -> State:
        """Return the helix with its lowest wave: a solution to first order in the waviness."""
        root = math.copysign(math.sqrt(self._wave()[1]), self.gap)
        coupling = -(self.problem.shift + root) * self.winding**2 / self._squared_length
        return self._state(self.waviness * self.radius, coupling)

    @property
    def _turn(self) -> float:
        return self.winding / self.problem.n

    @property
    def _squared_length(self) -> float:
        return (self.radius * self.winding) ** 2 + self.problem.shift**2

    @property
    def _edge_length(self) -> float:
        return math.hypot(2 * self.radius * math.sin(self._turn / 2), self.problem.shift / self.problem.n)

    def _wave(self) -> tuple[float, float]:
        """Return the wave's number q, and S², where ε² S / 2 is the volume that an amplitude ε adds."""
        doubled = self.problem.angle == 0 and abs(self.winding) < 7 and self.gap * self.problem.shift <= 0
        number = (2 if doubled else 1) * math.tau
        return number, self.problem.shift**2 + ((number / self.winding) ** 2 - 1) * self._squared_length

    def _area_multiplier_line(self) -> tuple[float, float]:
        """Return (a, b) such that λ_A = a λ_V + b balances the helix."""
        pull = 4 * math.sin(self._turn / 2) ** 2 / self._edge_length
        return -helix_slope(self.problem, self.winding), -pull / math.sin(self._turn)

    def _state(self, amplitude: float, coupling: float) -> State:
        s, w, shift, q = _parameters(self.problem), self.winding, self.problem.shift, self._wave()[0]
        ripple = amplitude * np.sin(q * s) / q
        across = self.radius + amplitude * np.cos(q * s) - 1j * (w + coupling * shift / w) * ripple
        points = _points(across * np.exp(1j * w * s), shift * s + coupling * self.radius * ripple)
        multiplier = coupling / math.sqrt(self._squared_length)
        slope, intercept = self._area_multiplier_line()
        return evenly_taut(points, self._edge_length, multiplier, slope * multiplier + intercept)


def helix_slope(problem: AxialProblem, winding: float) -> float:
    """Return V/A of the regular helices with this winding."""
    turn = winding / problem.n
    return -problem.shift * (2 + math.cos(turn)) / (3 * problem.n * math.sin(turn))


def lowest_winding(angle: float, sign: float) -> float:
    """Return the smallest winding of the given sign that the screw angle allows."""
    return angle if angle * sign > 0 else angle + math.copysign(math.tau, sign)


def bracketing_windings(problem: AxialProblem) -> tuple[float, float] | None:
    """Return the windings of the two helices between whose lines V/A the problem lies, if there are two."""
    sign = math.copysign(1, problem.area)
    first = lowest_winding(problem.angle, sign)
    if problem.shift == 0 or problem.volume <= helix_slope(problem, first) * problem.area:
        return first, lowest_winding(problem.angle, -sign)
    if problem.volume >= 0:
        return None
    # A helix that turns by α per edge has 2 shift A / (−3 n V) = 4u / (3u² + 1), with u = cot(α/2).
    ratio = -problem.shift * abs(problem.area) / (3 * problem.n * problem.volume)
    if 3 * ratio**2 >= 1:
        return None
    turn = 2 * math.atan2(3 * ratio, 1 + math.sqrt(1 - 3 * ratio**2))
    inner = first + sign * math.tau * max(0, math.floor((turn * problem.n - abs(first)) / math.tau))
    outer = inner + sign * math.tau
    reached = problem.volume <= helix_slope(problem, outer) * problem.area
    return (inner, outer) if abs(outer) < math.pi * problem.n and reached else None


def nearby_creases(problem: AxialProblem) -> list[Crease]:
    """Return the shortest helices of the problem's area that are next to it in volume, nearest first."""
    if problem.area == 0:
        return []
    first = lowest_winding(problem.angle, problem.area)
    windings = {first}
    if problem.shift and problem.volume < 0:
        turn = min(abs(problem.shift * problem.area / problem.volume) / problem.n, 3.0)
        for estimate in (*(bracketing_windings(problem) or ()), math.copysign(turn * problem.n, first)):
            nearest = first + math.tau * round((estimate - first) / math.tau)
            if nearest * first > 0 and abs(nearest) <= _STEEPEST_TURN * problem.n + math.tau:
                windings.add(nearest)
    creases = (Crease(problem, w) for w in windings if abs(w) < 0.99 * math.pi * problem.n)
    return sorted((crease for crease in creases if crease.is_shortest), key=lambda crease: crease.waviness)


def two_helices(problem: AxialProblem) -> State | None:
    """Return the sum of the two bracketing helices and one wave along the axis, of least Dirichlet energy."""
    windings = bracketing_windings(problem)
    if windings is None:
        return None
    n, shift, (inner, outer) = problem.n, problem.shift, windings
    beat, turns = inner - outer, np.array(windings) / n
    areas, volumes = n * np.sin(turns) / 2, -shift * (2 + np.cos(turns)) / 6
    # The area leaves one free number, the outer helix's squared radius. The volume then sets the wave.
    free = np.geomspace(1e-4, 10, 120) * max(abs(problem.area), abs(problem.volume) ** (2 / 3)) / math.pi
    if shift:
        flat = np.linalg.solve([areas, volumes], [problem.area, problem.volume])[1]
        free = np.append(free, flat * np.geomspace(1, 0.1, 30))
    squares = np.array([(problem.area - areas[1] * free) / areas[0], free])
    squares = squares[:, squares.min(axis=0) > 0]
    if not squares.size:
        return None
    radii = np.sqrt(squares)
    waves = 2 * (volumes @ squares - problem.volume) / (radii[0] * radii[1])
    best = np.argmin((2 * n * np.sin(turns / 2)) ** 2 @ squares + waves**2 / 2)
    s = _parameters(problem)
    across = radii[0, best] * np.exp(1j * inner * s) + radii[1, best] * np.exp(1j * outer * s)
    return state_at(_points(across, shift * s + waves[best] * np.sin(beat * s) / beat), problem)


def straight_line(problem: AxialProblem) -> State:
    """Return the axis, which solves the problem with no area and no volume."""
    s = _parameters(problem)
    return evenly_taut(_points(0j * s, problem.shift * s), problem.shift / problem.n, 0, 0)


def folded_line(problem: AxialProblem) -> State:
    """Return the axis with two edges folded out, the limit of ever smaller loops."""
    h = problem.shift / (problem.n - 2)
    nodes = np.zeros((problem.n // 2 + 1, 4))
    nodes[0, 0], nodes[1:, 2] = h, h * np.arange(len(nodes) - 1)
    nodes[1:, 3] = tension = problem.n / problem.shift
    return State(nodes, np.array([h, -6 * tension / h, 0]))


def resampled(points: FloatArray, source: AxialProblem, problem: AxialProblem) -> FloatArray:
    """Return the half period at the problem's n, angle and shift, from one at the source's."""
    if (source.n, source.angle, source.shift) == (problem.n, problem.angle, problem.shift):
        return points
    s, change = _parameters(problem), math.remainder(problem.angle - source.angle, math.tau)
    if source.n != problem.n:
        points = _interpolated(whole_period(points, source), source, s)
    across = (points[:, 0] + 1j * points[:, 1]) * np.exp(1j * change * s)
    return _points(across, points[:, 2] + (problem.shift - source.shift) * s)


def _interpolated(whole: FloatArray, source: AxialProblem, s: FloatArray) -> FloatArray:
    """Interpolate a period by cubics through four vertices, at parameters 0 ≤ s ≤ ½."""
    extended = np.concatenate((whole[1:2] * (1, -1, -1), whole, whole[-1:]))
    edge, u = np.divmod(s[:, None] * source.n, 1)
    a, b, c, d = (extended[edge[:, 0].astype(int) + k] for k in range(4))
    return b + u * (c - b) + u * (u - 1) / 6 * ((2 - u) * (a - 2 * b + c) + (u + 1) * (b - 2 * c + d))


def _parameters(problem: AxialProblem) -> FloatArray:
    return np.arange(problem.n // 2 + 1) / problem.n


def _points(across: np.ndarray, along: FloatArray) -> FloatArray:
    return np.column_stack((across.real, across.imag, along))
