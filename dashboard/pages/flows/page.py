"""The Flows page."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from dashboard.components.chart import Chart
from dashboard.components.picture import Picture
from dashboard.models.flows import FlowsModel, FlowsResult
from dashboard.models.flows.choices import CHOICES
from dashboard.models.resampling import resampled_code, vertex_source
from dashboard.pages.base import Download, Numeral, Page, Readout, Table, number, small, words
from dashboard.pages.flows.charts import flow_charts
from dashboard.pages.flows.picture import flow_picture
from elastica.arrays import norm
from elastica.flows.run import kind_of_steps

_UNITS = {"length": "L", "area": "R², for R = L/2π", "volume": "R³, for R = L/2π"}
_STEPS_TIP = (
    "An explicit step is cheap, but must shorten with the edges. An implicit one solves an equation, and need not. "
    "The paper's vortex flow takes whichever is the quicker."
)
_CURVE_FILES = (".json", ".csv", ".obj")


class FlowsPage(Page):
    """A curve under a flow, by several schemes on one clock.

    >>> from dashboard.models.flows import FlowsModel
    >>> from dashboard.pages.flows import FlowsPage
    >>> page = FlowsPage(FlowsModel(flow="mkdv"))
    """

    model_class = FlowsModel

    @words
    def text(self) -> str:
        return CHOICES[self.model.flow].text

    @words
    def formula(self) -> str:
        return CHOICES[self.model.flow].formula

    def picture(self, result: FlowsResult) -> Picture:
        return flow_picture(result, self.model, key=repr(self.inputs))

    def readouts(self, result: FlowsResult) -> Sequence[Readout]:
        lanes, shown = result.lanes, []
        if "distance" in lanes[0].numbers:
            tip = f"The greatest distance so far from the {result.reference}, as a share of L."
            for lane in (lane for lane in lanes if lane.plan is not result.plan.reference):
                what = "Distance" if result.plan.reference else "Shape error"
                label = f"{what}, {lane.plan.title}" if len(lanes) > 1 else what
                shown.append(
                    Readout(label, number(100 * lane.numbers["distance"].max(), 2) + "%", tip, "accent")
                )
        if len(lanes) == 1 or len(shown) < 2:
            for name, unit in _UNITS.items():
                each = {lane.plan.title: lane.numbers[f"{name}_drift"].max() for lane in lanes}
                text = " / ".join(small(lane.numbers[f"{name}_drift"].max()) for lane in lanes)
                drifts = Numeral(text, each if len(lanes) > 1 else each[lanes[0].plan.title])
                tip = f"The greatest change so far, in units of {unit}. One number a view."
                shown.append(Readout(f"Drift of {name[0].upper()}", drifts, tip, name))
        if result.plan.sphere:
            centre, radius = result.plan.sphere
            off = np.abs(norm(result.principal.vertices - centre) / radius - 1).max()
            shown.append(
                Readout("Off the sphere", small(off), "The greatest distance so far, over the radius.")
            )
        if not result.plan.choice.rigid:
            kinds = [kind_of_steps(lane.implicit[1:]) for lane in lanes]
            named = kinds if len(set(kinds)) > 1 else kinds[:1]
            shown.append(Readout("Time steps", " / ".join(named), _STEPS_TIP))
        return shown

    def notes(self, result: FlowsResult) -> Sequence[str]:
        return result.notes

    def charts(self, result: FlowsResult) -> Sequence[Chart]:
        return flow_charts(result)

    def table(self, result: FlowsResult) -> Table:
        lanes = result.lanes
        titles = [lane.plan.title for lane in lanes for _ in lane.vertices]
        numbers = {name: np.concatenate([lane.numbers[name] for lane in lanes]) for name in lanes[0].numbers}
        return {"view": titles, **numbers}

    def downloads(self, result: FlowsResult) -> Sequence[Download]:
        principal, files = result.principal, []
        for lane in sorted(result.lanes, key=lambda lane: lane is not principal):
            which = f" ({lane.plan.title})" if len(result.lanes) > 1 else ""
            tag = "" if lane is principal else f"-{lane.plan.scheme}-{lane.plan.curve.n}"
            files += [
                Download(f"All frames{which}", f"run{tag}", partial(result.run, lane), (".npz", ".json")),
                Download(
                    f"Frame on show{which}", f"curve{tag}", partial(lane.curve_at, self.time), _CURVE_FILES
                ),
            ]
            if lane is principal:
                files.append(
                    Download(f"Last frame{which}", "last", partial(lane.curve_at, None), _CURVE_FILES)
                )
        return files

    def handover(self, result: FlowsResult) -> Mapping[str, Any] | None:
        time = self.time or 0.0
        if result.principal.frame_at(time) or self.inputs.get("resample"):
            return vertex_source(result.principal.curve_at(time))
        return super().handover(result)

    def python(self, result: FlowsResult) -> str:
        plan = result.plan
        lines, inputs = ["import elastica as el", "", "runs = {}"], None
        for lane in plan.lanes:
            if lane.inputs != inputs:
                inputs = lane.inputs
                lines.append(resampled_code(inputs).removeprefix("import elastica as el\n\n"))
            options = (
                f"duration={plan.duration!r}, frames={plan.frames}, scheme={lane.scheme!r}, strict=False"
            )
            lines.append(
                f"runs[{lane.title!r}] = el.evolve(curve, {plan.choice.code(lane.inputs)}, {options})"
            )
        return "\n".join([*lines, "print(runs)"])
