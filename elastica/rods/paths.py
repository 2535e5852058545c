"""Follow a rod as its inputs change: through folds and branch points, and where it touches, as it would really go."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from elastica import checks
from elastica.arrays import frozen, norm
from elastica.errors import ConvergenceError, InputError
from elastica.numerics.continuation import Lost, Point, at_fraction
from elastica.numerics.tracing import COMPLETE, STUCK, Tracer
from elastica.rods import frames
from elastica.rods.branches import Branch, Critical, LoadPath
from elastica.rods.changes import Change, followed
from elastica.rods.family import LEAST_SLACK, RodFamily
from elastica.rods.inputs import CHANGEABLE, RodInputs, blended
from elastica.rods.possible import check_possible, is_taut
from elastica.rods.rod import Rod
from elastica.rods.settling import Jammed, at_rest, roughly, softly
from elastica.rods.shape import RodShape
from elastica.rods.solve import check_at_rest, solved
from elastica.rods.statics import clear_rays, finished, stable_shape
from elastica.rods.supports import Load
from elastica.rods.symmetry import turned

MAX_EDGES = 10_000
MAX_WORK = 200_000  # Edges times radians of twist.
_SHORTEST_STEP, _LONGEST_STEP = 0.001, 0.5
# A rod with less slack than the first is taut. Its path cannot go on, and may end within the second of its goal.
_TAUT, _AS_GOOD_AS_THERE = 1e-4, 1e-3
# A rod that is free to spin is tried in so many poses at the first fraction, and the best is settled at the second.
_SPINS_TRIED, _FIRST_LOAD, _SETTLING_LOAD = 12, 1e-3, 1e-2
# A rod snaps if it tilts by more than so many steps within this part of a step of the fraction.
_SNAP, _SNAP_WIDTH = 4, 1 / 16


def load_path(rod: Rod, *, since: float = 0, step: float = 0.08, **changes: Any) -> LoadPath:
    """Follow a rod while some inputs of `solve_rod` go from its own, at fraction 0, to new ones, at fraction 1.

    Any input may change but `n`, `plane` and `side`. The path goes on through folds, stable or not, and sets out along
    the branches that it meets, one of each mirror pair. Where the rod touches something, only its stable shapes are
    followed. A negative `since` follows it back to that fraction too. `step` is the longest step, in fractions and
    radians. A path that cannot reach fraction 1 raises `ConvergenceError`, whose `partial` is the path so far.

    >>> import elastica as el
    >>> column = el.solve_rod(1, el.Clamp((0, 0, 0), (0, 0, 1)), el.Free(), n=32)
    >>> buckling = el.load_path(column, weight=(0, 0, -9)).critical[0]
    >>> buckling.kind, buckling.rod.weight.round(2), buckling.indices
    ('branch', array([ 0.  ,  0.  , -7.83]), (0, 2))
    """
    checks.instance("rod", rod, Rod)
    checks.integer("the rod's n", rod.n, 1, MAX_EDGES)
    since, step = checks.number("since", since), checks.number("step", step)
    if since > 0 or not _SHORTEST_STEP <= step <= _LONGEST_STEP:
        raise InputError(
            f"since must not be positive, and step must be from {_SHORTEST_STEP} to {_LONGEST_STEP}, "
            f"not {since:g} and {step:g}"
        )
    shape, last = _prepared(rod, changes)
    if rod.n * abs(last.twist - rod.twist) * (1 - since) > MAX_WORK:
        raise InputError(
            f"edges times radians of twist are past the limit of {MAX_WORK:,} for a path; use fewer edges"
        )
    change = Change(shape, last)
    if (norm(change.swings) > math.pi - 1e-9).any():
        raise InputError("a clamp is to turn by half a turn, and could go any way round; turn it by less")
    check_possible(change.last)
    shape, fraction = _first(shape, change)
    path = (
        LoadPath((), ()) if shape.pose.touching else _traced(RodFamily(change), shape, fraction, since, step)
    )
    for goal in (1.0, since)[: 1 + (since < 0)]:
        path = _completed(path, change, (shape, fraction), goal, step)
    return path


def _prepared(rod: Rod, changes: dict[str, Any]) -> tuple[RodShape, RodInputs]:
    """Return the rod's shape and the last inputs, in forms between which every input can move evenly."""
    for name in changes or [""]:
        checks.choice("the input to change", name, CHANGEABLE)
    first, last = rod.inputs, rod.inputs.changed(**changes)
    if last.twist != first.twist and not last.twistable:
        raise InputError("twist has no effect: only two clamps can hold it")
    if (first.twist_stiffness is None) != (last.twist_stiffness is None):
        first, last = (
            replace(one, twist_stiffness=one.stiffnesses.mapped(lambda rows: rows[:, 2:]))
            for one in (first, last)
        )
    if (first.thickness is None) != (last.thickness is None):
        first, last = (replace(one, thickness=one.diameter) for one in (first, last))
    if len(first.loads) != len(last.loads):  # The old ones fade while the new ones grow.
        old, new = (tuple(Load(one.at) for one in inputs.loads) for inputs in (first, last))
        first, last = replace(first, loads=first.loads + new), replace(last, loads=old + last.loads)
    for name in changes:
        blended(name, _unturned(getattr(first, name)), _unturned(getattr(last, name)), 0.25)
    orders = [
        np.abs(np.subtract.outer(_places(one), one.stations)).argmin(axis=1).tolist() for one in (first, last)
    ]
    if orders[0] != orders[1]:
        raise InputError("loads and supports must not meet, part or pass each other along a path")
    shape = rod.shape if len(first.stations) == len(rod.inputs.stations) else solved(first, rod.n, rod).shape
    rays = clear_rays(shape.layout, shape.state) if last.twist and not first.twist else shape.layout.rays
    return replace(shape, layout=replace(shape.layout, inputs=first, rays=rays)), last


