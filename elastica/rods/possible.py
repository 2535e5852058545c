"""Refuse a rod that cannot exist, and name the cause."""

from itertools import pairwise

import numpy as np

from elastica.arrays import norm
from elastica.errors import InputError
from elastica.rods.layout import RodLayout
from elastica.rods.model import ROUND_OFF
from elastica.rods.supports import normal_of, tangent_of

MAX_STRETCH = 2.0
GRAZING = 1e-3  # Of the thickness: a support that is less deep in an obstacle only touches it.
_IN_PLANE = _UNBALANCED = 1e-9  # Of a direction, and of the loads.


def check_possible(layout: RodLayout) -> None:
    inputs, model = layout.inputs, layout.model
    if inputs.plane:
        _check_flat(layout)
    fixed = np.flatnonzero(~layout.holds.slides).tolist()
    spans = [(k, k + 1) for k in range(len(inputs.holds) - 1)]
    for first, last in sorted({*spans, *pairwise(fixed)}):
        _check_span(layout, first, last)
    for number, core in enumerate(model.obstacles):
        depths = (model.thickness / 2 - core.height(model.holds.places)) * ~model.holds.slides
        if depths.max() > GRAZING * model.thickness + ROUND_OFF:
            hold, kind = int(depths.argmax()), type(inputs.obstacles[number]).__name__
            raise InputError(
                f"{_name(layout, hold)} is inside obstacles[{number}], a {kind}, "
                f"by {depths.max() * layout.units.length:.4g}: "
                f"the rod's centre line stays half its thickness, {inputs.diameter / 2:.4g}, away"
            )
    if not fixed and model.forces is not None and not model.obstacles:
        pull = model.closure.sliding @ model.forces.sum(axis=0)
        if norm(pull) > _UNBALANCED * norm(model.forces).sum():
            raise InputError(
                "nothing holds the rod along its slides, and the loads pull it along them; add a Pin"
            )


def is_taut(layout: RodLayout) -> bool:
    """Whether the rod is straight because it does not stretch, and its two ends are its whole length apart."""
    return not layout.inputs.section and len(layout.slacks) == 1 and layout.slacks[0] <= ROUND_OFF


def _name(layout: RodLayout, hold: int) -> str:
    at = layout.inputs.holds[hold][0]
    return {0.0: "the start", 1.0: "the end"}.get(at, f"the support at s/L = {at:g}")


def _check_span(layout: RodLayout, first: int, last: int) -> None:
    inputs, slack = layout.inputs, layout.slack(first, last)
    share = inputs.holds[last][0] - inputs.holds[first][0]
    who = "the ends" if share == 1 else f"{_name(layout, first)} and {_name(layout, last)}"
    if slack < (1 - MAX_STRETCH if inputs.section else -ROUND_OFF):
        length = share * inputs.length
        raise InputError(
            f"{who} are out of reach: {(1 - slack) * length:.13g} apart, "
            f"{'on a rod of length' if share == 1 else 'with a length between them of'} {length:.13g}"
        )
    if inputs.section or slack > ROUND_OFF:
        return
    if not (share == 1 and len(inputs.holds) == 2):
        cause = "no finite tension lets it bend between them"
    elif len(askew := np.flatnonzero(layout.clamped & (layout.tangents[:, 2] < 1 - ROUND_OFF))):
        cause = f"so the rod is straight, but {_name(layout, askew[0])}'s clamp does not point along it"
    elif layout.directions[:, :2].any() or layout.model.moments is not None or layout.model.rest[:, :2].any():
        cause = "and no finite tension holds it straight against its load"
    else:
        return
    raise InputError(
        f"{who} are the whole length apart, {cause}; let one be a Slide along the rod, or give a section that stretches"
    )


def _check_flat(layout: RodLayout) -> None:
    inputs, plane = layout.inputs, np.array(layout.inputs.plane)
    across = [("the weight", one) for one in inputs.weights.values]
    across += [("the force", np.array(force)) for _, force, _ in inputs.point_loads]
    for k, (_, hold) in reversed(list(enumerate(inputs.holds))):
        name = _name(layout, k)
        lines = {"direction": getattr(hold, "direction", None), "tangent": tangent_of(hold)}
        across += [(f"{name}'s {part}", np.array(line)) for part, line in lines.items() if line]
        if (normal := normal_of(hold)) and _IN_PLANE < abs(plane @ normal) < 1 - _IN_PLANE:
            raise InputError(
                f"{name}'s normal must lie in the plane in which the strip bends, or at right angles to it"
            )
    for k, (at, _) in enumerate(inputs.holds):
        name = "the line between the ends" if at == 1 and inputs.holds[0][0] == 0 else _name(layout, k)
        across.append((name, layout.holds.places[k] @ layout.units.axes))
    for name, one in across:
        if abs(one @ plane) > _IN_PLANE * norm(one):
            raise InputError(f"{name} leaves the plane in which the strip bends")
    for _, _, moment in inputs.point_loads:
        if norm(np.cross(moment, plane)) > _IN_PLANE * norm(np.array(moment)):
            raise InputError("a moment on a strip must be about the normal of the plane in which it bends")
