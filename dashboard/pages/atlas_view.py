"""The map beside the Atlas's scene: which chart is up, the job that fills it, and what a click does."""

from typing import Any

import panel as pn
from panel.io.state import set_curdoc

from dashboard.components.batching import batched
from dashboard.models import atlas_picks as picks
from dashboard.models.atlas import AtlasModel, AtlasResult
from dashboard.models.atlas_maps import PLANE_AREA, PLANE_VOLUME, ClosedMapModel, PlaneMapModel, zoom_to_hold
from dashboard.models.base import Inputs
from dashboard.pages.atlas_charts import ClosedChart, RepeatingChart
from dashboard.pages.atlas_strip import SpeciesChart
from dashboard.work.loop import RecomputeLoop
from dashboard.work.outcomes import Update

# The caption shares its line with the figure's toolbar.
_CAPTION_STYLE = """
:host { position: absolute; inset: 8px 100px auto 12px; z-index: 1; }
pre { margin: 0; color: var(--muted); font: .9rem system-ui; white-space: normal; }"""


class MapView:
    """Follows the chosen curve. `data` is what the chart that is up has of its map so far."""

    def __init__(self, model: AtlasModel) -> None:
        self._figure = pn.pane.Bokeh(sizing_mode="stretch_both", margin=(0, 0, 4, 6))
        self._caption = pn.pane.Str(margin=0, stylesheets=[_CAPTION_STYLE])
        self.pane = pn.Column(self._caption, self._figure, sizing_mode="stretch_both", margin=0)
        self.data: Any = None
        self._model, self._document = model, pn.state.curdoc
        self._result: AtlasResult | None = None
        self._chart: Any = None
        self._plane: dict[str, float] | None = None
        self._loop: RecomputeLoop | None = None
        self._update: Update | None = None
        # A plain Bokeh figure in the document may change only in a batch, and batches begin once the page
        # has loaded. Until then the newest result and update wait.
        self._is_loaded = False
        self._waiting: AtlasResult | None = None
        pn.state.onload(self._catch_up)

    def follow(self, result: AtlasResult) -> None:
        """Put up the result's map if it is not up, and move the marker."""
        if self._result is not None and not self._is_loaded:
            self._waiting = result
            return
        before, self._result = self._result, result
        if before is None or before.map != result.map:
            self._put_up(result.map)
        if result.map == "species":
            self._chart.mark_row(picks.species_row(result.point[1]))
        else:
            self._chart.mark(result.point)
        if result.map == "repeating":
            self._frame_plane(result)
        elif result.map == "closed":
            self._chart.mark_own(result.own)
            self._chart.emphasise(result.numbers.get("p"), result.numbers.get("q"))
            self._chart.set_route([numbers for numbers, _ in result.journey])
        if self._figure.object is not self._chart.figure:
            self._figure.object = self._chart.figure

    def close(self) -> None:
        if self._loop is not None:
            self._loop.stop()
        self._loop = self._update = self.data = None

    def _put_up(self, kind: str) -> None:
        self.close()
        self._plane = None
        charts = {"closed": ClosedChart, "repeating": RepeatingChart, "species": SpeciesChart}
        self._chart = charts[kind](self._click)
        if kind == "closed":
            self._start(ClosedMapModel(), hurry=True)
        elif kind == "species":
            self._caption.object = "Click a species, or drag the energy."

    def _frame_plane(self, result: AtlasResult) -> None:
        angle, shift, zoom = result.numbers["angle"], result.numbers["shift"], zoom_to_hold(*result.point)
        # A click in the middle of a wide map must not shrink it under the pointer.
        if (
            self._plane
            and (self._plane["angle"], self._plane["shift"]) == (angle, shift)
            and zoom <= self._plane["zoom"] <= 16 * zoom
        ):
            return
        is_first, self._plane = self._plane is None, {"angle": angle, "shift": shift, "zoom": zoom}
        self.close()
        self._chart.frame(zoom * PLANE_AREA, zoom * PLANE_VOLUME, angle, shift)
        self._start(PlaneMapModel(**self._plane), hurry=is_first)

    def _start(self, model: Any, hurry: bool) -> None:
        """Start the map's job. Without `hurry` it waits for a pause, as during a drag of the screw."""
        self._loop = RecomputeLoop(model, self._show)
        if hurry:
            self._loop.start()
        else:
            self._loop.refresh()
        self._draw()

    def _show(self, _: Inputs, update: Update) -> None:
        self._update = update
        if self._is_loaded:
            self._draw()

    def _catch_up(self) -> None:
        self._is_loaded = True
        if self._waiting is not None:
            self.follow(self._waiting)
        self._draw()

    def _draw(self) -> None:
        if (update := self._update) is None:
            return
        with batched():
            if update.result is not None and update.result is not self.data:
                self.data = update.result
                self._chart.show(self.data)
            working = f"Computing the map… {update.fraction or 0:.0%}"
            self._caption.object = update.error or (
                "Click the map to choose a curve." if update.done else working
            )

    def _click(self, point: picks.Point, pixel: picks.Point) -> None:
        if self._result is not None and None not in point:
            # The work that this starts must know the document, which Bokeh's own callbacks do not pass on.
            with set_curdoc(self._document):
                self._model.param.update(self._chosen(self._result, point, pixel))

    def _chosen(self, result: AtlasResult, point: picks.Point, pixel: picks.Point) -> dict[str, Any]:
        model = self._model
        if result.map == "species":
            return picks.pick_species(-point[1] / SpeciesChart.ROW)
        if result.map == "repeating":
            return picks.pick_repeating(
                point, pixel, model.n, result.numbers["angle"], result.numbers["shift"]
            )
        if self.data is None:
            return {}
        return {**picks.pick_closed(self.data, point, pixel, (model.p, model.q), result.own), "play": False}
