"""The plots and tables of the Convergence page."""

import html
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

import holoviews as hv
import numpy as np
import panel as pn
from panel.viewable import Viewable

from dashboard.components.palette import COLOURS
from dashboard.components.plots import Plot
from dashboard.models.convergence import REFINEMENT_SIZES, Accuracy
from dashboard.pages.base import number, small
from elastica.arrays import FloatArray
from elastica.studies.race import RUNNERS, Lap, Race

RUNNER_COLOURS = dict(zip(RUNNERS, ("length", "area", "volume", "accent"), strict=True))
SHORT_NAMES = dict(zip(RUNNERS, ("Newton", "Algorithm 1", "Bending, AL", "Bending, SQP"), strict=True))
_MARKERS = ("circle", "square", "triangle", "diamond")
_DASHES = ("solid", "solid", "dashed", "dotted")
_MOST_PLOTTED = 300
_FLOOR = 1e-16
_GAP = "\u2003"  # between the columns of a legend
_TABLE_STYLE = """
:host { color: var(--ink); overflow: auto; }
table { width: 100%; border-collapse: collapse; font-size: .85rem; font-variant-numeric: tabular-nums; }
caption { padding: 0 0 4px; font-size: .93rem; font-weight: 600; text-align: left; }
th, td { padding: 3px 4px; border-bottom: 1px solid var(--line); text-align: right; }
th { color: var(--muted); font-weight: 400; vertical-align: bottom; }
td { white-space: nowrap; }
"""


class Series(NamedTuple):
    label: str
    colour: str
    x: Sequence[float] | FloatArray = ()
    y: Sequence[float] | FloatArray = ()


class AccuracyPlots:
    """The errors beside the picture, and below it the conditioning and the numbers."""

    def __init__(self) -> None:
        errors, conditions = (
            partial(_against_n, quantity="error"),
            partial(_against_n, quantity="condition number"),
        )
        self.main = _log_plot("Error, over the smooth length", errors, _errors(None), "bottom_left")
        self._conditioning = _log_plot("", conditions, _conditions(None), "top_left")
        self._table = _table_pane()
        self.details: list[Viewable] = [self._conditioning, self._table]

    def send(self, result: Accuracy, _n: int) -> None:
        self.main.send(_errors(result))
        slopes = map(slope_text, (result.conditioning.isoperimetric_slope, result.conditioning.bending_slope))
        self._conditioning.send(_conditions(result), f"Reduced Hessians: slopes {' and '.join(slopes)}")
        rows = (
            [str(n), number(length, 8), *("" if value is None else small(value) for value in others)]
            for n, length, *others in zip(*accuracy_columns(result).values(), strict=True)
        )
        headings = ("n", "Length", "Length error", "Shape error", "Cond., length", "Cond., bending")
        self._table.object = _table("The numbers", headings, rows)


class RacePlots:
    """The run times beside the picture, and below it the three histories and every outcome."""

    def __init__(self) -> None:
        self.main = _log_plot("Run time", _run_times, Race(0))
        self._histories = {
            quantity: _log_plot("", partial(_against_time, quantity=quantity), [])
            for quantity in ("energy gap", "constraint error", "force residual")
        }
        self._table = _table_pane()
        self.details: list[Viewable] = [*self._histories.values(), self._table]

    def send(self, result: Race, n: int) -> None:
        self.main.send(result)
        laps = [lap for lap in result.laps if lap.n == n]
        captions = ("Energy against its last value", "Constraint violation", "First-order optimality")
        for plot, caption in zip(self._histories.values(), captions, strict=True):
            plot.send(laps, f"{caption}, at n = {n}")
        sizes = sorted({lap.n for lap in result.laps})
        texts = {(lap.n, lap.runner): outcome_text(lap) for lap in result.laps}
        rows = ([str(size), *(texts.get((size, runner), "") for runner in RUNNERS)] for size in sizes)
        self._table.object = _table("Every run", ("n", *SHORT_NAMES.values()), rows)


def outcome_text(lap: Lap) -> str:
    """A converged lap's time, or else what became of it."""
    if lap.outcome != "converged":
        return lap.outcome
    return f"{lap.seconds:.2f} s" if lap.seconds >= 0.1 else f"{1e3 * lap.seconds:.1f} ms"


def slope_text(slope: float | None) -> str:
    return "none" if slope is None else f"{slope:.2f}".replace("-", "−")


def accuracy_columns(result: Accuracy) -> dict[str, list[Any]]:
    """One row for each n that has a polygon."""
    polygons, study = result.refinement.polygons, result.conditioning
    sizes = result.refinement.sizes
    by_n = (dict(zip(study.sizes, values, strict=True)) for values in (study.isoperimetric, study.bending))
    isoperimetric, bending = ([values.get(n) for n in sizes] for values in by_n)
    return {
        "n": sizes,
        "length": [polygon.curve.length for polygon in polygons],
        "length_error": [polygon.length_error for polygon in polygons],
        "shape_error": [polygon.shape_error for polygon in polygons],
        "condition_isoperimetric": isoperimetric,
        "condition_bending": bending,
    }


