"""Let a crowd in one at a time, each with their first picture ready."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from bokeh.application.handlers import Handler

from dashboard.lessons.reading import Lesson
from dashboard.shell.document import query_of, still_of
from dashboard.shell.visit import Visit
from dashboard.work.loop import without_waiting

_SECONDS_FOR_A_PICTURE, _SECONDS_OF_REST = 0.4, 0.02


class Turnstile(Handler):
    """Does what it can for a new session before Bokeh builds its page, which holds the event loop throughout.

    A class scans one QR code together. Their pages would be built back to back, while nobody else got an answer.
    """

    def __init__(self, lessons: Mapping[str, Lesson]) -> None:
        super().__init__()
        self._lessons, self._turn = lessons, asyncio.Lock()

    async def on_session_created(self, session_context: Any) -> None:
        # A visit that nobody sees leaves its result, its description and its still in the shared caches.
        with without_waiting():
            rehearsal = Visit(query_of(session_context.request.arguments), self._lessons)
        loop = asyncio.get_running_loop()
        try:
            await _first_picture(rehearsal)
            await asyncio.to_thread(still_of, rehearsal)
            await self._turn.acquire()
        finally:
            # Bokeh builds the page as soon as this returns, so these come when that is done.
            loop.call_soon(rehearsal.close)
        loop.call_soon(loop.call_later, _SECONDS_OF_REST, self._turn.release)

    def modify_document(self, doc: Any) -> None:
        """It adds nothing to the page."""


async def _first_picture(visit: Visit) -> None:
    live, news = visit.page.live, asyncio.Event()
    live.param.watch(lambda _: news.set(), "revision")
    with suppress(TimeoutError):
        async with asyncio.timeout(_SECONDS_FOR_A_PICTURE):
            while not live.snapshot:
                await news.wait()
                news.clear()
