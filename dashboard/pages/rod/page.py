"""The Rod page."""

import contextlib
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import elastica as el
from dashboard.components.chart import Chart, Sheet
from dashboard.components.picture import Picture
from dashboard.models.packing import pack_curve
from dashboard.models.rod.diagram import DiagramModel
from dashboard.models.rod.materials import material_of
from dashboard.models.rod.memory import is_near_its_shape
from dashboard.models.rod.model import MODES, RodModel
from dashboard.models.rod.motion import LetGo
from dashboard.pages.base import Download, Page, Point, Readout, Slot, Table, solid_download, words
from dashboard.pages.rod.charts import along_the_rod, energy_chart
from dashboard.pages.rod.diagram import diagram_for, load_chart, picked
from dashboard.pages.rod.editing import following, watched
from dashboard.pages.rod.handles import dragged_values
from dashboard.pages.rod.picture import periodic_points, rod_picture
from dashboard.pages.rod.readouts import mode_sheet, reaction_sheet, rod_readouts
from dashboard.pages.rod.script import python_lines
from dashboard.work.live import Live
from dashboard.work.outcomes import Snapshot
from elastica.arrays import FloatArray

Result = el.Rod | LetGo

_PERIOD_VERTICES = 96
_LINE_FORMATS = (".json", ".csv", ".obj", ".vect")


class RodPage(Page):
    """A rod whose ends, loads and supports are dragged, with its load path, its vibrations and its motion.

    While the page is on show, each change of its model goes on from the shape on show.

    >>> from dashboard.models.rod import RodModel
    >>> from dashboard.pages.rod import RodPage
    >>> page = RodPage(RodModel(start="pin", end="pin", end_x=0.6))
    """

    model_class = RodModel
    picture_widths = (3, 2)
    formula = (
        r"E=\frac12\int B\kappa^2\,ds+\frac{C\,\class{accent}{\Theta}^2}{2L}"
        r"-\int\class{area}{w}\cdot\gamma\,ds-\class{volume}{F}\cdot\gamma(L)"
    )

    @words
    def text(self) -> str:
        if self.model.moving:
            return "It was let go from the dashed shape, which the numbers describe."
        if self.model.loads or self.model.end == "free":
            return "Drag a hollow orange knob to change a force, and a solid knob to move what it sits on."
        return "Drag the knobs to move and turn the ends. The rod snaps where it stops being stable."

    def pictures(self) -> Sequence[Slot]:
        return [self.scene, self.charts_beside]

    @cached_property
    def live(self) -> Live:
        def go_on(*events: Any) -> None:
            given, changed = {one.name for one in events}, {one.name for one in events if one.old != one.new}
            # A link, a preset and a click name their own shape.
            if (
                changed
                and "shape" not in given
                and live.result is not None
                and vars(self).get("live") is live
            ):
                self.model.param.update(following(self.model, changed, _at_rest(live.result), live.values))

        # This comes first, so that the rod is never looked for without its shape.
        self.model.param.watch(go_on, watched(self.model), onlychanged=False)
        live = Live(self)
        return live

    def snapshot(self, result: Result) -> Snapshot:
        return super().snapshot(result) | {"leads_on": not is_near_its_shape(_at_rest(result), self.inputs)}

    def picture(self, result: Result) -> Picture:
        return rod_picture(_at_rest(result), self.model, result if isinstance(result, LetGo) else None)

    def dragged(self, result: Result, handle: str, point: FloatArray) -> Mapping[str, Any]:
        return dragged_values(_at_rest(result), self.inputs, handle, point)

    def backdrop(self, result: Result) -> DiagramModel | None:
        if isinstance(result, LetGo) or self.model.applies("mode"):
            return None
        return diagram_for(result, self.model, self.background)

    def charts(self, result: Result) -> Sequence[Chart | Sheet]:
        if isinstance(result, LetGo):
            return [energy_chart(result, self.inputs)]
        beside = (
            mode_sheet(result, self.inputs, self.model.mode)
            if self.model.applies("mode")
            else self._diagram(result)
        )
        return [beside, *along_the_rod(result, self.inputs), reaction_sheet(result, self.inputs)]

    def _diagram(self, rod: el.Rod) -> Chart:
        asked, update = self.background.inputs, self.background.update
        fits = asked is not None and asked.replaced(through=None) == DiagramModel.about(self.model).inputs()
        caption = "Click a stable branch." if fits else "Load against displacement."
        if fits and (update.error or not update.done):
            caption = update.error or "Following the path…"
        return load_chart(caption, update.result if fits else None, rod, self.inputs, self.model.diagram)

    def clicked(self, result: Result, chart: str, point: Point, pixel: Point) -> Mapping[str, Any]:
        if chart == "modes":
            mode = min(max(round(point[1]) + 1, 1), MODES)
            return {"mode": 0 if mode == self.model.mode else mode}
        diagram = self.background.result
        return picked(diagram, _at_rest(result), self.model, point, pixel) if diagram else {}

    def readouts(self, result: Result) -> Sequence[Readout]:
        return rod_readouts(_at_rest(result), self.model)

    def notes(self, result: Result) -> Sequence[str]:
        rod, model, notes = _at_rest(result), self.model, []
        if model.show_curve and not model.moving and periodic_points(rod, model) is None:
            notes.append(
                "A periodic curve needs a uniform round rod without weight, contact or loads between its ends."
            )
        if (
            not rod.section
            and model.applies("end_x")
            and model.applies("start_x")
            and rod.arc.span > 1 - 1e-12
        ):
            notes.append("A taut rod can bear any tension. This is the least that keeps it straight.")
        if rod.peak_stress and (strength := material_of(self.inputs).strength) and rod.peak_stress > strength:
            notes.append(
                f"Even strong {model.material} yields or breaks past about {strength:,} MPa. This rod does not."
            )
        return notes

    def table(self, result: Result) -> Table:
        return result.motion.table if isinstance(result, LetGo) else result.table

    def downloads(self, result: Result) -> Sequence[Download]:
        if isinstance(result, LetGo):
            return [Download("Motion", "motion", result.motion, (".json", ".npz"))]
        files = [
            Download("Centre line", "rod", result.arc, _LINE_FORMATS),
            Download(
                "Centre line, from the front",
                "rod",
                el.Arc(result.points[:, [0, 2, 1]] * (1, 1, 0)),
                (".svg",),
            ),
            Download("Rod with its forces", "equilibrium", result, (".json",)),
        ]
        if self.inputs.get("section") == "rectangle":
            return files
        return [*files, solid_download(result if result.section else result.arc)]

    def python(self, result: Result) -> str:
        return python_lines(_at_rest(result), self.model)

    def handover(self, result: Result) -> Mapping[str, Any] | None:
        """Offer one period of the periodic curve, while that is on show."""
        with contextlib.suppress(el.InputError):
            if self.model.show_curve and isinstance(result, el.Rod):
                return {
                    "source": "vertices",
                    "vertices": pack_curve(result.elastica.periodic(_PERIOD_VERTICES)).text,
                }
        return None


def _at_rest(result: Result) -> el.Rod:
    return result.rod if isinstance(result, LetGo) else result
