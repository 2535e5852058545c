"""The charts of the Spectrum page. A click on an eigenvalue chooses its mode."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from dashboard.components.chart import Axis, Band, Chart, Mark, Points, Trace, Words
from dashboard.models.spectrum import Level, SpectrumResult
from dashboard.pages.base import Point
from elastica.arrays import FloatArray
from elastica.studies.elements import ORDERS, SpectralEdges

# Places and values.
Dots = tuple[FloatArray, FloatArray]

ROUND_OFF = 1e-17
_DISTANCES = (0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3)
_STYLES: tuple[dict[str, Any], ...] = (
    {"colour": "area", "size": 6},
    {"colour": "volume", "size": 6, "marker": "square", "opacity": 0.8},
    {"colour": "grey", "size": 8, "marker": "triangle"},
    {"colour": "accent", "size": 16, "hollow": True},
)
_NOTHING = np.empty(0), np.empty(0)
_GROUP_AXES = Axis("mode number / n", limits=(-0.05, 3.05)), Axis("λ", limits=(-1.1, 1.1))
_COUNTS = Axis("n", log=True, ticks=[2**k for k in range(2, 12)], format="%d")


def spectrum_charts(result: SpectrumResult, mode: int, overlay: bool) -> list[Chart]:
    levels = levels_on_show(result, overlay)
    dots = [_dots(level) for level in levels] + [_NOTHING] * (3 - len(levels))
    drawn = min(mode, len(result.level.values)) - 1
    dots.append((dots[0][0][[drawn]], dots[0][1][[drawn]]))
    names = [f"n = {level.curve.n}" for level in levels] + [""] * (3 - len(levels)) + ["drawn"]
    groups = Chart(
        f"The eigenvalues iλ, for θ = {np.degrees(result.level.curve.turning_angles.max()):.1f}°",
        [*_marks(dots, names), *_bands(result)],
        *_GROUP_AXES,
        beside=True,
        name="groups",
    )
    near_zero = Chart(
        "The near-zero group, magnified",
        _marks([_near_zero(*pair) for pair in dots], names),
        Axis("mode number / n", limits=(0.98, 2.02)),
        Axis("|λ|", log=True),
        name="near zero",
    )
    return [groups, near_zero, _gap(result.ladder)]


def peer_charts(compared: Sequence[tuple[str, SpectrumResult]], overlay: bool) -> list[Chart]:
    """The spectrum of each named curve, and how their near-zero groups shrink."""
    charts, shrinking = [], list[Mark]()
    for (name, result), colour in zip(compared, ("length", "accent", "gold"), strict=True):
        levels = zip(levels_on_show(result, overlay), _STYLES, strict=False)
        marks = [Points(*_dots(level), name=f"n = {level.curve.n}", **style) for level, style in levels]
        marks += [Points(**style) for style in _STYLES[len(marks) : 3]]
        charts.append(Chart(f"The eigenvalues iλ: {name}", marks[::-1], *_GROUP_AXES, beside=True))
        counts, widths = np.array(
            [(level.curve.n, max(level.gap[0], ROUND_OFF)) for level in result.ladder]
        ).T
        shrinking += [
            Trace(counts, widths, colour=colour, name=name),
            Points(counts, widths, colour=colour, size=6),
        ]
    return [
        *charts,
        Chart("The near-zero group's largest |λ|", shrinking, _COUNTS, Axis("|λ|", log=True), beside=True),
    ]


def element_charts(study: Sequence[SpectralEdges], sample: str) -> list[Chart]:
    """The branches' lower edge for each order of the elements. The study may not have arrived yet."""
    consistent, lumped = list[Mark](), list[Mark]()
    for order, colour in zip(ORDERS, ("area", "volume", "length"), strict=True):
        for mass, marks in (("consistent", consistent), ("lumped", lumped)):
            rows = [(row.nodes, row.branch) for row in study if (row.order, row.mass) == (order, mass)]
            nodes, edges = np.reshape(rows, (-1, 2)).T
            values = edges if marks is lumped else 1 - edges
            marks += [
                Trace(nodes, values, colour=colour, name=f"order {order}"),
                Points(nodes, values, colour=colour, size=6),
            ]
        limits, name = np.full(len(nodes), order / (2 * order + 1)), "1/3, 2/5, 3/7" * (order == ORDERS[-1])
        lumped.append(Trace(nodes, limits, colour="grey", dash="dotted", name=name))
    across = Axis("nodes", log=True, ticks=[24, 48, 96, 192], format="%d")
    return [
        Chart(
            f"Higher order, measured: {sample}",
            consistent,
            across,
            Axis("branches' distance from ±1", log=True, ticks={tick: str(tick) for tick in _DISTANCES}),
        ),
        Chart(
            "The same with the lumped mass",
            lumped,
            across,
            Axis("smallest |λ| of the branches"),
        ),
    ]


