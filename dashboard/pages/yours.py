"""The Yours page."""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np

from dashboard.components import layers
from dashboard.components.chart import Axis, Chart, Points, Trace
from dashboard.components.picture import Clock, Layer, Line, Picture, Tube, View
from dashboard.models.yours import YoursModel, YoursResult, python_lines
from dashboard.pages.base import Download, Page, Readout, Slot, Table, curve_downloads, number, words
from elastica.arrays import FloatArray
from elastica.atlas import Place, greatest_volume, scale_free_place
from elastica.atlas.plane import CIRCLE_AREA

_FROM_ABOVE = (0.25, -1.75, 2.0)
_UNDEFINED = "none"
_ON_ARRIVAL = (
    "Draw a curve, or open your own. **Relax** takes it to the least length $\\L$ "
    "that its area $\\A$ and volume $\\V$ allow."
)
_ON_RELAXING = (
    "The length $\\L$ falls while $\\A$ and $\\V$ stay. "
    "Nothing stops strands from crossing, so a knot may untie."
)


class YoursPage(Page):
    model_class = YoursModel
    plots_heading = "Its place on the atlas"
    formula = r"\min\ \L\quad\text{at fixed}\ \A,\ \V"

    @words
    def text(self) -> str:
        return _ON_RELAXING if self.model.relax else _ON_ARRIVAL

    def pictures(self) -> Sequence[Slot]:
        return [Slot(self, "Pad"), self.scene]

    def tools(self) -> Sequence[Slot]:
        return [Slot(self, "Uploader")]

    def picture(self, result: YoursResult) -> Picture:
        curve, frames = result.curve, result.frames
        points = layers.centreline(curve)
        moving = np.array([layers.centreline(frame) for frame in frames]) if frames else points
        # A long tangle needs a thinner tube than a simple loop.
        radius = float(np.clip(0.16 * np.ptp(points, axis=0).max() / curve.length, 0.012, 0.035))
        drawn: list[Layer] = [Tube(moving, closed=curve.closed, radius=radius)]
        if not curve.closed:
            drawn.append(Line(curve.monodromy.apply(moving), colour="grey", name="next period", fit=False))
        clock = None
        if frames:
            drawn.append(Line(points, closed=curve.closed, colour="accent", width=2, name="your curve"))
            steps, seconds = np.arange(len(frames), dtype=float), min(6.0, 2 + len(frames) / 12)
            clock = Clock(steps, seconds=seconds, key=str(hash(curve)), label="step", loop=False, blend=True)
        else:
            drawn += layers.floor(points, curve.closed)
        return Picture(
            [View(drawn, zoom=0.94)],
            clock,
            _FROM_ABOVE,
            description=f"Your curve, of length {curve.length:.4g}",
        )

    def readouts(self, result: YoursResult) -> Sequence[Readout]:
        curve, place, radius = result.curve, result.place, result.curve.length / math.tau
        shown = [Readout("Length L", number(curve.length), f"Of a period, with {curve.n:,} edges.", "length")]
        if result.frames:
            value = number(result.frames[-1].length)
            shown.append(Readout("Shortest L", value, "The least length at this area and volume.", "length"))
        return [
            *shown,
            Readout("Area A", _vector(curve.area, radius**2), "The area vector.", "area"),
            Readout("Volume V", _vector(curve.volume, radius**3), "The volume vector.", "volume"),
            Readout(
                "Holonomy",
                _angle(result.holonomy),
                "The total torsion, modulo 2π. It has no value where an edge vanishes or turns straight back.",
            ),
            Readout("Writhe", _angle(result.writhe), "The mean signed crossing number of a closed curve."),
            Readout(
                "Atlas place",
                _place(place) if place else _UNDEFINED,
                "|A|/L² and |V·Â|/L³, which size and pose do not change. Only closed curves have one.",
            ),
        ]

    def notes(self, result: YoursResult) -> Sequence[str]:
        return result.notes

    def charts(self, result: YoursResult) -> Sequence[Chart]:
        curves = (result.frames or (result.curve,)) if result.place else ()
        path = np.reshape([scale_free_place(curve)[:2] for curve in curves], (-1, 2)).T
        marks = [
            Trace(*_shortest_line(), name="shortest curves"),
            Trace(*path, colour="accent", dash="dashed"),
            Points(*path[:, :1], colour="accent", size=11, name="your curve"),
        ]
        caption = "Every closed curve lies under the line of the shortest ones. Relaxing takes it there."
        return [Chart(caption, marks, Axis("|A| / L²"), Axis("|V·Â| / L³", format="%.3f"))]

    def table(self, result: YoursResult) -> Table:
        curve, place = result.curve, result.place
        values = {
            "vertices": curve.n,
            "length": curve.length,
            **{f"area_{axis}": value for axis, value in zip("xyz", curve.area, strict=True)},
            **{f"volume_{axis}": value for axis, value in zip("xyz", curve.volume, strict=True)},
            "holonomy": result.holonomy,
            "writhe": result.writhe,
            "atlas_area": place and place.area,
            "atlas_volume": place and place.volume,
            "shortest_length": result.frames[-1].length if result.frames else None,
        }
        known = {name: value for name, value in values.items() if value is not None}
        return {"quantity": list(known), "value": list(known.values())}

    def downloads(self, result: YoursResult) -> Sequence[Download]:
        files = curve_downloads(result.curve)
        if result.frames:
            formats = tuple(suffix for file in files for suffix in file.suffixes)
            files.append(Download("Shortest", "shortest", result.frames[-1], formats))
        return files

    def python(self, result: YoursResult) -> str:
        return python_lines(self.inputs)

    def handover(self, result: YoursResult) -> Mapping[str, Any]:
        return result.handover


@cache
def _shortest_line() -> tuple[FloatArray, FloatArray]:
    areas = np.linspace(0, CIRCLE_AREA, 100)
    return areas, greatest_volume(areas)


def _vector(values: FloatArray, unit: float) -> str:
    """Format a vector to three digits of its largest part. What is round-off beside `unit` is zero."""
    largest = np.abs(values).max()
    if largest <= 1e-10 * unit:
        return "0"
    power = math.floor(math.log10(largest))
    scale = 0 if -3 <= power <= 4 else power
    parts = (f"{value / 10.0**scale:z.{max(2 - power + scale, 0)}f}" for value in values)
    return (f"({', '.join(parts)})" + f" e{scale}" * bool(scale)).replace("-", "−")


def _place(place: Place) -> str:
    return f"({place.area:.4f}, {place.volume:.5f})"


def _angle(value: float | None) -> str:
    return _UNDEFINED if value is None else number(value, 4) if abs(value) > 1e-10 else "0"
