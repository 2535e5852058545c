"""A sweep's views, for the browser to play one after another."""

import asyncio
import zlib
from collections.abc import Callable, Mapping
from contextlib import aclosing
from typing import Any

from dashboard import limits
from dashboard.components.frames import last_frame
from dashboard.components.packets import packet
from dashboard.messages import Answer
from dashboard.pages.base import Page
from dashboard.questions.computing import along, coarse_first
from dashboard.questions.sweeping import Sweeping
from dashboard.work.caches import size_of
from dashboard.work.describing import snapshot_of
from dashboard.work.outcomes import Snapshot, Update
from elastica import InputError

Finish = Callable[[Snapshot, Mapping[str, Any]], Any]

_PLAYED = ("picture", "readouts", "charts", "notes", "comparison", "here")


async def film_of(sweep: Sweeping, finish: Finish) -> Answer:
    """Return each position that has a result, with its snapshot.

    Where all would be too large or take too long, there are fewer, spread over the whole range.
    """
    page, name = sweep.swept_page(), sweep.asked.name
    page.background, values = sweep.page.live.background, page.model.values()
    positions = [at for at, reading in zip(*sweep.known(), strict=True) if "error" not in reading]
    if not positions:
        raise InputError("the sweep has no view to play")
    frames: dict[float, Snapshot] = {}

    def add(found: Mapping[float, Snapshot]) -> int:
        finished = {at: finish(frame, {**values, name: at}) for at, frame in found.items()}
        played = {
            at: {k: one[k] for k in _PLAYED if k in one} for at, one in finished.items() if "error" not in one
        }
        frames.update(played)
        return size_of(played) or 0

    size = 0
    try:
        async with aclosing(along(page, name, coarse_first(positions), _frame_of)) as batches:
            async for found in batches:
                if (size := size + await asyncio.to_thread(add, found)) > limits.MAX_FILM_BYTES:
                    break
    except InputError:
        if not frames:
            raise
    packed = await asyncio.to_thread(lambda: zlib.compress(packet(sorted(frames.items()))[0], 3))
    note = f"The animation has {len(frames)} of the {len(positions)} views, to keep within the lab's limits."
    return {"packed": packed, "caveat": note * (len(frames) < len(positions))}


def _frame_of(page: Page, update: Update) -> Snapshot:
    """A picture that moves by itself stands at its end."""
    snapshot: Snapshot = {"error": update.error} if update.error else snapshot_of(page, update)
    return snapshot | {"picture": last_frame(snapshot["picture"])} if snapshot.get("playable") else snapshot