def levels_on_show(result: SpectrumResult, overlay: bool) -> list[Level]:
    return [result.level, *result.coarser[::-1]] if overlay else [result.level]


def nearest_mode(levels: Sequence[Level], chart: str, point: Point, pixel: Point) -> tuple[Level, int]:
    """Return the polygon and the number of the mode whose dot is nearest to a click on the screen."""

    def distances(level: Level) -> FloatArray:
        places, values = _dots(level)
        heights = values - point[1]
        if chart != "groups":
            heights = np.log(np.maximum(np.abs(values), ROUND_OFF) / point[1]) * point[1]
            heights[(places < 1) | (places > 2)] = np.inf
        return np.hypot((places - point[0]) / pixel[0], heights / pixel[1])

    level = min(levels, key=lambda level: distances(level).min())
    return level, 1 + int(distances(level).argmin())


def _bands(result: SpectrumResult) -> list[Mark]:
    """Shade where no eigenvalue of the chosen polygon can lie."""
    level, band = result.level, result.level.band
    across, (low, high) = np.array((-0.05, 3.05) if band else ()), band or (0, 0)
    shaded = [
        Band(across, 0 * across + sign * high, base=sign * low, colour="grey", opacity=0.22, name=name)
        for sign, name in ((1, f"forbidden at n = {level.curve.n}: {low:.3g} to {high:.3g}"), (-1, ""))
    ]
    finer = [other.curve.n for other in result.ladder if other.band and other.curve.n > level.curve.n]
    hint = [] if band or not finer else [f"forbidden bands\nshow at n = {finer[0]}"]
    return [*shaded, Words([2.25] * len(hint), [0.55] * len(hint), texts=hint, colour="grey")]


def _dots(level: Level) -> Dots:
    """Return the values from the top, at places that make the groups of all n line up."""
    return (np.arange(len(level.values)) + 0.5) / level.curve.n, level.values[::-1]


def _near_zero(places: FloatArray, values: FloatArray) -> Dots:
    middle = (places > 1) & (places < 2)
    return places[middle], np.maximum(np.abs(values[middle]), ROUND_OFF)


def _marks(dots: Sequence[Dots], names: Sequence[str]) -> list[Mark]:
    return [Points(*dots[index], name=names[index], **_STYLES[index]) for index in (2, 1, 0, 3)]


def _gap(ladder: Sequence[Level]) -> Chart:
    counts, marks = [level.curve.n for level in ladder], list[Mark]()
    distances = np.maximum(np.abs(np.array([level.gap for level in ladder]) - (0, 1)), ROUND_OFF)
    for values, name, colour in zip(distances.T, ("from 0", "from ±1"), ("area", "volume"), strict=True):
        marks += [
            Trace(counts, values, colour=colour, name=name),
            Points(counts, values, colour=colour, size=6),
        ]
    # With the lumped mass the bound says nothing of how near the branches come to ±1.
    name = "proved bound" + ", from 0" * (ladder[0].mass == "lumped")
    bands = [(level.curve.n, level.band[0]) for level in ladder if level.band]
    marks.append(Trace(*np.reshape(bands, (-1, 2)).T, colour="grey", dash="dashed", name=name))
    return Chart("Each group's distance from 0 or ±1", marks, _COUNTS, Axis("distance", log=True))
