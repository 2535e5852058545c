"""A pad for placing and dragging the control points of Yours, seen from above, with a height for each."""

import math
from contextlib import suppress
from functools import lru_cache
from typing import Any

from dashboard.components.packets import Piece
from dashboard.models.yours.crossings import MAX_CROSSINGS, DrawnDiagram
from dashboard.models.yours.drawing import MAX_POINTS, REACH, control_points, is_a_curve, points_text
from dashboard.models.yours.history import UndoHistory
from dashboard.pages.base import Page
from dashboard.views.base import PageView
from dashboard.views.internals import Channel
from dashboard.work.live import Live
from dashboard.work.outcomes import explain
from elastica import InputError

_BRIDGE = 0.07 * REACH
_MOST_STEPS = 200


class PadChannel(Channel):
    module, css = "yours/pad.js", ("theme", "widgets", "pad")


def history_of(live: Live) -> UndoHistory:
    """Return the visitor's history of this page, which the pad and the uploader share."""
    history = live.memory.setdefault("history", UndoHistory())
    history.follow(live.page.model)
    return history


def undoing(history: UndoHistory, framed: bool) -> dict[str, bool]:
    """Return what web/yours/undo.js shows."""
    return {"undo": history.can_move(-1), "redo": history.can_move(1), "framed": framed}


class Pad(PageView):
    """The browser moves the points at once, and reports them as "x,y,z,…". The curve comes from the server."""

    def __init__(self, page: Page, framed: bool = False) -> None:
        super().__init__(page, framed)
        self._layout = PadChannel(
            self.act, css_classes=self.css_classes, sizing_mode="stretch_both", min_height=200
        )
        self._acknowledged, self._refusal, self._history = 0, "", history_of(self.live)
        # The drawing need not wait for the result, and the history has heard of a change before this.
        page.model.param.watch(lambda *_: self.refresh(), page.model.fields())
        self.refresh()

    def refresh(self) -> None:
        model = self.page.model
        self._layout.visible = self.page.shows("Pad")
        self._layout.send(
            {
                "points": model.points,
                "closed": model.closed,
                "outline": _outline(*self._drawing()),
                "acknowledged": self._acknowledged,
                "refusal": self._refusal,
                "history": undoing(self._history, self.framed) if self._layout.visible else None,
                "reach": REACH,
                "most_points": MAX_POINTS,
            }
        )

    def act(self, message: dict[str, Any]) -> None:
        match message:
            case {"steps": list(steps), "serial": int(serial)}:
                self._refusal = ""
                for step in steps[:_MOST_STEPS]:
                    self._take(step)
                self._acknowledged = serial
                self.refresh()

    def _drawing(self) -> tuple[str, bool, bool]:
        model = self.page.model
        return model.points, model.closed, model.closed or not model.arc

    def _take(self, step: Any) -> None:
        match step:
            case {"points": str(points), "gesture": str(gesture)}:
                if not points:
                    self.live.checkpoint()
                self._history.gesture = ("pad", gesture)
                with suppress(ValueError):  # Not from our pad.
                    self.page.model.points = points
                self._history.gesture = None
            case {"switch": [int() | float() as x, int() | float() as y]} if math.isfinite(x + y):
                points, *ends = self._drawing()
                try:
                    self.page.model.points = points_text(
                        DrawnDiagram(control_points(points), *ends).switched((x, y))
                    )
                except InputError as error:
                    self._refusal = explain(error)
            case {"move": -1 | 1 as by}:
                self._history.move(int(by))


@lru_cache(maxsize=32)
def _outline(text: str, closed: bool, periodic: bool) -> Piece:
    """Return the curve seen from above, and its crossings: the upper strand of each, or None where they touch."""
    if not is_a_curve(points := control_points(text), closed):
        return Piece.of({"points": [], "crossings": []})
    diagram = DrawnDiagram(points, closed, periodic)
    bridges = diagram.bridges(_BRIDGE).round(3).tolist()
    crossings = [
        {"place": place, "bridge": bridge if gap else None, "is_unsettled": is_unsettled}
        for place, bridge, gap, is_unsettled in zip(
            diagram.places.round(3).tolist(), bridges, diagram.gaps, diagram.unsettled.tolist(), strict=True
        )
    ]
    return Piece.of({"points": diagram.line.round(3).tolist(), "crossings": crossings[: 4 * MAX_CROSSINGS]})
