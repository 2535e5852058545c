"""The lab's frame: navigation, text, controls and sharing, round a page's views.

Its controls are native, where `views.Controls` has Panel's widgets. docs/architecture.md says why.
"""

from collections.abc import Mapping, Sequence
from concurrent.futures import Future
from contextlib import AbstractContextManager
from typing import Any

import panel as pn
from panel.custom import Child

from dashboard import views
from dashboard.components.packets import Piece
from dashboard.lessons.reading import Lesson
from dashboard.messages import News, Reply
from dashboard.pages.base import Page, Slot
from dashboard.shell.session import Session
from dashboard.views import internals
from dashboard.views.assets import styles
from dashboard.views.base import standalone_classes
from dashboard.views.figures import figure_of

FRAME_STYLES = ("theme", "widgets", "status", "plots", "frame")
_SLOTS = {
    "pictures": "stretch_both",
    "numbers": "stretch_width",
    "tools": "stretch_width",
    "plots": "stretch_width",
}


class FrameChannel(internals.Channel):
    module, css = "panel/frame.js", FRAME_STYLES

    pictures = Child()
    numbers = Child()
    tools = Child()
    plots = Child()


class LabFrame(Session):
    """Shows a `Visit` in Panel. A `standalone` one leaves the address and the theme to the page that it is in."""

    def __init__(
        self, query: str, lessons: Mapping[str, Lesson], only: Page | None = None, standalone: bool = False
    ) -> None:
        internals.load_plotly()
        # The slots stay for good, since Panel would rebuild the whole frame if a child were replaced.
        slots = {
            name: pn.Column(css_classes=[name], stylesheets=[styles("slots")], margin=0, sizing_mode=sizing)
            for name, sizing in _SLOTS.items()
        }
        classes = standalone_classes() * standalone
        self.channel = FrameChannel(self.handle, **slots, sizing_mode="stretch_width", css_classes=classes)
        self._document = pn.state.curdoc
        self.begin(query, lessons, only, standalone)
        if internals.in_session():
            pn.state.on_session_destroyed(lambda _context: self.close())

    def show_page(self, page: Page, pictures: Sequence[Any], tools: Sequence[Any]) -> None:
        page.live.batch = internals.batched
        numbers = [views.Readouts(page, framed=True)]
        self._fill(pictures=pictures, numbers=numbers, tools=tools, plots=[])
        if type(page).draw_plots is not Page.draw_plots:
            self.show_plots(page)

    def show_plots(self, page: Page) -> None:
        if not self.channel.plots.objects:
            self._fill(plots=[views.Plots(page, framed=True)])

    def send(self, news: News) -> None:
        self.channel.send(news)

    def reply(self, content: Reply) -> None:
        self.channel.reply(content)

    def batch(self) -> AbstractContextManager[None]:
        return internals.batched()

    def figure(self, layout: Piece) -> Future[Piece]:
        return figure_of(layout)

    def is_connected(self) -> bool:
        return internals.is_connected(self._document)

    def _fill(self, **slots: Sequence[Any]) -> None:
        for name, contents in slots.items():
            getattr(self.channel, name).objects = [
                Slot.views[one.view](one.page, framed=True) if isinstance(one, Slot) else one
                for one in contents
            ]
