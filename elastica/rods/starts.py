"""The states from which a descent starts. They depend on the inputs alone, so the answer does too."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from elastica.arrays import FloatArray, cross, frame_along, interpolated, norm
from elastica.errors import ConvergenceError
from elastica.rods import frames
from elastica.rods.layout import RodLayout
from elastica.rods.model import ROUND_OFF, Mechanics, RodState
from elastica.rods.supports import normal_of, tangent_of

_AMPLITUDES = np.linspace(-3, 5, 25)
_SIDES = np.array([[1.0, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0]])
_ON_THE_WAY = np.linspace(0.2, 1, 9)[:, None, None]
_BERTH = 0.02  # In lengths: how wide of a ball or a cylinder a bulge should pass.
_MOST_EASE = 0.3  # The slack that a slide leaves at most, for clamps that point askew.
_NO_DIRECTION, _NO_HINT = 1e-6, 1e-9  # A shorter vector points nowhere, and a smaller number has no sign.
_DIFFERENCE = 1e-4  # Of s/L, for a bulge's slope.
_ATTEMPTS = 200  # To meet the supports, from however far.
_LIFT = 0.1  # In radians: enough to part strands that a flat shape lays on each other.


def first_state(layout: RodLayout) -> RodState:
    """Return one bulge from each hold to the next, and straight pieces beyond them.

    The bulge goes towards +x, unless it would go through an obstacle to get there and another side is clearer.
    """
    model, inputs, states = layout.model, layout.inputs, [_bulging(layout, _SIDES[0])]
    sides = _SIDES[: 2 if inputs.plane else 4]
    if not model.obstacles:
        return states[0]
    if len(inputs.holds) == 1 and not layout.tangents.any():  # A rod on one pin may point any way.
        states += [
            framed(layout, np.tile(side, (model.strands.size, 1)), layout.holds.places[0]) for side in sides
        ]
    elif not inputs.side:
        states += [_bulging(layout, side) for side in sides[1:]]
    return min(states, key=lambda state: _obstruction(layout.model, state))


def _obstruction(model: Mechanics, state: RodState) -> float:
    nodes = model.holds.nodes
    chords = interpolated(model.arcs[:-1], model.arcs[nodes], state.points[nodes])
    swept = (chords + _ON_THE_WAY * (state.points - chords)).reshape(-1, 3)
    margins = [model.thickness / 2 + _BERTH * (core.radius is not None) for core in model.obstacles]
    depths = (margin - core.height(swept) for margin, core in zip(margins, model.obstacles, strict=True))
    return round(float(sum(np.maximum(one, 0).sum() for one in depths)), 9)


def _bulging(layout: RodLayout, side: FloatArray) -> RodState:
    model, nodes, places = layout.model, layout.holds.nodes, _places(layout)
    chords, leaning = np.diff(places, axis=0), layout.tangents.copy()
    for k in range(1, len(nodes) - 1):  # Through a pin the rod goes on smoothly.
        through = (chords[k - 1 : k + 1] / (norm(chords[k - 1 : k + 1])[:, None] + 1e-300)).sum(axis=0)
        if not leaning[k].any() and norm(through) > _NO_DIRECTION:
            leaning[k] = frames.unit(through)
    tangents = np.tile(leaning[0] if leaning[0].any() else (0.0, 0.0, 1.0), (model.strands.size, 1))
    for k, chord in enumerate(chords):
        along = frames.unit(chord) if norm(chord) > ROUND_OFF else np.array([0.0, 0, 1])
        across = side - (side @ along) * along
        across = frames.unit(across) if norm(across) > _NO_DIRECTION else frame_along(along)[:, 0]
        axes, cells = np.array([across, cross(along, across), along]), slice(nodes[k], nodes[k + 1] + 1)
        bounds = model.arcs[nodes[k] + 1 : nodes[k + 1] + 1] - model.arcs[nodes[k]]
        slack = 1 - float(norm(chord)) / bounds[-1]
        tangents[cells] = _bulge(axes @ leaning[k], axes @ leaning[k + 1], bounds / bounds[-1], slack) @ axes
    tangents[: nodes[0]], tangents[nodes[-1] :] = tangents[nodes[0]], tangents[nodes[-1]]
    return framed(layout, tangents, places[0])


def _places(layout: RodLayout) -> FloatArray:
    """Return the holds' places, with each slide as far from its neighbour as the rod reaches with ease."""
    holds, arcs, places = layout.holds, layout.model.arcs[layout.holds.nodes], layout.holds.places.copy()
    sliding = holds.slides
    first = int(sliding.argmin())
    for k in (*range(first + 1, len(places)), *range(first - 1, -1, -1)):
        if not sliding[k]:
            continue
        known = k - 1 if k > first else k + 1
        line, reach, offset = holds.lines[k], abs(arcs[k] - arcs[known]), places[k] - places[known]
        nearest, tangents = offset - (offset @ line) * line, layout.tangents[[known, k]]
        hints = offset @ line, tangents.sum(axis=0) @ line * (k - known), k - known
        line = line * np.sign(next(hint for hint in hints if abs(hint) > _NO_HINT))
        along = max(reach**2 - nearest @ nearest, 0) ** 0.5
        chord = (nearest + along * line) / reach * (k - known)
        askew = float((tangents.any(axis=1) * norm(tangents - chord)).max())
        along *= 1 - min(_MOST_EASE, askew**2 / 8)
        # With a fixed hold further on, the rod must still reach that.
        if (later := next((j for j in range(k + 1, len(places)) if not sliding[j]), None)) and k > first:
            share = (arcs[k] - arcs[known]) / (arcs[later] - arcs[known])
            along = share * float((places[later] - places[known]) @ line)
        places[k] = places[known] + nearest + along * line
    return places


