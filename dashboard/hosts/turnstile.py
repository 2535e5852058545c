"""Let a crowd in one at a time."""

import asyncio
from typing import Any

from bokeh.application.handlers import Handler

_SECONDS_OF_REST = 0.02


class Turnstile(Handler):
    """Holds each new session back until the last one is built, and the event loop has had a rest.

    A class scans one QR code together. Their pages would be built back to back, while nobody else got an answer.
    """

    def __init__(self) -> None:
        super().__init__()
        self._turn = asyncio.Lock()

    async def on_session_created(self, session_context: Any) -> None:
        await self._turn.acquire()
        # Bokeh builds the page as soon as this returns, so the rest starts when that is done.
        loop = asyncio.get_running_loop()
        loop.call_soon(loop.call_later, _SECONDS_OF_REST, self._turn.release)

    def modify_document(self, doc: Any) -> None:
        """It adds nothing to the page."""
