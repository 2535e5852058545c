"""Open a file or paste coordinates: read them away from the event loop, and hand the chosen curve to the model."""

import asyncio
import base64
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any

from dashboard.limits import MAX_UPLOAD_BYTES
from dashboard.models.yours.desk import Desk, UploadAttempt
from dashboard.models.yours.upload import Upload, opened
from dashboard.pages.base import Page
from dashboard.views.base import PageView
from dashboard.views.internals import Channel
from dashboard.views.pad import history_of, undoing
from dashboard.work.outcomes import explain, sentence
from elastica import ChoiceError, InputError
from elastica.io.formats import FORMATS, READABLE

# Whether the curve is closed, and whether it is an arc.
_ENDS = {"auto": (None, False), "closed": (True, False), "open": (False, False), "arc": (False, True)}
_PASTED, _MOST_PASTED = "pasted.txt", 1_000_000
_readers = ThreadPoolExecutor(2, "upload")


class UploaderChannel(Channel):
    module, css = "yours/uploader.js", ("theme", "widgets", "uploader")


class Uploader(PageView):
    """One visitor's last file. They have one read in hand at a time, and their newest request wins."""

    def __init__(self, page: Page, framed: bool = False) -> None:
        super().__init__(page, framed)
        self._layout = UploaderChannel(self.act, css_classes=self.css_classes, sizing_mode="stretch_width")
        self._model, self._history = page.model, history_of(self.live)
        self._desk: Desk = self.live.memory.setdefault("desk", Desk())
        self._received = self._answered = self._fresh_starts = 0
        self._wanted: Upload | None = None
        self._task: asyncio.Task[None] | None = None
        self._sent: dict[str, Any] = {}
        self._typed = self._desk.pasted
        # Reset and a preset set the source, even where that changes nothing.
        page.model.param.watch(self._move_on, ["source", "vertices", "points", "sample"], onlychanged=False)
        page.model.param.watch(lambda *_: self.refresh(), page.model.fields())
        self.refresh()

    def refresh(self) -> None:
        attempt = self._desk.current(self._model)
        state = {
            "suffixes": list(READABLE),
            "most_bytes": MAX_UPLOAD_BYTES,
            "serial": self._answered,
            "fresh_starts": self._fresh_starts,
            "pasted": self._typed,
            "history": None if self.page.shows("Pad") else undoing(self._history, self.framed),
            "file": attempt and _described(attempt),
        }
        if state != self._sent:
            self._sent = state
            self._layout.send(state)

    def _move_on(self, *events: Any) -> None:
        """Forget an error once the visitor turns to another curve."""
        self._desk.failed = None
        self._fresh_starts += any(event.name == "source" for event in events)
        self.refresh()

    def act(self, message: dict[str, Any]) -> None:
        attempt = self._desk.current(self._model)
        last = self._wanted or (attempt.upload if attempt else None)
        match message:
            case {"serial": int(serial), "name": str(name), "content": str(content)}:
                try:
                    data = base64.b64decode(content)
                except ValueError:
                    return
                self._wanted = self._desk.received(name[-100:], data, self._model)
                if name == _PASTED:
                    self._desk.pasted = data.decode(errors="replace") if len(data) <= _MOST_PASTED else ""
            case {"serial": int(serial), "index": int(index), "ends": str(ends), "columns": str(columns)}:
                closed, arc = _ENDS.get(ends, _ENDS["auto"])
                self._wanted = last and replace(
                    last.with_columns(columns[:200]), index=index, closed=closed, arc=arc
                )
            case {"serial": int(serial), "offer": str(label)}:
                if attempt and label in attempt.offers:
                    self._wanted = attempt.upload.answered(label, attempt.offers[label])
            case {"serial": int(serial), "offer": None}:
                self._wanted = last and replace(last, columns="", answers={})
            case {"serial": int(serial), "move": -1 | 1 as by}:
                self._history.move(int(by))
            case _:
                return
        self._received = serial
        if self._task and not self._task.done():
            return
        if self._wanted:
            self._task = asyncio.create_task(self._read())
        else:
            self._answered = serial
            self.refresh()

    async def _read(self) -> None:
        while upload := self._wanted:
            try:
                result = await asyncio.get_running_loop().run_in_executor(_readers, opened, upload)
            except Exception as failure:
                if upload is self._wanted:
                    self._wanted, self._desk.failed = None, _failed(upload, failure)
            else:
                if upload is self._wanted:
                    self._wanted = None
                    self.live.checkpoint()
                    self._desk.show(upload, result, self._model)
        self._answered = self._received
        self.refresh()


def _failed(upload: Upload, failure: Exception) -> UploadAttempt:
    if isinstance(failure, ChoiceError):
        return UploadAttempt(upload, error=f"{failure.cause}.", offers=failure.choices)
    # The message starts with the file's name, which must stay as it is.
    is_named = isinstance(failure, InputError) and str(failure).startswith(upload.name)
    error = f"{failure}." if is_named else explain(failure)
    return UploadAttempt(upload, error=f"{error} The picture still shows the curve from before.")


def _described(attempt: UploadAttempt) -> dict[str, Any]:
    upload = attempt.upload
    format = FORMATS.get("." + upload.name.lower().removesuffix(".gz").rpartition(".")[2])
    return {
        "name": upload.name,
        "ends": next(word for word, ends in _ENDS.items() if ends == (upload.closed, upload.arc)),
        "columns": upload.columns if format is None or format.has_columns else None,
        "labels": attempt.labels,
        "index": upload.index if attempt.labels else 0,
        "notes": [sentence(note) for note in attempt.notes],
        "error": attempt.error,
        "offers": list(attempt.offers),
        "answers": list(upload.answers),
    }
