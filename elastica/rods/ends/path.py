"""Follow a rod as its inputs change, through folds and branch points."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray, frozen
from elastica.errors import ConvergenceError, InputError
from elastica.rods.ends.continuation import LEAST_SLACK, Direction, Family, Lost, Point, between
from elastica.rods.ends.descent import settle
from elastica.rods.ends.model import Model, modelled
from elastica.rods.ends.rod import Rod
from elastica.rods.ends.shape import Shape
from elastica.rods.ends.solve import SHARPEST_TURN, stable_shape

MAX_BRANCHES = 8
MAX_STEPS = 1000
MAX_EDGES = 10_000
_INPUTS = ("length", "start", "end", "twist", "stiffness", "twist_stiffness", "weight")
_SHORTEST_STEP = 1e-6
_HOPELESS = 2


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


@dataclass(frozen=True, eq=False, repr=False)
class LoadPath:
    """What `load_path` found. The first branch goes through the given rod, and the first critical points are its.

    >>> import elastica as el
    >>> column = el.solve_rod(1, el.Clamp((0, 0, 0), (0, 0, 1)), el.Free(), n=16)
    >>> el.load_path(column, weight=(0, 0, -9))
    <LoadPath: branches 2, folds 0, branch points 1>
    """

    branches: tuple[Branch, ...]
    critical: tuple[Critical, ...]

    def __repr__(self) -> str:
        folds = sum(one.kind == "fold" for one in self.critical)
        return f"<LoadPath: branches {len(self.branches)}, folds {folds}, branch points {len(self.critical) - folds}>"


def load_path(rod: Rod, *, since: float = 0, step: float = 0.08, **changes: Any) -> LoadPath:
    """Follow a rod while some inputs of `solve_rod` go from its own, at fraction 0, to new ones, at fraction 1.

    The inputs are `length`, `start`, `end`, `twist`, `stiffness`, `twist_stiffness` and `weight`. The path goes
    on through folds, stable or not, and sets out along the branches that it meets, one of each mirror pair.
    A negative `since` follows it back to that fraction too. `step` is the longest step, in fractions and radians.

    >>> import elastica as el
    >>> column = el.solve_rod(1, el.Clamp((0, 0, 0), (0, 0, 1)), el.Free(), n=32)
    >>> buckling = el.load_path(column, weight=(0, 0, -9)).critical[0]
    >>> buckling.kind, buckling.rod.weight.round(2), buckling.indices
    ('branch', array([ 0.  ,  0.  , -7.83]), (0, 2))
    """
    checks.instance("rod", rod, Rod)
    checks.integer("the rod's n", rod.n, 1, MAX_EDGES)
    since, step = checks.number("since", since), checks.number("step", step)
    if since > 0 or not 1e-3 <= step <= 0.5:
        raise InputError(
            f"since must not be positive, and step must be from 0.001 to 0.5, not {since:g} and {step:g}"
        )
    family, fraction = _loosened(Family(rod.shape, _changed(rod, changes)))
    tracer = _Tracer(family, since, step)
    try:
        first = tracer.start(fraction)
    except Lost:
        raise ConvergenceError(
            "the rod is at a fold or a branch point already; start a little before it"
        ) from None
    tracer.explore(first, both_ways=since < 0)
    kept = {rod.shape for branch in tracer.branches for rod in branch.rods}
    return LoadPath(tuple(tracer.branches), tuple(one for one in tracer.critical if one.rod.shape in kept))


def _changed(rod: Rod, changes: dict[str, Any]) -> Model:
    model = rod.shape.model
    for name in changes or [""]:
        checks.choice("the input to change", name, _INPUTS)
    inputs = {name: getattr(rod, name) for name in ("length", "start", "end", "twist", "weight")}
    inputs |= {
        name: getattr(model, name) * model.units.stiffness for name in ("stiffness", "twist_stiffness")
    }
    plane = model.units.axes[1] if model.strip else None
    last = modelled(**(inputs | changes), n=model.n, plane=plane, units=model.units)
    if last.kinds != model.kinds:
        raise InputError("an end must stay of its kind along a path: a Clamp, a Pin or Free")
    if last.twist != model.twist and not all(model.clamped):
        raise InputError("twist has no effect: only two clamps can hold it")
    return last


def _loosened(family: Family) -> tuple[Family, float]:
    """Return the fraction to start from: 0, or for a taut rod, which cannot move, the first with a little slack."""
    if family.first.model.slack >= LEAST_SLACK:
        return family, 0.0
    fraction = 2 * LEAST_SLACK / max(family.last.slack, LEAST_SLACK)
    if fraction >= 1 or family.carried(family.first, fraction).model.slack < LEAST_SLACK / 2:
        raise InputError("the rod is taut, so it has no path; bring its ends a little closer")
    return family, fraction


class _Tracer:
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
