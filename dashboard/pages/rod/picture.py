"""A rod with what holds it and loads it: at rest, in a mode of vibration, or let go."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

import elastica as el
from dashboard.components.encoding import enclosing_ball
from dashboard.components.layers import axis_line, floor
from dashboard.components.picture import Arrows, Balls, Clock, Layer, Line, Picture, Surface, Tube, View
from dashboard.models.base import Inputs
from dashboard.models.rod.diagram import point_at
from dashboard.models.rod.materials import Scales, unit_of
from dashboard.models.rod.model import RodModel
from dashboard.models.rod.motion import LetGo, playing_seconds
from dashboard.models.rod.problem import force_of, numbered, part_of
from dashboard.pages.rod.body import body, drawn_radius, thinned
from dashboard.pages.rod.handles import LEVER, arrow, ends_of, handles
from dashboard.pages.rod.readouts import vibrations_of
from elastica.arrays import FloatArray, norm

_MODE_FRAMES, _MODE_SECONDS, _MODE_SIZE, _MODE_TURN = 25, 1.5, 0.12, 0.5
_NOTABLE_TWIST = 0.01  # In radians along the rod.
_NOTABLE_FORCE = 1e-3  # Of the greatest.
_SMALLEST_VIEW = 0.33  # In extents.


def periodic_points(rod: el.Rod, model: RodModel) -> FloatArray | None:
    """Return the rod continued along its periodic curve, if that is asked for and it has one."""
    try:
        if model.show_curve and not model.moving:
            return rod.continued(float(np.clip(rod.elastica.period, rod.length, 1.5 * rod.length))).points
    except el.InputError:
        pass
    return None


def rod_picture(rod: el.Rod, model: RodModel, moved: LetGo | None = None) -> Picture:
    inputs, beyond = model.inputs(), periodic_points(rod, model)
    knobs, kept = handles(rod, inputs), thinned(rod)
    points, normals, clock = rod.points[kept], rod.frames[kept, 0], None
    if moved:
        points, normals, clock = moved.motion.points, moved.motion.normals, _clock(moved, inputs)
    elif model.applies("mode") and model.mode:
        points, normals, clock = _in_a_mode(rod, kept, model.mode)
    seen = points.reshape(-1, 3) if beyond is None else np.vstack((points.reshape(-1, 3), beyond))
    cloud = np.vstack((seen, _room(rod, inputs), *(knob.point for knob in knobs)))
    centre, radius = enclosing_ball(cloud)
    radius = 1.06 * max(radius, _SMALLEST_VIEW * Scales.of(inputs).extent)

    drawn = body(rod, inputs, points, normals, radius, **{} if clock else _shading(rod, inputs, kept))
    drawn += _holds(rod, inputs, radius)
    if clock:
        drawn.append(Line(rod.points[kept], colour="muted", dashed=True, width=2))
    elif model.show_forces:
        drawn += _forces(rod, inputs, radius)
    if beyond is not None:
        drawn.append(
            Tube(beyond, colour="gold", radius=0.7 * drawn_radius(rod) / radius, name="periodic curve")
        )
        axis = axis_line(beyond, rod.elastica.axis_point, rod.elastica.axis, name="axis")
        drawn += [axis] * bool(np.abs(axis.points - centre).max() < 3 * radius)
    if inputs.table:
        drawn += _table(rod, inputs.table_z, centre, radius)
    elif not clock:
        drawn += [replace(one, name="") for one in floor(points if beyond is None else beyond, closed=False)]
    zoom = float(np.clip(np.ptp(cloud[:, 0]) / (np.ptp(cloud[:, 2]) + 0.2 * rod.length), 0.92, 1.2))
    view = View(drawn, bounds=(centre, radius), zoom=zoom)
    description = f"A rod whose ends are {rod.arc.span:.3g} {unit_of(inputs, 'length')} apart".replace(
        "  ", " "
    )
    return Picture([view], clock, eye=(0.7, -2.3, 0.85), description=description, handles=knobs)


def _shading(rod: el.Rod, inputs: Inputs, kept: Any) -> dict[str, Any]:
    """Colour a real rod by its stress, and any other coil by its twist, whose sign is the coil's hand."""
    if rod.stresses is not None and rod.peak_stress:
        return {"values": rod.stresses[kept], "value_range": (0, rod.peak_stress), "name": "stress, MPa"}
    if abs(inputs.coils) >= 1 and (most := float(np.abs(rod.curvatures[:, 2]).max())) > _NOTABLE_TWIST:
        return {
            "values": rod.curvatures[kept, 2],
            "value_range": (-most, most),
            "name": "twist, left to right hand",
        }
    return {}


def _room(rod: el.Rod, inputs: Inputs) -> FloatArray:
    """Return points to keep in view, so that the picture holds still while a slider bends the rod or it swings."""
    start, reach = rod.points[0], rod.points[-1] - rod.points[0]
    if inputs.moving and inputs.release == "end":
        drop = min(rod.length, start[2] - inputs.get("table_z", -math.inf))
        return start + np.array(
            [(0, 0, -drop), reach * (-1 if inputs.start == "pin" and not inputs.table else 1, 1, 1)]
        )
    if abs(inputs.coils) >= 1:
        return start[None]
    if inputs.end == "free":
        return (start + rod.length * rod.frames[0, 2])[None]
    return (start + np.array((0.8 * rod.length, 0, 0)) * (rod.arc.span > 0.25 * rod.length))[None]


