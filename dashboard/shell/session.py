"""All that answers one visitor's messages, on the server and in a site's engine alike. It needs no Panel."""

from collections.abc import Mapping
from typing import Any

from dashboard.lessons.reading import Lesson
from dashboard.messages import is_for_taking
from dashboard.pages.base import Page
from dashboard.shell.taking import Taking
from dashboard.shell.visit import Screen, Visit


class Session(Screen):
    """A host derives from this, and says how news and replies reach the browser."""

    def begin(
        self, query: str, lessons: Mapping[str, Lesson], only: Page | None = None, standalone: bool = False
    ) -> None:
        self.visit = Visit(query, lessons, only, standalone, self)
        self._taking = Taking(self.visit)

    def handle(self, message: dict[str, Any]) -> None:
        """Act on a message from web/frame/frame.js."""
        self.visit.handle(message)
        if is_for_taking(message):
            self._taking.handle(message)

    def close(self) -> None:
        self._taking.stop()
        self.visit.close()
