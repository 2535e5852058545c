"""The visitor's `Session` in the engine. web/site/engine.js is its other end."""

import json
import pickle
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

from dashboard.components.packets import packet
from dashboard.links.query import parse_link
from dashboard.messages import News, Reply
from dashboard.pages import PAGES
from dashboard.pages.base import Page
from dashboard.shell.session import Session
from dashboard.shell.sharing import sharing
from dashboard.work.jobs import shared_jobs
from dashboard.work.outcomes import LACKING, Update
from dashboard.work.pointing import follow_click, follow_drag


class EngineSession(Session):
    """It does the work of the page's views too, since here the browser makes those by itself."""

    def __init__(self, post: Callable[[bytes], None], settings: bytes) -> None:
        self._post, self._held = post, set[str]()
        self._lessons, pages, recorded = pickle.loads(settings)
        for name in pages:
            PAGES[name].load()
        for model, inputs, result, notes in map(pickle.loads, recorded):
            shared_jobs.recorded[model, inputs] = partial(Update, result, done=True, notes=notes)
        self._news: News | None = None
        self._depth = self._turn = 0

    def receive(self, text: str) -> None:
        """Act on some messages. No result is computed until the last of them is in."""
        with self.batch():
            for message in json.loads(text):
                self.handle(message)

    def handle(self, message: dict[str, Any]) -> None:
        match message:
            case {"type": "take-over", "query": query, "turn": turn, "keepsView": keeps_view}:
                is_first, self._turn = not self._turn, turn
                if is_first:
                    self.begin(query, self._lessons)
                link = parse_link(query)
                # A camera of no numbers leaves the scene as the visitor has it.
                self.visit.open(replace(link, camera=()) if keeps_view else link)
                if self._page.live.failure == "Cancelled.":
                    self._page.live.resume()
            case {"type": "qr", "url": url, "token": token}:
                self.reply({"type": "share", "token": token, **sharing(url)})
            case {"type": "drag"}:
                follow_drag(self._page.live, message, self.reply)
            case {"chart": _}:
                follow_click(self._page.live, message)
            case _:
                super().handle(message)

    def show_page(self, page: Page, pictures: Sequence[Any], tools: Sequence[Any]) -> None:
        self._page, page.live.batch = page, self.batch

    def send(self, news: News) -> None:
        with self.batch():
            self._news = news

    def reply(self, content: Reply) -> None:
        self._publish()
        self._post(packet({"reply": content})[0])

    @contextmanager
    def batch(self) -> Iterator[None]:
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1
            if not self._depth:
                self._publish()

    def _publish(self) -> None:
        news, self._news = self._news, None
        if news:
            live = self._page.live
            view = {
                "snapshot": live.snapshot,
                "viewpoint": live.viewpoint,
                "lacks": live.failure.startswith(LACKING),
                "awaits": live.awaits_news,
            }
            data, self._held = packet({"news": news, "turn": self._turn, **view}, self._held)
            self._post(data)
