"""Keep a model's newest result: the first of the steps that `Live` joins."""

from collections.abc import Callable
from typing import Any, NamedTuple

from dashboard.models.base import Inputs, Model
from dashboard.work.loop import RecomputeLoop, running_loop
from dashboard.work.outcomes import Update


class Found(NamedTuple):
    """A result and the inputs that gave it. One that is not `whole` is partial, or was cut short."""

    inputs: Inputs
    update: Update

    @property
    def whole(self) -> bool:
        return self.update.done and not self.update.error


class Finder:
    """Watches a model, has its inputs computed, and calls `tell` whenever there may be something new to show."""

    def __init__(self, model: Model, tell: Callable[[], None]) -> None:
        self.asked: Inputs | None = None
        """The inputs that `update` speaks of."""
        self.update = Update()
        self.found: Found | None = None
        """The newest result. After a failure it is that of earlier inputs."""
        self._model, self._tell = model, tell
        self._event_loop = running_loop()
        self._loop = RecomputeLoop(model, self._hear)
        self._stand_in: RecomputeLoop | None = None
        self._watcher = model.param.watch(self._changed, model.fields())

    @property
    def is_current(self) -> bool:
        """Whether `update` speaks of the model's present inputs."""
        return self.asked == self._model.inputs()

    def start(self) -> None:
        self._loop.start()

    def cancel(self) -> None:
        """End the work under way, and keep its partial result."""
        if not self.update.done:
            self._loop.stop()
            inputs = self._model.inputs()
            partial = self.found.update.result if self.found and self.found.inputs == inputs else None
            self._hear(inputs, Update(partial, done=True, error="Cancelled."))

    def resume(self) -> None:
        self._loop.stop()
        self.asked = None
        self._loop.refresh()

    def close(self) -> None:
        self._loop.stop()
        self._drop_stand_in()
        self._model.param.unwatch(self._watcher)

    def _changed(self, *_: Any) -> None:
        # A notebook's messages, and Panel's with several threads, come from outside the event loop.
        if self._event_loop and running_loop() is not self._event_loop and self._event_loop.is_running():
            self._event_loop.call_soon_threadsafe(self._changed)
        elif self.is_current and self.update.done:  # Only a view setting has changed.
            self._tell()
        else:
            self._loop.refresh()
            if not self.update.done:
                self._tell()

    def _hear(self, inputs: Inputs, update: Update) -> None:
        self.asked, self.update = inputs, update
        if update.result is not None:
            self._drop_stand_in()
            self.found = Found(inputs, update)
        elif update.error and self.found is None and self._stand_in is None:
            # A link to an impossible problem still opens on a picture, marked as out of date.
            self._stand_in = RecomputeLoop(type(self._model)(), self._hear_stand_in)
            self._stand_in.start()
        self._tell()

    def _hear_stand_in(self, inputs: Inputs, update: Update) -> None:
        if update.result is not None:
            self.found = Found(inputs, update)
            self._tell()

    def _drop_stand_in(self) -> None:
        if self._stand_in:
            self._stand_in.stop()
        self._stand_in = None
