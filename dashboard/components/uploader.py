"""Buttons to open a file or paste coordinates, and the choices on how to read them."""

import json
from collections.abc import Callable
from typing import Any, ClassVar

import param
from panel.custom import JSComponent

from dashboard.components.assets import asset
from dashboard.limits import MAX_UPLOAD_BYTES
from elastica.io.formats import FORMATS, READABLE


class Uploader(JSComponent):
    """Passes the browser's requests to `on_request`, and shows what `report` is given."""

    state = param.String("{}")
    suffixes = param.List(list(READABLE))
    column_suffixes = param.List([suffix for suffix in READABLE if FORMATS[suffix].has_columns])
    most_bytes = param.Integer(MAX_UPLOAD_BYTES)

    _esm = asset("dom.js", "uploader.js")
    _stylesheets: ClassVar = [asset("widgets.css", "uploader.css")]

    def __init__(self, on_request: Callable[[dict[str, Any]], None]) -> None:
        super().__init__(sizing_mode="stretch_width", margin=0)
        self._on_request = on_request

    def report(self, **state: Any) -> None:
        self.state = json.dumps(state)

    def _handle_msg(self, data: Any) -> None:
        if isinstance(data, dict):
            self._on_request(data)