def _bulge(start: FloatArray, end: FloatArray, bounds: FloatArray, slack: float) -> FloatArray:
    """Return the tangents of a span along z, and those at its two ends, that bulge towards +x."""
    first, last, clamped = _lean(start), -_lean(end * (-1, -1, 1)), (int(start.any()), int(end.any()))
    s, steps = (bounds[1:] + bounds[:-1]) / 2, np.diff(bounds)
    angles = np.zeros(len(s), complex)
    if slack > ROUND_OFF:
        # The clamps' angles fade sooner where there is little slack.
        fading = max(1.0, (abs(first) ** 2 + abs(last) ** 2) / (6 * slack) - 2.3)
        angles, give = first * (1 - s) ** fading + last * s**fading, s ** clamped[0] * (1 - s) ** clamped[1]
        angles = angles - give * (angles @ steps / (give @ steps)) * (slack < 0.5)
        phases = (s + np.array([[-_DIFFERENCE], [_DIFFERENCE]])) * (np.pi / 2)
        bulge = np.diff(np.sin(phases) ** (1 + clamped[0]) * np.cos(phases) ** (1 + clamped[1]), axis=0)[0]
        bulge *= slack**0.5 / max(np.abs(bulge).max(), _NO_HINT)
        slacks = 2 * np.sin(np.abs(angles + _AMPLITUDES[:, None] * bulge) / 2) ** 2 @ steps
        tautest = int(slacks.argmin())
        angles = angles + bulge * np.interp(
            slack, np.maximum.accumulate(slacks[tautest:]), _AMPLITUDES[tautest:]
        )
    angles = np.concatenate(
        ([first if clamped[0] else angles[0]], angles, [last if clamped[1] else angles[-1]])
    )
    across = angles * np.sinc(np.abs(angles) / np.pi)
    return np.column_stack((across.real, across.imag, np.cos(np.abs(angles))))


def _lean(tangent: FloatArray) -> complex:
    """Return the angle from e_z, in the direction of the tangent's part in the xy plane. That of −e_z is π."""
    across = complex(tangent[0], tangent[1])
    return np.arctan2(abs(across), tangent[2] + 0.0) * (across / abs(across) if across else 1)


def framed(layout: RodLayout, tangents: FloatArray, first_place: FloatArray) -> RodState:
    """Return the state with these tangents and the natural twist, whose frames are those that the clamps give."""
    model, holds = layout.model, layout.holds
    state = joined(model, assembled(model, frames.parallel(tangents), np.zeros(len(tangents)), first_place))
    natural = frames.running(model.rest[:-1, 2]) * (layout.strip_axis is None)
    along = frames.spun(frames.parallel(state.axes[:, 2]), natural)
    cells, angles = [], []
    for cell, (_, hold) in zip(holds.nodes, layout.inputs.holds, strict=True):
        if normal := normal_of(hold):
            cells.append(cell)
            angles.append(angle_to(along[cell], layout.units.axes @ normal))
    if not cells or layout.strip_axis is not None:
        first = next((cell for cell, one in zip(holds.nodes, layout.tangents, strict=True) if one.any()), 0)
        cells, angles = cells[:1] or [first], angles[:1] or [_first_spin(layout, along[first])]
    spins = np.interp(twist_arcs(model), twist_arcs(model)[cells], np.unwrap(angles))
    return replace(state, frames=frames.spun(along, spins), twists=np.append(np.diff(natural + spins), 0))


