"""What else changes when a visitor changes the rod on show: the shape that it goes on from, and new parts."""

from collections.abc import Collection, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

import elastica as el
from dashboard.models.rod.materials import rounded
from dashboard.models.rod.memory import remembered
from dashboard.models.rod.model import RodModel
from dashboard.models.rod.problem import numbered, part_of
from elastica.arrays import FloatArray

# After a change of these the rod is another thing, or is asked for afresh.
_AFRESH = ("start", "end", "strip", "side", "section", "coils", "pitch")
_IN_LINE = 0.1  # In lengths: a new support that would be this near the start's height gets that height.


def following(
    model: RodModel, changed: Collection[str], rod: el.Rod, shown: Mapping[str, Any]
) -> dict[str, Any]:
    """Return the further values, now that these inputs of the model have changed. `shown` are those of `rod`."""
    is_another = any(getattr(model, name) != shown.get(name, getattr(model, name)) for name in _AFRESH)
    if is_another or any(name in changed for name in _AFRESH):
        return {"shape": ""}
    values: dict[str, Any] = {"shape": remembered(rod, shown)}
    points = rod.points * (model.scales.length / rod.length)
    for name in changed:
        if name == "table" and model.table and "table_z" not in changed:
            values["table_z"] = rounded(points[:, 2].min() - 0.51 * rod.thickness, 6)
        elif name.startswith("add_") and model.applies(name):
            values |= _added(model, name.removeprefix("add_"), rod)
        elif name.startswith("remove_") and model.applies(name):
            values |= _removed(model, name.removeprefix("remove_"))
        elif name in numbered(shown, "support") and f"{name}_x" not in changed:
            values[f"{name}_x"] = rounded(point_along(rod, part_of(shown, name))[0], 6)
    return values


def point_along(rod: el.Rod, part: float) -> FloatArray:
    return np.array([np.interp(part * rod.length, rod.arclengths, column) for column in rod.points.T])


def _added(model: RodModel, kind: str, rod: el.Rod) -> dict[str, Any]:
    """Put a new load or support in the middle of the longest piece that has none."""
    inputs, count = model.inputs(), getattr(model, f"{kind}s") + 1
    taken = sorted(part_of(inputs, name) for name in (*numbered(inputs, kind), *numbered(inputs, "support")))
    first, last = max(pairwise([0.0, *taken, 1.0]), key=lambda pair: pair[1] - pair[0])
    name, part = f"{kind}{count}", (first + last) / 2
    values = {field: model.declaration(field).default for field in _fields(model, name)}
    values |= {f"{kind}s": count, f"{name}_at": rounded(part * rod.length, 4)}
    if kind == "load":
        steps = 4 if "free" in (model.start, model.end) else 20
        values[f"{name}_down"] = rounded(steps * model.slider_range(f"{name}_down")[2], 3)
        return values | ({"diagram": "load1_down"} if count == 1 else {})
    point, level = point_along(rod, part), rod.points[0]
    point[1:] = np.where(np.abs(point - level) < _IN_LINE * rod.length, level, point)[1:]
    return values | {f"{name}_{axis}": rounded(value, 4) for axis, value in zip("xyz", point, strict=True)}


def _removed(model: RodModel, name: str) -> dict[str, Any]:
    """Those after it move up."""
    kind = name[:-1]
    names = numbered(model.inputs(), kind)[int(name[-1]) - 1 :]
    values = {
        field: getattr(model, field.replace(one, after))
        for one, after in pairwise(names)
        for field in _fields(model, one)
    }
    return values | {f"{kind}s": getattr(model, f"{kind}s") - 1}


def _fields(model: RodModel, name: str) -> list[str]:
    return [field for field in model.fields() if field.split("_")[0] == name]


def watched(model: RodModel) -> list[str]:
    """Return the inputs that shape the rod, and the buttons that add and remove its parts."""
    buttons = [name for name in model.param if name.startswith(("add_", "remove_"))]
    return [name for name in model.fields() if name not in model.view_settings] + buttons
