"""The Yours page: its words, numbers and files."""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np

import elastica as el
from dashboard.components.chart import Axis, Chart, Points, Sheet, Trace
from dashboard.components.picture import Picture
from dashboard.models.yours import YoursModel, YoursResult, python_lines
from dashboard.models.yours.goals import FIT_EDGES
from dashboard.models.yours.result import if_defined
from dashboard.pages.base import Download, Numeral, Page, Readout, Slot, Table, curve_downloads, number, words
from dashboard.pages.knots.naming import knot_readout
from dashboard.pages.yours.pictures import MOST_DRAWN, along_the_fit, picture_of
from elastica.arrays import FloatArray
from elastica.atlas import greatest_volume, scale_free_place
from elastica.atlas.plane import CIRCLE_AREA
from elastica.limits import MAX_DENSE_VERTICES

_UNDEFINED = "none"
_SHORTEST = r"\min\ \L\quad\text{at fixed}\ \A,\ \V"
# For each goal: what to look for, the formula, and the name of the curve that it gives.
_WORDS = {
    None: (
        r"Draw a curve, or open your own. **Relax** finds the least length $\L$ at its $\A$ and $\V$.",
        _SHORTEST,
        "",
    ),
    "shortest": (
        r"The length $\L$ falls while $\A$ and $\V$ stay. Strands may cross, so a knot may untie.",
        _SHORTEST,
        "Shortest curve",
    ),
    "wire": (
        r"A wire keeps its length $\L$ and cannot pass through itself, so it keeps its knot.",
        r"\min\ \tfrac12\textstyle\int\kappa^2\,ds\quad\text{at fixed}\ \L",
        "Wire",
    ),
    "fit": (
        r"The nearest elastica $\gamma$, coloured by its distance from your points $\class{accent}{x_i}$.",
        r"\min\ \textstyle\sum_i \operatorname{dist}(\class{accent}{x_i}, \gamma)^2",
        "Fitted curve",
    ),
}


