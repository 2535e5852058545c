"""The diagram of load against displacement, and what a click on it chooses."""

import contextlib
from typing import Any

import numpy as np

import elastica as el
from dashboard.components.chart import Axis, Chart, Points, Trace
from dashboard.models.rod.diagram import Diagram, place
from dashboard.models.rod.model import RodModel
from dashboard.pages.base import Point
from dashboard.work.outcomes import collected_notes
from elastica.arrays import FloatArray

_AXES = {
    "end_x": ("shortening along x", "push on the far end", "volume"),
    "twist": ("turns of the far clamp", "torque", "accent"),
    "force_down": ("drop of the tip", "force down", "volume"),
    "force_back": ("shortening along x", "force back", "volume"),
    "weight": ("depth of the centre of mass", "weight", "area"),
}
_WORDS = {"fold": "a fold: the rod snaps", "branch": "a branch point: the rod buckles"}
_NOTHING = np.empty((0, 3))


def load_chart(caption: str, diagram: Diagram | None, rod: el.Rod, varied: str) -> Chart:
    diagram = diagram or Diagram(_NOTHING, _NOTHING, _NOTHING, ())
    here = np.array([place(rod, varied)])
    tips = [
        f"{_WORDS[kind]} at {row[2]:.3f}" for kind, row in zip(diagram.kinds, diagram.critical, strict=True)
    ]
    marks = [
        Trace(*diagram.unstable.T[:2], colour="grey", dash="dashed", width=1.5, name="unstable"),
        Trace(*diagram.stable.T[:2], width=3, name="stable"),
        Points(
            *diagram.critical.T[:2],
            colour="ink",
            marker="diamond",
            size=11,
            hollow=True,
            tips=tips,
            name="critical",
        ),
        Points(*here.T[:2], colour="gold", outline="ink", size=13, name="here"),
    ]
    across, up, colour = _AXES[varied]
    x, y = _limits(diagram, here, varied)
    axes = Axis(across, limits=x), Axis(up, limits=y, colour=colour)
    return Chart(caption, marks, *axes, beside=True, name="load")


def _limits(diagram: Diagram, here: FloatArray, varied: str) -> list[tuple[float, float]]:
    """Hold the stable branches and the rod, but not the endless tension of a rod that is nearly taut."""
    rows = diagram.stable[np.isfinite(diagram.stable[:, 0]), :2]
    if varied == "end_x" and len(rows):
        usual = 3 * np.median(np.abs(rows[:, 1])) + 20
        rows = rows.clip((-np.inf, -usual), (np.inf, usual))
    rows = np.vstack((rows, here[:, :2], (here[0, 0], 0)))
    low, high = rows.min(axis=0), rows.max(axis=0)
    margin = np.maximum((0.06, 0.1) * (high - low), (0.03, 0.5))
    return list(zip((low - margin).tolist(), (high + margin).tolist(), strict=True))


def picked(diagram: Diagram, model: RodModel, point: Point, pixel: Point) -> dict[str, Any]:
    """Return the value, and the side, that give the stable rod nearest to a click."""
    varied, rows = model.diagram, diagram.stable
    rows = (rows[:-1] + np.linspace(0, 1, 9)[:, None, None] * np.diff(rows, axis=0)).reshape(-1, 3)
    if not np.isfinite(rows).any():
        return {}
    target = rows[np.nanargmin(np.hypot(*((rows[:, :2] - point) / pixel).T))]
    choice: dict[str, Any] = {
        varied: float(np.clip(target[2].round(3), *model.declaration(varied).bounds)) + 0.0
    }
    misses = {}
    for side in ("up", "down") * model.applies("side"):
        with contextlib.suppress(el.ElasticaError), collected_notes():
            found = place(RodModel.compute(model.inputs().replaced(**choice, side=side)), varied)
            misses[side] = round(np.hypot(*((found - target)[:2] / pixel))), side != model.side
    return choice | ({"side": min(misses, key=misses.__getitem__)} if misses else {})
