"""Read a visitor's files away from the event loop, and hand the chosen curve to the model."""

import asyncio
import base64
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any

from dashboard.components.uploader import Uploader
from dashboard.models.yours import YoursModel
from dashboard.models.yours_upload import Opened, Upload, opened
from dashboard.work.outcomes import explain, sentence

_ENDS = {"auto": None, "closed": True, "open": False}
_readers = ThreadPoolExecutor(2, "upload")


class Uploads:
    """One visitor's last file. They have one read in hand at a time, and their newest request wins."""

    def __init__(self, model: YoursModel) -> None:
        self.uploader = Uploader(self._request)
        self._model, self._serial = model, 0
        self._upload: Upload | None = None
        self._task: asyncio.Task[None] | None = None
        model.param.watch(self._forget, ["source", "vertices"])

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
            self.uploader.report(serial=serial)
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
            self._model.reset({"source": "vertices", "vertices": result.vertices})
            self._upload = upload
        self.uploader.report(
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
        self.uploader.report(serial=self._serial)