class YoursPage(Page):
    """A visitor's own curve: drawn or opened, measured and relaxed.

    >>> from dashboard.models.yours import YoursModel
    >>> from dashboard.pages.yours import YoursPage
    >>> page = YoursPage(YoursModel(source="sample", reverse=True))
    """

    model_class = YoursModel
    plots_heading = "More about this curve"

    @property
    def _words(self) -> tuple[str, str, str]:
        return _WORDS[self.model.goal if self.model.relax else None]

    @words
    def text(self) -> str:
        return self._words[0]

    @words
    def formula(self) -> str:
        return self._words[1]

    def pictures(self) -> Sequence[Slot]:
        return [Slot(self, "Pad"), self.scene]

    def shows(self, view: str) -> bool:
        return view != "Pad" or (self.model.source == "drawing" and not self.model.relax)

    def tools(self) -> Sequence[Slot]:
        return [Slot(self, "Uploader")]

    def picture(self, result: YoursResult) -> Picture:
        return picture_of(result)

    def readouts(self, result: YoursResult) -> Sequence[Readout]:
        curve = result.curve
        if curve is None:
            # Blanks as wide as numbers, so that the pad keeps its size when the curve arrives.
            blanks = {"Length L": 6, "Area A": 14, "Volume V": 15, "Writhe": 5, "Knot": 8}
            return [Readout(label, "–".ljust(width, "\u2007")) for label, width in blanks.items()]
        shown = [
            Readout("Length L", number(curve.length), f"Of your curve, with {curve.n:,} edges.", "length")
        ]
        if result.fit:
            # A polygon through stray points has no length worth showing.
            shown = shown[: not result.fit.strays] + _of_fit(result.fit)
        elif result.wire:
            shown += _of_wire(result.wire)
        elif isinstance(curve, el.Arc):
            shown += _of_arc(curve)
        else:
            shown += _of_curve(result)
        return shown + [_knot(result.knot)] * bool(result.knot)

    def notes(self, result: YoursResult) -> Sequence[str]:
        is_thinned = result.curve is not None and result.curve.n > MOST_DRAWN
        return [*result.notes, *[f"The picture has {MOST_DRAWN:,} of its vertices."] * is_thinned]

    def charts(self, result: YoursResult) -> Sequence[Chart | Sheet]:
        numbers = self.table(result)
        rows = [
            [name.replace("_", " "), value if isinstance(value, str) else f"{value:z.6g}".replace("-", "−")]
            for name, value in zip(numbers["quantity"], numbers["value"], strict=True)
            if name not in ("length", "knot") and not name.startswith(("area_", "volume_"))
        ]
        sheet = Sheet(
            "Further numbers. The download has all of them, with every digit.", ["Quantity", "Value"], rows
        )
        if fit := result.fit:
            order = along_the_fit(fit)[:: math.ceil(len(fit.arclengths) / MOST_DRAWN)]
            marks = [Trace(fit.arclengths[order], fit.distances[order], colour="accent")]
            caption = "How far your points are from the elastica, along it."
            return [Chart(caption, marks, Axis("arc length s"), Axis("distance")), sheet]
        return [_on_the_atlas(result), sheet]

    def table(self, result: YoursResult) -> Table:
        curve, place, wire, fit = result.curve, result.place, result.wire, result.fit
        values: dict[str, Any] = {}
        if isinstance(curve, el.Arc):
            values = {"points": curve.n + 1, "length": curve.length, "span": curve.span}
            if not fit:  # Noise adds to a polygon's, so beside a fit's they would mislead.
                values["bending_energy"] = if_defined(lambda: curve.bending_energy)
                values["greatest_curvature"] = if_defined(lambda: curve.vertex_curvatures.max(initial=0))
        elif curve is not None:
            values = {
                "vertices": curve.n,
                "length": curve.length,
                **{f"area_{axis}": value for axis, value in zip("xyz", curve.area, strict=True)},
                **{f"volume_{axis}": value for axis, value in zip("xyz", curve.volume, strict=True)},
                "holonomy": result.holonomy,
                "writhe": result.writhe,
                "atlas_area": place and place.area,
                "atlas_volume": place and place.volume,
                "shortest_length": result.frames[-1].length if result.frames and not wire else None,
            }
        values["knot"] = str(result.knot) or None
        if isinstance(knot := result.knot, el.KnotType):
            values |= {"alexander_polynomial": knot.formula, "signature": knot.signature}
        if wire:
            values |= {"wire_thickness": wire.thickness, "wire_energy": wire.energy}
            values |= {"wire_bending_ratio": wire.bending_ratios[0], "wire_contacts": len(wire.contacts)}
        if fit:
            values |= {"fit_length": fit.length, "fit_distance": fit.distance}
            values |= {
                "fit_greatest_distance": fit.greatest_distance,
                "fit_bending_energy": fit.bending_energy,
            }
            values["fit_greatest_curvature"] = fit.greatest_curvature
            values["stray_points"] = " ".join(str(index + 1) for index in fit.strays) or None
        known = {name: value for name, value in values.items() if value is not None}
        return {"quantity": list(known), "value": list(known.values())}

    def downloads(self, result: YoursResult) -> Sequence[Download]:
        if result.curve is None:
            return []
        if not (result.fit or result.frames):
            return curve_downloads(result.curve)
        line, solid = curve_downloads(
            result.wire or (result.fit.sampled(FIT_EDGES) if result.fit else result.frames[-1])
        )
        return [
            Download(self._words[2], line.stem, line.value, line.suffixes),
            solid,
            Download("Your curve, before", "before", result.curve, line.suffixes),
        ]

    def python(self, result: YoursResult) -> str:
        return python_lines(self.inputs)

    def handover(self, result: YoursResult) -> Mapping[str, Any] | None:
        return result.handover


