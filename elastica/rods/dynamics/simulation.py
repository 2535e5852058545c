"""Let a rod move from rest, and read its frames off the time steps."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from elastica import checks
from elastica.arrays import frozen
from elastica.errors import ConvergenceError, InputError
from elastica.geometry.arc import Arc
from elastica.limits import MAX_FRAMES, MAX_RUN_VERTICES
from elastica.numerics.multistep import combined, polynomial_weights
from elastica.rods import frames as quaternions
from elastica.rods.accuracy import USUAL_EDGES
from elastica.rods.dynamics.integrator import Integrator
from elastica.rods.dynamics.mass import Mass, Weighing
from elastica.rods.dynamics.motion import Motion, MotionFrame
from elastica.rods.dynamics.schedule import Schedule
from elastica.rods.model import RodState
from elastica.rods.rod import Rod
from elastica.rods.shape import RodShape

FRAMES, TOLERANCE = 101, 1e-4
MAX_SWINGS = 10_000  # Of a rod of up to the usual edges, and in proportion fewer of a finer one.
MAX_STEPS, _PACE_STEPS = 2_000_000, 5000  # The pace is looked at after each so many.
_SHORTEST = 1e-12  # In swings.
_TOLERANCES = 1e-9, 0.1
# A rod without a section has no mass across it. This much, in L², keeps its spin determined and changes nothing else.
_LEAST_SPREAD = 1e-10
# The longest step, as a part of the duration. Inputs that vary are read more often, and out of step with the frames.
_LONGEST_STEP, _LONGEST_VARYING_STEP, _OUT_OF_STEP = 1 / 20, 1 / 100, 0.618


def simulate(
    rod: Rod,
    duration: float,
    frames: int = FRAMES,
    mass: Mass = 1,
    damping: float = 0,
    *,
    tolerance: float = TOLERANCE,
    time_limit: float | None = None,
    **changes: Any,
) -> Motion:
    """Let a rod move from rest, and return `frames` at even times from 0 to `duration`.

    `changes` are inputs of `solve_rod` as they are from t = 0, or functions of t that give them. So `end=Free()`
    lets go of a load or a hold. A hold may move, but not jump. `mass` is for each unit of length, a number or a
    function of s/L, unless the section gives it. `damping` is a rate: a drag of `damping` times the momentum, under
    which vibrations fade as exp(−damping t/2).

    The rod touches itself and obstacles as it does at rest, without friction, and what strikes does not bounce.
    Each time step errs by less than `tolerance` times the size of the motion. `time_limit` is in seconds. A motion
    that cannot go on raises `ConvergenceError`, with the frames so far as its `partial`.

    >>> import elastica as el
    >>> level = el.solve_rod(1, el.Clamp((0, 0, 0), (1, 0, 0)), el.Free())
    >>> fall = el.simulate(level, 0.1787, 5, weight=(0, 0, -8))
    >>> fall.points[-1, -1].round(2)
    array([ 0.98,  0.  , -0.17])
    """
    coming = iter_motion(
        rod, duration, frames, mass, damping, tolerance=tolerance, time_limit=time_limit, **changes
    )
    check_motion_size(rod, frames)
    motion = collect(rod, coming)
    if not motion.completed:
        raise ConvergenceError(motion.message, motion)
    return motion


def iter_motion(
    rod: Rod,
    duration: float,
    frames: int = FRAMES,
    mass: Mass = 1,
    damping: float = 0,
    *,
    tolerance: float = TOLERANCE,
    time_limit: float | None = None,
    **changes: Any,
) -> Iterator[MotionFrame]:
    """Yield the frames of `simulate` one at a time, and keep none. The arguments are checked at once.

    >>> import elastica as el
    >>> rod = el.solve_rod(1, el.Clamp((0, 0, 0), (1, 0, 0)), el.Free((0, 0.1, 0)))
    >>> frames = el.iter_motion(rod, 10, 1001, end=el.Free())
    >>> next(frame.time for frame in frames if frame.points[-1, 1] < 0)  # about a quarter of a period
    0.45
    """
    checks.instance("rod", rod, Rod)
    duration, frames = checks.positive("duration", duration), checks.integer("frames", frames, 2, MAX_FRAMES)
    if (damping := checks.number("damping", damping)) < 0:
        raise InputError(f"damping must not be negative, not {damping:g}")
    if not _TOLERANCES[0] <= (tolerance := checks.positive("tolerance", tolerance)) <= _TOLERANCES[1]:
        raise InputError(
            f"tolerance must be from {_TOLERANCES[0]:g} to {_TOLERANCES[1]:g}, not {tolerance:g}"
        )
    seconds = math.inf if time_limit is None else checks.positive("time_limit", time_limit)
    weighing = Weighing.of(rod.shape.layout, mass)
    masses, schedule = (
        weighing.masses(rod.shape.layout, _LEAST_SPREAD),
        Schedule(rod.shape, changes, weighing.unit),
    )
    integrator = Integrator(rod.shape, schedule, masses, damping * weighing.unit, tolerance)
    _check_duration(rod, integrator, duration)
    return _frames(rod.shape, integrator, duration, frames, seconds)


def check_motion_size(rod: Rod, frames: int) -> None:
    if frames * (rod.n + 1) > MAX_RUN_VERTICES:
        raise InputError(
            f"{frames:,} frames of {rod.n + 1:,} points are past the limit of {MAX_RUN_VERTICES:,} points in a "
            "motion; ask for fewer frames, or use iter_motion, which keeps none"
        )


def collect(rod: Rod, coming: Iterable[MotionFrame]) -> Motion:
    """Return the frames as a motion, which says so if they stopped early."""
    kept: list[MotionFrame] = []
    try:
        kept.extend(coming)
    except ConvergenceError as error:
        return Motion(kept, rod.tube_diameter, False, str(error))
    return Motion(kept, rod.tube_diameter)


def _check_duration(rod: Rod, integrator: Integrator, duration: float) -> None:
    """A cantilever's frequency is about √10 in the solver's units, and a chain's the root of its load."""
    period = math.tau * integrator.schedule.unit / integrator.recent[0].pose.scale ** 0.5
    if duration < _SHORTEST * period:
        raise InputError(
            f"duration = {duration:g} is too short to see: this rod swings in about {period:.2g}; "
            "check the units of mass and time"
        )
    if duration > (most := period * MAX_SWINGS * min(1.0, USUAL_EDGES / rod.n)):
        raise InputError(
            f"duration = {duration:g} is too long: this rod swings in about {period:.2g} or less, and on "
            f"{rod.n:,} edges the limit is a duration of {most:.3g}; check the units of mass and time"
        )


