"""The knobs on a rod's ends, loads and supports, and the values that put one where it is dragged."""

import contextlib
import math
from typing import Any

import numpy as np

import elastica as el
from dashboard.components.picture import Handle
from dashboard.models.base import Inputs
from dashboard.models.rod.diagram import point_at
from dashboard.models.rod.materials import Scales, rounded
from dashboard.models.rod.problem import force_of, length_of, numbered, part_of, place_of, solved
from dashboard.work.outcomes import collected_notes
from elastica.arrays import FloatArray, norm

# In extents: a clamp's lever, and the least and greatest arrow. At the last force, in usual ones, it is half way.
LEVER, _LEAST_ARROW, _MOST_ARROW, _HALF_FORCE = 0.16, 0.07, 0.3, 4
_MOST_FORCE = 200
_REACH, _FURTHEST = 0.995, 2
_IN_LINE = 0.02  # In lengths: so near the start's height, a support snaps to it.
_APART = 0.01  # Of the length: how near a dragged support comes to an end or to another.
# The search for a force: in extents its first step, its least and its goal; and how many rods of how many edges.
_FIRST_STEP, _LEAST_STEP, _NEAR_ENOUGH, _MOST_STEPS, _ROUGH_EDGES = 0.04, 2e-4, 5e-3, 16, 32
_NAMES = {"start": "The start", "end": "The far end"}


def arrow(force: Any, scales: Scales) -> FloatArray:
    """Return a force's arrow, which grows with it and stays in the picture."""
    size = float(norm(force := np.divide(force, scales.usual)))
    length = _LEAST_ARROW + (_MOST_ARROW - _LEAST_ARROW) * size / (_HALF_FORCE + size)
    return scales.extent * length * force / (size or 1)


def _force_of_arrow(vector: FloatArray, scales: Scales) -> FloatArray:
    length = float(norm(vector)) / scales.extent
    share = np.clip((length - _LEAST_ARROW) / (_MOST_ARROW - _LEAST_ARROW), 0, 1 - _HALF_FORCE / _MOST_FORCE)
    return scales.usual * _HALF_FORCE * share / (1 - share) * vector / (norm(vector) or 1)


def ends_of(rod: el.Rod) -> dict[str, tuple[FloatArray, FloatArray]]:
    """Return each end's point, and the direction that leads out of the rod there."""
    return {"start": (rod.points[0], -rod.frames[0, 2]), "end": (rod.points[-1], rod.frames[-1, 2])}


def handles(rod: el.Rod, inputs: Inputs) -> list[Handle]:
    scales, found = Scales.of(inputs), []

    def add(name: str, point: FloatArray, label: str, **style: Any) -> None:
        found.append(Handle(name, point, label, fixed=1 if inputs.strip else None, **style))

    for end, (point, outward) in ends_of(rod).items():
        if inputs[end] != "free":
            add(end, point, _NAMES[end])
        if inputs[end] == "clamp":
            add(
                f"{end}-direction",
                point + LEVER * scales.extent * outward,
                f"{_NAMES[end]}'s direction",
                hollow=True,
            )
    if inputs.end == "free":
        tip = rod.points[-1] + arrow(force_of(inputs, "force"), scales)
        add("force", tip, "The force", colour="volume", hollow=True)
    for name in numbered(inputs, "load"):
        point, vector = point_at(rod, part_of(inputs, name)), arrow(force_of(inputs, name), scales)
        vector = vector if vector.any() else np.array((0, 0, -_LEAST_ARROW * scales.extent))
        add(name, point, f"Load {name[-1]}", colour="volume")
        add(f"{name}-force", point + vector, f"The force of load {name[-1]}", colour="volume", hollow=True)
    for name in numbered(inputs, "support"):
        add(name, point_at(rod, part_of(inputs, name)), f"Support {name[-1]}")
    return found


def dragged_values(rod: el.Rod, inputs: Inputs, handle: str, point: FloatArray) -> dict[str, Any]:
    """Return the inputs that put a handle at a point, or as near as the rod's length allows."""
    if handle not in {one.name for one in handles(rod, inputs)}:
        return {}
    name, _, part = handle.partition("-")
    if "force" in (name, part):
        values = _pulled(rod, inputs, name, point)
    elif part == "direction":
        x, y, z = (point - place_of(inputs, name)) * (-1 if name == "start" else 1)
        slope, swing = math.atan2(z, x), math.atan2(y, math.hypot(x, z))
        values = {f"{name}_angle": round(math.degrees(slope)), f"{name}_swing": round(math.degrees(swing))}
    elif name.startswith("load"):
        values = {f"{name}_at": _to_a_step(_nearest(rod, point), rod)}
    else:
        values = _placed(rod, inputs, name, point)
    moved = {name: float(value) + 0.0 for name, value in values.items() if name in inputs}
    return moved | ({"moving": False} if inputs.moving else {})


