"""The processes that compute a site's views, and end when the build does."""

import multiprocessing
import os
import pickle
import signal
import threading
import zlib
from collections.abc import Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from multiprocessing.connection import wait
from typing import Any

import psutil
from threadpoolctl import threadpool_limits

from dashboard.hosts.site.contents import Wanted
from dashboard.hosts.site.folder import Files
from dashboard.lessons.reading import Lesson
from dashboard.shell.positions import Budget
from dashboard.shell.stored import add_file, store_with_tasks
from dashboard.shell.visit import Visit
from dashboard.work.imports import import_scipy
from elastica import ElasticaError, InputError

_MOST_PROCESSES = 8


@contextmanager
def workers() -> Iterator[ProcessPoolExecutor]:
    """Give a pool of one process for each core that this one may use. Leaving it ends them, whatever they do."""
    own = psutil.Process()
    cores = (
        len(own.cpu_affinity()) if hasattr(own, "cpu_affinity") else os.cpu_count() or 1
    )  # macOS has none.
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(min(cores, _MOST_PROCESSES), multiprocessing.get_context("spawn"), _begin)
    try:
        yield pool
    except BrokenProcessPool:
        raise ElasticaError("a worker was ended, perhaps for lack of memory; nothing was written") from None
    finally:
        for process in set(multiprocessing.active_children()) - others:
            process.kill()
        pool.shutdown(cancel_futures=True)


def _begin() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the build, which then ends this process.
    import_scipy()
    threadpool_limits(1)
    threading.Thread(target=_end_with_the_parent, daemon=True).start()


def _end_with_the_parent() -> None:
    wait([multiprocessing.parent_process().sentinel])  # type: ignore[union-attr]
    os._exit(1)


def store(
    wanted: Wanted, lessons: Mapping[str, Lesson], budget: Budget | None
) -> tuple[dict[str, Any], Files]:
    """Return the `entries` of a view and of its further ones, its `readouts`, and their files.

    `backdrop` names the file of the page's further work, if that is long, which saves the engine from doing it.
    """
    visit = Visit(wanted.query, lessons)
    try:
        views = store_with_tasks(visit, budget)
    except ElasticaError as error:
        raise InputError(f"{wanted.name} cannot be stored: {error}") from None
    live, backdrop = visit.page.live, None
    files = {name: data for view in views for name, data in view.files.items()}
    model, update = live.page_on_show().backdrop(live.result), live.background.update
    if model and not update.error and model.is_long(model.inputs()):
        recorded = type(model), model.inputs(), update.result, update.notes
        backdrop = add_file(files, zlib.compress(pickle.dumps(recorded)))
    readouts = [
        [one["label"], one["value"]] for one in live.snapshot["readouts"] if not _is_time(one["value"])
    ]
    return {"entries": [view.entry for view in views], "readouts": readouts, "backdrop": backdrop}, files


def _is_time(value: str) -> bool:
    return value.endswith((" s", " ms"))
