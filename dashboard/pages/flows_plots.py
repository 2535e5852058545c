"""The plots of the Flows page, all over time."""

from typing import Any

import holoviews as hv
import numpy as np
from holoviews.plotting.util import polylinear_gradient

from dashboard.components.palette import COLOURS, SEQUENTIAL
from dashboard.components.plots import Plot, clock_cursor
from dashboard.models.base import Inputs
from dashboard.models.flows import FlowsResult
from dashboard.models.flows_lanes import QUANTITIES
from elastica.arrays import FloatArray

# For each label and colour, one (times, values) a lane; and the time at which the run ends.
Histories = tuple[dict[tuple[str, str], list[tuple[FloatArray, FloatArray]]], float]
# The times, the length, the curvatures with one column a time, and the end.
Waves = tuple[FloatArray, float, FloatArray, float]

_ROUND_OFF = 1e-16
_DASHES = {"solid": "━━", "dashed": "╸╸╸", "dotted": "····"}
_MOST_IMAGE_ROWS = 256


class FlowPlots:
    def __init__(self) -> None:
        waiting = [(np.array([0.0, 1.0]), np.full(2, np.nan))]
        three: Histories = {(name[0].upper(), name): waiting for name in QUANTITIES}, 1.0
        one: Histories = {("", "accent"): waiting}, 1.0
        options: dict[str, Any] = {"logy": True, "hooks": [clock_cursor]}
        self._drift, self._rates = (
            Plot(caption, _draw_histories, three, legend_position="right", **options)
            for caption in ("Drift", "Rates of change")
        )
        self._shape = Plot("Shape", _draw_histories, one, **options)
        blank = np.arange(2.0), 1.0, np.eye(2) * 1e-9, 1.0
        self._waves = Plot("Curvature", _draw_waves, blank, show_grid=False, hooks=[clock_cursor])
        self.all = [self._waves, self._shape, self._drift, self._rates]
        self._inputs: Inputs | None = None
        self._count = 0

    def send(self, inputs: Inputs, result: FlowsResult) -> None:
        lanes, end = result.lanes, result.end
        # Redrawing costs more than computing frames, so a growing run is redrawn only when it has tripled.
        count, finished = len(result.times), result.times[-1] == end
        if inputs == self._inputs and (count == self._count or (not finished and count < 3 * self._count)):
            return
        self._inputs, self._count = inputs, count
        samples = (f"{mark} {lane.plan.title}" for mark, lane in zip(_DASHES.values(), lanes, strict=False))
        key = "".join(" \u2002" + text.replace(" ", "\xa0") for text in samples) if len(lanes) > 1 else ""

        def history(column: str, less: float = 0.0) -> list[tuple[FloatArray, FloatArray]]:
            return [(lane.numbers["time"], lane.numbers[column] - less) for lane in lanes]

        for plot, kind, caption in (
            (self._drift, "drift", "Drift of L, A and V"),
            (self._rates, "rate", "Their instantaneous rates"),
        ):
            series = {(name[0].upper(), name): history(f"{name}_{kind}") for name in QUANTITIES}
            plot.send((series, end), caption + key)
        if "distance" in lanes[0].numbers:
            shape, caption = history("distance"), f"Distance from the {result.reference}, over L"
        else:
            shape, caption = history("edge_ratio", less=1), "Spread of the edge lengths"
        self._shape.send(({("", "accent"): shape}, end), caption + key)

        lane = result.principal
        if len(lane.waves) > 1:
            rows = slice(None, None, -(-lane.plan.curve.n // _MOST_IMAGE_ROWS))
            waves = lane.waves.T[rows] if lane.plan.curve.n > 1 else np.repeat(lane.waves.T, 2, axis=0)
            caption = "Curvature |ψ|: a travelling wave is a stripe"
            self._waves.send(
                (lane.numbers["time"], lane.plan.curve.length, waves, end),
                caption + f" ({lane.plan.title})" * bool(key),
            )


def _draw_histories(data: Histories) -> hv.Overlay:
    """A logarithmic axis has no room for the first frame's zero, and shows round-off as a floor."""
    series, end = data
    paths, shown = [], [np.array([])]
    for (label, colour), lanes in series.items():
        lines = [
            {"time t": times[1:], "relative size": np.maximum(values[1:], _ROUND_OFF), "dash": dash}
            for dash, (times, values) in zip(_DASHES, lanes, strict=False)
        ]
        shown += [np.asarray(line["relative size"]) for line in lines]
        path = hv.Contours(lines, ["time t", "relative size"], "dash", label=label)
        paths.append(
            path.opts(color=COLOURS[colour], line_dash="dash", line_width=2, show_legend=bool(label))
        )
    sizes = np.concatenate(shown)
    sizes = sizes[np.isfinite(sizes)] if np.isfinite(sizes).any() else np.ones(1)
    limits = {"time t": (0, end), "relative size": (sizes.min() / 4, sizes.max() * 4)}
    return hv.Overlay([path.redim.range(**limits) for path in paths])


def _draw_waves(data: Waves) -> hv.Image:
    times, length, waves, end = data
    axes = [hv.Dimension("time t", range=(0, end)), "arc length s"]
    # From zero, so that a circle's round-off does not show as a pattern.
    shade = hv.Dimension("curvature", range=(0, max(waves.max(), 1e-6 / length)))
    half = times[1] / 2
    image = hv.Image(waves[::-1].astype(np.float32), axes, shade, bounds=(-half, 0, times[-1] + half, length))
    bar = {"width": 10, "major_label_text_color": COLOURS["grey"], "bar_line_alpha": 0}
    return image.opts(
        cmap=polylinear_gradient(list(SEQUENTIAL), 128), colorbar=True, clabel="", colorbar_opts=bar
    )