def _frames(
    shape: RodShape, integrator: Integrator, duration: float, count: int, seconds: float
) -> Iterator[MotionFrame]:
    end, deadline = duration / integrator.schedule.unit, time.perf_counter() + seconds
    longest = end * _LONGEST_STEP
    if integrator.schedule.varies:
        longest = end * _OUT_OF_STEP * min(_LONGEST_VARYING_STEP, 1 / (count - 1))
    checked = 0.0
    for when in np.linspace(0, duration, count).tolist():
        while (now := integrator.recent[0].time) < when / integrator.schedule.unit:
            try:
                if time.perf_counter() > deadline:
                    raise ConvergenceError(f"the time limit of {seconds:g} s has passed")
                integrator.advance(end, longest)
                if integrator.steps % _PACE_STEPS == 0:
                    if (now - checked) * (MAX_STEPS - integrator.steps) < (end - now) * _PACE_STEPS:
                        raise ConvergenceError(f"at this pace it would pass the limit of {MAX_STEPS:,} steps")
                    checked = now
            except (ConvergenceError, InputError) as error:
                raise ConvergenceError(
                    f"the motion stopped at t = {now * integrator.schedule.unit:.6g}: {error}"
                ) from None
        yield _frame(shape, integrator, when)


def _frame(shape: RodShape, integrator: Integrator, when: float) -> MotionFrame:
    """Between two instants near a contact the rod goes straight, which is the way that was cleared of crossings."""
    units, recent = shape.layout.units, integrator.recent
    straight, curved = (
        polynomial_weights([one.time for one in recent[:known]], when / integrator.schedule.unit)
        for known in (2, 2 + integrator.is_smooth)
    )
    states = [one.pose.state for one in recent]
    points, along, twists = (
        combined(curved, [getattr(one, name) for one in states]) for name in ("points", "frames", "twists")
    )
    between = RodShape(shape.layout, shape.skin, RodState(points, along, states[0].forces, twists))
    between.__dict__["vertices"] = shape.vertices
    energies = combined(straight, [one.energies for one in recent[:2]])
    if (forces := recent[0].setting.model.forces) is not None:
        energies[2] += forces.sum(axis=0) @ shape.layout.holds.places[0]
    kinetic, elastic, potential = (energies * units.moment).tolist()
    return MotionFrame(
        when,
        Arc(units.origin + points[shape.vertices] @ units.axes * units.length),
        frozen(quaternions.axes(between.frames)[:, 0] @ units.axes),
        kinetic,
        elastic,
        potential,
        steps=integrator.steps,
    )
