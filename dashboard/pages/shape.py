"""The Shape page."""

from collections.abc import Sequence

import numpy as np

from dashboard.components import layers
from dashboard.components.chart import Axis, Chart, Trace
from dashboard.components.picture import Layer, Picture, View
from dashboard.models.shape import ShapeModel, ShapeResult, solver_options
from dashboard.models.source import source_code
from dashboard.pages.base import Download, Page, Readout, Table, curve_downloads, number, small, words
from elastica import Solution
from elastica.arrays import FloatArray

_MOST_DRAWN_VERTICES = 8192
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

    def picture(self, result: ShapeResult) -> Picture:
        model, curve = self.model, result.solution.curve
        periods = min(model.periods, _MOST_DRAWN_VERTICES // curve.n)
        points = layers.centreline(curve, periods)
        radius = 0.04 if curve.closed and not result.comparison else 0.022
        tube = layers.curve_tube(curve, periods, model.colouring == "curvature", radius=radius)
        drawn: list[Layer] = [tube]
        if model.show_vertices:
            drawn.append(layers.vertex_marks(points, 1.35 * radius))
        if result.comparison:
            other = result.comparison.curve
            overlay = layers.curve_tube(other, periods, colour="accent", radius=0.014, name=f"n = {other.n}")
            drawn += [overlay, layers.vertex_marks(overlay.points, 0.028, "accent")]
        if model.show_axis:
            drawn.append(layers.axis_line(points, *_axis(result.solution), name="axis"))
        if model.show_floor:
            drawn += layers.floor(points, curve.closed, upward=2 if curve.closed else 0)
        description = f"An elastica of length {curve.length:.4g}"
        if not curve.closed:  # It lies on its side, to use the width of the screen.
            slenderness = np.ptp(points[:, 2]) / (
                1e-9 + 2.4 * np.hypot(*(points[:, :2] - points[:, :2].mean(0)).T).max()
            )
            view = View(drawn, zoom=float(np.clip(slenderness, 1, 1.8)))
            return Picture([view], eye=(0.9, 2.6, 0.5), up=(1, 0, 0), description=description)
        if self.inputs.source != "closed":  # A knot shows its crossings from above.
            return Picture([View(drawn)], eye=(0.5, -1.5, 2.2), description=description)
        return Picture(
            [View(drawn, zoom=1 if model.area_x or model.area_y else 1.2)], description=description
        )

    def readouts(self, result: ShapeResult) -> Sequence[Readout]:
        solution = result.solution
        shown = [Readout("Length L", number(solution.curve.length), "The length of a period.", "length")]
        if result.comparison:
            other = result.comparison.curve
            shown.append(
                Readout(f"L at n = {other.n}", number(other.length), "The overlay's length.", "accent")
            )
        return [
            *shown,
            Readout(
                "Constraint error",
                small(solution.violation),
                "The largest relative error in A, V or an edge.",
            ),
            Readout("Force residual", small(solution.optimality), "The largest unbalanced force, times n."),
            Readout(
                "Solve time", f"{1e3 * solution.history.time[-1]:,.1f} ms", "Measured when first solved."
            ),
        ]

    def notes(self, result: ShapeResult) -> Sequence[str]:
        return result.notes

    def charts(self, result: ShapeResult) -> Sequence[Chart]:
        history = result.solution.history
        iterates = np.arange(len(history))
        marks = [
            Trace(iterates, np.maximum(history.violation, 1e-17), name="constraint error", colour="accent"),
            Trace(iterates, np.maximum(history.optimality, 1e-17), name="force residual", dash="dashed"),
        ]
        caption = "Residuals at each iterate. Near the answer, Newton's method squares them."
        return [Chart(caption, marks, Axis("iterate"), Axis("residual", log=True))]

    def table(self, result: ShapeResult) -> Table:
        """A row for each point of a period, both ends of an open one included, with the numbers on show beside it."""
        solution, curve = result.solution, result.solution.curve
        points = layers.centreline(curve)
        numbers = {
            "length": curve.length,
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

    def python(self, result: ShapeResult) -> str:
        return f"{source_code(self.inputs, **solver_options(self.inputs))}\nprint(curve.length)"


def _axis(solution: Solution) -> tuple[FloatArray, FloatArray]:
    """Return a point and the direction of the axis of the screw motion that the multipliers generate."""
    curve, spin, drift = solution.curve, solution.multipliers.volume, solution.multipliers.area
    if curve.monodromy.kind == "screw":
        return curve.monodromy.point, curve.monodromy.axis
    if np.linalg.norm(spin) * curve.length**2 < 1e-9:
        return curve.vertices.mean(axis=0), drift if drift.any() else curve.monodromy.axis
    return np.cross(spin, drift) / (spin @ spin), spin
