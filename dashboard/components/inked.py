"""A chart's lines and points as a vector figure, for where there is no browser to draw it."""

import math
from collections.abc import Iterator, Mapping
from typing import SupportsFloat

import numpy as np
from numpy.typing import ArrayLike

from dashboard.components.chart import Axis, Chart, Mark, Points, Trace
from dashboard.components.encoding import axis_limits
from dashboard.components.picture import Layer
from elastica.arrays import FloatArray, distances_along, interpolated
from elastica.figures import legend
from elastica.figures.fonts import text_width
from elastica.figures.marks import Figure, Panel, Path, Pen, Text
from elastica.figures.palette import PAPER, Neutrals, resolve

# The room round the axes, in pixels, for the caption, the ticks' numbers and the labels.
_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 16, 58, 42
_BARE_MARGIN = 10
_TEXT_SIZE, _MOST_TICKS = 12, 6
# The corners of a marker: how many, and the angle of the first.
_CORNERS = {"square": (4, 45), "diamond": (4, 0), "triangle": (3, -90), "star": (5, -90), "x": (4, 45)}
_DASHES = {"dashed": (6, 6), "dotted": (0.5, 5)}


def chart_figure(
    chart: Chart, size: tuple[float, float], neutrals: Neutrals = PAPER, bare: bool = False
) -> Figure:
    """Draw a chart in a box of pixels, with its legend under it. A `bare` one has no words."""
    left, right, top, bottom = [_BARE_MARGIN] * 4 if bare else (_LEFT, _RIGHT, _TOP, _BOTTOM)
    width, height = size[0] - left - right, size[1] - top - bottom
    across, up = _Scale(chart, "x", 0, width), _Scale(chart, "y", height, 0)
    rules = [np.array([(across(x), 0), (across(x), height)]) for x in across.ticks]
    rules += [np.array([(0, up(y)), (width, up(y))]) for y in up.ticks]
    paths = [
        Path(Pen(neutrals["grid"], width=1, filled=False), rules),
        Path(
            Pen(neutrals["muted"], width=2, filled=False), [np.array([(0, 0), (0, height), (width, height)])]
        ),
        *(path for mark in chart.marks for path in _paths(mark, across, up, neutrals)),
    ]
    panels = [Panel((left, top, width, height), [path for path in paths if path.outlines], [])]
    if bare:
        return Figure(*size, panels, chart.caption)

    def words(text: str, x: SupportsFloat, y: SupportsFloat, centred: bool = False) -> Text:
        return Text(text, float(x), float(y), _TEXT_SIZE, neutrals["muted"], centred)

    texts = [
        *legend.title(chart.caption, size[0], neutrals),
        words(chart.y.label, legend.MARGIN, top - 12),
        words(chart.x.label, left + width / 2, size[1] - 6, centred=True),
        *(words(text, left + across(x), top + height + 17, centred=True) for x, text in across.ticks.items()),
        *(
            words(text, left - 6 - text_width(text, _TEXT_SIZE), top + up(y) + 4)
            for y, text in up.ticks.items()
        ),
    ]
    named = [
        Layer(np.empty((0, 3)), colour=mark.colour, name=mark.name)
        for mark in chart.marks
        if mark.name and np.size(mark.x)
    ]
    swatches, names, room = legend.legend(named, size[0], neutrals)
    panels += [
        Panel((0, 0, *size), [], texts),
        *[Panel((0, size[1], size[0], room), swatches, names)] * bool(named),
    ]
    return Figure(size[0], size[1] + room, panels, chart.caption)


class _Scale:
    """Takes the values of one axis to pixels from `start` to `stop`."""

    def __init__(self, chart: Chart, name: str, start: float, stop: float) -> None:
        self._axis: Axis = getattr(chart, name)
        low, high = axis_limits(self._axis, name, chart.marks)
        self._ends, self._start, self._span = self._even([low, high]), start, stop - start
        given = self._axis.ticks or _round_values(low, high, self._axis.log)
        labelled = given if isinstance(given, Mapping) else {value: _tick_text(value) for value in given}
        self.ticks = {value: text for value, text in labelled.items() if low <= value <= high}

    def __call__(self, values: ArrayLike) -> FloatArray:
        return self._start + self._span * (self._even(values) - self._ends[0]) / np.ptp(self._ends)

    def _even(self, values: ArrayLike) -> FloatArray:
        array = np.asarray(values, float)
        return np.log10(np.where(array > 0, array, np.nan)) if self._axis.log else array


def _round_values(low: float, high: float, log: bool) -> list[float]:
    if log:
        first, last = math.ceil(math.log10(low)), math.floor(math.log10(high))
        return [10.0**power for power in range(first, last + 1, 1 + max(0, last - first) // _MOST_TICKS)]
    least = (high - low) / _MOST_TICKS
    step = next(
        step for factor in (1, 2, 5, 10) if (step := factor * 10.0 ** math.floor(math.log10(least))) >= least
    )
    return [step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _tick_text(value: float) -> str:
    return f"{value:.4g}".replace("e-0", "e-").replace("e+0", "e").replace("e+", "e").replace("-", "−")


def _paths(mark: Mark, across: _Scale, up: _Scale, neutrals: Neutrals) -> Iterator[Path]:
    places, colour = np.column_stack((across(mark.x), up(mark.y))), resolve(mark.colour, neutrals)
    seen = np.isfinite(places).all(axis=1)
    if isinstance(mark, Trace):
        runs = [run[np.isfinite(run).all(axis=1)] for run in np.split(places, np.flatnonzero(~seen))]
        lines = [piece for run in runs if len(run) > 1 for piece in _dashed(run, mark.dash)]
        yield Path(Pen(colour, mark.opacity, mark.width, filled=False), lines)
    elif isinstance(mark, Points) and mark.marker == "circle":
        yield Path(Pen(colour, mark.opacity, mark.size, filled=False), [*places[seen, None]])
    elif isinstance(mark, Points):
        count, first = _CORNERS[mark.marker]
        angles = np.radians(first) + np.arange(count) * math.tau / count
        markers = places[seen, None] + mark.size / 2 * np.column_stack((np.cos(angles), np.sin(angles)))
        if mark.marker == "x":
            yield Path(Pen(colour, mark.opacity, 2, filled=False), [*markers[:, ::2], *markers[:, 1::2]])
        else:
            yield Path(Pen(colour, mark.opacity), [*markers])
    else:
        raise TypeError(f"a {type(mark).__name__} is drawn only by the browser")


def _dashed(line: FloatArray, dash: str) -> list[FloatArray]:
    if dash not in _DASHES:
        return [line]
    (drawn, gap), along = _DASHES[dash], distances_along(line)
    ends = np.arange(0, along[-1], drawn + gap)[:, None] + (0, drawn)
    return [*interpolated(ends, along, line)]
