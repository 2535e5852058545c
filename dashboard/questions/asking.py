"""One visitor's sweep and pins: their part of the link, their news, and what each of their messages does."""

import asyncio
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future
from contextlib import AbstractContextManager
from typing import Any, Protocol, Unpack, assert_never

from dashboard import limits
from dashboard.components.packets import Piece
from dashboard.links.query import PIN, SWEEP, ignored, quoted, read_typed, write_fields
from dashboard.messages import Answer, AskOfView, ForQuestions, QuestionsNews, Reply
from dashboard.pages.base import Page
from dashboard.questions.asked import Asked, read_sweep
from dashboard.questions.comparison import Comparison, Values
from dashboard.questions.film import film_of
from dashboard.questions.pinning import Pinning
from dashboard.questions.readings import read_out, sliders
from dashboard.questions.sweeping import Sweeping
from dashboard.work.loop import running_loop
from dashboard.work.outcomes import Snapshot, explain
from elastica import InputError
from elastica.io import table_to_csv

# What a link keeps free for the camera, the time and the modes.
_SPARE_CHARACTERS = 250
_BOXES = {"from": "From", "to": "To", "count": "Values"}


class Host(Protocol):
    """The part of a visit's screen that questions need."""

    def reply(self, content: Reply) -> None: ...

    def batch(self) -> AbstractContextManager[None]: ...

    def figure(self, layout: Piece) -> Future[Piece] | None: ...


