"""What is known of a visitor's curve: the curve as given, its edits, and its measures."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import elastica as el
from dashboard.models.base import Inputs
from dashboard.models.packing import pack_curve
from dashboard.models.source import curve_of
from dashboard.models.yours.drawing import control_points, is_a_curve
from dashboard.models.yours.whole import given_curve, length_change, loss
from elastica import KnotType
from elastica.atlas import Place, scale_free_place
from elastica.geometry import editing

T = TypeVar("T")

FINER = 4
# A tangle of more would hold up each edit for seconds.
MOST_KNOT_VERTICES = 20_000
# A few closures tie even a plain loop. With more than this share of unknots, an arc gets no word on its knot.
_PLAINLY_UNKNOTTED = 0.75


@dataclass(frozen=True)
class YoursResult:
    """`curve` is `original` after the edits: a `Curve`, an `Arc`, or None while the pad has too few points.

    `frames` lead from it to the shortest curve or to the `wire`, if that was asked, and `fit` is the nearest
    elastica to its `own` points, which are neither smoothed nor resampled. A measure is None where it is not
    defined. `knot` is that of the last of these curves, or says why a closed one has none.
    """

    original: Any = None
    curve: Any = None
    holonomy: float | None = None
    writhe: float | None = None
    place: Place | None = None
    frames: tuple[el.Curve, ...] = ()
    handover: dict[str, Any] | None = None
    notes: tuple[str, ...] = ()
    knot: KnotType | str = ""
    wire: el.Wire | None = None
    fit: el.Fit | None = None
    own: Any = None


def measured(inputs: Inputs) -> YoursResult:
    """Return the visitor's curve with its edits, and what can be said of it."""
    original, notes = _original(inputs)
    if original is None:
        return YoursResult()
    curve = _edited(original, inputs, notes)
    own = _placed(original, inputs, [])
    if isinstance(curve, el.Arc):
        return YoursResult(original, curve, notes=tuple(notes), knot=knot_of(curve), own=own)
    knot = knot_of(curve)
    if inputs.smooth or inputs.get("resample"):
        notes += knot_change("Editing", knot_of(original), knot)
    if curve is original and inputs.source != "drawing":
        handover = {key: inputs[key] for key in ("source", "sample", "n", "vertices") if key in inputs}
    else:
        handover = as_vertices(curve, [] if inputs.relax else notes)
    return YoursResult(
        original,
        curve,
        if_defined(lambda: curve.holonomy),
        if_defined(lambda: el.writhe(curve)),
        if_defined(lambda: scale_free_place(curve)),
        handover=handover,
        notes=tuple(notes),
        knot=knot,
        own=own,
    )


def _original(inputs: Inputs) -> tuple[el.Curve | el.Arc | None, list[str]]:
    if inputs.source == "drawing":
        points = control_points(inputs.points)
        if not is_a_curve(points, inputs.closed):
            return None, []
        if inputs.get("arc"):
            return editing.arc_through(points, inputs.n), []
        return editing.spline_through(points, inputs.n, inputs.closed), []
    curve, notes = given_curve(inputs) if inputs.source == "vertices" else (curve_of(inputs), [])
    return el.Arc(curve.polyline) if inputs.get("arc") else curve, notes


def _edited(curve: Any, inputs: Inputs, notes: list[str]) -> el.Curve | el.Arc:
    """Apply the edits in a fixed order, and say what each one changed."""
    if not curve.length:
        raise el.InputError("this curve has length zero")
    given, is_arc = curve.n, isinstance(curve, el.Arc)
    if inputs.smooth:
        # With resampling to follow, the blur can run on a finer and more even copy of the polygon.
        is_refined = inputs.get("resample") and not is_arc
        before: Any = editing.subdivided(curve, curve.n + FINER * inputs.n) if is_refined else curve
        curve = (editing.smoothed_arc if is_arc else editing.smoothed)(before, inputs.smooth / 100)
        notes.append(f"Smoothed over {inputs.smooth:g}% of the curve: {length_change(before, curve)}.")
    if inputs.get("resample"):
        before, curve = curve, curve.resampled(inputs.n)
        notes.append(f"Resampled from {given:,} to {curve.n:,} equal edges: {length_change(before, curve)}.")
    return _placed(curve, inputs, notes)


def _placed(curve: Any, inputs: Inputs, notes: list[str]) -> el.Curve | el.Arc:
    """Apply the edits that keep a curve's shape."""
    if inputs.get("centre"):
        move = math.hypot(*editing.centroid(curve))
        notes.append(f"Centred by a move of {move:.3g}, on which A and V can depend.")
        curve = editing.centred(curve)
    if inputs.reverse:
        curve = curve.reversed()
        notes.append("Reversed." if isinstance(curve, el.Arc) else "Reversed: A and V change sign.")
    return curve


def knot_of(curve: el.Curve | el.Arc) -> KnotType | str:
    """Return a curve's knot, or a few words on why a closed one has none. Of an arc, only a knot is news."""
    is_arc = isinstance(curve, el.Arc)
    if not (is_arc or curve.closed):
        return ""
    if curve.n > MOST_KNOT_VERTICES:
        return "" if is_arc else "too many vertices"
    try:
        knot = el.identify_knot(curve)
    except el.InputError as error:
        return "too tangled" if "tangled" in str(error) else "" if is_arc else "meets itself"
    return "" if is_arc and knot.name == "0_1" and knot.share > _PLAINLY_UNKNOTTED else knot


def knot_change(cause: str, before: KnotType | str, after: KnotType | str) -> list[str]:
    """Say so if a curve has lost its knot, or gained one."""
    if not isinstance(before, KnotType) or before.closures:
        return []
    if not isinstance(after, KnotType):
        is_lost = after == "meets itself" and before.name != "0_1"
        return [f"{cause} changed the knot: it was {_named(before)}, and now meets itself."] * is_lost
    old, new = ((knot.polynomial, knot.signature, knot.label) for knot in (before, after))
    return [f"{cause} changed the knot, from {_named(before)} to {_named(after)}."] * (old != new)


def _named(knot: KnotType) -> str:
    return knot.label if knot.name else "a larger one"


def as_vertices(curve: el.Curve, notes: list[str]) -> dict[str, Any]:
    packed = pack_curve(curve)
    if words := loss(curve, packed.curve):
        notes.append(f"Other pages get a copy that fits in their links, {words}.")
    return {"source": "vertices", "vertices": packed.text}


def if_defined(measure: Callable[[], T]) -> T | None:
    try:
        return measure()
    except el.InputError:
        return None
