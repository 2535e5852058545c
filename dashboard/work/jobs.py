"""The server's jobs. Visitors who ask the same thing share one job, and then its cached result."""

import asyncio
import contextlib
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace

from dashboard import limits
from dashboard.models.base import Inputs, Model
from dashboard.work.caches import size_of, sized_cache
from dashboard.work.outcomes import Update, updates
from dashboard.work.worker import NICENESS, SECONDS_BETWEEN_UPDATES, Worker

Key = tuple[type[Model], Inputs]
Listener = Callable[[], None]

_WAIT_PER_WORK = 20
_SLOW_STEP_SECONDS, _REST_SECONDS = 0.05, 0.005


@dataclass(eq=False)
class Job:
    """One computation. Its listeners are called, from any thread, whenever `latest` changes."""

    key: Key
    is_long: bool
    latest: Update = field(default_factory=Update)
    listeners: list[Listener] = field(default_factory=list)
    worker: Worker | None = None
    abandoned: bool = False


class Jobs:
    """Bounded threads, worker processes, queue and cache. A job stops when its last listener leaves."""

    def __init__(
        self,
        most_seconds: float = limits.MAX_SECONDS,
        workers: int = limits.WORKERS,
        niceness: int = NICENESS,
    ) -> None:
        self._most_seconds, self._workers, self._niceness = most_seconds, workers, niceness
        self._lock = threading.RLock()
        self._running: dict[Key, Job] = {}
        self._cache = sized_cache(limits.CACHE_ENTRIES)
        self._idle: list[Worker] = []
        self._quick = ThreadPoolExecutor(min(3, workers), "quick-job")
        self._long = ThreadPoolExecutor(workers, "long-job")
        self._turns: set[asyncio.Task[None]] = set()
        self.recorded: dict[Key, Callable[[], Update | None]] = {}
        """How to fetch the results that a site has stored."""

    @property
    def unfinished(self) -> int:
        """The number of jobs that run or wait."""
        return len(self._running)

    def is_known(self, key: Key) -> bool:
        """Whether joining would start no new work."""
        return key in self._cache or key in self._running or key in self.recorded

    def join(self, key: Key, listener: Listener) -> Job:
        """Return the job for a key, finished at once if it is cached or refused."""
        model, inputs = key
        with self._lock:
            if key in self._cache:
                return Job(key, False, self._cache[key][0])
            if key in self.recorded and (update := self.recorded[key]()):
                return Job(key, False, update)
            if key in self._running and not _holds_the_only_thread():
                self._running[key].listeners.append(listener)
                return self._running[key]
            job = Job(key, model.is_long(inputs), listeners=[listener])
            if refusal := self._refusal(job):
                return Job(key, False, Update(done=True, error=refusal))
            self._running[key] = job
            self._start(job)
            return job

    def leave(self, job: Job, listener: Listener) -> None:
        with self._lock:
            if listener in job.listeners:
                job.listeners.remove(listener)
            if not job.listeners and not job.latest.done:
                self._abandon(job)

    async def finished(self, key: Key) -> Update:
        """Wait for a job's last update. If the wait is cancelled, so is the job, unless others wait for it."""
        changed, event_loop = asyncio.Event(), asyncio.get_running_loop()

        def listener() -> None:
            with contextlib.suppress(RuntimeError):  # The server is shutting down.
                event_loop.call_soon_threadsafe(changed.set)

        job = self.join(key, listener)
        try:
            while not job.latest.done:
                await changed.wait()
                changed.clear()
        finally:
            self.leave(job, listener)
        return job.latest

    def warm_up(self, spares: int = 1) -> None:
        """Start workers ahead of need, since the imports of each take about a second."""
        with self._lock:
            busy = sum(job.worker is not None for job in self._running.values())
            while len(self._idle) < min(spares, self._workers - busy):
                self._idle.append(Worker(self._niceness))

    def close(self) -> None:
        """Stop all work and end the workers."""
        with self._lock:
            for job in list(self._running.values()):
                self._abandon(job)
        self._long.shutdown()
        while self._idle:
            self._idle.pop().close()

    def _refusal(self, job: Job) -> str:
        seconds = job.key[0].estimate_seconds(job.key[1])
        if seconds > self._most_seconds:
            return (
                f"This would take about {seconds:.0f} s, past the limit of {self._most_seconds:g} s. "
                "Ask for fewer vertices or a shorter run, or use the library."
            )
        if job.is_long and not can_be_imported(job.key[0]):
            return "Long work runs in another process, so its model must be in a module that can be imported."
        if job.is_long and sum(other.is_long for other in self._running.values()) >= limits.MAX_WAITING_JOBS:
            return (
                f"The server is busy with {limits.MAX_WAITING_JOBS} long jobs, its limit. Try again shortly."
            )
        return ""

    def _start(self, job: Job) -> None:
        if not job.is_long or _holds_the_only_thread():
            self._quick.submit(self._run_in_thread, job)
        elif sys.platform == "emscripten":
            self._turns.add(task := asyncio.create_task(self._run_in_turns(job)))
            task.add_done_callback(self._turns.discard)
        else:
            job.latest = Update(activity="Waiting for a free worker")
            self._long.submit(self._run_in_worker, job)

    def _abandon(self, job: Job) -> None:
        job.abandoned = True
        if self._running.get(job.key) is job:
            del self._running[job.key]
        if job.worker:
            job.worker.cancel()

    def _run_in_thread(self, job: Job) -> None:
        if not job.abandoned:
            *_, last = updates(*job.key)
            self._publish(job, last)

    async def _run_in_turns(self, job: Job) -> None:
        """A browser has no processes, so there long work gives way to the event loop after each of its steps."""
        steps, last_shown = updates(*job.key), 0.0
        while not job.abandoned and not job.latest.done:
            started, update = time.monotonic(), next(steps)
            is_first_result = update.result is not None and job.latest.result is None
            if update.done or is_first_result or time.monotonic() - last_shown > SECONDS_BETWEEN_UPDATES:
                self._publish(job, update)
                last_shown = time.monotonic()
            # A change takes several turns of the loop to be heard, and should not wait a slow step for each.
            await asyncio.sleep(_REST_SECONDS * (time.monotonic() - started > _SLOW_STEP_SECONDS))

    def _run_in_worker(self, job: Job) -> None:
        with self._lock:
            if job.abandoned:
                return
            self._idle = [worker for worker in self._idle if worker.alive]
            idle = self._idle.pop() if self._idle else None
        # Not under the lock, which the event loop needs: large inputs wait in the pipe until the worker reads them.
        worker = idle or Worker(self._niceness)
        worker.start(*job.key)
        with self._lock:
            job.worker = worker
            if job.abandoned:
                worker.cancel()
        self._publish(job, Update())
        self.warm_up()
        finished = threading.Event()
        threading.Thread(target=self._limit_time, args=(job, worker, finished), daemon=True).start()
        for update in worker.updates():
            if update.done:
                finished.set()
                with self._lock:
                    job.worker = None
                    worker.stand_down()
                    self._idle += [worker] * worker.alive
            if not job.abandoned:
                self._publish(job, update)

    def _limit_time(self, job: Job, worker: Worker, finished: threading.Event) -> None:
        """Count the job's own processor time, so that a busy machine does not fail it. One that hangs still ends."""
        used, given_up = worker.cpu_seconds, time.monotonic() + max(60, _WAIT_PER_WORK * self._most_seconds)
        while worker.cpu_seconds - used < self._most_seconds and time.monotonic() < given_up:
            if finished.wait(0.25):
                return
        with self._lock:
            if job.worker and not job.abandoned:
                self._abandon(job)
                error = f"Stopped at the limit of {self._most_seconds:g} s of computing for one request."
                self._publish(job, replace(job.latest, done=True, error=error))

    def _publish(self, job: Job, update: Update) -> None:
        size = size_of(update) if update.done and not update.error and job.key[0].is_worth_caching else None
        with self._lock:
            job.latest = update
            if update.done and self._running.get(job.key) is job:
                del self._running[job.key]
            if size is not None and size <= self._cache.maxsize:
                self._cache[job.key] = update, size
            listeners = list(job.listeners)
        for listener in listeners:
            listener()


def _holds_the_only_thread() -> bool:
    """Whether this is a browser, outside Pyodide's event loop. Then all else waits for the caller."""
    return sys.platform == "emscripten" and type(asyncio._get_running_loop()).__name__ != "WebLoop"


def can_be_imported(kind: type) -> bool:
    """Whether a worker can find a class, which it cannot if that was made in a script, a notebook or a function."""
    return not kind.__module__.startswith(("__main__", "bokeh_app_", "<")) and "<" not in kind.__qualname__


shared_jobs = Jobs()
