"""The plots of the Spectrum page. A click on an eigenvalue chooses its mode."""

from collections.abc import Callable
from typing import Any

import holoviews as hv
import numpy as np

from dashboard.components.palette import COLOURS
from dashboard.components.plots import Plot
from dashboard.models.spectrum import Level, SpectrumResult
from elastica.arrays import FloatArray

# Places and values: of n, of n/2, of n/4, and of the chosen mode.
Dots = list[tuple[FloatArray, FloatArray]]

ROUND_OFF = 1e-17
_STYLES = (
    ("n", {"color": COLOURS["area"], "size": 6, "marker": "circle"}),
    ("n/2", {"color": COLOURS["volume"], "size": 6, "marker": "square", "alpha": 0.8}),
    ("n/4", {"color": COLOURS["grey"], "size": 8, "marker": "triangle"}),
    ("drawn", {"color": COLOURS["accent"], "size": 16, "fill_alpha": 0, "line_width": 3}),
)
_NOTHING = np.empty(0), np.empty(0)


class SpectrumPlots:
    """`choose(number)` is called with the number of a clicked mode."""

    def __init__(self, choose: Callable[[int], None]) -> None:
        self._choose = choose
        self._result: SpectrumResult | None = None
        self._ladder: tuple[Level, ...] = ()
        self._small: Plot | None = None
        self._gap: Plot | None = None
        self.groups = Plot(
            "The eigenvalues iλ, in three groups of n",
            lambda dots: _draw_dots(dots, "λ", (-0.05, 3.05), (-1.1, 1.1)),
            [_NOTHING] * 4,
            hooks=[_on_tap(self._tap_groups)],
            legend_position="top_right",
        )

    def details(self) -> list[Plot]:
        self._small = Plot(
            "The near-zero group, on a logarithmic scale",
            lambda dots: _draw_dots(
                dots, "|λ|", (0.98, 2.02), _decades(np.concatenate([v for _, v in dots]))
            ),
            [_NOTHING] * 4,
            hooks=[_on_tap(self._tap_small)],
            logy=True,
            legend_position="right",
        )
        caption = "The gap: each group's distance from its smooth value"
        self._gap = Plot(
            caption,
            _draw_gap,
            np.empty((0, 3)),
            logx=True,
            logy=True,
            xticks=[2**k for k in range(2, 12)],
            legend_position="bottom_left",
        )
        return [self._small, self._gap]

    def send(self, result: SpectrumResult, mode: int, overlay: bool) -> None:
        n, self._result = result.level.curve.n, result
        levels = [result.level, *result.coarser[::-1]] if overlay else [result.level]
        dots = [_dots(level) for level in levels] + [_NOTHING] * (3 - len(levels))
        chosen = slice(min(mode, 3 * n) - 1, min(mode, 3 * n))
        dots.append((dots[0][0][chosen], dots[0][1][chosen]))
        counts = ", ".join(str(level.curve.n) for level in levels)
        self.groups.send(dots, f"The eigenvalues iλ in three groups, for n = {counts}")
        if self._small is not None:
            self._small.send([_near_zero(*pair) for pair in dots])
        if self._gap is not None and self._ladder is not result.ladder:
            self._gap.send(np.array([(level.curve.n, *level.gap) for level in result.ladder]))
            self._ladder = result.ladder

    def _tap_groups(self, x: float, y: float) -> None:
        if self._result is not None:
            places, values = _dots(self._result.level)
            self._choose(1 + int(np.hypot((places - x) / 3, (values - y) / 2.2).argmin()))

    def _tap_small(self, x: float, y: float) -> None:
        if self._result is not None and y > 0:
            places, sizes = _near_zero(*_dots(self._result.level))
            distances = np.hypot(places - x, np.log(sizes / y) / (3 * np.ptp(np.log(_decades(sizes)))))
            self._choose(self._result.level.curve.n + 1 + int(distances.argmin()))


def _on_tap(respond: Callable[[float, float], None]) -> Callable[[Any, Any], None]:
    """Return a hook that passes on the clicks in a plot. Hooks run at every redraw."""

    def tapped(event: Any) -> None:
        if event.x is not None and event.y is not None:
            respond(event.x, event.y)

    def hook(plot: Any, _element: Any) -> None:
        if "tap" not in plot.state.subscribed_events:
            plot.state.on_event("tap", tapped)

    return hook


def _dots(level: Level) -> tuple[FloatArray, FloatArray]:
    """Return the values from the top, at places that make the groups of all n line up."""
    return (np.arange(len(level.values)) + 0.5) / level.curve.n, level.values[::-1]


def _near_zero(places: FloatArray, values: FloatArray) -> tuple[FloatArray, FloatArray]:
    middle = (places > 1) & (places < 2)
    return places[middle], np.maximum(np.abs(values[middle]), ROUND_OFF)


def _decades(sizes: FloatArray) -> tuple[float, float]:
    return (sizes.min() / 5, sizes.max() * 5) if len(sizes) else (1e-3, 1.0)


def _draw_dots(dots: Dots, name: str, across: tuple[float, float], up: tuple[float, float]) -> hv.Overlay:
    axes = (
        hv.Dimension("place", label="mode number / n", range=across),
        hv.Dimension("value", label=name, range=up),
    )
    drawn = [
        hv.Scatter(pair, *axes, label=label).opts(**style)
        for pair, (label, style) in zip(dots, _STYLES, strict=True)
    ]
    return hv.Overlay([drawn[index] for index in (2, 1, 0, 3)])


def _draw_gap(rows: FloatArray) -> hv.Overlay:
    counts, distances = rows[:, 0], np.maximum(np.abs(rows[:, 1:] - (0, 1)), ROUND_OFF)
    across = (counts.min() / 1.2, counts.max() * 1.2) if len(counts) else (8, 256)
    axes = hv.Dimension("n", range=across), hv.Dimension("distance", range=_decades(distances.ravel()))
    drawn = []
    for values, label, colour in zip(distances.T, ("from 0", "from ±1"), ("area", "volume"), strict=True):
        drawn.append(hv.Curve((counts, values), *axes, label=label).opts(color=COLOURS[colour]))
        drawn.append(hv.Scatter((counts, values), *axes, label=label).opts(color=COLOURS[colour], size=6))
    return hv.Overlay(drawn)
