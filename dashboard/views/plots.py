"""A page's 2D plots."""

import asyncio
import time
from concurrent.futures import Future, wait
from typing import Any

import panel as pn

from dashboard.components.packets import Piece
from dashboard.pages.base import Page
from dashboard.views.assets import styles
from dashboard.views.base import PageView
from dashboard.views.figures import figure_of
from dashboard.views.internals import Channel, batched
from dashboard.work.loop import REST_PER_WORK, running_loop
from dashboard.work.pointing import follow_click

_SECONDS_BEFORE_OWN_PLOTS = 0.25


class PlotsChannel(Channel):
    module, css = "panel/plots.js", ("theme", "widgets", "plots")


class Plots(PageView):
    """A page's charts, drawn by HoloViews, and any Panel plots of its own. `layout` is Panel's.

    >>> from dashboard.pages.spectrum import SpectrumPage
    >>> from dashboard.views import Plots
    >>> plots = Plots(SpectrumPage())
    """

    _is_beside = False

    def __init__(self, page: Page, framed: bool = False, **layout: Any) -> None:
        super().__init__(page, framed)
        classes = self.css_classes
        size = {"sizing_mode": "stretch_both" if self._is_beside else "stretch_width"}
        self._channel = PlotsChannel(self.act, css_classes=classes, **size)
        self._waiting: asyncio.Task[None] | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._fed: Any = None
        self._feeding_seconds = 0.0
        if self._is_beside:
            self._layout = self._channel
        else:
            own = [*page.plots()]
            cards = pn.Column(*own, css_classes=["cards"], stylesheets=[styles("slots")], margin=0, **size)
            size = {} if "width" in layout else size
            self._layout = pn.Column(
                self._channel,
                *[cards] * bool(own),
                **{"margin": 0, "stylesheets": [styles("slots")], **size, **layout},
            )
        self.follow()

    def refresh(self) -> None:
        charts = self.live.snapshot.get("charts", [])
        charts = [chart for chart in charts if not self.framed or chart["beside"] == self._is_beside]
        figures = {chart["layout"].key: figure_of(chart["layout"]) for chart in charts if "layout" in chart}
        if not running_loop():
            wait(figures.values())
        if (
            pending := [figure for figure in figures.values() if not figure.done()]
        ) and self._waiting is None:
            self._waiting = asyncio.create_task(self._refresh_after(pending[0]))
        ready = {key: figure.result() for key, figure in figures.items() if figure.done()}
        self._channel.send(
            {
                "charts": charts,
                "figures": ready,
                "beside": self._is_beside if self.framed else None,
                "clock": id(self.live),
            }
        )
        if not self._is_beside and type(self.page).draw_plots is not Page.draw_plots:
            self._schedule_own_plots()

    def act(self, message: dict[str, Any]) -> None:
        follow_click(self.live, message)

    async def _refresh_after(self, figure: Future[Piece]) -> None:
        await asyncio.wrap_future(figure)
        self._waiting = None
        self.refresh()

    def _schedule_own_plots(self) -> None:
        """During a drag they wait for a pause. During long work they get a tenth of the event loop."""
        live, event_loop = self.live, running_loop()
        if live.result is None or live.snapshot is self._fed:
            return
        if event_loop is None:
            return self._feed_own_plots()
        if self._timer and not live.progress:
            self._timer.cancel()
            self._timer = None
        rest = REST_PER_WORK * self._feeding_seconds if live.progress else 0
        self._timer = self._timer or event_loop.call_later(
            max(_SECONDS_BEFORE_OWN_PLOTS, rest), self._feed_own_plots
        )

    def _feed_own_plots(self) -> None:
        self._timer, started = None, time.perf_counter()
        self._fed = self.live.snapshot
        with batched():
            self.page.draw_plots(self.live.result)
        self._feeding_seconds = time.perf_counter() - started


class PlotsBeside(Plots):
    """The charts that share the top of the lab's frame with the scene."""

    _is_beside = True
