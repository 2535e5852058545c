"""The Convergence page."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from dashboard.components import layers
from dashboard.components.chart import Chart, Sheet
from dashboard.components.picture import Layer, Line, Picture, View
from dashboard.models.convergence import Accuracy, ConvergenceModel, problem_of, rules_of, sizes_of
from dashboard.pages.base import Download, Page, Readout, Slot, Table, curve_downloads, number, small, words
from dashboard.pages.convergence.charts import (
    RUNNER_COLOURS,
    SHORT_NAMES,
    accuracy_charts,
    accuracy_columns,
    outcome_text,
    race_charts,
    slope_text,
)
from elastica import Curve
from elastica.solvers.lagrangian.posing import upright
from elastica.studies.race import RUNNERS, Lap, Race

_SMOOTH_POINTS = 192
_RING_ZOOM = 1.15


class ConvergencePage(Page):
    """Errors under refinement, and the race of the solvers.

    >>> from dashboard.models.convergence import ConvergenceModel
    >>> from dashboard.pages.convergence import ConvergencePage
    >>> page = ConvergencePage(ConvergenceModel(largest_n=64))
    """

    model_class = ConvergenceModel

    @words
    def text(self) -> str:
        if self.model.study == "race":
            return (
                "Three methods set out from one noisy circle with equal tolerances; Newton builds its own start "
                "and goes on to $10^{-10}$. A cross marks a run that failed or ran out of time."
            )
        return (
            "Double $n$, and the errors in length $\\L$ and in shape fall fourfold. The condition number "
            "grows as $n^2$ for length, and as $n^4$ for the classical bending energy."
        )

    @words
    def formula(self) -> str:
        if self.model.study == "race":
            return r"\min\L\ \text{at}\ \A,\V\quad\text{against}\quad\min\tfrac12\oint\kappa^2ds\ \text{at}\ \L,\Phi"
        return r"|\L_n-\L_\infty|\propto n^{-2}"

    def pictures(self) -> Sequence[Slot]:
        return [self.scene, self.charts_beside]

    def shows(self, view: str) -> bool:
        return view != "Scene" or not self.model.plots_alone

    def charts(self, result: Accuracy | Race) -> Sequence[Chart | Sheet]:
        charts = (
            race_charts(result, self._shown_n(result))
            if isinstance(result, Race)
            else accuracy_charts(result)
        )
        if self.model.plots_alone:
            return [replace(chart, beside=isinstance(chart, Chart)) for chart in charts]
        return charts

    def picture(self, result: Accuracy | Race) -> Picture:
        if isinstance(result, Race):
            return Picture(self._race_views(result), description="The curve that each method ends on")
        eye = (0.5, -1.5, 2.2) if self.inputs.source == "symmetric" else Picture.eye
        return Picture(
            self._refinement_views(result), eye=eye, description="Three polygons and their smooth limit"
        )

    def _refinement_views(self, result: Accuracy) -> list[View]:
        periods = self.inputs.get("q", 1 if self.inputs.source == "closed" else 2)
        smooth = result.refinement.smooth.sampled(max(32, _SMOOTH_POINTS // periods)).repeated(periods)
        views, zoom = [], _RING_ZOOM if self.inputs.source == "closed" else 1.0
        times = f"{periods} × " if self.inputs.source == "symmetric" else ""
        for polygon in result.refinement.polygons[:3]:
            tube = layers.curve_tube(polygon.curve.repeated(periods), radius=0.03)
            drawn = [
                tube,
                layers.vertex_marks(tube.points, 0.045 if len(tube.points) < 40 else 0.034),
                _outline(smooth),
            ]
            views.append(View(drawn, f"n = {times}{polygon.curve.n}", group="all", zoom=zoom))
        return [
            *views,
            View([layers.curve_tube(smooth, radius=0.03, colour="grey")], "smooth", group="all", zoom=zoom),
        ]

    def _race_views(self, result: Race) -> list[View]:
        laps, views = self._shown_laps(result), []
        shortest = laps["newton"].solution
        assert shortest
        for runner, name in SHORT_NAMES.items():
            drawn: list[Layer] = [_outline(upright(shortest.curve))]
            lap = laps.get(runner)
            if lap and lap.solution:
                converged = lap.outcome == "converged"
                colour = RUNNER_COLOURS[runner] if converged else "grey"
                drawn.insert(
                    0,
                    layers.curve_tube(
                        upright(lap.solution.curve), radius=0.035, colour=colour, fit=converged
                    ),
                )
            state = "" if lap and lap.outcome == "converged" else f": {lap.outcome if lap else 'waiting'}"
            views.append(View(drawn, name + state, group="all", zoom=_RING_ZOOM))
        # The scene's buttons leave room for a short title only, and Newton's never grows.
        return [views[1], views[0], *views[2:]]

    def _shown_n(self, result: Race) -> int:
        """The n nearest to the chosen one among those run so far."""
        return min((lap.n for lap in result.laps), key=lambda n: abs(math.log(n / self.model.n)))

    def _shown_laps(self, result: Race) -> dict[str, Lap]:
        n = self._shown_n(result)
        return {lap.runner: lap for lap in result.laps if lap.n == n}

    def readouts(self, result: Accuracy | Race) -> Sequence[Readout]:
        if isinstance(result, Race):
            return self._race_readouts(result)
        errors, conditions = result.refinement, result.conditioning
        fit = "The slope on log-log axes, fitted to the four largest n."
        return [
            Readout(
                "Smooth length" + " of a period" * (self.inputs.source != "closed"),
                number(errors.smooth.length, 10),
                "The limit of the polygons, found by a Fourier series.",
                "length",
            ),
            Readout("Slope, length error", slope_text(errors.length_slope), fit, "length"),
            Readout("Slope, shape error", slope_text(errors.shape_slope), fit, "accent"),
            Readout("Slope, cond. of length", slope_text(conditions.isoperimetric_slope), fit, "length"),
            Readout("Slope, cond. of bending", slope_text(conditions.bending_slope), fit, "gold"),
        ]

    def _race_readouts(self, result: Race) -> list[Readout]:
        laps = self._shown_laps(result)
        times = [
            Readout(
                SHORT_NAMES[runner],
                outcome_text(laps[runner]) if runner in laps else "…",
                label,
                RUNNER_COLOURS[runner],
            )
            for runner, label in RUNNERS.items()
        ]
        distances = [lap.distance for lap in laps.values() if lap.outcome == "converged"]
        tip = "The largest distance of a converged curve from the shortest polygon, over its length."
        return [
            Readout("n", str(self._shown_n(result)), "The run that is shown."),
            *times,
            Readout("Shapes differ by", small(max(distances)) if len(distances) > 1 else "…", tip),
        ]

    def notes(self, result: Accuracy | Race) -> Sequence[str]:
        if isinstance(result, Race):
            shown, done = self._shown_n(result), len(result.laps) == result.planned
            moved = f"The race has no run at n = {self.model.n}, so n = {shown} is shown."
            busy = "The server was busy, so these times are too long. Another seed runs the race again."
            return [moved] * (done and shown != self.model.n) + [busy] * result.was_crowded
        notes, errors = [], result.refinement
        if missing := sorted({*errors.unsolved, *result.conditioning.unsolved}):
            notes.append(
                f"Too few vertices for this curve, and left out: n = {', '.join(map(str, missing))}."
            )
        if errors.polygons and errors.polygons[-1].curve.turning_angles.max() > 0.5:
            notes.append("Even the finest polygon turns sharply here, so the slopes have not settled.")
        elif len(errors.polygons) > 1 and errors.length_slope is None:
            notes.append("The polygons are exact to round-off, so the error has no slope.")
        return notes

    def table(self, result: Accuracy | Race) -> Table:
        if isinstance(result, Accuracy):
            return accuracy_columns(result)
        rows = [row for lap in result.laps for row in _history_rows(lap)]
        names = (
            "method",
            "n",
            "outcome",
            "run_seconds",
            "distance",
            "time",
            "energy",
            "violation",
            "optimality",
        )
        return dict(zip(names, zip(*rows, strict=True), strict=True))

    def downloads(self, result: Accuracy | Race) -> Sequence[Download]:
        if isinstance(result, Accuracy):
            return curve_downloads(result.refinement.smooth.sampled(sizes_of(self.inputs)[-1]))
        return [
            Download(SHORT_NAMES[runner], runner, lap.solution.curve, (".json", ".csv", ".obj"))
            for runner, lap in self._shown_laps(result).items()
            if lap.solution and lap.outcome == "converged"
        ]

    def python(self, result: Accuracy | Race) -> str:
        sizes = sizes_of(self.inputs)
        if isinstance(result, Race):
            return (
                "from elastica.studies.race import Rules, race\n\n"
                f"*_, result = race({sizes}, {rules_of(self.inputs)})\n"
                "for lap in result.laps:\n    print(lap.runner, lap.n, lap.outcome, lap.seconds, lap.distance)"
            )
        area, volume, g = problem_of(self.inputs)
        return (
            "import elastica as el\nfrom elastica.studies.conditioning import conditioning\n"
            "from elastica.studies.refinement import refinement\n\n"
            f"problem = {area}, {volume}, el.Monodromy.screw({g.angle}, {g.shift})\n"
            f"*_, errors = refinement(*problem, sizes={sizes})\n"
            f"*_, conditions = conditioning(*problem, sizes={sizes})\n"
            "print(errors.smooth.length, errors.length_slope, errors.shape_slope)\n"
            "print(conditions.isoperimetric_slope, conditions.bending_slope)"
        )

    def handover(self, result: Accuracy | Race) -> Mapping[str, Any] | None:
        return super().handover(result) if isinstance(result, Accuracy) else None


def _outline(curve: Curve) -> Line:
    return Line(layers.centreline(curve), closed=curve.closed, colour="muted", width=2)


def _history_rows(lap: Lap) -> list[tuple[Any, ...]]:
    """One row an iterate, or a single one for a run that was not started."""
    about = lap.runner, lap.n, lap.outcome
    if lap.solution is None:
        return [(*about, *[None] * 6)]
    history = lap.solution.history
    iterates = zip(history.time, history.objective, history.violation, history.optimality, strict=True)
    return [(*about, lap.seconds, lap.distance, *iterate) for iterate in iterates]