def _unturned(value: Any) -> Any:
    return replace(value, normal=None) if getattr(value, "tangent", None) else value


def _places(inputs: RodInputs) -> list[float]:
    return [0.0, *(one.at for one in inputs.loads), *(at for at, _ in inputs.supports), 1.0]


def _first(shape: RodShape, change: Change) -> tuple[RodShape, float]:
    """Return the shape and the fraction to start from.

    A taut rod cannot move, so it starts with a little slack. One that is free to spin turns to where the load takes it.
    """
    if is_taut(shape.layout) or (
        not shape.layout.inputs.section and shape.layout.slacks.min(initial=1) < LEAST_SLACK
    ):
        fraction = 2 * LEAST_SLACK / max(change.last.slacks.min(), LEAST_SLACK)
        if fraction >= 1 or (layout := change.layout(fraction)).slacks.min() < LEAST_SLACK / 2:
            raise InputError("the rod is taut, so it has no path; bring its ends a little closer")
        loose = stable_shape(layout).state  # Its frames may be spun from the rod's, if that is round.
        spin = (
            frames.twist_of(frames.relative(loose.frames[0], shape.state.frames[0]))
            * layout.tangents[0].any()
        )
        state = change.carried(
            replace(loose, frames=frames.spun(loose.frames, spin)), fraction, fraction, layout.model
        )
        return RodShape(layout, shape.skin, state), fraction
    model, loaded = shape.layout.model, change.layout(_FIRST_LOAD).model
    if len(model.symmetries) > len(loaded.symmetries) and shape.is_bent and not shape.layout.inputs.plane:
        shape = _turned_by_the_load(shape, change)
    return shape, 0.0


def _turned_by_the_load(shape: RodShape, change: Change) -> RodShape:
    def loaded_energy(one: RodShape) -> float:
        moved = change.moved(one.pose, 0, _FIRST_LOAD)
        return moved.pose.energy if moved else math.inf

    model, angles = shape.layout.model, np.linspace(0, math.tau, _SPINS_TRIED, endpoint=False)
    for axis in np.tile(model.symmetries, (2, 1)):
        states = [turned(model, shape.state, angle * axis) for angle in angles]
        shape = min((RodShape(shape.layout, shape.skin, state) for state in states), key=loaded_energy)
    for old, new in ((0.0, _SETTLING_LOAD), (_SETTLING_LOAD, 0.0)):
        if moved := change.moved(shape.pose, old, new):
            shape = RodShape.of(moved.layout, at_rest(moved.pose))
    return shape