def _first_spin(layout: RodLayout, frame: FloatArray) -> float:
    """A bar that no clamp holds rolls over until it bends the easy way, so it starts so."""
    usual, (first, second, _) = usual_spin(layout, frame), layout.inputs.stiffnesses.mean
    if first == second or layout.inputs.plane or layout.clamped.any():
        return usual
    easy = angle_to(frame, np.array([0.0, 1, 0])) - np.pi / 2 * (second < first)
    return usual + math.remainder(easy - usual, math.pi)


def usual_spin(layout: RodLayout, frame: FloatArray) -> float:
    """Return the spin that brings d₂ as near +z as it can be, or else +y; or a strip's axis to its plane's normal."""
    _, north, up = layout.units.axes.T
    if layout.inputs.plane:
        up = layout.units.axes @ layout.inputs.plane
    elif np.abs(frames.axes(frame)[:2] @ up).max() < _NO_DIRECTION:
        up = north
    return angle_to(frame, up) - np.pi / 2 * (layout.strip_axis != 0)


def angle_to(frame: FloatArray, direction: FloatArray) -> float:
    """Return the spin that brings d₁ nearest to a direction."""
    first, second, _ = frames.axes(frame) @ direction
    return float(np.arctan2(second, first))


def twist_arcs(model: Mechanics) -> FloatArray:
    """Return the angle by which a unit of torque twists the rod from its start to each cell."""
    return frames.running(1 / model.springs[:-1, 2])


def assembled(model: Mechanics, along: FloatArray, twists: FloatArray, first_place: FloatArray) -> RodState:
    """Return frames as a state without forces, whose first hold has a given place."""
    walked = frames.running(model.lengths[:-1, None] * frames.axes(along[:-1])[:, 2])
    return RodState(
        walked + (first_place - walked[model.holds.nodes[0]]), along, np.zeros_like(walked), twists
    )


def joined(model: Mechanics, state: RodState) -> RodState:
    if (found := model.closure.closed(state, attempts=_ATTEMPTS)) is None:
        raise ConvergenceError(
            f"no polygon of {np.count_nonzero(model.lengths)} edges was found that meets the supports; raise n"
        )
    return found


def lifted(model: Mechanics, state: RodState) -> RodState:
    """Return a flat shape with its first half lifted out of its plane and the rest lowered, to part its strands."""
    normal = np.linalg.svd(state.points - state.points.mean(axis=0), full_matrices=False)[2][2]
    normal = normal * np.sign(normal @ (0.1, 1, 0.01))
    s, tangents = model.places, state.axes[:, 2]
    wave = np.cos(2 * np.pi * s) if len(model.holds.nodes) > 1 else 1
    slopes = _LIFT * wave * ~model.locked[:, 0]
    turns = frames.between(tangents, frames.unit(tangents + slopes[:, None] * normal))
    return joined(model, replace(state, frames=frames.product(turns, state.frames)))


def natural_state(layout: RodLayout) -> RodState:
    """Return the rod at rest, from its first hold: along its tangent if it is the only one, else towards the last."""
    model, nodes, hold = layout.model, layout.holds.nodes, layout.inputs.holds[0][1]
    rest = model.rest * ~model.locked.all(axis=0)  # A strip bends only in its plane.
    along = frames.chained(np.vstack(([1.0, 0, 0, 0], frames.about(rest[:-1]))))
    aim = layout.tangents[0] if tangent_of(hold) else np.array([0.0, 0, 1])
    first = frames.parallel(aim[None])[0]
    normal = normal_of(hold)
    first = frames.spun(
        first, angle_to(first, layout.units.axes @ normal) if normal else usual_spin(layout, first)
    )
    along = frames.product(first, frames.relative(along[nodes[0]], along))
    state = assembled(model, along, rest[:, 2], layout.holds.places[0])
    if len(nodes) > 1 or not tangent_of(hold):
        far = nodes[-1] if len(nodes) > 1 else (0, -1)[bool(nodes[0] == 0)]
        chord = (state.points[far] - state.points[nodes[0]]) * (1 if far else -1)
        if norm(chord) > _NO_DIRECTION:
            turn = frames.about(
                frames.swing(frames.unit(chord), np.array([0.0, 0, 1]), np.array([0.0, 1, 0]))
            )
            state = assembled(model, frames.product(turn, along), rest[:, 2], layout.holds.places[0])
    return state
