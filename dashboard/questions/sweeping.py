"""One visitor's sweep: it follows the page's other inputs, and fills in as it is computed."""

import asyncio
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from dashboard.components.packets import Piece
from dashboard.links.query import write_value
from dashboard.messages import SweepNews, SweepPlace, SweepSettings
from dashboard.models.base import Inputs
from dashboard.pages.base import Page
from dashboard.questions.asked import MOST_SHOWN, Asked
from dashboard.questions.computing import along, coarse_first
from dashboard.questions.plot import describe_sweep, why_not
from dashboard.questions.readings import Reading, columns, gaps, labels_in, read_out, reading_of, sliders
from dashboard.work.loop import running_loop
from dashboard.work.outcomes import explain
from elastica import InputError

# While another slider is dragged, the sweep waits for a pause, since it would only be cancelled again.
_SECONDS_OF_PAUSE = 0.3
_MOST_REASONS = 3


class Sweeping:
    """`tell` is called whenever there is news."""

    def __init__(self, page: Page, asked: Asked, tell: Callable[[], None]) -> None:
        self.page, self.asked, self._tell = page, asked, tell
        self.positions: list[float] = []
        self._found: dict[float, Reading] = {}
        self._basis: Any = None
        self._task: asyncio.Task[None] | None = None
        self._stopped = ""
        self._described: tuple[dict[str, Any], Piece[SweepSettings]] | None = None
        self._chart: dict[str, Any] | None = None
        self.ask(asked)

    @property
    def is_working(self) -> bool:
        return self._task is not None

    def ask(self, asked: Asked) -> None:
        """Sweep something else. The values that were computed and still apply are kept."""
        self.asked, self._described, self._chart = asked, None, None
        positions = asked.positions(self.page.model)
        if positions != self.positions or self._basis != self._others():
            self.positions = positions
            self.resume()

    def follow(self) -> None:
        """Begin again if another input has changed."""
        if self._basis != self._others():
            self.resume(_SECONDS_OF_PAUSE)

    def resume(self, pause: float = 0) -> None:
        self.stop()
        kept = self._found if self._basis == self._others() else {}
        self._basis, self._stopped, self._described = self._others(), "", None
        self._found = {at: kept[at] for at in self.positions if at in kept}
        missing = [at for at in coarse_first(self.positions) if at not in self._found]
        if not missing or not self._applies():
            return
        if running_loop():
            self._task = asyncio.create_task(self._compute(self.swept_page(), missing, pause))
        else:  # As in a script, or for a saved page.
            asyncio.run(self._compute(self.swept_page(), missing, 0))

    def stop(self) -> None:
        if self._task:
            self._task.cancel()
            self._task, self._stopped, self._described = None, "Cancelled.", None

    def swept_page(self) -> Page:
        """Return a copy of the page that is the same wherever the swept slider stands."""
        return self.page.at({**self.page.model.values(), self.asked.name: self.positions[0]})

    def known(self) -> tuple[list[float], list[Reading]]:
        positions = sorted(self._found)
        return positions, [self._found[at] for at in positions]

    def table(self) -> dict[str, Any]:
        """Return all the numbers so far, and why those that are missing are so."""
        positions, readings = self.known()
        if not positions:
            raise InputError("the sweep has no values yet")
        table: dict[str, Any] = {**columns(self.asked.name, positions, readings), self.asked.name: positions}
        failures = [reading.get("error", "") for reading in readings]
        return table | ({"why no result": failures} if any(failures) else {})

    def news(self, figure_of: Callable[[Piece], Piece | None], fault: str) -> SweepNews:
        """Return what web/questions/sweep.js shows. `figure_of` gives the figure of a chart's layout."""
        model, live = self.page.model, self.page.live
        here = read_out(live.snapshot.get("readouts", ()))
        if not self.asked.shown and (labels := labels_in([here, *self._found.values()])):
            self.asked, self._described = replace(self.asked, shown=(labels[0],)), None
        chart, settings = self._described = self._described or self._describe()
        return {
            "chart": chart,
            "settings": settings,
            "figure": figure_of(chart["layout"]),
            "fault": fault,
            "here": {} if live.stale else self.marked(live.values, here),
            "sliders": Piece.of([(name, model.label(name)) for name in sliders(model)]),
        }

    def marked(self, values: Mapping[str, Any], reading: Reading) -> SweepPlace:
        """Return where a view lies on the chart."""
        numbers = reading["numbers"]
        return {"x": values.get(self.asked.name), "y": [numbers[y] for y in self.asked.shown if y in numbers]}

    def _others(self) -> Any:
        values = self.page.model.values()
        return (
            self.asked.name,
            Inputs({k: v for k, v in values.items() if k != self.asked.name}),
            self._applies(),
        )

    def _applies(self) -> bool:
        return self.page.model.applies(self.asked.name)

    async def _compute(self, page: Page, positions: list[float], pause: float) -> None:
        await asyncio.sleep(pause)
        try:
            async for found in along(page, self.asked.name, positions, reading_of):
                self._found |= found
                self._described = None
                if len(self._found) < len(self.positions):
                    self._tell()
        except Exception as error:
            self._stopped = explain(error)
        self._task = self._described = None
        self._tell()

    def _describe(self) -> tuple[dict[str, Any], Piece[SweepSettings]]:
        asked, (positions, readings) = self.asked, self.known()
        label = self.page.model.label(asked.name)
        # The chart of earlier inputs stays, marked as out of date, until the new one has something to show.
        is_stale = self.is_working and not positions and self._chart is not None
        if not is_stale or self._chart is None:
            self._chart = describe_sweep(asked, label, positions, readings)
        offered = labels_in([read_out(self.page.live.snapshot.get("readouts", ())), *readings])
        reasons = [*gaps(positions, why_not(asked, readings)).items()]
        notes = [f"No value at {label} = {where}. {reason}" for reason, where in reasons[:_MOST_REASONS]]
        notes += ["The other crosses say why under the pointer, or at a click."] * (
            len(reasons) > _MOST_REASONS
        )
        notes += [f"This view has no slider “{label}”. Choose another to sweep."] * (not self._applies())
        settings: SweepSettings = {
            "fields": asked.fields(),
            "label": label,
            "shown": list(asked.shown),
            "offered": list(dict.fromkeys((*offered, *asked.shown))),
            "most": MOST_SHOWN,
            "positions": [write_value(at) for at in self.positions],
            "done": len(positions),
            "working": self.is_working,
            "stopped": self._stopped,
            "stale": is_stale,
            "notes": notes,
        }
        return self._chart, Piece.of(settings)
