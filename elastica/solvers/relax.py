"""The way from any curve to the shortest one with the same area and volume."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from elastica.arrays import norm, rotation_about
from elastica.errors import InputError
from elastica.geometry.curve import Curve, CurveLike, as_curve
from elastica.geometry.editing import centroid, subdivided, unwound
from elastica.solvers.problem import Problem
from elastica.solvers.reduction import reduce
from elastica.solvers.solution import Solution
from elastica.solvers.solve import solve
from elastica.solvers.variations.dirichlet import MomentumLevel, dirichlet_descent, dirichlet_energy

_STEP = 0.01
_NUDGES = 3
_MOST_BLENDED = 60
# In units of the length, an area or a volume below this is the round-off of zero.
_ROUND_OFF = 1e-14
# The descent is only for show, so it ends early, and the rest is blended.
_DESCENT_TOLERANCE = 2e-3
_MOST_DESCENT_STEPS = 150


def relax(curve: CurveLike, n: int | None = None) -> Iterator[Curve]:
    """Yield curves from this one to the shortest with its area and volume, in steps small enough to animate.

    The first is the curve itself, its edges subdivided if `n` is larger than its own. The last is the result
    of `solve`, turned, shifted and renumbered to lie where the descent arrives. Strands may pass through
    each other. Should the descent settle in a longer local minimum, the last frames blend from there to
    the shortest curve, and those may leave A and V on the way.

    >>> import elastica as el
    >>> first, *_, last = el.relax(el.sample("trefoil", 24))
    >>> round(first.length, 2), round(last.length, 2)
    (31.18, 21.44)
    """
    curve = as_curve(curve)
    start = subdivided(curve, curve.n if n is None else n)
    if not start.length:
        raise InputError("a curve of length zero cannot be relaxed")
    # A distant curve's volume is a small difference of large numbers, so work near the origin.
    centre = centroid(start)
    local = start.moved(translation=-centre)
    problem = momentum_problem(local, local.n)
    shortest = solve(problem.area, problem.volume, problem.n, problem.monodromy)
    return _placed(_frames(local, shortest), start, centre)


def _placed(frames: Iterator[Curve], start: Curve, centre: np.ndarray) -> Iterator[Curve]:
    yield start
    for frame in frames:
        yield Curve(frame.vertices + centre, start.monodromy)


def momentum_problem(curve: CurveLike, n: int) -> Problem:
    """Return the problem that has a curve's area and volume. The curve should lie near the origin.

    >>> import numpy as np
    >>> import elastica as el
    >>> from elastica.solvers.relax import momentum_problem
    >>> curve = el.sample("trefoil")
    >>> np.allclose(momentum_problem(curve, n=32).area, curve.area)
    True
    """
    curve = as_curve(curve)
    area, volume = (
        vector * (norm(vector) > _ROUND_OFF * curve.length**power)
        for vector, power in ((curve.area, 2), (curve.volume, 3))
    )
    return Problem(area, volume, n, curve.monodromy)


def _frames(curve: Curve, shortest: Solution) -> Iterator[Curve]:
    level, lowest = MomentumLevel(curve, curve.momentum), dirichlet_energy(shortest.curve)
    for nudge in range(_NUDGES + 1):
        for frame in dirichlet_descent(
            curve, level.momentum, _DESCENT_TOLERANCE, _STEP, most_steps=_MOST_DESCENT_STEPS
        ):
            curve = frame
            yield curve
        goal = _aligned(shortest, curve)
        distance = norm(goal.vertices - curve.vertices).max() / curve.length
        if nudge == _NUDGES or dirichlet_energy(curve) < 1.001 * lowest or distance < _STEP:
            break
        # A symmetric curve descends to a saddle. A step towards the goal breaks the symmetry.
        curve = _between(curve, goal, _STEP / distance, level)
        yield curve
    frames = min(math.ceil(distance / _STEP), _MOST_BLENDED)
    for frame_number in range(1, frames):
        yield _between(curve, goal, frame_number / frames, level)
    yield goal


def _between(start: Curve, goal: Curve, fraction: float, level: MomentumLevel) -> Curve:
    blend = Curve(start.vertices + fraction * (goal.vertices - start.vertices), start.monodromy)
    held = level.projected(blend)
    return held if held and norm(held.vertices - blend.vertices).max() < _STEP * start.length else blend


def _aligned(shortest: Solution, curve: Curve) -> Curve:
    """Return the copy of a solution nearest to a curve, among those with the same area and volume."""
    pose, goal = reduce(shortest.problem), shortest.curve
    axis, origin = pose.frame[:, 2] * pose.handedness, pose.origin
    slides_freely = goal.closed and not shortest.problem.area.any()
    if slides_freely:
        origin = curve.vertices.mean(axis=0)
        goal = goal.moved(translation=origin - goal.vertices.mean(axis=0))

    # The overlap after each renumbering is a cyclic correlation, and the best turn is its phase.
    across, along = (
        np.fft.ifft(np.conj(np.fft.fft(own)) * np.fft.fft(other))
        for own, other in zip(unwound(curve, axis, origin), unwound(goal, axis, origin), strict=True)
    )
    goal = goal.rolled(int(np.argmax(np.abs(across) + along.real)))
    own, other = unwound(curve, axis, origin), unwound(goal, axis, origin)
    turn = rotation_about(axis, float(np.angle(np.vdot(other[0], own[0]))))
    rise = np.mean(own[1] - other[1])
    return Curve((goal.vertices - origin) @ turn.T + origin + rise * axis, curve.monodromy)
