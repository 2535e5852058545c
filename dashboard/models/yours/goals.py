"""Where a visitor's curve can be taken: to the shortest curve, to a wire at rest, or to the nearest elastica."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

import elastica as el
from dashboard.limits import MAX_VERTICES
from dashboard.models.base import Partial
from dashboard.models.wires import relaxing, vertices_of
from dashboard.models.yours.result import YoursResult, as_vertices, knot_change, knot_of
from dashboard.models.yours.whole import loss
from elastica.geometry.editing import centred, centroid
from elastica.solvers.reduction import axial_targets
from elastica.solvers.relax import momentum_problem

FEWEST_RELAXED = 64
FIT_EDGES = 256
_MOST_FRAMES = 80


def shortened(result: YoursResult) -> YoursResult:
    curve, notes = result.curve, list(result.notes)
    if isinstance(curve, el.Arc):
        raise el.InputError("an arc has no area or volume to keep; let it repeat, or fit an elastica to it")
    if curve.n > MAX_VERTICES:
        curve = curve.resampled(MAX_VERTICES)
        notes.append(f"What relaxes is a copy {loss(result.curve, curve)}.")
    frames = _thinned(list(el.relax(curve, max(curve.n, FEWEST_RELAXED))))
    knot, share = knot_of(frames[-1]), 100 * (1 - frames[-1].length / curve.length)
    if share < 0.005:
        notes.append("No curve with this A and V and equal edges is noticeably shorter than yours.")
    else:
        notes.append(f"The shortest curve is {share:.3g}% shorter than yours.")
    if math.dist(centroid(curve), centroid(frames[-1])) > curve.length / 2:
        notes.append("It lies far away, since a small A needs a long lever to give this V.")
    notes += knot_change("Relaxing", result.knot, knot)
    return replace(
        result, frames=frames, handover=_as_problem(frames[-1], curve), notes=tuple(notes), knot=knot
    )


def as_wire(result: YoursResult, thickness: float) -> Iterator[Partial]:
    """`thickness` is in per cent of the length."""
    curve, steps, notes = result.curve, [], list(result.notes)
    if not curve.closed:
        raise el.InputError("only a closed curve can be relaxed as a wire")
    if result.knot == "meets itself":
        raise el.InputError(
            "this curve meets itself, so it is no knot yet; in a drawing, click a ringed crossing to part the strands"
        )
    for wire in relaxing([curve], thickness):
        steps.append(wire.curve)
        yield Partial(None, wire.progress, "Relaxing the wire")
    frames = tuple(el.Curve(vertices_of(frame, wire.curve.n)) for frame in _thinned(steps))
    handover = as_vertices(wire.curve, notes)
    yield Partial(
        replace(
            result, frames=frames, wire=wire, handover=handover, notes=tuple(notes), knot=knot_of(wire.curve)
        )
    )


def fitted(result: YoursResult) -> YoursResult:
    own, notes = result.own, list(result.notes)
    fit = el.fit_elastica(own if own.closed else own.polyline)
    if own.length != result.curve.length:
        notes.append("The fit is to your own points, before they were smoothed or resampled.")
    if fit.strays:
        notes.append(f"The fit {fit.message}, marked in the picture.")
    piece = fit.sampled(FIT_EDGES)
    knot = knot_of(piece)
    notes += knot_change("The fit", result.knot, knot)
    handover = as_vertices(piece, notes) if isinstance(piece, el.Curve) else None
    return replace(result, fit=fit, handover=handover, notes=tuple(notes), knot=knot)


def _thinned(frames: Sequence[el.Curve]) -> tuple[el.Curve, ...]:
    kept = np.linspace(0, len(frames) - 1, min(len(frames), _MOST_FRAMES)).round().astype(int)
    return tuple(frames[k] for k in kept)


def _as_problem(shortest: el.Curve, curve: el.Curve) -> dict[str, Any]:
    """Name the shortest curve by its problem, stood upright, so that the pages for elastica take it too."""
    local, g = centred(curve), curve.monodromy
    area, volume = axial_targets(momentum_problem(local, shortest.n))
    values = {"area": area, "volume": volume, "n": shortest.n}
    if curve.closed:
        return {"source": "closed", **values}
    values["shift"] = g.shift
    return {"source": "screw", "angle": g.angle, **values} if g.angle else {"source": "translation", **values}
