"""What a drag on a knob of the scene, or a click on a chart, does to a page."""

import math
from collections.abc import Callable
from typing import Any

from dashboard.work.live import Live
from dashboard.work.loop import off_the_loop
from elastica import InputError, checks


def follow_drag(live: Live, message: dict[str, Any], reply: Callable[[Any], None]) -> None:
    """Move a handle, and answer when the picture has followed. The browser sends its next move only then."""
    page, result = live.page_on_show(), live.result

    def chosen() -> Any:
        try:
            point = checks.vector("at", message.get("at")).clip(-1e6, 1e6)
            return {} if result is None else page.dragged(result, str(message.get("handle")), point)
        except (
            InputError
        ):  # Not a point, or one that the page can make nothing of: the handle stays where it is.
            return {}

    def move(values: Callable[[], Any]) -> None:
        try:
            if message.get("first"):
                live.checkpoint()
            live.page.model.param.update(values())
        finally:
            live.when_settled(lambda: reply({"type": "dragged"}))

    # A page may solve several problems to find the values.
    off_the_loop(chosen, move)


def follow_click(live: Live, message: dict[str, Any]) -> None:
    """Take the values that a click of web/plots/chart.js chooses. Any other message is dropped."""
    match message:
        case {"chart": str(chart), "at": [x, y, width, height] as numbers} if live.snapshot:
            if all(isinstance(number, float | int) and math.isfinite(number) for number in numbers):
                chosen = live.page_on_show().clicked(live.result, chart, (x, y), (width, height))
                live.page.model.param.update(chosen)
