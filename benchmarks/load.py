"""A class on one server process, over loopback: waits, a rush on one link, a heavy neighbour, and memory.

The visitors speak Bokeh's protocol directly, since a hundred browsers would measure the machine instead.
"""

import asyncio
import json
import random
import re
import signal
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import psutil
from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect

from dashboard.limits import SECONDS_TO_CONNECT
from tests.browser.driver import Server

HEAVIEST = "page=convergence&study=race&largest_n=512&tolerance=1e-8"
SECONDS_OF_DRAGGING = 20
# The real server, which also reports its live pages when it is signalled.
COUNTING_SERVER = """
import gc, signal, sys, dashboard.cli
from dashboard.shell.visit import Visit
def count(*_):
    gc.collect()
    print("live pages:", sum(type(found) is Visit for found in gc.get_objects()), flush=True)
signal.signal(signal.SIGUSR1, count)
sys.exit(dashboard.cli.main())
"""


class Client:
    """One visitor, without a browser."""

    async def open(self, url: str) -> "Client":
        html = (await AsyncHTTPClient().fetch(url, request_timeout=120)).body.decode()
        token = re.findall(r'"token":\s*"([^"]+)"', html)[0]
        address = url.partition("?")[0].replace("http", "ws", 1) + "ws"
        self.socket = await websocket_connect(
            HTTPRequest(address, request_timeout=120), subprotocols=["bokeh", token]
        )
        assert self.socket.protocol
        self.socket.protocol.set_nodelay(True)  # As browsers do.
        await self.until("ACK")
        self.serial = 0
        self.send("PULL-DOC-REQ", {})
        document = await self.until("acknowledged")
        self.frame = next(
            root["id"] for root in json.loads(document)["doc"]["roots"] if "ESM" in root["name"]
        )
        self.send_event("document_ready")
        if '\\"working\\": false' not in document:
            document = await self.until('\\"working\\": false') if "page=shape" in url else document
        self.first = document
        return self

    def send(self, kind: str, content: dict[str, Any]) -> None:
        for part in ({"msgid": str(random.random()), "msgtype": kind}, {}, content):
            self.socket.write_message(json.dumps(part))

    def send_event(self, name: str, **values: Any) -> None:
        event = {"type": "event", "name": name, "values": _as_map(**values)}
        self.send(
            "PATCH-DOC", {"events": [{"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": event}]}
        )

    async def until(self, *texts: str) -> str:
        while True:
            message = await asyncio.wait_for(self.socket.read_message(), 120)
            if message is None:
                raise ConnectionError("the server closed the connection")
            if isinstance(message, str) and all(text in message for text in texts):
                return message

    async def set_volume(self, volume: float) -> float:
        """Move the slider, and return the seconds until the new curve's numbers are back."""
        self.serial += 1
        data = _as_map(type="set", values=_as_map(volume=repr(volume)), serial=self.serial)
        started = time.perf_counter()
        self.send_event("data_event", model={"id": self.frame}, data=data)
        await self.until(
            f'\\"acknowledged\\": {self.serial}}}', '\\"working\\": false', '\\"error\\": \\"\\"'
        )
        return time.perf_counter() - started


def _as_map(**entries: Any) -> dict[str, Any]:
    return {"type": "map", "entries": list(entries.items())}


async def drag(clients: list[Client], seed: int) -> list[float]:
    """Have each visitor set a new value once a second. Return the waits in milliseconds."""
    rng, waits = random.Random(seed), []

    async def one(client: Client) -> None:
        await asyncio.sleep(rng.random())
        for _ in range(SECONDS_OF_DRAGGING):
            wait = await client.set_volume(rng.uniform(-8, 8))
            waits.append(wait)
            await asyncio.sleep(max(0, 1 - wait))

    await asyncio.gather(*map(one, clients))
    return [1e3 * wait for wait in waits]


async def crowd(url: str, count: int) -> list[Client]:
    return list(await asyncio.gather(*(Client().open(url) for _ in range(count))))


async def live_pages(server: Server) -> int:
    seen = server.log.count("live pages:")
    server.process.send_signal(signal.SIGUSR1)
    while server.log.count("live pages:") == seen:
        await asyncio.sleep(0.1)
    return int(re.findall(r"live pages: (\d+)", server.log)[-1])


async def measure(server: Server) -> None:
    AsyncHTTPClient.configure(None, max_clients=100)
    shape, process = f"{server.url}?page=shape", psutil.Process(server.process.pid)
    print(
        "| 30 visitors, each a new value every second | Median wait, ms | 95th percentile, ms |\n|---|---|---|"
    )
    clients = await crowd(shape, 30)
    await asyncio.sleep(3)
    alone = await drag(clients, 0)
    clients.append(await Client().open(f"{server.url}?{HEAVIEST}"))
    beside = await drag(clients[:30], 1)
    for label, waits in (("By themselves", alone), ("Beside the heaviest job", beside)):
        print(f"| {label} | {np.median(waits):.0f} | {np.percentile(waits, 95):.0f} |")

    started = time.perf_counter()
    rush = await crowd(f"{shape}&volume=2.5", 100)
    served = sum("Length L" in client.first for client in rush)
    print(
        f"\n100 visitors open one link at once: {served} have their curve, in {time.perf_counter() - started:.1f} s."
    )
    for client in clients + rush:
        client.socket.close()

    print("\n| Further visits, come and gone | Pages still held | Server memory, MB |\n|---|---|---|")
    for batch in range(1, 4):
        for _ in range(5):
            for client in await crowd(shape, 20):
                await client.set_volume(3)
                client.socket.close()
        await asyncio.sleep(SECONDS_TO_CONNECT + 12)
        print(
            f"| {100 * batch} | {await live_pages(server)} | {process.memory_info().rss / 1e6:.0f} |",
            flush=True,
        )
    print(f"\nErrors in the server's log: {server.log.count('Traceback')}.")


def main() -> None:
    command = [sys.executable, "-c", COUNTING_SERVER, "--no-browser"]
    with TemporaryDirectory() as folder, Server(Path(folder, "log"), command=command) as server:
        asyncio.run(asyncio.wait_for(measure(server), 600))


if __name__ == "__main__":
    main()
