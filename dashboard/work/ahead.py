"""Snapshots for a slider's other positions, computed ahead so that the browser can show them by itself.

The server sends them before a drag gets there. Saved pages and sites hold the same ones.
"""

import math
import time
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import param

from dashboard import limits
from dashboard.models.base import Inputs, Model, Partial
from dashboard.work.caches import shared_snapshots, size_of
from dashboard.work.describing import snapshot_of
from dashboard.work.jobs import Jobs, can_be_imported
from dashboard.work.outcomes import Background, Snapshot, Update, updates

if TYPE_CHECKING:
    from dashboard.pages.base import Page

# One process of the lowest priority does this for all visitors in turn, so that real requests go first.
ahead_jobs = Jobs(most_seconds=10, workers=1, niceness=19)


def slider_positions(model: Model, name: str) -> list[float]:
    """Return the values at which a slider stops."""
    declared = model.declaration(name)
    low, high, step = model.slider_range(name)
    stops = model.stops.get(name) or low + step * np.arange(int((high - low) / step + 1e-9) + 1)
    kind = int if isinstance(declared, param.Integer) else float
    return [kind(round(stop, 10)) + 0 for stop in stops if declared.bounds[0] <= stop <= declared.bounds[1]]


def results_along(
    page: "Page",
    name: str,
    positions: Sequence[float],
    own: Update | None = None,
    long_too: bool = True,
    most_seconds: float = math.inf,
) -> Iterator[tuple["Page", Update] | None]:
    """Yield a copy of a page at each position of one input, with its outcome, or None where that is too much work.

    `own` is the page's present result, which a view setting leaves as it is.
    """
    values, known = page.model.values(), {page.inputs: own} if own else {}
    for position in positions:
        moved = page.at({**values, name: position}, page.background)
        model, inputs = type(moved.model), moved.inputs
        if inputs not in known:
            if (model.is_long(inputs) and not long_too) or model.estimate_seconds(inputs) > most_seconds:
                yield None
                continue
            known = {inputs: deque(updates(model, inputs), maxlen=1)[0]}
        yield moved, known[inputs]


def snapshots_along(
    page: "Page", name: str, positions: Sequence[float], own: Update | None = None, long_too: bool = False
) -> Iterator[Snapshot | None]:
    """Yield what a page shows at each position: of a failure only its `error`, and of too much work None."""
    most_seconds = limits.MAX_SECONDS if long_too else limits.AHEAD_SECONDS
    for found in results_along(page, name, positions, own, long_too, most_seconds):
        yield found and ({"error": found[1].error} if found[1].error else snapshot_of(*found))


@dataclass(frozen=True)
class _Turn:
    """How long a batch may take. Visitors who ask for the same positions share a job, whatever their turns."""

    seconds: float = field(compare=False)


class _Batch(Model):
    """Some positions of a slider, as a job. It stops early at the limits of one answer."""

    is_worth_caching: ClassVar = False

    @classmethod
    def is_long(cls, inputs: Inputs) -> bool:
        return can_be_imported(inputs.page_class) and can_be_imported(inputs.model_class)

    @staticmethod
    def compute(inputs: Inputs) -> Iterator[Partial]:
        page = inputs.page_class(inputs.model_class(**inputs.settings.as_values()))
        vars(page).update(inputs.own, background=inputs.background)
        found, size, started = [], 0, time.thread_time()
        for snapshot in snapshots_along(page, inputs.slider, inputs.positions):
            found.append(snapshot)
            size += _weight(snapshot)
            if time.thread_time() - started > inputs.turn.seconds or size > limits.AHEAD_BYTES:
                break
            yield Partial(None)  # Here it can be cancelled.
        yield Partial((found, time.thread_time() - started))


class Ahead:
    """One visitor's share of that work."""

    def __init__(self) -> None:
        self._spent: list[tuple[float, float]] = []
        self._was_served = False

    async def along(
        self, page: "Page", background: Background, name: str, positions: Sequence[float]
    ) -> list[tuple[float, Snapshot | None]]:
        """Return the first few positions with their snapshots, or nothing if the visitor's share is used up."""
        identity, values, now = page.identity(), page.model.values(), time.monotonic()
        self._spent = [(when, share) for when, share in self._spent if now - when < 60]
        if identity is None or sum(share for _, share in self._spent) >= 1:
            return []
        keys = {at: shared_snapshots.key(identity, {**values, name: at}, background) for at in positions}
        found = {at: known for at, key in keys.items() if (known := shared_snapshots.get(key))}
        seconds = 0.0
        # What is known goes out at once, unless the nearest positions are not among it.
        nearest = [at for at in positions if at != values[name]][:2] or positions
        must_compute = bool(nearest) and not found.keys() & set(nearest)
        # While others wait, every second request gets nothing. The browser then asks again only if the drag goes on.
        if must_compute and self._was_served and ahead_jobs.unfinished:
            self._was_served = False
            return []
        self._was_served = must_compute
        if must_compute:
            missing = [at for at in positions if at not in found]
            computed, seconds = await _computed(identity, values, background, name, missing)
            for at, snapshot in zip(missing, computed, strict=False):
                found[at] = snapshot  # type: ignore[assignment]
                if snapshot and "error" not in snapshot:
                    shared_snapshots.put(keys[at], snapshot)
        answer, size = [], 0
        for at in filter(found.__contains__, positions):
            answer.append((at, found[at]))
            if (size := size + _weight(found[at])) > limits.AHEAD_BYTES:
                break
        self._spent.append(
            (now, max(seconds / limits.AHEAD_SECONDS_A_MINUTE, size / limits.AHEAD_BYTES_A_MINUTE))
        )
        return answer  # type: ignore[return-value]


async def _computed(
    identity: Any, values: Mapping[str, Any], background: Background, name: str, positions: Sequence[float]
) -> tuple[list[Snapshot | None], float]:
    page_class, model_class, *own = identity
    asked = {"page_class": page_class, "model_class": model_class, "own": own, "settings": Inputs(values)}
    # In a crowd each turn is short, so that the nearest positions reach everyone in time.
    asked["turn"] = _Turn(limits.AHEAD_SECONDS / (1 + ahead_jobs.unfinished))
    inputs = Inputs({**asked, "background": background, "slider": name, "positions": positions})
    return (await ahead_jobs.finished((_Batch, inputs))).result or ([], limits.AHEAD_SECONDS)


def _weight(snapshot: Snapshot | None) -> int:
    """The bytes that differ from one position to the next, which are mostly the picture's."""
    return 1000 + (size_of(snapshot.get("picture")) or 0) if snapshot else 0
