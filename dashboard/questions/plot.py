"""A sweep's chart. It has four layouts in all, whatever the page, so that its figure is nearly always ready."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from dashboard.components.chart import Axis, Chart, Mark, Points, Trace
from dashboard.components.encoding import describe_chart
from dashboard.components.packets import Piece
from dashboard.components.palette import SERIES
from dashboard.questions.asked import MOST_SHOWN, Asked
from dashboard.questions.readings import Reading, column, short

# How far up the chart the crosses of failed values stand.
_HEIGHT_OF_GAPS = 0.03
# The ends of the range stay this far inside the chart, where they can be clicked.
_MARGIN = 0.025


def usual_layout() -> Piece:
    """Return the layout with no logarithmic axis."""
    return describe_sweep(Asked("", 0, 1, 2), "", [], [])["layout"]


def describe_sweep(
    asked: Asked, label: str, positions: Sequence[float], readings: Sequence[Reading]
) -> dict[str, Any]:
    """As `describe_chart`, with the `labels` of the axes. The last mark is for the view on show."""
    x, is_log = np.array(positions, float), "y" in asked.log
    places = [f"{label} = {short(at)}" for at in positions]
    lines: list[Mark] = []
    dots: list[Mark] = []
    for colour, shown in zip(SERIES, (*asked.shown, *[""] * MOST_SHOWN), strict=False):
        y = column(shown, readings) if shown else np.empty(0)
        y[is_log & (y <= 0)] = np.nan
        drawn = np.flatnonzero(np.isfinite(y))
        tips = [f"{places[index]}\n{shown} = {y[index]:.8g}" for index in drawn]
        lines.append(Trace(x[: len(y)], y, colour=colour, name=shown * (len(asked.shown) > 1)))
        dots.append(Points(x[drawn], y[drawn], colour=colour, size=4, tips=tips))
    caption = f"{', '.join(asked.shown) or 'Nothing'} against {label}"
    across = Axis(log="x" in asked.log, limits=_x_limits(asked))
    bottom, top = describe_chart(Chart("", dots, across, Axis(log=is_log)))["limits"][1]
    reasons = why_not(asked, readings)
    failed = [index for index, reason in enumerate(reasons) if reason]
    crosses = Points(
        x[failed],
        np.full(len(failed), _between(bottom, top, _HEIGHT_OF_GAPS, is_log)),
        marker="x",
        colour="muted",
        name="no value",
        tips=[
            f"{places[index]}\n{reasons[index][:60]}{'…' * (len(reasons[index]) > 60)}" for index in failed
        ],
    )
    marks = [*lines, *dots, crosses, Points(hollow=True, size=11, colour="muted")]
    chart = Chart(caption, marks, across, Axis(log=is_log, limits=(bottom, top)), name="sweep", cursor=True)
    return {**describe_chart(chart), "labels": [label, asked.shown[0] if len(asked.shown) == 1 else ""]}


def why_not(asked: Asked, readings: Sequence[Reading]) -> list[str]:
    """Return for each reading why a line has a gap there, or nothing if none has."""

    def reason(reading: Reading, label: str) -> str:
        if label in reading["texts"]:
            return f"{label} reads “{reading['texts'][label].strip()}”."
        if label not in reading["numbers"]:
            return f"The page shows no “{label}”."
        is_hidden = "y" in asked.log and reading["numbers"][label] <= 0
        return f"{label} is not above zero, as a logarithmic axis needs." * is_hidden

    return [
        reading.get("error") or " ".join(filter(None, (reason(reading, label) for label in asked.shown)))
        for reading in readings
    ]


def _x_limits(asked: Asked) -> tuple[float, float]:
    low, high = sorted((asked.start, asked.end))
    if low == high:
        low, high = low - (abs(low) or 1) / 2, high + (abs(high) or 1) / 2
    is_log = "x" in asked.log
    return _between(low, high, -_MARGIN, is_log), _between(low, high, 1 + _MARGIN, is_log)


def _between(low: float, high: float, share: float, is_log: bool) -> float:
    return low ** (1 - share) * high**share if is_log else low + share * (high - low)
