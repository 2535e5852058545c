"""A visit with no browser, on an event loop as in a server."""

import asyncio
import csv
import io
import time
from urllib.parse import parse_qsl

from dashboard.components.packets import opened, packet
from dashboard.pages import PAGES
from dashboard.shell.session import Session

PATIENCE = 120
_MODELS = {name: entry.load().model_class() for name, entry in PAGES.items()}
QUICK_PAGES = [name for name, model in _MODELS.items() if not model.is_long(model.inputs())]


class Guest(Session):
    """Keeps the news as the browser would get them."""

    def __init__(self, query="", only=None):
        self.history, self.replies = [], {}
        self.begin(query, {}, only)

    def send(self, news):
        self.history.append(opened(packet(news)[0]))

    def reply(self, content):
        self.replies[content["token"]] = content

    @property
    def state(self):
        return self.history[-1]["state"]

    @property
    def link(self):
        return self.state["link"]

    @property
    def fields(self):
        return dict(parse_qsl(self.link, keep_blank_values=True))

    @property
    def sweep(self):
        return self.history[-1]["questions"]["sweep"]

    @property
    def pins(self):
        return self.history[-1]["questions"]["pins"]

    async def until(self, is_so):
        deadline = time.monotonic() + PATIENCE
        while not is_so():
            assert time.monotonic() < deadline
            await asyncio.sleep(0.005)
        return self

    def is_settled(self):
        is_sweeping = self.sweep and self.sweep["settings"]["working"]
        return self.visit.page.live.settled and not self.pins["working"] and not is_sweeping

    async def settled(self):
        return await self.until(self.is_settled)

    def tell(self, kind, **content):
        self.handle({"type": kind, **content, "serial": len(self.history)})

    async def do(self, kind, **content):
        self.tell(kind, **content)
        return await self.settled()

    async def take(self, kind, **content):
        token = len(self.replies) + 1
        self.handle({"type": kind, **content, "token": token})
        await self.until(lambda: token in self.replies)
        await self.settled()
        return self.replies[token]

    async def table(self, kind):
        """A CSV download, as columns of text."""
        rows = csv.reader(io.StringIO((await self.take(kind))["content"].decode()))
        return {name: cells for name, *cells in zip(*rows, strict=True)}


def on_a_loop(test):
    """Run a test that is a coroutine."""

    def run(*arguments, **fixtures):
        asyncio.run(test(*arguments, **fixtures))

    run.__wrapped__, run.__name__ = test, test.__name__
    return run
