"""Steps along a family of equilibria, by its own arc length, so that a fold is an ordinary point."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np

from elastica.arrays import FloatArray

_CORRECTIONS = 8
_ROOT_STEPS = 40
# The distances along the family to which a zero eigenvalue and a turn of the fraction are found.
_CROSSING_TOLERANCE, _TURN_TOLERANCE = 1e-8, 1e-4
# The corrector may go half as far as the step did, and this much more.
_LEAST_REACH = 1e-3
# The square of the longest last step onto a wanted fraction.
_LANDING_SQUARE = 0.01


class Lost(Exception):
    """A step found no equilibrium."""


class Direction(NamedTuple):
    """A change of the state and of the fraction. Its square is the fraction's plus a weighted one of the state."""

    change: FloatArray
    fraction: float
    weights: FloatArray

    def dot(self, other: Direction) -> float:
        return float(np.vdot(self.weights * self.change, other.change)) + self.fraction * other.fraction

    def times(self, factor: float) -> Direction:
        return Direction(factor * self.change, factor * self.fraction, self.weights)

    def plus(self, other: Direction) -> Direction:
        return Direction(self.change + other.change, self.fraction + other.fraction, self.weights)

    def unit(self) -> Direction:
        return self.times(self.dot(self) ** -0.5)


class Linear(Protocol):
    """The equations about a state. A correction smaller than `precision` is the last.

    Every eigenvalue is raised by `floor`, so that round-off does not change the index.
    """

    precision: float
    floor: float

    def correction(self) -> FloatArray:
        """Return Newton's step at a fixed fraction."""

    def rate(self) -> FloatArray:
        """Return the change of state that answers a unit change of the fraction."""

    def index(self) -> int: ...

    def softest(self) -> tuple[float, FloatArray]:
        """Return the eigenvalue nearest zero, and its mode."""


class Family(Protocol):
    """Equations that depend on a fraction. Any of its methods may raise `Lost`."""

    weights: FloatArray

    def linear(self, state: Any, fraction: float, damped: bool = False) -> Linear: ...

    def moved(self, state: Any, fraction: float, change: Direction) -> Any: ...

    def ending(self, before: Point, point: Point) -> str | None:
        """Say why a branch cannot go on to a point, if it cannot."""

    def mark(self, point: Point) -> float:
        """Return a number that tells equilibria at one fraction apart, but not mirror images."""


@dataclass(frozen=True, eq=False)
class Point:
    """An equilibrium, its index, and the unit direction in which the family goes on."""

    state: Any
    fraction: float
    index: int
    heading: Direction


def corrected(family: Family, state: Any, fraction: float, across: Direction, reach: float) -> Point:
    """Return the equilibrium at right angles to a direction from a guess, if it lies within reach."""
    for _ in range(_CORRECTIONS):
        linear = family.linear(state, fraction)
        heading, step = (
            Direction(linear.rate(), 1.0, family.weights),
            Direction(linear.correction(), 0.0, family.weights),
        )
        slope = heading.dot(across) or 1e-300
        step = step.plus(heading.times(-step.dot(across) / slope))
        if not (size := step.dot(step) ** 0.5) < reach:
            raise Lost
        state, fraction = family.moved(state, fraction, step), fraction + step.fraction
        if size < linear.precision:
            return Point(state, fraction, linear.index(), heading.unit().times(math.copysign(1, slope)))
    raise Lost


def at_fraction(family: Family, state: Any, fraction: float, way: float = 1) -> Point:
    """Return the equilibrium near a state at its own fraction, heading up or down."""
    return corrected(
        family, state, fraction, Direction(0 * family.weights, math.copysign(1, way), family.weights), 0.1
    )


def stepped(family: Family, point: Point, distance: float) -> Point:
    """Return the equilibrium a distance further along."""
    step = point.heading.times(distance)
    guess = family.moved(point.state, point.fraction, step)
    return corrected(
        family, guess, point.fraction + step.fraction, point.heading, abs(distance) / 2 + _LEAST_REACH
    )


def landed(
    family: Family, point: Point, beyond: Point, distance: float, fraction: float
) -> tuple[Point, float]:
    """Return the equilibrium at a fraction between those of two neighbours, and about its distance from the first."""
    distance *= (fraction - point.fraction) / (beyond.fraction - point.fraction)
    near = stepped(family, point, distance)
    step = near.heading.times((fraction - near.fraction) / (near.heading.fraction or 1e-300))
    if not step.dot(step) < _LANDING_SQUARE:
        raise Lost
    found = at_fraction(
        family, family.moved(near.state, near.fraction, step), fraction, near.heading.fraction
    )
    return Point(found.state, fraction, found.index, found.heading), distance + step.dot(point.heading)


def critical(family: Family, point: Point, beyond: Point, distance: float) -> tuple[Point, float]:
    """Return the first point of a step at which the index changes or the fraction turns, and its distance."""
    crossing = beyond.index != point.index

    def signed(found: Point) -> float:
        if not crossing:
            return found.heading.fraction * math.copysign(1, point.heading.fraction)
        linear = family.linear(found.state, found.fraction)
        raised = abs(linear.softest()[0]) * (1 if linear.index() == point.index else -1)
        return raised - math.copysign(linear.floor, beyond.index - point.index)

    # The Illinois method, on the nearer and the further end of a bracket.
    ends = [(0.0, abs(signed(point)) + 1e-300, point), (distance, -abs(signed(beyond)) - 1e-300, beyond)]
    best, last = min(ends, key=lambda end: abs(end[1])), None
    for _ in range(_ROOT_STEPS):
        (low, above, _), (high, below, _) = ends
        at = low + (high - low) * above / (above - below)
        try:
            found = stepped(family, point, at)
        except Lost:  # Newton's method may fail right at the singular point.
            break
        side = int((value := signed(found)) <= 0)
        if side == last:
            ends[1 - side] = (ends[1 - side][0], ends[1 - side][1] / 2, ends[1 - side][2])
        moved, last, best = abs(at - best[0]), side, (at, value or -1e-300, found)
        ends[side] = best
        if moved < (_CROSSING_TOLERANCE if crossing else _TURN_TOLERANCE):
            break
    return best[2], best[0]


def turnoff(family: Family, point: Point, arriving: Direction) -> Direction:
    """Return the direction in which the other branch leaves a branch point.

    Both branches lie in the plane of the neutral mode and of the answer to the fraction, which damping keeps finite.
    """
    leaving = Direction(family.linear(point.state, point.fraction).softest()[1], 0.0, family.weights).unit()
    if abs(leaving.dot(arriving)) > 0.9:
        rate = family.linear(point.state, point.fraction, damped=True).rate()
        leaving, arriving = Direction(rate, 1.0, family.weights), leaving
    return leaving.plus(arriving.times(-leaving.dot(arriving))).unit()
