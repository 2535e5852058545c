"""Have a page describe a result, away from the event loop and once for all visitors."""

from collections.abc import Callable, Hashable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TYPE_CHECKING, Any

from dashboard.work.caches import shared_snapshots
from dashboard.work.outcomes import Snapshot, Update, explain

if TYPE_CHECKING:
    from dashboard.pages.base import Page

Compare = Callable[[Snapshot, Mapping[str, Any]], Snapshot]
"""Adds a visitor's pinned views to the snapshot of some values."""

_threads = ThreadPoolExecutor(3, "describe")


def snapshot_of(page: "Page", update: Update) -> Snapshot:
    """Return what a page shows of a job's result, with the job's notes. If that fails, return only an `error`."""
    try:
        snapshot = page.snapshot(update.result)
    except Exception as error:
        return {"error": explain(error)}
    return {**snapshot, "notes": [*snapshot["notes"], *update.notes]}


def describe(page: "Page", update: Update, key: Hashable, compare: Compare | None = None) -> Future[Snapshot]:
    """Start on `snapshot_of`, unless the cache has its answer under `key`. What `compare` adds is not shared."""

    def described() -> Snapshot:
        snapshot = snapshot_of(page, update)
        shared_snapshots.put(None if "error" in snapshot else key, snapshot)
        return snapshot

    known = shared_snapshots.get(key)
    if compare:
        return _threads.submit(lambda: compare(known or described(), page.model.values()))
    if known is None:
        return _threads.submit(described)
    done: Future[Snapshot] = Future()
    done.set_result(known)
    return done
