"""Find a stable shape of an open rod: from its inputs alone, or by going on from another."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from elastica.arrays import norm
from elastica.errors import InputError
from elastica.rods import frames, starts
from elastica.rods.changes import STAGE_SPIN, followed, with_holds, wound
from elastica.rods.inputs import RodInputs, blended
from elastica.rods.layout import RodLayout
from elastica.rods.model import ROUND_OFF, RodState
from elastica.rods.outline import Outline
from elastica.rods.pose import Pose
from elastica.rods.possible import GRAZING, is_taut
from elastica.rods.settling import at_rest, balanced, firmer, nearby_equilibrium, roughly, softly
from elastica.rods.shape import RodShape
from elastica.rods.supports import Slide, normal_of, tangent_of
from elastica.rods.symmetry import turned
from elastica.rods.terms.contact import TOGETHER, Skin

_DOUBLE_TURN = 4 * math.pi
_STEPS_UNDER_A_MOMENT = 200  # It may do work for ever.
_CURLED = math.pi  # A rod that turns by more than this at rest starts from that shape, and not from a bulge.
_MEETING = 0.9  # Strands that overlap by this part of the skin have no clear over and under.
_CLOSED = 1 - 1e-3  # With more slack than this, a span's ends meet.
_SAME_LEVEL = 0.01  # Of the bending energy: an equilibrium that lies higher is another rod.
_TENSION_TOLERANCE = 1e-7
_CENTRED = 1e-9  # In lengths: a rod whose middle is nearer to its line lies to no side.
_STRAIGHT = 1e-6  # Of the slack: a straighter span cannot be shortened by tilting its edges.


def stable_shape(layout: RodLayout, outline: Outline | None = None) -> RodShape:
    if is_taut(layout):
        return _taut(layout)
    inputs = layout.inputs
    calm = layout if inputs.conservative else replace(layout, inputs=inputs.without_moments())
    shape = (outline and _going_on(calm, outline)) or _afresh(calm)
    if not inputs.conservative:
        loaded = followed(RodShape.of(shape.layout, roughly(shape.pose)), inputs)
        shape = RodShape.of(loaded.layout, loaded.pose, shape.untwisted)
    return finished(shape) if outline else posed(finished(shape))


def finished(shape: RodShape) -> RodShape:
    """Return a shape at rest in its true, firm skin. Under a moment it is the equilibrium nearby, if there is one."""
    pose: Pose | None = shape.pose
    if not shape.layout.inputs.conservative:
        pose = shape.pose.wearing(
            replace(shape.skin, thickness=min(shape.skin.thickness, shape.pose.model.thickness))
        )
        while (pose := pose and nearby_equilibrium(pose)) and (skin := firmer(pose)):
            pose = pose.wearing(skin)
        if pose:
            return RodShape.of(shape.layout, pose, shape.untwisted)
    steps = None if shape.layout.inputs.conservative else _STEPS_UNDER_A_MOMENT
    return RodShape.of(shape.layout, at_rest(shape.pose, steps), shape.untwisted)


def _afresh(layout: RodLayout) -> RodShape:
    inputs, model = layout.inputs, layout.model
    pose = None
    if model.rest[:, :2].any() and (len(inputs.holds) == 1 or norm(model.rest[:, :2]).sum() > _CURLED):
        pose = _from_rest(layout)
    pose = pose or balanced(_parted(layout, starts.first_state(layout)))
    rest = untwisted(layout, pose)
    pose = Pose(model, pose.skin, rest) if rest else pose
    if inputs.twist and inputs.twistable:
        layout = replace(layout, rays=clear_rays(layout, pose.state))
        pose = _twisted(layout, Pose(layout.model, pose.skin, pose.state))
    return RodShape.of(layout, pose, rest)


def _parted(layout: RodLayout, state: RodState) -> Pose:
    pose = softly(layout.model, state, layout.inputs.feels_itself)
    if layout.inputs.plane or not any(one.depth > _MEETING * one.reach for one in pose.touches):
        return pose
    return Pose(layout.model, pose.skin, starts.lifted(layout.model, state))


def _from_rest(layout: RodLayout) -> Pose | None:
    """Return the natural shape, brought to the supports; or None if it is held at two places and lies on itself."""
    state, inputs = starts.natural_state(layout), layout.inputs
    if len(inputs.holds) == 1:
        return balanced(_parted(layout, state))
    first = replace(layout, inputs=_held_as_it_is(layout, state))
    if softly(first.model, state, not inputs.plane).overlap > _MEETING or (first.slacks > _CLOSED).any():
        return None
    return followed(
        RodShape.of(first, balanced(softly(first.model, state, inputs.feels_itself))), inputs
    ).pose


def untwisted(layout: RodLayout, pose: Pose) -> RodState | None:
    """Let each clamp that has no normal spin until it bears no torque, or return None if none need to."""
    model, holds = layout.model, layout.inputs.holds
    loose = [layout.cell(at) for at, one in holds if tangent_of(one) and not normal_of(one)]
    loose = loose[not any(normal_of(one) for _, one in holds) :]  # One must stay.
    if not loose or layout.inputs.plane:
        return None
    if model.round and not pose.touching:
        if not layout.directions[:, 1].any():
            return None
        *_, sizes, axes = np.linalg.svd(np.vstack((layout.directions, np.zeros(3))), full_matrices=False)
        if sizes[2] < ROUND_OFF and len(loose) == layout.clamped.sum() - 1:
            # The untwisted rod is flat, in another plane than that of its first bulge.
            cells = layout.holds.nodes[layout.clamped]
            spins = np.unwrap([starts.angle_to(frame, axes[2]) for frame in pose.state.frames[cells]])
            return wound(model, pose.state, cells, spins - spins[0])
    locked = model.locked.copy()
    locked[loose, 2] = False
    pose = Pose(replace(model, locked=locked, moments=None, rays=()), pose.skin, pose.state)
    # The untwisted rod may be unstable, as a flat one is that would rather leave its plane.
    found = nearby_equilibrium(pose, most_index=1) if model.round and not pose.touching else None
    if not found or found.touching or found.energy > pose.energy + _SAME_LEVEL * pose.elasticity.bending:
        found = at_rest(pose)
    return found.state


def clear_rays(layout: RodLayout, state: RodState) -> tuple[int, ...]:
    """Return the ends behind which a clamp's line can go on, to keep the twist in: those that the rod is clear of."""
    inputs = layout.inputs
    ends = tuple(end for end, one in ((0, inputs.start), (-1, inputs.end)) if tangent_of(one))
    pose = softly(replace(layout.model, rays=ends), state, True)
    if not inputs.feels_itself or norm(state.points[-1] - state.points[0]) < TOGETHER * pose.skin.thickness:
        return ()
    room, lines = TOGETHER * pose.skin.thickness, {end: pose.cores[end - 1] for end in ends}
    others = {end: np.delete(layout.holds.nodes, end) for end in ends}
    lines = {end: one for end, one in lines.items() if one.height(state.points[others[end]]).min() > room}
    depths = {end: one.touches(-1, pose.model, state.points, 0, 0) for end, one in lines.items()}
    return tuple(end for end, one in depths.items() if not one or one.depth < _MEETING * pose.skin.thickness)


