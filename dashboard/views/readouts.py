"""A page's numbers."""

from typing import Any

from dashboard.pages.base import Page
from dashboard.views.base import PageView, status_of
from dashboard.views.internals import Channel


class ReadoutsChannel(Channel):
    module, css = "panel/readouts.js", ("theme", "widgets", "status", "readouts")


class Readouts(PageView):
    """The numbers of a page's result, with its notes, its progress and its failure. `layout` is Panel's.

    >>> from dashboard.pages.shape import ShapePage
    >>> from dashboard.views import Readouts
    >>> numbers = Readouts(ShapePage(), width=300)
    """

    def __init__(self, page: Page, framed: bool = False, **layout: Any) -> None:
        super().__init__(page, framed)
        size = {} if "width" in layout else {"sizing_mode": "stretch_width"}
        self._layout = ReadoutsChannel(self.act, css_classes=self.css_classes, **size | layout)
        self.follow()

    def refresh(self) -> None:
        readouts = self.live.snapshot.get("readouts", [])
        self._layout.send({"readouts": readouts, "status": not self.framed and status_of(self.live)})
