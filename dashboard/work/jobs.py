"""The server's jobs. Visitors who ask the same thing share one job, and then its cached result."""

import pickle
import threading
from collections import OrderedDict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace

from dashboard import limits
from dashboard.models.base import Inputs, Model
from dashboard.work.outcomes import Update, updates
from dashboard.work.worker import Worker

Key = tuple[type[Model], Inputs]
Listener = Callable[[], None]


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

    def __init__(self, most_seconds: float = limits.MAX_SECONDS) -> None:
        self._most_seconds = most_seconds
        self._lock = threading.RLock()
        self._running: dict[Key, Job] = {}
        self._cache: OrderedDict[Key, tuple[Update, int]] = OrderedDict()
        self._cached_bytes = 0
        self._idle: list[Worker] = []
        self._quick = ThreadPoolExecutor(3, "quick-job")
        self._long = ThreadPoolExecutor(limits.WORKERS, "long-job")

    def is_known(self, key: Key) -> bool:
        """Whether joining would start no new work."""
        return key in self._cache or key in self._running

    def join(self, key: Key, listener: Listener) -> Job:
        """Return the job for a key, finished at once if it is cached or refused."""
        model, inputs = key
        with self._lock:
            if key in self._cache:
                self._cache.move_to_end(key)
                return Job(key, False, self._cache[key][0])
            if key not in self._running:
                job = Job(key, model.is_long(inputs))
                if refusal := self._refusal(job):
                    return Job(key, False, Update(done=True, error=refusal))
                self._running[key] = job
                if job.is_long:
                    job.latest = Update(activity="Waiting for a free worker")
                    self._long.submit(self._run_in_worker, job)
                else:
                    self._quick.submit(self._run_in_thread, job)
            self._running[key].listeners.append(listener)
            return self._running[key]

    def leave(self, job: Job, listener: Listener) -> None:
        with self._lock:
            if listener in job.listeners:
                job.listeners.remove(listener)
            if not job.listeners and not job.latest.done:
                self._abandon(job)

    def warm_up(self) -> None:
        """Start a worker ahead of need, since its imports take about a second."""
        with self._lock:
            if (
                not self._idle
                and sum(job.worker is not None for job in self._running.values()) < limits.WORKERS
            ):
                self._idle.append(Worker())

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
        if job.is_long and job.key[0].__module__.startswith(("__main__", "bokeh_app_")):
            return "Long work runs in another process, so its model must be in a module that can be imported."
        if job.is_long and sum(other.is_long for other in self._running.values()) >= limits.MAX_WAITING_JOBS:
            return (
                f"The server is busy with {limits.MAX_WAITING_JOBS} long jobs, its limit. Try again shortly."
            )
        return ""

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

    def _run_in_worker(self, job: Job) -> None:
        with self._lock:
            if job.abandoned:
                return
            self._idle = [worker for worker in self._idle if worker.alive]
            job.worker = worker = self._idle.pop() if self._idle else Worker()
            worker.start(*job.key)
        self._publish(job, Update())
        self.warm_up()
        deadline = threading.Timer(self._most_seconds, self._time_out, (job,))
        deadline.daemon = True
        deadline.start()
        for update in worker.updates():
            if update.done:
                deadline.cancel()
                with self._lock:
                    job.worker = None
                    worker.stand_down()
                    self._idle += [worker] * worker.alive
            if not job.abandoned:
                self._publish(job, update)

    def _time_out(self, job: Job) -> None:
        with self._lock:
            if job.worker and not job.abandoned:
                self._abandon(job)
                error = f"Stopped at the limit of {self._most_seconds:g} s for one request."
                self._publish(job, replace(job.latest, done=True, error=error))

    def _publish(self, job: Job, update: Update) -> None:
        size = _size_of(update) if update.done and not update.error else None
        with self._lock:
            job.latest = update
            if update.done and self._running.get(job.key) is job:
                del self._running[job.key]
            if size is not None and job.key not in self._cache:
                self._remember(job.key, update, size)
            listeners = list(job.listeners)
        for listener in listeners:
            listener()

    def _remember(self, key: Key, update: Update, size: int) -> None:
        self._cache[key] = update, size
        self._cached_bytes += size
        while self._cached_bytes > limits.CACHE_BYTES or len(self._cache) > limits.CACHE_ENTRIES:
            self._cached_bytes -= self._cache.popitem(last=False)[1][1]


def _size_of(update: Update) -> int | None:
    """Estimate a result's memory. One that cannot be measured is not cached."""
    try:
        return len(pickle.dumps(update))
    except (pickle.PicklingError, TypeError, AttributeError):
        return None


shared_jobs = Jobs()
