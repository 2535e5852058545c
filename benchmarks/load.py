"""A class on one server process, over loopback: waits, stalls of the event loop, a rush on one link, and memory.

Each visitor of the Shape page takes hold of the volume or the area, moves it ten steps in a second, lets go, and
looks for one to three seconds. They ask for results ahead as the browser does. Each starts from values of their
own, so that the shared caches do not answer. A step's wait lasts until the picture is that step's or a later
one's, and is zero if it came ahead. An answer is the server's result for a value that it was sent.

Three further visitors open the heaviest pages while this goes on, with their plots, and ask again with other
values whenever their work is done. benchmarks/crowd/server.py says what a stall is.
"""

import asyncio
import itertools
import json
import random
import signal
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from tornado.httpclient import AsyncHTTPClient

from benchmarks.crowd.client import Client, Drag
from benchmarks.crowd.server import SECONDS_UNTIL_FREED
from dashboard.models.shape import ShapeModel
from dashboard.work.ahead import slider_positions
from tests.browser.driver import Server

SECONDS_OF_DRAGGING, STEPS = 12, 10
HEAVIEST = (
    "page=convergence&study=race&largest_n=512&tolerance=1e-8&seed={}",
    "page=flows&source=sample&sample=trefoil&flow=vortex&n=51{}",
    "page=atlas&play=1&n=24{}",
)
_variants = itertools.count()


async def report(server: Server, which: signal.Signals = signal.SIGUSR1) -> dict[str, float]:
    """Return the server's worst stall since the last report, or with SIGUSR2 its memory."""

    def lines() -> list[str]:
        return [line for line in server.log.splitlines() if line.startswith("{")]

    seen = len(lines())
    server.process.send_signal(which)
    while len(lines()) == seen:
        await asyncio.sleep(0.05)
    return json.loads(lines()[-1])


def worst(found: dict[str, float]) -> str:
    return f"{1e3 * found['stall']:.0f} ({1e3 * found['busy']:.0f})"


async def arrive(url: str) -> Client:
    client = await Client().open(url)
    await client.settled()
    assert not client.state["error"] and not client.state["warnings"], client.state
    return client


async def keep_dragging(client: Client, rng: random.Random, drags: list[Drag]) -> None:
    end = time.monotonic() + SECONDS_OF_DRAGGING
    await asyncio.sleep(3 * rng.random())
    while time.monotonic() < end:
        name = rng.choice(["volume", "area"])
        drags.append(drag := Drag(client, name, slider_positions(ShapeModel(), name)))
        by = rng.choice([by for by in (-1, 1) if 0 <= drag.index + STEPS * by < len(drag.positions)])
        await asyncio.sleep(0.2)
        for _ in range(STEPS):
            await asyncio.sleep(1 / STEPS)
            drag.step(by)
        await drag.release()
        await asyncio.sleep(rng.uniform(1, 3))


async def keep_heavy(url: str) -> None:
    while True:
        opening = asyncio.create_task(Client().open(url.format(next(_variants) % 10)))
        try:
            # Cancelled half open, a client would leave its socket, and so its visit, behind.
            client = await asyncio.shield(opening)
            client.send(type="plots")
            await client.settled()
            assert not client.state["error"] and not client.state["warnings"], client.state
        finally:
            (await opening).close()
        await asyncio.sleep(1)


async def dragging(server: Server, count: int, heavy: tuple[str, ...]) -> None:
    rng, drags = random.Random(count + len(heavy)), list[Drag]()
    links = [
        f"{server.url}?area={rng.uniform(1, 4):.3f}&volume={rng.uniform(-6, 6):.3f}" for _ in range(count)
    ]
    clients = [await arrive(link) for link in links]
    before, started = await report(server), time.monotonic()
    async with asyncio.TaskGroup() as group:
        others = [group.create_task(keep_heavy(f"{server.url}?{link}")) for link in heavy]
        await asyncio.gather(*(keep_dragging(one, random.Random(rng.random()), drags) for one in clients))
        after = await report(server)
        for task in others:
            task.cancel()
    for client in clients:
        client.close()
    steps, answers = (
        1e3 * np.concatenate([vars(drag)[kind] for drag in drags]) for kind in ("steps", "answers")
    )
    cells = [
        f"{count}" + f", beside {len(heavy)} heavy pages" * bool(heavy),
        f"{np.mean(steps == 0):.0%}",
        *(f"{np.median(waits):,.0f} / {np.percentile(waits, 95):,.0f}" for waits in (steps, answers)),
        worst(after),
        f"{(after['cpu'] - before['cpu']) / (time.monotonic() - started):.0%}",
    ]
    print(f"| {' | '.join(cells)} |", flush=True)


async def rush(server: Server, count: int) -> None:
    await report(server)
    started = time.perf_counter()
    clients = await asyncio.gather(*(arrive(f"{server.url}?volume=2.5") for _ in range(count)))
    seconds, stall = time.perf_counter() - started, worst(await report(server))
    print(f"\n{count} visitors open one link at once: all have their curve in {seconds:.1f} s,", end=" ")
    print(f"and the longest stall (busy) is {stall} ms.")
    for client in clients:
        client.close()


async def memory(server: Server) -> None:
    print(
        "\n| Further visits, come and gone | Visits still held | Server memory, MB | Longest stall (busy), ms |"
    )
    print("|---|---|---|---|")
    for batch in (1, 2):
        for _ in range(100):
            client = await arrive(server.url)
            await client.set("volume", 3.0)
            client.close()
        await report(server)
        await asyncio.sleep(SECONDS_UNTIL_FREED)
        stall, held = worst(await report(server)), await report(server, signal.SIGUSR2)
        print(
            f"| {100 * batch} | {held['visits']} | {held['bytes'] / 1e6:.0f} | {stall} |",
            flush=True,
        )


async def measure(server: Server) -> None:
    AsyncHTTPClient.configure(None, max_clients=100)
    print("| Visitors dragging | Steps that came ahead | Step's wait, median / 95th percentile, ms ", end="")
    print(
        "| Answer, the same | Longest stall (busy), ms | Server's share of a core |\n|---|---|---|---|---|---|"
    )
    # The heavy pages come first, so that their plots are drawn for the first time during the drags.
    for count, heavy in ((30, HEAVIEST), (30, ()), (100, HEAVIEST)):
        await dragging(server, count, heavy)
    await rush(server, 100)
    await memory(server)
    print(f"\nErrors in the server's log: {server.log.count('Traceback')}.")


def main() -> None:
    command = [sys.executable, "-m", "benchmarks.crowd.server", "--no-browser"]
    with TemporaryDirectory() as folder, Server(Path(folder, "log"), command=command) as server:
        asyncio.run(asyncio.wait_for(measure(server), 600))


if __name__ == "__main__":
    main()