def _twisted(layout: RodLayout, pose: Pose) -> Pose:
    """Turn the far clamp in growing stages. Once a rod sheds twist, each double turn repeats the last."""
    model, cells = layout.model, layout.holds.nodes[layout.clamped][-2:]
    stage, done, left = STAGE_SPIN * max(1.0, starts.twist_arcs(model)[-1]), 0.0, layout.inputs.twist
    natural = pose.elasticity.strains[:, 2].sum()
    while True:
        more = math.copysign(min(abs(left), max(stage, abs(done) / 2)), left)
        pose = Pose(model, pose.skin, wound(model, pose.state, cells, (0, more)))
        done, left = done + more, left - more
        if not left:
            return pose
        pose = roughly(pose)
        if (
            not pose.skin.thickness
            and abs(natural + done - pose.elasticity.strains[:, 2].sum()) > _DOUBLE_TURN
        ):
            left = math.fmod(left, _DOUBLE_TURN)


def _taut(layout: RodLayout) -> RodShape:
    """Return the straight rod, with the least tension at its end that keeps it stable."""
    model, skin = layout.model, Skin(0.0)
    state = starts.first_state(layout)
    if layout.inputs.twistable:
        state = wound(model, state, [0, -1], (0, layout.inputs.twist))
    if any(one.depth > GRAZING * model.thickness for one in Pose(model, skin, state).touches):
        raise InputError(
            "the ends are the whole length apart, so the rod is straight, but an obstacle is in its way"
        )
    loads = np.zeros_like(state.points) if model.forces is None else model.forces
    beyond, along = loads.sum(axis=0) - loads.cumsum(axis=0), state.axes[:, 2].copy()
    along[-1] = 0

    def under(tension: float) -> Pose:
        return Pose(model, skin, replace(state, forces=beyond + tension * along))

    low, high = 0.0, 0.0
    while under(high).expanded().index():
        low, high = high, 4 * high + 1
    while high - low > _TENSION_TOLERANCE * high:
        middle = (low + high) / 2
        low, high = (middle, high) if under(middle).expanded().index() else (low, middle)
    return RodShape.of(layout, under(high))


