"""The Shape page."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from dashboard.components import layers
from dashboard.components.chart import Axis, Chart, Sheet, Trace
from dashboard.components.picture import Picture
from dashboard.models.base import Inputs
from dashboard.models.others import Other, OthersModel, curve_kind
from dashboard.models.shape import ShapeModel, ShapeResult, solver_options
from dashboard.models.source import source_code
from dashboard.pages.base import Download, Page, Point, Readout, Slot, Table, curve_downloads, number, words
from dashboard.pages.shape.answers import INDEX_LABEL, answers, shape_readouts
from dashboard.pages.shape.picture import shape_picture
from elastica.knots.embedding import is_embedded

_SHORTEST = (
    r"The least length $\L$ at a given area $\A$ and volume $\V$ makes the shape of a bent wire. "
    "Drag the volume to zero for a circle."
)
_SYMMETRIC = (
    r"Among curves of this symmetry, the least length $\L$ at the area $\A$ and volume $\V$. "
    "Without the symmetry there may be a shorter one."
)
_TEXTS = {
    "symmetric": _SYMMETRIC,
    "family": _SYMMETRIC,
    "euler": r"A planar elastica: its length $\L$ is stationary at its $\A$ and $\V$, though not always least.",
    **dict.fromkeys(("translation", "screw"), _SHORTEST.partition(" Drag")[0]),
}


class ShapePage(Page):
    """The shortest curve at a given area and volume.

    >>> from dashboard.models.shape import ShapeModel
    >>> from dashboard.pages.shape import ShapePage
    >>> page = ShapePage(ShapeModel(area=3, volume=0))
    """

    model_class = ShapeModel
    plots_heading = "How the solver converged"
    formula = r"\A=\frac12\oint\gamma\times d\gamma,\quad \V=\frac13\oint\gamma\times(\gamma\times d\gamma)"

    @words
    def text(self) -> str:
        return _TEXTS.get(self.model.source, _SHORTEST)

    def pictures(self) -> Sequence[Slot]:
        return [self.scene, self.charts_beside]

    def shows(self, view: str) -> bool:
        return view != "PlotsBeside" or self._lists_others

    @property
    def _lists_others(self) -> bool:
        return self.model.others and self.model.applies("others")

    def picture(self, result: ShapeResult) -> Picture:
        return shape_picture(result, self.model)

    def readouts(self, result: ShapeResult) -> Sequence[Readout]:
        return shape_readouts(result, self.inputs)

    def backdrop(self, result: ShapeResult) -> OthersModel | None:
        return OthersModel.beside(result.solution) if self._lists_others else None

    def clicked(self, result: ShapeResult, chart: str, point: Point, pixel: Point) -> dict[str, Any]:
        others, row = self.background.result or (), round(point[1])
        if self.background.inputs is None or not 0 <= row < len(others):
            return {}
        return others[row].source_values(**self.background.inputs)

    def notes(self, result: ShapeResult) -> Sequence[str]:
        return result.notes

    def charts(self, result: ShapeResult) -> Sequence[Chart | Sheet]:
        history = result.solution.history
        iterates = np.arange(len(history))
        marks = [
            Trace(iterates, np.maximum(history.violation, 1e-17), name="constraint error", colour="accent"),
            Trace(iterates, np.maximum(history.optimality, 1e-17), name="force residual", dash="dashed"),
        ]
        caption = "Residuals at each iterate. Near the answer, Newton's method squares them."
        residuals = Chart(caption, marks, Axis("iterate"), Axis("residual", log=True))
        return [residuals, self._others_sheet(result)] if self._lists_others else [residuals]

    def _others_sheet(self, result: ShapeResult) -> Sheet:
        wanted = OthersModel.beside(result.solution).inputs()
        area, volume = (f"{value + 0.0:.5g}".replace("-", "−") for value in (wanted.area, wanted.volume))
        caption = f"Closed elastica with A = {area} and V = {volume}"
        # A position that was sent ahead of a drag still has the list of another.
        others = self.background.result if self.background.inputs == wanted else None
        if not others:
            caption += f". {self.background.update.error or 'They are listed when the sliders rest.'}"
        rows = [[_symmetry(other, wanted), number(other.length), str(other.index)] for other in others or ()]
        kinds = [curve_kind(other.p, other.q, **wanted) for other in others or ()]
        own = curve_kind(self.inputs.get("p", 1), self.inputs.get("q", 2), **wanted)
        chosen = kinds.index(own) if own in kinds else None
        headings = "Symmetry", "Length L", INDEX_LABEL
        return Sheet(caption, headings, rows, beside=True, name="others", chosen=chosen)

    def table(self, result: ShapeResult) -> Table:
        """A row for each point of a period, both ends of an open one included, with the numbers on show beside it."""
        solution, curve = result.solution, result.solution.curve
        points = layers.centreline(curve)
        numbers = {
            "length": curve.length,
            **answers(solution, self.inputs),
            "constraint_error": solution.violation,
            "force_residual": solution.optimality,
            "solve_seconds": solution.history.time[-1],
        }
        if result.comparison:
            numbers[f"length_at_n_{result.comparison.curve.n}"] = result.comparison.curve.length
        columns = {"curvature": curve.vertex_curvatures, **numbers}
        return dict(zip("xyz", points.T, strict=True)) | {
            k: np.resize(v, len(points)) for k, v in columns.items()
        }

    def downloads(self, result: ShapeResult) -> Sequence[Download]:
        return curve_downloads(result.solution)

    def _is_knot(self, result: ShapeResult, handed: Mapping[str, Any]) -> bool:
        # A second solve would slow every move of a drag.
        return is_embedded(result.solution.curve)

    def python(self, result: ShapeResult) -> str:
        printed = {
            "bending_energy": "el.bending_energy(curve)",
            "index": "solution.index",
            "dL_dA": "-solution.multipliers.area[2]",
            "dL_dV": "-solution.multipliers.volume[2]",
        }
        known = answers(result.solution, self.inputs)
        lines = [f"print({code})  # {name}" for name, code in printed.items() if known[name] is not None]
        return "\n".join(
            [source_code(self.inputs, **solver_options(self.inputs)), "print(curve.length)", *lines]
        )


def _symmetry(other: Other, problem: Inputs) -> str:
    turns, periods = curve_kind(other.p, other.q, **problem)
    times = "once" if turns == 1 else f"{turns} times"
    return f"{periods}-fold, {times} round" if periods else f"a circle, {times} round"