class Questions:
    """`publish` sends the visit's news, which has those of `news`."""

    def __init__(self, host: Host, publish: Callable[[], None]) -> None:
        self._host, self._publish = host, publish
        self.page: Page
        self.sweep: Sweeping | None = None
        self.pinning = Pinning()
        self._fault = ""
        self._left_out: list[int] = []
        self._filming: asyncio.Task[None] | None = None
        self._awaited_figure: Future[Piece] | None = None

    def turn_to(self, page: Page) -> None:
        """Begin on another page, with nothing asked."""
        self.close()
        self.page, self.sweep = page, None
        self.pinning.page, self.pinning.pins = page, []

    def open(self, fields: Mapping[str, str]) -> list[str]:
        """Ask what a link's fields ask, once the page has the link's values. Return a note on each that is wrong."""
        of_sweep, of_pins = (
            {name.removeprefix(prefix): text for name, text in fields.items() if name.startswith(prefix)}
            for prefix in (SWEEP, PIN)
        )
        faults = {PIN + name: fault for name, fault in self.pinning.open(of_pins).items()}
        asked, wrong = read_sweep(self.page.model, of_sweep) if of_sweep else (None, {})
        self._ask(asked)
        faults |= {SWEEP + name: fault for name, fault in wrong.items()}
        return [ignored(name, fields.get(name, ""), fault) for name, fault in faults.items()]

    def fields(self, values: Values, used: int = 0) -> dict[str, str]:
        """Return the fields that go with a view's values, in a link that has `used` some characters."""
        fields = {SWEEP + k: text for k, text in self.sweep.asked.fields().items()} if self.sweep else {}
        room = limits.MAX_LINK_CHARACTERS - _SPARE_CHARACTERS - used - len(write_fields(fields))
        pins, self._left_out = self.pinning.fields(values, room, PIN)
        return fields | pins

    def finish(self, snapshot: Snapshot, values: Values) -> Snapshot:
        """Return a snapshot that the browser shows by itself, with the pins and its place in the sweep."""
        if "error" in snapshot:
            return snapshot
        comparison = self.page.live.comparison
        snapshot = comparison(snapshot, values) if comparison else snapshot
        return snapshot | self.place(snapshot, values)

    def place(self, snapshot: Snapshot, values: Values) -> Snapshot:
        """Return where a view lies on the sweep's chart, as a part of its snapshot."""
        return {"here": self.sweep.marked(values, read_out(snapshot["readouts"]))} if self.sweep else {}

    def finished_along(self, name: str, found: Sequence[tuple[float, Any]]) -> Iterator[tuple[float, Any]]:
        """The same for pairs of a slider's position and its snapshot. The work is done as they are drawn."""
        values = self.page.model.values()
        # Pins make each snapshot larger, so an answer has fewer. The browser asks again for the rest.
        kept = found[: -(-len(found) // (1 + len(self.pinning.pins)))]
        return ((at, snapshot and self.finish(snapshot, {**values, name: at})) for at, snapshot in kept)

    def news(self) -> QuestionsNews:
        """Return what web/questions/questions.js shows. Call it after `fields`."""
        shown, pinning = self.page.live.snapshot, self.pinning
        if self.sweep:
            self.sweep.follow()
        too_large = "Pin {} has a curve too large for the link, which leaves it out."
        return {
            "canSweep": bool(sliders(self.page.model)),
            "canPin": bool(shown and self.page.model.fields()),
            "sweep": self.sweep.news(self._figure, self._fault) if self.sweep else None,
            "pins": {
                "comparison": shown.get("comparison"),
                "layout": pinning.layout,
                "working": pinning.is_working,
                "notes": [too_large.format(place) for place in self._left_out],
            },
        }

    def handle(self, message: ForQuestions) -> None:
        """Act on a message from web/questions/. One with a token is answered, with an error if need be."""
        try:
            self._act(message)
        except InputError as error:
            self._reply(message, error=explain(error))

    def stop(self) -> None:
        """Stop the sweep's work. It can be taken up again."""
        if self.sweep:
            self.sweep.stop()
        self._stop_filming()

    def close(self) -> None:
        self.stop()
        self.pinning.stop()

    def _act(self, message: ForQuestions) -> None:
        sweep, pinning, live = self.sweep, self.pinning, self.page.live
        match message["type"]:
            case "sweep":
                self._change({name: str(text) for name, text in message["fields"].items()})
            case "sweep-close":
                if sweep:
                    live.checkpoint()
                    self._ask(None)
            case "sweep-stop":
                self.stop()
            case "sweep-resume":
                self._open_sweep().resume()
            case "sweep-film":
                self._stop_filming()
                self._filming = asyncio.create_task(self._send_film(self._open_sweep(), message))
            case "sweep-film-stop":
                self._stop_filming()
            case "sweep-table":
                self._reply(message, content=table_to_csv(self._open_sweep().table()))
            case "pin":
                pinning.add()
                self._pins_changed()
                self._reply(message)
            case "pin-remove":
                if 0 <= message["index"] < len(pinning.pins):
                    del pinning.pins[message["index"]]
                    self._pins_changed()
            case "pin-open":
                if 0 <= message["index"] < len(pinning.pins):
                    live.checkpoint()
                    self.page.model.reset(pinning.pins[message["index"]].values)
            case "pin-layout":
                pinning.arrange(message["layout"])
                pinning.show()
            case "pin-table":
                if not isinstance(live.comparison, Comparison) or not live.snapshot:
                    raise InputError("no view is pinned")
                self._reply(message, content=table_to_csv(live.comparison.table(live.snapshot, live.values)))
            case unknown:
                assert_never(unknown)

    def _open_sweep(self) -> Sweeping:
        if not self.sweep:
            raise InputError("there is no sweep")
        return self.sweep

    def _pins_changed(self) -> None:
        self.page.live.checkpoint()
        self.pinning.show()
        self._tell()

    def _change(self, fields: dict[str, str]) -> None:
        before = self.sweep.asked if self.sweep else None
        asked, faults = read_sweep(self.page.model, fields, before, read_typed)
        if not before:
            self.page.live.checkpoint()
        self._ask(asked)
        self._fault = " ".join(
            f"“{_BOXES[name]}” was not set to {quoted(fields[name])}: {fault}."
            if name in _BOXES
            else explain(InputError(fault))
            for name, fault in faults.items()
        )

    def _ask(self, asked: Asked | None) -> None:
        self._fault = ""
        if asked and self.sweep:
            self.sweep.ask(asked)
        else:
            self.stop()
            self.sweep = Sweeping(self.page, asked, self._tell) if asked else None

    def _figure(self, layout: Piece) -> Piece | None:
        """Return HoloViews' figure of a layout if it is ready, and else tell when it is."""
        figure = self._host.figure(layout)
        if figure is None:
            return None
        if figure.done() or not running_loop():
            return figure.result()
        if figure is not self._awaited_figure:
            self._awaited_figure = figure
            asyncio.wrap_future(figure).add_done_callback(lambda _: self._tell() if self.sweep else None)
        return None

    def _stop_filming(self) -> None:
        if self._filming:
            self._filming.cancel()

    async def _send_film(self, sweep: Sweeping, message: AskOfView) -> None:
        answer: Answer = {"error": "Cancelled."}
        try:
            answer = await film_of(sweep, self.finish)
        except Exception as error:
            answer = {"error": explain(error)}
        finally:
            self._reply(message, **answer)

    def _tell(self) -> None:
        with self._host.batch():
            self._publish()

    def _reply(self, message: ForQuestions, **content: Unpack[Answer]) -> None:
        if isinstance(token := message.get("token"), int):
            self._host.reply({"type": message["type"], "token": token, **content})
