"""A first visit on a slow network: the bytes before the first live curve, and the time to the still picture.

A real browser with an empty cache reaches the server through a relay on loopback. The relay passes 9 Mbit/s
towards the browser, over all connections together, with a round trip of 40 ms, and counts every byte of that
direction, headers and websocket included. The still is on show at the first paint after its node is in the
document. A second visit has the first one's cache. The released code runs as it did for a class, with gzip.
"""

import asyncio
import os
import statistics
import sys
import threading
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit

from playwright.sync_api import BrowserContext, sync_playwright

from benchmarks.page import WATCH_FIRST_CURVE
from benchmarks.release import released_checkout
from tests.browser.chromium import launch
from tests.browser.driver import DESKTOP, HELPERS, PATIENCE, Server

BYTES_A_SECOND, ROUND_TRIP, VISITS = 9e6 / 8, 0.04, 3
WATCH_STILL = """(async () => {
  while (!document.querySelector("#still svg")) await new Promise(requestAnimationFrame);
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  window.stillAt = performance.now();
})()"""


class Relay:
    """The slow network in front of a server. `passed` has the time and size of all that reached the browser."""

    def __init__(self, url: str) -> None:
        self.passed: list[tuple[float, int]] = []
        self._port, self._free_at = urlsplit(url).port, 0.0
        loop = asyncio.new_event_loop()
        threading.Thread(target=loop.run_forever, daemon=True).start()
        starting = asyncio.start_server(self._connect, "127.0.0.1", 0)
        server = asyncio.run_coroutine_threadsafe(starting, loop).result()
        self.url = f"http://localhost:{server.sockets[0].getsockname()[1]}/"

    async def _connect(self, asked: asyncio.StreamReader, browser: asyncio.StreamWriter) -> None:
        answered, server = await asyncio.open_connection("127.0.0.1", self._port)
        await asyncio.sleep(ROUND_TRIP)  # TCP's handshake.
        both = self._carry(asked, server, is_limited=False), self._carry(answered, browser, is_limited=True)
        await asyncio.gather(*both, return_exceptions=True)

    async def _carry(
        self, source: asyncio.StreamReader, sink: asyncio.StreamWriter, is_limited: bool
    ) -> None:
        loop = asyncio.get_running_loop()

        def deliver(data: bytes) -> None:
            if not sink.is_closing():
                sink.write(data)
                self.passed += [(time.time(), len(data))] * is_limited

        while data := await source.read(16_000):
            if is_limited:
                self._free_at = max(self._free_at, loop.time()) + len(data) / BYTES_A_SECOND
            sent_at = self._free_at if is_limited else loop.time()
            loop.call_at(sent_at + ROUND_TRIP / 2, deliver, data)
            await asyncio.sleep(sent_at - loop.time() - 0.02)
        loop.call_later(ROUND_TRIP + 0.02, sink.close)


def visit(context: BrowserContext, relay: Relay) -> tuple[float, float, float]:
    """Return the megabytes before the first live curve, and the seconds to the still and to that curve."""
    page = context.new_page()
    relay.passed.clear()
    page.goto(relay.url, wait_until="commit")
    page.wait_for_function("window.firstCurveAt", polling=100)
    origin, still, curve = page.evaluate("[performance.timeOrigin, window.stillAt ?? NaN, firstCurveAt]")
    size = sum(size for when, size in relay.passed if 1e3 * when <= origin + curve)
    # So that the next visit has the formulas' script in its cache.
    page.wait_for_function("!deepAll('.math:not(.typeset)').length", polling=100)
    page.close()
    return size / 1e6, still / 1e3, curve / 1e3


def main() -> None:
    # The relay has a port of its own, and so is another origin.
    environment = {**os.environ, "BOKEH_ALLOW_WS_ORIGIN": "localhost:*"}
    with_gzip = "import dashboard.cli, sys, tornado.web as web; start = web.Application.__init__\n"
    with_gzip += "web.Application.__init__ = lambda *a, **k: start(*a, **{**k, 'compress_response': True})\n"
    command = [sys.executable, "-c", f"{with_gzip}sys.exit(dashboard.cli.main())", "--no-browser"]
    with (
        TemporaryDirectory() as folder,
        released_checkout() as checkout,
        Server(Path(folder, "lab"), environment=environment) as lab,
        Server(Path(folder, "old"), command=command, cwd=checkout, environment=environment) as old,
        sync_playwright() as playwright,
    ):
        browser, relays = launch(playwright), {"Today": Relay(lab.url), "Released": Relay(old.url)}
        found: dict[str, list[tuple[float, float, float]]] = {}
        for number in range(VISITS):
            for name, relay in relays.items():
                context = browser.new_context(**DESKTOP)
                context.set_default_timeout(1000 * PATIENCE)
                context.add_init_script(f"{HELPERS};{WATCH_FIRST_CURVE};{WATCH_STILL}")
                found.setdefault(f"{name}, first visit", []).append(visit(context, relay))
                if number == VISITS - 1:
                    found[f"{name}, second visit"] = [visit(context, relay)]
                context.close()
    print("| At 9 Mbit/s, median | MB before the first live curve | Still picture, s | Live curve, s |")
    print("|---|---|---|---|")
    for name, visits in found.items():
        size, still, curve = map(statistics.median, zip(*visits, strict=True))
        print(f"| {name} | {size:.2f} | {still:.2f} | {curve:.1f} |".replace("nan", "none"))


if __name__ == "__main__":
    main()
