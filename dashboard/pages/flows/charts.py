"""The charts of the Flows page, all over time."""

from typing import Any

import numpy as np

from dashboard.components.chart import Axis, Chart, Heat, Trace
from dashboard.models.flows import FlowsResult
from dashboard.models.flows.lanes import QUANTITIES

_ROUND_OFF = 1e-16
_DASHES: tuple[Any, ...] = ("solid", "dashed", "dotted")
_MOST_IMAGE_ROWS = 128


def flow_charts(result: FlowsResult) -> list[Chart]:
    plan = result.plan
    if "distance" in result.lanes[0].numbers:
        shape = _history(
            result, f"Distance from the {result.reference}, over L", {"distance": ("", "accent")}
        )
    elif getattr(plan.flow, "keep_edges", True):
        shape = _history(result, "Drift of the bending energy", {"bending_drift": ("", "accent")})
    else:
        shape = _history(result, "Spread of the edge lengths", {"edge_ratio": ("", "accent")}, less=1)
    conserved = (
        _history(result, caption, {f"{name}_{kind}": (name[0].upper(), name) for name in QUANTITIES})
        for kind, caption in (("drift", "Drift of L, A and V"), ("rate", "Their instantaneous rates"))
    )
    return [_waves(result), shape, *conserved]


def _history(
    result: FlowsResult, caption: str, columns: dict[str, tuple[str, str]], less: float = 0.0
) -> Chart:
    """Plot columns, each with a name and a colour. A logarithmic axis has no room for the first frame's zero."""
    lanes, marks = result.lanes, []
    for index, dash in enumerate(_DASHES):
        for place, (column, (name, colour)) in enumerate(columns.items()):
            if index >= len(lanes) or (column == "distance" and lanes[index].plan is result.plan.reference):
                marks.append(Trace(colour=colour, dash=dash))
                continue
            numbers, title = lanes[index].numbers, lanes[index].plan.title * (len(lanes) > 1)
            # The first lane explains the colours, and the first column the dashes.
            names = [name] * (not index or not place) + [title] * (not place)
            sizes = np.maximum(numbers[column][1:] - less, _ROUND_OFF)
            marks.append(
                Trace(numbers["time"][1:], sizes, colour=colour, dash=dash, name=" ".join(names).strip())
            )
    sizes = np.concatenate([np.empty(0), *(np.asarray(mark.y) for mark in marks)])
    low, high = (sizes.min() / 2, sizes.max() * 2) if sizes.size else (_ROUND_OFF, 1.0)
    # Round-off should look flat, and not fill the chart.
    up = Axis("relative size", log=True, limits=(low, max(high, 200 * low, 1e-9)))
    return Chart(caption, marks, _time_axis(result), up, cursor=True)


def _time_axis(result: FlowsResult) -> Axis:
    """It ends with the frames so far, since a run may be cancelled."""
    return Axis("time t", limits=(0, float(result.times[-1]) or result.end))


def _waves(result: FlowsResult) -> Chart:
    lane, heat = result.principal, Heat()
    curve, times = lane.plan.curve, lane.numbers["time"]
    if len(times) > 1:
        waves = lane.waves.T[:: -(-curve.n // _MOST_IMAGE_ROWS)]
        # From zero, so that a circle's round-off does not show as a pattern.
        shades = 0, max(waves.max(), 1e-6 / curve.length)
        span = -times[1] / 2, times[-1] + times[1] / 2
        heat = Heat(span, (0, curve.length), values=waves, value_range=shades, name="|ψ| = κ")
    caption = "In |ψ| a soliton is a straight stripe" + f" ({lane.plan.title})" * (len(result.lanes) > 1)
    axes = _time_axis(result), Axis("arc length s", limits=(0, curve.length))
    return Chart(caption, [heat], *axes, cursor=True, grid=False)