def _errors(result: Accuracy | None) -> list[Series]:
    columns = accuracy_columns(result) if result else {}
    return [
        Series(name, colour, columns.get("n", ()), columns.get(f"{name}_error", ()))
        for name, colour in (("length", "length"), ("shape", "accent"))
    ]


def _conditions(result: Accuracy | None) -> list[Series]:
    study = result.conditioning if result else None
    return [
        Series(label, colour, getattr(study, "sizes", ()), getattr(study, name, ()))
        for label, colour, name in (
            ("bending energy", "gold", "bending"),
            ("length", "length", "isoperimetric"),
        )
    ]


def _log_plot(caption: str, draw: Any, data: Any, legend: str = "top") -> Plot:
    columns = 2 if legend == "top" else 1
    return Plot(
        caption,
        draw,
        data,
        logx=True,
        logy=True,
        toolbar="right",
        legend_position=legend,
        legend_cols=columns,
    )


def _framed(elements: Sequence[Any], x: str, y: str) -> Any:
    """Overlay elements with ranges of our own: for one point or none, HoloViews would reach below zero."""
    ranges = {}
    for name in (x, y):
        values = np.concatenate([element.dimension_values(name) for element in elements]).astype(float)
        low, high = (values.min(), values.max()) if len(values) else (1.0, 10.0)
        margin = max(1.15, (high / low) ** 0.05)
        ranges[name] = (low / margin, high * margin)
    return hv.Overlay([element.redim.range(**ranges) for element in elements])


def _against_n(all_series: Sequence[Series], quantity: str, extras: Sequence[Any] = ()) -> Any:
    drawn = []
    for (label, colour, x, y), marker in zip(all_series, _MARKERS, strict=False):
        data = (np.asarray(x, float), np.clip(np.asarray(y, float), _FLOOR, 1 / _FLOOR**2))
        drawn += [
            hv.Curve(data, "n", quantity, label=label + _GAP).opts(color=COLOURS[colour], line_width=2),
            hv.Scatter(data, "n", quantity, label=label + _GAP).opts(
                color=COLOURS[colour], marker=marker, size=8
            ),
        ]
    return _framed([*drawn, *extras], "n", quantity).opts(xticks=list(REFINEMENT_SIZES), xformatter="%d")


def _run_times(result: Race) -> Any:
    lines = []
    for runner, name in SHORT_NAMES.items():
        laps = [lap for lap in result.of(runner) if lap.outcome == "converged"]
        lines.append(
            Series(name, RUNNER_COLOURS[runner], [lap.n for lap in laps], [lap.seconds for lap in laps])
        )
    stopped = [
        (lap.n, lap.seconds, COLOURS[RUNNER_COLOURS[lap.runner]])
        for lap in result.laps
        if lap.outcome in ("failed", "out of time")
    ]
    crosses = hv.Scatter(stopped, "n", ["seconds", "colour"])
    style = {"color": "colour", "marker": "x", "size": 13, "line_width": 3, "show_legend": False}
    return _against_n(lines, "seconds", [crosses.opts(**style)]).opts(
        yticks=[0.001, 0.01, 0.1, 1, 10], yformatter="%g"
    )


def _against_time(laps: Sequence[Lap], quantity: str) -> Any:
    histories = {lap.runner: lap.solution.history for lap in laps if lap.solution}
    drawn = []
    for runner, dash in zip(RUNNERS, _DASHES, strict=True):
        times = values = np.empty(0)
        if history := histories.get(runner):
            gaps = np.abs(history.objective / history.objective[-1] - 1)
            values = {"energy gap": gaps, "constraint error": history.violation}.get(
                quantity, history.optimality
            )
            # Even steps on the logarithmic time axis. The last gap is zero by definition.
            count = max(1, len(history) - (quantity == "energy gap"))
            kept = np.unique(np.geomspace(1, count, _MOST_PLOTTED).round().astype(int)) - 1
            times, values = history.time[kept], np.maximum(values[kept], _FLOOR)
        curve = hv.Curve((times, values), "seconds", quantity, label=SHORT_NAMES[runner] + _GAP)
        drawn.append(curve.opts(color=COLOURS[RUNNER_COLOURS[runner]], line_dash=dash, line_width=2))
    return _framed(drawn, "seconds", quantity)


def _table_pane() -> pn.pane.HTML:
    return pn.pane.HTML(stylesheets=[_TABLE_STYLE], sizing_mode="stretch_both", margin=(8, 12))


def _table(caption: str, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(row(cells, "td") for cells in rows)
    return f"<table><caption>{caption}</caption>{row(headings, 'th')}{body}</table>"
