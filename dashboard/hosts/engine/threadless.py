"""A browser's Python has one thread. So what the lab hands to another is done at once, as if it were there."""

import asyncio
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from types import SimpleNamespace
from typing import Any


def do_without_threads() -> None:
    event_loop: Any = asyncio.get_running_loop()
    ThreadPoolExecutor.submit = lambda _, work, *given: _done(Future(), work, *given)  # type: ignore[method-assign,assignment]
    event_loop.run_in_executor = lambda _, work, *given: _done(event_loop.create_future(), work, *given)
    asyncio.run = partial(asyncio.runners.run, loop_factory=_InnerLoop)  # type: ignore[call-arg]
    time.thread_time = time.perf_counter


def _done(future: Any, work: Callable[..., Any], *arguments: Any) -> Any:
    try:
        with _outside_the_event_loop():
            result = work(*arguments)
    except Exception as error:
        future.set_exception(error)
    else:
        future.set_result(result)
    return future


@contextmanager
def _outside_the_event_loop() -> Iterator[None]:
    """A thread has no event loop, so a page that is opened in it waits for its result."""
    event_loop = asyncio._get_running_loop()
    swap_task = asyncio.tasks._swap_current_task  # type: ignore[attr-defined]
    task = event_loop and swap_task(event_loop, None)
    asyncio._set_running_loop(None)
    try:
        yield
    finally:
        asyncio._set_running_loop(event_loop)
        if event_loop:
            swap_task(event_loop, task)


class _InnerLoop(asyncio.BaseEventLoop):
    """The loop of `asyncio.run` in such a thread. It has no sockets to wait for."""

    _selector = SimpleNamespace(select=lambda seconds: [])

    def _process_events(self, events: Any) -> None: ...

    def _write_to_self(self) -> None: ...

    async def shutdown_default_executor(self, timeout: float | None = None) -> None:
        """It has no thread to end."""
