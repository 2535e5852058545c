"""A page's newest result, its progress and its failure, in the one reactive object that all its views watch.

model's Params  →  Finder: the result  →  Describer: its snapshot  →  Live's Params  →  views
"""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Any

import param

from dashboard.work.describing import Compare, Described, Describer
from dashboard.work.finding import Finder
from dashboard.work.outcomes import Background

if TYPE_CHECKING:
    from dashboard.pages.base import Page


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
        self.page = page
        self.memory: dict[str, Any] = {}
        """What the page's views keep for this visitor. It outlasts a visit to another page."""
        self.batch: Callable[[], AbstractContextManager[Any]] = nullcontext
        """Surrounds each change of the Params, so that Panel can send what follows from it as one message."""
        self._next_viewpoint: dict[str, Any] | None = None
        self._waiters: list[Callable[[], None]] = []
        self._finder = Finder(page.model, lambda: self._describer.refresh())
        self._describer: Describer = Describer(page, self._finder, self._publish)
        self._finder.start()

    @property
    def background(self) -> Background:
        return self._describer.background

    @property
    def comparison(self) -> Compare | None:
        return self._describer.comparison

    @property
    def awaits_news(self) -> bool:
        """Whether the values have changed, and nothing has been published of the new ones yet."""
        return self._describer.is_busy or (self._finder.update.done and not self._finder.is_current)

    @property
    def settled(self) -> bool:
        """Whether no change is on its way."""
        return self._finder.update.done and not self.awaits_news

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
            self._describer.comparison = comparison
            self._describer.refresh()

    def checkpoint(self) -> None:
        """Have the next change begin a new entry in the browser's history, so that Back undoes it."""
        self.entry += 1

    def cancel(self) -> None:
        self._finder.cancel()

    def resume(self) -> None:
        self._finder.resume()

    def close(self) -> None:
        """Stop following the model. The page's next view starts afresh."""
        if vars(self.page).get("live") is self:
            del vars(self.page)["live"]
            self._finder.close()
            self._describer.close()
            self.page.close()

    def _publish(self, described: Described | None = None) -> None:
        """Set all the Params in one change."""
        news: dict[str, Any] = {}
        if described:
            found, values, snapshot = described
            self.page.inputs = found.inputs
            news = {"result": found.update.result, "values": values, "snapshot": snapshot}
        update, drawing_error = self._finder.update, self._describer.error
        is_shown = self.page.inputs == self._finder.asked and not drawing_error
        is_nearly_shown = self._describer.is_busy and update.done
        if self._next_viewpoint and self._finder.is_current and (is_shown or update.error):
            news["viewpoint"], self._next_viewpoint = self._next_viewpoint, None
        with self.batch():
            self.param.update(
                progress=None if update.done else {"fraction": update.fraction, "activity": update.activity},
                failure=update.error or drawing_error,
                stale=bool(described or self.snapshot) and not is_shown and not is_nearly_shown,
                revision=self.revision + 1,
                **news,
            )
            while self.settled and self._waiters:
                self._waiters.pop(0)()
