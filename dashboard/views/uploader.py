"""Open a file or paste coordinates: read them away from the event loop, and hand the chosen curve to the model."""

import asyncio
import base64
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any

from dashboard.limits import MAX_UPLOAD_BYTES
from dashboard.models.yours.upload import Opened, Upload, opened
from dashboard.pages.base import Page
from dashboard.views.base import PageView
from dashboard.views.internals import Channel
from dashboard.work.outcomes import explain, sentence
from elastica.io.formats import FORMATS, READABLE

_ENDS = {"auto": None, "closed": True, "open": False}
_readers = ThreadPoolExecutor(2, "upload")


class UploaderChannel(Channel):
    module, css = "yours/uploader.js", ("theme", "widgets", "uploader")


class Uploader(PageView):
    """One visitor's last file. They have one read in hand at a time, and their newest request wins."""

    def __init__(self, page: Page, framed: bool = False) -> None:
        super().__init__(page, framed)
        self._layout = UploaderChannel(
            self._request, css_classes=self.css_classes, sizing_mode="stretch_width"
        )
        self._model, self._serial = page.model, 0
        self._upload: Upload | None = None
        self._task: asyncio.Task[None] | None = None
        page.model.param.watch(self._forget, ["source", "vertices"])
        self._report()

    def _report(self, **state: Any) -> None:
        tables = [suffix for suffix in READABLE if FORMATS[suffix].has_columns]
        reads = {"suffixes": list(READABLE), "column_suffixes": tables, "most_bytes": MAX_UPLOAD_BYTES}
        self._layout.send({**reads, **state})

    def _request(self, message: dict[str, Any]) -> None:
        match message:
            case {"serial": int(serial), "name": str(name), "content": str(content)}:
                try:
                    self._upload = Upload(name[-100:], base64.b64decode(content))
                except ValueError:
                    return
            case {"serial": int(serial), "index": int(index), "ends": str(ends), "columns": str(columns)}:
                self._upload = self._upload and replace(
                    self._upload, index=index, closed=_ENDS.get(ends), columns=columns[:200]
                )
            case _:
                return
        self._serial = serial
        if self._upload is None:
            self._report(serial=serial)
        elif self._task is None or self._task.done():
            self._task = asyncio.create_task(self._read())

    async def _read(self) -> None:
        while upload := self._upload:
            try:
                result, error = await asyncio.get_running_loop().run_in_executor(_readers, opened, upload), ""
            except Exception as failure:
                result, error = None, explain(failure)
            if upload is self._upload:
                self._show(upload, result, error)
                return

    def _show(self, upload: Upload, result: Opened | None, error: str) -> None:
        if result:
            # Edits that were meant for another curve would change this one.
            self.live.checkpoint()
            self._model.reset({"source": "vertices", "vertices": result.vertices})
            self._upload = upload
        self._report(
            serial=self._serial,
            name=upload.name,
            ends=next(word for word, closed in _ENDS.items() if closed is upload.closed),
            columns=upload.columns,
            labels=result.labels if result else [],
            index=result.index if result else 0,
            notes=[sentence(note) for note in result.notes] if result else [],
            error=error and f"{error} The picture still shows the curve from before.",
        )

    def _forget(self, *_: Any) -> None:
        """The choices belong to the file's curve, so they go when another curve takes its place."""
        self._upload = None
        self._report(serial=self._serial)
