"""The real server, with a watch on its event loop. At each signal it prints a line of JSON.

A timer is set 10 ms ahead, again and again. How late it rings is a stall: the time that a visitor's message would
have waited before the server even looked at it. `busy` is the loop's own processor time in one such gap.
So that a run is short, a closed visit is kept for 5 s instead of 45.
"""

import asyncio
import gc
import json
import signal
import sys
import time

import psutil

from dashboard import cli, limits
from dashboard.hosts import server
from dashboard.shell.visit import Visit

_TICK, _SECONDS_KEPT = 0.01, 5
# Bokeh looks for closed sessions every 5 s, and Panel collects the garbage 5 s after that.
SECONDS_UNTIL_FREED = _SECONDS_KEPT + 12
_worst = {"stall": 0.0, "busy": 0.0}


async def _watch() -> None:
    while True:
        started, used = time.perf_counter(), time.thread_time()
        await asyncio.sleep(_TICK)
        _worst["stall"] = max(_worst["stall"], time.perf_counter() - started - _TICK)
        _worst["busy"] = max(_worst["busy"], time.thread_time() - used)


def _report_stalls() -> None:
    print(json.dumps({**_worst, "cpu": time.process_time()}), flush=True)
    _worst.update(stall=0.0, busy=0.0)


def _report_memory() -> None:
    gc.collect()
    visits = sum(type(found) is Visit for found in gc.get_objects())
    print(json.dumps({"visits": visits, "bytes": psutil.Process().memory_info().rss}), flush=True)


async def _watched(*arguments: object, run=server._run) -> None:
    loop = asyncio.get_running_loop()
    loop.add_signal_handler(signal.SIGUSR1, _report_stalls)
    loop.add_signal_handler(signal.SIGUSR2, _report_memory)
    watching = asyncio.create_task(_watch())
    await run(*arguments)
    watching.cancel()


if __name__ == "__main__":
    server._run, limits.SECONDS_TO_CONNECT = _watched, _SECONDS_KEPT
    sys.exit(cli.main())
