"""The diagram of load against displacement, and what a click on it chooses."""

import contextlib
from typing import Any

import numpy as np

import elastica as el
from dashboard.components.chart import Axis, Chart, Points, Trace
from dashboard.models.base import Inputs
from dashboard.models.rod.diagram import (
    DiagramModel,
    LoadDiagram,
    has_its_own_zero,
    is_a_held_coil,
    is_on,
    place,
)
from dashboard.models.rod.materials import Scales, named, rounded
from dashboard.models.rod.memory import Memory, remembered
from dashboard.models.rod.model import RodModel
from dashboard.models.rod.problem import solved
from dashboard.pages.base import Point
from dashboard.pages.rod.readouts import written
from dashboard.work.outcomes import Background, collected_notes
from elastica.arrays import FloatArray

_AXES = {
    "end_x": ("shortening along x", "push on the far end", "volume"),
    "end_z": ("height of the far end", "lift on the far end", "volume"),
    "twist": ("turns of the far clamp", "torque", "accent"),
    "force_down": ("drop of the tip", "force down", "volume"),
    "force_back": ("shortening along x", "force back", "volume"),
    "load1_down": ("sag at load 1", "load 1", "volume"),
    "weight": ("depth of the centre of mass", "spread load", "area"),
}
_WORDS = {"fold": "the rod snaps", "branch": "the rod buckles"}
_PLACES_ON_A_STEP, _SAME_PIXELS = 17, 4


def diagram_for(rod: el.Rod, model: RodModel, known: Background) -> DiagramModel:
    """Return the diagram that is known or on its way, unless a rod that has been led somewhere is not on it."""
    inputs, usual = model.inputs(), DiagramModel.about(model)
    is_alone = has_its_own_zero(inputs) or is_a_held_coil(inputs)
    if "shape" not in inputs and not is_alone:
        return usual
    through = inputs[model.diagram], Memory.of(rod, inputs).text
    if known.inputs and known.inputs.replaced(through=None) == usual.inputs():
        is_found = not known.update.done or (known.result and is_on(known.result, rod, known.inputs))
        through = known.inputs.through if is_found else through
    elif not is_alone:
        return usual
    return DiagramModel.about(model, through)


def load_chart(caption: str, diagram: LoadDiagram | None, rod: el.Rod, inputs: Inputs, varied: str) -> Chart:
    diagram, here = diagram or LoadDiagram(), np.array([place(rod, inputs, varied)])
    across, up, colour = _AXES[varied]
    kinds = ("", "moment") if varied == "twist" else ("length", "force")
    tips = [
        f"{_WORDS[kind]} at {up} {written(load, inputs, kinds[1])}, {across} {written(moved, inputs, kinds[0])}"
        for kind, (moved, load, _) in zip(diagram.kinds, diagram.critical, strict=True)
    ]
    diamonds: dict[str, Any] = {"colour": "ink", "marker": "diamond", "size": 11, "hollow": True}
    marks = [
        Trace(*diagram.unstable.T[:2], colour="grey", dash="dashed", width=1.5, name="unstable"),
        Trace(*diagram.stable.T[:2], width=3, name="stable"),
        Points(*diagram.critical.T[:2], tips=tips, name="critical", **diamonds),
        Points(*here.T[:2], colour="gold", outline="ink", size=13, name="here"),
    ]
    x, y = _limits(diagram, here, varied, Scales.of(inputs))
    axes = (
        Axis(named(inputs, across, kinds[0]), limits=x),
        Axis(named(inputs, up, kinds[1]), limits=y, colour=colour),
    )
    return Chart(caption, marks, *axes, beside=True, name="load")


def _limits(diagram: LoadDiagram, here: FloatArray, varied: str, scales: Scales) -> list[tuple[float, float]]:
    """Hold the stable branches and the rod, but not the endless tension of a rod that is nearly taut."""
    rows = diagram.stable[np.isfinite(diagram.stable[:, 0]), :2]
    if varied in ("end_x", "end_z") and len(rows):
        usual = 3 * np.median(np.abs(rows[:, 1])) + 20 * min(scales.force, scales.usual)
        rows = rows.clip((-np.inf, -usual), (np.inf, usual))
    rows = np.vstack((rows, here[:, :2], (here[0, 0], 0)))
    low, high = rows.min(axis=0), rows.max(axis=0)
    least = (
        (0.03, 0.5 * scales.usual * scales.length)
        if varied == "twist"
        else (1e-3 * scales.length, 0.1 * scales.usual)
    )
    margin = np.maximum((0.06, 0.1) * (high - low), least)
    return list(zip((low - margin).tolist(), (high + margin).tolist(), strict=True))


def picked(diagram: LoadDiagram, rod: el.Rod, model: RodModel, point: Point, pixel: Point) -> dict[str, Any]:
    """Return the value and the shape of the stable rod that is nearest to a click."""
    inputs, varied, shares = model.inputs(), model.diagram, np.linspace(0, 1, _PLACES_ON_A_STEP)
    rows = diagram.stable[:-1, None] + shares[:, None] * np.diff(diagram.stable, axis=0)[:, None]
    distances = np.hypot(*((rows[..., :2] - point) / pixel).T).T
    if not np.isfinite(distances).any():
        return {}
    step, share = np.unravel_index(np.nanargmin(distances), distances.shape)
    target, nearer = rows[step, share], diagram.shapes[step : step + 2][:: 1 if shares[share] < 0.5 else -1]
    unit = model.slider_range(varied)[2]
    value = rounded(round(target[2], 1 - int(np.floor(np.log10(unit)))), 9)
    # Mirror images share a branch. The rod on show keeps its own side, if going on takes it to the click.
    if not len(rod.contacts):
        with contextlib.suppress(el.ElasticaError, ImportError), collected_notes():
            going_on = {varied: value, "shape": remembered(rod, inputs)}
            found = place(solved(inputs.replaced(**going_on)), inputs, varied)
            if np.hypot(*((found - target)[:2] / pixel)) < _SAME_PIXELS:
                return going_on
    return {varied: value, "shape": nearer[0] or nearer[1]}
