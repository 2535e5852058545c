"""Caches that all visitors share, bounded in entries and in bytes."""

import pickle
import threading
from collections.abc import Hashable, Mapping
from typing import Any

from cachetools import LRUCache

from dashboard import limits
from dashboard.models.base import Inputs
from dashboard.work.outcomes import Background, Snapshot


def sized_cache(entries: int) -> LRUCache[Any, tuple[Any, int]]:
    """Return a cache of pairs of a value and its size."""
    least = limits.CACHE_BYTES // entries
    return LRUCache(limits.CACHE_BYTES, lambda entry: max(entry[1], least))


def size_of(value: Any) -> int | None:
    """Estimate a value's memory. One that cannot be measured is not cached."""
    return len(data) if (data := _pickled(value)) else None


def _pickled(value: Any) -> bytes | None:
    try:
        return pickle.dumps(value)
    except (pickle.PicklingError, TypeError, AttributeError):
        return None


class Snapshots:
    """What pages show of finished results.

    They are kept as bytes: the garbage collector stalls every visitor for as long as it walks over objects.
    """

    def __init__(self) -> None:
        self._cache, self._lock = sized_cache(limits.CACHED_SNAPSHOTS), threading.Lock()

    @staticmethod
    def key(identity: Hashable, values: Mapping[str, Any], background: Background) -> Hashable:
        """Return None for a view that cannot be shared."""
        if identity is None or not background.update.done or background.update.error:
            return None
        return identity, Inputs(values), background.inputs

    def get(self, key: Hashable) -> Snapshot | None:
        with self._lock:
            kept = self._cache.get(key)
        return pickle.loads(kept[0]) if kept else None

    def put(self, key: Hashable, snapshot: Snapshot) -> None:
        if key is not None and (data := _pickled(snapshot)) and len(data) <= self._cache.maxsize:
            with self._lock:
                self._cache[key] = data, len(data)


shared_snapshots = Snapshots()