def _to_a_step(value: float, rod: el.Rod) -> float:
    """Round to about a thousandth of the length, which is as exact as a hand can be."""
    return round(value, 3 - round(math.log10(rod.length)))


def _nearest(rod: el.Rod, point: FloatArray) -> float:
    """Return the arc length of the rod's point that is nearest."""
    edges, offsets = np.diff(rod.points, axis=0), point - rod.points[:-1]
    along = np.clip(np.vecdot(offsets, edges) / np.vecdot(edges, edges), 0, 1)
    k = norm(offsets - along[:, None] * edges).argmin()
    return float(np.interp(k + along[k], np.arange(rod.n + 1), rod.arclengths))


def _placed(rod: el.Rod, inputs: Inputs, name: str, point: FloatArray) -> dict[str, float]:
    """Keep a hold within reach of the others, and above the table. A roller between the ends runs along the rod."""
    length, values = length_of(inputs), {}
    parts = {end: part for end, part in (("start", 0.0), ("end", 1.0)) if inputs[end] != "free"}
    parts |= {one: part_of(inputs, one) for one in numbered(inputs, "support")}
    own = parts.pop(name)
    if name not in _NAMES and inputs[name] == "roller":
        low = max((part for part in parts.values() if part < own), default=0) + _APART
        high = min((part for part in parts.values() if part > own), default=1) - _APART
        at = np.clip(_nearest(rod, np.append(point[:2], point_at(rod, own)[2])), low * length, high * length)
        values[f"{name}_at"] = _to_a_step(float(at), rod)
        own = values[f"{name}_at"] / length
    if name != "start" and inputs[name] == "roller" and "start_z" in inputs:
        level = np.array(place_of(inputs, "start"))
        point = np.where(np.abs(point - level) < _IN_LINE * length, level, point)
    lowest = inputs.table_z + rod.thickness / 2 if inputs.table else -math.inf
    point = np.maximum(point, (-math.inf, -math.inf, lowest))
    for other, part in parts.items():
        slides = "roller" in (inputs[name], inputs[other])
        offset, reach = (
            (point - place_of(inputs, other)) * (not slides, 1, 1),
            _REACH * abs(part - own) * length,
        )
        point = point - offset * (1 - reach / max(reach, float(norm(offset))))
    point = point.clip(-_FURTHEST * length, _FURTHEST * length)
    values |= {f"{name}_{axis}": _to_a_step(value, rod) for axis, value in zip("xyz", point, strict=True)}
    return values | {f"{name}_z": max(values[f"{name}_z"], lowest)}


def _pulled(rod: el.Rod, inputs: Inputs, name: str, point: FloatArray) -> dict[str, float]:
    """Find the force whose arrow ends at the point, as if the hand pulled the rod by a rubber band.

    The unknown is the arrow. A stable rod gives way to a force, so the arrow's end moves at least as far as it does.
    """
    scales, part = Scales.of(inputs), part_of(inputs, name)
    edges = rod.n if len(rod.contacts) else min(rod.n, _ROUGH_EDGES * math.ceil(1 + abs(inputs.coils)))

    def values(vector: FloatArray) -> dict[str, float]:
        x, y, z = _force_of_arrow(vector, scales)
        return {f"{name}_back": -x, f"{name}_in": y, f"{name}_down": -z}

    def miss(vector: FloatArray) -> FloatArray:
        bent = solved(inputs.replaced(**values(vector)), n=edges, initial=rod)
        return point_at(bent, part) + vector - point

    best, slopes = arrow(force_of(inputs, name), scales), np.eye(3)
    missed = point_at(rod, part) + best - point
    if not best.any() and norm(missed) > _LEAST_ARROW * scales.extent:
        best = _within(-missed, _LEAST_ARROW * scales.extent)  # The longest arrow that is no force yet.
        missed = missed + best
    reach = _FIRST_STEP * scales.extent
    with collected_notes(), contextlib.suppress(el.ElasticaError):
        for _ in range(_MOST_STEPS):  # Broyden's method. Deep inside its reach no force holds the tip.
            if norm(missed) < _NEAR_ENOUGH * scales.extent or reach < _LEAST_STEP * scales.extent:
                break
            tried = _within(
                best + _within(np.linalg.lstsq(slopes, -missed)[0], reach), _MOST_ARROW * scales.extent
            )
            step, now = tried - best, miss(tried)
            slopes += np.outer(now - missed - slopes @ step, step) / (step @ step or 1)
            if norm(now) < norm(missed):
                best, missed, reach = tried, now, 2 * reach
            else:
                reach = float(norm(step)) / 2
    digits = 2 - math.floor(math.log10(float(norm(_force_of_arrow(best, scales))) or 1))
    return {field: rounded(round(value, digits), 6) for field, value in values(best).items()}


def _within(vector: Any, length: float) -> FloatArray:
    return vector * min(1.0, length / (float(norm(vector)) or length))
