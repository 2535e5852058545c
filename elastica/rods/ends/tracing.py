"""Trace the branches of a family of equilibria, and note where stability changes."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import numpy as np

from elastica.arrays import FloatArray, frozen
from elastica.rods.ends.continuation import Direction, Family, Lost, Point, between
from elastica.rods.ends.descent import settle
from elastica.rods.ends.rod import Rod
from elastica.rods.ends.shape import Shape
from elastica.rods.ends.solve import SHARPEST_TURN, stable_shape

MAX_BRANCHES = 8
MAX_STEPS = 1000
_SHORTEST_STEP = 1e-6
_HOPELESS = 2  # A branch that folds to a higher index than this seldom comes back.


@dataclass(frozen=True, eq=False)
class Branch:
    """Equilibria in order along one curve of them, the fraction of the change at each, and why the curve ends."""

    rods: tuple[Rod, ...]
    fractions: FloatArray
    ending: str

    @property
    def indices(self) -> list[int]:
        """The index of each rod: 0 where it is stable."""
        return [rod.index for rod in self.rods]


class Critical(NamedTuple):
    """A fold, where the rod snaps, or a branch point, where it buckles; with the index before it and after it."""

    kind: Literal["fold", "branch"]
    fraction: float
    rod: Rod
    indices: tuple[int, int]


class Tracer:
    """Collects branches and critical points, for fractions from `since` to 1."""

    def __init__(self, family: Family, since: float, step: float) -> None:
        self.family, self.since, self.step = family, since, step
        self.branches: list[Branch] = []
        self.critical: list[Critical] = []
        self.turnoffs: list[Point] = []

    def start(self, fraction: float) -> Point:
        shape = self.family.carried(self.family.first, fraction)
        if fraction:
            loose = stable_shape(shape.model)
            shape = settle(self.family.carried(Shape(shape.model, loose.psi, loose.twist), fraction))
        return self.family.corrected(shape, fraction, Direction(np.zeros(shape.model.n, complex), 1.0), 0.1)

    def explore(self, first: Point, both_ways: bool) -> None:
        points, ending = self._follow(first, main=True)
        if both_ways:
            points = self._follow(_reversed(first), main=True)[0][:0:-1] + points
        self._keep(points, ending)
        while self.turnoffs and len(self.branches) < MAX_BRANCHES:
            turn = self.turnoffs.pop(0)
            points, ending = self._follow(turn, main=False)
            if not self._mirrored(turn):
                points = self._follow(_reversed(turn), main=False)[0][:0:-1] + points
            self._keep(points, ending)

    def _mirrored(self, turn: Point) -> bool:
        try:
            one, other = (self.family.stepped(turn, way * self.step / 4) for way in (1, -1))
        except Lost:
            return False
        return abs(one.fraction - other.fraction) < 1e-5

    def _keep(self, points: list[Point], ending: str) -> None:
        while len(points) > 1 and not self.since <= points[-1].fraction <= 1:
            points.pop()
        while len(points) > 1 and not self.since <= points[0].fraction <= 1:
            points.pop(0)
        if len(points) > 1 or not self.branches:
            rods = tuple(Rod(point.shape) for point in points)
            self.branches.append(Branch(rods, frozen([point.fraction for point in points]), ending))

    def _follow(self, point: Point, main: bool) -> tuple[list[Point], str]:
        """Step along one curve. It may stray outside the range while unstable, since it often folds back."""
        points, distance, width, folded = [point], self.step / 4, 1 - self.since, False
        while len(points) < MAX_STEPS:
            leaving = not main and len(points) == 1  # At a branch point, index and heading mean nothing yet.
            try:
                ahead = self.family.stepped(point, distance)
                agreement = ahead.heading.dot(point.heading)
                crowded = abs(ahead.factors.index - point.factors.index) > 1 and distance > self.step / 16
                if (agreement < 0.95 or crowded) and not leaving:
                    raise Lost
                limit = next((one for one in (self.since, 1) if _crosses(point, ahead, one)), None)
                if limit is not None:
                    ahead = self.family.landed(point, ahead, limit)
                    distance = between(point, ahead).dot(point.heading)
            except Lost:
                distance /= 2
                if distance < _SHORTEST_STEP:
                    return points, "taut" if point.shape.model.slack < 1e-4 else "no step converged"
                continue
            turning = ahead.heading.fraction * point.heading.fraction < 0
            folded |= turning and not leaving
            if not leaving and (turning or ahead.factors.index != point.factors.index):
                critical = self.family.critical(point, ahead, distance)[0]
                points.append(critical)
                if not self._note(critical, point, ahead, main):
                    return points, "meets another branch"
            points.append(point := ahead)
            if point.shape.sharpest_turn > 1.5 * SHARPEST_TURN:
                return points, "bends too sharply for its edges"
            if turning and not leaving and point.factors.index > _HOPELESS:
                return points, "folds into ever less stable shapes"
            outward = point.heading.fraction * (point.fraction - self.since - width / 2) > 0
            stray = max(self.since - point.fraction, point.fraction - 1)
            returning = point.factors.index and (point.fraction <= self.since or folded)
            if outward and stray >= (width if returning else 0):
                return points, "complete"
            distance = min(self.step, distance * (2 if agreement > 0.99 else 1.1))
        return points, f"stopped after {MAX_STEPS} steps"

    def _note(self, critical: Point, before: Point, after: Point, main: bool) -> bool:
        """Record a critical point, and queue the branch that leaves it. Return whether the curve is new beyond it."""
        indices = before.factors.index, after.factors.index
        turning = before.heading.fraction * after.heading.fraction < 0
        kind: Any = "fold" if turning and indices[0] != indices[1] else "branch"
        found = Critical(kind, critical.fraction, Rod(critical.shape), indices)
        if any(_same(found, known) for known in self.critical):
            return False
        self.critical.append(found)
        # Follow every branch off the first one, and off the others those that may be stable.
        wanted = min(indices) <= turning or (main and self.since <= found.fraction <= 1)
        if kind == "branch" and wanted:
            self.turnoffs.append(
                replace(critical, heading=self.family.turnoff(critical, between(before, after).unit()))
            )
        # A branch that turns back at a branch point goes on as its own mirror image.
        return not (kind == "branch" and turning)


def _reversed(point: Point) -> Point:
    return replace(point, heading=point.heading.times(-1))


def _crosses(point: Point, other: Point, fraction: float) -> bool:
    return (point.fraction - fraction) * (other.fraction - fraction) < 0


def _same(one: Critical, other: Critical) -> bool:
    energies = one.rod.shape.bending_energy, other.rod.shape.bending_energy
    return abs(one.fraction - other.fraction) < 1e-4 and math.isclose(*energies, rel_tol=1e-3, abs_tol=1e-3)
