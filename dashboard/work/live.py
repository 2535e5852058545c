"""A page's newest result, its progress and its failure, in the one reactive object that all its views watch."""

import asyncio
from collections.abc import Callable, Mapping
from concurrent.futures import Future, wait
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Any, NamedTuple

import param

from dashboard.models.base import Inputs, Model
from dashboard.work.caches import shared_snapshots
from dashboard.work.describing import Compare, describe
from dashboard.work.loop import RecomputeLoop, running_loop, seconds_at_opening
from dashboard.work.outcomes import Background, Snapshot, Update

if TYPE_CHECKING:
    from dashboard.pages.base import Page


class _Found(NamedTuple):
    """A result and the inputs that gave it. One that is not `whole` is partial, or was cut short."""

    inputs: Inputs
    update: Update

    @property
    def whole(self) -> bool:
        return self.update.done and not self.update.error


class Live(param.Parameterized):
    """Follows a page's model. Under a server or in a notebook the work runs elsewhere, and the newest value wins.

    In a plain script each change is computed before the assignment returns.

    >>> from dashboard.pages.shape import ShapePage
    >>> page = ShapePage()
    >>> page.model.area, page.model.volume = 3, 0
    >>> round(page.live.result.solution.curve.length, 4), page.live.failure
    (6.1424, '')
    """

    result = param.Parameter(None, doc="The newest good result, partial or final.")
    values = param.Dict({}, doc="The model's values that gave it.")
    snapshot = param.Dict({}, doc="What the page shows of it.")
    progress = param.Dict(None, allow_None=True, doc="The `fraction` and `activity` of work under way.")
    failure = param.String("", doc="Why the newest values have no result.")
    stale = param.Boolean(False, doc="Whether the result is that of earlier values.")
    viewpoint = param.Dict({}, doc="The camera and the time that a link asks for.")
    entry = param.Integer(0, doc="Counts the changes that Back should undo.")
    revision = param.Integer(0, doc="Counts the news, so that one watcher hears all of it.")

    def __init__(self, page: "Page") -> None:
        super().__init__()
        self.page, self.background = page, Background()
        self.memory: dict[str, Any] = {}
        """What the page's views keep for this visitor. It outlasts a visit to another page."""
        self.batch: Callable[[], AbstractContextManager[Any]] = nullcontext
        self.comparison: Compare | None = None
        self._event_loop = running_loop()
        self._asked: Inputs | None = None
        self._update = Update()
        self._found: _Found | None = None
        self._described: Any = None
        self._describing: asyncio.Task[None] | None = None
        self._drawing_error = ""
        self._next_viewpoint: dict[str, Any] | None = None
        self._waiters: list[Callable[[], None]] = []
        self._others: dict[str, RecomputeLoop] = {}
        self._loop = RecomputeLoop(page.model, self._hear)
        self._watcher = page.model.param.watch(self._changed, page.model.fields())
        self._loop.start()

    @property
    def awaits_news(self) -> bool:
        """Whether the values have changed, and nothing has been published of the new ones yet."""
        return self._describing is not None or (self._update.done and self._asked != self.page.model.inputs())

    @property
    def settled(self) -> bool:
        """Whether no change is on its way."""
        return self._update.done and not self.awaits_news

    def when_settled(self, action: Callable[[], None]) -> None:
        if self.settled:
            action()
        else:
            self._waiters.append(action)

    def page_on_show(self, time: float | None = None) -> "Page":
        """Return a copy of the page with the values of `result`: the source of all that a visitor takes."""
        page = self.page.at(self.values, self.background)
        page.time = time
        return page

    def look(self, camera: tuple[float, ...] | None = None, time: float | None = None) -> None:
        """Set the camera and pause at a time, with the picture of the present values. None is the picture's own."""
        self._next_viewpoint = {"camera": camera, "time": time, "serial": self.viewpoint.get("serial", 0) + 1}
        if not self.awaits_news:
            self._publish()

    def compare(self, comparison: Compare | None) -> None:
        """Have the snapshots include these pinned views from now on."""
        if comparison is not self.comparison:
            self.comparison = comparison
            self._present()

    def checkpoint(self) -> None:
        """Have the next change begin a new entry in the browser's history, so that Back undoes it."""
        self.entry += 1

    def resume(self) -> None:
        self._loop.stop()
        self._asked = None
        self._loop.refresh()

    def cancel(self) -> None:
        if not self._update.done:
            self._loop.stop()
            inputs = self.page.model.inputs()
            partial = self._found.update.result if self._found and self._found.inputs == inputs else None
            self._hear(inputs, Update(partial, done=True, error="Cancelled."))

    def close(self) -> None:
        """Stop following the model. The page's next view starts afresh."""
        if vars(self.page).get("live") is not self:
            return
        del vars(self.page)["live"]
        for loop in (self._loop, *self._others.values()):
            loop.stop()
        if self._describing:
            self._describing.cancel()
        self.page.model.param.unwatch(self._watcher)
        self.page.close()

    def _changed(self, *_: Any) -> None:
        # A notebook's messages, and Panel's with several threads, come from outside the event loop.
        if self._event_loop and running_loop() is not self._event_loop and self._event_loop.is_running():
            self._event_loop.call_soon_threadsafe(self._changed)
        elif self._asked != self.page.model.inputs() or not self._update.done:
            self._loop.refresh()
            if not self._update.done:
                self._present()
        else:
            self._present()

    def _hear(self, inputs: Inputs, update: Update) -> None:
        self._asked, self._update = inputs, update
        if update.result is not None:
            self._follow("stand-in", None)
            self._found = _Found(inputs, update)
        elif update.error and self._found is None and "stand-in" not in self._others:
            # A link to an impossible problem still opens on a picture, marked as out of date.
            self._follow("stand-in", type(self.page.model)(), self._hear_stand_in)
        self._present()

    def _hear_stand_in(self, inputs: Inputs, update: Update) -> None:
        if update.result is not None:
            self._found = _Found(inputs, update)
            self._present()

    def _hear_backdrop(self, inputs: Inputs, update: Update) -> None:
        self.background = Background(inputs, update)
        if self._described is not None:
            self._present()

    def _follow(self, role: str, model: Model | None, hear: Any = None, hurry: bool = True) -> None:
        if earlier := self._others.pop(role, None):
            earlier.stop()
        if model is not None:
            self._others[role] = loop = RecomputeLoop(model, hear)
            loop.start() if hurry else loop.refresh()

    def _present(self) -> None:
        """Describe the newest result away from the event loop, and then publish it with the rest of the news."""
        if self._describing is not None:
            return
        patience = seconds_at_opening.get() * (not self.snapshot) if running_loop() else None
        if (begun := self._begin_describing()) is None:
            self._publish()
        elif wait([begun[2]], patience).done:
            self._finish_describing(*begun)
        else:
            self._describing = asyncio.create_task(self._await_description(*begun))

    def _begin_describing(self) -> tuple[_Found, dict[str, Any], Future[Snapshot]] | None:
        found, model = self._found, self.page.model
        if found is None:
            return None
        settings = {name: getattr(model, name) for name in model.view_settings}
        subject = found.inputs, id(found.update.result), found.update.notes, settings, self.comparison
        if self._described == (subject, self.background):
            return None
        self._described = None
        page = self.page.at({**settings, **found.inputs.as_values()}, self.background)
        backdrop = page.backdrop(found.update.result)
        if (inputs := backdrop and backdrop.inputs()) != self.background.inputs:
            # During a drag a new backdrop waits for a pause.
            is_first, self.background = (
                self.background.inputs is None,
                Background(inputs, Update(done=not backdrop)),
            )
            self._follow("backdrop", backdrop, self._hear_backdrop, hurry=is_first)
        page.background, values = self.background, page.model.values()
        self._described = subject, self.background
        key = shared_snapshots.key(self.page.identity() if found.whole else None, values, self.background)
        return found, values, describe(page, found.update, key, self.comparison)

    async def _await_description(
        self, found: _Found, values: dict[str, Any], future: Future[Snapshot]
    ) -> None:
        await asyncio.wait([asyncio.wrap_future(future)])
        self._describing = None
        self._finish_describing(found, values, future)

    def _finish_describing(self, found: _Found, values: dict[str, Any], future: Future[Snapshot]) -> None:
        snapshot, shown = future.result(), {}
        self._drawing_error = snapshot.get("error", "")
        if not self._drawing_error:
            shown = {"snapshot": snapshot, "result": found.update.result, "values": values}
            self.page.inputs = found.inputs
        if (begun := self._begin_describing()) is not None:
            self._describing = asyncio.create_task(self._await_description(*begun))
        self._publish(shown)

    def _publish(self, shown: Mapping[str, Any] = {}) -> None:
        update, news = self._update, dict(shown)
        is_current = self.page.inputs == self._asked and not self._drawing_error
        if self._next_viewpoint and self._asked == self.page.model.inputs() and (is_current or update.error):
            news["viewpoint"], self._next_viewpoint = self._next_viewpoint, None
        is_behind = self._describing is not None and update.done
        with self.batch():
            self.param.update(
                progress=None if update.done else {"fraction": update.fraction, "activity": update.activity},
                failure=update.error or self._drawing_error,
                stale=bool(news.get("snapshot", self.snapshot)) and not is_current and not is_behind,
                revision=self.revision + 1,
                **news,
            )
            while self.settled and self._waiters:
                self._waiters.pop(0)()
