"""A worker process, and the server's handle on it. They exchange pickles over the worker's own pipes.

The server sends a job, or None to cancel it; the worker answers with updates until one is done.
"""

import contextlib
import os
import pickle
import pkgutil
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from dataclasses import replace
from importlib import import_module
from typing import IO, Any

import psutil

from dashboard import models
from dashboard.models.base import Inputs, Model
from dashboard.work.imports import import_scipy
from dashboard.work.outcomes import Update, explain, updates

NICENESS = 5
SECONDS_BETWEEN_UPDATES = 0.25
_SECONDS_TO_OBEY = 2.0
# NumPy may be built on OpenBLAS, MKL or Accelerate.
_ONE_THREAD = {f"{name}_THREADS": "1" for name in ("OPENBLAS_NUM", "MKL_NUM", "OMP_NUM", "VECLIB_MAXIMUM")}


class Worker:
    """The server's handle on one worker process, which ends when the server does."""

    def __init__(self, niceness: int = NICENESS) -> None:
        environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path), **_ONE_THREAD}
        # Without -P, a dashboard.py in the current folder would be run in place of this package.
        command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve({niceness})"]
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment
        )
        self._lock = threading.Lock()
        self._killer: threading.Timer | None = None
        self._spare_a_core()

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    @property
    def cpu_seconds(self) -> float:
        """The processor time that the process has used, or 0 once it has ended."""
        with contextlib.suppress(psutil.Error):
            process = psutil.Process(self._process.pid)
            # On Windows a virtual environment's python is a launcher, whose child does the work.
            children = process.children() if psutil.WINDOWS else []
            return sum(sum(one.cpu_times()[:2]) for one in (process, *children))
        return 0.0

    def start(self, model: type[Model], inputs: Inputs) -> None:
        self._send((model, inputs))

    def updates(self) -> Iterator[Update]:
        """Yield the updates of the job. If the process dies, the last one says so."""
        assert self._process.stdout
        update = Update()
        while not update.done:
            try:
                earlier, update = update, pickle.load(self._process.stdout)
                if update.result is None:
                    update = replace(update, result=earlier.result)
            except (EOFError, pickle.UnpicklingError):
                self.close()
                update = Update(done=True, error="The computation was stopped before it finished.")
            yield update

    def cancel(self) -> None:
        """Ask the worker to stop at its next step, and kill it if it does not."""
        self._send(None)
        self.stand_down()
        self._killer = threading.Timer(_SECONDS_TO_OBEY, self._process.kill)
        self._killer.daemon = True
        self._killer.start()

    def stand_down(self) -> None:
        """Call off the kill, once the job has ended."""
        if self._killer:
            self._killer.cancel()

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with contextlib.suppress(OSError):
                assert pipe
                pipe.close()

    def _spare_a_core(self) -> None:
        """Keep the process off one core, the same for all of a server's workers.

        However nice it is, a thread that wakes on its core may wait milliseconds, and one answer takes many wakings.
        """
        with contextlib.suppress(AttributeError, psutil.Error):  # macOS has no affinity.
            if len(cores := psutil.Process().cpu_affinity()) > 1:
                del cores[os.getpid() % len(cores)]
                psutil.Process(self._process.pid).cpu_affinity(cores)

    def _send(self, message: Any) -> None:
        assert self._process.stdin
        with self._lock, contextlib.suppress(OSError, ValueError):
            self._process.stdin.write(pickle.dumps(message))
            self._process.stdin.flush()


def serve(niceness: int) -> None:
    """The worker's main function."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, whose exit ends this process.
    lower_priority(NICENESS)
    # Before the first job comes, and before a thread waits on stdin, which on Windows would hang SciPy's import.
    import_scipy()
    for found in pkgutil.iter_modules(models.__path__):
        import_module(f"{models.__name__}.{found.name}")
    # The rest only now: on a busy machine those imports would take minutes at the lowest priority.
    lower_priority(niceness)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    messages: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, messages), daemon=True).start()
    while True:
        if job := messages.get():
            _work(job, messages, replies)


def lower_priority(niceness: int) -> None:
    """Give this process a niceness from 1 to 19, or on Windows the nearest of its priority classes."""
    process = psutil.Process()
    if psutil.WINDOWS:
        process.nice(
            psutil.IDLE_PRIORITY_CLASS if niceness > NICENESS else psutil.BELOW_NORMAL_PRIORITY_CLASS
        )
    else:
        process.nice(max(niceness, process.nice()))


def _listen(requests: IO[bytes], messages: queue.SimpleQueue[Any]) -> None:
    try:
        while True:
            messages.put(pickle.load(requests))
    finally:
        os._exit(0)


def _work(job: tuple[type[Model], Inputs], messages: queue.SimpleQueue[Any], replies: IO[bytes]) -> None:
    last_sent, sent_result = 0.0, None
    for update in updates(*job):
        if not update.done and not messages.empty():
            update = Update(done=True, error="Cancelled.")
        is_first_result = update.result is not None and sent_result is None
        if update.done or is_first_result or time.monotonic() - last_sent > SECONDS_BETWEEN_UPDATES:
            try:
                reply = pickle.dumps(replace(update, result=None) if update.result is sent_result else update)
            except Exception as error:
                update = Update(done=True, error=explain(error))
                reply = pickle.dumps(update)
            replies.write(reply)
            replies.flush()
            last_sent, sent_result = time.monotonic(), update.result
        if update.done:
            return
