"""The charts and tables of the Convergence page."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from dashboard.components.chart import Axis, Chart, Mark, Points, Sheet, Trace
from dashboard.models.convergence import REFINEMENT_SIZES, Accuracy
from dashboard.pages.base import Numeral, number, small
from elastica.studies.race import RUNNERS, Lap, Race

RUNNER_COLOURS = dict(zip(RUNNERS, ("length", "area", "volume", "accent"), strict=True))
SHORT_NAMES = dict(zip(RUNNERS, ("Newton", "Algorithm 1", "Bending, AL", "Bending, SQP"), strict=True))
_MARKERS: tuple[Any, ...] = ("circle", "square", "triangle", "diamond")
_DASHES: tuple[Any, ...] = ("solid", "solid", "dashed", "dotted")
_HISTORIES = {
    "energy gap": "Energy against its last value",
    "constraint error": "Constraint violation",
    "force residual": "First-order optimality",
}
_N = Axis("n", log=True, ticks=REFINEMENT_SIZES, format="%d")
_MOST_PLOTTED = 300
_FLOOR = 1e-16

# A name, a colour, x and y.
Series = tuple[Any, ...]


def accuracy_charts(result: Accuracy) -> list[Chart | Sheet]:
    """The errors beside the picture, and below it the conditioning and the numbers."""
    columns, study = accuracy_columns(result), result.conditioning
    errors = [
        ("length", "length", columns["n"], columns["length_error"]),
        ("shape", "accent", columns["n"], columns["shape_error"]),
    ]
    conditions = [
        ("bending energy", "gold", study.sizes, study.bending),
        ("length", "length", study.sizes, study.isoperimetric),
    ]
    slopes = " and ".join(map(slope_text, (study.isoperimetric_slope, study.bending_slope)))
    rows = [
        [str(n), number(length, 8), *("" if value is None else small(value) for value in others)]
        for n, length, *others in zip(*columns.values(), strict=True)
    ]
    return [
        Chart("Error, over the smooth length", _marked(errors), _N, Axis("error", log=True), beside=True),
        Chart(
            f"Reduced Hessians: slopes {slopes}", _marked(conditions), _N, Axis("condition number", log=True)
        ),
        Sheet(
            "The numbers",
            ("n", "Length", "Length error", "Shape error", "Cond., length", "Cond., bending"),
            rows,
        ),
    ]


def race_charts(result: Race, n: int) -> list[Chart | Sheet]:
    """The run times beside the picture, and below it the three histories at one n, and every outcome."""
    laps = {lap.runner: lap for lap in result.laps if lap.n == n}
    texts = {(lap.n, lap.runner): outcome_text(lap) for lap in result.laps}
    sizes = sorted({lap.n for lap in result.laps})
    rows = [[str(size), *(texts.get((size, runner), "") for runner in RUNNERS)] for size in sizes]
    histories = [
        Chart(
            f"{caption}, at n = {n}",
            _history(laps, quantity),
            Axis("seconds", log=True),
            Axis(quantity, log=True),
        )
        for quantity, caption in _HISTORIES.items()
    ]
    return [_run_times(result), *histories, Sheet("Every run", ("n", *SHORT_NAMES.values()), rows)]


def outcome_text(lap: Lap) -> str:
    """A converged lap's time, or else what became of it."""
    if lap.outcome != "converged":
        return lap.outcome
    text = f"{lap.seconds:.2f} s" if lap.seconds >= 0.1 else f"{1e3 * lap.seconds:.1f} ms"
    return Numeral(text, lap.seconds)


def slope_text(slope: float | None) -> str:
    return "none" if slope is None else Numeral(f"{slope:.2f}".replace("-", "−"), slope)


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


def _marked(all_series: Sequence[Series]) -> list[Mark]:
    marks: list[Mark] = []
    for (name, colour, x, y), marker in zip(all_series, _MARKERS, strict=False):
        y = np.clip(np.asarray(y, float), _FLOOR, 1 / _FLOOR**2)
        marks += [Trace(x, y, colour=colour), Points(x, y, colour=colour, marker=marker, size=8, name=name)]
    return marks


def _run_times(result: Race) -> Chart:
    def times(runner: str, *outcomes: str) -> Any:
        return np.reshape(
            [(lap.n, lap.seconds) for lap in result.of(runner) if lap.outcome in outcomes], (-1, 2)
        ).T

    marks = _marked(
        [(name, RUNNER_COLOURS[key], *times(key, "converged")) for key, name in SHORT_NAMES.items()]
    )
    marks += [
        Points(*times(runner, "failed", "out of time"), colour=colour, marker="x", size=13)
        for runner, colour in RUNNER_COLOURS.items()
    ]
    seconds = Axis("seconds", log=True, ticks=(0.0001, 0.001, 0.01, 0.1, 1, 10), format="%g")
    return Chart("Run time", marks, _N, seconds, beside=True)


def _history(laps: dict[str, Lap], quantity: str) -> list[Mark]:
    marks: list[Mark] = []
    for runner, dash in zip(RUNNERS, _DASHES, strict=True):
        times = values = np.empty(0)
        if runner in laps and (solution := laps[runner].solution):
            history = solution.history
            gaps = np.abs(history.objective / history.objective[-1] - 1)
            values = {"energy gap": gaps, "constraint error": history.violation}.get(
                quantity, history.optimality
            )
            # Even steps on the logarithmic time axis. The last gap is zero by definition.
            count = max(1, len(history) - (quantity == "energy gap"))
            kept = np.unique(np.geomspace(1, count, _MOST_PLOTTED).round().astype(int)) - 1
            times, values = history.time[kept], np.maximum(values[kept], _FLOOR)
        marks.append(Trace(times, values, name=SHORT_NAMES[runner], colour=RUNNER_COLOURS[runner], dash=dash))
    return marks
