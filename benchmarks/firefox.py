"""Drive the machine's own Firefox by WebDriver BiDi, since Playwright needs a build of its own.

No other host's name resolves in it.
"""

import asyncio
import itertools
import json
import os
import re
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from tornado.websocket import websocket_connect

from tests.browser.driver import HELPERS, PATIENCE

PREFERENCES = {"network.dns.disabled": True, "network.proxy.type": 0, "ui.prefersReducedMotion": 1}


class Tab:
    """`requests` has every address that it asked for, and `errors` what its scripts threw."""

    def __init__(self, address: str, runner: asyncio.Runner) -> None:
        self.requests: list[str] = []
        self.errors: list[str] = []
        self._run, self._ids = runner.run, itertools.count()
        self._run(self._connect(address))
        self._ask("session.new", capabilities={})
        self._context = self._ask("browsingContext.create", type="tab")["context"]
        events = ["network.beforeRequestSent", "log.entryAdded"]
        self._ask("session.subscribe", events=events, contexts=[self._context])
        self._ask("script.addPreloadScript", functionDeclaration=f"() => {{ {HELPERS} }}")

    def goto(self, url: str) -> None:
        self._ask("browsingContext.navigate", context=self._context, url=url, wait="complete")

    def evaluate(self, function: str, argument: Any = None) -> Any:
        """Return what a JavaScript function resolves to, as Playwright's page does."""
        expression = f"(async () => JSON.stringify(await ({function})({json.dumps(argument)}) ?? null))()"
        target = {"context": self._context}
        answer = self._ask("script.evaluate", expression=expression, target=target, awaitPromise=True)
        if answer["type"] != "success":
            raise RuntimeError(answer["exceptionDetails"]["text"])
        return json.loads(answer["result"]["value"])

    async def _connect(self, address: str) -> None:
        self._socket = await websocket_connect(f"{address}/session")

    def _ask(self, method: str, **params: Any) -> Any:
        return self._run(asyncio.wait_for(self._answer(method, params), PATIENCE))

    async def _answer(self, method: str, params: dict[str, Any]) -> Any:
        await self._socket.write_message(
            json.dumps({"id": next(self._ids), "method": method, "params": params})
        )
        while (message := json.loads(await self._socket.read_message()))["type"] == "event":
            event = message["params"]
            if "request" in event:
                self.requests.append(event["request"]["url"])
            elif event["level"] == "error":
                self.errors.append(event["text"])
        if message["type"] == "error":
            raise RuntimeError(message["message"])
        return message["result"]


def find() -> str | None:
    return os.environ.get("FIREFOX") or shutil.which("firefox") or shutil.which("firefox-esr")


@contextmanager
def firefox_tab(program: str) -> Iterator[Tab]:
    with TemporaryDirectory(ignore_cleanup_errors=True) as profile, asyncio.Runner() as runner:
        lines = (f"user_pref({json.dumps(name)}, {json.dumps(to)});\n" for name, to in PREFERENCES.items())
        Path(profile, "user.js").write_text("".join(lines))
        command = [program, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port=0"]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        try:
            listening = (re.search(r"BiDi listening on (ws://\S+)", line) for line in process.stderr)
            yield Tab(next(filter(None, listening))[1], runner)
        finally:
            process.terminate()
            process.wait()
