"""Bring a rod or a wire to rest.

A soft, thick skin lets strands slide far in a step, so they settle in that first. It then thins to the true
thickness, and grows firm.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from elastica.errors import ConvergenceError
from elastica.numerics.descent import Descent
from elastica.rods.inputs import THIN
from elastica.rods.model import Mechanics, RodState
from elastica.rods.pose import Pose
from elastica.rods.terms.contact import Skin

MOST_STEPS = 3000
OVERLAP = 0.005  # Of the thickness: how far a rod at rest may be inside itself or an obstacle.
# A stage ends when a step gains less than this part of the energy.
_ROUGH, _FINE, _FINEST = 1e-5, 1e-8, 1e-12
_STEPS_A_STAGE, _RESTLESS_STAGES = 150, 3
_SETTLED, _UNSETTLED = (
    5e-5,
    1e-3,
)  # The size of a last step, which squares the error; and of one that is not the last.
# Overlaps, as parts of the skin. Past the first it firms up at once, past the second as it thins, and below the third
# it may soften again.
_CRUSHED, _SQUASHED, _EASED = 0.75, 0.4, 0.15
_FIRMEST = 1e14
# A rod jams if a firmer skin keeps this part of its overlap, and the energy is so many times that without the skin.
_JAMMED_OVERLAP, _JAMMED_ENERGY = 0.85, 3
_AIM, _MOST_FIRMING = (
    OVERLAP / 1.6,
    6,
)  # A stage aims at this overlap, and firms the skin by at most this factor.
# The stiffness of obstacles over the loads, at first and at most, and the factor from one stage to the next.
_SOFTEST_BED, _FIRMEST_BED, _BED_STAGE = 1e3, 1e9, 30
_NEWTON_STEPS, _NEAR = 12, 3  # Newton's method is left after so many steps, or at one so many times too long.


class Jammed(Exception):
    """The rod has no room for its thickness."""


def stage(
    descent: Descent[Pose], tolerance: float, leave_saddles: bool = True, precision: float = np.inf
) -> Iterator[Pose]:
    """Yield the steps in one skin. If that gives way, strands would jam, so it firms up meanwhile."""
    skin, before = descent.place.skin, descent.place.overlap
    steps = descent.settle(tolerance, leave_saddles, precision)
    for pose in islice(steps, _STEPS_A_STAGE if tolerance == _ROUGH else None):
        yield pose
        overlap, firmness = pose.overlap, pose.skin.firmness
        if overlap > max(_CRUSHED, before) and firmness < _FIRMEST:
            descent.place = pose.wearing(replace(skin, firmness=8 * firmness))
        elif overlap < _EASED and firmness > skin.firmness:
            descent.place = pose.wearing(replace(skin, firmness=firmness / 2))
        before = overlap


def thinning(descent: Descent[Pose]) -> Iterator[Iterator[Pose]]:
    """Yield the stages in which the skin thins to the model's thickness."""
    skin, thickness = descent.place.skin, descent.place.model.thickness
    while skin.thickness > thickness:
        yield stage(descent, _ROUGH)
        pose = descent.place
        thinner = max(thickness, skin.thickness / 2 * (pose.model.closed or pose.overlap > 0))
        skin = replace(
            skin, thickness=thinner, firmness=skin.firmness * (3 if pose.overlap > _SQUASHED else 1)
        )
        descent.place = pose.wearing(skin)


def firming(descent: Descent[Pose], first: bool = True, last: bool = True) -> Iterator[Iterator[Pose]]:
    """Yield the stages in which the skin grows firm. A saddle is best left at `first`, and is looked for at `last`."""
    overlap = np.inf
    while True:
        yield stage(descent, _ROUGH, first and overlap == np.inf)
        if firmer(descent.place) is None and last:
            yield stage(descent, _FINE, precision=np.inf if descent.place.model.closed else _SETTLED)
        if (skin := firmer(pose := descent.place)) is None:
            return
        # In a jam the skin holds most of the energy, and a firmer one is no less squashed.
        previous, overlap = overlap, max(pose.overlap, pose.elasticity.overbend, _sunk(pose))
        bare = pose.elasticity.bending + pose.elasticity.twisting + pose.stretch.stored
        if overlap > max(_JAMMED_OVERLAP * previous, OVERLAP) and pose.magnitude > _JAMMED_ENERGY * bare:
            raise Jammed
        descent.place = pose.wearing(skin)