def _going_on(layout: RodLayout, outline: Outline) -> RodShape | None:
    """Hold the outline where it is, and move the supports to their places. None if it gives nothing to go on from."""
    inputs, model, units, before = layout.inputs, layout.model, layout.units, outline.inputs
    along = frames.relative(frames.from_axes(units.axes), outline.frames)
    along, twists = frames.resampled(model.places, outline.places, along, outline.twists)
    state = starts.assembled(model, along, twists, layout.holds.places[0])
    if inputs.obstacles and outline.start is not None:
        state = replace(state, points=state.points + (units.place(outline.start) - state.points[0]))
    if inputs.plane:
        if np.abs(state.axes[:, 2, 1]).max() > 0.5:
            return None
        flat = frames.parallel(frames.unit(state.axes[:, 2] * (1, 0, 1)))
        flat = frames.spun(flat, starts.usual_spin(layout, flat[0]))
        state = starts.assembled(model, flat, 0 * twists, state.points[model.holds.nodes[0]] * (1, 0, 1))
    first = replace(
        _held_as_it_is(layout, state), twist=before.twist * before.twistable if before else inputs.twist
    )
    if before and [type(one) for one in before.obstacles] == [type(one) for one in inputs.obstacles]:
        first = replace(first, obstacles=blended("obstacles", before.obstacles, inputs.obstacles, 0.0))
    layout = replace(layout, inputs=first)
    rigid = ~layout.holds.slides
    if (before and before.twistable < bool(inputs.twist and inputs.twistable)) or (
        not inputs.section and (layout.slacks[rigid[1:] & rigid[:-1]] < _STRAIGHT).any()
    ):
        return None
    if inputs.twistable and (first.twist or inputs.twist):
        layout = replace(layout, rays=clear_rays(layout, state))
    return followed(RodShape.of(layout, balanced(_parted(layout, state))), inputs)


def _held_as_it_is(layout: RodLayout, state: RodState) -> RodInputs:
    """Return the inputs with each hold where the state has that part of the rod."""
    units, changes = layout.units, {}
    for k, (cell, (_, hold)) in enumerate(zip(layout.holds.nodes, layout.inputs.holds, strict=True)):
        changes[k] = {"point": units.origin + units.length * state.points[cell] @ units.axes}
        if isinstance(hold, Slide):  # Its line need only move across itself.
            offset = changes[k]["point"] - hold.point
            changes[k]["point"] = changes[k]["point"] - (offset @ hold.direction) * np.array(hold.direction)
        if tangent_of(hold):
            changes[k] |= {"tangent": state.axes[cell, 2] @ units.axes, "normal": None}
    return with_holds(layout.inputs, changes)


def posed(shape: RodShape) -> RodShape:
    """Turn a rod that is free to spin about z until its middle, on average, lies towards +x."""
    layout, model, state = shape.layout, shape.layout.model, shape.state
    x, y, _ = (model.lengths * (1 - model.middles)) @ state.axes[:, 2]
    free = len(model.symmetries) == 1 and not layout.inputs.plane
    if free and math.hypot(x, y) > _CENTRED and (x < 0 or abs(y) > ROUND_OFF):
        state = turned(model, state, -math.atan2(y, x) * model.symmetries[0] * model.symmetries[0, 2])
    if model.round and not layout.inputs.plane and not any(normal_of(one) for _, one in layout.inputs.holds):
        spin = starts.usual_spin(layout, state.frames[0])
        state = replace(state, frames=frames.spun(state.frames, spin)) if abs(spin) > ROUND_OFF else state
    return shape if state is shape.state else replace(shape, state=state)
