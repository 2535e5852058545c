"""An open page: it follows its model, and holds what the frame shows of it."""

import asyncio
import time
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from dashboard.components.batching import batched
from dashboard.models.base import Inputs
from dashboard.pages.base import Page
from dashboard.work.loop import REST_PER_WORK, RecomputeLoop, has_event_loop
from dashboard.work.outcomes import Update, collected_notes, explain

_SECONDS_BEFORE_PLOTS = 0.25


class Display:
    """Draws a page's results as they come, and calls `publish` whenever `summary` has changed."""

    def __init__(self, page: Page, publish: Callable[[], None]) -> None:
        self.page, self._publish = page, publish
        self.result: Any = None
        self.update = Update()
        self.is_current = False
        self.on_next_result: Callable[[], None] | None = None
        self.download: asyncio.Task[None] | None = None
        self._shown: dict[str, Any] = {"readouts": [], "notes": [], "downloads": [], "handover": None}
        self._drawing_error, self._plot_seconds = "", 0.0
        self._heard_of: Inputs | None = None
        self._plot_timer: asyncio.TimerHandle | None = None
        self._loop = RecomputeLoop(page.model, self._show)
        self._stand_in: RecomputeLoop | None = None
        self._watcher = page.model.param.watch(self._changed, page.model.fields())

    @property
    def awaits_update(self) -> bool:
        """Whether the inputs have changed, and nothing has been heard of the new ones yet."""
        return self.update.done and self._heard_of != self.page.model.inputs()

    def start(self) -> None:
        self._loop.start()

    def resume(self) -> None:
        self._loop.stop()
        self._heard_of = None
        self._loop.refresh()

    def cancel(self) -> None:
        if not self.update.done:
            self._loop.stop()
            self._heard_of, self.update = self.page.model.inputs(), Update(done=True, error="Cancelled.")

    def close(self) -> None:
        for loop in filter(None, (self._loop, self._stand_in)):
            loop.stop()
        for pending in (self._plot_timer, self.download):
            if pending is not None:
                pending.cancel()
        self.page.model.param.unwatch(self._watcher)
        self.page.close()

    def summary(self) -> dict[str, Any]:
        update, error = self.update, self.update.error or self._drawing_error
        return {
            **self._shown,
            "notes": [*self._shown["notes"], *update.notes],
            "working": not update.done and {"fraction": update.fraction, "activity": update.activity},
            "error": error,
            "stale": self.result is not None and (not self.is_current or bool(self._drawing_error)),
        }

    def draw_plots(self) -> None:
        self._plot_timer, started = None, time.perf_counter()
        if self.result is not None:
            with batched():
                if not self._guarded(lambda: self.page.draw_plots(self.result)):
                    self._publish()
        self._plot_seconds = time.perf_counter() - started

    def _changed(self, *events: Any) -> None:
        if self.awaits_update or not self.update.done:
            self._loop.refresh()
        with batched():
            if self.result is not None and any(
                event.name in self.page.model.view_settings for event in events
            ):
                self._draw()
            if not self.awaits_update:
                self._publish()

    def _show(self, inputs: Inputs, update: Update) -> None:
        self._heard_of, self.update, self.is_current = inputs, update, update.result is not None
        with batched():
            if self.is_current and (update.result is not self.result or inputs != self.page.inputs):
                self._adopt(inputs, update.result)
            elif self.is_current and update.done and self._plot_timer:
                self._schedule_plots()
            elif update.error and self.result is None and self._stand_in is None:
                # A link to an impossible problem still opens on a picture, marked as out of date.
                self._stand_in = RecomputeLoop(self.page.model_class(), self._show_stand_in)
                self._stand_in.start()
            self._publish()

    def _show_stand_in(self, inputs: Inputs, update: Update) -> None:
        if update.result is not None and not self.is_current:
            self._adopt(inputs, update.result)
            self._publish()

    def _adopt(self, inputs: Inputs, result: Any) -> None:
        self.page.inputs, self.result = inputs, result
        if self.is_current and self._stand_in:
            self._stand_in.stop()
        if self.on_next_result:
            self.on_next_result()
            self.on_next_result = None
        self._draw()

    def _draw(self) -> None:
        self._drawing_error = ""
        self._guarded(self._draw_picture_and_numbers)
        self._schedule_plots()

    def _schedule_plots(self) -> None:
        if not has_event_loop():
            self.draw_plots()
            return
        # During a drag the plots wait for a pause. During long work they keep their turn.
        if self._plot_timer and self.update.done:
            self._plot_timer.cancel()
            self._plot_timer = None
        if self._plot_timer is None:
            delay = max(_SECONDS_BEFORE_PLOTS, 0 if self.update.done else REST_PER_WORK * self._plot_seconds)
            self._plot_timer = asyncio.get_running_loop().call_later(delay, self.draw_plots)

    def _draw_picture_and_numbers(self) -> None:
        page, result = self.page, self.result
        with collected_notes() as warned:
            if (picture := page.picture(result)) is not None:
                page.scene.show(picture)
            readouts = [asdict(readout) for readout in page.readouts(result)]
        self._shown = {
            "readouts": readouts,
            "playable": bool(picture and picture.clock),
            "notes": [*page.notes(result), *warned],
            "downloads": [[file.label, file.stem, file.suffixes] for file in page.downloads(result)],
            "handover": (page.handover(result) or {}).get("source"),
        }

    def _guarded(self, action: Callable[[], None]) -> bool:
        try:
            action()
        except Exception as error:
            self._drawing_error = explain(error)
            return False
        return True
