"""Have a page describe a result, away from the event loop and once for all visitors."""

import asyncio
from collections.abc import Callable, Hashable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import TYPE_CHECKING, Any, NamedTuple

from dashboard.models.base import Inputs, Model
from dashboard.work.caches import shared_snapshots
from dashboard.work.finding import Finder, Found
from dashboard.work.loop import RecomputeLoop, running_loop, seconds_at_opening
from dashboard.work.outcomes import Background, Snapshot, Update, explain

if TYPE_CHECKING:
    from dashboard.pages.base import Page

Compare = Callable[[Snapshot, Mapping[str, Any]], Snapshot]
"""Adds a visitor's pinned views to the snapshot of some values."""

_threads = ThreadPoolExecutor(3, "describe")


class Described(NamedTuple):
    """A result, the model's values for it with the view settings, and what the page shows of it."""

    found: Found
    values: dict[str, Any]
    snapshot: Snapshot


class _Begun(NamedTuple):
    found: Found
    values: dict[str, Any]
    snapshot: Future[Snapshot]


class Describer:
    """Describes a finder's newest result, one at a time, and passes it to `tell`: None if there is no new one."""

    def __init__(self, page: "Page", finder: Finder, tell: Callable[[Described | None], None]) -> None:
        self.background = Background()
        """What the page's `backdrop` has computed so far."""
        self.comparison: Compare | None = None
        self.error = ""
        """Why the page could not describe the last result."""
        self._page, self._finder, self._tell = page, finder, tell
        self._subject: Any = None  # All that the last description depends on.
        self._is_first = True
        self._task: asyncio.Task[None] | None = None
        self._backdrop: RecomputeLoop | None = None

    @property
    def is_busy(self) -> bool:
        return self._task is not None

    def refresh(self) -> None:
        """Take note of a change. A description under way looks for changes itself when it ends."""
        if self.is_busy:
            return
        patience = seconds_at_opening.get() * self._is_first if running_loop() else None
        if (begun := self._begin()) is None:
            self._tell(None)
        elif wait([begun.snapshot], patience).done:
            self._finish(begun)
        else:
            self._task = asyncio.create_task(self._finish_later(begun))

    def close(self) -> None:
        if self._backdrop:
            self._backdrop.stop()
        if self._task:
            self._task.cancel()

    def _begin(self) -> _Begun | None:
        found, model = self._finder.found, self._page.model
        if found is None:
            return None
        settings = {name: getattr(model, name) for name in model.view_settings}
        subject = found.inputs, id(found.update.result), found.update.notes, settings, self.comparison
        if self._subject == (subject, self.background):
            return None
        self._subject = None
        page = self._page.at({**settings, **found.inputs.as_values()}, self.background)
        self._follow_backdrop(page.backdrop(found.update.result))
        page.background, values = self.background, page.model.values()
        self._subject = subject, self.background
        key = shared_snapshots.key(self._page.identity() if found.whole else None, values, self.background)
        return _Begun(found, values, _describe(page, found.update, key, self.comparison))

    async def _finish_later(self, begun: _Begun) -> None:
        await asyncio.wait([asyncio.wrap_future(begun.snapshot)])
        self._task = None
        self._finish(begun)

    def _finish(self, begun: _Begun) -> None:
        snapshot = begun.snapshot.result()
        self.error = snapshot.get("error", "")
        self._is_first &= bool(self.error)
        if following := self._begin():
            self._task = asyncio.create_task(self._finish_later(following))
        self._tell(None if self.error else Described(begun.found, begun.values, snapshot))

    def _follow_backdrop(self, model: Model | None) -> None:
        earlier, inputs = self.background.inputs, model and model.inputs()
        if inputs == earlier:
            return
        if self._backdrop:
            self._backdrop.stop()
        self.background = Background(inputs, Update(done=not model))
        self._backdrop = model and RecomputeLoop(model, self._hear_backdrop)
        if self._backdrop:  # The first starts at once. During a drag a new one waits for a pause.
            self._backdrop.start() if earlier is None else self._backdrop.refresh()

    def _hear_backdrop(self, inputs: Inputs, update: Update) -> None:
        self.background = Background(inputs, update)
        if self._subject is not None:  # Otherwise `_begin` is under way, and takes this along.
            self.refresh()


def snapshot_of(page: "Page", update: Update) -> Snapshot:
    """Return what a page shows of a job's result, with the job's notes. If that fails, return only an `error`."""
    try:
        snapshot = page.snapshot(update.result)
    except Exception as error:
        return {"error": explain(error)}
    return {**snapshot, "notes": [*snapshot["notes"], *update.notes]}


def _describe(
    page: "Page", update: Update, key: Hashable, compare: Compare | None = None
) -> Future[Snapshot]:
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
