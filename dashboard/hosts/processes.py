"""Run several servers on one listening socket, and keep them running."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess
from multiprocessing.synchronize import Event

from elastica import ElasticaError

# A server is given a function to call once it answers.
Server = Callable[[Callable[[], None]], None]

_SECONDS_TO_STOP = 8


def run_several(server: Server, count: int, on_ready: Callable[[], None]) -> None:
    """Return only on a signal. A process that dies is replaced, unless it never got as far as answering."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    running: list[BaseProcess] = []
    try:
        _top_up(running, server, count)
        on_ready()
        while True:
            wait([process.sentinel for process in running])
            print("A server process ended, and is started again.", file=sys.stderr, flush=True)
            _top_up(running, server, count)
    finally:
        for process in running:
            process.terminate()
        for process in running:
            process.join(_SECONDS_TO_STOP)
            process.kill()


def _top_up(running: list[BaseProcess], server: Server, count: int) -> None:
    ended = wait([process.sentinel for process in running], timeout=0)
    running[:] = [process for process in running if process.sentinel not in ended]
    context = multiprocessing.get_context("spawn")
    answers = [context.Event() for _ in range(count - len(running))]
    new = [context.Process(target=_child, args=(server, event)) for event in answers]
    for process in new:
        process.start()
        running.append(process)
    for process, event in zip(new, answers, strict=True):
        while not event.wait(0.2):
            if not process.is_alive():
                raise ElasticaError("a server process could not start")


def _child(server: Server, answers: Event) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then stops this process.
    threading.Thread(target=_follow_parent, daemon=True).start()
    server(answers.set)


def _follow_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os.kill(os.getpid(), signal.SIGTERM)
