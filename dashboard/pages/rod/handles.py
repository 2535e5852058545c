"""The knobs on a rod's ends, and the values that put one where it is dragged."""

import math
from typing import Any

import numpy as np

import elastica as el
from dashboard.components.picture import Handle
from dashboard.models.base import Inputs
from dashboard.models.rod.model import MOST_FORCE, RodModel, force_of, place_of
from dashboard.work.outcomes import collected_notes
from elastica.arrays import FloatArray, norm

LEVER = 0.16
_REACH = 0.995
_NAMES = {"start": "The start", "end": "The far end"}


def arrow(force: FloatArray) -> FloatArray:
    """Return a force's arrow, which grows with it and stays in the picture."""
    return 0.27 * force / (3 + norm(force))


def ends_of(rod: el.Rod) -> dict[str, tuple[FloatArray, FloatArray]]:
    """Return each end's point, and the direction that leads out of the rod there."""
    return {"start": (rod.points[0], -rod.frames[0, 2]), "end": (rod.points[-1], rod.frames[-1, 2])}


def handles(rod: el.Rod, inputs: Inputs) -> list[Handle]:
    found, fixed = [], 1 if inputs.strip else None
    for end, (point, outward) in ends_of(rod).items():
        if inputs[end] == "free":
            found.append(
                Handle(
                    "force",
                    point + arrow(rod.end_force),
                    "The force",
                    colour="volume",
                    hollow=True,
                    fixed=fixed,
                )
            )
            continue
        found.append(Handle(end, point, _NAMES[end], fixed=fixed))
        if inputs[end] == "clamp":
            label = f"{_NAMES[end]}'s direction"
            found.append(Handle(f"{end}-direction", point + LEVER * outward, label, hollow=True, fixed=fixed))
    return found


def dragged_values(inputs: Inputs, handle: str, point: FloatArray) -> dict[str, Any]:
    """Return the inputs that put a handle at a point, or as near as the rod's length allows."""
    end = handle.removesuffix("-direction")
    if handle == "force" and inputs.end == "free":
        values = _pulled(inputs, point)
    elif end not in _NAMES or inputs[end] == "free":
        return {}
    elif handle == end:
        values = _placed(inputs, end, point)
    else:
        x, y, z = (point - place_of(inputs, end)) * (-1 if end == "start" else 1)
        angles = math.atan2(z, x), math.atan2(y, math.hypot(x, z))
        values = {
            f"{end}_{name}": round(math.degrees(a))
            for name, a in zip(("angle", "swing"), angles, strict=True)
        }
    return {name: float(value) + 0.0 for name, value in values.items() if name in inputs}


def _placed(inputs: Inputs, end: str, point: FloatArray) -> dict[str, float]:
    if inputs.end != "free":
        other = np.array(place_of(inputs, "end" if end == "start" else "start"))
        point = other + (point - other) * (_REACH / max(_REACH, float(norm(point - other))))
    point = point.clip(*RodModel.declaration("end_x").bounds)
    return {f"{end}_{axis}": round(value, 3) for axis, value in zip("xyz", point, strict=True)}


def _pulled(inputs: Inputs, point: FloatArray) -> dict[str, float]:
    """Find the force whose arrow ends at the point, as if the hand pulled the tip by a rubber band."""
    from scipy.optimize import least_squares

    names = "force_back", "force_in", "force_down"
    free = (
        [0, 2]
        if inputs.strip or (abs(point[1] - inputs.start_y) < 1e-9 and not inputs.force_in)
        else [0, 1, 2]
    )

    def values(parts: FloatArray) -> dict[str, float]:
        return {names[axis]: (-1, 1, -1)[axis] * part for axis, part in zip(free, parts, strict=True)}

    def miss(parts: FloatArray) -> FloatArray:
        rod = RodModel.compute(inputs.replaced(**values(parts), n=min(inputs.n, 64)))
        # Beyond the rod's reach, the small last term keeps the force moderate.
        return np.append(rod.points[-1] + arrow(rod.end_force) - point, 5e-4 * parts)

    with collected_notes():
        # A first nudge towards the hand breaks the symmetry of a column, which can fall any way.
        now = np.array(force_of(inputs))[free]
        before = miss(now)
        nudged = np.clip(now - before[free], -MOST_FORCE, MOST_FORCE)
        limits = {"bounds": (-MOST_FORCE, MOST_FORCE), "max_nfev": 6, "xtol": 1e-3, "ftol": 1e-3}
        found = least_squares(miss, nudged, **limits)
    # No steady force holds the tip deep inside its reach, so there it goes as near as it can.
    return values(found.x.round(3) if found.cost < before @ before / 2 else now)
