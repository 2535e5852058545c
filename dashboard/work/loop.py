"""The one recompute loop: it follows a visitor's inputs, and the newest value wins."""

import asyncio
import contextlib
import threading
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import replace
from typing import Any

from dashboard.models.base import Inputs, Model
from dashboard.work.jobs import Job, Jobs, shared_jobs
from dashboard.work.outcomes import Update

# Drawing runs on the event loop that all visitors share, so partial results get a tenth of its time.
REST_PER_WORK = 9
_SECONDS_BEFORE_PROGRESS = 0.2
# Long work waits for a pause in a drag, since it would only be cancelled again.
_SECONDS_OF_PAUSE = 0.15
seconds_at_opening = ContextVar("seconds_at_opening", default=0.05)
"""How long the event loop is held for a quick first result, so that a page opens with its picture."""


class RecomputeLoop:
    """Calls `show(inputs, update)` on the event loop, in order, until the model's inputs have their result."""

    def __init__(
        self, model: Model, show: Callable[[Inputs, Update], None], jobs: Jobs = shared_jobs
    ) -> None:
        self._model, self._show, self._jobs = model, show, jobs
        self._answered: Inputs | None = None
        self._task: asyncio.Task[None] | None = None
        self._wake = asyncio.Event()

    def start(self) -> None:
        """Show a quick result at once, so that a page opens with its picture. With no event loop, wait for it."""
        inputs, in_server = self._model.inputs(), running_loop() is not None
        key, changed = (type(self._model), inputs), threading.Event()
        if not in_server or self._jobs.is_known(key) or not self._model.is_long(inputs):
            job = self._jobs.join(key, changed.set)
            patience = seconds_at_opening.get() * (not job.is_long) if in_server else None
            while not job.latest.done and changed.wait(patience):
                changed.clear()
                if in_server:
                    break
            if job.latest.done:
                self._finish(inputs, job.latest)
                return
            # Leaving only after the loop has joined keeps the job alive in between.
            self._task = asyncio.create_task(self._follow(lambda: self._jobs.leave(job, changed.set)))
            self._show(inputs, replace(job.latest, done=False))
        else:
            self._task = asyncio.create_task(self._follow(hurry=True))
            self._show(inputs, Update())

    def refresh(self) -> None:
        """Take note of changed inputs."""
        self._wake.set()
        if not running_loop():
            self.start()
        elif self._task is None or self._task.done():
            self._task = asyncio.create_task(self._follow())

    def stop(self) -> None:
        """Drop the work in hand. The next `refresh` starts it again."""
        if self._task is not None:
            self._task.cancel()
        self._task = self._answered = None

    async def _follow(self, joined: Callable[[], None] | None = None, hurry: bool = False) -> None:
        event_loop = asyncio.get_running_loop()

        def listener() -> None:
            with contextlib.suppress(RuntimeError):  # The server is shutting down.
                event_loop.call_soon_threadsafe(self._wake.set)

        while True:
            inputs = self._model.inputs()
            key = type(self._model), inputs
            if not hurry and self._model.is_long(inputs) and not self._jobs.is_known(key):
                self._answered = None
                self._show(inputs, Update())
                await asyncio.sleep(_SECONDS_OF_PAUSE)
                if self._model.inputs() != inputs:
                    continue
            job = self._jobs.join(key, listener)
            try:
                if joined:
                    joined()
                joined, hurry = None, False
                await self._watch(job, inputs)
            finally:
                self._jobs.leave(job, listener)
            if self._model.inputs() == self._answered:
                return

    async def _watch(self, job: Job, inputs: Inputs) -> None:
        """Show a job's updates until it is done, or is long and no longer wanted."""
        shown = None
        while not job.latest.done:
            if job.is_long and self._model.inputs() != inputs:
                return
            self._wake.clear()
            if job.is_long and job.latest is not shown:
                self._answered, shown = None, job.latest
                started = time.perf_counter()
                self._show(inputs, replace(shown, done=False))
                await asyncio.sleep(min(REST_PER_WORK * (time.perf_counter() - started), 0.3))
                continue
            try:
                async with asyncio.timeout(_SECONDS_BEFORE_PROGRESS if shown is None else None):
                    if not job.latest.done:
                        await self._wake.wait()
            except TimeoutError:
                self._answered, shown = None, Update()
                self._show(inputs, shown)
        self._finish(inputs, job.latest)

    def _finish(self, inputs: Inputs, update: Update) -> None:
        self._answered = inputs
        self._show(inputs, update)


@contextlib.contextmanager
def without_waiting() -> Iterator[None]:
    """Pages opened in here never hold the event loop for their first result."""
    token = seconds_at_opening.set(0)
    try:
        yield
    finally:
        seconds_at_opening.reset(token)


def off_the_loop(work: Callable[[], Any], then: Callable[[Callable[[], Any]], None]) -> None:
    """Do some work in a thread, and pass `then` a function that gives its result. With no event loop, do it here."""
    if event_loop := running_loop():
        event_loop.run_in_executor(None, work).add_done_callback(lambda done: then(done.result))
    else:
        then(work)


def running_loop() -> asyncio.AbstractEventLoop | None:
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None
