"""Let a crowd in one at a time, each with their first picture ready."""

import asyncio
import gc
import itertools
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from bokeh.application.handlers import Handler

from dashboard.lessons.reading import Lesson
from dashboard.shell.document import query_of, still_of
from dashboard.shell.visit import Visit
from dashboard.work.loop import without_waiting

_SECONDS_FOR_A_PICTURE, _SECONDS_OF_REST = 0.4, 0.02
_SESSIONS_A_COLLECTION = 10


class Turnstile(Handler):
    """Does what it can for a new session before Bokeh builds its page, which holds the event loop throughout.

    A class scans one QR code together. Their pages would be built back to back, while nobody else got an answer.
    """

    def __init__(self, lessons: Mapping[str, Lesson]) -> None:
        super().__init__()
        self._lessons, self._rehearsing, self._building = lessons, asyncio.Lock(), asyncio.Lock()
        self._departures = itertools.count(1)

    async def on_session_created(self, session_context: Any) -> None:
        await _take_turn(self._rehearsing)
        # A visit that nobody sees leaves its result, its description and its still in the shared caches.
        with without_waiting():
            rehearsal = Visit(query_of(session_context.request.arguments), self._lessons)
        try:
            await _first_picture(rehearsal)
            await asyncio.to_thread(still_of, rehearsal)
            await _take_turn(self._building)
        finally:
            # Bokeh builds the page as soon as this returns, and so the real visit takes over any running job.
            asyncio.get_running_loop().call_soon(rehearsal.close)

    async def on_session_destroyed(self, session_context: Any) -> None:
        """A class also leaves together, and Bokeh would clear up after all of them in one go."""
        # Left to Panel, one collection would free them all, at 5 ms a session.
        if next(self._departures) % _SESSIONS_A_COLLECTION == 0:
            gc.collect()
        await asyncio.sleep(_SECONDS_OF_REST)

    def modify_document(self, doc: Any) -> None:
        """It adds nothing to the page."""


async def _take_turn(gate: asyncio.Lock) -> None:
    """The turn lasts until the caller next waits for something, and then for a rest."""
    await gate.acquire()
    loop = asyncio.get_running_loop()
    loop.call_soon(loop.call_later, _SECONDS_OF_REST, gate.release)


async def _first_picture(visit: Visit) -> None:
    live, news = visit.page.live, asyncio.Event()
    live.param.watch(lambda _: news.set(), "revision")
    with suppress(TimeoutError):
        async with asyncio.timeout(_SECONDS_FOR_A_PICTURE):
            while not live.snapshot:
                await news.wait()
                news.clear()
