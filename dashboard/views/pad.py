"""A pad for placing and dragging the control points of Yours, seen from above, with a height for each."""

import math
from contextlib import suppress
from typing import Any

import numpy as np

from dashboard.components.packets import Piece
from dashboard.models.yours.drawing import MAX_POINTS, REACH
from dashboard.pages.base import Page
from dashboard.views.base import PageView
from dashboard.views.internals import Channel

_MOST_OUTLINE_EDGES = 256


class PadChannel(Channel):
    module, css = "yours/pad.js", ("theme", "widgets", "pad")


class Pad(PageView):
    """The browser moves the points at once, and reports them as "x,y,z,…". The curve comes from the server."""

    def __init__(self, page: Page, framed: bool = False) -> None:
        super().__init__(page, framed)
        self._layout = PadChannel(
            self.act, css_classes=self.css_classes, sizing_mode="stretch_both", min_height=200
        )
        self._acknowledged, self._outline = 0, Piece.of({"points": []})
        self.follow()

    def refresh(self) -> None:
        model, live = self.page.model, self.live
        if live.values.get("source") == "drawing":
            line = live.result.original.polyline
            kept = np.vstack((line[: -1 : math.ceil(len(line) / _MOST_OUTLINE_EDGES)], line[-1]))
            self._outline = Piece.of({"points": kept.round(3).tolist()})
        self._layout.visible = model.source == "drawing" and not model.relax
        drawing = {"points": model.points, "outline": self._outline, "acknowledged": self._acknowledged}
        self._layout.send({**drawing, "reach": REACH, "most_points": MAX_POINTS})

    def act(self, message: dict[str, Any]) -> None:
        match message:
            case {"points": str(points), "serial": int(serial)}:
                self._acknowledged = serial
                if not points:
                    self.live.checkpoint()
                with suppress(ValueError):  # Not from our pad.
                    self.page.model.points = points
                self.refresh()
