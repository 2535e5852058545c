"""Open a file or paste coordinates: read them away from the event loop, and hand the chosen curve to the model."""

import asyncio
import base64
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any

from dashboard.limits import MAX_UPLOAD_BYTES
from dashboard.models.yours.upload import Opened, Upload, opened
from dashboard.pages.base import Page
from dashboard.views.base import PageView
from dashboard.views.internals import Channel
from dashboard.views.pad import history_of, undoing
from dashboard.work.outcomes import explain, sentence
from elastica import InputError
from elastica.io.formats import FORMATS, READABLE

# Whether the curve is closed, and whether it is an arc.
_ENDS = {"auto": (None, False), "closed": (True, False), "open": (False, False), "arc": (False, True)}
_PASTED = "pasted.txt"
_readers = ThreadPoolExecutor(2, "upload")


class UploaderChannel(Channel):
    module, css = "yours/uploader.js", ("theme", "widgets", "uploader")


@dataclass
class _Desk:
    """A visitor's last file, what came of it, and the curve that was on show afterwards."""

    upload: Upload | None = None
    result: Opened | None = None
    error: str = ""
    beside: tuple[str, str] | None = None
    name_on_show: str = ""
    pasted: str = ""


class Uploader(PageView):
    """One visitor's last file. They have one read in hand at a time, and their newest request wins."""

    def __init__(self, page: Page, framed: bool = False) -> None:
        super().__init__(page, framed)
        self._layout = UploaderChannel(self.act, css_classes=self.css_classes, sizing_mode="stretch_width")
        self._model, self._history = page.model, history_of(self.live)
        self._desk: _Desk = self.live.memory.setdefault("desk", _Desk())
        self._received = self._answered = 0
        self._task: asyncio.Task[None] | None = None
        self._sent: dict[str, Any] = {}
        self._typed = self._desk.pasted
        page.model.param.watch(lambda *_: self.refresh(), page.model.fields())
        self.refresh()

    def refresh(self) -> None:
        state = {
            "suffixes": list(READABLE),
            "most_bytes": MAX_UPLOAD_BYTES,
            "serial": self._answered,
            "pasted": self._typed,
            "history": None if self.page.shows("Pad") else undoing(self._history, self.framed),
            # The choices belong to the file's curve, so they hide while another is on show.
            "file": self._file() if self._desk.beside == self._on_show() else None,
        }
        if state != self._sent:
            self._sent = state
            self._layout.send(state)

    def _on_show(self) -> tuple[str, str]:
        return self._model.source, self._model.vertices

    def _file(self) -> dict[str, Any] | None:
        upload, result, error = self._desk.upload, self._desk.result, self._desk.error
        if upload is None:
            return None
        format = FORMATS.get("." + upload.name.rpartition(".")[2].lower())
        return {
            "name": upload.name,
            "ends": next(word for word, ends in _ENDS.items() if ends == (upload.closed, upload.arc)),
            "columns": upload.columns if format is None or format.has_columns else None,
            "labels": result.labels if result else [],
            "index": result.index if result else 0,
            "notes": [sentence(note) for note in result.notes] if result else [],
            "error": error and f"{error} The picture still shows the curve from before.",
        }

    def act(self, message: dict[str, Any]) -> None:
        desk, last = self._desk, self._desk.upload
        match message:
            case {"serial": int(serial), "name": str(name), "content": str(content)}:
                try:
                    upload = Upload(name[-100:], base64.b64decode(content))
                except ValueError:
                    return
                # A corrected paste or file keeps the choices that were made for it.
                is_again = last is not None and last.name == upload.name and desk.beside == self._on_show()
                desk.upload = replace(last, data=upload.data) if last and is_again else upload
                if upload.name == _PASTED:
                    desk.pasted = upload.data[:1_000_000].decode(errors="replace") * (
                        len(upload.data) <= 1_000_000
                    )
            case {"serial": int(serial), "index": int(index), "ends": str(ends), "columns": str(columns)}:
                closed, arc = _ENDS.get(ends, _ENDS["auto"])
                desk.upload = last and replace(
                    last, index=index, closed=closed, arc=arc, columns=columns[:200]
                )
            case {"serial": int(serial), "move": -1 | 1 as by}:
                self._history.move(int(by))
            case _:
                return
        self._received = serial
        if self._task and not self._task.done():
            return
        if desk.upload is last:
            self._answered = serial
            self.refresh()
        else:
            self._task = asyncio.create_task(self._read())

    async def _read(self) -> None:
        while upload := self._desk.upload:
            try:
                result, error = await asyncio.get_running_loop().run_in_executor(_readers, opened, upload), ""
            except Exception as failure:
                # The message starts with the file's name, which must stay as it is.
                is_named = isinstance(failure, InputError) and str(failure).startswith(upload.name)
                result, error = None, f"{failure}." if is_named else explain(failure)
            if upload is self._desk.upload:
                self._show(upload, result, error)
                return

    def _show(self, upload: Upload, result: Opened | None, error: str) -> None:
        desk, model = self._desk, self._model
        if result:
            self.live.checkpoint()
            if desk.beside == self._on_show() and desk.name_on_show == upload.name:
                model.param.update(result.values, relax=model.relax and result.values["arc"] == model.arc)
            else:
                # Edits that were meant for another curve would change this one. The drawing is only put away.
                model.reset({**result.values, "points": model.points, "closed": model.closed})
            desk.name_on_show = upload.name
        desk.result, desk.error, desk.beside = result, error, self._on_show()
        self._answered = self._received
        self.refresh()
