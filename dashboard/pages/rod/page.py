"""The Rod page."""

import contextlib
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

import elastica as el
from dashboard.components.chart import Chart
from dashboard.components.picture import Picture
from dashboard.models.packing import pack_curve
from dashboard.models.rod.diagram import DiagramModel
from dashboard.models.rod.model import RodModel, arguments
from dashboard.pages.base import Download, Numeral, Page, Point, Readout, Slot, Table, number, solid_download
from dashboard.pages.rod.chart import load_chart, picked
from dashboard.pages.rod.handles import dragged_values
from dashboard.pages.rod.picture import is_elastica, rod_picture
from elastica.arrays import FloatArray, norm

_PERIOD_VERTICES = 96


class RodPage(Page):
    """A rod whose ends are dragged, with its load path.

    >>> from dashboard.models.rod import RodModel
    >>> from dashboard.pages.rod import RodPage
    >>> page = RodPage(RodModel(start="pin", end="pin", end_x=0.6))
    """

    model_class = RodModel
    picture_widths = (3, 2)
    text = "Drag the knobs to move and turn the ends. The rod snaps where it stops being stable."
    formula = (
        r"E=\frac12\int B\kappa^2\,ds+\frac{C\,\class{accent}{\Theta}^2}{2L}"
        r"-\int\class{area}{w}\cdot\gamma\,ds-\class{volume}{F}\cdot\gamma(L)"
    )

    def pictures(self) -> Sequence[Slot]:
        return [self.scene, self.charts_beside]

    def picture(self, result: el.Rod) -> Picture:
        return rod_picture(result, self.model)

    def dragged(self, result: el.Rod, handle: str, point: FloatArray) -> Mapping[str, Any]:
        return dragged_values(self.inputs, handle, point)

    def backdrop(self, result: el.Rod) -> DiagramModel:
        return DiagramModel.about(self.model)

    def charts(self, result: el.Rod) -> Sequence[Chart]:
        update, fits = self.background.update, self.background.inputs == self.backdrop(result).inputs()
        caption = "Click a stable branch." if fits else "Load against displacement."
        if fits and (update.error or not update.done):
            caption = update.error or "Following the path…"
        return [load_chart(caption, update.result if fits else None, result, self.model.diagram)]

    def clicked(self, result: el.Rod, chart: str, point: Point, pixel: Point) -> Mapping[str, Any]:
        return picked(self.background.result, self.model, point, pixel) if self.background.result else {}

    def readouts(self, result: el.Rod) -> Sequence[Readout]:
        elastic = result.bending_energy + result.twist_energy
        shown = [Readout("Elastic energy", _number(elastic), "Bending and twist, in units of B/L.", "length")]
        if self.model.end == "free":
            tip = result.points[-1] - result.points[0]
            place = Numeral(f"x {_number(tip[0])}, z {_number(tip[2])}", {"x": tip[0], "z": tip[2]})
            shown.append(Readout("Tip", place, "Measured from the start."))
        else:
            tip = "The size of the force on the far end, in units of B/L²."
            shown.append(Readout("End force F", _number(float(norm(result.end_force))), tip, "volume"))
        if self.model.applies("twist"):
            tip = "The turns that stay in the rod as twist. The rest of the clamp's have gone into writhe."
            shown.append(Readout("Twist Θ, turns", _number(result.total_twist / math.tau), tip, "accent"))
        return [
            *shown,
            Readout("Index", str(result.index), "The number of ways to lower the energy: 0 is stable."),
        ]

    def notes(self, result: el.Rod) -> Sequence[str]:
        notes = []
        if self.model.show_curve and (not is_elastica(self.model) or len(result.contacts)):
            notes.append("Only a uniform rod without weight or contact is a piece of a periodic curve.")
        if self.model.end != "free" and result.arc.span > 1 - 1e-12:
            notes.append("A taut rod can bear any tension. This is the least that keeps it straight.")
        return notes

    def table(self, result: el.Rod) -> Table:
        vectors = {
            "": result.points,
            "force_": result.forces,
            "moment_": result.moments,
            "d1_": result.frames[:, 0],
        }
        columns = {
            f"{name}{axis}": rows[:, k] for name, rows in vectors.items() for k, axis in enumerate("xyz")
        }
        return {"s": np.linspace(0, 1, result.n + 1), **columns}

    def downloads(self, result: el.Rod) -> Sequence[Download]:
        return [
            Download("Centre line", "rod", result.arc, (".json", ".csv", ".obj", ".vect", ".svg")),
            solid_download(result.arc),
        ]

    def python(self, result: el.Rod) -> str:
        given = [
            f"{name}={'el.' * (name in ('start', 'end'))}{value!r}"
            for name, value in arguments(self.inputs).items()
        ]
        if self.inputs.taper != 1:
            given.append(f"stiffness=lambda s: 1 + ({self.inputs.taper!r} - 1) * s")
        lines = "".join(f"    {one},\n" for one in ["length=1", *given])
        return f"import elastica as el\n\nrod = el.solve_rod(\n{lines})\nprint(rod.energy, rod.end_force)"

    def handover(self, result: el.Rod) -> Mapping[str, Any] | None:
        """Offer one period of the periodic curve, while that is on show."""
        with contextlib.suppress(el.InputError):
            if self.model.show_curve:
                return {
                    "source": "vertices",
                    "vertices": pack_curve(result.elastica.periodic(_PERIOD_VERTICES)).text,
                }
        return None


def _number(value: float) -> str:
    return number(value, 4) if abs(value) > 1e-8 else "0"
