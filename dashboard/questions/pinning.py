"""One visitor's pins on a page, and their fields in a link. docs/links.md describes those."""

import asyncio
from collections.abc import Mapping

from cachetools import LRUCache

from dashboard import limits
from dashboard.components.packets import Piece
from dashboard.links.query import read_value, write_fields, write_values
from dashboard.models.base import Inputs
from dashboard.pages.base import Page
from dashboard.questions.comparison import Comparison, PinnedView, Values, pinned_view
from dashboard.questions.computing import described
from dashboard.work.loop import running_loop
from elastica import InputError

LAYOUTS = ("over", "side")
_PLACES = tuple(str(place) for place in range(1, limits.MAX_PINS + 1))
_REMEMBERED = 12


class Pinning:
    """The pins go into the page's snapshots, so the scene, the vector figure and the video all have them."""

    def __init__(self) -> None:
        self.page: Page
        self.pins: list[PinnedView] = []
        self.layout = LAYOUTS[0]
        self._task: asyncio.Task[None] | None = None
        self._at_work: PinnedView | None = None
        # What links left out, so that Back and the tabs return to the whole of it.
        self._remembered: LRUCache[str, Values] = LRUCache(_REMEMBERED)

    @property
    def is_working(self) -> bool:
        return self._task is not None

    def open(self, fields: Mapping[str, str]) -> dict[str, str]:
        """Take the pins of a link whose own values the page has. Return why each field that is ignored is so."""
        known = {Inputs(pin.values): pin for pin in self.pins}
        page, self.layout, self.pins = self.page, LAYOUTS[0], []
        model, faults = type(page.model), {}
        changes: dict[str, dict[str, object]] = {}
        for field, text in fields.items():
            place, _, name = field.partition(".")
            try:
                if field == "layout":
                    self.arrange(text)
                elif place not in _PLACES:
                    raise InputError(f"pins are numbered from 1 to {limits.MAX_PINS}")
                elif not name:
                    if text not in self._remembered:
                        raise InputError("that pin's curve was too large for the link")
                    changes[place] = dict(self._remembered[text])
                elif name not in model.fields():
                    raise InputError("this page has no such setting")
                else:
                    value = read_value(model.declaration(name), text)
                    changes.setdefault(place, {})[name] = value
            except InputError as error:
                faults[field] = str(error)
        linked = {name: value for name, value in page.model.values().items() if not isinstance(value, bytes)}
        for place in sorted(changes):
            pinned = model(**{**linked, **changes[place]}).values()
            pinned = dict(self._remembered.get(self._key(pinned), pinned))
            self.pins.append(known.get(Inputs(pinned), PinnedView(pinned)))
        self.show()
        return faults

    def fields(self, values: Values, room: int, prefix: str) -> tuple[dict[str, str], list[int]]:
        """Return how each pin differs from a view, in so many characters, and the numbers of those that do not fit."""
        own, fields, left_out = (
            write_values(values),
            {f"{prefix}layout": self.layout} if self.pins else {},
            [],
        )
        for place, pin in zip(_PLACES, self.pins, strict=False):
            texts = write_values(pin.values)
            # With the main sliders always there, a drag changes nothing else in the link, and no pin is empty.
            always = [name for name in self.page.model.main if name in texts] or [*texts][:1]
            found = {
                f"{prefix}{place}.{k}": text for k, text in texts.items() if k in always or own.get(k) != text
            }
            length = len(write_fields(found)) + 1
            if length > room:
                found, length = {prefix + place: self._key(pin.values)}, 0
                left_out.append(int(place))
            fields, room = fields | found, room - length
        return fields, left_out

    def add(self) -> None:
        """Pin the view on show."""
        values = self.page.live.values
        if not self.page.live.snapshot:
            raise InputError("there is no result on show yet")
        if any(Inputs(pin.values) == Inputs(values) for pin in self.pins):
            raise InputError("this view is pinned already. Change something to compare it with")
        if len(self.pins) == limits.MAX_PINS:
            raise InputError(f"{limits.MAX_PINS} views are pinned, which is the most. Remove one first")
        self._remembered[self._key(values)] = values
        self.pins.append(PinnedView(values))

    def arrange(self, layout: str) -> None:
        if layout not in LAYOUTS:
            raise InputError(f"it must be one of {', '.join(LAYOUTS)}")
        self.layout = layout

    def show(self) -> None:
        """Put the pins into the picture, and compute those that have no result yet."""
        if not running_loop():  # As in a script, or for a saved page.
            self.pins = [pin if pin.shown else asyncio.run(self._computed(pin)) for pin in self.pins]
        # One at a time, so that a link with long pins takes no more workers than one with a sweep.
        waiting = next((pin for pin in self.pins if not pin.shown), None)
        if waiting is not self._at_work:
            self.stop()
            self._at_work = waiting
            self._task = asyncio.create_task(self._compute(waiting)) if waiting else None
        comparison = Comparison(type(self.page.model), tuple(self.pins), self.layout == "side")
        self.page.live.compare(comparison if self.pins else None)

    def stop(self) -> None:
        if self._task:
            self._task.cancel()
        self._task = self._at_work = None

    async def _compute(self, waiting: PinnedView) -> None:
        found = await self._computed(waiting)
        self.pins, self._task = [found if pin is waiting else pin for pin in self.pins], None
        self.show()

    async def _computed(self, pin: PinnedView) -> PinnedView:
        return PinnedView(pin.values, (await described(self.page.at(pin.values), pinned_view))[0])

    def _key(self, values: Values) -> str:
        return Piece.of([type(self.page.model).__name__, write_values(values)]).key
