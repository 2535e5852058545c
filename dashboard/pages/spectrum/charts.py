"""The charts of the Spectrum page. A click on an eigenvalue chooses its mode."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from dashboard.components.chart import Axis, Chart, Mark, Points, Trace
from dashboard.models.spectrum import Level, SpectrumResult
from dashboard.pages.base import Point
from elastica.arrays import FloatArray

# Places and values.
Dots = tuple[FloatArray, FloatArray]

ROUND_OFF = 1e-17
_STYLES: tuple[dict[str, Any], ...] = (
    {"colour": "area", "size": 6},
    {"colour": "volume", "size": 6, "marker": "square", "opacity": 0.8},
    {"colour": "grey", "size": 8, "marker": "triangle"},
    {"colour": "accent", "size": 16, "hollow": True},
)
_NOTHING = np.empty(0), np.empty(0)


def spectrum_charts(result: SpectrumResult, mode: int, overlay: bool) -> list[Chart]:
    levels = [result.level, *result.coarser[::-1]] if overlay else [result.level]
    dots = [_dots(level) for level in levels] + [_NOTHING] * (3 - len(levels))
    drawn = min(mode, len(result.level.values)) - 1
    dots.append((dots[0][0][[drawn]], dots[0][1][[drawn]]))
    names = [f"n = {level.curve.n}" for level in levels] + [""] * (3 - len(levels)) + ["drawn"]
    groups = Chart(
        "The eigenvalues iλ, in three groups",
        _marks(dots, names),
        Axis("mode number / n", limits=(-0.05, 3.05)),
        Axis("λ", limits=(-1.1, 1.1)),
        beside=True,
        name="groups",
    )
    near_zero = Chart(
        "The near-zero group, on a logarithmic scale",
        _marks([_near_zero(*pair) for pair in dots], names),
        Axis("mode number / n", limits=(0.98, 2.02)),
        Axis("|λ|", log=True),
        name="near zero",
    )
    return [groups, near_zero, _gap(result.ladder)]


def nearest_mode(level: Level, chart: str, point: Point, pixel: Point) -> int:
    """Return the number of the mode that is nearest to a click on the screen."""
    places, values = _dots(level)
    if chart == "groups":
        return 1 + int(np.hypot((places - point[0]) / pixel[0], (values - point[1]) / pixel[1]).argmin())
    places, sizes = _near_zero(places, values)
    heights = np.log(sizes / point[1]) * point[1] / pixel[1]
    return level.curve.n + 1 + int(np.hypot((places - point[0]) / pixel[0], heights).argmin())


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
    axes = Axis("n", log=True, ticks=[2**k for k in range(2, 12)], format="%d"), Axis("distance", log=True)
    return Chart("The gap: each group's distance from its smooth value", marks, *axes)
