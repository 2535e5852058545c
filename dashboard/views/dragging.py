"""The server's end of web/scene/handles.js."""

from collections.abc import Callable
from typing import Any

from dashboard.work.live import Live
from elastica import InputError, checks


def follow_drag(live: Live, message: dict[str, Any], reply: Callable[[Any], None]) -> None:
    """Move a handle, and answer when the picture has followed. The browser sends its next move only then."""
    try:
        point = checks.vector("at", message.get("at")).clip(-1e6, 1e6)
        if live.snapshot:
            if message.get("first"):
                live.checkpoint()
            values = live.page_on_show().dragged(live.result, str(message.get("handle")), point)
            live.page.model.param.update(values)
    except InputError:  # Not a point, or one that the page can make nothing of: the handle stays where it is.
        pass
    finally:
        live.when_settled(lambda: reply({"type": "dragged"}))