def _traced(family: RodFamily, shape: RodShape, fraction: float, since: float, step: float) -> LoadPath:
    conservative = family.conservative
    tracer = Tracer(family, since, step, branching=conservative)
    try:
        tracer.explore(at_fraction(family, shape.state, fraction))
    except Lost:
        return LoadPath((), ())
    rods: dict[int, Rod] = {}

    def rod(point: Point) -> Rod:
        if id(point.state) not in rods:
            rods[id(point.state)] = Rod(family.shape(point.state, point.fraction))
            rods[id(point.state)].shape.__dict__["index"] = point.index if conservative else None
        return rods[id(point.state)]

    branches = []
    for points, ending in tracer.branches:
        taut = ending == STUCK and family.layout(points[-1].fraction).slacks.min(initial=1) < _TAUT
        branches.append(
            Branch(
                tuple(map(rod, points)), frozen([one.fraction for one in points]), "taut" if taut else ending
            )
        )
    critical = [
        Critical(
            "fold" if one.is_fold or not conservative else "branch",
            one.point.fraction,
            rod(one.point),
            one.indices if conservative else (None, None),
        )
        for one in tracer.crossings
        if id(one.point.state) in rods
    ]
    return LoadPath(tuple(branches), tuple(critical))


def _completed(
    path: LoadPath, change: Change, first: tuple[RodShape, float], goal: float, step: float
) -> LoadPath:
    """If no branch reaches a goal, go there from the stable rod that is nearest, as the rod itself would."""
    known = [
        (rod.shape, float(at))
        for one in path.branches
        for rod, at in zip(one.rods, one.fractions, strict=True)
    ]
    if any(
        at == goal or (abs(at - goal) < _AS_GOOD_AS_THERE and shape.layout.slacks.min(initial=1) < _TAUT)
        for shape, at in known
    ):
        return path
    folds = {one.rod.shape for one in path.critical if not all(one.indices)}
    stable = (one for one in known if not one[0].index or one[0] in folds)
    shape, done = min(stable, key=lambda one: abs(goal - one[1]), default=first)
    branches, critical = list(path.branches), list(path.critical)
    rods, fractions = [Rod(shape)], [done]

    def keep(ending: str) -> None:
        if len(rods) > 1 or not branches or ending == COMPLETE:
            branches.append(Branch(tuple(rods), frozen(fractions), ending))

    try:
        for found, fraction, snapped in _marched(change, shape, done, goal, step, shape in folds):
            if snapped:
                keep("snaps")
                critical += [Critical("fold", fractions[-1], rods[-1], (0, 1))] * (
                    rods[-1].shape not in folds
                )
                rods, fractions = [], []
            rods.append(Rod(found))
            fractions.append(fraction)
    except (ConvergenceError, Jammed, InputError) as error:
        keep(STUCK)
        if goal > 0:  # The way back is followed only as far as it goes.
            message = f"the path stops at fraction {fractions[-1]:.4g}: {str(error) or 'the rod jams'}"
            raise ConvergenceError(
                message, LoadPath(tuple(branches), tuple(critical), False, message)
            ) from None
    else:
        keep(COMPLETE)
    return LoadPath(tuple(branches), tuple(critical))


def _marched(
    change: Change, shape: RodShape, done: float, goal: float, step: float, at_fold: bool
) -> Iterator[tuple[RodShape, float, bool]]:
    """Yield stable shapes with their fractions, and whether the rod snapped to get there. It moves in a soft skin."""
    soft = RodShape.of(
        shape.layout, softly(shape.layout.model, shape.state, shape.layout.inputs.feels_itself)
    )
    shortest, way = step * _SNAP_WIDTH, math.copysign(1, goal - done)
    stride, snap = shortest if at_fold else step, None
    while done != goal:
        fraction = goal if abs(goal - done) < 1.2 * stride else done + way * stride
        moved = followed(soft, change.layout(fraction).inputs)
        moved = RodShape.of(moved.layout, roughly(moved.pose)) if moved.layout.inputs.conservative else moved
        snapped = _distance(soft, moved) > _SNAP * step
        if snapped and stride > shortest:
            stride, snap = stride / 2, fraction
            continue
        check_at_rest(found := finished(moved))
        yield found, fraction, snapped
        soft, done = moved, fraction
        # Short of a snap that has been seen, the strides go on halving.
        snap = None if snapped or snap is None or way * (done - snap) >= 0 else snap
        stride = step if snap is None else max(shortest, stride / 2)


def _distance(one: RodShape, other: RodShape) -> float:
    """The root mean square change of the tangents."""
    lengths = one.layout.model.lengths
    return float(lengths @ norm(one.state.axes[:, 2] - other.state.axes[:, 2]) ** 2 / lengths.sum()) ** 0.5
