"""The call of `solve_rod` that the page's inputs stand for."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

import elastica as el
from dashboard.models.rod.materials import GRAVITY, section_of
from dashboard.models.rod.memory import Memory, clamp_tangent, level_normal

Vector = tuple[float, float, float]

ALONG, ACROSS, UP = (1, 0, 0), (0, 1, 0), (0, 0, 1)
# An outline holds its clamps' turn only to within half a turn, so a greater change is made in a solve of its own.
_TURNS_AT_ONCE = 0.3
_TURNS_TO_TOUCH, _PITCH_TO_CLEAR = 1.5, 3
_TOUCHING_EDGES, _EDGES_A_TURN = 128, 32


def solved(inputs: Mapping[str, Any], **changes: Any) -> el.Rod:
    """Return the rod, with some arguments of `solve_rod` changed."""
    given = arguments(inputs) | changes
    _check_the_table(inputs)
    if "initial" in given and "initial" not in changes and (twist := first_twist(inputs)) is not None:
        before: dict[str, Any] = {**given, "twist": twist}
        given["initial"] = el.solve_rod(**before)
    return el.solve_rod(**given)


def _check_the_table(inputs: Mapping[str, Any]) -> None:
    names = {"start": "the start", "end": "the far end"}
    for name in (*names, *numbered(inputs, "support")) * inputs["table"]:
        if inputs.get(f"{name}_z", math.inf) < inputs["table_z"]:
            raise el.InputError(
                f"{names.get(name, 'a support')} is below the table; raise it, or lower the table"
            )


def first_twist(inputs: Mapping[str, Any]) -> float | None:
    """Return the twist of the remembered shape, if the rod must be found with that first."""
    if "shape" not in inputs or "twist" not in inputs:
        return None
    turns = Memory.read(inputs["shape"]).turns
    return math.tau * turns if abs(inputs["twist"] - turns) > _TURNS_AT_ONCE else None


def arguments(inputs: Mapping[str, Any]) -> dict[str, Any]:
    """Return the arguments of `solve_rod` that are not at their defaults."""
    length, memory = length_of(inputs), Memory.read(inputs["shape"]) if "shape" in inputs else None
    found = {
        "length": length,
        "start": _end(inputs, "start", memory),
        "end": _end(inputs, "end", memory),
        "n": _edges(inputs, memory),
        "section": section_of(inputs),
        "stiffness": _taper(inputs.get("taper", 1)),
        "twist": math.tau * inputs.get("twist", 0),
        "twist_stiffness": inputs.get("twist_stiffness"),
        "rest_curvature": _rest_curvature(inputs),
        "weight": spread(inputs, inputs["weight"]) if inputs["weight"] else None,
        "gravity": (0, 0, -GRAVITY) if inputs.get("gravity") else None,
        "loads": [_load(inputs, name) for name in numbered(inputs, "load")],
        "supports": [_support(inputs, name) for name in numbered(inputs, "support")],
        "obstacles": [el.Plane((0, 0, inputs["table_z"]), UP)] if inputs["table"] else None,
        "plane": ACROSS if inputs["strip"] else None,
        "side": (0, 0, -1 if inputs.get("side") == "down" else 1),
    }
    return {name: one for name, one in found.items() if one} | ({"initial": memory.outline} if memory else {})


def numbered(inputs: Mapping[str, Any], kind: str) -> list[str]:
    """Return the names of the loads or the supports, such as "load1"."""
    return [f"{kind}{k + 1}" for k in range(inputs[f"{kind}s"])]


def length_of(inputs: Mapping[str, Any]) -> float:
    return inputs.get("length", 1)


def part_of(inputs: Mapping[str, Any], name: str) -> float:
    """Return the s/L of a load or a support, or of the far end's "force"."""
    return 1.0 if name == "force" else inputs[f"{name}_at"] / length_of(inputs)


