"""Which positions of a slider are computed beforehand."""

import math
import time
import zlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import param

from dashboard.components.packets import packet
from dashboard.lessons.needs import Needs, miss
from dashboard.lessons.tasks import Target
from dashboard.pages.base import Page
from dashboard.work.ahead import slider_positions, snapshots_along
from dashboard.work.outcomes import Snapshot, Update

# Each count keeps the round values of the next.
_POSITION_COUNTS = (81, 41, 21, 11, 5, 3)
# A task's other numbers are more likely to be answers than settings.
_MOST_NUMBERS = 8


@dataclass(frozen=True)
class Budget:
    """What one slider's positions may take. Where they are long work it gets only `neighbours`, the lower first."""

    seconds: float
    size: int
    neighbours: int = 0


class Positions:
    """The snapshots `found` along one slider of a page, whose `own` result is at hand."""

    def __init__(self, page: Page, own: Update, name: str) -> None:
        self._page, self._own, self._name = page, own, name
        self._here, self._all = getattr(page.model, name), slider_positions(page.model, name)
        self.found: dict[float, Snapshot] = {}
        self.is_long = False

    def spread(self, budget: Budget, is_wanted: Callable[[], bool]) -> None:
        """Add as many evenly spread positions as the budget allows."""
        started = time.thread_time()
        for count in reversed(_POSITION_COUNTS):
            if self.found:
                share = min(count, len(self._all)) / len(self.found)
                size = len(zlib.compress(packet([*self.found.values()])[0], 1))
                spent = time.thread_time() - started
                if spent * share > budget.seconds or size * share > budget.size or not is_wanted():
                    break
            self._add(self._all[round(at)] for at in np.linspace(0, len(self._all) - 1, count))
            if not self.found and count > 20:
                break
        self.is_long = not self.found
        if self.is_long:
            coarse = self._all[:: max(1, len(self._all) // 12)]
            lower, higher = [at for at in coarse if at < self._here], [at for at in coarse if at > self._here]
            self._add([*lower[-1:], *higher[:1]][: budget.neighbours], long_too=True)

    def serve(self, needs: Needs) -> None:
        """Add the numbers that a task names, where this slider could be meant, and a position for each goal."""
        declared = self._page.model.declaration(self._name)
        low, high = (self._all[0], self._all[-1]) if self.is_long else declared.bounds
        named = (*needs.questions, *needs.others * (not self.is_long))
        numbers = [at for at in dict.fromkeys(named) if low <= at <= high]
        if isinstance(declared, param.Integer):
            numbers = [int(at) for at in numbers if at.is_integer()]
        self._add(numbers[:_MOST_NUMBERS], long_too=True)
        for goal in needs.goals * (not self.is_long):
            self._reach(goal)

    def _reach(self, goal: Target) -> None:
        """Close in on a goal from the nearest stored position, by halving the gaps beside it.

        If this slider does not reach it, the positions that were tried are dropped.
        """
        before = dict(self.found)
        while self.found:
            misses = {at: miss(goal, one.get("readouts", ())) for at, one in self.found.items()}
            best = min(misses, key=misses.__getitem__)
            if not 0 < misses[best] < math.inf:
                return
            below = max((at for at in misses if at < best), default=-math.inf)
            above = min((at for at in misses if at > best), default=math.inf)
            gaps = (
                [at for at in self._all if low < at < high] for low, high in ((below, best), (best, above))
            )
            self._add(
                gap[len(gap) // 2] for gap in ([at for at in gap if at != self._here] for gap in gaps) if gap
            )
            if len(self.found) == len(misses):
                self.found = before
                return

    def _add(self, positions: Iterable[float], long_too: bool = False) -> None:
        chosen: Sequence[float] = sorted({*positions} - {self._here, *self.found})
        computed = snapshots_along(self._page, self._name, chosen, self._own, long_too)
        self.found |= {at: snapshot for at, snapshot in zip(chosen, computed, strict=True) if snapshot}
