"""Let the rod go from its shape at rest."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import elastica as el
from dashboard.models.base import Partial
from dashboard.models.rod.materials import GRAVITY, Scales, rounded
from dashboard.models.rod.problem import ALONG, arguments, numbered, part_of, place_of, solved, spread

_FRAMES_A_SWING, _LEAST_FRAMES, _MOST_FRAMES = 40, 120, 400
_FRAMES_AT_ONCE = 12
_MOVING_EDGES, _EDGES_A_COIL = 48, 24
_SECONDS_A_SWING, _LEAST_SECONDS = 2.5, 6.0
_TOLERANCE = 1e-3
# The lowest ω in √(B/mL⁴), of a span with a free end, between pins, and between clamps; a chain's ω² in g/L.
_FREE, _PINNED, _CLAMPED, _CHAIN = 3.516, math.pi**2, 22.37, 1.446


@dataclass(frozen=True, eq=False)
class LetGo:
    """The rod as it was held, and its motion so far, which is to last for `duration`."""

    rod: el.Rod
    motion: el.Motion
    duration: float


def let_go(inputs: Mapping[str, Any]) -> Iterator[Partial]:
    rod, given, frames = solved(inputs, n=moving_edges(inputs)), motion_arguments(inputs), []
    for frame in el.iter_motion(rod, **given):
        frames.append(frame)
        if len(frames) % _FRAMES_AT_ONCE == 2 or len(frames) == given["frames"]:
            moved = LetGo(rod, el.Motion(frames, rod.tube_diameter), given["duration"])
            yield Partial(moved, len(frames) / given["frames"], "Computing the motion")


def moving_edges(inputs: Mapping[str, Any]) -> int:
    turns = max(abs(inputs["coils"]), abs(inputs.get("twist", 0)))
    return inputs["n"] or max(_MOVING_EDGES, math.ceil(_EDGES_A_COIL * turns))


def playing_seconds(inputs: Mapping[str, Any]) -> float:
    return max(_LEAST_SECONDS, _SECONDS_A_SWING * inputs["swings"])


def motion_arguments(inputs: Mapping[str, Any]) -> dict[str, Any]:
    """Return the arguments of `simulate`, but for the rod."""
    frequency = _slowest(inputs)
    return {
        "duration": rounded(inputs["swings"] * math.tau / frequency, 2),
        "frames": 1 + min(max(_LEAST_FRAMES, round(_FRAMES_A_SWING * inputs["swings"])), _MOST_FRAMES),
        "damping": rounded(2 * frequency * inputs["damping"] / 100, 2),
        "tolerance": _TOLERANCE,
        **_changes(inputs),
    }


def _changes(inputs: Mapping[str, Any]) -> dict[str, Any]:
    if inputs["release"] == "sudden":
        return {"weight": spread(inputs, inputs["weight"] + inputs["sudden"])}
    if inputs["release"] == "end":
        return {"end": el.Free()}
    changes: dict[str, Any] = {}
    if inputs["loads"]:
        changes["loads"] = [el.Load(one.at) for one in arguments(inputs)["loads"]]
    if "force_back" in inputs:
        changes["end"] = el.Free() if inputs["end"] == "free" else el.Slide(place_of(inputs, "end"), ALONG)
    return changes


def _slowest(inputs: Mapping[str, Any]) -> float:
    """Estimate the angular frequency of the slowest swing. The true one may be zero, or belong to no shape at all."""
    scales, end = Scales.of(inputs), "free" if inputs["release"] == "end" else inputs["end"]
    holds = sorted(part_of(inputs, name) for name in numbered(inputs, "support"))
    spans = [last - first for first, last in pairwise([0.0, *holds, 1.0])]
    factors = [_CLAMPED if inputs["start"] == end == "clamp" and not holds else _PINNED] * len(spans)
    for k, kind in ((0, inputs["start"]), (-1, end)):
        factors[k] = _FREE if kind == "free" else factors[k]
    bending = min(factor / span**2 for factor, span in zip(factors, spans, strict=True))
    weight = abs(inputs["weight"] + inputs.get("sudden", 0)) / scales.length
    weight += scales.mass * GRAVITY * inputs.get("gravity", False)
    stiffness = bending**2 * scales.force / scales.length**2 + _CHAIN * weight / scales.length
    return math.sqrt(stiffness * (1 + abs(inputs["coils"])) ** 2 / scales.mass)
