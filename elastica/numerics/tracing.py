"""Trace the branches of a family of equilibria, and note where stability changes."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from elastica.numerics.continuation import Family, Lost, Point, critical, landed, stepped, turnoff

MAX_BRANCHES = 8
MAX_STEPS = 1000
COMPLETE, STUCK = "complete", "no step converged"
_SHORTEST_STEP = 1e-6
_HOPELESS = 2  # A branch that folds to a higher index than this seldom comes back.
# The cosine between two headings in a row: below the first the step is too long, and above the second it may double.
_AGREEING, _ALIKE = 0.95, 0.99
_JUST_BEYOND = 1e-3  # Of a step: far enough beyond a critical point for the index to have changed.
# The two ways from a turn are mirror images if their fractions agree to this.
_MIRRORED = 1e-5
# Two points are one if their fractions agree to this, or more closely near zero, and their marks too.
_SAME_FRACTION = 1e-4
_NEAR_ZERO = 1e-3
_SAME_MARK = 1e-3


class Crossing(NamedTuple):
    """A point where the fraction turns back or the index changes, with the index before it and after it."""

    point: Point
    turning: bool
    indices: tuple[int, int]

    @property
    def is_fold(self) -> bool:
        return self.turning and self.indices[0] != self.indices[1]


class Tracer:
    """Collects branches, each with why it ends, and their critical points, for fractions from `since` to 1."""

    def __init__(self, family: Family, since: float, step: float, branching: bool = True) -> None:
        self.family, self.since, self.step, self.branching = family, since, step, branching
        self.branches: list[tuple[list[Point], str]] = []
        self.crossings: list[Crossing] = []
        self._turnoffs: list[Point] = []

    def explore(self, first: Point) -> None:
        points, ending = self._follow(first, main=True)
        if self.since < 0:
            points = self._follow(_reversed(first), main=True)[0][:0:-1] + points
        self._keep(points, ending)
        while self._turnoffs and len(self.branches) < MAX_BRANCHES:
            turn = self._turnoffs.pop(0)
            points, ending = self._follow(turn, main=False)
            if not self._mirrored(turn):
                points = self._follow(_reversed(turn), main=False)[0][:0:-1] + points
            self._keep(points, ending)

    def _mirrored(self, turn: Point) -> bool:
        with suppress(Lost):
            one, other = (stepped(self.family, turn, way * self.step / 4) for way in (1, -1))
            return abs(one.fraction - other.fraction) < _MIRRORED
        return False

    def _keep(self, points: list[Point], ending: str) -> None:
        for end in (-1, 0):
            while len(points) > 1 and not self.since <= points[end].fraction <= 1:
                points.pop(end)
        if len(points) > 1 or not self.branches:
            self.branches.append((points, ending))

    def _follow(self, point: Point, main: bool) -> tuple[list[Point], str]:
        """Step along one curve. It may stray outside the range while unstable, since it often folds back."""
        points, distance, width, folded = [point], self.step / 4, 1 - self.since, False
        while len(points) < MAX_STEPS:
            leaving = not main and len(points) == 1  # At a branch point, index and heading mean nothing yet.
            try:
                ahead, distance, agreement = self._ahead(point, distance, leaving)
            except Lost as lost:
                distance /= 2
                if distance < (self.step / 32 if lost.args else _SHORTEST_STEP):
                    return points, lost.args[0] if lost.args else STUCK
                continue
            turning = ahead.heading.fraction * point.heading.fraction < 0 and not leaving
            if not leaving and not self._note(points, ahead, distance, main):
                return points, "meets another branch"
            points.append(point := ahead)
            folded |= turning
            if turning and point.index > _HOPELESS:
                return points, "folds into ever less stable shapes"
            outward = point.heading.fraction * (point.fraction - self.since - width / 2) > 0
            stray = max(self.since - point.fraction, point.fraction - 1)
            returning = point.index and (point.fraction <= self.since or folded)
            if outward and stray >= (width if returning else 0):
                return points, COMPLETE
            distance = min(self.step, distance * (2 if agreement > _ALIKE else 1.1))
        return points, f"stopped after {MAX_STEPS} steps"

    def _ahead(self, point: Point, distance: float, leaving: bool) -> tuple[Point, float, float]:
        """Return the next point, its distance, and how well the headings agree. `Lost` carries any reason to end."""
        ahead = stepped(self.family, point, distance)
        agreement = ahead.heading.dot(point.heading)
        crowded = abs(ahead.index - point.index) > 1 and distance > self.step / 16
        if (agreement < _AGREEING or crowded) and not leaving:
            raise Lost
        for limit in (self.since, 1):
            if (point.fraction - limit) * (ahead.fraction - limit) < 0:
                ahead, distance = landed(self.family, point, ahead, distance, limit)
        if ending := self.family.ending(point, ahead):
            raise Lost(ending)
        return ahead, distance, agreement

    def _note(self, points: list[Point], ahead: Point, distance: float, main: bool) -> bool:
        """Add a step's critical points, and queue the branches that leave. Return whether the curve beyond is new."""
        before = points[-1]
        while (
            turning := ahead.heading.fraction * before.heading.fraction < 0
        ) or ahead.index != before.index:
            point, at = critical(self.family, before, ahead, distance)
            after, at = ahead, at + _JUST_BEYOND * distance
            if abs(ahead.index - before.index) > 1 and at < distance:
                with suppress(Lost):
                    after = stepped(self.family, before, at)
                after = ahead if after.index == before.index else after
                turning = after.heading.fraction * before.heading.fraction < 0
            points.append(point)
            crossing = Crossing(point, turning, (before.index, after.index))
            if any(self._same(point, known.point) for known in self.crossings):
                return False
            self.crossings.append(crossing)
            if self.branching and not crossing.is_fold:
                # Follow every branch off the first one, and off the others those that may be stable.
                if min(crossing.indices) <= turning or (main and self.since <= point.fraction <= 1):
                    arriving = before.heading.plus(after.heading).unit()
                    self._turnoffs.append(replace(point, heading=turnoff(self.family, point, arriving)))
                if turning:  # A branch that turns back at a branch point goes on as its own mirror image.
                    return False
            before, distance = after, distance - at
        return True

    def _same(self, one: Point, other: Point) -> bool:
        marks = self.family.mark(one), self.family.mark(other)
        close = abs(one.fraction - other.fraction) < _SAME_FRACTION * min(
            1, 10 * abs(one.fraction) + _NEAR_ZERO
        )
        return close and math.isclose(*marks, rel_tol=_SAME_MARK, abs_tol=_SAME_MARK)


def _reversed(point: Point) -> Point:
    return replace(point, heading=point.heading.times(-1))
