"""What the views of a page have in common."""

from functools import cached_property
from typing import Any

import panel as pn
from panel.viewable import Viewable, Viewer

from dashboard.pages.base import Page
from dashboard.views.internals import batched, in_session
from dashboard.work.live import Live
from elastica import InputError


def live_of(page: Page) -> Live:
    """Return a page's reactive object, which then sends its news in batches and ends with the visitor's session."""
    if not isinstance(page, Page):
        raise InputError(
            f"a view needs a page, such as ShapePage(), not {getattr(page, '__name__', type(page).__name__)}"
        )
    live = page.live
    if live.batch is not batched:
        live.batch = batched
        if in_session():
            pn.state.on_session_destroyed(lambda _context: live.close())
    return live


def status_of(live: Live) -> dict[str, Any]:
    """Return what web/status.js shows."""
    notes = live.snapshot.get("notes", [])
    return {"working": live.progress, "error": live.failure, "stale": live.stale, "notes": notes}


def standalone_classes() -> list[str]:
    """Outside the lab's own document a component brings its colours along, in Panel's theme."""
    return ["standalone", *["dark"] * (pn.config.theme == "dark")]


class PageView(Viewer):
    """A view that follows a page. One that is `framed` leaves progress, failure and the theme to the lab's frame."""

    _layout: Viewable

    def __init__(self, page: Page, framed: bool = False, **params: Any) -> None:
        super().__init__(**params)
        self.page, self.framed = page, framed

    def __panel__(self) -> Viewable:
        return self._layout

    @cached_property
    def live(self) -> Live:
        return live_of(self.page)

    @property
    def css_classes(self) -> list[str]:
        return [] if self.framed else standalone_classes()

    def follow(self) -> None:
        """Call `refresh` now, and at all news."""
        self.live.param.watch(lambda _: self._update(), "revision")
        self._update()

    def _update(self) -> None:
        if self.framed and (name := type(self).__name__) in ("Scene", "PlotsBeside"):
            self._layout.visible = self.page.shows(name)
        self.refresh()

    def refresh(self) -> None:
        raise NotImplementedError

    def act(self, message: dict[str, Any]) -> None:
        """Act on a message from the browser."""
        match message:
            case {"type": "cancel"}:
                self.live.cancel()
            case {"type": "resume"}:
                self.live.resume()