def place_of(inputs: Mapping[str, Any], name: str) -> Vector:
    """Return the point of an end or a support. A roller's x says only on which side of its neighbours it is."""
    x = inputs.get(f"{name}_x")
    if x is None:
        way = -1 if abs(inputs.get("start_angle", 0)) > 90 else 1
        known = [(0.0, inputs.get("start_x"))]
        known += [(part_of(inputs, one), inputs.get(f"{one}_x")) for one in numbered(inputs, "support")]
        known = sorted(pair for pair in (*known, (1.0, inputs.get("end_x"))) if pair[1] is not None) or [
            (0, 0)
        ]
        part, (parts, places) = 1.0 if name == "end" else part_of(inputs, name), np.array(known).T
        beyond = part - np.clip(part, parts[0], parts[-1])
        x = float(np.interp(part, parts, places) + way * beyond * length_of(inputs))
    return x, inputs.get(f"{name}_y", 0.0), inputs[f"{name}_z"]


def force_of(inputs: Mapping[str, Any], name: str) -> Vector:
    """Return a load's force, or with "force" that on the far end."""
    back, inwards, down = (inputs.get(f"{name}_{way}", 0.0) for way in ("back", "in", "down"))
    return 0.0 - back, inwards, 0.0 - down


def spread(inputs: Mapping[str, Any], total: float) -> Vector:
    """Return the force on each unit of length, of a load that is spread evenly."""
    return 0, 0, 0.0 - total / length_of(inputs)


def _end(inputs: Mapping[str, Any], end: str, memory: Memory | None) -> Any:
    if inputs[end] == "free":
        return el.Free(force_of(inputs, "force")) if end == "end" else el.Free()
    point = place_of(inputs, end)
    if inputs[end] == "pin":
        return el.Pin(point)
    if inputs[end] == "roller":
        return el.Slide(point, ALONG, 0.0 - inputs["force_back"])
    # A round rod that starts afresh has no normals: its turns count from the untwisted rod.
    normal = None
    if memory and "twist" in inputs:
        normal = level_normal(inputs, end, memory.spins[end == "end"]).round(15)
    elif inputs.get("section") == "rectangle" or inputs["coils"]:
        normal = level_normal(inputs, end).round(15)
    return el.Clamp(point, clamp_tangent(inputs, end).round(15), normal)


def _along(inputs: Mapping[str, Any], name: str) -> float:
    part, kind = part_of(inputs, name), name[:-1]
    if not (0 < part < 1 or (kind == "load" and 0 <= part <= 1)):
        raise el.InputError(
            f"{kind} {name[-1]} is at {inputs[f'{name}_at']:g} along the rod, "
            f"which is not between its ends, 0 and {length_of(inputs):g}"
        )
    return part


def _load(inputs: Mapping[str, Any], name: str) -> el.Load:
    return el.Load(_along(inputs, name), force_of(inputs, name), (0, inputs[f"{name}_moment"], 0))


def _support(inputs: Mapping[str, Any], name: str) -> tuple[float, el.Pin | el.Slide]:
    part, point = _along(inputs, name), place_of(inputs, name)
    return part, el.Pin(point) if inputs[name] == "pin" else el.Slide(point, ALONG)


def _taper(last: float) -> Any:
    return None if last == 1 else lambda s: 1 + (last - 1) * s


def _rest_curvature(inputs: Mapping[str, Any]) -> Vector | None:
    rate, pitch = math.tau * inputs["coils"] / length_of(inputs), math.radians(inputs.get("pitch", 0))
    return (rate * math.cos(pitch), 0, abs(rate) * math.sin(pitch)) if rate else None


def lies_on_itself(inputs: Mapping[str, Any]) -> bool:
    """Whether it has coils that hardly rise, and that no second hold draws apart."""
    is_loose = inputs["start"] == "free" or inputs["end"] in ("free", "roller")
    return is_loose and abs(inputs["coils"]) >= 1 and abs(inputs.get("pitch", 90)) < _PITCH_TO_CLEAR


def _edges(inputs: Mapping[str, Any], memory: Memory | None) -> int | None:
    """The library would give a rod that touches a thousand edges or more, which no drag could wait for."""
    turns = abs(inputs.get("twist", 0))
    touches = (
        inputs["table"] or (memory and memory.touches) or turns > _TURNS_TO_TOUCH or lies_on_itself(inputs)
    )
    if inputs["n"] or not touches:
        return inputs["n"] or None
    needed = _EDGES_A_TURN * max(turns / 2, abs(inputs["coils"]))
    return _TOUCHING_EDGES * min(max(1, math.ceil(needed / _TOUCHING_EDGES)), 8)
