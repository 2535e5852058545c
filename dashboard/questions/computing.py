"""Other views of a page than the one on show, computed as the lab's jobs and within its limits."""

import asyncio
import time
from collections.abc import AsyncGenerator, Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

from dashboard import limits
from dashboard.models.base import Inputs, Model, Partial
from dashboard.pages.base import Page
from dashboard.work.ahead import results_along
from dashboard.work.jobs import can_be_imported, shared_jobs
from dashboard.work.outcomes import Update
from elastica import InputError

Describe = Callable[[Page, Update], dict[str, Any]]
Found = dict[float, dict[str, Any]]

# A worker is given back this often, so that a chart fills in, and other visitors' jobs get their turn.
_SECONDS_A_BATCH = 0.15


async def described(page: Page, describe: Describe) -> tuple[dict[str, Any], float]:
    """Compute a copy of a page as if it were opened. Return its description, and the seconds that were spent."""
    update, seconds = await _finished(type(page.model), page.inputs)
    return await asyncio.to_thread(describe, page, update), seconds


async def along(
    page: Page, name: str, positions: Sequence[float], describe: Describe
) -> AsyncGenerator[Found, None]:
    """Yield descriptions by position, a few at a time. An `InputError` ends them at the limit for one request."""
    subject, waiting = _Subject.of(page), tuple(positions)
    # A cached batch keeps its page alive, and a backdrop can be large.
    is_shared = page.model.is_worth_caching and subject.travels and page.background.inputs is None
    spent = costliest = 0.0

    def count(seconds: float) -> None:
        nonlocal spent, costliest
        spent, costliest = spent + seconds, max(costliest, seconds)

    def check(expected: float) -> None:
        if spent and spent + max(expected, costliest) > limits.MAX_SECONDS:
            raise InputError(f"stopped at the limit of {limits.MAX_SECONDS:g} s of computing for one request")

    while waiting:
        check(0)
        asked = Inputs({"subject": subject, "name": name, "positions": waiting, "describe": describe})
        update, seconds = await _finished(_SharedBatch if is_shared else _Batch, asked)
        if update.error:
            raise InputError(update.error)
        count(seconds)
        batch, waiting = dict(zip(waiting, update.result, strict=False)), waiting[len(update.result) :]
        if quick := {at: found for at, found in batch.items() if found is not None}:
            yield quick
        # Long work is a job of its own, which a click on that value then finds in the cache.
        for at in (at for at in batch if at not in quick):
            moved = page.at({**page.model.values(), name: at}, page.background)
            estimate = moved.model.estimate_seconds(moved.inputs)
            check(
                estimate * (estimate <= limits.MAX_SECONDS)
            )  # One past the limit is refused, which is free.
            found, seconds = await described(moved, describe)
            count(seconds)
            yield {at: found}


def coarse_first(positions: Sequence[float]) -> list[float]:
    """Return the ends, the middle, the quarters, and so on. So a sweep that stops early still spans its range."""
    order, stretches = [0, len(positions) - 1], [(0, len(positions) - 1)]
    for low, high in stretches:
        if high - low > 1:
            order.append(middle := (low + high) // 2)
            stretches += [(low, middle), (middle, high)]
    return [positions[index] for index in dict.fromkeys(order)]


async def _finished(model: type[Model], inputs: Inputs) -> tuple[Update, float]:
    is_free = shared_jobs.is_known((model, inputs))
    update = await shared_jobs.finished((model, inputs))
    return update, 0.0 if is_free else update.seconds


@dataclass(frozen=True)
class _Subject:
    """A page as part of a job's key. One that `travels` can be sent to a worker process."""

    key: Hashable
    page: Page = field(compare=False)
    travels: bool

    @classmethod
    def of(cls, page: Page) -> "_Subject":
        identity = page.identity()
        travels = identity is not None and can_be_imported(type(page)) and can_be_imported(type(page.model))
        return cls((identity or page, Inputs(page.model.values()), page.background.inputs), page, travels)


class _Batch(Model):
    """The first few of some positions, as a job. Each gives its description, or None if it is long work."""

    is_worth_caching: ClassVar = False

    @classmethod
    def is_long(cls, inputs: Inputs) -> bool:
        return inputs.subject.travels

    @staticmethod
    def compute(inputs: Inputs) -> Iterator[Partial]:
        found, started = [], time.thread_time()
        asked = inputs.subject.page, inputs.name, inputs.positions
        for result in results_along(*asked, long_too=False, most_seconds=limits.AHEAD_SECONDS):
            found.append(result and inputs.describe(*result))
            if time.thread_time() - started > _SECONDS_A_BATCH:
                break
            yield Partial(None)  # Here it can be cancelled.
        yield Partial(found)


class _SharedBatch(_Batch):
    """A class that opens one link computes its sweep once."""

    is_worth_caching: ClassVar = True