def _clock(moved: LetGo, inputs: Inputs) -> Clock:
    label, key = "t" if inputs.material == "none" else "t (s)", repr(sorted(inputs.items()))
    return Clock(moved.motion.times, moved.duration, playing_seconds(inputs), key, label, blend=True)


def _in_a_mode(rod: el.Rod, kept: Any, mode: int) -> tuple[FloatArray, FloatArray, Clock]:
    found, phases = vibrations_of(rod), np.linspace(0, 1, _MODE_FRAMES)
    moves, turns = found.modes[mode - 1][kept], found.turns[mode - 1][kept]
    size = min(
        _MODE_SIZE * float(np.ptp(rod.points, axis=0).max()), _MODE_TURN / (norm(turns).max() or 1e-30)
    )
    swings, normals = size * np.sin(math.tau * phases)[:, None, None], rod.frames[kept, 0]
    clock = Clock(phases, seconds=_MODE_SECONDS, key=f"mode {mode}", label="period", blend=True)
    return rod.points[kept] + swings * moves, normals + swings * np.cross(turns, normals), clock


def _holds(rod: el.Rod, inputs: Inputs, radius: float) -> list[Layer]:
    """A clamp is a sleeve with its lever, a pin a ball, and a roller a ball on its rail."""
    size, drawn = Scales.of(inputs).extent, list[Layer]()
    thick = max(0.03 * size, 0.8 * rod.thickness)
    held: list[Any] = [(inputs[end], point, outward) for end, (point, outward) in ends_of(rod).items()]
    held = held[: 1 if inputs.get("release") == "end" else 2]
    held += [
        (inputs[name], point_at(rod, part_of(inputs, name)), None) for name in numbered(inputs, "support")
    ]
    for kind, point, outward in held:
        if kind == "clamp":
            for reach, girth in ((0.06 * size, thick), (LEVER * size, 0.005 * size)):
                drawn.append(
                    Tube(point + np.outer((0, reach), outward), colour="grey", radius=girth / radius)
                )
        elif kind == "pin":
            drawn.append(Balls(point[None], colour="grey", radius=0.75 * thick / radius))
        elif kind == "roller":
            drawn.append(Balls(point[None] - (0, 0, thick), colour="grey", radius=0.75 * thick / radius))
            rail = point + thick * np.array([(-2.5, 0, -1.9), (2.5, 0, -1.9)])
            drawn.append(Tube(rail, colour="grey", radius=0.15 * thick / radius))
    return drawn


def _table(rod: el.Rod, height: float, centre: FloatArray, radius: float) -> list[Layer]:
    """It is drawn lower by as much as the rod is drawn too thick."""
    corners = centre + 0.95 * radius * np.array([(-1, -0.3, 0), (1, -0.3, 0), (1, 0.3, 0), (-1, 0.3, 0)])
    corners[:, 2] = height + rod.thickness / 2 - drawn_radius(rod)
    triangles = np.array([(0, 1, 2), (0, 2, 3)])
    top = Surface(corners, triangles=triangles, colour="grid", lit=False, name="table")
    return [top, Line(corners, closed=True, colour="grey", width=2)]


def _forces(rod: el.Rod, inputs: Inputs, radius: float) -> list[Layer]:
    scales, loads, supports = Scales.of(inputs), numbered(inputs, "load"), numbered(inputs, "support")
    acting: list[Any] = [(rod.points[0], rod.start_force), (rod.points[-1], rod.end_force)]
    acting += [(point_at(rod, part_of(inputs, name)), force_of(inputs, name)) for name in loads]
    acting += zip(
        (point_at(rod, part_of(inputs, name)) for name in supports), rod.support_forces, strict=True
    )
    points, forces = np.array(acting).transpose(1, 0, 2)
    shown = norm(forces) > _NOTABLE_FORCE * max(norm(forces).max(), 0.01 * scales.usual)
    size, drawn = scales.extent / radius, list[Layer]()
    if shown.any():
        vectors = np.array([arrow(force, scales) for force in forces[shown]])
        drawn.append(
            Arrows(points[shown], vectors=vectors, colour="volume", radius=0.006 * size, name="forces")
        )
    if norm(rod.weight) * rod.length > 0.1 * norm(forces).max() or inputs.weight:
        points = rod.points[np.linspace(0, rod.n, 9).round().astype(int)[1:-1]]
        if inputs.table:  # Those would be hidden under it.
            points = points[points[:, 2] > inputs.table_z + 2 * rod.thickness]
        vectors = np.tile(0.35 * arrow(rod.weight * rod.length, scales), (len(points), 1))
        drawn += [Arrows(points, vectors=vectors, colour="area", radius=0.004 * size, name="weight")] * bool(
            vectors.any()
        )
    for name in (name for name in loads if inputs[f"{name}_moment"]):
        angles = math.copysign(1, inputs[f"{name}_moment"]) * np.linspace(-2.2, 1.8, 16)
        ring = np.stack((np.sin(angles), 0 * angles, np.cos(angles)), axis=1)
        ring = point_at(rod, part_of(inputs, name)) + 0.06 * scales.extent * ring
        drawn.append(Tube(ring, colour="accent", radius=0.004 * size, name="moment"))
        drawn.append(
            Arrows(ring[-1:], vectors=2.5 * (ring[-1:] - ring[-2]), colour="accent", radius=0.005 * size)
        )
    return drawn
