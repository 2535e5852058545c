"""A pad for placing and dragging control points, seen from above, with a height for each."""

import json
from collections.abc import Callable
from typing import Any, ClassVar

import param
from panel.custom import JSComponent

from dashboard.components.assets import asset
from elastica.arrays import FloatArray


class Sketch(JSComponent):
    """The browser moves the points at once, and reports them as "x,y,z,…". The curve comes from the server."""

    points = param.String("")
    outline = param.String("[]", doc="The curve through the points, as JSON.")
    acknowledged = param.Integer(0, doc="The number of the browser's last report that `points` includes.")
    reach = param.Number(1.0)
    most_points = param.Integer(1)

    _esm = asset("dom.js", "controls.js", "sketch.js")
    _stylesheets: ClassVar = [asset("widgets.css", "sketch.css")]

    def __init__(self, on_change: Callable[[str], None], **values: Any) -> None:
        super().__init__(sizing_mode="stretch_both", margin=0, min_height=200, **values)
        self._on_change = on_change

    def show(self, polyline: FloatArray) -> None:
        self.outline = json.dumps(polyline.round(3).tolist(), separators=(",", ":"))

    def _handle_msg(self, data: Any) -> None:
        match data:
            case {"points": str(points), "serial": int(serial)}:
                self._on_change(points)
                self.acknowledged = serial