def _of_curve(result: YoursResult) -> list[Readout]:
    curve, radius = result.curve, result.curve.length / math.tau
    shown = [
        Readout("Area A", _vector(curve.area, radius**2), "The area vector.", "area"),
        Readout("Volume V", _vector(curve.volume, radius**3), "The volume vector.", "volume"),
    ]
    if result.frames:
        value = number(result.frames[-1].length)
        return [Readout("Shortest L", value, "The least length at this area and volume.", "length"), *shown]
    if curve.closed:
        if curve.n > MAX_DENSE_VERTICES:
            tip = f"It takes every pair of edges, so it is found for up to {MAX_DENSE_VERTICES:,}. Resample to get it."
            return [*shown, Readout("Writhe", "too many vertices", tip)]
        return [*shown, Readout("Writhe", _angle(result.writhe), "The mean signed crossing number.")]
    tip = "The total torsion, modulo 2π. It has no value where an edge vanishes or turns straight back."
    return [*shown, Readout("Holonomy", _angle(result.holonomy), tip)]


def _of_arc(arc: el.Arc) -> list[Readout]:
    energy, most = (
        if_defined(lambda: arc.bending_energy),
        if_defined(lambda: arc.vertex_curvatures.max(initial=0)),
    )
    return [
        Readout("Span", number(arc.span), "The distance between the two ends."),
        Readout("Bending energy", _angle(energy), "½∫κ² ds, from end to end."),
        Readout("Greatest curvature", _angle(most), "At an inner vertex."),
    ]


def _of_wire(wire: el.Wire) -> list[Readout]:
    ratio = "The bending energy over a circle's. By Fáry and Milnor, a knot has more than 4."
    return [
        Readout("L∫κ² / 4π²", number(wire.bending_ratios[0], 4), ratio),
        Readout("Contacts", str(len(wire.contacts)), "The pairs of edges that press on each other."),
    ]


def _of_fit(fit: el.Fit) -> list[Readout]:
    return [
        Readout("Fitted L", number(fit.length), "The length of the piece of elastica.", "length"),
        Readout(
            "Distance", number(fit.distance, 3), "The root mean square from your own points, but for strays."
        ),
        Readout(
            "Greatest", number(fit.greatest_distance, 3), "The greatest distance of one that is no stray."
        ),
        Readout(
            "Bending energy",
            _angle(fit.bending_energy),
            "½∫κ² ds of the fit. Times B, it is a uniform rod's.",
        ),
        Readout("Greatest curvature", _angle(fit.greatest_curvature), "Of the fit, and not of your polygon."),
    ]


def _knot(knot: Any) -> Readout:
    if isinstance(knot, str):
        return Readout(
            "Knot",
            knot,
            "A knot does not meet itself, and is named from up to 20,000 vertices and 1,000 crossings.",
        )
    return knot_readout(knot)


def _on_the_atlas(result: YoursResult) -> Chart:
    curves = (result.frames or (result.curve,)) if result.place else ()
    path = np.reshape([scale_free_place(curve)[:2] for curve in curves], (-1, 2)).T
    marks = [
        Trace(*_shortest_line(), name="shortest curves"),
        Trace(*path, colour="accent", dash="dashed"),
        Points(*path[:, :1], colour="accent", size=11, name="your curve"),
    ]
    caption = "Every closed curve lies under the line of the shortest ones. Relax takes it there."
    return Chart(caption, marks, Axis("|A| / L²"), Axis("|V·Â| / L³", format="%.3f"))


@cache
def _shortest_line() -> tuple[FloatArray, FloatArray]:
    areas = np.linspace(0, CIRCLE_AREA, 100)
    return areas, greatest_volume(areas)


def _vector(values: FloatArray, unit: float) -> str:
    """Format a vector to three digits of its largest part. What is round-off beside `unit` is zero."""
    largest = np.abs(values).max()
    if largest <= 1e-10 * unit:
        return Numeral("0", dict.fromkeys("xyz", 0.0))
    power = math.floor(math.log10(largest))
    scale = 0 if -3 <= power <= 4 else power
    parts = (f"{value / 10.0**scale:z.{max(2 - power + scale, 0)}f}" for value in values)
    text = f"({', '.join(parts)})" + f" e{scale}" * bool(scale)
    return Numeral(text.replace("-", "−"), dict(zip("xyz", values, strict=True)))


def _angle(value: float | None) -> str:
    return _UNDEFINED if value is None else number(value, 4) if abs(value) > 1e-10 else "0"