def firmer(pose: Pose) -> Skin | None:
    """Return the next skin, or None if this one is firm enough."""
    skin, model = pose.skin, pose.model
    # On a bed as stiff as this, the rod sinks in by less than the error of its edges.
    soft_bed = pose.sinkage > 0 and skin.bed < min(
        16 / model.spacing**4 + pose.scale / model.spacing**2, _FIRMEST_BED * model.load
    )
    overlaps = np.array([pose.overlap, pose.elasticity.overbend, _sunk(pose)])
    if overlaps.max() <= OVERLAP and not soft_bed:
        return None
    by_pair, by_bend, by_bed = np.clip(overlaps / _AIM, 1, _MOST_FIRMING).tolist()
    bed = skin.bed * (_BED_STAGE if soft_bed else by_bed)
    return Skin(skin.thickness, skin.firmness * by_pair, max(skin.bend_firmness, 0.1) * by_bend, bed)


def _sunk(pose: Pose) -> float:
    return pose.sinkage / max(pose.model.thickness, THIN * (not pose.model.closed))


def softly(model: Mechanics, state: RodState, feels_itself: bool) -> Pose:
    """Return an open rod in the skin in which it first settles."""
    scale = model.load + float(np.abs(state.forces).max())
    skin = Skin(
        max(model.thickness, THIN) * feels_itself, max(1.0, scale / 1000), bed=_SOFTEST_BED * model.load
    )
    return Pose(model, skin, state)


def balanced(pose: Pose) -> Pose:
    """Return a pose with the forces in its edges that best balance the rest: those of a step too damped to move."""
    system, damping = pose.expanded(), 100 * pose.scale
    while (move := system.move(damping)) is None:
        damping *= 30
    state = replace(pose.state, forces=pose.state.forces + move.step[:, 6:])
    state = (pose.model.closure.closed(state) or pose.state) if pose.model.stretches else state
    return Pose(pose.model, pose.skin, state)


def roughly(pose: Pose) -> Pose:
    """Return an open rod near a minimum, in the skin that it has. Under moments it may never get there."""
    descent = Descent(pose)
    for _ in range(_RESTLESS_STAGES):
        steps = sum(1 for _ in stage(descent, _ROUGH))
        if steps < _STEPS_A_STAGE or pose.model.moments is None:
            return descent.place
    raise ConvergenceError("the rod goes on turning", descent.place)


def steps_to_rest(pose: Pose) -> Iterator[Pose]:
    """Yield the steps of an open rod to a minimum, and last the minimum in its true, firm skin."""
    descent = Descent(pose)
    yield from stage(descent, _ROUGH, precision=np.inf if pose.touching else _SETTLED)
    if descent.place.touching or descent.left > _SETTLED:
        for stages in (thinning, firming):
            for steps in stages(descent):
                yield from steps
        # In a flat valley, as of a ruck that is free to travel, the steps that are left gain very little.
        on_a_saddle = descent.place.touching and descent.place.expanded().index() > 0
        if on_a_saddle or descent.left > _UNSETTLED:
            yield from islice(descent.settle(_FINEST, on_a_saddle, _SETTLED), _STEPS_A_STAGE)
    yield descent.place


def at_rest(pose: Pose, most_steps: int | None = None) -> Pose:
    most_steps = most_steps or MOST_STEPS
    for steps, found in enumerate(steps_to_rest(pose)):
        if steps > most_steps:
            raise ConvergenceError(f"the rod did not come to rest in {most_steps:,} steps", found)
    return found


def nearby_equilibrium(pose: Pose, most_index: float = np.inf) -> Pose | None:
    """Return what Newton's method finds unaided, stable or not, if that is near."""
    for _ in range(_NEWTON_STEPS):
        pose.most_load = np.inf
        system = pose.expanded()
        if most_index < np.inf and system.index() > most_index:
            return None
        move = system.newton()
        if (
            not move.size < _NEAR
            or (found := system.moved(move, 1 / max(1, 1.3 * move.size), np.inf)) is None
        ):
            return None
        if system.left(move) < _SETTLED:
            return found
        pose = found
    return None
